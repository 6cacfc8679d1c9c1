//! The checker's own firing rule. It shares nothing with the engines' but the arcs.

use crate::net::{Count, Marking, Name, PlaceId, PlainSystem, SpecialArc, System, Transition};
use dashu_int::IBig;
use std::collections::BTreeSet;

pub(super) const OMEGA: u64 = u64::MAX;

/// Positive counts sorted by place, where `u64::MAX` is ω.
pub type OmegaMarking = Vec<(PlaceId, u64)>;

/// What a place holds: a whole number, or a `u64` whose largest value is ω.
pub(super) trait TokenCount: Clone + PartialOrd + From<Count> {
    fn plus(self, more: Self) -> Self;
    /// The caller has seen that there are so many.
    fn less(self, fewer: Count) -> Self;
    /// Whether it stands for any number, and so for small ones too.
    fn is_omega(&self) -> bool {
        false
    }
}

impl TokenCount for IBig {
    fn plus(self, more: Self) -> Self {
        self + more
    }

    fn less(self, fewer: Count) -> Self {
        self - fewer
    }
}

impl TokenCount for u64 {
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
pub(super) fn may_fire<N: TokenCount>(
    transition: &Transition,
    count: &impl Fn(PlaceId) -> N,
) -> bool {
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
pub(super) fn fire<N: TokenCount>(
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

/// The plain system that weights, siphons and traps speak of. It reaches all that `system` does:
/// inhibitors are left out, and one token at a time may go wherever a reset or a move sends all.
pub(super) fn relaxed(system: &System) -> PlainSystem {
    system.plain().unwrap_or_else(|| {
        let token = |place| Marking::from_sorted(&[(place, 1)]);
        let mut transitions = system.net.transitions().to_vec();
        transitions.iter_mut().for_each(|it| *it = it.clone().with_special(Vec::new()));
        for arc in system.net.special_arcs().collect::<BTreeSet<_>>() {
            let output = match arc {
                SpecialArc::Inhibitor(..) => continue,
                SpecialArc::Reset(_) => Marking::default(),
                SpecialArc::Move(_, to) => token(to),
            };
            let name = Name::new(format!("emptying {}", system.net.place(arc.source()).id));
            transitions.push(Transition::new(name, token(arc.source()), output));
        }
        let net = system.net.with_transitions(transitions);
        System { net, initial: system.initial.clone() }.plain().expect("no special arc is left")
    })
}

pub(super) fn count(marking: &OmegaMarking, place: PlaceId) -> u64 {
    marking.binary_search_by_key(&place, |entry| entry.0).map_or(0, |at| marking[at].1)
}

/// `marking` after firing. `count` gives its counts by place, which is quicker than searching it. A count that outgrows its type becomes ω,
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
