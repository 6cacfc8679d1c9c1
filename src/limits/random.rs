//! Chance that falls the same way on every machine, so that a search gives the same reason in the
//! page as on the command line.

use std::ops::{Deref, DerefMut, RangeBounds};

/// fastrand draws a `usize` differently in 32 bits and in 64, and so does all that rests on it. This
/// draws those in 64 bits everywhere, and leaves numbers of a fixed width to fastrand.
#[derive(Clone, Debug)]
pub struct Random(fastrand::Rng);

impl Random {
    pub fn with_seed(seed: u64) -> Self {
        Self(fastrand::Rng::with_seed(seed))
    }

    pub fn usize(&mut self, range: impl RangeBounds<usize>) -> usize {
        let widen = |&bound: &usize| bound as u64;
        self.0.u64((range.start_bound().map(widen), range.end_bound().map(widen))) as usize
    }

    pub fn choice<T>(
        &mut self,
        items: impl IntoIterator<Item = T, IntoIter: ExactSizeIterator>,
    ) -> Option<T> {
        let mut items = items.into_iter();
        if items.len() == 0 { None } else { items.nth(self.usize(..items.len())) }
    }

    pub fn shuffle<T>(&mut self, items: &mut [T]) {
        for at in 1..items.len() {
            items.swap(at, self.usize(..=at));
        }
    }
}

impl Deref for Random {
    type Target = fastrand::Rng;

    fn deref(&self) -> &fastrand::Rng {
        &self.0
    }
}

impl DerefMut for Random {
    fn deref_mut(&mut self) -> &mut fastrand::Rng {
        &mut self.0
    }
}
