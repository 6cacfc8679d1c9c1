//! An endless run, given as a way in and a loop, on which a claim fails.
//!
//! The checker replays it, and evaluates the fairness and the formula on its markings directly. It
//! knows of no automaton.

mod rounds;
mod truth;

use super::{Firing, Invalid, Witness, firing, require};
use crate::logic::{Claim, Condition, Fairness, Strength};
use crate::net::{Net, PlaceId, System, TransitionId};
use dashu_int::IBig;
use rounds::Rounds;
use serde::{Deserialize, Serialize};
use truth::{Truth, Word};

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Lasso {
    /// The whole initial marking, with the counts chosen for "at least" places.
    pub initial: Vec<(PlaceId, u64)>,
    pub steps: Vec<TransitionId>,
    /// What is then repeated for ever. It is empty where the run ends dead, and absent where the
    /// claim fails however the run goes on.
    pub cycle: Option<Vec<TransitionId>>,
}

impl Lasso {
    /// The way in, without the loop.
    pub fn stem(&self) -> Witness {
        Witness { initial: self.initial.clone(), steps: Firing::each(&self.steps) }
    }

    /// The way in, and one round of the loop.
    pub fn once_round(&self) -> Witness {
        let mut run = self.stem();
        run.steps.extend(self.cycle.iter().flatten().copied().map(Firing::Once));
        run
    }

    pub fn length(&self) -> usize {
        self.steps.len() + self.cycle.as_ref().map_or(0, Vec::len)
    }

    pub fn check(&self, system: &System, claim: &Claim, fair: &Fairness) -> Result<(), Invalid> {
        let net = &system.net;
        let mut word = Word::new(claim);
        let mut tokens =
            Witness { initial: self.initial.clone(), steps: Vec::new() }.final_marking(system)?;
        let no_gain = vec![IBig::ZERO; tokens.len()];
        for &id in &self.steps {
            word.push(&Rounds { net, tokens: &tokens, gain: &no_gain }, Some(id));
            fire(net, id, &mut tokens)?;
        }
        match self.cycle.as_deref() {
            // Each finite run can go on fairly: by always firing what has waited longest.
            None => word.end_open(&Rounds { net, tokens: &tokens, gain: &no_gain }),
            Some([]) => {
                let end = Rounds { net, tokens: &tokens, gain: &no_gain };
                let is_dead = end.truth(&Condition::Deadlock) == Truth::True;
                require!(is_dead, "the loop is empty, but the run does not end in a dead marking");
                word.end_dead(&end);
            }
            Some(cycle) => {
                word.begin_loop();
                let mut idle = self.idle(fair.iter());
                go_round(net, cycle, tokens, |rounds, id| {
                    word.push(rounds, Some(id));
                    idle.iter_mut().for_each(|it| it.see(rounds));
                })?;
                if let Some(unfair) = idle.iter().find(|it| it.may_starve()) {
                    let name = &net.transition(unfair.transition).name.id;
                    return Err(Invalid(format!("the loop is not fair to {name}")));
                }
            }
        }
        match word.at_start() {
            Truth::False => Ok(()),
            Truth::True => Err(Invalid("the claim holds on this run".into())),
            Truth::Open => Err(Invalid("this run does not show that the claim fails".into())),
        }
    }

    /// The transitions that the loop enables and never fires, each with the weakest fairness that
    /// would rule the loop out.
    pub fn starved(&self, system: &System) -> Result<Vec<(TransitionId, Strength)>, Invalid> {
        let mut idle = self.idle(system.net.transition_ids().map(|id| (id, Strength::Strong)));
        let cycle = self.cycle.as_deref().unwrap_or_default();
        go_round(&system.net, cycle, self.stem().final_marking(system)?, |rounds, _| {
            idle.iter_mut().for_each(|it| it.see(rounds));
        })?;
        let with_remedy = |it: &Idle| {
            (it.transition, if it.is_ever_disabled { Strength::Strong } else { Strength::Weak })
        };
        Ok(idle.iter().filter(|it| it.may_starve()).map(with_remedy).collect())
    }

    fn idle(&self, fair: impl Iterator<Item = (TransitionId, Strength)>) -> Vec<Idle> {
        let mut fired = self.cycle.clone().unwrap_or_default();
        fired.sort_unstable();
        let unseen = |(transition, strength)| Idle {
            transition,
            strength,
            is_ever_disabled: false,
            is_always_disabled: true,
        };
        fair.filter(|(id, _)| fired.binary_search(id).is_err()).map(unseen).collect()
    }
}

/// A fair transition that the loop does not fire.
struct Idle {
    transition: TransitionId,
    strength: Strength,
    is_ever_disabled: bool,
    is_always_disabled: bool,
}

impl Idle {
    fn see(&mut self, rounds: &Rounds) {
        let is_disabled = rounds.truth(&Condition::Enabled(self.transition)) == Truth::False;
        self.is_ever_disabled |= is_disabled;
        self.is_always_disabled &= is_disabled;
    }

    fn may_starve(&self) -> bool {
        match self.strength {
            Strength::Weak => !self.is_ever_disabled,
            Strength::Strong => !self.is_always_disabled,
        }
    }
}

/// Checks that the loop can be repeated for ever, and shows `visit` each position with its step.
///
/// If it lowers no place, and leaves each that its special arcs count as it was, then all rounds
/// fire alike, and each adds the same tokens.
fn go_round(
    net: &Net,
    cycle: &[TransitionId],
    mut tokens: Vec<IBig>,
    mut visit: impl FnMut(&Rounds, TransitionId),
) -> Result<(), Invalid> {
    let mut after = tokens.clone();
    cycle.iter().try_for_each(|&id| fire(net, id, &mut after))?;
    let gain: Vec<IBig> = after.iter().zip(&tokens).map(|(after, before)| after - before).collect();
    for (place, gain) in net.places().iter().zip(&gain) {
        let name = &place.id;
        require!(*gain >= IBig::ZERO, "the loop lowers {name}, so it cannot be repeated for ever");
    }
    for arc in cycle.iter().flat_map(|&id| net.transition(id).special()) {
        let (gain, name) = (&gain[arc.source().index()], &net.place(arc.source()).id);
        require!(gain.is_zero(), "the loop changes {name}, which one of its special arcs counts");
    }
    for &id in cycle {
        visit(&Rounds { net, tokens: &tokens, gain: &gain }, id);
        fire(net, id, &mut tokens)?;
    }
    Ok(())
}

fn fire(net: &Net, id: TransitionId, tokens: &mut [IBig]) -> Result<(), Invalid> {
    let (transition, count) = (net.transition(id), |place: PlaceId| tokens[place.index()].clone());
    let name = &transition.name.id;
    require!(firing::may_fire(transition, &count), "{name} is not enabled where the run fires it");
    let after: Vec<_> = firing::fire(transition, &count).collect();
    after.into_iter().for_each(|(place, count)| tokens[place.index()] = count);
    Ok(())
}
