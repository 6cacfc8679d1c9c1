//! The predecessors that an iteration drops at once. The search keeps no record of them, so they
//! are worked out again, for iterations that are small enough to follow.

use super::{HeldNode, HeldTree};
use crate::state::search::{Held, Trace};
use petricover::internal::net::{Entry, Net, covers};
use petricover::internal::report::tree::{Above, Fate, TreeNodeId};
use petricover::internal::search::Element;

/// Up to this many predecessors, those under a transition that gives nothing wanted are shown too.
const MOST_OF_ALL: usize = 24;
/// More than this would bury the new ones.
const MOST_SHOWN: usize = 60;
/// Each is compared with the whole tree.
const LARGEST_TREE: usize = 3_000;

fn is_above<'a>(marking: &[Entry], mut elements: impl Iterator<Item = &'a Element>) -> bool {
    elements.any(|element| covers(marking, &element.marking))
}

pub(super) fn add(tree: &mut HeldTree, net: &Net, trace: &Trace, iteration: usize) {
    let Some((column, earlier)) = trace.columns.get(..=iteration).and_then(<[_]>::split_last)
    else {
        return;
    };
    let frontier = earlier.last().map_or(&[][..], |before| &before.added);
    let met = tree.nodes.len();
    if met > LARGEST_TREE {
        return;
    }
    let mut transitions = Vec::new();
    for element in frontier {
        if frontier.len() * net.transitions().len() <= MOST_OF_ALL {
            transitions = net.transition_ids().collect();
        } else {
            net.contributors(&element.marking, &mut transitions);
        }
        for &transition in &transitions {
            let parent = tree.index(element.id).zip(Some(transition));
            let is_met = |node: &HeldNode| node.parent == parent && node.fate != Fate::Spared;
            // Of several predecessors, the first stands for all.
            let arcs = net.transition(transition);
            let first = arcs.predecessors(&element.marking).next().and_then(Result::ok);
            let first = first.filter(|it| !arcs.is_blocked(|place| it.count(place)));
            let Some(marking) = first.filter(|_| !tree.nodes[..met].iter().any(is_met)) else {
                continue;
            };
            let above = if is_above(&marking, earlier.iter().flat_map(|past| &past.added)) {
                Above::Basis
            } else if is_above(&marking, column.candidates()) {
                Above::Candidate
            } else {
                Above::Pruned
            };
            tree.nodes.push(HeldNode {
                id: TreeNodeId::Redundant { parent: element.id, transition },
                marking: Held::Own(marking),
                fate: Fate::Redundant(above),
                iteration,
                parent,
            });
            if tree.nodes.len() > met + MOST_SHOWN {
                return tree.nodes.truncate(met);
            }
        }
    }
}
