//! Reads what a student answers: sums and vectors, in which a count may be ω, and runs.

use super::goal::rational;
use super::lexer::{Lexer, Token};
use crate::certificate::Firing;
use crate::format::query::condition::Relation;
use crate::format::{Diagnostic, Names, Parsed};
use crate::net::Node;
use dashu_ratio::RBig;

const OMEGAS: [&str; 4] = ["ω", "Ω", "w", "omega"];
const NOTHING: [&str; 6] = ["none", "nothing", "∅", "ε", "-", ""];
/// Brackets within brackets in a run.
const MOST_DEPTH: usize = 8;

/// What the names in a sum, and the entries of a vector, stand for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Over {
    Places,
    Transitions,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Factor {
    Number(RBig),
    Omega,
}

/// A node may occur more than once.
pub type Combination = Vec<(Node, Factor)>;

/// Sums and vectors, apart by `,`, `;` or `and`. `none` is the empty list, and `0` the empty sum.
pub fn read_combinations(text: &str, names: &Names, over: Over) -> Parsed<Vec<Combination>> {
    let text = with_plain_brackets(text, names);
    let mut reader = AnswerReader { lexer: Lexer::new(&text, 0)?, names, over };
    let mut all = Vec::new();
    if reader.is_nothing(&text) {
        return Ok(all);
    }
    while reader.skip_separators()? {
        all.push(reader.combination()?);
    }
    Ok(all)
}

/// `t1 t2`, `t1, t2` or `(t1, t2) × 3`.
pub fn read_run(text: &str, names: &Names) -> Parsed<Vec<Firing>> {
    let mut reader = AnswerReader { lexer: Lexer::new(text, 0)?, names, over: Over::Transitions };
    if reader.is_nothing(text) {
        return Ok(Vec::new());
    }
    let run = reader.run(0)?;
    reader.lexer.require(&Token::End, "the name of a transition")?;
    Ok(run)
}

/// Books write `[1, 0]` and `{a, b}`, but a name may hold those signs.
fn with_plain_brackets(text: &str, names: &Names) -> String {
    let is_named = |sign: char| {
        let holds = |node: Node| node.name(names.net).shown().contains(sign);
        Node::all(names.net).any(holds)
    };
    let plain = [('[', "("), (']', ")"), ('{', " "), ('}', " ")];
    let free = plain.into_iter().filter(|pair| !is_named(pair.0));
    free.fold(text.to_owned(), |text, (sign, other)| text.replace(sign, other))
}

#[derive(Clone)]
struct AnswerReader<'a, 'net> {
    lexer: Lexer<'a>,
    names: &'a Names<'net>,
    over: Over,
}

impl AnswerReader<'_, '_> {
    fn find(&self, name: &str) -> Parsed<Node> {
        let span = &self.lexer.span;
        match self.over {
            Over::Places => self.names.place(name, span).map(Node::Place).map_err(|mut error| {
                // The advice for a transition is about targets.
                error.help.take_if(|_| self.names.transition(name, span).is_ok());
                error
            }),
            Over::Transitions => self.names.transition(name, span).map(Node::Transition),
        }
    }

    fn is_nothing(&self, text: &str) -> bool {
        NOTHING.contains(&&*text.trim().to_ascii_lowercase()) && self.find(text.trim()).is_err()
    }

    fn is_at_omega(&self) -> bool {
        matches!(self.lexer.token, Token::Word(word)
            if OMEGAS.contains(&&*word.to_ascii_lowercase()) && self.find(word).is_err())
    }

    /// Whether anything follows them.
    fn skip_separators(&mut self) -> Parsed<bool> {
        loop {
            match self.lexer.token {
                Token::End => return Ok(false),
                Token::EndOfLine | Token::Arrow | Token::Symbol(',') => {}
                Token::Word(word @ ("and" | "then")) if self.find(word).is_err() => {}
                _ => return Ok(true),
            }
            self.lexer.advance()?;
        }
    }

    fn node(&mut self) -> Parsed<Node> {
        let what = match self.over {
            Over::Places => "the name of a place",
            Over::Transitions => "the name of a transition",
        };
        if !self.lexer.is_name() {
            return Err(self.lexer.expected(what));
        }
        let name = self.lexer.name(what)?.0;
        self.find(&name)
    }

