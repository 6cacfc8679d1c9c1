//! Reads certificates. Nothing here checks what they claim.

use super::cases::assemble;
use super::stream::{Fields, ObjectSeed, required};
use super::{FORMAT, OMEGA, VERSIONS};
use crate::certificate::{
    Certificate, Classes, Exclusions, Firing, HalfSpace, Invariant, Leg, OmegaMarking, PairTable,
    Pump, Safety, SplitSum, Step, Weights, Witness,
};
use crate::net::{Marking, Net, PlaceId, TransitionId};
use dashu_int::IBig;
use rustc_hash::FxHashMap;
use serde::de::DeserializeSeed;
use serde_json::{Deserializer, Value};

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum ReadError {
    /// The text is no certificate that this version can read.
    Malformed(String),
    /// It is a certificate, but names something that the net lacks.
    OtherNet(String),
}

pub type Read<T> = Result<T, ReadError>;

pub fn read(net: &Net, text: &str) -> Read<Certificate> {
    parse(net, Deserializer::from_str(text))
}

/// Needs little memory beside the certificate's own. `source` is UTF-8, and should be buffered.
pub fn read_from(net: &Net, source: impl std::io::Read) -> Read<Certificate> {
    parse(net, Deserializer::from_reader(source))
}

fn parse<'de>(
    net: &Net,
    mut json: Deserializer<impl serde_json::de::Read<'de>>,
) -> Read<Certificate> {
    let (reader, mut root) = (ProofReader::new(net), Fields::default());
    let seed = ObjectSeed { reader: &reader, fields: &mut root };
    if let Err(error) = seed.deserialize(&mut json).and_then(|()| json.end()) {
        if error.is_syntax() || error.is_eof() {
            return Err(ReadError::Malformed(format!("it is not JSON: {error}")));
        }
        // Another version may well have another shape.
        if root.short.contains_key("version") {
            check_header(&root)?;
        }
        return Err(ReadError::Malformed(error.to_string()));
    }
    check_header(&root)?;
    match root.get("verdict").as_str() {
        Some("safe") => reader.safety(root).map(Certificate::Safe),
        Some("unsafe") => {
            let witness = required(root.witness, "witness")?;
            Ok(Certificate::Unsafe(Witness {
                initial: reader.by_place(witness.get("initial"), number)?,
                steps: required(witness.steps, "steps")??,
            }))
        }
        Some("unbounded") => Ok(Certificate::Unbounded(Pump {
            places: reader.places(root.get("places"))?,
            path: list(root.get("path"), |leg| reader.leg(leg))?,
        })),
        _ => expected("the verdict \"safe\", \"unsafe\" or \"unbounded\"", root.get("verdict")),
    }
}

fn check_header(root: &Fields) -> Read<()> {
    let (format, version) = (root.get("format"), root.get("version"));
    if format != FORMAT {
        return expected(&format!("\"format\": \"{FORMAT}\""), format);
    }
    if !version.as_u64().is_some_and(|version| VERSIONS.contains(&version)) {
        return Err(ReadError::Malformed(format!(
            "it has version {version}, and this Petricover reads versions up to {}; a newer one may read it",
            VERSIONS.end()
        )));
    }
    Ok(())
}

pub struct ProofReader<'a> {
    places: FxHashMap<&'a str, PlaceId>,
    transitions: FxHashMap<&'a str, TransitionId>,
    /// The transitions that only the relaxed net has.
    shifts: FxHashMap<String, TransitionId>,
    first_count: u32,
}

impl<'a> ProofReader<'a> {
    fn new(net: &'a Net) -> Self {
        let places = net.places().iter().map(|name| name.id.as_str());
        let transitions = net.transitions().iter().map(|t| t.name.id.as_str());
        let (relaxed, own) = (net.relaxed(), net.transitions().len());
        let shift = |id| (relaxed.transition(id).name.id.clone(), id);
        Self {
            shifts: relaxed.transition_ids().skip(own).map(shift).collect(),
            places: places.zip(net.place_ids()).collect(),
            transitions: transitions.zip(net.transition_ids()).collect(),
            first_count: net.places().len() as u32,
        }
    }

