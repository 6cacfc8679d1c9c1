//! The most tokens that a set of places can hold together.
//!
//! A new place mirrors the sum. Coverability questions about it close in on a finite bound from
//! both sides, each answer checked; beside them a Karp–Miller search looks for an ω in it.

use crate::auto::{Auto, Forward, Prover, Reduction};
use crate::certificate::Certificate;
use crate::limits::{Limits, Stop};
use crate::net::{
    Count, Initial, Marking, Name, Net, Overflow, PlaceId, Problem, System, Transition,
};
use crate::search::{Finding, Meter, Pause, Search};
use serde::{Deserialize, Serialize};
use std::sync::Arc;

/// The forward search and the probes have equal parts of the work, and of the memory.
const SEARCHES: u64 = 2;

/// The question under way: can the sum reach `count`?
struct Probe {
    count: Count,
    search: Auto,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Bound {
    Exactly(Count),
    Unbounded,
    Unknown { at_least: Count, stop: Stop },
}

pub struct BoundSearch {
    problem: Problem,
    sum: PlaceId,
    limits: Limits,
    /// Can be covered.
    lower: Count,
    /// Cannot be covered.
    upper: Option<Count>,
    probe: Option<Probe>,
    forward: Option<Forward>,
    /// Whether the last probe raised `lower`; a witness often ends at the bound itself.
    has_just_risen: bool,
}

impl BoundSearch {
    pub fn new(system: &System, places: &[PlaceId], limits: Limits) -> Result<Self, Overflow> {
        let sum = PlaceId(system.initial.len() as u32);
        let weights = Marking::sum(places.iter().map(|&place| (place, 1)).collect())?;
        let mirrored = |side: &Marking| {
            let mut entries = side.to_vec();
            for &(place, count) in side.iter() {
                entries.push((sum, count.checked_mul(weights.count(place)).ok_or(Overflow)?));
            }
            Marking::sum(entries)
        };
        let mirror = |t: &Transition| {
            Ok(Transition::new(t.name.clone(), mirrored(t.pre())?, mirrored(t.post())?))
        };
        let transitions = system.net.transitions().iter().map(mirror).collect::<Result<_, _>>()?;
        let tokens = Marking::sum(places.iter().map(|&p| (sum, system.start(p).tokens)).collect())?
            .count(sum);
        let start = Initial { tokens, at_least: places.iter().any(|&p| system.start(p).at_least) };
        let problem = Problem::new(
            Net::new([system.net.places(), &[Name::new("sum")]].concat(), transitions),
            [&system.initial[..], &[start]].concat(),
            vec![Marking::from_sorted(&[(sum, Count::MAX)])],
        );
        let forward = Some(Forward::new(Arc::new(Reduction::new(Arc::new(problem.clone())))));
        Ok(Self {
            problem,
            sum,
            limits,
            lower: tokens,
            upper: None,
            probe: None,
            forward,
            has_just_risen: true,
        })
    }

    /// Does about `work` units of work.
    pub fn advance(&mut self, work: u64) -> Option<Bound> {
        let found = self
            .look_for_omega(work / SEARCHES)
            .transpose()
            .or_else(|| self.probe(work / SEARCHES).transpose())?;
        Some(found.unwrap_or_else(|stop| self.give_up(stop)))
    }

    pub fn give_up(&self, stop: Stop) -> Bound {
        Bound::Unknown { at_least: self.lower, stop }
    }

    fn look_for_omega(&mut self, work: u64) -> Result<Option<Bound>, Stop> {
        let Some(forward) = &mut self.forward else { return Ok(None) };
        match forward.explore(&mut Meter::new(work, self.limits)) {
            Ok(Some(_)) if forward.has_overflowed() => return Err(Stop::Overflow),
            Ok(Some(_)) => return Ok(Some(Bound::Unbounded)),
            Ok(None) => self.forward = None,
            Err(Pause::Yield)
                if self.limits.check_memory(SEARCHES as usize * forward.bytes()).is_ok() => {}
            Err(_) => self.forward = None,
        }
        Ok(None)
    }

    fn probe(&mut self, work: u64) -> Result<Option<Bound>, Stop> {
        self.limits.check_time()?;
        if self.upper.is_some_and(|upper| upper - 1 == self.lower) {
            return Ok(Some(Bound::Exactly(self.lower)));
        }
        if self.lower == Count::MAX {
            // Only the forward search can tell "unbounded" from "too large".
            return if self.forward.is_some() { Ok(None) } else { Err(Stop::Overflow) };
        }
        let Probe { count, mut search } = self.probe.take().unwrap_or_else(|| self.next_probe());
        let Some(outcome) = search.advance(work) else {
            self.probe = Some(Probe { count, search });
            return Ok(None);
        };
        match outcome.finding {
            Finding::Stopped(stop) => return Err(stop),
            Finding::Proved(Certificate::Unsafe(witness)) => {
                let end = witness.final_marking(&self.problem).map_err(|e| Stop::Internal(e.0))?;
                self.has_just_risen = count > self.lower + 1;
                self.lower = Count::try_from(&end[self.sum.index()]).unwrap_or(Count::MAX);
            }
            _ => (self.upper, self.forward, self.has_just_risen) = (Some(count), None, false),
        }
        Ok(None)
    }

    fn next_probe(&self) -> Probe {
        let count = match self.upper {
            _ if self.has_just_risen => self.lower + 1,
            Some(upper) => self.lower + (upper - self.lower) / 2,
            None => self.lower.saturating_mul(2).saturating_add(1),
        };
        let targets = vec![Marking::from_sorted(&[(self.sum, count)])];
        let problem = Arc::new(Problem { targets, ..self.problem.clone() });
        Probe { count, search: Auto::new(problem, self.limits) }
    }
}
