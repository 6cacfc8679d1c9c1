//! Certificates as versioned JSON, in which places and transitions go by name.

use super::{
    Certificate, Exclusions, Firing, HalfSpace, Invariant, PairTable, Safety, Step, Weights,
    Witness,
};
use crate::net::{Marking, Net, PlaceId, TransitionId};
use dashu_int::IBig;
use rustc_hash::FxHashMap;
use serde_json::{Value, json};

const FORMAT: &str = "petricover-certificate";
const VERSION: u64 = 1;
const OMEGA: &str = "omega";
/// Larger weights are written as strings, since many JSON readers would round them.
const LARGEST_EXACT_NUMBER: u64 = 1 << 53;

pub fn write(net: &Net, certificate: &Certificate) -> Value {
    let mut out = json!({"format": FORMAT, "version": VERSION});
    let safety = match certificate {
        Certificate::Unsafe(run) => {
            out["verdict"] = json!("unsafe");
            out["witness"] = witness(net, run);
            return out;
        }
        Certificate::Safe(safety) => safety,
    };
    out["verdict"] = json!("safe");
    out["unbounded"] = places(net, &safety.unbounded);
    out["siphon"] = places(net, &safety.siphon);
    if let Some(table) = &safety.pairs {
        let hex = |row: &Vec<u64>| row.iter().map(|w| format!("{w:016x}")).collect::<String>();
        let rows: Value = table.rows.iter().map(hex).collect();
        out["pairs"] = json!({"places": places(net, &table.places), "rows": rows});
    }
    match &safety.invariant {
        Invariant::Basis { basis, exclusions: Exclusions { half_spaces, split_sums, refuted } } => {
            let sums = |sums: &Vec<HalfSpace>| -> Value {
                sums.iter().map(|w| by_place(net, w, |&n| integer(&n.into()))).collect()
            };
            let entry = |(m, steps): &(Marking, Vec<Step>)| json!({"marking": marking(net, m), "refutation": refutation(net, steps)});
            out["basis"] = basis.iter().map(|m| marking(net, m)).collect();
            out["half_spaces"] = sums(half_spaces);
            if !split_sums.is_empty() {
                out["split_sums"] = split_sums.iter().map(sums).collect();
            }
            out["refuted"] = refuted.iter().map(entry).collect();
        }
        Invariant::Cover(markings) => {
            let count = |&n: &u64| if n == u64::MAX { json!(OMEGA) } else { json!(n) };
            out["cover"] = markings.iter().map(|m| by_place(net, m, count)).collect();
        }
    }
    out
}

pub fn marking(net: &Net, marking: &Marking) -> Value {
    by_place(net, marking, |count| json!(count))
}

pub fn witness(net: &Net, witness: &Witness) -> Value {
    json!({"initial": by_place(net, &witness.initial, |n| json!(n)), "steps": firings(net, &witness.steps)})
}

pub fn refutation(net: &Net, steps: &[Step]) -> Value {
    let step = |step: &Step| match step {
        Step::Siphon(set) => json!({"siphon": places(net, set)}),
        Step::Tight(weights) => json!({"tight": by_place(net, weights, integer)}),
        Step::Trap(set) => json!({"trap": places(net, set)}),
        Step::MarkedTrap(set) => json!({"marked_trap": places(net, set)}),
        Step::Weights(weights) => json!({"weights": by_place(net, weights, integer)}),
    };
    steps.iter().map(step).collect()
}

pub fn by_place<T>(net: &Net, entries: &[(PlaceId, T)], value: impl Fn(&T) -> Value) -> Value {
    entries.iter().map(|(place, n)| (net.place(*place).id.clone(), value(n))).collect()
}

fn firings(net: &Net, steps: &[Firing]) -> Value {
    let step = |step: &Firing| match step {
        Firing::Once(transition) => json!(net.transition(*transition).name.id),
        Firing::Repeat(times, body) => json!({"repeat": times, "steps": firings(net, body)}),
    };
    steps.iter().map(step).collect()
}

fn places(net: &Net, set: &[PlaceId]) -> Value {
    set.iter().map(|&place| net.place(place).id.as_str()).collect()
}

