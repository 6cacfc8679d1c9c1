//! Takes a certificate's text apart, holding one item of a long list at a time.
//!
//! Fields come in any order, so a fault in a list is kept until the version has been seen.

use super::cases::{NumberedGate, NumberedLemma};
use super::parts::{ProofReader, diagram_node};
use super::values::Read;
use crate::certificate::{DiagramEdge, Firing, HalfSpace, OmegaMarking, SplitSum, Step};
use crate::net::Marking;
use serde::de::{DeserializeSeed, Deserializer, IgnoredAny, MapAccess, SeqAccess, Visitor};
use serde_json::{Map, Value};
use std::fmt;

/// A long list, if its field was there.
type Items<T> = Option<Read<Vec<T>>>;

/// The fields of a certificate, or of its witness.
#[derive(Default)]
pub struct Fields {
    /// Those that do not grow with the search.
    pub short: Map<String, Value>,
    pub witness: Option<Box<Fields>>,
    pub steps: Items<Firing>,
    pub cover: Items<OmegaMarking>,
    pub closed: Items<OmegaMarking>,
    pub classes: Items<Marking>,
    pub diagram: Items<Vec<DiagramEdge>>,
    pub gates: Items<NumberedGate>,
    pub lemmas: Items<NumberedLemma>,
    pub basis: Items<Marking>,
    pub half_spaces: Items<HalfSpace>,
    pub split_sums: Items<SplitSum>,
    pub refuted: Items<(Marking, Vec<Step>)>,
}

impl Fields {
    pub fn get(&self, name: &str) -> &Value {
        self.short.get(name).unwrap_or(&Value::Null)
    }
}

/// Fills `fields`, which keep what was read before an error.
pub struct ObjectSeed<'a> {
    pub reader: &'a ProofReader<'a>,
    pub fields: &'a mut Fields,
}

impl<'de> DeserializeSeed<'de> for ObjectSeed<'_> {
    type Value = ();

    fn deserialize<D: Deserializer<'de>>(self, json: D) -> Result<(), D::Error> {
        json.deserialize_map(self)
    }
}

impl<'de> Visitor<'de> for ObjectSeed<'_> {
    type Value = ();

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("an object")
    }

    fn visit_map<A: MapAccess<'de>>(self, mut map: A) -> Result<(), A::Error> {
        let Self { reader, fields } = self;
        while let Some(name) = map.next_key::<String>()? {
            match name.as_str() {
                "witness" => {
                    let fields = fields.witness.insert(Box::default());
                    map.next_value_seed(ObjectSeed { reader, fields })?;
                }
                "steps" => fields.steps = items(&mut map, &|v| reader.firing(v))?,
                "cover" => fields.cover = items(&mut map, &|v| reader.omega_marking(v))?,
                "closed" => fields.closed = items(&mut map, &|v| reader.omega_marking(v))?,
                "classes" => fields.classes = items(&mut map, &|v| reader.marking(v))?,
                "diagram" => fields.diagram = items(&mut map, &diagram_node)?,
                "gates" => fields.gates = items(&mut map, &|v| reader.gate(v))?,
                "lemmas" => fields.lemmas = items(&mut map, &|v| reader.lemma(v))?,
                "basis" => fields.basis = items(&mut map, &|v| reader.marking(v))?,
                "half_spaces" => fields.half_spaces = items(&mut map, &|v| reader.half_space(v))?,
                "split_sums" => fields.split_sums = items(&mut map, &|v| reader.split_sum(v))?,
                "refuted" => fields.refuted = items(&mut map, &|v| reader.refuted(v))?,
                _ => drop(fields.short.insert(name, map.next_value()?)),
            }
        }
        Ok(())
    }
}

fn items<'de, A: MapAccess<'de>, T>(
    map: &mut A,
    read: &dyn Fn(&Value) -> Read<T>,
) -> Result<Items<T>, A::Error> {
    map.next_value_seed(ListSeed(read)).map(Some)
}

struct ListSeed<'a, T>(&'a dyn Fn(&Value) -> Read<T>);

impl<'de, T> DeserializeSeed<'de> for ListSeed<'_, T> {
    type Value = Read<Vec<T>>;

    fn deserialize<D: Deserializer<'de>>(self, json: D) -> Result<Self::Value, D::Error> {
        json.deserialize_seq(self)
    }
}

impl<'de, T> Visitor<'de> for ListSeed<'_, T> {
    type Value = Read<Vec<T>>;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a list")
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut list: A) -> Result<Self::Value, A::Error> {
        let mut items = Vec::new();
        while let Some(value) = list.next_element()? {
            match self.0(&value) {
                Ok(item) => items.push(item),
                Err(fault) => {
                    while list.next_element::<IgnoredAny>()?.is_some() {}
                    return Ok(Err(fault));
                }
            }
        }
        Ok(Ok(items))
    }
}
