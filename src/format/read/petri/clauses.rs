//! Tells where a clause starts. Clauses may follow the outputs of a transition: `unless 2 a`,
//! `reset b` and `move c to d`.

use super::lexer::{Lexer, Token};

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
