//! The most tokens that a set of places can hold together.
//!
//! The state equation gives a ceiling, which is most often the bound itself. Questions whether the
//! sum can reach some count close in on it from both sides, each answer checked; and while there is
//! no ceiling, a Karp–Miller search looks for an ω in it.

use crate::certificate::{Certificate, Pump, Witness};
use crate::engines::SharedSystem;
use crate::engines::cases::LinearBound;
use crate::engines::forward::Forward;
use crate::engines::reduce::Reduction;
use crate::explore::Graph;
use crate::limits::{Meter, Pause, Resumable, Stop, TURN};
use crate::net::{Count, Formula, Marking, Overflow, PlaceId, PlainProblem, Target};
use crate::portfolio::Portfolio;
use crate::upward::OMEGA;
use serde::{Deserialize, Serialize};
use std::sync::Arc;

/// The searches that may run side by side, each with an equal part of the memory.
const SEARCHES: usize = 3;
/// The ceiling has this many turns alone, and so has the question that follows from it.
const TURNS_ALONE: u64 = 50;

/// The question whether the sum can reach `count`.
struct Probe {
    count: Count,
    search: Portfolio,
}

/// Where a probe looks.
#[derive(Clone, Copy)]
enum ProbeSide {
    /// At the ceiling, and then halfway between what is known.
    Above,
    /// Just above what has been reached, or at twice that.
    Below,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Bound {
    Exactly(Count),
    /// With the checked proof, for those of the places that it pumps.
    Unbounded(Pump),
    Unknown {
        at_least: Count,
        stop: Stop,
    },
}

pub struct BoundSearch {
    shared: SharedSystem,
    /// How often the sum names each place.
    weights: Marking,
    /// Can be reached.
    lower: Count,
    /// Cannot be reached.
    upper: Option<Count>,
    ceiling: Option<LinearBound>,
    /// What the next probe from above asks, if not the middle.
    hint: Option<Count>,
    probes: [Option<Probe>; 2],
    forward: Option<Forward>,
    /// By how much its last turn was too long. On a wide net one step takes many turns' work.
    overrun: u64,
    /// Stands in for it on a net with special arcs.
    graph: Option<Graph>,
    is_omega_open: bool,
    /// Whether the last probe from below jumped; a witness often ends at the bound itself.
    has_just_jumped: bool,
    /// Counted from the start, and again from when the ceiling is known.
    turns: u64,
}

impl BoundSearch {
    /// A place that is named twice counts twice.
    pub fn new(shared: &SharedSystem, places: &[PlaceId]) -> Result<Self, Overflow> {
        let weights = Marking::sum(places.iter().map(|&place| (place, 1)).collect())?;
        let starts = places.iter().map(|&place| shared.system().start(place).tokens);
        Ok(Self {
            shared: shared.clone(),
            lower: { starts }.try_fold(0, Count::checked_add).ok_or(Overflow)?,
            upper: places.is_empty().then_some(1),
            ceiling: LinearBound::new(shared, places),
            hint: None,
            probes: [None, None],
            forward: None,
            overrun: 0,
            graph: None,
            is_omega_open: true,
            has_just_jumped: true,
            turns: 0,
            weights,
        })
    }

    /// Whether some count has been shown to be out of reach.
    pub(super) fn is_bounded(&self) -> bool {
        self.upper.is_some()
    }

    /// What is known of the bound so far.
    pub fn range(&self) -> (Count, Option<Count>) {
        (self.lower, self.upper.map(|upper| upper - 1))
    }

    pub fn give_up(&self, stop: Stop) -> Bound {
        Bound::Unknown { at_least: self.lower, stop }
    }

