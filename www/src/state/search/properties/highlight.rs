//! What the picked answer, process, line of the matrix, invariant, siphon or trap means, and what it lights.

use super::{Pick, Sheet};
use crate::glossary::Term;
use crate::state::search::PropertiesTab;
use petricover::Property;
use petricover::internal::analysis::PlaceBound;
use petricover::internal::net::{Node, PlaceId, System};
use petricover::internal::report::properties::{Account, Part, title};
use petricover::internal::report::{structure, words};
use petricover::internal::structure::Lane;
use petricover::internal::structure::Structure;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum StructureList {
    Places,
    Transitions,
    Siphons,
    Traps,
}

impl StructureList {
    pub const ALL: [Self; 4] = [Self::Places, Self::Transitions, Self::Siphons, Self::Traps];

    /// How many are listed, and whether those are all.
    pub fn extent(self, found: &Structure) -> (usize, bool) {
        match self {
            Self::Places => (found.places.items.len(), found.places.is_complete),
            Self::Transitions => (found.transitions.items.len(), found.transitions.is_complete),
            Self::Siphons => (found.siphons.items.len(), found.siphons.is_complete),
            Self::Traps => (found.traps.items.len(), found.traps.is_complete),
        }
    }

    pub fn term(self) -> Term {
        match self {
            Self::Places => Term::PlaceInvariant,
            Self::Transitions => Term::TransitionInvariant,
            Self::Siphons => Term::Siphon,
            Self::Traps => Term::Trap,
        }
    }

    pub fn item(self, system: &System, found: &Structure, index: usize) -> Option<Highlight> {
        let (net, heading) = (&system.net, self.term().word());
        let text = self.term().meaning().to_owned();
        let times = |weight: u64| Some(format!("×{weight}"));
        let set = |places: &Vec<PlaceId>, class, remarks: [&str; 2]| {
            let is_marked = places.iter().any(|&place| system.start(place).is_marked());
            Highlight {
                heading,
                subject: structure::set(net, places),
                text: format!("{text} {}", remarks[usize::from(is_marked)]),
                class,
                nodes: places.iter().map(|&place| (Node::Place(place), None)).collect(),
            }
        };
        Some(match self {
            Self::Places => {
                let sum = found.places.items.get(index)?;
                let nodes = sum.iter().map(|&(place, n)| (Node::Place(place), times(n))).collect();
                let subject = structure::place_invariant(system, sum);
                Highlight { heading, subject, text, class: "weights", nodes }
            }
            Self::Transitions => {
                let sum = found.transitions.items.get(index)?;
                let nodes = sum.iter().map(|&(id, n)| (Node::Transition(id), times(n))).collect();
                let subject = structure::transition_invariant(net, sum);
                Highlight { heading, subject, text, class: "weights", nodes }
            }
            Self::Siphons => set(
                found.siphons.items.get(index)?,
                "siphon",
                [
                    "This one starts empty, so it is empty for ever.",
                    "This one starts with a token.",
                ],
            ),
            Self::Traps => set(
                found.traps.items.get(index)?,
                "trap",
                ["This one starts empty.", "This one starts with a token, so it is never empty."],
            ),
        })
    }
}

pub struct Highlight {
    pub heading: &'static str,
    pub subject: String,
    pub text: String,
    /// How the canvas draws the nodes.
    pub class: &'static str,
    /// Each with its badge.
    pub nodes: Vec<(Node, Option<String>)>,
}

pub fn definition(property: Property) -> Term {
    match property {
        Property::Bounded => Term::Bounded,
        Property::OneSafe => Term::OneSafe,
        Property::DeadlockFree => Term::DeadlockFree,
        Property::QuasiLive => Term::QuasiLive,
        Property::Live => Term::Live,
        Property::Reversible => Term::Reversible,
        Property::Terminates => Term::Terminates,
        _ => Term::Sound,
    }
}

fn of_answer(account: &Account, bounds: &[PlaceBound]) -> Highlight {
    let is_about_tokens = matches!(account.property, Property::Bounded | Property::OneSafe);
    let [on_place, on_transition] = match (account.part, &account.run) {
        (Part::Loop, _) => [Some("grows"), Some("loop")],
        (Part::Dead, Some(_)) => [Some("empties"), Some("dies")],
        (Part::Dead, None) => [Some("empty"), Some("dead")],
        (Part::Marked, Some(_)) if is_about_tokens => [Some("2 or more"), None],
        (Part::Marked, Some(_)) => [Some("ends here"), None],
        (Part::Stuck, _) => [Some("stuck here"), None],
        (Part::Marked, None) => [None, None],
    };
    let mut nodes = Vec::new();
    for &(place, weight) in &account.places {
        let badge = weight.map(|weight| format!("×{weight}")).or(on_place.map(Into::into));
        nodes.push((Node::Place(place), badge));
    }
    for &id in &account.transitions {
        nodes.push((Node::Transition(id), on_transition.map(Into::into)));
    }
    if nodes.is_empty() && is_about_tokens {
        for (bound, place) in bounds.iter().zip(0..) {
            if let PlaceBound::Exactly(most) = bound {
                nodes.push((Node::Place(PlaceId(place)), Some(format!("≤ {most}"))));
            }
        }
    }
    let text = definition(account.property).meaning().to_owned();
    let subject = account.word().into();
    Highlight { heading: title(account.property), subject, text, class: "weights", nodes }
}

fn of_line(system: &System, node: Node) -> Highlight {
    let net = &system.net.relaxed();
    let (changes, meaning): (Vec<(Node, i64)>, _) = match node {
        Node::Place(place) => (
            net.changers(place).iter().map(|&(id, by)| (Node::Transition(id), by)).collect(),
            "A row says by how much each transition changes this place.",
        ),
        Node::Transition(id) => (
            net.transition(id).effect().iter().map(|&(p, by)| (Node::Place(p), by)).collect(),
            "A column says by how much one firing of this transition changes each place.",
        ),
    };
    let signed = changes.into_iter().map(|(node, by)| (node, Some(words::signed(by))));
    Highlight {
        heading: Term::IncidenceMatrix.word(),
        subject: node.name(net).shown().into(),
        text: meaning.into(),
        class: "weights",
        nodes: std::iter::once((node, None)).chain(signed).collect(),
    }
}

fn of_process(system: &System, lane: &Lane) -> Highlight {
    let places = words::places(&system.net, &lane.places);
    let (heading, text) = if lane.is_variable() {
        ("Variable", format!("Its values are {places}. Only the steps of processes change it."))
    } else {
        let steps = words::transitions(&system.net, &lane.transitions);
        ("Process", format!("It moves among {places}. Its steps are {steps}."))
    };
    let nodes = lane.nodes().map(|node| (node, None)).collect();
    Highlight { heading, subject: lane.name.clone(), text, class: "weights", nodes }
}

impl PropertiesTab {
    pub fn highlight(&self) -> Option<Highlight> {
        let (properties, system) = (&self.properties, self.input.current()?.system());
        match properties.pick.filter(|_| self.sheet().is_some_and(|sheet| sheet != Sheet::Ask))? {
            Pick::Property(property) => {
                Some(of_answer(properties.account(property)?, &properties.findings.bounds))
            }
            Pick::Claim(id) => self.claim_highlight(id),
            Pick::Line(node) => Some(of_line(system, node)),
            Pick::Process(id) => {
                Some(of_process(system, self.input.current()?.processes().lanes().get(id.0)?))
            }
            Pick::Item(list, index) => list.item(system, self.structure()?, index),
        }
    }
}
