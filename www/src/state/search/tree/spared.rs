//! What Algorithm 1 adds behind the dead ends of the pruned search.
//!
//! A marking counts as spared only if it covers a pruned one, or leads to one that does. The start
//! cannot cover such a marking, so it is not one that minbottle merely brought in another order.

use super::{HeldNode, HeldTree};
use crate::state::search::Held;
use crate::worker::Column;
use petricover::internal::net::Marking;
use petricover::internal::report::tree::{Fate, Status, TreeNodeId};
use petricover::internal::search::Origin;
use petricover::internal::upward::Trie;
use std::collections::HashMap;
use std::rc::Rc;

const PRUNED: Fate = Fate::Decided(Status::Pruned);

pub(super) fn graft(tree: &mut HeldTree, baseline: &[Rc<Column>]) {
    let held: Vec<Held> = tree.nodes.iter().map(|node| node.marking.clone()).collect();
    let met: HashMap<&Marking, usize> = held.iter().map(|it| &**it).zip(0..).collect();
    let mut pruned = Trie::default();
    for node in &tree.nodes {
        if node.fate == PRUNED {
            pruned.insert(&node.marking);
        }
    }
    // The node of each of Algorithm 1's elements, by its id there.
    let mut nodes: Vec<Option<usize>> = Vec::new();
    for (number, column) in baseline.iter().enumerate() {
        for (at, element) in column.added.iter().enumerate() {
            let mut graft = || {
                let Origin::Predecessor { parent, transition } = element.origin else {
                    return None;
                };
                let parent = (*nodes.get(parent as usize)?)?;
                let HeldNode { fate, iteration, .. } = tree.nodes[parent];
                let iteration = number.max(iteration + 1);
                let is_spared =
                    matches!(fate, PRUNED | Fate::Spared) || pruned.has_below(&element.marking);
                (is_spared && iteration < baseline.len()).then(|| {
                    tree.nodes.push(HeldNode {
                        id: TreeNodeId::Spared(element.id),
                        marking: Held::recorded(column, Status::Added, at),
                        fate: Fate::Spared,
                        iteration,
                        parent: Some((parent, transition)),
                    });
                    tree.nodes.len() - 1
                })
            };
            let index = met.get(&element.marking).copied().or_else(&mut graft);
            nodes.resize(nodes.len().max(element.id as usize + 1), None);
            nodes[element.id as usize] = index;
        }
    }
}
