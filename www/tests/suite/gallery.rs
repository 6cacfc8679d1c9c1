//! Holds each example's description to what really happens.

use crate::Page;
use petricover::internal::net::Layout;
use petricover::internal::report::{Role, Sentence, words};
use petricover::{Property, Verdict};
use playground::gallery::{EXAMPLES, heading};
use playground::link::Settings;
use playground::state::{PropertiesAction, RunAction, Sheet, State, Trace, View, ViewAction};
use playground::worker::Answer;

fn finished(name: &str) -> Page {
    let mut page = Page::at(&format!("example={name}"));
    page.act(ViewAction::Show(View::Growth));
    page.act(RunAction::Run);
    page
}

fn verdict(state: &State) -> Verdict {
    state.run.ending().unwrap().verdict
}

fn peak(trace: &Trace) -> usize {
    trace.columns.iter().map(|column| column.basis_size).max().unwrap()
}

fn pruning_iterations(state: &State) -> Vec<usize> {
    state
        .run
        .main
        .columns
        .iter()
        .enumerate()
        .filter(|(_, column)| !column.pruned.is_empty())
        .map(|(number, _)| number)
        .collect()
}

/// The last sentence of the explanation that the page gives of each pruned marking.
fn reasons(page: &mut Page) -> Vec<Sentence> {
    let pruned: Vec<_> =
        page.state.run.main.columns.iter().flat_map(|column| column.pruned.clone()).collect();
    let reason = |element: petricover::internal::search::Element| {
        let state = page.act(ViewAction::Select(Some(element.marking)));
        let Some(Answer::Why(ruling)) = state.answers.to(&state.backward().why_question().unwrap())
        else {
            panic!()
        };
        ruling.sentences.last().unwrap().clone()
    };
    pruned.into_iter().map(reason).collect()
}

fn all_start_with(reasons: &[Sentence], openings: &[&str]) -> bool {
    let opens = |reason: &Sentence, opening: &&str| reason.text.starts_with(opening);
    reasons.iter().all(|r| openings.iter().any(|o| opens(r, o)))
        && openings.iter().all(|o| reasons.iter().any(|r| opens(r, o)))
}

#[test]
fn there_are_a_dozen_each_with_two_sentences_a_layout_and_no_warning() {
    assert!(EXAMPLES.len() >= 12);
    for (name, text) in EXAMPLES {
        let (page, description) = (Page::with_text(text), heading(text).unwrap().1);
        let model = page.state.input.solvable().unwrap();
        assert_eq!(format!("{description} ").matches(". ").count(), 2, "{name}");
        // A family is laid out by its indices, and a protocol by its lanes.
        let is_derived = model.folded.is_some() || model.document.has_lane_lines();
        let layout = if is_derived { &page.state.canvas.layout } else { &model.document.layout };
        assert_eq!(Layout::len(layout), model.size(), "{name}");
        assert_eq!(model.document.notes, [], "{name}");
    }
}

#[test]
fn at_least_seven_run_three_iterations_and_prune_on_the_way() {
    let shows_something = |state: &State| {
        state.run.main.last() >= 3 && pruning_iterations(state).iter().any(|&number| number > 0)
    };
    assert!(
        EXAMPLES.iter().filter(|example| shows_something(&finished(example.0).state)).count() >= 7
    );
}

#[test]
fn ferry() {
    let mut page = finished("ferry");
    assert_eq!(verdict(&page.state), Verdict::Safe);
    let state =
        page.act(ViewAction::Select(Some(page.state.run.main.columns[0].added[0].marking.clone())));
    let Some(Answer::Why(ruling)) = state.answers.to(&state.backward().why_question().unwrap())
    else {
        panic!()
    };
    assert!(ruling.sentences[0].text.contains("cross, return, cross, return × 1/2, cross × 1/2"));
}

#[test]
fn smelter() {
    let mut page = finished("smelter");
    assert_eq!(verdict(&page.state), Verdict::Unsafe);
    let pruned = page.state.run.main.columns.iter().flat_map(|column| &column.pruned);
    assert_eq!(pruned.map(|element| element.marking.total()).collect::<Vec<_>>(), [8; 3]);
    assert_eq!(outline(&mut page), [("(0, 7)".into(), true), ("(7, 0)".into(), true)]);
}

fn outline(page: &mut Page) -> Vec<(String, bool)> {
    let state = page.act(ViewAction::Show(View::Plane));
    let Some(Answer::Region(outline)) =
        state.answers.to(&state.backward().projection().unwrap().question())
    else {
        panic!()
    };
    outline.vertices.iter().map(|vertex| (vertex.exactly.clone(), vertex.is_included)).collect()
}

