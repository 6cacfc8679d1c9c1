//! Seeded random runs. Each has a style of its own, since no one style suits every net.

use super::Quest;
use super::game::Game;
use crate::auto::Prover;
use crate::certificate::Certificate;
use crate::net::TransitionId;
use crate::search::{Engine, Meter, Pause};
use std::sync::Arc;

/// Run n is this long times the largest power of two in n, so that each length gets equal time.
const SHORTEST_RUN: usize = 128;
const LONGEST_RUN: usize = 1 << 21;
/// A step chooses among up to 2 to this power of the enabled transitions.
const MOST_CONTENDERS_LOG: u32 = 5;

/// What a run prefers, among transitions that leave the formula equally far.
#[derive(Clone, Copy)]
enum Taste {
    /// Those that are high in an order drawn for this run.
    Favourites,
    /// Those that have fired least in all runs.
    Rare,
    /// Those that became enabled last, which drives one process far ahead.
    Newest,
}

#[derive(Clone, Copy)]
struct Style {
    length: usize,
    contenders: usize,
    taste: Taste,
    /// Draws the order of favourites.
    salt: u32,
    /// In how many steps of 256 the distance to the formula comes first.
    greed: u8,
    /// In how many steps of 256 a transition fires many times at once.
    haste: u8,
}

pub struct Walk {
    quest: Arc<Quest>,
    game: Game,
    random: fastrand::Rng,
    runs: u64,
    style: Option<Style>,
    firings: Vec<u32>,
}

impl Walk {
    pub fn new(quest: &Arc<Quest>) -> Self {
        Self {
            quest: Arc::clone(quest),
            game: quest.start().clone(),
            random: fastrand::Rng::with_seed(1),
            runs: 0,
            style: None,
            firings: vec![0; quest.board.live.len()],
        }
    }

    fn draw_style(&mut self) -> Style {
        self.runs += 1;
        let random = &mut self.random;
        Style {
            length: (SHORTEST_RUN << self.runs.trailing_zeros()).min(LONGEST_RUN),
            contenders: 1 << random.u32(0..=MOST_CONTENDERS_LOG),
            taste: [Taste::Favourites, Taste::Favourites, Taste::Rare, Taste::Newest]
                [random.usize(..4)],
            salt: random.u32(..) | 1,
            greed: [0, 128, 240, 255][random.usize(..4)],
            haste: [0, 0, 32, 255][random.usize(..4)],
        }
    }

    fn choose(&mut self, style: Style) -> Option<TransitionId> {
        let (enabled, is_greedy) = (self.game.enabled.len(), self.random.u8(..) < style.greed);
        let mut best = None;
        for _ in 0..style.contenders.min(2 * enabled) {
            let at = self.random.usize(..enabled);
            let id = self.game.enabled[at];
            let distaste = match style.taste {
                Taste::Favourites => {
                    id.0.wrapping_add(1)
                        .wrapping_mul(style.salt)
                        .swap_bytes()
                        .wrapping_mul(style.salt)
                }
                Taste::Rare => self.firings[id.index()],
                Taste::Newest => (enabled - at) as u32,
            };
            let rank = (if is_greedy { self.game.distance_after(id, 1) } else { 0 }, distaste);
            best = best.filter(|&(other, _)| other <= rank).or(Some((rank, id)));
        }
        self.game.spend(1 + style.contenders.min(2 * enabled) as u64 / 4);
        best.map(|(_, id)| id)
    }

    fn step(&mut self, style: Style) -> Option<()> {
        let id = self.choose(style).filter(|_| self.game.trail.len() < style.length)?;
        self.firings[id.index()] = self.firings[id.index()].saturating_add(1);
        let mut times = 1;
        if self.random.u8(..) < style.haste {
            let most = self.game.most_firings(id).min(1 << self.random.u32(0..32));
            times = if self.random.bool() { most } else { self.random.u64(1..=most) };
        }
        self.game.fire(id, times);
        Some(())
    }
}

impl Prover<Certificate> for Walk {
    fn run(&mut self, meter: &mut Meter) -> Result<Certificate, Pause> {
        while !self.game.is_won() {
            meter.spend(self.game.take_work());
            meter.checkpoint()?;
            if self.style.and_then(|style| self.step(style)).is_none() {
                self.game.restart(self.quest.start());
                self.game.spend(10);
                self.style = Some(self.draw_style());
            }
        }
        Ok(self.quest.board.witness(&self.game.shortest_trail()))
    }

    fn engine(&self) -> Engine {
        Engine::Walk
    }

    fn bytes(&self) -> usize {
        size_of_val(&self.game.trail[..])
    }
}
