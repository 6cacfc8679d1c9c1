//! Sharpens half-spaces by remainders, which the continuous test cannot see.
//!
//! If `west + east` is at most 5, and `east` starts at 0 and only ever changes by 2, then it can
//! never hold 5: that would take 6.

use crate::certificate::{HalfSpace, SplitSum};
use crate::net::{Entry, PlaceId, PlainProblem};
use dashu_int::ops::Gcd;
use rustc_hash::FxHashMap;
use std::collections::{BTreeMap, BTreeSet};

/// Each modulus costs a pass over the sum's transitions, and small ones group the most terms.
const MOST_MODULI: usize = 4;
/// Every marking is held against every split, so their number is capped.
const MOST_SPLITS: usize = 64;
/// Work, in the meter's units, of trying one modulus, and of each change that this sorts into maps.
const MODULUS_WORK: u64 = 100;
const CHANGE_WORK: u64 = 20;
/// Of rounding one part, which takes a wide division.
const PART_WORK: usize = 4;

/// What one transition adds to each term of a sum that it changes.
type Changes = Vec<(usize, i128)>;

struct Summand {
    weights: HalfSpace,
    start: i128,
    /// Every change is a multiple of it; 0 if there is none.
    step: u128,
}

struct SplitBound {
    parts: Vec<Summand>,
    terms: FxHashMap<PlaceId, (usize, u64)>,
    is_used: bool,
}

#[derive(Default)]
pub struct SplitSums {
    splits: Vec<SplitBound>,
    /// How many half-spaces have been offered.
    pub seen: usize,
    needs: Vec<i128>,
    work: u64,
}

impl SplitSums {
    /// Keeps each way found to split `sum` into parts of which some skip values.
    pub fn offer(&mut self, problem: &PlainProblem, sum: &HalfSpace) {
        self.seen += 1;
        if self.splits.len() >= MOST_SPLITS {
            return;
        }
        let changes = changes(problem, sum);
        let sizes = changes.iter().flatten().map(|change| change.1.abs());
        let moduli: BTreeSet<i128> = sizes.filter(|&size| size > 1).chain([2]).collect();
        for modulus in moduli.into_iter().take(MOST_MODULI) {
            self.work +=
                MODULUS_WORK + CHANGE_WORK * changes.iter().map(Vec::len).sum::<usize>() as u64;
            let split =
                SplitBound::new(problem, sum, &changes, &group(sum.len(), &changes, modulus));
            if split.can_help() && self.splits.iter().all(|known| known.terms != split.terms) {
                self.splits.push(split);
            }
        }
    }

    pub fn excludes(&mut self, marking: &[Entry]) -> bool {
        for split in &mut self.splits {
            self.work += (marking.len() + PART_WORK * split.parts.len()) as u64;
            if split.excludes(marking, &mut self.needs) {
                split.is_used = true;
                return true;
            }
        }
        false
    }

    /// Those that have excluded a marking.
    pub fn used(&self) -> Vec<SplitSum> {
        let weights = |split: &SplitBound| split.parts.iter().map(|p| p.weights.clone()).collect();
        self.splits.iter().filter(|split| split.is_used).map(weights).collect()
    }

    pub fn take_work(&mut self) -> u64 {
        std::mem::take(&mut self.work)
    }
}

impl SplitBound {
    fn new(
        problem: &PlainProblem,
        sum: &HalfSpace,
        changes: &[Changes],
        part_of: &[usize],
    ) -> Self {
        let count = part_of.iter().max().map_or(0, |last| last + 1);
        let mut parts: Vec<Summand> =
            (0..count).map(|_| Summand { weights: Vec::new(), start: 0, step: 0 }).collect();
        let mut terms = FxHashMap::default();
        for (&(place, weight), &at) in sum.iter().zip(part_of) {
            parts[at].weights.push((place, weight));
            parts[at].start += i128::from(weight) * i128::from(problem.start(place).tokens);
            terms.insert(place, (at, weight));
        }
        for (at, change) in changes.iter().flat_map(|changes| totals(changes, |term| part_of[term]))
        {
            if change != 0 {
                parts[at].step = change.unsigned_abs().gcd(parts[at].step);
            }
        }
        Self { parts, terms, is_used: false }
    }

    /// A part whose step divides all its weights has no value to skip.
    fn can_help(&self) -> bool {
        let skips = |part: &Summand| {
            part.step > 1 && part.weights.iter().any(|term| u128::from(term.1) % part.step != 0)
        };
        self.parts.len() > 1 && self.parts.iter().any(skips)
    }

    fn excludes(&self, marking: &[Entry], needs: &mut Vec<i128>) -> bool {
        needs.clear();
        needs.resize(self.parts.len(), 0);
        for (place, count) in marking {
            if let Some(&(at, weight)) = self.terms.get(place) {
                needs[at] += i128::from(weight) * i128::from(*count);
            }
        }
        let spare = |(part, &need): (&Summand, &i128)| match part.step as i128 {
            0 => (part.start - need).min(0),
            step => (part.start - need).div_euclid(step) * step,
        };
        self.parts.iter().zip(needs.iter()).map(spare).sum::<i128>() < 0
    }
}

fn changes(problem: &PlainProblem, sum: &HalfSpace) -> Vec<Changes> {
    let net = &problem.net;
    let mut by_transition: BTreeMap<_, Changes> = BTreeMap::new();
    for (term, &(place, weight)) in sum.iter().enumerate() {
        let movers: BTreeSet<_> = net.takers(place).iter().chain(net.givers(place)).collect();
        for &id in movers {
            let transition = net.transition(id);
            let by = i128::from(transition.post().count(place))
                - i128::from(transition.pre().count(place));
            if by != 0 {
                by_transition.entry(id).or_default().push((term, by * i128::from(weight)));
            }
        }
    }
    by_transition.into_values().collect()
}

fn totals(changes: &Changes, mut group_of: impl FnMut(usize) -> usize) -> BTreeMap<usize, i128> {
    let mut totals = BTreeMap::new();
    changes.iter().for_each(|&(term, by)| *totals.entry(group_of(term)).or_default() += by);
    totals
}

/// Numbers the terms by part. Terms are joined when a transition moves a remainder between them.
/// The simplest transitions go first, since their joins often spare those of the others.
fn group(terms: usize, changes: &[Changes], modulus: i128) -> Vec<usize> {
    fn root(parents: &mut [usize], mut term: usize) -> usize {
        while parents[term] != term {
            parents[term] = parents[parents[term]];
            term = parents[term];
        }
        term
    }
    let mut parents: Vec<usize> = (0..terms).collect();
    let mut ordered: Vec<(usize, usize)> = changes.iter().map(Vec::len).zip(0..).collect();
    ordered.sort_unstable();
    for (_, index) in ordered {
        let totals = totals(&changes[index], |term| root(&mut parents, term));
        let mut uneven = totals.into_iter().filter(|total| total.1 % modulus != 0);
        if let Some((first, _)) = uneven.next() {
            uneven.for_each(|(other, _)| parents[other] = first);
        }
    }
    let mut numbers = FxHashMap::default();
    let number = |term| {
        let next = numbers.len();
        *numbers.entry(root(&mut parents, term)).or_insert(next)
    };
    (0..terms).map(number).collect()
}
