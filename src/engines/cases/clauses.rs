//! Clauses over the literals of a circuit, with unit propagation and learning from conflicts
//! (Marques-Silva and Sakallah, 1996).
//!
//! Invariant: the first two literals of a clause are watched, and a clause that is the reason for
//! a literal has it first.

use crate::net::Literal;

pub type ClauseId = usize;

struct Clause {
    literals: Vec<Literal>,
    /// Where the last search for another watch ended. Going on from there keeps a long clause linear.
    resume: usize,
}

#[derive(Clone, Copy, Default)]
struct Assignment {
    level: usize,
    reason: Option<ClauseId>,
    /// The number of the last conflict in which it took part.
    last_conflict: u32,
}

#[derive(Default)]
pub struct Clauses {
    clauses: Vec<Clause>,
    /// By the index of a literal, as is `holds`.
    watchers: Vec<Vec<ClauseId>>,
    holds: Vec<bool>,
    assignments: Vec<Assignment>,
    pub trail: Vec<Literal>,
    /// Where each decision stands on the trail.
    decisions: Vec<usize>,
    propagated: usize,
    /// The least length that the trail has had since this was last taken.
    undone_to: Option<usize>,
    /// A clause that is false, and has not been learnt from.
    conflict: Option<ClauseId>,
    conflicts: u32,
    pub work: u64,
}

impl Clauses {
    pub fn grow(&mut self, gates: usize) {
        self.watchers.resize(2 * gates, Vec::new());
        self.holds.resize(2 * gates, false);
        self.assignments.resize(gates, Assignment::default());
    }

    pub fn holds(&self, literal: Literal) -> bool {
        self.holds[literal.index()]
    }

    pub fn is_open(&self, literal: Literal) -> bool {
        !self.holds(literal) && !self.holds(!literal)
    }

    pub fn last_conflict(&self, literal: Literal) -> u32 {
        self.assignments[literal.gate()].last_conflict
    }

    pub fn take_undone(&mut self) -> Option<usize> {
        self.undone_to.take()
    }

    fn level(&self, literal: Literal) -> usize {
        self.assignments[literal.gate()].level
    }

    /// Takes distinct literals, in any state. One that they force is set at its own level.
    pub fn add(&mut self, mut literals: Vec<Literal>) {
        let lateness = |&l: &Literal| if self.holds(!l) { self.level(l) } else { usize::MAX };
        literals.sort_by_key(|literal| std::cmp::Reverse(lateness(literal)));
        self.work += 4 + literals.len() as u64;
        let (id, first, second) =
            (self.clauses.len(), literals.first().copied(), literals.get(1).copied());
        for watched in literals.iter().take(2).filter(|_| second.is_some()) {
            self.watchers[watched.index()].push(id);
        }
        self.clauses.push(Clause { literals, resume: 2 });
        if second.is_none_or(|second| self.holds(!second)) {
            self.undo_to(second.map_or(0, |second| self.level(second)));
            match first {
                Some(first) if self.is_open(first) => self.set(first, Some(id)),
                Some(first) if self.holds(first) => {}
                _ => self.conflict = Some(id),
            }
        }
    }

    pub fn decide(&mut self, literal: Literal) {
        self.decisions.push(self.trail.len());
        self.set(literal, None);
    }

    fn set(&mut self, literal: Literal, reason: Option<ClauseId>) {
        self.holds[literal.index()] = true;
        let assignment = &mut self.assignments[literal.gate()];
        (assignment.level, assignment.reason) = (self.decisions.len(), reason);
        self.trail.push(literal);
    }

    /// Keeps the first `level` decisions, and what follows from them.
    pub fn undo_to(&mut self, level: usize) {
        let Some(&length) = self.decisions.get(level) else { return };
        self.decisions.truncate(level);
        self.trail.drain(length..).for_each(|literal| self.holds[literal.index()] = false);
        self.propagated = self.propagated.min(length);
        self.undone_to = Some(self.undone_to.map_or(length, |earlier| earlier.min(length)));
        self.conflict = None;
    }

    /// Sets all that follows, and returns a clause that has become false, if any.
    pub fn propagate(&mut self) -> Option<ClauseId> {
        while let Some(&literal) =
            self.trail.get(self.propagated).filter(|_| self.conflict.is_none())
        {
            self.propagated += 1;
            let mut watchers = std::mem::take(&mut self.watchers[(!literal).index()]);
            self.work += 1 + watchers.len() as u64 / 2;
            watchers.retain(|&id| self.conflict.is_some() || self.keeps_watch(id, !literal));
            self.watchers[(!literal).index()] = watchers;
        }
        self.conflict.take()
    }

    fn keeps_watch(&mut self, id: ClauseId, failed: Literal) -> bool {
        let Clause { literals, resume } = &mut self.clauses[id];
        if literals[0] == failed {
            literals.swap(0, 1);
        }
        let other = literals[0];
        if self.holds[other.index()] {
            return true;
        }
        let mut rest = (*resume..literals.len()).chain(2..*resume);
        if let Some(at) = rest.find(|&at| !self.holds[(!literals[at]).index()]) {
            literals.swap(1, at);
            *resume = at;
            self.watchers[literals[1].index()].push(id);
            return false;
        }
        if self.holds(!other) {
            self.conflict = Some(id)
        } else {
            self.set(other, Some(id))
        }
        true
    }

    /// The clause that resolution gives at the first point through which all of the conflict passes,
    /// or nothing if the conflict rests on no decision.
    pub fn learn_from(&mut self, conflict: ClauseId) -> Option<Vec<Literal>> {
        let level = self.decisions.len();
        if level == 0 {
            return None;
        }
        self.conflicts += 1;
        let (mut learnt, mut open, mut reason, mut at) =
            (Vec::new(), 0, conflict, self.trail.len());
        loop {
            self.work += self.clauses[reason].literals.len() as u64 / 2;
            for &literal in &self.clauses[reason].literals {
                let own = &mut self.assignments[literal.gate()];
                if own.level > 0
                    && std::mem::replace(&mut own.last_conflict, self.conflicts) != self.conflicts
                {
                    if own.level == level { open += 1 } else { learnt.push(literal) }
                }
            }
            at = self.trail[..at].iter().rposition(|&l| self.last_conflict(l) == self.conflicts)?;
            open -= 1;
            match self.assignments[self.trail[at].gate()].reason {
                Some(earlier) if open > 0 => reason = earlier,
                _ => break,
            }
        }
        learnt.push(!self.trail[at]);
        Some(learnt)
    }
}
