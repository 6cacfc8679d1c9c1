//! Chooses sets that share no place, so that each transition moves one of them, and only one.
//!
//! Size alone would mislead. A lock and all critical sections form a set that is larger than any
//! process, but it leaves out the steps outside them. A client's set may run through a request and
//! its reply in place of its waiting place, but then it shares the server's step.
//!
//! This is a set packing, so it is only searched locally: put one set in, drop those in its way, fill
//! the gaps, and keep that if it scores better. Variables share all their steps and lower the score,
//! so they are added last.

use super::candidates::{Candidates, testers};
use super::naming::are_akin;
use super::{Budget, MOST_WORK};
use crate::net::{PlaceId, PlainNet, System, TransitionId};

/// For each transition that moves a chosen set, and against each further set that it moves. A
/// place counts 1. The penalty must exceed that, or a detour through a channel would pay.
const MOVED_TRANSITION: i64 = 4;
const SHARED_TRANSITION: i64 = 2;
/// Several small processes explain more than one set that runs through all of them.
const EACH_SET: i64 = 1;

/// The fields are compared in their order.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
struct Score {
    structure: i64,
    /// Of two places that always agree, the one that others test belongs to the variable.
    untested: i64,
    names: i64,
    /// Of `idle + critical` and `lock + critical`, the crowd is the process.
    crowds: i64,
}

impl Score {
    fn plus(self, sign: i64, other: Self) -> Self {
        Self {
            structure: self.structure + sign * other.structure,
            untested: self.untested + sign * other.untested,
            names: self.names + sign * other.names,
            crowds: self.crowds + sign * other.crowds,
        }
    }
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct SetId(usize);

struct PlaceSet<'a> {
    places: &'a [PlaceId],
    movers: Vec<TransitionId>,
    /// What it scores whichever others are chosen.
    merit: Score,
}

impl<'a> PlaceSet<'a> {
    fn new(system: &System, net: &PlainNet, testers: &[usize], places: &'a [PlaceId]) -> Self {
        let changers = places.iter().flat_map(|&place| net.changers(place));
        let mut movers: Vec<TransitionId> = changers.map(|&(transition, _)| transition).collect();
        movers.sort_unstable();
        movers.dedup();
        let name = |place: PlaceId| system.net.place(place).shown();
        let strangers = places.iter().filter(|&&place| !are_akin(name(places[0]), name(place)));
        let start = system.start(places[0]);
        let merit = Score {
            structure: EACH_SET + places.len() as i64,
            untested: -(places.iter().filter(|place| testers[place.index()] > 0).count() as i64),
            names: -(strangers.count() as i64),
            crowds: i64::from(start.at_least) + i64::from(start.tokens > 1),
        };
        Self { places, movers, merit }
    }
}

/// The sets that grow from one marked place.
struct Rivals {
    start: PlaceId,
    sets: Vec<SetId>,
}

#[derive(Clone)]
struct Packing<'a> {
    sets: &'a [PlaceSet<'a>],
    rivals: &'a [Rivals],
    /// By place: the chosen set that has it.
    holders: Vec<Option<SetId>>,
    /// By transition: how many chosen sets it moves.
    moved: Vec<usize>,
    score: Score,
    /// A marked place that may have no set for now.
    barred: Option<PlaceId>,
    budget: Budget,
}

pub fn choose(system: &System, net: &PlainNet, listed: &[Candidates]) -> Vec<Vec<PlaceId>> {
    let testers: Vec<usize> = system.net.place_ids().map(|place| testers(system, place)).collect();
    let (mut sets, mut rivals) = (Vec::new(), Vec::new());
    for candidates in listed.iter().filter(|candidates| !candidates.sets.is_empty()) {
        let first = sets.len();
        sets.extend(candidates.sets.iter().map(|set| PlaceSet::new(system, net, &testers, set)));
        rivals.push(Rivals {
            start: candidates.start,
            sets: (first..sets.len()).map(SetId).collect(),
        });
    }
    let mut packing = Packing {
        sets: &sets,
        rivals: &rivals,
        holders: vec![None; net.places().len()],
        moved: vec![0; net.transitions().len()],
        score: Score::default(),
        barred: None,
        budget: Budget(MOST_WORK),
    };
    packing.fill(|gain| gain > Score::default());
    packing.improve();
    let mut untried: Vec<PlaceId> = rivals.iter().map(|rivals| rivals.start).collect();
    untried.sort_by_key(|start| packing.holders[start.index()].map(|it| sets[it.0].movers.len()));
    while let Some(start) = untried.pop().filter(|_| !packing.budget.is_spent()) {
        packing.try_without(start);
    }
    packing.fill(|_| true);
    let chosen = (0..sets.len()).map(SetId).filter(|&set| packing.has(set));
    chosen.map(|set| sets[set.0].places.to_vec()).collect()
}

