//! The most tokens that a set of places can hold together.
//!
//! The state equation gives a ceiling, which is most often the bound itself. Questions whether the
//! sum can reach some count close in on it from both sides, each answer checked; and while there is
//! no ceiling, a Karp–Miller search looks for an ω in it.

use crate::auto::{Ceiling, Forward, Lead, Prover, Reduction, SharedBoard, Tandem};
use crate::certificate::{Certificate, Pump, Witness};
use crate::limits::{Limits, Stop};
use crate::net::{
    Count, Formula, Initial, Marking, Name, Net, Overflow, PlaceId, Problem, System, Target,
    Transition,
};
use crate::search::{Finding, Meter, Pause, Search};
use serde::{Deserialize, Serialize};
use std::sync::Arc;

/// The searches that may run side by side, each with an equal part of the memory.
const SEARCHES: usize = 3;
/// The work of one turn of one of them.
const TURN: u64 = 20_000;
/// The ceiling has this many turns alone, and so has the question that follows from it.
const TURNS_ALONE: u64 = 50;

/// The question whether the sum can reach `count`.
struct Probe {
    count: Count,
    search: Tandem,
}

/// Where a probe looks.
#[derive(Clone, Copy)]
enum Side {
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
    board: SharedBoard,
    /// How often the sum names each place.
    weights: Marking,
    /// A system in which the place `sum` holds as many tokens as the sum.
    mirrored: System,
    sum: PlaceId,
    limits: Limits,
    /// Can be reached.
    lower: Count,
    /// Cannot be reached.
    upper: Option<Count>,
    ceiling: Option<Ceiling>,
    /// What the next probe from above asks, if not the middle.
    hint: Option<Count>,
    probes: [Option<Probe>; 2],
    forward: Option<Forward>,
    is_omega_open: bool,
    /// Whether the last probe from below jumped; a witness often ends at the bound itself.
    has_just_jumped: bool,
    /// Counted from the start, and again from when the ceiling is known.
    turns: u64,
}

/// Adds a place that mirrors the sum, unless that is one place already.
fn mirror(system: &System, weights: &Marking) -> Result<(System, PlaceId), Overflow> {
    if let [(only, 1)] = weights[..] {
        return Ok((system.clone(), only));
    }
    let sum = PlaceId(system.initial.len() as u32);
    let mirrored = |side: &Marking| {
        let mut entries = side.to_vec();
        for &(place, count) in side.iter() {
            entries.push((sum, count.checked_mul(weights.count(place)).ok_or(Overflow)?));
        }
        Marking::sum(entries)
    };
    let mirror = |t: &Transition| {
        Ok(Transition::new(Name::default(), mirrored(t.pre())?, mirrored(t.post())?))
    };
    let transitions = system.net.transitions().iter().map(mirror).collect::<Result<_, _>>()?;
    let start = Marking::join(weights.places().map(|p| (p, system.start(p).tokens)).collect());
    let at_least = weights.places().any(|place| system.start(place).at_least);
    let start = Initial { tokens: mirrored(&start)?.count(sum), at_least };
    let net = Net::new(vec![Name::default(); sum.index() + 1], transitions);
    Ok((System { net, initial: [&system.initial[..], &[start]].concat() }, sum))
}

impl BoundSearch {
    /// A place that is named twice counts twice.
    pub fn new(board: &SharedBoard, places: &[PlaceId], limits: Limits) -> Result<Self, Overflow> {
        let weights = Marking::sum(places.iter().map(|&place| (place, 1)).collect())?;
        let (mirrored, sum) = mirror(board.system(), &weights)?;
        Ok(Self {
            board: board.clone(),
            lower: mirrored.start(sum).tokens,
            upper: places.is_empty().then_some(1),
            ceiling: Ceiling::new(board, places),
            hint: None,
            probes: [None, None],
            forward: None,
            is_omega_open: true,
            has_just_jumped: true,
            turns: 0,
            weights,
            mirrored,
            sum,
            limits,
        })
    }

    /// Does about `work` units of work.
    pub fn advance(&mut self, work: u64) -> Option<Bound> {
        let found = (0..=work / (SEARCHES as u64 * TURN)).find_map(|_| self.round().transpose())?;
        Some(found.unwrap_or_else(|stop| self.give_up(stop)))
    }

    /// Whether some count has been shown to be out of reach.
    pub(super) fn is_bounded(&self) -> bool {
        self.upper.is_some()
    }

    pub fn give_up(&self, stop: Stop) -> Bound {
        Bound::Unknown { at_least: self.lower, stop }
    }

