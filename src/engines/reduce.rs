//! Makes a problem smaller without changing its answer, and carries proofs back.
//!
//! Places keep their ids. The reduced net has no arcs at places that are unbounded from the start,
//! no transition that can never fire, and no two transitions that are equal.

use crate::certificate::{Certificate, Invariant, PairTable, Safety};
use crate::continuous::empty_siphon;
use crate::limits::Stop;
use crate::net::{
    Entry, Initial, Marking, PlaceId, PlainNet, PlainProblem, PlainSystem, TransitionId,
};
use crate::search::WitnessBuilder;
use rustc_hash::FxHashSet;
use std::sync::Arc;

pub struct Reduction {
    pub original: Arc<PlainProblem>,
    pub problem: Arc<PlainProblem>,
    pub pairs: Option<PairTable>,
    /// The original of each transition, and of each target.
    transitions: Vec<TransitionId>,
    targets: Vec<u32>,
    siphon: Vec<PlaceId>,
    /// Each may rely on those before it.
    pumps: Vec<Pumper>,
}

/// A transition that can fire for ever.
#[derive(Clone)]
struct Pumper {
    transition: TransitionId,
    /// The places that it newly pumps, with the tokens that they start with.
    places: Vec<Entry>,
}

impl Reduction {
    pub fn new(original: Arc<PlainProblem>) -> Self {
        let (siphon, live) = empty_siphon(&original);
        let (initial, pumps) = pump(&original);
        let is_bounded = |place: PlaceId| !initial[place.index()].at_least;
        let mut seen = FxHashSet::default();
        let (mut kept, mut transitions) = (Vec::new(), Vec::new());
        for id in original.net.transition_ids().filter(|id| live[id.index()]) {
            let transition = original.net.transition(id);
            if transition.effect().iter().any(|&(place, by)| by > 0 && is_bounded(place)) {
                let arcs = (
                    transition.pre().restricted(is_bounded),
                    transition.post().restricted(is_bounded),
                );
                if seen.insert(arcs.clone()) {
                    kept.push(arcs);
                    transitions.push(id);
                }
            }
        }
        let can_be_marked =
            |target: &Marking| target.places().all(|p| siphon.binary_search(&p).is_err());
        let open = original.targets.iter().zip(0..).filter(|(target, _)| can_be_marked(target));
        let (open, targets) =
            open.map(|(target, index)| (target.restricted(is_bounded), index)).unzip();
        let system =
            PlainSystem::new(PlainNet::anonymous(initial.len(), kept.into_iter()), initial);
        let problem = Arc::new(PlainProblem { system, targets: open });
        Self { original, problem, pairs: None, transitions, targets, siphon, pumps }
    }

    /// Leaves out the transitions and targets that hold something outside `table`.
    pub fn with_pairs(&self, table: PairTable, is_possible: impl Fn(&[Entry]) -> bool) -> Self {
        let (net, initial, targets) =
            (&self.problem.net, &self.problem.initial, &self.problem.targets);
        let kept = net.transitions().iter().zip(self.transitions.iter().copied());
        let (kept, transitions): (Vec<_>, _) =
            kept.filter(|(transition, _)| is_possible(transition.pre())).unzip();
        let open = targets.iter().cloned().zip(self.targets.iter().copied());
        let (open, targets) = open.filter(|(target, _)| is_possible(target)).unzip();
        let arcs = kept.into_iter().map(|kept| (kept.pre().clone(), kept.post().clone()));
        let system = PlainSystem::new(PlainNet::anonymous(initial.len(), arcs), initial.clone());
        Self {
            original: Arc::clone(&self.original),
            problem: Arc::new(PlainProblem { system, targets: open }),
            pairs: Some(table),
            transitions,
            targets,
            siphon: self.siphon.clone(),
            pumps: self.pumps.clone(),
        }
    }

    /// A proof that takes no search: the start covers a target, or no target is left.
    pub fn evident_proof(&self) -> Result<Option<Certificate>, Stop> {
        let problem = &self.problem;
        match problem.targets.iter().position(|target| problem.starts_above(target)) {
            Some(index) => self.lift_witness(self.witness_for(index)).map(Some),
            None => Ok(self.proof_if_no_target()),
        }
    }

    pub fn proof_if_no_target(&self) -> Option<Certificate> {
        let invariant = Invariant::Basis { basis: Vec::new(), exclusions: Default::default() };
        self.problem.targets.is_empty().then(|| self.lift_safety(Safety::of(invariant)))
    }

    pub fn original_transition(&self, transition: TransitionId) -> TransitionId {
        self.transitions[transition.index()]
    }

    /// The transitions that pump the places which the reduced net takes as unbounded, in order.
    pub fn pumping(&self) -> impl Iterator<Item = TransitionId> {
        self.pumps.iter().map(|pump| pump.transition)
    }

    pub fn original_target(&self, index: usize) -> u32 {
        self.targets[index]
    }

    /// An empty witness, over the original net, for the reduced target `index`.
    pub fn witness_for(&self, index: usize) -> WitnessBuilder<'_> {
        WitnessBuilder::new(&self.original, &self.original.targets[self.targets[index] as usize])
    }

    /// Completes a witness with the pumping that the reduced net takes for granted.
    pub fn lift_witness(&self, mut witness: WitnessBuilder) -> Result<Certificate, Stop> {
        for pump in self.pumps.iter().rev() {
            witness.prepend_pump(&[pump.transition], &pump.places);
        }
        witness.finish().map(Certificate::Unsafe)
    }

    /// A transition that raises no bounded place was left out. Putting it back can spoil a
    /// trap, but not where it matters: the tight weights before each trap drop it.
    pub fn lift_safety(&self, safety: Safety) -> Certificate {
        let unbounded =
            self.pumps.iter().flat_map(|pump| &pump.places).map(|entry| entry.0).collect();
        Certificate::Safe(Safety {
            unbounded,
            siphon: self.siphon.clone(),
            pairs: self.pairs.clone(),
            ..safety
        })
    }
}

/// Finds the places that an initially enabled transition raises while lowering only unbounded ones.
fn pump(problem: &PlainProblem) -> (Vec<Initial>, Vec<Pumper>) {
    let net = &problem.net;
    let mut initial = problem.initial.clone();
    let mut pumps = Vec::new();
    let mut open: std::collections::VecDeque<TransitionId> = net.transition_ids().collect();
    while let Some(id) = open.pop_front() {
        let transition = net.transition(id);
        let changes = || transition.effect().iter().filter(|c| !initial[c.0.index()].at_least);
        let is_enabled =
            transition.pre().iter().all(|&(p, count)| initial[p.index()].allows(count));
        if !is_enabled || changes().any(|change| change.1 < 0) || changes().next().is_none() {
            continue;
        }
        let pumped: Vec<Entry> = changes().map(|&(p, _)| (p, initial[p.index()].tokens)).collect();
        for &(place, _) in &pumped {
            initial[place.index()].at_least = true;
            open.extend(net.takers(place));
        }
        pumps.push(Pumper { transition: id, places: pumped });
    }
    (initial, pumps)
}
