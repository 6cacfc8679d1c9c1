//! The classes of nets that textbooks tell apart by their arcs alone.

use super::{Marking, Net, System, TransitionId, Workflow};

impl Net {
    /// It has no special arc, and no weight above 1.
    pub fn is_ordinary(&self) -> bool {
        let is_light = |side: &Marking| side.iter().all(|arc| arc.1 == 1);
        self.transitions()
            .iter()
            .all(|t| t.special().is_empty() && is_light(t.pre()) && is_light(t.post()))
    }

    pub fn is_state_machine(&self) -> bool {
        self.is_ordinary()
            && self.transitions().iter().all(|t| t.pre().len() == 1 && t.post().len() == 1)
    }

    pub fn is_marked_graph(&self) -> bool {
        self.is_ordinary()
            && self.place_ids().all(|p| self.givers(p).len() == 1 && self.takers(p).len() == 1)
    }

    /// Transitions that share an input have the same inputs.
    pub fn is_free_choice(&self) -> bool {
        let agree = |pair: &[TransitionId]| {
            self.transition(pair[0]).pre() == self.transition(pair[1]).pre()
        };
        self.is_ordinary() && self.place_ids().all(|place| self.takers(place).windows(2).all(agree))
    }
}

impl System {
    pub fn classes(&self) -> Vec<&'static str> {
        let net = &self.net;
        let all = [
            ("state machine", net.is_state_machine()),
            ("marked graph", net.is_marked_graph()),
            ("free choice", net.is_free_choice()),
            ("workflow net", Workflow::of(self).is_ok()),
        ];
        let has_transitions = !net.transitions().is_empty();
        all.into_iter()
            .filter_map(|(name, fits)| (fits && has_transitions).then_some(name))
            .collect()
    }
}
