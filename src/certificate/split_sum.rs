//! Checks a half-space whose parts each change only by multiples of some step.
//!
//! Such a part keeps its remainder, so a marking needs the next value that has this remainder.

use super::{Frame, HalfSpace, Invalid, SplitSum};
use crate::net::{Entry, PlaceId};
use dashu_int::ops::Gcd;
use std::collections::BTreeMap;

pub(super) struct CheckedSplit {
    terms: BTreeMap<PlaceId, PartTerm>,
    parts: Vec<SumPart>,
}

#[derive(Clone, Copy)]
struct PartTerm {
    /// The position of the part that weighs the place.
    part: usize,
    weight: u64,
}

struct SumPart {
    start: u128,
    /// The greatest common divisor of its changes; 0 if it never changes.
    step: u128,
}

impl SumPart {
    /// A lower bound on its value in a reachable marking where it is at least `need`.
    fn least_from(&self, need: u128) -> u128 {
        match self.step {
            0 => need.max(self.start),
            step => need + (self.start % step + step - need % step) % step,
        }
    }
}

impl CheckedSplit {
    pub(super) fn new(frame: &Frame, split: &SplitSum) -> Result<Self, Invalid> {
        let whole: HalfSpace = split.concat();
        frame.check_half_space(&whole)?;
        let (mut terms, mut parts) = (BTreeMap::new(), Vec::new());
        for (part, weights) in split.iter().enumerate() {
            terms.extend(weights.iter().map(|&(place, weight)| (place, PartTerm { part, weight })));
            parts.push(SumPart { start: frame.start_of(weights), step: 0 });
        }
        for (_, transition) in frame.live_transitions() {
            let effect = transition.effect();
            // A run covers as much without the transitions that raise no bounded place.
            if !effect.iter().any(|&(place, by)| by > 0 && !frame.unbounded[place.index()]) {
                continue;
            }
            let mut changes: BTreeMap<usize, i128> = BTreeMap::new();
            for (place, by) in effect {
                if let Some(&PartTerm { part, weight }) = terms.get(place) {
                    *changes.entry(part).or_default() += i128::from(weight) * i128::from(*by);
                }
            }
            for (part, change) in changes.into_iter().filter(|&(_, change)| change != 0) {
                parts[part].step = change.unsigned_abs().gcd(parts[part].step);
            }
        }
        Ok(Self { terms, parts })
    }

    /// Whether covering `marking` takes more in all parts together than they start with.
    pub(super) fn excludes(&self, marking: &[Entry]) -> bool {
        let mut needs = vec![0; self.parts.len()];
        for (place, count) in marking {
            if let Some(&PartTerm { part, weight }) = self.terms.get(place) {
                needs[part] += u128::from(weight) * u128::from(*count);
            }
        }
        let needed: u128 =
            self.parts.iter().zip(needs).map(|(part, need)| part.least_from(need)).sum();
        needed > self.parts.iter().map(|part| part.start).sum::<u128>()
    }
}
