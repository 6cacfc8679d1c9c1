//! Reads markings with rational counts: `p >= 1/2, q >= 1`, `p = 0.5` or `1/2 p + q`.

use super::lexer::{Lexer, Token};
use crate::format::diagnostic::quoted;
use crate::format::{Diagnostic, Names, Parsed};
use crate::logic::Relation;
use crate::net::Goal;
use dashu_int::UBig;
use dashu_ratio::RBig;
use std::collections::BTreeMap;

const MOST_DIGITS: usize = 200;

/// A marking to reach exactly, or to cover. An empty text is the empty marking.
pub fn read_goal(text: &str, names: &Names, exact: bool) -> Parsed<Goal> {
    let mut lexer = Lexer::new(text, 0)?;
    let mut counts = BTreeMap::new();
    while lexer.token != Token::End {
        let factor = rational(&mut lexer)?;
        let (name, span) = lexer.name("the name of a place")?;
        let is_compared = matches!(lexer.token, Token::Relation(_));
        let count = match (factor, &lexer.token) {
            (Some(factor), _) => factor,
            (None, Token::Relation(relation)) => {
                if *relation != Relation::Equal && (exact || *relation != Relation::AtLeast) {
                    return Err(lexer.expected(if exact {
                        "`=`, since the marking is reached exactly"
                    } else {
                        "`>=`"
                    }));
                }
                lexer.advance()?;
                rational(&mut lexer)?
                    .ok_or_else(|| lexer.expected("a number such as 2, 1/2 or 0.5"))?
            }
            (None, _) => RBig::ONE,
        };
        let places = if is_compared {
            vec![names.place(&name, &span)?]
        } else {
            names.places(&name, &span)?
        };
        if places.into_iter().any(|place| counts.insert(place, count.clone()).is_some()) {
            return Err(Diagnostic::error(format!("{} is given twice", quoted(&name))).at(&span));
        }
        if lexer.is_word("and") || matches!(lexer.token, Token::Symbol(',' | '&')) {
            lexer.advance()?;
        } else if lexer.token == Token::Symbol('+') {
            lexer.advance()?;
            // `p + q >= 1` is a sum of counts, which is no single marking.
            if text[lexer.span.start..]
                .split(',')
                .next()
                .is_some_and(|rest| rest.contains(['=', '≥']))
            {
                return Err(lexer
                    .expected("a marking")
                    .help("give each place its own count, as in `p >= 1/2, q >= 1`"));
            }
        } else if lexer.token != Token::End {
            return Err(lexer.expected("`,` or the end of the marking"));
        }
    }
    for helper in names.net.helpers().iter().filter(|_| exact) {
        let term = |(place, factor)| Some(counts.get(&place)? * RBig::from(factor));
        let terms = helper.terms().into_iter().filter_map(term);
        let count = terms.fold(RBig::from(helper.constant()), |sum, term| sum + term);
        counts.entry(helper.place()).or_insert(count.max(RBig::ZERO));
    }
    Ok(Goal::new(counts.into_iter().collect(), exact))
}

pub(super) fn rational(lexer: &mut Lexer) -> Parsed<Option<RBig>> {
    let Some(numerator) = decimal(lexer)? else { return Ok(None) };
    if !lexer.eat_symbol('/')? {
        return Ok(Some(numerator));
    }
    let error = lexer.expected("a denominator above 0");
    let denominator = decimal(lexer)?.filter(|value| !value.is_zero()).ok_or(error)?;
    Ok(Some(numerator / denominator))
}

fn decimal(lexer: &mut Lexer) -> Parsed<Option<RBig>> {
    let Token::Number(digits) = lexer.token else { return Ok(None) };
    let (whole, fraction) = digits.split_once('.').unwrap_or((digits, ""));
    let scaled =
        (digits.len() <= MOST_DIGITS).then(|| format!("{whole}{fraction}").parse::<UBig>().ok());
    let scaled = scaled
        .flatten()
        .ok_or_else(|| lexer.expected(&format!("a number of up to {MOST_DIGITS} digits")))?;
    lexer.advance()?;
    Ok(Some(RBig::from_parts(scaled.into(), UBig::from(10_u8).pow(fraction.len()))))
}
