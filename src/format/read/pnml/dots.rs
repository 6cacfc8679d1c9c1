//! High-level nets whose only colour is the dot, which are place/transition nets written the
//! long way.

use super::labels::{coloured, coloured_net};
use crate::format::diagnostic::quoted;
use crate::format::text::{parse_count, too_large};
use crate::format::xml::XmlElement;
use crate::format::{Diagnostic, Parsed, Span};
use crate::net::Count;
use rustc_hash::{FxHashMap, FxHashSet};

/// A number of tokens, as a plain label gives it and as a high-level one does.
#[derive(Clone, Copy)]
pub struct Amount {
    pub plain: Option<Count>,
    pub dotted: Option<Count>,
}

/// Declarations may follow their use, so the names are checked at the end.
#[derive(Default)]
pub struct Dots {
    /// Sorts, constants and variables that are used, each with the refusal in case it is no dot.
    used: FxHashMap<String, Diagnostic>,
    /// Each declared name, with the sort that it stands for if it is not the dot itself.
    declared: FxHashMap<String, Meaning>,
    high_level_type: Option<Span>,
    has_untyped_place: bool,
    /// TAPAAL says which of the two labels counts.
    pub is_coloured: Option<bool>,
}

enum Meaning {
    Dot,
    SameAs(String),
    Colour,
}

impl Dots {
    pub fn note_net_type(&mut self, kind: &str, span: &Span) {
        let kind = kind.to_ascii_lowercase();
        let is_high_level =
            ["symmetric", "highlevel", "hlpng"].iter().any(|word| kind.contains(word));
        if is_high_level && !kind.contains("pt-hlpng") {
            self.high_level_type = Some(span.clone());
        }
    }

    pub fn declare(&mut self, declarations: XmlElement) {
        for element in declarations.descendants() {
            let Some(id) = element.attribute("id") else { continue };
            let sort = element.children().next();
            let constants: Vec<XmlElement> = sort.iter().flat_map(|sort| sort.children()).collect();
            let meaning = match (sort, &constants[..]) {
                _ if !element.is("namedsort") && !element.is("variabledecl") => continue,
                (Some(sort), []) if sort.is("dot") => Meaning::Dot,
                (Some(sort), []) if sort.is("usersort") => {
                    Meaning::SameAs(sort.attribute("declaration").unwrap_or_default().into())
                }
                (Some(sort), [only])
                    if only.is("feconstant") && sort.tag().name.ends_with("enumeration") =>
                {
                    let name = only.attribute("id").unwrap_or_default();
                    self.declared.entry(name.into()).or_insert(Meaning::Dot);
                    Meaning::Dot
                }
                _ => Meaning::Colour,
            };
            self.declared.insert(id.into(), meaning);
        }
        declarations.read_whole();
    }

    /// Reads the sort of a place, which has to be the dot.
    pub fn read_type(&mut self, place: XmlElement) -> Parsed<()> {
        let Some(label) = place.child("type") else {
            self.has_untyped_place = true;
            return Ok(());
        };
        let text = label.child("text").map(XmlElement::text);
        match (only_term(label), text.as_deref()) {
            (Some(sort), _) => self.read_sort(place, sort),
            // Yasper's ordinary place.
            (None, Some("channel" | "dot")) => Ok(()),
            _ => Err(coloured(place, &label.span(), "has a <type>")),
        }
    }

    fn read_sort(&mut self, node: XmlElement, sort: XmlElement) -> Parsed<()> {
        match sort.read().tag().name {
            "dot" => Ok(()),
            "usersort" => self.read_name(node, sort, "declaration"),
            _ => Err(coloured(node, &sort.span(), "has a sort that is not the dot")),
        }
    }

    fn read_name(&mut self, node: XmlElement, user: XmlElement, attribute: &str) -> Parsed<()> {
        let name = user.attribute(attribute).unwrap_or_default();
        if !self.used.contains_key(&*name) {
            let refusal = coloured(node, &user.span(), &format!("uses {}", quoted(&name)));
            self.used.insert(name.into(), refusal);
        }
        Ok(())
    }

