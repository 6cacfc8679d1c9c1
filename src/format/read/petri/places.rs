//! Reads the places whose tokens are to be counted together: `a + "in stock"`.

use super::advice;
use super::lexer::{Lexer, Token};
use crate::format::diagnostic::quoted;
use crate::format::{Diagnostic, Names, Parsed};
use crate::net::PlaceId;
use std::collections::BTreeSet;

/// A text that is a place's very name means that place, whatever signs it holds.
pub fn read_places(text: &str, names: &Names) -> Parsed<Vec<PlaceId>> {
    if names.has_place(text) {
        return Ok(vec![names.place(text, &(0..text.len()))?]);
    }
    sum(text, names).map_err(|error| advice::on_expression(error, text, names))
}

fn sum(text: &str, names: &Names) -> Parsed<Vec<PlaceId>> {
    let (mut lexer, mut places) = (Lexer::new(text, 0)?, BTreeSet::new());
    loop {
        if matches!(lexer.token, Token::Number(_)) {
            let help = "a bound counts each place once, as in `a + b`";
            return Err(lexer.expected("the name of a place").help(help));
        }
        lexer.refuse_touching_comment()?;
        let (name, span) = lexer.name("the name of a place")?;
        if !names.places(&name, &span)?.into_iter().all(|place| places.insert(place)) {
            return Err(Diagnostic::error(format!("{} is given twice", quoted(&name))).at(&span));
        }
        if lexer.token == Token::End {
            return Ok(places.into_iter().collect());
        }
        if !lexer.eat_symbol('+')? && !lexer.eat_symbol(',')? {
            return Err(lexer.expected("`+` or the end of the sum"));
        }
    }
}
