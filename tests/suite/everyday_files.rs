//! Ordinary files of other tools open, or are refused by their names.

use crate::round_trips::by_name;
use crate::support::process::petricover;
use crate::{assert_mentions, document, problem, refusal};
use petricover::internal::format::Severity;
use petricover::{Format, Net};

/// `t` takes from `a`, which has two tokens, and gives to `b`.
fn pnml(in_b: &str, in_arc: &str, after: &str) -> String {
    format!(
        r#"<pnml><net id="n"><place id="a"><initialMarking><text>2</text></initialMarking></place>
<place id="b">{in_b}</place><transition id="t"/><arc id="x" source="a" target="t">{in_arc}</arc>
<arc id="y" source="t" target="b" weight="1"/>{after}</net></pnml>"#
    )
}

const PLAIN: &str = "t: a -> b\ninit: a = 2";

#[track_caller]
fn opens_as(text: &str, meant: &str) {
    assert_eq!(by_name(&problem(text), true), by_name(&problem(meant), true), "{text}");
    let notes = document(text).notes;
    assert!(notes.iter().all(|note| note.severity != Severity::Warning), "{notes:?}");
}

const FINAL: &str =
    r#"<finalmarkings><marking><place idref="b"><text>2</text></place></marking></finalmarkings>"#;

#[test]
fn a_final_marking_is_suggested_wherever_it_stands() {
    for text in [pnml("<finalMarking><text>2</text></finalMarking>", "", ""), pnml("", "", FINAL)] {
        opens_as(&text, PLAIN);
        assert_mentions(&petricover("check -", &text).err, &["suggests", "b"]);
    }
}

#[test]
fn an_export_keeps_a_final_marking_and_invisible_transitions_or_says_that_it_does_not() {
    let silent = r#"<transition id="t"><toolspecific tool="ProM" version="6.4" activity="$invisible$"/></transition>"#;
    let net = Net::parse(pnml("", "", FINAL).replace(r#"<transition id="t"/>"#, silent)).unwrap();
    let written = net.convert(Format::Pnml).unwrap();
    let said = written.text + &written.remarks.join("\n");
    assert_mentions(&said, &["final", "invisible"]);
    assert_mentions(&net.convert(Format::Lola).unwrap().remarks.join("\n"), &["final marking"]);
}

#[test]
fn the_arc_types_of_renew_are_read() {
    let typed = |kind: &str| pnml("", &format!("<type><text>{kind}</text></type>"), "");
    opens_as(&typed("ordinary"), PLAIN);
    opens_as(&typed("both"), "t: a -> a + b\ninit: a = 2");
    opens_as(&typed("test"), "t: a -> a + b\ninit: a = 2");
    assert_mentions(&refusal(&typed("multi-ordinary")), &["multi-ordinary"]);
}

#[test]
fn a_constant_of_tapaal_is_a_weight() {
    let text = pnml("", "", "").replace(r#"weight="1""#, r#"weight="Six""#);
    let declared = text.replace("<pnml>", r#"<pnml><constant name="Six" value="6"/>"#);
    opens_as(&declared, "t: a -> 6 b\ninit: a = 2");
    assert_mentions(&refusal(&text), &["Six"]);
}

#[test]
fn harmless_xml_changes_nothing() {
    let text = pnml("", "", "");
    opens_as(&format!("<!DOCTYPE pnml SYSTEM \"nets[2].dtd\">{text}"), PLAIN);
    opens_as(&text.replace(">2<", ">+2<"), PLAIN);
    opens_as(
        &text
            .replace("<net ", "<module><ports> </ports><net ")
            .replace("</net>", "</net></module>"),
        PLAIN,
    );
    assert_mentions(&refusal(&format!("<!DOCTYPE pnml [<!ENTITY e \"2\">]>{text}")), &["entit"]);
}

#[test]
fn an_equation_in_a_mist_target_is_a_condition() {
    let spec = "vars a b\nrules a >= 1 -> a' = a - 1, b' = b + 3;\ninit a = 2, b = 0\ntarget\n";
    for (target, status) in
        [("a = 0, b = 6", 1), ("b = 4", 0), ("b = 4\na = 1, b >= 2", 1), ("b in [4, 5]", 0)]
    {
        assert_eq!(petricover("check -", &format!("{spec}{target}")).status, status, "{target}");
    }
}

#[test]
fn a_query_file_is_known_by_its_root_and_may_hold_sums() {
    let count = |place| format!("<tokens-count><place>{place}</place></tokens-count>");
    let sum = format!("<integer-sum>{}{}</integer-sum>", count("a"), count("b"));
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("query.xml");
    for (opening, least, holds) in
        [("<!-- by <me> -->", 2, true), ("<?xml version=\"1.0\"?>\n", 3, false)]
    {
        let condition =
            format!("<integer-le><integer-constant>{least}</integer-constant>{sum}</integer-le>");
        let formula =
            format!("<formula><exists-path><finally>{condition}</finally></exists-path></formula>");
        std::fs::write(
            &path,
            format!(
                "{opening}<property-set><property><id>q</id>{formula}</property></property-set>"
            ),
        )
        .unwrap();
        let reply =
            petricover(&format!("check - --json --query '{}'", path.display()), PLAIN).json();
        assert_eq!(reply["queries"][0]["holds"], holds, "{reply}");
    }
}

#[test]
fn both_forms_of_i_love_petri_nets_are_read() {
    let meant = "t: 2 a -> b\ninit: a = 3";
    opens_as(".type pn\n.transitions\nt t\n.places\na 3\nb 0\n.arcs\na t 2\nt b\n", meant);
    let json = r#"{"places": ["a", "b"], "transitions": ["t"], "arcs": {"a,t": 2, "t,b": 1}, "marking": {"a": 3}}"#;
    opens_as(json, meant);
    assert_mentions(&refusal(&json.replace("t,b", "t,c")), &["`c`"]);
    assert_mentions(&refusal(&json.replace("3}", "3,}")), &["damaged", "line 1"]);
}

#[test]
fn other_editors_files_are_refused_by_name() {
    for (text, name) in [
        ("place \"a\" init 1;\ntrans \"t\" in \"a\";", "Woflan"),
        (r#"<bpmn:definitions xmlns:bpmn="urn:bpmn"><bpmn:process/></bpmn:definitions>"#, "BPMN"),
        (
            "<document><id>d</id><initials>D</initials><place><id>p</id></place></document>",
            "Petriflow",
        ),
        (r#"{"cells": [{"type": "pn.Place"}]}"#, "JointJS"),
        (r#"{"places": [{"id": 1}], "transitions": []}"#, "editor's JSON"),
    ] {
        assert_mentions(&refusal(text), &[name]);
    }
}
