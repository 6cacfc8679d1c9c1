//! Turns a change on the canvas into small changes to the `.petri` text, so that comments survive.

use super::splice::{insertion, splice_all};
use petricover::internal::format::petri::{self, Outline, StatementKind, spell};
use petricover::internal::format::write::write_petri;
use petricover::internal::format::{Document, Layout, Node, Point, Span, normalise};
use petricover::internal::net::{
    Count, Initial, Marking, Name, Net, PlaceId, Problem, Transition, TransitionId,
};
use petricover::internal::upward::minimal;
use std::collections::BTreeSet;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct ArcKey {
    pub place: PlaceId,
    pub transition: TransitionId,
    pub is_input: bool,
}

impl ArcKey {
    /// The arc from one node to another, if they are of different kinds.
    pub fn between(from: Node, to: Node) -> Option<Self> {
        match (from, to) {
            (Node::Place(place), Node::Transition(transition)) => {
                Some(Self { place, transition, is_input: true })
            }
            (Node::Transition(transition), Node::Place(place)) => {
                Some(Self { place, transition, is_input: false })
            }
            _ => None,
        }
    }

    pub fn ends(self) -> [Node; 2] {
        let (place, transition) = (Node::Place(self.place), Node::Transition(self.transition));
        if self.is_input { [place, transition] } else { [transition, place] }
    }

    pub fn weight(self, net: &Net) -> Count {
        let transition = net.transition(self.transition);
        if self.is_input { transition.pre() } else { transition.post() }.count(self.place)
    }
}

#[derive(Clone, Debug, PartialEq)]
pub enum Edit {
    /// A new node, with an arc to it from `from`.
    Add {
        is_place: bool,
        at: Point,
        from: Option<Node>,
    },
    /// Weight 0 removes the arc.
    Weigh(ArcKey, Count),
    Move(Layout),
    Rename(Node, String),
    Start(PlaceId, Initial),
    /// What the target asks of a place.
    Target(PlaceId, Count),
    Delete(BTreeSet<Node>),
}

/// A document in the `.petri` notation, with its nodes in the same order and under the names shown.
pub fn convert(document: &Document) -> String {
    let net = &document.problem.net;
    let places = net.places().iter().map(|name| Name::new(name.shown())).collect();
    let renamed = |t: &Transition| {
        Transition::new(Name::new(t.name.shown()), t.pre().clone(), t.post().clone())
    };
    let net = Net::new(places, net.transitions().iter().map(renamed).collect());
    let declared =
        lines("places", net.places().iter().map(|name| spell(&name.id).into_owned()).collect());
    let problem = Problem { net, ..document.problem.clone() };
    format!(
        "{declared}\n{}",
        write_petri(&Document { problem, has_target: document.has_target, ..Document::default() })
            .text
    )
}

fn lines(keyword: &str, items: Vec<String>) -> String {
    items
        .chunks(6)
        .map(|items| format!("{keyword}: {}", items.join(", ")))
        .collect::<Vec<_>>()
        .join("\n")
}

/// The new text, and the name of the node that the edit made or renamed. `layout` is what the
/// canvas shows; it is written down, so that nothing moves.
pub fn apply(text: &str, layout: &Layout, edit: Edit) -> Result<(String, Option<String>), String> {
    let (document, outline) =
        petri::read_with_outline(text).map_err(|error| error.located(text))?;
    let mut sketch = Sketch::new(&document, layout);
    let subject = sketch.change(edit)?.map(|node| sketch.name(node).to_owned());
    Ok((sketch.patch(text, &outline), subject))
}

/// A net in a form that can be changed. Deleted nodes keep their numbers.
struct Sketch<'a> {
    before: &'a Document,
    places: Vec<(String, Initial)>,
    transitions: Vec<(String, [Marking; 2])>,
    targets: Vec<Marking>,
    layout: Layout,
    deleted: BTreeSet<Node>,
}

