//! Checks a closed set of classes of markings. A count below the threshold stands for itself. From the
//! threshold on, it also stands for each larger count with the same remainder by the modulus.
//!
//! A transition is fired on finitely many markings of a class. That is enough: once an input place keeps
//! the threshold after the firing, a modulus more in it leads to the same class, or to an inhibitor's block.

use super::firing::{may_fire, successor};
use super::{Invalid, OmegaMarking, describe, require};
use crate::net::{Count, Formula, Marking, PlaceId, System, Transition};
use rustc_hash::FxHashSet;

/// Each input of each transition is tried with up to so many counts.
const LARGEST_PARAMETER: Count = 1024;

#[derive(Clone, Debug, PartialEq)]
pub struct Classes {
    pub threshold: Count,
    pub modulus: Count,
    /// The least marking of each.
    pub members: Vec<Marking>,
}

/// For some places, in their order, the counts to try there.
type Trials = Vec<(PlaceId, Vec<u64>)>;

impl Classes {
    pub(super) fn check(&self, system: &System, target: &Formula) -> Result<(), Invalid> {
        require!(
            [self.threshold, self.modulus].iter().all(|it| (1..=LARGEST_PARAMETER).contains(it)),
            "the threshold and the modulus must be from 1 to {LARGEST_PARAMETER}"
        );
        let members: FxHashSet<&Marking> = self.members.iter().collect();
        let is_member = |marking: &OmegaMarking| members.contains(&self.class_of(marking));
        require!(
            holds_of_each(&self.starts(system), &is_member),
            "an initial marking is in none of the classes"
        );
        for member in &self.members {
            let range = |place| (member.count(place).into(), member.count(place) >= self.threshold);
            let is_avoided = target.holds_from(range) == Some(false);
            require!(
                is_avoided,
                "the target may hold in the class of {}",
                describe(system, member)
            );
            let least: OmegaMarking = member.iter().map(|&(place, n)| (place, n.into())).collect();
            for transition in system.net.transitions() {
                let stays_inside = |inputs: &OmegaMarking| {
                    let tried = |place| inputs.iter().find(|input| input.0 == place);
                    let count = |place| tried(place).map_or(member.count(place).into(), |it| it.1);
                    !may_fire(transition, &count)
                        || is_member(&successor(&least, transition, &count))
                };
                require!(
                    holds_of_each(&self.inputs(member, transition), &stays_inside),
                    "{} leads out of the classes from that of {}",
                    transition.name.id,
                    describe(system, member)
                );
            }
        }
        Ok(())
    }

    fn class_of(&self, marking: &OmegaMarking) -> Marking {
        let [threshold, modulus] = [self.threshold, self.modulus].map(u64::from);
        let least =
            |count: u64| count.checked_sub(threshold).map_or(count, |n| threshold + n % modulus);
        Marking::join(
            marking.iter().map(|&(place, count)| (place, least(count) as Count)).collect(),
        )
    }

    fn starts(&self, system: &System) -> Trials {
        let counts = |place| {
            let (start, least) = (system.start(place), u64::from(system.start(place).tokens));
            let past_each_class = least.max(self.threshold.into()) + u64::from(self.modulus);
            (place, (least..if start.at_least { past_each_class } else { least + 1 }).collect())
        };
        system.net.place_ids().map(counts).collect()
    }

    /// In each input place, the counts of the class from the weight on, up to the first that keeps the threshold.
    fn inputs(&self, member: &Marking, transition: &Transition) -> Trials {
        let [threshold, modulus] = [self.threshold, self.modulus].map(u64::from);
        let counts = |&(place, weight): &(PlaceId, Count)| {
            let [least, weight] = [member.count(place), weight].map(u64::from);
            if least < threshold {
                return (place, Vec::from_iter((least >= weight).then_some(least)));
            }
            let first_from =
                |count: u64| least + count.saturating_sub(least).next_multiple_of(modulus);
            (
                place,
                (first_from(weight)..=first_from(weight + threshold))
                    .step_by(modulus as usize)
                    .collect(),
            )
        };
        transition.pre().iter().map(counts).collect()
    }
}

/// Whether `holds` is true of each choice of one count for each place.
fn holds_of_each(trials: &Trials, holds: &dyn Fn(&OmegaMarking) -> bool) -> bool {
    if trials.iter().any(|trial| trial.1.is_empty()) {
        return true;
    }
    let mut chosen = vec![0; trials.len()];
    while holds(&trials.iter().zip(&chosen).map(|(trial, &at)| (trial.0, trial.1[at])).collect()) {
        let Some(next) = (0..trials.len()).find(|&at| chosen[at] + 1 < trials[at].1.len()) else {
            return true;
        };
        chosen[..next].fill(0);
        chosen[next] += 1;
    }
    false
}
