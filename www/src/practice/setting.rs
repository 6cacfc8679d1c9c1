//! The net of an exercise, and how its markings are read, written and fired.

use super::answer::{Factor, Leaning, Over, TypedLasso, TypedSum, read_sum, read_sums};
use super::{Feedback, FeedbackLine, Given, Grade, MOST_TASKS, Refusal};
use crate::link::Settings;
use dashu_ratio::RBig;
use petricover::internal::analysis::{Facts, Survey};
use petricover::internal::certificate::Firing;
use petricover::internal::format::{Diagnostic, Document, Names, petri};
use petricover::internal::limits::Limits;
use petricover::internal::logic::Claim;
use petricover::internal::net::{
    Count, Marking, Net, Node, PlaceId, PlainSystem, System, Target, TransitionId,
};
use petricover::internal::portfolio::SharedSystem;
use petricover::internal::upward::OMEGA;
use petricover::{Format, Notation};
use std::time::Duration;

pub const PATIENCE: Duration = Duration::from_secs(15);

/// An answer is followed firing by firing, so that a fault can be shown where it is.
pub const MOST_FIRINGS: usize = 100_000;

/// A number for some places or transitions, in their order. None is zero.
pub type TypedWeights = Vec<(Node, RBig)>;

pub struct Setting<'a> {
    pub system: &'a System,
    /// What weights and pruning speak of. It is the system itself, if that is plain.
    pub relaxed: PlainSystem,
    pub names: Names<'a>,
    pub limits: Limits,
    /// The backward search that is selected.
    pub method: Settings,
    pub document: &'a Document,
    notation: Notation,
}

pub fn count_text(count: Count) -> String {
    if count == OMEGA { "ω".into() } else { count.to_string() }
}

impl<'a> Setting<'a> {
    pub fn of(document: &'a Document, notation: Notation) -> Self {
        let (system, limits) = (&document.system, Limits::default().within(PATIENCE));
        let names = Names::new(&system.net);
        Self {
            system,
            relaxed: system.relaxed(),
            names,
            limits,
            method: Settings::TEXTBOOK,
            document,
            notation,
        }
    }

    /// The properties of this net, from its own start or another.
    pub fn survey(&self, system: &System) -> Facts {
        Survey::new(&SharedSystem::new(system)).into_facts(self.limits)
    }

