//! Properties answers claims, a field adds them, and a lasso is charted and replayed.

use crate::Page;
use crate::practice::answer;
use petricover::internal::format::Format;
use petricover::internal::net::{PlaceId, TransitionId};
use petricover::{Certificate, Net, Property, Proved};
use playground::link::{self, Shared};
use playground::practice::Grade;
use playground::state::{
    CanvasAction, ChartAction, ClaimEdit, ClaimForm, ClaimId, GameAction, InputAction, Mode, Pick,
    PracticeAction, PropertiesAction, RunOrigin, ShellAction, Standing, State, Tab, ViewAction,
    complete,
};
use playground::worker::{ClaimResult, Lane};

const FAMILY: &str = include_str!("../../../tests/stored/claims-v1.petri");
const LOCK: &str = include_str!("../../../tests/stored/claims-lanes-v1.petri");
const JOB: &str = "work: busy -> busy\nstop: busy -> done\ninit: busy\n";
const FIRST: RunOrigin = RunOrigin::Claim(ClaimId(0));

fn on_properties(text: &str) -> Page {
    let mut page = Page::with_text(text);
    page.act(ViewAction::Open(Tab::Properties));
    page
}

/// Each as `name: answer`.
fn answers(state: &State) -> Vec<String> {
    let tab = state.properties_tab();
    let rows = tab.claims().into_iter();
    rows.map(|row| format!("{}: {}", row.name, row.result().unwrap().holds.unwrap())).collect()
}

fn result(state: &State, index: usize) -> ClaimResult {
    state.properties_tab().claim(ClaimId(index)).unwrap().result().unwrap().clone()
}

fn edit(page: &mut Page, edit: ClaimEdit) -> String {
    page.act(InputAction::EditClaims(edit)).input.source.text.to_string()
}

fn add(page: &mut Page, typed: &str) -> String {
    edit(page, ClaimEdit::Add(typed.into()))
}

#[test]
fn a_net_with_claims_and_no_target_opens_on_their_answers_which_follow_the_slider() {
    let mut page = Page::with_text(FAMILY);
    assert_eq!(page.state.views.tab(), Tab::Properties);
    assert_eq!(answers(&page.state), ["fed[1]: false", "fed[2]: false", "home: true"]);
    let state = page.act(InputAction::SetParameter("N".into(), 3, 0.0));
    assert_eq!(answers(state)[2..], ["fed[3]: false", "home: true"]);
    assert_eq!(state.properties_tab().claims()[3].formula, "AG EF idle[*] = 3");
    assert_eq!(Page::at("example=one-bit-mutex").state.views.tab(), Tab::Backward);
}

#[test]
fn a_link_that_names_a_view_of_such_a_net_opens_on_that_view() {
    let tab = |view: &str| {
        let shared = Shared { text: FAMILY.into(), view: Some(view.into()), ..Shared::default() };
        Page::at(&link::encode(&shared).unwrap()[1..]).state.views.tab()
    };
    assert_eq!(["prefix", "growth"].map(tab), [Tab::Forward, Tab::Backward]);
}

#[test]
fn the_stored_lanes_name_who_starves_and_the_fairness_that_is_offered_helps() {
    let mut page = Page::with_text(LOCK);
    assert_eq!(answers(&page.state), ["served: false", "Claim 2: true"]);
    let (tab, failure) = (page.state.properties_tab(), result(&page.state, 0));
    assert_eq!(tab.who_starves(&failure).unwrap(), "Ann starves.");
    assert_eq!(
        tab.fairness().unwrap(),
        "The claims are about the runs that are fair to a_enter, and strongly fair to b_enter."
    );
    let petricover::internal::temporal::FairnessLine { transitions, strength } =
        failure.remedy.unwrap();
    let text = edit(&mut page, ClaimEdit::MakeFair(transitions, strength));
    assert_eq!(text, format!("{LOCK}strongly fair: a_enter\n"));
    assert_eq!(answers(&page.state)[0], "served: true");
    assert_eq!(answers(page.act(InputAction::Undo))[0], "served: false");
}

#[test]
fn in_the_one_bit_mutex_bob_starves_whatever_is_fair() {
    let state = Page::at("example=one-bit-mutex&tab=properties").state;
    assert_eq!(answers(&state), ["ann_served: true", "bob_served: false", "bob_may: true"]);
    let failure = result(&state, 1);
    assert_eq!(state.properties_tab().who_starves(&failure).unwrap(), "Bob starves.");
    assert!(failure.remedy.is_none() && failure.advice.unwrap().contains("even if"));
}

#[test]
fn the_lesson_says_what_happens() {
    let first_claim = |scene: usize| {
        let state = Page::at(&format!("lesson=starvation&scene={scene}")).state;
        let result = result(&state, 0);
        (
            result.holds.unwrap(),
            result.remedy.map(|it| it.strength.keyword()),
            result.warning.is_some(),
        )
    };
    assert_eq!(first_claim(1), (false, Some("strongly fair"), false));
    assert_eq!(first_claim(2), (false, Some("fair"), false));
    assert_eq!(first_claim(3), (false, Some("strongly fair"), false));
    assert_eq!(first_claim(5), (true, None, true));
}

