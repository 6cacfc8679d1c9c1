//! Turns firing counts into a fractional firing sequence, when a short one is easy to find.

use super::decide::Evidence;
use super::firing_set::FiringSet;
use super::programs::Incidence;
use crate::limits::Limits;
use crate::lp::Precision;
use crate::net::{Goal, PlaceId, PlainSystem, TransitionId};
use dashu_int::IBig;
use dashu_ratio::RBig;

/// A longer run explains nothing to a reader.
const LONGEST: usize = 14;
/// A plan of many more transitions than that is not worth trying to follow.
const WIDEST_PLAN: usize = 4 * LONGEST;

type Amounts = Vec<(TransitionId, RBig)>;

/// A run from the start, with as many tokens as it takes in "at least" places, that meets `goal`.
pub fn short_sequence(
    system: &PlainSystem,
    goal: &Goal,
    evidence: &Evidence,
    limits: &Limits,
) -> Option<Amounts> {
    let mut live = vec![false; system.net.transitions().len()];
    evidence.forward.iter().for_each(|id| live[id.index()] = true);
    let lean = lean_plan(system, goal, &live, limits);
    let plans = lean.iter().chain([&evidence.counts]).filter(|plan| plan.len() <= WIDEST_PLAN);
    // Firing all that can be is shortest, but may empty a place that a later step needs.
    let half = RBig::ONE / RBig::from(2);
    let runs = plans.flat_map(|plan| {
        [&RBig::ONE, &half].map(|share| follow(system, goal, plan.clone(), share))
    });
    runs.flatten().min_by_key(Vec::len)
}

/// The fewest firings that solve the state equation. Of transitions with one effect it takes the one
/// nearest to the start.
fn lean_plan(system: &PlainSystem, goal: &Goal, live: &[bool], limits: &Limits) -> Option<Amounts> {
    let matrix = Incidence::new(system, live, goal);
    let solution = matrix.lean_program().solve(Precision::Float, limits).ok()??;
    let order = FiringSet::from_start(system, live).order;
    let amounts =
        matrix.columns.iter().enumerate().filter(|&(x, _)| solution.numerators[x] != IBig::ZERO);
    let earliest = |options: &[TransitionId]| order.iter().copied().find(|id| options.contains(id));
    amounts
        .map(|(x, column)| {
            Some((earliest(&column.transitions)?, solution.value(x) / &goal.denominator))
        })
        .collect()
}

/// Fires what is left of the plan, or else `share` of what the tokens allow.
fn follow(system: &PlainSystem, goal: &Goal, mut plan: Amounts, share: &RBig) -> Option<Amounts> {
    let net = &system.net;
    let mut tokens: Vec<RBig> = system.initial.iter().map(|start| start.tokens.into()).collect();
    let is_bounded = |place: &PlaceId| !system.start(*place).at_least;
    let is_met = |tokens: &[RBig]| match goal.exact {
        true => net.place_ids().all(|p| tokens[p.index()] == goal.count(p)),
        false => goal.places().filter(is_bounded).all(|p| tokens[p.index()] >= goal.count(p)),
    };
    let mut run: Amounts = Vec::new();
    for _ in 0..LONGEST {
        for (id, left) in &mut plan {
            if is_met(&tokens) {
                return (run.len() <= LONGEST).then_some(run);
            }
            let transition = net.transition(*id);
            let inputs = transition.pre().iter().filter(|(place, _)| is_bounded(place));
            let degree = inputs.map(|&(p, weight)| &tokens[p.index()] / IBig::from(weight)).min();
            let amount = degree.filter(|degree| degree < left).map_or(left.clone(), |d| d * share);
            if !amount.is_zero() {
                transition
                    .effect()
                    .iter()
                    .for_each(|&(p, by)| tokens[p.index()] += &amount * IBig::from(by));
                *left -= &amount;
                run.push((*id, amount));
            }
        }
    }
    (is_met(&tokens) && run.len() <= LONGEST).then_some(run)
}
