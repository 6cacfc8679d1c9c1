//! The parts of tools' own data that have a meaning for us.

use super::collection::{Collection, Symbol};
use super::labels::{label, text_of};
use super::nodes::TIMING;
use crate::format::diagnostic::quoted;
use crate::format::xml::XmlElement;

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

impl<'a> Collection<'a> {
    pub(super) fn page_tool(&mut self, element: XmlElement) {
        if is_of(element, OWN_TOOL) {
            self.graphics.has_centred_names |= element.child("centredNames").is_some();
            if let Some(target) = element.child("target") {
                self.target = Some((target.verbatim_text().to_string(), target.span()));
            }
            return;
        }
        let tool = element.attribute("tool").unwrap_or_default();
        if !tool.is_empty() || element.children().next().is_some() {
            let what = format!("the data of the tool {}", quoted(&tool));
            self.ledger.report(what, None, &element.span());
        }
        element.read_whole();
    }

    pub(super) fn transition_tools(&mut self, transition: XmlElement<'_, 'a>, id: Symbol) {
        for tool in transition.children() {
            let is_invisible = |it: XmlElement| {
                it.is("toolspecific")
                    && it.attribute("activity").is_some_and(|it| it == "$invisible$")
            };
            self.has_invisible |= is_invisible(tool);
            if is_of(tool, OWN_TOOL) {
                self.supplies.extend(tool.child("supply").map(|_| id));
            } else if is_of(tool, "StochasticPetriNet") {
                tool.all("property").for_each(|property| self.stochastic(property, transition));
            }
        }
    }

    /// A property of ProM's stochastic nets.
    fn stochastic(&mut self, property: XmlElement<'_, 'a>, transition: XmlElement) {
        let value = property.text();
        match &*property.attribute("key").unwrap_or_default() {
            "priority" => self.note_priority(value, transition),
            "distributionType" if value != "IMMEDIATE" => self.ledger.ignore(TIMING, transition),
            "weight" if value.parse() == Ok(0.0) => self.ledger.ignore("probabilities", transition),
            "invisible" => self.has_invisible |= value == "true",
            "distributionType" | "distributionParameters" | "weight" | "trainingData" => {}
            other => {
                let what = format!("the stochastic property {}", quoted(other));
                self.ledger.report(what, transition.attribute("id").as_deref(), &property.span());
            }
        }
    }

    pub(super) fn tapaal_features(&mut self, features: XmlElement) {
        let flag = |name| features.attribute(name).map(|value| value == "true");
        self.high_level.is_coloured = flag("isColored");
        if flag("isStochastic") == Some(true) {
            self.ledger.ignore(TIMING, features);
        }
        features.read_whole();
    }

    /// ProM's final markings change nothing, but the first makes a good target.
    pub(super) fn final_markings(&mut self, markings: XmlElement<'_, 'a>) {
        for place in markings.child("marking").into_iter().flat_map(|marking| marking.all("place"))
        {
            let count = text_of(place).and_then(|count| count.parse().ok());
            if let Some((id, count)) = label(place, "idref").zip(count) {
                self.final_marking.push((self.symbols.intern(id), count));
            }
        }
        markings.read_whole();
    }
}
