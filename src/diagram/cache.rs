//! The results of recent operations. A new entry overwrites whatever has the same slot, so a result
//! may have to be worked out twice; in return a lookup is a single read.

use super::call::Call;
use super::{Node, Rule};
use rustc_hash::FxBuildHasher;
use std::hash::BuildHasher;

const FIRST_SLOTS: usize = 1 << 8;
/// 128 MB.
const MOST_SLOTS: usize = 1 << 23;

/// A call as three numbers, which are hashed and compared with no branch.
#[derive(Clone, Copy, PartialEq, Eq)]
struct Key([u32; 3]);

/// Four of them fill a line of the processor's cache.
#[derive(Clone, Copy)]
#[repr(align(16))]
struct Slot {
    key: Key,
    result: Node,
}

/// It says that the union of two empty sets is empty. That is true, so it needs no mark.
const UNUSED: Slot = Slot { key: Key([0; 3]), result: Node::EMPTY };

impl From<Call> for Key {
    fn from(call: Call) -> Self {
        // No net within the readers' limits has 2²⁸ rules, which leaves four bits for the kind.
        let key = |kind: u32, rule: Rule, a: Node, b: u32| Self([rule.0 << 4 | kind, a.0, b]);
        match call {
            Call::Union(a, b) => key(0, Rule::NONE, a, b.0),
            Call::Intersection(a, b) => key(1, Rule::NONE, a, b.0),
            Call::Difference(a, b) => key(2, Rule::NONE, a, b.0),
            Call::AtLeast(demand, set) => key(3, Rule::NONE, set, demand.0),
            Call::Image(rule, set) => key(4, rule, set, 0),
            Call::Saturate(set) => key(5, Rule::NONE, set, 0),
            Call::SaturatedImage(rule, set) => key(6, rule, set, 0),
            Call::Preimage { rule, goal, within } => key(7, rule, goal, within.0),
            Call::SaturateBack { goal, within } => key(8, Rule::NONE, goal, within.0),
            Call::SaturatedPreimage { rule, goal, within } => key(9, rule, goal, within.0),
            Call::NotAbove(set, below) => key(10, Rule::NONE, set, below.0),
            Call::Minimal(set) => key(11, Rule::NONE, set, 0),
            Call::Join(a, b) => key(12, Rule::NONE, a, b.0),
            Call::Predecessors { rule, set, has_lowered } => key(13, rule, set, has_lowered.into()),
            Call::Disabling(rule, set) => key(14, rule, set, 0),
        }
    }
}

#[derive(Clone)]
pub struct Cache {
    /// As many as a power of two.
    slots: Vec<Slot>,
    /// Since it last grew.
    insertions: usize,
}

impl Default for Cache {
    fn default() -> Self {
        Self { slots: vec![UNUSED; FIRST_SLOTS], insertions: 0 }
    }
}

impl Cache {
    pub fn get(&self, call: Call) -> Option<Node> {
        let key = Key::from(call);
        let slot = &self.slots[self.position(key)];
        (slot.key == key).then_some(slot.result)
    }

    /// Reads the slot of a call that is soon looked up. The processor waits for many such reads at
    /// once, while each lookup by itself would wait for the memory in turn.
    pub fn prefetch(&self, call: Call) {
        std::hint::black_box(self.slots[self.position(call.into())].result);
    }

    pub fn insert(&mut self, call: Call, result: Node) {
        self.insertions += 1;
        if 2 * self.insertions > self.slots.len() && self.slots.len() < MOST_SLOTS {
            self.grow();
        }
        let key = Key::from(call);
        let at = self.position(key);
        self.slots[at] = Slot { key, result };
    }

    pub fn bytes(&self) -> usize {
        size_of_val(&self.slots[..])
    }

    fn position(&self, Key([kind, a, b]): Key) -> usize {
        FxBuildHasher.hash_one((u64::from(a) << 32 | u64::from(b), kind)) as usize
            & (self.slots.len() - 1)
    }

    fn grow(&mut self) {
        let doubled = vec![UNUSED; 2 * self.slots.len()];
        for slot in std::mem::replace(&mut self.slots, doubled) {
            if slot.key != UNUSED.key {
                let at = self.position(slot.key);
                self.slots[at] = slot;
            }
        }
        self.insertions = 0;
    }
}
