//! A run as it is shown: what each step leaves behind, with the repeats folded to their first round.

use crate::certificate::{Firing, Lasso, Witness};
use crate::net::{ArcKey, Net, PlaceId, TransitionId};
use crate::report::words::joined_repeats;
use dashu_int::IBig;
use std::collections::{BTreeMap, BTreeSet};

/// After so many steps, the rest of a run is only counted.
const MOST_STEPS: usize = 20_000;
/// A run of up to this many steps is shown whole.
const LONGEST_UNFOLDED: usize = 16;
/// Steps that come round again are folded if a round is at most this long, and comes this often.
const LONGEST_ROUND: usize = 64;
const FEWEST_ROUNDS: usize = 3;

/// Counts of some places. A repeat can make them larger than any machine's integers.
pub type Tokens = BTreeMap<PlaceId, IBig>;

#[derive(Clone, Debug, PartialEq)]
pub enum Happening {
    /// `index` counts the firings before it, in the whole run.
    Step { index: u64, transition: TransitionId },
    /// The steps up to the matching `OtherRounds` are the first round of a repeat.
    FirstRound,
    /// The repeat has so many rounds in all, and they are now over.
    OtherRounds(u64),
    /// So many firings end the run, and are not shown.
    Omitted(u64),
}

#[derive(Clone, Debug, PartialEq)]
pub struct Moment {
    pub happening: Happening,
    /// The new counts of the places that it changed.
    pub changed: Tokens,
}

/// What comes after the last moment.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Sequel {
    /// The run has got where it was to go.
    #[default]
    None,
    /// Whatever may come, a claim is broken.
    Anything,
    /// Nothing can fire.
    Deadlock,
    /// The moments from this one on come again, for ever.
    Loop { first_moment: usize },
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Timeline {
    /// The marked places of the start.
    pub start: Tokens,
    pub moments: Vec<Moment>,
    /// The number of firings, or `u64::MAX` if there are more. A loop counts once.
    pub length: u64,
    pub sequel: Sequel,
}

impl Timeline {
    /// `run` must be one that can happen in `net`.
    pub fn new(net: &Net, run: &Witness) -> Self {
        let mut player = Player::at(net, &run.initial);
        player.show_folded(&run.steps);
        player.finish(Sequel::None)
    }

    /// The way in and the loop are folded each by itself.
    pub fn of_lasso(net: &Net, lasso: &Lasso) -> Self {
        let mut player = Player::at(net, &lasso.initial);
        player.show_folded(&lasso.stem().steps);
        let sequel = match lasso.cycle.as_deref() {
            None => Sequel::Anything,
            Some([]) => Sequel::Deadlock,
            Some(cycle) => {
                let first_moment = player.moments.len();
                player.show_folded(&Firing::each(cycle));
                Sequel::Loop { first_moment }
            }
        };
        player.finish(sequel)
    }

    /// The marked places after so many moments.
    pub fn marking_after(&self, moments: usize) -> Tokens {
        let mut tokens = self.start.clone();
        for moment in &self.moments[..moments] {
            tokens.extend(moment.changed.clone());
        }
        tokens.retain(|_, count| !count.is_zero());
        tokens
    }

    pub fn transitions(&self) -> impl Iterator<Item = TransitionId> {
        self.moments.iter().filter_map(|moment| match moment.happening {
            Happening::Step { transition, .. } => Some(transition),
            _ => None,
        })
    }
}

/// From each step on, folds the round that takes in the most steps.
fn folded(steps: &[Firing]) -> Vec<Firing> {
    let (mut all, mut rest) = (Vec::new(), steps);
    while let Some(first) = rest.first() {
        let (mut period, mut rounds) = (1, 1);
        for length in 1..=LONGEST_ROUND.min(rest.len() / FEWEST_ROUNDS) {
            let count = rest.chunks_exact(length).take_while(|it| **it == rest[..length]).count();
            if count >= FEWEST_ROUNDS && count * length > rounds * period {
                period = length;
                rounds = count;
            }
        }
        all.push(match rounds {
            1 => first.clone(),
            _ => Firing::Repeat(rounds as u64, folded(&rest[..period])),
        });
        rest = &rest[period * rounds..];
    }
    all
}

struct Player<'a> {
    net: &'a Net,
    start: Tokens,
    tokens: Tokens,
    fired: u64,
    moments: Vec<Moment>,
}

