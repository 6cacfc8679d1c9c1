//! A net's transitions as the rules of a forest.

use super::rules::{Action, Actions, Events};
use super::{Forest, Rule};
use crate::net::{Count, Net, PlaceId, Transition, TransitionId};
use std::collections::BTreeMap;

impl Forest {
    /// Whether diagrams can fire each transition. A move ties two places together, so they cannot.
    pub fn can_fire(net: &Net) -> bool {
        net.transitions().iter().flat_map(Transition::transfers).all(|(_, to)| to.is_none())
    }

    /// The rule of these transitions, which must have no move.
    pub fn rule(&mut self, net: &Net, ids: impl IntoIterator<Item = TransitionId>) -> Rule {
        let all: Vec<_> = ids.into_iter().map(|id| self.actions(net.transition(id))).collect();
        self.charge(8 * all.iter().map(|actions| actions.len() as u64).sum::<u64>());
        self.rules.add(all)
    }

    /// Makes `rule` the one that saturation fires. A forest has one such rule for good.
    pub(super) fn saturate_by(&mut self, mut rule: Rule) {
        for level in self.order().levels() {
            let mut events = Events { first: rule, count: 0 };
            rule = self.rules.visit_level(rule, level, |_| events.count += 1);
            self.rules.events.push(events);
        }
    }

    pub(super) fn actions(&self, transition: &Transition) -> Actions {
        let mut actions = BTreeMap::<PlaceId, Action>::new();
        let nothing = Action::test(0, Count::MAX);
        for &(place, weight) in transition.pre().iter() {
            actions.entry(place).or_insert(nothing).least = weight;
        }
        for &(place, weight) in transition.post().iter() {
            actions.entry(place).or_insert(nothing).gives = weight;
        }
        for (place, _) in transition.transfers() {
            actions.entry(place).or_insert(nothing).resets = true;
        }
        for (place, weight) in transition.inhibitors() {
            let action = actions.entry(place).or_insert(nothing);
            match weight.checked_sub(1) {
                Some(most) => action.most = most,
                None => *action = Action::test(1, 0),
            }
        }
        let mut actions: Actions = actions
            .into_iter()
            .map(|(place, action)| (self.order().level(place), action))
            .collect();
        actions.sort_unstable();
        actions
    }
}
