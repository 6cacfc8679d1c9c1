//! LoLA's `.formula`: a formula of CTL or LTL, or one `MAX`.
//!
//! From the loosest to the tightest, LoLA binds `REACHABLE` and its like, `UNTIL`, `->` (to the left), `OR`,
//! `AND`, `NOT`, the temporal operators, and comparisons.

use super::Statement;
use crate::format::diagnostic::quoted;
use crate::format::read::lola_words::{BETWEEN_COMMENTS, Words};
use crate::format::read::petri;
use crate::format::text::parse_count;
use crate::format::{Diagnostic, Names, Parsed, Question, Span, Topic, limits};
use crate::logic::{Condition, ListingLimit, Logic, Relation, Sum, Temporal};

const RELATIONS: [(&[&str], Relation); 6] = [
    (&[">=", "≥"], Relation::AtLeast),
    (&[">"], Relation::Above),
    (&["<=", "≤"], Relation::AtMost),
    (&["<"], Relation::Below),
    (&["=", "=="], Relation::Equal),
    (&["#", "!=", "<>", "≠"], Relation::Unequal),
];
pub const OPENERS: [&str; 10] = [
    "EF",
    "AG",
    "REACHABLE",
    "INVARIANT",
    "IMPOSSIBLE",
    "FORMULA",
    "EXPATH",
    "ALLPATH",
    "AGEF",
    "MAX",
];
const CONNECTIVES: [&str; 6] = ["AND", "OR", "XOR", "->", "→", "<->"];
/// Words, and the operators that they stand for. LoLA also takes those letters as the names of places.
const OPERATORS: [(&str, &str); 5] =
    [("EXPATH", "E"), ("ALLPATH", "A"), ("ALWAYS", "G"), ("EVENTUALLY", "F"), ("NEXTSTATE", "X")];
/// These take all that follows them.
const LOOSE_OPERATORS: [&str; 3] = ["REACHABLE", "INVARIANT", "IMPOSSIBLE"];
const UNTILS: [&str; 4] = ["UNTIL", "U", "RELEASE", "R"];
const TEMPORAL: [&str; 10] = [
    "REACHABLE",
    "INVARIANT",
    "IMPOSSIBLE",
    "EXPATH",
    "ALLPATH",
    "ALWAYS",
    "EVENTUALLY",
    "NEXTSTATE",
    "DEADLOCK",
    "INITIAL",
];
const OTHER_KEYWORDS: [&str; 12] = [
    "TRUE", "FALSE", "NOT", "AND", "OR", "XOR", "FIREABLE", "MAX", "FORMULA", "UNTIL", "RELEASE",
    "oo",
];

pub fn read(text: &str, names: &Names) -> Parsed<Question> {
    let words = Words::new(text)?;
    // A target in the .petri notation may well start with a place of this name.
    if words.is(&["MAX"]) && !words.is_followed_by(&['(']) {
        let target = petri::read_target(text, names)?;
        return Ok(Question::Reach { target, holds_if_reached: true });
    }
    parse(words, names)
}

/// Reads the formula that the remaining words make.
pub fn parse<'a>(mut words: Words<'a>, names: &'a Names) -> Parsed<Question> {
    words.between_comments = None;
    words.eat(&["FORMULA"])?;
    let mut parser = Parser { words, names, chained_arrows: 0 };
    if parser.words.eat(&["MAX"])? { parser.bound() } else { parser.formula() }
}

fn unsupported(words: &Words) -> Diagnostic {
    Diagnostic::unsupported(format!("a formula with {} here is not supported", quoted(words.word)))
        .at(&words.span)
}

fn ambiguous(word: &str, kind: &str, span: &Span) -> Diagnostic {
    Diagnostic::error(format!("{} is both a {kind} and a place", quoted(word)))
        .at(span)
        .help(format!("ask with a target such as \"{word}\" >= 1 instead"))
}

struct Parser<'a, 'n> {
    words: Words<'a>,
    names: &'a Names<'n>,
    /// Each `->` after the first of a chain nests the condition deeper, with no bracket to count.
    chained_arrows: usize,
}

/// A bracket may hold either, and which shows only after it.
enum Value {
    Formula(Temporal),
    Sum(Sum),
}

impl Parser<'_, '_> {
    fn formula(&mut self) -> Parsed<Question> {
        let start = self.words.span.start;
        self.refuse_loose_operand()?;
        let value = self.value(0)?;
        let formula = self.condition(value)?;
        let (net, span) = (self.names.net, start..self.words.previous_end);
        self.end()?;
        Statement::of(formula, Logic::Ctl, net, &span)?.question(net, ListingLimit::Whole)
    }