    fn safety(&self, root: Fields) -> Read<Safety> {
        let [threshold, modulus] = ["threshold", "modulus"].map(|name| number(root.get(name)));
        if let Some(markings) = root.closed {
            return Ok(Safety::of(Invariant::Closed(markings?)));
        }
        if let Some(members) = root.classes {
            let classes = Classes { threshold: threshold?, modulus: modulus?, members: members? };
            return Ok(Safety::of(Invariant::Classes(classes)));
        }
        if let Some(steps) = root.short.get("unreachable") {
            return Ok(Safety::of(Invariant::Unreachable(list(steps, |step| self.step(step))?)));
        }
        let pairs = root.short.get("pairs").map(|table| {
            Ok(PairTable {
                places: self.places(&table["places"])?,
                rows: list(&table["rows"], row)?,
            })
        });
        let [unbounded, siphon] = ["unbounded", "siphon"].map(|name| self.places(root.get(name)));
        let invariant = match (root.cover, root.lemmas) {
            (_, Some(lemmas)) => {
                Invariant::Cases(assemble(required(root.gates, "gates")??, lemmas?)?)
            }
            (Some(cover), None) => Invariant::Cover(cover?),
            (None, None) => Invariant::Basis {
                basis: required(root.basis, "basis")??,
                exclusions: Exclusions {
                    half_spaces: required(root.half_spaces, "half_spaces")??,
                    split_sums: root.split_sums.unwrap_or(Ok(Vec::new()))?,
                    refuted: required(root.refuted, "refuted")??,
                },
            },
        };
        Ok(Safety { unbounded: unbounded?, siphon: siphon?, pairs: pairs.transpose()?, invariant })
    }

    /// The fields of a safety proof that stands within a lemma.
    pub(super) fn inner_safety(&self, proof: &Value) -> Read<Safety> {
        let mut fields = Fields::default();
        let read = ObjectSeed { reader: self, fields: &mut fields }.deserialize(proof);
        read.map_err(|error| ReadError::Malformed(error.to_string()))?;
        self.safety(fields)
    }

    /// What stands in a comparison for how often a transition has fired.
    pub(super) fn count_of(&self, name: &str) -> Read<PlaceId> {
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

    fn step(&self, step: &Value) -> Read<Step> {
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

    fn leg(&self, leg: &Value) -> Read<Leg> {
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

    pub(super) fn places(&self, names: &Value) -> Read<Vec<PlaceId>> {
        list(names, |name| match name.as_str() {
            Some(name) => find(&self.places, "place", name),
            None => expected("the name of a place", name),
        })
    }

    pub(super) fn by_place<T>(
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

pub(super) fn list<T>(value: &Value, read: impl Fn(&Value) -> Read<T>) -> Read<Vec<T>> {
    value.as_array().map_or_else(|| expected("a list", value), |all| all.iter().map(read).collect())
}

pub(super) fn number<T: TryFrom<IBig>>(value: &Value) -> Read<T> {
    let wide = value.as_u64().map(IBig::from).or(value.as_i64().map(IBig::from));
    let wide = wide.or_else(|| value.as_str()?.parse().ok());
    wide.and_then(|n| T::try_from(n).ok())
        .map_or_else(|| expected("a whole number in range", value), Ok)
}

fn row(value: &Value) -> Read<Vec<u64>> {
    let word = |hex: &[u8]| u64::from_str_radix(std::str::from_utf8(hex).ok()?, 16).ok();
    let hex = value.as_str().filter(|hex| hex.len() % 16 == 0);
    let words = hex.and_then(|hex| hex.as_bytes().chunks(16).map(word).collect());
    words.map_or_else(|| expected("a row of 16-digit hexadecimal words", value), Ok)
}

pub(super) fn expected<T>(what: &str, found: &Value) -> Read<T> {
    let found: String = found.to_string().chars().take(60).collect();
    Err(ReadError::Malformed(format!("expected {what}, found {found}")))
}
