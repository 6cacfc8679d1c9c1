//! The token game towards a formula, with the enabled transitions kept up to date and with undo.

use super::board::{Board, Move};
use super::gauge::Gauge;
use crate::net::{Count, Formula, Net, PlaceId, TransitionId};
use rustc_hash::FxHashMap;
use std::sync::Arc;

/// Bulk firings stop raising a place here, so that sums of them cannot overflow.
const MOST_TOKENS: i64 = 1 << 40;

/// What does not change during a game.
struct Rules {
    net: Net,
    /// What each useful taker needs of each place, by place and then by count.
    needs: Vec<(Count, TransitionId)>,
    /// Where the needs of each place start, and where the last ends.
    starts: Vec<u32>,
    /// What each transition adds to the hash of a marking, which is linear in the counts.
    hashes: Vec<u64>,
    /// Whether it changes a place that the formula counts.
    is_visible: Vec<bool>,
    is_useful: Vec<bool>,
}

#[derive(Clone)]
pub struct Game {
    rules: Arc<Rules>,
    pub tokens: Vec<i64>,
    /// For each transition, the number of its inputs that lack tokens; never 0 for a useless one.
    missing: Vec<u32>,
    /// Roughly in the order in which they became enabled.
    pub enabled: Vec<TransitionId>,
    position: Vec<u32>,
    pub gauge: Gauge,
    pub hash: u64,
    pub trail: Vec<Move>,
    work: u64,
}

/// The transitions that can bring the formula nearer, and those that can help to enable one of
/// these. Leaving the others out of a run keeps it a run, and makes no comparison worse.
fn useful(board: &Board, gauge: &Gauge) -> Vec<bool> {
    let net = &board.system.net;
    let helps = |id: &TransitionId| {
        board.live[id.index()]
            && net.transition(*id).effect().iter().any(|&(p, by)| gauge.is_helped_by(p, by))
    };
    let mut open: Vec<TransitionId> = net.transition_ids().filter(helps).collect();
    let (mut is_useful, mut is_needed) =
        (vec![false; board.live.len()], vec![false; net.places().len()]);
    while let Some(id) = open.pop() {
        if board.live[id.index()] && !std::mem::replace(&mut is_useful[id.index()], true) {
            for place in net.transition(id).pre().places() {
                if !std::mem::replace(&mut is_needed[place.index()], true) {
                    open.extend(net.raisers(place));
                }
            }
        }
    }
    is_useful
}

impl Rules {
    fn new(board: &Board, gauge: &Gauge) -> Self {
        let (net, is_useful) = (board.system.net.clone(), useful(board, gauge));
        let (mut needs, mut starts) = (Vec::new(), vec![0]);
        for place in net.place_ids() {
            let first = needs.len();
            let takers = net.takers(place).iter().filter(|id| is_useful[id.index()]);
            needs.extend(takers.map(|&id| (net.transition(id).pre().count(place), id)));
            needs[first..].sort_unstable();
            starts.push(needs.len() as u32);
        }
        let mut random = fastrand::Rng::with_seed(0);
        let keys: Vec<u64> = net.place_ids().map(|_| random.u64(..)).collect();
        let add = |hash: u64, &(p, by): &(PlaceId, i64)| {
            hash.wrapping_add(keys[p.index()].wrapping_mul(by as u64))
        };
        let effects = || net.transitions().iter().map(|transition| transition.effect().iter());
        let hashes = effects().map(|effect| effect.fold(0, add)).collect();
        let is_visible =
            effects().map(|mut effect| effect.any(|change| gauge.reads(change.0))).collect();
        Self { net, needs, starts, hashes, is_visible, is_useful }
    }
}

impl Game {
    pub fn new(board: &Board, formula: &Formula) -> Self {
        let system = &board.system;
        let gauge = Gauge::new(formula, &system.initial);
        let rules = Rules::new(board, &gauge);
        let lacking = |id: TransitionId| {
            let inputs = system.net.transition(id).pre().iter();
            let lacking = inputs.filter(|&&(place, count)| !system.start(place).allows(count));
            lacking.count() as u32 + u32::from(!rules.is_useful[id.index()])
        };
        let missing: Vec<u32> = system.net.transition_ids().map(lacking).collect();
        let enabled: Vec<_> =
            system.net.transition_ids().filter(|id| missing[id.index()] == 0).collect();
        let mut position = vec![0; missing.len()];
        enabled.iter().zip(0..).for_each(|(id, at)| position[id.index()] = at);
        let tokens = system.initial.iter().map(|start| start.tokens.into()).collect();
        Self {
            rules: Arc::new(rules),
            tokens,
            missing,
            enabled,
            position,
            gauge,
            hash: 0,
            trail: Vec::new(),
            work: 0,
        }
    }

    pub fn net(&self) -> &Net {
        &self.rules.net
    }

    pub fn is_won(&self) -> bool {
        self.gauge.distance() == 0
    }

    pub fn is_useful(&self, id: TransitionId) -> bool {
        self.rules.is_useful[id.index()]
    }

    /// How many of its inputs a useful transition lacks.
    pub fn missing(&self, id: TransitionId) -> u32 {
        self.missing[id.index()]
    }

