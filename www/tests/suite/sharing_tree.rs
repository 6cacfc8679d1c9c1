//! The view Basis as a sharing tree, and searches that have no lists.

use crate::Page;
use petricover::Verdict;
use petricover::internal::format::with_parameter;
use petricover::internal::net::Marking;
use petricover::internal::report::tree::Status;
use playground::drawing::{Pointed, TreePicture};
use playground::gallery::{EXAMPLES, find};
use playground::link::{self, Settings};
use playground::state::{BasisForm, InputAction, RunAction, SharingTree, State, View, ViewAction};
use playground::worker::{Answer, BigCount, Lane};

const ROOM: [f64; 2] = [600.0, 300.0];

fn slots(workers: i64) -> Page {
    Page::with_text(&with_parameter(find("slots").unwrap(), "N", workers).unwrap())
}

fn tree(state: &State) -> SharingTree {
    SharingTree::new(&state.search()).unwrap()
}

fn picture(state: &State) -> TreePicture {
    TreePicture::new(&tree(state), state.views.filter.cause, state.input.net().unwrap())
}

/// As the arrow keys visit them.
fn paths(picture: &TreePicture, is_down: bool) -> Vec<Pointed> {
    std::iter::successors(picture.step(None, is_down), |it| picture.step(Some(it), is_down))
        .collect()
}

fn sorted(markings: impl IntoIterator<Item = Marking>) -> Vec<Marking> {
    let mut all = Vec::from_iter(markings);
    all.sort_by(|a, b| a[..].cmp(&b[..]));
    all
}

/// The markings that the paths of the band with this status spell.
fn spelled(picture: &TreePicture, status: Status) -> Vec<Marking> {
    let own = picture.bands.iter().position(|band| band.status == status);
    let is_own = |it: &&Pointed| matches!(it, Pointed::Path(band, _) if Some(*band) == own);
    sorted(paths(picture, true).iter().filter(is_own).map(|it| picture.marking(it).unwrap()))
}

fn binomial(n: usize, k: usize) -> usize {
    (1..=k).fold(1, |product, i| product * (n - k + i) / i)
}

#[test]
fn the_paths_are_the_basis_and_what_the_iteration_pruned() {
    let (mut drawn, mut cut) = (0, 0);
    for (name, _) in EXAMPLES {
        let mut page = Page::at(&format!("example={name}&view=sharing"));
        let last = page.act(RunAction::Run).search().iteration();
        for iteration in 1..=last.min(6) {
            let state = page.act(RunAction::GoTo(iteration));
            let (picture, trace) = (picture(state), state.run.shown_trace());
            if picture.bands.iter().any(|band| band.weave.is_none()) {
                continue;
            }
            let basis =
                sorted(trace.basis_rows(iteration).iter().map(|row| (*row.marking).clone()));
            let pruned =
                sorted(trace.columns[iteration].pruned.iter().map(|it| it.marking.clone()));
            assert_eq!(spelled(&picture, Status::InBasis), basis, "{name} {iteration}");
            assert_eq!(spelled(&picture, Status::Pruned), pruned, "{name} {iteration}");
            assert_eq!(tree(state).sets.basis.markings, basis.len().into());
            let down = paths(&picture, true);
            assert!(down.iter().rev().eq(&paths(&picture, false)), "{name} {iteration}");
            assert!(
                down.iter()
                    .all(|it| picture.find(&picture.marking(it).unwrap()).as_ref() == Some(it))
            );
            drawn += 1;
            cut += pruned.len();
        }
    }
    assert!(drawn > 50 && cut > 20, "{drawn} {cut}");
}

#[test]
fn the_strands_that_are_marked_as_new_are_those_of_the_added_markings() {
    let mut page = Page::at("example=slots&view=sharing&prune=none");
    let state = page.act(RunAction::Step);
    let picture = picture(state);
    let weave = picture.bands[0].weave.as_ref().unwrap();
    let mut on_new: Vec<_> =
        weave.crossings.iter().map(|it| vec![false; it.strands.len()]).collect();
    for element in &state.run.main.columns[1].added {
        let Some(Pointed::Path(0, path)) = picture.find(&element.marking) else { panic!() };
        path.iter().enumerate().for_each(|(column, &strand)| on_new[column][strand] = true);
    }
    let marked: Vec<Vec<bool>> =
        weave.crossings.iter().map(|it| it.strands.iter().map(|it| it.is_new).collect()).collect();
    assert_eq!(marked, on_new);
    assert!(marked.concat().contains(&true) && marked.concat().contains(&false));
}

#[test]
fn passing_the_pointer_along_a_path_spells_that_path() {
    let picture = picture(&Page::at("example=ferry&view=sharing&iteration=3").state);
    let frame = picture.frame(ROOM);
    for wanted in paths(&picture, true) {
        let Pointed::Path(band, path) = &wanted else { panic!() };
        let weave = picture.bands[*band].weave.as_ref().unwrap();
        let mut pointed = None;
        for (column, &strand) in path.iter().enumerate() {
            let [start, label, _] = frame.course(*band, weave, column, strand);
            let between = [0, 1].map(|axis| (start[axis] + label[axis]) / 2.0);
            pointed = picture.at(&frame, between, pointed.as_ref());
        }
        assert_eq!(pointed, Some(wanted));
    }
    assert_eq!(picture.at(&frame, [-5.0, 100.0], None), None);
}

