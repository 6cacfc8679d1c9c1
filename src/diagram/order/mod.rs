//! The order of the places, which decides whether a diagram has a thousand nodes or a billion.
//!
//! A level is as wide as there are things to remember about the places above it. So places that
//! depend on each other should be near each other. No one heuristic suits all nets (Amparore,
//! Donatelli, Beccuti, Garbi and Miner, 2018), so several propose orders, and a measure ranks them.

mod annealing;
mod force;
mod greedy;
mod hypergraph;
mod rating;
mod sloan;

use super::Level;
use crate::limits::{Random, pause};
use crate::net::{Net, PlaceId};
use hypergraph::Hypergraph;
use std::sync::Arc;

/// The place of each level. Clones share it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Order {
    places: Arc<[PlaceId]>,
    /// By place.
    levels: Arc<[Level]>,
}

impl Order {
    /// Takes every place of a net once, from the top down.
    pub fn new(places: Vec<PlaceId>) -> Self {
        let mut levels = vec![Level::BOTTOM; places.len()];
        for (place, level) in places.iter().zip(0..) {
            levels[place.index()] = Level(level);
        }
        Self { places: places.into(), levels: levels.into() }
    }

    pub fn places(&self) -> &[PlaceId] {
        &self.places
    }

    pub fn place(&self, level: Level) -> PlaceId {
        self.places[level.index()]
    }

    pub fn level(&self, place: PlaceId) -> Level {
        self.levels[place.index()]
    }

    pub fn level_count(&self) -> usize {
        self.places.len()
    }

    /// From the top down.
    pub fn levels(&self) -> impl DoubleEndedIterator<Item = Level> + use<> {
        (0..self.places.len() as u32).map(Level)
    }

    pub fn reversed(&self) -> Self {
        Self::new(self.places.iter().rev().copied().collect())
    }
}

/// Before saturation begins, annealing gets this much work for each arc, and no more than a
/// hundredth of a second's. Later it may get eight times as much for each arc.
const ANNEALING_PER_ARC: u64 = 2_000;
const MOST_FIRST_ANNEALING: u64 = 500_000;

/// The orders that have been proposed, each with its rating, the best first.
struct Proposals<'a> {
    net: &'a Net,
    graph: &'a Hypergraph,
    rated: Vec<(usize, Order)>,
}

impl Proposals<'_> {
    /// Takes an order that has cost so many passes over the net.
    async fn add(&mut self, order: Order, passes: u64) {
        pause(passes * self.graph.size(), 0).await;
        let reversed = order.reversed();
        if self.rated.iter().all(|(_, known)| *known != order && *known != reversed) {
            let rating = rating::rate(self.net, self.graph, &order).await;
            let at = self.rated.partition_point(|(other, _)| *other <= rating);
            self.rated.insert(at, (rating, order));
        }
    }

    fn best(&self) -> Order {
        self.rated[0].1.clone()
    }

    fn into_orders(self) -> Vec<Order> {
        self.rated.into_iter().map(|(_, order)| order).collect()
    }
}

/// Several orders for a net, the most promising first.
pub async fn candidates(net: &Net) -> Vec<Order> {
    let graph = &Hypergraph::of(net);
    let mut proposals = Proposals { net, graph, rated: Vec::new() };
    let as_written = Order::new(net.place_ids().collect());
    proposals.add(as_written.clone(), 0).await;
    if graph.groups.is_empty() {
        return proposals.into_orders();
    }
    proposals.add(force::improve(graph, &as_written), 16).await;
    proposals.add(greedy::order(graph, PlaceId(0)), 8).await;
    let end_to_end = sloan::order(graph, 1, 2);
    proposals.add(greedy::order(graph, end_to_end.places()[0]), 8).await;
    proposals.add(end_to_end, 8).await;
    proposals.add(sloan::order(graph, 1, 16), 8).await;
    proposals.add(force::improve(graph, &proposals.best()), 16).await;
    let work = (ANNEALING_PER_ARC * graph.size()).min(MOST_FIRST_ANNEALING);
    proposals.add(annealing::improve(graph, &proposals.best(), work, 0).await, 0).await;
    proposals.into_orders()
}

/// The most promising order.
pub async fn quick_order(net: &Net) -> Order {
    candidates(net).await.swap_remove(0)
}

/// An order that annealing finds near `leader` with at most so much work, and one that begins at a
/// random place.
pub async fn newcomers(net: &Net, leader: &Order, work: u64, seed: u64) -> [Order; 2] {
    let graph = Hypergraph::of(net);
    pause(graph.size(), 0).await;
    let work = work.min(8 * ANNEALING_PER_ARC * graph.size());
    let annealed = annealing::improve(&graph, leader, work, seed).await;
    pause(8 * graph.size(), 0).await;
    let first = PlaceId(Random::with_seed(seed).u32(..graph.place_count() as u32));
    [annealed, greedy::order(&graph, first)]
}
