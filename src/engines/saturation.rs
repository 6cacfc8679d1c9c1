//! Builds all reachable markings as a decision diagram. If it misses the target, it is the proof.

use super::{Instance, Prover};
use crate::certificate::{Certificate, Invariant, Safety};
use crate::diagram::Reachable;
use crate::limits::{Coroutine, Meter, Pause, Resumable, Stop};
use std::sync::Arc;

/// The checker visits each node about so often, in the meter's units. That cannot be interrupted,
/// so it is paid for first, and an engine with a cheaper proof can still win.
const CHECKING_PER_NODE: u64 = 40;

pub struct Saturation {
    instance: Arc<Instance>,
    /// Once the diagram is there.
    reading: Option<Coroutine<Certificate>>,
}

impl Saturation {
    pub fn new(instance: &Arc<Instance>) -> Option<Self> {
        Reachable::suits(instance.shared.system())
            .then(|| Self { instance: Arc::clone(instance), reading: None })
    }
}

async fn read(mut reachable: Reachable, instance: Arc<Instance>) -> Result<Certificate, Stop> {
    let hits = reachable.forest.select(reachable.all, instance.formula()).await;
    if hits.is_empty() {
        let diagram = reachable.forest.certified(reachable.all);
        reachable.forest.spend(CHECKING_PER_NODE * diagram.nodes.len() as u64).await;
        return Ok(Certificate::Safe(Safety::of(Invariant::Diagram(diagram))));
    }
    let run = reachable.run_to(hits).await.ok_or(Stop::Undecided)?;
    Ok(instance.shared.witness(&run.into_iter().map(|id| (id, 1)).collect::<Vec<_>>()))
}

impl Resumable for Saturation {
    type Output = Certificate;

    fn resume(&mut self, meter: &mut Meter) -> Result<Certificate, Pause> {
        let reading = match &mut self.reading {
            Some(reading) => reading,
            none => {
                let reachable = self.instance.shared.reachable(meter)?;
                none.insert(Coroutine::new(read(reachable, Arc::clone(&self.instance))))
            }
        };
        reading.resume(meter)
    }

    fn bytes(&self) -> usize {
        self.reading.as_ref().map_or_else(|| self.instance.shared.diagram_bytes(), Resumable::bytes)
    }
}

impl Prover for Saturation {}
