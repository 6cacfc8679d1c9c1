//! Keeps the order of the places through an edit, and with it what typed vectors mean.

use super::sketch::Sketch;
use petricover::internal::format::petri::Outline;
use petricover::internal::net::{Name, OrderSource, PlaceId, System, VectorOrder};

impl Sketch<'_> {
    /// The places that remain: the old ones in their order for vectors, then the new.
    pub fn ordered_places(&self) -> Vec<PlaceId> {
        let old = self.before.system.net.vector_order().places;
        let new = (old.len()..self.places.len()).map(|index| PlaceId(index as u32));
        old.into_iter().chain(new).filter(|&place| self.is_written(place)).collect()
    }

    /// Whether `places:` must go on naming every place. Places that are drawn before any arc
    /// make a complete line by accident, which says nothing that their numbers do not.
    pub fn states_order(&self, outline: &Outline) -> bool {
        let System { net, initial } = &self.before.system;
        let (order, unstated) = (net.vector_order(), VectorOrder::new(net.places(), None));
        let is_accidental = outline.vectors.is_empty()
            && unstated.source == OrderSource::Numbered
            && unstated.places == order.places
            && net.place_ids().all(|p| net.attached(p).next().is_none())
            && !initial.iter().any(|start| start.is_marked());
        order.source == OrderSource::Stated && !is_accidental
    }

    /// Whether a vector of the old text would mean the same in the new.
    pub fn keeps_vectors(&self, outline: &Outline) -> bool {
        let old = self.before.system.net.vector_order().places;
        let names: Vec<Name> = self.places.iter().map(|(name, _)| Name::new(name)).collect();
        let unstated = VectorOrder::new(&names, None);
        self.ordered_places() == old
            && (self.states_order(outline)
                || (unstated.source == OrderSource::Numbered && unstated.places == old))
    }
}
