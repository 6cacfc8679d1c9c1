//! Refutations and evidence as sentences, each with the part of the net that it speaks of.

use super::words;
use crate::certificate::{Frame, Step, Weights};
use crate::continuous::{Evidence, short_sequence};
use crate::limits::Limits;
use crate::net::{Goal, Net, PlaceId, PlainNet, PlainSystem, TransitionId};
use dashu_int::IBig;
use dashu_ratio::RBig;
use serde::{Deserialize, Serialize};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Role {
    Weights,
    Siphon,
    Trap,
    Firing,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Sentence {
    pub text: String,
    pub role: Role,
    /// Each with its weight, if it has one.
    pub places: Vec<(PlaceId, String)>,
    /// Those that the step rules out, or that fire.
    pub transitions: Vec<TransitionId>,
}

/// One sentence for each step; none if the steps do not follow.
pub fn explain_steps(system: &PlainSystem, goal: &Goal, steps: &[Step]) -> Vec<Sentence> {
    let net = &system.net;
    let drops = Frame::new(system).follow(goal, steps).unwrap_or_default();
    let mut has_dropped = false;
    let explain = |(step, dropped): (&Step, Vec<TransitionId>)| {
        let blocked = words::transitions(net, &dropped);
        let set = |places: &[PlaceId]| places.iter().map(|&place| (place, String::new())).collect();
        let weighted = |weights: &Weights| {
            weights.iter().map(|(place, weight)| (*place, weight.to_string())).collect()
        };
        let (text, role, places) = match step {
            Step::Siphon(places) => (
                format!("{}, so {blocked} can never fire.", siphon(net, places, has_dropped)),
                Role::Siphon,
                set(places),
            ),
            Step::Trap(places) => (
                format!("{}, so {blocked} cannot be used.", trap(net, places, has_dropped)),
                Role::Trap,
                set(places),
            ),
            Step::MarkedTrap(places) => (
                format!("{}, and it holds a token from the start.", trap(net, places, has_dropped)),
                Role::Trap,
                set(places),
            ),
            Step::Weights(weights) => {
                let (sum, wanted) = conserved(system, goal, weights, has_dropped);
                (
                    format!(
                        "{sum}, but this marking {} {wanted}.",
                        if goal.exact { "has" } else { "needs" }
                    ),
                    Role::Weights,
                    weighted(weights),
                )
            }
            Step::Tight(weights) => {
                let (sum, wanted) = conserved(system, goal, weights, has_dropped);
                let effect = match (dropped.is_empty(), goal.exact) {
                    (true, _) => "these places must hold its tokens and no more".into(),
                    (false, true) => format!("{blocked}, which would lower it, cannot be used"),
                    (false, false) => format!(
                        "these places must hold its tokens and no more, and {blocked}, which \
                         would lower it, cannot be used"
                    ),
                };
                (
                    format!("{sum}, and this marking needs exactly {wanted}: {effect}."),
                    Role::Weights,
                    weighted(weights),
                )
            }
        };
        has_dropped |= !dropped.is_empty();
        // The last step is the contradiction itself, so it is of no interest what it drops.
        let transitions = if step.is_final() { Vec::new() } else { dropped };
        Sentence { text, role, places, transitions }
    };
    steps.iter().zip(drops).map(explain).collect()
}

/// What the last of `steps` rests on, in words that suit every marking that it refutes.
pub fn summarise_steps(system: &PlainSystem, steps: &[Step]) -> String {
    let has_dropped = steps.iter().rev().skip(1).any(|step| !matches!(step, Step::Siphon(_)));
    let never_marked = |place| matches!(steps, [Step::Siphon(all), ..] if all.contains(place));
    let text = match steps.last() {
        Some(Step::Weights(weights)) => match &weights[..] {
            [(place, _)] if never_marked(place) => {
                format!("{} never gets a token", system.net.place(*place).shown())
            }
            _ => conserved(system, &Goal::cover(&[]), weights, false).0,
        },
        Some(Step::MarkedTrap(places)) => {
            format!("a token stays in {} (a trap)", words::places(&system.net, places))
        }
        _ => "no fractions of firings get there".into(),
    };
    if has_dropped { text + ", once some transitions are ruled out" } else { text }
}

pub(super) fn siphon(net: &PlainNet, places: &[PlaceId], has_dropped: bool) -> String {
    let (names, left) =
        (words::places(net, places), if has_dropped { " that is left" } else { "" });
    match places {
        [_] => format!(
            "{names} starts empty, and nothing{left} can put the first token there (a siphon)"
        ),
        _ => format!(
            "{names} start empty, and nothing{left} can put the first token into them (a siphon)"
        ),
    }
}

fn trap(net: &PlainNet, places: &[PlaceId], has_dropped: bool) -> String {
    let (names, them) = (words::places(net, places), if places.len() == 1 { "it" } else { "them" });
    let whatever = if has_dropped { "whatever else" } else { "whatever" };
    format!(
        "{names} must end empty, but {whatever} takes a token from {them} puts one back (a trap)"
    )
}

/// What the sum does, and how much of it the goal has.
fn conserved(
    system: &PlainSystem,
    goal: &Goal,
    weights: &Weights,
    has_dropped: bool,
) -> (String, RBig) {
    // A sum with no positive weight reads better turned round.
    let is_turned = weights.iter().all(|weight| weight.1 < IBig::ZERO);
    let terms: Weights =
        weights.iter().map(|(p, w)| (*p, if is_turned { -w } else { w.clone() })).collect();
    let start: IBig =
        terms.iter().map(|(place, weight)| weight * system.start(*place).tokens).sum();
    let wanted =
        terms.iter().fold(RBig::ZERO, |sum, (place, weight)| sum + goal.count(*place) * weight);
    let (sum, moves) =
        (words::short_sum(&system.net, &terms), if is_turned { "shrinks" } else { "grows" });
    (
        format!(
            "{sum} starts at {start} and {}never {moves}",
            if has_dropped { "then " } else { "" }
        ),
        wanted,
    )
}

/// Why a goal can be met: a fractional firing sequence if a short one is found, else the counts.
pub fn explain_evidence(
    system: &PlainSystem,
    goal: &Goal,
    evidence: &Evidence,
    limits: &Limits,
) -> Sentence {
    let amounts = |run: &[(TransitionId, RBig)]| list_amounts(&system.net, run);
    let verb = if goal.exact { "reaches" } else { "covers" };
    let (text, run) = match short_sequence(system, goal, evidence, limits) {
        Some(run) if run.is_empty() => (format!("An initial marking {verb} it already."), run),
        Some(run) => (format!("From the start, firing {} {verb} it.", amounts(&run)), run),
        None => {
            let counts = &evidence.counts;
            (
                format!(
                    "A long run of small fractions {verb} it, firing in all: {}.",
                    amounts(counts)
                ),
                counts.clone(),
            )
        }
    };
    Sentence {
        text,
        role: Role::Firing,
        places: Vec::new(),
        transitions: run.into_iter().map(|step| step.0).collect(),
    }
}

/// `t1 × 1/2, t2`, cut short if it is long.
pub fn list_amounts(net: &Net, amounts: &[(TransitionId, RBig)]) -> String {
    const MOST_SHOWN: usize = 14;
    let spell = |(id, amount): &(TransitionId, RBig)| {
        let name = net.transition(*id).name.shown();
        if amount.is_one() { name.to_owned() } else { format!("{name} × {amount}") }
    };
    let shown = amounts.iter().take(MOST_SHOWN).map(spell).collect::<Vec<_>>().join(", ");
    match amounts.len().saturating_sub(MOST_SHOWN) {
        0 => shown,
        rest => format!("{shown}, and {rest} more"),
    }
}
