//! Symmetric nets: tokens have colours, and a transition fires for a binding of its variables.
//! Labels are kept as they are written until the declarations, which may come last, are known.

mod bindings;
mod guard;
mod sorts;
mod terms;
mod unfold;

pub use unfold::{ColouredArc, unfold};

use super::labels::{coloured, coloured_net};
use crate::format::text::parse_count;
use crate::format::xml::XmlElement;
use crate::format::{Diagnostic, Parsed, Span};
use crate::net::Count;
use sorts::Declarations;
use terms::Scope;

/// An element of a high-level label or of a declaration, without the `<subterm>` around it.
pub struct Syntax {
    tag: String,
    /// What it declares or refers to, or its value.
    key: String,
    /// What it is called, or the end of a range.
    extra: String,
    parts: Vec<Syntax>,
    span: Span,
}

impl Syntax {
    fn of(element: XmlElement) -> Self {
        if let (true, Some(inner)) = (element.is("subterm"), element.children().next()) {
            return Self::of(inner);
        }
        let first = |names: &[&str]| {
            names.iter().find_map(|name| element.attribute(name)).unwrap_or_default().into()
        };
        Self {
            tag: element.tag().name.to_owned(),
            key: first(&["id", "declaration", "refvariable", "refpartition", "value", "start"]),
            extra: first(&["name", "end"]),
            parts: element.children().map(Self::of).collect(),
            span: element.span(),
        }
    }

    fn leaf(tag: &str, key: &str, parts: Vec<Self>, span: Span) -> Self {
        Self { tag: tag.into(), key: key.into(), extra: String::new(), parts, span }
    }

    fn unknown(&self, what: &str) -> Diagnostic {
        let name = crate::format::diagnostic::quoted(&self.tag);
        coloured_net(&format!("{name} is no {what} of a symmetric net"), &self.span)
    }
}

/// A label, by its number.
#[derive(Clone, Copy)]
pub struct LabelId(u32);

/// A number of tokens, as a plain label gives it and as a high-level one does.
#[derive(Clone, Copy)]
pub struct Inscription {
    pub plain: Option<Count>,
    pub term: Option<LabelId>,
}

#[derive(Default)]
pub struct HighLevel {
    labels: Vec<Syntax>,
    declarations: Vec<Syntax>,
    net_type: Option<Span>,
    has_untyped_place: bool,
    /// TAPAAL says which of the two labels counts.
    pub is_coloured: Option<bool>,
}

impl HighLevel {
    pub fn note_net_type(&mut self, kind: &str, span: &Span) {
        let kind = kind.to_ascii_lowercase();
        let is_high_level =
            ["symmetric", "highlevel", "hlpng"].iter().any(|word| kind.contains(word));
        if is_high_level && !kind.contains("pt-hlpng") {
            self.net_type = Some(span.clone());
        }
    }

    pub fn declare(&mut self, declarations: XmlElement) {
        let is_named = |it: &XmlElement| {
            ["namedsort", "variabledecl", "partition"].iter().any(|tag| it.is(tag))
        };
        self.declarations.extend(declarations.descendants().filter(is_named).map(Syntax::of));
        declarations.read_whole();
    }

    fn keep(&mut self, syntax: Syntax) -> Option<LabelId> {
        self.labels.push(syntax);
        Some(LabelId(self.labels.len() as u32 - 1))
    }

    /// The element that a label's `<structure>` holds.
    fn structure(&mut self, label: XmlElement) -> Option<LabelId> {
        let term = label.child("structure")?.children().next()?;
        term.read_whole();
        self.keep(Syntax::of(term))
    }

    /// The sort of a place, unless it is an ordinary one.
    pub fn read_type(&mut self, place: XmlElement) -> Parsed<Option<LabelId>> {
        let Some(label) = place.child("type") else {
            self.has_untyped_place = true;
            return Ok(None);
        };
        match (self.structure(label), label.child("text").map(XmlElement::text).as_deref()) {
            (Some(sort), _) => Ok(Some(sort)),
            // Yasper's ordinary place.
            (None, Some("channel" | "dot")) => Ok(None),
            _ => Err(coloured(place, &label.span(), "has a <type> with no <structure>")),
        }
    }

    pub fn read_term(&mut self, node: XmlElement, name: &str) -> Parsed<Option<LabelId>> {
        let Some(label) = node.child(name) else { return Ok(None) };
        let (text, span) =
            (label.child("text").map(XmlElement::text).unwrap_or_default(), label.span());
        if let Some(term) = self.structure(label) {
            return Ok(Some(term));
        }
        match text.trim_matches(['(', ')']).split_once(['\'', '`']) {
            Some((count, "dot")) if name != "condition" => {
                parse_count(count, &span)?;
                let leaf = |tag, key| Syntax::leaf(tag, key, Vec::new(), span.clone());
                let parts = vec![leaf("numberconstant", count), leaf("dotconstant", "")];
                Ok(self.keep(Syntax::leaf("numberof", "", parts, span)))
            }
            _ if text.is_empty() && label.children().all(|part| !part.is("structure")) => Ok(None),
            _ => Err(coloured(node, &span, &format!("has a <{name}> with no <structure>"))),
        }
    }

    pub fn resolve(&self) -> Parsed<Labels<'_>> {
        match &self.net_type {
            Some(span) if self.has_untyped_place => {
                Err(coloured_net("this is a high-level net with a place that has no <type>", span))
            }
            _ => Ok(Labels { file: self, declarations: Declarations::new(&self.declarations) }),
        }
    }
}

/// The labels, with what their names mean.
pub struct Labels<'a> {
    file: &'a HighLevel,
    declarations: Declarations<'a>,
}

impl Labels<'_> {
    fn syntax(&self, label: LabelId) -> &Syntax {
        &self.file.labels[label.0 as usize]
    }

    pub fn has_colours(&self, sort: Option<LabelId>) -> Parsed<bool> {
        sort.map_or(Ok(false), |sort| Ok(self.declarations.sort(self.syntax(sort), 0)?.size > 1))
    }

    pub fn is_always_true(&self, guard: LabelId) -> bool {
        let Syntax { tag, key, .. } = self.syntax(guard);
        tag == "booleanconstant" && key == "true"
    }

    /// The count that holds in a net with one colour, if any is given.
    pub fn count(&self, amount: Inscription, span: &Span) -> Parsed<Option<Count>> {
        let dots = |term: LabelId| {
            let mut scope = Scope::new(&self.declarations);
            let term = scope.term(self.syntax(term), &self.declarations.dot)?;
            let tokens = term.evaluate(&vec![0; scope.variables.len()], span)?;
            Ok(tokens.first().map_or(0, |entry| entry.1))
        };
        match (amount.plain, amount.term.map(dots).transpose()?, self.file.is_coloured) {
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
