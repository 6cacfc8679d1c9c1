//! The net of an exercise, and how its markings are read, written and fired.

use super::{Given, Refusal, Remark};
use dashu_ratio::RBig;
use petricover::Notation;
use petricover::internal::format::petri::{self, Combination, Factor, Over};
use petricover::internal::format::{Diagnostic, Names};
use petricover::internal::limits::Limits;
use petricover::internal::net::{
    Count, Marking, Net, Node, PlaceId, PlainSystem, System, Target, TransitionId,
};
use petricover::internal::upward::OMEGA;
use std::time::Duration;

pub const PATIENCE: Duration = Duration::from_secs(15);

/// A number for some places or transitions, in their order. None is zero.
pub type Weighting = Vec<(Node, RBig)>;

pub struct Setting<'a> {
    pub system: &'a System,
    /// What weights and pruning speak of. It is the system itself, if that is plain.
    pub relaxed: PlainSystem,
    pub names: Names<'a>,
    pub limits: Limits,
    target: Option<&'a Target>,
    notation: Notation,
}

pub fn count_text(count: Count) -> String {
    if count == OMEGA { "ω".into() } else { count.to_string() }
}

impl<'a> Setting<'a> {
    pub fn new(system: &'a System, target: Option<&'a Target>, notation: Notation) -> Self {
        let (names, limits) = (Names::new(&system.net), Limits::default().within(PATIENCE));
        Self { system, relaxed: system.relaxed(), names, limits, target, notation }
    }

