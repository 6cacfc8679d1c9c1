//! Seeded random runs. Each has a policy of its own, since no one policy suits every net.

use super::Game;
use crate::limits::Random;
use crate::net::TransitionId;

/// A step chooses among up to 2 to this power of the enabled transitions.
const MOST_CONTENDERS_LOG: u32 = 5;

/// What a run prefers, among transitions that leave the formula equally far.
#[derive(Clone, Copy)]
pub enum Preference {
    /// Those that are high in the order that this number draws.
    Favourites(u32),
    /// Those that have fired least in all runs.
    Rare,
    /// Those that became enabled last, which drives one process far ahead.
    Newest,
}

#[derive(Clone, Copy)]
pub struct Policy {
    pub contenders: usize,
    pub preference: Preference,
    /// In how many steps of 256 the distance to the formula comes first.
    pub greed: u8,
    /// In how many steps of 256 a transition fires many times at once.
    pub haste: u8,
}

pub struct Walker {
    pub game: Game,
    pub random: Random,
    /// How often each transition has fired, in all runs.
    firings: Vec<u32>,
}

impl Walker {
    pub fn new(game: Game, seed: u64) -> Self {
        let firings = vec![0; game.net().transitions().len()];
        Self { game, random: Random::with_seed(seed), firings }
    }

    pub fn draw_policy(&mut self) -> Policy {
        let random = &mut self.random;
        let contenders = 1 << random.u32(0..=MOST_CONTENDERS_LOG);
        let (kind, favourites) = (random.usize(..4), Preference::Favourites(random.u32(..) | 1));
        Policy {
            contenders,
            preference: [favourites, favourites, Preference::Rare, Preference::Newest][kind],
            greed: [0, 128, 240, 255][random.usize(..4)],
            haste: [0, 0, 32, 255][random.usize(..4)],
        }
    }

    /// Fires a transition, unless none is enabled.
    pub fn step(&mut self, policy: Policy) -> Option<TransitionId> {
        let id = self.choose(policy)?;
        self.firings[id.index()] = self.firings[id.index()].saturating_add(1);
        let mut times = 1;
        if self.random.u8(..) < policy.haste {
            let most = self.game.most_firings(id).min(1 << self.random.u32(0..32));
            times = if self.random.bool() { most } else { self.random.u64(1..=most) };
        }
        self.game.fire(id, times);
        Some(id)
    }

    fn choose(&mut self, policy: Policy) -> Option<TransitionId> {
        let (enabled, is_greedy) = (self.game.enabled.len(), self.random.u8(..) < policy.greed);
        let (mut best, contenders) = (None, policy.contenders.min(2 * enabled));
        for _ in 0..contenders {
            let at = self.random.usize(..enabled);
            let id = self.game.enabled[at];
            let dislike = match policy.preference {
                Preference::Favourites(salt) => {
                    id.0.wrapping_add(1).wrapping_mul(salt).swap_bytes().wrapping_mul(salt)
                }
                Preference::Rare => self.firings[id.index()],
                Preference::Newest => (enabled - at) as u32,
            };
            let rank = (if is_greedy { self.game.distance_after(id) } else { 0 }, dislike);
            best = best.filter(|&(other, _)| other <= rank).or(Some((rank, id)));
        }
        self.game.spend(1 + contenders as u64 / 4);
        best.map(|(_, id)| id)
    }
}
