//! Seeded runs that take one unmet comparison at a time, and work back from it to what can fire.

use super::Quest;
use super::game::Game;
use super::pursuit::Pursuit;
use crate::auto::Prover;
use crate::certificate::Certificate;
use crate::net::TransitionId;
use crate::search::{Engine, Meter, Pause};
use rustc_hash::FxHashMap;
use std::sync::Arc;

/// Run n is this long times the largest power of two in n, so that each length gets equal time.
const SHORTEST_RUN: usize = 256;
const LONGEST_RUN: usize = 1 << 20;
/// A comparison is given up after this many steps that bring the formula no nearer than it has been.
const PATIENCE: usize = 300;
/// Where no want leads to an enabled transition, up to this many fire by chance.
const MOST_IDLE_STEPS: usize = 16;

/// Steers a game towards its formula.
pub struct Chaser {
    pub pursuit: Pursuit,
    /// For each comparison that has been aimed at, the transitions that bring it nearer.
    helpers: FxHashMap<u32, Vec<TransitionId>>,
    aim: Option<u32>,
    /// Draws which part of a disjunction a run keeps to.
    salt: u64,
    /// In how many steps of 256 a transition fires as often as it can.
    haste: u8,
    nearest: u64,
    patience: usize,
}

impl Chaser {
    pub fn new(game: &Game, seed: u64) -> Self {
        let pursuit = Pursuit::new(game, seed);
        Self {
            pursuit,
            helpers: FxHashMap::default(),
            aim: None,
            salt: 0,
            haste: 0,
            nearest: 0,
            patience: 0,
        }
    }

    pub fn start_run(&mut self) {
        let random = &mut self.pursuit.random;
        (self.salt, self.haste) = (random.u64(..), [0, 0, 128, 255][random.usize(..4)]);
        self.pursuit.noise = [4, 16, 64][random.usize(..3)];
        (self.aim, self.nearest, self.patience) = (None, u64::MAX, PATIENCE);
        self.pursuit.forget();
    }

    /// Fires something, unless the game is stuck.
    pub fn step(&mut self, game: &mut Game) -> Option<()> {
        self.patience -= 1;
        if game.gauge.distance() < self.nearest {
            (self.nearest, self.patience) = (game.gauge.distance(), PATIENCE);
        } else if self.patience == 0 {
            self.start_run();
        }
        let aim = self.aim.filter(|&aim| !game.gauge.is_met(aim)).or_else(|| {
            self.pursuit.forget();
            game.gauge.unmet_comparison(self.salt, &mut self.pursuit.random)
        })?;
        self.aim = Some(aim);
        let helpers = self.helpers.entry(aim).or_insert_with(|| game.helpers_of(aim));
        if let Some(id) = self.pursuit.next(game, helpers) {
            let is_hasty = self.pursuit.random.u8(..) < self.haste;
            let times =
                if is_hasty { game.most_firings(id).min(game.gauge.distance_of(aim)) } else { 1 };
            game.fire(id, times);
            return Some(());
        }
        self.start_run();
        for _ in 0..self.pursuit.random.usize(1..=MOST_IDLE_STEPS) {
            let id = *self.pursuit.random.choice(&game.enabled).filter(|_| !game.is_won())?;
            game.fire(id, 1);
        }
        Some(())
    }
}

pub struct Chase {
    quest: Arc<Quest>,
    game: Game,
    chaser: Chaser,
    runs: u64,
    length: usize,
}

impl Chase {
    pub fn new(quest: &Arc<Quest>) -> Self {
        let game = quest.start().clone();
        Self { quest: Arc::clone(quest), chaser: Chaser::new(&game, 4), game, runs: 0, length: 0 }
    }
}

impl Prover<Certificate> for Chase {
    fn run(&mut self, meter: &mut Meter) -> Result<Certificate, Pause> {
        while !self.game.is_won() {
            meter.spend(1 + self.game.take_work());
            meter.checkpoint()?;
            let is_over =
                self.game.trail.len() >= self.length || self.chaser.step(&mut self.game).is_none();
            if is_over && !self.game.is_won() {
                self.runs += 1;
                self.length = (SHORTEST_RUN << self.runs.trailing_zeros()).min(LONGEST_RUN);
                self.game.restart(self.quest.start());
                self.chaser.start_run();
            }
        }
        Ok(self.quest.board.witness(&self.game.shortest_trail()))
    }

    fn engine(&self) -> Engine {
        Engine::Chase
    }

    fn bytes(&self) -> usize {
        size_of_val(&self.game.trail[..])
    }
}