fn integer(value: &IBig) -> Value {
    let small = i64::try_from(value).ok().filter(|n| n.unsigned_abs() <= LARGEST_EXACT_NUMBER);
    small.map_or_else(|| json!(value.to_string()), |n| json!(n))
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum ReadError {
    /// The text is no certificate that this version can read.
    Malformed(String),
    /// It is a certificate, but names something that the net lacks.
    OtherNet(String),
}

type Read<T> = Result<T, ReadError>;

pub fn read(net: &Net, text: &str) -> Read<Certificate> {
    let root: Value = serde_json::from_str(text)
        .map_err(|e| ReadError::Malformed(format!("it is not JSON: {e}")))?;
    if root["format"] != FORMAT {
        return expected(&format!("\"format\": \"{FORMAT}\""), &root["format"]);
    }
    if root["version"] != VERSION {
        let cause = format!(
            "it has version {}, and this Petricover reads version {VERSION}; a newer one may read it",
            root["version"]
        );
        return Err(ReadError::Malformed(cause));
    }
    let reader = Reader {
        places: net.places().iter().map(|name| name.id.as_str()).zip(net.place_ids()).collect(),
        transitions: net
            .transitions()
            .iter()
            .map(|t| t.name.id.as_str())
            .zip(net.transition_ids())
            .collect(),
    };
    match root["verdict"].as_str() {
        Some("safe") => reader.safety(&root).map(Certificate::Safe),
        Some("unsafe") => Ok(Certificate::Unsafe(Witness {
            initial: reader.by_place(&root["witness"]["initial"], number)?,
            steps: reader.firings(&root["witness"]["steps"])?,
        })),
        _ => expected("the verdict \"safe\" or \"unsafe\"", &root["verdict"]),
    }
}

struct Reader<'a> {
    places: FxHashMap<&'a str, PlaceId>,
    transitions: FxHashMap<&'a str, TransitionId>,
}

impl Reader<'_> {
    fn safety(&self, root: &Value) -> Read<Safety> {
        let pairs = root.get("pairs").map(|table| {
            Ok(PairTable {
                places: self.places(&table["places"])?,
                rows: list(&table["rows"], row)?,
            })
        });
        let count = |n: &Value| if n == OMEGA { Ok(u64::MAX) } else { number(n) };
        let refuted = |entry: &Value| {
            Ok((self.marking(&entry["marking"])?, list(&entry["refutation"], |s| self.step(s))?))
        };
        let sums = |sums: &Value| list(sums, |weights| self.by_place(weights, number));
        let invariant = match root.get("cover") {
            Some(cover) => Invariant::Cover(list(cover, |m| self.by_place(m, count))?),
            None => Invariant::Basis {
                basis: list(&root["basis"], |m| self.marking(m))?,
                exclusions: Exclusions {
                    half_spaces: sums(&root["half_spaces"])?,
                    split_sums: root
                        .get("split_sums")
                        .map_or(Ok(Vec::new()), |all| list(all, sums))?,
                    refuted: list(&root["refuted"], refuted)?,
                },
            },
        };
        Ok(Safety {
            unbounded: self.places(&root["unbounded"])?,
            siphon: self.places(&root["siphon"])?,
            pairs: pairs.transpose()?,
            invariant,
        })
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

    fn firings(&self, steps: &Value) -> Read<Vec<Firing>> {
        list(steps, |step| match step.as_str() {
            Some(name) => find(&self.transitions, "transition", name).map(Firing::Once),
            None => Ok(Firing::Repeat(number(&step["repeat"])?, self.firings(&step["steps"])?)),
        })
    }

    fn marking(&self, value: &Value) -> Read<Marking> {
        self.by_place(value, number).map(Marking::join)
    }

    fn places(&self, names: &Value) -> Read<Vec<PlaceId>> {
        list(names, |name| match name.as_str() {
            Some(name) => find(&self.places, "place", name),
            None => expected("the name of a place", name),
        })
    }

    fn by_place<T>(
        &self,
        value: &Value,
        read: impl Fn(&Value) -> Read<T>,
    ) -> Read<Vec<(PlaceId, T)>> {
        let Some(object) = value.as_object() else {
            return expected("an object from places to numbers", value);
        };
        let entries =
            object.iter().map(|(name, n)| Ok((find(&self.places, "place", name)?, read(n)?)));
        let mut entries: Vec<_> = entries.collect::<Read<_>>()?;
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

fn list<T>(value: &Value, read: impl Fn(&Value) -> Read<T>) -> Read<Vec<T>> {
    value.as_array().map_or_else(|| expected("a list", value), |all| all.iter().map(read).collect())
}

fn number<T: TryFrom<IBig>>(value: &Value) -> Read<T> {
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

fn expected<T>(what: &str, found: &Value) -> Read<T> {
    let found: String = found.to_string().chars().take(60).collect();
    Err(ReadError::Malformed(format!("expected {what}, found {found}")))
}
