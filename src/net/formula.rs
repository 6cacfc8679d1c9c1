//! A condition on a marking in normal form: a circuit, and the literal of it that is meant.

use super::PlaceId;
use super::circuit::{Circuit, Gate, Literal, Terms};
use serde::{Deserialize, Serialize};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Formula {
    pub circuit: Circuit,
    pub root: Literal,
}

impl Formula {
    pub fn new(build: impl FnOnce(&mut Circuit) -> Literal) -> Self {
        let mut circuit = Circuit::default();
        Self { root: build(&mut circuit), circuit }
    }

    pub fn negated(self) -> Self {
        Self { root: !self.root, ..self }
    }

    /// A bound on the number of its minimal markings, if it compares only sums with numbers, and
    /// all of them from below. The bound stops growing at the largest `u64`.
    pub fn most_minimal_markings(&self) -> Option<u64> {
        // Each gate gives two counts: its own and its negation's, so a literal's index finds its
        // count. A conjunction has at most a marking for each choice from its parts. Its negation
        // is a disjunction, which has at most those of its parts together.
        let mut counts: Vec<Option<u64>> = Vec::with_capacity(2 * self.circuit.gates().len());
        for gate in self.circuit.gates() {
            let both = match gate {
                Gate::AtLeast(terms, bound) => {
                    let is_a_sum = terms.iter().all(|term| term.1 > 0);
                    [is_a_sum.then(|| ways_to_share(bound.unsigned_abs(), terms.len())), None]
                }
                Gate::All(parts) => [
                    parts.iter().try_fold(1, |n, p| Some(counts[p.index()]?.saturating_mul(n))),
                    parts.iter().try_fold(0, |n, &p| Some(counts[(!p).index()]?.saturating_add(n))),
                ],
            };
            counts.extend(both);
        }
        counts[self.root.index()]
    }

    /// Whether it holds, where `truth` tells of each comparison. If that leaves one open, the
    /// answer is one that holds either way, or nothing.
    pub fn evaluate(&self, mut truth: impl FnMut(&Terms, i64) -> Option<bool>) -> Option<bool> {
        self.value(self.root, &mut truth)
    }

    /// The truth in every marking that agrees with `count`, which gives nothing for "any number".
    pub fn holds_throughout<N: Into<u64>>(
        &self,
        count: impl Fn(PlaceId) -> Option<N>,
    ) -> Option<bool> {
        self.holds_from(|place| count(place).map_or((0, true), |tokens| (tokens.into(), false)))
    }

    /// The same, where `range` gives the least count of a place, and whether it may hold more.
    pub fn holds_from(&self, range: impl Fn(PlaceId) -> (u64, bool)) -> Option<bool> {
        self.evaluate(|terms, bound| {
            let (mut sum, mut can_rise, mut can_fall) = (0_i128, false, false);
            for &(place, factor) in terms {
                let (least, is_open) = range(place);
                sum = sum.checked_add(i128::from(factor) * i128::from(least))?;
                can_rise |= is_open && factor > 0;
                can_fall |= is_open && factor < 0;
            }
            let holds = sum >= bound.into();
            (!if holds { can_fall } else { can_rise }).then_some(holds)
        })
    }

    /// A formula is no larger as a tree than its text, whose nesting the readers limit.
    fn value(
        &self,
        literal: Literal,
        truth: &mut impl FnMut(&Terms, i64) -> Option<bool>,
    ) -> Option<bool> {
        let value = match self.circuit.gate(literal) {
            Gate::AtLeast(terms, bound) => truth(terms, *bound),
            Gate::All(parts) => {
                let mut all = Some(true);
                for &part in parts {
                    match self.value(part, truth) {
                        Some(true) => {}
                        Some(false) => return Some(literal.is_negated()),
                        None => all = None,
                    }
                }
                all
            }
        };
        value.map(|value| value != literal.is_negated())
    }
}

impl Circuit {
    /// Adds the gates of `formula`, and returns what its root is here.
    pub fn import(&mut self, formula: &Formula) -> Literal {
        let mut copies: Vec<Literal> = Vec::with_capacity(formula.circuit.gates().len());
        let copy_of =
            |copies: &[Literal], part: Literal| copies[part.gate()].negated_if(part.is_negated());
        for gate in formula.circuit.gates() {
            let copy = match gate {
                Gate::AtLeast(terms, bound) => self.add(Gate::AtLeast(terms.clone(), *bound)),
                Gate::All(parts) => {
                    self.all(parts.iter().map(|&part| copy_of(&copies, part)).collect())
                }
            };
            copies.push(copy);
        }
        copy_of(&copies, formula.root)
    }
}

/// In how many ways `tokens` can lie in `places`, or the largest `u64` if that is fewer. This is
/// the binomial coefficient of `tokens + places − 1` over `places − 1`, built up a place at a time.
fn ways_to_share(tokens: u64, places: usize) -> u64 {
    let ways = (1..places as u128).try_fold(1, |ways: u64, added| {
        u64::try_from(u128::from(ways) * (u128::from(tokens) + added) / added).ok()
    });
    ways.unwrap_or(u64::MAX)
}
