//! A trie over sparse markings that answers "is some stored marking below this one?".

use crate::net::Entry;

#[derive(Clone, Debug, Default)]
struct Node {
    /// Sorted by entry.
    children: Vec<(Entry, u32)>,
    ends_marking: bool,
}

#[derive(Clone, Debug)]
pub struct Trie {
    nodes: Vec<Node>,
    /// Node, position in the query, and whether the path so far is strictly below it.
    stack: Vec<(u32, u32, bool)>,
    visits: u64,
}

impl Default for Trie {
    fn default() -> Self {
        Self { nodes: vec![Node::default()], stack: Vec::new(), visits: 0 }
    }
}

impl Trie {
    pub fn insert(&mut self, marking: &[Entry]) {
        let mut at = 0;
        for &entry in marking {
            let fresh = self.nodes.len();
            let children = &mut self.nodes[at].children;
            match children.binary_search_by_key(&entry, |child| child.0) {
                Ok(found) => at = children[found].1 as usize,
                Err(gap) => {
                    // Most nodes never get a second child.
                    if children.is_empty() {
                        children.reserve_exact(1);
                    }
                    children.insert(gap, (entry, fresh as u32));
                    self.nodes.push(Node::default());
                    at = fresh;
                }
            }
        }
        self.nodes[at].ends_marking = true;
    }

    /// Whether `marking` lies in the upward closure of the stored markings.
    pub fn has_below(&mut self, marking: &[Entry]) -> bool {
        self.search(marking, true)
    }

    pub fn has_strictly_below(&mut self, marking: &[Entry]) -> bool {
        self.search(marking, false)
    }

    /// The work done by queries since the last call.
    pub fn take_work(&mut self) -> u64 {
        std::mem::take(&mut self.visits)
    }

    pub fn bytes(&self) -> usize {
        self.nodes.capacity() * size_of::<Node>() + self.nodes.len() * 40
    }

    fn search(&mut self, marking: &[Entry], equal_counts: bool) -> bool {
        self.stack.clear();
        self.stack.push((0, 0, equal_counts));
        while let Some((node, from, smaller)) = self.stack.pop() {
            let (node, from) = (&self.nodes[node as usize], from as usize);
            if node.ends_marking && (smaller || from < marking.len()) {
                return true;
            }
            let mut children = &node.children[..];
            for (at, &(place, count)) in marking.iter().enumerate().skip(from) {
                if children.is_empty() {
                    break;
                }
                self.visits += 1;
                children = &children[children.partition_point(|child| child.0.0 < place)..];
                for &((_, held), child) in children.iter().take_while(|c| c.0 <= (place, count)) {
                    self.stack.push((child, at as u32 + 1, smaller || at > from || held < count));
                }
            }
        }
        false
    }
}
