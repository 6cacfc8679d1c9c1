//! Algorithm 2 of the paper: Q-reachability, and Q-coverability from it.
//!
//! Invariant: a continuous run to the goal fires only `live` transitions and leaves exactly the
//! goal's count in each `exact` place. `steps` proves it.

use super::firing_set::{FiringSet, Heading, firing_set};
use super::programs::Incidence;
use crate::certificate::{Frame, Step, Weights, check_refutation};
use crate::limits::{Limits, Stop};
use crate::lp::Precision;
use crate::net::{Goal, PlaceId, PlainSystem, TransitionId};
use dashu_int::IBig;
use dashu_ratio::RBig;
use serde::{Deserialize, Serialize};

/// The tests that can rule a marking out, weakest first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Test {
    /// The state inequation.
    Inequation,
    /// The state equation, with each trap that starts marked still marked (Section 4.3).
    Traps,
    Continuous,
}

#[derive(Clone, Debug)]
pub struct Decision {
    /// The rounds so far; a refutation if there is no evidence.
    pub steps: Vec<Step>,
    pub evidence: Option<Evidence>,
}

/// The three conditions of the paper's Proposition 4, met. The weaker tests give no orders.
#[derive(Clone, Debug, Default)]
pub struct Evidence {
    pub counts: Vec<(TransitionId, RBig)>,
    /// The change that the counts make to each place.
    pub change: Vec<RBig>,
    pub forward: Vec<TransitionId>,
    pub backward: Vec<TransitionId>,
}

/// Decides `goal` exactly. To be reached exactly, the system must have no "at least" place:
/// see [`PlainSystem::with_supplies`].
pub fn decide(
    system: &PlainSystem,
    goal: &Goal,
    test: Test,
    limits: &Limits,
) -> Result<Decision, Stop> {
    let mut rounds = Rounds::new(system, goal, test, vec![true; system.net.transitions().len()]);
    let evidence = rounds.run(Precision::Exact, limits)?.into_evidence()?;
    if evidence.is_none() {
        check_refutation(&Frame::new(system), goal, &rounds.steps)
            .map_err(|e| Stop::Internal(e.0))?;
    }
    Ok(Decision { steps: rounds.steps, evidence })
}

/// The steps are exact, but finding none proves nothing.
pub fn refute_in_floats(
    system: &PlainSystem,
    goal: &Goal,
    limits: &Limits,
) -> Result<Option<Vec<Step>>, Stop> {
    let mut rounds =
        Rounds::new(system, goal, Test::Continuous, vec![true; system.net.transitions().len()]);
    let end = rounds.run(Precision::Float, limits)?;
    Ok(matches!(end, Conclusion::Refuted).then_some(rounds.steps))
}

pub(super) enum Conclusion {
    Refuted,
    Holds(Evidence),
    /// Floats found nothing either way.
    Unsettled,
}

impl Conclusion {
    pub(super) fn into_evidence(self) -> Result<Option<Evidence>, Stop> {
        match self {
            Self::Refuted => Ok(None),
            Self::Holds(evidence) => Ok(Some(evidence)),
            Self::Unsettled => Err(Stop::Internal("the exact simplex settled nothing".into())),
        }
    }
}

/// Small tight weights read well and are reusable, but each takes a round of its own.
const ROUNDS_WITH_SMALL_WEIGHTS: usize = 6;

pub(super) struct Rounds<'a> {
    system: &'a PlainSystem,
    goal: &'a Goal,
    test: Test,
    /// For each transition, whether a run to the goal may still fire it.
    pub live: Vec<bool>,
    /// For each place, whether it is known to end with just the goal's count.
    exact: Vec<bool>,
    pub steps: Vec<Step>,
    /// The total size of the programs solved.
    pub work: u64,
}

impl<'a> Rounds<'a> {
    pub fn new(system: &'a PlainSystem, goal: &'a Goal, test: Test, live: Vec<bool>) -> Self {
        let exact = vec![goal.exact; system.initial.len()];
        Self { system, goal, test, live, exact, steps: Vec::new(), work: 0 }
    }

