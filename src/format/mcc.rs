//! The property files of the Model Checking Contest.

use super::condition::{Condition, Relation, Sum};
use super::{Diagnostic, Names, Parsed, Query, Question, xml};
use crate::net::PlaceId;
use roxmltree::Node;

pub fn read(text: &str, names: &Names) -> Parsed<Vec<Query>> {
    let prepared = xml::prepare(text)?;
    let tree = xml::parse(&prepared)?;
    let root = tree.root_element();
    let mut queries = Vec::new();
    for (property, number) in xml::elements(root).filter(|&node| xml::is(node, "property")).zip(1..)
    {
        // A name that the net lacks means the wrong file, not a query to pass over.
        for node in property.descendants() {
            match xml::tag(node) {
                "place" => drop(names.place(&xml::text(node), &xml::span(node))?),
                "transition" => drop(names.transition(&xml::text(node), &xml::span(node))?),
                _ => {}
            }
        }
        let id = xml::child(property, "id").map_or_else(|| format!("property {number}"), xml::text);
        let missing =
            || Diagnostic::error("this property has no <formula>").at(&xml::span(property));
        let formula = xml::child(property, "formula").ok_or_else(missing)?;
        queries.push(Query {
            id,
            question: only_child(formula).and_then(|node| question(node, names)),
        });
    }
    if queries.is_empty() {
        return Err(Diagnostic::error("this XML holds no <property>").at(&xml::span(root)));
    }
    Ok(queries)
}

fn question(node: Node, names: &Names) -> Parsed<Question> {
    let (is_existential, operator) = match xml::tag(node) {
        "place-bound" => return places(node, names).map(Question::Bound),
        "exists-path" => (true, "finally"),
        "all-paths" => (false, "globally"),
        "negation" => {
            return match question(only_child(node)?, names)? {
                Question::Cover { targets, holds_if_covered } => {
                    Ok(Question::Cover { targets, holds_if_covered: !holds_if_covered })
                }
                Question::Bound(_) => Err(unsupported(node)),
            };
        }
        _ => return Err(unsupported(node)),
    };
    let path = only_child(node)?;
    if xml::tag(path) != operator {
        return Err(unsupported(path));
    }
    let state = condition(only_child(path)?, names)?;
    let targets = if is_existential { state } else { state.negated() }.minimal_markings()?;
    Ok(Question::Cover { targets, holds_if_covered: is_existential })
}

fn condition(node: Node, names: &Names) -> Parsed<Condition> {
    let parts =
        || xml::elements(node).map(|child| condition(child, names)).collect::<Parsed<Vec<_>>>();
    Ok(match xml::tag(node) {
        "conjunction" => Condition::All(parts()?),
        "disjunction" => Condition::Any(parts()?),
        "negation" => condition(only_child(node)?, names)?.negated(),
        truth @ ("true" | "false") => Condition::constant(truth == "true"),
        "is-fireable" => {
            let enabled = |child: Node| {
                let transition = names.transition(&xml::text(child), &xml::span(child))?;
                Ok(Condition::Covers(
                    names.net.transition(transition).pre().clone(),
                    xml::span(node),
                ))
            };
            Condition::Any(xml::elements(node).map(enabled).collect::<Parsed<_>>()?)
        }
        "integer-le" => match &xml::elements(node)
            .map(|child| sum(child, names))
            .collect::<Parsed<Vec<_>>>()?[..]
        {
            [left, right] => Condition::compare(left, Relation::AtMost, right, &xml::span(node)),
            _ => {
                return Err(
                    Diagnostic::error("<integer-le> needs two operands").at(&xml::span(node))
                );
            }
        },
        _ => return Err(unsupported(node)),
    })
}

fn sum(node: Node, names: &Names) -> Parsed<Sum> {
    match xml::tag(node) {
        "tokens-count" => Ok(Sum {
            terms: places(node, names)?.into_iter().map(|p| (p, 1)).collect(),
            constant: 0,
        }),
        "integer-constant" => {
            let error = |_| {
                Diagnostic::error("this constant is no whole number in range").at(&xml::span(node))
            };
            Ok(Sum {
                terms: Vec::new(),
                constant: xml::text(node).parse::<i64>().map_err(error)?.into(),
            })
        }
        _ => Err(unsupported(node)),
    }
}

fn places(node: Node, names: &Names) -> Parsed<Vec<PlaceId>> {
    xml::elements(node).map(|child| names.place(&xml::text(child), &xml::span(child))).collect()
}

fn only_child<'a, 'i>(node: Node<'a, 'i>) -> Parsed<Node<'a, 'i>> {
    let mut children = xml::elements(node);
    let only = children.next().filter(|_| children.next().is_none());
    only.ok_or_else(|| {
        Diagnostic::error(format!("<{}> needs exactly one operand", xml::tag(node)))
            .at(&xml::span(node))
    })
}

fn unsupported(node: Node) -> Diagnostic {
    Diagnostic::error(format!(
        "a formula with <{}> here is no coverability question",
        xml::tag(node)
    ))
    .at(&xml::span(node))
}
