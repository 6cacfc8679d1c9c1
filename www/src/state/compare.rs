//! The search without pruning beside the search with it, whichever of them the user chose.

use super::{State, Trace};
use petricover::Prune;
use petricover::internal::link::Settings;
use petricover::internal::report::words;
use petricover::internal::search::Minbottle;

/// One of the two searches.
pub struct Side<'a> {
    pub trace: &'a Trace,
    pub is_baseline: bool,
}

impl State {
    /// The other search differs in pruning alone, so that the difference is pruning's doing.
    pub(super) fn baseline_settings(&self) -> Settings {
        let prune =
            if self.settings.prune == Prune::None { Prune::Continuous } else { Prune::None };
        Settings { prune, ..self.settings }
    }

    /// Without pruning, and with it.
    pub fn sides(&self) -> [Side<'_>; 2] {
        let main = Side { trace: &self.run.main, is_baseline: false };
        let baseline = Side { trace: &self.run.baseline, is_baseline: true };
        if self.settings.prune == Prune::None { [main, baseline] } else { [baseline, main] }
    }

    /// How a search stands. It names an iteration only where that is not the one on the counter.
    pub fn standing(&self, trace: &Trace) -> String {
        let (iteration, last) = (self.iteration(), trace.last());
        let size = trace.up_to(iteration).last().map_or(0, |column| column.basis_size);
        let progress = match &trace.ending {
            _ if trace.is_capped && iteration >= last => "no more is recorded".into(),
            Some(ending) if iteration > last => {
                format!("{}, ended at iteration {last}", ending.verdict)
            }
            Some(ending) if iteration == last => ending.verdict.to_string(),
            _ if iteration > last => "catching up".into(),
            _ => "still searching".into(),
        };
        format!("{size} in the basis · {progress}")
    }

    /// What pruning has saved so far.
    pub fn saving(&self) -> String {
        let [plain, pruned] = self.sides().map(|side| side.trace.added_up_to(self.iteration()));
        let mut saving =
            format!("Markings added so far: {plain} without pruning, {pruned} with it.");
        if plain > pruned {
            saving += &format!(" Pruning saved {}.", words::count(plain - pruned, "marking"));
        }
        saving
    }

    /// Whether minbottle has held a marking back in this search, up to the iteration shown.
    pub fn has_deferred(&self, trace: &Trace) -> bool {
        trace.up_to(self.iteration()).iter().any(|column| !column.deferred.is_empty())
    }

    /// Says that minbottle is in play, once it has made a difference.
    pub fn minbottle_note(&self) -> Option<String> {
        let Minbottle { c, k } = self.settings.minbottle?;
        self.sides().iter().any(|side| self.has_deferred(side.trace)).then(|| {
            format!("Minbottle is in play, with c = {c} and k = {k}. Textbook turns it off.")
        })
    }
}
