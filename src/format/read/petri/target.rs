//! Reads targets such as `a + b >= 2 or (enabled(t), c)`.

use super::advice;
use super::lexer::{Lexer, Token};
use super::outline::{FamilyMention, Mention, Outline, TargetLine};
use super::vector::Tuple;
use crate::format::text::{normalise, too_large};
use crate::format::{Diagnostic, Names, Parsed, Span, Topic, limits};
use crate::logic::{Condition, ListingLimit, StatedTarget, Sum, Temporal, Term};
use crate::net::{Count, Marking, Node, TransitionId};

/// A sum over a family has more minimal markings with each member, and soon too many to start from.
const FAMILY_LISTING: ListingLimit = ListingLimit::UpTo(2_000);

/// Several lines are alternatives.
pub fn read_target(text: &str, names: &Names) -> Parsed<StatedTarget> {
    read_target_with_warnings(text, names).map(|(targets, _)| targets)
}

/// Also says how it read what a user may have meant otherwise. The warnings have no span.
pub fn read_target_with_warnings(
    text: &str,
    names: &Names,
) -> Parsed<(StatedTarget, Vec<Diagnostic>)> {
    let (outline, semicolon) =
        read_lines(text, names).map_err(|error| advice::on_expression(error, text, names))?;
    let mut warnings = names.warnings(Topic::Target);
    warnings.extend(semicolon);
    if text.trim() == "deadlock" && names.has_place("deadlock") {
        let warning = Diagnostic::warning("`deadlock` was taken as the place of that name");
        warnings
            .push(warning.about(Topic::Target).help("`properties` says whether it can get stuck"));
    }
    Ok((target_of(outline.target_lines, names)?, warnings))
}

/// Where things stand in a target that is typed beside a net.
pub fn outline_target(text: &str, names: &Names) -> Parsed<Outline> {
    read_lines(text, names).map(|(outline, _)| outline)
}

/// The target that some lines make together.
pub fn target_of(lines: Vec<TargetLine>, names: &Names) -> Parsed<StatedTarget> {
    let span = lines.first().zip(lines.last()).map_or(0..0, |(a, z)| a.span.start..z.span.end);
    let condition = Condition::any(lines.into_iter().map(|line| line.condition).collect());
    let limit = if names.has_met_family() { FAMILY_LISTING } else { ListingLimit::Whole };
    StatedTarget::new(condition, names.net, limit).map_err(|_| limits::formula_overflow(&span))
}

/// Reads at least one line, and warns if a `;` stands between two.
fn read_lines(text: &str, names: &Names) -> Parsed<(Outline, Option<Diagnostic>)> {
    let mut outline = Outline::default();
    let mut parser = TargetParser::new(Lexer::new(text, 0)?, names, &mut outline);
    let (mut has_line, mut has_semicolon, mut warning) = (false, false, None);
    while parser.lexer.token != Token::End || !has_line {
        has_semicolon |= parser.lexer.is_semicolon() && has_line;
        if parser.lexer.eat(&Token::EndOfLine)? {
            continue;
        }
        parser.line()?;
        has_line = true;
        if has_semicolon {
            let message = "`;` means \"or\" in a target, so either side of it is enough";
            let help = "to ask for both at once, put `,` between them";
            warning = Some(Diagnostic::warning(message).about(Topic::Target).help(help));
        }
    }
    Ok((outline, warning))
}

pub struct TargetParser<'a, 'n> {
    pub lexer: Lexer<'a>,
    pub(super) names: &'a Names<'n>,
    /// Without this, all that it reads is one atom.
    pub(super) reads_claims: bool,
    outline: &'a mut Outline,
    /// How many nodes the names so far have stood for.
    named: usize,
}

impl<'a, 'n> TargetParser<'a, 'n> {
    pub fn new(lexer: Lexer<'a>, names: &'a Names<'n>, outline: &'a mut Outline) -> Self {
        Self { lexer, names, outline, named: 0, reads_claims: false }
    }

    pub(super) fn for_claims(self) -> Self {
        Self { reads_claims: true, ..self }
    }

