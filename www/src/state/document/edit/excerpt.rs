//! Nodes on the clipboard: a `.petri` text of them and the arcs among them.

use super::room;
use super::sketch::{Sketch, SketchedPlace};
use petricover::internal::format::{Document, petri, write_petri};
use petricover::internal::layout;
use petricover::internal::net::{
    Adjustments, ArcKey, Layout, Name, Net, Node, PlaceId, Point, System, TransitionId,
};
use std::collections::BTreeSet;

/// The first line, which tells nodes to be added from a net to be opened.
const HEADING: &str = "# Copied nodes";

pub fn is_excerpt(text: &str) -> bool {
    text.trim_start().lines().next().is_some_and(|line| line.trim_end() == HEADING)
}

/// Adds the bends and the moved names of those nodes that have a copy.
fn carry(from: &Adjustments, to: &mut Adjustments, copy: &dyn Fn(Node) -> Option<Node>) {
    for (&node, &offset) in &from.labels {
        to.labels.extend(copy(node).map(|node| (node, offset)));
    }
    for (arc, points) in &from.bends {
        if let [Some(start), Some(end)] = arc.ends().map(copy) {
            to.bends.extend(ArcKey::between(start, end).map(|arc| (arc, points.clone())));
        }
    }
}

pub fn excerpt(document: &Document, positions: &Layout, nodes: &BTreeSet<Node>) -> String {
    let (system, net) = (&document.system, &document.system.net);
    let kept: Vec<PlaceId> = net.place_ids().filter(|&p| nodes.contains(&Node::Place(p))).collect();
    let number = |place| kept.iter().position(|&other| other == place).map(|at| PlaceId(at as u32));
    let mut places = Vec::new();
    let mut transitions = Vec::new();
    let mut layout = Layout::new();
    let (mut copies, mut adjustments) = (Vec::new(), Adjustments::default());
    for &node in nodes {
        let name =
            Name { is_silent: node.name(net).is_silent, ..Name::new(node.name(net).shown()) };
        let copy = match node {
            Node::Place(_) => {
                places.push(name);
                Node::Place(PlaceId(places.len() as u32 - 1))
            }
            Node::Transition(id) => {
                let mut copy = net.transition(id).renumbered(number);
                copy.name = name;
                transitions.push(copy);
                Node::Transition(TransitionId(transitions.len() as u32 - 1))
            }
        };
        copies.push((node, copy));
        if let Some(&at) = positions.get(&node) {
            layout.insert(copy, at);
        }
    }
    let copy = |node| copies.iter().find(|pair| pair.0 == node).map(|pair| pair.1);
    carry(&document.adjustments, &mut adjustments, &copy);
    let initial = kept.iter().map(|&place| system.start(place)).collect();
    let system = System { net: Net::new(places, transitions), initial };
    let excerpt = Document { system, layout, adjustments, ..Document::default() };
    let limited = document.system.net.capacities().filter(|it| number(it.place).is_some());
    let limits = limited.map(|it| {
        format!("capacity: {} = {}\n", petri::spell(net.place(it.place).shown()), it.tokens)
    });
    format!("{HEADING}\n{}{}", write_petri(&excerpt).text, limits.collect::<String>())
}

impl Sketch<'_> {
    /// `name` if it is free; else `west2` for `west`, and the next free number for `p1`.
    fn free_name(&self, name: &str, copied: &Net) -> String {
        let stem = name.trim_end_matches(|c: char| c.is_ascii_digit());
        let is_copied = |name: &str| Node::all(copied).any(|node| node.name(copied).id == name);
        let mut numbered = (2..).map(|number| format!("{stem}{number}"));
        let other = || numbered.find(|name| !self.is_taken(name) && !is_copied(name));
        self.is_taken(name).then(other).flatten().unwrap_or_else(|| name.to_owned())
    }

    fn arc_middles(&self) -> Vec<Point> {
        let mut middles = Vec::new();
        for (&node, from) in &self.layout {
            let others = layout::neighbours(&self.before.system.net, node);
            let ends = others.iter().filter_map(|other| self.layout.get(other));
            middles.extend(ends.map(|to| [0, 1].map(|axis| (from[axis] + to[axis]) / 2)));
        }
        middles
    }

    /// Adds the nodes of an excerpt, and returns them.
    pub fn paste(&mut self, text: &str, at: Option<Point>) -> Result<Vec<Node>, String> {
        let copy = petri::read(text)
            .map_err(|error| format!("The copied nodes cannot be read: {}", error.located(text)))?;
        let (net, initial) = (&copy.drawn_net(), &copy.system.initial);
        let (first_place, first_transition) = (self.places.len(), self.transitions.len());
        let size = first_place + first_transition + Node::all(net).count();
        if size > crate::worker::MOST_DRAWN {
            return Err(format!("Nothing was added: {size} nodes are too many to draw."));
        }
        for (name, start) in net.places().iter().zip(initial) {
            self.places.push(SketchedPlace { name: self.free_name(&name.id, net), start: *start });
        }
        for transition in net.transitions() {
            let mut added =
                transition.renumbered(|place| Some(PlaceId(place.0 + first_place as u32)));
            added.name.id = self.free_name(&transition.name.id, net);
            self.transitions.push(added);
        }
        self.capacities.extend(
            copy.system
                .net
                .capacities()
                .map(|it| (PlaceId(it.place.0 + first_place as u32), it.tokens)),
        );
        let added = |node| match node {
            Node::Place(id) => Node::Place(PlaceId(id.0 + first_place as u32)),
            Node::Transition(id) => Node::Transition(TransitionId(id.0 + first_transition as u32)),
        };
        let positions = layout::complete(net, &copy.layout).into_iter();
        let group: Layout = positions.map(|(node, at)| (added(node), at)).collect();
        carry(&copy.adjustments, &mut self.adjustments, &|node| Some(added(node)));
        self.layout.extend(room::settle(&group, &self.layout, &self.arc_middles(), at));
        Ok(group.into_keys().collect())
    }
}
