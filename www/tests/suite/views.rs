//! What the views say of a search agrees with that search, and with each other.

use crate::Page;
use petricover::internal::certificate::Firing::{Once, Repeat};
use petricover::internal::format::petri;
use petricover::internal::net::TransitionId;
use petricover::internal::report::words;
use petricover::{Format, Property};
use playground::drawing::shortened_apart;
use playground::state::{
    Action, CanvasAction, Comparison, Filter, InputAction, Matrix, Pick, PropertiesAction,
    RunAction, ShellAction, Tab, View, ViewAction, WorkerAction,
};
use playground::worker::{Answer, Batch, Export, Lane, Message, Reply, UnderWay};
use std::collections::BTreeSet;

fn ring(size: usize) -> String {
    format!("param: N = {size}\nfor i in 1..N:\n  t[i]: p[i] -> p[i mod N + 1]\ninit: p[1]")
}

#[test]
fn growth_says_so_far_until_the_plain_search_has_ended() {
    let mut page = Page::with_text("t: a -> b\ninit: a\ntarget: b >= 5000");
    page.act(ViewAction::Show(View::Growth));
    let saving = Comparison::new(&page.act(RunAction::Run).search()).saving();
    assert!(saving.starts_with("Markings added so far:") && saving.contains("goes on"), "{saving}");

    let mut page = Page::with_text("t: a -> b\ninit: a\ntarget: b >= 5");
    page.act(ViewAction::Show(View::Growth));
    assert_eq!(
        Comparison::new(&page.act(RunAction::Run).search()).saving(),
        "Markings added: 6 without pruning, 0 with it. Pruning saved 6 markings."
    );
}

#[test]
fn the_basis_view_never_mixes_two_searches() {
    let matrix = Matrix::new(&Page::at("example=mutex").state.search());
    assert_eq!((matrix.rows.len(), matrix.causes.len()), (1, 0));
}

#[test]
fn a_long_iteration_tells_how_far_it_is() {
    let mut page = Page::with_text("t: a -> b\ninit: a = 9000\ntarget: b >= 9000");
    page.state.reduce(RunAction::Run);
    let (stamp, reached) = (page.state.run.epoch, page.state.run.main.reached);
    let mut tell = |iteration| {
        let under_way = Some(UnderWay { iteration, tested: 3, untested: 4 });
        let reply = Reply::Columns(Batch { under_way, ..Batch::default() });
        let message = Box::new(Message { stamp, reply, is_last: false });
        page.state.reduce(Action::Worker(WorkerAction::Reply(Lane::Search, message)));
        page.state.search().waiting()
    };
    assert_eq!(tell(reached), format!("Searching: iteration {reached} has tested 3 of 7…"));
    assert!(tell(0).ends_with("done…"), "a new worker repeats what is known in silence");
}

#[test]
fn a_reason_filters_only_where_it_is_known_and_until_the_basis_is_asked_for() {
    let mut page = Page::at("example=ferry");
    let whole = Matrix::new(&page.act(RunAction::Run).search());
    let filter = Filter { place: None, cause: Some(whole.causes[0].id) };
    assert_eq!(Matrix::new(&page.act(ViewAction::Filter(filter)).search()).filter, filter);
    let early = Matrix::new(&page.act(RunAction::GoTo(1)).search());
    assert_eq!((early.filter, early.rows.len()), (Filter::default(), 2));
    page.act(RunAction::Run);
    assert_eq!(
        Matrix::new(&page.act(ViewAction::Show(View::Basis)).search()).rows.len(),
        whole.rows.len()
    );
}

#[test]
fn a_pruned_marking_is_explained_by_the_reason_that_it_is_listed_under() {
    let mut checked = 0;
    for name in ["ferry", "smelter", "sweets", "water", "courier", "assembly"] {
        let mut page = Page::at(&format!("example={name}"));
        let causes = Matrix::new(&page.act(RunAction::Run).search()).causes;
        for cause in causes.iter().filter(|it| it.text.ends_with("never grows")) {
            let filter = Filter { place: None, cause: Some(cause.id) };
            for row in Matrix::new(&page.act(ViewAction::Filter(filter)).search()).rows {
                let state = page.act(ViewAction::Select(Some((*row.marking).clone())));
                let Some(Answer::Why(why)) =
                    state.answers.to(&state.backward().why_question().unwrap())
                else {
                    panic!("{name} has no proof")
                };
                let said = &why.sentences.last().unwrap().text;
                assert!(said.replace("then ", "").starts_with(&cause.text), "{name}: {said}");
                checked += 1;
            }
        }
    }
    assert!(checked >= 3);
}

