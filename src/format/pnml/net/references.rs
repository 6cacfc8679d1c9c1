//! Reference places and transitions, which stand for a node on another page.

use super::{End, Reader, TOKENS, id_in};
use crate::format::diagnostic::quoted;
use crate::format::{Diagnostic, Parsed, xml};
use rustc_hash::FxHashMap;

impl Reader<'_, '_> {
    pub(super) fn resolve_references(&mut self) -> Parsed<()> {
        let mut open = FxHashMap::default();
        for &node in &self.references {
            let id = id_in(node, "id")?;
            if self.counts.read_any(node, &TOKENS)?.is_some_and(|tokens| tokens > 0) {
                return Err(Diagnostic::error(format!(
                    "the reference {} has tokens of its own",
                    quoted(&id)
                ))
                .at(&xml::span(node)));
            }
            if self.ends.contains_key(&id) || open.insert(id.clone(), id_in(node, "ref")?).is_some()
            {
                return Err(Diagnostic::error(format!("the id {} is used twice", quoted(&id)))
                    .at(&xml::span(node)));
            }
        }
        for &node in &self.references {
            let mut chain = vec![id_in(node, "id")?];
            while let Some(next) = chain.last().and_then(|id| open.remove(id)) {
                chain.push(next);
            }
            let last = chain.pop().unwrap_or_default();
            let cause = match self.ends.get(&last).copied() {
                Some(end) if matches!(end, End::Place(_)) == xml::is(node, "referencePlace") => {
                    self.ends.extend(chain.into_iter().map(|id| (id, end)));
                    continue;
                }
                Some(_) => "leads to a node of the other kind".to_owned(),
                None if chain.contains(&last) => {
                    "is cyclic: it never leads to a real node".to_owned()
                }
                None => format!("leads to {}, which does not exist", quoted(&last)),
            };
            let message = format!("the reference {} {cause}", quoted(&id_in(node, "id")?));
            return Err(Diagnostic::error(message).at(&xml::span(node)));
        }
        Ok(())
    }
}
