//! Facts about the net's structure that a solution of the state equation breaks.

use super::relaxation::Relaxation;
use crate::continuous::{Heading, firing_set};
use crate::engines::pairs::Pairs;
use crate::lp::incremental::TOLERANCE;
use crate::net::{Marking, PlaceId, PlainNet, PlainSystem, TransitionId};
use rustc_hash::FxHashSet;

/// A round finds up to this many facts of a kind, since looking for them costs a pass over the net.
const MOST_FACTS: usize = 16;
/// Pairs are looked for among this many marked places, which is quadratic.
const MOST_PAIRED: usize = 1_000;

pub enum Fact {
    /// A trap, and the transitions that fill it unless it starts marked.
    Trap(Vec<PlaceId>, Option<Vec<TransitionId>>),
    /// Each of `waiting` needs more in one of `places` than the start has; `causes` bring it.
    Cause {
        places: Vec<PlaceId>,
        waiting: Vec<TransitionId>,
        causes: Vec<TransitionId>,
    },
    /// They never hold two tokens together.
    Clique(Vec<PlaceId>),
    Impossible(Marking),
}

pub struct Fractional<'a> {
    pub system: &'a PlainSystem,
    pub relaxation: &'a Relaxation,
    /// The transitions from here on feed "at least" places, and have no name in a proof.
    pub first_hidden: usize,
}

