//! A net as rules that MIST reads rightly.
//!
//! MIST tests a rule's guard, adds its constants, and only then does its transfers, which leave their
//! sources empty. It has no reset: it passes over a lone `x' = 0`, and refuses `x' = 2`. So a reset
//! becomes a transfer to a spare variable, and a transition that does not fit MIST's order becomes
//! three rules in a row.

use super::spelling::Spelling;
use crate::format::names::fresh;
use crate::net::{Count, Entry, Marking, Name, Net, PlaceId, SpecialArc, Transition};
use rustc_hash::{FxHashMap, FxHashSet};

/// The net's places are the first variables, under their own numbers.
pub struct CounterSystem {
    pub variables: Vec<Variable>,
    /// None of them has a reset.
    pub rules: Vec<Transition>,
    /// The variable that gets the tokens which resets discard.
    pub spare: Option<PlaceId>,
    /// The first transition that takes three rules.
    pub staged: Option<Name>,
    taken: FxHashSet<String>,
    /// For a place, the variable in which tokens wait between the second rule and the third.
    buffers: FxHashMap<PlaceId, PlaceId>,
}

pub struct Variable {
    pub name: String,
    /// What it starts with, unless it is a place.
    pub start: Option<Count>,
}

/// Whether one rule of MIST's does the same. Nothing may be given to a place that is emptied. And
/// what is taken from the source of a move must be subtracted at its destination, before the tokens
/// arrive there; so the transition has to give at least as much to the destination.
fn fits_one_rule(transition: &Transition) -> bool {
    let sources = |place| transition.transfers().filter(move |&(_, to)| to == Some(place));
    let given = |place| u64::from(transition.post().count(place));
    let taken = |(from, _)| u64::from(transition.pre().count(from));
    transition.transfers().all(|(from, to)| {
        let stays_empty = given(from) == 0 && sources(from).next().is_none();
        let can_subtract = match to {
            Some(to) => sources(to).map(taken).sum::<u64>() <= given(to),
            None => true,
        };
        stays_empty && can_subtract
    })
}

fn with_token(marking: &[Entry], variable: PlaceId) -> Marking {
    Marking::join([marking, &[(variable, 1)]].concat())
}

impl CounterSystem {
    pub fn new(net: &Net, names: &Spelling) -> Self {
        let variable = |place| Variable { name: names.place(place).to_owned(), start: None };
        let variables: Vec<Variable> = net.place_ids().map(variable).collect();
        let staged = net.transitions().iter().find(|transition| !fits_one_rule(transition));
        let mut system = Self {
            taken: variables.iter().map(|variable| variable.name.clone()).collect(),
            variables,
            rules: Vec::new(),
            spare: None,
            staged: staged.map(|transition| transition.name.clone()),
            buffers: FxHashMap::default(),
        };
        // Each rule needs this token, and a staged transition holds it from its first rule to its last.
        let ready = staged.map(|_| system.add_variable("ready", 1));
        for (id, transition) in net.transition_ids().zip(net.transitions()) {
            match ready {
                Some(ready) if !fits_one_rule(transition) => {
                    system.add_in_stages(transition, names.transition(id), ready)
                }
                _ => system.add_whole(transition, ready),
            }
        }
        system
    }

    pub fn name(&self, variable: PlaceId) -> &str {
        &self.variables[variable.index()].name
    }

    /// Its name is `wanted`, unless that is taken.
    pub fn add_variable(&mut self, wanted: &str, start: Count) -> PlaceId {
        let name = fresh(wanted, |name| self.taken.contains(name));
        self.taken.insert(name.clone());
        self.variables.push(Variable { name, start: Some(start) });
        PlaceId(self.variables.len() as u32 - 1)
    }

    fn spare(&mut self) -> PlaceId {
        let spare = self.spare.unwrap_or_else(|| self.add_variable("discarded", 0));
        *self.spare.insert(spare)
    }

    fn buffer(&mut self, place: PlaceId) -> PlaceId {
        if let Some(&buffer) = self.buffers.get(&place) {
            return buffer;
        }
        let buffer = self.add_variable(&format!("to_{}", self.name(place)), 0);
        self.buffers.insert(place, buffer);
        buffer
    }

    fn add_whole(&mut self, transition: &Transition, ready: Option<PlaceId>) {
        let [pre, post] = [transition.pre(), transition.post()]
            .map(|side| ready.map_or_else(|| side.clone(), |ready| with_token(side, ready)));
        let without_reset = |&arc: &SpecialArc| match arc {
            SpecialArc::Reset(place) => SpecialArc::Move(place, self.spare()),
            SpecialArc::Inhibitor(..) | SpecialArc::Move(..) => arc,
        };
        let special = transition.special().iter().map(without_reset).collect();
        self.rules.push(Transition::new(transition.name.clone(), pre, post).with_special(special));
    }

    /// One rule takes the inputs, the next empties places, and the last gives. In between, no place
    /// holds more than it did before the first, and no other rule is enabled.
    /// So the same markings can be covered.
    fn add_in_stages(&mut self, transition: &Transition, name: &str, ready: PlaceId) {
        let has_taken = self.add_variable(&format!("{name}_took"), 0);
        let has_emptied = self.add_variable(&format!("{name}_emptied"), 0);
        let (mut emptying, mut filling) = (Vec::new(), Vec::new());
        for (from, to) in transition.transfers() {
            let waits_in = match to {
                Some(to) => self.buffer(to),
                None => self.spare(),
            };
            emptying.push(SpecialArc::Move(from, waits_in));
            filling.extend(to.map(|to| SpecialArc::Move(waits_in, to)));
        }
        filling.sort_unstable();
        filling.dedup();
        let inhibitors = transition.inhibitors().map(|(place, n)| SpecialArc::Inhibitor(place, n));
        let token = |variable| with_token(&[], variable);
        let stages = [
            ("takes", with_token(transition.pre(), ready), token(has_taken), inhibitors.collect()),
            ("empties", token(has_taken), token(has_emptied), emptying),
            ("gives", token(has_emptied), with_token(transition.post(), ready), filling),
        ];
        for (verb, pre, post, special) in stages {
            let name = Name::new(format!("{} {verb}", transition.name.id));
            self.rules.push(Transition::new(name, pre, post).with_special(special));
        }
    }
}
