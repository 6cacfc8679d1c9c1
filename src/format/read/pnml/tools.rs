//! The parts of tools' own data that have a meaning for us.

use super::accounting::{data_of, is_about_drawing, refusal};
use super::counts::StatedCount;
use super::elements::{ElementReader, TIMING};
use super::harmless;
use super::labels::{label, text_of};
use crate::format::Parsed;
use crate::format::diagnostic::quoted;
use crate::format::read::collection::Symbol;
use crate::format::xml::XmlElement;
use crate::layout::MOST_ARRANGED;
use crate::net::Count;
use std::borrow::Cow;

const OWN_TOOL: &str = "petricover";

/// Reads the start of a `<toolspecific>`, if it is that of `tool`.
fn is_of(element: XmlElement, tool: &str) -> bool {
    let is_of =
        element.is("toolspecific") && element.attribute("tool").is_some_and(|own| own == tool);
    if is_of {
        element.read().attribute("version");
    }
    is_of
}

fn unknown_tools<'t, 'a>(node: XmlElement<'t, 'a>) -> impl Iterator<Item = XmlElement<'t, 'a>> {
    let is_known = |tool: Cow<str>| harmless::is_tool(&tool) || tool == OWN_TOOL;
    node.children()
        .filter(move |it| it.is("toolspecific") && !it.attribute("tool").is_some_and(is_known))
}

/// What a tool's data holds under the names that are wanted, in elements, attributes or properties.
fn values<'a>(tool: XmlElement<'_, 'a>, is_wanted: impl Fn(&str) -> bool) -> Vec<Cow<'a, str>> {
    let is_wanted = |name: &str| is_wanted(&name.to_lowercase()) && !is_about_drawing(name);
    let mut values = Vec::new();
    for part in tool.descendants().filter(|part| !is_about_drawing(part.tag().name)) {
        let key = part.attribute("key").or_else(|| part.attribute("name"));
        if is_wanted(part.tag().name) || key.is_some_and(|key| is_wanted(&key)) {
            values.extend(text_of(part));
        }
        let attributes = part.attribute_names().filter(|name| is_wanted(name));
        values.extend(attributes.filter_map(|name| part.attribute(name)));
    }
    values
}

/// Some tools write a count as a real number.
fn whole_count(text: &str) -> Option<Count> {
    text.strip_suffix(".0").unwrap_or(text).parse().ok()
}

impl<'a> ElementReader<'a> {
    /// The weight of an arc, where a tool that we do not know keeps one in its own data.
    pub(super) fn weight_by_tools(
        &mut self,
        arc: XmlElement<'_, 'a>,
        mut count: Option<StatedCount>,
    ) -> Parsed<Option<StatedCount>> {
        let is_kind = |name: &str| name.contains("inhibit") || ["reset", "isreset"].contains(&name);
        let is_weight = |name: &str| {
            ["weight", "multiplicity", "cardinality"].iter().any(|it| name.contains(it))
        };
        for tool in unknown_tools(arc) {
            let refusal =
                || refusal(arc, &data_of(tool), "say which tokens the arc moves", &tool.span());
            if values(tool, is_kind).iter().any(|it| it != "false" && it != "0") {
                return Err(refusal());
            }
            for text in values(tool, is_weight) {
                let weight = whole_count(&text).ok_or_else(refusal)?;
                if count.get_or_insert(weight.into()).total != weight {
                    return Err(refusal());
                }
                self.report_all_but("its weight", tool, arc);
            }
        }
        Ok(count)
    }

    /// The tokens of a place that has them nowhere but in the data of a tool that we do not know.
    pub(super) fn tokens_by_tools(
        &mut self,
        place: XmlElement,
        names: &[&str],
    ) -> Option<StatedCount> {
        let is_wanted = |name: &str| names.iter().any(|it| it.eq_ignore_ascii_case(name));
        let (tool, count) =
            unknown_tools(place).find_map(|tool| match &values(tool, is_wanted)[..] {
                [text] => Some((tool, whole_count(text)?)),
                _ => None,
            })?;
        self.report_all_but("its tokens", tool, place);
        Some(count.into())
    }

