//! Reference places and transitions, which stand for a node on another page.

use super::assemble::{ArcEnd, Ends};
use super::collection::Reference;
use crate::format::diagnostic::quoted;
use crate::format::{Diagnostic, Parsed};
use rustc_hash::FxHashMap;

impl Ends<'_, '_> {
    pub(super) fn resolve(&mut self, references: &[Reference]) -> Parsed<()> {
        let mut open = FxHashMap::default();
        for Reference { id, to, span, .. } in references {
            if self.get(*id).is_some() || open.insert(*id, *to).is_some() {
                return Err(self.used_twice(*id, span));
            }
        }
        for reference in references {
            let (mut chain, mut last) = (Vec::new(), reference.id);
            while let Some(next) = open.remove(&last) {
                chain.push(std::mem::replace(&mut last, next));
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
