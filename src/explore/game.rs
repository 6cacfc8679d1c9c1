//! The token game towards a formula, with the enabled transitions kept up to date and with undo.

use super::Distance;
use crate::limits::Random;
use crate::net::{Count, Effect, Formula, Net, PlaceId, System, TransitionId};
use rustc_hash::FxHashMap;
use std::borrow::Cow;
use std::sync::Arc;

/// Bulk firings stop raising a place here, so that sums of them cannot overflow.
const MOST_TOKENS: i64 = 1 << 40;

/// A transition, and how often in a row it fires.
pub type Move = (TransitionId, u64);

/// A count that a transition needs in a place, or that blocks it there.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Threshold {
    count: Count,
    transition: TransitionId,
    blocks: bool,
}

/// What does not change during a game.
struct Setup {
    net: Net,
    /// Of the useful transitions, by place and then by count.
    thresholds: Vec<Threshold>,
    /// Where the thresholds of each place start, and where the last ends.
    starts: Vec<u32>,
    /// What a token in each place adds to the hash of a marking.
    keys: Vec<u64>,
    /// Whether it may change a place that the formula counts.
    is_visible: Vec<bool>,
    is_useful: Vec<bool>,
}

#[derive(Clone)]
pub struct Game {
    setup: Arc<Setup>,
    pub tokens: Vec<i64>,
    /// For each transition, the number of its thresholds that are not met; never 0 for a useless one.
    missing: Vec<u32>,
    /// Roughly in the order in which they became enabled.
    pub enabled: Vec<TransitionId>,
    position: Vec<u32>,
    pub distance: Distance,
    pub trail: Vec<Move>,
    /// Of the marking after each move, from that of the start on.
    hashes: Vec<u64>,
    /// Of the moves in the trail that have no constant one.
    effects: Vec<Box<Effect>>,
    work: u64,
}

impl Setup {
    fn new(net: &Net, distance: &Distance, is_useful: Vec<bool>) -> Self {
        let (mut thresholds, mut starts) = (Vec::new(), vec![0]);
        for place in net.place_ids() {
            let first = thresholds.len();
            let inputs = net
                .takers(place)
                .iter()
                .map(|&id| (id, net.transition(id).pre().count(place), false));
            let inhibitors = net.inhibited(place).iter().map(|&(id, weight)| (id, weight, true));
            let useful = inputs.chain(inhibitors).filter(|arc| is_useful[arc.0.index()]);
            thresholds.extend(useful.map(|(transition, count, blocks)| Threshold {
                count,
                transition,
                blocks,
            }));
            thresholds[first..].sort_unstable();
            starts.push(thresholds.len() as u32);
        }
        let mut random = Random::with_seed(0);
        let keys = net.place_ids().map(|_| random.u64(..)).collect();
        let is_seen = |effect: &Effect| effect.iter().any(|change| distance.reads(change.0));
        let is_visible =
            net.transitions().iter().map(|t| t.constant_effect().is_none_or(is_seen)).collect();
        Self { net: net.clone(), thresholds, starts, keys, is_visible, is_useful }
    }

    fn hash(&self, before: u64, effect: &Effect, times: u64) -> u64 {
        let added = effect.iter().map(|&(p, by)| self.keys[p.index()].wrapping_mul(by as u64));
        before.wrapping_add(added.fold(0, u64::wrapping_add).wrapping_mul(times))
    }
}

impl Game {
    /// From the least start. A transition that `useful` leaves out is never listed as enabled.
    pub fn new(
        system: &System,
        formula: &Formula,
        useful: impl FnOnce(&Distance) -> Vec<bool>,
    ) -> Self {
        let (net, distance) = (&system.net, Distance::new(formula, &system.initial));
        let setup = Setup::new(net, &distance, useful(&distance));
        let tokens: Vec<i64> = system.initial.iter().map(|start| start.tokens.into()).collect();
        let mut missing: Vec<u32> = setup.is_useful.iter().map(|&is| u32::from(!is)).collect();
        for (range, &held) in setup.starts.windows(2).zip(&tokens) {
            for threshold in &setup.thresholds[range[0] as usize..range[1] as usize] {
                let is_unmet = (held >= threshold.count.into()) == threshold.blocks;
                missing[threshold.transition.index()] += u32::from(is_unmet);
            }
        }
        let enabled: Vec<_> = net.transition_ids().filter(|id| missing[id.index()] == 0).collect();
        let mut position = vec![0; missing.len()];
        enabled.iter().zip(0..).for_each(|(id, at)| position[id.index()] = at);
        let (setup, (trail, effects, work)) = (Arc::new(setup), Default::default());
        Self {
            setup,
            tokens,
            missing,
            enabled,
            position,
            distance,
            trail,
            hashes: vec![0],
            effects,
            work,
        }
    }

    pub fn net(&self) -> &Net {
        &self.setup.net
    }

    pub fn is_won(&self) -> bool {
        self.distance.total() == 0
    }

    pub fn is_useful(&self, id: TransitionId) -> bool {
        self.setup.is_useful[id.index()]
    }

    /// How many of its arcs keep a useful transition from firing.
    pub fn missing(&self, id: TransitionId) -> u32 {
        self.missing[id.index()]
    }

    pub fn spend(&mut self, work: u64) {
        self.work += 4 * work;
    }

