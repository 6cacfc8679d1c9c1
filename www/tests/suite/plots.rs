//! The Plane, Growth, the Table and the notation, as the state gives them to the views.

use crate::Page;
use petricover::{Markup, Notation, Options, Problem, Verdict};
use playground::gallery::{EXAMPLES, find};
use playground::link::{self, Settings};
use playground::state::{Comparison, RunAction, SearchTable, State, View, ViewAction};

fn ran(name: &str, view: View, settings: Settings) -> Page {
    let mut page = Page::at(&format!("example={name}"));
    page.act(RunAction::Configure(settings));
    page.act(ViewAction::Show(view));
    page.act(RunAction::Run);
    page
}

#[test]
fn on_any_axes_the_start_is_above_the_staircase_exactly_if_the_net_is_unsafe() {
    for (name, _) in EXAMPLES {
        let mut state = ran(name, View::Growth, Settings::default()).state;
        let model = state.input.model.clone().unwrap();
        let is_unsafe = state.run.ending().unwrap().verdict == Verdict::Unsafe;
        let places = || model.net().place_ids();
        for (x, y) in places().flat_map(|x| places().map(move |y| (x, y))).filter(|(x, y)| x != y) {
            state.reduce(ViewAction::SetAxes([x, y]));
            let (plane, system) = (state.backward().projection().unwrap(), model.system());
            let basis = state.run.shown_trace().basis_rows(state.search().iteration());
            let is_under_start =
                |at: &[u32; 2]| system.start(x).allows(at[0]) && system.start(y).allows(at[1]);
            assert_eq!(plane.staircase(system, &basis).iter().any(is_under_start), is_unsafe);
            assert!(!is_unsafe || plane.shadow(&basis).iter().any(is_under_start), "{name}");
        }
    }
}

#[test]
fn the_plane_shows_each_marking_once_whatever_its_other_places_hold() {
    for name in ["ferry", "peterson", "philosophers", "water"] {
        let state = ran(name, View::Plane, Settings::default()).state;
        let (trace, last) = (&state.run.main, state.search().iteration());
        let basis = trace.basis_rows(last);
        let (plane, search) = (state.backward().projection().unwrap(), state.search());
        let (clusters, left_out) = plane.clusters(&search, &basis);
        let shown: usize = clusters.iter().map(|cluster| cluster.markings.len()).sum();
        let met = trace.added_up_to(last) + trace.pruned_up_to(last);
        assert_eq!((shown, left_out), (met + trace.columns[last].deferred.len(), 0), "{name}");
    }
}

#[test]
fn growth_sets_the_same_two_searches_side_by_side_whichever_is_chosen() {
    let sides = |settings| {
        let state = ran("smelter", View::Growth, settings).state;
        Comparison::new(&state.search()).sides().map(|side| side.columns.clone())
    };
    let [plain, pruned] = sides(Settings::TEXTBOOK);
    assert_ne!(plain, pruned);
    assert_eq!([plain, pruned], sides(Settings { minbottle: None, ..Settings::default() }));
}

#[test]
fn growth_has_all_of_both_searches_after_a_run_in_another_view() {
    let mut page = ran("peterson", View::Tree, Settings::default());
    let (end, whole) =
        (page.state.search().cursor(), ran("peterson", View::Growth, Settings::default()));
    assert!(whole.state.search().cursor() > end);
    assert_eq!(
        Comparison::new(&page.act(ViewAction::Show(View::Growth)).search()).saving(),
        Comparison::new(&whole.state.search()).saving()
    );
    assert_eq!(page.act(ViewAction::Show(View::Tree)).search().cursor(), end);
    page.act(RunAction::Back);
    assert_eq!(page.act(ViewAction::Show(View::Growth)).search().cursor(), end - 1);
}

#[test]
fn compare_names_minbottle_only_where_it_held_something_back() {
    let note = |name, settings| {
        Comparison::new(&ran(name, View::Growth, settings).state.search()).minbottle_note()
    };
    assert!(note("sweets", Settings::default()).is_some());
    assert_eq!(note("sweets", Settings::TEXTBOOK), None);
    assert_eq!(note("smelter", Settings::default()), None);
}

#[test]
fn the_page_writes_the_table_that_the_library_does() {
    for name in ["ferry", "smelter", "sweets"] {
        let state = ran(name, View::Table, Settings::default()).state;
        let problem = Problem::parse(find(name).unwrap(), None).unwrap();
        let table = problem.table(&Options::default()).unwrap();
        let expected = table.write(Markup::Latex, Notation::Sums).text;
        assert_eq!(SearchTable::written(&state.search(), Markup::Latex).unwrap().text, expected);
    }
}

#[test]
fn the_table_keeps_its_conclusion_for_the_last_iteration() {
    let mut page = ran("ferry", View::Table, Settings::default());
    let conclusion =
        |state: &State| SearchTable::new(&state.search()).unwrap().conclusion(&state.search());
    assert!(conclusion(&page.state).unwrap().ends_with(": safe."));
    assert_eq!(conclusion(page.act(RunAction::Back)), None);
}

#[test]
fn a_link_keeps_the_notation() {
    let target = |state: &State| state.search().spell(&state.run.main.columns[0].added[0].marking);
    let mut page = Page::at("example=ferry");
    assert_eq!(
        (target(&page.state), page.state.search().spelling().vector_order()),
        ("5 east".into(), None)
    );
    let shared = page.act(ViewAction::SetNotation(Notation::Vectors)).shared();
    let stored = include_str!("../../../tests/stored/link-v1-vectors.txt");
    for link in [&link::encode(&shared).unwrap(), stored.trim()] {
        let state = Page::at(&link[1..]).state;
        assert_eq!(target(&state), "(0, 0, 5, 0)");
        assert_eq!(
            state.search().spelling().vector_order().unwrap(),
            "(west, boat_w, east, boat_e)"
        );
    }
}
