//! What the Plane view shows: every marking by its counts in two places. With more places that is
//! a projection, in which different markings can fall on one point.

use super::{BasisRow, Search};
use crate::worker::SideQuestion;
use petricover::internal::net::{Count, Entry, Marking, PlaceId, System};
use petricover::internal::report::tree::Status;
use std::collections::{BTreeMap, BTreeSet};

/// How many elements are looked at to choose the axes and their extent.
const SAMPLE: usize = 2_000;
/// More symbols than this could not be told apart.
const MOST_CLUSTERS: usize = 600;
/// A larger net offers only this many places as axes, those in the target and the basis first.
const MOST_AXES: usize = 200;

/// The markings of one status that fall on one point.
pub struct Cluster<'a> {
    pub at: [Count; 2],
    pub status: Status,
    pub markings: Vec<&'a Marking>,
}

impl Cluster<'_> {
    /// What a click selects: each of its markings in turn.
    pub fn after(&self, selected: Option<&Marking>) -> &Marking {
        let index = self.markings.iter().position(|&marking| Some(marking) == selected);
        self.markings[index.map_or(0, |index| (index + 1) % self.markings.len())]
    }
}

#[derive(Clone, Debug, PartialEq)]
pub struct Projection {
    pub axes: [PlaceId; 2],
    /// The largest count shown on each axis.
    pub extent: [Count; 2],
}

impl Projection {
    pub fn point(&self, marking: &Marking) -> [Count; 2] {
        // One pass is quicker than two binary searches, since most markings are short.
        let mut at = [0; 2];
        for &(place, count) in marking.iter() {
            if place == self.axes[0] {
                at[0] = count;
            }
            if place == self.axes[1] {
                at[1] = count;
            }
        }
        at
    }

    /// The corners of the projection of ↑M, from left to right.
    pub fn shadow(&self, basis: &[BasisRow]) -> Vec<[Count; 2]> {
        self.corners(basis, &|_| true)
    }

    /// The corners of the part of ↑M in which the other places hold what they start with. The start
    /// is in ↑M exactly if its point is above one of these.
    pub fn staircase(&self, system: &System, basis: &[BasisRow]) -> Vec<[Count; 2]> {
        let allows = |&(place, count): &Entry| {
            system.start(place).allows(count) || self.axes.contains(&place)
        };
        self.corners(basis, &|marking| marking.iter().all(allows))
    }

    fn corners(&self, basis: &[BasisRow], counts: &dyn Fn(&Marking) -> bool) -> Vec<[Count; 2]> {
        let markings = basis.iter().map(|row| &*row.marking);
        let mut lowest = BTreeMap::new();
        for [x, y] in markings.filter(|m| counts(m)).map(|m| self.point(m)) {
            if lowest.get(&x).is_none_or(|&known| y < known) {
                lowest.insert(x, y);
            }
        }
        let mut stairs: Vec<[Count; 2]> = lowest.into_iter().map(|(x, y)| [x, y]).collect();
        stairs.dedup_by(|next, kept| next[1] >= kept[1]);
        stairs
    }

    /// The region is cut off beyond the picture, so that the cut is never seen as a boundary.
    pub fn question(&self) -> SideQuestion {
        SideQuestion::Region {
            axes: self.axes,
            extent: self.extent.map(|most| most.saturating_mul(2).saturating_add(2)),
        }
    }