#[test]
fn buffer() {
    let mut page = finished("buffer");
    assert_eq!(pruning_iterations(&page.state), [2, 4]);
    assert!(page.state.run.main.columns.iter().all(|column| column.added.len() == 1));
    assert!(all_start_with(&reasons(&mut page), &["ready + holding starts at 1"]));
}

#[test]
fn figure1() {
    let mut page = finished("figure1");
    assert_eq!(outline(&mut page)[0], ("(0, 1)".into(), false));
    page.act(PropertiesAction::Show(Sheet::Ask));
    let state =
        page.act(playground::state::PropertiesAction::Ask { text: "p1 = 1".into(), exact: false });
    let Some(Answer::Tests(rulings)) = state.answers.to(&state.properties.ask_question().unwrap())
    else {
        panic!()
    };
    assert_eq!(rulings.iter().map(|ruling| ruling.passes).collect::<Vec<_>>(), [true, true, false]);
}

#[test]
fn mutex_and_readers_writers() {
    for (name, sum) in [
        ("mutex", "lock + critical starts at 1"),
        ("readers-writers", "permit + reading + 3 writing starts at 3"),
    ] {
        let mut page = finished(name);
        assert!(page.state.run.is_refuted_up_front());
        assert!(all_start_with(&reasons(&mut page), &[sum]), "{name}");
    }
}

#[test]
fn broken_mutex() {
    let state = finished("broken-mutex").state;
    assert!(pruning_iterations(&state).is_empty());
    assert!(state.run.ending().unwrap().sentence.ends_with("starting with idle = 2."));
}

#[test]
fn peterson() {
    let mut page = finished("peterson");
    assert_eq!((verdict(&page.state), pruning_iterations(&page.state)), (Verdict::Safe, vec![1]));
    let count =
        |reasons: &[Sentence], role| reasons.iter().filter(|reason| reason.role == role).count();
    let reasons = reasons(&mut page);
    assert_eq!((count(&reasons, Role::Weights), count(&reasons, Role::Trap)), (2, 2));
}

#[test]
fn philosophers() {
    let mut page = finished("philosophers");
    assert_eq!(verdict(&page.state), Verdict::Unsafe);
    assert!(reasons(&mut page).iter().any(|reason| reason.text.starts_with("fork")));
}

#[test]
fn water() {
    let mut page = finished("water");
    assert_eq!(verdict(&page.state), Verdict::Safe);
    assert!(all_start_with(
        &reasons(&mut page),
        &["H2 + H2O starts at 5", "2 O2 + H2O + 3 O3 starts at 6"]
    ));
}

#[test]
fn sweets() {
    let mut page = finished("sweets");
    let with_minbottle = peak(&page.state.run.main);
    page.act(RunAction::Configure(Settings { minbottle: None, ..Settings::default() }));
    assert!(peak(&page.act(RunAction::Run).run.main) > 2 * with_minbottle);
}

#[test]
fn assembly() {
    let run = finished("assembly").state.run;
    assert!(peak(&run.baseline) > 10 * peak(&run.main));
}

#[test]
fn courier() {
    let state = finished("courier").state;
    assert_eq!(
        (verdict(&state), pruning_iterations(&state)),
        (Verdict::Unsafe, (2..=state.run.main.last()).collect())
    );
    let net = state.input.model.as_ref().unwrap().net();
    for column in &state.run.main.columns[2..] {
        let is_doubled = |text: String| {
            let vans: usize = ["at_depot", "loaded", "in_town"]
                .iter()
                .map(|van| text.matches(van).count() + text.matches(&format!("2 {van}")).count())
                .sum();
            vans > 1 || text.contains("2 ticket")
        };
        assert!(
            column.pruned.iter().any(|element| is_doubled(words::marking(net, &element.marking)))
        );
    }
}

#[test]
fn the_examples_of_properties_have_those_that_they_claim() {
    for (name, property, holds, reason) in [
        ("printer", Property::Bounded, false, "write submit can be repeated"),
        ("two-locks", Property::DeadlockFree, false, "After ann_takes, bob_takes:"),
        ("lamp", Property::DeadlockFree, true, "complete reachability graph"),
        ("lamp", Property::Live, false, "shine and blow can never fire again"),
        ("order", Property::Sound, false, "After accept, cancel:"),
    ] {
        let mut page = Page::at(&format!("example={name}"));
        let state = page.act(PropertiesAction::Show(Sheet::Overview));
        let account = state.properties.account(property).unwrap();
        assert!(account.answer == Some(holds) && account.text.contains(reason), "{account:?}");
    }
}
