//! What earlier questions about the net have left: the runs that answered them, and the pairs.

use super::{FromFn, Instance, PlainInstance, Prover};
use crate::limits::{Meter, Stop};
use std::sync::Arc;

/// Replays those runs, in case one passes through the target.
pub fn runs(instance: &Arc<Instance>) -> Option<impl Prover + use<>> {
    instance.shared.run(0)?;
    let instance = Arc::clone(instance);
    let mut game = instance.start().clone();
    let mut next = 0;
    Some(FromFn(move |meter: &mut Meter| {
        loop {
            let run = instance.shared.run(next).ok_or(Stop::Undecided)?;
            next += 1;
            game.restart(instance.start());
            for &(id, times) in run.iter() {
                game.fire(id, times);
                if game.is_won() {
                    return Ok(instance.shared.witness(&game.trail));
                }
            }
            meter.spend(1 + game.take_work());
            meter.checkpoint()?;
        }
    }))
}

/// Closes the pairs, from where the last question left them. It gives no verdict itself.
pub fn pairs(instance: PlainInstance) -> impl Prover {
    FromFn(move |meter: &mut Meter| {
        instance.known.close_pairs(meter)?;
        Err(Stop::Undecided.into())
    })
}
