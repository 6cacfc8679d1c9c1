//! The parts of one iteration, and the algorithm whose lines they are.
//!
//! They are read off the finished iteration, so the search pays nothing for them.

use super::Search;
use crate::worker::{Column, FateCounts};
use petricover::Verdict;
use petricover::internal::report::tree::Status;
use petricover::internal::report::words;
use petricover::internal::search::{Element, Prune};

/// In the order in which they happen. The basis changes only in the last.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum Beat {
    Find,
    Prune,
    Defer,
    #[default]
    Minimise,
}

impl Beat {
    /// The beat that gives a candidate this status.
    pub fn deciding(status: Status) -> Self {
        match status {
            Status::Pruned => Self::Prune,
            Status::Deferred => Self::Defer,
            Status::Added | Status::InBasis | Status::Removed => Self::Minimise,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum AlgorithmLine {
    Begin,
    Beat(Beat),
    End(Verdict),
}

/// The backward search, with the steps that its settings give it.
#[derive(Clone, Copy)]
pub struct SearchAlgorithm {
    pub test: Prune,
    /// It has minbottle.
    pub defers: bool,
}

impl SearchAlgorithm {
    /// The beats that the settings give each iteration.
    pub(in crate::state) fn beats(self) -> impl DoubleEndedIterator<Item = Beat> + use<> {
        [
            Some(Beat::Find),
            (self.test != Prune::None).then_some(Beat::Prune),
            self.defers.then_some(Beat::Defer),
            Some(Beat::Minimise),
        ]
        .into_iter()
        .flatten()
    }

    pub fn lines(self) -> Vec<AlgorithmLine> {
        let mut lines = vec![AlgorithmLine::Begin];
        lines.extend(self.beats().map(AlgorithmLine::Beat));
        lines.extend([AlgorithmLine::End(Verdict::Unsafe), AlgorithmLine::End(Verdict::Safe)]);
        lines
    }

    pub fn wording(self, line: AlgorithmLine) -> &'static str {
        match line {
            AlgorithmLine::Begin => "Put the target in the basis. Then repeat:",
            AlgorithmLine::Beat(Beat::Find) => "Find predecessors not above the basis.",
            AlgorithmLine::Beat(Beat::Prune) if self.test == Prune::Continuous => {
                "Prune those the start cannot cover, even with fractions."
            }
            AlgorithmLine::Beat(Beat::Prune) => "Prune those that fail the chosen test.",
            AlgorithmLine::Beat(Beat::Defer) => "If many are left, defer the largest.",
            AlgorithmLine::Beat(Beat::Minimise) => "Add the rest; keep the basis minimal.",
            AlgorithmLine::End(Verdict::Unsafe) => "The start covers one? Unsafe.",
            AlgorithmLine::End(_) => "Nothing added? Safe.",
        }
    }
}

impl AlgorithmLine {
    /// The line that was last carried out, short of the one that ends the search.
    pub fn current(search: &Search) -> Self {
        if search.cursor() == 0 { Self::Begin } else { Self::Beat(search.beat()) }
    }

    /// The line at which the search has ended, once the cursor is there.
    pub fn ending(search: &Search) -> Option<Self> {
        let trace = search.run.shown_trace();
        let is_there = search.iteration() + 1 >= trace.reached;
        trace.ending.as_ref().filter(|_| is_there).map(|ending| Self::End(ending.verdict))
    }

    /// What the current line did.
    pub fn outcome(search: &Search) -> Option<String> {
        let (columns, number) = (&search.run.shown_trace().columns, search.cursor());
        let column = columns.get(number)?;
        let FateCounts { deferred, pruned, .. } = column.counts();
        let kept = column.added.len() + deferred;
        let size = words::count(column.basis_size, "marking");
        Some(match Self::current(search) {
            Self::Beat(Beat::Find) => {
                let transitions = search.input.model.as_ref()?.net().transitions().len();
                found(&columns[number - 1], column, transitions)
            }
            Self::Beat(Beat::Prune) => format!("{pruned} pruned, {kept} left."),
            Self::Beat(Beat::Defer) if deferred == 0 => "None has to wait.".into(),
            Self::Beat(Beat::Defer) => format!("{deferred} of {kept} must wait."),
            Self::Beat(Beat::Minimise) => format!(
                "{} added, {} removed: the basis has {size}.",
                column.added.len(),
                column.removed.len()
            ),
            Self::Begin | Self::End(_) => format!("The basis has {size}."),
        })
    }
}

fn found(before: &Column, column: &Column, transitions: usize) -> String {
    // Ids rise, so whatever is older than the last iteration's newest has been waiting.
    let waiting = before.deferred.iter().map(|element| element.id);
    let newest = waiting.chain(before.still_deferred.iter().copied()).max();
    let has_waited = |element: &&Element| Some(element.id) <= newest;
    let waited = column.candidates().filter(has_waited).count() + column.still_deferred.len();
    let fresh = column.candidates_count() - waited;
    let all = before.added.len() * transitions;
    let mut text = format!("{}: {fresh} new", words::count(all, "predecessor"));
    if all > fresh {
        text += &format!(", {} above a marking already met", all - fresh);
    }
    if waited > 0 {
        text += &format!(". {waited} deferred earlier came back");
    }
    text + "."
}
