//! The size of a net's graph, however large it is.
//!
//! The graph itself is built for as long as it may be small, or may have an ω, which no diagram has.
//! Beside it, saturation builds the reachable markings as a diagram, and counts them there.

use crate::diagram::{GraphCounts, Race};
use crate::explore::Graph;
use crate::limits::{Coroutine, Meter, Pause, Resumable, Stop, TURN};

/// The graph has this much work alone: a hundredth of a second, or some ten thousand nodes.
const HEAD_START: u64 = 25 * TURN;
/// After that the diagrams get so many times its work. Some graphs of a million nodes have no small
/// diagram, so it keeps a part.
const DIAGRAM_SHARE: u64 = 4;

enum Diagrams {
    Waiting,
    Saturating(Box<Race>),
    Counting(Coroutine<GraphCounts>),
    GivenUp,
}

pub struct Counting<'a> {
    graph: &'a mut Graph,
    /// Why the graph cannot go on.
    graph_stop: Option<Stop>,
    graph_work: u64,
    diagrams: Diagrams,
}

impl<'a> Counting<'a> {
    pub fn new(graph: &'a mut Graph) -> Self {
        Self { graph, graph_stop: None, graph_work: 0, diagrams: Diagrams::Waiting }
    }

    pub fn graph(&self) -> &Graph {
        self.graph
    }

    fn diagrams_turn(&mut self, work: u64, meter: &mut Meter) -> Result<Option<GraphCounts>, Stop> {
        let mut turn = Meter::new(work, meter.limits);
        turn.limits.memory = turn.limits.memory.saturating_sub(self.graph.bytes());
        let counts = match &mut self.diagrams {
            Diagrams::Waiting => {
                let race = Race::new(self.graph.system()).ok_or(Stop::Undecided)?;
                self.diagrams = Diagrams::Saturating(Box::new(race));
                None
            }
            Diagrams::Saturating(race) => {
                if let Some(mut all) = turn.lend(work, &mut **race)? {
                    self.diagrams =
                        Diagrams::Counting(Coroutine::new(
                            async move { Ok(all.graph_counts().await) },
                        ));
                }
                None
            }
            Diagrams::Counting(counting) => turn.lend(work, counting)?,
            Diagrams::GivenUp => return Err(Stop::Undecided),
        };
        meter.spend(1 + turn.spent());
        Ok(counts)
    }
}

impl Resumable for Counting<'_> {
    /// Nothing if the graph itself is complete.
    type Output = Option<GraphCounts>;

    fn resume(&mut self, meter: &mut Meter) -> Result<Self::Output, Pause> {
        loop {
            meter.checkpoint()?;
            let is_counting = matches!(self.diagrams, Diagrams::Counting(_));
            let before = meter.spent();
            if self.graph_stop.is_none() && !is_counting {
                match meter.lend(TURN, self.graph) {
                    Ok(Some(())) => return Ok(None),
                    Ok(None) => {}
                    Err(stop) => self.graph_stop = Some(stop),
                }
            }
            let graphs_turn = meter.spent() - before;
            self.graph_work += graphs_turn;
            let is_unbounded = self.graph.has_omega() || !self.graph.other_pumps.is_empty();
            if is_unbounded {
                self.diagrams = Diagrams::GivenUp;
            } else if self.graph_work < HEAD_START && self.graph_stop.is_none() {
                continue;
            }
            match self.diagrams_turn(DIAGRAM_SHARE * graphs_turn.max(TURN), meter) {
                Ok(None) => {}
                Ok(counts) => return Ok(counts),
                Err(_) => {
                    self.diagrams = Diagrams::GivenUp;
                    self.graph_stop.clone().map_or(Ok(()), Err)?;
                }
            }
        }
    }
}
