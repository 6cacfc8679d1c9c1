//! Bends and moved names in files, and the net as TikZ.

use crate::support::shared::has_program;
use crate::{assert_mentions, document, refusal, write};
use petricover::Format;
use petricover::internal::format::{Document, petri};
use std::process::Command;

const STORED: &str = include_str!("../stored/drawing-v1.petri");

/// The drawing by names, since formats number their nodes differently.
fn items(read: &Document) -> Vec<String> {
    let name = |node: petricover::internal::net::Node| node.name(&read.system.net).shown();
    let mut items = petri::spell_layout(&read.layout, &read.adjustments, &name);
    items.sort();
    items
}

#[test]
fn bends_and_moved_names_are_read_and_survive_petri_and_pnml() {
    let meant = [
        "back 120 120 label 0 30",
        "go 120 0",
        "here -> go via 0 -40",
        "here 0 0 label -44 0",
        "there -> back via 60 20 40 60",
        "there 240 0",
    ];
    assert_eq!(items(&document(STORED)), meant);
    for format in [Format::Petri, Format::Pnml] {
        let back = document(&write(&document(STORED), format).text);
        assert_eq!((items(&back), back.notes), (meant.map(String::from).into(), vec![]));
    }
    let pnml = write(&document(STORED), Format::Pnml).text;
    assert_mentions(&pnml, &[r#"<position x="60" y="-40"/>"#, r#"<offset x="-44" y="0"/>"#]);
}

#[test]
fn the_new_words_are_still_names_and_a_slip_is_explained() {
    let read =
        document("via: label ->\nlayout: label 1 2 label 3 4, via 5 6, label -> via via 7 8");
    assert_eq!(items(&read), ["label -> via via 7 8", "label 1 2 label 3 4", "via 5 6"]);
    assert_mentions(&refusal("t: a ->\nlayout: a -> t 0 40"), &["`via`"]);
    assert_mentions(&refusal("t: a ->\nlayout: a -> t via 0"), &["a coordinate"]);
    let stray = document("t: a ->\ninit: a\nlayout: t -> a via 0 40");
    assert!(items(&stray).is_empty());
    assert_mentions(&stray.notes[0].message, &["an arc from `t` to `a`"]);
}

#[test]
fn other_tools_waypoints_are_read_but_not_their_name_offsets() {
    let with = |inside: &str| {
        let read = document(&format!(
            r#"<pnml><net id="n"><place id="a"><graphics><position x="0" y="0"/></graphics>
            <name><text>a</text><graphics><offset x="9" y="9"/></graphics></name></place>
            <transition id="t"><graphics><position x="100" y="0"/></graphics></transition>
            <arc source="a" target="t">{inside}</arc></net></pnml>"#
        ));
        items(&read).join(", ")
    };
    for inside in [
        r#"<graphics><position x="50" y="40"/></graphics>"#,
        r#"<graphics><position x="70" y="60"/></graphics><toolspecific tool="WoPeD"/>"#,
        r#"<arcpath x="25" y="15"/><arcpath x="65" y="55"/><arcpath x="105" y="15"/>"#,
    ] {
        assert_eq!(with(inside), "a -> t via 0 40, a 0 0, t 100 0");
    }
}

#[test]
fn tikz_has_the_moved_names_and_bends_and_warns_of_what_pdflatex_lacks() {
    let written = write(&document(STORED), Format::Tikz);
    // A pixel is 8/13 of a point, and a name is placed from its node.
    let names =
        ["([shift={(-27.1, 0.0)}]here.center) {here}", "([shift={(0.0, -18.5)}]back.center)"];
    assert_mentions(&written.text, &names);
    assert_mentions(&written.text, &[r"(here) .. controls", r"(go) -- (there);"]);
    assert_eq!(written.remarks, [""; 0]);
    let remarks = write(&document("été -> α + 水"), Format::Tikz).remarks;
    assert_mentions(&remarks[0], &["pdflatex", "水"]);
}

#[test]
fn tikz_compiles_within_the_line_with_whole_names() {
    if !has_program("pdflatex") {
        return;
    }
    let long = "a_name_that_is_far_too_long_for_the_canvas";
    let accepted =
        |c: &char| write(&document(&format!("-> \"{c}\"")), Format::Tikz).remarks.is_empty();
    let letters: String = ('¡'..='ž').chain('–'..='…').chain(['€']).filter(accepted).collect();
    let wide = format!("t: {long} -> \"{letters}\"\nlayout: {long} 0 0, t 90000000 0");
    let pictures = [STORED, include_str!("../../www/gallery/peterson.petri"), &wide]
        .map(|text| write(&document(text), Format::Tikz).text);
    assert_mentions(&write(&document(&wide), Format::Tikz).remarks[0], &["shrinks to 0.7 points"]);
    assert_mentions(&pictures[2], &[&long.replace('_', r"\_"), "é"]);
    let preamble = r"\documentclass{article}\usepackage{tikz}\usetikzlibrary{petri,arrows.meta}";
    let (folder, body) = (tempfile::tempdir().unwrap(), pictures.join("\n"));
    let source = format!("{preamble}\\begin{{document}}\n{body}\\end{{document}}");
    std::fs::write(folder.path().join("nets.tex"), source).unwrap();
    let mut latex = Command::new("pdflatex");
    let run = latex.args(["-halt-on-error", "nets.tex"]).current_dir(&folder).output().unwrap();
    let log = String::from_utf8_lossy(&run.stdout);
    assert!(run.status.success() && !log.contains("Overfull \\hbox"), "{log}");
}