impl Fractional<'_> {
    fn net(&self) -> &PlainNet {
        &self.system.net
    }

    fn is_live(&self, id: TransitionId) -> bool {
        self.relaxation.live[id.index()]
    }

    fn fires(&self, id: TransitionId) -> bool {
        self.relaxation.firings(id) > TOLERANCE
    }

    /// Traps that it leaves empty, though they have held a token.
    pub fn emptied_traps(&self) -> Vec<Fact> {
        let net = self.net();
        let marked =
            net.place_ids().map(|place| self.relaxation.tokens(place) > TOLERANCE).collect();
        let outside = firing_set(net, &self.relaxation.live, marked, Heading::Backward).marked;
        let is_named_filler =
            |id: &TransitionId| id.index() < self.first_hidden && self.is_live(*id);
        let starts_marked = |place: &PlaceId| self.system.start(*place).tokens > 0;
        let is_filled =
            |p: &PlaceId| net.givers(*p).iter().any(|id| is_named_filler(id) && self.fires(*id));
        let largest = || net.place_ids().filter(|place| !outside[place.index()]);
        let (mut facts, mut seen) = (Vec::new(), FxHashSet::default());
        for seed in largest().filter(starts_marked).chain(largest().filter(is_filled)) {
            if facts.len() < MOST_FACTS && !seen.contains(&seed) {
                let trap = self.trap_around(seed, &outside);
                seen.extend(trap.iter().copied());
                let fillers = trap
                    .iter()
                    .flat_map(|&place| net.givers(place))
                    .copied()
                    .filter(is_named_filler);
                let fillers = (!trap.iter().any(starts_marked)).then(|| distinct(fillers));
                facts.push(Fact::Trap(trap, fillers));
            }
        }
        facts
    }

    /// A small trap within the largest: a transition that takes from it gets one output added.
    fn trap_around(&self, seed: PlaceId, outside: &[bool]) -> Vec<PlaceId> {
        let (mut trap, mut members, mut next) = (vec![seed], FxHashSet::from_iter([seed]), 0);
        while let Some(&place) = trap.get(next) {
            next += 1;
            for &id in self.net().takers(place).iter().filter(|&&id| self.is_live(id)) {
                let outputs =
                    || self.net().transition(id).post().places().filter(|p| !outside[p.index()]);
                if !outputs().any(|output| members.contains(&output)) {
                    let added = outputs().min_by_key(|&output| self.net().takers(output).len());
                    trap.extend(added);
                    members.extend(added);
                }
            }
        }
        trap
    }

    /// Sets of transitions that it fires, though none of them could be the first.
    pub fn missing_causes(&self) -> Vec<Fact> {
        let (is_raised, stuck) = self.play_out();
        let lacks = |id: TransitionId| {
            let inputs = self.net().transition(id).pre().iter();
            inputs.filter(|&&(p, n)| !self.system.start(p).allows(n)).map(|entry| entry.0)
        };
        let is_cause =
            |p: PlaceId| self.net().raisers(p).iter().all(|id| id.index() < self.first_hidden);
        let (mut facts, mut seen) = (Vec::new(), FxHashSet::default());
        'seeds: for &seed in &stuck {
            if facts.len() == MOST_FACTS || seen.contains(&seed) {
                continue;
            }
            let (mut places, mut open) = (FxHashSet::default(), vec![seed]);
            while let Some(id) = open.pop() {
                if !lacks(id).any(|place| places.contains(&place)) {
                    let unraised = lacks(id).filter(|&p| !is_raised[p.index()] && is_cause(p));
                    let Some(place) = unraised.min_by_key(|&p| self.net().raisers(p).len()) else {
                        continue 'seeds;
                    };
                    places.insert(place);
                    open.extend(self.net().raisers(place).iter().filter(|&&id| self.fires(id)));
                }
            }
            let around = |side: fn(&PlainNet, PlaceId) -> &[TransitionId]| {
                distinct(
                    places
                        .iter()
                        .flat_map(|&p| side(self.net(), p))
                        .copied()
                        .filter(|&id| self.is_live(id)),
                )
            };
            let waits = |id: &TransitionId| lacks(*id).any(|place| places.contains(&place));
            let (mut waiting, mut causes) =
                (around(|net, p| net.takers(p)), around(|net, p| net.raisers(p)));
            waiting.retain(waits);
            causes.retain(|id| !waits(id));
            seen.extend(waiting.iter().copied());
            facts.push(Fact::Cause { places: distinct(places.iter().copied()), waiting, causes });
        }
        facts
    }

    /// Fires the solution's transitions as if a place, once raised, held any number of tokens.
    /// Returns which places are raised, and the transitions that never get their turn.
    fn play_out(&self) -> (Vec<bool>, Vec<TransitionId>) {
        let net = self.net();
        let (mut is_raised, mut has_fired) =
            (vec![false; net.places().len()], FxHashSet::default());
        let mut fired: Vec<_> = net.transition_ids().filter(|&id| self.fires(id)).collect();
        let mut open = fired.clone();
        while let Some(id) = open.pop() {
            let transition = net.transition(id);
            let has =
                |&(p, n): &(PlaceId, u32)| is_raised[p.index()] || self.system.start(p).allows(n);
            if transition.pre().iter().all(has) && has_fired.insert(id) {
                for &(place, _) in transition.effect().iter().filter(|change| change.1 > 0) {
                    if !std::mem::replace(&mut is_raised[place.index()], true) {
                        open.extend(net.takers(place).iter().filter(|&&id| self.fires(id)));
                    }
                }
            }
        }
        fired.retain(|id| !has_fired.contains(id));
        (is_raised, fired)
    }

    /// Tokens that it holds together, though the pairs rule that out.
    pub fn excluded_pairs(&self, pairs: &Pairs) -> Vec<Fact> {
        let tokens = |place: PlaceId| self.relaxation.tokens(place);
        let mut marked: Vec<_> =
            self.net().place_ids().filter(|&p| tokens(p) > TOLERANCE).collect();
        marked.sort_by(|&a, &b| tokens(b).total_cmp(&tokens(a)));
        let is_safe = |place: PlaceId| !pairs.allows(&[(place, 2)]);
        let are_apart = |a: PlaceId, b: PlaceId| a != b && !pairs.allows(&[(a, 1), (b, 1)]);
        let (mut facts, mut seen) = (Vec::new(), FxHashSet::default());
        for &seed in marked.iter().take(MOST_PAIRED) {
            if facts.len() == MOST_FACTS || seen.contains(&seed) {
                continue;
            }
            let widen = |clique: &mut Vec<PlaceId>, among: &mut dyn Iterator<Item = PlaceId>| {
                for place in among {
                    if clique.iter().all(|&member| are_apart(member, place)) && is_safe(place) {
                        clique.push(place);
                    }
                }
            };
            let mut clique = vec![seed];
            widen(&mut clique, &mut marked.iter().copied().take(MOST_PAIRED));
            let partner = marked
                .iter()
                .find(|&&other| tokens(other) > 1.0 - TOLERANCE && are_apart(seed, other));
            if !pairs.allows(&[(seed, 1)]) {
                facts.push(Fact::Impossible(Marking::join(vec![(seed, 1)])));
            } else if is_safe(seed)
                && clique.iter().map(|&p| tokens(p)).sum::<f64>() > 1.0 + TOLERANCE
            {
                seen.extend(clique.iter().copied());
                widen(
                    &mut clique,
                    &mut self.net().place_ids().filter(|&p| pairs.allows(&[(p, 1)])),
                );
                facts.push(Fact::Clique(clique));
            } else if let Some(&partner) = partner {
                facts.push(Fact::Impossible(Marking::join(vec![(seed, 1), (partner, 1)])));
            }
        }
        facts
    }
}

fn distinct<T: Ord>(items: impl Iterator<Item = T>) -> Vec<T> {
    let mut items: Vec<T> = items.collect();
    items.sort_unstable();
    items.dedup();
    items
}
