//! That the target holds in no marking of the diagram.
//!
//! The formula is evaluated along all paths at once, level by level. A gate gets its value at the
//! last level that it depends on, and passes it to the gates that it is a part of. So a path has to
//! remember little: the sums that are under way, and the conjunctions that are already false.

use super::{Interval, Levels};
use crate::certificate::firing::OMEGA;
use crate::certificate::invalid::{Invalid, require};
use crate::net::{Formula, Gate, Literal, PlaceId};
use rustc_hash::FxHashSet;
use std::collections::BTreeMap;

/// Stands for ω in a sum. No finite sum comes near it, and a million of them do not overflow.
const BEYOND: i128 = 1 << 106;

/// What a path remembers, by gate: for a comparison its sum so far, and for a conjunction 1 once a
/// part is false. A gate with 0 is left out.
type Memory = BTreeMap<usize, i128>;

/// A place's part in a comparison.
#[derive(Clone, Copy)]
struct Term {
    gate: usize,
    factor: i128,
    /// Whatever the places below add, the comparison fails if its sum is now `low` or less, and holds
    /// if that is `high` or more. So the sum is kept between the two.
    low: i128,
    high: i128,
}

/// When each gate of a formula is looked at.
struct Plan<'a> {
    formula: &'a Formula,
    /// By level.
    terms: Vec<Vec<Term>>,
    /// By level, the gates that get their values there, each after its parts.
    due: Vec<Vec<usize>>,
    /// By gate: the conjunctions that it is a part of, and whether it is negated there.
    holders: Vec<Vec<(usize, bool)>>,
}

pub(super) fn check_missed(levels: &Levels, target: &Formula) -> Result<(), Invalid> {
    let met = || Invalid("the target holds in a marking of the diagram".into());
    if target.root.gate() == Literal::TRUE.gate() {
        return if target.root == Literal::TRUE { Err(met()) } else { Ok(()) };
    }
    let plan = Plan::new(levels, target)?;
    let mut paths = FxHashSet::from_iter([(levels.root(), Memory::new())]);
    for level in 0..levels.count() {
        let mut next = FxHashSet::default();
        for (node, memory) in paths {
            for edge in levels.edges(node) {
                for count in plan.distinct_counts(level, &memory, edge.counts) {
                    let mut memory = memory.clone();
                    match plan.pass(level, count, &mut memory) {
                        Some(true) => return Err(met()),
                        Some(false) => {}
                        None => next.extend([(edge.child, memory)]),
                    }
                }
            }
        }
        paths = next;
    }
    require!(paths.is_empty(), "the target cannot be evaluated on the diagram");
    Ok(())
}

impl<'a> Plan<'a> {
    fn new(levels: &Levels, formula: &'a Formula) -> Result<Self, Invalid> {
        let gates = formula.circuit.gates();
        let mut holders = vec![Vec::new(); gates.len()];
        let is_needed = |gate: usize, holders: &[Vec<(usize, bool)>]| {
            gate == formula.root.gate() || !holders[gate].is_empty()
        };
        for (number, gate) in gates.iter().enumerate().rev() {
            if let (Gate::All(parts), true) = (gate, is_needed(number, &holders)) {
                parts
                    .iter()
                    .for_each(|part| holders[part.gate()].push((number, part.is_negated())));
            }
        }
        let mut terms = vec![Vec::new(); levels.count()];
        let mut due = vec![Vec::new(); levels.count()];
        let mut last_levels = vec![0; gates.len()];
        for (number, gate) in gates.iter().enumerate().filter(|it| is_needed(it.0, &holders)) {
            last_levels[number] = match gate {
                Gate::All(parts) => {
                    parts.iter().map(|it| last_levels[it.gate()]).max().unwrap_or(0)
                }
                Gate::AtLeast(sum, bound) => {
                    let level = |&(place, factor): &(PlaceId, i64)| {
                        (levels.level_of[place.index()], factor)
                    };
                    let sum: BTreeMap<usize, i64> = sum.iter().map(level).collect();
                    add_terms(levels, number, &sum, *bound, &mut terms)?;
                    sum.keys().last().copied().unwrap_or(0)
                }
            };
            due[last_levels[number]].push(number);
        }
        Ok(Self { formula, terms, due, holders })
    }

    /// Some of these counts, such that each of the others leaves the same memory as one of them.
    fn distinct_counts(
        &self,
        level: usize,
        memory: &Memory,
        counts: Interval,
    ) -> impl Iterator<Item = u64> {
        let next_change = move |count: u64, term: &Term| {
            let sum = memory.get(&term.gate).unwrap_or(&0) + term.factor * i128::from(count);
            let (ahead, behind) = match term.factor > 0 {
                true => (term.high - sum, term.low - sum),
                false => (sum - term.low, sum - term.high),
            };
            // The sum stays as it is once it has passed its far end, and until it passes the near one.
            let steps = behind.max(0) / term.factor.abs() + 1;
            u64::try_from(i128::from(count) + steps).ok().filter(|_| ahead > 0)
        };
        std::iter::successors(Some(counts.least), move |&count| {
            let terms = if count < counts.most { &self.terms[level][..] } else { &[] };
            terms
                .iter()
                .filter_map(|term| next_change(count, term))
                .min()
                .filter(|&it| it <= counts.most)
        })
    }

    /// Takes a path through a level. Returns the formula's value, if that is now known.
    fn pass(&self, level: usize, count: u64, memory: &mut Memory) -> Option<bool> {
        for term in &self.terms[level] {
            let before = memory.remove(&term.gate).unwrap_or(0);
            let sum = (before + term.factor * i128::from(count)).clamp(term.low, term.high);
            if sum != 0 {
                memory.insert(term.gate, sum);
            }
        }
        let root = self.formula.root;
        for &gate in &self.due[level] {
            let remembered = memory.remove(&gate).unwrap_or(0);
            let value = match &self.formula.circuit.gates()[gate] {
                Gate::AtLeast(_, bound) => remembered >= i128::from(*bound),
                Gate::All(_) => remembered == 0,
            };
            if gate == root.gate() {
                return Some(value != root.is_negated());
            }
            for &(holder, is_negated) in &self.holders[gate] {
                if value == is_negated && holder == root.gate() {
                    return Some(root.is_negated());
                } else if value == is_negated {
                    memory.insert(holder, 1);
                }
            }
        }
        None
    }
}

/// Files the terms of the comparison `sum ≥ bound` under their levels.
fn add_terms(
    levels: &Levels,
    gate: usize,
    sum: &BTreeMap<usize, i64>,
    bound: i64,
    terms: &mut [Vec<Term>],
) -> Result<(), Invalid> {
    let has_omega = sum.keys().any(|&level| levels.counts[level].most == OMEGA);
    let subtracts = sum.values().any(|&factor| factor < 0);
    require!(
        !(has_omega && subtracts),
        "a difference counts a place that has no bound in the diagram"
    );
    let (mut low, mut high) = (i128::from(bound) - 1, i128::from(bound));
    for (&level, &factor) in sum.iter().rev() {
        let (factor, Interval { least, most }) = (i128::from(factor), levels.counts[level]);
        terms[level].push(Term { gate, factor, low, high });
        let at_least = factor * i128::from(least);
        let at_most = if most == OMEGA { BEYOND } else { factor * i128::from(most) };
        low -= at_least.max(at_most);
        high -= at_least.min(at_most);
    }
    Ok(())
}
