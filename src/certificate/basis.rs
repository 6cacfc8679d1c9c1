//! Checks a backward invariant: ↑M holds no initial marking, and each target and each
//! predecessor of ↑M is in ↑M or is not coverable.

use super::split_sum::CheckedSplit;
use super::{Exclusions, Frame, HalfSpace, Invalid, check_refutation, describe, require};
use crate::net::{Count, Entry, Goal, Marking, PlaceId};
use std::collections::BTreeMap;

pub(super) fn check(
    frame: &Frame,
    targets: &[Marking],
    basis: &[Marking],
    Exclusions { half_spaces, split_sums, refuted }: &Exclusions,
) -> Result<(), Invalid> {
    let (system, net) = (frame.system, &frame.system.net);
    let mut known = Prefixes(vec![Default::default()]);
    for element in basis {
        let fits = |&(p, n): &Entry| frame.unbounded[p.index()] || system.start(p).allows(n);
        let is_initial = element.iter().all(fits);
        require!(!is_initial, "an initial marking covers {}", describe(system, element));
        known.insert(element);
    }
    for (marking, steps) in refuted {
        check_refutation(frame, &Goal::cover(marking), steps)?;
        known.insert(marking);
    }
    let mut bounds = Vec::new();
    for weights in half_spaces {
        frame.check_half_space(weights)?;
        bounds.push((weights, frame.start_of(weights)));
    }
    let splits = split_sums.iter().map(|parts| CheckedSplit::new(frame, parts));
    let splits = splits.collect::<Result<Vec<_>, _>>()?;

    let mut is_settled = |marking: &[Entry]| {
        if frame.excludes(marking) || known.has_below(marking) {
            return true;
        }
        let violated = bounds.iter().position(|(weights, start)| weigh(weights, marking) > *start);
        // Neighbouring markings tend to fail the same half-space.
        violated.inspect(|&at| bounds[..=at].rotate_right(1)).is_some()
            || splits.iter().any(|split| split.excludes(marking))
    };
    for target in targets {
        require!(is_settled(target), "the target {} is left open", describe(system, target));
    }
    for element in basis {
        let mut raisers: Vec<_> = element.places().flat_map(|p| net.raisers(p)).collect();
        raisers.retain(|transition| frame.live[transition.index()]);
        raisers.sort_unstable();
        raisers.dedup();
        for transition in raisers.into_iter().map(|&id| net.transition(id)) {
            let (pre, post) = (transition.pre(), transition.post());
            // A count cut off at the maximum stands for more markings, never for fewer.
            let before = |&(p, n): &Entry| -> (PlaceId, Count) {
                (p, n.saturating_sub(post.count(p)).saturating_add(pre.count(p)))
            };
            let predecessor =
                Marking::join(element.iter().map(before).chain(pre.iter().copied()).collect());
            require!(
                is_settled(&predecessor),
                "the basis is not closed: {} leads from {} to {}",
                transition.name.id,
                describe(system, &predecessor),
                describe(system, element)
            );
        }
    }
    Ok(())
}

fn weigh(weights: &HalfSpace, marking: &[Entry]) -> u128 {
    let weighted = marking.iter().filter_map(|&(place, count)| {
        let at = weights.binary_search_by_key(&place, |weight| weight.0).ok()?;
        Some(u128::from(weights[at].1) * u128::from(count))
    });
    weighted.sum()
}

/// A prefix tree of markings: each node has its children, and whether a marking ends there.
struct Prefixes(Vec<(BTreeMap<Entry, usize>, bool)>);

impl Prefixes {
    fn insert(&mut self, marking: &[Entry]) {
        let mut node = 0;
        for &entry in marking {
            let fresh = self.0.len();
            node = *self.0[node].0.entry(entry).or_insert(fresh);
            if node == fresh {
                self.0.push(Default::default());
            }
        }
        self.0[node].1 = true;
    }

    fn has_below(&self, marking: &[Entry]) -> bool {
        let mut open = vec![(0, marking)];
        while let Some((node, rest)) = open.pop() {
            let (children, ends_marking) = &self.0[node];
            if *ends_marking {
                return true;
            }
            for (at, &(place, count)) in rest.iter().enumerate() {
                let below = children.range((place, 0)..=(place, count));
                open.extend(below.map(|(_, &child)| (child, &rest[at + 1..])));
            }
        }
        false
    }
}
