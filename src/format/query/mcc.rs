//! The property files of the Model Checking Contest. A formula with any part that is not
//! understood is refused, since nothing in a formula is decoration.

use super::{Query, Statement};
use crate::format::diagnostic::quoted;
use crate::format::limits::sum_overflow;
use crate::format::read::pnml::Components;
use crate::format::xml::{ElementTree, Stream, Tag, Unread, XmlElement};
use crate::format::{Diagnostic, Names, Parsed, Span, Topic, xml};
use crate::logic::{Condition, Logic, Relation, Sum, Temporal};
use crate::net::{PlaceId, TransitionId};

/// What a property may hold beside its id and its formula.
const REMARKS: [&str; 3] = ["description", "tags", "expected-result"];

const COMPARISONS: [(&str, Relation); 6] = [
    ("integer-le", Relation::AtMost),
    ("integer-lt", Relation::Below),
    ("integer-ge", Relation::AtLeast),
    ("integer-gt", Relation::Above),
    ("integer-eq", Relation::Equal),
    ("integer-ne", Relation::Unequal),
];

/// Finds the nodes that a formula names.
pub struct QueryNames<'n, 'a> {
    pub names: &'n Names<'a>,
    /// In a file of TAPAAL, a name starts with that of its component.
    pub components: Option<&'n Components>,
}

impl QueryNames<'_, '_> {
    /// What the net calls the node that is `written` so.
    pub fn in_net<'w>(&'w self, written: &'w str, span: &Span) -> Parsed<&'w str> {
        self.components.map_or(Some(written), |all| all.find(written)).ok_or_else(|| {
            let message = format!("no active component has the node {}", quoted(written));
            Diagnostic::error(message).about(Topic::UnknownName).at(span)
        })
    }

    fn places(&self, name: XmlElement) -> Parsed<Vec<PlaceId>> {
        self.names.places(self.in_net(&name.text(), &name.span())?, &name.span())
    }

    fn transitions(&self, name: XmlElement) -> Parsed<Vec<TransitionId>> {
        self.names.transitions(self.in_net(&name.text(), &name.span())?, &name.span())
    }
}

/// With `only`, the formulas of the other properties are not parsed.
pub fn read(text: &str, names: &Names, only: Option<&str>) -> Parsed<Vec<Query>> {
    let text = xml::with_plain_spaces(text);
    let (mut stream, root) = Stream::open(&text)?;
    let (mut queries, mut count, mut trees) = (Vec::new(), 0, Default::default());
    while let Some(tag) = stream.next_child()? {
        if !tag.is("property") {
            return Err(misplaced(tag, "property-set"));
        }
        count += 1;
        queries.extend(property(&mut stream, tag, count, names, only, &mut trees)?);
    }
    stream.finish()?;
    if let Some(span) = &stream.stray_text {
        return Err(Diagnostic::error("this text belongs to no property").at(span));
    }
    if count == 0 {
        return Err(Diagnostic::error("this XML holds no <property>").at(&root.span()));
    }
    Ok(queries)
}

fn property<'a>(
    stream: &mut Stream<'a>,
    tag: Tag<'a>,
    number: usize,
    names: &Names,
    only: Option<&str>,
    [label, formula]: &mut [ElementTree<'a>; 2],
) -> Parsed<Option<Query>> {
    stream.load_start(tag, label);
    let mut refusal = refuse_unread(label.root()).err();
    let (mut id, mut has_formula) = (None, false);
    while let Some(child) = stream.next_child()? {
        if child.is("id") && id.is_none() {
            stream.load(child, label)?;
            id = Some(label.root().text().into_owned());
            if only.is_some_and(|wanted| Some(wanted) != id.as_deref()) {
                return stream.skim(tag).map(|()| None);
            }
            refusal = refusal.or(refuse_unread(label.root()).err());
        } else if child.is("formula") && !std::mem::replace(&mut has_formula, true) {
            stream.load(child, formula)?;
        } else {
            if !REMARKS.iter().any(|remark| child.is(remark)) {
                refusal.get_or_insert_with(|| misplaced(child, "property"));
            }
            stream.skim(child)?;
        }
    }
    let id = id.unwrap_or_else(|| format!("property {number}"));
    if only.is_some_and(|wanted| wanted != id) {
        return Ok(None);
    }
    if !has_formula {
        return Err(Diagnostic::error("this property has no <formula>").at(&tag.span()));
    }
    // Only its id tells whether `A X a` is CTL or LTL.
    let likelier = if id.contains("LTL") { Logic::Ltl } else { Logic::Ctl };
    match self::formula(formula.root(), likelier, &QueryNames { names, components: None }) {
        // A name that the net lacks means the wrong file, not a query to pass over.
        Err(error) if error.topic == Topic::UnknownName => Err(error),
        statement => Ok(Some(Query { id, statement: refusal.map_or(statement, Err) })),
    }
}

/// Reads a `<formula>`.
pub(super) fn formula(
    formula: XmlElement,
    likelier: Logic,
    names: &QueryNames,
) -> Parsed<Statement> {
    let node = only_child(formula)?;
    let statement = match node.is("place-bound") {
        true => Statement::Bound(places(node, names)?),
        false => Statement::of(temporal(node, names)?, likelier, names.names.net, &node.span())?,
    };
    refuse_unread(formula).map(|()| statement)
}

