//! Checks a forward invariant: ω-markings that cover the initial markings, are closed under
//! firing, and cover no target. Unbounded places count as ω in all of them, listed or not.
//! Inhibitors are left out, since they may let a marking fire that is below one which they block.

use super::firing::{count, successor};
use super::{Frame, Invalid, OMEGA, OmegaMarking, describe, require};
use crate::net::{Entry, Marking, Net, PlaceId, Transition};
use rustc_hash::FxHashSet;

pub(super) fn check(
    frame: &Frame,
    net: &Net,
    targets: &[Marking],
    markings: &[OmegaMarking],
) -> Result<(), Invalid> {
    let cover = Cover::new(frame, markings)?;
    cover.check_start_is_inside()?;
    cover.check_targets_are_outside(targets)?;
    cover.check_successors_are_inside(net)
}

struct Cover<'a> {
    frame: &'a Frame<'a>,
    markings: &'a [OmegaMarking],
    listed: FxHashSet<&'a OmegaMarking>,
    /// For each place, the markings that mark it.
    holders: Vec<Vec<&'a OmegaMarking>>,
}

impl<'a> Cover<'a> {
    fn new(frame: &'a Frame<'a>, markings: &'a [OmegaMarking]) -> Result<Self, Invalid> {
        let mut holders = vec![Vec::new(); frame.system.initial.len()];
        for marking in markings {
            require!(marking.is_sorted_by(|a, b| a.0 < b.0), "an ω-marking names a place twice");
            for (place, _) in marking {
                holders[place.index()].push(marking);
            }
        }
        Ok(Self { frame, markings, listed: markings.iter().collect(), holders })
    }

    fn check_start_is_inside(&self) -> Result<(), Invalid> {
        let system = self.frame.system;
        let start: Vec<Entry> =
            system.net.place_ids().map(|p| (p, system.start(p).tokens)).collect();
        require!(
            self.covers(&self.bounded_part(&start)),
            "no ω-marking covers the initial marking"
        );
        Ok(())
    }

    fn check_targets_are_outside(&self, targets: &[Marking]) -> Result<(), Invalid> {
        let system = self.frame.system;
        for target in targets {
            let is_avoided =
                self.frame.excludes(target) || !self.covers(&self.bounded_part(target));
            require!(is_avoided, "an ω-marking covers the target {}", describe(system, target));
        }
        Ok(())
    }

    fn check_successors_are_inside(&self, net: &Net) -> Result<(), Invalid> {
        // Each transition is filed under one place that it needs, or last if it needs none.
        let last = self.holders.len();
        let mut waiting = vec![Vec::new(); last + 1];
        for (transition, _) in net.transitions().iter().zip(&self.frame.live).filter(|it| *it.1) {
            let needs = self.bounded_part(transition.pre());
            let places = needs.iter().map(|(place, _)| place.index());
            let rarest = places.min_by_key(|&place| self.holders[place].len());
            waiting[rarest.unwrap_or(last)].push((transition, needs));
        }
        for marking in self.markings {
            let files = marking.iter().map(|(place, _)| place.index()).chain([last]);
            for (transition, needs) in files.flat_map(|file| &waiting[file]) {
                require!(
                    !is_below(needs, marking) || self.covers(&self.successor(marking, transition)),
                    "{} leads out of the ω-markings from {}",
                    transition.name.id,
                    describe(self.frame.system, marking)
                );
            }
        }
        Ok(())
    }

    /// The transition must be enabled.
    fn successor(&self, marking: &OmegaMarking, transition: &Transition) -> OmegaMarking {
        let held = |place| if self.is_bounded(place) { count(marking, place) } else { OMEGA };
        let mut next = successor(marking, transition, &held);
        next.retain(|entry| self.is_bounded(entry.0));
        next
    }

    fn covers(&self, small: &OmegaMarking) -> bool {
        let lists = small.iter().map(|(place, _)| &self.holders[place.index()]);
        match lists.min_by_key(|list| list.len()) {
            Some(rarest) => {
                self.listed.contains(small)
                    || rarest.iter().rev().any(|large| is_below(small, large))
            }
            None => !self.markings.is_empty(),
        }
    }

    fn bounded_part(&self, entries: &[Entry]) -> OmegaMarking {
        let kept = entries.iter().filter(|&&(place, count)| count > 0 && self.is_bounded(place));
        kept.map(|&(place, count)| (place, count.into())).collect()
    }

    fn is_bounded(&self, place: PlaceId) -> bool {
        !self.frame.unbounded[place.index()]
    }
}

fn is_below(small: &OmegaMarking, large: &OmegaMarking) -> bool {
    small.iter().all(|&(place, needed)| count(large, place) >= needed)
}
