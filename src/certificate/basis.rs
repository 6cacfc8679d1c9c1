//! Checks a backward invariant: ↑M holds no initial marking, and each target and each
//! predecessor of ↑M is in ↑M or is not coverable.

use super::prefixes::Prefixes;
use super::split_sum::CheckedSplit;
use super::{
    Exclusions, Frame, HalfSpace, Invalid, check_refutation, describe, predecessors, require,
};
use crate::net::{Entry, Goal, Marking, Net};

pub(super) fn check(
    frame: &Frame,
    net: &Net,
    targets: &[Marking],
    basis: &[Marking],
    exclusions: &Exclusions,
) -> Result<(), Invalid> {
    check_start_is_outside(frame, basis)?;
    let mut settled = Settled::checked(frame, basis, exclusions)?;
    check_targets_are_settled(&mut settled, targets)?;
    check_predecessors_are_settled(&mut settled, net, basis)
}

fn check_start_is_outside(frame: &Frame, basis: &[Marking]) -> Result<(), Invalid> {
    let system = frame.system;
    let fits = |&(p, n): &Entry| frame.unbounded[p.index()] || system.start(p).allows(n);
    for element in basis {
        let is_initial = element.iter().all(fits);
        require!(!is_initial, "an initial marking covers {}", describe(system, element));
    }
    Ok(())
}

fn check_targets_are_settled(settled: &mut Settled, targets: &[Marking]) -> Result<(), Invalid> {
    let system = settled.frame.system;
    for target in targets {
        require!(settled.holds(target), "the target {} is left open", describe(system, target));
    }
    Ok(())
}

/// By a transition that raises none of an element's places, the predecessor is above the element.
fn check_predecessors_are_settled(
    settled: &mut Settled,
    net: &Net,
    basis: &[Marking],
) -> Result<(), Invalid> {
    let (frame, system) = (settled.frame, settled.frame.system);
    for element in basis {
        let mut raisers: Vec<_> = element.places().flat_map(|p| net.raisers(p)).collect();
        raisers.retain(|transition| frame.live[transition.index()]);
        raisers.sort_unstable();
        raisers.dedup();
        for transition in raisers.into_iter().map(|&id| net.transition(id)) {
            predecessors::for_each(transition, element, &mut |predecessor| {
                require!(
                    settled.holds(&predecessor),
                    "the basis is not closed: {} leads from {} to {}",
                    transition.name.id,
                    describe(system, &predecessor),
                    describe(system, element)
                );
                Ok(())
            })?;
        }
    }
    Ok(())
}

/// The markings that are in ↑M, or that a checked exclusion shows not to be coverable.
struct Settled<'a> {
    frame: &'a Frame<'a>,
    /// The basis and the refuted markings.
    known: Prefixes,
    bounds: Vec<CheckedSum<'a>>,
    /// For each place, the bounds that weigh it.
    weighing: Vec<Vec<usize>>,
    /// Neighbouring markings tend to fail the same half-space.
    last_violated: usize,
    splits: Vec<CheckedSplit>,
}

/// A weighted sum that never grows beyond its start.
struct CheckedSum<'a> {
    weights: &'a HalfSpace,
    start: u128,
}

impl<'a> Settled<'a> {
    fn checked(
        frame: &'a Frame<'a>,
        basis: &[Marking],
        Exclusions { half_spaces, split_sums, refuted }: &'a Exclusions,
    ) -> Result<Self, Invalid> {
        let mut known = Prefixes::default();
        for element in basis {
            known.insert(element);
        }
        for (marking, steps) in refuted {
            check_refutation(frame, &Goal::cover(marking), steps)?;
            known.insert(marking);
        }
        let (mut bounds, mut weighing) = (Vec::new(), vec![Vec::new(); frame.unbounded.len()]);
        for weights in half_spaces {
            frame.check_half_space(weights)?;
            weights.iter().for_each(|weight| weighing[weight.0.index()].push(bounds.len()));
            bounds.push(CheckedSum { weights, start: frame.start_of(weights) });
        }
        let splits = split_sums.iter().map(|parts| CheckedSplit::new(frame, parts));
        let splits = splits.collect::<Result<_, _>>()?;
        Ok(Self { frame, known, bounds, weighing, last_violated: 0, splits })
    }

    fn holds(&mut self, marking: &[Entry]) -> bool {
        if self.frame.excludes(marking) || self.known.has_below(marking) {
            return true;
        }
        let is_violated =
            |at: &usize| self.bounds.get(*at).is_some_and(|b| weigh(b.weights, marking) > b.start);
        let near = marking.iter().flat_map(|entry| self.weighing[entry.0.index()].iter().copied());
        if let Some(at) = [self.last_violated].into_iter().chain(near).find(is_violated) {
            self.last_violated = at;
            return true;
        }
        self.splits.iter().any(|split| split.excludes(marking))
    }
}

fn weigh(weights: &HalfSpace, marking: &[Entry]) -> u128 {
    let weighted = marking.iter().filter_map(|&(place, count)| {
        let at = weights.binary_search_by_key(&place, |weight| weight.0).ok()?;
        Some(u128::from(weights[at].1) * u128::from(count))
    });
    weighted.sum()
}
