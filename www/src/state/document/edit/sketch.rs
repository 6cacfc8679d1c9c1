//! A net in a form that can be changed.

use super::{ArcKey, Edit, room};
use petricover::internal::format::{Document, normalise};
use petricover::internal::net::{
    Adjustments, Count, Initial, Layout, Marking, Node, PlaceId, System, Target, TransitionId,
};
use petricover::internal::upward::minimal;
use std::collections::BTreeSet;

/// Deleted nodes keep their numbers.
pub struct Sketch<'a> {
    pub before: &'a Document,
    pub places: Vec<(String, Initial)>,
    pub transitions: Vec<(String, [Marking; 2])>,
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
            transitions: net
                .transitions()
                .iter()
                .map(|t| (t.name.id.clone(), [t.pre().clone(), t.post().clone()]))
                .collect(),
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
            let side = &self.transitions[arc.transition.index()].1[usize::from(!arc.is_input)];
            side.count(arc.place) > 0 && arc.ends().iter().all(remains)
        });
        kept
    }

    pub fn name(&self, node: Node) -> &str {
        match node {
            Node::Place(place) => &self.places[place.index()].0,
            Node::Transition(transition) => &self.transitions[transition.index()].0,
        }
    }

    /// The target, if it is none that `targets` can hold.
    pub fn condition(&self) -> Option<&Target> {
        self.before.target.as_ref().filter(|target| target.markings().is_none())
    }

    pub fn is_taken(&self, name: &str) -> bool {
        self.places
            .iter()
            .map(|p| &p.0)
            .chain(self.transitions.iter().map(|t| &t.0))
            .any(|other| other == name)
    }

    fn weigh(&mut self, arc: ArcKey, weight: Count) {
        let side = &mut self.transitions[arc.transition.index()].1[usize::from(!arc.is_input)];
        *side = side.with(arc.place, weight);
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
                    self.transitions.push((name, Default::default()));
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
                match node {
                    Node::Place(place) => self.places[place.index()].0 = name,
                    Node::Transition(transition) => self.transitions[transition.index()].0 = name,
                }
                return Ok(vec![node]);
            }
            Edit::Weigh(arc, weight) => self.weigh(arc, weight),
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
            Edit::Delete(nodes) => {
                let remains = |place| !nodes.contains(&Node::Place(place));
                self.transitions
                    .iter_mut()
                    .flat_map(|t| &mut t.1)
                    .for_each(|side| *side = side.restricted(remains));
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
