//! Sees that an edit leaves each claim, and the fairness, saying what it said.

use super::sketch::Sketch;
use petricover::internal::format::petri::{self, Outline, StatementKind};
use petricover::internal::format::{Document, Names};
use petricover::internal::net::Node;
use std::collections::BTreeSet;

fn refusal(what: &str) -> String {
    format!("Nothing changed: this would alter {what}. Edit that in the text first.")
}

impl Sketch<'_> {
    /// No part can be dropped from a claim as it can from a target, so what one names must stay.
    pub fn spare_claims(&self, outline: &Outline) -> Result<(), String> {
        for (kind, what) in
            [(StatementKind::Claim, "a claim"), (StatementKind::Fairness, "the fairness")]
        {
            let mut mentions = outline.spans_of(kind).flat_map(|span| outline.mentions_in(span));
            if mentions.any(|it| self.deleted.contains(&it.node)) {
                return Err(refusal(what));
            }
        }
        Ok(())
    }

    /// A rename is carried into the claims, but a family or a vector may come to mean something
    /// else. `after` is what the new text reads as.
    pub fn check_claims(&self, after: &Document) -> Result<(), String> {
        if self.before.claims.is_empty() && self.before.fairness.is_empty() {
            return Ok(());
        }
        let (net, names) = (self.net(), Names::new(&after.system.net));
        // Spelling and reading again brings both to one form, on the nodes of the new net.
        let reread = |net, formula| {
            let claim = petri::read_claim(&petri::spell_formula(net, formula)?, &names).ok()?;
            Some(claim.written().clone())
        };
        for (old, new) in self.before.claims.iter().zip(&after.claims) {
            if reread(&net, old.written()) != reread(&after.system.net, new.written()) {
                return Err(refusal(&format!("the claim “{}”", old.name)));
            }
        }
        let left = self
            .before
            .fairness
            .iter()
            .filter(|it| !self.deleted.contains(&Node::Transition(it.0)));
        let old = left.map(|(id, strength)| (self.name(Node::Transition(id)), strength));
        let new = after
            .fairness
            .iter()
            .map(|(id, strength)| (&*after.system.net.transition(id).name.id, strength));
        if BTreeSet::from_iter(old) != BTreeSet::from_iter(new) {
            return Err(refusal("which transitions are fair"));
        }
        Ok(())
    }
}
