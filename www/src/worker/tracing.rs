//! Drives a backward search for the page, within a cap on what is recorded.

use super::{
    Batch, BigCount, Certified, Column, Ending, FateCounts, PruningReason, TreeColumn, UnderWay,
    Until, WeightedSum,
};
use crate::link::Settings;
use petricover::internal::certificate::Step;
use petricover::internal::continuous::Reason;
use petricover::internal::limits::SLICE;
use petricover::internal::logic::StatedTarget;
use petricover::internal::net::{Entry, PlainSystem, Problem, System};
use petricover::internal::report::summarise_steps;
use petricover::internal::search::{Cut, Element, Iteration, Pruner, TreeIteration};
use petricover::internal::{
    elements_of, giving_sets, outcome_of, search_for, search_over, tree_of, work_of,
};
use petricover::{Algorithm, Answer, Detail, Event, Options, Progress, Search, Tally};
use std::collections::HashMap;
use std::rc::Rc;
use std::sync::Arc;
use std::time::Duration;
use web_time::Instant;

/// The bytes of history that the page keeps of one search.
const HISTORY_CAP: usize = 24 << 20;
/// Past that, iterations are only counted, up to this one.
const LAST_COUNTED: usize = 20_000;
/// The Table ends before an iteration with so many deferred markings, so it needs none of them.
const MOST_DEFERRED_AGAIN: usize = 3_000;
const BETWEEN_BATCHES: Duration = Duration::from_millis(120);
/// A search runs this far beyond what was asked, so that a small one is known whole at once. It
/// is counted as work, since what the page shows must not depend on the speed of the machine.
const LOOKAHEAD: u64 = 3 * SLICE;
const LOOKAHEAD_ITERATIONS: usize = 100;
const MOST_FIRINGS_NAMED: usize = 40;

pub struct Tracer {
    system: System,
    search: Search,
    causes: Causes,
    /// The iterations that have ended, and those of them that were recorded.
    reached: usize,
    recorded: usize,
    bytes: usize,
    /// Ids rise, so a deferred marking with a lower id than this was deferred before.
    next_deferred: u32,
}

/// Numbers the reasons for pruning. Those that read the same are one.
#[derive(Default)]
struct Causes {
    by_reason: HashMap<Option<Reason>, u32>,
    by_text: HashMap<String, u32>,
}

impl Causes {
    /// A reason that is new is told in `column`.
    fn number(&mut self, system: Option<&PlainSystem>, steps: &[Step], column: &mut Column) -> u32 {
        let text = system.map(|system| summarise_steps(system, steps)).unwrap_or_default();
        let next = self.by_text.len() as u32;
        *self.by_text.entry(text).or_insert_with_key(|text| {
            column.new_causes.push(PruningReason { text: text.clone(), sum: sum_of(steps) });
            next
        })
    }

    fn column(&mut self, all: Iteration, basis_size: usize, pruner: &Pruner) -> Column {
        let Iteration { added, removed, deferred, pruned } = all;
        let mut column = Column { added, removed, deferred, basis_size, ..Column::default() };
        for (element, reason) in pruned {
            let cause = self.by_reason.get(&reason).copied().unwrap_or_else(|| {
                let steps = reason.map_or(Vec::new(), |reason| pruner.refutation(reason));
                self.number(pruner.system(), &steps, &mut column)
            });
            self.by_reason.insert(reason, cause);
            column.pruned.push(element);
            column.causes.push(cause);
        }
        column
    }

    fn tree_column(&mut self, system: &System, iteration: &mut TreeIteration) -> Option<Column> {
        let (sets, mut column) = (iteration.sets.take()?, Column::default());
        let relaxed = (!iteration.cuts.is_empty()).then(|| system.relaxed());
        let cause = |cut: &Cut| {
            let steps = cut.refutation.as_deref().unwrap_or_default();
            self.number(relaxed.as_ref(), steps, &mut column)
        };
        let causes = iteration.cuts.iter().map(cause).collect();
        column.tree = Some(Rc::new(TreeColumn::of_sets(*sets, causes)?));
        Some(column)
    }
}

/// The sum of a refutation that needs nothing else but the net's first empty siphon.
fn sum_of(steps: &[Step]) -> Option<WeightedSum> {
    let ([Step::Weights(weights)] | [Step::Siphon(_), Step::Weights(weights)]) = steps else {
        return None;
    };
    weights.iter().map(|(place, weight)| Some((*place, weight.try_into().ok()?))).collect()
}

fn options(settings: Settings) -> Options {
    let width = settings.minbottle.map(|width| (width.c, width.k));
    Options::default().algorithm(Algorithm::QCover).prune(settings.prune).minbottle(width)
}

impl Tracer {
    /// A target that the page holds no list of is searched on a sharing tree from the outset.
    pub fn new(
        system: System,
        target: StatedTarget,
        settings: Settings,
        may_hand_over: bool,
    ) -> Self {
        let options = match target.markings() {
            None => options(settings).sharing(true),
            Some(_) if may_hand_over => options(settings),
            Some(_) => options(settings).sharing(false),
        };
        let (search, causes) =
            (search_for(&system, target, &giving_sets(options)), Causes::default());
        Self { system, search, causes, reached: 0, recorded: 0, bytes: 0, next_deferred: 0 }
    }

