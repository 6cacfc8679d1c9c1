//! Reads arcs, whose kind and weight each dialect keeps somewhere else.

use super::collection::{Arc, ArcRole, Collection};
use super::colours::Inscription;
use super::labels::{label, text_of};
use super::nodes::TIMING;
use super::positions::waypoints;
use crate::format::xml::XmlElement;
use crate::format::{Diagnostic, Parsed};
use crate::net::Count;

const WEIGHTS: [&str; 3] = ["weight", "multiplicity", "cardinality"];
const ORDINARY_KINDS: [&str; 4] = ["ordinary", "normal", "regular", "timed"];

impl<'a> Collection<'a> {
    pub(super) fn arc(&mut self, arc: XmlElement<'_, 'a>) -> Parsed<()> {
        let ends = [self.symbols.read(arc, "source")?, self.symbols.read(arc, "target")?];
        let at = arc.span().start as u32;
        // Nearly every arc of a large file is as the standard has it, and needs no further look.
        let is_standard = arc.is("arc")
            && arc.attribute_count() == 2 + usize::from(arc.attribute("id").is_some())
            && arc
                .children()
                .enumerate()
                .all(|(index, child)| index == 0 && child.is("inscription"));
        let plain = self.weight(arc, is_standard)?;
        if is_standard {
            self.arcs.push(Arc {
                ends,
                weight: Inscription { plain, term: None },
                role: ArcRole::Ordinary,
                at,
            });
            return Ok(());
        }
        let kind = special_kind(arc);
        let role = match kind.as_deref() {
            None | Some("both") => ArcRole::Ordinary,
            Some("read" | "test") => ArcRole::Read,
            // TAPAAL's transport arcs come in two halves that move tokens like any others.
            Some("transport") if arc.is("arc") => ArcRole::Ordinary,
            Some("inhibitor") if ignores_weight(arc) => ArcRole::ZeroTest,
            Some("inhibitor") => ArcRole::Inhibitor,
            Some("reset") => ArcRole::Reset,
            Some(kind) => {
                let [source, target] = ends.map(|end| self.symbols.text(end));
                let kind: String = kind.chars().take(40).collect();
                return Err(Diagnostic::special_arc(&kind, source, target, &arc.span()));
            }
        };
        self.graphics.arcs.extend(waypoints(arc).map(|via| (ends, via)));
        self.colour_timing(arc, "colorinterval");
        let term = self.high_level.read_term(arc, "hlinscription")?;
        self.arcs.push(Arc { ends, weight: Inscription { plain, term }, role, at });
        // Renew's arc with two heads.
        if kind.as_deref() == Some("both") {
            self.arcs.push(Arc {
                ends: [ends[1], ends[0]],
                weight: Inscription { plain, term },
                role,
                at,
            });
        }
        Ok(())
    }

    fn weight(&mut self, arc: XmlElement, is_standard: bool) -> Parsed<Option<Count>> {
        let inscription =
            arc.attribute("inscription").or_else(|| text_of(arc.child("inscription")?));
        let interval =
            inscription.filter(|text| text.starts_with(['[', '(']) && text.contains(','));
        if interval.as_ref().is_some_and(|times| !times.replace(' ', "").starts_with("[0,inf)")) {
            self.ledger.ignore(TIMING, arc);
        }
        let (counts, ledger) = (&mut self.counts, &mut self.ledger);
        // Beside its `weight`, TAPAAL's `inscription` is a time or a leftover 1.
        let is_tapaal = arc.attribute("weight").is_some() && arc.attribute("inscription").is_some();
        if interval.is_none() && !is_tapaal {
            let all = [WEIGHTS[0], WEIGHTS[1], WEIGHTS[2], "inscription"];
            return counts.read(arc, &all[if is_standard { WEIGHTS.len() } else { 0 }..], ledger);
        }
        let weight = counts.read(arc, &WEIGHTS, ledger)?;
        match arc
            .attribute("inscription")
            .filter(|_| weight.is_none())
            .and(label(arc, "inscription"))
        {
            Some(text) if Some(&text) != interval.as_ref() => {
                counts.parse(&text, arc, &arc.span()).map(Some)
            }
            _ => Ok(weight),
        }
    }
}

/// PIPE writes a weight in a `<value>`, and ProM and pm4py the kind in a `<text>`.
fn ignores_weight(arc: XmlElement) -> bool {
    let holds = |outer, inner| {
        let labels = arc.children().filter(|label| label.is(outer));
        labels.flat_map(XmlElement::children).any(|part| part.is(inner))
    };
    holds("arctype", "text") || holds("inscription", "value") && arc.attribute("type").is_none()
}

/// The kind of an arc that is not ordinary, in lower case.
fn special_kind(arc: XmlElement) -> Option<String> {
    let tag = arc.tag().name.to_ascii_lowercase();
    let by_tag = tag.strip_suffix("arc").filter(|kind| !["", "input", "output"].contains(kind));
    let mut kinds: Vec<String> = by_tag.into_iter().map(Into::into).collect();
    let tools = arc.children().filter(|child| child.is("toolspecific"));
    for holder in std::iter::once(arc).chain(tools) {
        for name in ["type", "arctype"] {
            let given = holder.all(name).filter_map(text_of).chain(holder.attribute(name));
            kinds.extend(
                given.filter(|kind| !kind.is_empty()).map(|kind| kind.to_ascii_lowercase()),
            );
        }
    }
    for flag in ["inhibitor", "reset"] {
        if label(arc, flag).map_or(arc.child(flag).is_some(), |value| value != "false") {
            kinds.push(flag.into());
        }
    }
    kinds.retain(|kind| !ORDINARY_KINDS.contains(&kind.as_str()));
    for kind in kinds
        .iter_mut()
        .filter(|kind| ["inhibit", "tapninhibitor", "inhibition"].contains(&kind.as_str()))
    {
        *kind = "inhibitor".into();
    }
    kinds.sort_unstable();
    kinds.dedup();
    // An inhibitor is often called a read arc too. Any other two kinds together have no meaning.
    if kinds.iter().any(|kind| kind == "inhibitor") || kinds == ["read", "test"] {
        kinds.retain(|kind| kind != "read");
    }
    let is_timed = arc
        .attribute("inscription")
        .is_some_and(|it| it.contains(',') && !it.replace(' ', "").starts_with("[0,inf)"));
    if is_timed && kinds == ["inhibitor"] {
        return Some("timed inhibitor".into());
    }
    (!kinds.is_empty()).then(|| kinds.join(" and "))
}
