//! Which places `places:` lines must name after an edit, and whether vectors keep their meaning.

use super::lists::{places_in, places_named_by};
use super::sketch::Sketch;
use petricover::internal::format::petri::{Outline, StatementKind};
use petricover::internal::net::{Name, Node, OrderSource, PlaceId, VectorOrder};
use std::collections::BTreeSet;

impl Sketch<'_> {
    /// What the `places:` lines are to name, in their order. `in_arcs` are the places that the
    /// transitions of the new text name one by one.
    pub fn declared_places(&self, outline: &Outline, in_arcs: BTreeSet<PlaceId>) -> Vec<PlaceId> {
        let mut declared = places_named_by(outline, StatementKind::Places);
        let states_order = self.states_order(outline, &declared);
        // A place exists only while some statement names it, which neither `p[*]` nor a vector
        // does.
        let mut named = in_arcs;
        named.extend(self.capacities.keys());
        if !outline.spans_of(StatementKind::Init).any(|span| outline.has_vector_in(span)) {
            named.extend(self.started_places(outline));
        }
        let needs_line = |place: &PlaceId| states_order || !named.contains(place);
        // A place that was listed though it had no need to be stays listed.
        let is_naming = |kind| {
            !matches!(
                kind,
                StatementKind::Places
                    | StatementKind::Target
                    | StatementKind::Claim
                    | StatementKind::Label
                    | StatementKind::Lane
                    | StatementKind::Layout
            )
        };
        let naming = outline.statements.iter().filter(|it| is_naming(it.kind));
        let named_before: BTreeSet<PlaceId> =
            naming.flat_map(|it| places_in(outline, &it.span)).collect();
        declared.retain(|it| self.is_written(*it) && (needs_line(it) || named_before.contains(it)));
        let others = self.written_places().filter(|it| needs_line(it) && !declared.contains(it));
        [declared.clone(), others.collect()].concat()
    }

    /// Whether `places:` must go on naming every place. Places that are drawn before any arc
    /// make a complete line by accident, which says nothing that their numbers do not.
    fn states_order(&self, outline: &Outline, declared: &[PlaceId]) -> bool {
        let (net, initial) = (self.before.drawn_net(), &self.before.system.initial);
        let unstated = VectorOrder::new(net.places(), None);
        let is_accidental = outline.vectors.is_empty()
            && unstated.source == OrderSource::Numbered
            && unstated.places == declared
            && net.place_ids().all(|place| net.attached(place).next().is_none())
            && !initial.iter().any(|start| start.is_marked());
        !declared.is_empty() && declared.len() == net.places().len() && !is_accidental
    }

    /// Whether a vector of the old text would mean the same in the new.
    pub fn keeps_vectors(&self, declared: &[PlaceId]) -> bool {
        let places: Vec<PlaceId> = self.written_places().collect();
        let order = if declared.len() == places.len() {
            Some(declared.to_vec())
        } else {
            let name = |&place: &PlaceId| Name::new(self.name(Node::Place(place)));
            let unstated = VectorOrder::new(&places.iter().map(name).collect::<Vec<_>>(), None);
            let in_order = unstated.places.iter().map(|position| places[position.index()]);
            (unstated.source == OrderSource::Numbered).then(|| in_order.collect())
        };
        // A vector may also count the room under each capacity.
        let limited: BTreeSet<_> = self.before.system.net.capacities().map(|it| it.place).collect();
        order == Some(self.before.drawn_net().vector_order().places)
            && self.capacities.keys().eq(&limited)
    }
}