    /// Each round tries floats first, and goes on to `last_resort` if they settle nothing.
    ///
    /// Invariant: each run to the goal fires only `live` transitions and leaves the goal's very count
    /// in each `exact` place, and `steps` prove it. So a final step refutes the goal, and counts that
    /// fire all of `live` meet it, since no siphon or trap is left to block them. The programs hand
    /// back only what holds exactly, so floats can miss an answer but not give a wrong one.
    ///
    /// The loop ends: a round that goes on drops a transition or makes a place exact, which cannot
    /// be undone, or else raises the precision, which happens once between two such gains.
    pub fn run(&mut self, last_resort: Precision, limits: &Limits) -> Result<Conclusion, Stop> {
        let mut precision = Precision::Float;
        let mut seeks_refutation = true;
        let mut small_rounds = ROUNDS_WITH_SMALL_WEIGHTS;
        loop {
            seeks_refutation |= self.drop_by_siphons_and_traps();
            if self.steps.last().is_some_and(Step::is_final) {
                return Ok(Conclusion::Refuted);
            }
            let matrix = Incidence::new(self.system, &self.live, self.goal);
            self.work += matrix.size() as u64;
            // Tight weights alone remove no solution, so they make nothing newly refutable.
            if seeks_refutation && let Some(weights) = matrix.refuting_weights(precision, limits)? {
                self.steps.push(Step::Weights(weights));
                return Ok(Conclusion::Refuted);
            }
            if let Some(counts) = self.counts(&matrix, precision, limits)? {
                return self.evidence(counts).map(Conclusion::Holds);
            }
            let tight = match self.test {
                Test::Inequation => None,
                _ if small_rounds > 0 => {
                    matrix.some_tight_weights(&self.exact, precision, limits)?
                }
                _ => matrix.widest_tight_weights(&self.exact, precision, limits)?,
            };
            if tight.is_some_and(|weights| self.apply_weights(weights)) {
                precision = Precision::Float;
                seeks_refutation = false;
                small_rounds = small_rounds.saturating_sub(1);
            } else if precision == last_resort {
                return Ok(Conclusion::Unsettled);
            } else {
                precision = last_resort;
                seeks_refutation = true;
            }
        }
    }

    /// Takes weights that never grow and that the goal needs at least in full. Returns whether
    /// they told anything new.
    pub fn apply_weights(&mut self, weights: Weights) -> bool {
        let (system, goal) = (self.system, self.goal);
        let excess = |(p, w): &(PlaceId, IBig)| {
            w * (goal.numerator(*p) - &goal.denominator * system.start(*p).tokens)
        };
        if weights.iter().map(excess).sum::<IBig>() > IBig::ZERO {
            self.steps.push(Step::Weights(weights));
            return true;
        }
        let mut is_news = false;
        for (place, _) in &weights {
            is_news |= !std::mem::replace(&mut self.exact[place.index()], true);
        }
        for id in movers(system, &weights, &self.live).lowering {
            self.live[id.index()] = false;
            is_news = true;
        }
        if is_news {
            self.steps.push(Step::Tight(weights));
        }
        is_news
    }

    /// An empty siphon stays empty, so what takes from it never fires. Likewise a trap that must end
    /// empty can never have been marked, so what gives to it never fires. Each may lead to the other.
    /// Returns whether any transition was dropped.
    fn drop_by_siphons_and_traps(&mut self) -> bool {
        let net = &self.system.net;
        let mut has_dropped = false;
        while self.test != Test::Inequation && !self.steps.last().is_some_and(Step::is_final) {
            let may_end_marked =
                |p: PlaceId| !self.exact[p.index()] || self.goal.numerator(p) > IBig::ZERO;
            let marked = net.place_ids().map(may_end_marked).collect();
            let all = vec![true; self.live.len()];
            let live = if self.test == Test::Traps { &all } else { &self.live };
            let backward = firing_set(net, live, marked, Heading::Backward);
            let trap = self.unmarked_neighbours(&backward, live);
            if trap.iter().any(|&place| self.system.start(place).tokens > 0) {
                self.steps.push(Step::MarkedTrap(trap));
                break;
            }
            if self.test == Test::Traps {
                break;
            }
            let forward = FiringSet::from_start(self.system, &self.live);
            let live_count = self.live.iter().filter(|&&is_live| is_live).count();
            if forward.order.len() < live_count {
                self.steps.push(Step::Siphon(self.unmarked_neighbours(&forward, &self.live)));
                self.live = forward.members(net);
            } else if backward.order.len() < live_count {
                self.steps.push(Step::Trap(trap));
                self.live = backward.members(net);
            } else {
                break;
            }
            has_dropped = true;
        }
        has_dropped
    }

