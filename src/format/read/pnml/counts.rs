//! Initial markings, weights and capacities, as the dialects write their numbers.

use super::accounting::Ledger;
use super::labels::{coloured, text_of};
use crate::format::diagnostic::quoted;
use crate::format::text::{parse_count, too_large};
use crate::format::xml::XmlElement;
use crate::format::{Parsed, Span};
use crate::net::Count;
use rustc_hash::FxHashMap;

#[derive(PartialEq)]
pub struct StatedCount {
    pub total: Count,
    /// PIPE writes a count for each class of tokens, as in `Default,1,Red,2`.
    pub by_class: Vec<(String, Count)>,
}

impl From<Count> for StatedCount {
    fn from(total: Count) -> Self {
        Self { total, by_class: Vec::new() }
    }
}

#[derive(Default)]
pub struct CountLabels {
    /// TAPAAL's, which stand before the nets.
    pub constants: FxHashMap<String, String>,
}

impl CountLabels {
    /// The count in the first of these labels that the node has. Any other must agree with it.
    pub fn read(
        &self,
        node: XmlElement,
        names: &[&str],
        ledger: &mut Ledger,
    ) -> Parsed<Option<StatedCount>> {
        let mut first: Option<StatedCount> = None;
        let mut take = |text: &str, name: &str, span: &Span| {
            let count = self.parse(text, span)?;
            if first.as_ref().is_some_and(|first| first.total != count.total) {
                let what = format!("a second count, in {} of <{}>", quoted(name), node.tag().name);
                ledger.report(what, node.attribute("id").as_deref(), span);
            }
            first.get_or_insert(count);
            Parsed::Ok(())
        };
        for name in names {
            for child in node.all(name) {
                match text_of(child) {
                    Some(text) => take(&text, name, &child.span())?,
                    None => refuse_structure(node, child)?,
                }
            }
            if let Some(text) = node.attribute(name).filter(|text| !text.is_empty()) {
                take(&text, name, &node.span())?;
            }
        }
        Ok(first)
    }

    pub fn parse(&self, text: &str, span: &Span) -> Parsed<StatedCount> {
        if text.starts_with(|c: char| c.is_ascii_digit()) || !text.contains(',') {
            let text = self.constants.get(text).map_or(text, String::as_str);
            return parse_count(text.strip_prefix('+').unwrap_or(text), span).map(Into::into);
        }
        let mut stated = StatedCount::from(0);
        let mut items = text.split(',').map(str::trim);
        while let Some(class) = items.next() {
            let count = parse_count(items.next().unwrap_or_default(), span)?;
            stated.total = stated.total.checked_add(count).ok_or_else(|| too_large(span))?;
            stated.by_class.push((class.into(), count));
        }
        Ok(stated)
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
