//! The parts of a proof that name places and transitions.

use super::values::{Read, ReadError, expected, list, number};
use crate::certificate::json::OMEGA;
use crate::certificate::{
    DiagramEdge, Firing, HalfSpace, Interval, Leg, OmegaMarking, Safety, SplitSum, Step, Weights,
};
use crate::net::{Marking, Net, PlaceId, TransitionId};
use rustc_hash::FxHashMap;
use serde_json::Value;

pub struct ProofReader<'a> {
    places: FxHashMap<&'a str, PlaceId>,
    transitions: FxHashMap<&'a str, TransitionId>,
    /// The transitions that only the relaxed net has.
    shifts: FxHashMap<String, TransitionId>,
    /// In a comparison, this number and those after it stand for the counts of transitions.
    first_count: u32,
    read_safety: SafetyReader,
}

/// A lemma may hold a whole safety proof. That is read by the caller of these parts.
type SafetyReader = fn(&ProofReader, &Value) -> Read<Safety>;

impl<'a> ProofReader<'a> {
    pub fn new(net: &'a Net, read_safety: SafetyReader) -> Self {
        let places = net.places().iter().map(|name| name.id.as_str());
        let transitions = net.transitions().iter().map(|t| t.name.id.as_str());
        let (relaxed, own) = (net.relaxed(), net.transitions().len());
        let shift = |id| (relaxed.transition(id).name.id.clone(), id);
        Self {
            shifts: relaxed.transition_ids().skip(own).map(shift).collect(),
            places: places.zip(net.place_ids()).collect(),
            transitions: transitions.zip(net.transition_ids()).collect(),
            first_count: net.places().len() as u32,
            read_safety,
        }
    }

    pub fn inner_safety(&self, proof: &Value) -> Read<Safety> {
        (self.read_safety)(self, proof)
    }

    /// What stands in a comparison for how often a transition has fired.
    pub fn count_of(&self, name: &str) -> Read<PlaceId> {
        let own = || find(&self.transitions, "transition", name);
        Ok(PlaceId(self.first_count + self.shifts.get(name).copied().map_or_else(own, Ok)?.0))
    }

    pub fn omega_marking(&self, value: &Value) -> Read<OmegaMarking> {
        self.by_place(value, |count| if count == OMEGA { Ok(u64::MAX) } else { number(count) })
    }

    pub fn half_space(&self, value: &Value) -> Read<HalfSpace> {
        self.by_place(value, number)
    }

    pub fn split_sum(&self, parts: &Value) -> Read<SplitSum> {
        list(parts, |part| self.half_space(part))
    }

    pub fn refuted(&self, entry: &Value) -> Read<(Marking, Vec<Step>)> {
        Ok((self.marking(&entry["marking"])?, list(&entry["refutation"], |s| self.step(s))?))
    }

    pub fn step(&self, step: &Value) -> Read<Step> {
        let weights = |value: &Value| -> Read<Weights> { self.by_place(value, number) };
        let only_field = step.as_object().filter(|o| o.len() == 1).and_then(|o| o.iter().next());
        match only_field.map(|(kind, value)| (kind.as_str(), value)) {
            Some(("siphon", value)) => self.places(value).map(Step::Siphon),
            Some(("tight", value)) => weights(value).map(Step::Tight),
            Some(("trap", value)) => self.places(value).map(Step::Trap),
            Some(("marked_trap", value)) => self.places(value).map(Step::MarkedTrap),
            Some(("weights", value)) => weights(value).map(Step::Weights),
            _ => expected("a step of a refutation", step),
        }
    }

    pub fn leg(&self, leg: &Value) -> Read<Leg> {
        let transition = |name: &Value| match name.as_str() {
            Some(name) => find(&self.transitions, "transition", name),
            None => expected("the name of a transition", name),
        };
        match leg.get("loop") {
            Some(body) => list(body, transition).map(Leg::Loop),
            None => transition(leg).map(Leg::Fire),
        }
    }

    pub fn firing(&self, step: &Value) -> Read<Firing> {
        if let Some(name) = step.as_str() {
            return find(&self.transitions, "transition", name).map(Firing::Once);
        }
        Ok(Firing::Repeat(number(&step["repeat"])?, list(&step["steps"], |s| self.firing(s))?))
    }

    pub fn marking(&self, value: &Value) -> Read<Marking> {
        self.by_place(value, number).map(Marking::join)
    }

    pub fn places(&self, names: &Value) -> Read<Vec<PlaceId>> {
        list(names, |name| match name.as_str() {
            Some(name) => find(&self.places, "place", name),
            None => expected("the name of a place", name),
        })
    }

    pub fn by_place<T>(
        &self,
        value: &Value,
        read: impl Fn(&Value) -> Read<T>,
    ) -> Read<Vec<(PlaceId, T)>> {
        let Some(object) = value.as_object() else {
            return expected("an object from places to numbers", value);
        };
        let mut entries = Vec::with_capacity(object.len());
        for (name, n) in object {
            entries.push((find(&self.places, "place", name)?, read(n)?));
        }
        entries.sort_by_key(|entry| entry.0);
        Ok(entries)
    }
}

fn find<T: Copy>(names: &FxHashMap<&str, T>, kind: &str, name: &str) -> Read<T> {
    names
        .get(name)
        .copied()
        .ok_or_else(|| ReadError::OtherNet(format!("the net has no {kind} {name:?}")))
}

pub fn diagram_node(edges: &Value) -> Read<Vec<DiagramEdge>> {
    list(edges, |edge| {
        let Some([least, most, child]) = edge.as_array().map(Vec::as_slice) else {
            return expected("an edge, as [least, most, node]", edge);
        };
        let most = if most == OMEGA { u64::MAX } else { number(most)? };
        Ok(DiagramEdge { counts: Interval { least: number(least)?, most }, child: number(child)? })
    })
}
