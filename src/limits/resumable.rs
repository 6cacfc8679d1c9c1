//! Work that can be put down and taken up again.
//!
//! Nothing here has a thread of its own. A search is a value that works while it is called, so a
//! browser's worker can answer between two calls, and several searches can take turns on one core.

use crate::limits::{Limits, Meter, Pause, SLICE, Stop};

pub trait Resumable: Send {
    type Output;

    /// Works until it has its result, or the meter runs out. It must spend some work before it
    /// yields, and is not called again after anything else.
    fn resume(&mut self, meter: &mut Meter) -> Result<Self::Output, Pause>;

    /// The memory that it holds, by its own estimate.
    fn bytes(&self) -> usize {
        0
    }

    /// Does about `work` units of work. Returns nothing if there is more to do.
    fn advance(&mut self, work: u64, limits: Limits) -> Result<Option<Self::Output>, Stop> {
        limits.check_time()?;
        Meter::new(work, limits).lend(work, self)
    }

    fn finish(&mut self, limits: Limits) -> Result<Self::Output, Stop> {
        loop {
            if let Some(output) = self.advance(SLICE, limits)? {
                return Ok(output);
            }
        }
    }
}

impl Meter {
    /// Lets a part of the work do about `work` units, and charges this meter with what it did.
    /// Returns nothing if the part has not ended.
    pub fn lend<Part: Resumable + ?Sized>(
        &mut self,
        work: u64,
        part: &mut Part,
    ) -> Result<Option<Part::Output>, Stop> {
        let mut lent = Self::new(work, self.limits);
        let result = part.resume(&mut lent);
        self.spend(lent.spent());
        match result {
            Ok(output) => Ok(Some(output)),
            Err(Pause::Yield) => Ok(None),
            Err(Pause::Stop(stop)) => Err(stop),
        }
    }
}
