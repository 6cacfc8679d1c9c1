//! Transitions may share a label, or be silent, and an export keeps both.

use crate::{assert_mentions, document, write};
use petricover::Format;
use petricover::internal::format::Document;

const CLAIM: &str = r#"<pnml><net id="n"><place id="p1"><name><text>in tray</text></name></place>
    <transition id="a"><name><text>Check ticket</text></name></transition>
    <transition id="b"><name><text>Check ticket</text></name></transition>
    <transition id="c"><name><text>Pay -> "all"</text></name></transition>
    <transition id="skip"><toolspecific tool="ProM" version="6.4" activity="$invisible$"/></transition>
    <arc source="p1" target="a"/></net></pnml>"#;

#[test]
fn labels_and_silence_survive_an_export() {
    let names = |document: &Document| {
        let net = &document.system.net;
        Vec::from_iter(
            net.places().iter().chain(net.transitions().iter().map(|it| &it.name)).cloned(),
        )
    };
    let read = document(CLAIM);
    let silent = Vec::from_iter(names(&read).iter().map(|name| name.is_silent));
    assert_eq!(silent, [false, false, false, false, true]);
    for format in [Format::Pnml, Format::Petri] {
        let written = write(&read, format);
        assert_eq!(names(&document(&written.text)), names(&read), "{}", written.text);
        assert_eq!(written.remarks, [""; 0]);
    }
    assert_mentions(&write(&read, Format::Lola).remarks.concat(), &["silent"]);
}

#[test]
fn a_picture_shows_a_shared_label_without_the_id() {
    for (format, label) in [(Format::Svg, ">Check ticket<"), (Format::Dot, "\"Check ticket\"")] {
        assert_eq!(write(&document(CLAIM), format).text.matches(label).count(), 2);
    }
}

#[test]
fn a_transition_may_still_be_called_label_or_silent() {
    let read =
        document("label: a -> b\nsilent: b -> a\nsilent: label, gone\nlabel: silent = quiet");
    let [first, second] = read.system.net.transitions() else { panic!("{read:?}") };
    assert_eq!((first.name.is_silent, second.name.shown()), (true, "quiet"));
    assert!(read.notes.iter().any(|note| note.message.contains("`gone`")));
}

#[test]
fn a_stored_text_keeps_its_labels() {
    let read = document(include_str!("../stored/labels-v1.petri"));
    let names = read.system.net.transitions().iter().map(|it| (it.name.drawn(), it.name.is_silent));
    assert!(names.eq([("Check ticket", false), ("Check ticket", false), ("skip", true)]));
}
