//! Builds the whole graph. It finds a shortest witness, or else its nodes are a closed set.

use super::{Instance, Prover};
use crate::certificate::{Certificate, Invariant, Safety};
use crate::explore::{Graph, MarkingId};
use crate::limits::{Meter, Pause, Resumable, Stop, TURN};
use crate::net::Count;
use crate::upward::OMEGA;
use std::sync::Arc;

/// A marked place may enable a transition, whose successor has about as many entries again.
const ENTRIES_PER_UNIT: u64 = 8;

pub struct Exhaustive {
    instance: Arc<Instance>,
    graph: Graph,
    /// The target is false throughout the nodes below this number.
    cleared: usize,
    /// The entries of those nodes, which the certificate will hold unpacked.
    entries: usize,
    counts: Vec<Count>,
    /// What has been paid in advance for the next expansion.
    paid: u64,
}

impl Exhaustive {
    pub fn new(instance: &Arc<Instance>) -> Option<Self> {
        let graph = Graph::new(instance.shared.system()).ok()?;
        let counts = vec![0; instance.shared.system().initial.len()];
        Some(Self {
            instance: Arc::clone(instance),
            graph,
            cleared: 0,
            entries: 0,
            counts,
            paid: 0,
        })
    }

    /// Gives a witness if the next node is in the target.
    fn clear_next(&mut self, meter: &mut Meter) -> Result<Option<Certificate>, Stop> {
        let node = MarkingId(self.cleared as u32);
        let formula = self.instance.formula();
        let marking: Vec<_> = self.graph.entries(node).collect();
        marking.iter().for_each(|&(place, count)| self.counts[place.index()] = count);
        let looks = std::cell::Cell::new(0);
        let truth = formula.holds_throughout(|place| {
            looks.set(looks.get() + 1);
            Some(self.counts[place.index()]).filter(|&count| count != OMEGA)
        });
        marking.iter().for_each(|entry| self.counts[entry.0.index()] = 0);
        meter.spend(3 + (looks.get() + marking.len() as u64) / 4);
        self.cleared += 1;
        self.entries += marking.len();
        match truth {
            Some(false) => Ok(None),
            Some(true) if self.graph.is_exact(node) => {
                let moves: Vec<_> =
                    self.graph.path_to(node).into_iter().map(|id| (id, 1)).collect();
                Ok(Some(self.instance.shared.witness(&moves)))
            }
            // An ω does not say which counts are really reached.
            _ => Err(Stop::Undecided),
        }
    }
}

impl Resumable for Exhaustive {
    type Output = Certificate;

    fn resume(&mut self, meter: &mut Meter) -> Result<Certificate, Pause> {
        loop {
            while self.cleared < self.graph.node_count() {
                if let Some(witness) = self.clear_next(meter)? {
                    return Ok(witness);
                }
            }
            let Some(next) = self.graph.next_node() else {
                let closed = Invariant::Closed(self.graph.omega_markings());
                return Ok(Certificate::Safe(Safety::of(closed)));
            };
            // On a net of many parts one expansion is quadratic, so the other engines go first.
            let width = self.graph.entries(next).count() as u64;
            while self.paid + TURN < width * width / ENTRIES_PER_UNIT {
                self.paid += TURN;
                meter.spend(TURN);
                meter.checkpoint()?;
            }
            meter.checkpoint()?;
            self.graph.expand()?;
            meter.spend(self.graph.take_work().saturating_sub(std::mem::take(&mut self.paid)));
        }
    }

    fn bytes(&self) -> usize {
        self.graph.bytes() + 16 * self.entries + 64 * self.cleared
    }
}

impl Prover for Exhaustive {
    /// On a bounded net. On another it ends too, though perhaps by giving up.
    fn is_complete(&self) -> bool {
        true
    }

    fn markings(&self) -> usize {
        self.graph.node_count()
    }
}
