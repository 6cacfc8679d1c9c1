//! Counts the work and the memory of a method that runs as a coroutine.

use crate::limits::pause;

const WORK_BETWEEN_PAUSES: u64 = 5_000;

#[derive(Default)]
pub struct Pacer {
    spent: u64,
    /// The part of that which the meter has been told of.
    reported: u64,
    held: usize,
}

impl Pacer {
    pub fn spent(&self) -> u64 {
        self.spent
    }

    pub fn charge(&mut self, work: u64) {
        self.spent += work;
    }

    pub fn hold(&mut self, bytes: usize) {
        self.held += bytes;
    }

    pub fn release(&mut self, bytes: usize) {
        self.held -= bytes;
    }

    /// Counts work, and pauses if enough has been done.
    pub async fn spend(&mut self, work: u64) {
        self.charge(work);
        let unreported = self.spent - self.reported;
        if unreported >= WORK_BETWEEN_PAUSES {
            self.reported = self.spent;
            pause(unreported, self.held).await;
        }
    }
}
