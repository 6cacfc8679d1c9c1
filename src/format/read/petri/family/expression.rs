//! Whole-number arithmetic over parameters and indices, and the conditions of loops.

use crate::format::diagnostic::quoted;
use crate::format::read::petri::lexer::RELATIONS;
use crate::format::text::{Cursor, is_blank};
use crate::format::{Diagnostic, Parsed, Span, limits, names};
use crate::logic::Relation;

#[derive(Clone, Copy, PartialEq)]
enum Instruction {
    Number(i64),
    /// By its position among the names in scope.
    Variable(usize),
    Apply(Operator),
}

#[derive(Clone, Copy, PartialEq)]
enum Operator {
    Plus,
    Minus,
    Times,
    Div,
    Mod,
    Compare(Relation),
    And,
    Or,
}

/// In postfix order, so that a long sum needs no deep recursion. A condition gives 0 or 1.
#[derive(Clone)]
pub struct Expression {
    steps: Vec<Instruction>,
    pub span: Span,
}

impl Expression {
    pub fn size(&self) -> usize {
        self.steps.len()
    }

    pub fn wraps_round(&self) -> bool {
        self.steps.contains(&Instruction::Apply(Operator::Mod))
    }

    pub fn evaluate(&self, values: &[i64], stack: &mut Vec<Option<i64>>) -> Parsed<i64> {
        stack.clear();
        let mut has_divided_by_zero = false;
        for &step in &self.steps {
            let value = match step {
                Instruction::Number(number) => Some(number),
                Instruction::Variable(slot) => Some(values[slot]),
                Instruction::Apply(operator) => {
                    let (right, left) = (stack.pop().flatten(), stack.pop().flatten());
                    has_divided_by_zero |=
                        right == Some(0) && matches!(operator, Operator::Div | Operator::Mod);
                    operator.apply(left, right)
                }
            };
            stack.push(value);
        }
        stack.pop().flatten().ok_or_else(|| match has_divided_by_zero {
            true => Diagnostic::error("this divides by 0").at(&self.span),
            false => Diagnostic::past_limit("this number is past the limit of 2^63").at(&self.span),
        })
    }
}

impl Operator {
    /// `i > 0 and N div i > 2` has a value although its right side has none.
    fn apply(self, left: Option<i64>, right: Option<i64>) -> Option<i64> {
        match (self, left?) {
            (Self::And, 0) => Some(0),
            (Self::Or, 1) => Some(1),
            (Self::And | Self::Or, _) => right,
            (Self::Plus, left) => left.checked_add(right?),
            (Self::Minus, left) => left.checked_sub(right?),
            (Self::Times, left) => left.checked_mul(right?),
            (Self::Div, left) => left.checked_div_euclid(right?),
            (Self::Mod, left) => left.checked_rem_euclid(right?),
            (Self::Compare(relation), left) => Some(relation.holds(left.cmp(&right?)).into()),
        }
    }
}

pub fn is_letter(c: char) -> bool {
    c.is_alphanumeric() || c == '_'
}

/// Reads within one statement: the cursor's text ends where that does.
#[derive(Clone)]
pub struct ExpressionScanner<'a> {
    pub cursor: Cursor<'a>,
    /// The parameters, and the indices of the loops around this place.
    pub scope: &'a [String],
}

impl<'a> ExpressionScanner<'a> {
    pub fn skip_blanks(&mut self) -> usize {
        self.cursor.eat_while(is_blank);
        self.cursor.at
    }

    pub fn eat(&mut self, sign: &str) -> bool {
        self.skip_blanks();
        self.cursor.eat(sign)
    }

    pub fn eat_word(&mut self, word: &str) -> bool {
        self.skip_blanks();
        self.cursor.clone().eat_while(is_letter) == word && self.cursor.eat(word)
    }

    pub fn expected(&mut self, what: &str) -> Diagnostic {
        self.skip_blanks();
        let mut error = self.cursor.expected(what);
        error.message = error.message.replace("the end of the text", "the end of the line");
        error
    }

    pub fn require(&mut self, sign: &str) -> Parsed<()> {
        if self.eat(sign) { Ok(()) } else { Err(self.expected(&format!("`{sign}`"))) }
    }

    pub fn name(&mut self, what: &str) -> Parsed<(&'a str, Span)> {
        let start = self.skip_blanks();
        if !self.cursor.rest().starts_with(|c: char| is_letter(c) && !c.is_numeric()) {
            return Err(self.expected(what));
        }
        Ok((self.cursor.eat_while(is_letter), start..self.cursor.at))
    }

    /// Digits, perhaps after a minus.
    pub fn integer(&mut self) -> Parsed<(i64, Span)> {
        let start = self.skip_blanks();
        self.cursor.eat("-");
        if self.cursor.eat_while(|c| c.is_ascii_digit()).is_empty() {
            return Err(self.expected("a whole number"));
        }
        let span = start..self.cursor.at;
        let too_large =
            |_| Diagnostic::past_limit("this number is past the limit of 2^63").at(&span);
        Ok((self.cursor.text[span.clone()].parse().map_err(too_large)?, span))
    }

    pub fn number(&mut self) -> Parsed<Expression> {
        self.expression(Self::sum)
    }

