//! What is written as LaTeX compiles with the packages that it asks for, and fits the line.

use crate::lanes::SWAPPED;
use crate::support::process::{petricover, run};
use crate::support::shared::has_program;
use crate::{FERRY, MUTEX, SMELTER, assert_mentions};
use std::process::Command;

const PETERSON: &str = include_str!("../../www/gallery/peterson.petri");
const SWEETS: &str = include_str!("../../www/gallery/sweets.petri");
const AWKWARD: &str = include_str!("../awkward-names.petri");

/// The log of a document that holds all the fragments, each after a `% Needs` line of its own.
fn compile(fragments: &[String]) -> String {
    let mut preamble = String::from("\\documentclass{article}\n");
    for fragment in fragments {
        let needs = fragment.lines().next().and_then(|line| line.strip_prefix("% Needs "));
        let commands = needs.expect(fragment).split(' ').filter(|word| word.starts_with('\\'));
        preamble.extend(commands.map(|command| command.trim_end_matches(['.', ','])));
    }
    let (folder, body) = (tempfile::tempdir().unwrap(), fragments.join("\n\\clearpage\n"));
    let document = format!("{preamble}\n\\begin{{document}}\n{body}\\end{{document}}\n");
    std::fs::write(folder.path().join("all.tex"), document).unwrap();
    let flags = ["-halt-on-error", "-interaction=nonstopmode", "-no-shell-escape", "-draftmode"];
    let status = run(Command::new("pdflatex").args(flags).arg("all").current_dir(&folder), "");
    let log = std::fs::read(folder.path().join("all.log")).unwrap();
    let log = String::from_utf8_lossy(&log).into_owned();
    assert!(status.status == 0 && !log.contains("Missing character"), "{log}");
    log
}

#[test]
fn tables_and_graphs_compile_and_fit_the_line() {
    if !has_program("pdflatex") {
        return;
    }
    let table = |net, flags| petricover(&format!("trace - --to latex {flags}"), net).out;
    let log = compile(&[
        table(FERRY, ""),
        table(FERRY, "--vectors --prune none"),
        table(SMELTER, "--vectors"),
        table(PETERSON, ""),
        petricover("graph - --to tikz", SMELTER).out,
        petricover("graph - --to tikz", MUTEX).out,
        petricover("check - --to tikz", SWAPPED).out,
        petricover("convert - --to tikz", SWAPPED).out,
        table(SWEETS, "--minbottle 1,9 --max-iterations 3"),
    ]);
    assert!(!log.contains("Overfull"), "{log}");
}

#[test]
fn a_graph_that_is_too_large_for_a_page_keeps_readable_type_and_says_so() {
    let drawn = petricover("graph - --to tikz", "a -> b\nb -> c\ninit: a = 14");
    assert_mentions(&drawn.err, &["larger than a page"]);
    assert_mentions(&drawn.out, &["scale=0.7000"]);
    if has_program("pdflatex") {
        compile(&[drawn.out]);
    }
}

#[test]
fn awkward_names_compile_and_those_that_cannot_be_set_are_reported() {
    let commands = [
        "trace - --to latex",
        "trace - --to latex --vectors",
        "convert - --to tikz",
        "graph - --to tikz --vectors",
    ];
    let printed = commands.map(|command| petricover(command, AWKWARD));
    for written in &printed {
        assert_mentions(&written.out, &["\\textbackslash{}stop", "$\\omega$", "(U+6C34)"]);
        assert_mentions(&written.err, &["pdflatex", "水"]);
    }
    if has_program("pdflatex") {
        compile(&printed.map(|written| written.out));
    }
}