    /// The transitions that bring a comparison of the gauge nearer.
    pub fn helpers_of(&mut self, comparison: u32) -> Vec<TransitionId> {
        let mut changes = Vec::new();
        for &(place, factor) in self.gauge.terms(comparison) {
            let changers = self.rules.net.changers(place).iter();
            changes.extend(changers.map(|&(id, by)| (id, i128::from(factor) * i128::from(by))));
        }
        self.spend(changes.len() as u64);
        changes.sort_unstable_by_key(|change| change.0);
        let helps =
            |parts: &&[(TransitionId, i128)]| parts.iter().map(|part| part.1).sum::<i128>() > 0;
        changes.chunk_by(|a, b| a.0 == b.0).filter(helps).map(|parts| parts[0].0).collect()
    }

    pub fn spend(&mut self, work: u64) {
        self.work += 4 * work;
    }

    pub fn spent(&self) -> u64 {
        (self.work + self.gauge.work) / 4
    }

    pub fn take_work(&mut self) -> u64 {
        let spent = self.spent();
        (self.work, self.gauge.work) = (0, 0);
        spent
    }

    /// How many times in a row an enabled transition can fire; at least once.
    pub fn most_firings(&self, id: TransitionId) -> u64 {
        let transition = self.rules.net.transition(id);
        let limit = |&(place, by): &(PlaceId, i64)| match self.tokens[place.index()] {
            held if by < 0 => (held - i64::from(transition.pre().count(place))) / -by + 1,
            held => (MOST_TOKENS - held) / by,
        };
        transition.effect().iter().map(limit).min().unwrap_or(1).max(1) as u64
    }

    pub fn hash_after(&self, id: TransitionId) -> u64 {
        self.hash.wrapping_add(self.rules.hashes[id.index()])
    }

    pub fn distance_after(&mut self, id: TransitionId, times: u64) -> u64 {
        if !self.rules.is_visible[id.index()] {
            return self.gauge.distance();
        }
        let effect = self.rules.net.transition(id).effect();
        self.gauge.shift(effect, times as i64);
        let distance = self.gauge.distance();
        self.gauge.shift(effect, -(times as i64));
        distance
    }

    pub fn fire(&mut self, id: TransitionId, times: u64) {
        self.trail.push((id, times));
        self.shift(id, times as i64);
    }

    /// Undoes the trail from `length` on.
    pub fn rewind(&mut self, length: usize) {
        while let Some((id, times)) =
            (self.trail.len() > length).then(|| self.trail.pop()).flatten()
        {
            self.shift(id, -(times as i64));
        }
    }

    /// Goes back to `start`, by undoing or by copying, whichever is cheaper.
    pub fn restart(&mut self, start: &Self) {
        let size = (self.tokens.len() + self.missing.len() + 4 * self.gauge.size()) as u64 / 16;
        if self.trail.len() as u64 * 8 < size {
            return self.rewind(0);
        }
        let work = self.work + self.gauge.work + size;
        *self = Self { work, ..start.clone() };
    }

    /// The trail, less each stretch that ends where it began.
    pub fn shortest_trail(&self) -> Vec<Move> {
        let mut hashes = vec![0_u64];
        for &(id, times) in &self.trail {
            hashes.push(
                hashes[hashes.len() - 1]
                    .wrapping_add(self.rules.hashes[id.index()].wrapping_mul(times)),
            );
        }
        let last_visit: FxHashMap<u64, usize> = hashes.iter().copied().zip(0..).collect();
        let (mut moves, mut at) = (Vec::new(), last_visit[&0]);
        while let Some(&step) = self.trail.get(at) {
            moves.push(step);
            at = last_visit[&hashes[at + 1]];
        }
        moves
    }

    fn shift(&mut self, id: TransitionId, times: i64) {
        let rules = &*self.rules;
        let effect = rules.net.transition(id).effect();
        self.hash = self.hash.wrapping_add(rules.hashes[id.index()].wrapping_mul(times as u64));
        if rules.is_visible[id.index()] {
            self.gauge.shift(effect, times);
        }
        for &(place, by) in effect {
            let before = self.tokens[place.index()];
            let after = before + by * times;
            self.tokens[place.index()] = after;
            let needs = &rules.needs
                [rules.starts[place.index()] as usize..rules.starts[place.index() + 1] as usize];
            let from = needs.partition_point(|need| i64::from(need.0) <= before.min(after));
            let crossed =
                &needs[from..needs.partition_point(|need| i64::from(need.0) <= before.max(after))];
            self.work += 4 + crossed.len() as u64 / 2;
            for &(_, taker) in crossed {
                let missing = &mut self.missing[taker.index()];
                *missing = if after > before { *missing - 1 } else { *missing + 1 };
                if *missing == 0 {
                    self.position[taker.index()] = self.enabled.len() as u32;
                    self.enabled.push(taker);
                } else if *missing == 1 && after < before {
                    let at = self.position[taker.index()];
                    self.enabled.swap_remove(at as usize);
                    if let Some(moved) = self.enabled.get(at as usize) {
                        self.position[moved.index()] = at;
                    }
                }
            }
        }
    }
}