impl<'a> Player<'a> {
    fn at(net: &'a Net, initial: &[(PlaceId, u64)]) -> Self {
        let start: Tokens = initial.iter().map(|&(place, count)| (place, count.into())).collect();
        Self { net, tokens: start.clone(), start, fired: 0, moments: Vec::new() }
    }

    fn finish(self, sequel: Sequel) -> Timeline {
        Timeline { start: self.start, moments: self.moments, length: self.fired, sequel }
    }

    fn show_folded(&mut self, steps: &[Firing]) {
        self.show(&match Firing::unroll(steps, LONGEST_UNFOLDED) {
            Some(each) => Firing::each(&each),
            None => joined_repeats(&folded(steps)),
        });
    }

    fn show(&mut self, steps: &[Firing]) {
        for (position, step) in steps.iter().enumerate() {
            if self.moments.len() >= MOST_STEPS {
                let rest = &steps[position..];
                return self.record(Happening::Omitted(Firing::count(rest)), rest, 1);
            }
            match step {
                &Firing::Once(transition) => {
                    let happening = Happening::Step { index: self.fired, transition };
                    self.record(happening, std::slice::from_ref(step), 1);
                }
                Firing::Repeat(0, _) => {}
                Firing::Repeat(1, body) => self.show(body),
                Firing::Repeat(rounds, body) => {
                    self.record(Happening::FirstRound, &[], 1);
                    self.show(body);
                    self.record(Happening::OtherRounds(*rounds), body, rounds - 1);
                }
            }
        }
    }

    /// Fires `steps` so many times, as one moment.
    fn record(&mut self, happening: Happening, steps: &[Firing], times: u64) {
        let mut touched = Touched::default();
        touched.add(self.net, steps);
        let before = self.counts(&touched);
        self.repeat(steps, times);
        let mut changed = self.counts(&touched);
        changed.retain(|place, count| before[place] != *count && !self.net.is_helper(*place));
        self.fired = self.fired.saturating_add(times.saturating_mul(Firing::count(steps)));
        self.moments.push(Moment { happening, changed });
    }

    fn counts(&self, touched: &Touched) -> Tokens {
        let count =
            |&place: &PlaceId| (place, self.tokens.get(&place).cloned().unwrap_or_default());
        touched.places.iter().map(count).collect()
    }

    /// Without resets and moves each round has the same effect, so one is enough. With them, the
    /// checker has already fired every round, so there are not too many.
    fn repeat(&mut self, steps: &[Firing], times: u64) {
        let mut touched = Touched::default();
        touched.add(self.net, steps);
        if touched.has_transfers || times <= 1 {
            return (0..times).for_each(|_| self.play(steps));
        }
        let before = self.counts(&touched);
        self.play(steps);
        for (place, before) in before {
            let count = self.tokens.entry(place).or_default();
            *count = &before + (&*count - &before) * IBig::from(times);
        }
    }

    fn play(&mut self, steps: &[Firing]) {
        for step in steps {
            match step {
                Firing::Once(id) => self.fire(*id),
                Firing::Repeat(times, body) => self.repeat(body, *times),
            }
        }
    }

    fn fire(&mut self, id: TransitionId) {
        let (transition, tokens) = (self.net.transition(id), &mut self.tokens);
        for &(place, count) in transition.pre().iter() {
            *tokens.entry(place).or_default() -= IBig::from(count);
        }
        let moved: Vec<_> =
            transition.transfers().map(|(from, to)| (tokens.remove(&from), to)).collect();
        for (count, to) in moved {
            if let Some((count, to)) = count.zip(to) {
                *tokens.entry(to).or_default() += count;
            }
        }
        for &(place, count) in transition.post().iter() {
            *tokens.entry(place).or_default() += IBig::from(count);
        }
    }
}

/// The places that some steps have an arc to or from.
#[derive(Default)]
struct Touched {
    places: BTreeSet<PlaceId>,
    has_transfers: bool,
}

impl Touched {
    fn add(&mut self, net: &Net, steps: &[Firing]) {
        for step in steps {
            match step {
                Firing::Once(id) => {
                    self.places.extend(ArcKey::all_of(net, *id).map(|arc| arc.place));
                    self.has_transfers |= net.transition(*id).constant_effect().is_none();
                }
                Firing::Repeat(_, body) => self.add(net, body),
            }
        }
    }
}
