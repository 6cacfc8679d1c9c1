//! One question, as the engines share it. Each part is worked out when the first of them needs it.

use super::SharedSystem;
use super::knowledge::Knowledge;
use super::pairs::Pairs;
use super::reduce::Reduction;
use crate::certificate::{Certificate, Invalid};
use crate::explore::{Distance, Game};
use crate::logic::Condition;
use crate::net::{Formula, Marking, PlainProblem, Target, TransitionId};
use std::ops::Deref;
use std::sync::{Arc, OnceLock};

pub struct Instance {
    pub shared: SharedSystem,
    pub target: Target,
    /// Whether an engine may solve linear programs over the whole net, which cannot be interrupted.
    pub allows_programs: bool,
    /// The coverability engines have the same question, so they need not be asked about its parts.
    pub is_beside_coverability: bool,
    /// What proofs are checked against: the target as it was written, or else as it is searched for.
    pub condition: OnceLock<Condition>,
    minimal: OnceLock<Option<Vec<Marking>>>,
    formula: OnceLock<Formula>,
    start: OnceLock<Game>,
    reduction: OnceLock<Option<Arc<Reduction>>>,
    /// What the pairs have left of the reduction.
    pub(super) narrowed: OnceLock<(Arc<Reduction>, Arc<Pairs>)>,
    /// The question from the other end, if the target is one marking.
    pub(super) turned: OnceLock<Option<Arc<Instance>>>,
}

/// A question about a plain net.
#[derive(Clone)]
pub struct PlainInstance {
    pub instance: Arc<Instance>,
    pub(super) known: Arc<Knowledge>,
}

impl Deref for PlainInstance {
    type Target = Instance;

    fn deref(&self) -> &Instance {
        &self.instance
    }
}

impl Instance {
    pub fn new(shared: &SharedSystem, target: Target) -> Self {
        let (minimal, formula, start, reduction, narrowed, turned) = Default::default();
        let (shared, allows_programs, is_beside_coverability) = (shared.clone(), true, false);
        Self {
            shared,
            target,
            allows_programs,
            is_beside_coverability,
            condition: OnceLock::new(),
            minimal,
            formula,
            start,
            reduction,
            narrowed,
            turned,
        }
    }

    pub fn plain(self: &Arc<Self>) -> Option<PlainInstance> {
        Some(PlainInstance {
            known: Arc::clone(self.shared.knowledge()?),
            instance: Arc::clone(self),
        })
    }

    /// The target's minimal markings, if it has some and they are not too many.
    pub fn minimal(&self) -> Option<&[Marking]> {
        let expand = || Some(self.target.expanded().markings()?.to_vec());
        self.target.markings().or_else(|| self.minimal.get_or_init(expand).as_deref())
    }

    /// The smallest problem so far that has the same answer, for coverability in a plain net.
    pub fn reduction(&self) -> Option<&Arc<Reduction>> {
        let reduce = || {
            let (system, targets) = (self.shared.system().plain()?, self.minimal()?.to_vec());
            Some(Arc::new(Reduction::new(Arc::new(PlainProblem { system, targets }))))
        };
        let narrowed = self.narrowed.get().map(|narrowed| &narrowed.0);
        narrowed.or_else(|| self.reduction.get_or_init(reduce).as_ref())
    }

    pub fn check(&self, proof: &Certificate) -> Result<(), Invalid> {
        let condition = self.condition.get_or_init(|| self.target.to_condition());
        proof.check_target(self.shared.system(), condition)
    }

    pub(super) fn formula(&self) -> &Formula {
        self.formula.get_or_init(|| self.target.formula(&self.shared.system().net).into_owned())
    }

    /// The token game, in which a transition is appended that feeds each "at least" place.
    pub(super) fn start(&self) -> &Game {
        self.start.get_or_init(|| match (self.shared.knowledge(), self.shared.system()) {
            (Some(known), _) => Game::new(&known.system, self.formula(), |it| useful(known, it)),
            (None, system) => {
                let supplied = system.supplied(|_| String::new());
                let is_own = |id| !supplied.net.is_supply(id);
                Game::new(&supplied, self.formula(), |_| {
                    supplied.net.transition_ids().map(is_own).collect()
                })
            }
        })
    }

    /// Tokens that come later could refill a reset place or pass an inhibitor. So where the net is
    /// not plain, its supplies fire before all else or not at all.
    pub(super) fn supplies_at_start(&self) -> impl Iterator<Item = TransitionId> + use<> {
        let (all, own) =
            (self.start().net().transition_ids(), self.shared.system().net.transitions());
        all.take(if self.shared.knowledge().is_some() { 0 } else { usize::MAX }).skip(own.len())
    }
}

/// The transitions that can bring the formula nearer, and those that can help to enable one of
/// these. Leaving the others out of a run keeps it a run, and makes no comparison worse.
fn useful(known: &Knowledge, distance: &Distance) -> Vec<bool> {
    let (net, live) = (&known.system.net, &known.live);
    let helps = |id: &TransitionId| {
        net.transition(*id).effect().iter().any(|&(place, by)| distance.is_helped_by(place, by))
    };
    let mut open: Vec<TransitionId> = net.transition_ids().filter(helps).collect();
    let (mut is_useful, mut is_needed) = (vec![false; live.len()], vec![false; net.places().len()]);
    while let Some(id) = open.pop() {
        if live[id.index()] && !std::mem::replace(&mut is_useful[id.index()], true) {
            for place in net.transition(id).pre().places() {
                if !std::mem::replace(&mut is_needed[place.index()], true) {
                    open.extend(net.raisers(place));
                }
            }
        }
    }
    is_useful
}
