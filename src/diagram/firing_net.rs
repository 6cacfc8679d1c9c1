//! A net less what plainly never happens. Nets that were unfolded from colours have many
//! transitions that never fire and places that never change, which would mislead the choice of an
//! order and make each firing span more levels than it needs.

use crate::net::{Entry, Marking, Net, PlaceId, System, Transition, TransitionId};

#[derive(Clone)]
pub struct FiringNet {
    /// It has the same places and transitions, and does the same in every reachable marking. But a
    /// place that never changes has no ordinary arc here, and a transition not in `may_fire` no arc.
    pub net: Net,
    /// In file order.
    pub may_fire: Vec<TransitionId>,
}

impl FiringNet {
    /// The system must have one start, and no move.
    pub fn of(system: &System) -> Self {
        let net = &system.net;
        let is_short = |(place, weight): Entry| system.start(place).tokens < weight;
        // By transition: its inputs that are short at the start, and that nothing has raised yet.
        let short_inputs = |it: &Transition| it.pre().iter().filter(|&&arc| is_short(arc)).count();
        let mut lacking: Vec<usize> = net.transitions().iter().map(short_inputs).collect();
        let mut open: Vec<_> = net.transition_ids().filter(|id| lacking[id.index()] == 0).collect();
        let mut can_rise = vec![false; net.places().len()];
        let mut can_change = can_rise.clone();
        while let Some(transition) = open.pop().map(|id| net.transition(id)) {
            transition.transfers().for_each(|(place, _)| can_change[place.index()] = true);
            for place in transition.pre().places().chain(transition.post().places()) {
                let (taken, given) =
                    (transition.pre().count(place), transition.post().count(place));
                can_change[place.index()] |= taken != given;
                if given <= taken || std::mem::replace(&mut can_rise[place.index()], true) {
                    continue;
                }
                for &taker in net.takers(place) {
                    if is_short((place, net.transition(taker).pre().count(place))) {
                        lacking[taker.index()] -= 1;
                        open.extend((lacking[taker.index()] == 0).then_some(taker));
                    }
                }
            }
        }
        let changes = |place: PlaceId| can_change[place.index()];
        let simplified = |(transition, &lacks): (&Transition, &usize)| {
            let name = transition.name.clone();
            if lacks > 0 {
                return Transition::new(name, Marking::default(), Marking::default());
            }
            let (pre, post) =
                (transition.pre().restricted(changes), transition.post().restricted(changes));
            Transition::new(name, pre, post).with_special(transition.special().to_vec())
        };
        Self {
            net: net
                .with_transitions(net.transitions().iter().zip(&lacking).map(simplified).collect()),
            may_fire: net.transition_ids().filter(|id| lacking[id.index()] == 0).collect(),
        }
    }
}
