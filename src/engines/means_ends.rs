//! Means-ends analysis (Newell and Simon, 1961): seeded runs that take one unmet comparison of the
//! target at a time, and work back from it to a transition that can fire. Its name in JSON is `chase`.

use super::regression::Regression;
use super::{PlainInstance, Prover};
use crate::certificate::Certificate;
use crate::explore::Game;
use crate::limits::{Meter, Pause, Resumable};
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
pub struct MeansEnds {
    pub regression: Regression,
    /// For each comparison that has been aimed at, the transitions that bring it nearer.
    helpers: FxHashMap<u32, Vec<TransitionId>>,
    aim: Option<u32>,
    /// Draws which part of a disjunction a run keeps to.
    salt: u64,
    /// In how many steps of 256 a transition fires as often as it can.
    haste: u8,
    /// The least distance of this run, and the steps that are left to get below it.
    nearest: u64,
    patience: usize,
}

impl MeansEnds {
    pub fn new(net: &PlainNet, seed: u64) -> Self {
        let regression = Regression::new(net, seed);
        Self {
            regression,
            helpers: FxHashMap::default(),
            aim: None,
            salt: 0,
            haste: 0,
            nearest: 0,
            patience: 0,
        }
    }

    pub fn start_run(&mut self) {
        let random = &mut self.regression.random;
        self.salt = random.u64(..);
        self.haste = [0, 0, 128, 255][random.usize(..4)];
        self.regression.noise = [4, 16, 64][random.usize(..3)];
        self.aim = None;
        self.nearest = u64::MAX;
        self.patience = PATIENCE;
        self.regression.forget();
    }

    /// Fires something, unless the game is stuck.
    pub fn step(&mut self, game: &mut Game) -> Option<()> {
        self.patience -= 1;
        if game.distance.total() < self.nearest {
            self.nearest = game.distance.total();
            self.patience = PATIENCE;
        } else if self.patience == 0 {
            self.start_run();
        }
        let aim = self.aim.filter(|&aim| !game.distance.is_met(aim)).or_else(|| {
            self.regression.forget();
            game.distance.unmet_comparison(self.salt, &mut self.regression.random)
        })?;
        self.aim = Some(aim);
        let helpers =
            self.helpers.entry(aim).or_insert_with(|| helpers(&self.regression.net, game, aim));
        if let Some(id) = self.regression.next(game, helpers) {
            let is_hasty = self.regression.random.u8(..) < self.haste;
            let times = if is_hasty { game.most_firings(id).min(game.distance.of(aim)) } else { 1 };
            game.fire(id, times);
            return Some(());
        }
        self.start_run();
        for _ in 0..self.regression.random.usize(1..=MOST_IDLE_STEPS) {
            let id = *self.regression.random.choice(&game.enabled).filter(|_| !game.is_won())?;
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

pub struct MeansEndsRuns {
    instance: PlainInstance,
    game: Game,
    means_ends: MeansEnds,
    runs: u64,
    length: usize,
}

impl MeansEndsRuns {
    pub fn new(instance: PlainInstance) -> Self {
        let (game, means_ends) =
            (instance.start().clone(), MeansEnds::new(&instance.known.system.net, 4));
        Self { instance, means_ends, game, runs: 0, length: 0 }
    }
}

impl Resumable for MeansEndsRuns {
    type Output = Certificate;

    fn resume(&mut self, meter: &mut Meter) -> Result<Certificate, Pause> {
        while !self.game.is_won() {
            meter.spend(1 + self.game.take_work());
            meter.checkpoint()?;
            let is_over = self.game.trail.len() >= self.length
                || self.means_ends.step(&mut self.game).is_none();
            if is_over && !self.game.is_won() {
                self.runs += 1;
                self.length = (SHORTEST_RUN << self.runs.trailing_zeros()).min(LONGEST_RUN);
                self.game.restart(self.instance.start());
                self.means_ends.start_run();
            }
        }
        Ok(self.instance.shared.witness(&self.game.shortest_trail()))
    }

    fn bytes(&self) -> usize {
        self.game.bytes()
    }
}

impl Prover for MeansEndsRuns {}
