//! A run that ends in the target, checked without unrolling its repeats.

use super::{Invalid, firing, require, target};
use crate::logic::Condition;
use crate::net::{PlaceId, System, TransitionId};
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

impl Firing {
    /// The run that fires these in turn.
    pub fn each(transitions: &[TransitionId]) -> Vec<Self> {
        transitions.iter().copied().map(Self::Once).collect()
    }

    /// How many firings some steps stand for, or `u64::MAX` if they are more.
    pub fn count<'a>(steps: impl IntoIterator<Item = &'a Self>) -> u64 {
        let own = |step: &Self| match step {
            Self::Once(_) => 1,
            Self::Repeat(times, body) => times.saturating_mul(Self::count(body)),
        };
        steps.into_iter().map(own).fold(0, u64::saturating_add)
    }

    /// The firings that some steps stand for, one by one, unless they are more than `most`.
    pub fn unroll(steps: &[Self], most: usize) -> Option<Vec<TransitionId>> {
        let own = |step: &Self| match step {
            Self::Once(id) => Some(vec![*id]),
            Self::Repeat(..) if Self::count([step]) == 0 => Some(Vec::new()),
            Self::Repeat(times, body) => Some(Self::unroll(body, most)?.repeat(*times as usize)),
        };
        if Self::count(steps) > most as u64 {
            return None;
        }
        Some(steps.iter().map(own).collect::<Option<Vec<_>>>()?.concat())
    }
}

/// A repeat with a special arc in it is fired out, up to this many steps in a run.
const MOST_UNROLLED: u64 = 20_000_000;

/// What a sequence does to each place that it touches.
type Summary = BTreeMap<PlaceId, Passage>;

#[derive(Default)]
struct Passage {
    /// The tokens that it needs at first.
    needed: IBig,
    change: IBig,
}

impl Witness {
    pub(crate) fn check_reaches(&self, system: &System, target: &Condition) -> Result<(), Invalid> {
        let end = self.final_marking(system)?;
        if target::holds(target, &system.net, &end) {
            return Ok(());
        }
        let miss = match target::formula_of(target, &system.net).most_minimal_markings() {
            Some(_) => "covers no target",
            None => "is not in the target",
        };
        Err(Invalid(format!("the run ends in a marking that {miss}")))
    }

    /// Checks that the run can happen, and returns the count of each place after it.
    pub fn final_marking(&self, system: &System) -> Result<Vec<IBig>, Invalid> {
        let mut tokens = self.checked_start(system)?;
        let mut allowance = MOST_UNROLLED;
        for (step, number) in self.steps.iter().zip(1..) {
            let taken = take(system, step, &mut tokens, &mut allowance);
            taken.map_err(|cause| Invalid(format!("step {number} {cause}")))?;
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

fn take(
    system: &System,
    step: &Firing,
    tokens: &mut [IBig],
    allowance: &mut u64,
) -> Result<(), Invalid> {
    match (summarise(system, step), step) {
        (Some(summary), _) => {
            for (place, Passage { needed, change }) in summary {
                let (held, name) = (&mut tokens[place.index()], &system.net.place(place).id);
                require!(*held >= needed, "needs {needed} in {name}, which has {held}");
                *held += change;
            }
        }
        (None, Firing::Once(id)) => {
            let (transition, count) =
                (system.net.transition(*id), |p: PlaceId| tokens[p.index()].clone());
            require!(
                firing::may_fire(transition, &count),
                "fires {}, which is not enabled",
                transition.name.id
            );
            let after: Vec<_> = firing::fire(transition, &count).collect();
            after.into_iter().for_each(|(place, count)| tokens[place.index()] = count);
        }
        (None, Firing::Repeat(times, body)) => {
            let cost = times.saturating_mul(body.len() as u64);
            require!(
                cost <= *allowance,
                "repeats special arcs past the limit of {MOST_UNROLLED} firings"
            );
            *allowance -= cost;
            for step in (0..*times).flat_map(|_| body) {
                take(system, step, tokens, allowance)?;
            }
        }
    }
    Ok(())
}

/// Nothing if a special arc takes part.
fn summarise(system: &System, step: &Firing) -> Option<Summary> {
    let mut summary = Summary::new();
    match step {
        Firing::Once(id) => {
            let transition = system.net.transition(*id).plain()?;
            for &(place, count) in transition.pre().iter() {
                summary.insert(place, Passage { needed: count.into(), change: -IBig::from(count) });
            }
            for &(place, count) in transition.post().iter() {
                summary.entry(place).or_default().change += count;
            }
        }
        Firing::Repeat(0, _) => {}
        Firing::Repeat(times, body) => {
            for step in body {
                for (place, Passage { needed, change }) in summarise(system, step)? {
                    let so_far = summary.entry(place).or_default();
                    so_far.needed = (needed - &so_far.change).max(so_far.needed.clone());
                    so_far.change += change;
                }
            }
            for Passage { needed, change } in summary.values_mut() {
                // Of a body that loses tokens, the last round is the hardest to start.
                *needed -= change.clone().min(IBig::ZERO) * (times - 1);
                *change *= *times;
            }
        }
    }
    Some(summary)
}
