//! Refutes comparisons by the state equation, in time that depends on the weighted places alone.

use super::Comparison;
use crate::certificate::{Frame, Invalid, require};
use crate::net::{PlaceId, TransitionId};
use rustc_hash::FxHashMap;

pub struct StateEquation<'a> {
    frame: &'a Frame<'a>,
    /// What each transition adds to the sum that is being checked; zero in between.
    changes: Vec<i128>,
}

/// `total + a · b`.
fn plus_product(total: i128, a: i128, b: i128) -> Result<i128, Invalid> {
    let sum = a.checked_mul(b).and_then(|product| product.checked_add(total));
    sum.ok_or_else(|| Invalid("the numbers are too large".into()))
}

impl<'a> StateEquation<'a> {
    pub fn new(frame: &'a Frame<'a>) -> Self {
        Self { frame, changes: vec![0; frame.live.len()] }
    }

    /// If the clause were false, each of its comparisons would be denied. The denials, times their
    /// factors, add up to "a weighted sum is at least `needed`", and tokens in `plus` only add to that
    /// sum. It starts below `needed` and no transition raises it, so the clause holds (Farkas' lemma).
    pub(super) fn check(
        &mut self,
        clause: &[Comparison],
        factors: &[u64],
        plus: &[(PlaceId, u64)],
    ) -> Result<(), Invalid> {
        require!(clause.len() == factors.len(), "there is not one factor for each literal");
        let (mut weights, mut needed) = (FxHashMap::<PlaceId, i128>::default(), 0);
        for &(place, weight) in plus {
            *weights.entry(place).or_default() += i128::from(weight);
        }
        for (comparison, &factor) in clause.iter().zip(factors) {
            let bound = i128::from(comparison.bound);
            // To deny `sum ≥ bound` is to say `−sum ≥ 1 − bound`.
            let (sign, bound) = if comparison.is_negated { (1, bound) } else { (-1, 1 - bound) };
            needed = plus_product(needed, factor.into(), bound)?;
            for &(place, own) in comparison.terms {
                let weight = weights.entry(place).or_default();
                *weight = plus_product(*weight, factor.into(), sign * i128::from(own))?;
            }
        }
        let start = self.start_if_never_raised(weights)?;
        require!(start < needed, "the case needs no more than the weighted sum starts with");
        Ok(())
    }

    fn start_if_never_raised(
        &mut self,
        weights: FxHashMap<PlaceId, i128>,
    ) -> Result<i128, Invalid> {
        let (system, net) = (self.frame.system, &self.frame.system.net);
        let (mut start, mut touched) = (0, Vec::new());
        let mut add = |id: TransitionId, weight, by: i64| {
            touched.push(id);
            self.changes[id.index()] = plus_product(self.changes[id.index()], weight, by.into())?;
            Ok(())
        };
        for (place, weight) in weights.into_iter().filter(|weight| weight.1 != 0) {
            // Past the places come the counts of firings, which start at 0 and rise by 1.
            if let Some(id) = place.index().checked_sub(system.initial.len()) {
                add(TransitionId(id as u32), weight, 1)?;
                continue;
            }
            start = plus_product(start, weight, system.start(place).tokens.into())?;
            net.changers(place).iter().try_for_each(|&(id, by)| add(id, weight, by))?;
        }
        for id in touched {
            let is_raised = std::mem::take(&mut self.changes[id.index()]) > 0;
            let name = &net.transition(id).name.id;
            require!(!(is_raised && self.frame.live[id.index()]), "{name} raises the weighted sum");
        }
        Ok(start)
    }
}