    /// A name or a bracket.
    pub fn single(&mut self) -> Parsed<Expression> {
        self.expression(Self::factor)
    }

    pub fn condition(&mut self) -> Parsed<Expression> {
        self.expression(Self::disjunction)
    }

    fn expression(&mut self, read: GrammarRule<'a>) -> Parsed<Expression> {
        let (start, mut steps) = (self.skip_blanks(), Vec::new());
        read(self, &mut steps, 0)?;
        let length = self.cursor.text[start..self.cursor.at].trim_end_matches(is_blank).len();
        Ok(Expression { steps, span: start..start + length })
    }

    fn chain(
        &mut self,
        steps: &mut Vec<Instruction>,
        depth: usize,
        operand: GrammarRule<'a>,
        operators: &[(&str, Operator)],
    ) -> Parsed<()> {
        operand(self, steps, depth)?;
        loop {
            let mut is_here = |sign: &str| match sign.starts_with(is_letter) {
                true => self.eat_word(sign),
                false => self.eat(sign),
            };
            let Some(&(_, operator)) = operators.iter().find(|it| is_here(it.0)) else {
                return Ok(());
            };
            operand(self, steps, depth)?;
            steps.push(Instruction::Apply(operator));
        }
    }

    fn disjunction(&mut self, steps: &mut Vec<Instruction>, depth: usize) -> Parsed<()> {
        self.chain(steps, depth, Self::conjunction, &[("or", Operator::Or), ("||", Operator::Or)])
    }

    fn conjunction(&mut self, steps: &mut Vec<Instruction>, depth: usize) -> Parsed<()> {
        self.chain(steps, depth, Self::comparison, &[("and", Operator::And), ("&&", Operator::And)])
    }

    fn comparison(&mut self, steps: &mut Vec<Instruction>, depth: usize) -> Parsed<()> {
        limits::check_depth(depth, &(self.cursor.at..self.cursor.at))?;
        if self.eat_word("not") {
            self.comparison(steps, depth + 1)?;
            steps.extend([
                Instruction::Number(0),
                Instruction::Apply(Operator::Compare(Relation::Equal)),
            ]);
            return Ok(());
        }
        // A bracket holds a number or a condition, which shows only inside it.
        let (before, known) = (self.clone(), steps.len());
        if let Err(error) = self.sum(steps, depth) {
            *self = before;
            steps.truncate(known);
            if !self.eat("(") {
                return Err(error);
            }
            self.disjunction(steps, depth + 1)?;
            return self.require(")");
        }
        self.skip_blanks();
        let Some(&(_, relation)) = RELATIONS.iter().find(|it| self.cursor.eat_any(it.0)) else {
            return Err(self.expected("a comparison such as `<` or `!=`"));
        };
        self.sum(steps, depth)?;
        steps.push(Instruction::Apply(Operator::Compare(relation)));
        Ok(())
    }

    fn sum(&mut self, steps: &mut Vec<Instruction>, depth: usize) -> Parsed<()> {
        let signs = [("+", Operator::Plus), ("-", Operator::Minus), ("−", Operator::Minus)];
        self.chain(steps, depth, Self::product, &signs)
    }

    fn product(&mut self, steps: &mut Vec<Instruction>, depth: usize) -> Parsed<()> {
        use Operator::{Div, Mod, Times};
        let signs = [("*", Times), ("×", Times), ("div", Div), ("mod", Mod), ("%", Mod)];
        self.chain(steps, depth, Self::factor, &signs)?;
        if self.cursor.rest().starts_with('/') {
            return Err(self.expected("an operator").help("whole numbers are divided by `div`"));
        }
        Ok(())
    }

    fn factor(&mut self, steps: &mut Vec<Instruction>, depth: usize) -> Parsed<()> {
        let start = self.skip_blanks();
        limits::check_depth(depth, &(start..start))?;
        if self.eat("(") {
            self.sum(steps, depth + 1)?;
            return self.require(")");
        }
        if self.eat("-") {
            steps.push(Instruction::Number(0));
            self.factor(steps, depth + 1)?;
            steps.push(Instruction::Apply(Operator::Minus));
        } else if self.cursor.rest().starts_with(|c: char| c.is_ascii_digit()) {
            steps.push(Instruction::Number(self.integer()?.0));
        } else {
            let (name, span) = self.name("a number, a parameter or an index")?;
            let slot = self.scope.iter().position(|known| known == name);
            steps.push(Instruction::Variable(slot.ok_or_else(|| self.unknown(name, &span))?));
        }
        Ok(())
    }

    fn unknown(&self, name: &str, span: &Span) -> Diagnostic {
        let help = match names::nearest(name, self.scope.iter().map(String::as_str)) {
            Some(guess) if guess.eq_ignore_ascii_case(name) || name.len() > 1 => {
                format!("did you mean {}?", quoted(guess))
            }
            _ if name.starts_with(char::is_uppercase) => {
                format!("give it a value, as in {}", quoted(&format!("param: {name} = 3")))
            }
            _ => "an index is known in the indented lines below its `for`".into(),
        };
        Diagnostic::error(format!("{} is no parameter or index here", quoted(name)))
            .at(span)
            .help(help)
    }
}

type GrammarRule<'a> = fn(&mut ExpressionScanner<'a>, &mut Vec<Instruction>, usize) -> Parsed<()>;