#[test]
fn the_tasks_of_the_lesson_can_be_done() {
    let mut page = Page::at("lesson=starvation&scene=6");
    let run = "a_raise b_raise (b_yield b_lower a_enter a_leave b_retry a_raise b_raise)^ω";
    assert_eq!(answer(&mut page, run), Grade::Right);

    let mut page = Page::at("lesson=starvation&scene=7");
    let given = page.state.input.source.text.to_string();
    let mut grade = |text: String| {
        page.act(InputAction::Type(text, 0.0));
        page.act(PracticeAction::Check).practice_tab().feedback().unwrap().grade
    };
    let in_turns = given
        .replace("a_idle + lock", "a_idle + turn_b")
        .replace("b_waits + lock", "b_waits + turn_b");
    assert_eq!(grade(given), Grade::Wrong);
    assert_eq!(grade(in_turns), Grade::Right);
}

#[test]
fn the_field_adds_a_line_before_the_positions_and_is_then_empty() {
    let layout = "layout: busy 0 0, done 90 0\n";
    for (typed, line) in [
        ("eventually done", "claim: eventually done"),
        (" ends: terminates ", "claim ends: terminates"),
        ("claim my job: AG EF done", "claim \"my job\": AG EF done"),
        ("G (busy -> F done)", "claim \"G (busy -> F done)\": G (busy -> F done)"),
    ] {
        let mut page = on_properties(&format!("{JOB}{layout}"));
        page.act(PropertiesAction::TypeClaim(typed.into()));
        assert_eq!(add(&mut page, typed), format!("{JOB}{line}\n{layout}"));
        assert_eq!((answers(&page.state).len(), &*page.state.properties.claim), (1, ""));
    }
    let mut page = on_properties("param: N = 2\nfor i in 1..N:\n  t[i]: -> p[i]");
    assert!(add(&mut page, "never p[N]").ends_with("p[i]\nclaim: never p[N]\n"));
}

#[test]
fn a_bad_claim_is_refused_with_its_cause_and_place_and_stays_in_the_field() {
    let text = format!("{JOB}claim ends: terminates\n");
    for (typed, cause, at) in [
        ("x: eventually dome", "did you mean `done`", Some(14)),
        ("AG eventually done", "mixes CTL and LTL", Some(0)),
        ("never done; t: -> done", "one claim", Some(12)),
        ("terminates", "already", None),
        ("ends: never done", "this name", None),
        ("fair: stop", "no claim", None),
    ] {
        let mut page = on_properties(&text);
        let error = page.state.input.current().unwrap().objection_to_claim(typed).unwrap();
        assert!(error.to_string().contains(cause), "{error}");
        assert_eq!(error.span.as_ref().map(|span| span.start), at, "{error}");
        page.act(PropertiesAction::TypeClaim(typed.into()));
        assert_eq!((add(&mut page, typed), &*page.state.properties.claim), (text.clone(), typed));
    }
}

#[test]
fn each_common_form_is_a_claim_and_takes_in_what_is_typed() {
    let state = Page::with_text(JOB).state;
    let model = state.input.current().unwrap();
    for form in ClaimForm::ALL {
        assert_eq!(model.objection_to_claim(&form.filled_in(model, "")), None, "{form:?}");
    }
    assert_eq!(ClaimForm::Never.filled_in(model, "busy or done"), "never (busy or done)");
    assert_eq!(ClaimForm::LeadsTo.filled_in(model, "busy"), "busy leads to ");
}

#[test]
fn removing_a_claim_takes_its_statement_and_nothing_else() {
    for (before, after) in [
        ("claim: F done\nfair: stop\n", "fair: stop\n"),
        ("claim: F done; fair: stop\n", "fair: stop\n"),
        ("claim: F done # why\n", "# why\n"),
        ("for i in 1..2:\n  claim c[i]: F done >= i\nfair: stop\n", "fair: stop\n"),
        ("for i in 1..2:\n  claim c[i]: F p[i]\n  -> p[i]\n", "for i in 1..2:\n  -> p[i]\n"),
        ("for i in 1..2:\n  -> p[i]\n  claim c[i]: F p[i]", "for i in 1..2:\n  -> p[i]\n"),
    ] {
        let mut page = Page::default();
        page.state.reduce(InputAction::Type(format!("{JOB}{before}"), 0.0));
        assert_eq!(edit(&mut page, ClaimEdit::Remove(0)), format!("{JOB}{after}"));
    }
}

#[test]
fn another_format_is_converted_to_hold_a_claim_and_undo_brings_it_back() {
    let tina = "tr work busy -> busy\ntr stop busy -> done\npl busy (1)\n";
    let mut page = on_properties(tina);
    assert!(add(&mut page, "eventually done").contains("\nclaim: eventually done\n"));
    assert_eq!(page.state.input.current().unwrap().document.format, Format::Petri);
    assert!(page.state.shell.notice.as_ref().unwrap().contains("converted"));
    assert_eq!(answers(&page.state), ["Claim 1: false"]);
    assert_eq!(&*page.act(InputAction::Undo).input.source.text, tina);
}

