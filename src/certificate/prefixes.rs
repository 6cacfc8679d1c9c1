//! The checker's own set of markings, which tells whether a marking covers one of them.

use crate::net::Entry;
use std::collections::BTreeMap;

/// A prefix tree of markings, with its root first.
pub struct Prefixes(Vec<Prefix>);

#[derive(Default)]
struct Prefix {
    /// The position of each child in the tree.
    children: BTreeMap<Entry, usize>,
    ends_marking: bool,
}

impl Default for Prefixes {
    fn default() -> Self {
        Self(vec![Prefix::default()])
    }
}

impl Prefixes {
    pub fn insert(&mut self, marking: &[Entry]) {
        let mut node = 0;
        for &entry in marking {
            let fresh = self.0.len();
            node = *self.0[node].children.entry(entry).or_insert(fresh);
            if node == fresh {
                self.0.push(Default::default());
            }
        }
        self.0[node].ends_marking = true;
    }

    pub fn has_below(&self, marking: &[Entry]) -> bool {
        let mut open = vec![(0, marking)];
        while let Some((node, rest)) = open.pop() {
            let Prefix { children, ends_marking } = &self.0[node];
            if *ends_marking {
                return true;
            }
            for (at, &(place, count)) in rest.iter().enumerate() {
                let below = children.range((place, 0)..=(place, count));
                open.extend(below.map(|(_, &child)| (child, &rest[at + 1..])));
            }
        }
        false
    }
}