    /// The chosen axes, or else the liveliest, long enough for the search and the selection.
    pub fn new(search: &Search, selected: Option<&Marking>) -> Option<Self> {
        let model = search.input.model.as_ref()?;
        let (system, targets) = (model.system(), model.targets()?);
        let columns =
            search.run.main.columns.iter().chain(
                search.run.baseline.columns.iter().filter(|_| search.run.is_refuted_up_front()),
            );
        let known = columns
            .flat_map(|column| column.added.iter().chain(&column.pruned))
            .map(|element| &element.marking);
        let sample: Vec<&Marking> = targets.iter().chain(known).take(SAMPLE).collect();
        let axes = match system.initial.len() {
            0 | 1 => return None,
            2 => search.views.axes.unwrap_or([PlaceId(0), PlaceId(1)]),
            _ => search.views.axes.unwrap_or_else(|| liveliest(&sample)),
        };
        let extent = axes.map(|axis| {
            let most = sample
                .iter()
                .copied()
                .chain(selected)
                .map(|marking| marking.count(axis))
                .max()
                .unwrap_or(0)
                .max(system.start(axis).tokens);
            most.saturating_add(1 + most / 12).max(2)
        });
        Some(Self { axes, extent })
    }

    /// The places that may be chosen as axes.
    pub fn axis_options(&self, search: &Search, system: &System) -> Vec<PlaceId> {
        let elements = search
            .run
            .shown_trace()
            .columns
            .iter()
            .flat_map(|column| &column.added)
            .take(MOST_AXES);
        let mut places: Vec<PlaceId> = self
            .axes
            .into_iter()
            .chain(system.net.place_ids().take(MOST_AXES))
            .chain(elements.flat_map(|e| e.marking.places()))
            .collect();
        places.sort_unstable();
        places.dedup();
        places
    }

    /// The markings that the search has met, point by point, and how many found no room.
    pub fn clusters<'a>(
        &self,
        search: &'a Search,
        basis: &'a [BasisRow],
    ) -> (Vec<Cluster<'a>>, usize) {
        let (trace, iteration) = (search.run.shown_trace(), search.iteration());
        // The search that a refuted target spared starts from that target all the same.
        let refuted = if search.run.is_refuted_up_front() {
            &search.run.main.columns[0].pruned[..]
        } else {
            &[]
        };
        let gone = trace
            .up_to(iteration)
            .iter()
            .flat_map(|column| column.groups())
            .filter(|group| matches!(group.0, Status::Pruned | Status::Removed));
        let deferred =
            trace.columns.get(iteration).map(|column| (Status::Deferred, &column.deferred[..]));
        let others = gone
            .chain(deferred)
            .flat_map(|(status, all)| all.iter().map(move |element| (status, &element.marking)));
        let met = basis.iter().map(|row| (row.status, &*row.marking)).chain(others);
        let met = met.filter(|it| !refuted.iter().any(|target| target.marking == *it.1));
        let (mut clusters, mut left_out) = (BTreeMap::new(), 0);
        for (status, marking) in refuted.iter().map(|e| (Status::Pruned, &e.marking)).chain(met) {
            let at = self.point(marking);
            // The point and the status as one number, which compares several times as fast as a
            // tuple. That counts among 100,000 markings.
            let key = u128::from(at[0]) << 64 | u128::from(at[1]) << 32 | status as u128;
            if let Some(Cluster { markings, .. }) = clusters.get_mut(&key) {
                markings.push(marking);
            } else if clusters.len() < MOST_CLUSTERS
                && at[0] <= self.extent[0]
                && at[1] <= self.extent[1]
            {
                clusters.insert(key, Cluster { at, status, markings: vec![marking] });
            } else {
                left_out += 1;
            }
        }
        (clusters.into_values().collect(), left_out)
    }
}

/// The two places that take the most different counts.
fn liveliest(sample: &[&Marking]) -> [PlaceId; 2] {
    let mut counts = BTreeMap::<PlaceId, BTreeSet<Count>>::from(
        [0, 1].map(|place| (PlaceId(place), BTreeSet::new())),
    );
    for &(place, count) in sample.iter().flat_map(|marking| marking.iter()) {
        counts.entry(place).or_default().insert(count);
    }
    let is_in_target =
        |place: PlaceId| sample.first().is_some_and(|target| target.count(place) > 0);
    let mut places: Vec<PlaceId> = counts.keys().copied().collect();
    places.sort_by_key(|place| std::cmp::Reverse((counts[place].len(), is_in_target(*place))));
    [places[0].min(places[1]), places[0].max(places[1])]
}
