//! Engines for nets with inhibitor, reset or transfer arcs.

use super::forward::Forward;
use super::pairs::Pairs;
use super::{Instance, Prover, SharedSystem, StartSearch};
use crate::certificate::{Certificate, Firing};
use crate::limits::{Meter, Pause, Resumable, Stop, TURN};
use crate::net::{Count, Entry, Marking, Problem, SpecialArc, System, Target, Transition};
use crate::search::{Backward, Finding, Method, Minbottle, Proof, Prune, Pruner};
use crate::upward::OMEGA;
use std::sync::Arc;

/// Algorithm 3, which here also drops whatever holds an impossible pair of tokens.
pub struct PairedBackward {
    problem: Arc<Problem>,
    pairs: Option<Pairs>,
    search: Option<Backward>,
    method: Option<Method>,
}

/// Without the "at least" places. What is moved out of one counts as `flood` tokens.
fn bounded_part(system: &System, flood: Count) -> System {
    let is_open = |place| system.start(place).at_least;
    let bounded = |transition: &Transition| {
        let kept = transition.renumbered(|place| (!is_open(place)).then_some(place));
        let filled = transition.transfers().filter(|it| is_open(it.0)).filter_map(|it| it.1);
        let post = filled
            .filter(|&to| !is_open(to))
            .map(|to| (to, flood))
            .chain(kept.post().iter().copied());
        let post = Marking::join(post.collect());
        Transition::new(kept.name.clone(), kept.pre().clone(), post)
            .with_special(kept.special().to_vec())
    };
    let transitions = system.net.transitions().iter().map(bounded).collect();
    System { net: system.net.with_transitions(transitions), initial: system.initial.clone() }
}

/// Karp–Miller search, which can still prove "safe". A node stands for all markings below it, and
/// an inhibitor may let some of those pass, so the inhibitors are left out.
pub fn forward(instance: &Instance) -> Option<Forward> {
    let mut system = bounded_part(instance.shared.system(), OMEGA);
    let uninhibited = |transition: &Transition| {
        let mut special = transition.special().to_vec();
        special.retain(|arc| !matches!(arc, SpecialArc::Inhibitor(..)));
        transition.clone().with_special(special)
    };
    let transitions = system.net.transitions().iter().map(uninhibited).collect();
    system.net = system.net.with_transitions(transitions);
    let bounded = |target: &Marking| target.restricted(|place| !system.start(place).at_least);
    let targets = instance.minimal()?.iter().map(bounded).collect();
    Some(Forward::approximate(&system, targets))
}

impl PairedBackward {
    pub fn new(instance: &Instance) -> Option<Self> {
        let (system, targets) = (instance.shared.system().clone(), instance.minimal()?.to_vec());
        let pairs = Pairs::new(&bounded_part(&system, 2));
        Some(Self {
            problem: Arc::new(Problem { system, targets }),
            pairs,
            search: None,
            method: None,
        })
    }
}

impl Resumable for PairedBackward {
    type Output = Certificate;

    fn resume(&mut self, meter: &mut Meter) -> Result<Certificate, Pause> {
        self.pairs.as_mut().map_or(Ok(()), |pairs| pairs.close(meter))?;
        let search = self.search.get_or_insert_with(|| {
            let (problem, pruner) =
                (Arc::clone(&self.problem), Pruner::new(&self.problem, Prune::Continuous));
            let mut search = Backward::new(Arc::clone(&problem), pruner, Some(Minbottle::PAPER));
            search.possible = self.pairs.take().map(|pairs| {
                let table = pairs.table();
                let allows = move |marking: &[Entry]| {
                    let bounded =
                        marking.iter().copied().filter(|it| !problem.start(it.0).at_least);
                    pairs.allows(&bounded.collect::<Vec<_>>())
                };
                (Box::new(allows) as _, table)
            });
            search
        });
        meter.spend(TURN);
        let outcome = search.advance(TURN, meter.limits)?.ok_or(Pause::Yield)?;
        self.method = outcome.method;
        match outcome.finding {
            Finding::Proved(proof) => Ok(proof),
            Finding::Stopped(stop) => Err(stop.into()),
            Finding::SafeUncertified => Err(Stop::Undecided.into()),
        }
    }

    fn bytes(&self) -> usize {
        self.search.as_ref().map_or(0, Resumable::bytes)
    }
}

impl Prover for PairedBackward {
    fn method(&self) -> Option<Method> {
        self.method
    }

    fn is_complete(&self) -> bool {
        !self.problem.net.special_arcs().any(|arc| matches!(arc, SpecialArc::Inhibitor(..)))
    }

    fn markings(&self) -> usize {
        self.search.as_ref().map_or(0, |search| search.progress().markings)
    }
}

/// Puts the question to the relaxed net. Its "safe" holds of the real one; its run must be tried.
pub struct Relaxed {
    instance: Arc<Instance>,
    start_search: StartSearch,
    search: Option<Box<dyn Resumable<Output = Proof>>>,
}

impl Relaxed {
    pub fn new(instance: &Arc<Instance>, start_search: StartSearch) -> Self {
        Self { instance: Arc::clone(instance), start_search, search: None }
    }
}

fn is_within(steps: &[Firing], transitions: usize) -> bool {
    steps.iter().all(|step| match step {
        Firing::Once(id) => id.index() < transitions,
        Firing::Repeat(_, body) => is_within(body, transitions),
    })
}

impl Resumable for Relaxed {
    type Output = Certificate;

    fn resume(&mut self, meter: &mut Meter) -> Result<Certificate, Pause> {
        let (instance, system) = (&self.instance, self.instance.shared.system());
        let search = self.search.get_or_insert_with(|| {
            // "Deadlock" would mean something else there.
            let target = match &instance.target {
                Target::Deadlock => Target::Linear(instance.formula().clone()),
                other => other.clone(),
            };
            (self.start_search)(&SharedSystem::new(&system.relaxed()), target)
        });
        meter.spend(TURN);
        match search.advance(TURN, meter.limits)?.ok_or(Pause::Yield)?.certificate {
            Certificate::Unsafe(run) if !is_within(&run.steps, system.net.transitions().len()) => {
                Err(Stop::Undecided.into())
            }
            run @ Certificate::Unsafe(_) if instance.check(&run).is_err() => {
                Err(Stop::Undecided.into())
            }
            proof => Ok(proof),
        }
    }

    fn bytes(&self) -> usize {
        self.search.as_ref().map_or(0, |search| search.bytes())
    }
}

impl Prover for Relaxed {}
