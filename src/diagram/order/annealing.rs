//! Simulated annealing on the total span of the groups. It is slower than the other heuristics, and
//! mends what they get wrong in the small: a place, or a short run of them, in the wrong spot.

use super::{Hypergraph, Order};
use crate::limits::{Random, pause};
use crate::net::PlaceId;

/// The number of temperatures, each this part of the one before.
const STAGES: u64 = 30;
const COOLING: f64 = 0.85;
/// A move swaps two neighbouring runs of places, each of up to 2 to this power.
const LONGEST_RUN_LOG: u32 = 4;

struct Annealer<'a> {
    graph: &'a Hypergraph,
    places: Vec<PlaceId>,
    /// By place.
    levels: Vec<usize>,
    /// By group: its weight, its cost, and the last move that looked at it.
    weights: Vec<f64>,
    costs: Vec<f64>,
    visits: Vec<u64>,
    moves: u64,
    random: Random,
}

pub async fn improve(graph: &Hypergraph, first: &Order, work: u64, seed: u64) -> Order {
    // A place in many groups would else pull harder than one in few, with no more to remember.
    let weight = |group: &Vec<PlaceId>| {
        group.iter().map(|place| 1.0 / graph.memberships[place.index()].len() as f64).sum()
    };
    let mut annealer = Annealer {
        graph,
        places: first.places().to_vec(),
        levels: (0..graph.place_count() as u32)
            .map(|it| first.level(PlaceId(it)).index())
            .collect(),
        weights: graph.groups.iter().map(weight).collect(),
        costs: Vec::new(),
        visits: vec![0; graph.groups.len()],
        moves: 0,
        random: Random::with_seed(seed),
    };
    annealer.costs = (0..graph.groups.len()).map(|group| annealer.cost(group)).collect();
    let mut temperature = 1.0;
    for _ in 0..STAGES {
        let mut left = if graph.groups.is_empty() { 0 } else { work / STAGES };
        while left > 0 {
            let spent = annealer.try_move(temperature);
            left = left.saturating_sub(spent);
            pause(spent, 0).await;
        }
        temperature *= COOLING;
    }
    Order::new(annealer.places)
}

impl Annealer<'_> {
    /// The root favours many short spans and a few long ones over all of middling length.
    fn cost(&self, group: usize) -> f64 {
        let levels = self.graph.groups[group].iter().map(|place| self.levels[place.index()]);
        let (top, bottom) =
            levels.fold((usize::MAX, 0), |(a, b), level| (a.min(level), b.max(level)));
        self.weights[group] * ((bottom - top) as f64).sqrt()
    }

    /// Swaps the runs on either side of `middle`.
    fn swap_runs(&mut self, start: usize, middle: usize, end: usize) {
        self.places[start..end].rotate_left(middle - start);
        (start..end).for_each(|level| self.levels[self.places[level].index()] = level);
    }

    /// Returns the work done.
    fn try_move(&mut self, temperature: f64) -> u64 {
        let middle = self.random.usize(1..self.places.len());
        let mut length = || {
            let most = 1 << self.random.u32(..=LONGEST_RUN_LOG);
            self.random.usize(1..=most)
        };
        let (start, end) =
            (middle.saturating_sub(length()), (middle + length()).min(self.places.len()));
        self.swap_runs(start, middle, end);
        self.moves += 1;
        let (mut changed, mut rise, mut looks) = (Vec::new(), 0.0, 0);
        for &place in &self.places[start..end] {
            for &group in &self.graph.memberships[place.index()] {
                if std::mem::replace(&mut self.visits[group], self.moves) != self.moves {
                    let cost = self.cost(group);
                    rise += cost - self.costs[group];
                    looks += 2 + self.graph.groups[group].len() as u64;
                    changed.push((group, cost));
                }
            }
        }
        if rise < temperature * -self.random.f64().ln() {
            changed.into_iter().for_each(|(group, cost)| self.costs[group] = cost);
        } else {
            self.swap_runs(start, start + (end - middle), end);
        }
        6 + looks / 8
    }
}
