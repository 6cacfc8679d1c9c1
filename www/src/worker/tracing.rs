//! Drives a backward search for the page, within a cap on what is recorded.

use super::{Batch, Column, Ending};
use petricover::internal::certificate::json as proofs;
use petricover::internal::limits::Limits;
use petricover::internal::link::Settings;
use petricover::internal::net::{Entry, Problem};
use petricover::internal::report::{json as results, words};
use petricover::internal::search::{Backward, Element, Iteration, Outcome, Pruner, SLICE, Search};
use std::sync::Arc;
use std::time::Duration;
use web_time::Instant;

/// The bytes of history that the page keeps of one search.
const HISTORY_CAP: usize = 24 << 20;
const BETWEEN_BATCHES: Duration = Duration::from_millis(120);
/// A search runs this far beyond what was asked, so that a small one is known whole at once.
const LOOKAHEAD: Duration = Duration::from_millis(60);
const LOOKAHEAD_ITERATIONS: usize = 100;
const LARGEST_CERTIFICATE: usize = 32 << 20;
const MOST_FIRINGS_NAMED: usize = 40;

pub struct Tracer {
    problem: Arc<Problem>,
    search: Backward,
    recorded: usize,
    basis_size: usize,
    bytes: usize,
}

fn recording_search(problem: &Arc<Problem>, settings: Settings) -> Backward {
    let pruner = Pruner::new(problem, settings.prune);
    let mut search =
        Backward::new(Arc::clone(problem), pruner, settings.minbottle, Limits::default());
    search.set_recording(true);
    search
}

impl Tracer {
    pub fn new(problem: Arc<Problem>, settings: Settings) -> Self {
        Self {
            search: recording_search(&problem, settings),
            problem,
            recorded: 0,
            basis_size: 0,
            bytes: 0,
        }
    }

    pub fn can_resume_at(&self, have: usize) -> bool {
        self.recorded <= have
    }

    /// Replays in silence up to `have`, and posts what follows. Returns the last batch.
    pub fn run(&mut self, have: usize, until: usize, post: &mut dyn FnMut(Batch)) -> Batch {
        let mut batch = Batch { first: have, ..Batch::default() };
        let (started, mut posted) = (Instant::now(), Instant::now());
        loop {
            let outcome = self.search.advance(SLICE);
            for iteration in self.search.take_iterations() {
                batch.columns.extend(self.record(iteration).filter(|_| self.recorded > have));
            }
            (batch.is_capped, batch.reached) =
                (self.bytes > HISTORY_CAP, self.search.tallies().len());
            batch.ending = outcome.map(|outcome| ending(&self.problem, &outcome));
            let has_enough = batch.reached > until || (batch.is_capped && until != usize::MAX);
            let is_far_ahead = started.elapsed() > LOOKAHEAD
                || batch.reached > until.saturating_add(LOOKAHEAD_ITERATIONS);
            if batch.ending.is_some() || (has_enough && is_far_ahead) {
                return batch;
            }
            if posted.elapsed() > BETWEEN_BATCHES {
                let next = Batch { first: batch.first + batch.columns.len(), ..Batch::default() };
                post(std::mem::replace(&mut batch, next));
                posted = Instant::now();
            }
        }
    }

    fn record(
        &mut self,
        Iteration { added, removed, deferred, pruned }: Iteration,
    ) -> Option<Column> {
        let pruned: Vec<Element> = pruned.into_iter().map(|(element, _)| element).collect();
        let size = |element: &Element| {
            2 * size_of::<Element>() + element.marking.len() * size_of::<Entry>()
        };
        self.bytes += 256
            + [&added, &removed, &deferred, &pruned].into_iter().flatten().map(size).sum::<usize>();
        // Iteration 0 is always kept, so that there is something to show.
        if self.bytes > HISTORY_CAP {
            self.search.set_recording(false);
            if self.recorded > 0 {
                return None;
            }
        }
        self.recorded += 1;
        self.basis_size = self.basis_size + added.len() - removed.len();
        Some(Column { added, pruned, deferred, removed, basis_size: self.basis_size })
    }
}

pub fn ending(problem: &Problem, outcome: &Outcome) -> Ending {
    let certificate = outcome.certificate().map(|proof| proofs::to_text(&problem.net, proof));
    Ending {
        verdict: outcome.verdict(),
        sentence: words::verdict(problem, outcome, MOST_FIRINGS_NAMED),
        provenance: words::provenance(outcome),
        witness: outcome.witness().cloned(),
        certificate: certificate.filter(|text| text.len() <= LARGEST_CERTIFICATE).map(Into::into),
    }
}

/// The first `iterations` iterations, as `petricover trace --json` prints them.
pub fn json(problem: Arc<Problem>, settings: Settings, iterations: usize) -> String {
    let mut search = recording_search(&problem, settings);
    search.set_max_iterations(Some(iterations.saturating_sub(1)));
    let (mut writer, mut written) = (results::TraceWriter::default(), 0);
    let mut text = results::trace_start("iterations");
    loop {
        let outcome = search.advance(SLICE);
        for iteration in search.take_iterations() {
            let item = writer.iteration(&problem, search.pruner(), &iteration);
            text += &results::trace_item(written, &item);
            written += 1;
        }
        if let Some(outcome) = outcome {
            return text + &results::trace_end(&results::outcome(&problem, &outcome));
        }
    }
}
