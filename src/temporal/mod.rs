//! Decides claims in CTL and LTL.
//!
//! A claim is first simplified, by what holds at the start and by what the portfolio shows never to
//! happen. Several methods race on what is left: see [`ClaimSearch`]. A lasso is believed only once
//! the checker has replayed it, and any other answer names what it rests on.

mod advice;
mod ctl;
mod cycles;
mod dag;
pub mod labelling;
mod lazy_graph;
mod ltl;
mod pacer;
mod race;
mod reaching;
mod starts;
mod symbolic;
mod termination;

pub use advice::{Advice, FairnessLine, Remedy};
pub use race::{ClaimSearch, Methods};

use crate::certificate::{Invalid, Lasso, Witness};
use crate::engines::SharedSystem;
use crate::logic::{Claim, Fairness};
use crate::net::{Literal, Marking, PlaceId, System, TransitionId};
use crate::search::Proof;
use dag::{Dag, Subformula};
use pacer::Pacer;
use std::sync::Arc;

/// Whether a claim holds on the fair runs of a system.
#[derive(Clone, Debug)]
pub struct Question {
    pub shared: SharedSystem,
    pub claim: Arc<Claim>,
    pub fairness: Arc<Fairness>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Decision {
    pub holds: bool,
    pub basis: Basis,
    /// Of several starts, one from which the claim fails, if its basis does not say.
    pub start: Option<Marking>,
}

/// What a decision rests on.
#[derive(Clone, Debug, PartialEq)]
pub enum Basis {
    /// It has passed the checker.
    Lasso(Lasso),
    /// The claim only asks whether a target can be reached, and this is the checked proof.
    Proof(Proof),
    /// The start and the laws of logic.
    Start,
    /// Those, and checked proofs about which markings can be reached.
    Searches,
    /// Those, and weights which show that every run ends.
    Endings,
    /// The product with an automaton, of which so many markings were visited.
    Product { markings: usize },
    /// A random run, after which the automaton asks for nothing more.
    Walk,
    /// Local CTL checking, which visited so many markings.
    Local { markings: usize },
    /// Fixpoints on the decision diagram of all reachable markings.
    Diagram,
    /// Each firing lowers this sum.
    Weights(Vec<(PlaceId, u64)>),
    /// Each loop of the coverability graph loses tokens.
    LossyLoops,
}

/// What a method of the race ends with.
enum Finding {
    /// These tests hold in some reachable marking.
    Seen(Vec<Literal>),
    /// This one holds in none.
    Never(Literal),
    /// This one holds after some run.
    Reached(Literal, Witness),
    RunsEnd(Basis),
    /// Whether a part of the claim holds at the start.
    Part(Subformula, Decision),
    Whole(Decision),
}

/// A part of a claim, as a method is given it.
#[derive(Clone)]
struct Goal {
    question: Question,
    dag: Arc<Dag>,
    formula: Subformula,
}

impl Question {
    pub fn new(system: &System, claim: Claim, fairness: Fairness) -> Self {
        let (claim, fairness) = (Arc::new(claim), Arc::new(fairness));
        Self { shared: SharedSystem::new(system), claim, fairness }
    }

    pub fn system(&self) -> &System {
        self.shared.system()
    }

    pub fn check(&self, lasso: &Lasso) -> Result<(), Invalid> {
        lasso.check(self.system(), &self.claim, &self.fairness)
    }

    fn has_one_start(&self) -> bool {
        self.system().has_one_start()
    }

    fn size(&self) -> u64 {
        self.system().net.size()
    }
}

impl Decision {
    fn new(holds: bool, basis: Basis) -> Self {
        Self { holds, basis, start: None }
    }

    pub fn lasso(&self) -> Option<&Lasso> {
        if let Basis::Lasso(lasso) = &self.basis { Some(lasso) } else { None }
    }

    pub fn is_certified(&self) -> bool {
        matches!(self.basis, Basis::Lasso(_) | Basis::Proof(_))
    }
}

impl Goal {
    /// An automaton leaves a marking as it reads it, so the last step is seldom needed.
    fn refuted_by_prefix(&self, steps: Vec<TransitionId>, pacer: &mut Pacer) -> Option<Finding> {
        let shorter = steps[..steps.len().saturating_sub(1)].to_vec();
        [shorter, steps].into_iter().find_map(|it| self.refuted_by(it, None, pacer).ok())
    }

    /// The claim's failure, if the checker accepts this run from the start as showing it.
    fn refuted_by(
        &self,
        steps: Vec<TransitionId>,
        cycle: Option<Vec<TransitionId>>,
        pacer: &mut Pacer,
    ) -> Result<Finding, Invalid> {
        let start = self.question.system().least_start();
        let initial = start.iter().map(|&(place, count)| (place, count.into())).collect();
        let lasso = Lasso { initial, steps, cycle };
        let each_step = 10 + self.dag.size() + self.question.fairness.iter().count() as u64;
        pacer.charge(
            lasso.length() as u64 * each_step + self.question.system().initial.len() as u64,
        );
        self.question.check(&lasso)?;
        // A loop that gains tokens may show the failure only from a later round on.
        let lasso = Some(tidied(lasso.clone()))
            .filter(|it| self.question.check(it).is_ok())
            .unwrap_or(lasso);
        Ok(Finding::Whole(Decision::new(false, Basis::Lasso(lasso))))
    }
}

/// The same endless run, with the shortest loop and the shortest way in.
fn tidied(mut lasso: Lasso) -> Lasso {
    let Some(cycle) = lasso.cycle.as_mut().filter(|cycle| !cycle.is_empty()) else { return lasso };
    let length = cycle.len();
    let is_period = |&n: &usize| length.is_multiple_of(n) && cycle[n..] == cycle[..length - n];
    let period = (1..length).find(is_period).unwrap_or(length);
    cycle.truncate(period);
    let backward = lasso.steps.iter().rev().zip(cycle.iter().rev().cycle());
    let shared = backward.take_while(|(a, b)| a == b).count();
    lasso.steps.truncate(lasso.steps.len() - shared);
    cycle.rotate_right(shared % period);
    lasso
}