    fn report_all_but(&mut self, what_was_read: &str, tool: XmlElement, node: XmlElement) {
        let what =
            format!("apart from {what_was_read}, {} in <{}>", data_of(tool), node.tag().name);
        self.ledger.report(what, node.attribute("id").as_deref(), &tool.span());
        tool.read_whole();
    }

    pub(super) fn page_tool(&mut self, element: XmlElement) {
        if is_of(element, OWN_TOOL) {
            self.found.graphics.has_centred_names |= element.child("centredNames").is_some();
            if let Some(target) = element.child("target") {
                self.found.target = Some((target.verbatim_text().to_string(), target.span()));
            }
            return;
        }
        let tool = element.attribute("tool").unwrap_or_default();
        if !tool.is_empty() || element.children().next().is_some() {
            self.ledger.report(data_of(element), None, &element.span());
        }
        element.read_whole();
    }

    /// Units only serve pictures, so a net that is too large for one is spared the reading.
    pub(super) fn wants_units(&self) -> bool {
        self.found.places.len() <= MOST_ARRANGED
    }

    /// The sequential processes of a nested-unit net (Garavel, 2019). They follow the places.
    pub(super) fn nupn_units(&mut self, tool: XmlElement) {
        let units = tool.descendants().filter(|part| part.is("unit"));
        for places in units.filter_map(|unit| unit.child("places")) {
            let text = places.text();
            let ids = text.split_whitespace().filter_map(|id| self.found.symbols.find(id));
            self.found.units.push(ids.collect());
        }
    }

    pub(super) fn transition_tools(&mut self, transition: XmlElement<'_, 'a>, id: Symbol) {
        for tool in transition.children() {
            if tool.is("toolspecific")
                && tool.attribute("activity").is_some_and(|it| it == "$invisible$")
            {
                self.found.silent.push(id);
            }
            if is_of(tool, OWN_TOOL) {
                self.found.supplies.extend(tool.child("supply").map(|_| id));
            } else if is_of(tool, "StochasticPetriNet") {
                tool.all("property").for_each(|property| self.stochastic(property, transition, id));
            }
        }
    }

    /// A property of ProM's stochastic nets.
    fn stochastic(&mut self, property: XmlElement<'_, 'a>, transition: XmlElement, id: Symbol) {
        let value = property.text();
        match &*property.attribute("key").unwrap_or_default() {
            "priority" => self.note_priority(value, transition),
            "distributionType" if value != "IMMEDIATE" => {
                self.ledger.ignore(TIMING, &transition.span())
            }
            "weight" if value.parse() == Ok(0.0) => {
                self.ledger.ignore("probabilities", &transition.span())
            }
            "invisible" => self.found.silent.extend((value == "true").then_some(id)),
            "distributionType" | "distributionParameters" | "weight" | "trainingData" => {}
            other => {
                let what = format!("the stochastic property {}", quoted(other));
                self.ledger.report(what, transition.attribute("id").as_deref(), &property.span());
            }
        }
    }

    pub(super) fn tapaal_features(&mut self, features: XmlElement) {
        let flag = |name| features.attribute(name).map(|value| value == "true");
        self.found.high_level.is_coloured = flag("isColored");
        if flag("isStochastic") == Some(true) {
            self.ledger.ignore(TIMING, &features.span());
        }
        features.read_whole();
    }

    /// ProM's final markings change nothing, but the first makes a good target.
    pub(super) fn final_markings(&mut self, markings: XmlElement<'_, 'a>) {
        for place in markings.child("marking").into_iter().flat_map(|marking| marking.all("place"))
        {
            let count = text_of(place).and_then(|count| count.parse().ok());
            if let Some((id, count)) = label(place, "idref").zip(count) {
                self.found.final_marking.push((self.found.symbols.intern(id), count));
            }
        }
        markings.read_whole();
    }
}
