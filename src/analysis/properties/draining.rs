//! Shows that the start can always be reached again, by holding back the transitions that it enables.
//!
//! If each of the others lowers some weighted sum of the places, they cannot fire for ever. So from
//! any marking they lead to one in which none of them is enabled. If the start is the only such
//! marking that can be reached, the net is reversible.

use super::Property::Reversible;
use super::inquiry::{Inquiry, LongStep, Reachability, Subquery};
use super::{Argument, Facts};
use crate::continuous::work_of_program;
use crate::engines::SharedSystem;
use crate::limits::{Limits, Meter, Pause, Resumable};
use crate::lp::{Constraint, Precision, Program};
use crate::net::{Formula, PlainSystem, Target, TransitionId};
use dashu_int::IBig;

/// The linear programs of a larger net take too long.
const MOST_TRANSITIONS: usize = 2_000;

pub struct Draining {
    shared: SharedSystem,
    system: PlainSystem,
    program: LongStep,
    question: Option<Subquery>,
}

impl Draining {
    pub fn new(shared: &SharedSystem, system: PlainSystem) -> Self {
        Self { shared: shared.clone(), system, program: LongStep::default(), question: None }
    }

    /// The transitions that are held back, and the others.
    fn held_and_free(&self) -> (Vec<TransitionId>, Vec<TransitionId>) {
        let (net, start) = (&self.system.net, |place| self.system.start(place).tokens);
        net.transition_ids().partition(|&id| net.transition(id).is_enabled(start))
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
}

impl Inquiry for Draining {
    fn resume(&mut self, facts: &mut Facts, meter: &mut Meter) -> Result<(), Pause> {
        if !facts.has_one_start() || facts.fates.len() > MOST_TRANSITIONS {
            return Ok(());
        }
        let (held_back, free) = self.held_and_free();
        if self.question.is_none() && !free.is_empty() {
            self.program.pay(work_of_program(facts.pass_work), meter)?;
            self.question = self
                .all_lower_a_sum(&free, &meter.limits)
                .then(|| Subquery::new(&self.shared, self.other_ends(&free)));
        }
        if let Some(question) = &mut self.question
            && let Reachability::Never = question.resume(meter)?
        {
            facts.settle(Reversible, true, Argument::Drains(held_back));
        }
        Ok(())
    }
}
