//! Builds a witness from its end to its start.
//!
//! Invariant: the steps so far lead from any marking that covers `need` to one that covers the
//! target. Steps that would not lower the need are left out, which keeps witnesses short.

use super::iteration::{Element, Origin};
use crate::certificate::{Firing, Witness};
use crate::limits::Stop;
use crate::net::{Marking, PlaceId, PlainProblem, System, TransitionId};
use std::collections::BTreeMap;

/// Shorter witnesses read better unfolded.
const LONGEST_UNFOLDED: usize = 24;
/// Each period is tried at each step, so longer ones cost more than they save.
const LONGEST_PERIOD: usize = 16;
/// A repeat of this few firings is no shorter than writing them out.
const LONGEST_UNROLLED: i128 = 3;

/// What a sequence of firings does to one place.
#[derive(Default)]
struct Hurdle {
    /// The tokens that it needs at first.
    hurdle: i128,
    change: i128,
}

pub struct WitnessBuilder<'a> {
    problem: &'a PlainProblem,
    need: Vec<i128>,
    reversed: Vec<Firing>,
    has_overflowed: bool,
}

impl<'a> WitnessBuilder<'a> {
    pub fn new(problem: &'a PlainProblem, target: &Marking) -> Self {
        let mut need = vec![0; problem.initial.len()];
        target.iter().for_each(|&(place, count)| need[place.index()] = count.into());
        Self { problem, need, reversed: Vec::new(), has_overflowed: false }
    }

    /// Starts with the path from an element of a backward search to its target.
    pub fn along(problem: &'a PlainProblem, id: u32, origin: impl Fn(u32) -> Origin) -> Self {
        let (path, target) = way_on(id, origin);
        let mut builder = Self::new(problem, &problem.targets[target]);
        path.into_iter().rev().for_each(|transition| builder.prepend(transition, 1));
        builder
    }

    /// Puts up to `times` firings in front: as many as can lower the need.
    pub fn prepend(&mut self, id: TransitionId, times: u64) {
        let transition = self.problem.net.transition(id);
        let raised = transition.effect().iter().filter(|change| change.1 > 0);
        let useful = raised.map(|&(place, by)| {
            rounds(self.need[place.index()] - i128::from(transition.pre().count(place)), by.into())
        });
        self.repeat(&[id], useful.max().unwrap_or(0).min(times.into()));
    }

    /// Puts `body` in front as often as it takes for each place of `have` to need no more than
    /// its count there. The body must raise those places.
    pub fn prepend_pump(&mut self, body: &[TransitionId], have: &[(PlaceId, u32)]) {
        let summary = self.summarise(body);
        let times = have.iter().filter_map(|&(place, count)| {
            let gain =
                summary.get(&place).map(|passage| passage.change).filter(|&gain| gain > 0)?;
            Some(rounds(self.need[place.index()] - i128::from(count), gain))
        });
        self.repeat(body, times.max().unwrap_or(0));
    }

    /// Fails only if a count on the way was too large to follow.
    pub fn finish(mut self) -> Result<Witness, Stop> {
        let mut initial = Vec::new();
        for (place, need) in self.problem.net.place_ids().zip(self.need) {
            let start = self.problem.start(place);
            self.has_overflowed |= !start.at_least && need > start.tokens.into();
            let count = u64::try_from(need.max(start.tokens.into())).map_err(|_| Stop::Overflow)?;
            if count > 0 {
                initial.push((place, count));
            }
        }
        self.reversed.reverse();
        if self.has_overflowed {
            Err(Stop::Overflow)
        } else {
            Ok(Witness { initial, steps: fold(self.reversed) })
        }
    }

    fn repeat(&mut self, body: &[TransitionId], times: i128) {
        if times == 0 || self.has_overflowed {
            return;
        }
        for (place, Hurdle { hurdle, change }) in self.summarise(body) {
            let need = &mut self.need[place.index()];
            let for_last_round = hurdle.saturating_sub(change.min(0).saturating_mul(times - 1));
            *need = need.saturating_sub(change.saturating_mul(times)).max(for_last_round);
            self.has_overflowed |= *need > u64::MAX.into();
        }
        let steps = body.iter().map(|&id| Firing::Once(id));
        if times == 1 || times * body.len() as i128 <= LONGEST_UNROLLED {
            (0..times).for_each(|_| self.reversed.extend(steps.clone().rev()));
        } else {
            self.reversed.push(Firing::Repeat(times as u64, fold(steps.collect())));
        }
    }

    /// Lists only the places that `body` touches.
    fn summarise(&self, body: &[TransitionId]) -> BTreeMap<PlaceId, Hurdle> {
        let mut summary: BTreeMap<PlaceId, Hurdle> = BTreeMap::new();
        for transition in body.iter().map(|&id| self.problem.net.transition(id)) {
            for &(place, count) in transition.pre().iter() {
                let Hurdle { hurdle, change } = summary.entry(place).or_default();
                *change -= i128::from(count);
                *hurdle = (*hurdle).max(-*change);
            }
            for &(place, count) in transition.post().iter() {
                summary.entry(place).or_default().change += i128::from(count);
            }
        }
        summary
    }
}

/// The transitions from an element of a backward search to its target, and the index of that.
fn way_on(mut id: u32, origin: impl Fn(u32) -> Origin) -> (Vec<TransitionId>, usize) {
    let mut path = Vec::new();
    loop {
        match origin(id) {
            Origin::Target(index) => return (path, index as usize),
            Origin::Predecessor { parent, transition } => {
                path.push(transition);
                id = parent;
            }
        }
    }
}

/// That way with nothing left out, as special arcs need it, from the least start above `element`.
pub fn literal_run(system: &System, element: &Element, origin: impl Fn(u32) -> Origin) -> Witness {
    let start = Marking::join([&system.least_start()[..], &element.marking].concat());
    let steps = way_on(element.id, origin).0.into_iter().map(Firing::Once).collect();
    Witness { initial: start.iter().map(|&(p, n)| (p, n.into())).collect(), steps: fold(steps) }
}

/// How many gains of `each` make up `lack`.
fn rounds(lack: i128, each: i128) -> i128 {
    (lack.max(0) + each - 1) / each
}

/// Writes blocks that follow themselves as repeats.
pub fn fold(steps: Vec<Firing>) -> Vec<Firing> {
    if steps.len() <= LONGEST_UNFOLDED {
        return steps;
    }
    let mut folded = Vec::new();
    let mut rest = &steps[..];
    while !rest.is_empty() {
        let times =
            |period: usize| rest.chunks_exact(period).take_while(|b| **b == rest[..period]).count();
        let periods =
            (1..=LONGEST_PERIOD.min(rest.len() / 2)).map(|period| (period, times(period)));
        match periods
            .max_by_key(|&(period, times)| period * (times - 1))
            .filter(|&(period, times)| period * (times - 1) > 1)
        {
            Some((period, times)) => {
                folded.push(Firing::Repeat(times as u64, rest[..period].to_vec()));
                rest = &rest[period * times..];
            }
            None => {
                folded.push(rest[0].clone());
                rest = &rest[1..];
            }
        }
    }
    folded
}