#[test]
fn a_formula_that_is_typed_as_a_target_goes_to_the_field() {
    let mut page = Page::with_text(JOB);
    let state = page.act(InputAction::SetTarget("busy leads to done".into()));
    assert_eq!((&*state.input.source.target, state.views.tab()), ("", Tab::Properties));
    assert_eq!(state.properties.claim, "busy leads to done");
}

#[test]
fn the_temporal_queries_of_other_tools_are_answered_and_outlive_an_edit() {
    let contest = "<property-set><property><id>q</id><formula><all-paths><globally><exists-path>\
        <finally><is-fireable><transition>stop</transition></is-fireable></finally></exists-path>\
        </globally></all-paths></formula></property></property-set>";
    for (file, query, holds) in [
        ("q.xml", contest, false),
        ("q.formula", "AG EF done = 1", true),
        ("q.ltl", "[] (stop => () done);", true),
    ] {
        let mut page = Page::with_text(JOB);
        let state = page.act(InputAction::OpenFiles(vec![(file.into(), Ok(query.into()))]));
        assert_eq!((result(state, 0).holds, &*state.input.source.text), (Some(holds), JOB));
        let state = page.act(InputAction::Type(format!("first: x -> y\n{JOB}"), 0.0));
        assert_eq!(result(state, 0).holds, Some(holds), "{file}");
        let tab = page.act(InputAction::Type("a -> b".into(), 9e9)).properties_tab();
        assert!(matches!(tab.claims()[0].standing, Standing::Failed(_)), "{file}");
    }
}

#[test]
fn a_lasso_is_charted_and_goes_round_until_the_user_leaves_it() {
    let mut page =
        Page::with_text("go: a -> b\nwork: b -> b + c\nstop: b -> d\ninit: a\nclaim: F d");
    let charted = page.act(ViewAction::Chart(ChartAction::Open(FIRST))).charted().unwrap();
    assert_eq!(charted.chart().folds[0].label.lines, ["repeats for ever"]);
    page.act(PropertiesAction::Replay(FIRST));
    let mut next = || {
        let action = page.state.clicker().on_next().unwrap();
        page.act(action).charted().map(|it| (it.origin, it.fired.unwrap())).unwrap()
    };
    assert_eq!([(); 5].map(|()| next()), [1, 2, 2, 2, 2].map(|fired| (FIRST, fired)));
    let game = page.state.canvas.game.as_ref().unwrap();
    assert_eq!(game.whole_tokens().unwrap().count(PlaceId(2)), 4);
    assert_eq!(game.earlier_rounds(), Some(3));

    let left = page.act(CanvasAction::Game(GameAction::Fire(TransitionId(2)))).charted().unwrap();
    assert!(left.origin == RunOrigin::Game && left.lasso.is_none() && left.run.steps.len() == 6);
}

#[test]
fn a_lasso_is_saved_as_a_certificate_that_verifies() {
    let mut page = Page::with_text(LOCK);
    let proof = page.act(PropertiesAction::Certify(Pick::Claim(ClaimId(0)))).certified().unwrap();
    let proved = Net::parse(LOCK).unwrap().verify(&Certificate::from_json(&*proof.file.unwrap()));
    assert_eq!(proved, Ok(Proved::Claim { name: "served".into(), holds: false }));
}

#[test]
fn terminates_is_a_property_whose_loop_is_replayed() {
    let mut page = on_properties(JOB);
    assert_eq!(page.state.properties.account(Property::Terminates).unwrap().answer, Some(false));
    let state = page.act(PropertiesAction::Replay(RunOrigin::Property(Property::Terminates)));
    assert_eq!(state.canvas.game.as_ref().unwrap().cycle(), [TransitionId(0)]);
}

#[test]
fn a_presentation_reveals_the_claims_first_and_a_failed_worker_is_told_of() {
    let mut page = Page::with_text(LOCK);
    page.act(ShellAction::SetMode(Mode::Presentation));
    let action = page.state.clicker().on_next().unwrap();
    assert_eq!(page.act(action).properties.pick, Some(Pick::Claim(ClaimId(0))));

    page.state.reduce(InputAction::Type(FAMILY.into(), 0.0));
    page.state.reduce(playground::state::WorkerAction::Failed(Lane::Questions));
    assert!(matches!(page.state.properties_tab().claims()[0].standing, Standing::Failed(_)));
}

#[test]
fn the_words_of_claims_and_fairness_are_completed() {
    let state = Page::with_text(JOB).state;
    let offered = |line: &str| {
        let options = complete(state.input.net().unwrap(), line).options;
        Vec::from_iter(options.into_iter().map(|option| option.text))
    };
    assert_eq!(offered("cl"), ["claim "]);
    assert_eq!(offered("str"), ["strongly fair: "]);
    assert_eq!(offered("strongly fair: work, s"), ["stop"]);
    assert_eq!(offered("claim x: busy le"), ["leads to "]);
    assert_eq!(offered("claim: F d"), ["done", "deadlock"]);
    assert_eq!(offered("claim: F fires(w"), ["work"]);
}
