//! Shows that the start can always be reached again, by holding back some transitions.
//!
//! If each of the others lowers some weighted sum of the places, they cannot fire for ever. So from
//! any marking they lead to one in which none of them is enabled. If the start is the only such
//! marking that can be reached, the net is reversible.

use super::Property::Reversible;
use super::runs::{Reachability, Subquery};
use super::{Argument, Facts, Inquiry, LONGEST_STEP, SPENT};
use crate::engines::SharedSystem;
use crate::limits::{Limits, Stop};
use crate::lp::incremental::TOLERANCE;
use crate::lp::{Constraint, Precision, Program};
use crate::net::{Formula, PlainSystem, Target, TransitionId};
use dashu_int::IBig;

/// The linear programs of a larger net would not end within a step.
const MOST_TRANSITIONS: usize = 2_000;
/// Beside the transitions that the start enables, up to so many are held back to break cycles.
const MOST_BREAKS: usize = 4;
const MOST_TRIALS: usize = 8;

pub struct Draining {
    shared: SharedSystem,
    system: PlainSystem,
    limits: Limits,
    breaks: Vec<TransitionId>,
    trials: usize,
    question: Option<Subquery>,
    random: fastrand::Rng,
}

impl Draining {
    pub fn new(shared: &SharedSystem, system: PlainSystem, limits: Limits) -> Self {
        let (shared, random) = (shared.clone(), fastrand::Rng::with_seed(6));
        Self { shared, system, limits, breaks: Vec::new(), trials: 0, question: None, random }
    }

    fn is_free(&self, id: TransitionId) -> bool {
        !self.breaks.contains(&id)
            && !self.system.net.transition(id).is_enabled(|place| self.system.start(place).tokens)
    }

    /// Transitions that can together leave each place as full as it was. Floats only propose them.
    fn cycle(&self, free: &[TransitionId], limits: &Limits) -> Option<Vec<TransitionId>> {
        let net = &self.system.net;
        let mut rows = vec![Constraint::default(); net.places().len()];
        for (column, &id) in free.iter().enumerate() {
            for &(place, by) in net.transition(id).effect() {
                rows[place.index()].terms.push((column, by.into()));
            }
        }
        rows.retain(|row| !row.terms.is_empty());
        rows.push(Constraint::at_least((0..free.len()).map(|at| (at, IBig::ONE)).collect(), 1));
        let program = Program { costs: vec![IBig::ONE; free.len()], rows, capped: Vec::new() };
        let counts = free.iter().zip(program.propose(limits)?);
        Some(counts.filter(|it| it.1 > TOLERANCE).map(|it| *it.0).collect())
    }

    fn all_lower_a_sum(&self, free: &[TransitionId], limits: &Limits) -> bool {
        let lowers = |&id: &TransitionId| {
            let effect = self.system.net.transition(id).effect().iter();
            Constraint::at_least(effect.map(|it| (it.0.index(), (-it.1).into())).collect(), 1)
        };
        let (costs, rows) = (vec![IBig::ONE; self.system.initial.len()], free.iter().map(lowers));
        let program = Program { costs, rows: rows.collect(), capped: Vec::new() };
        matches!(program.solve(Precision::Float, limits), Ok(Some(_)))
    }

    /// The markings, other than the start, that enable none of these.
    fn other_ends(&self, free: &[TransitionId]) -> Target {
        let net = &self.system.net;
        Target::Linear(Formula::new(|circuit| {
            let mut parts: Vec<_> =
                free.iter().map(|&id| !circuit.enables(&net.transition(id))).collect();
            parts.push(!circuit.exactly(net, &self.system.least_start()));
            circuit.all(parts)
        }))
    }

    /// Another choice can help only where there was one to make.
    fn try_again(&mut self) -> Result<(), Stop> {
        let had_choice = !self.breaks.is_empty();
        (self.breaks, self.question) = (Vec::new(), None);
        self.trials += 1;
        if had_choice && self.trials < MOST_TRIALS { Ok(()) } else { SPENT }
    }
}

impl Inquiry for Draining {
    fn turn(&mut self, facts: &mut Facts) -> Result<(), Stop> {
        if !facts.has_one_start() || facts.fates.len() > MOST_TRANSITIONS {
            return SPENT;
        }
        let ids = self.system.net.transition_ids();
        if let Some(question) = &mut self.question {
            match question.turn()? {
                Reachability::Working => {}
                Reachability::Reached(_) => return self.try_again(),
                Reachability::Never => {
                    let held_back = ids.filter(|&id| !self.is_free(id)).collect();
                    facts.settle(Reversible, true, Argument::Drains(held_back));
                }
            }
            return Ok(());
        }
        let (free, limits): (Vec<_>, _) =
            (ids.filter(|&id| self.is_free(id)).collect(), self.limits.within(LONGEST_STEP));
        if free.is_empty() {
            return SPENT;
        }
        if self.all_lower_a_sum(&free, &limits) {
            self.question = Some(Subquery::new(&self.shared, self.other_ends(&free), self.limits));
            return Ok(());
        }
        if self.breaks.len() == MOST_BREAKS {
            return self.try_again();
        }
        let cycle = self.cycle(&free, &limits).and_then(|cycle| self.random.choice(cycle));
        self.breaks.push(cycle.ok_or(Stop::Undecided)?);
        Ok(())
    }
}