    /// The places that `set` leaves unmarked, less those that no live transition touches.
    fn unmarked_neighbours(&self, set: &FiringSet, live: &[bool]) -> Vec<PlaceId> {
        let net = &self.system.net;
        let is_touched =
            |p: PlaceId| net.takers(p).iter().chain(net.givers(p)).any(|t| live[t.index()]);
        net.place_ids().filter(|&place| !set.marked[place.index()] && is_touched(place)).collect()
    }

    fn counts(
        &self,
        matrix: &Incidence,
        precision: Precision,
        limits: &Limits,
    ) -> Result<Option<Vec<(TransitionId, RBig)>>, Stop> {
        if self.test != Test::Inequation {
            return matrix.full_counts(&self.exact, precision, limits);
        }
        let solution = matrix.lean_program().solve(precision, limits)?;
        Ok(solution.map(|solution| {
            let count = |x: usize| {
                (matrix.columns[x].transitions[0], solution.value(x) / &self.goal.denominator)
            };
            (0..matrix.columns.len()).map(count).filter(|(_, count)| !count.is_zero()).collect()
        }))
    }

    /// Checks the counts against the net itself.
    fn evidence(&self, counts: Vec<(TransitionId, RBig)>) -> Result<Evidence, Stop> {
        let (system, net) = (self.system, &self.system.net);
        let mut change = vec![RBig::ZERO; net.places().len()];
        for (id, count) in &counts {
            net.transition(*id)
                .effect()
                .iter()
                .for_each(|&(p, by)| change[p.index()] += count * IBig::from(by));
        }
        let end = |p: PlaceId| &change[p.index()] + IBig::from(system.start(p).tokens);
        let mut holds = net.place_ids().filter(|&p| !system.start(p).at_least).all(|p| {
            if self.goal.exact {
                end(p) == self.goal.count(p)
            } else {
                end(p) >= self.goal.count(p)
            }
        });
        let (mut forward, mut backward) = (Vec::new(), Vec::new());
        if self.test == Test::Continuous {
            let marked = net.place_ids().map(|p| system.start(p).at_least || !end(p).is_zero());
            forward = FiringSet::from_start(system, &self.live).order;
            backward = firing_set(net, &self.live, marked.collect(), Heading::Backward).order;
            holds &= forward.len() == counts.len() && backward.len() == counts.len();
        }
        if !holds {
            return Err(Stop::Internal("firing counts failed their check".into()));
        }
        Ok(Evidence { counts, change, forward, backward })
    }
}

pub(super) struct Movers {
    pub lowering: Vec<TransitionId>,
    pub raising: Vec<TransitionId>,
}

/// The live transitions that change the weighted sum.
pub(super) fn movers(system: &PlainSystem, weights: &Weights, live: &[bool]) -> Movers {
    let net = &system.net;
    let mut weight_of = vec![None; net.places().len()];
    weights.iter().for_each(|(place, weight)| weight_of[place.index()] = Some(weight));
    let (mut lowering, mut raising) = (Vec::new(), Vec::new());
    for id in net.transition_ids().filter(|id| live[id.index()]) {
        let effect = net.transition(id).effect().iter();
        let change: IBig = effect.filter_map(|&(p, by)| Some(weight_of[p.index()]? * by)).sum();
        match change.cmp(&IBig::ZERO) {
            std::cmp::Ordering::Less => lowering.push(id),
            std::cmp::Ordering::Greater => raising.push(id),
            std::cmp::Ordering::Equal => {}
        }
    }
    Movers { lowering, raising }
}
