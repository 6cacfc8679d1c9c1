//! Seeded runs that take one unmet comparison at a time, and work back from it to what can fire.

use super::pursuit::Pursuit;
use super::{PlainInstance, Prover};
use crate::certificate::Certificate;
use crate::explore::Game;
use crate::limits::{Meter, Pause};
use crate::net::{PlainNet, TransitionId};
use rustc_hash::FxHashMap;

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
    pub fn new(net: &PlainNet, seed: u64) -> Self {
        let pursuit = Pursuit::new(net, seed);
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
        if game.distance.total() < self.nearest {
            (self.nearest, self.patience) = (game.distance.total(), PATIENCE);
        } else if self.patience == 0 {
            self.start_run();
        }
        let aim = self.aim.filter(|&aim| !game.distance.is_met(aim)).or_else(|| {
            self.pursuit.forget();
            game.distance.unmet_comparison(self.salt, &mut self.pursuit.random)
        })?;
        self.aim = Some(aim);
        let helpers =
            self.helpers.entry(aim).or_insert_with(|| helpers(&self.pursuit.net, game, aim));
        if let Some(id) = self.pursuit.next(game, helpers) {
            let is_hasty = self.pursuit.random.u8(..) < self.haste;
            let times = if is_hasty { game.most_firings(id).min(game.distance.of(aim)) } else { 1 };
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

/// The transitions that bring a comparison nearer.
fn helpers(net: &PlainNet, game: &mut Game, comparison: u32) -> Vec<TransitionId> {
    let mut changes = Vec::new();
    for &(place, factor) in game.distance.terms(comparison) {
        let changers = net.changers(place).iter();
        changes.extend(changers.map(|&(id, by)| (id, i128::from(factor) * i128::from(by))));
    }
    game.spend(changes.len() as u64);
    changes.sort_by_key(|change| change.0);
    let helps = |parts: &&[(TransitionId, i128)]| parts.iter().map(|part| part.1).sum::<i128>() > 0;
    changes.chunk_by(|a, b| a.0 == b.0).filter(helps).map(|parts| parts[0].0).collect()
}

pub struct Chase {
    instance: PlainInstance,
    game: Game,
    chaser: Chaser,
    runs: u64,
    length: usize,
}

impl Chase {
    pub fn new(instance: PlainInstance) -> Self {
        let (game, chaser) = (instance.start().clone(), Chaser::new(&instance.known.system.net, 4));
        Self { instance, chaser, game, runs: 0, length: 0 }
    }
}

impl Prover for Chase {
    fn run(&mut self, meter: &mut Meter) -> Result<Certificate, Pause> {
        while !self.game.is_won() {
            meter.spend(1 + self.game.take_work());
            meter.checkpoint()?;
            let is_over =
                self.game.trail.len() >= self.length || self.chaser.step(&mut self.game).is_none();
            if is_over && !self.game.is_won() {
                self.runs += 1;
                self.length = (SHORTEST_RUN << self.runs.trailing_zeros()).min(LONGEST_RUN);
                self.game.restart(self.instance.start());
                self.chaser.start_run();
            }
        }
        Ok(self.instance.shared.witness(&self.game.shortest_trail()))
    }

    fn bytes(&self) -> usize {
        self.game.bytes()
    }
}
