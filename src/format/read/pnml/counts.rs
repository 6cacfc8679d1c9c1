//! Initial markings, weights and capacities, as the dialects write their numbers.

use super::accounting::Ledger;
use super::labels::{coloured, text_of};
use crate::format::diagnostic::quoted;
use crate::format::text::parse_count;
use crate::format::xml::XmlElement;
use crate::format::{Parsed, Span};
use crate::net::Count;

/// Reads counts, and notices if PIPE's `Default,1` ever names a second class of token.
#[derive(Default)]
pub struct CountLabels {
    class: Option<String>,
    /// TAPAAL's, which stand before the nets.
    pub constants: rustc_hash::FxHashMap<String, String>,
}

impl CountLabels {
    /// The count in the first of these labels that the node has. Any other must agree with it.
    pub fn read(
        &mut self,
        node: XmlElement,
        names: &[&str],
        ledger: &mut Ledger,
    ) -> Parsed<Option<Count>> {
        let mut first = None;
        let mut take = |count: Count, name: &str, span: &Span| {
            if *first.get_or_insert(count) != count {
                let what = format!("a second count, in {} of <{}>", quoted(name), node.tag().name);
                ledger.report(what, node.attribute("id").as_deref(), span);
            }
        };
        for name in names {
            for child in node.all(name) {
                match text_of(child) {
                    Some(text) => {
                        take(self.parse(&text, node, &child.span())?, name, &child.span())
                    }
                    None => refuse_structure(node, child)?,
                }
            }
            if let Some(text) = node.attribute(name).filter(|text| !text.is_empty()) {
                take(self.parse(&text, node, &node.span())?, name, &node.span());
            }
        }
        Ok(first)
    }

    pub fn parse(&mut self, text: &str, node: XmlElement, span: &Span) -> Parsed<Count> {
        if text.bytes().all(|byte| byte != b',') {
            let text = self.constants.get(text).map_or(text, String::as_str);
            return parse_count(text.strip_prefix('+').unwrap_or(text), span);
        }
        match text.split(',').map(str::trim).collect::<Vec<_>>()[..] {
            [class, count] if !class.starts_with(|c: char| c.is_ascii_digit()) => {
                if self.class.get_or_insert_with(|| class.to_owned()) != class {
                    return Err(coloured(node, span, "uses a second token class"));
                }
                parse_count(count, span)
            }
            [_, _, _, _, ..] => Err(coloured(node, span, "lists several token classes")),
            _ => parse_count(text, span),
        }
    }
}

/// A count's label with no text must not hold its count in some other way.
fn refuse_structure(node: XmlElement, label: XmlElement) -> Parsed<()> {
    let is_plain = |part: &XmlElement| {
        ["text", "value", "graphics", "toolspecific"].iter().any(|name| part.is(name))
    };
    match label.children().find(|part| !is_plain(part)) {
        Some(part) => {
            Err(coloured(node, &part.span(), &format!("has a structured <{}>", label.tag().name)))
        }
        None => Ok(()),
    }
}
