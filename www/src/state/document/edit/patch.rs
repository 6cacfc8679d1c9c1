//! Rewrites those statements of a text that a sketch has changed.

use super::sketch::Sketch;
use super::splice::{insertion, splice_all};
use petricover::internal::format::Span;
use petricover::internal::format::petri::{self, Outline, StatementKind, spell};
use petricover::internal::net::{Layout, Node, PlaceId, TransitionId};

pub fn lines(keyword: &str, items: Vec<String>) -> String {
    items
        .chunks(6)
        .map(|items| format!("{keyword}: {}", items.join(", ")))
        .collect::<Vec<_>>()
        .join("\n")
}

impl Sketch<'_> {
    fn transition_line(&self, index: usize) -> String {
        let transition = &self.transitions[index];
        let arcs = petri::spell_arcs(transition, |place| &self.places[place.index()].0);
        format!("{}: {arcs}", spell(&transition.name.id))
    }

    /// The new text of each kind of list whose content has changed.
    fn changed_lists(&self, outline: &Outline) -> Vec<(StatementKind, String)> {
        let problem = &self.before.system;
        let places = || {
            self.places
                .iter()
                .zip(0..)
                .map(|(place, id)| (PlaceId(id), place))
                .filter(|p| self.is_written(p.0))
        };
        let has_arc = |place| {
            self.transitions.iter().zip(0..).any(|(t, id)| {
                !self.deleted.contains(&Node::Transition(TransitionId(id)))
                    && t.arcs(TransitionId(id)).any(|arc| arc.place == place)
            })
        };
        let states_order = self.states_order(outline);
        let declared = self.ordered_places().into_iter().filter(|&place| {
            states_order || (!self.places[place.index()].1.is_marked() && !has_arc(place))
        });
        let declared = declared.map(|place| spell(self.name(Node::Place(place))).into_owned());
        let stale_vectors = if self.keeps_vectors(outline) { &[][..] } else { &outline.vectors };
        let is_stale = |kind: StatementKind| {
            let spans = || {
                outline
                    .statements
                    .iter()
                    .filter(|statement| statement.0 == kind)
                    .map(|statement| &statement.1)
            };
            let deleted = outline.mentions.iter().filter(|(node, _)| self.deleted.contains(node));
            let mut stale = deleted.map(|(_, at)| at).chain(stale_vectors);
            stale.any(|at| spans().any(|span| span.contains(&at.start)))
        };
        let mut lists = vec![(StatementKind::Places, lines("places", declared.collect()))];
        if self.capacities != Self::new(self.before, &Layout::new()).capacities {
            let item = |(place, most): (&PlaceId, _)| {
                format!("{} = {most}", spell(self.name(Node::Place(*place))))
            };
            lists.push((
                StatementKind::Capacity,
                lines("capacity", self.capacities.iter().map(item).collect()),
            ));
        }
        if is_stale(StatementKind::Init)
            || places().any(|(id, place)| {
                problem.initial.get(id.index()).copied().unwrap_or_default() != place.1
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
        if let Some(condition) = self.condition().filter(|_| is_stale(StatementKind::Target)) {
            let left = condition.restricted(|place| !self.deleted.contains(&Node::Place(place)));
            let spelt = petri::spell_any_target(&problem.net, &left, |p| &self.places[p.index()].0);
            lists.push((StatementKind::Target, format!("target: {spelt}")));
        } else if is_stale(StatementKind::Target)
            || self.targets != self.before.markings().unwrap_or_default()
        {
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
        let items = petri::spell_layout(&self.layout, &self.adjustments(), &|node| self.name(node));
        lists.push((StatementKind::Layout, lines("layout", items)));
        // A move changes nothing else, not even the order in which places are first named.
        lists.retain(|list| list.0 == StatementKind::Layout || self.has_changed_the_problem());
        lists
    }

    fn has_changed_the_problem(&self) -> bool {
        let old = Self::new(self.before, &Layout::new());
        !self.deleted.is_empty()
            || (&self.places, &self.transitions, &self.targets, &self.capacities)
                != (&old.places, &old.transitions, &old.targets, &old.capacities)
    }

    pub fn patch(&self, text: &str, outline: &Outline) -> String {
        let net = &self.before.system.net;
        let mut splices: Vec<(Span, String)> = Vec::new();
        let (has_changed, drawn) = (self.has_changed_the_problem(), self.before.drawn_net());
        for (kind, span) in &outline.statements {
            let StatementKind::Transition { id, is_named } = *kind else { continue };
            let (old, new) = (drawn.transition(id), &self.transitions[id.index()]);
            if self.deleted.contains(&Node::Transition(id)) {
                splices.push((span.clone(), String::new()));
            } else if old.special() != new.special()
                || (old.pre(), old.post()) != (new.pre(), new.post())
                || (!is_named && has_changed)
            {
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
