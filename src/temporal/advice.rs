//! What is worth telling beside a decision. Each part has a budget, and is left out if that is too small.

use super::race::{ClaimSearch, Methods};
use super::reaching::Reaching;
use super::{Basis, Decision, Question};
use crate::certificate::Certificate;
use crate::engines::SharedSystem;
use crate::limits::{Limits, Meter, Resumable, TURN};
use crate::logic::{Condition, Fairness, Strength, Temporal};
use crate::net::TransitionId;
use serde::{Deserialize, Serialize};
use std::sync::Arc;

/// About a second for a lasso that is missing, and a fifth of that for each other part.
const WORK_FOR_A_LASSO: u64 = 50_000_000;
const WORK_FOR_A_PART: u64 = 10_000_000;
/// A lasso of more steps than this is searched for again, by the method that finds short ones.
const SHORT: usize = 30;
/// So many of the transitions that starve are each tried alone as the remedy.
const MOST_TRIED_ALONE: usize = 8;

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Advice {
    /// The claim holds, but this premise of it never does.
    pub empty_premise: Option<Condition>,
    /// The transitions that the lasso's loop enables and never fires.
    pub starved: Vec<TransitionId>,
    pub remedy: Option<Remedy>,
}

/// What more fairness would do for a claim that fails.
#[derive(Clone, Debug, PartialEq)]
pub enum Remedy {
    /// It would hold if these were fair too.
    Fairness(FairnessLine),
    /// It fails even if every transition is strongly fair.
    None,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct FairnessLine {
    pub transitions: Vec<TransitionId>,
    pub strength: Strength,
}

/// Work that several searches share.
struct Allowance {
    work: u64,
    limits: Limits,
}

impl Allowance {
    fn run<Search: Resumable>(&mut self, mut search: Search) -> Option<Search::Output> {
        while self.work > 0 {
            self.limits.check_time().ok()?;
            let mut meter = Meter::new(TURN, self.limits);
            let output = meter.lend(TURN, &mut search);
            self.work = self.work.saturating_sub(1 + meter.spent());
            if let Some(output) = output.ok()? {
                return Some(output);
            }
        }
        None
    }

    fn decide(&mut self, question: &Question, methods: Methods) -> Option<Decision> {
        self.work = self.work.checked_sub(question.size())?;
        self.run(ClaimSearch::new(question, methods).ok()?)
    }
}

impl Decision {
    /// Gives a failure a short lasso, where one run can show it.
    pub fn with_lasso(self, question: &Question, limits: Limits) -> Self {
        let length = |decision: &Self| decision.lasso().map_or(usize::MAX, |it| it.length());
        if self.holds || length(&self) <= SHORT || matches!(self.basis, Basis::Proof(_)) {
            return self;
        }
        let mut from_one_start = question.clone();
        if !question.has_one_start() {
            let start = self.start.clone().unwrap_or_else(|| question.system().least_start());
            from_one_start.shared =
                SharedSystem::new(&question.system().started_at(|it| start.count(it)));
        }
        let work = if self.lasso().is_some() { WORK_FOR_A_PART } else { WORK_FOR_A_LASSO };
        match (Allowance { work, limits }).decide(&from_one_start, Methods::Lassos) {
            Some(other) if length(&other) < length(&self) => other,
            _ => self,
        }
    }
}

impl Advice {
    pub fn on(question: &Question, decision: &Decision, limits: Limits) -> Self {
        let mut allowance = Allowance { work: WORK_FOR_A_PART, limits };
        if decision.holds {
            let never_holds = |premise: &Condition| {
                let proof = allowance.run(Reaching::new(question, premise.clone()));
                proof.is_some_and(|it| matches!(it.certificate, Certificate::Safe(_)))
            };
            let empty_premise = premises(question.claim.written()).into_iter().find(never_holds);
            return Self { empty_premise, ..Self::default() };
        }
        let Some(lasso) =
            decision.lasso().filter(|it| it.cycle.as_ref().is_some_and(|it| !it.is_empty()))
        else {
            return Self::default();
        };
        let starved = lasso.starved(question.system()).unwrap_or_default();
        let remedy = remedy(question, &starved, &mut allowance);
        Self { empty_premise: None, starved: starved.into_iter().map(|it| it.0).collect(), remedy }
    }
}

/// What must happen at some time for each `implies` and `leads to` to say anything.
fn premises(formula: &Temporal) -> Vec<Condition> {
    let needed = |part: &Temporal| match part {
        Temporal::Implies(premise, _) => match &**premise {
            Temporal::Fires(ids) => Some(Condition::any_enabled(ids.clone())),
            other => other.condition(),
        },
        _ => None,
    };
    formula.subformulas().filter_map(needed).collect()
}

/// Weak fairness is tried before strong, and one transition before many.
fn remedy(
    question: &Question,
    starved: &[(TransitionId, Strength)],
    allowance: &mut Allowance,
) -> Option<Remedy> {
    if starved.is_empty() {
        return Some(Remedy::None);
    }
    let mut holds_with = |transitions: &[TransitionId], strength| {
        let mut fairness = Fairness::clone(&question.fairness);
        transitions.iter().for_each(|&id| fairness.add(id, strength));
        let fairer = Question { fairness: Arc::new(fairness), ..question.clone() };
        allowance.decide(&fairer, Methods::All).map(|decision| decision.holds)
    };
    for strength in [Strength::Weak, Strength::Strong] {
        let lacks_it = |id: &TransitionId| question.fairness.of(*id) < Some(strength);
        let mut needed: Vec<_> = question.system().net.transition_ids().filter(lacks_it).collect();
        if !holds_with(&needed, strength)? {
            continue;
        }
        let mut alone =
            starved.iter().filter(|it| it.1 <= strength).map(|it| it.0).take(MOST_TRIED_ALONE);
        if let Some(only) = alone.find(|&id| holds_with(&[id], strength) == Some(true)) {
            return Some(Remedy::Fairness(FairnessLine { transitions: vec![only], strength }));
        }
        for spared in needed.clone() {
            let others: Vec<_> = needed.iter().copied().filter(|&id| id != spared).collect();
            match holds_with(&others, strength) {
                Some(true) => needed = others,
                Some(false) => {}
                None => break,
            }
        }
        return Some(Remedy::Fairness(FairnessLine { transitions: needed, strength }));
    }
    Some(Remedy::None)
}
