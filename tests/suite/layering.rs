//! Which part of the library may use which, read from the sources.

use std::fs;
use std::path::Path;

/// Each uses only those before it, which also rules out every cycle among them.
const LAYERS: [&str; 21] = [
    "net",
    "upward",
    "logic",
    "certificate",
    "limits",
    "lp",
    "continuous",
    "diagram",
    "structure",
    "layout",
    "format",
    "explore",
    "search",
    "link",
    "engines",
    "portfolio",
    "temporal",
    "analysis",
    "smt",
    "report",
    "api",
];

/// The words and punctuation of `source`, without its comment lines.
fn tokens(source: &str) -> Vec<&str> {
    let mut tokens = Vec::new();
    for mut rest in source.lines().map(str::trim).filter(|line| !line.starts_with("//")) {
        while let Some(first) = rest.chars().next() {
            let word = rest.find(|c: char| !c.is_alphanumeric() && c != '_').unwrap_or(rest.len());
            let length = if rest.starts_with("::") { 2 } else { word.max(first.len_utf8()) };
            tokens.push(&rest[..length]);
            rest = rest[length..].trim_start();
        }
    }
    tokens
}

/// The first name of the path that `tokens` start with, or of each path in a `{…}` group.
fn heads<'a>(tokens: &[&'a str]) -> Vec<&'a str> {
    let (mut heads, mut depth) = (Vec::new(), 0);
    for pair in tokens.windows(2) {
        depth += i32::from(pair[0] == "{") - i32::from(pair[0] == "}");
        match (depth, pair) {
            (0, ["}", _]) => break,
            (0, _) => return vec![pair[0]],
            (1, ["{" | ",", head]) if *head != "}" => heads.push(*head),
            _ => {}
        }
    }
    heads
}

/// What a module that lies `depth` below the crate's root names at that root.
fn used_at_root<'a>(tokens: &[&'a str], mut depth: usize) -> Vec<&'a str> {
    let mut used = Vec::new();
    for at in 0..tokens.len() {
        let rest = &tokens[at..];
        // Unit tests come last in a file, one module deeper.
        depth += usize::from(rest.starts_with(&["mod", "tests", "{"]));
        if rest.starts_with(&["crate", "::"]) {
            used.extend(heads(&rest[2..]));
        } else if rest.starts_with(&["super", "::"].repeat(depth)) {
            used.extend(heads(&rest[2 * depth..]));
        }
    }
    used
}

/// What is wrong with the file at `path` under `src/`.
fn faults(path: &str, source: &str) -> Vec<String> {
    let modules: Vec<&str> =
        path.trim_end_matches(".rs").split('/').filter(|&name| name != "mod").collect();
    let (own, tokens) = (modules[0], tokens(source));
    let mut forbidden = Vec::new();
    match LAYERS.iter().position(|&layer| layer == own) {
        Some(rank) => {
            forbidden = used_at_root(&tokens, modules.len());
            // The checker must not share the searches' sets of markings.
            let is_withheld = |name: &str| own == "certificate" && name == "upward";
            forbidden.retain(|name| !LAYERS[..=rank].contains(name) || is_withheld(name));
        }
        None if own == "bin" => {
            for at in
                (0..tokens.len()).filter(|&at| tokens[at..].starts_with(&["petricover", "::"]))
            {
                let names = heads(&tokens[at + 2..]).into_iter();
                forbidden.extend(names.filter(|&name| name == "internal" || name == "*"));
            }
        }
        None if own == "lib" || own == "internal" => {}
        None => return vec![format!("{path} is in no layer")],
    }
    forbidden.iter().map(|name| format!("{path} uses {name}")).collect()
}

/// Each Rust file under `folder`: its path from there, after `prefix`, and its text.
fn sources(folder: &Path, prefix: &str) -> Vec<(String, String)> {
    let mut found = Vec::new();
    for entry in fs::read_dir(folder).unwrap().map(Result::unwrap) {
        let name = format!("{prefix}{}", entry.file_name().display());
        if entry.path().is_dir() {
            found.extend(sources(&entry.path(), &format!("{name}/")));
        } else if name.ends_with(".rs") {
            found.push((name, fs::read_to_string(entry.path()).unwrap()));
        }
    }
    found
}

#[test]
fn each_layer_uses_only_those_before_it() {
    let sources = sources(&Path::new(env!("CARGO_MANIFEST_DIR")).join("src"), "");
    for layer in LAYERS.into_iter().chain(["bin"]) {
        assert!(sources.iter().any(|(path, _)| path.starts_with(layer)), "{layer} was not read");
    }
    let faults: Vec<_> = sources.iter().flat_map(|(path, text)| faults(path, text)).collect();
    assert_eq!(faults, [""; 0]);
}

#[test]
fn the_checker_takes_nothing_that_the_searches_derive_from_a_target() {
    let sources = sources(&Path::new(env!("CARGO_MANIFEST_DIR")).join("src/certificate"), "");
    assert!(!sources.is_empty());
    for (path, text) in &sources {
        let words = tokens(text);
        for derived in ["Target", "StatedTarget", "minimal_markings", "expanded"] {
            assert!(!words.contains(&derived), "{path} uses {derived}");
        }
        assert!(
            !words.windows(3).any(|it| it == [".", "formula", "("]),
            "{path} asks for a formula"
        );
    }
}

#[test]
fn a_breach_is_found_however_it_is_written() {
    for (path, source, name) in [
        ("search/mod.rs", "use crate::engines::Prover;", "engines"),
        ("search/mod.rs", "use super::engines::Prover;", "engines"),
        ("net/marking.rs", "use super::super::format::read;", "format"),
        ("net/marking.rs", "fn f() { crate::report::words::count(1) }", "report"),
        ("certificate/basis.rs", "use crate::{\nnet::{Net, api},\nupward::Trie,\n};", "upward"),
        ("certificate/json/read.rs", "use crate::limits::Stop;", "limits"),
        ("limits.rs", "use crate::Verdict;", "Verdict"),
        ("bin/petricover/main.rs", "use petricover::{Net, internal::net};", "internal"),
    ] {
        assert_eq!(faults(path, source), [format!("{path} uses {name}")]);
    }
    assert_eq!(faults("extra/mod.rs", ""), ["extra/mod.rs is in no layer"]);
    assert_eq!(
        faults("engines/walk.rs", "use super::plan::Follower;\nuse crate::limits::Meter;"),
        [""; 0]
    );
}
