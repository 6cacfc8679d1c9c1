//! Runs as reasons.

use crate::certificate::{Firing, Invalid, Leg, Pump, Witness};
use crate::limits::Stop;
use crate::net::{Marking, System, TransitionId};
use crate::search::fold;

/// Enough rounds of a loop to see that it goes on.
const ROUNDS_SHOWN: u64 = 3;

/// Why a net is unbounded.
#[derive(Clone, Debug, PartialEq)]
pub struct Growth {
    /// The checked proof.
    pub pump: Pump,
    /// Its first loop, and the way there. Both are empty if a place starts with any number.
    pub lead: Vec<TransitionId>,
    pub body: Vec<TransitionId>,
    /// The lead, and a few rounds of the loop.
    pub run: Option<Witness>,
}

impl Growth {
    pub(super) fn new(system: &System, pump: Pump) -> Result<Self, Stop> {
        pump.check(system).map_err(bug)?;
        let (mut lead, mut body) = (Vec::new(), Vec::new());
        for leg in pump.path.iter().filter(|_| system.has_one_start()) {
            match leg {
                Leg::Fire(id) => lead.push(*id),
                Leg::Loop(first) => {
                    body.clone_from(first);
                    break;
                }
            }
        }
        while !body.is_empty() && lead.ends_with(&body) {
            lead.truncate(lead.len() - body.len());
        }
        let mut shown = run(system, &lead)?;
        shown.steps.push(Firing::Repeat(ROUNDS_SHOWN, Firing::each(&body)));
        shown.final_marking(system).map_err(bug)?;
        Ok(Self { run: (!body.is_empty()).then_some(shown), pump, lead, body })
    }
}

pub fn bug(invalid: Invalid) -> Stop {
    Stop::Internal(invalid.0)
}

/// The checked run that fires `transitions` from the least start.
pub fn run(system: &System, transitions: &[TransitionId]) -> Result<Witness, Stop> {
    let initial = system.least_start().iter().map(|&(place, n)| (place, n.into())).collect();
    let witness = Witness { initial, steps: fold(Firing::each(transitions)) };
    witness.final_marking(system).map_err(bug)?;
    Ok(witness)
}

/// Where a checked run ends.
pub fn end_of(system: &System, run: &Witness) -> Result<Marking, Stop> {
    let counts = system.net.place_ids().zip(run.final_marking(system).map_err(bug)?);
    let entries =
        counts.map(|(place, count)| Ok((place, count.try_into().map_err(|_| Stop::Overflow)?)));
    Ok(Marking::join(entries.collect::<Result<_, Stop>>()?))
}

pub fn fired(steps: &[Firing]) -> Vec<TransitionId> {
    let each = |step: &Firing| match step {
        Firing::Once(id) => vec![*id],
        Firing::Repeat(0, _) => Vec::new(),
        Firing::Repeat(_, body) => fired(body),
    };
    steps.iter().flat_map(each).collect()
}