    fn round(&mut self) -> Result<Option<Bound>, Stop> {
        self.limits.check_time()?;
        if self.upper.is_some_and(|upper| upper - 1 == self.lower) {
            return Ok(Some(Bound::Exactly(self.lower)));
        }
        self.turns += 1;
        let has_favourite = self.ceiling.is_some() || self.upper.is_some();
        match self.upper {
            _ if self.ceiling.is_some() => self.lower_ceiling()?,
            Some(_) => self.probe(Side::Above)?,
            None => {}
        }
        if has_favourite && self.turns <= TURNS_ALONE {
            return Ok(None);
        }
        if let Some(pump) = self.look_for_omega()? {
            return Ok(Some(Bound::Unbounded(pump)));
        }
        // Only the forward search can tell "unbounded" from "too large".
        if self.lower == Count::MAX && !self.is_omega_open {
            return Err(Stop::Overflow);
        }
        self.probe(Side::Below).map(|()| None)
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

    fn problem(&self, count: Count) -> Arc<Problem> {
        let targets = vec![Marking::from_sorted(&[(self.sum, count)])];
        Arc::new(Problem { system: self.mirrored.clone(), targets })
    }

    fn lower_ceiling(&mut self) -> Result<(), Stop> {
        let Some(ceiling) = &mut self.ceiling else { return Ok(()) };
        let found = match ceiling.find(&mut Meter::new(TURN, self.limits)) {
            Err(Pause::Yield) => return Ok(()),
            found => found.ok().flatten(),
        };
        self.ceiling = None;
        if let Some((count, proof)) = found {
            let checked = proof.check_target(self.board.system(), &self.target(count));
            checked.map_err(|invalid| Stop::Internal(invalid.0))?;
            self.refute(count);
            (self.hint, self.turns) = (Some(count - 1), 0);
        }
        Ok(())
    }

    fn refute(&mut self, count: Count) {
        self.upper = Some(self.upper.map_or(count, |upper| upper.min(count)));
        (self.forward, self.is_omega_open) = (None, false);
    }

    fn look_for_omega(&mut self) -> Result<Option<Pump>, Stop> {
        if self.is_omega_open && self.forward.is_none() {
            self.forward = Some(Forward::new(Arc::new(Reduction::new(self.problem(Count::MAX)))));
        }
        let Some(forward) = &mut self.forward else { return Ok(None) };
        match forward.explore(&mut Meter::new(TURN, self.limits)) {
            Ok(Some(_)) => {
                let fault = |cause| {
                    if forward.has_overflowed() { Stop::Overflow } else { Stop::Internal(cause) }
                };
                let places: Vec<PlaceId> = self.weights.places().collect();
                let pump = Pump::among(self.board.system(), &places, forward.legs());
                return pump.map(Some).map_err(|invalid| fault(invalid.0));
            }
            Err(Pause::Yield) if self.limits.check_memory(SEARCHES * forward.bytes()).is_ok() => {}
            _ => (self.forward, self.is_omega_open) = (None, false),
        }
        Ok(None)
    }

    fn is_open(&self, count: Count) -> bool {
        self.lower < count && self.upper.is_none_or(|upper| count < upper)
    }

    fn next_count(&mut self, side: Side) -> Count {
        let (hint, next) =
            (self.hint.filter(|&count| self.is_open(count)), self.lower.saturating_add(1));
        match (side, self.upper) {
            (Side::Above, Some(upper)) => hint.unwrap_or(self.lower + (upper - self.lower) / 2),
            (_, None) if !self.has_just_jumped => self.lower.saturating_add(next),
            _ => next,
        }
    }

    fn probe(&mut self, side: Side) -> Result<(), Stop> {
        let running = self.probes[side as usize].take().filter(|probe| self.is_open(probe.count));
        let count = running.as_ref().map_or_else(|| self.next_count(side), |probe| probe.count);
        if !self.is_open(count) || self.probes.iter().flatten().any(|other| other.count == count) {
            // The other side has that question already, or none is left: work on its one.
            self.probes.swap(0, 1);
            return self.advance_probe(side);
        }
        let limits = Limits { memory: self.limits.memory / SEARCHES, ..self.limits };
        let start = || {
            Tandem::new(&self.board, self.target(count), self.problem(count), Lead::Partner, limits)
        };
        self.probes[side as usize] =
            Some(running.unwrap_or_else(|| Probe { count, search: start() }));
        self.advance_probe(side)
    }

    fn advance_probe(&mut self, side: Side) -> Result<(), Stop> {
        let Some(Probe { count, search }) = &mut self.probes[side as usize] else { return Ok(()) };
        let (count, Some(outcome)) = (*count, search.advance(0)) else { return Ok(()) };
        self.probes[side as usize] = None;
        match outcome.finding {
            Finding::Stopped(stop) => return Err(stop),
            Finding::Proved(Certificate::Unsafe(witness)) => {
                self.has_just_jumped = count > self.lower.saturating_add(1);
                self.lower = self.lower.max(self.sum_after(witness)?);
            }
            _ => self.refute(count),
        }
        Ok(())
    }

    /// The run may be one of the mirrored system, whose transitions are the same.
    fn sum_after(&self, mut witness: Witness) -> Result<Count, Stop> {
        let system = self.board.system();
        witness.initial.retain(|entry| entry.0.index() < system.initial.len());
        let end = witness.final_marking(system).map_err(|invalid| Stop::Internal(invalid.0))?;
        let sum: dashu_int::IBig =
            self.weights.iter().map(|&(place, n)| &end[place.index()] * n).sum();
        Ok(Count::try_from(sum).unwrap_or(Count::MAX))
    }
}