    pub fn net(&self) -> &'a Net {
        &self.system.net
    }

    pub fn target(&self) -> Result<&'a Target, Refusal> {
        self.target.ok_or("This exercise needs a target, and the net has none.".into())
    }

    pub fn place(&self, place: PlaceId) -> &'a str {
        self.net().place(place).shown()
    }

    pub fn transition(&self, id: TransitionId) -> &'a str {
        self.net().transition(id).name.shown()
    }

    /// A name that reads back as this node. A label that is another node's id would not.
    pub fn typed(&self, node: Node) -> String {
        let name = node.name(self.net());
        let is_taken = |other: Node| other != node && other.name(self.net()).id == name.shown();
        let is_crossed = Node::all(self.net()).any(is_taken);
        petri::spell(if is_crossed { &name.id } else { name.shown() }).into_owned()
    }

    /// `2 a + b`, of what is not `0`.
    pub fn sum(&self, terms: &mut dyn Iterator<Item = (Node, String)>) -> String {
        let term = |(node, factor): (Node, String)| match &*factor {
            "1" => self.typed(node),
            "-1" => format!("- {}", self.typed(node)),
            _ => format!("{} {}", factor.replace('-', "- "), self.typed(node)),
        };
        let text = terms.map(term).collect::<Vec<_>>().join(" + ").replace("+ - ", "- ");
        if text.is_empty() { "0".into() } else { text }
    }

    pub fn spell_weighting(&self, weighting: &Weighting) -> String {
        self.sum(&mut weighting.iter().map(|(node, factor)| (*node, factor.to_string())))
    }

    /// In the chosen notation, so that it reads back.
    pub fn spell(&self, marking: &Marking) -> String {
        if self.notation == Notation::Vectors {
            let order = self.names.vector_order().places.iter();
            let counts: Vec<String> = order.map(|&p| count_text(marking.count(p))).collect();
            return format!("({})", counts.join(", "));
        }
        self.sum(&mut marking.iter().map(|&(p, count)| (Node::Place(p), count_text(count))))
    }

    pub fn spell_all(&self, markings: &[Marking]) -> String {
        let all: Vec<String> = markings.iter().map(|marking| self.spell(marking)).collect();
        if all.is_empty() { "none".into() } else { all.join("; ") }
    }

    pub fn given(&self, label: &str, markings: &[Marking]) -> Given {
        let items = markings.iter().map(|marking| Remark::new(self.spell(marking)).at(marking));
        Given { label: label.into(), items: items.collect(), is_choice: false }
    }

    /// Markings without ω, each once.
    pub fn read_markings(&self, text: &str) -> Result<Vec<Marking>, Diagnostic> {
        let mut all = Vec::new();
        for combination in petri::read_combinations(text, &self.names, Over::Places)? {
            let marking = marking_of(&combination)?;
            if marking.iter().any(|entry| entry.1 == OMEGA) {
                return Err(Diagnostic::error("the backward search has no ω: give a number"));
            }
            if !all.contains(&marking) {
                all.push(marking);
            }
        }
        Ok(all)
    }

    /// One sum or vector. Commas join its parts, as in `a = 1, b = 2`.
    fn read_one(&self, text: &str, over: Over) -> Result<Combination, Diagnostic> {
        Ok(petri::read_combinations(text, &self.names, over)?.concat())
    }

    pub fn read_omega_marking(&self, text: &str) -> Result<Marking, Diagnostic> {
        marking_of(&self.read_one(text, Over::Places)?)
    }

    pub fn read_weighting(&self, text: &str, over: Over) -> Result<Weighting, Diagnostic> {
        let mut all: Weighting = Node::all(self.net()).map(|node| (node, RBig::ZERO)).collect();
        for (node, factor) in self.read_one(text, over)? {
            let Factor::Number(number) = factor else {
                return Err(Diagnostic::error("ω cannot stand here: give a number"));
            };
            if let Some(entry) = all.iter_mut().find(|entry| entry.0 == node) {
                entry.1 += number;
            }
        }
        all.retain(|entry| !entry.1.is_zero());
        Ok(all)
    }

    /// The marking after a firing, or a place that has too few tokens for it, or too many. ω stays ω.
    pub fn fire(&self, marking: &Marking, id: TransitionId) -> Result<Marking, PlaceId> {
        let transition = self.net().transition(id);
        let blocker =
            || transition.inhibitors().find(|&(p, n)| marking.count(p) >= n).map(|it| it.0);
        if let Some(place) = lacking(marking, transition.pre()).or_else(blocker) {
            return Err(place);
        }
        let effect = transition.effect_at(|place| marking.count(place).into());
        let after = |place| match (marking.count(place), effect.iter().find(|it| it.0 == place)) {
            (held @ OMEGA, _) | (held, None) => (place, held),
            (held, Some((_, by))) => {
                (place, (i64::from(held) + by).min((OMEGA - 1).into()) as Count)
            }
        };
        Ok(Marking::join(self.net().place_ids().map(after).collect()))
    }

    /// `t needs 2 in a, which holds 1`.
    pub fn shortage(&self, marking: &Marking, id: TransitionId, place: PlaceId) -> String {
        let (needed, held) = (self.net().transition(id).pre().count(place), marking.count(place));
        if held >= needed {
            return format!(
                "{} holds {held}, which blocks {}",
                self.place(place),
                self.transition(id)
            );
        }
        format!(
            "{} needs {needed} in {}, which holds {held}",
            self.transition(id),
            self.place(place)
        )
    }

    /// By how much a transition changes a weighted sum of places.
    pub fn change(&self, weights: &Weighting, id: TransitionId) -> RBig {
        let effect = self.relaxed.net.transition(id).effect().iter();
        effect.fold(RBig::ZERO, |sum, &(place, by)| {
            sum + weight(weights, Node::Place(place)) * RBig::from(by)
        })
    }

    pub fn weigh(&self, weights: &Weighting, count: &dyn Fn(PlaceId) -> Count) -> RBig {
        let part = |place| weight(weights, Node::Place(place)) * RBig::from(count(place));
        self.net().place_ids().fold(RBig::ZERO, |sum, place| sum + part(place))
    }

    /// `t raises your sum by 1`, if it changes it.
    pub fn disturbance(&self, weights: &Weighting, id: TransitionId) -> Option<Remark> {
        let change = self.change(weights, id);
        let (verb, sign, size) = match change < RBig::ZERO {
            true => ("lowers", '−', -change),
            false => ("raises", '+', change),
        };
        let sides = self.relaxed.net.transition(id);
        let [taken, given] =
            [sides.pre(), sides.post()].map(|side| self.weigh(weights, &|p| side.count(p)));
        let name = sides.name().shown();
        let text = format!("{name} {verb} your sum by {size}: it takes {taken} and gives {given}.");
        (!size.is_zero()).then(|| weighted(text, weights).transition(id, format!("{sign}{size}")))
    }
}

pub fn weight(weights: &Weighting, node: Node) -> RBig {
    weights.iter().find(|entry| entry.0 == node).map_or(RBig::ZERO, |entry| entry.1.clone())
}

/// A remark that shows the weights on the net.
pub fn weighted(text: String, weights: &Weighting) -> Remark {
    Remark::new(text).lighting(weights.iter().map(|(node, weight)| (*node, format!("×{weight}"))))
}

/// A place in which `marking` has fewer tokens than `wanted`.
pub fn lacking(marking: &Marking, wanted: &Marking) -> Option<PlaceId> {
    wanted.places().find(|&place| marking.count(place) < wanted.count(place))
}

fn marking_of(combination: &Combination) -> Result<Marking, Diagnostic> {
    let refusal =
        || Diagnostic::error(format!("a count is a whole number from 0 to {}", OMEGA - 1));
    let mut marking = Marking::default();
    for (node, factor) in combination {
        let Node::Place(place) = *node else { continue };
        let count = match (factor, marking.count(place)) {
            (Factor::Omega, _) | (_, OMEGA) => OMEGA,
            (Factor::Number(number), held) => {
                let whole = number.denominator().is_one().then(|| number.numerator());
                let count = whole.and_then(|whole| Count::try_from(whole).ok()?.checked_add(held));
                count.filter(|&count| count < OMEGA).ok_or_else(refusal)?
            }
        };
        marking = marking.with(place, count);
    }
    Ok(marking)
}
