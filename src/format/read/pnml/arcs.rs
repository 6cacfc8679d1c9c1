//! Reads arcs, whose kind and weight each dialect keeps somewhere else.

use super::counts::StatedCount;
use super::elements::{ElementReader, TIMING};
use super::labels::{label, text_of};
use super::positions::waypoints;
use crate::format::read::collection::{ListedArc, Route};
use crate::format::read::colours::{ArcRole, Inscription, LabelId};
use crate::format::xml::XmlElement;
use crate::format::{Diagnostic, Parsed};
use crate::net::Count;

/// Where a weight may stand. TAPAAL uses the last for times too.
const WEIGHTS: [&str; 4] = ["weight", "multiplicity", "cardinality", "inscription"];
const ORDINARY_KINDS: [&str; 4] = ["ordinary", "normal", "regular", "timed"];
const OTHER_WORDS_FOR_INHIBITOR: [&str; 3] = ["inhibit", "tapninhibitor", "inhibition"];

impl<'a> ElementReader<'a> {
    pub(super) fn arc(&mut self, arc: XmlElement<'_, 'a>) -> Parsed<()> {
        let (source, target) = (self.id(arc, "source")?, self.id(arc, "target")?);
        let (span, at) = (arc.span(), arc.span().start as u32);
        if is_standard(arc) {
            let count = self.weight(arc, &["inscription"])?;
            let weight = self.inscription(count, None, &span);
            self.found.arcs.push(ListedArc { source, target, weight, role: ArcRole::Ordinary, at });
            return Ok(());
        }
        let kind = special_kind(arc);
        let count = self.weight(arc, &WEIGHTS)?;
        let count = self.weight_by_tools(arc, count)?;
        let term = self.found.high_level.read_term(arc, "hlinscription")?;
        let role = match kind.as_deref() {
            // A transport arc of TAPAAL keeps the age of its tokens, and otherwise is like any other.
            None | Some("both" | "transport") => ArcRole::Ordinary,
            Some("read" | "test") => ArcRole::Read,
            Some("inhibitor") => self.inhibitor_role(arc, count.as_ref()),
            Some("reset") => ArcRole::Reset,
            Some(kind) => {
                let [source, target] = [source, target].map(|end| self.found.symbols.text(end));
                let kind: String = kind.chars().take(40).collect();
                return Err(Diagnostic::special_arc(&kind, source, target, &span));
            }
        };
        let mut weight = self.inscription(count, term, &span);
        if role == ArcRole::Inhibitor && is_of_tapaal(arc) {
            weight = Inscription { plain: weight.plain.or(self.factor(term)), ..weight };
        }
        self.colour_timing(arc, "colorinterval");
        let route = |waypoints| Route { source, target, waypoints };
        self.found.graphics.routes.extend(waypoints(arc).map(route));
        let between = |source, target| ListedArc { source, target, weight, role, at };
        if arc.is("transportArc") {
            // It goes from place to place, and names the transition on its way.
            let transition = self.id(arc, "transition")?;
            self.found.arcs.extend([between(source, transition), between(transition, target)]);
        } else if kind.as_deref() == Some("both") {
            // Renew's arc with two heads.
            self.found.arcs.extend([between(source, target), between(target, source)]);
        } else {
            self.found.arcs.push(between(source, target));
        }
        Ok(())
    }

    /// `labels` are the names to look under, and end with "inscription".
    fn weight(&mut self, arc: XmlElement, labels: &[&str]) -> Parsed<Option<StatedCount>> {
        let attribute = arc.attribute("inscription");
        let inscription = attribute.clone().or_else(|| text_of(arc.child("inscription")?));
        let interval = inscription.filter(|text| is_interval(text));
        if interval.as_deref().is_some_and(restricts_time) {
            self.ledger.ignore(TIMING, &arc.span());
        }
        // Beside its `weight`, TAPAAL's `inscription` is a time or a leftover 1.
        let is_leftover = attribute.is_some() && arc.attribute("weight").is_some();
        if interval.is_none() && !is_leftover {
            return self.counts.read(arc, labels, &mut self.ledger);
        }
        let weight = self.counts.read(arc, &labels[..labels.len() - 1], &mut self.ledger)?;
        // Where the attribute holds the time, an element of the same name may hold the weight.
        match label(arc, "inscription") {
            Some(text) if attribute.is_some() && weight.is_none() && !is_interval(&text) => {
                self.counts.parse(&text, &arc.span()).map(Some)
            }
            _ => Ok(weight),
        }
    }

