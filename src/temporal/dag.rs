//! Temporal formulas in a normal form that holds each distinct part once, and simplifies as it is built.
//!
//! A formula has few kinds of node, since negation is a sign on the reference: `always a` is
//! `not (true until not a)`. Each rule here keeps the meaning under any fairness, because each
//! marking starts some fair run. They follow Etessami and Holzmann (2000) for LTL, and Bønneland and
//! others (2018) for CTL.

use crate::logic::{Claim, Condition, Logic, Temporal};
use crate::net::{Circuit, Formula, Gate, Literal, Net, PlaceId, TooLarge, TransitionId};
use rustc_hash::{FxHashMap, FxHashSet};
use std::ops::Not;

/// A node, or its negation.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Subformula(u32);

impl Subformula {
    pub const TRUE: Self = Self(0);
    pub const FALSE: Self = Self(1);

    pub fn constant(truth: bool) -> Self {
        Self::TRUE.negated_if(!truth)
    }

    pub fn truth(self) -> Option<bool> {
        (self.index() == 0).then_some(self == Self::TRUE)
    }

    /// Of its node. Each node is numbered after its operands.
    pub fn index(self) -> usize {
        self.0 as usize / 2
    }

    pub fn is_negated(self) -> bool {
        self.0 % 2 == 1
    }

    pub fn negated_if(self, condition: bool) -> Self {
        Self(self.0 ^ u32::from(condition))
    }

    pub fn unsigned(self) -> Self {
        self.negated_if(self.is_negated())
    }
}

impl Not for Subformula {
    type Output = Self;

    fn not(self) -> Self {
        self.negated_if(true)
    }
}

/// The runs that a temporal operator speaks of.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Runs {
    /// As in LTL.
    This,
    Some,
    Every,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Operator {
    /// Of the current marking.
    Test(Literal),
    Fires(Vec<TransitionId>),
    All(Vec<Subformula>),
    /// Never of every run: `AX a` is `not EX not a`.
    Next(Runs, Subformula),
    Until(Runs, Subformula, Subformula),
}

#[derive(Clone)]
pub struct Dag {
    tests: Circuit,
    nodes: Vec<Operator>,
    /// By node and sign: see [`Self::necessary`].
    necessary: Vec<[Literal; 2]>,
    /// By node: the test that it comes down to in a dead marking.
    when_dead: Vec<Literal>,
    /// The test for a dead marking, once it is known that every run comes to one.
    certain_end: Option<Literal>,
    /// By formula: see [`Self::bad_ending`].
    bad_endings: FxHashMap<Subformula, Literal>,
    known: FxHashMap<Operator, Subformula>,
    size: u64,
}

impl Dag {
    pub fn new() -> Self {
        let mut dag = Self {
            tests: Circuit::default(),
            nodes: Vec::new(),
            necessary: Vec::new(),
            when_dead: Vec::new(),
            certain_end: None,
            bad_endings: FxHashMap::default(),
            known: FxHashMap::default(),
            size: 0,
        };
        dag.add(Operator::Test(Literal::TRUE));
        dag
    }

    pub fn operator(&self, formula: Subformula) -> &Operator {
        &self.nodes[formula.index()]
    }

    pub fn node_count(&self) -> usize {
        self.nodes.len()
    }

    /// About the work of evaluating all its atoms once.
    pub fn size(&self) -> u64 {
        self.size
    }

    /// A test that each marking passes in which the formula holds.
    pub fn necessary(&self, formula: Subformula) -> Literal {
        self.necessary[formula.index()][usize::from(formula.is_negated())]
    }

    /// The formula holds in each marking that passes this test.
    pub fn sufficient(&self, formula: Subformula) -> Literal {
        !self.necessary(!formula)
    }

    pub fn note_that_runs_end(&mut self, net: &Net) -> Result<(), TooLarge> {
        let dead = self.atom(&Condition::Deadlock, net)?;
        self.certain_end = Some(self.necessary(dead));
        Ok(())
    }

    /// Where every run ends, `eventually b` holds throughout unless `b` fails in some dead marking.
    /// This is the test for such a marking, once [`Self::without`] has met the formula.
    pub fn bad_ending(&self, formula: Subformula) -> Option<Literal> {
        self.bad_endings.get(&formula.unsigned()).copied()
    }

    pub fn is_bad_ending(&self, test: Literal) -> bool {
        self.bad_endings.values().any(|&ending| ending == test)
    }

    fn when_dead(&self, formula: Subformula) -> Literal {
        self.when_dead[formula.index()].negated_if(formula.is_negated())
    }

