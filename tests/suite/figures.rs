//! Pictures as SVG and TikZ from the command line, and `-o`.

use crate::FERRY;
use crate::support::process::petricover;
use quick_xml::Reader;
use quick_xml::events::Event;
use std::fs;

/// The names of its elements. It must be well-formed.
fn elements(svg: &str) -> Vec<String> {
    let (mut reader, mut names) = (Reader::from_str(svg), Vec::new());
    loop {
        match reader.read_event().unwrap() {
            Event::Start(tag) | Event::Empty(tag) => names.push(tag.name().as_ref().to_owned()),
            Event::Eof => return names,
            _ => {}
        }
    }
}

#[test]
fn each_picture_is_svg_in_which_names_stay_text() {
    let net = "\"<script>&\": a -> \"</text>\"\ninit: 2 a\ntarget: 2 \"</text>\"";
    for (command, boxes) in [("convert", 1), ("trace", 3), ("graph", 3)] {
        let svg = petricover(&format!("{command} - --to svg"), net).out;
        let names = elements(&svg);
        assert_eq!(names.iter().filter(|name| *name == "rect").count(), 1 + boxes, "{svg}");
        assert!(svg.contains("&lt;script&gt;&amp;") && !names.contains(&"script".into()));
    }
}

#[test]
fn the_tree_shows_what_was_pruned_as_svg_and_as_tikz() {
    for (format, start) in [("svg", "<svg "), ("tikz", "% Needs")] {
        let drawn =
            |prune| petricover(&format!("trace - --to {format} --prune {prune}"), FERRY).out;
        assert!(drawn("continuous").starts_with(start) && drawn("continuous").contains("pruned"));
        assert!(!drawn("none").contains("pruned"));
    }
}

#[test]
fn an_output_file_gets_what_would_be_printed_and_is_never_an_input() {
    let folder = tempfile::tempdir().unwrap();
    let [net, twin, out] =
        ["net.petri", "twin", "out"].map(|name| folder.path().join(name).display().to_string());
    fs::write(&net, FERRY).unwrap();
    fs::hard_link(&net, &twin).unwrap();
    for command in ["convert --to pnml", "graph", "trace --to svg", "smt", "link"] {
        let to = |path: &str| petricover(&format!("{command} '{net}' -o '{path}'"), "");
        assert_eq!((to(&out).out, fs::read_to_string(&out).unwrap()), (String::new(), to("-").out));
        let refused = to(&twin);
        assert!(refused.status == 2 && refused.err.contains("would overwrite the input"));
    }
    let kept = fs::read_to_string(&out).unwrap();
    assert_eq!(petricover(&format!("convert - --to svg -o '{out}'"), "t: a -> ->").status, 2);
    assert_eq!([&out, &net].map(|path| fs::read_to_string(path).unwrap()), [kept, FERRY.into()]);
}