    /// Gives a turn to each of the searches that is due.
    fn round(&mut self, meter: &mut Meter) -> Result<Option<Bound>, Stop> {
        meter.limits.check_time()?;
        if self.upper.is_some_and(|upper| upper - 1 == self.lower) {
            return Ok(Some(Bound::Exactly(self.lower)));
        }
        self.turns += 1;
        let has_favourite = self.ceiling.is_some() || self.upper.is_some();
        match self.upper {
            _ if self.ceiling.is_some() => self.lower_ceiling(meter)?,
            Some(_) => self.probe(ProbeSide::Above, meter)?,
            None => {}
        }
        if has_favourite && self.turns <= TURNS_ALONE {
            return Ok(None);
        }
        if let Some(pump) = self.look_for_omega(meter)? {
            return Ok(Some(Bound::Unbounded(pump)));
        }
        // Only the forward search can tell "unbounded" from "too large".
        if self.lower == Count::MAX && !self.is_omega_open {
            return Err(Stop::Overflow);
        }
        self.probe(ProbeSide::Below, meter).map(|()| None)
    }

    fn target(&self, count: Count) -> Target {
        match self.weights[..] {
            [(only, 1)] => Target::Cover(vec![Marking::from_sorted(&[(only, count)])]),
            _ => Target::Linear(Formula::new(|circuit| {
                let sum = circuit.at_least(
                    self.weights.iter().map(|&(place, n)| (place, n.into())),
                    count.into(),
                );
                sum.expect("counts are small")
            })),
        }
    }

    fn lower_ceiling(&mut self, meter: &mut Meter) -> Result<(), Stop> {
        let Some(ceiling) = &mut self.ceiling else { return Ok(()) };
        let found = match meter.lend(TURN, ceiling) {
            Ok(None) => return Ok(()),
            Ok(Some(found)) => found,
            Err(_) => None,
        };
        self.ceiling = None;
        if let Some((count, proof)) = found {
            let checked =
                proof.check_target(self.shared.system(), &self.target(count).to_condition());
            checked.map_err(|invalid| Stop::Internal(invalid.0))?;
            self.refute(count);
            self.hint = Some(count - 1);
            self.turns = 0;
        }
        Ok(())
    }

    fn refute(&mut self, count: Count) {
        self.upper = Some(self.upper.map_or(count, |upper| upper.min(count)));
        self.stop_looking_for_omega();
    }

    fn stop_looking_for_omega(&mut self) {
        self.forward = None;
        self.graph = None;
        self.is_omega_open = false;
    }

    fn look_in_graph(&mut self, meter: &mut Meter) -> Result<Option<Pump>, Stop> {
        let system = self.shared.system();
        let places: Vec<PlaceId> = self.weights.places().collect();
        let graph = match &mut self.graph {
            Some(graph) => graph,
            none => none.insert(Graph::new(system)?),
        };
        let mut work = 0;
        while let Some(node) = graph.next_node().filter(|_| work < TURN && self.is_omega_open) {
            let is_pumped = graph.entries(node).any(|it| it.1 == OMEGA && places.contains(&it.0));
            let mut pumps = is_pumped
                .then(|| graph.pump(node))
                .into_iter()
                .chain(graph.other_pumps.iter().cloned());
            if let Some(pump) = pumps.find_map(|it| Pump::among(system, &places, it.path).ok()) {
                return Ok(Some(pump));
            }
            let has_room = meter.limits.check_memory(SEARCHES * graph.bytes()).is_ok();
            self.is_omega_open = has_room && graph.expand().is_ok() && !graph.is_complete();
            work += graph.take_work() + 100 * graph.other_pumps.len() as u64;
        }
        meter.spend(work);
        Ok(None)
    }

