//! Shows that the start can always be reached again, by holding back some transitions.
//!
//! If each of the others lowers some weighted sum of the places, they cannot fire for ever. So from
//! any marking they lead to one in which none of them is enabled. If the start is the only such
//! marking that can be reached, the net is reversible.

use super::Property::Reversible;
use super::inquiry::{Inquiry, LongStep, Reachability, Subquery};
use super::{Argument, Facts};
use crate::continuous::work_of_program;
use crate::engines::SharedSystem;
use crate::limits::{Limits, Meter, Pause, Resumable, Stop};
use crate::lp::incremental::TOLERANCE;
use crate::lp::{Constraint, Precision, Program};
use crate::net::{Formula, PlainSystem, Target, TransitionId};
use dashu_int::IBig;

/// The linear programs of a larger net take too long.
const MOST_TRANSITIONS: usize = 2_000;
/// Beside the transitions that the start enables, up to so many are held back to break cycles.
const MOST_BREAKS: usize = 4;
const MOST_TRIALS: usize = 8;

pub struct Draining {
    shared: SharedSystem,
    system: PlainSystem,
    program: LongStep,
    breaks: Vec<TransitionId>,
    trials: usize,
    question: Option<Subquery>,
    random: fastrand::Rng,
}

impl Draining {
    pub fn new(shared: &SharedSystem, system: PlainSystem) -> Self {
        Self {
            shared: shared.clone(),
            system,
            program: LongStep::default(),
            breaks: Vec::new(),
            trials: 0,
            question: None,
            random: fastrand::Rng::with_seed(6),
        }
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

    /// Whether the transitions that are not held back lead to the start alone. It holds back more
    /// of them until the others cannot fire for ever.
    fn trial(&mut self, facts: &Facts, meter: &mut Meter) -> Result<bool, Pause> {
        loop {
            if let Some(question) = &mut self.question {
                return Ok(matches!(question.resume(meter)?, Reachability::Never));
            }
            let ids = self.system.net.transition_ids();
            let free: Vec<_> = ids.filter(|&id| self.is_free(id)).collect();
            if free.is_empty() {
                return Err(Stop::Undecided.into());
            }
            self.program.pay(work_of_program(facts.pass_work), meter)?;
            if self.all_lower_a_sum(&free, &meter.limits) {
                self.question = Some(Subquery::new(&self.shared, self.other_ends(&free)));
            } else if self.breaks.len() == MOST_BREAKS {
                return Ok(false);
            } else {
                let cycle = self.cycle(&free, &meter.limits).ok_or(Stop::Undecided)?;
                self.breaks.push(self.random.choice(cycle).ok_or(Stop::Undecided)?);
            }
        }
    }
}

impl Inquiry for Draining {
    fn resume(&mut self, facts: &mut Facts, meter: &mut Meter) -> Result<(), Pause> {
        if !facts.has_one_start() || facts.fates.len() > MOST_TRANSITIONS {
            return Ok(());
        }
        while !self.trial(facts, meter)? {
            self.trials += 1;
            // Another choice can help only where there was one to make.
            if self.breaks.is_empty() || self.trials == MOST_TRIALS {
                return Ok(());
            }
            self.breaks.clear();
            self.question = None;
        }
        let held_back = self.system.net.transition_ids().filter(|&id| !self.is_free(id)).collect();
        facts.settle(Reversible, true, Argument::Drains(held_back));
        Ok(())
    }
}
