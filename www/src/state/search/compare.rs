//! The search without pruning beside the search with it, whichever of them the user chose.

use super::{Run, Search, Trace, percent};
use crate::worker::FateCounts;
use petricover::Prune;
use petricover::internal::report::words;

pub struct Comparison<'a> {
    run: &'a Run,
    /// Both searches are told up to this one.
    iteration: usize,
}

impl<'a> Comparison<'a> {
    pub fn new(search: &'a Search) -> Self {
        Self { run: &search.run, iteration: search.iteration() }
    }

    /// Without pruning, and with it.
    pub fn sides(&self) -> [&'a Trace; 2] {
        let (main, baseline) = (&self.run.main, &self.run.baseline);
        if self.run.settings.prune == Prune::None { [main, baseline] } else { [baseline, main] }
    }

    /// What pruning has saved so far.
    pub fn saving(&self) -> String {
        let iteration = self.iteration;
        let [plain, pruned] = self.sides();
        let added = [plain, pruned].map(|trace| trace.added_up_to(iteration));
        let is_whole = [plain, pruned].iter().all(|trace| trace.has_ended_by(iteration));
        let when = match pruned.is_capped && iteration >= pruned.last() {
            true => format!(" up to iteration {iteration}"),
            false if is_whole => String::new(),
            false => " so far".into(),
        };
        let mut saving =
            format!("Markings added{when}: {} without pruning, {} with it.", added[0], added[1]);
        if plain.ending.is_none() && plain.last() < iteration {
            saving += &format!(" The first count stops at iteration {}.", plain.last());
        } else if added[0] > added[1] {
            let saved = words::count(added[0] - added[1], "marking");
            saving += &match plain.has_ended_by(iteration) {
                true => format!(" Pruning saved {saved}."),
                false => {
                    format!(" Pruning saved {saved} so far, and the search without it goes on.")
                }
            };
        }
        saving
    }

    /// Whether minbottle has held a marking back in this search, up to the iteration shown.
    pub fn has_deferred(&self, trace: &Trace) -> bool {
        trace.up_to(self.iteration).iter().any(|column| !column.deferred.is_empty())
    }

    /// Says that minbottle is in play, once it has made a difference.
    pub fn minbottle_note(&self) -> Option<String> {
        self.run.settings.minbottle?;
        self.sides()
            .iter()
            .any(|side| self.has_deferred(side))
            .then(|| "Large markings are deferred here. Settings turns that off.".into())
    }

    pub fn pruning_summary(&self) -> String {
        if self.run.is_refuted_up_front() {
            return "The target itself was pruned: 100%, and nothing is left to search.".into();
        }
        let (trace, iteration) = (&self.run.main, self.iteration);
        let counts = trace.counts_up_to(iteration);
        let FateCounts { added, pruned, .. } = counts.iter().copied().sum();
        // A marking that is deferred is met again, so only those that still wait are counted.
        let met = added + pruned + counts.last().map_or(0, |last| last.deferred);

        format!("So far {pruned} of {met} candidates were pruned: {}%.", percent(pruned, met))
    }
}
