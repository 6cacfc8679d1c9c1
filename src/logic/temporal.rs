//! Claims about runs, in CTL or LTL, and the fairness that says which runs count.

use super::Condition;
use crate::net::TransitionId;
use serde::{Deserialize, Serialize};
use std::collections::BTreeMap;

/// A formula as it was written. `a leads to b` is `always (a implies eventually b)`.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Temporal {
    Atom(Condition),
    /// The next step is one of these.
    Fires(Vec<TransitionId>),
    Not(Box<Temporal>),
    All(Vec<Temporal>),
    Any(Vec<Temporal>),
    Implies(Box<Temporal>, Box<Temporal>),
    Next(Box<Temporal>),
    Eventually(Box<Temporal>),
    Always(Box<Temporal>),
    Until(Box<Temporal>, Box<Temporal>),
    /// On some fair run from here.
    Exists(Box<Temporal>),
    /// On every fair run from here.
    ForAll(Box<Temporal>),
}

/// The two differ in a dead marking: an LTL run stays there for ever, and a CTL path ends.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Logic {
    Ltl,
    Ctl,
}

/// A formula that is to hold from every start. Its formula is one of its logic.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Claim {
    pub name: String,
    formula: Temporal,
    logic: Logic,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub enum Strength {
    /// A run in which the transition stays enabled for ever fires it.
    Weak,
    /// A run in which it is enabled again and again fires it again and again.
    Strong,
}

/// The transitions that are fair, each by itself.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Fairness(BTreeMap<TransitionId, Strength>);

/// A claim that only asks whether some marking can be reached.
pub struct Reachability {
    pub target: Condition,
    pub holds_if_reached: bool,
}

impl Temporal {
    pub fn negated(self) -> Self {
        match self {
            Self::Atom(condition) => Self::Atom(condition.negated()),
            other => Self::Not(Box::new(other)),
        }
    }

    /// The conjunction, which is one atom if its parts are atoms.
    pub fn all(parts: Vec<Self>) -> Self {
        Self::joined(parts, Condition::all, Self::All)
    }

    pub fn any(parts: Vec<Self>) -> Self {
        Self::joined(parts, Condition::any, Self::Any)
    }

    fn joined(
        mut parts: Vec<Self>,
        join_atoms: fn(Vec<Condition>) -> Condition,
        join: fn(Vec<Self>) -> Self,
    ) -> Self {
        if parts.iter().all(|part| matches!(part, Self::Atom(_))) {
            return Self::Atom(join_atoms(parts.into_iter().filter_map(Self::into_atom).collect()));
        }
        if parts.len() == 1 { parts.remove(0) } else { join(parts) }
    }

    pub fn into_atom(self) -> Option<Condition> {
        if let Self::Atom(condition) = self { Some(condition) } else { None }
    }

    pub fn implies(self, conclusion: Self) -> Self {
        Self::Implies(Box::new(self), Box::new(conclusion))
    }

    pub fn until(self, goal: Self) -> Self {
        Self::Until(Box::new(self), Box::new(goal))
    }

    /// `self` must hold up to and at the first time that `releaser` does.
    pub fn released_by(self, releaser: Self) -> Self {
        releaser.negated().until(self.negated()).negated()
    }

    pub fn terminates() -> Self {
        Self::Eventually(Box::new(Self::Atom(Condition::Deadlock)))
    }

    /// Whether the word is a string of operators, such as `AG` or `GF`.
    pub fn is_operator_word(word: &str) -> bool {
        (1..=4).contains(&word.len()) && word.chars().all(|letter| "AEFGX".contains(letter))
    }

    /// Puts the operators of such a word before it.
    pub fn under(self, operators: &str) -> Self {
        operators.chars().rev().fold(self, |operand, letter| match letter {
            'A' => Self::ForAll(Box::new(operand)),
            'E' => Self::Exists(Box::new(operand)),
            'F' => Self::Eventually(Box::new(operand)),
            'G' => Self::Always(Box::new(operand)),
            'X' => Self::Next(Box::new(operand)),
            _ => unreachable!("{letter} is no operator"),
        })
    }

    pub fn operands(&self) -> Vec<&Self> {
        match self {
            Self::Atom(_) | Self::Fires(_) => Vec::new(),
            Self::All(parts) | Self::Any(parts) => parts.iter().collect(),
            Self::Implies(left, right) | Self::Until(left, right) => vec![left, right],
            Self::Not(only)
            | Self::Next(only)
            | Self::Eventually(only)
            | Self::Always(only)
            | Self::Exists(only)
            | Self::ForAll(only) => vec![only],
        }
    }

    /// Itself and all formulas within it, each before its operands.
    pub fn subformulas(&self) -> impl Iterator<Item = &Self> {
        let mut open = vec![self];
        std::iter::from_fn(move || {
            open.pop().inspect(|next| open.extend(next.operands().into_iter().rev()))
        })
    }