    /// Tools differ in what the weight of an inhibitor means.
    fn inhibitor_role(&mut self, arc: XmlElement, count: Option<&StatedCount>) -> ArcRole {
        let has_type_attribute = arc.attribute("type").is_some();
        let is_of_prom = !has_type_attribute && holds(arc, "arctype", "text");
        let is_of_pipe = !has_type_attribute && arc.is("arc") && holds(arc, "inscription", "value");
        // PIPE 5 writes `<tagged>` with bare text.
        let is_of_pipe_5 = is_of_pipe
            && (self.is_of_pipe_5 || arc.children().any(|it| it.is("tagged") && it.has_text()));
        let Some(count) = count else { return ArcRole::Inhibitor };
        let mut warn = |message| {
            if count.total > 1 {
                self.ledger.note(Diagnostic::warning(message).at(&arc.span()));
            }
        };
        if is_of_prom || is_of_pipe_5 || (is_of_pipe && count.total == 0) {
            warn(
                "the weights of inhibitors are ignored, as in the tool that wrote this file: any token blocks",
            );
            ArcRole::ZeroTest
        } else if count.by_class.is_empty() {
            ArcRole::Inhibitor
        } else {
            warn(
                "an inhibitor blocks from its weight up, as it is drawn; some versions of PIPE 4 let any token block",
            );
            ArcRole::ColourInhibitor
        }
    }

    /// Of the term on an inhibitor, TAPAAL takes only the factor, and counts tokens of any colour.
    fn factor(&self, term: Option<LabelId>) -> Option<Count> {
        let term = self.found.high_level.syntax(term?);
        let factor = term.parts.first().filter(|it| it.tag == "numberconstant")?;
        factor.key.parse().ok().filter(|_| term.tag == "numberof")
    }
}

/// Nearly every arc of a large file is as the standard has it, and needs no further look.
fn is_standard(arc: XmlElement) -> bool {
    let mut children = arc.children();
    arc.is("arc")
        && arc.attribute_count() == 2 + usize::from(arc.attribute("id").is_some())
        && children.next().is_none_or(|first| first.is("inscription"))
        && children.next().is_none()
}

fn is_of_tapaal(inhibitor: XmlElement) -> bool {
    inhibitor.is("inhibitorArc")
        || inhibitor.attribute("type").is_some_and(|it| it == "tapnInhibitor")
}

fn holds(arc: XmlElement, label: &str, part: &str) -> bool {
    arc.children().filter(|it| it.is(label)).flat_map(XmlElement::children).any(|it| it.is(part))
}

fn is_interval(inscription: &str) -> bool {
    inscription.starts_with(['[', '(']) && inscription.contains(',')
}

fn restricts_time(interval: &str) -> bool {
    !interval.replace(' ', "").starts_with("[0,inf)")
}

/// Every word that says of which kind an arc is, in lower case.
fn stated_kinds(arc: XmlElement) -> Vec<String> {
    let tag = arc.tag().name.to_lowercase();
    let by_tag = tag.strip_suffix("arc").filter(|kind| !["", "input", "output"].contains(kind));
    let mut kinds: Vec<String> = by_tag.into_iter().map(Into::into).collect();
    let tools = arc.children().filter(|child| child.is("toolspecific"));
    for holder in std::iter::once(arc).chain(tools) {
        for name in ["type", "arctype"] {
            let given = holder.all(name).filter_map(text_of).chain(holder.attribute(name));
            kinds.extend(given.filter(|kind| !kind.is_empty()).map(|kind| kind.to_lowercase()));
        }
    }
    for flag in ["inhibitor", "reset"] {
        if label(arc, flag).map_or(arc.child(flag).is_some(), |value| value != "false") {
            kinds.push(flag.into());
        }
    }
    kinds
}

/// The kind of an arc that is not ordinary, in lower case.
fn special_kind(arc: XmlElement) -> Option<String> {
    let mut kinds = stated_kinds(arc);
    kinds.retain(|kind| !ORDINARY_KINDS.contains(&kind.as_str()));
    for kind in &mut kinds {
        if OTHER_WORDS_FOR_INHIBITOR.contains(&kind.as_str()) {
            *kind = "inhibitor".into();
        }
    }
    kinds.sort_unstable();
    kinds.dedup();
    // An inhibitor is often called a read arc too. Any other two kinds together have no meaning.
    if kinds.iter().any(|kind| kind == "inhibitor") || kinds == ["read", "test"] {
        kinds.retain(|kind| kind != "read");
    }
    let is_timed =
        arc.attribute("inscription").is_some_and(|it| is_interval(&it) && restricts_time(&it));
    if is_timed && kinds == ["inhibitor"] {
        return Some("timed inhibitor".into());
    }
    (!kinds.is_empty()).then(|| kinds.join(" and "))
}
