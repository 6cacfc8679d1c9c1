//! Proofs that a marking is not Q-coverable, or not Q-reachable: Algorithm 2 from the dual side.
//!
//! Invariant: a run that ends at the goal fires only live transitions, and leaves exactly the
//! goal's count in each place that is flagged exact.

use super::{Frame, HalfSpace, Invalid, require};
use crate::net::{Goal, Marking, PlaceId, TransitionId};
use dashu_int::IBig;
use rustc_hash::FxHashSet;

/// The non-zero weights of a token sum.
pub type Weights = Vec<(PlaceId, IBig)>;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Step {
    /// These places start empty and stay so: what takes from them never fires.
    Siphon(Vec<PlaceId>),
    /// The sum never grows and the goal needs all of it: what lowers it cannot fire.
    Tight(Weights),
    /// These places must end empty and could never be emptied: what fills them cannot fire.
    Trap(Vec<PlaceId>),
    /// Such a trap that starts marked. It ends the proof.
    MarkedTrap(Vec<PlaceId>),
    /// The sum never grows and the goal needs more of it. It ends the proof.
    Weights(Weights),
}

impl Step {
    pub fn is_final(&self) -> bool {
        matches!(self, Self::MarkedTrap(_) | Self::Weights(_))
    }
}

/// Checks that `steps` refute `goal`.
pub fn check_refutation(frame: &Frame, goal: &Goal, steps: &[Step]) -> Result<(), Invalid> {
    require!(steps.last().is_some_and(Step::is_final), "a refutation ends with no contradiction");
    frame.follow(goal, steps).map(|_| ())
}

impl Frame<'_> {
    /// Checks each step, and returns the transitions that each one drops.
    pub fn follow(&self, goal: &Goal, steps: &[Step]) -> Result<Vec<Vec<TransitionId>>, Invalid> {
        let mut frame = self.clone();
        let mut exact = vec![goal.exact; self.unbounded.len()];
        let follow_one = |step: &Step| match step {
            Step::Siphon(places) => frame.apply_siphon(places),
            Step::Trap(places) => frame.apply_trap(places, goal, &exact),
            Step::MarkedTrap(places) => {
                let is_marked = places.iter().any(|&place| self.system.start(place).tokens > 0);
                require!(is_marked, "a trap that is said to start marked starts empty");
                frame.apply_trap(places, goal, &exact)
            }
            Step::Tight(weights) => {
                let (excess, lowering) = frame.weigh(weights, goal, &exact)?;
                require!(excess == IBig::ZERO, "the marking does not need exactly the tight sum");
                weights.iter().filter(|w| w.1 > IBig::ZERO).for_each(|w| exact[w.0.index()] = true);
                frame.drop_all(&lowering);
                Ok(lowering)
            }
            Step::Weights(weights) => {
                let (excess, _) = frame.weigh(weights, goal, &exact)?;
                require!(
                    excess > IBig::ZERO,
                    "the marking needs no more than the weighted sum has"
                );
                Ok(Vec::new())
            }
        };
        steps.iter().map(follow_one).collect()
    }

    fn apply_trap(
        &mut self,
        places: &[PlaceId],
        goal: &Goal,
        exact: &[bool],
    ) -> Result<Vec<TransitionId>, Invalid> {
        let mut inside = vec![false; exact.len()];
        for &place in places {
            let ends_empty = exact[place.index()] && goal.numerator(place) == IBig::ZERO;
            require!(ends_empty, "the trap's place {} need not end empty", self.name(place));
            inside[place.index()] = true;
        }
        let touches = |side: &Marking| side.places().any(|place| inside[place.index()]);
        let mut dropped = Vec::new();
        for (id, transition) in self.live_transitions() {
            if touches(transition.post()) {
                dropped.push(id);
            } else {
                require!(!touches(transition.pre()), "{} can empty the trap", transition.name.id);
            }
        }
        self.drop_all(&dropped);
        Ok(dropped)
    }

    /// Takes time by the arcs of the weighted places, not by the size of the net.
    pub(super) fn check_half_space(&self, weights: &HalfSpace) -> Result<(), Invalid> {
        let (net, mut seen, mut changes) = (&self.system.net, FxHashSet::default(), Vec::new());
        for &(place, weight) in weights {
            let name = self.name(place);
            require!(seen.insert(place), "{name} has two weights");
            require!(
                !self.unbounded[place.index()],
                "{name} is unbounded, so it can have no weight"
            );
            let live = net.changers(place).iter().filter(|change| self.live[change.0.index()]);
            changes.extend(live.map(|&(id, by)| (id, i128::from(weight) * i128::from(by))));
        }
        changes.sort_by_key(|change| change.0);
        for parts in changes.chunk_by(|a, b| a.0 == b.0) {
            let change: i128 = parts.iter().map(|&(_, by)| by).sum();
            let name = &net.transition(parts[0].0).name.id;
            require!(change <= 0, "{name} raises the weighted sum");
        }
        Ok(())
    }

    pub(super) fn start_of(&self, weights: &HalfSpace) -> u128 {
        weights.iter().map(|&(p, w)| u128::from(w) * u128::from(self.system.start(p).tokens)).sum()
    }

    /// Checks that the weighted sum never grows. Returns by how much the goal exceeds its start
    /// (times the goal's denominator), and the transitions that lower it.
    fn weigh(
        &self,
        weights: &Weights,
        goal: &Goal,
        exact: &[bool],
    ) -> Result<(IBig, Vec<TransitionId>), Invalid> {
        let mut weight_of: Vec<Option<&IBig>> = vec![None; exact.len()];
        let mut excess = IBig::ZERO;
        for (place, weight) in weights {
            let (index, name) = (place.index(), self.name(*place));
            require!(weight_of[index].replace(weight).is_none(), "{name} has two weights");
            require!(!self.unbounded[index], "{name} is unbounded, so it can have no weight");
            require!(exact[index] || *weight >= IBig::ZERO, "{name} has a negative weight");
            let start = &goal.denominator * self.system.start(*place).tokens;
            excess += weight * (goal.numerator(*place) - start);
        }
        let mut lowering = Vec::new();
        for (id, transition) in self.live_transitions() {
            let changes = transition.effect().iter();
            let change: IBig =
                changes.filter_map(|&(p, by)| Some(weight_of[p.index()]? * by)).sum();
            require!(change <= IBig::ZERO, "{} raises the weighted sum", transition.name.id);
            if change < IBig::ZERO {
                lowering.push(id);
            }
        }
        Ok((excess, lowering))
    }
}
