//! Looks for a run to an exact marking from its far end, with every arc turned round.
//!
//! The last firings of a run must fit the marking exactly, and a search from the start finds that
//! out last. From the other end they come first, and the start is mostly the easier goal.

use super::steered::ranges;
use super::{Instance, PlainInstance, Prover, SharedSystem};
use crate::certificate::{Certificate, Firing};
use crate::limits::{Meter, Pause, Resumable, Stop};
use crate::net::{Count, Initial, PlainNet, PlainSystem, Target};
use crate::search::LONGEST_UNROLLED;
use std::sync::Arc;

pub struct Reversed<P> {
    instance: PlainInstance,
    inner: P,
}

/// The question whether the target leads back to the start, if the target is one marking.
fn turned_round(instance: &PlainInstance) -> Option<Arc<Instance>> {
    let system = &instance.known.system;
    let start = |[least, most]: [i64; 2]| {
        let tokens = Count::try_from(least).ok().filter(|_| least == most)?;
        Some(Initial { tokens, at_least: false })
    };
    let initial = ranges(instance)?.into_iter().map(start).collect::<Option<_>>()?;
    let arcs = system.net.transitions().iter().map(|t| (t.post().clone(), t.pre().clone()));
    let turned = PlainSystem::new(PlainNet::anonymous(system.initial.len(), arcs), initial);
    Some(Arc::new(Instance::new(
        &SharedSystem::new(&turned),
        Target::Exactly(system.least_start()),
    )))
}

impl<P: Prover> Reversed<P> {
    /// `start` starts an engine that looks for runs.
    pub fn new(instance: PlainInstance, start: fn(PlainInstance) -> Option<P>) -> Option<Self> {
        let turned = instance.turned.get_or_init(|| turned_round(&instance)).as_ref()?;
        Some(Self { inner: start(turned.plain()?)?, instance })
    }
}

impl<P: Prover> Resumable for Reversed<P> {
    type Output = Certificate;

    fn resume(&mut self, meter: &mut Meter) -> Result<Certificate, Pause> {
        let Certificate::Unsafe(way_back) = self.inner.resume(meter)? else {
            return Err(Stop::Undecided.into());
        };
        let fired = Firing::unroll(&way_back.steps, LONGEST_UNROLLED).ok_or(Stop::Undecided)?;
        let moves: Vec<_> = fired.into_iter().rev().map(|id| (id, 1)).collect();
        Ok(self.instance.shared.witness(&moves))
    }

    fn bytes(&self) -> usize {
        self.inner.bytes()
    }
}

impl<P: Prover> Prover for Reversed<P> {
    fn markings(&self) -> usize {
        self.inner.markings()
    }
}