    pub fn net(&self) -> &'a Net {
        &self.system.net
    }

    pub fn target(&self) -> Result<&'a Target, Refusal> {
        self.document
            .target
            .as_deref()
            .ok_or("This exercise needs a target, and the net has none.".into())
    }

    /// Those that are set as tasks. The formula at the end of a LoLA file is not: it was no task in
    /// the homework that has been set on such files, whose parts must keep their numbers.
    pub fn claims(&self) -> &'a [Claim] {
        let all = &self.document.claims;
        if self.document.format == Format::Petri { &all[..all.len().min(MOST_TASKS)] } else { &[] }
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

    pub fn spell_weighting(&self, weighting: &TypedWeights) -> String {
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
        let items =
            markings.iter().map(|marking| FeedbackLine::new(self.spell(marking)).at(marking));
        Given { label: label.into(), items: items.collect(), is_choice: false }
    }

    pub fn spell_run(&self, steps: &[Firing]) -> String {
        let step = |step: &Firing| match step {
            Firing::Once(id) => self.typed(Node::Transition(*id)),
            Firing::Repeat(times, body) => format!("({}) × {times}", self.spell_run(body)),
        };
        let text = steps.iter().map(step).collect::<Vec<_>>().join(" ");
        if text.is_empty() { "none".into() } else { text }
    }

    pub fn spell_lasso(&self, TypedLasso { steps, cycle }: &TypedLasso) -> String {
        let Some(cycle) = cycle else { return self.spell_run(steps) };
        let is_omega_taken = self.names.transition("ω", &(0..0)).is_ok();
        let cycle =
            format!("({}){}", self.spell_run(cycle), if is_omega_taken { "*" } else { "^ω" });
        if steps.is_empty() { cycle } else { format!("{} {cycle}", self.spell_run(steps)) }
    }

    /// Markings without ω, each once.
    pub fn read_markings(&self, text: &str) -> Result<Vec<Marking>, Feedback> {
        let mut all = Vec::new();
        for sum in read_sums(text, &self.names, Over::Places, Leaning::Likely)? {
            let advice =
                "Where a transition gives more than is needed, stop at 0. Then add what it takes.";
            let marking = self.marking_of(&sum, advice)?;
            if marking.iter().any(|entry| entry.1 == OMEGA) {
                return Err(Diagnostic::error("the backward search has no ω: give a number").into());
            }
            if !all.contains(&marking) {
                all.push(marking);
            }
        }
        Ok(all)
    }

    pub fn read_omega_marking(&self, text: &str) -> Result<Marking, Feedback> {
        let sum = read_sum(text, &self.names, Over::Places, Leaning::Likely)?;
        self.marking_of(&sum, "A transition fires only if all that it takes is there.")
    }

    /// `advice` is for someone who has counted below 0.
    fn marking_of(&self, sum: &TypedSum, advice: &str) -> Result<Marking, Feedback> {
        if sum.total.is_some() {
            let error = Diagnostic::error("a marking gives each place a count of its own");
            return Err(error.help("write it as `2 a + b`, or as `a = 2, b = 1`").into());
        }
        let refusal =
            || Diagnostic::error(format!("a count is a whole number from 0 to {}", OMEGA - 1));
        let mut marking = Marking::default();
        for (node, factor) in &sum.terms {
            let Node::Place(place) = *node else { continue };
            let count = match (factor, marking.count(place)) {
                (Factor::Number(number), _) if *number < RBig::ZERO => {
                    let text =
                        format!("{} cannot hold {number} tokens. {advice}", self.place(place));
                    return Err(Feedback::one(
                        Grade::Wrong,
                        FeedbackLine::new(text).place(place, "below 0"),
                    ));
                }
                (Factor::Omega, _) | (_, OMEGA) => OMEGA,
                (Factor::Number(number), held) => {
                    let whole = number.denominator().is_one().then(|| number.numerator());
                    let count =
                        whole.and_then(|whole| Count::try_from(whole).ok()?.checked_add(held));
                    count.filter(|&count| count < OMEGA).ok_or_else(refusal)?
                }
            };
            marking = marking.with(place, count);
        }
        Ok(marking)
    }

    /// If the sum is given as an equation, that must hold at the start.
    pub fn read_weighting(&self, text: &str, over: Over) -> Result<TypedWeights, Feedback> {
        let TypedSum { terms, total, .. } = read_sum(text, &self.names, over, Leaning::Likely)?;
        let mut all: TypedWeights = Node::all(self.net()).map(|node| (node, RBig::ZERO)).collect();
        for (node, factor) in terms {
            let Factor::Number(number) = factor else {
                return Err(Diagnostic::error("ω cannot stand here: give a number").into());
            };
            if let Some(entry) = all.iter_mut().find(|entry| entry.0 == node) {
                entry.1 += number;
            }
        }
        all.retain(|entry| !entry.1.is_zero());
        let start = self.weigh(&all, &|place| self.system.start(place).tokens);
        match total.filter(|total| *total != start) {
            Some(_) if over == Over::Transitions => {
                Err(Diagnostic::error("give the sum alone, with no `=`").into())
            }
            Some(total) => {
                let text = format!(
                    "At the start {} is {start}, and not {total}.",
                    self.spell_weighting(&all)
                );
                Err(Feedback::one(Grade::Wrong, weighted(text, &all)))
            }
            None => Ok(all),
        }
    }

    pub fn unroll(&self, steps: &[Firing]) -> Result<Vec<TransitionId>, Diagnostic> {
        let too_long = || Diagnostic::error(format!("a run may have up to {MOST_FIRINGS} firings"));
        Firing::unroll(steps, MOST_FIRINGS).ok_or_else(too_long)
    }

    /// The start and the marking after each firing, or where the run is stuck.
    pub fn follow(&self, start: Marking, run: &[TransitionId]) -> Result<Vec<Marking>, Feedback> {
        let mut markings = vec![start];
        for (done, &id) in run.iter().enumerate() {
            let marking = &markings[done];
            markings.push(self.fire(marking, id).map_err(|place| {
                let (why, badge) = self.shortage(marking, id, place);
                let remark =
                    FeedbackLine::new(format!("Firing {} is not possible: {why}.", done + 1));
                Feedback::one(
                    Grade::Wrong,
                    remark.at(marking).transition(id, "stuck").place(place, badge),
                )
            })?);
        }
        Ok(markings)
    }

    /// The marking after a firing, or a place that has too few tokens for it, or too many. ω stays
    /// ω.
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

    /// `t needs 2 in a, which holds 1`, and a badge for the place.
    pub fn shortage(
        &self,
        marking: &Marking,
        id: TransitionId,
        place: PlaceId,
    ) -> (String, &'static str) {
        let (needed, held) = (self.net().transition(id).pre().count(place), marking.count(place));
        let (place, transition) = (self.place(place), self.transition(id));
        match held < needed {
            true => {
                (format!("{transition} needs {needed} in {place}, which holds {held}"), "too few")
            }
            false => (format!("{place} holds {held}, which blocks {transition}"), "blocks"),
        }
    }

    /// By how much a transition changes a weighted sum of places.
    pub fn change(&self, weights: &TypedWeights, id: TransitionId) -> RBig {
        let effect = self.relaxed.net.transition(id).effect().iter();
        effect.fold(RBig::ZERO, |sum, &(place, by)| {
            sum + weight(weights, Node::Place(place)) * RBig::from(by)
        })
    }

    pub fn weigh(&self, weights: &TypedWeights, count: &dyn Fn(PlaceId) -> Count) -> RBig {
        let part = |place| weight(weights, Node::Place(place)) * RBig::from(count(place));
        self.net().place_ids().fold(RBig::ZERO, |sum, place| sum + part(place))
    }

    /// `t raises your sum by 1`, if it changes it.
    pub fn disturbance(&self, weights: &TypedWeights, id: TransitionId) -> Option<FeedbackLine> {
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

pub fn weight(weights: &TypedWeights, node: Node) -> RBig {
    weights.iter().find(|entry| entry.0 == node).map_or(RBig::ZERO, |entry| entry.1.clone())
}

/// A remark that shows the weights on the net.
pub fn weighted(text: String, weights: &TypedWeights) -> FeedbackLine {
    FeedbackLine::new(text)
        .lighting(weights.iter().map(|(node, weight)| (*node, format!("×{weight}"))))
}

/// A place in which `marking` has fewer tokens than `wanted`.
pub fn lacking(marking: &Marking, wanted: &Marking) -> Option<PlaceId> {
    wanted.places().find(|&place| marking.count(place) < wanted.count(place))
}
