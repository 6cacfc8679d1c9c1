//! No work is lost: earlier versions, and Undo after a look at another net.

use crate::Page;
use petricover::internal::link::Shared;
use playground::gallery::find;
use playground::state::{Earlier, InputAction, Versions, Watch};

/// The texts that are kept after each of `texts` was saved, a second apart.
fn kept(opened: &str, texts: impl IntoIterator<Item = String>) -> Vec<String> {
    let at = |second: f64, text| Earlier {
        time: 1e12 + 1e3 * second,
        work: Shared { text, ..Shared::default() },
    };
    let (mut watch, mut versions) = (Watch::new(at(0.0, opened.into())), Versions::default());
    for (text, second) in texts.into_iter().zip(1..) {
        for version in watch.follow(at(second.into(), text)) {
            versions.add(version);
        }
    }
    versions.earlier.into_iter().map(|it| it.work.text).collect()
}

#[test]
fn a_net_outlasts_being_typed_over_or_deleted_letter_by_letter() {
    let net = find("ferry").unwrap();
    let typed = (1..=net.len()).map(|end| net[..end].to_owned());
    assert_eq!(kept("", typed.clone()).len(), net.len() / 300);
    let scribbles = (0..200).map(|n| format!("{}", n * 7919));
    let after = kept("", typed.clone().chain(scribbles));
    assert!(after.len() <= 20 && after.contains(&net.to_owned()));
    assert!(kept("", typed.clone().chain(typed.rev())).contains(&net.to_owned()));
    assert_eq!(kept(net, [format!("{net}a -> b")]), [net]);
}

#[test]
fn stored_versions_still_open() {
    let versions = Versions::parse(include_str!("../../../tests/stored/versions-v1.json")).unwrap();
    let work = &versions.earlier[0].work;
    assert_eq!((work.target.as_str(), work.places["ore"]), ("metal >= 6", [-40, 80]));
}

#[test]
fn undo_survives_a_look_at_an_example() {
    let open = |text: &str| InputAction::Open {
        title: String::new(),
        shared: Box::new(Shared { text: text.into(), ..Shared::default() }),
    };
    let mut page = Page::with_text("a -> b");
    page.act(InputAction::Type("a -> c".into(), 0.0));
    page.act(open(find("lamp").unwrap()));
    let mut at_example = page.state.clone();
    at_example.reduce(InputAction::Undo);
    assert_eq!(&*at_example.input.source.text, "a -> c");
    page.act(open("a -> c"));
    assert_eq!(&*page.act(InputAction::Undo).input.source.text, "a -> b");
    assert!(!page.act(open("x -> y")).input.history.can_undo());
}