    pub fn condition(&self, test: Literal) -> Condition {
        self.tests.condition(test)
    }

    /// A test by itself, without the gates of the others.
    pub fn formula(&self, test: Literal, net: &Net) -> Result<Formula, TooLarge> {
        self.condition(test).formula(net)
    }

    /// Adds to `work` the number of counts that it reads.
    pub fn passes(&self, test: Literal, count: &impl Fn(PlaceId) -> i64, work: &mut u64) -> bool {
        let holds = match self.tests.gate(test) {
            Gate::AtLeast(terms, bound) => {
                *work += terms.len() as u64;
                let weighed = terms.iter().map(|&(p, n)| i128::from(n) * i128::from(count(p)));
                weighed.sum::<i128>() >= i128::from(*bound)
            }
            Gate::All(parts) => parts.iter().all(|&part| self.passes(part, count, work)),
        };
        holds != test.is_negated()
    }

    /// The operands, each signed so that its holding helps `formula` to hold.
    pub fn operands(&self, formula: Subformula) -> Vec<Subformula> {
        let unsigned = match self.operator(formula) {
            Operator::Test(_) | Operator::Fires(_) => Vec::new(),
            Operator::All(parts) => parts.clone(),
            Operator::Next(_, operand) => vec![*operand],
            Operator::Until(_, before, goal) => vec![*before, *goal],
        };
        unsigned.into_iter().map(|it| it.negated_if(formula.is_negated())).collect()
    }

    /// All that `roots` lead to through the nodes that `opens` picks, each after its operands.
    pub fn within(
        &self,
        roots: &[Subformula],
        opens: impl Fn(&Operator) -> bool,
    ) -> Vec<Subformula> {
        let (mut found, mut open) = (FxHashSet::default(), roots.to_vec());
        while let Some(formula) = open.pop() {
            if found.insert(formula) && opens(self.operator(formula)) {
                open.extend(self.operands(formula));
            }
        }
        let mut found = Vec::from_iter(found);
        found.sort_unstable();
        found
    }

    pub fn conjuncts(&self, formula: Subformula) -> Vec<Subformula> {
        match self.operator(formula) {
            Operator::All(parts) if !formula.is_negated() => parts.clone(),
            _ => vec![formula],
        }
    }

    pub fn add_claim(&mut self, claim: &Claim, net: &Net) -> Result<Subformula, TooLarge> {
        self.translate(claim.written(), Runs::This, Logic::Ctl, net)
    }

    /// An LTL formula that a run fails only if the claim fails: for a CTL claim that speaks of all
    /// runs throughout, the claim without its quantifiers (Clarke and Draghicescu, 1988).
    pub fn add_linear(&mut self, claim: &Claim, net: &Net) -> Result<Option<Subformula>, TooLarge> {
        let translate = || self.translate(claim.written(), Runs::This, Logic::Ltl, net);
        is_universal(claim.written(), false).then(translate).transpose()
    }

    /// `runs` are those of the quantifier before it. Into LTL, quantifiers are dropped.
    fn translate(
        &mut self,
        formula: &Temporal,
        runs: Runs,
        into: Logic,
        net: &Net,
    ) -> Result<Subformula, TooLarge> {
        let inner = match formula {
            Temporal::Exists(_) => Runs::Some,
            Temporal::ForAll(_) => Runs::Every,
            _ => Runs::This,
        };
        let operands =
            formula.operands().into_iter().map(|it| self.translate(it, inner, into, net));
        let operands = operands.collect::<Result<Vec<_>, _>>()?;
        let kept = if into == Logic::Ctl { runs } else { Runs::This };
        Ok(match formula {
            Temporal::Atom(condition) => self.atom(condition, net)?,
            Temporal::Fires(ids) => self.add(Operator::Fires(ids.clone())),
            Temporal::Not(_) => !operands[0],
            Temporal::All(_) => self.all(operands),
            Temporal::Any(_) => self.any(operands),
            Temporal::Implies(..) => self.any(vec![!operands[0], operands[1]]),
            Temporal::Next(_) if kept != runs => {
                let parts = [self.atom(&Condition::Deadlock, net)?, self.next(kept, operands[0])];
                match runs {
                    Runs::Every => self.any(parts.to_vec()),
                    _ => self.all(vec![!parts[0], parts[1]]),
                }
            }
            Temporal::Next(_) => self.next(kept, operands[0]),
            Temporal::Eventually(_) => self.until(kept, Subformula::TRUE, operands[0]),
            Temporal::Always(_) => {
                let dual = match kept {
                    Runs::This => Runs::This,
                    Runs::Some => Runs::Every,
                    Runs::Every => Runs::Some,
                };
                !self.until(dual, Subformula::TRUE, !operands[0])
            }
            Temporal::Until(..) => self.until(kept, operands[0], operands[1]),
            Temporal::Exists(_) | Temporal::ForAll(_) => operands[0],
        })
    }

