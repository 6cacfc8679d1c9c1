//! Sums and vectors, alone or in a list. A count may be ω, negative or a fraction.

use super::tokens::{Lexeme, scan, unexpected};
use super::{Leaning, Over, is_nothing};
use dashu_int::UBig;
use dashu_ratio::RBig;
use petricover::internal::format::{Diagnostic, Names};
use petricover::internal::net::Node;

const MOST_DIGITS: usize = 30;

#[derive(Clone, Debug, PartialEq)]
pub enum Factor {
    Number(RBig),
    Omega,
}

#[derive(Default)]
pub struct TypedSum {
    /// A node may occur more than once.
    pub terms: Vec<(Node, Factor)>,
    /// The 3 of `a + b = 3`.
    pub total: Option<RBig>,
    pub is_vector: bool,
}

/// What stands before a term.
#[derive(Clone, Copy, PartialEq)]
enum Joint {
    Sign,
    Comma,
    Blank,
}

struct TypedTerm {
    joint: Joint,
    node: Node,
    factor: Factor,
    /// As in `a = 2`.
    is_assigned: bool,
}

/// What lies between two brackets or semicolons.
struct Phrase<'a, 'net> {
    rest: &'a [Lexeme],
    names: &'a Names<'net>,
    over: Over,
}

fn is_count(token: &Lexeme) -> bool {
    matches!(token, Lexeme::Number(_) | Lexeme::Omega | Lexeme::Minus)
}

/// `t1:` or `M =` before a marking. Before a lone count it is a name that is misspelt.
fn starts_with_label(tokens: &[Lexeme]) -> bool {
    let [Lexeme::Word(_) | Lexeme::Omega, Lexeme::Is, rest @ ..] = tokens else { return false };
    match rest {
        [Lexeme::Number(_), Lexeme::Comma, next, ..] => is_count(next),
        [Lexeme::Number(_), Lexeme::Node(_), Lexeme::Is, ..] => false,
        [Lexeme::Number(_)] | [Lexeme::Number(_), Lexeme::Break | Lexeme::Close, ..] => false,
        _ => true,
    }
}

pub fn read_sums(
    text: &str,
    names: &Names,
    over: Over,
    leaning: Leaning,
) -> Result<Vec<TypedSum>, Diagnostic> {
    if is_nothing(text, names) {
        return Ok(Vec::new());
    }
    let mut tokens = scan(text, names, over, leaning)?;
    let count = |wanted: Lexeme| tokens.iter().filter(|it| **it == wanted).count();
    if count(Lexeme::Open) != count(Lexeme::Close) {
        return Err(Diagnostic::error("the brackets do not match"));
    }
    for at in 0..tokens.len() {
        if starts_with_label(&tokens[at..]) {
            tokens[at..at + 2].fill(Lexeme::Break);
        }
    }
    let mut sums = Vec::new();
    for rest in tokens.split(|it| matches!(it, Lexeme::Open | Lexeme::Close | Lexeme::Break)) {
        let mut phrase = Phrase { rest, names, over };
        let is_numbers =
            rest.iter().all(|it| is_count(it) || matches!(it, Lexeme::Comma | Lexeme::Slash));
        sums.extend(if is_numbers { phrase.vectors()? } else { phrase.sums(leaning)? });
    }
    match sums.is_empty() {
        true => Err(Diagnostic::error("a sum or a vector is missing")
            .help("for an empty list, write `none`")),
        false => Ok(sums),
    }
}

impl Phrase<'_, '_> {
    fn eat(&mut self, token: Lexeme) -> bool {
        let is_there = self.rest.first() == Some(&token);
        self.rest = &self.rest[usize::from(is_there)..];
        is_there
    }

    /// Whether there were any.
    fn skip_commas(&mut self) -> bool {
        std::iter::from_fn(|| self.eat(Lexeme::Comma).then_some(())).count() > 0
    }

    fn expected(&self, wanted: &str) -> Diagnostic {
        unexpected(self.rest.first(), wanted, self.names, self.over)
    }

    fn decimal(&mut self) -> Result<Option<RBig>, Diagnostic> {
        let [Lexeme::Number(digits), rest @ ..] = self.rest else { return Ok(None) };
        let (whole, fraction) = digits.split_once('.').unwrap_or((digits, ""));
        let scaled = (digits.len() <= MOST_DIGITS)
            .then(|| format!("{whole}{fraction}").parse::<UBig>().ok());
        let scaled = scaled
            .flatten()
            .ok_or_else(|| self.expected(&format!("a number of up to {MOST_DIGITS} digits")))?;
        self.rest = rest;
        Ok(Some(RBig::from_parts(scaled.into(), UBig::from(10_u8).pow(fraction.len()))))
    }

    fn factor(&mut self) -> Result<Option<Factor>, Diagnostic> {
        if self.eat(Lexeme::Omega) {
            return Ok(Some(Factor::Omega));
        }
        let is_negative = self.eat(Lexeme::Minus);
        let mut number = self.decimal()?;
        if number.is_some() && self.eat(Lexeme::Slash) {
            let error = self.expected("a denominator above 0");
            let denominator = self.decimal()?.filter(|it| !it.is_zero()).ok_or(error)?;
            number = number.map(|it| it / denominator);
        }
        Ok(if is_negative { Some(-number.unwrap_or(RBig::ONE)) } else { number }
            .map(Factor::Number))
    }

    fn count(&mut self) -> Result<Factor, Diagnostic> {
        self.factor()?.ok_or_else(|| self.expected("a number"))
    }

