//! Reads claims and fairness, with the levels that temporal operators add to the parser of targets.
//!
//! No word is reserved. One that is the name of a place is an operator only where an operand follows it.

use super::lexer::{Lexer, Token};
use super::outline::{Outline, StatementKind};
use super::target::TargetParser;
use crate::format::diagnostic::quoted;
use crate::format::{ClaimLine, Diagnostic, Document, Names, Parsed, limits};
use crate::logic::{Claim, Strength, Temporal};
use crate::net::{Node, TransitionId};
use rustc_hash::FxHashSet;

/// Words, and the operators that they stand for.
const PREFIX_WORDS: [(&str, &str); 3] = [("always", "G"), ("eventually", "F"), ("next", "X")];
const PREFIX_SIGNS: [(&str, &str); 6] =
    [("A[]", "AG"), ("A<>", "AF"), ("E[]", "EG"), ("E<>", "EF"), ("[]", "G"), ("<>", "F")];
const WORDS: [&str; 9] =
    ["always", "eventually", "next", "never", "until", "implies", "leads", "terminates", "fires"];
const CLAIM_FORM: &str = "write it as in `claim no_starving: wait leads to crit`";

/// The kind of the statement that starts here, if it is one of these.
pub fn statement_at(lexer: &Lexer) -> Option<StatementKind> {
    // A transition has always been allowed these names.
    let is_keyword = || lexer.is_followed_by(':') && !lexer.has_arrow_ahead();
    if lexer.is_word("claim") && (is_keyword() || lexer.peek().ok()?.is_name()) {
        return Some(StatementKind::Claim);
    }
    let has_adverb = lexer.is_word("strongly") || lexer.is_word("weakly");
    let is_fairness =
        lexer.is_word("fair") && is_keyword() || has_adverb && lexer.peek().ok()?.is_word("fair");
    is_fairness.then_some(StatementKind::Fairness)
}

/// Reads the statements that the outline has. They may name nodes that come later.
pub fn read_statements(text: &str, document: &mut Document, outline: &mut Outline) -> Parsed<()> {
    let starts = |kind| Vec::from_iter(outline.spans_of(kind).map(|span| span.start));
    let (claims, fairness) = (starts(StatementKind::Claim), starts(StatementKind::Fairness));
    if claims.is_empty() && fairness.is_empty() {
        return Ok(());
    }
    let names = Names::new(&document.system.net);
    let mut parser = TargetParser::new(Lexer::new("", 0)?, &names, outline).for_claims();
    let mut taken = FxHashSet::default();
    for start in claims {
        parser.lexer = Lexer::new(text, start)?;
        parser.lexer.advance()?;
        let label = parser.lexer.is_name().then(|| parser.lexer.name("a name")).transpose()?;
        parser.lexer.require(&Token::Symbol(':'), "`:`").map_err(|error| error.help(CLAIM_FORM))?;
        if let Some((name, span)) = label.clone().filter(|(name, _)| !taken.insert(name.clone())) {
            let error = Diagnostic::error(format!("there is already a claim {}", quoted(&name)));
            return Err(error
                .at(&span)
                .help("give each its own name; in a loop, as in `claim fed[i]:`"));
        }
        let formula_start = parser.lexer.span.start;
        document.claims.push(parser.claim(label.map(|it| it.0.into_owned()), text)?);
        let end = parser.lexer.previous_end;
        let formula = text[formula_start..end].to_owned();
        document.claim_lines.push(ClaimLine { formula, span: start..end });
    }
    for start in fairness {
        parser.lexer = Lexer::new(text, start)?;
        let (transitions, strength) = parser.fairness()?;
        transitions.into_iter().for_each(|id| document.fairness.add(id, strength));
    }
    Ok(())
}

/// Reads a formula that is typed beside a net. It is its own name.
pub fn read_claim(text: &str, names: &Names) -> Parsed<Claim> {
    let mut outline = Outline::default();
    let mut parser = TargetParser::new(Lexer::new(text, 0)?, names, &mut outline).for_claims();
    while parser.lexer.eat(&Token::EndOfLine)? {}
    let claim = parser.claim(None, text)?;
    while parser.lexer.eat(&Token::EndOfLine)? {}
    parser.lexer.require(&Token::End, "the end, since this is one claim")?;
    Ok(claim)
}

fn starts_operand(lexer: &Lexer) -> bool {
    match lexer.token {
        Token::Word(_) | Token::Quoted(_) | Token::Number(_) | Token::Symbol('(' | '!') => true,
        _ => lexer.starts_with("<>"),
    }
}

/// Points to the word of claims that is one slip away from what the error is about.
fn with_meant_word(error: Diagnostic, text: &str) -> Diagnostic {
    let typed = error.span.clone().and_then(|span| text.get(span)).unwrap_or_default();
    let is_near = |word: &&str| strsim::osa_distance(&typed.to_ascii_lowercase(), word) == 1;
    match WORDS.into_iter().find(is_near) {
        Some(word) if error.help.is_none() => error.help(format!("did you mean `{word}`?")),
        _ => error,
    }
}

impl TargetParser<'_, '_> {
    fn formula(&mut self) -> Parsed<Temporal> {
        let formula = self.implication(0)?;
        if self.lexer.is_at_end_of_line() {
            return Ok(formula);
        }
        Err(self
            .lexer
            .expected("`and`, `or`, `until`, `implies`, `leads to` or the end of the claim"))
    }

