//! FORCE (Aloul, Markov and Sakallah, 2003): each place moves to the mean of the centres of its
//! groups, again and again. It pulls an order together, but cannot undo its folds.

use super::{Hypergraph, Order};
use crate::net::PlaceId;

const MOST_ROUNDS: usize = 100;
/// It ends after so many rounds in a row that shorten nothing.
const MOST_IDLE_ROUNDS: usize = 8;

pub fn improve(graph: &Hypergraph, first: &Order) -> Order {
    let mut best = first.clone();
    let mut best_span = graph.total_span(first);
    let mut order = first.clone();
    let mut idle_rounds = 0;
    for _ in 0..MOST_ROUNDS {
        order = round(graph, &order);
        let span = graph.total_span(&order);
        idle_rounds += 1;
        if span < best_span {
            best = order.clone();
            best_span = span;
            idle_rounds = 0;
        } else if idle_rounds == MOST_IDLE_ROUNDS {
            break;
        }
    }
    best
}

fn round(graph: &Hypergraph, order: &Order) -> Order {
    let position = |&place: &PlaceId| f64::from(order.level(place).0);
    let centre =
        |group: &Vec<PlaceId>| group.iter().map(position).sum::<f64>() / group.len() as f64;
    let centres: Vec<f64> = graph.groups.iter().map(centre).collect();
    let pulled = |place: &PlaceId| match &graph.memberships[place.index()][..] {
        [] => position(place),
        groups => groups.iter().map(|&group| centres[group]).sum::<f64>() / groups.len() as f64,
    };
    let mut moved: Vec<(f64, PlaceId)> = order.places().iter().map(|p| (pulled(p), *p)).collect();
    moved.sort_by(|a, b| a.0.total_cmp(&b.0));
    Order::new(moved.into_iter().map(|(_, place)| place).collect())
}
