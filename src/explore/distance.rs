//! How far a marking is from a formula, kept up to date as tokens move.
//!
//! A comparison is as far as its sum is off, "and" adds distances, and "or" takes the least. So the
//! distance is 0 exactly when the formula holds.

use crate::limits::Random;
use crate::net::{Formula, Gate, Initial, Literal, PlaceId, Terms};
use std::sync::Arc;

/// Capping each comparison here keeps the sums of them in range.
const FURTHEST: i128 = 1 << 32;

/// Chance stretches a distance to up to two, five or many times its length.
const SPREADS: [u64; 3] = [1 << 10, 1 << 12, 1 << 18];

/// A literal that the root depends on.
enum Subformula {
    /// Its sum must be at least the bound. A negated comparison has its signs turned.
    Comparison {
        bound: i128,
        terms: Terms,
    },
    All(Vec<u32>),
    Any(Vec<u32>),
}

/// What does not change. Each part comes after its own parts, and the root is the last.
#[derive(Default)]
struct Wiring {
    parts: Vec<Subformula>,
    holders: Vec<Vec<u32>>,
    /// For each place, the comparisons that count it, with their factors.
    readers: Vec<Vec<(u32, i64)>>,
}

#[derive(Clone, Copy, Default)]
struct AtomDistance {
    distance: u64,
    /// Of a comparison its sum; of an "or", how many parts are at its distance.
    tally: i128,
}

#[derive(Clone)]
pub struct Distance {
    wiring: Arc<Wiring>,
    readings: Vec<AtomDistance>,
    pub work: u64,
}

impl Wiring {
    fn add(&mut self, formula: &Formula, literal: Literal, numbers: &mut [Option<u32>]) -> u32 {
        if let Some(number) = numbers[literal.index()] {
            return number;
        }
        let is_negated = literal.is_negated();
        let part = match formula.circuit.gate(literal) {
            Gate::AtLeast(terms, bound) => {
                for &(place, factor) in terms {
                    let reader =
                        (self.parts.len() as u32, if is_negated { -factor } else { factor });
                    self.readers[place.index()].push(reader);
                }
                let sign = if is_negated { -1 } else { 1 };
                let terms = terms.iter().map(|&(place, factor)| (place, sign * factor)).collect();
                Subformula::Comparison {
                    bound: if is_negated { 1 - bound } else { *bound }.into(),
                    terms,
                }
            }
            Gate::All(parts) => {
                let parts: Vec<u32> = parts
                    .iter()
                    .map(|p| self.add(formula, p.negated_if(is_negated), numbers))
                    .collect();
                parts
                    .iter()
                    .for_each(|&part| self.holders[part as usize].push(self.parts.len() as u32));
                if is_negated { Subformula::Any(parts) } else { Subformula::All(parts) }
            }
        };
        self.parts.push(part);
        self.holders.push(Vec::new());
        *numbers[literal.index()].insert(self.parts.len() as u32 - 1)
    }
}

impl Distance {
    pub fn new(formula: &Formula, start: &[Initial]) -> Self {
        let mut wiring = Wiring { readers: vec![Vec::new(); start.len()], ..Wiring::default() };
        wiring.add(formula, formula.root, &mut vec![None; 2 * formula.circuit.gates().len()]);
        let mut readings = vec![AtomDistance::default(); wiring.parts.len()];
        for (readers, start) in wiring.readers.iter().zip(start) {
            for &(part, factor) in readers {
                readings[part as usize].tally += i128::from(factor) * i128::from(start.tokens);
            }
        }
        for (at, part) in wiring.parts.iter().enumerate() {
            match part {
                Subformula::Comparison { bound, .. } => {
                    readings[at].distance = shortfall(readings[at].tally, *bound)
                }
                Subformula::All(parts) => {
                    readings[at].distance =
                        parts.iter().map(|&p| readings[p as usize].distance).sum()
                }
                Subformula::Any(parts) => readings[at] = nearest(&readings, parts),
            }
        }
        Self { wiring: Arc::new(wiring), readings, work: 0 }
    }

    pub fn total(&self) -> u64 {
        self.readings[self.readings.len() - 1].distance
    }

    pub fn of(&self, part: u32) -> u64 {
        self.readings[part as usize].distance
    }

    pub fn is_met(&self, part: u32) -> bool {
        self.of(part) == 0
    }

