//! LoLA's `.formula`: one `EF` or `AG` over a condition on markings.

use super::condition::{Condition, Relation, Sum};
use super::diagnostic::quoted;
use super::lola::Words;
use super::text::parse_count;
use super::{Diagnostic, Names, Parsed, Question, limits};

const RELATIONS: [(&[&str], Relation); 6] = [
    (&[">=", "≥"], Relation::AtLeast),
    (&[">"], Relation::Above),
    (&["<=", "≤"], Relation::AtMost),
    (&["<"], Relation::Below),
    (&["=", "=="], Relation::Equal),
    (&["#", "!=", "<>", "≠"], Relation::Unequal),
];
pub const OPENERS: [&str; 9] =
    ["EF", "AG", "REACHABLE", "INVARIANT", "IMPOSSIBLE", "FORMULA", "EXPATH", "ALLPATH", "AGEF"];
const TEMPORAL: [&str; 22] = [
    "EF",
    "AG",
    "AF",
    "EG",
    "AX",
    "EX",
    "AGEF",
    "EFAG",
    "A",
    "E",
    "F",
    "G",
    "X",
    "REACHABLE",
    "INVARIANT",
    "IMPOSSIBLE",
    "EXPATH",
    "ALLPATH",
    "ALWAYS",
    "EVENTUALLY",
    "DEADLOCK",
    "INITIAL",
];

pub fn read(text: &str, names: &Names) -> Parsed<Question> {
    let mut parser = Parser { words: Words::new(text)?, names };
    let words = &mut parser.words;
    words.eat(&["FORMULA"])?;
    let mut brackets = 0;
    let mut is_negated = false;
    while words.is(&["(", "NOT"]) {
        if words.advance()?.0 == "(" { brackets += 1 } else { is_negated = !is_negated }
    }
    // Whether the formula holds when the target is covered, and whether the target is its condition.
    let (claims_covering, is_target) = if words.eat(&["EF", "REACHABLE"])?
        || (words.eat(&["EXPATH", "E"])? && require_operator(words, &["EVENTUALLY", "F"])?)
    {
        (true, true)
    } else if words.eat(&["AG", "INVARIANT"])?
        || (words.eat(&["ALLPATH", "A"])? && require_operator(words, &["ALWAYS", "G"])?)
    {
        (false, false)
    } else if words.eat(&["IMPOSSIBLE"])? {
        (false, true)
    } else {
        return Err(no_coverability(words));
    };
    let condition = parser.implication(0)?;
    (0..brackets).try_for_each(|_| parser.words.require(")"))?;
    parser.words.eat(&[";"])?;
    if !parser.words.word.is_empty() {
        return Err(parser.words.expected("`AND`, `OR` or the end of the formula"));
    }
    let targets = if is_target { condition } else { condition.negated() }.minimal_markings()?;
    Ok(Question::Cover { targets, holds_if_covered: claims_covering != is_negated })
}

fn require_operator(words: &mut Words, spellings: &[&str]) -> Parsed<bool> {
    if words.eat(spellings)? { Ok(true) } else { Err(no_coverability(words)) }
}

fn no_coverability(words: &Words) -> Diagnostic {
    let help =
        "only one `EF`, `AG`, `REACHABLE`, `INVARIANT` or `IMPOSSIBLE` over token counts is one";
    Diagnostic::error(format!(
        "a formula with {} here is no coverability question",
        quoted(words.word)
    ))
    .at(&words.span)
    .help(help)
}

struct Parser<'a, 'n> {
    words: Words<'a>,
    names: &'a Names<'n>,
}

/// A bracket may hold either, and which shows only after it.
enum Value {
    Condition(Condition),
    Sum(Sum),
}

impl Parser<'_, '_> {
    fn implication(&mut self, depth: usize) -> Parsed<Condition> {
        let value = self.value(depth)?;
        self.condition(value)
    }

    fn condition(&self, value: Value) -> Parsed<Condition> {
        if let Value::Condition(condition) = value {
            Ok(condition)
        } else {
            Err(self.words.expected("a comparison such as `>=`"))
        }
    }

    fn sum(&self, value: Value) -> Parsed<Sum> {
        if let Value::Sum(sum) = value {
            Ok(sum)
        } else {
            Err(self.words.expected("`AND`, `OR` or `)` after a condition"))
        }
    }

