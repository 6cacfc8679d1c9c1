//! The most that a sum of places can hold by the state equation.
//!
//! Weights that refute one value refute all from some lower one up, so the next question is just
//! below that. This is Newton's method, and the simplex goes on from its last basis each time.

use super::super::SharedSystem;
use super::relaxation::{Feasibility, Relaxation};
use crate::certificate::{Cases, Certificate, Invariant, Justification, Lemma, Safety};
use crate::engines::knowledge::Knowledge;
use crate::limits::{Meter, Pause, Resumable};
use crate::net::{Count, Literal, Marking, PlaceId, Terms};
use dashu_int::ops::Gcd;
use std::sync::Arc;

/// The simplex is interrupted after this much work, to see whether the turn is over.
const SIMPLEX_STINT: u64 = 5_000;
/// The first value asked for is this many times the tokens at the start: rarely too small, and small
/// enough for floats to stay accurate.
const FIRST_GUESS: i64 = 64;

pub struct LinearBound {
    known: Arc<Knowledge>,
    /// The sum is this, times `unit`.
    terms: Terms,
    unit: Count,
    relaxation: Relaxation,
    asked: i64,
    /// The least value refuted so far, and its ground.
    refuted: Option<(i64, Justification)>,
}

impl LinearBound {
    /// A place that is named twice counts twice. With special arcs, it is the relaxed net's ceiling.
    pub fn new(shared: &SharedSystem, places: &[PlaceId]) -> Option<Self> {
        let tokens: i64 = shared.system().initial.iter().map(|start| i64::from(start.tokens)).sum();
        let weights = Marking::sum(places.iter().map(|&place| (place, 1)).collect()).ok()?;
        let unit = weights.iter().map(|weight| weight.1).reduce(Gcd::gcd)?;
        let relaxed = || Arc::new(Knowledge::new(shared.system().relaxed()));
        let known = shared.knowledge().cloned().unwrap_or_else(relaxed);
        let mut ceiling = Self {
            terms: weights.iter().map(|&(place, n)| (place, (n / unit).into())).collect(),
            unit,
            relaxation: Relaxation::new(&known),
            known,
            asked: 0,
            refuted: None,
        };
        ceiling.relaxation.restart(1.0);
        ceiling.ask(FIRST_GUESS.saturating_mul(tokens + 1).min(Count::MAX.into()))?;
        Some(ceiling)
    }

    fn ask(&mut self, value: i64) -> Option<()> {
        let literal = Literal::of(self.relaxation.gates());
        self.relaxation.define(Some((&self.terms, value)))?;
        self.relaxation.retract(0);
        self.relaxation.assume(literal, 0);
        self.asked = value;
        Some(())
    }

    /// The largest value that `ground` leaves, if that is still to be asked about.
    fn lower_to(&mut self, ground: Justification) -> Option<i64> {
        let Justification::Weights { factors, plus } = &ground else { return None };
        let tokens = |place: PlaceId| i128::from(self.known.system.start(place).tokens);
        let own: i128 = self.terms.iter().map(|&(p, n)| i128::from(n) * tokens(p)).sum();
        let others: i128 =
            plus.iter().map(|&(place, weight)| i128::from(weight) * tokens(place)).sum();
        let most = i64::try_from(own + others / i128::from(*factors.first()?)).ok()?;
        self.refuted = Some((most + 1, ground));
        (i128::from(most) > own).then_some(most)
    }

    fn result(&mut self) -> Option<(Count, Certificate)> {
        let (value, ground) = self.refuted.take()?;
        let mut cases = Cases { circuit: Default::default(), lemmas: Vec::new() };
        let terms = self.terms.iter().map(|&(place, n)| (place, n.into()));
        let clause = vec![!cases.circuit.at_least(terms, value.into()).ok()?];
        cases.lemmas.push(Lemma { clause, ground });
        let proof =
            Safety { siphon: self.known.siphon.clone(), ..Safety::of(Invariant::Cases(cases)) };
        let count = Count::try_from(value - 1).ok()?.checked_mul(self.unit)?.checked_add(1)?;
        Some((count, Certificate::Safe(proof)))
    }
}

impl Resumable for LinearBound {
    /// The least value that it refutes, if any, with a proof that is still to be checked.
    type Output = Option<(Count, Certificate)>;

    fn resume(&mut self, meter: &mut Meter) -> Result<Self::Output, Pause> {
        loop {
            meter.spend(1 + self.relaxation.take_work());
            meter.checkpoint()?;
            let next = match self.relaxation.solve(SIMPLEX_STINT) {
                Feasibility::Paused => continue,
                Feasibility::Refuted(Some(lemma)) => self.lower_to(lemma.ground),
                Feasibility::Solution
                    if self.refuted.is_none() && self.asked < Count::MAX.into() =>
                {
                    Some(Count::MAX.into())
                }
                Feasibility::Solution | Feasibility::Refuted(None) => None,
            };
            if next.and_then(|value| self.ask(value)).is_none() {
                return Ok(self.result());
            }
        }
    }
}
