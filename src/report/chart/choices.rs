//! A prefix as a chart: a run's chart with choices. Its events are the steps, and its conditions the
//! states. What one process does is then a tree and not a line, so each column spreads out as one.
//! An event stands in the row after its last input, so concurrent ones stand side by side.

use super::forest::{Branch, spread};
use super::placing::{MARGIN, text};
use super::{Chart, Column, ColumnId, ColumnState, Flow, Step, Text};
use crate::explore::prefix::{ConditionId, EventId, Prefix};
use crate::layout::{Area, Vector, along};
use crate::net::{Net, Node, TransitionId};
use crate::report::prefix::{companion_name, event_name};
use crate::report::sheet::PADDING;
use crate::structure::{LaneId, Processes};
use std::collections::{BTreeMap, BTreeSet};

/// Between two rows, which leaves room for slanted lines, and between two columns.
const ROW_GAP: f64 = 1.3;
const COLUMN_GAP: f64 = 0.9;
/// How far the arrow to a companion swings out, and of how many pieces it is made.
const SWING: f64 = 3.0;
const PIECES: u8 = 16;

/// An event or a condition.
struct Item {
    lane: Option<LaneId>,
    row: usize,
    /// What it hangs from, in its own lane.
    parent: Option<usize>,
    text: Text,
}

struct Drafter<'a> {
    net: &'a Net,
    processes: &'a Processes,
    prefix: &'a Prefix,
    items: Vec<Item>,
    /// The item of each condition, and of each event that is drawn.
    conditions: Vec<usize>,
    events: BTreeMap<EventId, usize>,
}

impl Chart {
    /// The first `added` events with their conditions, and some later ones that could be added then.
    /// A step's index is its event's number, and the states are the conditions, in order.
    pub fn of_prefix(
        net: &Net,
        processes: &Processes,
        prefix: &Prefix,
        added: usize,
        candidates: &[EventId],
    ) -> Self {
        let (items, conditions, events) = Default::default();
        let mut drafter = Drafter { net, processes, prefix, items, conditions, events };
        prefix.initial().for_each(|condition| drafter.add_condition(condition));
        for event in prefix.event_ids().take(added) {
            drafter.add_event(event);
            prefix.gives(event).for_each(|condition| drafter.add_condition(condition));
        }
        candidates.iter().for_each(|&event| drafter.add_event(event));
        drafter.chart()
    }

    /// A curve from the side of one box to that of another, which swings towards the chart's middle.
    pub fn pointer(&self, from: Area, to: Area) -> Vec<Vector> {
        let inward = if from.centre[0] > self.size[0] / 2.0 { -1.0 } else { 1.0 };
        let edge = |area: Area, side: f64| [area.centre[0] + side * area.half[0], area.centre[1]];
        let apart = to.centre[0] - from.centre[0];
        let is_beside = apart.abs() > from.half[0] + to.half[0];
        let (start, end) = match is_beside {
            true => (edge(from, apart.signum()), edge(to, -apart.signum())),
            false => (edge(from, inward), edge(to, inward)),
        };
        let [x, y] = [0, 1].map(|axis| start[axis].midpoint(end[axis]));
        let control = if is_beside { [x, y + SWING] } else { [x + 2.0 * inward * SWING, y] };
        let point = |piece| along([start, control, end], f64::from(piece) / f64::from(PIECES));
        (0..=PIECES).map(point).collect()
    }
}

