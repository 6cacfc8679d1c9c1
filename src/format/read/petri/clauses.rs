//! What may follow the outputs of a transition: `unless 2 a`, `reset b` and `move c to d`.

use super::lexer::{Lexer, Token};
use crate::format::{Diagnostic, Parsed};
use crate::net::{PlaceId, SpecialArc};

pub const CLAUSE_WORDS: [&str; 3] = ["unless", "reset", "move"];

pub fn is_at_keyword(lexer: &Lexer) -> bool {
    CLAUSE_WORDS.iter().any(|word| lexer.is_word(word))
}

/// Where an output could stand, a keyword is a place unless its own operand follows it.
pub fn is_at_clause(lexer: &Lexer) -> bool {
    let before_operand = |lexer: &Lexer| {
        let next = is_at_keyword(lexer).then(|| lexer.peek().ok()).flatten();
        next.filter(|next| next.is_name() || matches!(next.token, Token::Number(_))).is_some()
    };
    before_operand(lexer) && !lexer.peek().is_ok_and(|next| before_operand(&next))
}

pub fn read<'a>(
    lexer: &mut Lexer<'a>,
    places: &mut dyn FnMut(&mut Lexer<'a>) -> Parsed<Vec<PlaceId>>,
) -> Parsed<Vec<SpecialArc>> {
    let mut arcs = Vec::new();
    while is_at_keyword(lexer) {
        let (is_inhibitor, is_reset) = (lexer.is_word("unless"), lexer.is_word("reset"));
        lexer.advance()?;
        loop {
            let (span, weight) = (lexer.span.clone(), lexer.weight()?);
            let is_family = lexer.is_family();
            let sources = places(lexer)?.into_iter();
            match weight {
                Some(2..) if is_inhibitor && is_family => {
                    let error = Diagnostic::unsupported("an inhibitor cannot count over a family");
                    return Err(error
                        .at(&span)
                        .help("`unless p[*]` fires only while all of them are empty"));
                }
                Some(0) if is_inhibitor => {
                    let error = Diagnostic::error("an inhibitor of weight 0 would always block");
                    return Err(error.at(&span).help("`unless a` fires only while a is empty"));
                }
                _ if is_inhibitor => arcs
                    .extend(sources.map(|from| SpecialArc::Inhibitor(from, weight.unwrap_or(1)))),
                Some(_) => {
                    let error = Diagnostic::error("this takes all the tokens, so it has no weight");
                    return Err(error.at(&span).help("for a fixed number, write `2 a -> 2 b`"));
                }
                None if is_reset => arcs.extend(sources.map(SpecialArc::Reset)),
                None if lexer.is_word("to") => {
                    lexer.advance()?;
                    if lexer.is_family() {
                        return Err(lexer.expected("the one place that gets the tokens"));
                    }
                    for to in places(lexer)? {
                        arcs.extend(
                            sources
                                .clone()
                                .filter(|&from| !is_family || from != to)
                                .map(|from| SpecialArc::Move(from, to)),
                        );
                    }
                }
                None => return Err(lexer.expected("`to`").help("write it as in `move a to b`")),
            }
            if !lexer.eat_symbol(',')? || is_at_clause(lexer) && !lexer.peek()?.is_word("to") {
                break;
            }
        }
    }
    Ok(arcs)
}