    fn factor(&mut self) -> Parsed<Option<Factor>> {
        if self.is_at_omega() {
            self.lexer.advance()?;
            return Ok(Some(Factor::Omega));
        }
        let is_negative = self.lexer.eat_symbol('-')?;
        let number = rational(&mut self.lexer)?;
        let signed = if is_negative { Some(-number.unwrap_or(RBig::ONE)) } else { number };
        Ok(signed.map(Factor::Number))
    }

    fn combination(&mut self) -> Parsed<Combination> {
        if !self.lexer.eat_symbol('(')? {
            return self.sum();
        }
        let mut ahead = self.clone();
        ahead.factor()?;
        let is_sum = ahead.lexer.token == Token::Symbol('*')
            || ahead.lexer.is_name() && !ahead.is_at_omega();
        let inside = if is_sum { self.sum()? } else { self.vector()? };
        self.lexer.require(&Token::Symbol(')'), "`)`")?;
        Ok(inside)
    }

    fn sum(&mut self) -> Parsed<Combination> {
        let mut terms = Vec::new();
        loop {
            terms.extend(self.term()?);
            if !self.lexer.eat_symbol('+')? && self.lexer.token != Token::Symbol('-') {
                return Ok(terms);
            }
        }
    }

    /// `2 a`, `ω a`, `ωa` or `a = 2`; nothing for `0`.
    fn term(&mut self) -> Parsed<Option<(Node, Factor)>> {
        if let Token::Word(word) = self.lexer.token
            && self.find(word).is_err()
            && let Some(Ok(node)) = word.strip_prefix('ω').map(|rest| self.find(rest))
        {
            self.lexer.advance()?;
            return Ok(Some((node, Factor::Omega)));
        }
        if let Some(factor) = self.factor()? {
            self.lexer.eat_symbol('*')?;
            return match self.lexer.is_name() {
                true => Ok(Some((self.node()?, factor))),
                false if factor == Factor::Number(RBig::ZERO) => Ok(None),
                false => {
                    let help = "write a sum as in `2 a + b`, and a vector in brackets";
                    Err(self.lexer.expected("a name").help(help))
                }
            };
        }
        let node = self.node()?;
        if !self.lexer.eat(&Token::Relation(Relation::Equal))? {
            return Ok(Some((node, Factor::Number(RBig::ONE))));
        }
        Ok(Some((node, self.factor()?.ok_or_else(|| self.lexer.expected("a number"))?)))
    }

    fn vector(&mut self) -> Parsed<Combination> {
        let mut factors = Vec::new();
        while self.lexer.token != Token::Symbol(')') {
            factors.push(self.factor()?.ok_or_else(|| self.lexer.expected("a number, ω or `)`"))?);
            self.lexer.eat_symbol(',')?;
        }
        let (order, kind): (Vec<Node>, _) = match self.over {
            Over::Places => {
                let places = self.names.vector_order().places.iter();
                (places.copied().map(Node::Place).collect(), "places")
            }
            Over::Transitions => {
                (self.names.net.transition_ids().map(Node::Transition).collect(), "transitions")
            }
        };
        let (given, wanted) = (factors.len(), order.len());
        if given != wanted {
            let message = format!("a vector has length {given}, but the net has {wanted} {kind}");
            return Err(Diagnostic::error(message));
        }
        Ok(order.into_iter().zip(factors).collect())
    }

    fn run(&mut self, depth: usize) -> Parsed<Vec<Firing>> {
        if depth > MOST_DEPTH {
            return Err(Diagnostic::past_limit("the brackets are nested too deeply"));
        }
        let mut run = Vec::new();
        while self.skip_separators()? && self.lexer.token != Token::Symbol(')') {
            let before = self.lexer.weight()?;
            let mut body = Vec::new();
            if self.lexer.eat_symbol('(')? {
                body = self.run(depth + 1)?;
                self.lexer.require(&Token::Symbol(')'), "`)`")?;
            } else if let Node::Transition(id) = self.node()? {
                body.push(Firing::Once(id));
            }
            let after = match self.lexer.eat_symbol('*')? {
                true => Some(self.lexer.count()?.ok_or_else(|| self.lexer.expected("a number"))?),
                false => None,
            };
            match [before, after].map(|times| u64::from(times.unwrap_or(1))) {
                [1, 1] => run.extend(body),
                [0, _] | [_, 0] => {}
                [first, second] => {
                    run.extend((!body.is_empty()).then_some(Firing::Repeat(first * second, body)))
                }
            }
        }
        Ok(run)
    }
}
