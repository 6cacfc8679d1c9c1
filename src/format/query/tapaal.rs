//! The queries that a file of TAPAAL stores beside its net.
//!
//! One is either a `<formula>` in the contest's XML, or a text such as `EF (A.p >= 1 and !(q = 0))`.
//! That text differs from a formula of LoLA only in its spelling, so it is respelt and read as one.

use super::mcc::{self, QueryNames};
use super::{Query, Statement, lola_formula};
use crate::format::read::pnml::Components;
use crate::format::text::{Cursor, is_blank, unfence};
use crate::format::xml::{self, XmlElement};
use crate::format::{Diagnostic, Names, Parsed, Span};
use crate::logic::Logic;

/// TAPAAL's signs with LoLA's words for them. A sign comes before those that it starts with.
#[rustfmt::skip]
const SIGNS: [(&str, &str); 19] = [
    ("E<>", "EF"), ("E[]", "EG"), ("A<>", "AF"), ("A[]", "AG"), ("&&", "AND"), ("||", "OR"),
    ("<=", "<="), (">=", ">="), ("==", "="), ("!=", "!="), ("!", "NOT"), ("<", "<"), (">", ">"),
    ("=", "="), ("+", "+"), ("-", "-"), ("*", "*"), ("(", "("), (")", ")"),
];
const KEYWORDS: [&str; 6] = ["and", "or", "not", "true", "false", "deadlock"];

fn active_queries<'t, 'a>(file: XmlElement<'t, 'a>) -> impl Iterator<Item = XmlElement<'t, 'a>> {
    let is_active = |query: &XmlElement| query.attribute("active").is_none_or(|it| it != "false");
    file.all("query").filter(is_active)
}

/// Whether the text is a net that stores queries.
pub fn has_stored_queries(text: &str) -> bool {
    text.contains("<query")
        && xml::load(&xml::with_plain_spaces(&unfence(text))).is_ok_and(|tree| {
            tree.root().is("pnml") && active_queries(tree.root()).next().is_some()
        })
}

/// A query that cannot be answered is no error, so that the others still are.
pub fn read(text: &str, names: &Names, only: Option<&str>) -> Parsed<Vec<Query>> {
    let text = xml::with_plain_spaces(text);
    let (tree, components) = (xml::load(&text)?, Components::of(&text)?);
    let names = QueryNames { names, components: components.as_ref() };
    let mut features = tree.root().all("feature");
    let is_game = features.any(|it| it.attribute("isGame").is_some_and(|it| it == "true"));
    let mut queries = Vec::new();
    for (query, number) in active_queries(tree.root()).zip(1..) {
        let name = query.attribute("name").filter(|name| !name.is_empty());
        let id = name.map_or_else(|| format!("query {number}"), Into::into);
        if only.is_none_or(|wanted| wanted == id) {
            queries.push(Query { id, statement: statement(query, is_game, &names) });
        }
    }
    Ok(queries)
}

fn statement(query: XmlElement, is_game: bool, names: &QueryNames) -> Parsed<Statement> {
    let span = &query.span();
    let refusal = |why: &str| Err(Diagnostic::unsupported(why).at(span));
    if is_game {
        return refusal("in a game, a query asks for a strategy, which is not supported");
    }
    if query.attribute("type").is_some_and(|kind| kind == "SMC") {
        return refusal("this query asks for a probability, which is not supported");
    }
    match (query.child("formula"), query.attribute("query")) {
        (Some(formula), _) => {
            let is_ltl = query.attribute("type").is_some_and(|kind| kind == "LTL");
            mcc::formula(formula, if is_ltl { Logic::Ltl } else { Logic::Ctl }, names)
        }
        (None, Some(text)) => respelt(&text, names, span)
            .and_then(|formula| lola_formula::read(&formula, names.names))
            .map(Statement::Ready)
            // The advice would be about LoLA's spelling.
            .map_err(|error| error.at(span).with(|it| it.help = None)),
        (None, None) => refusal("this query holds no formula"),
    }
}

/// The query as a formula of LoLA.
fn respelt(query: &str, names: &QueryNames, span: &Span) -> Parsed<String> {
    let (mut cursor, mut words) = (Cursor { text: query, at: 0 }, Vec::<String>::new());
    let is_number = |word: &str| word.bytes().all(|byte| byte.is_ascii_digit());
    while cursor.peek().is_some() {
        if let Some((_, word)) = SIGNS.iter().find(|(sign, _)| cursor.eat(sign)) {
            words.push((*word).into());
        } else {
            words.push(match cursor.eat_while(|c| c.is_alphanumeric() || c == '_' || c == '.') {
                "" => return Err(cursor.expected("a name, a number or a sign")),
                word if KEYWORDS.contains(&&*word.to_lowercase()) => word.to_uppercase(),
                word if words.is_empty() || is_number(word) => word.into(),
                name => names.in_net(name, span)?.into(),
            });
        }
        // LoLA wants the number of a product first.
        if let [.., name, times, number] = &mut words[..]
            && times == "*"
            && is_number(number)
            && name != ")"
        {
            std::mem::swap(name, number);
        }
        cursor.eat_while(is_blank);
    }
    // In TAPAAL the first operator takes all that follows it.
    match words.split_first() {
        Some((operator, condition)) => Ok(format!("{operator} ( {} )", condition.join(" "))),
        None => Err(Diagnostic::error("this query is empty")),
    }
}