    pub fn spent(&self) -> u64 {
        (self.work + self.distance.work) / 4
    }

    pub fn take_work(&mut self) -> u64 {
        let spent = self.spent();
        (self.work, self.distance.work) = (0, 0);
        spent
    }

    pub fn bytes(&self) -> usize {
        let effects = self.effects.len() * 8 * size_of::<(PlaceId, i64)>();
        size_of_val(&self.trail[..]) + size_of_val(&self.hashes[..]) + effects
    }

    /// How many times an enabled transition may fire as one move; at least once.
    pub fn most_firings(&self, id: TransitionId) -> u64 {
        let transition = self.net().transition(id);
        let limit = |&(place, by): &(PlaceId, i64)| match self.tokens[place.index()] {
            held if by < 0 => (held - i64::from(transition.pre().count(place))) / -by + 1,
            held => (MOST_TOKENS - held) / by,
        };
        let effect = transition.plain().map(|plain| plain.effect());
        effect.and_then(|effect| effect.iter().map(limit).min()).unwrap_or(1).max(1) as u64
    }

    /// What firing an enabled transition would do.
    pub fn effect(&self, id: TransitionId) -> Cow<'_, Effect> {
        self.net().transition(id).effect_at(|place| self.tokens[place.index()])
    }

    /// Of the current marking.
    pub fn hash(&self) -> u64 {
        self.hashes[self.trail.len()]
    }

    pub fn hash_after(&self, id: TransitionId) -> u64 {
        self.setup.hash(self.hashes[self.trail.len()], &self.effect(id), 1)
    }

    pub fn distance_after(&mut self, id: TransitionId) -> u64 {
        if !self.setup.is_visible[id.index()] {
            return self.distance.total();
        }
        let effect = self.setup.net.transition(id).effect_at(|place| self.tokens[place.index()]);
        self.distance.shift(&effect, 1);
        let distance = self.distance.total();
        self.distance.shift(&effect, -1);
        distance
    }

    pub fn fire(&mut self, id: TransitionId, times: u64) {
        if self.net().transition(id).constant_effect().is_none() {
            self.effects.push(self.effect(id).into());
        }
        self.shift(id, times as i64);
        let effect = latest_effect(&self.setup, &self.effects, id);
        self.hashes.push(self.setup.hash(self.hashes[self.trail.len()], effect, times));
        self.trail.push((id, times));
    }

    /// Undoes the trail from `length` on.
    pub fn rewind(&mut self, length: usize) {
        while let Some(&(id, times)) = self.trail.last().filter(|_| self.trail.len() > length) {
            self.shift(id, -(times as i64));
            self.trail.pop();
            self.hashes.pop();
            if self.net().transition(id).constant_effect().is_none() {
                self.effects.pop();
            }
        }
    }

    /// Goes back to `start`, by undoing or by copying, whichever is cheaper.
    pub fn restart(&mut self, start: &Self) {
        let size = (self.tokens.len() + self.missing.len() + 4 * self.distance.size()) as u64 / 16;
        if self.trail.len() as u64 * 8 < size {
            return self.rewind(0);
        }
        let work = self.work + self.distance.work + size;
        *self = Self { work, ..start.clone() };
    }

    /// The trail, less each stretch that ends where it began.
    pub fn shortest_trail(&self) -> Vec<Move> {
        let last_visit: FxHashMap<u64, usize> = self.hashes.iter().copied().zip(0..).collect();
        let (mut moves, mut at) = (Vec::new(), last_visit[&0]);
        while let Some(&step) = self.trail.get(at) {
            moves.push(step);
            at = last_visit[&self.hashes[at + 1]];
        }
        moves
    }

    fn shift(&mut self, id: TransitionId, times: i64) {
        let (setup, effect) = (&*self.setup, latest_effect(&self.setup, &self.effects, id));
        if setup.is_visible[id.index()] {
            self.distance.shift(effect, times);
        }
        for &(place, by) in effect {
            let before = self.tokens[place.index()];
            let after = before + by * times;
            self.tokens[place.index()] = after;
            let [from, to] = [0, 1].map(|next| setup.starts[place.index() + next] as usize);
            let own = &setup.thresholds[from..to];
            let past = |held| own.partition_point(|it| i64::from(it.count) <= held);
            let crossed = &own[past(before.min(after))..past(before.max(after))];
            self.work += 4 + crossed.len() as u64 / 2;
            for &Threshold { transition, blocks, .. } in crossed {
                let (missing, is_met) =
                    (&mut self.missing[transition.index()], (after > before) != blocks);
                *missing = if is_met { *missing - 1 } else { *missing + 1 };
                if *missing == 0 {
                    self.position[transition.index()] = self.enabled.len() as u32;
                    self.enabled.push(transition);
                } else if *missing == 1 && !is_met {
                    let at = self.position[transition.index()];
                    self.enabled.swap_remove(at as usize);
                    if let Some(moved) = self.enabled.get(at as usize) {
                        self.position[moved.index()] = at;
                    }
                }
            }
        }
    }
}

/// The effect of the move that is being made or undone.
fn latest_effect<'a>(setup: &'a Setup, effects: &'a [Box<Effect>], id: TransitionId) -> &'a Effect {
    setup.net.transition(id).constant_effect().unwrap_or_else(|| &effects[effects.len() - 1])
}
