//! What the canvas shows on the net: tokens, the selected element's path, and its proof.

use crate::state::View;
use crate::state::{Model, State};
use crate::worker::Answer;
use petricover::internal::net::Node;
use petricover::internal::net::{Marking, PlaceId, TransitionId};
use petricover::internal::report::{Role, Sentence};
use std::rc::Rc;

#[derive(Clone, PartialEq)]
pub enum Tokens {
    Dots(usize),
    Text(Rc<str>),
}

#[derive(Clone, PartialEq)]
pub struct Look {
    pub tokens: Tokens,
    pub class: &'static str,
    pub badge: Option<Rc<str>>,
}

pub fn role_name(role: Role) -> &'static str {
    match role {
        Role::Weights => "weights",
        Role::Siphon => "siphon",
        Role::Trap => "trap",
        Role::Firing => "firing",
    }
}

pub struct Decoration<'a> {
    state: &'a State,
    model: &'a Model,
    marking: Option<Marking>,
    path: Vec<TransitionId>,
    proof: &'a [Sentence],
}

impl<'a> Decoration<'a> {
    pub fn new(state: &'a State, model: &'a Model) -> Self {
        let selected = state.selected_on_net();
        let asked = state.ask_question().filter(|_| state.view() == View::Ask);
        let proof = match asked
            .clone()
            .or_else(|| state.why_question())
            .and_then(|question| state.answer(&question))
        {
            _ if state.canvas.game.is_some() => &[][..],
            Some(Answer::Why(ruling)) => &ruling.sentences,
            Some(Answer::Tests(rulings)) => {
                rulings.last().map_or(&[][..], |ruling| &ruling.sentences)
            }
            _ => &[],
        };
        let path = selected
            .iter()
            .filter(|_| asked.is_none())
            .flat_map(|selected| &selected.path)
            .map(|step| step.0)
            .collect();
        Self { state, model, marking: selected.map(|selected| selected.marking), path, proof }
    }

    /// The nodes around which a large net is drawn.
    pub fn focus(&self) -> Vec<Node> {
        let system = self.model.system();
        let game = self.state.canvas.game.as_ref();
        let next =
            game.and_then(|game| game.moves.get(game.position).and_then(|next| next.transition));
        let enabled = game
            .into_iter()
            .flat_map(|game| {
                system.net.transition_ids().filter(|&id| game.firing(system, id).is_some())
            })
            .take(3);
        let marked = system.net.place_ids().filter(|&place| system.start(place).is_marked());
        let places: Vec<PlaceId> =
            match self.marking.as_ref().or(self.model.targets().and_then(<[_]>::first)) {
                Some(marking) if game.is_none() => marking.places().collect(),
                _ => marked.take(3).collect(),
            };
        let transitions = next.into_iter().chain(enabled).chain(self.path.first().copied());
        transitions
            .map(Node::Transition)
            .chain(places.into_iter().map(Node::Place))
            .chain(Node::all(&system.net).take(1))
            .take(12)
            .collect()
    }

    pub fn look(&self, node: Node) -> Look {
        match node {
            Node::Place(place) => self.place(place),
            Node::Transition(transition) => self.transition(transition),
        }
    }

    fn place(&self, place: PlaceId) -> Look {
        let start = self.model.system().start(place);
        let (count, at_least) = match (&self.state.canvas.game, &self.marking) {
            (Some(game), _) => (game.tokens[place.index()].to_string(), start.at_least),
            (_, Some(marking)) => (marking.count(place).to_string(), false),
            _ => (start.tokens.to_string(), start.at_least),
        };
        let tokens = match count.parse() {
            _ if at_least => Tokens::Text(format!("≥{count}").into()),
            Ok(dots @ 0..=5) => Tokens::Dots(dots),
            _ => Tokens::Text(count.into()),
        };
        // A siphon or a trap says more than the weights that lead up to it.
        let mentions = self.proof.iter().filter_map(|sentence| {
            Some((sentence.role, &sentence.places.iter().find(|entry| entry.0 == place)?.1))
        });
        let mention = mentions.max_by_key(|(role, _)| *role != Role::Weights);
        let badge = mention.map(|(role, weight)| {
            if role == Role::Weights { format!("×{weight}") } else { role_name(role).into() }
        });
        Look {
            tokens,
            class: mention.map_or("", |mention| role_name(mention.0)),
            badge: badge.map(Into::into),
        }
    }

    fn transition(&self, id: TransitionId) -> Look {
        let is_dropped = self
            .proof
            .iter()
            .any(|sentence| sentence.role != Role::Firing && sentence.transitions.contains(&id));
        let turns: Vec<String> = self
            .path
            .iter()
            .zip(1..)
            .filter(|step| *step.0 == id)
            .map(|step| step.1.to_string())
            .take(3)
            .collect();
        let (class, badge) = match &self.state.canvas.game {
            Some(game)
                if game
                    .moves
                    .get(game.position)
                    .is_some_and(|next| next.transition == Some(id)) =>
            {
                ("enabled", Some("next".into()))
            }
            Some(game) if game.firing(self.model.system(), id).is_some() => ("enabled", None),
            _ if is_dropped => ("dropped", None),
            _ if turns.len() > 2 => ("on-path", Some(format!("{}, {}…", turns[0], turns[1]))),
            _ if !turns.is_empty() => ("on-path", Some(turns.join(", "))),
            _ => ("", None),
        };
        Look { tokens: Tokens::Dots(0), class, badge: badge.map(Into::into) }
    }
}
