//! Checks a half-space whose parts each change only by multiples of some step.
//!
//! Such a part keeps its remainder, so a marking needs the next value that has this remainder.

use super::{Frame, HalfSpace, Invalid, SplitSum};
use crate::net::{Entry, PlaceId};
use dashu_int::ops::Gcd;
use std::collections::BTreeMap;

pub(super) struct CheckedSplit {
    /// The part and the weight of each weighted place.
    terms: BTreeMap<PlaceId, (usize, u64)>,
    starts: Vec<u128>,
    /// The greatest common divisor of each part's changes; 0 if it never changes.
    steps: Vec<u128>,
}

impl CheckedSplit {
    pub(super) fn new(frame: &Frame, parts: &SplitSum) -> Result<Self, Invalid> {
        let whole: HalfSpace = parts.concat();
        frame.check_half_space(&whole)?;
        let numbered = parts.iter().enumerate();
        let terms: BTreeMap<_, _> =
            numbered.flat_map(|(at, part)| part.iter().map(move |&(p, w)| (p, (at, w)))).collect();
        let mut steps = vec![0; parts.len()];
        for (_, transition) in frame.live_transitions() {
            let effect = transition.effect();
            // A run covers as much without the transitions that raise no bounded place.
            if !effect.iter().any(|&(place, by)| by > 0 && !frame.unbounded[place.index()]) {
                continue;
            }
            let mut changes: BTreeMap<usize, i128> = BTreeMap::new();
            for (place, by) in effect {
                if let Some(&(at, weight)) = terms.get(place) {
                    *changes.entry(at).or_default() += i128::from(weight) * i128::from(*by);
                }
            }
            for (at, change) in changes.into_iter().filter(|change| change.1 != 0) {
                steps[at] = change.unsigned_abs().gcd(steps[at]);
            }
        }
        let starts = parts.iter().map(|part| frame.start_of(part)).collect();
        Ok(Self { terms, starts, steps })
    }

    pub(super) fn excludes(&self, marking: &[Entry]) -> bool {
        let mut needs = vec![0; self.starts.len()];
        for (place, count) in marking {
            if let Some(&(at, weight)) = self.terms.get(place) {
                needs[at] += u128::from(weight) * u128::from(*count);
            }
        }
        let rounded_up = |(at, &need): (usize, &u128)| match self.steps[at] {
            0 => need.max(self.starts[at]),
            step => need + (self.starts[at] % step + step - need % step) % step,
        };
        needs.iter().enumerate().map(rounded_up).sum::<u128>() > self.starts.iter().sum()
    }
}