    /// Adds the line to the outline.
    pub fn line(&mut self) -> Parsed<()> {
        let start = self.lexer.span.start;
        let condition =
            self.disjunction(0)?.into_atom().expect("a target has no temporal operator");
        if matches!(self.lexer.token, Token::Relation(_)) {
            let error =
                Diagnostic::error("this condition has a second comparison").at(&self.lexer.span);
            return Err(error.help("put a comma between conditions, as in `a >= 1, b >= 2`"));
        }
        if !self.lexer.is_at_end_of_line() {
            let error = self.lexer.expected("`>=`, `,`, `and`, `or` or the end of the target");
            return Err(
                error.help("write it as in `a >= 1, b >= 2`, or as a sum such as `a + 2 b`")
            );
        }
        let span = start..self.lexer.previous_end;
        self.outline.target_lines.push(TargetLine { condition, span });
        Ok(())
    }

    /// Notes in the outline that `name` has stood for `nodes`.
    pub(super) fn note(&mut self, name: &str, nodes: Vec<Node>, span: Span) -> Parsed<()> {
        self.named += nodes.len();
        limits::check_family_sums(self.named, &span)?;
        match nodes[..] {
            [node] if node.name(self.names.net).id == normalise(name) => {
                self.outline.mentions.push(Mention { node, span })
            }
            _ => {
                let pattern = name.to_owned();
                self.outline.families.push(FamilyMention { pattern, members: nodes, span })
            }
        }
        Ok(())
    }

    pub(super) fn disjunction(&mut self, depth: usize) -> Parsed<Temporal> {
        let mut parts = vec![self.conjunction(depth)?];
        while self.lexer.is_word("or") || self.lexer.token == Token::Symbol('|') {
            self.lexer.advance()?;
            parts.push(self.conjunction(depth)?);
        }
        Ok(Temporal::any(parts))
    }

    fn conjunction(&mut self, depth: usize) -> Parsed<Temporal> {
        let mut parts = vec![self.until(depth)?];
        while self.lexer.is_word("and") || matches!(self.lexer.token, Token::Symbol(',' | '&')) {
            let (is_comma, separator) =
                (self.lexer.token == Token::Symbol(','), self.lexer.span.clone());
            self.lexer.advance()?;
            let may_be_term =
                is_comma && !self.lexer.is_word("enabled") && !Tuple::is_at(&self.lexer);
            parts.push(self.until(depth)?);
            if may_be_term
                && matches!(
                    parts[..],
                    [
                        ..,
                        Temporal::Atom(Condition::Exactly(..)),
                        Temporal::Atom(Condition::Covers(..))
                    ]
                )
            {
                let error = Diagnostic::error("this comma ends the exact marking").at(&separator);
                return Err(error.help("join its places with `+`, as in `exactly 2 a + b`"));
            }
        }
        Ok(Temporal::all(parts))
    }

    pub(super) fn atom(&mut self, depth: usize) -> Parsed<Temporal> {
        limits::check_depth(depth, &self.lexer.span)?;
        if Tuple::is_at(&self.lexer) {
            return self.vector().map(Condition::Covers).map(Temporal::Atom);
        }
        if self.lexer.eat_symbol('(')? {
            let inner = self.implication(depth + 1)?;
            self.lexer.require(&Token::Symbol(')'), "`)`")?;
            return Ok(inner);
        }
        if let Token::Word(word) = self.lexer.token
            && ["not", "true", "false"].iter().any(|keyword| self.lexer.is_word(keyword))
            && self.names.has_place(word)
        {
            let error = Diagnostic::error(format!("`{word}` is both a keyword and a place"));
            return Err(error
                .at(&self.lexer.span)
                .help(format!("for the place, write \"{word}\" in quotes")));
        }
        if self.lexer.is_word("not") || self.lexer.token == Token::Symbol('!') {
            self.lexer.advance()?;
            return Ok(self.atom(depth + 1)?.negated());
        }
        if self.reads_claims
            && let Some(formula) = self.temporal_atom(depth)?
        {
            return Ok(formula);
        }
        self.simple_condition().map(Temporal::Atom)
    }

    fn simple_condition(&mut self) -> Parsed<Condition> {
        if self.lexer.is_word("true") || self.lexer.is_word("false") {
            let truth = self.lexer.is_word("true");
            self.lexer.advance()?;
            return Ok(Condition::constant(truth));
        }
        if self.lexer.is_word("enabled") && self.lexer.is_followed_by('(') {
            return self.argument().map(Condition::any_enabled);
        }
        let span = self.lexer.span.clone();
        if self.is_keyword("deadlock") {
            self.lexer.advance()?;
            return Ok(Condition::Deadlock);
        }
        if self.is_keyword("exactly") {
            self.lexer.advance()?;
            return self.exact_marking(span.start);
        }
        self.comparison()
    }

