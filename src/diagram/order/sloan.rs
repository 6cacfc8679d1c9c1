//! Sloan's algorithm (1986), on the graph of places and groups, as Meijer and van de Pol (2016) use
//! it. It walks from one end of the graph to the other, and keeps the *front* small: the vertices
//! that are not numbered yet, but have a neighbour that is.

use super::{Hypergraph, Order};
use crate::net::PlaceId;
use std::cmp::Reverse;
use std::collections::BinaryHeap;

#[derive(Clone, Copy, PartialEq)]
enum Status {
    Unseen,
    NearFront,
    InFront,
    Numbered,
}

/// The places are the first vertices, and the groups follow.
struct Walk {
    neighbours: Vec<Vec<usize>>,
    statuses: Vec<Status>,
    priorities: Vec<i64>,
    /// It also holds entries whose priorities have since risen.
    queue: BinaryHeap<(i64, Reverse<usize>)>,
    /// From the vertex that the last breadth-first search began at.
    distances: Vec<Option<i64>>,
    front_weight: i64,
}

/// The weights say how much a vertex gains by being far from the end, and by keeping the front small.
pub fn order(graph: &Hypergraph, distance_weight: i64, front_weight: i64) -> Order {
    let places = graph.place_count();
    let of_places = graph.memberships.iter().map(|own| own.iter().map(|it| places + it).collect());
    let of_groups = graph.groups.iter().map(|group| group.iter().map(|it| it.index()).collect());
    let neighbours: Vec<Vec<usize>> = of_places.chain(of_groups).collect();
    let mut walk = Walk {
        statuses: vec![Status::Unseen; neighbours.len()],
        priorities: vec![0; neighbours.len()],
        distances: vec![None; neighbours.len()],
        queue: BinaryHeap::new(),
        neighbours,
        front_weight,
    };
    let mut numbered = Vec::new();
    for seed in 0..places {
        if walk.statuses[seed] == Status::Unseen {
            walk.enter_component(seed, distance_weight);
            numbered.extend(std::iter::from_fn(|| walk.number_next()));
        }
    }
    numbered.retain(|&vertex| vertex < places);
    Order::new(numbered.into_iter().map(|place| PlaceId(place as u32)).collect())
}

impl Walk {
    /// Sets the distances within a component. Returns its vertices, the nearest first.
    fn spread(&mut self, from: usize, component: &[usize]) -> Vec<usize> {
        component.iter().for_each(|&vertex| self.distances[vertex] = None);
        self.distances[from] = Some(0);
        let mut found = vec![from];
        let mut next = 0;
        while let Some(&vertex) = found.get(next) {
            for &neighbour in &self.neighbours[vertex] {
                if self.distances[neighbour].is_none() {
                    self.distances[neighbour] = self.distances[vertex].map(|own| own + 1);
                    found.push(neighbour);
                }
            }
            next += 1;
        }
        found
    }

    /// Of the last search, the furthest vertex with the fewest neighbours.
    fn furthest(&self, component: &[usize]) -> usize {
        let key = |&&it: &&usize| (Reverse(self.distances[it]), self.neighbours[it].len(), it);
        *component.iter().min_by_key(key).expect("a component has its seed")
    }

    /// Finds two vertices that are far apart, and queues one of them.
    fn enter_component(&mut self, seed: usize, distance_weight: i64) {
        let component = self.spread(seed, &[]);
        self.spread(self.furthest(&component), &component);
        let start = self.furthest(&component);
        self.spread(start, &component);
        self.spread(self.furthest(&component), &component);
        for vertex in component {
            let growth = self.neighbours[vertex].len() as i64 + 1;
            let distance = self.distances[vertex].unwrap_or(0);
            self.priorities[vertex] = distance_weight * distance - self.front_weight * growth;
        }
        self.raise(start);
    }

    /// Numbering this vertex would now add one vertex fewer to the front.
    fn raise(&mut self, vertex: usize) {
        match self.statuses[vertex] {
            Status::Numbered => return,
            Status::Unseen => self.statuses[vertex] = Status::NearFront,
            Status::NearFront | Status::InFront => {}
        }
        self.priorities[vertex] += self.front_weight;
        self.queue.push((self.priorities[vertex], Reverse(vertex)));
    }

    fn join_front(&mut self, vertex: usize) {
        if matches!(self.statuses[vertex], Status::Unseen | Status::NearFront) {
            self.statuses[vertex] = Status::InFront;
            self.raise(vertex);
            (0..self.neighbours[vertex].len())
                .for_each(|at| self.raise(self.neighbours[vertex][at]));
        }
    }

    fn number_next(&mut self) -> Option<usize> {
        let vertex = loop {
            let (_, Reverse(vertex)) = self.queue.pop()?;
            if self.statuses[vertex] != Status::Numbered {
                break vertex;
            }
        };
        self.join_front(vertex);
        self.statuses[vertex] = Status::Numbered;
        for at in 0..self.neighbours[vertex].len() {
            self.join_front(self.neighbours[vertex][at]);
        }
        Some(vertex)
    }
}