impl Packing<'_> {
    fn has(&self, set: SetId) -> bool {
        self.holders[self.sets[set.0].places[0].index()] == Some(set)
    }

    /// What adding a set would add to the score.
    fn gain(&mut self, set: SetId) -> Score {
        let PlaceSet { movers, merit, .. } = &self.sets[set.0];
        self.budget.spend(movers.len());
        let worth = |transition: &TransitionId| match self.moved[transition.index()] {
            0 => MOVED_TRANSITION,
            _ => -SHARED_TRANSITION,
        };
        Score { structure: merit.structure + movers.iter().map(worth).sum::<i64>(), ..*merit }
    }

    fn add(&mut self, set: SetId) {
        let gain = self.gain(set);
        self.score = self.score.plus(1, gain);
        let PlaceSet { places, movers, .. } = &self.sets[set.0];
        places.iter().for_each(|place| self.holders[place.index()] = Some(set));
        movers.iter().for_each(|transition| self.moved[transition.index()] += 1);
    }

    fn remove(&mut self, set: SetId) {
        let PlaceSet { places, movers, .. } = &self.sets[set.0];
        places.iter().for_each(|place| self.holders[place.index()] = None);
        movers.iter().for_each(|transition| self.moved[transition.index()] -= 1);
        let loss = self.gain(set);
        self.score = self.score.plus(-1, loss);
    }

    fn is_free(&mut self, set: SetId) -> bool {
        let places = self.sets[set.0].places;
        let clash = places.iter().position(|place| self.holders[place.index()].is_some());
        self.budget.spend(clash.unwrap_or(places.len()) + 1);
        clash.is_none()
    }

    /// The best set that is free for a marked place which has none, with what it would add.
    fn best_of(&mut self, rivals: &Rivals) -> Option<(Score, SetId)> {
        self.budget.spend(1);
        if self.holders[rivals.start.index()].is_some() || self.barred == Some(rivals.start) {
            return None;
        }
        let mut best = None;
        for &set in &rivals.sets {
            if self.is_free(set) {
                best = best.max(Some((self.gain(set), set)));
            }
        }
        best
    }

    /// Gives each marked place that has no set the best one that is free, and returns those. The
    /// most promising choose first, or a flag would take the places of the process that sets it.
    fn fill(&mut self, is_worthwhile: fn(Score) -> bool) -> Vec<SetId> {
        let all = self.rivals;
        let mut waiting: Vec<(Score, &Rivals)> = Vec::new();
        for rivals in all {
            waiting.extend(self.best_of(rivals).map(|(gain, _)| (gain, rivals)));
        }
        waiting.sort_by_key(|&(gain, _)| std::cmp::Reverse(gain));
        let mut added = Vec::new();
        for (_, rivals) in waiting.into_iter().filter(|&(gain, _)| is_worthwhile(gain)) {
            if let Some((_, set)) = self.best_of(rivals).filter(|&(gain, _)| is_worthwhile(gain)) {
                self.add(set);
                added.push(set);
            }
        }
        added
    }

    /// Exchanges sets until none helps.
    fn improve(&mut self) {
        let mut has_improved = true;
        while has_improved {
            has_improved = false;
            for set in (0..self.sets.len()).map(SetId) {
                has_improved |= !self.budget.is_spent() && self.try_exchange(set);
            }
        }
    }

    /// A set that runs through many processes, as a lock's does, keeps each from being whole, and no
    /// single exchange makes up for its loss. So the search is repeated with that set kept out.
    fn try_without(&mut self, start: PlaceId) {
        let Some(set) = self.holders[start.index()] else { return };
        self.budget.spend(self.holders.len() + self.moved.len());
        let mut trial = Self { barred: Some(start), ..self.clone() };
        trial.remove(set);
        trial.improve();
        trial.barred = None;
        trial.fill(|gain| gain > Score::default());
        if trial.score > self.score {
            *self = trial;
        } else {
            self.budget = trial.budget;
        }
    }

    /// Returns whether the score has risen. If not, nothing has changed.
    fn try_exchange(&mut self, set: SetId) -> bool {
        if self.has(set) || self.barred == Some(self.sets[set.0].places[0]) {
            return false;
        }
        let (before, mut dropped) = (self.score, Vec::new());
        for place in self.sets[set.0].places {
            if let Some(holder) = self.holders[place.index()] {
                self.remove(holder);
                dropped.push(holder);
            }
        }
        self.add(set);
        let added = self.fill(|gain| gain > Score::default());
        if self.score > before {
            return true;
        }
        added.into_iter().chain([set]).for_each(|set| self.remove(set));
        dropped.into_iter().for_each(|set| self.add(set));
        false
    }
}
