//! Sums or vectors. Every view and every reason spells its markings here.

use petricover::Notation;
use petricover::internal::net::{Entry, Net};
use petricover::internal::report::words;

/// Nobody can count along a longer vector, so a net with more places keeps its sums.
const LONGEST_VECTOR: usize = 40;

#[derive(Clone, Copy)]
pub struct Spelling<'a> {
    pub net: Option<&'a Net>,
    /// What the user chose.
    pub wanted: Notation,
}

impl Spelling<'_> {
    pub fn offers_vectors(&self) -> bool {
        self.net.is_some_and(|net| net.places().len() <= LONGEST_VECTOR)
    }

    pub fn notation(&self) -> Notation {
        if self.offers_vectors() { self.wanted } else { Notation::Sums }
    }

    /// A marking in the chosen notation. A very long sum is cut short.
    pub fn spell(&self, marking: &[Entry]) -> String {
        match (self.net, self.notation()) {
            (None, _) => String::new(),
            (Some(net), Notation::Vectors) => words::vector(net, marking),
            (Some(net), _) => words::short_sum(net, marking),
        }
    }

    /// `(idle, lock, critical)`, while markings are vectors. It goes wherever they go.
    pub fn vector_order(&self) -> Option<String> {
        self.net.filter(|_| self.notation() == Notation::Vectors).map(words::vector_order)
    }
}