    fn look_for_omega(&mut self, meter: &mut Meter) -> Result<Option<Pump>, Stop> {
        if self.is_omega_open && self.forward.is_none() {
            let Some(system) = self.shared.system().plain() else {
                return self.look_in_graph(meter);
            };
            let overflowing = |place| Marking::from_sorted(&[(place, Count::MAX)]);
            let targets = self.weights.places().map(overflowing).collect();
            let problem = Arc::new(PlainProblem { system, targets });
            self.forward = Some(Forward::new(Arc::new(Reduction::new(problem))));
        }
        let Some(forward) = &mut self.forward else { return Ok(None) };
        if self.overrun >= TURN {
            self.overrun -= TURN;
            return Ok(None);
        }
        let mut turn = Meter::new(TURN, meter.limits);
        let explored = forward.explore(&mut turn);
        meter.spend(turn.spent());
        self.overrun = turn.spent().saturating_sub(TURN);
        match explored {
            Ok(Some(hit)) => {
                let fault = |cause| {
                    if forward.has_overflowed() { Stop::Overflow } else { Stop::Internal(cause) }
                };
                let places: Vec<PlaceId> = self.weights.places().collect();
                let pump = Pump::among(self.shared.system(), &places, forward.legs(hit.node));
                return pump.map(Some).map_err(|invalid| fault(invalid.0));
            }
            Err(Pause::Yield) if meter.limits.check_memory(SEARCHES * forward.bytes()).is_ok() => {}
            _ => self.stop_looking_for_omega(),
        }
        Ok(None)
    }

    fn is_open(&self, count: Count) -> bool {
        self.lower < count && self.upper.is_none_or(|upper| count < upper)
    }

    fn next_count(&mut self, side: ProbeSide) -> Count {
        let (hint, next) =
            (self.hint.filter(|&count| self.is_open(count)), self.lower.saturating_add(1));
        match (side, self.upper) {
            (ProbeSide::Above, Some(upper)) => {
                hint.unwrap_or(self.lower + (upper - self.lower) / 2)
            }
            (_, None) if !self.has_just_jumped => self.lower.saturating_add(next),
            _ => next,
        }
    }

    fn probe(&mut self, side: ProbeSide, meter: &mut Meter) -> Result<(), Stop> {
        let running = self.probes[side as usize].take().filter(|probe| self.is_open(probe.count));
        let count = running.as_ref().map_or_else(|| self.next_count(side), |probe| probe.count);
        if !self.is_open(count) || self.probes.iter().flatten().any(|other| other.count == count) {
            // The other side has that question already, or none is left: work on its one.
            self.probes.swap(0, 1);
            return self.advance_probe(side, meter);
        }
        let start = || Portfolio::for_sum(&self.shared, self.target(count));
        self.probes[side as usize] =
            Some(running.unwrap_or_else(|| Probe { count, search: start() }));
        self.advance_probe(side, meter)
    }

    fn advance_probe(&mut self, side: ProbeSide, meter: &mut Meter) -> Result<(), Stop> {
        let Some(Probe { count, search }) = &mut self.probes[side as usize] else { return Ok(()) };
        let count = *count;
        let mut turn = Meter::new(0, meter.limits.share_of_memory(SEARCHES));
        let found = turn.lend(0, search)?;
        meter.spend(turn.spent());
        let Some(proof) = found else { return Ok(()) };
        self.probes[side as usize] = None;
        if let Certificate::Unsafe(witness) = proof.certificate {
            self.has_just_jumped = count > self.lower.saturating_add(1);
            self.lower = self.lower.max(self.sum_after(witness)?);
        } else {
            self.refute(count);
        }
        Ok(())
    }

    fn sum_after(&self, witness: Witness) -> Result<Count, Stop> {
        let end = witness
            .final_marking(self.shared.system())
            .map_err(|invalid| Stop::Internal(invalid.0))?;
        let sum: dashu_int::IBig =
            self.weights.iter().map(|&(place, n)| &end[place.index()] * n).sum();
        Ok(Count::try_from(sum).unwrap_or(Count::MAX))
    }
}

/// After a stop, [`BoundSearch::give_up`] says how far it got.
impl Resumable for BoundSearch {
    type Output = Bound;

    fn resume(&mut self, meter: &mut Meter) -> Result<Bound, Pause> {
        loop {
            if let Some(bound) = self.round(meter)? {
                return Ok(bound);
            }
            meter.spend(1);
            meter.checkpoint()?;
        }
    }
}
