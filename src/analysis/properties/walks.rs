//! Seeded random runs from the least start. They show most transitions to fire, and often end where
//! a siphon is empty.

use super::Property::{DeadlockFree, Live, OneSafe};
use super::runs::run;
use super::{Basis, Facts, Inquiry, Reason, SPENT};
use crate::continuous::{Direction, firing_set};
use crate::limits::Stop;
use crate::net::{Count, Net, PlaceId, System, TransitionId};

/// Walk n is this long times the largest power of two in n, so that each length gets equal time.
const SHORTEST_WALK: usize = 16;
const LONGEST_WALK: usize = 1 << 16;
const WALKS_PER_TRANSITION: usize = 64;
/// A step chooses among up to 2 to this power of the enabled transitions.
const MOST_CONTENDERS_LOG: u32 = 4;

pub struct Walker {
    system: System,
    pub random: fastrand::Rng,
    /// How often each transition has fired, in all walks.
    firings: Vec<u32>,
    pub tokens: Vec<Count>,
    pub trail: Vec<TransitionId>,
    /// For each transition, the length of the trail when it was last enabled.
    pub last_enabled: Vec<Option<usize>>,
    enabled: Vec<TransitionId>,
    /// Where each transition is in `enabled`.
    positions: Vec<Option<usize>>,
}

impl Walker {
    pub fn new(system: &System, seed: u64) -> Self {
        let transitions = system.net.transitions().len();
        Self {
            system: system.clone(),
            random: fastrand::Rng::with_seed(seed),
            firings: vec![0; transitions],
            tokens: Vec::new(),
            trail: Vec::new(),
            last_enabled: vec![None; transitions],
            enabled: Vec::new(),
            positions: vec![None; transitions],
        }
    }

    /// Starts afresh, and takes up to `length` steps, or fewer if a place gets more than `most` tokens.
    pub fn walk(&mut self, length: usize, most: Count, facts: &mut Facts) -> Result<(), Stop> {
        let net = self.system.net.clone();
        self.tokens = self.system.initial.iter().map(|start| start.tokens).collect();
        self.trail.clear();
        self.last_enabled.fill(None);
        net.transition_ids().for_each(|id| self.review(&net, id));
        let contenders = 1 << self.random.u32(0..=MOST_CONTENDERS_LOG);
        // One walk in two prefers what has fired least, and the other has favourites of its own.
        let salt = self.random.bool().then(|| self.random.u32(..) | 1);
        let mut is_crowded = self.tokens.iter().any(|&count| count > most);
        while self.trail.len() < length && !self.enabled.is_empty() && !is_crowded {
            let id = self.choose(contenders, salt);
            self.trail.push(id);
            self.firings[id.index()] = self.firings[id.index()].saturating_add(1);
            for &(place, by) in net.transition(id).effect() {
                let count = &mut self.tokens[place.index()];
                *count = Count::try_from(i64::from(*count) + by).map_err(|_| Stop::Overflow)?;
                is_crowded |= *count > most;
                facts.see_tokens(place, *count);
            }
            for change in net.transition(id).effect() {
                net.takers(change.0).iter().for_each(|&taker| self.review(&net, taker));
            }
        }
        self.enabled.iter().for_each(|id| self.last_enabled[id.index()] = Some(self.trail.len()));
        let seen = net.transition_ids().filter(|id| self.last_enabled[id.index()].is_some());
        seen.for_each(|id| facts.see_enabled(id));
        Ok(())
    }

    fn choose(&mut self, contenders: usize, salt: Option<u32>) -> TransitionId {
        let distaste = |id: &TransitionId| match salt {
            Some(salt) => (id.0 + 1).wrapping_mul(salt).swap_bytes().wrapping_mul(salt),
            None => self.firings[id.index()],
        };
        let drawn = (0..contenders).map(|_| self.enabled[self.random.usize(..self.enabled.len())]);
        drawn.min_by_key(distaste).unwrap_or(self.enabled[0])
    }

    fn review(&mut self, net: &Net, id: TransitionId) {
        let is_there = |&(place, count): &(PlaceId, Count)| self.tokens[place.index()] >= count;
        match (net.transition(id).pre().iter().all(is_there), self.positions[id.index()]) {
            (true, None) => {
                self.positions[id.index()] = Some(self.enabled.len());
                self.enabled.push(id);
            }
            (false, Some(at)) => {
                self.positions[id.index()] = None;
                self.last_enabled[id.index()] = self.trail.len().checked_sub(1);
                self.enabled.swap_remove(at);
                if let Some(moved) = self.enabled.get(at) {
                    self.positions[moved.index()] = Some(at);
                }
            }
            _ => {}
        }
    }

    /// The largest siphon that is empty now, and the transitions that need it.
    fn empty_siphon(&self) -> (Vec<PlaceId>, Vec<TransitionId>) {
        let (net, marked) = (&self.system.net, self.tokens.iter().map(|&n| n > 0).collect());
        let set = firing_set(net, &vec![true; self.firings.len()], marked, Direction::Forward);
        let can_fire = set.members(net);
        (
            net.place_ids().filter(|place| !set.marked[place.index()]).collect(),
            net.transition_ids().filter(|id| !can_fire[id.index()]).collect(),
        )
    }
}

pub struct Walks {
    walker: Walker,
    count: usize,
}

impl Walks {
    pub fn new(system: &System) -> Self {
        Self { walker: Walker::new(system, 0), count: 0 }
    }
}

impl Inquiry for Walks {
    fn turn(&mut self, facts: &mut Facts) -> Result<(), Stop> {
        self.count += 1;
        let (walker, length) = (&mut self.walker, SHORTEST_WALK << self.count.trailing_zeros());
        let most =
            if facts.is_open(OneSafe) && !facts.is_own.contains(&false) { 1 } else { Count::MAX };
        walker.walk(length.min(LONGEST_WALK), most, facts)?;
        let witness = || run(&walker.system, &walker.trail);
        if let Some(place) = walker.system.net.place_ids().find(|p| walker.tokens[p.index()] > most)
        {
            facts.settle(OneSafe, false, Reason::Crowds(witness()?, place));
        }
        if walker.enabled.is_empty() {
            if facts.answer(DeadlockFree) != Some(false) {
                facts.settle(DeadlockFree, false, Reason::Deadlock(witness()?));
            }
        } else if facts.is_open(Live) {
            let (siphon, starved) = walker.empty_siphon();
            if !starved.is_empty() {
                let reason = Reason::Starves(witness()?, starved, Basis::Siphon(siphon));
                facts.settle(Live, false, reason);
            }
        }
        if self.count > WALKS_PER_TRANSITION * facts.fates.len() { SPENT } else { Ok(()) }
    }
}
