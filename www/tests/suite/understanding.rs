//! Questions, reasons, the tour, the clicker and the panes.

use crate::Page;
use petricover::internal::net::Node;
use petricover::internal::report::tree::Status;
use petricover::internal::report::words;
use playground::drawing::Decoration;
use playground::gallery::{EXAMPLES, level_opened_by};
use playground::glossary::{Term, split};
use playground::state::{
    Comparison, Divider, InputAction, LEAST_SHARE, Mode, Pane, RunAction, ShellAction, State, TOUR,
    Tour, ViewAction, conclusion,
};
use std::collections::BTreeSet;

fn exchange(statements: &str) -> [String; 2] {
    let mut page = Page::with_text(&format!("t: a -> b\nu: b -> c\n{statements}"));
    let state = page.act(RunAction::Run);
    let response = state.search().response().unwrap();
    [state.search().question().unwrap(), format!("{}: {}", response.word, response.reason)]
}

fn next(page: &mut Page) -> &State {
    page.act(page.state.clicker().on_next().unwrap())
}

#[test]
fn questions_and_answers_use_the_words_of_the_net() {
    assert_eq!(
        exchange("init: a = 1\ntarget: b >= 2"),
        ["Can b ever hold 2 tokens?", "No: whatever fires, b never holds 2 tokens"]
    );
    assert_eq!(
        exchange("init: a >= 0\ntarget: c"),
        ["Can c ever hold a token?", "Yes: firing t, u gets there, if a starts with 1"]
    );
    assert_eq!(
        exchange("init: a = 1\ntarget: a, b")[0],
        "Can a and b ever hold a token each at the same time?"
    );
    assert_eq!(
        exchange("init: a = 2, b = 1\ntarget: a >= 2, b"),
        ["Can a ever hold 2 tokens while b holds 1?", "Yes: that is so from the outset"]
    );
    assert_eq!(exchange("target: b >= 2\ntarget: c")[0], "Can the net ever hold 2 b, or c?");
}

#[test]
fn only_the_first_mention_of_a_whole_word_is_explained() {
    let text = "Traps: a trap, é_basis, siphon2, the basis, and what is not Q-coverable.";
    let parts = split(text);
    assert_eq!(parts.iter().map(|part| part.0).collect::<String>(), text);
    let found: Vec<_> = parts.iter().filter_map(|&(text, term)| Some((text, term?))).collect();
    assert_eq!(
        found,
        [("Traps", Term::Trap), ("basis", Term::Basis), ("Q-coverable", Term::QCoverable)]
    );
}

#[test]
fn the_tour_shows_what_it_says() {
    let mut page = Page::at("example=ferry");
    page.act(ShellAction::Tour(Tour::At(0)));
    for (status, marking) in
        [(Status::Added, "2 west + boat_w + 3 east"), (Status::Pruned, "4 west + 2 boat_w + east")]
    {
        let state = next(&mut page);
        let (selected, net) =
            (state.backward().selected().unwrap(), state.input.current().unwrap().net());
        assert_eq!((selected.status, &*words::marking(net, &selected.marking)), (status, marking));
        assert!(state.search().response().is_none());
    }
    assert!(page.state.proof().unwrap().steps[0].text.starts_with("boat_w + boat_e starts at 1"));
    assert_eq!(next(&mut page).search().response().unwrap().word, "No");
    assert_eq!(page.state.tour(), Tour::At(TOUR.len() - 1));
    assert_eq!(next(&mut page).tour(), Tour::Over);
}

#[test]
fn the_tour_leaves_another_net_alone() {
    let mut page = Page::at("example=smelter");
    page.act(RunAction::GoTo(3));
    let state = page.act(ShellAction::Tour(Tour::At(2)));
    assert_eq!((state.tour(), state.search().iteration()), (Tour::Over, 3));
}

