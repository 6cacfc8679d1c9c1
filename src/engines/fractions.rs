//! Puts an exact marking to Algorithm 2: what fractions cannot reach, whole firings cannot either.

use super::{FromFn, PlainInstance, Prover};
use crate::certificate::{Certificate, Invariant, Safety};
use crate::continuous::{refute_in_floats, shrink};
use crate::limits::{Meter, Stop};
use crate::net::{Goal, Target};

pub fn start(instance: PlainInstance) -> Option<impl Prover> {
    let Target::Exactly(marking) = &instance.target else { return None };
    let goal = Goal { exact: true, ..Goal::cover(marking) };
    Some(FromFn(move |meter: &mut Meter| {
        let system = &instance.known.system;
        let steps = refute_in_floats(system, &goal, &meter.limits)?.ok_or(Stop::Undecided)?;
        Ok(Certificate::Safe(Safety::of(Invariant::Unreachable(shrink(system, &goal, &steps)))))
    }))
}
