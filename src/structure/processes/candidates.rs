//! Lists sets of places whose total no transition changes: place invariants with weights of 1.
//!
//! A set grows from a marked place. While some transition takes more from it than it gives, or
//! less, one of the places that would make up for that must join, and each is tried in turn. The
//! transition with the fewest such places goes first, so a plain control loop needs no guess.

use super::{Budget, MOST_WORK};
use crate::net::{PlaceId, PlainNet, System, TransitionId};
use std::collections::BTreeSet;

/// Each message that is answered doubles the sets through a place. The likeliest are listed first.
const MOST_SETS_PER_START: usize = 100;

/// Where the tokens of a set lie at the start.
#[derive(Clone, Copy, PartialEq)]
pub enum Tokens {
    InOnePlace,
    Spread,
}

/// The sets that grow from one marked place. Each has that place first.
pub struct Candidates {
    pub start: PlaceId,
    pub sets: Vec<Vec<PlaceId>>,
}

/// What a transition does to the set so far.
#[derive(Clone, Copy, Default)]
struct Flow {
    taken: i64,
    given: i64,
}

struct SetSearch<'a> {
    net: &'a PlainNet,
    /// By place: how many transitions test it.
    testers: Vec<usize>,
    /// By place: it is in the set, or must stay out of it.
    is_decided: Vec<bool>,
    members: Vec<PlaceId>,
    flows: Vec<Flow>,
    unbalanced: BTreeSet<TransitionId>,
    /// No transition can move more tokens than the set holds.
    most_moved: i64,
    found: Vec<Vec<PlaceId>>,
    budget: Budget,
}

pub fn list(system: &System, net: &PlainNet, is_taken: &[bool], tokens: Tokens) -> Vec<Candidates> {
    let is_start = |place: &PlaceId| system.start(*place).is_marked() && !is_taken[place.index()];
    let starts: Vec<PlaceId> = system.net.place_ids().filter(is_start).collect();
    let mut search = SetSearch {
        net,
        testers: system.net.place_ids().map(|place| testers(system, place)).collect(),
        is_decided: is_taken.to_vec(),
        members: Vec::new(),
        flows: vec![Flow::default(); net.transitions().len()],
        unbalanced: BTreeSet::new(),
        most_moved: i64::MAX,
        found: Vec::new(),
        budget: Budget(0),
    };
    if tokens == Tokens::InOnePlace {
        starts.iter().for_each(|start| search.is_decided[start.index()] = true);
    }
    let mut listed = Vec::new();
    for &start in &starts {
        let initial = system.start(start);
        let is_exact = tokens == Tokens::InOnePlace && !initial.at_least;
        search.most_moved = if is_exact { initial.tokens.into() } else { i64::MAX };
        search.budget = Budget(MOST_WORK / 2 / starts.len());
        // It stays decided, since all sets with it are then listed.
        search.is_decided[start.index()] = true;
        if !net.changers(start).is_empty() && search.fits(start) {
            search.try_with(start);
        }
        listed.push(Candidates { start, sets: std::mem::take(&mut search.found) });
    }
    listed
}

/// How many transitions look at a place and leave it as it is.
pub fn testers(system: &System, place: PlaceId) -> usize {
    let net = &system.net;
    let gives_back = |id: &&TransitionId| net.transition(**id).tests(place);
    net.takers(place).iter().filter(gives_back).count() + net.inhibited(place).len()
}

impl SetSearch<'_> {
    fn try_with(&mut self, place: PlaceId) {
        self.members.push(place);
        self.count(place, 1);
        match self.fewest_remedies() {
            None => self.found.push(self.members.clone()),
            Some(remedies) => self.try_each(remedies),
        }
        self.count(place, -1);
        self.members.pop();
    }

    /// A place that has been tried stays out while the others are, so no set is found twice.
    fn try_each(&mut self, mut places: Vec<PlaceId>) {
        // What others test is likely a variable, and what many change is likely a channel.
        places.sort_by_key(|&place| (self.testers[place.index()], self.net.changers(place).len()));
        for &place in &places {
            if self.budget.is_spent() || self.found.len() == MOST_SETS_PER_START {
                break;
            }
            self.is_decided[place.index()] = true;
            self.try_with(place);
        }
        places.iter().for_each(|place| self.is_decided[place.index()] = false);
    }

    /// Adds a place's arcs to the flows, or with the sign −1 takes them out.
    fn count(&mut self, place: PlaceId, sign: i64) {
        self.budget.spend(self.net.changers(place).len());
        for &(transition, change) in self.net.changers(place) {
            let flow = &mut self.flows[transition.index()];
            flow.taken += sign * (-change).max(0);
            flow.given += sign * change.max(0);
            if flow.taken == flow.given {
                self.unbalanced.remove(&transition);
            } else {
                self.unbalanced.insert(transition);
            }
        }
    }

    fn fits(&self, place: PlaceId) -> bool {
        self.net.changers(place).iter().all(|&(transition, change)| {
            let flow = self.flows[transition.index()];
            let so_far = if change < 0 { flow.taken } else { flow.given };
            so_far + change.abs() <= self.most_moved
        })
    }

    /// The places that could balance the transition which has the fewest such. Nothing if all
    /// transitions are balanced.
    fn fewest_remedies(&mut self) -> Option<Vec<PlaceId>> {
        let mut fewest: Option<Vec<PlaceId>> = None;
        for &transition in &self.unbalanced {
            let flow = self.flows[transition.index()];
            let mut remedies = Vec::new();
            for &(place, change) in self.net.transition(transition).effect() {
                let helps = (change > 0) == (flow.taken > flow.given);
                self.budget.spend(1);
                if helps && !self.is_decided[place.index()] {
                    self.budget.spend(self.net.changers(place).len());
                    remedies.extend(self.fits(place).then_some(place));
                }
            }
            if remedies.len() <= 1 {
                return Some(remedies);
            }
            if fewest.as_ref().is_none_or(|fewest| remedies.len() < fewest.len()) {
                fewest = Some(remedies);
            }
        }
        fewest
    }
}
