//! The `.ltl` files of TINA's selt: LTL formulas, each ended by `;`.
//!
//! A place's name is its count, or says that it is marked. A transition's name says that it fires
//! next. Where two connectives meet whose ranks a reader could mistake, brackets are asked for.

use super::{Query, Statement};
use crate::format::diagnostic::quoted;
use crate::format::text::{Cursor, is_blank, is_line_break, parse_count};
use crate::format::{Diagnostic, Names, Parsed, Span, limits};
use crate::logic::{Condition, Logic, Relation, Sum, Temporal};
use rustc_hash::FxHashMap;

/// A sign comes before those that it starts with.
const SIGNS: [&str; 18] = [
    "[]", "<>", "()", "/\\", "\\/", "<=>", "=>", "<=", ">=", "<", ">", "=", "-", "+", "*", "(",
    ")", ";",
];
const RELATIONS: [(&[&str], Relation); 5] = [
    (&["<=", "le"], Relation::AtMost),
    (&[">=", "ge"], Relation::AtLeast),
    (&["<", "lt"], Relation::Below),
    (&[">", "gt"], Relation::Above),
    (&["="], Relation::Equal),
];
const CONNECTIVES: [&str; 6] = ["/\\", "\\/", "U", "V", "=>", "<=>"];
/// They only say how selt prints.
const SETTINGS: [&str; 2] = ["output", "verb"];
const OTHER_COMMANDS: [&str; 6] = ["infix", "prefix", "forget", "source", "assert", "quit"];

/// Whether the text has a sign that suggests TINA's language.
pub fn is_likely(text: &str) -> bool {
    ["[]", "<>", "()", "/\\", "\\/", "=>"].iter().any(|sign| text.contains(sign))
}

pub fn read(text: &str, names: &Names) -> Parsed<Vec<Query>> {
    let mut parser = Parser {
        cursor: Cursor { text, at: 0 },
        word: "",
        span: 0..0,
        names,
        defined: FxHashMap::default(),
    };
    parser.advance()?;
    let mut statements = Vec::new();
    while !parser.word.is_empty() {
        statements.extend(parser.command()?);
        if !parser.word.is_empty() && !parser.eat(";")? {
            return Err(parser.expected("a connective or `;`"));
        }
    }
    let count = statements.len();
    let query = |(statement, number)| Query {
        id: if count == 1 { String::new() } else { format!("formula {number}") },
        statement: Ok(statement),
    };
    match count {
        0 => Err(parser.expected("a formula")),
        _ => Ok(statements.into_iter().zip(1..).map(query).collect()),
    }
}

/// A number stands for a formula too: that it is not 0.
#[derive(Clone)]
enum Value {
    Formula(Temporal),
    Sum(Sum),
}

impl Value {
    fn into_formula(self) -> Temporal {
        match self {
            Self::Formula(formula) => formula,
            Self::Sum(sum) => {
                Temporal::Atom(Condition::compare(sum, Relation::Above, Sum::constant(0)))
            }
        }
    }

    /// For what is written once and used twice, which could else double with each line.
    fn check_small(&self, span: &Span) -> Parsed<()> {
        let size = match self {
            Self::Formula(formula) => formula.subformulas().count(),
            Self::Sum(sum) => sum.terms.len(),
        };
        if size > limits::DEEPEST_NESTING {
            let message = format!(
                "this is used several times, and is past the limit of {} parts",
                limits::DEEPEST_NESTING
            );
            return Err(Diagnostic::past_limit(message).at(span));
        }
        Ok(())
    }
}

struct Parser<'a, 'n> {
    cursor: Cursor<'a>,
    /// Empty at the end.
    word: &'a str,
    span: Span,
    names: &'a Names<'n>,
    /// What `op` has named.
    defined: FxHashMap<&'a str, Value>,
}

