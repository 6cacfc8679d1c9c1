//! Nets with no special arc. Each of their transitions has a constant effect, on which the state
//! equation, invariants, ω and loops all rest; so whatever uses one of those takes these types.

use super::{
    Count, Effect, Entry, Initial, Marking, Name, Net, Overflow, PlaceId, Problem, System,
    Transition, TransitionId,
};
use std::ops::Deref;

#[derive(Clone, Debug, PartialEq)]
pub struct PlainNet(Net);

#[derive(Clone, Copy)]
pub struct PlainTransition<'a>(&'a Transition);

#[derive(Clone, Debug, PartialEq)]
pub struct PlainSystem {
    pub net: PlainNet,
    system: System,
}

#[derive(Clone, Debug, PartialEq)]
pub struct PlainProblem {
    pub system: PlainSystem,
    pub targets: Vec<Marking>,
}

impl Deref for PlainNet {
    type Target = Net;

    fn deref(&self) -> &Net {
        &self.0
    }
}

impl Deref for PlainSystem {
    type Target = System;

    fn deref(&self) -> &System {
        &self.system
    }
}

impl Deref for PlainProblem {
    type Target = PlainSystem;

    fn deref(&self) -> &PlainSystem {
        &self.system
    }
}

impl Deref for PlainTransition<'_> {
    type Target = Transition;

    fn deref(&self) -> &Transition {
        self.0
    }
}

impl Transition {
    pub fn plain(&self) -> Option<PlainTransition<'_>> {
        self.special().is_empty().then_some(PlainTransition(self))
    }
}

impl Net {
    pub fn plain(&self) -> Option<PlainNet> {
        self.special_arcs().next().is_none().then(|| PlainNet(self.clone()))
    }

    /// A plain net that reaches all that this one does, and perhaps more; so only "never" carries
    /// back from it. Inhibitors are left out, and each reset and each move becomes a transition,
    /// appended, that shifts one token at any time. A plain net is its own relaxation.
    pub fn relaxed(&self) -> PlainNet {
        self.plain().unwrap_or_else(|| {
            let own = self.transitions().iter();
            let mut transfers: Vec<_> = own.clone().flat_map(Transition::transfers).collect();
            // Proofs by cases count these by their numbers, so the order must not change.
            transfers.sort_by_key(|&(from, to)| (to.is_some(), from, to));
            transfers.dedup();
            let token = |place| Marking::from_sorted(&[(place, 1)]);
            let shift = |(from, to): (PlaceId, Option<PlaceId>)| {
                let name = match (self.place(from).shown(), to) {
                    (from, Some(to)) => format!("(move {from} to {})", self.place(to).shown()),
                    (from, None) => format!("(reset {from})"),
                };
                Transition::new(Name::new(name), token(from), to.map(token).unwrap_or_default())
            };
            let own = own.map(|transition| transition.clone().with_special(Vec::new()));
            PlainNet(self.with_transitions(own.chain(transfers.into_iter().map(shift)).collect()))
        })
    }
}

impl System {
    pub fn plain(&self) -> Option<PlainSystem> {
        Some(PlainSystem::new(self.net.plain()?, self.initial.clone()))
    }

    /// See [`Net::relaxed`].
    pub fn relaxed(&self) -> PlainSystem {
        PlainSystem::new(self.net.relaxed(), self.initial.clone())
    }
}

impl Problem {
    /// See [`Net::relaxed`].
    pub fn relaxed(&self) -> PlainProblem {
        PlainProblem { system: self.system.relaxed(), targets: self.targets.clone() }
    }
}

impl PlainSystem {
    pub fn new(net: PlainNet, initial: Vec<Initial>) -> Self {
        Self { system: System { net: net.0.clone(), initial }, net }
    }

    /// [`Self::with_supplies`], named for sentences about Q-reachability.
    pub fn with_hidden_supplies(&self) -> Self {
        self.with_supplies(|place| format!("(more {})", self.net.place(place).shown()))
    }

    /// The system with its [supplies](System::supplied). It reaches the same markings.
    pub fn with_supplies(&self, name: impl FnMut(PlaceId) -> String) -> Self {
        let System { net, initial } = self.supplied(name);
        Self::new(PlainNet(net), initial)
    }
}

impl PlainNet {
    /// With no names, from the inputs and outputs of each transition.
    pub fn anonymous(places: usize, arcs: impl Iterator<Item = (Marking, Marking)>) -> Self {
        let transitions = arcs.map(|(pre, post)| Transition::new(Name::default(), pre, post));
        Self(Net::new(vec![Name::default(); places], transitions.collect()))
    }

    pub fn transition(&self, transition: TransitionId) -> PlainTransition<'_> {
        PlainTransition(self.0.transition(transition))
    }

    /// The columns of the incidence matrix.
    pub fn effects(&self) -> impl ExactSizeIterator<Item = &Effect> {
        self.transitions().iter().map(|transition| &*transition.balance)
    }

    /// The transitions that change `place`, each with its effect there: a row of that matrix.
    pub fn changers(&self, place: PlaceId) -> &[(TransitionId, i64)] {
        let all = self.0.changers.get_or_init(|| {
            let mut all = vec![Vec::new(); self.places().len()];
            for (id, effect) in self.transition_ids().zip(self.effects()) {
                effect.iter().for_each(|&(place, by)| all[place.index()].push((id, by)));
            }
            all
        });
        &all[place.index()]
    }
}

impl<'a> PlainTransition<'a> {
    pub fn name(self) -> &'a Name {
        &self.0.name
    }
    pub fn pre(self) -> &'a Marking {
        self.0.pre()
    }

    pub fn post(self) -> &'a Marking {
        self.0.post()
    }

    pub fn effect(self) -> &'a Effect {
        &self.0.balance
    }

    /// Writes to `out` the least marking from which firing this transition covers `marking`.
    pub fn predecessor(self, marking: &[Entry], out: &mut Vec<Entry>) -> Result<(), Overflow> {
        out.clear();
        let mut pre = self.pre().iter().copied().peekable();
        for &(place, count) in marking {
            while let Some(entry) = pre.next_if(|entry| entry.0 < place) {
                out.push(entry);
            }
            let taken: Count = pre.next_if(|entry| entry.0 == place).map_or(0, |entry| entry.1);
            let kept = count.saturating_sub(self.post().count(place));
            let needed = kept.checked_add(taken).ok_or(Overflow)?;
            if needed > 0 {
                out.push((place, needed));
            }
        }
        out.extend(pre);
        Ok(())
    }
}
