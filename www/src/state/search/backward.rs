//! The Backward tab: its selected element, and why that was pruned or kept.

use super::{Answers, Beat, Occurrence, Projection, Search, Sweep, Tab, View};
use crate::state::canvas::Selection;
use crate::state::part::Part;
use crate::worker::{Answer, SideQuestion};
use petricover::internal::continuous::Test;
use petricover::internal::net::{Marking, Net, PlaceId, TransitionId};
use petricover::internal::report::tree::Status;
use petricover::internal::report::{Role, Sentence, words};

const LONGEST_PATH: usize = 12;
const OUT_OF_REACH: &str = "The start can never get to these tokens, not even by fractions of \
                            firings.";

#[derive(Clone, PartialEq)]
pub struct BackwardTab {
    pub search: Search,
    pub selection: Selection,
    pub answers: Part<Answers>,
}

/// The selected element, as it stands at the iteration shown.
pub struct Selected {
    pub marking: Marking,
    /// A marking of a sharing tree has none.
    pub id: Option<u32>,
    pub status: Status,
    pub iteration: usize,
    /// Only Algorithm 1 meets it.
    pub is_baseline: bool,
    /// The transitions that lead from it to the target.
    pub path: Vec<TransitionId>,
}

/// What is said of an element before its proof.
pub struct Explanation {
    pub heading: &'static str,
    pub claim: String,
    /// How it leads to the target.
    pub path: String,
}

fn path(net: &Net, selected: &Selected) -> String {
    let steps = selected.path.iter().take(LONGEST_PATH);
    let mut names: Vec<&str> = steps.map(|&id| net.transition(id).name.shown()).collect();
    let more = words::count(selected.path.len().saturating_sub(LONGEST_PATH), "more step");
    names.extend((selected.path.len() > LONGEST_PATH).then_some(&*more));
    names.join(" then ")
}

/// The contradiction that a proof of several steps ends in.
pub fn conclusion(net: &Net, steps: &[Sentence]) -> Option<String> {
    let [_, .., last] = steps else { return None };
    let places: Vec<PlaceId> = last.places.iter().map(|entry| entry.0).collect();
    let obstacle = match last.role {
        Role::Trap => format!("leave no token in {}", words::places(net, &places)),
        Role::Weights => {
            format!("bring {} to a value out of its reach", words::short_sum(net, &last.places))
        }
        Role::Siphon | Role::Firing => return None,
    };
    Some(format!("It would have to {obstacle}. These {} steps rule that out:", steps.len()))
}

impl BackwardTab {
    /// What the user selected, or else the target that was refuted up front.
    pub fn selected(&self) -> Option<Selected> {
        let Search { input, run, views } = &self.search;
        input.current()?;
        let is_refuted = run.is_refuted_up_front() && views.tab() == Tab::Backward;
        let refuted = is_refuted.then(|| run.main.columns[0].first_pruned()).flatten();
        self.chosen().or_else(|| self.find(refuted?))
    }

    /// What the user selected, if a search on the present text has met it by now.
    pub fn chosen(&self) -> Option<Selected> {
        self.search.input.current()?;
        self.find(self.selection.element()?)
    }

    fn find(&self, marking: &Marking) -> Option<Selected> {
        let follows_baseline = self.search.run.needs_baseline(self.search.scope());
        let in_baseline = || follows_baseline.then(|| self.find_in(true, marking)).flatten();
        self.find_in(false, marking).or_else(in_baseline)
    }

    fn find_in(&self, is_baseline: bool, marking: &Marking) -> Option<Selected> {
        let search = &self.search;
        let trace = if is_baseline { &search.run.baseline } else { &search.run.main };
        let shown_whole = search.iteration();
        // Of an iteration that is under way, only the beats so far have happened.
        let has_happened = |it: &Occurrence| {
            it.iteration <= shown_whole || Beat::deciding(it.status) <= search.beat()
        };
        let (element, status, iteration) = match trace.find_on_tree(marking, shown_whole) {
            Some((status, iteration)) => (None, status, iteration),
            None => {
                let latest = trace.find(marking, search.cursor()).filter(has_happened);
                let found = latest.or_else(|| trace.find(marking, shown_whole))?;
                (Some(found.element), found.status, found.iteration)
            }
        };
        let is_old = status == Status::Added && iteration < shown_whole;
        Some(Selected {
            marking: marking.clone(),
            id: element.map(|element| element.id),
            status: if is_old { Status::InBasis } else { status },
            iteration,
            is_baseline,
            path: element.map(|element| trace.path(element, iteration)).unwrap_or_default(),
        })
    }

    /// What explains the selected element: the test that pruned it, or else the full one.
    pub fn why_question(&self) -> Option<SideQuestion> {
        let selected = self.selected()?;
        let test =
            Test::of(self.search.run.settings.prune).filter(|_| selected.status == Status::Pruned);
        let trace =
            if selected.is_baseline { &self.search.run.baseline } else { &self.search.run.main };
        let reason = match selected.id {
            Some(id) => trace.reason_for_pruning(id, selected.iteration),
            None => trace.reason_for_cutting(&selected.marking, selected.iteration),
        };
        let sum = reason.and_then(|reason| reason.sum.clone());
        Some(SideQuestion::Why(selected.marking, test.unwrap_or(Test::Continuous), sum))
    }

    pub fn reason(&self, net: &Net, selected: &Selected) -> Explanation {
        let ruling = self.why_question().and_then(|question| self.answers.to(&question));
        let is_refuted = matches!(ruling, Some(Answer::Why(ruling)) if !ruling.passes);
        let at = selected.iteration;
        let (heading, claim) = match selected.status {
            Status::Pruned if at == 0 && self.search.run.is_refuted_up_front() => (
                "Why never",
                "The start can never get to the target, not even by fractions of firings. So \
                 there is nothing to search."
                    .into(),
            ),
            Status::Pruned => ("Why pruned", OUT_OF_REACH.into()),
            _ if is_refuted => {
                let keeper = if selected.is_baseline { "Algorithm 1" } else { "This search" };
                ("Why it is no use", format!("{OUT_OF_REACH} {keeper} keeps them all the same."))
            }
            Status::Deferred => (
                "Why deferred",
                "It is not ruled out, but minbottle lets markings with fewer tokens go first."
                    .into(),
            ),
            Status::Removed => (
                "Why removed",
                format!("It left the basis in iteration {at}, when a smaller marking came."),
            ),
            Status::Added | Status::InBasis => (
                "Why kept",
                format!(
                    "It entered the basis in iteration {at}. The start may get to these tokens: \
                     nothing rules that out yet."
                ),
            ),
        };
        let path = match (path(net, selected), is_refuted || selected.status == Status::Pruned) {
            (firings, _) if firings.is_empty() => firings,
            (firings, true) => format!("Had it got here, {firings} would have led to the target."),
            (firings, false) => format!("From here, {firings} leads to the target."),
        };
        Explanation { heading, claim, path }
    }

    pub fn projection(&self) -> Option<Projection> {
        Projection::new(&self.search, self.selection.element())
    }

    pub fn sweep(&self) -> Option<Sweep> {
        Sweep::new(&self.search, &self.answers)
    }

    /// What the view asks of a worker.
    pub(in crate::state) fn view_question(&self) -> Option<SideQuestion> {
        match self.search.view() {
            View::Plane => Some(self.projection()?.question()),
            View::Growth => self.sweep()?.next,
            View::Tree | View::Basis | View::Table => None,
        }
    }
}
