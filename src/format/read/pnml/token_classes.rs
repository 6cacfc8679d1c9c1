//! PIPE's classes of tokens, as the colours of one sort that all places have.

use crate::format::Span;
use crate::format::read::collection::Collection;
use crate::format::read::colours::{ArcRole, Inscription, Syntax};
use crate::net::Count;
use std::collections::BTreeSet;

const SORT: &str = "token classes";
/// The class of a count that names none.
const DEFAULT: &str = "Default";

/// The classes that counts have named.
#[derive(Default)]
pub struct TokenClasses(BTreeSet<String>);

impl TokenClasses {
    pub fn term(&mut self, by_class: Vec<(String, Count)>, span: &Span) -> Syntax {
        let mut parts = Vec::new();
        for (class, count) in by_class {
            parts.push(
                Syntax::leaf("useroperator", &class, span).times(Syntax::number(count, span)),
            );
            self.0.insert(class);
        }
        Syntax::operator("add", parts, span)
    }

    /// Declares the sort. With a single class, the net stays an ordinary one.
    pub fn colour(mut self, found: &mut Collection) {
        let Collection { places, arcs, high_level, .. } = found;
        if self.0.len() > 1 {
            let mut in_default_class = |amount: &mut Inscription, usual: Count, span: &Span| {
                let count = amount.plain.unwrap_or(usual);
                if amount.term.is_none() && count > 0 {
                    let term = self.term(vec![(DEFAULT.into(), count)], span);
                    amount.term = Some(high_level.keep(term));
                }
            };
            for place in places.iter_mut() {
                in_default_class(&mut place.tokens, 0, &place.node.span);
            }
            for arc in arcs.iter_mut().filter(|arc| arc.role == ArcRole::Ordinary) {
                let span = arc.span();
                in_default_class(&mut arc.weight, 1, &span);
            }
            for place in places {
                let sort = Syntax::leaf("usersort", SORT, &place.node.span);
                place.node.colours.get_or_insert_with(|| high_level.keep(sort));
            }
        }
        if !self.0.is_empty() {
            let classes = Syntax::enumeration(self.0.iter().map(String::as_str), &(0..0));
            high_level.declare(Syntax::declaration("namedsort", SORT, classes));
        }
    }
}