    /// `EF a AND b` asks for `b` at the start, which is seldom what its author meant.
    fn refuse_loose_operand(&self) -> Parsed<()> {
        let mut tight = Parser { words: self.words.clone(), ..*self };
        while tight.prefix_operators()?.is_some() {}
        let mut whole = Parser { words: tight.words.clone(), ..*self };
        let (start, operand_start) = (self.words.span.start, tight.words.span.start);
        if start == operand_start {
            return Ok(());
        }
        let operator = tight.words.since(start);
        tight.comparison(0)?;
        if !tight.words.is(&CONNECTIVES)
            || !matches!(whole.value(0)?, Value::Formula(Temporal::Atom(_)))
        {
            return Ok(());
        }
        let (shown, connective) = (quoted(operator), quoted(tight.words.word));
        let bracketed = quoted(&format!("{operator} ({})", whole.words.since(operand_start)));
        let message = format!(
            "in LoLA, {shown} binds tighter than {connective}, so the rest speaks of the start alone"
        );
        Err(Diagnostic::unsupported(message)
            .at(&tight.words.span)
            .help(format!("to ask about the whole condition, write {bracketed}")))
    }

    /// Whether an operand follows this word, so that it is no place.
    fn is_before_operand(&self) -> Parsed<bool> {
        let mut next = self.words.clone();
        next.advance()?;
        let is_sign =
            next.is(&["", ")", ";", ":", "+", "-"]) || RELATIONS.iter().any(|it| next.is(it.0));
        Ok(!is_sign && !next.is(&CONNECTIVES))
    }

    /// Goes past a word of temporal operators, and returns their letters.
    fn prefix_operators(&mut self) -> Parsed<Option<String>> {
        let spelt_out = OPERATORS.iter().find(|it| self.words.is(&[it.0]));
        let letters =
            spelt_out.map_or_else(|| self.words.word.to_ascii_uppercase(), |it| it.1.into());
        if !Temporal::is_operator_word(&letters) || !self.is_before_operand()? {
            return Ok(None);
        }
        self.words.advance()?;
        Ok(Some(letters))
    }

    fn bound(&mut self) -> Parsed<Question> {
        let start = self.words.span.start;
        self.words.require("(")?;
        let value = self.terms(0)?;
        let sum = self.sum(value)?;
        self.words.require(")")?;
        let mut places: Vec<_> =
            sum.terms.iter().filter(|term| term.factor == 1).map(|term| term.place).collect();
        places.sort_unstable();
        places.dedup();
        if sum.constant != 0 || places.is_empty() || places.len() != sum.terms.len() {
            return Err(Diagnostic::unsupported(
                "only a plain sum of different places has a bound here",
            )
            .at(&(start..self.words.previous_end))
            .help("write it as `MAX(a + b)`"));
        }
        self.end()?;
        Ok(Question::Bound(places))
    }

    fn end(&mut self) -> Parsed<()> {
        self.words.eat(&[";"])?;
        if self.words.word == ":" {
            return Err(Diagnostic::unsupported("several formulas are joined by `:`")
                .at(&self.words.span)
                .help("give them one at a time"));
        }
        if self.words.is(&CONNECTIVES) {
            return Err(unsupported(&self.words));
        }
        if !self.words.word.is_empty() {
            return Err(self.words.expected("`AND`, `OR` or the end of the formula"));
        }
        match &self.words.between_comments {
            Some(span) => Err(Diagnostic::error(BETWEEN_COMMENTS)
                .at(span)
                .help("write the comments as /* */")),
            None => Ok(()),
        }
    }

