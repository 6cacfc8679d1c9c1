//! The parts of formulas: linear comparisons under "and", "or" and "not".
//!
//! A circuit holds each distinct part once, in a normal form, and each after its own parts. Stored
//! proofs by cases find their target's gates through that form, so it must not change.

use super::{Entry, Marking, Net, PlaceId, Transition};
use dashu_int::ops::Gcd;
use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};
use std::ops::Not;

/// A gate of a circuit, or its negation: twice the gate's position, and 1 more if it is negated.
/// Gate 0 is the conjunction of nothing, which is true.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub struct Literal(u32);

impl Literal {
    pub const TRUE: Self = Self(0);
    pub const FALSE: Self = Self(1);

    pub fn of(gate: usize) -> Self {
        Self(2 * gate as u32)
    }

    pub fn gate(self) -> usize {
        self.index() / 2
    }

    /// Below twice the number of gates.
    pub fn index(self) -> usize {
        self.0 as usize
    }

    pub fn is_negated(self) -> bool {
        self.0 % 2 == 1
    }

    pub fn negated_if(self, condition: bool) -> Self {
        Self(self.0 ^ u32::from(condition))
    }
}

impl Not for Literal {
    type Output = Self;

    fn not(self) -> Self {
        self.negated_if(true)
    }
}

/// Factors of places: sorted, not zero, with no common divisor, and the first positive.
pub type Terms = Vec<(PlaceId, i64)>;

#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub enum Gate {
    /// The sum is at least the bound.
    AtLeast(Terms, i64),
    /// Sorted, and of different gates.
    All(Vec<Literal>),
}

/// A factor or a bound is too large to compute with.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct TooLarge;

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Circuit {
    gates: Vec<Gate>,
    /// Filled when a gate is added, and so not sent along.
    #[serde(skip)]
    known: FxHashMap<Gate, u32>,
}

impl Default for Circuit {
    fn default() -> Self {
        Self { gates: vec![Gate::All(Vec::new())], known: FxHashMap::default() }
    }
}

impl PartialEq for Circuit {
    fn eq(&self, other: &Self) -> bool {
        self.gates == other.gates
    }
}

impl Circuit {
    /// Up to here a float holds a whole number exactly, and JSON readers do not round it.
    const LARGEST: i128 = 1 << 52;

    pub fn gates(&self) -> &[Gate] {
        &self.gates
    }

    pub fn gate(&self, literal: Literal) -> &Gate {
        &self.gates[literal.gate()]
    }

    /// `Σ factor · place ≥ bound`. A place may occur several times.
    pub fn at_least(
        &mut self,
        terms: impl IntoIterator<Item = (PlaceId, i128)>,
        bound: i128,
    ) -> Result<Literal, TooLarge> {
        let mut terms: Vec<_> = terms.into_iter().collect();
        let is_small = |number: i128| number.unsigned_abs() <= Self::LARGEST.unsigned_abs();
        if !is_small(bound) || !terms.iter().all(|term| is_small(term.1)) {
            return Err(TooLarge);
        }
        terms.sort_unstable();
        let merged = terms
            .chunk_by(|a, b| a.0 == b.0)
            .map(|same| (same[0].0, same.iter().map(|t| t.1).sum()));
        let terms: Vec<(PlaceId, i128)> = merged.filter(|term| term.1 != 0).collect();
        // Counts are never negative, which settles a sum whose factors have one sign.
        if bound <= 0 && terms.iter().all(|term| term.1 > 0) {
            return Ok(Literal::TRUE);
        }
        if bound > 0 && terms.iter().all(|term| term.1 < 0) {
            return Ok(Literal::FALSE);
        }
        // Counts are whole, so "not at least c" is "at most c − 1", and a bound may be rounded up.
        let is_turned = terms[0].1 < 0;
        let (sign, bound) = if is_turned { (-1, 1 - bound) } else { (1, bound) };
        let divisor =
            terms.iter().fold(0, |divisor: u128, term| term.1.unsigned_abs().gcd(divisor)) as i128;
        let rounded_up = -(-bound).div_euclid(divisor);
        let narrow = |number: i128| is_small(number).then_some(number as i64).ok_or(TooLarge);
        let terms =
            terms.iter().map(|&(place, factor)| Ok((place, narrow(sign * factor / divisor)?)));
        let gate = Gate::AtLeast(terms.collect::<Result<_, _>>()?, rounded_up as i64);
        Ok(self.add(gate).negated_if(is_turned))
    }

    pub fn holds_at_least(&mut self, place: PlaceId, count: u64) -> Literal {
        match count {
            0 => Literal::TRUE,
            _ => self.add(Gate::AtLeast(vec![(place, 1)], count.min(i64::MAX as u64) as i64)),
        }
    }

    pub fn covers(&mut self, marking: &[Entry]) -> Literal {
        let parts = marking
            .iter()
            .map(|&(place, count)| self.holds_at_least(place, count.into()))
            .collect();
        self.all(parts)
    }

    pub fn enables(&mut self, transition: &Transition) -> Literal {
        let mut parts = vec![self.covers(transition.pre())];
        parts.extend(transition.inhibitors().map(|(p, n)| !self.holds_at_least(p, n.into())));
        self.all(parts)
    }

    /// No transition is enabled.
    pub fn deadlock(&mut self, net: &Net) -> Literal {
        let disabled = net.transitions().iter().map(|t| !self.enables(t)).collect();
        self.all(disabled)
    }

    pub fn exactly(&mut self, net: &Net, marking: &Marking) -> Literal {
        let mut parts = vec![self.covers(marking)];
        parts.extend(
            net.place_ids().map(|p| !self.holds_at_least(p, u64::from(marking.count(p)) + 1)),
        );
        self.all(parts)
    }

    pub fn all(&mut self, mut parts: Vec<Literal>) -> Literal {
        parts.sort_unstable();
        parts.dedup();
        parts.retain(|&part| part != Literal::TRUE);
        match parts[..] {
            [] => Literal::TRUE,
            // Sorted, "false" comes first, and a literal stands beside its negation.
            [Literal::FALSE, ..] => Literal::FALSE,
            [only] => only,
            _ if parts.windows(2).any(|pair| pair[0] == !pair[1]) => Literal::FALSE,
            _ => self.add(Gate::All(parts)),
        }
    }

    pub fn any(&mut self, mut parts: Vec<Literal>) -> Literal {
        parts.iter_mut().for_each(|part| *part = !*part);
        !self.all(parts)
    }

    pub(super) fn add(&mut self, gate: Gate) -> Literal {
        if self.known.is_empty() {
            self.known = self.gates.iter().cloned().zip(0..).collect();
        }
        let number = self.known.entry(gate).or_insert_with_key(|gate| {
            self.gates.push(gate.clone());
            self.gates.len() as u32 - 1
        });
        Literal::of(*number as usize)
    }
}