    /// A place of the same name wins.
    fn is_keyword(&self, keyword: &str) -> bool {
        let is_place = matches!(self.lexer.token, Token::Word(word) if self.names.has_place(word));
        self.lexer.is_word(keyword) && !is_place
    }

    fn exact_marking(&mut self, start: usize) -> Parsed<Condition> {
        let help =
            "write it as in `exactly 2 a + b` or `exactly (2, 1, 0)`; places left out are empty";
        let marking = if Tuple::is_at(&self.lexer) {
            self.vector()?
        } else {
            let sum = self.sum("a place").map_err(|error| error.or_help(help))?;
            let span = start..self.lexer.previous_end;
            let no_marking =
                || Diagnostic::error("expected a marking after `exactly`").at(&span).help(help);
            let is_compared = matches!(self.lexer.token, Token::Relation(_));
            marking_of(&sum, &span).filter(|_| !is_compared).ok_or_else(no_marking)??
        };
        Ok(Condition::Exactly(self.names.net.with_helpers_filled(&marking)))
    }

    fn vector(&mut self) -> Parsed<Marking> {
        let vector = Tuple::read(&mut self.lexer)?;
        let (all, mut order) = (self.names.net.places(), self.names.vector_order().clone());
        // The helpers may be left out.
        let own =
            if vector.len() < all.len() { self.names.net.own_place_count() } else { all.len() };
        order.places.retain(|place| place.index() < own);
        let entries = vector.entries(&all[..own], &order)?;
        self.outline.vectors.push(vector.span.clone());
        Ok(Marking::join(entries))
    }

    /// The transitions of `enabled(t)` or `fires(t)`.
    pub(super) fn argument(&mut self) -> Parsed<Vec<TransitionId>> {
        self.lexer.advance()?;
        self.lexer.advance()?;
        let members = self.transitions()?;
        self.lexer.require(&Token::Symbol(')'), "`)`")?;
        Ok(members)
    }

    fn comparison(&mut self) -> Parsed<Condition> {
        let start = self.lexer.span.start;
        let left = self.sum("a place")?;
        let Token::Relation(relation) = self.lexer.token else {
            // With no comparison it is a marking, written as on the side of a transition.
            let span = start..self.lexer.previous_end;
            let marking = marking_of(&left, &span).filter(|_| !left.terms.is_empty());
            return Ok(Condition::Covers(marking.ok_or_else(|| self.lexer.expected("`>=`"))??));
        };
        self.lexer.advance()?;
        let right = self.sum("a number")?;
        let span = start..self.lexer.previous_end;
        if left.terms.is_empty() && right.terms.is_empty() {
            let help = "a name that starts with a digit needs quotes";
            return Err(Diagnostic::error("this comparison names no place").at(&span).help(help));
        }
        Ok(Condition::compare(left, relation, right))
    }

    fn sum(&mut self, what: &str) -> Parsed<Sum> {
        let (mut sum, mut sign) =
            (Sum::default(), if self.lexer.eat_symbol('-')? { -1 } else { 1 });
        loop {
            let factor = self.lexer.count()?;
            let is_product = factor.is_some() && self.lexer.eat_symbol('*')?;
            let is_connective = factor.is_some() && self.is_connective(&self.lexer);
            match factor {
                Some(number) if !is_product && (is_connective || !self.lexer.is_name()) => {
                    sum.constant += sign * i128::from(number)
                }
                _ => {
                    self.lexer.refuse_touching_comment()?;
                    let (name, span) = self.lexer.name(what)?;
                    let places = self.names.places(&name, &span)?;
                    let factor = sign * i128::from(factor.unwrap_or(1));
                    sum.terms.extend(places.iter().map(|&place| Term { place, factor }));
                    self.note(&name, places.into_iter().map(Node::Place).collect(), span)?;
                }
            }
            sign = match self.lexer.token {
                Token::Symbol('+') => 1,
                Token::Symbol('-') => -1,
                _ => return Ok(sum),
            };
            self.lexer.advance()?;
        }
    }
}

/// Nothing if the sum has a constant or a negative term.
fn marking_of(sum: &Sum, span: &Span) -> Option<Parsed<Marking>> {
    let entries =
        sum.terms.iter().map(|term| Some((term.place, Count::try_from(term.factor).ok()?)));
    let entries = entries.collect::<Option<Vec<_>>>().filter(|_| sum.constant == 0)?;
    Some(Marking::sum(entries).map_err(|_| too_large(span)))
}
