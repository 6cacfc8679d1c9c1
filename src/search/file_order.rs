//! Puts the steps of a run that do not depend on each other in the file's order, so that a hundred
//! philosophers go `left[0]`, `left[1]`, …, whichever engine found the run.
//!
//! Two neighbouring steps can be swapped if at each place that they share both only take, both only
//! give, or both only look. Each is then still enabled, and they lead to the same marking. So the
//! steps at a place fall into phases that must keep their order, and among all runs that keep them
//! the least is found greedily. It is the lexicographic normal form of a trace (Anisimov and Knuth,
//! "Inhomogeneous sorting", 1979).

use crate::certificate::{Firing, Witness};
use crate::net::{ArcKey, ArcKind, Net, PlaceId, System, TransitionId};
use rustc_hash::FxHashMap;
use std::cmp::Reverse;
use std::collections::{BTreeMap, BinaryHeap};

/// Nobody reads a longer run, and ordering it would delay the verdict.
const MOST_STEPS: usize = 100_000;

#[derive(Clone, Copy, PartialEq)]
enum Access {
    Takes,
    Gives,
    Looks,
    /// It cannot be swapped with any other step at this place.
    Other,
}

/// Steps in a row that use one place in the same way. They go by their positions in the run.
struct Phase {
    access: Access,
    steps: Vec<usize>,
    unfired: usize,
    /// The next phase at the same place.
    next: Option<usize>,
}

fn note_accesses(net: &Net, step: &Firing, accesses: &mut BTreeMap<PlaceId, Access>) {
    match step {
        Firing::Repeat(_, body) => body.iter().for_each(|step| note_accesses(net, step, accesses)),
        Firing::Once(id) => {
            for arc in ArcKey::all_of(net, *id) {
                let access = match arc.kind {
                    _ if !arc.changes(net) => Access::Looks,
                    ArcKind::Ordinary if arc.is_input => Access::Takes,
                    ArcKind::Ordinary => Access::Gives,
                    _ => Access::Other,
                };
                if *accesses.entry(arc.place).or_insert(access) != access {
                    accesses.insert(arc.place, Access::Other);
                }
            }
        }
    }
}

fn first_transition(step: &Firing) -> Option<TransitionId> {
    match step {
        Firing::Once(id) => Some(*id),
        Firing::Repeat(_, body) => body.iter().find_map(first_transition),
    }
}

/// The checker replays the new order, and it is taken only if it ends where the old one does. So a
/// run that was a proof still is.
pub fn put_in_file_order(system: &System, run: &mut Witness) {
    if run.steps.len() > MOST_STEPS {
        return;
    }
    let ordered = Witness { initial: run.initial.clone(), steps: ordered(&system.net, &run.steps) };
    let end = |run: &Witness| run.final_marking(system).ok();
    if ordered != *run && end(&ordered).is_some_and(|marking| Some(marking) == end(run)) {
        *run = ordered;
    }
}

/// A repeat moves as a whole.
fn ordered(net: &Net, steps: &[Firing]) -> Vec<Firing> {
    let (mut phases, mut latest) = (Vec::<Phase>::new(), FxHashMap::<PlaceId, usize>::default());
    let mut phases_of = vec![Vec::new(); steps.len()];
    for (position, step) in steps.iter().enumerate() {
        let mut accesses = BTreeMap::new();
        note_accesses(net, step, &mut accesses);
        for (place, access) in accesses {
            let last = latest.get(&place).copied();
            let shared =
                last.filter(|&last| access != Access::Other && phases[last].access == access);
            let phase = shared.unwrap_or(phases.len());
            if shared.is_none() {
                phases.push(Phase { access, steps: Vec::new(), unfired: 0, next: None });
                latest.insert(place, phase);
                if let Some(last) = last {
                    phases[last].next = Some(phase);
                }
            }
            phases[phase].steps.push(position);
            phases[phase].unfired += 1;
            phases_of[position].push(phase);
        }
    }
    // For each step, the number of phases that must end before it fires.
    let mut awaited = vec![0_usize; steps.len()];
    for next in phases.iter().filter_map(|phase| phase.next) {
        phases[next].steps.iter().for_each(|&position| awaited[position] += 1);
    }
    let entry = |position: usize| Reverse((first_transition(&steps[position]), position));
    let mut ready: BinaryHeap<_> =
        (0..steps.len()).filter(|&it| awaited[it] == 0).map(entry).collect();
    let mut ordered = Vec::with_capacity(steps.len());
    while let Some(Reverse((_, position))) = ready.pop() {
        ordered.push(steps[position].clone());
        for &phase in &phases_of[position] {
            phases[phase].unfired -= 1;
            let Phase { unfired: 0, next: Some(next), .. } = phases[phase] else { continue };
            for &later in &phases[next].steps {
                awaited[later] -= 1;
                ready.extend((awaited[later] == 0).then(|| entry(later)));
            }
        }
    }
    ordered
}
