//! A trie over sparse markings that answers "is some stored marking below this one?".

use crate::net::Entry;

/// A node's slot in its parent, with the allocator's overhead for a short vector.
const LINK_BYTES: usize = 40;

#[derive(Clone, Debug, Default)]
struct TrieNode {
    /// Sorted by entry.
    children: Vec<Child>,
    ends_marking: bool,
}

#[derive(Clone, Copy, Debug)]
struct Child {
    entry: Entry,
    node: u32,
}

/// A node whose path is below the query.
#[derive(Clone, Copy, Debug)]
struct Descent {
    node: u32,
    /// The query's first entry after the path's last place.
    from: u32,
    /// Whether a marking that ends here is an answer even if the query ends too: the path has been
    /// smaller somewhere, or an equal marking will do.
    suffices: bool,
}

#[derive(Clone, Debug)]
pub struct Trie {
    nodes: Vec<TrieNode>,
    stack: Vec<Descent>,
    visits: u64,
}

impl Default for Trie {
    fn default() -> Self {
        Self { nodes: vec![TrieNode::default()], stack: Vec::new(), visits: 0 }
    }
}

impl Trie {
    pub fn insert(&mut self, marking: &[Entry]) {
        let mut at = 0;
        for &entry in marking {
            let fresh = self.nodes.len();
            let children = &mut self.nodes[at].children;
            match children.binary_search_by_key(&entry, |child| child.entry) {
                Ok(found) => at = children[found].node as usize,
                Err(gap) => {
                    // Most nodes never get a second child.
                    if children.is_empty() {
                        children.reserve_exact(1);
                    }
                    children.insert(gap, Child { entry, node: fresh as u32 });
                    self.nodes.push(TrieNode::default());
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
        self.nodes.capacity() * size_of::<TrieNode>() + self.nodes.len() * LINK_BYTES
    }

    /// Paths and the query are both sorted by place. So a stored marking is below the query just if
    /// its entries match, in order, entries of the query with the same place and no fewer tokens;
    /// those are the edges followed here, and a node has one path, so it is visited at most once.
    /// The marking is strictly below just if it skips an entry, on the way or at the end, or has
    /// fewer tokens in one.
    fn search(&mut self, marking: &[Entry], accepts_equal: bool) -> bool {
        self.stack.clear();
        self.stack.push(Descent { node: 0, from: 0, suffices: accepts_equal });
        while let Some(Descent { node, from, suffices }) = self.stack.pop() {
            let (node, from) = (&self.nodes[node as usize], from as usize);
            if node.ends_marking && (suffices || from < marking.len()) {
                return true;
            }
            let mut children = &node.children[..];
            for (at, &(place, count)) in marking.iter().enumerate().skip(from) {
                if children.is_empty() {
                    break;
                }
                self.visits += 1;
                children = &children[children.partition_point(|child| child.entry.0 < place)..];
                for child in children.iter().take_while(|child| child.entry <= (place, count)) {
                    let suffices = suffices || at > from || child.entry < (place, count);
                    self.stack.push(Descent { node: child.node, from: at as u32 + 1, suffices });
                }
            }
        }
        false
    }
}
