//! Forward search for a marking that is given almost exactly. It goes on from where the state
//! equation needs the fewest firings more, as FastForward does (Blondin, Haase and Offtermatt, 2021).
//!
//! The floats only choose among markings, so they can lose a witness but not forge one.

use super::hashed_tree::HashedTree;
use super::{PlainInstance, Prover};
use crate::certificate::Certificate;
use crate::explore::MarkingId;
use crate::limits::{Meter, Pause, Resumable, Stop};
use crate::lp::incremental::{Simplex, SimplexStatus, TOLERANCE};
use crate::net::{Formula, Gate, Literal};
use std::cmp::Reverse;
use std::collections::BinaryHeap;

const SIMPLEX_STINT: u64 = 5_000;
/// The weights of transitions differ just enough to break ties.
const SPREAD: f64 = 0.001;
/// Distances are kept in such parts of a firing.
const PARTS: f64 = 8.0;
/// How much a firing that is made counts, against one that is still to come. Each has an order of
/// its own: the first dives, and the others get out of a part that only looks near.
const PAST_WEIGHTS: [f64; 3] = [0.0, 0.5, 0.9];
const STINT: usize = 64;

#[derive(Clone, Copy, PartialEq)]
enum Stage {
    /// Its distance is a guess from its parent's solution.
    Guessed,
    Measured,
    Expanded,
}

/// A node with the key that it was filed under. The least key goes first, and then the newest node.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Open {
    key: Reverse<u32>,
    node: MarkingId,
}

pub struct Steered {
    instance: PlainInstance,
    tree: HashedTree,
    simplex: Simplex,
    /// By place: the least and the most tokens that the target allows, and what the simplex has now.
    ranges: Vec<[f64; 2]>,
    assumed: Vec<i64>,
    open: [BinaryHeap<Open>; PAST_WEIGHTS.len()],
    stages: Vec<Stage>,
    /// The node whose program is being solved.
    current: Option<Open>,
    expanded: usize,
}

/// By place, the least and the most tokens that the target allows, where `i64::MAX` is any number.
/// Nothing unless it is a conjunction that bounds single places.
pub(super) fn ranges(instance: &PlainInstance) -> Option<Vec<[i64; 2]>> {
    let (formula, places) = (instance.formula(), instance.known.system.initial.len());
    let mut ranges = vec![[0, i64::MAX]; places];
    narrow(formula, formula.root, &mut ranges)?;
    ranges.iter().all(|range| range[0] <= range[1]).then_some(ranges)
}

fn narrow(formula: &Formula, literal: Literal, ranges: &mut [[i64; 2]]) -> Option<()> {
    match (formula.circuit.gate(literal), literal.is_negated()) {
        (Gate::All(parts), false) => {
            parts.iter().try_for_each(|&part| narrow(formula, part, ranges))?
        }
        (Gate::AtLeast(terms, bound), is_negated) => {
            let [(place, 1)] = terms[..] else { return None };
            let [least, most] = &mut ranges[place.index()];
            if is_negated { *most = (*most).min(bound - 1) } else { *least = (*least).max(*bound) }
        }
        (Gate::All(_), true) => return None,
    }
    Some(())
}

impl Steered {
    /// Nothing unless the target bounds single places, and some place from both sides.
    pub fn new(instance: PlainInstance) -> Option<Self> {
        let (net, game) = (&instance.known.system.net, instance.start());
        let float = |count| if count == i64::MAX { f64::INFINITY } else { count as f64 };
        let ranges: Vec<_> = ranges(&instance)?.into_iter().map(|range| range.map(float)).collect();
        if !ranges.iter().any(|range| range[0] > 0.0 && range[1].is_finite()) {
            return None;
        }
        let mut simplex = Simplex::new(net.transitions().len());
        for place in net.place_ids() {
            let changers = net.changers(place).iter().filter(|change| game.is_useful(change.0));
            simplex.add_row(changers.map(|&(id, by)| (id.0, by as f64)).collect());
        }
        simplex.restart(SPREAD);
        Some(Self {
            tree: HashedTree::new(game.clone()),
            assumed: vec![-1; ranges.len()],
            open: std::array::from_fn(|_| {
                BinaryHeap::from([Open { key: Reverse(0), node: MarkingId::START }])
            }),
            stages: vec![Stage::Guessed],
            current: None,
            expanded: 0,
            instance,
            simplex,
            ranges,
        })
    }

