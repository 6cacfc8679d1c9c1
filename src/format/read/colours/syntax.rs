//! A high-level label or a declaration as it is written, before its names mean anything.
//!
//! The tags are those of the PNML standard. A reader of another format builds the same trees, and
//! finds in [`extension`] what the standard has no tag for.

use crate::format::diagnostic::quoted;
use crate::format::xml::XmlElement;
use crate::format::{Diagnostic, Parsed, Span, limits};
use rustc_hash::FxHashMap;

/// Each has a space in it, so no XML element can be taken for one.
pub mod extension {
    /// The position of a colour in its sort, from 1.
    pub const ORDINAL: &str = "colour number";
    /// A condition, the number if it holds, and the number if it does not.
    pub const IF: &str = "if then else";
    pub const MINIMUM: &str = "minimum of";
    pub const MAXIMUM: &str = "maximum of";
    pub const ABSOLUTE: &str = "absolute value";
    pub const POWER: &str = "power of";
    /// Each colour that some part holds, once.
    pub const UNION: &str = "union of";
    /// A multiset, and a condition on each of its colours.
    pub const FILTER: &str = "filtered by";
    /// In that condition, the part of the colour whose position is the key. If it names a sort,
    /// only the parts of that sort are counted.
    pub const COMPONENT: &str = "filtered colour";
}

/// Operators that use one another can stand for exponentially many parts.
const MOST_EXPANDED: usize = 5_000_000;

#[derive(Clone)]
pub struct Syntax {
    pub tag: String,
    /// What it declares or refers to, or its value.
    pub key: String,
    /// What it is called, or the end of a range.
    pub extra: String,
    pub parts: Vec<Syntax>,
    pub span: Span,
}

impl Syntax {
    pub fn leaf(tag: &str, key: impl Into<String>, span: &Span) -> Self {
        Self { key: key.into(), ..Self::operator(tag, Vec::new(), span) }
    }

    pub fn operator(tag: &str, parts: Vec<Self>, span: &Span) -> Self {
        let (key, extra) = Default::default();
        Self { tag: tag.into(), key, extra, parts, span: span.clone() }
    }

    /// Declares `name` as a sort, a variable or an operator, depending on `tag`.
    pub fn declaration(tag: &str, name: &str, definition: Self) -> Self {
        let leaf = Self::leaf(tag, name, &definition.span);
        Self { parts: vec![definition], ..leaf }
    }

    /// The sort that has these colours.
    pub fn enumeration<'n>(colours: impl Iterator<Item = &'n str>, span: &Span) -> Self {
        let constants = colours.map(|colour| Self::leaf("feconstant", colour, span));
        Self::operator("cyclicenumeration", constants.collect(), span)
    }

    pub fn number(value: impl ToString, span: &Span) -> Self {
        Self::leaf("numberconstant", value.to_string(), span)
    }

    /// This multiset, `factor` times.
    pub fn times(self, factor: Self) -> Self {
        let span = self.span.clone();
        Self::operator("numberof", vec![factor, self], &span)
    }

    /// Leaves out the `<subterm>` around each operand.
    pub(super) fn of(element: XmlElement) -> Parsed<Self> {
        if element.is("subterm") {
            return Self::of(only_term(element)?);
        }
        let first = |names: &[&str]| {
            names.iter().find_map(|name| element.attribute(name)).unwrap_or_default().into()
        };
        Ok(Self {
            tag: element.tag().name.to_owned(),
            key: first(&["id", "declaration", "refvariable", "refpartition", "value", "start"]),
            extra: first(&["name", "end"]),
            parts: element.children().map(Self::of).collect::<Parsed<_>>()?,
            span: element.span(),
        })
    }

    /// Whether `test` holds of it, or of some part of it at any depth.
    pub(super) fn any(&self, test: &impl Fn(&Self) -> bool) -> bool {
        test(self) || self.parts.iter().any(|part| part.any(test))
    }

    fn part(&self, tag: &str) -> Option<&Self> {
        self.parts.iter().find(|part| part.tag == tag)
    }

    /// The error for a tag that symmetric nets do not have.
    pub(super) fn unknown(&self, what: &str) -> Diagnostic {
        let cause = format!("{} is no {what} of a symmetric net", quoted(&self.tag));
        unsupported_colours(&cause, &self.span)
    }
}

