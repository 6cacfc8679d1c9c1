//! Which part of the page may use which, read from the sources.

use std::fs;
use std::path::Path;

/// Each uses only those before it, which also rules out every cycle among them.
const LAYERS: [&str; 11] = [
    "link",
    "gallery",
    "glossary",
    "practice",
    "address",
    "lesson",
    "worker",
    "state",
    "drawing",
    "browser",
    "components",
];
/// Likewise, within `state/`. The files that are not listed extend `State`, and use them all.
const PARTS: [&str; 10] = [
    "part", "document", "canvas", "search", "practice", "course", "shell", "board", "action",
    "clicker",
];

struct Source {
    /// From the folder that was read.
    path: String,
    text: String,
}

fn sources(folder: &Path, prefix: &str) -> Vec<Source> {
    let mut found = Vec::new();
    for entry in fs::read_dir(folder).unwrap().map(Result::unwrap) {
        let path = format!("{prefix}{}", entry.file_name().display());
        if entry.path().is_dir() {
            found.extend(sources(&entry.path(), &format!("{path}/")));
        } else {
            found.push(Source { path, text: fs::read_to_string(entry.path()).unwrap() });
        }
    }
    found
}

fn sources_in(folder: &str) -> Vec<Source> {
    sources(&Path::new(env!("CARGO_MANIFEST_DIR")).join(folder), "")
}

/// Each path that starts with `root`, and does not go on with the file's own layer or an earlier one.
fn breaches(sources: &[Source], root: &str, layers: &[&str]) -> Vec<String> {
    let mut found = Vec::new();
    for (rank, layer) in layers.iter().enumerate() {
        let is_in_layer = |it: &&Source| it.path.split(['/', '.']).next() == Some(layer);
        assert!(sources.iter().any(|it| is_in_layer(&it)), "{layer} was not read");
        for Source { path, text } in sources.iter().filter(is_in_layer) {
            for rest in text.split(root).skip(1) {
                let name = rest.split(|c: char| !c.is_alphanumeric() && c != '_').next().unwrap();
                if !layers[..=rank].contains(&name) {
                    found.push(format!("{path} uses {root}{name}"));
                }
            }
        }
    }
    found
}

#[test]
fn each_layer_of_the_page_uses_only_those_before_it() {
    assert_eq!(breaches(&sources_in("src"), "crate::", &LAYERS), [""; 0]);
}

#[test]
fn each_part_of_the_state_names_what_it_reads_and_never_the_whole() {
    assert_eq!(breaches(&sources_in("src/state"), "crate::state::", &PARTS), [""; 0]);
}

#[test]
fn a_breach_is_found() {
    let file = |path: &str, text: &str| Source { path: path.into(), text: text.into() };
    let sources =
        [file("low/mod.rs", "use crate::high::A;"), file("high.rs", "use crate::low::B;")];
    assert_eq!(breaches(&sources, "crate::", &["low", "high"]), ["low/mod.rs uses crate::high"]);
}

#[test]
fn few_files_extend_the_state_and_only_the_root_components_see_it() {
    let with = |folder: &str, holds: &dyn Fn(&str) -> bool| {
        let found = sources_in(folder).into_iter().filter(|it| holds(&it.text));
        let mut paths: Vec<String> = found.map(|it| it.path).collect();
        paths.sort();
        paths
    };
    let extending = with("src", &|text| text.contains("impl State {"));
    assert!((1..=6).contains(&extending.len()), "{extending:?}");
    let names_state =
        |text: &str| text.split(|c: char| !c.is_alphanumeric()).any(|it| it == "State");
    let imports_state = |text: &str| {
        text.split("use crate::state::")
            .skip(1)
            .any(|rest| names_state(rest.split(';').next().unwrap()))
    };
    assert_eq!(with("src/components", &imports_state), ["app.rs", "page.rs"]);
}