    fn atom(&mut self, condition: &Condition, net: &Net) -> Result<Subformula, TooLarge> {
        let formula = condition.formula(net)?;
        let width = |gate: &Gate| match gate {
            Gate::AtLeast(terms, _) => terms.len() as u64,
            Gate::All(parts) => parts.len() as u64,
        };
        self.size += formula.circuit.gates().iter().map(width).sum::<u64>();
        let test = self.tests.import(&formula);
        Ok(self.test(test))
    }

    fn test(&mut self, test: Literal) -> Subformula {
        self.add(Operator::Test(Literal::of(test.gate()))).negated_if(test.is_negated())
    }

    fn all(&mut self, parts: Vec<Subformula>) -> Subformula {
        let (tests, mut parts): (Vec<_>, Vec<_>) = (parts.iter())
            .flat_map(|&part| self.conjuncts(part))
            .partition(|&part| matches!(self.operator(part), Operator::Test(_)));
        let tests = tests.iter().map(|&test| self.necessary(test)).collect();
        let joined = self.tests.all(tests);
        parts.push(self.test(joined));
        parts.sort_unstable();
        parts.dedup();
        parts.retain(|&part| part != Subformula::TRUE);
        match parts[..] {
            [] => Subformula::TRUE,
            [Subformula::FALSE, ..] => Subformula::FALSE,
            [only] => only,
            _ if parts.windows(2).any(|pair| pair[0] == !pair[1]) => Subformula::FALSE,
            _ => self.add(Operator::All(parts)),
        }
    }

    fn any(&mut self, parts: Vec<Subformula>) -> Subformula {
        !self.all(parts.into_iter().map(Not::not).collect())
    }

    fn next(&mut self, runs: Runs, operand: Subformula) -> Subformula {
        match runs {
            Runs::Every => !self.next(Runs::Some, !operand),
            Runs::Some if operand == Subformula::FALSE => operand,
            Runs::Some => self.add(Operator::Next(runs, operand)),
            Runs::This if self.is_eventuality(operand) && self.is_eventuality(!operand) => operand,
            Runs::This => {
                self.add(Operator::Next(runs, operand.unsigned())).negated_if(operand.is_negated())
            }
        }
    }

    fn until(&mut self, runs: Runs, before: Subformula, goal: Subformula) -> Subformula {
        let before = if before == !goal { Subformula::TRUE } else { before };
        let is_idle = match (runs, self.operator(goal)) {
            _ if goal.truth().is_some() || before == Subformula::FALSE || before == goal => true,
            (Runs::This, _) => self.is_eventuality(goal),
            (_, &Operator::Until(inner, Subformula::TRUE, _)) => {
                !goal.is_negated() && (inner == Runs::Some || inner == runs)
            }
            _ => false,
        };
        if is_idle {
            return goal;
        }
        match before == Subformula::TRUE {
            true => match self.without_waiting(runs, goal) {
                same if same == goal => self.add(Operator::Until(runs, before, goal)),
                simpler => self.until(runs, before, simpler),
            },
            false => self.add(Operator::Until(runs, before, goal)),
        }
    }

    /// Whether an LTL formula that holds of a run still holds with any steps put before it.
    fn is_eventuality(&self, formula: Subformula) -> bool {
        match self.operator(formula) {
            Operator::Test(_) => formula.truth().is_some(),
            Operator::Until(_, Subformula::TRUE, _) if !formula.is_negated() => true,
            Operator::Until(_, Subformula::TRUE, goal) => self.is_eventuality(!*goal),
            Operator::Until(..) | Operator::Fires(_) => false,
            Operator::All(_) | Operator::Next(..) => {
                self.operands(formula).into_iter().all(|it| self.is_eventuality(it))
            }
        }
    }

    /// A simpler goal that comes about just as often: `F (a U b)` is `F b`.
    fn without_waiting(&mut self, runs: Runs, goal: Subformula) -> Subformula {
        match *self.operator(goal) {
            Operator::Until(inner, _, end)
                if !goal.is_negated() && (inner == runs || runs == Runs::Some) =>
            {
                end
            }
            Operator::All(_) if goal.is_negated() => {
                let parts =
                    self.operands(goal).into_iter().map(|it| self.without_waiting(runs, it));
                let parts = parts.collect();
                self.any(parts)
            }
            _ => goal,
        }
    }