    /// The number of dots in the high-level label `name`.
    pub fn read_count(&mut self, node: XmlElement, name: &str) -> Parsed<Option<Count>> {
        let Some(label) = node.child(name) else { return Ok(None) };
        let text = label.child("text").map(XmlElement::text).unwrap_or_default();
        if let Some(term) = only_term(label) {
            return self.evaluate(node, term).map(Some);
        }
        match text.trim_matches(['(', ')']).split_once(['\'', '`']) {
            Some((count, "dot")) => parse_count(count, &label.span()).map(Some),
            _ if text.is_empty() && label.children().all(|part| !part.is("structure")) => Ok(None),
            _ => Err(coloured(node, &label.span(), &format!("has a <{name}>"))),
        }
    }

    fn evaluate(&mut self, node: XmlElement, term: XmlElement) -> Parsed<Count> {
        let span = term.read().span();
        let refusal =
            || coloured(node, &span, &format!("has the term {}", quoted(term.tag().name)));
        let operands =
            term.all("subterm").map(|holder| holder.children().next().ok_or_else(refusal));
        let operands: Vec<XmlElement> = operands.collect::<Parsed<_>>()?;
        match (term.tag().name, &operands[..]) {
            ("dotconstant", []) => Ok(1),
            ("useroperator", []) => self.read_name(node, term, "declaration").map(|()| 1),
            ("variable", []) => self.read_name(node, term, "refvariable").map(|()| 1),
            ("all" | "empty", []) => {
                self.read_sort(node, term.children().next().ok_or_else(refusal)?)?;
                Ok(term.is("all").into())
            }
            ("tuple", [only]) => self.evaluate(node, *only),
            ("numberof", [number, dots]) if number.is("numberconstant") => {
                let times = parse_count(&number.attribute("value").unwrap_or_default(), &span)?;
                number
                    .read()
                    .children()
                    .filter(|sort| sort.is("positive") || sort.is("natural"))
                    .for_each(XmlElement::read_whole);
                self.evaluate(node, *dots)?.checked_mul(times).ok_or_else(|| too_large(&span))
            }
            ("add", parts) => parts.iter().try_fold(0, |sum: Count, part| {
                sum.checked_add(self.evaluate(node, *part)?).ok_or_else(|| too_large(&span))
            }),
            _ => Err(refusal()),
        }
    }

    /// Refuses the net if any name that it uses is not the dot.
    pub fn check(&self) -> Parsed<()> {
        let colours = self.used.iter().filter(|(name, _)| !self.is_dot(name));
        let first =
            colours.map(|used| used.1).min_by_key(|error| error.span.as_ref().map(|at| at.start));
        match (first, &self.high_level_type) {
            (Some(error), _) => Err(error.clone()),
            (None, Some(span)) if self.has_untyped_place => {
                Err(coloured_net("this is a high-level net", span))
            }
            _ => Ok(()),
        }
    }

    fn is_dot<'s>(&'s self, mut name: &'s str) -> bool {
        let mut seen = FxHashSet::default();
        while seen.insert(name) && seen.len() <= crate::format::limits::DEEPEST_NESTING {
            match self.declared.get(name) {
                Some(Meaning::SameAs(other)) => name = other,
                Some(meaning) => return matches!(meaning, Meaning::Dot),
                // TAPAAL takes its own dot for granted.
                None => return name == "dot",
            }
        }
        false
    }

    /// The count that holds, if any is given.
    pub fn settle(&self, amount: Amount, span: &Span) -> Parsed<Option<Count>> {
        match (amount.plain, amount.dotted, self.is_coloured) {
            (Some(plain), Some(dotted), None) if plain != dotted => {
                let message =
                    format!("the plain label counts {plain} and the high-level one {dotted}");
                Err(Diagnostic::error(message).at(span).help("remove one of them"))
            }
            (plain, dotted, Some(false)) => Ok(plain.or(dotted)),
            (plain, dotted, _) => Ok(dotted.or(plain)),
        }
    }
}

/// The element that a high-level label's `<structure>` holds.
fn only_term<'t, 'a>(label: XmlElement<'t, 'a>) -> Option<XmlElement<'t, 'a>> {
    label.child("structure")?.children().next()
}
