//! What has been proved of a net so far, and what follows from it.

use super::runs::{Growth, end_of, fired};
use crate::certificate::Witness;
use crate::diagram::Size;
use crate::limits::Stop;
use crate::net::{
    Count, Marking, PlaceId, SpecialArc, System, Target, TransitionId, Unlike, Workflow,
};
use crate::search::shorten;
use crate::temporal::Basis;
use serde::{Deserialize, Serialize};

/// A question about the behaviour of a net that needs no target.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub enum Property {
    /// No place can hold more tokens than some number.
    Bounded,
    /// No place can hold two tokens.
    OneSafe,
    /// In each reachable marking some transition is enabled.
    DeadlockFree,
    /// Each transition can fire at least once.
    QuasiLive,
    /// From each reachable marking, each transition can fire again.
    Live,
    /// From each reachable marking, the start can be reached again.
    Reversible,
    /// Of a workflow net with one token in its source: it can always end with one token in its
    /// sink, leaves no other behind, and each transition can fire.
    Sound,
    /// Every run comes to a dead marking.
    Terminates,
}

use Property::{Bounded, DeadlockFree, Live, OneSafe, QuasiLive, Reversible, Sound, Terminates};

const ALL: [Property; 8] =
    [Bounded, OneSafe, DeadlockFree, QuasiLive, Live, Reversible, Terminates, Sound];