    pub fn terms(&self, comparison: u32) -> &[(PlaceId, i64)] {
        if let Subformula::Comparison { terms, .. } = &self.wiring.parts[comparison as usize] {
            terms
        } else {
            &[]
        }
    }

    /// A comparison that keeps the formula from holding. Of an "and" any unmet part is taken, and
    /// of an "or" a near one, which stays the same for the same `salt`.
    pub fn unmet_comparison(&mut self, salt: u64, random: &mut Random) -> Option<u32> {
        let mut part = self.readings.len() as u32 - 1;
        loop {
            part = match &self.wiring.parts[part as usize] {
                Subformula::Comparison { .. } => return Some(part),
                Subformula::All(parts) => {
                    let (later, first) = parts.split_at(random.usize(..=parts.len()));
                    let mut parts = first.iter().chain(later).enumerate();
                    let (looks, &unmet) = parts.find(|(_, part)| !self.is_met(**part))?;
                    self.work += looks as u64;
                    unmet
                }
                Subformula::Any(parts) => {
                    let spread = SPREADS[(salt % SPREADS.len() as u64) as usize];
                    let stretched = |&&part: &&u32| {
                        let chance = Random::with_seed(salt << 32 | u64::from(part)).u64(..spread);
                        self.of(part).saturating_mul(SPREADS[0] + chance)
                    };
                    let chosen = *parts.iter().min_by_key(stretched)?;
                    self.work += parts.len() as u64;
                    chosen
                }
            };
        }
    }

    pub fn size(&self) -> usize {
        self.readings.len()
    }

    /// Whether such a change to the place can bring the formula nearer.
    pub fn is_helped_by(&self, place: PlaceId, change: i64) -> bool {
        self.wiring.readers[place.index()].iter().any(|reader| (reader.1 > 0) == (change > 0))
    }

    pub fn reads(&self, place: PlaceId) -> bool {
        !self.wiring.readers[place.index()].is_empty()
    }

    pub fn shift(&mut self, effect: &[(PlaceId, i64)], times: i64) {
        let (wiring, readings) = (&*self.wiring, &mut self.readings[..]);
        for &(place, by) in effect {
            for &(part, factor) in &wiring.readers[place.index()] {
                let Subformula::Comparison { bound, .. } = wiring.parts[part as usize] else {
                    continue;
                };
                let reading = &mut readings[part as usize];
                reading.tally += i128::from(factor) * i128::from(by * times);
                let distance = shortfall(reading.tally, bound);
                self.work += 1 + update(wiring, readings, part, distance);
            }
        }
    }
}

fn shortfall(sum: i128, bound: i128) -> u64 {
    (bound - sum).clamp(0, FURTHEST) as u64
}

fn nearest(readings: &[AtomDistance], parts: &[u32]) -> AtomDistance {
    let distances = || parts.iter().map(|&part| readings[part as usize].distance);
    let distance = distances().min().unwrap_or(FURTHEST as u64);
    AtomDistance { distance, tally: distances().filter(|&own| own == distance).count() as i128 }
}

/// Passes a part's new distance up, and returns the work done.
///
/// Holders come in rising order, so an "or" may be reached through a lower holder, and look at all
/// its parts again, before it is told of this part. It then counts this part twice or not at all.
/// Taking the holders from the last to the first rules that out.
fn update(wiring: &Wiring, readings: &mut [AtomDistance], part: u32, new: u64) -> u64 {
    let old = std::mem::replace(&mut readings[part as usize].distance, new);
    if old == new {
        return 0;
    }
    let mut work = 0;
    for &holder in wiring.holders[part as usize].iter().rev() {
        let own = &mut readings[holder as usize];
        let distance = match &wiring.parts[holder as usize] {
            Subformula::Any(_) if new < own.distance => {
                own.tally = 1;
                new
            }
            Subformula::Any(parts) => {
                own.tally += i128::from(new == own.distance) - i128::from(old == own.distance);
                if own.tally > 0 {
                    continue;
                }
                let AtomDistance { distance, tally } = nearest(readings, parts);
                readings[holder as usize].tally = tally;
                work += parts.len() as u64 / 4;
                distance
            }
            _ => own.distance + new - old,
        };
        work += 1 + update(wiring, readings, holder, distance);
    }
    work + wiring.holders[part as usize].len() as u64 / 4
}
