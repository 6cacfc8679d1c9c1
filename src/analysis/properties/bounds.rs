//! Whether the net is bounded, and the bound of each place, where the graph is too large to tell.

use super::Property::Bounded;
use super::inquiry::{Inquiry, TURN};
use super::runs::{Growth, bug};
use super::searches::Attempt;
use super::{Argument, Facts, Grounds, PlaceBound};
use crate::analysis::{Bound, BoundSearch};
use crate::certificate::{Certificate, Invariant, Justification, Safety};
use crate::engines::SharedSystem;
use crate::engines::cases::LinearBound;
use crate::limits::{Meter, Pause, Resumable, Stop};
use crate::net::{Count, Formula, PlaceId, Target};
use crate::portfolio::PASSES_PER_SEARCH;
use std::collections::VecDeque;

enum Approach {
    Waiting,
    /// The state equation, over all places together.
    Weighing(Box<LinearBound>),
    Searching(Box<BoundSearch>),
}

pub struct Boundedness {
    shared: SharedSystem,
    places: Vec<PlaceId>,
    stage: Approach,
}

impl Boundedness {
    pub fn new(shared: &SharedSystem) -> Self {
        let places = shared.system().net.place_ids().collect();
        Self { shared: shared.clone(), places, stage: Approach::Waiting }
    }

    fn searching(&self) -> Result<Approach, Stop> {
        Ok(Approach::Searching(Box::new(BoundSearch::new(&self.shared, &self.places)?)))
    }

    /// Checks that the places never hold `count` tokens together.
    fn checked(&self, count: Count, proof: &Certificate) -> Result<Argument, Stop> {
        let target = Target::Linear(Formula::new(|circuit| {
            let sum = circuit.at_least(self.places.iter().map(|&place| (place, 1)), count.into());
            sum.expect("a count and factors of 1 are small")
        }));
        proof.check_target(self.shared.system(), &target.to_condition()).map_err(bug)?;
        Ok(self.weights(proof).map_or(Argument::Never(Grounds::Search), Argument::Weights))
    }

    fn weights(&self, proof: &Certificate) -> Option<Vec<(PlaceId, u64)>> {
        let Certificate::Safe(Safety { invariant: Invariant::Cases(cases), .. }) = proof else {
            return None;
        };
        let Justification::Weights { factors, plus } = &cases.lemmas.first()?.ground else {
            return None;
        };
        let factor = *factors.first()?;
        let mut weights: Vec<_> = self.places.iter().map(|&place| (place, factor)).collect();
        plus.iter().for_each(|&(place, more)| weights[place.index()].1 += more);
        Some(weights)
    }
}

impl Inquiry for Boundedness {
    fn resume(&mut self, facts: &mut Facts, meter: &mut Meter) -> Result<(), Pause> {
        loop {
            self.stage = match &mut self.stage {
                Approach::Waiting => match LinearBound::new(&self.shared, &self.places) {
                    Some(bound) => Approach::Weighing(Box::new(bound)),
                    None => self.searching()?,
                },
                Approach::Weighing(bound) => match bound.resume(meter) {
                    Err(Pause::Yield) => return Err(Pause::Yield),
                    Ok(Some((count, proof))) => {
                        facts.settle(Bounded, true, self.checked(count, &proof)?);
                        return Ok(());
                    }
                    Ok(None) | Err(Pause::Stop(_)) => self.searching()?,
                },
                Approach::Searching(search) => {
                    if is_bounded(search, facts, meter)? {
                        facts.settle(Bounded, true, Argument::Never(Grounds::Search));
                    }
                    return Ok(());
                }
            };
            meter.spend(PASSES_PER_SEARCH * facts.pass_work);
        }
    }
}

/// Goes on only until the sum has some bound, or none. In that case it tells the facts.
fn is_bounded(
    search: &mut BoundSearch,
    facts: &mut Facts,
    meter: &mut Meter,
) -> Result<bool, Pause> {
    while !search.is_bounded() {
        meter.checkpoint()?;
        if let Some(Bound::Unbounded(pump)) = meter.lend(0, search)? {
            facts.see_growth(Growth::new(&facts.system, pump)?);
            return Ok(false);
        }
    }
    Ok(true)
}

/// Shows one place after another to be bounded, for a net in which no one argument serves for all.
pub struct PlaceByPlace {
    shared: SharedSystem,
    /// The places before this one are bounded.
    next: u32,
    search: Option<BoundSearch>,
}

impl PlaceByPlace {
    pub fn new(shared: &SharedSystem) -> Self {
        Self { shared: shared.clone(), next: 0, search: None }
    }
}

impl Inquiry for PlaceByPlace {
    fn resume(&mut self, facts: &mut Facts, meter: &mut Meter) -> Result<(), Pause> {
        while (self.next as usize) < facts.bounds.len() {
            let search = match &mut self.search {
                Some(search) => search,
                none => {
                    meter.spend(PASSES_PER_SEARCH * facts.pass_work);
                    none.insert(BoundSearch::new(&self.shared, &[PlaceId(self.next)])?)
                }
            };
            if !is_bounded(search, facts, meter)? {
                return Ok(());
            }
            self.next += 1;
            self.search = None;
        }
        facts.settle(Bounded, true, Argument::Never(Grounds::Search));
        Ok(())
    }
}

/// The exact bound of each place.
pub struct EachPlace {
    shared: SharedSystem,
    waiting: VecDeque<Attempt<PlaceId>>,
    /// About the first that is waiting, with the turns that it has had.
    search: Option<BoundSearch>,
    turns: u64,
}

impl EachPlace {
    pub fn new(shared: &SharedSystem) -> Self {
        let waiting = shared.system().net.place_ids().map(Attempt::first).collect();
        Self { shared: shared.clone(), waiting, search: None, turns: 0 }
    }

    fn pursue(
        &mut self,
        attempt: Attempt<PlaceId>,
        facts: &mut Facts,
        meter: &mut Meter,
    ) -> Result<(), Pause> {
        let place = attempt.subject;
        let search = match &mut self.search {
            Some(search) => search,
            none => {
                meter.spend(PASSES_PER_SEARCH * facts.pass_work);
                none.insert(BoundSearch::new(&self.shared, &[place])?)
            }
        };
        self.turns += 1;
        match meter.lend(TURN, search) {
            Ok(None) if self.turns < attempt.turns || self.waiting.len() == 1 => {
                return Err(Pause::Yield);
            }
            Ok(None) => self.waiting.push_back(attempt.next()),
            Ok(Some(Bound::Exactly(most))) => {
                facts.bounds[place.index()] = PlaceBound::Exactly(most)
            }
            Ok(Some(Bound::Unbounded(pump))) => facts.see_growth(Growth::new(&facts.system, pump)?),
            Err(bug @ Stop::Internal(_)) => return Err(bug.into()),
            Ok(Some(Bound::Unknown { .. })) | Err(_) => facts.see_tokens(place, search.range().0),
        }
        Ok(())
    }
}

impl Inquiry for EachPlace {
    fn resume(&mut self, facts: &mut Facts, meter: &mut Meter) -> Result<(), Pause> {
        while let Some(&attempt) = self.waiting.front() {
            if matches!(facts.bounds[attempt.subject.index()], PlaceBound::AtLeast(_)) {
                meter.checkpoint()?;
                self.pursue(attempt, facts, meter)?;
            }
            self.waiting.pop_front();
            self.search = None;
            self.turns = 0;
        }
        Ok(())
    }
}
