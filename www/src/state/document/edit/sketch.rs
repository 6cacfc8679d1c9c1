//! A net in a form that can be changed.

use super::{ArcKey, Edit, room};
use petricover::internal::format::{Document, complement_name, normalise};
use petricover::internal::net::{
    Adjustments, Count, Initial, Layout, Marking, Name, Node, PlaceId, SpecialArc, System, Target,
    Transition, TransitionId,
};
use petricover::internal::upward::minimal;
use std::collections::{BTreeMap, BTreeSet};

/// Deleted nodes keep their numbers, and so do the complements of capacities, which have no arcs here.
pub struct Sketch<'a> {
    pub before: &'a Document,
    pub places: Vec<(String, Initial)>,
    pub transitions: Vec<Transition>,
    pub capacities: BTreeMap<PlaceId, Count>,
    pub targets: Vec<Marking>,
    pub layout: Layout,
    pub adjustments: Adjustments,
    pub deleted: BTreeSet<Node>,
}

impl<'a> Sketch<'a> {
    pub fn new(before: &'a Document, layout: &Layout) -> Self {
        let System { net, initial } = &before.system;
        Self {
            before,
            places: net
                .places()
                .iter()
                .map(|name| name.id.clone())
                .zip(initial.iter().copied())
                .collect(),
            transitions: before.drawn_net().transitions().to_vec(),
            capacities: net.capacities().map(|it| (it.place, it.tokens)).collect(),
            targets: before.markings().unwrap_or_default().to_vec(),
            layout: layout.clone(),
            adjustments: before.adjustments.clone(),
            deleted: BTreeSet::new(),
        }
    }

    /// Those of the nodes and the arcs that remain.
    pub fn adjustments(&self) -> Adjustments {
        let (mut kept, remains) = (self.adjustments.clone(), |n: &Node| !self.deleted.contains(n));
        kept.labels.retain(|node, _| remains(node));
        kept.bends.retain(|arc, _| {
            self.transitions[arc.transition.index()].has_line(*arc)
                && arc.ends().iter().all(remains)
        });
        kept
    }

    pub fn name(&self, node: Node) -> &str {
        match node {
            Node::Place(place) => &self.places[place.index()].0,
            Node::Transition(transition) => &self.transitions[transition.index()].name.id,
        }
    }

    /// The target, if it is none that `targets` can hold.
    pub fn condition(&self) -> Option<&Target> {
        self.before.target.as_deref().filter(|target| target.markings().is_none())
    }

    pub fn is_taken(&self, name: &str) -> bool {
        self.places
            .iter()
            .map(|p| &p.0)
            .chain(self.transitions.iter().map(|t| &t.name.id))
            .any(|other| other == name)
    }

    fn weigh(&mut self, arc: ArcKey, weight: Count) {
        let transition = &mut self.transitions[arc.transition.index()];
        *transition = transition.with_weight(arc, weight);
    }

    /// Whether the text names it: it is neither deleted nor a complement.
    pub fn is_written(&self, place: PlaceId) -> bool {
        !self.deleted.contains(&Node::Place(place))
            && self.before.system.net.capacities().all(|it| it.complement != place)
    }

    fn complement(&self, node: Node) -> Option<PlaceId> {
        self.before
            .system
            .net
            .capacities()
            .find(|it| Node::Place(it.place) == node)
            .map(|it| it.complement)
    }

    fn recast(&mut self, arc: ArcKey, new: Option<SpecialArc>) {
        let weight = arc.weight(&self.before.system.net);
        self.weigh(arc, 0);
        let transition = &mut self.transitions[arc.transition.index()];
        let Some(new) = new else {
            *transition = transition
                .with_weight(arc.line(), transition.weight(arc.line()).saturating_add(weight));
            return;
        };
        let is_inhibitor = |arc: &SpecialArc| matches!(arc, SpecialArc::Inhibitor(..));
        let mut special = transition.special().to_vec();
        special.retain(|old| old.source() != arc.place || is_inhibitor(old) != is_inhibitor(&new));
        *transition = transition.clone().with_special([special, vec![new]].concat());
    }

