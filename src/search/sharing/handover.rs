//! When a search on lists should go on as a sharing tree.
//!
//! A tree is the slower of the two where its markings have little in common. So once the lists have
//! grown long, their basis is packed into a tree to see how much it shares.

use crate::diagram::{Forest, Node, quick_order};
use crate::limits::{Coroutine, Meter, Pause, Resumable};
use crate::search::Backward;

/// The basis is first packed when the lists hold so many markings, and again at each doubling.
const FIRST_TRIAL: usize = 100_000;
/// The tree takes over if it has this many markings for each node. Those of the paper's suite that
/// have fewer are searched faster as lists.
const MARKINGS_PER_NODE: usize = 8;

pub struct PackedBasis {
    pub(super) forest: Forest,
    pub(super) basis: Node,
}

pub struct Handover {
    next_trial: usize,
    trial: Option<Coroutine<Option<PackedBasis>>>,
}

impl Default for Handover {
    fn default() -> Self {
        Self { next_trial: FIRST_TRIAL, trial: None }
    }
}

impl Handover {
    /// Returns the tree if it is to take over. While this yields, `lists` must not go on.
    pub fn consider(
        &mut self,
        lists: &Backward,
        meter: &mut Meter,
    ) -> Result<Option<PackedBasis>, Pause> {
        if self.trial.is_none() && lists.held() >= self.next_trial && !lists.tallies().is_empty() {
            self.next_trial = 2 * lists.held();
            let net = lists.problem().net.clone();
            let markings = lists.basis();
            self.trial = Some(Coroutine::new(async move {
                let mut forest = Forest::sparse(quick_order(&net).await);
                let all = forest.set_of(&markings).await;
                let basis = forest.minimal(all).await;
                let shares_well =
                    forest.nodes_of(&[basis]).len() * MARKINGS_PER_NODE <= markings.len();
                Ok(shares_well.then_some(PackedBasis { forest, basis }))
            }));
        }
        let Some(trial) = &mut self.trial else { return Ok(None) };
        let packed = match trial.resume(meter) {
            Err(Pause::Yield) => return Err(Pause::Yield),
            // A tree that does not fit into memory is no help.
            Err(Pause::Stop(_)) => None,
            Ok(packed) => packed,
        };
        self.trial = None;
        Ok(packed)
    }
}
