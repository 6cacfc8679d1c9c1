//! Proves liveness and reversibility from the net's structure. Each argument holds of a start with
//! more tokens too, so it covers "at least" starts.

use super::Property::{Live, Reversible};
use super::inquiry::{Inquiry, LongStep};
use super::{Argument, Facts};
use crate::continuous::empty_siphon;
use crate::limits::{Meter, Pause};
use crate::net::{Net, PlaceId, PlainSystem, System, TransitionId};
use crate::structure::{Closed, Kind, MinimalSets};

/// In a marked graph, an empty siphon that stops a transition holds an empty cycle, and conversely.
fn is_live_marked_graph(system: &System) -> bool {
    let (net, least) = (&system.net, system.least_start());
    net.is_marked_graph()
        && !empty_siphon(&system.started_at(|place| least.count(place)).relaxed())
            .1
            .contains(&false)
}

/// Of two places that share a taker, one has all the takers of the other.
fn is_asymmetric_choice(net: &Net) -> bool {
    let is_within = |a: &[TransitionId], b: &[TransitionId]| {
        a.len() <= b.len() && a.iter().all(|id| b.binary_search(id).is_ok())
    };
    net.transitions().iter().all(|transition| {
        let takers: Vec<_> = transition.pre().places().map(|place| net.takers(place)).collect();
        let is_nested = |a| takers.iter().all(|b| is_within(a, b) || is_within(b, a));
        takers.iter().copied().all(is_nested)
    })
}

fn holds_marked_trap(system: &PlainSystem, siphon: &[PlaceId]) -> bool {
    let mut trap = Closed::new(&system.net, Kind::Trap);
    trap.remove(system.net.place_ids().filter(|p| siphon.binary_search(p).is_err()).collect());
    trap.places().into_iter().any(|place| system.start(place).tokens > 0)
}

/// Commoner's theorem: an asymmetric-choice net with no weights is live if each siphon holds a
/// marked trap. Free-choice nets and state machines are such nets, and so are marked graphs, which
/// need no list of siphons.
pub struct Commoner {
    system: PlainSystem,
    siphons: MinimalSets,
    next_siphon: LongStep,
    is_applicable: bool,
}

impl Commoner {
    pub fn new(system: PlainSystem) -> Self {
        Self {
            siphons: MinimalSets::new(&system.net, Kind::Siphon),
            system,
            next_siphon: LongStep::default(),
            is_applicable: false,
        }
    }
}

impl Inquiry for Commoner {
    fn resume(&mut self, facts: &mut Facts, meter: &mut Meter) -> Result<(), Pause> {
        if !self.is_applicable {
            if !facts.system.net.is_ordinary() || !is_asymmetric_choice(&facts.system.net) {
                return Ok(());
            }
            if is_live_marked_graph(&facts.system) {
                facts.settle(Live, true, Argument::MarkedGraph);
                facts.settle(Reversible, true, Argument::MarkedGraph);
                return Ok(());
            }
            self.is_applicable = true;
        }
        // Making a siphon minimal tries it without each place, and few of those tries go far.
        let work = facts.pass_work * (1 + facts.bounds.len().isqrt() as u64) / 4;
        while !self.siphons.is_over() {
            self.next_siphon.pay(work, meter)?;
            let siphon = self.siphons.step(meter.limits);
            meter.limits.check_time()?;
            if siphon.is_some_and(|siphon| !holds_marked_trap(&self.system, &siphon)) {
                return Ok(());
            }
        }
        if self.siphons.is_complete() {
            facts.settle(Live, true, Argument::Commoner);
        }
        Ok(())
    }
}
