//! The checker's own firing rule. It shares nothing with the engines' but the arcs.

use super::{OMEGA, OmegaMarking};
use crate::net::{Count, PlaceId, SpecialArc, Transition};
use dashu_int::IBig;

/// What a place holds: a whole number, or a `u64` whose largest value is ω.
pub(super) trait Tokens: Clone + PartialOrd + From<Count> {
    fn plus(self, more: Self) -> Self;
    /// Takes no more than there is.
    fn less(self, fewer: Count) -> Self;
    /// Whether it stands for any number, and so for small ones too.
    fn is_omega(&self) -> bool {
        false
    }
}

impl Tokens for IBig {
    fn plus(self, more: Self) -> Self {
        self + more
    }

    fn less(self, fewer: Count) -> Self {
        self - fewer
    }
}

impl Tokens for u64 {
    fn plus(self, more: Self) -> Self {
        self.saturating_add(more)
    }

    fn less(self, fewer: Count) -> Self {
        if self == OMEGA { OMEGA } else { self - u64::from(fewer) }
    }

    fn is_omega(&self) -> bool {
        *self == OMEGA
    }
}

/// Whether it is enabled in some marking that `count` stands for.
pub(super) fn may_fire<N: Tokens>(transition: &Transition, count: &impl Fn(PlaceId) -> N) -> bool {
    let allows = |arc: &SpecialArc| match *arc {
        SpecialArc::Inhibitor(place, weight) => {
            count(place).is_omega() || count(place) < weight.into()
        }
        SpecialArc::Reset(_) | SpecialArc::Move(..) => true,
    };
    transition.pre().iter().all(|&(place, needed)| count(place) >= needed.into())
        && transition.special().iter().all(allows)
}

/// The new count of each place that an enabled transition may change. Some come twice.
pub(super) fn fire<N: Tokens>(
    transition: &Transition,
    count: &impl Fn(PlaceId) -> N,
) -> impl Iterator<Item = (PlaceId, N)> {
    let left = move |place| count(place).less(transition.pre().count(place));
    let after = move |place| {
        let (mut kept, mut arriving) = (left(place), N::from(transition.post().count(place)));
        for arc in transition.special() {
            match *arc {
                SpecialArc::Reset(from) | SpecialArc::Move(from, _) if from == place => {
                    kept = 0.into();
                }
                SpecialArc::Move(from, to) if to == place => arriving = arriving.plus(left(from)),
                SpecialArc::Inhibitor(..) | SpecialArc::Reset(_) | SpecialArc::Move(..) => {}
            }
        }
        (place, kept.plus(arriving))
    };
    let special = transition.special().iter().flat_map(|arc| match *arc {
        SpecialArc::Inhibitor(place, _) | SpecialArc::Reset(place) => [place, place],
        SpecialArc::Move(from, to) => [from, to],
    });
    transition.pre().places().chain(transition.post().places()).chain(special).map(after)
}

pub(super) fn count(marking: &OmegaMarking, place: PlaceId) -> u64 {
    marking.binary_search_by_key(&place, |entry| entry.0).map_or(0, |at| marking[at].1)
}

/// `marking` after firing where the places hold `count`. A count that outgrows its type becomes ω,
/// which claims less.
pub(super) fn successor(
    marking: &OmegaMarking,
    transition: &Transition,
    count: &impl Fn(PlaceId) -> u64,
) -> OmegaMarking {
    let mut next = marking.clone();
    for (place, tokens) in fire(transition, count) {
        match next.binary_search_by_key(&place, |entry| entry.0) {
            Ok(at) => next[at].1 = tokens,
            Err(gap) => next.insert(gap, (place, tokens)),
        }
    }
    next.retain(|entry| entry.1 > 0);
    next
}
