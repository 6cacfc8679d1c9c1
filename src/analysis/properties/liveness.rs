//! Liveness as one question of reachability.
//!
//! The markings from which a transition can still fire are closed upward, and a backward search
//! finds the least of them. The net is live unless it can get out of one such set.

use super::Property::Live;
use super::inquiry::{Inquiry, Reachability, Subquery, TURN};
use super::runs::end_of;
use super::{Argument, Facts, Grounds};
use crate::engines::SharedSystem;
use crate::limits::{Meter, Pause, Resumable, Stop};
use crate::net::{Formula, Marking, PlainNet, System, Target, TransitionId, covers};
use crate::search::shorten;

/// The sets of a larger net have too many least markings.
const MOST_TRANSITIONS: usize = 64;
const MOST_MARKINGS: usize = 400;

pub struct Liveness {
    shared: SharedSystem,
    /// By transition.
    bases: Vec<Vec<Marking>>,
    question: Option<(Target, Subquery)>,
}

/// The least markings from which `id` can fire, now or later.
fn basis(net: &PlainNet, id: TransitionId) -> Result<Vec<Marking>, Stop> {
    let (mut found, mut before) = (vec![net.transition(id).pre().clone()], Vec::new());
    for next in 0..MOST_MARKINGS {
        let Some(marking) = found.get(next).cloned() else {
            return Ok(crate::upward::minimal(found));
        };
        if found[next + 1..].iter().any(|later| covers(&marking, later)) {
            continue;
        }
        for &giver in marking.places().flat_map(|place| net.raisers(place)) {
            before.clear();
            net.transition(giver).predecessor(&marking, &mut before)?;
            if found.len() <= MOST_MARKINGS && !found.iter().any(|known| covers(&before, known)) {
                found.push(Marking::from_sorted(&before));
            }
        }
    }
    Err(Stop::Undecided)
}

/// The markings from which one of the transitions with these bases can never fire.
fn outside(bases: &[Vec<Marking>]) -> Target {
    Target::Linear(Formula::new(|circuit| {
        let mut inside = Vec::new();
        for basis in bases {
            let above = basis.iter().map(|marking| circuit.covers(marking)).collect();
            inside.push(circuit.any(above));
        }
        !circuit.all(inside)
    }))
}

fn small_and_plain(system: &System) -> Option<PlainNet> {
    system.net.plain().filter(|net| net.transitions().len() <= MOST_TRANSITIONS)
}

/// The markings from which `id` can never fire, if the net is small enough to tell.
pub fn starving(system: &System, id: TransitionId) -> Option<Target> {
    Some(outside(&[basis(&small_and_plain(system)?, id).ok()?]))
}

impl Liveness {
    pub fn new(shared: &SharedSystem) -> Self {
        Self { shared: shared.clone(), bases: Vec::new(), question: None }
    }
}

impl Inquiry for Liveness {
    fn resume(&mut self, facts: &mut Facts, meter: &mut Meter) -> Result<(), Pause> {
        let Some(net) = small_and_plain(&facts.system) else { return Ok(()) };
        for id in net.transition_ids().skip(self.bases.len()) {
            self.bases.push(basis(&net, id)?);
            meter.spend((self.bases[id.index()].len() as u64 * facts.pass_work).min(TURN));
            meter.checkpoint()?;
        }
        let (target, question) = self.question.get_or_insert_with(|| {
            let target = outside(&self.bases);
            (target.clone(), Subquery::new(&self.shared, target))
        });
        match question.resume(meter)? {
            Reachability::Never => facts.settle(Live, true, Argument::Recurs),
            Reachability::Reached(run) => {
                let run = shorten(&facts.system, target, run);
                let end = end_of(&facts.system, &run)?;
                let is_starved = |id: &TransitionId| {
                    !self.bases[id.index()].iter().any(|least| covers(&end, least))
                };
                let starved = net.transition_ids().filter(is_starved).collect();
                facts.settle(Live, false, Argument::Starves(run, starved, Grounds::Search));
            }
        }
        Ok(())
    }
}
