//! The engine that decides coverability by [`Pairs`] alone, on a reduced net.

use super::pairs::Pairs;
use super::reduce::Reduction;
use super::{Instance, Prover};
use crate::certificate::Certificate;
use crate::limits::{Meter, Pause, Resumable, Stop};
use std::sync::Arc;

/// The engine: it closes the set, and drops from the problem whatever lies outside it.
pub struct PairSearch {
    instance: Arc<Instance>,
    reduction: Arc<Reduction>,
    /// Shared only once it is closed, so it is never copied.
    pairs: Arc<Pairs>,
}

impl PairSearch {
    /// Gives nothing if the table would be too large.
    pub fn new(instance: &Arc<Instance>, reduction: Arc<Reduction>) -> Option<Self> {
        let pairs = Arc::new(Pairs::new(&reduction.problem)?);
        Some(Self { instance: Arc::clone(instance), reduction, pairs })
    }
}

impl Resumable for PairSearch {
    type Output = Certificate;

    fn resume(&mut self, meter: &mut Meter) -> Result<Certificate, Pause> {
        Arc::make_mut(&mut self.pairs).close(meter)?;
        let pairs = Arc::clone(&self.pairs);
        let reduction = Arc::new(self.reduction.with_pairs(pairs.table(), |m| pairs.allows(m)));
        let (reduction, _) = self.instance.narrowed.get_or_init(|| (reduction, pairs));
        Ok(reduction.proof_if_no_target().ok_or(Stop::Undecided)?)
    }

    fn bytes(&self) -> usize {
        self.pairs.bytes()
    }
}

impl Prover for PairSearch {}