impl<'a> Sketch<'a> {
    fn new(before: &'a Document, layout: &Layout) -> Self {
        let Problem { net, initial, targets } = &before.problem;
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
            targets: targets.clone(),
            layout: layout.clone(),
            deleted: BTreeSet::new(),
        }
    }

    fn name(&self, node: Node) -> &str {
        match node {
            Node::Place(place) => &self.places[place.index()].0,
            Node::Transition(transition) => &self.transitions[transition.index()].0,
        }
    }

    fn is_taken(&self, name: &str) -> bool {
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

    fn change(&mut self, edit: Edit) -> Result<Option<Node>, String> {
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
                self.layout.insert(node, at);
                from.and_then(|from| ArcKey::between(from, node))
                    .into_iter()
                    .for_each(|arc| self.weigh(arc, 1));
                return Ok(Some(node));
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
                return Ok(Some(node));
            }
            Edit::Weigh(arc, weight) => self.weigh(arc, weight),
            Edit::Move(positions) => self.layout.extend(positions),
            Edit::Start(place, start) => self.places[place.index()].1 = start,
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
        Ok(None)
    }

    fn transition_line(&self, index: usize) -> String {
        let (name, sides) = &self.transitions[index];
        let [pre, post] = sides
            .each_ref()
            .map(|side| petri::spell_side(side, |place| &self.places[place.index()].0));
        format!("{}: {}", spell(name), format!("{pre} -> {post}").trim())
    }

    /// The new text of each kind of list whose content has changed.
    fn changed_lists(&self, outline: &Outline) -> Vec<(StatementKind, String)> {
        let problem = &self.before.problem;
        let places = || {
            self.places
                .iter()
                .zip(0..)
                .map(|(place, id)| (PlaceId(id), place))
                .filter(|p| !self.deleted.contains(&Node::Place(p.0)))
        };
        let has_arc = |place| {
            self.transitions.iter().zip(0..).any(|(t, id)| {
                !self.deleted.contains(&Node::Transition(TransitionId(id)))
                    && t.1.iter().any(|side| side.count(place) > 0)
            })
        };
        let loose = places()
            .filter(|(id, place)| !place.1.is_marked() && !has_arc(*id))
            .map(|(_, place)| spell(&place.0).into_owned());
        let mentions_deleted = |kind: StatementKind| {
            let spans = || {
                outline
                    .statements
                    .iter()
                    .filter(|statement| statement.0 == kind)
                    .map(|statement| &statement.1)
            };
            outline.mentions.iter().any(|(node, at)| {
                self.deleted.contains(node) && spans().any(|span| span.contains(&at.start))
            })
        };
        let mut lists = vec![(StatementKind::Places, lines("places", loose.collect()))];
        if mentions_deleted(StatementKind::Init)
            || places().any(|(id, place)| {
                problem.initial.get(id.index()).is_some_and(|old| *old != place.1)
            })
        {
            lists.push((
                StatementKind::Init,
                lines(
                    "init",
                    places().filter_map(|(_, p)| petri::spell_initial(&p.0, p.1)).collect(),
                ),
            ));
        }
        if mentions_deleted(StatementKind::Target) || self.targets != problem.targets {
            let line = |target| {
                format!(
                    "target: {}",
                    petri::spell_target(target, |place| &self.places[place.index()].0)
                )
            };
            lists.push((
                StatementKind::Target,
                self.targets.chunks(1).map(line).collect::<Vec<_>>().join("\n"),
            ));
        }
        let positions =
            self.layout.iter().map(|(&node, [x, y])| format!("{} {x} {y}", spell(self.name(node))));
        lists.push((StatementKind::Layout, lines("layout", positions.collect())));
        // A move changes nothing else, not even the order in which places are first named.
        lists.retain(|list| list.0 == StatementKind::Layout || self.has_changed_the_problem());
        lists
    }

    fn has_changed_the_problem(&self) -> bool {
        let old = Self::new(self.before, &Layout::new());
        !self.deleted.is_empty()
            || (&self.places, &self.transitions, &self.targets)
                != (&old.places, &old.transitions, &old.targets)
    }

    fn patch(&self, text: &str, outline: &Outline) -> String {
        let net = &self.before.problem.net;
        let mut splices: Vec<(Span, String)> = Vec::new();
        let has_changed = self.has_changed_the_problem();
        for (kind, span) in &outline.statements {
            let StatementKind::Transition { id, is_named } = *kind else { continue };
            let (old, new) = (net.transition(id), &self.transitions[id.index()].1);
            if self.deleted.contains(&Node::Transition(id)) {
                splices.push((span.clone(), String::new()));
            } else if (old.pre(), old.post()) != (&new[0], &new[1]) || (!is_named && has_changed) {
                // An automatic name would shift with the next change, so it is written down.
                splices.push((span.clone(), self.transition_line(id.index())));
            }
        }
        let mut additions: Vec<(StatementKind, String)> = (net.transitions().len()
            ..self.transitions.len())
            .map(|index| {
                (
                    StatementKind::Transition { id: TransitionId(index as u32), is_named: true },
                    self.transition_line(index),
                )
            })
            .collect();
        for (kind, list) in self.changed_lists(outline) {
            let mut spans = outline
                .statements
                .iter()
                .filter(|statement| statement.0 == kind)
                .map(|statement| statement.1.clone());
            match spans.next() {
                Some(first) => splices.push((first, list)),
                None => additions.extend((!list.is_empty()).then_some((kind, list))),
            }
            splices.extend(spans.map(|span| (span, String::new())));
        }
        for (node, span) in
            outline.mentions.iter().filter(|(node, _)| node.name(net).id != self.name(*node))
        {
            if !splices.iter().any(|splice| splice.0.contains(&span.start)) {
                splices.push((span.clone(), spell(self.name(*node)).into_owned()));
            }
        }
        for (kind, line) in additions {
            splices.push(insertion(text, outline, kind, line));
        }
        splice_all(text, splices)
    }
}