impl Drafter<'_> {
    fn inputs(&self, event: EventId) -> impl Iterator<Item = usize> {
        self.prefix.takes(event).iter().map(|input| self.conditions[input.index()])
    }

    /// The input by which `event` continues a lane: a state of its process rather than a resource.
    fn input_in(&self, event: EventId, lane: Option<LaneId>) -> Option<usize> {
        let inputs = self.prefix.takes(event).iter().zip(self.inputs(event));
        let own = inputs.filter(|&(_, item)| self.items[item].lane == lane);
        let best = own
            .max_by_key(|&(&input, item)| (self.process_of(input).is_some(), self.items[item].row));
        best.map(|(_, item)| item)
    }

    fn add_event(&mut self, event: EventId) {
        let transition = self.prefix.event(event).transition;
        let lane = self.processes.lane_of(Node::Transition(transition));
        let row = self.inputs(event).map(|input| self.items[input].row).max().unwrap_or(0) + 1;
        let name = self.net.transition(transition).name.charted();
        let title = format!("{} {name}", event_name(event));
        let companion = self.prefix.event(event).companion;
        let note = companion.map(|it| format!("cut-off, as {}", companion_name(it)));
        let text = text([title].into_iter().chain(note).collect(), 0.0, 0.0, PADDING[1]);
        self.events.insert(event, self.items.len());
        self.items.push(Item { lane, row, parent: self.input_in(event, lane), text });
    }

    /// The process of a place, unless that is a variable. One would fill its column with a copy of
    /// its value for each reading, far from the event that reads it.
    fn process_of(&self, condition: ConditionId) -> Option<LaneId> {
        let lane = self.processes.lane_of(Node::Place(self.prefix.condition(condition).place));
        lane.filter(|&lane| !self.processes.lane(lane).is_variable())
    }

    /// Who gives a token, or else who first takes it.
    fn user_of(&self, id: ConditionId) -> Option<TransitionId> {
        let (prefix, condition) = (self.prefix, self.prefix.condition(id));
        let taker = || prefix.event_ids().find(|&event| prefix.takes(event).contains(&id));
        let user = condition.giver.or_else(taker).map(|event| prefix.event(event).transition);
        user.or_else(|| self.net.attached(condition.place).next())
    }

    /// A token that is no state of a process stands with its user.
    fn add_condition(&mut self, id: ConditionId) {
        let condition = self.prefix.condition(id);
        let giver = condition.giver.map(|event| (event, self.events[&event]));
        let of_user = || self.processes.lane_of(Node::Transition(self.user_of(id)?));
        let lane = self.process_of(id).or_else(of_user);
        let parent = giver.and_then(|(event, item)| match self.items[item].lane == lane {
            true => Some(item),
            false => self.input_in(event, lane),
        });
        let row = giver.map_or(0, |(_, item)| self.items[item].row + 1);
        let text = text(vec![self.net.place(condition.place).drawn().into()], 0.0, 0.0, 0.0);
        self.conditions.push(self.items.len());
        self.items.push(Item { lane, row, parent, text });
    }

    /// Gives each item its position across. What belongs to no process comes last.
    fn place_columns(&mut self) -> Vec<Column> {
        let used: BTreeSet<Option<LaneId>> = self.items.iter().map(|item| item.lane).collect();
        let mut lanes = Vec::from_iter(used);
        lanes.sort_by_key(Option::is_none);
        let other = if lanes.len() == 1 { "the net" } else { "other steps" };
        let (mut columns, mut left) = (Vec::new(), MARGIN);
        for lane in lanes {
            let members: Vec<usize> =
                (0..self.items.len()).filter(|&item| self.items[item].lane == lane).collect();
            let branch = |&item: &usize| {
                let Item { row, parent, text, .. } = &self.items[item];
                let parent = parent.and_then(|parent| members.binary_search(&parent).ok());
                Branch { parent, row: *row, width: 2.0 * text.area.half[0] }
            };
            let (middles, needed) = spread(&members.iter().map(branch).collect::<Vec<_>>());
            let name = lane.map_or(other, |lane| &self.processes.lane(lane).name);
            let mut title = text(vec![name.into()], 0.0, MARGIN, PADDING[1]);
            let width = needed.max(2.0 * title.area.half[0]);
            title.area.centre[0] = left + width / 2.0;
            title.area.half[0] = width / 2.0;
            for (&item, middle) in members.iter().zip(middles) {
                self.items[item].text.area.centre[0] = left + (width - needed) / 2.0 + middle;
            }
            let border = [left + width + COLUMN_GAP / 2.0, title.area.corners()[1][1]];
            columns.push(Column { lane, is_variable: false, title, lifeline: [border; 2] });
            left += width + COLUMN_GAP;
        }
        columns
    }

    /// Gives each item its height, from `top` on, and returns the top of each row and of a last one.
    fn place_rows(&mut self, top: f64) -> Vec<f64> {
        let mut heights = vec![0.0; self.items.iter().map(|it| it.row + 1).max().unwrap_or(0)];
        for item in &self.items {
            heights[item.row] = f64::max(heights[item.row], 2.0 * item.text.area.half[1]);
        }
        let mut tops = vec![top];
        for (row, height) in heights.into_iter().enumerate() {
            tops.push(tops[row] + height + ROW_GAP);
        }
        for Item { row, text, .. } in &mut self.items {
            text.area.centre[1] = tops[*row] + text.area.half[1];
        }
        tops
    }

    /// A line to a child turns down in the next row, where room has been kept for it.
    fn line(&self, from: usize, to: usize, tops: &[f64]) -> Vec<Vector> {
        let (source, target) = (&self.items[from], &self.items[to]);
        let start = [source.text.area.centre[0], source.text.area.corners()[1][1]];
        let end = [target.text.area.centre[0], tops[target.row]];
        let turns = target.parent == Some(from) && target.row > source.row + 1;
        let turn = turns.then(|| [end[0], tops[source.row + 1]]);
        [start].into_iter().chain(turn).chain([end]).collect()
    }

    fn flows(&self, tops: &[f64]) -> Vec<Flow> {
        let mut flows = Vec::new();
        for (&event, &own) in &self.events {
            let taken = self.prefix.takes(event).iter().map(|&condition| (condition, true));
            let given = self.prefix.gives(event).map(|condition| (condition, false));
            for (condition, is_input) in taken.chain(given) {
                let Some(&other) = self.conditions.get(condition.index()) else { continue };
                let (from, to) = if is_input { (other, own) } else { (own, other) };
                let (source, target) = (&self.items[from], &self.items[to]);
                let skips_rows = target.row > source.row + 1 && target.parent != Some(from);
                let is_crossing = source.lane != target.lane || skips_rows;
                flows.push(Flow { event, is_input, is_crossing, line: self.line(from, to, tops) });
            }
        }
        flows
    }

    fn chart(mut self) -> Chart {
        let mut columns = self.place_columns();
        let corner = columns.last().map_or([MARGIN; 2], |last| last.title.area.corners()[1]);
        let tops = self.place_rows(corner[1] + MARGIN);
        let size = [corner[0] + MARGIN, tops[tops.len() - 1] - ROW_GAP + MARGIN];
        // No border follows the last column.
        columns.iter_mut().rev().skip(1).for_each(|it| it.lifeline[1][1] = size[1] - MARGIN);
        let column_of = |item: &Item| {
            let index = columns.iter().position(|column| column.lane == item.lane);
            ColumnId(index.expect("each lane with an item has a column"))
        };
        let state = |&item: &usize| {
            let item = &self.items[item];
            ColumnState { column: column_of(item), text: item.text.clone(), is_wanted: false }
        };
        let step = |(&event, &item): (&EventId, &usize)| {
            let item = &self.items[item];
            let mut title = item.text.clone();
            Step {
                index: event.0.into(),
                moment: event.index(),
                transition: self.prefix.event(event).transition,
                column: column_of(item),
                notes: title.lines.split_off(1),
                title,
                links: Vec::new(),
                state: None,
                is_cutoff: self.prefix.event(event).companion.is_some(),
            }
        };
        Chart {
            size,
            states: self.conditions.iter().map(state).collect(),
            steps: self.events.iter().map(step).collect(),
            flows: self.flows(&tops),
            columns,
            ..Chart::default()
        }
    }
}
