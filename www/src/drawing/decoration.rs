//! What the canvas shows on the net: tokens, the selected element's path, and its proof.

use crate::glossary::Term;
use crate::practice::Spot;
use crate::state::{Board, Canvas, Model, Overlay, Tool};
use petricover::internal::net::{Node, PlaceId, TransitionId};
use petricover::internal::report::{Role, Sentence};
use petricover::internal::upward::OMEGA;
use std::rc::Rc;

const ANY_NUMBER: &str = "It starts with any number of tokens, from the one shown up.";
const NEXT: &str = "It fires in the next move.";
const ON_PATH: &str = "Its turns on the way from the marking shown to the target.";
const ON_WAY: &str = "Its turns on the way from the start to the node shown.";
const RULED_OUT: &str =
    "No run that gets to this marking can fire it. That says nothing of other runs.";
const SET_ASIDE: &str = "An earlier part of the proof has ruled it out, for this marking.";

#[derive(Clone, PartialEq)]
pub enum Tokens {
    Dots(usize),
    Text(Rc<str>),
}

impl Tokens {
    /// Dots for a few whole tokens, and else the text.
    pub(super) fn of(count: String) -> Self {
        match count.parse() {
            Ok(dots @ 0..=5) => Self::Dots(dots),
            _ => Self::Text(count.into()),
        }
    }
}

#[derive(Clone, PartialEq)]
pub struct Look {
    pub tokens: Tokens,
    pub class: &'static str,
    pub badge: Option<Rc<str>>,
    /// What the badge or the class means.
    pub tip: Option<Rc<str>>,
}

pub fn role_name(role: Role) -> &'static str {
    match role {
        Role::Weights => "weights",
        Role::Siphon => "siphon",
        Role::Trap => "trap",
        Role::Firing => "fractions",
    }
}

pub fn role_term(role: Role) -> Term {
    match role {
        Role::Weights => Term::Weights,
        Role::Siphon => Term::Siphon,
        Role::Trap => Term::Trap,
        Role::Firing => Term::Fractions,
    }
}

pub struct Decoration<'a> {
    model: &'a Model,
    canvas: &'a Canvas,
    overlay: &'a Overlay,
}

impl<'a> Decoration<'a> {
    pub fn new(board: &'a Board, model: &'a Model) -> Self {
        Self { model, canvas: &board.canvas, overlay: &board.overlay }
    }

    /// The nodes around which a large net is drawn.
    pub fn focus(&self) -> Vec<Node> {
        let system = self.model.system();
        let game = self.canvas.game.as_ref();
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
            match self.overlay.marking().or(self.model.targets().and_then(<[_]>::first)) {
                Some(marking) if game.is_none() => marking.places().collect(),
                _ => marked.take(3).collect(),
            };
        let transitions = next.into_iter().chain(enabled).chain(self.overlay.path.first().copied());
        let lit =
            self.overlay.highlight.iter().filter(|_| game.is_none()).flat_map(|lit| &lit.nodes);
        lit.map(|it| it.0)
            .chain(transitions.map(Node::Transition))
            .chain(places.into_iter().map(Node::Place))
            .chain(Node::all(&system.net).take(1))
            .take(12)
            .collect()
    }

    pub fn look(&self, node: Node) -> Look {
        let look = match node {
            Node::Place(place) => self.place(place),
            Node::Transition(transition) => self.transition(transition),
        };
        if let Some(spot) = &self.overlay.spot {
            return spotted(spot, node, look);
        }
        // In a game, what can fire comes first.
        let Some(lit) = self.overlay.highlight.as_ref().filter(|_| look.class.is_empty()) else {
            return look;
        };
        let Some((_, badge)) = lit.nodes.iter().find(|it| it.0 == node) else { return look };
        Look { class: lit.class, badge: badge.as_deref().map(Rc::from), tip: None, ..look }
    }

    fn place(&self, place: PlaceId) -> Look {
        let start = self.model.system().start(place);
        let (count, at_least) = match (&self.canvas.game, self.overlay.marking()) {
            (Some(game), _) => (game.tokens[place.index()].to_string(), start.at_least),
            (_, Some(marking)) if self.overlay.shows_node() && marking.count(place) == OMEGA => {
                ("ω".into(), false)
            }
            (_, Some(marking)) => (marking.count(place).to_string(), false),
            _ => (start.tokens.to_string(), start.at_least),
        };
        let tokens = Tokens::of(if at_least { format!("≥{count}") } else { count });
        let mention = self.overlay.proof.last().and_then(|step| {
            Some((step.role, &step.places.iter().find(|entry| entry.0 == place)?.1))
        });
        let Some((role, weight)) = mention else {
            let wanted = match self.model.targets() {
                Some([only]) => only.count(place),
                _ => 0,
            };
            let tip = match self.canvas.tool {
                Tool::Select if at_least => Some(ANY_NUMBER.into()),
                Tool::Select if wanted > 0 => {
                    Some(format!("The question asks for at least {wanted} here.").into())
                }
                _ => None,
            };
            return Look { tokens, class: "", badge: None, tip };
        };
        let (badge, tip) = if role == Role::Weights {
            (format!("×{weight}"), format!("Each token here counts {weight} in the proof's sum."))
        } else {
            let name = role_name(role);
            (name.into(), format!("Part of a {name}. {}", role_term(role).meaning()))
        };
        Look { tokens, class: role_name(role), badge: Some(badge.into()), tip: Some(tip.into()) }
    }

    fn transition(&self, id: TransitionId) -> Look {
        let rules_out =
            |step: &Sentence| step.role != Role::Firing && step.transitions.contains(&id);
        let turns = self.overlay.path.iter().zip(1..).filter(|step| *step.0 == id);
        let turns: Vec<String> = turns.map(|step| step.1.to_string()).take(3).collect();
        let game = self.canvas.game.as_ref();
        let next = game.and_then(|game| game.moves.get(game.position)?.transition);
        let on_path = Some(if self.overlay.shows_node() { ON_WAY } else { ON_PATH });
        let (class, badge, tip) = match game {
            _ if next == Some(id) => ("enabled", Some("next".into()), Some(NEXT)),
            Some(game) if game.firing(self.model.system(), id).is_some() => ("enabled", None, None),
            _ if self.overlay.proof.last().is_some_and(rules_out) => {
                ("ruled-out", Some("not used".into()), Some(RULED_OUT))
            }
            _ if self.overlay.proof.iter().any(rules_out) => ("set-aside", None, Some(SET_ASIDE)),
            _ if turns.len() > 2 => {
                ("on-path", Some(format!("{}, {}…", turns[0], turns[1])), on_path)
            }
            _ if !turns.is_empty() => ("on-path", Some(turns.join(", ")), on_path),
            _ => ("", None, None),
        };
        Look {
            tokens: Tokens::Dots(0),
            class,
            badge: badge.map(Into::into),
            tip: tip.map(Rc::from),
        }
    }
}

/// What a remark in "Your turn" shows on a node. `plain` is how the node looks otherwise.
fn spotted(spot: &Spot, node: Node, plain: Look) -> Look {
    let tokens = match (node, &spot.marking) {
        (Node::Place(place), Some(marking)) => match marking.count(place) {
            OMEGA => Tokens::Text("ω".into()),
            count => Tokens::of(count.to_string()),
        },
        _ => plain.tokens,
    };
    let Some((_, badge)) = spot.nodes.iter().rfind(|entry| entry.0 == node) else {
        return Look { tokens, ..plain };
    };
    let badge = (!badge.is_empty()).then(|| badge.as_str().into());
    Look { tokens, class: "remarked", badge, tip: None }
}