impl<'a> Parser<'a, '_> {
    /// Returns the current word, and moves past it.
    fn advance(&mut self) -> Parsed<(&'a str, Span)> {
        let (current, cursor) = ((self.word, self.span.clone()), &mut self.cursor);
        cursor.eat_while(is_blank);
        while cursor.eat("#") {
            cursor.eat_while(|c| !is_line_break(c));
            cursor.eat_while(is_blank);
        }
        let start = cursor.at;
        if cursor.eat("{") {
            cursor.eat_while(|c| c != '}');
            if !cursor.eat("}") {
                return Err(Diagnostic::error("this brace is never closed").at(&(start..start + 1)));
            }
        } else if !cursor.eat_any(&SIGNS) {
            let name = cursor.eat_while(|c| c.is_alphanumeric() || c == '_' || c == '\'');
            if name.is_empty() && cursor.peek().is_some() {
                return Err(cursor.expected("a name, a number or a sign of TINA's LTL"));
            }
        }
        self.word = &cursor.text[start..cursor.at];
        self.span = start..cursor.at;
        Ok(current)
    }

    fn eat(&mut self, word: &str) -> Parsed<bool> {
        let is_there = self.word == word;
        if is_there {
            self.advance()?;
        }
        Ok(is_there)
    }

    fn expected(&self, what: &str) -> Diagnostic {
        Diagnostic::expected(what, self.cursor.text, &self.span)
    }

    fn is_node(&self) -> bool {
        self.names.has_place(self.word) || self.names.transition(self.word, &self.span).is_ok()
    }

    fn command(&mut self) -> Parsed<Option<Statement>> {
        let start = self.span.start;
        match self.word {
            ";" => {}
            word if SETTINGS.contains(&word) && !self.is_node() => {
                self.advance()?;
                self.advance()?;
            }
            word if OTHER_COMMANDS.contains(&word) && !self.is_node() => {
                let message = format!("TINA's command {} is not read", quoted(word));
                return Err(Diagnostic::unsupported(message).at(&self.span));
            }
            "op" if !self.is_node() => {
                self.advance()?;
                let (name, span) = self.advance()?;
                if !self.eat("=")? {
                    return Err(
                        Diagnostic::unsupported("an `op` with arguments is not read").at(&span)
                    );
                }
                let value = self.formula(0)?;
                value.check_small(&span)?;
                self.defined.insert(name, value);
            }
            _ => {
                let formula = self.formula(0)?.into_formula();
                return Statement::of(
                    formula,
                    Logic::Ltl,
                    self.names.net,
                    &(start..self.span.start),
                )
                .map(Some);
            }
        }
        Ok(None)
    }

    fn formula(&mut self, depth: usize) -> Parsed<Value> {
        let (left, inner) = self.chain(depth)?;
        if self.word != "=>" && self.word != "<=>" {
            return Ok(left);
        }
        let (connective, span) = self.advance()?;
        let (right, ahead) = self.chain(depth + 1)?;
        if CONNECTIVES.contains(&self.word) {
            return Err(unclear(connective, self.word, &self.span));
        }
        if let Some(until) = inner.into_iter().chain(ahead).find(|it| ["U", "V"].contains(it)) {
            return Err(unclear(connective, until, &span));
        }
        if connective == "=>" {
            return Ok(Value::Formula(left.into_formula().implies(right.into_formula())));
        }
        left.check_small(&span).and(right.check_small(&span))?;
        let (left, right) = (left.into_formula(), right.into_formula());
        let both = Temporal::All(vec![left.clone(), right.clone()]);
        Ok(Value::Formula(Temporal::Any(vec![
            both,
            Temporal::All(vec![left.negated(), right.negated()]),
        ])))
    }

    /// Operands that one connective joins, with that connective.
    fn chain(&mut self, depth: usize) -> Parsed<(Value, Option<&'a str>)> {
        let (first, connective) = (self.prefixed(depth)?, self.word);
        if !CONNECTIVES[..4].contains(&connective) {
            return Ok((first, None));
        }
        let (mut parts, is_until) = (vec![first.into_formula()], ["U", "V"].contains(&connective));
        while self.eat(connective)? {
            let nesting = if is_until { 3 * parts.len() } else { 0 };
            parts.push(self.prefixed(depth + nesting)?.into_formula());
        }
        if CONNECTIVES[..4].contains(&self.word) {
            return Err(unclear(connective, self.word, &self.span));
        }
        let to_the_right = |parts: Vec<Temporal>, join: fn(Temporal, Temporal) -> Temporal| {
            parts.into_iter().rev().reduce(join).expect("a chain has a first part")
        };
        let joined = match connective {
            "/\\" => Temporal::All(parts),
            "\\/" => Temporal::Any(parts),
            "U" => to_the_right(parts, |goal, before| before.until(goal)),
            _ => to_the_right(parts, Temporal::released_by),
        };
        Ok((Value::Formula(joined), Some(connective)))
    }

    fn prefixed(&mut self, depth: usize) -> Parsed<Value> {
        limits::check_depth(depth, &self.span)?;
        let operator = match self.word {
            "[]" => "G",
            "<>" => "F",
            "()" => "X",
            "-" => {
                self.advance()?;
                let is_prefixed = ["[]", "<>", "()", "-"].contains(&self.word);
                let operand =
                    if is_prefixed { self.prefixed(depth + 1) } else { self.operand(depth + 1) };
                return Ok(Value::Formula(Temporal::Not(Box::new(operand?.into_formula()))));
            }
            _ => return self.comparison(depth),
        };
        self.advance()?;
        Ok(Value::Formula(self.prefixed(depth + 1)?.into_formula().under(operator)))
    }

    fn comparison(&mut self, depth: usize) -> Parsed<Value> {
        let left = self.sum(depth)?;
        let Some(&(_, relation)) = RELATIONS.iter().find(|it| it.0.contains(&self.word)) else {
            return Ok(left);
        };
        let span = self.advance()?.1;
        let (left, right) = (number(left, &span)?, number(self.sum(depth)?, &span)?);
        Ok(Value::Formula(Temporal::Atom(Condition::compare(left, relation, right))))
    }

    fn sum(&mut self, depth: usize) -> Parsed<Value> {
        let mut total = self.product(depth)?;
        while self.word == "+" {
            let span = self.advance()?.1;
            let sum = number(total, &span)?.plus(1, &number(self.product(depth)?, &span)?);
            total = Value::Sum(sum.ok_or_else(|| limits::sum_overflow(&span))?);
        }
        Ok(total)
    }

    fn product(&mut self, depth: usize) -> Parsed<Value> {
        let mut total = self.operand(depth)?;
        while self.word == "*" {
            let span = self.advance()?.1;
            let product = match (number(total, &span)?, number(self.operand(depth)?, &span)?) {
                (factor, other) | (other, factor) if factor.terms.is_empty() => {
                    Sum::default().plus(factor.constant, &other)
                }
                _ => {
                    return Err(
                        Diagnostic::unsupported("a product of two counts is not linear").at(&span)
                    );
                }
            };
            total = Value::Sum(product.ok_or_else(|| limits::sum_overflow(&span))?);
        }
        Ok(total)
    }

    fn operand(&mut self, depth: usize) -> Parsed<Value> {
        if self.eat("(")? {
            let inner = self.formula(depth + 1)?;
            return if self.eat(")")? { Ok(inner) } else { Err(self.expected("`)`")) };
        }
        if self.word.is_empty() || SIGNS.contains(&self.word) {
            return Err(self.expected("a place, a transition, a number or `(`"));
        }
        let (word, span) = self.advance()?;
        let name = word.strip_prefix('{').and_then(|it| it.strip_suffix('}')).unwrap_or(word);
        let atom = |condition| Ok(Value::Formula(Temporal::Atom(condition)));
        match (word, self.defined.get(word)) {
            (_, Some(value)) => Ok(value.clone()),
            ("T" | "F" | "dead", _) if self.names.has_place(word) => {
                let error =
                    Diagnostic::error(format!("{} is both a constant and a place", quoted(word)));
                Err(error.at(&span).help(format!("for the place, write {{{word}}}")))
            }
            ("T" | "F", _) => atom(Condition::constant(word == "T")),
            ("dead", _) => atom(Condition::Deadlock),
            _ if word.bytes().all(|byte| byte.is_ascii_digit()) => {
                Ok(Value::Sum(Sum::constant(parse_count(word, &span)?.into())))
            }
            _ if !self.names.has_place(name)
                && let Ok(ids) = self.names.transitions(name, &span) =>
            {
                Ok(Value::Formula(Temporal::Fires(ids)))
            }
            _ => Ok(Value::Sum(Sum::of_places(self.names.places(name, &span)?))),
        }
    }
}

fn number(value: Value, sign: &Span) -> Parsed<Sum> {
    match value {
        Value::Sum(sum) => Ok(sum),
        Value::Formula(_) => {
            Err(Diagnostic::unsupported("this sign needs a count on each side").at(sign))
        }
    }
}

fn unclear(first: &str, second: &str, span: &Span) -> Diagnostic {
    let message = format!("{} and {} meet here with no brackets", quoted(first), quoted(second));
    Diagnostic::unsupported(message).at(span).help("put brackets around what is to be joined first")
}
