//! Who has a column in the chart or the table of a run.

use super::timeline::{Timeline, Tokens};
use crate::net::{ArcKey, Net, Node, PlaceId, TransitionId};
use crate::report::words;
use crate::structure::{LaneId, Processes};
use std::collections::{BTreeMap, BTreeSet};

/// With more lanes than this, those that the run never touches are left out.
const MOST_IDLE_SHOWN: usize = 6;
/// So many places outside the lanes may each have a column. With more, their lines would span the
/// chart, and no two steps could stand side by side.
const MOST_LONE_PLACES: usize = 3;
pub const OTHER_PLACES: &str = "other places";

/// Columns are numbered from the left.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct ColumnId(pub usize);

/// What a column stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Role {
    Lane(LaneId),
    /// The steps that belong to no process.
    OtherSteps,
    /// A place outside the lanes, such as a lock. It is set and read as a variable is.
    Place(PlaceId),
    /// The channels, and the resources that have no column. No line leads there.
    OtherPlaces,
}

pub struct Member {
    pub role: Role,
    pub title: String,
    pub is_variable: bool,
    pub places: Vec<PlaceId>,
}

pub struct Cast<'a> {
    pub net: &'a Net,
    pub members: Vec<Member>,
    processes: &'a Processes,
    columns: BTreeMap<Role, ColumnId>,
    /// The net has no process, so one column holds all its places.
    is_whole: bool,
}

impl<'a> Cast<'a> {
    /// The lanes that are `kept` have a column even if the run never touches them.
    pub fn new(
        net: &'a Net,
        processes: &'a Processes,
        timeline: &Timeline,
        kept: &[LaneId],
    ) -> Self {
        let fired: BTreeSet<TransitionId> = timeline.transitions().collect();
        let owner = |&id: &TransitionId| processes.lane_of(Node::Transition(id));
        let mut touched: BTreeSet<Option<LaneId>> = fired.iter().map(owner).collect();
        let has_strays = touched.contains(&None);
        let places = fired.iter().flat_map(|&id| ArcKey::all_of(net, id)).map(|arc| arc.place);
        let changed = timeline.moments.iter().flat_map(|moment| moment.changed.keys().copied());
        let used: BTreeSet<PlaceId> = places.chain(changed).collect();
        touched.extend(used.iter().map(|&place| processes.lane_of(Node::Place(place))));
        touched.extend(kept.iter().copied().map(Some));
        let mut members = Vec::new();
        for (id, lane) in processes.iter() {
            if processes.lanes().len() <= MOST_IDLE_SHOWN || touched.contains(&Some(id)) {
                members.push(Member {
                    role: Role::Lane(id),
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
            let role = Role::OtherSteps;
            members.push(Member { role, title, is_variable: false, places: own.collect() });
        }
        if !is_whole {
            add_outsiders(&mut members, net, processes, timeline, &used);
        }
        let columns = members.iter().enumerate().map(|(at, it)| (it.role, ColumnId(at))).collect();
        Self { net, members, processes, columns, is_whole }
    }

    pub fn columns(&self) -> impl Iterator<Item = ColumnId> + use<> {
        (0..self.members.len()).map(ColumnId)
    }

    /// A transition that fires in the run has one.
    pub fn maker(&self, transition: TransitionId) -> Option<ColumnId> {
        let lane = self.processes.lane_of(Node::Transition(transition));
        self.column(lane.map_or(Role::OtherSteps, Role::Lane))
    }

    pub fn column(&self, role: Role) -> Option<ColumnId> {
        self.columns.get(&role).copied()
    }

    /// The column to which a line leads when a step uses the place. A loose place has none.
    pub fn holder(&self, place: PlaceId) -> Option<ColumnId> {
        match self.processes.lane_of(Node::Place(place)) {
            _ if self.is_whole => Some(ColumnId(0)),
            None => self.column(Role::Place(place)),
            Some(lane) => self.column(Role::Lane(lane)),
        }
    }

    /// The column that shows the place's tokens.
    pub fn shown_in(&self, place: PlaceId) -> Option<ColumnId> {
        let loose = || self.column(Role::OtherPlaces).filter(|_| self.is_loose(place));
        self.holder(place).or_else(loose)
    }

    /// Whether a place is a channel, or a resource without a column of its own.
    pub fn is_loose(&self, place: PlaceId) -> bool {
        let is_in_no_lane = self.processes.lane_of(Node::Place(place)).is_none();
        is_in_no_lane && self.holder(place).is_none() && !self.net.is_helper(place)
    }

    /// What a column holds: the count of its one place, or a sum, which is empty for nothing.
    pub fn state(&self, column: ColumnId, tokens: &Tokens) -> String {
        let member = &self.members[column.0];
        match member.role {
            Role::Place(place) => tokens.get(&place).cloned().unwrap_or_default().to_string(),
            Role::OtherPlaces => self.loose_state(tokens),
            Role::Lane(_) | Role::OtherSteps => self.sum(member.places.iter().copied(), tokens),
        }
    }

    /// What the loose places hold.
    pub fn loose_state(&self, tokens: &Tokens) -> String {
        self.sum(tokens.keys().copied().filter(|&place| self.is_loose(place)), tokens)
    }

    fn sum(&self, places: impl Iterator<Item = PlaceId>, tokens: &Tokens) -> String {
        let held = |place| Some((place, tokens.get(&place).filter(|count| !count.is_zero())?));
        let terms: Vec<_> = places.filter_map(held).collect();
        if terms.is_empty() { String::new() } else { words::short_sum(self.net, &terms) }
    }
}

/// Adds the columns for the places that lie in no lane. The run has an arc to those that are `used`.
fn add_outsiders(
    members: &mut Vec<Member>,
    net: &Net,
    processes: &Processes,
    timeline: &Timeline,
    used: &BTreeSet<PlaceId>,
) {
    let is_outside = |place: &PlaceId| {
        processes.lane_of(Node::Place(*place)).is_none() && !net.is_helper(*place)
    };
    let outside = used.iter().copied().filter(is_outside);
    let mut lone: Vec<_> = outside.filter(|&it| !is_channel(net, processes, it)).collect();
    if lone.len() > MOST_LONE_PLACES {
        lone.clear();
    }
    let member =
        |role, title: &str, places| Member { role, title: title.into(), is_variable: true, places };
    // From the middle, the lines to all who share it are shortest.
    let middle = members.len().div_ceil(2);
    let own = |&place: &PlaceId| member(Role::Place(place), net.place(place).shown(), vec![place]);
    members.splice(middle..middle, lone.iter().map(own));
    let [start, end] = [0, timeline.moments.len()].map(|moments| timeline.marking_after(moments));
    if start.keys().chain(end.keys()).any(|place| is_outside(place) && !lone.contains(place)) {
        members.push(member(Role::OtherPlaces, OTHER_PLACES, Vec::new()));
    }
}

/// Whether some processes only give to the place, and others only take from it.
fn is_channel(net: &Net, processes: &Processes, place: PlaceId) -> bool {
    let (mut givers, mut takers) = (BTreeSet::new(), BTreeSet::new());
    for id in net.attached(place) {
        let (transition, lane) = (net.transition(id), processes.lane_of(Node::Transition(id)));
        givers.extend((transition.post().count(place) > 0).then_some(lane));
        takers.extend((transition.pre().count(place) > 0).then_some(lane));
    }
    !givers.is_empty() && !takers.is_empty() && givers.is_disjoint(&takers)
}
