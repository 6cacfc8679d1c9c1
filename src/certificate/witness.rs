//! A run that ends in the target, checked without unrolling its repeats.

use super::{Invalid, require};
use crate::net::{Formula, PlaceId, Problem, System, TransitionId};
use dashu_int::IBig;
use serde::{Deserialize, Serialize};
use std::collections::BTreeMap;

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Witness {
    /// The whole initial marking, with the counts chosen for "at least" places.
    pub initial: Vec<(PlaceId, u64)>,
    pub steps: Vec<Firing>,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Firing {
    Once(TransitionId),
    Repeat(u64, Vec<Firing>),
}

/// What a sequence does to each place that it touches.
type Summary = BTreeMap<PlaceId, Passage>;

#[derive(Default)]
struct Passage {
    /// The tokens that it needs at first.
    needed: IBig,
    change: IBig,
}

impl Witness {
    pub(super) fn check_covers(&self, problem: &Problem) -> Result<(), Invalid> {
        let end = self.final_marking(problem)?;
        let is_covered = |&(place, count): &(PlaceId, u32)| end[place.index()] >= count.into();
        let hits = problem.targets.iter().any(|target| target.iter().all(is_covered));
        require!(hits, "the run ends in a marking that covers no target");
        Ok(())
    }

    pub(super) fn check_reaches(&self, system: &System, target: &Formula) -> Result<(), Invalid> {
        let end = self.final_marking(system)?;
        let holds = target.evaluate(|terms, bound| {
            let sum: IBig = terms.iter().map(|&(place, factor)| &end[place.index()] * factor).sum();
            Some(sum >= bound.into())
        });
        require!(holds == Some(true), "the run ends in a marking that is not in the target");
        Ok(())
    }

    /// Checks that the run can happen, and returns the count of each place after it.
    pub fn final_marking(&self, system: &System) -> Result<Vec<IBig>, Invalid> {
        let mut tokens = self.checked_start(system)?;
        for (at, step) in self.steps.iter().enumerate() {
            for (place, Passage { needed, change }) in summarise(system, step) {
                let (held, name) = (&mut tokens[place.index()], &system.net.place(place).id);
                require!(
                    *held >= needed,
                    "step {} needs {needed} in {name}, which has {held}",
                    at + 1
                );
                *held += change;
            }
        }
        Ok(tokens)
    }

    /// Checks that the run starts in an initial marking, and returns the count of each place in it.
    fn checked_start(&self, system: &System) -> Result<Vec<IBig>, Invalid> {
        let mut tokens = vec![IBig::ZERO; system.initial.len()];
        self.initial.iter().for_each(|&(place, count)| tokens[place.index()] += count);
        for (place, count) in system.net.place_ids().zip(&tokens) {
            let (start, name) = (system.start(place), &system.net.place(place).id);
            let least = IBig::from(start.tokens);
            let is_allowed = *count == least || (start.at_least && *count > least);
            require!(is_allowed, "{name} cannot start with {count} tokens");
        }
        Ok(tokens)
    }
}

fn summarise(system: &System, step: &Firing) -> Summary {
    let mut summary = Summary::new();
    match step {
        Firing::Once(id) => {
            let transition = system.net.transition(*id);
            for &(place, count) in transition.pre().iter() {
                summary.insert(place, Passage { needed: count.into(), change: -IBig::from(count) });
            }
            for &(place, count) in transition.post().iter() {
                summary.entry(place).or_default().change += count;
            }
        }
        Firing::Repeat(0, _) => {}
        Firing::Repeat(times, body) => {
            for (place, Passage { needed, change }) in
                body.iter().flat_map(|step| summarise(system, step))
            {
                let so_far = summary.entry(place).or_default();
                so_far.needed = (needed - &so_far.change).max(so_far.needed.clone());
                so_far.change += change;
            }
            for Passage { needed, change } in summary.values_mut() {
                // Of a body that loses tokens, the last round is the hardest to start.
                *needed -= change.clone().min(IBig::ZERO) * (times - 1);
                *change *= *times;
            }
        }
    }
    summary
}
