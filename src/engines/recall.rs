//! What earlier questions about the net have left: the runs that answered them, and the pairs.

use super::{Instance, PlainInstance, Prover};
use crate::limits::{Meter, Stop};
use std::sync::Arc;

/// Replays those runs, in case one passes through the target.
pub fn runs(instance: &Arc<Instance>) -> Option<impl Prover + use<>> {
    instance.shared.run(0)?;
    let (instance, mut game, mut next) = (Arc::clone(instance), instance.start().clone(), 0);
    Some(move |meter: &mut Meter| {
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
    })
}

/// Closes the pairs, from where the last question left them. It gives no verdict itself.
pub fn pairs(instance: PlainInstance) -> impl Prover {
    move |meter: &mut Meter| instance.known.close_pairs(meter).and(Err(Stop::Undecided.into()))
}
