//! A net in a form that can be changed.

use super::room;
use petricover::internal::format::{Document, complement_name, normalise};
use petricover::internal::net::{
    Adjustments, ArcKey, Count, Initial, Layout, Marking, Name, Net, Node, PlaceId, Point,
    SpecialArc, System, Transition, TransitionId,
};
use std::collections::{BTreeMap, BTreeSet};

/// Each node keeps its number. One that is gone has an empty name, which no text can hold. The
/// complements of capacities have no arcs here.
pub struct Sketch<'a> {
    pub before: &'a Document,
    pub places: Vec<SketchedPlace>,
    pub transitions: Vec<Transition>,
    pub capacities: BTreeMap<PlaceId, Count>,
    pub layout: Layout,
    pub adjustments: Adjustments,
    pub deleted: BTreeSet<Node>,
    /// The places that the edit makes a lane of.
    pub new_lane: BTreeSet<PlaceId>,
    /// What the edit has done beyond what it names, a sentence each.
    pub remarks: Vec<String>,
}

#[derive(PartialEq)]
pub struct SketchedPlace {
    pub name: String,
    pub start: Initial,
}

impl<'a> Sketch<'a> {
    pub fn new(before: &'a Document, layout: &Layout) -> Self {
        let System { net, initial } = &before.system;
        let place = |(name, &start): (&Name, _)| SketchedPlace { name: name.id.clone(), start };
        Self {
            before,
            places: net.places().iter().zip(initial).map(place).collect(),
            transitions: before.drawn_net().transitions().to_vec(),
            capacities: net.capacities().map(|it| (it.place, it.tokens)).collect(),
            layout: layout.clone(),
            adjustments: before.adjustments.clone(),
            deleted: BTreeSet::new(),
            new_lane: BTreeSet::new(),
            remarks: Vec::new(),
        }
    }

    /// Whether more than the drawing has changed.
    pub fn has_changed_the_net(&self) -> bool {
        let old = Self::new(self.before, &Layout::new());
        self.places != old.places
            || self.transitions != old.transitions
            || self.capacities != old.capacities
    }

    /// The edited net, for finding nodes by their new names.
    pub fn net(&self) -> Net {
        let places = self.places.iter().map(|place| Name::new(&place.name)).collect();
        Net::new(places, self.transitions.clone())
    }

    /// Those of the nodes and the arcs that remain.
    pub fn adjustments(&self) -> Adjustments {
        let mut kept = self.adjustments.clone();
        let remains = |node: &Node| !self.deleted.contains(node);
        kept.labels.retain(|node, _| remains(node));
        kept.bends.retain(|arc, _| {
            self.transitions[arc.transition.index()].has_line(*arc)
                && arc.ends().iter().all(remains)
        });
        kept
    }

    pub fn name(&self, node: Node) -> &str {
        match node {
            Node::Place(place) => &self.places[place.index()].name,
            Node::Transition(transition) => &self.transitions[transition.index()].name.id,
        }
    }

    fn name_mut(&mut self, node: Node) -> &mut String {
        match node {
            Node::Place(place) => &mut self.places[place.index()].name,
            Node::Transition(transition) => &mut self.transitions[transition.index()].name.id,
        }
    }

    pub fn start(&self, place: PlaceId) -> Initial {
        self.places[place.index()].start
    }

    pub fn is_taken(&self, name: &str) -> bool {
        self.places.iter().any(|place| place.name == name)
            || self.transitions.iter().any(|transition| transition.name.id == name)
    }

    /// Whether the text names it: it is neither deleted nor a complement.
    pub fn is_written(&self, place: PlaceId) -> bool {
        !self.deleted.contains(&Node::Place(place))
            && self.before.system.net.capacities().all(|it| it.complement != place)
    }

    pub fn written_places(&self) -> impl Iterator<Item = PlaceId> {
        (0..self.places.len() as u32).map(PlaceId).filter(|&place| self.is_written(place))
    }

    /// Gives the complements the names that the reader will, which depend on all the other names.
    pub fn name_complements(&mut self) {
        let old = self.before.system.net.capacities();
        old.clone().for_each(|it| self.places[it.complement.index()].name.clear());
        for capacity in old {
            if self.capacities.contains_key(&capacity.place) {
                let own = self.name(Node::Place(capacity.place));
                self.places[capacity.complement.index()].name =
                    complement_name(own, |name| self.is_taken(name));
            }
        }
    }

