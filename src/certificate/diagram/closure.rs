//! That the diagram holds the start, and that no firing leaves it.
//!
//! A transition changes nothing above its first place. So it is enough to take each node at that
//! level, and to follow a marking and its successor down from there side by side. The successor has
//! left the set if it finds no edge while the marking passes all of the transition's tests.

use super::{Interval, Levels};
use crate::certificate::firing::OMEGA;
use crate::certificate::invalid::{Invalid, require};
use crate::net::{Net, PlaceId, SpecialArc, System, Transition};
use rustc_hash::FxHashSet;
use std::collections::BTreeMap;

/// What a transition does at one place.
#[derive(Clone, Copy)]
struct Step {
    /// The counts with which it can fire.
    enabling: Interval,
    taken: u64,
    is_reset: bool,
    given: u64,
}

const UNTOUCHED: Step =
    Step { enabling: Interval { least: 0, most: OMEGA }, taken: 0, is_reset: false, given: 0 };

/// The nodes that a marking and its successor have come to. The successor may have left the set.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Pair {
    before: usize,
    after: Option<usize>,
}

impl Step {
    /// Of counts that enable it.
    fn image(self, counts: Interval) -> Interval {
        let after = |count| match count {
            _ if self.is_reset => self.given,
            OMEGA => OMEGA,
            _ => count - self.taken + self.given,
        };
        Interval { least: after(counts.least), most: after(counts.most) }
    }
}

pub(super) fn check_start(levels: &Levels, system: &System) -> Result<(), Invalid> {
    let mut nodes = FxHashSet::from_iter([Some(levels.root())]);
    for &place in &levels.diagram.places {
        let start = system.start(place);
        let least = start.tokens.into();
        let counts = Interval { least, most: if start.at_least { OMEGA } else { least } };
        let mut next = FxHashSet::default();
        for node in nodes {
            follow(levels, node, counts, |child| next.extend([child]));
        }
        nodes = next;
    }
    require!(!nodes.contains(&None), "the diagram lacks an initial marking");
    Ok(())
}

/// Shows `visit` where each of these counts leads from a node, with `None` for those that have no edge.
fn follow(
    levels: &Levels,
    node: Option<usize>,
    counts: Interval,
    mut visit: impl FnMut(Option<usize>),
) {
    let edges = node.map_or(&[][..], |node| levels.edges(node));
    let first = edges.partition_point(|edge| edge.counts.most < counts.least);
    let mut uncovered = counts.least;
    for edge in edges[first..].iter().take_while(|edge| edge.counts.least <= counts.most) {
        if edge.counts.least > uncovered {
            visit(None);
        }
        visit(Some(edge.child));
        if edge.counts.most >= counts.most {
            return;
        }
        uncovered = edge.counts.most + 1;
    }
    visit(None);
}

pub(super) fn check_firings(levels: &Levels, net: &Net) -> Result<(), Invalid> {
    // Below its last place all transitions do the same, so a pair there is followed only once.
    let mut untouched = FxHashSet::default();
    for transition in net.transitions() {
        let name = &transition.name.id;
        let steps = steps(levels, transition).ok_or_else(|| {
            Invalid(format!("{name} moves tokens, which a diagram cannot follow"))
        })?;
        require!(stays_inside(levels, &steps, &mut untouched), "{name} leads out of the diagram");
    }
    Ok(())
}

/// By level. Nothing if the transition has a move.
fn steps(levels: &Levels, transition: &Transition) -> Option<BTreeMap<usize, Step>> {
    let mut steps = BTreeMap::new();
    let level = |place: PlaceId| levels.level_of[place.index()];
    for &(place, weight) in transition.pre().iter() {
        let step = steps.entry(level(place)).or_insert(UNTOUCHED);
        step.taken = weight.into();
        step.enabling.least = weight.into();
    }
    for &(place, weight) in transition.post().iter() {
        steps.entry(level(place)).or_insert(UNTOUCHED).given = weight.into();
    }
    for &arc in transition.special() {
        let step = steps.entry(level(arc.source())).or_insert(UNTOUCHED);
        match arc {
            SpecialArc::Inhibitor(_, 0) => step.enabling = Interval { least: OMEGA, most: 0 },
            SpecialArc::Inhibitor(_, weight) => step.enabling.most = u64::from(weight) - 1,
            SpecialArc::Reset(_) => step.is_reset = true,
            SpecialArc::Move(..) => return None,
        }
    }
    // A test that every marking of the set passes would only make the walk longer.
    steps.retain(|&level, step| {
        let counts = levels.counts[level];
        step.is_reset || step.taken != step.given || counts.meet(step.enabling) != counts
    });
    Some(steps)
}

fn stays_inside(
    levels: &Levels,
    steps: &BTreeMap<usize, Step>,
    untouched: &mut FxHashSet<Pair>,
) -> bool {
    let never_fires =
        steps.iter().any(|(&at, step)| levels.counts[at].meet(step.enabling).is_empty());
    let (Some(&top), Some(&bottom), false) =
        (steps.keys().next(), steps.keys().last(), never_fires)
    else {
        return true;
    };
    let same = |&node| Pair { before: node, after: Some(node) };
    let mut pairs: FxHashSet<Pair> = levels.nodes[top].iter().map(same).collect();
    for level in top..levels.count() {
        let step = steps.get(&level).copied().unwrap_or(UNTOUCHED);
        let mut next = FxHashSet::default();
        for Pair { before, after } in pairs {
            for edge in levels.edges(before) {
                let enabling = edge.counts.meet(step.enabling);
                if !enabling.is_empty() {
                    let reach = |after| next.extend([Pair { before: edge.child, after }]);
                    follow(levels, after, step.image(enabling), reach);
                }
            }
        }
        if level >= bottom {
            // No test is left, and every node leads to the end. So each of these markings fires.
            if next.iter().any(|pair| pair.after.is_none()) {
                return false;
            }
            next.retain(|&pair| pair.after != Some(pair.before) && untouched.insert(pair));
        }
        if next.is_empty() {
            break;
        }
        pairs = next;
    }
    true
}
