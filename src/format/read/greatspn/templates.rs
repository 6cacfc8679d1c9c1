//! Templates: numbers that a net leaves open. The editor keeps the last value that each was given.

use crate::format::diagnostic::quoted;
use crate::format::xml::{self, XmlElement};
use crate::format::{Diagnostic, Parameter, Parsed, Span, Topic, names};

const VALUE: &str = "last-binding";

pub fn is_whole(template: XmlElement) -> bool {
    template.attribute("type").is_none_or(|kind| kind != "REAL")
}

/// The template as a parameter, if it has a value. `measures` are the pages that run its net.
pub fn parameter(template: XmlElement, measures: &[XmlElement]) -> Option<Parameter> {
    let name = template.attribute("name")?;
    let assigned = || {
        let assignments = measures.iter().flat_map(|page| page.descendants());
        assignments
            .filter(|it| {
                it.is("assignment") && it.attribute("varname").is_some_and(|it| it == name)
            })
            .filter(|it| it.attribute("bind-model").is_some_and(|it| it == "SINGLE_VALUE"))
            .find_map(|it| it.attribute("single-val")?.parse().ok())
    };
    let value = match template.attribute(VALUE).filter(|value| !value.is_empty()) {
        Some(value) => value.parse().ok()?,
        None => assigned()?,
    };
    Some(Parameter { name: name.into(), value, range: None, span: template.span() })
}

pub fn lacks_value(name: &str, span: &Span) -> Diagnostic {
    let shown = quoted(name);
    let setting = quoted(&format!("--set {name}=3"));
    Diagnostic::error(format!("the template {shown} has no whole number as its value"))
        .at(span)
        .help(format!("give one, as in {setting}, or write {VALUE}=\"3\" in its <template> tag"))
}

/// The project with another value for each template called `name`.
pub fn with_parameter(text: &str, name: &str, value: i64) -> Parsed<String> {
    let plain = crate::format::text::unfence(text);
    let plain = xml::with_plain_spaces(&plain);
    let tree = xml::load(&plain)?;
    let templates = tree.root().descendants().filter(|it| it.is("template") && is_whole(*it));
    let (mut changed, mut copied, mut others) = (String::new(), 0, Vec::new());
    for template in templates {
        let own = template.attribute("name").unwrap_or_default();
        if own != name {
            others.push(own);
            continue;
        }
        let after_tag_name = template.span().end;
        let (span, new) = match template.attribute_span(VALUE, &plain) {
            Some(span) => (span, value.to_string()),
            None => (after_tag_name..after_tag_name, format!(" {VALUE}=\"{value}\"")),
        };
        changed.extend([&text[copied..span.start], &new]);
        copied = span.end;
    }
    if changed.is_empty() {
        let known = others.iter().map(|name| &**name);
        let help = match names::nearest(name, known.clone()).or(known.clone().next()) {
            Some(other) => format!("did you mean {}?", quoted(other)),
            None => "in a GreatSPN project, the parameters are its integer templates".into(),
        };
        let error = Diagnostic::error(format!("the net has no parameter {}", quoted(name)));
        return Err(error.about(Topic::UnknownName).help(help));
    }
    Ok(changed + &text[copied..])
}