    fn claim(&mut self, name: Option<String>, text: &str) -> Parsed<Claim> {
        let start = self.lexer.span.start;
        let formula = self.formula().map_err(|error| with_meant_word(error, text))?;
        let span = start..self.lexer.previous_end;
        limits::check_atoms(&formula, self.names.net, &span)?;
        let name = name.unwrap_or_else(|| text[span.clone()].to_owned());
        Claim::new(name, formula).map_err(|cause| {
            let help = "write CTL as in `AG (a implies AF b)`, and LTL as in `always (a implies eventually b)`";
            Diagnostic::unsupported(cause).at(&span).help(help)
        })
    }

    fn fairness(&mut self) -> Parsed<(Vec<TransitionId>, Strength)> {
        let strength =
            if self.lexer.is_word("strongly") { Strength::Strong } else { Strength::Weak };
        if !self.lexer.is_word("fair") {
            self.lexer.advance()?;
        }
        self.lexer.advance()?;
        self.lexer.require(&Token::Symbol(':'), "`:`")?;
        let mut transitions = self.transitions()?;
        while self.lexer.eat_symbol(',')? {
            transitions.extend(self.transitions()?);
        }
        if !self.lexer.is_at_end_of_line() {
            return Err(self.lexer.expected("`,` or the end of the line"));
        }
        Ok((transitions, strength))
    }

    /// A transition, or the members of a family.
    pub(super) fn transitions(&mut self) -> Parsed<Vec<TransitionId>> {
        let (name, span) = self.lexer.name("the name of a transition")?;
        let members = self.names.transitions(&name, &span)?;
        self.note(&name, members.iter().copied().map(Node::Transition).collect(), span)?;
        Ok(members)
    }

    fn is_place(&self, lexer: &Lexer) -> bool {
        matches!(lexer.token, Token::Word(word) if self.names.has_place(word))
    }

    fn is_until(lexer: &Lexer) -> bool {
        lexer.is_word("until") || lexer.token == Token::Word("U")
    }

    /// Whether a word stands here that joins two formulas.
    pub(super) fn is_connective(&self, lexer: &Lexer) -> bool {
        let is_infix =
            || Self::is_until(lexer) || lexer.is_word("implies") || lexer.is_word("leads");
        let has_operand = || {
            lexer.peek().is_ok_and(|next| {
                starts_operand(&next) && !next.is_word("and") && !next.is_word("or")
            })
        };
        lexer.is_word("and")
            || lexer.is_word("or")
            || self.reads_claims && is_infix() && (!self.is_place(lexer) || has_operand())
    }

    /// The loosest level. It groups to the right.
    pub(super) fn implication(&mut self, depth: usize) -> Parsed<Temporal> {
        let premise = self.disjunction(depth)?;
        let leads = self.lexer.is_word("leads");
        if !self.reads_claims
            || !(leads || self.lexer.is_word("implies") || self.lexer.token == Token::Arrow)
        {
            return Ok(premise);
        }
        self.lexer.advance()?;
        if !leads {
            return Ok(premise.implies(self.implication(depth + 1)?));
        }
        if !self.lexer.is_word("to") {
            return Err(self.lexer.expected("`to`"));
        }
        self.lexer.advance()?;
        Ok(premise.implies(self.implication(depth + 3)?.under("F")).under("G"))
    }

    pub(super) fn until(&mut self, depth: usize) -> Parsed<Temporal> {
        let before = self.atom(depth)?;
        if !self.reads_claims || !Self::is_until(&self.lexer) {
            return Ok(before);
        }
        self.lexer.advance()?;
        Ok(before.until(self.until(depth + 1)?))
    }

    /// What starts with a word or a sign that only claims have, if one stands here.
    pub(super) fn temporal_atom(&mut self, depth: usize) -> Parsed<Option<Temporal>> {
        let is_place = self.is_place(&self.lexer);
        let is_name = is_place && !self.lexer.is_followed_by('<');
        if let Some((sign, operators)) =
            PREFIX_SIGNS.iter().find(|it| !is_name && self.lexer.starts_with(it.0))
        {
            self.lexer.skip(sign)?;
            return Ok(Some(self.atom(depth + operators.len())?.under(operators)));
        }
        let Token::Word(word) = self.lexer.token else { return Ok(None) };
        if self.lexer.is_word("terminates") && !is_place {
            self.lexer.advance()?;
            return Ok(Some(Temporal::terminates()));
        }
        if self.lexer.is_word("fires") && self.lexer.is_followed_by('(') {
            return Ok(Some(Temporal::Fires(self.argument()?)));
        }
        let is_never = self.lexer.is_word("never");
        let operators = match PREFIX_WORDS.iter().find(|it| self.lexer.is_word(it.0)) {
            Some((_, operator)) => *operator,
            None if is_never => "G",
            None if Temporal::is_operator_word(word) => word,
            None => return Ok(None),
        };
        let next = self.lexer.peek()?;
        let is_compared =
            matches!(next.token, Token::Relation(_) | Token::Symbol('+')) && !starts_operand(&next);
        if is_compared || is_place && (!starts_operand(&next) || self.is_connective(&next)) {
            return Ok(None);
        }
        self.lexer = next;
        let operand = self.atom(depth + operators.len())?;
        Ok(Some(if is_never { operand.negated() } else { operand }.under(operators)))
    }
}
