//! What each id stands for at the end of an arc. A reference stands for the node that it leads to.

use super::parts::Reference;
use super::symbols::{Symbol, Symbols};
use crate::format::diagnostic::quoted;
use crate::format::{Diagnostic, Parsed, Span};
use crate::net::{PlaceId, TransitionId};
use rustc_hash::FxHashMap;

#[derive(Clone, Copy)]
pub enum ArcEnd {
    Place(PlaceId),
    Transition(TransitionId),
    /// A WoPeD transition that its own page replaces.
    Refined,
}

pub struct Ends<'s, 'a> {
    pub symbols: &'s Symbols<'a>,
    by_symbol: Vec<Option<ArcEnd>>,
}

impl<'s, 'a> Ends<'s, 'a> {
    pub fn new(symbols: &'s Symbols<'a>) -> Self {
        Self { symbols, by_symbol: vec![None; symbols.count()] }
    }

    pub fn get(&self, id: Symbol) -> Option<ArcEnd> {
        self.by_symbol[id.index()]
    }

    pub fn declare(&mut self, id: Symbol, end: ArcEnd, span: &Span) -> Parsed<()> {
        match self.by_symbol[id.index()].replace(end) {
            Some(_) => Err(self.used_twice(id, span)),
            None => Ok(()),
        }
    }

    fn used_twice(&self, id: Symbol, span: &Span) -> Diagnostic {
        Diagnostic::error(format!("the id {} is used twice", quoted(self.symbols.text(id))))
            .at(span)
    }

    /// Each link is followed once, since all references on a chain are resolved together.
    pub fn resolve(&mut self, references: &[Reference]) -> Parsed<()> {
        let mut unresolved = FxHashMap::default();
        for Reference { id, to, span, .. } in references {
            if self.get(*id).is_some() || unresolved.insert(*id, *to).is_some() {
                return Err(self.used_twice(*id, span));
            }
        }
        for reference in references {
            let (mut chain, mut last) = (Vec::new(), reference.id);
            while let Some(next) = unresolved.remove(&last) {
                chain.push(last);
                last = next;
            }
            let cause = match self.get(last) {
                Some(end) if matches!(end, ArcEnd::Place(_)) == reference.is_place => {
                    chain.into_iter().try_for_each(|id| self.declare(id, end, &reference.span))?;
                    continue;
                }
                Some(_) => "leads to a node of the other kind".to_owned(),
                None if chain.contains(&last) => {
                    "is cyclic: it never leads to a real node".to_owned()
                }
                None => {
                    format!("leads to {}, which does not exist", quoted(self.symbols.text(last)))
                }
            };
            let message =
                format!("the reference {} {cause}", quoted(self.symbols.text(reference.id)));
            return Err(Diagnostic::error(message).at(&reference.span));
        }
        Ok(())
    }
}