    fn vectors(&mut self) -> Result<Vec<TypedSum>, Diagnostic> {
        let (order, mut counts) = (self.over.order(self.names), Vec::new());
        let is_packed = |token: &Lexeme| match token {
            Lexeme::Number(digits) => digits.len() == order.len() && !digits.contains('.'),
            other => *other == Lexeme::Comma,
        };
        if matches!(self.rest, [Lexeme::Number(zero)] if zero == "0") {
            return Ok(vec![TypedSum::default()]);
        }
        // Books write 1002 for (1, 0, 0, 2). But (10, 20) is a vector of two.
        let numbers = self
            .rest
            .iter()
            .filter_map(|it| if let Lexeme::Number(digits) = it { Some(digits) } else { None });
        if self.rest.iter().all(is_packed) && numbers.clone().count() % order.len().max(1) != 0 {
            counts.extend(
                numbers.flat_map(|it| it.bytes()).map(|it| Factor::Number((it - b'0').into())),
            );
            self.rest = &[];
        }
        self.skip_commas();
        while !self.rest.is_empty() {
            counts.push(self.count()?);
            self.skip_commas();
        }
        let (given, wanted) = (counts.len(), order.len().max(1));
        if given % wanted != 0 {
            let noun = self.over.noun();
            return Err(Diagnostic::error(format!(
                "a vector has length {given}, but the net has {wanted} {noun}s"
            )));
        }
        let vector = |counts: &[Factor]| TypedSum {
            terms: order.iter().copied().zip(counts.iter().cloned()).collect(),
            total: None,
            is_vector: true,
        };
        Ok(counts.chunks(wanted).map(vector).collect())
    }

    /// The terms, and the total that they are said to have.
    fn terms(&mut self) -> Result<(Vec<TypedTerm>, Option<RBig>), Diagnostic> {
        let mut terms: Vec<TypedTerm> = Vec::new();
        loop {
            let joint = match self.skip_commas() {
                _ if self.rest.is_empty() => return Ok((terms, None)),
                true => Joint::Comma,
                false if self.eat(Lexeme::Plus) || self.rest[0] == Lexeme::Minus => Joint::Sign,
                false => Joint::Blank,
            };
            let mut factor = self.factor()?;
            let node = match (&factor, factor.is_some() && self.eat(Lexeme::Times), self.rest) {
                (.., [Lexeme::Node(node), ..]) => *node,
                (Some(Factor::Number(zero)), false, [] | [Lexeme::Comma | Lexeme::Plus, ..])
                    if zero.is_zero() && joint == Joint::Sign =>
                {
                    continue;
                }
                _ => return Err(self.expected(&format!("the name of a {}", self.over.noun()))),
            };
            self.rest = &self.rest[1..];
            let follows_sum =
                joint != Joint::Comma && terms.last().is_some_and(|it| !it.is_assigned);
            let is_assigned = factor.is_none() && !follows_sum && self.eat(Lexeme::Is);
            if is_assigned || factor.is_none() && self.eat(Lexeme::Times) {
                factor = Some(self.count()?);
            }
            terms.push(TypedTerm {
                joint,
                node,
                factor: factor.unwrap_or(Factor::Number(RBig::ONE)),
                is_assigned,
            });
            if self.eat(Lexeme::Is) {
                return Ok((terms, self.total()?));
            }
        }
    }

    /// Nothing for `= const`.
    fn total(&mut self) -> Result<Option<RBig>, Diagnostic> {
        if matches!(self.rest, [Lexeme::Word(word)] if ["const", "constant", "c", "k"].contains(&&**word))
        {
            return Ok(None);
        }
        match (self.count()?, self.rest) {
            (Factor::Number(total), []) => Ok(Some(total)),
            _ => Err(Diagnostic::error("after a sum and its `=`, give one number and no more")),
        }
    }

    fn sums(&mut self, leaning: Leaning) -> Result<Vec<TypedSum>, Diagnostic> {
        let (terms, total) = self.terms()?;
        let has = |joint| terms.iter().skip(1).any(|it| it.joint == joint);
        let is_other = leaning == Leaning::Other;
        // `a, 2 b` may be one marking or two, and so may `a + b c + d`.
        let ends_sum = |joint| match joint {
            _ if terms.iter().all(|it| it.is_assigned) => false,
            Joint::Sign => false,
            Joint::Comma => !is_other || has(Joint::Sign) || has(Joint::Blank),
            Joint::Blank => is_other && has(Joint::Sign),
        };
        let enders = [Joint::Comma, Joint::Blank].map(|joint| ends_sum(joint).then_some(joint));
        let mut sums: Vec<TypedSum> = Vec::new();
        for part in terms.chunk_by(|_, next| !enders.contains(&Some(next.joint))) {
            let is_repeated = |term: &&TypedTerm| {
                term.is_assigned && part.iter().filter(|it| it.node == term.node).count() > 1
            };
            if let Some(term) = part.iter().find(is_repeated) {
                let name = term.node.name(self.names.net).shown();
                let error = Diagnostic::error(format!("`{name}` is given two counts"));
                return Err(error.help("if these are several markings, put `;` between them"));
            }
            sums.push(TypedSum {
                terms: part.iter().map(|it| (it.node, it.factor.clone())).collect(),
                ..TypedSum::default()
            });
        }
        if let Some(last) = sums.last_mut() {
            last.total = total;
        }
        Ok(sums)
    }
}
