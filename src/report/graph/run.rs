//! A real run to a node. The edges alone may be none, since they take tokens from ω's.

use super::Listing;
use crate::certificate::{Firing, Witness};
use crate::explore::{Arrival, MarkingId};
use crate::net::{Entry, Net, PlaceId, System, TransitionId};
use crate::upward::OMEGA;
use dashu_int::IBig;

/// A longer run is not worked out, since that is done while the user waits.
const MOST_FIRINGS: usize = 200_000;

/// Turns the tokens that are needed after `id` fires into those needed before.
fn unfire(net: &Net, id: TransitionId, needed: &mut [u64]) {
    for &(place, count) in net.transition(id).post().iter() {
        needed[place.index()] = needed[place.index()].saturating_sub(count.into());
    }
    // What an emptied place needs afterwards can only have been moved there.
    net.transition(id).transfers().for_each(|(from, _)| needed[from.index()] = 0);
    for &(place, count) in net.transition(id).pre().iter() {
        needed[place.index()] += u64::from(count);
    }
}

impl Listing {
    /// A checked run that ends with the node's counts in its finite places, and with at least those
    /// of `wanted` in the others. Each loop is repeated as often as what follows it needs.
    pub fn run_to(&self, system: &System, node: MarkingId, wanted: &[Entry]) -> Option<Witness> {
        let (net, mut needed) = (&system.net, vec![0; system.initial.len()]);
        for &(place, count) in wanted {
            if self.node(node).marking.count(place) == OMEGA {
                needed[place.index()] = count.into();
            }
        }
        // A run that needs tokens of a moved ω is not found, and fails its check below.
        let (mut steps, mut budget) = (Vec::new(), MOST_FIRINGS);
        for Arrival { parent: from, transition: by } in self.way_to(node).into_iter().rev() {
            let held = |place: PlaceId| {
                let (before, fired) = (self.node(from).marking.count(place), net.transition(by));
                u64::from(before.saturating_sub(fired.pre().count(place)))
                    + u64::from(fired.post().count(place))
            };
            for (acceleration, body) in self.loops(from, by).into_iter().rev() {
                let mut times = 0;
                while acceleration.places.iter().any(|&place| needed[place.index()] > held(place)) {
                    budget = budget.checked_sub(body.len())?;
                    body.iter().rev().for_each(|&id| unfire(net, id, &mut needed));
                    times += 1;
                }
                if times > 0 {
                    steps.push(Firing::Repeat(times, Firing::each(&body)));
                }
            }
            unfire(net, by, &mut needed);
            steps.push(Firing::Once(by));
        }
        steps.reverse();
        let start = |p: PlaceId| {
            let extra = if system.start(p).at_least { needed[p.index()] } else { 0 };
            (p, extra.max(system.start(p).tokens.into()))
        };
        let initial = net.place_ids().map(start).filter(|entry| entry.1 > 0).collect();
        let is_met = |end: Vec<IBig>| {
            wanted.iter().all(|&(place, count)| {
                self.node(node).marking.count(place) != OMEGA || end[place.index()] >= count.into()
            })
        };
        Some(Witness { initial, steps }).filter(|run| run.final_marking(system).is_ok_and(is_met))
    }
}
