//! The text and the counts that PNML's dialects attach to nodes and arcs.

use crate::format::diagnostic::quoted;
use crate::format::read::colours::unsupported_colours;
use crate::format::xml::XmlElement;
use crate::format::{Diagnostic, Span};
use std::borrow::Cow;

/// Reads a label: a child of `node` with this name, or else an attribute.
pub fn label<'a>(node: XmlElement<'_, 'a>, name: &str) -> Option<Cow<'a, str>> {
    match node.child(name) {
        Some(child) => text_of(child),
        None => node.attribute(name).filter(|text| !text.is_empty()),
    }
}

/// Reads the `<text>`, the `<value>`, the value attribute or the bare text of a label.
pub fn text_of<'a>(label: XmlElement<'_, 'a>) -> Option<Cow<'a, str>> {
    fn holder<'t, 'a>(label: XmlElement<'t, 'a>) -> Option<XmlElement<'t, 'a>> {
        label.child("text").or_else(|| label.child("value"))
    }
    let in_only_token = || {
        let is_alone = label.children().filter(|child| child.is("token")).count() == 1;
        holder(is_alone.then(|| label.child("token"))??)
    };
    let text = match holder(label).or_else(in_only_token) {
        Some(holder) => holder.text(),
        None => label.attribute("value").unwrap_or_else(|| label.text()),
    };
    Some(text).filter(|text| !text.is_empty())
}

pub fn coloured(node: XmlElement, span: &Span, cause: &str) -> Diagnostic {
    let owner = node.attribute("id").or_else(|| node.attribute("source")).unwrap_or_default();
    unsupported_colours(&format!("{} {cause}", quoted(&owner)), span)
}
