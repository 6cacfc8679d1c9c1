//! Reads certificates. Nothing here checks what they claim.

mod cases;
mod parts;
mod stream;
mod values;

pub use values::ReadError;

use super::{FORMAT, VERSIONS};
use crate::certificate::{
    Certificate, Classes, Diagram, Exclusions, Firing, Invariant, Lasso, PairTable, Pump, Safety,
    Witness,
};
use crate::net::Net;
use cases::assemble;
use parts::ProofReader;
use serde::de::DeserializeSeed;
use serde_json::{Deserializer, Value};
use stream::{Fields, ObjectSeed};
use values::{Read, expected, list, number, required, row};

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
    let (reader, mut root) = (ProofReader::new(net, inner_safety), Fields::default());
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
        Some("safe") => safety(&reader, root).map(Certificate::Safe),
        Some("unsafe") => {
            let witness = required(root.witness, "witness")?;
            Ok(Certificate::Unsafe(Witness {
                initial: reader.by_place(witness.get("initial"), number)?,
                steps: required(witness.steps, "steps")??,
            }))
        }
        Some("fails") => {
            lasso(&reader, *required(root.witness, "witness")?).map(Certificate::Lasso)
        }
        Some("unbounded") => Ok(Certificate::Unbounded(Pump {
            places: reader.places(root.get("places"))?,
            path: list(root.get("path"), |leg| reader.leg(leg))?,
        })),
        _ => expected(
            "the verdict \"safe\", \"unsafe\", \"fails\" or \"unbounded\"",
            root.get("verdict"),
        ),
    }
}

fn lasso(reader: &ProofReader, run: Fields) -> Read<Lasso> {
    let once = |step| match step {
        Firing::Once(id) => Ok(id),
        Firing::Repeat(..) => Err(ReadError::Malformed("a lasso has no repeats".into())),
    };
    let cycle = run.short.get("loop").map(|steps| list(steps, |step| once(reader.firing(step)?)));
    Ok(Lasso {
        initial: reader.by_place(run.get("initial"), number)?,
        steps: required(run.steps, "steps")??.into_iter().map(once).collect::<Read<_>>()?,
        cycle: cycle.transpose()?,
    })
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

fn safety(reader: &ProofReader, root: Fields) -> Read<Safety> {
    let [threshold, modulus] = ["threshold", "modulus"].map(|name| number(root.get(name)));
    let places = reader.places(root.get("places"));
    if let Some(nodes) = root.diagram {
        return Ok(Safety::of(Invariant::Diagram(Diagram { places: places?, nodes: nodes? })));
    }
    if let Some(markings) = root.closed {
        return Ok(Safety::of(Invariant::Closed(markings?)));
    }
    if let Some(members) = root.classes {
        let classes = Classes { threshold: threshold?, modulus: modulus?, members: members? };
        return Ok(Safety::of(Invariant::Classes(classes)));
    }
    if let Some(steps) = root.short.get("unreachable") {
        return Ok(Safety::of(Invariant::Unreachable(list(steps, |step| reader.step(step))?)));
    }
    let pairs = root.short.get("pairs").map(|table| {
        Ok(PairTable { places: reader.places(&table["places"])?, rows: list(&table["rows"], row)? })
    });
    let [unbounded, siphon] = ["unbounded", "siphon"].map(|name| reader.places(root.get(name)));
    let invariant = match (root.cover, root.lemmas) {
        (_, Some(lemmas)) => Invariant::Cases(assemble(required(root.gates, "gates")??, lemmas?)?),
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
fn inner_safety(reader: &ProofReader, proof: &Value) -> Read<Safety> {
    let mut fields = Fields::default();
    let read = ObjectSeed { reader, fields: &mut fields }.deserialize(proof);
    read.map_err(|error| ReadError::Malformed(error.to_string()))?;
    safety(reader, fields)
}