fn temporal(node: XmlElement, names: &QueryNames) -> Parsed<Temporal> {
    let parts = || operands(node).map(|child| temporal(child?, names)).collect::<Parsed<Vec<_>>>();
    let operand = |holder| temporal(only_child(holder)?, names);
    Ok(match node.tag().name {
        "conjunction" => Temporal::all(parts()?),
        "disjunction" => Temporal::any(parts()?),
        "negation" => operand(node)?.negated(),
        "exists-path" => operand(node)?.under("E"),
        "all-paths" => operand(node)?.under("A"),
        "next" => operand(node)?.under("X"),
        "finally" => operand(node)?.under("F"),
        "globally" => operand(node)?.under("G"),
        "until" => match operands(node).collect::<Parsed<Vec<_>>>()?[..] {
            [before, reach] if before.is("before") && reach.is("reach") => {
                operand(before)?.until(operand(reach)?)
            }
            _ => {
                return Err(
                    Diagnostic::error("<until> needs a <before> and a <reach>").at(&node.span())
                );
            }
        },
        _ => Temporal::Atom(condition(node, names)?),
    })
}

fn condition(node: XmlElement, names: &QueryNames) -> Parsed<Condition> {
    Ok(match node.tag().name {
        truth @ ("true" | "false") => Condition::constant(truth == "true"),
        "deadlock" => Condition::Deadlock,
        "is-fireable" => {
            let mut enabled = Vec::new();
            for child in node.all("transition") {
                let members = names.transitions(child)?;
                enabled.extend(members.into_iter().map(Condition::Enabled));
            }
            Condition::Any(enabled)
        }
        name if COMPARISONS.iter().any(|it| it.0 == name) => {
            let sums = operands(node).map(|child| sum(child?, names));
            let Ok([left, right]) = <[Sum; 2]>::try_from(sums.collect::<Parsed<Vec<_>>>()?) else {
                return Err(
                    Diagnostic::error(format!("<{name}> needs two operands")).at(&node.span())
                );
            };
            let relation =
                COMPARISONS.iter().find(|it| it.0 == name).ok_or_else(|| unsupported(node))?.1;
            Condition::compare(left, relation, right)
        }
        _ => return Err(unsupported(node)),
    })
}

fn sum(node: XmlElement, names: &QueryNames) -> Parsed<Sum> {
    match node.tag().name {
        "tokens-count" => places(node, names).map(Sum::of_places),
        operator @ ("integer-sum" | "integer-difference") => {
            operands(node).enumerate().try_fold(Sum::default(), |so_far, (index, child)| {
                let sign = if index > 0 && operator == "integer-difference" { -1 } else { 1 };
                so_far.plus(sign, &sum(child?, names)?).ok_or_else(|| sum_overflow(&node.span()))
            })
        }
        "integer-product" => operands(node).try_fold(Sum::constant(1), |so_far, child| {
            let (factor, other) = match (so_far, sum(child?, names)?) {
                (number, other) | (other, number) if number.terms.is_empty() => {
                    (number.constant, other)
                }
                _ => return Err(unsupported(node)),
            };
            Sum::default().plus(factor, &other).ok_or_else(|| sum_overflow(&node.span()))
        }),
        "integer-constant" => match node.text().parse::<i64>() {
            Ok(constant) => Ok(Sum::constant(constant.into())),
            Err(_) => {
                Err(Diagnostic::error("this constant is no whole number in range").at(&node.span()))
            }
        },
        _ => Err(unsupported(node)),
    }
}

fn places(node: XmlElement, names: &QueryNames) -> Parsed<Vec<PlaceId>> {
    let each = node.all("place").map(|child| names.places(child));
    Ok(each.collect::<Parsed<Vec<_>>>()?.concat())
}

fn operands<'t, 'a>(node: XmlElement<'t, 'a>) -> impl Iterator<Item = Parsed<XmlElement<'t, 'a>>> {
    let own = |child: XmlElement<'t, 'a>| match child.tag().is_foreign {
        true => Err(unsupported(child)),
        false => Ok(child.read()),
    };
    node.children().map(own)
}

fn only_child<'t, 'a>(node: XmlElement<'t, 'a>) -> Parsed<XmlElement<'t, 'a>> {
    let mut children = operands(node);
    children.next().filter(|_| children.next().is_none()).unwrap_or_else(|| {
        let message = format!("<{}> needs exactly one operand", node.tag().name);
        Err(Diagnostic::error(message).at(&node.span()))
    })
}

fn refuse_unread(node: XmlElement) -> Parsed<()> {
    node.visit_unread(&mut |holder, part| {
        let what = match part {
            Unread::Child(child) => return Err(misplaced(child.tag(), holder.tag().name)),
            Unread::Attribute { name, .. } => format!("the attribute {}", quoted(name)),
            Unread::Text => "text".into(),
        };
        let message = format!("{what} in <{}> is not known", holder.tag().name);
        Err(Diagnostic::unsupported(message).at(&holder.span()))
    })
}

fn misplaced(tag: Tag, holder: &str) -> Diagnostic {
    let message = format!("the element {} is not known in <{holder}>", quoted(tag.name));
    Diagnostic::unsupported(message).at(&tag.span())
}

fn unsupported(node: XmlElement) -> Diagnostic {
    let name = quoted(node.tag().name);
    let message = format!("a formula with <{}> here is not supported", name.trim_matches('`'));
    Diagnostic::unsupported(message).at(&node.span())
}