#[test]
fn a_long_proof_has_a_conclusion_and_lights_one_step_at_a_time() {
    let mut page = Page::at("example=peterson");
    let pruned = page.act(RunAction::Step).run.main.columns[1].pruned.clone();
    let is_long = |page: &mut Page, marking| {
        page.act(ViewAction::Select(Some(marking))).proof().unwrap().steps.len() > 2
    };
    assert!(pruned.into_iter().any(|element| is_long(&mut page, element.marking)));
    let model = page.state.input.current().unwrap().clone();
    let steps = page.state.proof().unwrap().steps.to_vec();
    assert!(conclusion(model.net(), &steps).unwrap().starts_with("It would have to leave no"));
    for step in &steps {
        let board = page.state.board();
        let decoration = Decoration::new(&board, &model);
        let badged = Node::all(model.net()).filter(|&node| decoration.look(node).badge.is_some());
        let places = step.places.iter().map(|entry| Node::Place(entry.0));
        let named = places.chain(step.transitions.iter().copied().map(Node::Transition));
        assert_eq!(badged.collect::<BTreeSet<_>>(), named.collect());
        let next = page.state.clicker().on_next();
        next.map(|action| page.act(action));
    }
}

#[test]
fn a_clicker_goes_from_the_search_to_its_replay_and_back() {
    let mut page = Page::at("example=smelter");
    page.act(ShellAction::SetMode(Mode::Presentation));
    let last = page.act(RunAction::Run).search().iteration();
    let position = |state: &State| state.canvas.game.as_ref().map(|game| game.position);
    assert_eq!([(); 3].map(|()| position(next(&mut page))), [Some(0), Some(1), Some(2)]);
    assert!(page.state.arrangement().columns().concat().contains(&Pane::Reason));
    let positions = [(); 3].map(|()| position(page.act(page.state.clicker().on_back().unwrap())));
    assert_eq!((positions, page.state.search().iteration()), ([Some(1), Some(0), None], last));
}

#[test]
fn on_properties_a_clicker_reveals_one_answer_after_another() {
    let mut page = Page::at("example=smelter");
    page.act(ShellAction::SetMode(Mode::Presentation));
    page.act(ViewAction::Open(playground::state::Tab::Properties));
    let headings = [(); 2].map(|()| next(&mut page).properties_tab().highlight().unwrap().heading);
    assert_eq!((headings, page.state.properties.revealed), (["Sound", "Bounded"], 2));
    assert!(page.state.search().iteration() == 0 && page.state.canvas.game.is_none());
    assert_eq!(page.act(page.state.clicker().on_back().unwrap()).properties.revealed, 1);
}

#[test]
fn run_stays_at_a_refuted_target_if_the_search_without_pruning_is_long() {
    let mut page = Page::with_text("a -> b\nb -> a\ninit: a = 5\ntarget: b >= 1000000");
    let state = page.act(RunAction::Run);
    assert!(
        state.run.is_refuted_up_front()
            && !state.search().is_busy()
            && state.search().iteration() == 0
    );
    assert!(Comparison::new(&state.search()).pruning_summary().contains("100%"));
    assert_eq!(Page::at("example=mutex").act(RunAction::Run).search().iteration(), 3);
}

#[test]
fn a_version_line_is_no_title_and_idle_places_wait_to_be_asked_for() {
    let mut page = Page::with_text("# petri-version: 1\n# Mine\nplaces: c, d, e, f, g, h\na -> b");
    assert_eq!((page.state.name().as_str(), page.state.canvas.idle.len()), ("Mine", 6));
    assert!(page.act(playground::state::CanvasAction::ShowIdle).canvas.idle.is_empty());
}

#[test]
fn imported_xml_is_folded_unless_it_has_an_error() {
    let is_folded = |page: &Page| page.state.shell.panes.is_folded(Pane::Text);
    let xml = r#"<pnml><net id="n"><page id="g"><place id="p"/></page></net></pnml>"#;
    assert!(is_folded(&Page::with_text(xml)));
    assert!(!is_folded(&Page::with_text(&xml[..30])));
    let mut typed = Page::with_text("a -> b");
    typed.act(InputAction::Type(xml.into(), 0.0));
    assert!(!is_folded(&typed));
}

#[test]
fn a_divider_leaves_room_on_both_sides() {
    let mut page = Page::at("example=ferry");
    let state = page.act(ShellAction::Divide(Divider::Middle, Some(-40)));
    assert_eq!(state.arrangement().share(Divider::Middle), LEAST_SHARE);
}

#[test]
fn the_examples_come_in_five_levels() {
    let levels: Vec<_> = EXAMPLES.iter().map(|example| level_opened_by(example.0)).collect();
    assert_eq!(levels[0], Some("First steps"));
    assert_eq!(levels.iter().flatten().count(), 5);
}