    fn order(&self) -> usize {
        self.expanded / STINT % PAST_WEIGHTS.len()
    }

    fn enqueue(&mut self, node: MarkingId, depth: usize, distance: f64) {
        for (open, weight) in self.open.iter_mut().zip(PAST_WEIGHTS) {
            open.push(Open { key: Reverse(key(weight, depth, distance)), node });
        }
    }

    fn take_next(&mut self) -> Result<Open, Stop> {
        loop {
            let next @ Open { node, .. } = self.open[self.order()].pop().ok_or(Stop::Undecided)?;
            if self.stages[node.index()] == Stage::Expanded {
                continue;
            }
            self.tree.go_to(node);
            let columns = self.instance.known.live.len();
            for (place, &tokens) in self.tree.game.tokens.iter().enumerate() {
                if std::mem::replace(&mut self.assumed[place], tokens) != tokens {
                    let [least, most] = self.ranges[place].map(|count| count - tokens as f64);
                    self.simplex.set_bounds(columns + place, least, most);
                }
            }
            self.tree.game.spend(5 + self.assumed.len() as u64 / 16);
            return Ok(next);
        }
    }

    /// Expands a node whose program is solved, unless it turns out further away than it was guessed.
    fn go_on(&mut self, Open { key: Reverse(taken_for), node }: Open) {
        let (columns, depth) = (self.instance.known.live.len(), self.tree.game.trail.len());
        let distance: f64 = (0..columns).map(|column| self.simplex.value(column)).sum();
        self.tree.game.spend(columns as u64 / 16);
        let stage = std::mem::replace(&mut self.stages[node.index()], Stage::Measured);
        if key(PAST_WEIGHTS[self.order()], depth, distance) > taken_for {
            if stage == Stage::Guessed {
                self.enqueue(node, depth, distance);
            }
            return;
        }
        self.stages[node.index()] = Stage::Expanded;
        self.expanded += 1;
        for transition in self.tree.game.enabled.clone() {
            let Some(child) = self.tree.add_successor(transition) else { continue };
            if self.tree.game.distance_after(transition) == 0 {
                return self.tree.game.fire(transition, 1);
            }
            let planned = self.simplex.value(transition.index()).min(1.0);
            self.stages.push(Stage::Guessed);
            self.enqueue(
                child,
                depth + 1,
                distance - if planned > TOLERANCE { planned } else { 0.0 },
            );
            self.tree.game.spend(8);
        }
    }
}

fn key(past_weight: f64, depth: usize, distance: f64) -> u32 {
    ((past_weight * depth as f64 + distance) * PARTS).round() as u32
}

impl Resumable for Steered {
    type Output = Certificate;

    fn resume(&mut self, meter: &mut Meter) -> Result<Certificate, Pause> {
        while !self.tree.game.is_won() {
            meter.spend(1 + self.tree.game.take_work() + self.simplex.take_work());
            meter.checkpoint()?;
            let current = self.current.take().map_or_else(|| self.take_next(), Ok)?;
            match self.simplex.solve(SIMPLEX_STINT) {
                SimplexStatus::Paused => self.current = Some(current),
                SimplexStatus::Infeasible(_) => self.stages[current.node.index()] = Stage::Expanded,
                SimplexStatus::Feasible => self.go_on(current),
            }
        }
        Ok(self.instance.shared.witness(&self.tree.game.trail))
    }

    fn bytes(&self) -> usize {
        self.tree.bytes()
            + self.simplex.bytes()
            + 8 * self.open.iter().map(BinaryHeap::len).sum::<usize>()
    }
}

impl Prover for Steered {
    fn markings(&self) -> usize {
        self.tree.count()
    }
}
