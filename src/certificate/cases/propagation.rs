//! Unit propagation, with two watched literals to a clause, as in Chaff (Moskewicz et al., 2001).
//!
//! Invariant: a watched literal is false only if the clause's other one is true, or it is still to
//! be looked at.

use crate::certificate::{Invalid, require};
use crate::net::{Circuit, Gate, Literal};

struct Watched {
    /// The first two are watched.
    literals: Vec<Literal>,
    /// Where the last search for another watch ended. Going on from there keeps a long clause linear.
    resume: usize,
}

pub struct Propagator {
    clauses: Vec<Watched>,
    /// By the index of a literal, as is `holds`.
    watchers: Vec<Vec<usize>>,
    holds: Vec<bool>,
    trail: Vec<Literal>,
    is_contradictory: bool,
}

impl Propagator {
    /// What the gates mean: each "and", and that a sum above one bound is above a lower one.
    pub fn of(circuit: &Circuit) -> Self {
        let literals = 2 * circuit.gates().len();
        let mut clauses = Self {
            clauses: Vec::new(),
            watchers: vec![Vec::new(); literals],
            holds: vec![false; literals],
            trail: Vec::new(),
            is_contradictory: false,
        };
        let mut comparisons = Vec::new();
        for (gate, own) in circuit.gates().iter().zip((0..).map(Literal::of)) {
            match gate {
                Gate::AtLeast(terms, bound) => comparisons.push((terms, bound, own)),
                Gate::All(parts) => {
                    parts.iter().for_each(|&part| clauses.add(&[!own, part]));
                    clauses.add(&parts.iter().map(|&part| !part).chain([own]).collect::<Vec<_>>());
                }
            }
        }
        comparisons.sort_unstable();
        // So sorted, the comparisons of one sum follow each other with rising bounds.
        for (&(sum, _, lower), &(next_sum, _, higher)) in
            comparisons.iter().zip(comparisons.iter().skip(1))
        {
            if sum == next_sum {
                clauses.add(&[lower, !higher]);
            }
        }
        clauses
    }

    pub fn add(&mut self, clause: &[Literal]) {
        if clause.iter().any(|literal| self.holds[literal.index()]) {
            return;
        }
        let mut literals: Vec<_> =
            clause.iter().copied().filter(|&l| !self.holds[(!l).index()]).collect();
        literals.sort_unstable();
        literals.dedup();
        match literals[..] {
            [] => self.is_contradictory = true,
            [only] => self.is_contradictory |= !self.assume(&[only]),
            [first, second, ..] => {
                self.watchers[first.index()].push(self.clauses.len());
                self.watchers[second.index()].push(self.clauses.len());
                self.clauses.push(Watched { literals, resume: 2 });
            }
        }
    }

    pub fn check_implied(&mut self, clause: &[Literal]) -> Result<(), Invalid> {
        let (known, denial) = (self.trail.len(), clause.iter().map(|&l| !l).collect::<Vec<_>>());
        let is_implied = self.is_contradictory || !self.assume(&denial);
        self.trail.drain(known..).for_each(|literal| self.holds[literal.index()] = false);
        require!(is_implied, "the clause does not follow");
        Ok(())
    }

    /// Returns whether they, and all that follows, are free of contradiction.
    fn assume(&mut self, literals: &[Literal]) -> bool {
        let mut next = self.trail.len();
        let mut is_consistent = literals.iter().all(|&literal| self.set(literal));
        while let Some(&literal) = self.trail.get(next).filter(|_| is_consistent) {
            next += 1;
            let mut watchers = std::mem::take(&mut self.watchers[(!literal).index()]);
            watchers.retain(|&clause| {
                let Some(other) = self.rewatch(clause, !literal) else { return false };
                is_consistent &= self.set(other);
                true
            });
            self.watchers[(!literal).index()] = watchers;
        }
        is_consistent
    }

    /// Moves the watch on a false literal elsewhere; or else returns the literal that must hold.
    fn rewatch(&mut self, index: usize, failed: Literal) -> Option<Literal> {
        let Watched { literals, resume } = &mut self.clauses[index];
        if literals[0] == failed {
            literals.swap(0, 1);
        }
        let mut rest = (*resume..literals.len()).chain(2..*resume);
        let is_open = |&at: &usize| !self.holds[(!literals[at]).index()];
        let found = if self.holds[literals[0].index()] { None } else { rest.find(is_open) };
        let Some(at) = found else { return Some(literals[0]) };
        literals.swap(1, at);
        *resume = at;
        self.watchers[literals[1].index()].push(index);
        None
    }

    /// Returns whether that is no contradiction.
    fn set(&mut self, literal: Literal) -> bool {
        let is_consistent = !self.holds[(!literal).index()];
        if is_consistent && !std::mem::replace(&mut self.holds[literal.index()], true) {
            self.trail.push(literal);
        }
        is_consistent
    }
}