    pub fn can_resume_at(&self, have: usize) -> bool {
        self.recorded <= have
    }

    /// Replays in silence up to `have`, and posts what follows. Returns the last batch.
    pub fn run(&mut self, have: usize, until: Until, post: &mut dyn FnMut(Batch)) -> Batch {
        let mut batch = Batch { first: have, ..Batch::default() };
        let (work_before, mut posted) = (work_of(&self.search), Instant::now());
        loop {
            match self.search.advance() {
                Event::Iteration(mut iteration) => {
                    self.reached += 1;
                    let Tally { added, deferred, pruned, .. } = iteration.tally();
                    let is_on_lists = tree_of(&mut iteration).is_none();
                    let column = match tree_of(&mut iteration) {
                        Some(on_tree) => self.causes.tree_column(&self.system, on_tree),
                        None => elements_of(iteration)
                            .map(|(all, size, pruner)| self.causes.column(all, size, pruner)),
                    };
                    let column = column.and_then(|column| self.record(column));
                    if column.is_none() && is_on_lists && self.reached <= LAST_COUNTED {
                        batch
                            .counted
                            .push((self.reached - 1, FateCounts { added, deferred, pruned }));
                    }
                    batch.columns.extend(column.filter(|_| self.recorded > have));
                }
                Event::Done(answer) => batch.ending = Some(ending(&self.system, &answer)),
                _ => {}
            }
            batch.is_capped = self.bytes > HISTORY_CAP;
            batch.is_long =
                work_of(&self.search) > LOOKAHEAD || self.reached > LOOKAHEAD_ITERATIONS;
            batch.reached = self.reached;
            let has_enough =
                until.is_within(batch.reached) || (batch.is_capped && until != Until::End);
            let is_far_ahead = work_of(&self.search) - work_before > LOOKAHEAD
                || until.later_by(LOOKAHEAD_ITERATIONS).is_within(batch.reached);
            if batch.ending.is_some()
                || (has_enough && is_far_ahead && !self.search.has_more_to_tell())
            {
                return batch;
            }
            if posted.elapsed() > BETWEEN_BATCHES {
                let Progress { tested, untested, .. } = self.search.progress();
                batch.under_way = Some(UnderWay { iteration: self.reached, tested, untested });
                let next = Batch { first: batch.first + batch.columns.len(), ..Batch::default() };
                post(std::mem::replace(&mut batch, next));
                posted = Instant::now();
            }
        }
    }

    fn record(&mut self, mut column: Column) -> Option<Column> {
        let (ids, before) = (column.deferred.iter().map(|it| it.id), self.next_deferred);
        self.next_deferred = ids.clone().map(|id| id + 1).fold(before, u32::max);
        if column.deferred.len() > MOST_DEFERRED_AGAIN {
            column.still_deferred = ids.filter(|&id| id < before).collect();
            column.deferred.retain(|element| element.id >= before);
            self.bytes += size_of_val(&column.still_deferred[..]);
        }
        let size = |element: &Element| {
            2 * size_of::<Element>() + element.marking.len() * size_of::<Entry>()
        };
        self.bytes += 256 + column.groups().iter().flat_map(|it| it.1).map(size).sum::<usize>();
        let sums = column.new_causes.iter().filter_map(|reason| reason.sum.as_deref());
        self.bytes += sums.map(size_of_val).sum::<usize>();
        self.bytes += column.tree.as_deref().map_or(0, TreeColumn::bytes);
        // Iteration 0 is always kept, so that there is something to show.
        if self.bytes > HISTORY_CAP {
            self.search.stop_listing();
            if self.recorded > 0 {
                return None;
            }
        }
        self.recorded += 1;
        Some(column)
    }
}

/// The markings that a whole search adds, unless it takes too long.
pub fn added(
    system: &System,
    target: StatedTarget,
    settings: Settings,
    patience: Duration,
) -> Option<BigCount> {
    let options = options(settings).timeout(patience).detail(Detail::Counts);
    let options = options.sharing(target.markings().is_none());
    let (mut search, mut added) = (search_for(system, target, &options), BigCount::default());
    loop {
        match search.advance() {
            Event::Iteration(mut iteration) => match tree_of(&mut iteration) {
                Some(on_tree) => added.0 += &on_tree.added.count,
                None => added.0 += iteration.tally().added,
            },
            Event::Done(answer) => {
                return (answer.verdict() != petricover::Verdict::Unknown).then_some(added);
            }
            _ => {}
        }
    }
}

pub fn ending(system: &System, answer: &Answer) -> Ending {
    Ending {
        verdict: answer.verdict(),
        sentence: format!("{answer:.MOST_FIRINGS_NAMED$}"),
        provenance: answer.provenance(),
        witness: outcome_of(answer).witness().cloned(),
        certificate: outcome_of(answer).certificate().map(|proof| Certified::new(system, proof)),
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