    fn add(&mut self, operator: Operator) -> Subformula {
        if let Some(&known) = self.known.get(&operator) {
            return known;
        }
        let needs = |parts: &[Subformula], is_negated: bool| -> Vec<Literal> {
            parts.iter().map(|part| self.necessary(part.negated_if(is_negated))).collect()
        };
        let necessary = match &operator {
            Operator::Test(test) => [*test, !*test],
            Operator::Fires(_) | Operator::Next(..) => [Literal::TRUE; 2],
            Operator::All(parts) => {
                let (to_hold, to_fail) = (needs(parts, false), needs(parts, true));
                [self.tests.all(to_hold), self.tests.any(to_fail)]
            }
            Operator::Until(_, before, goal) => {
                let (to_hold, to_fail) = (needs(&[*before, *goal], false), self.necessary(!*goal));
                [self.tests.any(to_hold), to_fail]
            }
        };
        let when_dead = match &operator {
            Operator::Test(test) => *test,
            Operator::All(parts) => {
                self.tests.all(parts.iter().map(|&part| self.when_dead(part)).collect())
            }
            // An LTL run stays in a dead marking, and a CTL path ends there.
            Operator::Next(Runs::This, last) | Operator::Until(_, _, last) => self.when_dead(*last),
            Operator::Fires(_) | Operator::Next(..) => Literal::FALSE,
        };
        let formula = Subformula(2 * self.nodes.len() as u32);
        self.when_dead.push(when_dead);
        self.necessary.push(necessary);
        self.nodes.push(operator.clone());
        self.known.insert(operator, formula);
        formula
    }

    /// A formula that means the same in each marking that passes no test of `never`.
    pub fn without(&mut self, formula: Subformula, never: &FxHashSet<Literal>) -> Subformula {
        for truth in [false, true] {
            let needed = self.necessary(formula.negated_if(truth));
            if needed == Literal::FALSE || never.contains(&needed) {
                return Subformula::constant(truth);
            }
        }
        if let Some(dead) = self.certain_end
            && let Operator::Until(_, Subformula::TRUE, goal) = *self.operator(formula)
        {
            let bad_ending = self.tests.all(vec![dead, !self.when_dead(goal)]);
            if bad_ending == Literal::FALSE || never.contains(&bad_ending) {
                return Subformula::constant(!formula.is_negated());
            }
            self.bad_endings.insert(formula.unsigned(), bad_ending);
        }
        let operands =
            self.operands(formula.unsigned()).into_iter().map(|it| self.without(it, never));
        let operands: Vec<_> = operands.collect();
        let rebuilt = match *self.operator(formula) {
            Operator::Test(_) | Operator::Fires(_) => return formula,
            Operator::All(_) => self.all(operands),
            Operator::Next(runs, _) => self.next(runs, operands[0]),
            Operator::Until(runs, ..) => self.until(runs, operands[0], operands[1]),
        };
        rebuilt.negated_if(formula.is_negated())
    }

    /// A formula that means the same at the start, where `known` tells of some unsigned ones.
    pub fn at_start(
        &mut self,
        formula: Subformula,
        known: &impl Fn(&Self, Subformula) -> Option<bool>,
    ) -> Subformula {
        let unsigned = formula.unsigned();
        let simpler = match (known(self, unsigned), self.operator(formula).clone()) {
            (Some(truth), _) => Subformula::constant(truth),
            (None, Operator::All(parts)) => {
                let parts = parts.into_iter().map(|part| self.at_start(part, known)).collect();
                self.all(parts)
            }
            (None, Operator::Until(_, before, goal)) => {
                let goal = self.at_start(goal, known);
                let is_now_or_never =
                    goal == Subformula::TRUE || self.at_start(before, known) == Subformula::FALSE;
                if is_now_or_never { goal } else { unsigned }
            }
            (None, _) => unsigned,
        };
        simpler.negated_if(formula.is_negated())
    }
}

/// Whether each quantifier says "on every run", once the negations are pushed inward.
fn is_universal(formula: &Temporal, is_negated: bool) -> bool {
    match formula {
        Temporal::Exists(_) if !is_negated => false,
        Temporal::ForAll(_) if is_negated => false,
        Temporal::Not(inner) => is_universal(inner, !is_negated),
        Temporal::Implies(premise, conclusion) => {
            is_universal(premise, !is_negated) && is_universal(conclusion, is_negated)
        }
        _ => formula.operands().into_iter().all(|it| is_universal(it, is_negated)),
    }
}
