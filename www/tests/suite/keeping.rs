//! No work is lost: earlier versions, and Undo after a look at another net.

use crate::Page;
use playground::gallery::find;
use playground::link::{self, Shared};
use playground::state::{
    CanvasAction, Change, Earlier, Edit, InputAction, Versions, Watch, caption,
};

/// The texts that are kept after each of `texts` was saved, a second apart.
fn kept(opened: &str, texts: impl IntoIterator<Item = String>) -> Vec<String> {
    kept_after(Change::Typed, opened, texts)
}

fn kept_after(
    change: Change,
    opened: &str,
    texts: impl IntoIterator<Item = String>,
) -> Vec<String> {
    let at = |second: f64, text| Earlier {
        time: 1e12 + 1e3 * second,
        work: Shared { text, ..Shared::default() },
    };
    let (mut watch, mut versions) = (Watch::new(at(0.0, opened.into())), Versions::default());
    for (text, second) in texts.into_iter().zip(1..) {
        if let Some(version) = watch.follow(at(second.into(), text), change) {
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
    assert_eq!(kept(net, [net.to_owned()]), [""; 0]);
}

/// Each text on the way, as `typed` is typed between the two others.
fn keystrokes(before: &str, typed: &str, after: &str) -> Vec<String> {
    (1..=typed.len()).map(|end| format!("{before}{}{after}", &typed[..end])).collect()
}

#[test]
fn the_text_from_before_each_overtyping_is_kept_however_little_is_lost() {
    let net: String = (10..22).map(|n| format!("t{n}: p{n} -> q{n}\n")).collect();
    for lost in ["t13: p13 -> q13\nt14: p14 -> q14", "p17", "9"] {
        let (before, after) = net.split_once(lost).unwrap();
        let first = format!("{before}x y{after}");
        let mut texts = [keystrokes("", &net, ""), keystrokes(before, "x y", after)].concat();
        texts.push(first.replace("q21", "z"));
        assert_eq!(kept("", texts), [first, net.clone()]);
    }
    let erased = net.replace("q15", "q1");
    let texts = [keystrokes("", &net, ""), vec![erased, net.replace("q15", "q")]].concat();
    assert_eq!(kept("", texts), [net]);
}

#[test]
fn a_slip_that_is_corrected_at_once_leaves_no_version() {
    let texts = [keystrokes("", "t: a -> bx", ""), keystrokes("t: a -> ", "b + c", "")].concat();
    assert_eq!(kept("", texts), [""; 0]);
}

#[test]
fn the_latest_text_of_a_large_net_is_kept() {
    for lines in [10_000, 30_000] {
        let net: String = (0..lines).map(|n| format!("t{n}: p{n} -> q{n}\n")).collect();
        let shorter = net[..net.len() - 500].to_owned();
        assert!(kept(&net, [shorter.clone(), "x".into(), "y".into()]).contains(&shorter));
    }
}

#[test]
fn drawing_leaves_few_versions() {
    let mut page = Page::with_text("a -> b");
    let mut texts = Vec::new();
    for step in 0..40 {
        let node = *page.state.canvas.layout.keys().next().unwrap();
        let edit = match step % 2 {
            0 => Edit::Paste("t: p -> q".into(), None),
            _ => Edit::Move([(node, [10 * step, 0])].into()),
        };
        texts.push(page.act(CanvasAction::Draw(edit)).input.source.text.to_string());
        assert_eq!(page.state.input.last_change(), Change::Other);
    }
    assert_eq!(kept_after(Change::Other, "a -> b", texts), ["a -> b"]);
    assert_eq!(page.act(InputAction::Type("x".into(), 0.0)).input.last_change(), Change::Typed);
}

#[test]
fn a_version_is_captioned_by_what_the_next_one_lacks() {
    let work = |text: &str| Shared { text: text.into(), ..Shared::default() };
    let [old, new] = ["a -> b\nb -> c\ninit: a", "a -> x\nb -> c\ninit: a"].map(work);
    assert_eq!(caption(&old, Some(&new)), "3 lines · a -> b");
    assert_eq!(caption(&new, None), "3 lines · b -> c · init: a");
}

#[test]
fn undo_brings_back_the_name_of_the_net_that_a_file_replaced() {
    let mut page = Page::with_text("# Mine\na -> b");
    page.act(InputAction::OpenFiles(vec![("theirs.petri".into(), Ok("x -> y".into()))]));
    assert_eq!(page.act(InputAction::Undo).name(), "Mine");
    assert_eq!(page.act(InputAction::Redo).name(), "theirs");
}

const COLOURED: &str = r#"<pnml><net id="n" type="http://www.pnml.org/version-2009/grammar/symmetricnet">
<page id="g"><place id="p"><type><structure><usersort declaration="C"/></structure></type></place>
<transition id="t"/><arc id="a" source="t" target="p"><hlinscription><structure>
<all><usersort declaration="C"/></all></structure></hlinscription></arc></page>
<declaration><structure><declarations><namedsort id="C" name="C"><cyclicenumeration>
<feconstant id="x" name="x"/><feconstant id="y" name="y"/>
</cyclicenumeration></namedsort></declarations></structure></declaration></net></pnml>"#;

#[test]
fn a_move_in_a_coloured_net_is_saved_and_can_be_undone() {
    let mut page = Page::with_text(COLOURED);
    let (&node, &start) = page.act(CanvasAction::Fold(false)).canvas.layout.iter().next().unwrap();
    page.act(CanvasAction::Draw(Edit::Move([(node, [-70, 30])].into())));
    let reopened = Page::at(&link::encode(&page.state.work()).unwrap()[1..]).state;
    assert_eq!(
        (reopened.canvas.layout[&node], &*reopened.input.source.text),
        ([-70, 30], COLOURED)
    );
    assert_eq!(page.act(InputAction::Undo).canvas.layout[&node], start);
    assert_eq!(page.act(InputAction::Redo).canvas.layout[&node], [-70, 30]);
}

#[test]
fn what_a_link_asked_for_is_not_lost_while_its_net_is_being_read() {
    let shared = Shared { text: COLOURED.into(), iteration: 2, ..Shared::default() };
    let mut state = playground::state::State::default();
    state.reduce(InputAction::Open { title: String::new(), shared: Box::new(shared.clone()) });
    assert!(state.input.is_reading());
    assert_eq!(state.shared(), shared);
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
