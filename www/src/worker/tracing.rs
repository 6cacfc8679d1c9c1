//! Drives a backward search for the page, within a cap on what is recorded.

use super::{Batch, Column, Ending, Until};
use petricover::internal::link::Settings;
use petricover::internal::net::{Entry, Problem};
use petricover::internal::search::{Element, Iteration};
use petricover::internal::{elements_of, outcome_of, search_over};
use petricover::{Algorithm, Answer, Event, Options, Search};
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
    search: Search,
    /// The iterations that have ended, and those of them that were recorded.
    reached: usize,
    recorded: usize,
    bytes: usize,
}

fn options(settings: Settings) -> Options {
    let width = settings.minbottle.map(|width| (width.c, width.k));
    Options::default().algorithm(Algorithm::QCover).prune(settings.prune).minbottle(width)
}

impl Tracer {
    pub fn new(problem: Arc<Problem>, settings: Settings) -> Self {
        let search = search_over(problem, &options(settings));
        Self { search, reached: 0, recorded: 0, bytes: 0 }
    }

    pub fn can_resume_at(&self, have: usize) -> bool {
        self.recorded <= have
    }

    /// Replays in silence up to `have`, and posts what follows. Returns the last batch.
    pub fn run(&mut self, have: usize, until: Until, post: &mut dyn FnMut(Batch)) -> Batch {
        let mut batch = Batch { first: have, ..Batch::default() };
        let (started, mut posted) = (Instant::now(), Instant::now());
        loop {
            match self.search.advance() {
                Event::Iteration(iteration) => {
                    self.reached += 1;
                    let column =
                        elements_of(iteration).and_then(|(all, size)| self.record(all, size));
                    batch.columns.extend(column.filter(|_| self.recorded > have));
                }
                Event::Done(answer) => batch.ending = Some(ending(&answer)),
                _ => {}
            }
            (batch.is_capped, batch.reached) = (self.bytes > HISTORY_CAP, self.reached);
            let has_enough =
                until.is_within(batch.reached) || (batch.is_capped && until != Until::End);
            let is_far_ahead = started.elapsed() > LOOKAHEAD
                || until.later_by(LOOKAHEAD_ITERATIONS).is_within(batch.reached);
            if batch.ending.is_some()
                || (has_enough && is_far_ahead && !self.search.has_more_to_tell())
            {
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
        basis_size: usize,
    ) -> Option<Column> {
        let pruned: Vec<Element> = pruned.into_iter().map(|(element, _)| element).collect();
        let size = |element: &Element| {
            2 * size_of::<Element>() + element.marking.len() * size_of::<Entry>()
        };
        self.bytes += 256
            + [&added, &removed, &deferred, &pruned].into_iter().flatten().map(size).sum::<usize>();
        // Iteration 0 is always kept, so that there is something to show.
        if self.bytes > HISTORY_CAP {
            self.search.stop_listing();
            if self.recorded > 0 {
                return None;
            }
        }
        self.recorded += 1;
        Some(Column { added, pruned, deferred, removed, basis_size })
    }
}

pub fn ending(answer: &Answer) -> Ending {
    let certificate = answer.certificate().map(|proof| proof.to_json());
    Ending {
        verdict: answer.verdict(),
        sentence: format!("{answer:.MOST_FIRINGS_NAMED$}"),
        provenance: answer.provenance(),
        witness: outcome_of(answer).witness().cloned(),
        certificate: certificate.filter(|text| text.len() <= LARGEST_CERTIFICATE).map(Into::into),
    }
}

/// The first `iterations` iterations, as `petricover trace --json` prints them.
pub fn json(problem: Arc<Problem>, settings: Settings, iterations: usize) -> String {
    let options = options(settings).max_iterations(iterations.saturating_sub(1));
    let (mut search, mut items) = (search_over(problem, &options), Vec::new());
    loop {
        match search.advance() {
            Event::Iteration(iteration) => items.push(format!("\n{}", iteration.to_json())),
            Event::Done(answer) => {
                return format!(
                    "{{\"iterations\":[{}\n],{}\n",
                    items.join(","),
                    &answer.to_json()[1..]
                );
            }
            _ => {}
        }
    }
}
