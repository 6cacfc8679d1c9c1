//! The high-level labels of a file, and the declarations that give their names a meaning.

use super::expression::undefined;
use super::scope::Scope;
use super::sorts::Declarations;
use super::syntax::{Expander, Syntax, only_term, unsupported_colours};
use crate::format::diagnostic::quoted;
use crate::format::text::parse_count;
use crate::format::xml::XmlElement;
use crate::format::{Diagnostic, Parsed, Span};
use crate::net::Count;

const DECLARATIONS: [&str; 4] = ["namedsort", "variabledecl", "partition", "namedoperator"];

/// A label, by its number.
#[derive(Clone, Copy)]
pub struct LabelId(u32);

/// A number of tokens, as a plain label gives it and as a high-level one does.
#[derive(Clone, Copy, Default)]
pub struct Inscription {
    pub plain: Option<Count>,
    pub term: Option<LabelId>,
}

#[derive(Default)]
pub struct HighLevel {
    labels: Vec<Syntax>,
    declarations: Vec<Syntax>,
    /// TAPAAL says which of the two labels counts.
    pub is_coloured: Option<bool>,
}

impl HighLevel {
    pub fn keep(&mut self, syntax: Syntax) -> LabelId {
        self.labels.push(syntax);
        LabelId(self.labels.len() as u32 - 1)
    }

    pub fn syntax(&self, label: LabelId) -> &Syntax {
        &self.labels[label.0 as usize]
    }

    pub fn declare(&mut self, declaration: Syntax) {
        self.declarations.push(declaration);
    }

    /// Reads a `<declaration>`.
    pub fn read_declarations(&mut self, holder: XmlElement) -> Parsed<()> {
        for child in holder.children() {
            if DECLARATIONS.iter().any(|tag| child.is(tag)) {
                self.declarations.push(Syntax::of(child)?);
            } else {
                self.read_declarations(child)?;
            }
        }
        holder.read_whole();
        Ok(())
    }

    /// The term in a label's `<structure>`, if it has any.
    fn structure(&mut self, label: XmlElement) -> Parsed<Option<LabelId>> {
        let structure = only_child(label, "structure")?;
        let Some(structure) = structure.filter(|it| it.children().next().is_some()) else {
            return Ok(None);
        };
        let term = only_term(structure)?;
        term.read_whole();
        Ok(Some(self.keep(Syntax::of(term)?)))
    }

    /// The sort of a place, unless it is an ordinary one.
    pub fn read_type(&mut self, place: XmlElement) -> Parsed<Option<LabelId>> {
        let Some(label) = only_child(place, "type")? else { return Ok(None) };
        match (self.structure(label)?, label.child("text").map(XmlElement::text).as_deref()) {
            (Some(sort), _) => Ok(Some(sort)),
            // Yasper's ordinary place.
            (None, Some("channel" | "dot")) => Ok(None),
            _ => Err(lacks_structure(place, label)),
        }
    }

    /// Reads the label `name` of a node or an arc.
    pub fn read_term(&mut self, node: XmlElement, name: &str) -> Parsed<Option<LabelId>> {
        let Some(label) = only_child(node, name)? else { return Ok(None) };
        let text = label.child("text").map(XmlElement::text).unwrap_or_default();
        if let Some(term) = self.structure(label)? {
            return Ok(Some(term));
        }
        // Without a structure, only so many dots are understood, as in `3'dot`.
        match text.trim_matches(['(', ')']).split_once(['\'', '`']) {
            Some((count, "dot")) if name != "condition" => {
                let span = &label.span();
                let count = Syntax::number(parse_count(count, span)?, span);
                Ok(Some(self.keep(Syntax::leaf("dotconstant", "", span).times(count))))
            }
            _ if text.is_empty() && label.children().all(|part| !part.is("structure")) => Ok(None),
            _ => Err(lacks_structure(node, label)),
        }
    }

    /// Call when the whole file has been read.
    pub fn resolve(&mut self) -> Parsed<Labels<'_>> {
        if let Some(mut expander) = Expander::new(&self.declarations) {
            for label in &mut self.labels {
                *label = expander.expand(label)?;
            }
        }
        Ok(Labels { file: self, declarations: Declarations::new(&self.declarations) })
    }
}

/// The value of a number that uses no name.
pub fn constant(number: &Syntax) -> Parsed<i64> {
    let value = Scope::new(&Declarations::new(&[])).number(number)?.evaluate(&[]);
    value.ok_or_else(|| undefined(&number.span))
}

/// Reads the child with this name. A second would say something else, so it is an error.
fn only_child<'t, 'a>(node: XmlElement<'t, 'a>, name: &str) -> Parsed<Option<XmlElement<'t, 'a>>> {
    let mut children = node.all(name);
    match (children.next(), children.next()) {
        (_, Some(second)) => {
            let message = format!("a <{}> has one <{name}>", node.tag().name);
            Err(Diagnostic::error(message).at(&second.span()))
        }
        (first, None) => Ok(first),
    }
}

fn lacks_structure(node: XmlElement, label: XmlElement) -> Diagnostic {
    let owner = node.attribute("id").or_else(|| node.attribute("source")).unwrap_or_default();
    let cause = format!("{} has a <{}> with no <structure>", quoted(&owner), label.tag().name);
    unsupported_colours(&cause, &label.span())
}

/// The labels, with what their names mean.
pub struct Labels<'a> {
    file: &'a HighLevel,
    pub(super) declarations: Declarations<'a>,
}

impl Labels<'_> {
    pub(super) fn syntax(&self, label: LabelId) -> &Syntax {
        self.file.syntax(label)
    }

    pub fn has_colours(&self, sort: LabelId) -> Parsed<bool> {
        Ok(self.declarations.sort(self.syntax(sort))?.size > 1)
    }

    /// Whether a term has a variable with several colours to choose from.
    pub fn has_choice(&self, term: LabelId) -> bool {
        self.syntax(term).any(&|part| {
            part.tag == "variable"
                && self.declarations.of_variable(part).is_ok_and(|sort| sort.size > 1)
        })
    }

    pub fn is_always_true(&self, guard: LabelId) -> bool {
        let Syntax { tag, key, .. } = self.syntax(guard);
        tag == "booleanconstant" && key == "true"
    }

    /// The count that holds in a net with one colour, if any is given.
    pub fn count(&self, amount: Inscription, span: &Span) -> Parsed<Option<Count>> {
        let dots = amount.term.map(|term| self.dots(term, span)).transpose()?;
        match (amount.plain, dots, self.file.is_coloured) {
            (Some(plain), Some(dots), None) if plain != dots => {
                let message =
                    format!("the plain label counts {plain} and the high-level one {dots}");
                Err(Diagnostic::error(message).at(span).help("remove one of them"))
            }
            (plain, dots, Some(false)) => Ok(plain.or(dots)),
            (plain, dots, _) => Ok(dots.or(plain)),
        }
    }

    /// How many tokens a term stands for, if it has only one colour and no choice.
    pub(super) fn dots(&self, term: LabelId, span: &Span) -> Parsed<Count> {
        if self.has_choice(term) {
            return Err(Diagnostic::error("this count cannot depend on a variable").at(span));
        }
        let mut scope = Scope::new(&self.declarations);
        let term = scope.term(self.syntax(term), &self.declarations.dot)?;
        let tokens = term.evaluate(&vec![0; scope.variables.len()], span)?;
        Ok(tokens.first().map_or(0, |&(_, count)| count))
    }
}
