//! Goal regression, as planners call it: works back from what is wanted to a transition that can fire now.
//!
//! A transition that is not enabled lacks some place, and so wants one of the transitions that raise
//! it. Following such wants, the cheapest first, ends at an enabled transition or nowhere.

use crate::explore::Game;
use crate::limits::Random;
use crate::net::{PlaceId, PlainNet, TransitionId};
use std::cmp::Reverse;
use std::collections::BinaryHeap;

/// The cost of each place that a transition lacks, which leaves room for chance below it.
const LACK_COST: u32 = 16;
/// A transition that would take the formula further away counts as lacking this many places.
const HARM_LACKS: u32 = 3;
/// At most this many wanted transitions are tried, and as many raisers of one place.
const MOST_TRIED: usize = 256;

struct Want {
    transition: TransitionId,
    /// The want that it serves.
    parent: Option<u32>,
}

pub struct Regression {
    pub net: PlainNet,
    /// Transitions to fire, each of which helps to enable the one below it.
    stack: Vec<TransitionId>,
    wants: Vec<Want>,
    open: BinaryHeap<Reverse<(u32, u32)>>,
    /// For each place, the last search in which it was wanted.
    visits: Vec<u32>,
    searches: u32,
    /// Chance adds up to this much to the cost of a transition.
    pub noise: u32,
    pub random: Random,
}

impl Regression {
    pub fn new(net: &PlainNet, seed: u64) -> Self {
        Self {
            net: net.clone(),
            stack: Vec::new(),
            wants: Vec::new(),
            open: BinaryHeap::new(),
            visits: vec![0; net.places().len()],
            searches: 0,
            noise: LACK_COST,
            random: Random::with_seed(seed),
        }
    }

    pub fn forget(&mut self) {
        self.stack.clear();
    }

    /// An enabled transition that is one of `wanted`, or on the way to one.
    pub fn next(&mut self, game: &mut Game, wanted: &[TransitionId]) -> Option<TransitionId> {
        if let Some(top) = self.stack.pop() {
            let is_on_course = game.missing(top) == 0 || self.search(game, &[top]);
            if is_on_course && self.stack.len() < self.visits.len() {
                return if game.missing(top) == 0 { Some(top) } else { self.stack.pop() };
            }
            self.forget();
        }
        self.search(game, wanted).then(|| self.stack.pop()).flatten()
    }

    /// Puts a chain of wants on the stack, with an enabled transition on top.
    fn search(&mut self, game: &mut Game, wanted: &[TransitionId]) -> bool {
        self.searches += 1;
        self.wants.clear();
        self.open.clear();
        self.want(game, wanted, None, 0);
        let net = self.net.clone();
        while let Some(Reverse((cost, index))) = self.open.pop() {
            let transition = self.wants[index as usize].transition;
            if game.missing(transition) == 0 {
                let chain =
                    std::iter::successors(Some(index), |&at| self.wants[at as usize].parent);
                let first = self.stack.len();
                self.stack.extend(chain.map(|at| self.wants[at as usize].transition));
                self.stack[first..].reverse();
                return true;
            }
            game.spend(3);
            if let Some(place) = self.lacking_place(game, transition) {
                self.visits[place.index()] = self.searches;
                self.want(game, net.raisers(place), Some(index), cost);
            }
        }
        false
    }

    /// A place that the transition lacks. If one is wanted already, another way to that is open.
    fn lacking_place(&mut self, game: &Game, id: TransitionId) -> Option<PlaceId> {
        let inputs = game.net().transition(id).pre().iter();
        let lacking =
            || inputs.clone().filter(|&&(p, n)| game.tokens[p.index()] < n.into()).map(|e| e.0);
        if lacking().any(|place| self.visits[place.index()] == self.searches) {
            return None;
        }
        lacking().nth(self.random.usize(..game.missing(id) as usize))
    }

    fn want(
        &mut self,
        game: &mut Game,
        transitions: &[TransitionId],
        parent: Option<u32>,
        cost: u32,
    ) {
        let (later, first) = transitions.split_at(self.random.usize(..=transitions.len()));
        let is_crowd = transitions.len() > MOST_TRIED;
        let least = transitions
            .iter()
            .filter(|&&id| is_crowd && game.is_useful(id))
            .map(|&id| game.missing(id))
            .min();
        game.spend(1 + transitions.len() as u64 / 8);
        let mut tried = 0;
        for &transition in first.iter().chain(later) {
            let mut lacks = game.missing(transition);
            if !game.is_useful(transition)
                || tried == MOST_TRIED
                || least.is_some_and(|least| lacks > least + 1)
            {
                continue;
            }
            if lacks == 0 && game.distance_after(transition) > game.distance.total() {
                lacks = HARM_LACKS;
            }
            let cost = cost + LACK_COST * lacks + self.random.u32(..self.noise);
            self.open.push(Reverse((cost, self.wants.len() as u32)));
            self.wants.push(Want { transition, parent });
            tried += 1;
        }
        game.spend(tried as u64);
    }
}
