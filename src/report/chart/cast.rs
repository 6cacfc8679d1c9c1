//! Who has a column in the chart or the table of a run.

use super::timeline::{Timeline, Tokens};
use crate::net::{ArcKey, Net, Node, PlaceId, TransitionId};
use crate::report::words;
use crate::structure::{LaneId, Processes};
use std::collections::{BTreeMap, BTreeSet};

/// With more lanes than this, those that the run never touches are left out.
const MOST_IDLE_SHOWN: usize = 6;

/// Columns are numbered from the left.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct ColumnId(pub usize);

pub struct Member {
    /// None for the column of the steps that belong to no process.
    pub lane: Option<LaneId>,
    pub title: String,
    pub is_variable: bool,
    pub places: Vec<PlaceId>,
}

pub struct Cast<'a> {
    pub net: &'a Net,
    pub members: Vec<Member>,
    processes: &'a Processes,
    columns: BTreeMap<Option<LaneId>, ColumnId>,
    /// The net has no process, so one column holds all its places.
    is_whole: bool,
}

impl<'a> Cast<'a> {
    pub fn new(net: &'a Net, processes: &'a Processes, timeline: &Timeline) -> Self {
        let fired: BTreeSet<TransitionId> = timeline.transitions().collect();
        let owner = |&id: &TransitionId| processes.lane_of(Node::Transition(id));
        let mut touched: BTreeSet<Option<LaneId>> = fired.iter().map(owner).collect();
        let has_strays = touched.contains(&None);
        let places = fired.iter().flat_map(|&id| ArcKey::all_of(net, id)).map(|arc| arc.place);
        let changed = timeline.moments.iter().flat_map(|moment| moment.changed.keys().copied());
        touched.extend(places.chain(changed).map(|place| processes.lane_of(Node::Place(place))));
        let mut members = Vec::new();
        for (id, lane) in processes.iter() {
            if processes.lanes().len() <= MOST_IDLE_SHOWN || touched.contains(&Some(id)) {
                members.push(Member {
                    lane: Some(id),
                    title: lane.name.clone(),
                    is_variable: lane.is_variable(),
                    places: lane.places.clone(),
                });
            }
        }
        let is_whole = members.is_empty();
        if is_whole || has_strays {
            let own = net.place_ids().filter(|&place| is_whole && !net.is_helper(place));
            let title = if is_whole { "the net" } else { "other steps" }.into();
            members.push(Member { lane: None, title, is_variable: false, places: own.collect() });
        }
        let columns = members.iter().enumerate().map(|(at, it)| (it.lane, ColumnId(at))).collect();
        Self { net, members, processes, columns, is_whole }
    }

    pub fn columns(&self) -> impl Iterator<Item = ColumnId> + use<> {
        (0..self.members.len()).map(ColumnId)
    }

    /// A transition that fires in the run has one.
    pub fn maker(&self, transition: TransitionId) -> Option<ColumnId> {
        self.columns.get(&self.processes.lane_of(Node::Transition(transition))).copied()
    }

    /// A channel or a resource has none.
    pub fn holder(&self, place: PlaceId) -> Option<ColumnId> {
        match self.processes.lane_of(Node::Place(place)) {
            _ if self.is_whole => Some(ColumnId(0)),
            None => None,
            lane => self.columns.get(&lane).copied(),
        }
    }

    /// Whether a place is a channel or a resource.
    pub fn is_loose(&self, place: PlaceId) -> bool {
        let is_in_no_lane = self.processes.lane_of(Node::Place(place)).is_none();
        is_in_no_lane && !self.is_whole && !self.net.is_helper(place)
    }

    /// What a column holds, as a sum. It is empty if that is nothing.
    pub fn state(&self, column: ColumnId, tokens: &Tokens) -> String {
        self.sum(self.members[column.0].places.iter().copied(), tokens)
    }

    /// What the channels and resources hold.
    pub fn loose_state(&self, tokens: &Tokens) -> String {
        self.sum(tokens.keys().copied().filter(|&place| self.is_loose(place)), tokens)
    }

    fn sum(&self, places: impl Iterator<Item = PlaceId>, tokens: &Tokens) -> String {
        let held = |place| Some((place, tokens.get(&place).filter(|count| !count.is_zero())?));
        let terms: Vec<_> = places.filter_map(held).collect();
        if terms.is_empty() { String::new() } else { words::short_sum(self.net, &terms) }
    }
}