#[test]
fn headings_are_short_and_differ_wherever_names_do() {
    let names = ["process_waiting_left", "process_waiting_right", "a", "an_unrelated_name"];
    assert_eq!(shortened_apart(&names), ["proce…left", "proce…right", "a", "an_unrelate…"]);
    let mut random = fastrand::Rng::with_seed(1);
    for _ in 0..300 {
        let mut part = || ["é", "process_", "waiting_", "1", "_"][random.usize(..5)];
        let names: BTreeSet<String> =
            (0..20).map(|n| (0..=n % 7).map(|_| part()).collect()).collect();
        let headings = shortened_apart(&Vec::from_iter(names.iter().map(String::as_str)));
        assert_eq!(BTreeSet::from_iter(&headings).len(), names.len(), "{names:?}");
    }
}

#[test]
fn a_case_that_cannot_end_is_stuck_and_one_that_has_ended_is_not() {
    let badges = |text: &str, property| {
        let mut page = Page::with_text(text);
        page.act(ViewAction::Open(Tab::Properties));
        let lit = page
            .act(PropertiesAction::Pick(Some(Pick::Property(property))))
            .properties_tab()
            .highlight();
        Vec::from_iter(lit.unwrap().nodes.into_iter().filter_map(|node| node.1))
    };
    let stuck = "i -> p\np -> left\np -> right\nleft + right -> o\ninit: i";
    assert_eq!(badges(stuck, Property::Sound), ["stuck here"]);
    assert_eq!(badges(stuck, Property::DeadlockFree), ["stuck here"]);
    assert_eq!(badges("i -> o\ninit: i", Property::DeadlockFree), ["ends here"]);
}

#[test]
fn a_repeat_takes_in_the_rounds_beside_it() {
    let net = petri::read("a: -> p\nb: p ->").unwrap().system.net;
    let [a, b] = [0, 1].map(|id| move || Once(TransitionId(id)));
    for (steps, expected) in [
        (vec![a(), Repeat(8, vec![a()])], "a × 9"),
        (vec![b(), Repeat(8, vec![a()]), a(), Repeat(2, vec![a()]), b()], "b, a × 11, b"),
        (vec![a(), b(), Repeat(5, vec![a(), b()]), a(), b(), a()], "(a, b) × 7, a"),
        (vec![a(), a(), a(), a(), b(), b(), b()], "a × 4, b, b, b"),
    ] {
        assert_eq!(words::firings(&net, &steps, &mut 20), expected);
    }
}

#[test]
fn a_slider_keeps_its_range_and_shows_the_value_of_the_text() {
    let mut page = Page::with_text(&(ring(20) + "\ntarget: p[5] >= 1"));
    let mut slide = |value| {
        let state = page.act(InputAction::SetParameter("N".into(), value, 0.0));
        let slider = state.input.sliders().remove(0);
        (slider.value, slider.range, state.input.shows_error())
    };
    assert_eq!(slide(10), (10, [1, 100], false));
    assert_eq!(slide(4), (4, [1, 100], true));
    assert_eq!(slide(20), (20, [1, 100], false));
    let state = page.act(InputAction::Type(ring(6), 0.0));
    assert_eq!(state.input.sliders()[0].range, [1, 10]);
}

#[test]
fn an_export_says_where_it_differs_from_the_canvas_or_the_net() {
    let mut page = Page::with_text(&ring(100));
    let tikz = || ShellAction::Export(Export::Net(Format::Tikz));
    assert!(!page.act(tikz()).shell.notice.as_ref().is_some_and(|it| it.contains("folded")));
    let state = &page.state;
    assert_eq!(state.board().remark_on_picture(), None);
    page.act(CanvasAction::Fold(true));
    assert!(page.act(tikz()).shell.notice.as_ref().unwrap().contains("draws all 200 nodes"));

    let state = Page::with_text(&ring(2500)).state;
    let remark = state.board().remark_on_picture().unwrap();
    assert!(remark.contains("all 5000 nodes"), "{remark}");
}
