//! Evaluates a temporal formula on a lasso, in Kleene's logic of three values.
//!
//! The third value stands for all that the run leaves open: what follows a run with no loop, an atom
//! that may change from round to round, and what other runs do. Each operator is monotone, so a
//! formula that comes out false is false whatever those turn out to be.

use super::rounds::Rounds;
use crate::logic::{Claim, Logic, Temporal};
use crate::net::TransitionId;
use std::ops::Not;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Truth {
    False,
    Open,
    True,
}

impl From<bool> for Truth {
    fn from(holds: bool) -> Self {
        if holds { Self::True } else { Self::False }
    }
}

impl Not for Truth {
    type Output = Self;

    fn not(self) -> Self {
        if self == Self::Open { self } else { (self == Self::False).into() }
    }
}

impl Truth {
    pub fn all(mut parts: impl Iterator<Item = Self>) -> Self {
        let least = parts
            .try_fold(Self::True, |least, part| (part != Self::False).then(|| least.min(part)));
        least.unwrap_or(Self::False)
    }

    pub fn any(parts: impl Iterator<Item = Self>) -> Self {
        !Self::all(parts.map(Not::not))
    }
}

/// A truth for each position of the run.
type Row = Vec<Truth>;

/// What the atoms of a claim are along a run. The last position is followed by `loop_start`.
pub struct Word<'a> {
    claim: &'a Claim,
    /// In the order in which they are written.
    atoms: Vec<(&'a Temporal, Row)>,
    length: usize,
    loop_start: usize,
    /// The last position has no next one, as in a dead marking of CTL.
    has_end: bool,
}

impl<'a> Word<'a> {
    pub fn new(claim: &'a Claim) -> Self {
        let is_atom = |it: &&Temporal| matches!(it, Temporal::Atom(_) | Temporal::Fires(_));
        let atoms = claim.written().subformulas().filter(is_atom).map(|it| (it, Vec::new()));
        Self { claim, atoms: atoms.collect(), length: 0, loop_start: 0, has_end: false }
    }

    /// Adds a position, with the step that leaves it.
    pub fn push(&mut self, rounds: &Rounds, step: Option<TransitionId>) {
        self.push_with(|atom| match atom {
            Temporal::Atom(condition) => rounds.truth(condition),
            Temporal::Fires(ids) => step.is_some_and(|id| ids.contains(&id)).into(),
            _ => Truth::Open,
        });
    }

    fn push_with(&mut self, truth: impl Fn(&Temporal) -> Truth) {
        self.atoms.iter_mut().for_each(|(atom, row)| row.push(truth(atom)));
        self.length += 1;
    }

    pub fn begin_loop(&mut self) {
        self.loop_start = self.length;
    }

    pub fn end_dead(&mut self, end: &Rounds) {
        self.begin_loop();
        self.push(end, None);
        self.has_end = self.claim.logic() == Logic::Ctl;
    }

    /// Adds the last marking, and a loop of which nothing is known.
    pub fn end_open(&mut self, end: &Rounds) {
        self.push_with(|atom| match atom {
            Temporal::Atom(condition) => end.truth(condition),
            _ => Truth::Open,
        });
        self.begin_loop();
        self.push_with(|_| Truth::Open);
    }

    pub fn at_start(&self) -> Truth {
        self.row(self.claim.written(), &mut 0)[0]
    }

    fn row(&self, formula: &Temporal, atoms_met: &mut usize) -> Row {
        let operands: Vec<Row> =
            formula.operands().into_iter().map(|it| self.row(it, atoms_met)).collect();
        let each = |truth: &dyn Fn(usize) -> Truth| (0..self.length).map(truth).collect::<Row>();
        let negated = |row: &Row| each(&|at| !row[at]);
        let eventually = |goal: &Row| self.until(&each(&|_| Truth::True), goal);
        match formula {
            Temporal::Atom(_) | Temporal::Fires(_) => {
                *atoms_met += 1;
                self.atoms[*atoms_met - 1].1.clone()
            }
            Temporal::Not(_) => negated(&operands[0]),
            Temporal::All(_) => each(&|at| Truth::all(operands.iter().map(|row| row[at]))),
            Temporal::Any(_) => each(&|at| Truth::any(operands.iter().map(|row| row[at]))),
            Temporal::Implies(..) => each(&|at| (!operands[0][at]).max(operands[1][at])),
            Temporal::Next(_) => each(&|at| match self.has_end && at + 1 == self.length {
                true => Truth::Open,
                false => operands[0][self.after(at)],
            }),
            Temporal::Eventually(_) => eventually(&operands[0]),
            Temporal::Always(_) => negated(&eventually(&negated(&operands[0]))),
            Temporal::Until(..) => self.until(&operands[0], &operands[1]),
            // One run can show that some run does something, and not that all do.
            Temporal::Exists(path) => self.quantified(path, &operands[0], Truth::False),
            Temporal::ForAll(path) => self.quantified(path, &operands[0], Truth::True),
        }
    }

    /// `of_no_run` is what the quantifier says where there is no next step.
    fn quantified(&self, path: &Temporal, on_this_run: &Row, of_no_run: Truth) -> Row {
        let shown = |&truth: &Truth| if truth == of_no_run { Truth::Open } else { truth };
        let mut row: Row = on_this_run.iter().map(shown).collect();
        if self.has_end && matches!(path, Temporal::Next(_)) {
            row[self.length - 1] = of_no_run;
        }
        row
    }

    fn after(&self, position: usize) -> usize {
        if position + 1 == self.length { self.loop_start } else { position + 1 }
    }

    /// The least fixpoint. One pass backward settles the loop's first position, and a second all others.
    fn until(&self, before: &Row, goal: &Row) -> Row {
        let mut row = goal.clone();
        for at in (self.loop_start..self.length).rev().chain((0..self.length).rev()) {
            row[at] = goal[at].max(before[at].min(row[self.after(at)]));
        }
        row
    }
}
