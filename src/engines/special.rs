//! Engines for nets with inhibitor, reset or transfer arcs.

use super::forward::Forward;
use super::pairs::Pairs;
use super::{Instance, Prover, SharedSystem};
use crate::certificate::{Certificate, Firing};
use crate::limits::{Limits, Meter, Pause, Stop, TURN};
use crate::net::{Count, Entry, Marking, Problem, SpecialArc, System, Target, Transition};
use crate::search::{Backward, Finding, Method, Minbottle, Prune, Pruner, Search};
use crate::upward::OMEGA;
use std::sync::Arc;

/// Starts a search on another net, or for another target.
pub type Inquirer = fn(&SharedSystem, Target, Limits) -> Box<dyn Search + Send>;

/// Gives `search` a turn.
fn advance(
    search: &mut dyn Search,
    meter: &mut Meter,
) -> Result<(Option<Method>, Certificate), Pause> {
    meter.spend(TURN);
    let outcome = search.advance(TURN).ok_or(Pause::Yield)?;
    match outcome.finding {
        Finding::Proved(proof) => Ok((outcome.method, proof)),
        Finding::Stopped(stop) => Err(stop.into()),
        Finding::SafeUncertified => Err(Stop::Undecided.into()),
    }
}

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

/// Karp–Miller search, which can still prove "safe".
pub fn forward(instance: &Instance) -> Option<Forward> {
    let system = bounded_part(instance.shared.system(), OMEGA);
    let bounded = |target: &Marking| target.restricted(|place| !system.start(place).at_least);
    let targets = instance.minimal()?.iter().map(bounded).collect();
    Some(Forward::approximate(Problem { system, targets }))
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

impl Prover for PairedBackward {
    fn run(&mut self, meter: &mut Meter) -> Result<Certificate, Pause> {
        self.pairs.as_mut().map_or(Ok(()), |pairs| pairs.close(meter))?;
        let search = self.search.get_or_insert_with(|| {
            let (problem, pruner) =
                (Arc::clone(&self.problem), Pruner::new(&self.problem, Prune::Continuous));
            let mut search =
                Backward::new(Arc::clone(&problem), pruner, Some(Minbottle::PAPER), meter.limits);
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
        let proof;
        (self.method, proof) = advance(search, meter)?;
        Ok(proof)
    }

    fn method(&self) -> Option<Method> {
        self.method
    }

    fn is_complete(&self) -> bool {
        !self.problem.net.special_arcs().any(|arc| matches!(arc, SpecialArc::Inhibitor(..)))
    }

    fn markings(&self) -> usize {
        self.search.as_ref().map_or(0, |search| search.progress().markings)
    }

    fn bytes(&self) -> usize {
        self.search.as_ref().map_or(0, Search::bytes)
    }
}

/// Puts the question to the relaxed net. Its "safe" holds of the real one; its run must be tried.
pub struct Relaxed {
    instance: Arc<Instance>,
    inquirer: Inquirer,
    search: Option<Box<dyn Search + Send>>,
}

impl Relaxed {
    pub fn new(instance: &Arc<Instance>, inquirer: Inquirer) -> Self {
        Self { instance: Arc::clone(instance), inquirer, search: None }
    }
}

fn is_within(steps: &[Firing], transitions: usize) -> bool {
    steps.iter().all(|step| match step {
        Firing::Once(id) => id.index() < transitions,
        Firing::Repeat(_, body) => is_within(body, transitions),
    })
}

impl Prover for Relaxed {
    fn run(&mut self, meter: &mut Meter) -> Result<Certificate, Pause> {
        let (instance, system) = (&self.instance, self.instance.shared.system());
        let search = self.search.get_or_insert_with(|| {
            // "Deadlock" would mean something else there.
            let target = match &instance.target {
                Target::Deadlock => Target::Linear(instance.formula().clone()),
                other => other.clone(),
            };
            (self.inquirer)(&SharedSystem::new(&system.relaxed()), target, meter.limits)
        });
        match advance(&mut **search, meter)?.1 {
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
