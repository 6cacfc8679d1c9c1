//! Which plane the Plane view shows, and what lies in it.

use super::{State, Status};
use crate::worker::Question;
use petricover::internal::net::{Count, Marking, PlaceId, System, covers};
use petricover::internal::search::Element;
use std::collections::{BTreeMap, BTreeSet};

/// How many elements are looked at to choose the axes and their extent.
const SAMPLE: usize = 2_000;
/// More points than this could not be told apart.
const MOST_POINTS: usize = 600;
/// A larger net offers only this many places as axes, those in the target and the basis first.
const MOST_AXES: usize = 200;

/// The markings that the search has met, by whether they lie in a slice.
pub struct Points<'a> {
    pub inside: BTreeMap<[Count; 2], (Status, &'a Element)>,
    pub outside: usize,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Slice {
    pub axes: [PlaceId; 2],
    /// The counts of the other places.
    pub rest: Marking,
    /// The largest count shown on each axis.
    pub extent: [Count; 2],
}

impl Slice {
    pub fn point(&self, marking: &Marking) -> [Count; 2] {
        self.axes.map(|axis| marking.count(axis))
    }

    fn others(&self, marking: &Marking) -> Marking {
        marking.restricted(|place| !self.axes.contains(&place))
    }

    pub fn holds(&self, marking: &Marking) -> bool {
        marking.iter().filter(|entry| !self.axes.contains(&entry.0)).eq(self.rest.iter())
    }

    /// The corners of the upward closure of `basis` in this plane, from left to right.
    pub fn staircase(&self, basis: &[(Status, &Element)]) -> Vec<[Count; 2]> {
        let reaching =
            basis.iter().filter(|(_, element)| covers(&self.rest, &self.others(&element.marking)));
        let corners: BTreeSet<[Count; 2]> =
            reaching.map(|(_, element)| self.point(&element.marking)).collect();
        let mut stairs: Vec<[Count; 2]> = corners.into_iter().collect();
        stairs.dedup_by(|next, kept| next[1] >= kept[1]);
        stairs
    }

    /// The region is cut off beyond the picture, so that the cut is never seen as a boundary.
    pub fn question(&self) -> Question {
        Question::Region {
            rest: self.rest.clone(),
            axes: self.axes,
            extent: self.extent.map(|most| most.saturating_mul(2).saturating_add(2)),
        }
    }
}

impl State {
    /// The places that may be chosen as axes.
    pub fn axis_options(&self, system: &System, slice: &Slice) -> Vec<PlaceId> {
        let elements =
            self.shown_trace().columns.iter().flat_map(|column| &column.added).take(MOST_AXES);
        let mut places: Vec<PlaceId> = slice
            .axes
            .into_iter()
            .chain(system.net.place_ids().take(MOST_AXES))
            .chain(elements.flat_map(|e| e.marking.places()))
            .collect();
        places.sort_unstable();
        places.dedup();
        places
    }

    pub fn points<'a>(&'a self, slice: &Slice, basis: &[(Status, &'a Element)]) -> Points<'a> {
        let (trace, iteration) = (self.shown_trace(), self.iteration());
        let past = trace.up_to(iteration).iter().chain(self.run.main.columns.first());
        let gone = past
            .flat_map(|column| column.groups())
            .filter(|group| matches!(group.0, Status::Pruned | Status::Removed));
        let deferred =
            trace.columns.get(iteration).map(|column| (Status::Deferred, &column.deferred[..]));
        let others = gone
            .chain(deferred)
            .flat_map(|(status, all)| all.iter().map(move |element| (status, element)));
        let (inside, outside): (Vec<(Status, &Element)>, Vec<_>) =
            basis.iter().copied().chain(others).partition(|(_, e)| slice.holds(&e.marking));
        let inside = inside
            .into_iter()
            .take(MOST_POINTS)
            .map(|point| (slice.point(&point.1.marking), point))
            .collect();

        Points { inside, outside: outside.len() }
    }

    /// The plane through the selected element, or else through the target.
    pub fn slice(&self) -> Option<Slice> {
        let model = self.input.model.as_ref()?;
        let (system, targets) = (model.system(), model.targets()?);
        let columns = self
            .run
            .main
            .columns
            .iter()
            .chain(self.run.baseline.columns.iter().filter(|_| self.run.is_refuted_up_front()));
        let known = columns
            .flat_map(|column| column.added.iter().chain(&column.pruned))
            .map(|element| &element.marking);
        let sample: Vec<&Marking> = targets.iter().chain(known).take(SAMPLE).collect();
        let axes = match system.initial.len() {
            0 | 1 => return None,
            2 => self.views.axes.unwrap_or([PlaceId(0), PlaceId(1)]),
            _ => self.views.axes.unwrap_or_else(|| liveliest(&sample)),
        };
        let through = self
            .selected()
            .map(|selected| selected.marking)
            .or_else(|| targets.first().cloned())
            .unwrap_or_default();
        let extent = axes.map(|axis| {
            let most = sample
                .iter()
                .chain([&&through])
                .map(|marking| marking.count(axis))
                .max()
                .unwrap_or(0)
                .max(system.start(axis).tokens);
            most.saturating_add(1 + most / 12).max(3)
        });
        Some(Slice { axes, rest: through.restricted(|place| !axes.contains(&place)), extent })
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
