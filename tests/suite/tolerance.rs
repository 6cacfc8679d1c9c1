//! Files as people save and type them give the same problem as the clean ones.

use crate::round_trips::by_name;
use crate::write;
use crate::{assert_mentions, document, problem};
use petricover::Format;
use petricover::internal::format::decode::decode;

const CLEAN: &str =
    "brühen: 2 café + eau -> thé\nvider: thé -> eau\ninit: café >= 4, eau = 1\ntarget: thé >= 2\n";
const THREADS: &str = "2 2\n0 0 -> 1 1\n1 1 +> 0 0\n";
const DRAWING: &str = "p 9.0 9.0 café 2 n\nt 50.0 9.0 boire 0 w n\ne café boire 1 n\nh bar\n";
const APT: &str = "// bar\n.type PN\n.places\ncafé\n.transitions\nboire\n.flows\nboire: {café} -> {}\n.initial_marking {2*café}\n";

fn samples() -> Vec<String> {
    let written = [Format::Spec, Format::Pnml, Format::Tina, Format::Lola]
        .map(|output| write(&document(CLEAN), output).text);
    [CLEAN, THREADS, DRAWING, APT].map(String::from).into_iter().chain(written).collect()
}

#[track_caller]
fn assert_harmless(change: impl Fn(&str) -> Vec<u8>) {
    for clean in samples() {
        let text = decode(change(&clean)).unwrap();
        assert_eq!(by_name(&problem(&text), true), by_name(&problem(&clean), true), "{text}");
    }
}

#[test]
fn encodings() {
    assert_harmless(|text| format!("\u{FEFF}{text}").into());
    for mark in ["", "\u{FEFF}"] {
        assert_harmless(|text| {
            format!("{mark}{text}").encode_utf16().flat_map(u16::to_le_bytes).collect()
        });
        assert_harmless(|text| {
            format!("{mark}{text}").encode_utf16().flat_map(u16::to_be_bytes).collect()
        });
    }
    assert_harmless(|text| text.chars().map(|c| c as u8).collect());
    assert_eq!(decode(b"\x80 -> \x9C".to_vec()).unwrap(), "€ -> œ");
    assert_mentions(
        &decode(b"<?xml version='1.0' encoding='ISO-8859-2'?>\xB3".to_vec()).unwrap(),
        &["ł"],
    );
    assert_mentions(&decode(vec![0x1F, 0x8B, 8]).unwrap_err().message, &["compressed"]);
}

#[test]
fn line_ends_and_blank_lines() {
    for ending in ["\r\n", "\r", "\n\n", " \t\n"] {
        assert_harmless(|text| text.replace('\n', ending).into());
    }
    assert_harmless(|text| format!("\n\n{}", text.trim_end()).into());
}

#[test]
fn tabs_and_no_break_spaces() {
    for space in ["\t", "\u{A0}"] {
        assert_harmless(|text| text.replace(' ', space).into());
    }
}

#[test]
fn keywords_in_another_case() {
    let recased = [
        ("init", "INIT"),
        ("\ntarget", "\nTarget"),
        ("vars", "VARS"),
        ("rules", "Rules"),
        ("\ntr ", "\nTR "),
        ("PLACE", "place"),
        ("CONSUME", "Consume"),
        ("MARKING", "marking"),
    ];
    assert_harmless(|text| {
        if text.starts_with('<') {
            text.into()
        } else {
            recased.iter().fold(text.to_owned(), |text, (a, b)| text.replace(a, b)).into()
        }
    });
}

#[test]
fn mathematical_signs() {
    assert_harmless(|text| text.replace(" >= ", " ≥ ").replace(" -> ", " → ").into());
}

#[test]
fn a_markdown_fence() {
    assert_harmless(|text| format!("```text\n{text}```\n").into());
}

#[test]
fn decomposed_accents_and_other_scripts() {
    assert_harmless(|text| text.replacen('é', "e\u{301}", 2).into());
    assert_eq!(problem("вход: 空闲 + قفل -> κρίσιμο\ntarget: κρίσιμο").net.places().len(), 3);
}
