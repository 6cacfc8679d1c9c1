//! What earlier questions about the net have left: the runs that answered them, and the pairs.

use super::Quest;
use super::game::Game;
use crate::auto::Prover;
use crate::certificate::Certificate;
use crate::limits::Stop;
use crate::search::{Engine, Meter, Pause};
use std::sync::Arc;

/// Replays the board's runs, in case one passes through the target.
pub struct Recall {
    quest: Arc<Quest>,
    game: Game,
    next: usize,
}

impl Recall {
    pub fn new(quest: &Arc<Quest>) -> Option<Self> {
        quest.board.run(0)?;
        Some(Self { quest: Arc::clone(quest), game: quest.start().clone(), next: 0 })
    }
}

impl Prover<Certificate> for Recall {
    fn run(&mut self, meter: &mut Meter) -> Result<Certificate, Pause> {
        loop {
            let run = self.quest.board.run(self.next).ok_or(Stop::Undecided)?;
            self.next += 1;
            self.game.restart(self.quest.start());
            for &(id, times) in run.iter() {
                self.game.fire(id, times);
                if self.game.is_won() {
                    return Ok(self.quest.board.witness(&self.game.trail));
                }
            }
            meter.spend(1 + self.game.take_work());
            meter.checkpoint()?;
        }
    }

    fn engine(&self) -> Engine {
        Engine::Walk
    }

    fn bytes(&self) -> usize {
        0
    }
}

/// Closes the board's pairs, from where the last question left them. It gives no verdict itself.
pub struct Pairing(pub Arc<Quest>);

impl Prover<Certificate> for Pairing {
    fn run(&mut self, meter: &mut Meter) -> Result<Certificate, Pause> {
        self.0.board.close_pairs(meter)?;
        Err(Stop::Undecided.into())
    }

    fn engine(&self) -> Engine {
        Engine::Pairs
    }

    fn bytes(&self) -> usize {
        0
    }
}
