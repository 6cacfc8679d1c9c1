//! Rewrites the `lane` lines. A place is in one lane at most.

use super::lists::lines;
use super::sketch::Sketch;
use super::splice::Splices;
use petricover::internal::format::petri::{StatementKind, spell};
use petricover::internal::net::{Node, PlaceId};
use petricover::internal::structure::StatedLane;

impl Sketch<'_> {
    pub fn rewrite_lanes(&self, splices: &mut Splices) {
        let (old, outline) = (&self.before.lanes, splices.outline);
        let stays = |place: &PlaceId| self.is_written(*place) && !self.new_lane.contains(place);
        let mut written = Vec::new();
        // Lines with one name add up, and may hold patterns, so a loss has them all written anew.
        if !old.iter().flat_map(|lane| &lane.places).all(stays) {
            for span in outline.spans_of(StatementKind::Lane) {
                splices.replace(span, String::new());
            }
            for StatedLane { name, places } in old {
                let left = places.iter().copied().filter(stays);
                written.extend(name.as_ref().map(|name| self.lane_lines(name, left)));
            }
        }
        let is_free = |name: &String| old.iter().all(|lane| lane.name.as_ref() != Some(name));
        let name = (1..=old.len() + 1).map(|number| format!("lane{number}")).find(is_free);
        written.extend(name.map(|name| self.lane_lines(&name, self.new_lane.iter().copied())));
        written.retain(|lines| !lines.is_empty());
        if !written.is_empty() {
            splices.add(StatementKind::Lane, written.join("\n"));
        }
    }

    fn lane_lines(&self, name: &str, places: impl Iterator<Item = PlaceId>) -> String {
        let spelt = |place| spell(self.name(Node::Place(place))).into_owned();
        lines(&format!("lane {}", spell(name)), &places.map(spelt).collect::<Vec<_>>())
    }
}