    pub fn change(&mut self, edit: Edit) -> Result<Vec<Node>, String> {
        match edit {
            Edit::Add { is_place, at, from } => {
                let mut names =
                    (1..).map(|number| format!("{}{number}", if is_place { 'p' } else { 't' }));
                let name = names.find(|name| !self.is_taken(name)).unwrap_or_default();
                let node = if is_place {
                    self.places.push((name, Initial::default()));
                    Node::Place(PlaceId(self.places.len() as u32 - 1))
                } else {
                    self.transitions.push(Transition::new(
                        Name::new(name),
                        Marking::default(),
                        Marking::default(),
                    ));
                    Node::Transition(TransitionId(self.transitions.len() as u32 - 1))
                };
                self.layout.extend(room::unstack(&[(node, at)].into(), &self.layout));
                if let Some(arc) = from.and_then(|from| ArcKey::between(from, node)) {
                    self.weigh(arc, 1);
                }
                return Ok(vec![node]);
            }
            Edit::Rename(node, name) => {
                let name = normalise(name.trim()).replace(char::is_control, " ");
                if name.is_empty() || (name != self.name(node) && self.is_taken(&name)) {
                    return Err(if name.is_empty() {
                        "A name cannot be empty.".into()
                    } else {
                        format!("The name “{name}” is taken.")
                    });
                }
                if let Some(complement) = self.complement(node) {
                    // Its old name is free again.
                    self.places[complement.index()].0.clear();
                    self.places[complement.index()].0 =
                        complement_name(&name, |it| self.is_taken(it));
                }
                match node {
                    Node::Place(place) => self.places[place.index()].0 = name,
                    Node::Transition(transition) => {
                        self.transitions[transition.index()].name.id = name
                    }
                }
                return Ok(vec![node]);
            }
            Edit::Weigh(arc, weight) => self.weigh(arc, weight),
            Edit::Recast(arc, new) => self.recast(arc, new),
            Edit::Capacity(place, 0) => drop(self.capacities.remove(&place)),
            Edit::Capacity(place, most) => drop(self.capacities.insert(place, most)),
            Edit::Reverse(arc) => {
                let (net, opposite) = (&self.before.system.net, arc.opposite());
                self.weigh(opposite, arc.weight(net));
                self.weigh(arc, opposite.weight(net));
            }
            Edit::Paste(text, at) => return self.paste(&text, at),
            Edit::Move(positions) => self.layout.extend(room::unstack(&positions, &self.layout)),
            Edit::Arrange(all) => (self.layout, self.adjustments) = (all, Adjustments::default()),
            Edit::Adjust(adjustment) => self.adjustments.apply(adjustment),
            Edit::Start(place, start) => self.places[place.index()].1 = start,
            Edit::Target(_, _) if self.condition().is_some() => {
                return Err("This target is no marking to cover; edit it in the text.".into());
            }
            Edit::Target(_, _) if self.targets.len() > 1 => {
                return Err("This target has several alternatives; edit it in the text.".into());
            }
            Edit::Target(place, count) => {
                let target = self.targets.pop().unwrap_or_default().with(place, count);
                self.targets.extend((!target.is_empty()).then_some(target));
            }
            Edit::Delete(mut nodes) => {
                let complements: Vec<_> =
                    nodes.iter().filter_map(|&node| self.complement(node)).collect();
                nodes.extend(complements.into_iter().map(Node::Place));
                let remains = |place| !nodes.contains(&Node::Place(place));
                for transition in &mut self.transitions {
                    *transition = transition.renumbered(|place| remains(place).then_some(place));
                }
                self.capacities.retain(|&place, _| remains(place));
                let cut = |target: &Marking| {
                    Some(target.restricted(remains))
                        .filter(|left| !left.is_empty() || target.is_empty())
                };
                self.targets = minimal(self.targets.iter().filter_map(cut).collect());
                self.layout.retain(|node, _| !nodes.contains(node));
                self.deleted = nodes;
            }
        }
        Ok(Vec::new())
    }
}
