//! Why a subformula holds in a marking, or does not. The reason follows the formula inward for as
//! long as one run can carry it: to where an operand decides, and on from there.

use super::Watching;
use crate::certificate::Firing;
use crate::explore::{Edge, MarkingId};
use crate::report::words;
use crate::temporal::labelling::Quantifier::{Exists, ForAll};
use crate::temporal::labelling::{Fixpoint, Operator, Part, Path, Quantifier};

const MOST_FIRINGS_NAMED: usize = 24;

#[derive(Debug, Default)]
pub struct Why {
    pub holds: bool,
    /// One for each subformula that the reason passes. Each gives the reason for the one before.
    pub sentences: Vec<String>,
    pub path: Path,
    /// The markings of that path, once round its loop. None, if it has no step.
    pub run: Vec<MarkingId>,
}

/// The reason for one subformula.
#[derive(Default)]
struct Reason {
    text: String,
    path: Path,
    /// The operand that decides it at the end of the path.
    operand: Option<usize>,
}

impl From<String> for Reason {
    fn from(text: String) -> Self {
        Self { text, ..Self::default() }
    }
}

fn truth(holds: bool) -> &'static str {
    if holds { "holds" } else { "does not hold" }
}

impl Watching<'_> {
    pub fn why(&self, start: MarkingId) -> Why {
        let mut why = Why { holds: self.shown().holds[start], ..Why::default() };
        let (mut next, mut node) = (Some(self.part), start);
        while let Some(number) = next {
            let part = &self.labelling.parts[number];
            let Reason { text, path, operand } = self.reason(part, node);
            let place = if why.path.steps.is_empty() { "Here" } else { "There" };
            why.sentences.push(format!("{place}, {text}."));
            node = path.steps.last().map_or(node, |edge| edge.to);
            why.path.steps.extend(path.steps);
            why.path.cycle = path.cycle;
            next = operand.filter(|&it| self.labelling.parts[it].operator != Operator::Atom);
        }
        why.run.extend(why.path.steps.iter().chain(&why.path.cycle).map(|edge| edge.to));
        if !why.run.is_empty() {
            why.run.insert(0, start);
        }
        why
    }

    fn reason(&self, part: &Part, node: MarkingId) -> Reason {
        match (part.operator, &part.fixpoint) {
            (Operator::Atom, _) => "the marking itself decides it".to_owned().into(),
            (Operator::Next(runs), _) => self.next_step(part, runs, node),
            (_, Some(fixpoint)) => self.by_fixpoint(part, fixpoint, node),
            _ => self.by_operands(part, node),
        }
    }

    /// Names one operand that is enough, or else all.
    fn by_operands(&self, part: &Part, node: MarkingId) -> Reason {
        let parts = &self.labelling.parts;
        let is_enough = |&operand: &usize| match (part.operator, parts[operand].holds[node]) {
            (Operator::Implies, holds) if operand == part.operands[0] => !holds,
            (Operator::Implies | Operator::Any, holds) => holds,
            (_, holds) => !holds,
        };
        let enough = part.operands.iter().copied().find(is_enough);
        let named = enough.map_or_else(|| part.operands.clone(), |only| vec![only]);
        let said = |&it: &usize| format!("`{}` {}", self.wording(it), truth(parts[it].holds[node]));
        let all: Vec<String> = named.iter().map(said).collect();
        let operand = named.into_iter().rfind(|&it| parts[it].operator != Operator::Atom);
        Reason { operand, ..words::list(all.iter().map(String::as_str)).into() }
    }

    fn next_step(&self, part: &Part, runs: Quantifier, node: MarkingId) -> Reason {
        let (operand, [name, _]) = (part.operands[0], self.operand_words(part));
        let (edges, sought) = (&self.listing.node(node).edges, runs == Exists);
        let decides = |edge: &&Edge| self.labelling.parts[operand].holds[edge.to] == sought;
        match edges.iter().find(decides) {
            Some(&edge) => {
                self.arrival(Path { steps: vec![edge], cycle: Vec::new() }, operand, sought)
            }
            None if edges.is_empty() => {
                "nothing can fire, so there is no next marking".to_owned().into()
            }
            None if sought => format!("no firing leads to {name}").into(),
            None => format!("every firing leads to {name}").into(),
        }
    }

    /// A path to where `operand` is as `holds` says.
    fn arrival(&self, path: Path, operand: usize, holds: bool) -> Reason {
        let (name, truth) = (self.wording(operand), truth(holds));
        let text = match &path.steps[..] {
            [] => format!("`{name}` {truth}"),
            steps => format!("firing {} leads to where `{name}` {truth}", self.firings(steps)),
        };
        Reason { text, path, operand: Some(operand) }
    }

    fn firings(&self, edges: &[Edge]) -> String {
        let steps: Vec<_> = edges.iter().map(|edge| Firing::Once(edge.transition)).collect();
        words::firings(self.net, &steps, &mut { MOST_FIRINGS_NAMED })
    }

    fn by_fixpoint(&self, part: &Part, fixpoint: &Fixpoint, node: MarkingId) -> Reason {
        let ([before, goal], shrinks) = (self.operand_words(part), part.operator.shrinks());
        // Whether one run is enough to make a round change a marking.
        let takes_one_run = matches!(
            part.operator,
            Operator::Eventually(Exists) | Operator::Until(Exists) | Operator::Always(ForAll)
        );
        let is_until = matches!(part.operator, Operator::Until(_));
        let meanwhile =
            if is_until { format!(", with {before} until then") } else { String::new() };
        let aim = format!("where {goal} {}{meanwhile}", truth(!shrinks));
        let operand = part.operands[part.operands.len() - 1];
        match fixpoint.round_of(node) {
            Some(0) => self.arrival(Path::default(), operand, !shrinks),
            Some(_) if takes_one_run => {
                let reason = self.arrival(fixpoint.path_from(node), operand, !shrinks);
                Reason { text: reason.text + &meanwhile, ..reason }
            }
            Some(round) if fixpoint.ends_by_fairness && round == fixpoint.last_round => {
                format!("every fair run gets to {aim}, though an unfair one need not").into()
            }
            Some(round) => {
                format!("within {}, every run gets to {aim}", words::count(round, "firing")).into()
            }
            None if takes_one_run => format!("no run gets to {aim}").into(),
            None => self.escape(part, fixpoint.path_from(node), node),
        }
    }

    /// A run that never gets to the goal of `AF` or `until`, or never leaves the operand of `EG`.
    fn escape(&self, part: &Part, path: Path, start: MarkingId) -> Reason {
        let [before, goal] = self.operand_words(part);
        let end = self.listing.node(path.steps.last().map_or(start, |edge| edge.to));
        let fair = if self.fairness.is_empty() { "" } else { "fair " };
        let ending = match &path.cycle[..] {
            [] if end.edges.is_empty() => "nothing can fire".into(),
            [] => format!("{before} does not hold"),
            cycle => format!("the {fair}loop {} can go on for ever", self.firings(cycle)),
        };
        let way = match &path.steps[..] {
            [] => String::new(),
            steps => format!("after {}, ", self.firings(steps)),
        };
        let kept = match part.operator.shrinks() {
            true => format!("{goal} holds all along"),
            false => format!("{goal} never holds on that run"),
        };
        Reason { text: format!("{way}{ending}, and {kept}"), path, operand: None }
    }
}