pub fn unsupported_colours(cause: &str, span: &Span) -> Diagnostic {
    Diagnostic::unsupported(format!("this kind of coloured net is not supported: {cause}"))
        .at(span)
        .help("only symmetric nets are unfolded here; export it as a place/transition net")
}

/// The one term in a `<subterm>` or a `<structure>`.
pub(super) fn only_term<'t, 'a>(holder: XmlElement<'t, 'a>) -> Parsed<XmlElement<'t, 'a>> {
    let (name, mut terms) = (holder.tag().name, holder.children());
    match (terms.next(), terms.next()) {
        (Some(term), None) => Ok(term),
        (None, _) => Err(Diagnostic::error(format!("this <{name}> is empty")).at(&holder.span())),
        (_, Some(second)) => {
            Err(Diagnostic::error(format!("a <{name}> holds one term, and this is a second"))
                .at(&second.span())
                .help("to sum them, put each in a <subterm> of an <add>"))
        }
    }
}

/// Replaces each use of a `<namedoperator>` by its definition.
pub(super) struct Expander<'d> {
    operators: FxHashMap<&'d str, &'d Syntax>,
    size: usize,
}

/// The use of an operator whose definition is being expanded.
struct Call<'c> {
    parameters: &'c [Syntax],
    arguments: &'c [Syntax],
    /// The call in whose definition the arguments are written.
    caller: Option<&'c Call<'c>>,
}

impl<'d> Expander<'d> {
    /// Nothing if no operator is declared.
    pub fn new(declarations: &'d [Syntax]) -> Option<Self> {
        let operators = declarations.iter().filter(|it| it.tag == "namedoperator");
        let operators: FxHashMap<_, _> = operators.map(|it| (it.key.as_str(), it)).collect();
        (!operators.is_empty()).then_some(Self { operators, size: 0 })
    }

    pub fn expand(&mut self, syntax: &Syntax) -> Parsed<Syntax> {
        self.expand_in(syntax, None, 0)
    }

    /// An operator that uses itself ends at the limit on `depth`.
    fn expand_in(&mut self, syntax: &Syntax, call: Option<&Call>, depth: usize) -> Parsed<Syntax> {
        limits::check_depth(depth, &syntax.span)?;
        self.size += 1;
        if self.size > MOST_EXPANDED {
            let message = "written out, these terms are past the limit of five million parts";
            return Err(Diagnostic::past_limit(message).at(&syntax.span));
        }
        if syntax.tag == "variable"
            && let Some(call) = call
            && let Some(at) = call.parameters.iter().position(|it| it.key == syntax.key)
        {
            return self.expand_in(&call.arguments[at], call.caller, depth + 1);
        }
        if syntax.tag == "useroperator"
            && let Some(&operator) = self.operators.get(syntax.key.as_str())
        {
            let parameters = operator.part("parameter").map_or(&[][..], |list| &list.parts);
            let name = quoted(&syntax.key);
            if parameters.len() != syntax.parts.len() {
                let (wanted, given) = (parameters.len(), syntax.parts.len());
                let message = format!("the operator {name} takes {wanted} terms, and gets {given}");
                return Err(Diagnostic::error(message).at(&syntax.span));
            }
            let Some([body]) = operator.part("def").map(|definition| &definition.parts[..]) else {
                let message = format!("the operator {name} needs a <def> with one term");
                return Err(Diagnostic::error(message).at(&operator.span));
            };
            let inner = Call { parameters, arguments: &syntax.parts, caller: call };
            return self.expand_in(body, Some(&inner), depth + 1);
        }
        let parts = syntax.parts.iter().map(|part| self.expand_in(part, call, depth + 1));
        Ok(Syntax {
            parts: parts.collect::<Parsed<_>>()?,
            extra: syntax.extra.clone(),
            ..Syntax::leaf(&syntax.tag, &syntax.key, &syntax.span)
        })
    }
}