    /// The same as a condition, if it speaks of one marking alone.
    pub fn condition(&self) -> Option<Condition> {
        let each = |parts: &[Self]| parts.iter().map(Self::condition).collect::<Option<Vec<_>>>();
        Some(match self {
            Self::Atom(condition) => condition.clone(),
            Self::Not(inner) => inner.condition()?.negated(),
            Self::All(parts) => Condition::All(each(parts)?),
            Self::Any(parts) => Condition::Any(each(parts)?),
            Self::Implies(premise, conclusion) => {
                Condition::Any(vec![premise.condition()?.negated(), conclusion.condition()?])
            }
            _ => return None,
        })
    }

    /// For `EF` or `AG` of a condition, perhaps negated. Fairness changes neither, since each
    /// finite run can go on fairly.
    pub fn reachability(&self) -> Option<Reachability> {
        match self {
            Self::Not(inner) => {
                let Reachability { target, holds_if_reached } = inner.reachability()?;
                Some(Reachability { target, holds_if_reached: !holds_if_reached })
            }
            Self::Exists(path) => match &**path {
                Self::Eventually(goal) => {
                    Some(Reachability { target: goal.condition()?, holds_if_reached: true })
                }
                _ => None,
            },
            Self::ForAll(path) => path.invariance(),
            _ => None,
        }
    }

    fn invariance(&self) -> Option<Reachability> {
        let Self::Always(invariant) = self else { return None };
        Some(Reachability { target: invariant.condition()?.negated(), holds_if_reached: false })
    }

    fn is_quantifier(&self) -> bool {
        matches!(self, Self::Exists(_) | Self::ForAll(_))
    }

    fn is_path_operator(&self) -> bool {
        matches!(self, Self::Next(_) | Self::Eventually(_) | Self::Always(_) | Self::Until(..))
    }

    fn is_linear(&self) -> bool {
        !self.subformulas().any(Self::is_quantifier)
    }

    /// Why it is no formula of CTL.
    fn check_ctl(&self) -> Result<(), &'static str> {
        let operands = match self {
            Self::Fires(_) => {
                return Err("`fires` is for LTL alone, and `A` or `E` makes this CTL");
            }
            Self::Exists(path) | Self::ForAll(path) if path.is_path_operator() => path.operands(),
            Self::Exists(_) | Self::ForAll(_) => {
                return Err("this is neither CTL nor LTL: an `A` or `E` is not followed directly \
                            by `X`, `F`, `G` or an `until` in brackets");
            }
            _ if self.is_path_operator() => {
                return Err("this mixes CTL and LTL: some of its temporal operators have an `A` \
                            or `E` directly before them, and some do not");
            }
            _ => self.operands(),
        };
        operands.into_iter().try_for_each(Self::check_ctl)
    }
}

impl Claim {
    /// A formula with an `A` or an `E` is CTL, and any other LTL. The error says why it is neither.
    pub fn new(name: String, formula: Temporal) -> Result<Self, &'static str> {
        if formula.is_linear() {
            return Ok(Self { name, formula, logic: Logic::Ltl });
        }
        formula.check_ctl()?;
        Ok(Self { name, formula, logic: Logic::Ctl })
    }

    /// Other tools write LTL with an `A` before it. What could be either logic is the `likelier`.
    pub fn of_other_tool(
        name: String,
        formula: Temporal,
        likelier: Logic,
    ) -> Result<Self, &'static str> {
        let may_be_ltl = likelier == Logic::Ltl || formula.check_ctl().is_err();
        match formula {
            Temporal::ForAll(path) if may_be_ltl && path.is_linear() => Self::new(name, *path),
            other => Self::new(name, other),
        }
    }

    pub fn terminates() -> Self {
        Self { name: "terminates".into(), formula: Temporal::terminates(), logic: Logic::Ltl }
    }

    pub fn written(&self) -> &Temporal {
        &self.formula
    }

    pub fn logic(&self) -> Logic {
        self.logic
    }

    pub fn reachability(&self) -> Option<Reachability> {
        self.formula.invariance().or_else(|| self.formula.reachability())
    }

    /// Whether it says just that each fair run ends.
    pub fn is_termination(&self) -> bool {
        [Temporal::terminates(), Temporal::terminates().under("A")].contains(&self.formula)
    }
}

impl Strength {
    pub fn keyword(self) -> &'static str {
        match self {
            Self::Weak => "fair",
            Self::Strong => "strongly fair",
        }
    }
}

impl Fairness {
    /// Strong fairness includes weak.
    pub fn add(&mut self, transition: TransitionId, strength: Strength) {
        let known = self.0.entry(transition).or_insert(strength);
        *known = strength.max(*known);
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub fn of(&self, transition: TransitionId) -> Option<Strength> {
        self.0.get(&transition).copied()
    }

    pub fn iter(&self) -> impl Iterator<Item = (TransitionId, Strength)> {
        self.0.iter().map(|(&transition, &strength)| (transition, strength))
    }
}
