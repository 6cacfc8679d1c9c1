//! Rewrites those statements of a text that a sketch has changed.

use super::lists::places_in;
use super::sketch::Sketch;
use super::splice::Splices;
use petricover::internal::format::petri::{
    self, FamilyMention, Outline, OutlinedStatement, StatementKind, spell,
};
use petricover::internal::format::{Names, Span};
use petricover::internal::net::{Node, PlaceId, TransitionId};
use std::collections::BTreeSet;

/// The families that one statement names, sorted by what the edit has done to them.
pub struct SortedFamilies {
    /// Their patterns still stand for the same nodes, but for those that were deleted.
    pub intact: Vec<FamilyMention>,
    /// A member has left one, or a stranger has joined it, so it must be written out.
    pub has_broken: bool,
}

impl Sketch<'_> {
    /// `names` are those after the edit.
    pub fn sort_families(&self, outline: &Outline, span: &Span, names: &Names) -> SortedFamilies {
        let mut sorted = SortedFamilies { intact: Vec::new(), has_broken: false };
        for family in outline.families_in(span) {
            let FamilyMention { pattern, members, span } = family;
            let now: Option<Vec<Node>> = match members[0] {
                Node::Place(_) => names
                    .places(pattern, span)
                    .ok()
                    .map(|it| it.into_iter().map(Node::Place).collect()),
                Node::Transition(_) => names
                    .transitions(pattern, span)
                    .ok()
                    .map(|it| it.into_iter().map(Node::Transition).collect()),
            };
            let mut left = members.clone();
            left.retain(|member| !self.deleted.contains(member));
            match now {
                Some(now) if BTreeSet::from_iter(&now) == BTreeSet::from_iter(&left) => {
                    sorted.intact.push(FamilyMention { members: left, ..family.clone() })
                }
                _ => sorted.has_broken = true,
            }
        }
        sorted
    }

    /// Rewrites all that describes the net and its start, and tells whether vectors keep their
    /// meaning.
    pub fn rewrite_net(&self, splices: &mut Splices, names: &Names) -> bool {
        let in_arcs = self.rewrite_transitions(splices, names);
        let declared = self.declared_places(splices.outline, in_arcs);
        let keeps_vectors = self.keeps_vectors(&declared);
        self.rewrite_places(splices, &declared);
        self.rewrite_capacities(splices);
        self.rewrite_labels(splices);
        self.rewrite_start(splices, keeps_vectors);
        keeps_vectors
    }

    /// Returns the places that the transitions then name one by one.
    fn rewrite_transitions(&self, splices: &mut Splices, names: &Names) -> BTreeSet<PlaceId> {
        let (outline, before) = (splices.outline, self.before.drawn_net());
        let mut named = BTreeSet::new();
        for OutlinedStatement { kind, span } in &outline.statements {
            let StatementKind::Transition { id, is_named } = *kind else { continue };
            if self.deleted.contains(&Node::Transition(id)) {
                splices.replace(span, String::new());
                continue;
            }
            let (old, new) = (before.transition(id), &self.transitions[id.index()]);
            let families = self.sort_families(outline, span, names);
            let own = places_in(outline, span);
            let is_stale = (old.pre(), old.post(), old.special())
                != (new.pre(), new.post(), new.special())
                || families.has_broken
                || own.iter().any(|&place| !self.is_written(place));
            if is_stale {
                splices.replace(span, self.transition_line(id, &families.intact, &mut named));
                continue;
            }
            named.extend(own);
            if !is_named {
                // An automatic name would shift with the next change, so it is written down.
                splices.replace(&(span.start..span.start), format!("{}: ", spell(&new.name.id)));
            }
        }
        for id in
            (before.transitions().len()..self.transitions.len()).map(|it| TransitionId(it as u32))
        {
            let kind = StatementKind::Transition { id, is_named: true };
            splices.add(kind, self.transition_line(id, &[], &mut named));
        }
        named
    }

    /// Adds to `named` the places that the line is sure to name one by one.
    fn transition_line(
        &self,
        id: TransitionId,
        families: &[FamilyMention],
        named: &mut BTreeSet<PlaceId>,
    ) -> String {
        let transition = &self.transitions[id.index()];
        let is_member =
            |&place: &PlaceId| families.iter().any(|it| it.members.contains(&Node::Place(place)));
        named.extend(transition.arcs(id).map(|arc| arc.place).filter(|place| !is_member(place)));
        let arcs = petri::spell_arcs_over(transition, |it| self.name(Node::Place(it)), families);
        format!("{}: {arcs}", spell(&transition.name.id))
    }

    /// Renames the nodes in the statements that are not written anew.
    pub fn rename_mentions(&self, splices: &mut Splices) {
        for mention in &splices.outline.mentions {
            let name = self.name(mention.node);
            if name != mention.node.name(&self.before.system.net).id
                && !splices.is_replaced(&mention.span)
            {
                splices.replace(&mention.span, petri::spell_anywhere(name).into_owned());
            }
        }
    }
}
