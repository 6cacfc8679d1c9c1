//! Whether the net is bounded, and the bound of each place, where the graph is too large to tell.

use super::Property::Bounded;
use super::runs::{Growth, bug};
use super::searches::{FIRST_TURNS, MORE_TURNS};
use super::{Argument, Facts, Grounds, Inquiry, PlaceBound, SPENT, TURN};
use crate::analysis::{Bound, BoundSearch};
use crate::certificate::{Certificate, Invariant, Justification, Safety};
use crate::engines::SharedSystem;
use crate::engines::cases::Ceiling;
use crate::limits::{Limits, Meter, Pause, Stop};
use crate::net::{Count, Formula, PlaceId, Target};
use std::collections::VecDeque;

enum Approach {
    Waiting,
    /// The state equation, over all places together.
    Weighing(Box<Ceiling>),
    Searching(Box<BoundSearch>),
}

pub struct Boundedness {
    shared: SharedSystem,
    limits: Limits,
    places: Vec<PlaceId>,
    stage: Approach,
}

impl Boundedness {
    pub fn new(shared: &SharedSystem, limits: Limits) -> Self {
        let places = shared.system().net.place_ids().collect();
        Self { shared: shared.clone(), limits, places, stage: Approach::Waiting }
    }

    fn searching(&self) -> Result<Approach, Stop> {
        Ok(Approach::Searching(Box::new(BoundSearch::new(
            &self.shared,
            &self.places,
            self.limits,
        )?)))
    }

    /// Checks that the places never hold `count` tokens together.
    fn checked(&self, count: Count, proof: &Certificate) -> Result<Argument, Stop> {
        let target = Target::Linear(Formula::new(|circuit| {
            let sum = circuit.at_least(self.places.iter().map(|&place| (place, 1)), count.into());
            sum.expect("a count and factors of 1 are small")
        }));
        proof.check_target(self.shared.system(), &target, || None).map_err(bug)?;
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
    fn turn(&mut self, facts: &mut Facts) -> Result<(), Stop> {
        match &mut self.stage {
            Approach::Waiting => match Ceiling::new(&self.shared, &self.places) {
                Some(ceiling) => self.stage = Approach::Weighing(Box::new(ceiling)),
                None => self.stage = self.searching()?,
            },
            Approach::Weighing(ceiling) => match ceiling.find(&mut Meter::new(TURN, self.limits)) {
                Err(Pause::Yield) => {}
                Ok(Some((count, proof))) => {
                    facts.settle(Bounded, true, self.checked(count, &proof)?)
                }
                _ => self.stage = self.searching()?,
            },
            Approach::Searching(search) => match search.advance(0) {
                Some(Bound::Unbounded(pump)) => facts.see_growth(Growth::new(&facts.system, pump)?),
                _ if search.is_bounded() => {
                    facts.settle(Bounded, true, Argument::Never(Grounds::Search))
                }
                Some(Bound::Unknown { stop, .. }) => return Err(stop),
                _ => {}
            },
        }
        Ok(())
    }
}

/// Shows one place after another to be bounded, for a net in which no one argument serves for all.
pub struct PlaceByPlace {
    shared: SharedSystem,
    limits: Limits,
    /// The places before this one are bounded.
    next: u32,
    search: Option<BoundSearch>,
}

impl PlaceByPlace {
    pub fn new(shared: &SharedSystem, limits: Limits) -> Self {
        Self { shared: shared.clone(), limits, next: 0, search: None }
    }
}

impl Inquiry for PlaceByPlace {
    fn turn(&mut self, facts: &mut Facts) -> Result<(), Stop> {
        if self.next as usize == facts.bounds.len() {
            facts.settle(Bounded, true, Argument::Never(Grounds::Search));
            return SPENT;
        }
        let search = match &mut self.search {
            Some(search) => search,
            none => {
                none.insert(BoundSearch::new(&self.shared, &[PlaceId(self.next)], self.limits)?)
            }
        };
        match search.advance(0) {
            Some(Bound::Unbounded(pump)) => facts.see_growth(Growth::new(&facts.system, pump)?),
            _ if search.is_bounded() => (self.next, self.search) = (self.next + 1, None),
            Some(Bound::Unknown { stop, .. }) => return Err(stop),
            _ => {}
        }
        Ok(())
    }
}

pub struct EachPlace {
    shared: SharedSystem,
    limits: Limits,
    /// Each with the turns that it will have.
    waiting: VecDeque<(PlaceId, u64)>,
    /// About the first that is waiting, with the turns that it has had.
    search: Option<(BoundSearch, u64)>,
}

impl EachPlace {
    pub fn new(shared: &SharedSystem, limits: Limits) -> Self {
        let waiting = shared.system().net.place_ids().map(|place| (place, FIRST_TURNS)).collect();
        Self { shared: shared.clone(), limits, waiting, search: None }
    }
}

impl Inquiry for EachPlace {
    fn turn(&mut self, facts: &mut Facts) -> Result<(), Stop> {
        let is_open =
            |place: PlaceId| matches!(facts.bounds[place.index()], PlaceBound::AtLeast(_));
        while self.waiting.front().is_some_and(|next| !is_open(next.0)) {
            self.waiting.pop_front();
            self.search = None;
        }
        let Some(&(place, turns)) = self.waiting.front() else { return SPENT };
        let (search, had) = match &mut self.search {
            Some(search) => search,
            none => none.insert((BoundSearch::new(&self.shared, &[place], self.limits)?, 0)),
        };
        *had += 1;
        match search.advance(0) {
            None if *had < turns || self.waiting.len() == 1 => return Ok(()),
            None => self.waiting.push_back((place, turns.saturating_mul(MORE_TURNS))),
            Some(Bound::Exactly(most)) => facts.bounds[place.index()] = PlaceBound::Exactly(most),
            Some(Bound::Unbounded(pump)) => facts.see_growth(Growth::new(&facts.system, pump)?),
            Some(Bound::Unknown { stop: bug @ Stop::Internal(_), .. }) => return Err(bug),
            Some(Bound::Unknown { at_least, .. }) => facts.see_tokens(place, at_least),
        }
        self.waiting.pop_front();
        self.search = None;
        Ok(())
    }
}