#[test]
fn a_few_refutations_cut_away_a_target_that_no_list_could_hold() {
    let mut page = slots(40);
    let search = page.state.search();
    assert_eq!((search.view(), search.basis_form()), (View::Basis, BasisForm::SharingTree));
    assert!(search.why_not_backward().is_none() && search.can_step());
    let tree = tree(&page.state);
    // 20 tokens can be put into 40 places in (59 choose 20) ways.
    assert_eq!(tree.sets.pruned.markings.in_full().unwrap(), "2,794,563,003,870,330");
    assert!(tree.heading().starts_with("The target: 2.8 × 10¹⁵ markings in "));
    assert_eq!(tree.causes.iter().map(|it| &it.count).sum::<BigCount>(), tree.sets.pruned.markings);
    assert!(
        tree.causes.len() <= 41 && tree.causes.iter().any(|it| it.text.contains("starts at 19"))
    );
    let picture = picture(&page.state);
    assert!(!picture.has_paths() && picture.frame(ROOM).size <= ROOM);

    let state = page.act(RunAction::Reveal);
    assert_eq!(state.search().response().unwrap().verdict, Verdict::Safe);
    let Some(Answer::Why(proof)) = state.answers.to(&state.backward().why_question().unwrap())
    else {
        panic!("no proof")
    };
    assert!(!proof.passes);
}

#[test]
fn without_pruning_the_tree_grows_step_by_step_to_a_checked_verdict() {
    let mut page = slots(10);
    page.act(RunAction::Configure(Settings::TEXTBOOK));
    assert!(page.state.search().is_on_sharing_tree());
    assert_eq!(tree(&page.state).sets.basis.markings, binomial(14, 5).into());
    // One of the five is still idle, and needs a slot.
    let added = BigCount::from(10 * binomial(13, 4));
    let state = page.act(RunAction::Step);
    assert_eq!(tree(state).sets.added.markings, added);
    assert!(state.search().narration().unwrap().contains("7,150 added"));

    let state = page.act(RunAction::Run);
    assert_eq!(tree(state).sets.basis.markings, binomial(24, 5).into());
    let ending = state.run.main.ending.as_ref().unwrap();
    assert!(ending.verdict == Verdict::Safe && ending.certificate.is_some());
    assert!(state.search().narration().unwrap().ends_with("the search is over."));
}

#[test]
fn run_ends_at_the_same_iteration_whichever_worker_ends_first() {
    for lanes in [[Lane::Search, Lane::Baseline], [Lane::Baseline, Lane::Search]] {
        let mut page = slots(4);
        page.state.reduce(InputAction::SetParameter("N".into(), 16, 0.0));
        for lane in [Lane::Files].into_iter().chain(lanes) {
            page.work(lane).into_iter().for_each(|reply| page.state.reduce(reply));
        }
        // The search that pruning spared is a long one, so Run does not follow it.
        let search = page.act(ViewAction::Show(View::Basis)).search();
        assert!(search.run.baseline.is_long && !search.run.is_running());
        assert_eq!(search.cursor(), 0);
    }
}

#[test]
fn a_path_of_a_search_with_no_lists_can_be_selected() {
    let mut page = slots(10);
    let picture = picture(page.act(RunAction::Configure(Settings::TEXTBOOK)));
    let marking = picture.marking(&picture.step(None, false).unwrap()).unwrap();
    let chosen = page.act(ViewAction::Select(Some(marking.clone()))).backward().chosen().unwrap();
    assert_eq!((chosen.status, chosen.iteration), (Status::Added, 0));
    let (place, _) = marking[0];
    let other = marking.with(place, 9);
    assert!(page.act(ViewAction::Select(Some(other))).backward().chosen().is_none());
}

#[test]
fn a_tree_finds_a_run_too() {
    let text = with_parameter(find("slots").unwrap(), "N", 10).unwrap().replace(" - 1)", ")");
    let mut page = Page::with_text(&text);
    page.act(RunAction::Configure(Settings::TEXTBOOK));
    let state = page.act(RunAction::Run);
    assert!(state.search().is_on_sharing_tree() && state.search().iteration() == 5);
    assert!(state.run.main.ending.as_ref().unwrap().witness.is_some());
}

#[test]
fn lists_that_grow_too_long_go_on_as_a_tree() {
    // Each of the 17 tokens that are asked for may come from either of two places.
    let text = "for i in 1..17:\n  t[i]: a[i] -> b[i]\ntarget: b[*]";
    let mut page = Page::with_text(text);
    page.act(RunAction::Configure(Settings::TEXTBOOK));
    assert!(!page.state.search().is_on_sharing_tree());
    let state = page.act(RunAction::Run);
    assert_eq!(state.run.main.ending.as_ref().unwrap().verdict, Verdict::Safe);
    assert!(state.search().is_on_sharing_tree());
    assert_eq!(tree(state).sets.basis.markings, (1 << 17).into());
    assert!(!page.act(RunAction::GoTo(2)).search().is_on_sharing_tree());
}

#[test]
fn a_link_keeps_the_form_of_the_basis_and_an_old_one_means_the_list() {
    let mut page = Page::at("example=ferry&view=matrix");
    assert_eq!(page.state.search().basis_form(), BasisForm::List);
    let shared = page.act(ViewAction::BasisForm(BasisForm::SharingTree)).shared();
    let search = Page::at(&link::encode(&shared).unwrap()[1..]).state.search();
    assert_eq!((search.view(), search.basis_form()), (View::Basis, BasisForm::SharingTree));
}