    pub fn add(&mut self, is_place: bool, at: Point, from: Option<Node>) -> Node {
        let mut names = (1..).map(|number| format!("{}{number}", if is_place { 'p' } else { 't' }));
        let name = names.find(|name| !self.is_taken(name)).unwrap_or_default();
        let node = if is_place {
            self.places.push(SketchedPlace { name, start: Initial::default() });
            Node::Place(PlaceId(self.places.len() as u32 - 1))
        } else {
            let nothing = Marking::default;
            self.transitions.push(Transition::new(Name::new(name), nothing(), nothing()));
            Node::Transition(TransitionId(self.transitions.len() as u32 - 1))
        };
        self.shift(&[(node, at)].into());
        if let Some(arc) = from.and_then(|from| ArcKey::between(from, node)) {
            self.weigh(arc, 1);
        }
        node
    }

    /// Puts nodes at these positions, or as near as is free.
    pub fn shift(&mut self, positions: &Layout) {
        self.layout.extend(room::unstack(positions, &self.layout));
    }

    pub fn rename(&mut self, node: Node, name: &str) -> Result<(), String> {
        let name = normalise(name.trim()).replace(char::is_control, " ");
        if name.is_empty() {
            return Err("A name cannot be empty.".into());
        }
        if name != self.name(node) && self.is_taken(&name) {
            return Err(format!("The name “{name}” is taken."));
        }
        *self.name_mut(node) = name;
        Ok(())
    }

    pub fn weigh(&mut self, arc: ArcKey, weight: Count) {
        let transition = &mut self.transitions[arc.transition.index()];
        *transition = transition.with_weight(arc, weight);
    }

    /// Swaps the weights of the two arcs between its ends.
    pub fn reverse(&mut self, arc: ArcKey) {
        let (net, opposite) = (&self.before.system.net, arc.opposite());
        self.weigh(opposite, arc.weight(net));
        self.weigh(arc, opposite.weight(net));
    }

    /// Makes an input arc a special one, or else an ordinary one.
    pub fn recast(&mut self, arc: ArcKey, new: Option<SpecialArc>) {
        let weight = arc.weight(&self.before.system.net);
        self.weigh(arc, 0);
        let transition = self.transitions[arc.transition.index()].clone();
        let Some(new) = new else {
            return self.weigh(arc.line(), transition.weight(arc.line()).saturating_add(weight));
        };
        // A place has one inhibitor at most, and is emptied at most once.
        let is_inhibitor = |arc: &SpecialArc| matches!(arc, SpecialArc::Inhibitor(..));
        let mut special = transition.special().to_vec();
        special.retain(|old| old.source() != arc.place || is_inhibitor(old) != is_inhibitor(&new));
        let (own, source) = (&transition.name.id, self.name(Node::Place(arc.place)).to_owned());
        if special.len() < transition.special().len() {
            let kind = if is_inhibitor(&new) { "inhibitor" } else { "reset or move" };
            self.remarks.push(format!("This replaces the {kind} that {own} had from {source}."));
        }
        if let SpecialArc::Move(_, to) = new
            && transition.post().count(to) > 0
        {
            let goal = self.name(Node::Place(to));
            self.remarks.push(format!(
                "The arc from {own} to {goal} stays, so each firing gives {goal} more than the \
                 tokens of {source}. Delete that arc if it should only move them."
            ));
        }
        special.push(new);
        self.transitions[arc.transition.index()] = transition.with_special(special);
    }

    pub fn delete(&mut self, mut nodes: BTreeSet<Node>) {
        for capacity in self.before.system.net.capacities() {
            if nodes.contains(&Node::Place(capacity.place)) {
                nodes.insert(Node::Place(capacity.complement));
            }
        }
        self.remarks.extend(self.remark_on_lost_moves(&nodes));
        let remains = |place| !nodes.contains(&Node::Place(place));
        for transition in &mut self.transitions {
            *transition = transition.renumbered(|place| remains(place).then_some(place));
        }
        self.capacities.retain(|&place, _| remains(place));
        self.layout.retain(|node, _| !nodes.contains(node));
        nodes.iter().for_each(|&node| self.name_mut(node).clear());
        self.deleted = nodes;
    }

    /// A move to a deleted place becomes a reset.
    fn remark_on_lost_moves(&self, deleted: &BTreeSet<Node>) -> Option<String> {
        let remains = |node| !deleted.contains(&node);
        let ids = (0..self.transitions.len() as u32).map(TransitionId);
        let moves = ids.filter(|&id| remains(Node::Transition(id))).flat_map(|id| {
            let transfers = self.transitions[id.index()].transfers();
            transfers.filter_map(move |(from, to)| {
                Some([Node::Transition(id), Node::Place(from), Node::Place(to?)])
            })
        });
        let mut lost = moves.filter(|&[_, from, to]| remains(from) && !remains(to));
        let [transition, from, to] = lost.next()?.map(|node| self.name(node));
        let others = if lost.next().is_some() { ", and so do other moves" } else { "" };
        Some(format!(
            "{transition} moved the tokens of {from} to {to}. That move becomes a reset{others}."
        ))
    }
}
