//! Puts lanes in a row: processes that talk to each other side by side, and each variable among
//! those that use it.

use super::{Budget, Lane, LaneId, MOST_WORK, Processes};
use crate::net::{ArcKey, Net, Node, PlaceId};
use std::collections::{BTreeMap, BTreeSet};

/// What more processes share, such as one lock for all, says nothing about their order.
const MOST_USERS: usize = 4;
/// A variable stands nearer to those that write it than to those that read it.
const WRITER_WEIGHT: f64 = 3.0;

/// Two processes that use the same place.
struct Contact {
    ends: [LaneId; 2],
}

pub fn left_to_right(net: &Net, processes: &Processes) -> Vec<Lane> {
    let mut row: Vec<LaneId> = processes.acting().map(|(id, _)| id).collect();
    row.sort_by_key(|&id| processes.lane(id).transitions[0]);
    // By lane. Only those of the processes mean anything so far.
    let mut positions = vec![0.0; processes.lanes().len()];
    for (position, id) in row.iter().enumerate() {
        positions[id.0] = position as f64;
    }
    shorten(&contacts(net, processes), &row, &mut positions);
    let middle = row.len().saturating_sub(1) as f64 / 2.0;
    for (id, lane) in processes.iter().filter(|(_, lane)| lane.is_variable()) {
        let among_users = mean_of_users(net, processes, lane, &positions).unwrap_or(middle);
        // A variable of one process alone goes on that process's inner side.
        positions[id.0] = among_users + if among_users <= middle { 0.001 } else { -0.001 };
    }
    let mut all: Vec<(LaneId, &Lane)> = processes.iter().collect();
    all.sort_by(|(a, _), (b, _)| positions[a.0].total_cmp(&positions[b.0]));
    all.into_iter().map(|(_, lane)| lane.clone()).collect()
}

fn contacts(net: &Net, processes: &Processes) -> Vec<Contact> {
    let mut users: BTreeMap<PlaceId, BTreeSet<LaneId>> = BTreeMap::new();
    for (id, lane) in processes.acting() {
        let arcs = lane.transitions.iter().flat_map(|&transition| ArcKey::all_of(net, transition));
        for place in arcs.map(|arc| arc.place) {
            users.entry(place).or_default().insert(id);
        }
    }
    let mut contacts = Vec::new();
    for users in users.values().filter(|users| users.len() <= MOST_USERS) {
        for &right in users {
            contacts.extend(users.range(..right).map(|&left| Contact { ends: [left, right] }));
        }
    }
    contacts
}

/// Swaps two processes while that brings those in contact nearer.
fn shorten(contacts: &[Contact], row: &[LaneId], positions: &mut [f64]) {
    let length = |positions: &[f64]| -> f64 {
        let span = |&Contact { ends: [a, b] }: &Contact| (positions[a.0] - positions[b.0]).abs();
        contacts.iter().map(span).sum()
    };
    let (mut shortest, mut budget) = (length(positions), Budget(MOST_WORK));
    let mut has_improved = true;
    while has_improved {
        has_improved = false;
        for (index, a) in row.iter().enumerate() {
            for b in &row[..index] {
                budget.spend(contacts.len() + 1);
                if budget.is_spent() {
                    return;
                }
                positions.swap(a.0, b.0);
                let swapped = length(positions);
                if swapped < shortest {
                    shortest = swapped;
                    has_improved = true;
                } else {
                    positions.swap(a.0, b.0);
                }
            }
        }
    }
}

fn mean_of_users(net: &Net, processes: &Processes, lane: &Lane, positions: &[f64]) -> Option<f64> {
    let (mut sum, mut weights) = (0.0, 0.0);
    for &place in &lane.places {
        for transition in net.attached(place) {
            let Some(user) = processes.lane_of(Node::Transition(transition)) else { continue };
            let weight = if net.transition(transition).tests(place) { 1.0 } else { WRITER_WEIGHT };
            sum += weight * positions[user.0];
            weights += weight;
        }
    }
    (weights > 0.0).then(|| sum / weights)
}