    fn value(&mut self, depth: usize) -> Parsed<Value> {
        let conjunction = |parser: &mut Self| {
            parser.chain("AND", Condition::All, |parser| parser.comparison(depth))
        };
        let premise = self.chain("OR", Condition::Any, conjunction)?;
        if self.words.is(&["XOR", "<->", "UNTIL", "U", "RELEASE", "R"]) {
            return Err(no_coverability(&self.words));
        }
        if !self.words.eat(&["->", "→"])? {
            return Ok(premise);
        }
        Ok(Value::Condition(Condition::Any(vec![
            self.condition(premise)?.negated(),
            self.implication(depth + 1)?,
        ])))
    }

    fn chain(
        &mut self,
        connective: &str,
        join: fn(Vec<Condition>) -> Condition,
        mut part: impl FnMut(&mut Self) -> Parsed<Value>,
    ) -> Parsed<Value> {
        let first = part(self)?;
        if !self.words.is(&[connective]) {
            return Ok(first);
        }
        let mut parts = vec![self.condition(first)?];
        while self.words.eat(&[connective])? {
            let next = part(self)?;
            parts.push(self.condition(next)?);
        }
        Ok(Value::Condition(join(parts)))
    }

    fn comparison(&mut self, depth: usize) -> Parsed<Value> {
        limits::check_depth(depth, &self.words.span)?;
        if self.eat_keyword("NOT")? {
            let inner = self.comparison(depth + 1)?;
            return Ok(Value::Condition(self.condition(inner)?.negated()));
        }
        let start = self.words.span.start;
        let left = self.terms(depth)?;
        let Some(&(_, relation)) = RELATIONS.iter().find(|relation| self.words.is(relation.0))
        else {
            return Ok(left);
        };
        let left = self.sum(left)?;
        let span = start..self.words.advance()?.1.end;
        let right = self.terms(depth)?;
        Ok(Value::Condition(Condition::compare(&left, relation, &self.sum(right)?, &span)))
    }

    fn terms(&mut self, depth: usize) -> Parsed<Value> {
        let first = self.factor(depth)?;
        if !self.words.is(&["+", "-"]) {
            return Ok(first);
        }
        let mut total = self.sum(first)?;
        while self.words.is(&["+", "-"]) {
            let sign = if self.words.advance()?.0 == "+" { 1 } else { -1 };
            let next = self.factor(depth)?;
            total.add(&self.sum(next)?, sign);
        }
        Ok(Value::Sum(total))
    }

    /// A keyword yields to a place that is spelt so.
    fn eat_keyword(&mut self, keyword: &str) -> Parsed<bool> {
        Ok(!self.names.has_place(self.words.word) && self.words.eat(&[keyword])?)
    }

    fn factor(&mut self, depth: usize) -> Parsed<Value> {
        limits::check_depth(depth, &self.words.span)?;
        if self.words.eat(&["("])? {
            let inner = self.value(depth + 1)?;
            self.words.require(")")?;
            return Ok(inner);
        }
        for (keyword, truth) in [("TRUE", true), ("FALSE", false)] {
            if self.eat_keyword(keyword)? {
                return Ok(Value::Condition(Condition::constant(truth)));
            }
        }
        if self.eat_keyword("FIREABLE")? {
            self.words.require("(")?;
            let (name, span) = self.words.name("the name of a transition")?;
            let pre = self.names.net.transition(self.names.transition(name, &span)?).pre().clone();
            self.words.require(")")?;
            return Ok(Value::Condition(Condition::Covers(pre, span)));
        }
        if TEMPORAL.contains(&self.words.word) && !self.names.has_place(self.words.word) {
            return Err(no_coverability(&self.words));
        }
        let (word, span) = self.words.name("a place or a number")?;
        if word.contains(['<', '>', '=']) && !self.names.has_place(word) {
            let help = "in LoLA, a comparison needs spaces around its sign";
            return Err(Diagnostic::error(format!("the net has no place {}", quoted(word)))
                .at(&span)
                .help(help));
        }
        if !word.bytes().all(|b| b.is_ascii_digit()) {
            return Ok(Value::Sum(Sum {
                terms: vec![(self.names.place(word, &span)?, 1)],
                constant: 0,
            }));
        }
        let number = i128::from(parse_count(word, &span)?);
        if self.words.eat(&["*"])? {
            let (mut product, factor) = (Sum::default(), self.factor(depth + 1)?);
            product.add(&self.sum(factor)?, number);
            return Ok(Value::Sum(product));
        }
        if self.names.has_place(word)
            && (self.words.is(&["+", "-"]) || RELATIONS.iter().any(|r| self.words.is(r.0)))
        {
            let help = format!("ask with a target such as \"{word}\" >= 1 instead");
            return Err(Diagnostic::error(format!(
                "{} is both a number and a place",
                quoted(word)
            ))
            .at(&span)
            .help(help));
        }
        Ok(Value::Sum(Sum { terms: Vec::new(), constant: number }))
    }
}