    fn condition(&self, value: Value) -> Parsed<Temporal> {
        if let Value::Formula(condition) = value {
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
        let left = self.implication(depth)?;
        if !self.words.is(&UNTILS) {
            return Ok(left);
        }
        let (left, is_until) = (self.condition(left)?, self.words.is(&UNTILS[..2]));
        self.words.advance()?;
        let right = self.implication(depth + 1)?;
        let right = self.condition(right)?;
        Ok(Value::Formula(if is_until { left.until(right) } else { right.released_by(left) }))
    }

    fn implication(&mut self, depth: usize) -> Parsed<Value> {
        let (mut value, mut is_chained) = (self.disjunction(depth)?, false);
        while self.words.is(&["->", "→"]) {
            let premise = self.condition(value)?;
            self.chained_arrows += usize::from(is_chained);
            limits::check_depth(self.chained_arrows, &self.words.advance()?.1)?;
            let conclusion = self.disjunction(depth)?;
            let either = vec![premise.negated(), self.condition(conclusion)?];
            (value, is_chained) = (Value::Formula(Temporal::any(either)), true);
        }
        Ok(value)
    }

    fn disjunction(&mut self, depth: usize) -> Parsed<Value> {
        let conjunction = |parser: &mut Self| {
            parser.chain("AND", Temporal::all, |parser| parser.comparison(depth))
        };
        let value = self.chain("OR", Temporal::any, conjunction)?;
        if self.words.is(&["XOR", "<->"]) {
            return Err(unsupported(&self.words));
        }
        Ok(value)
    }

    fn chain(
        &mut self,
        connective: &str,
        join: fn(Vec<Temporal>) -> Temporal,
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
        Ok(Value::Formula(join(parts)))
    }

    fn comparison(&mut self, depth: usize) -> Parsed<Value> {
        limits::check_depth(depth, &self.words.span)?;
        if self.eat_keyword("NOT")? {
            let inner = self.comparison(depth + 1)?;
            return Ok(Value::Formula(self.condition(inner)?.negated()));
        }
        if let Some(operators) = self.prefix_operators()? {
            let inner = self.comparison(depth + operators.len())?;
            return Ok(Value::Formula(self.condition(inner)?.under(&operators)));
        }
        if self.words.is(&LOOSE_OPERATORS) && self.is_before_operand()? {
            let (is_invariant, is_denied) =
                (self.words.is(&["INVARIANT"]), self.words.is(&["IMPOSSIBLE"]));
            self.words.advance()?;
            let inner = self.value(depth + 2)?;
            let formula = self.condition(inner)?.under(if is_invariant { "AG" } else { "EF" });
            return Ok(Value::Formula(if is_denied { formula.negated() } else { formula }));
        }
        let left = self.terms(depth)?;
        let Some(&(_, relation)) = RELATIONS.iter().find(|relation| self.words.is(relation.0))
        else {
            return Ok(left);
        };
        let left = self.sum(left)?;
        self.words.advance()?;
        let right = self.terms(depth)?;
        Ok(Value::Formula(Temporal::Atom(Condition::compare(left, relation, self.sum(right)?))))
    }

    fn terms(&mut self, depth: usize) -> Parsed<Value> {
        let first = self.factor(depth)?;
        if !self.words.is(&["+", "-"]) {
            return Ok(first);
        }
        let mut total = self.sum(first)?;
        while self.words.is(&["+", "-"]) {
            let (operator, span) = self.words.advance()?;
            let sign = if operator == "+" { 1 } else { -1 };
            let next = self.factor(depth)?;
            total =
                total.plus(sign, &self.sum(next)?).ok_or_else(|| limits::sum_overflow(&span))?;
        }
        Ok(Value::Sum(total))
    }

    /// A keyword in another case yields to a place that is spelt so.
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
                return Ok(Value::Formula(Temporal::Atom(Condition::constant(truth))));
            }
        }
        if self.eat_keyword("FIREABLE")? {
            self.words.require("(")?;
            let (name, span) = self.words.name("the name of a transition")?;
            let members = self.names.transitions(name, &span)?;
            self.words.require(")")?;
            return Ok(Value::Formula(Temporal::Atom(Condition::any_enabled(members))));
        }
        let (word, is_place) = (self.words.word, self.names.has_place(self.words.word));
        if is_place && (TEMPORAL.contains(&word) || OTHER_KEYWORDS.contains(&word)) {
            return Err(ambiguous(word, "keyword", &self.words.span));
        }
        if word == "DEADLOCK" {
            self.words.advance()?;
            return Ok(Value::Formula(Temporal::Atom(Condition::Deadlock)));
        }
        if TEMPORAL.contains(&word) {
            return Err(unsupported(&self.words));
        }
        if word == "oo" {
            return Err(Diagnostic::unsupported("a comparison with `oo` is not supported")
                .at(&self.words.span)
                .help("to learn whether a place is bounded, ask for its bound: `MAX(p)`"));
        }
        let (word, span) = self.words.name("a place or a number")?;
        if word.contains(['<', '>', '=']) && !self.names.has_place(word) {
            let help = "in LoLA, a comparison needs spaces around its sign";
            return Err(Diagnostic::error(format!("the net has no place {}", quoted(word)))
                .about(Topic::UnknownName)
                .at(&span)
                .help(help));
        }
        let (sign, digits) = word.strip_prefix('-').map_or((1, word), |digits| (-1, digits));
        if digits.is_empty() || !digits.bytes().all(|b| b.is_ascii_digit()) {
            return Ok(Value::Sum(Sum::of_places(self.names.places(word, &span)?)));
        }
        let number = sign * i128::from(parse_count(digits, &span)?);
        if self.words.eat(&["*"])? {
            let factor = self.factor(depth + 1)?;
            let product = Sum::default().plus(number, &self.sum(factor)?);
            return product.map(Value::Sum).ok_or_else(|| limits::sum_overflow(&span));
        }
        if self.names.has_place(word)
            && (self.words.is(&["+", "-"]) || RELATIONS.iter().any(|r| self.words.is(r.0)))
        {
            return Err(ambiguous(word, "number", &span));
        }
        Ok(Value::Sum(Sum::constant(number)))
    }
}
