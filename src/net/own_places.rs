//! Tells the places that the user wrote from the [helpers](Helper) that a reader added.

use super::{Capacity, Count, Helper, Marking, Net, PlaceId};

impl Net {
    /// How many places the user wrote. They come before the helpers.
    pub fn own_place_count(&self) -> usize {
        self.places().len() - self.helpers().len()
    }

    pub fn is_helper(&self, place: PlaceId) -> bool {
        place.index() >= self.own_place_count()
    }

    pub fn capacities(&self) -> impl Iterator<Item = Capacity> + Clone {
        self.helpers().iter().filter_map(Helper::capacity)
    }

    pub fn capacity(&self, place: PlaceId) -> Option<Capacity> {
        self.capacities().find(|capacity| capacity.place == place)
    }

    /// The net as it is drawn, where a capacity is a number beside its place. A total stays, since
    /// an inhibitor starts there.
    pub fn without_complements(&self) -> Self {
        self.truncated(self.places().len() - self.capacities().count())
    }

    /// The whole marking that the user means by `marking`: each helper that it leaves empty gets
    /// its count. Where no count fits, the nearest does, as no run reaches such a marking anyway.
    pub fn with_helpers_filled(&self, marking: &Marking) -> Marking {
        let unsaid = self.helpers().iter().filter(|helper| marking.count(helper.place()) == 0);
        let filled = unsaid.map(|helper| {
            let count = helper.count(|place| marking.count(place));
            (helper.place(), count.clamp(0, Count::MAX.into()) as Count)
        });
        Marking::join(marking.iter().copied().chain(filled).collect())
    }
}