/// What shows that something never happens.
#[derive(Clone, Debug, PartialEq)]
pub enum Grounds {
    Graph,
    /// The decision diagram of all reachable markings.
    Diagram,
    /// These places are empty, and stay so.
    Siphon(Vec<PlaceId>),
    /// A search, whose proof was checked.
    Search,
    /// Of several dead transitions: each has one of those, but not the same.
    Various,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Argument {
    /// Nothing that would refute it happens.
    Never(Grounds),
    /// It follows from this property.
    Implied(Property),
    /// No transition that can fire raises this sum, in which each place counts.
    Weights(Vec<(PlaceId, u64)>),
    Grows(Growth),
    /// The run ends with several tokens in the place.
    Crowds(Witness, PlaceId),
    Deadlock(Witness),
    /// Each transition has been seen enabled.
    AllFire,
    /// The transitions whose fate is [`Firability::Dead`].
    Dead(Grounds),
    /// After the run, these transitions never fire again.
    Starves(Witness, Vec<TransitionId>, Grounds),
    /// After the run, its start is never reached again.
    NoReturn(Witness, Grounds),
    /// Each transition can fire from each node of the coverability graph, with its ω's as 0.
    LeastMarkings,
    /// A marked graph with a token on each cycle.
    MarkedGraph,
    /// An asymmetric-choice net with a marked trap in each siphon.
    Commoner,
    /// The net cannot get out of the markings from which each transition can still fire.
    Recurs,
    /// Each firing can be undone, and perhaps with no other tokens than it gave.
    Undoable {
        is_alone: bool,
    },
    /// Without these transitions each run ends, and only in the start.
    Drains(Vec<TransitionId>),
    /// Rules that keep soundness leave so many transitions, whose graph shows no fault.
    Reduces {
        transitions: usize,
        markings: usize,
    },
    /// A free-choice workflow with so many clusters meets the rank theorem.
    RankTheorem(usize),
    /// The workflow's graph, of so many markings, shows no fault.
    Completes(usize),
    /// Nor does its decision diagram, of this size.
    CompletesInDiagram(Size),
    /// The run marks the sink, and leaves other tokens behind.
    LeavesBehind(Witness),
    /// After the run, the workflow cannot end.
    CannotEnd(Witness),
    /// No case of the workflow uses these.
    Unused(Vec<TransitionId>, Grounds),
    /// What the decision of the claim `terminates` rests on.
    Runs(Basis),
}

#[derive(Clone, Debug, PartialEq)]
pub struct Judgement {
    pub holds: bool,
    pub reason: Argument,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Firability {
    Open,
    Fires,
    Dead,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum PlaceBound {
    /// So many can be reached, and perhaps more.
    AtLeast(Count),
    Exactly(Count),
    Unbounded,
}

#[derive(Clone, Debug)]
pub struct Facts {
    pub system: System,
    pub workflow: Result<Workflow, Unlike>,
    /// By transition.
    pub fates: Vec<Firability>,
    /// By transition: a run from the least start has enabled it, and so can one from any other.
    pub(super) fire_from_least: Vec<bool>,
    /// By place.
    pub bounds: Vec<PlaceBound>,
    /// The number of nodes, once the graph is complete.
    pub graph_size: Option<usize>,
    /// Once the diagram is whole.
    pub diagram_size: Option<Size>,
    pub markings_seen: usize,
    pub(super) asks_termination: bool,
    /// The limit, if any, that kept an inquiry from its end.
    pub stop: Option<Stop>,
    /// The work of one pass over the net.
    pub(super) pass_work: u64,
    findings: [Option<Judgement>; ALL.len()],
    /// Two proofs disagree about this property, which is a bug.
    disputed: Option<Property>,
}

impl Facts {
    pub(super) fn new(system: &System) -> Self {
        Self {
            system: system.clone(),
            workflow: Workflow::of(system),
            fates: vec![Firability::Open; system.net.transitions().len()],
            bounds: system.initial.iter().map(|start| PlaceBound::AtLeast(start.tokens)).collect(),
            fire_from_least: vec![false; system.net.transitions().len()],
            graph_size: None,
            diagram_size: None,
            markings_seen: 0,
            asks_termination: false,
            stop: None,
            pass_work: system.net.size(),
            findings: Default::default(),
            disputed: None,
        }
    }

    /// Those that can be asked of this net.
    pub fn properties(&self) -> impl Iterator<Item = Property> {
        ALL.into_iter().filter(|&property| match property {
            Sound => self.workflow.is_ok(),
            Terminates => self.asks_termination,
            _ => true,
        })
    }

    pub fn finding(&self, property: Property) -> Option<&Judgement> {
        self.findings[property as usize].as_ref().filter(|_| self.disputed.is_none())
    }

    pub fn answer(&self, property: Property) -> Option<bool> {
        self.finding(property).map(|finding| finding.holds)
    }

    pub fn is_open(&self, property: Property) -> bool {
        self.finding(property).is_none() && self.properties().any(|asked| asked == property)
    }

    pub fn open_count(&self) -> usize {
        self.properties().filter(|&property| self.is_open(property)).count()
    }

    pub fn with_fate(&self, fate: Firability) -> Vec<TransitionId> {
        self.system.net.transition_ids().filter(|id| self.fates[id.index()] == fate).collect()
    }

    pub fn own_places(&self) -> impl Iterator<Item = PlaceId> {
        self.system.net.place_ids().take(self.system.net.own_place_count())
    }

    pub fn has_one_start(&self) -> bool {
        self.system.has_one_start()
    }

    /// Whether it is a workflow net that starts with just one token.
    pub fn is_one_case(&self) -> bool {
        self.workflow.is_ok() && self.has_one_start() && self.system.least_start().total() == 1
    }

    /// Two tokens in a place of the user's.
    pub(super) fn crowding(&self) -> Target {
        Target::Cover(self.own_places().map(|place| Marking::from_sorted(&[(place, 2)])).collect())
    }

    pub(super) fn see_crowding(&mut self, run: Witness) -> Result<(), Stop> {
        let run = shorten(&self.system, &self.crowding(), run);
        let end = run.final_marking(&self.system).map_err(super::runs::bug)?;
        let place =
            self.own_places().find(|place| end[place.index()] > 1.into()).ok_or(Stop::Undecided)?;
        self.settle(OneSafe, false, Argument::Crowds(run, place));
        Ok(())
    }

    pub(super) fn see_deadlock(&mut self, run: Witness) {
        if self.answer(DeadlockFree) != Some(false) {
            self.settle(
                DeadlockFree,
                false,
                Argument::Deadlock(shorten(&self.system, &Target::Deadlock, run)),
            );
        }
    }

    /// A shorter way from the least start to where a run from there ends.
    pub(super) fn shortcut(&self, run: Witness) -> Result<Witness, Stop> {
        Ok(shorten(&self.system, &Target::Exactly(end_of(&self.system, &run)?), run))
    }

    pub fn note_stop(&mut self, stop: Stop) {
        if stop != Stop::Undecided {
            self.stop = Some(stop);
        }
    }

    /// The first reason stays.
    pub(super) fn settle(&mut self, property: Property, holds: bool, reason: Argument) {
        let finding = self.findings[property as usize].get_or_insert(Judgement { holds, reason });
        if finding.holds != holds {
            self.disputed = Some(property);
        }
    }

    pub(super) fn see_enabled(&mut self, id: TransitionId) {
        if std::mem::replace(&mut self.fates[id.index()], Firability::Fires) == Firability::Dead {
            self.disputed = Some(QuasiLive);
        }
    }

    pub(super) fn see_dead(&mut self, id: TransitionId, basis: &Grounds) {
        if std::mem::replace(&mut self.fates[id.index()], Firability::Dead) == Firability::Fires {
            self.disputed = Some(QuasiLive);
        }
        match &mut self.findings[QuasiLive as usize] {
            Some(Judgement { reason: Argument::Dead(known), .. }) if known == basis => {}
            Some(Judgement { reason: Argument::Dead(known), .. }) => *known = Grounds::Various,
            _ => self.settle(QuasiLive, false, Argument::Dead(basis.clone())),
        }
    }

    /// Nothing if no transition is known to be dead.
    pub(super) fn grounds_of_the_dead(&self) -> Option<&Grounds> {
        match &self.findings[QuasiLive as usize].as_ref()?.reason {
            Argument::Dead(grounds) => Some(grounds),
            _ => None,
        }
    }

    pub(super) fn see_tokens(&mut self, place: PlaceId, count: Count) {
        if let PlaceBound::AtLeast(most) = &mut self.bounds[place.index()] {
            *most = count.max(*most);
        }
    }

    pub(super) fn see_growth(&mut self, growth: Growth) {
        growth.pump.places.iter().for_each(|p| self.bounds[p.index()] = PlaceBound::Unbounded);
        self.settle(Bounded, false, Argument::Grows(growth));
    }

    /// Draws the conclusions of what is known.
    pub(super) fn conclude(&mut self) -> Result<(), Stop> {
        if self.answer(QuasiLive) == Some(true) {
            self.with_fate(Firability::Open).into_iter().for_each(|id| self.see_enabled(id));
        }
        if self.fates.iter().all(|&fate| fate == Firability::Fires) {
            self.settle(QuasiLive, true, Argument::AllFire);
        }
        if self.answer(OneSafe) == Some(true) {
            let own = self.bounds.iter_mut().take(self.system.net.own_place_count());
            let full = own.filter(|bound| **bound == PlaceBound::AtLeast(1));
            full.for_each(|bound| *bound = PlaceBound::Exactly(1));
        }
        // Twice, since one conclusion can lead to another that comes earlier in the list.
        for property in [ALL, ALL].into_iter().flatten() {
            for (next, holds) in self.consequences(property) {
                if self.answer(next) != Some(holds) {
                    let shared = self.finding(property).filter(|_| !holds);
                    let reason = shared.map_or(Argument::Implied(property), |it| it.reason.clone());
                    self.settle(next, holds, reason);
                }
            }
        }
        self.prefer_deadlock();
        let fault = |property| Stop::Internal(format!("two proofs disagree on {property:?}"));
        self.disputed.map(fault).map_or(Ok(()), Err)
    }

    /// A deadlock is the plainest point of no return, so it replaces one that was found before it.
    fn prefer_deadlock(&mut self) {
        for (property, holds) in self.consequences(DeadlockFree) {
            let reason = self.findings[property as usize].as_ref().map(|it| &it.reason);
            if !holds && matches!(reason, Some(Argument::Starves(..) | Argument::NoReturn(..))) {
                self.findings[property as usize] = self.findings[DeadlockFree as usize].clone();
            }
        }
    }

    /// A refutation passes its reason on.
    fn consequences(&self, property: Property) -> Vec<(Property, bool)> {
        let Some(Judgement { holds, reason }) = self.finding(property) else { return Vec::new() };
        let has_transitions = !self.fates.is_empty();
        let fires = |id: &TransitionId| self.fates[id.index()] == Firability::Fires;
        // A run also fires with more tokens, unless a special arc counts them.
        let fires_from_each_start = || {
            let is_open = |arc: SpecialArc| self.system.start(arc.source()).at_least;
            self.has_one_start()
                || !self.fire_from_least.contains(&false)
                    && !self.system.net.special_arcs().any(is_open)
        };
        let rules = match (property, holds, reason) {
            (Bounded, false, _) => vec![(OneSafe, true)],
            (OneSafe, true, _) => vec![(Bounded, true)],
            (DeadlockFree, false, Argument::Deadlock(run)) => {
                vec![(Live, has_transitions), (Reversible, !fired(&run.steps).is_empty())]
            }
            (QuasiLive, false, _) => vec![(Live, true)],
            (Live, true, _) => vec![(QuasiLive, true), (DeadlockFree, has_transitions)],
            // A way back to the start would let them fire again.
            (Live, false, Argument::Starves(_, starved, _)) => {
                vec![(Reversible, self.has_one_start() && starved.iter().any(fires))]
            }
            (Reversible, true, _) => {
                vec![(Live, fires_from_each_start() && self.answer(QuasiLive) == Some(true))]
            }
            (Sound, true, _) => {
                vec![(Bounded, self.is_one_case()), (QuasiLive, self.is_one_case())]
            }
            _ => Vec::new(),
        };
        rules.into_iter().filter(|rule| rule.1).map(|rule| (rule.0, *holds)).collect()
    }
}
