//! Guesses what a refused text meant, and shows how to write that.
//! Only errors come here, so a wrong guess costs a hint and never changes what is read.

mod expression;
mod statement;

pub use expression::{on_expression, on_start};
pub use statement::on_statement;

use super::lexer::{Lexer, Token, is_name_char};
use super::spell;
use super::start::Start;
use crate::format::Diagnostic;
use crate::format::text::is_line_break;
use crate::net::PlaceId;

/// Characters looked at on each side of an error. Lines that people type are shorter.
const REACH: usize = 120;

/// The line of an error, cut where the error starts.
struct Context<'a> {
    line: &'a str,
    before: &'a str,
    after: &'a str,
}

impl<'a> Context<'a> {
    /// Looks no further back than `floor`.
    fn new(error: &Diagnostic, text: &'a str, floor: usize) -> Option<Self> {
        let at = error.span.as_ref()?.start;
        let length = |chars: &mut dyn Iterator<Item = char>| -> usize {
            let near = chars.take(REACH).take_while(|&c| !is_line_break(c) && c != ';');
            near.map(char::len_utf8).sum()
        };
        let start = at - length(&mut text.get(floor..at)?.chars().rev());
        let end = at + length(&mut text[at..].chars());
        Some(Self { line: &text[start..end], before: &text[start..at], after: &text[at..end] })
    }

    /// The name that ends just before the error, if one does.
    fn previous_name(&self) -> Option<&'a str> {
        let before = self.before.trim_end();
        let name = &before[before.trim_end_matches(is_name_char).len()..];
        name.contains(char::is_alphabetic).then_some(name)
    }

    /// The words on both sides of the error, if nothing but spaces parts them.
    fn spaced_name(&self) -> Option<String> {
        let is_inside = |c| is_name_char(c) || c == ' ';
        self.previous_name().filter(|_| self.after.starts_with(char::is_alphanumeric))?;
        let head = &self.before[self.before.trim_end_matches(is_inside).len()..];
        let tail = &self.after[..self.after.len() - self.after.trim_start_matches(is_inside).len()];
        let head = head.trim_start_matches(|c: char| c.is_ascii_digit() || c == ' ');
        Some(format!("{head}{}", tail.trim_end_matches([' ', '-'])))
    }

    /// For `a*2`, `a(2)` and `a:2`: the name and the number.
    fn trailing_count(&self) -> Option<(&'a str, &'a str)> {
        let rest = self.after.strip_prefix(['*', '×', '·', '(', ':'])?.trim_start();
        Some((self.previous_name()?, leading_digits(rest)?))
    }

    fn foreign_comment(&self, error: &Diagnostic) -> Option<Diagnostic> {
        let opens = |text: &str| ["/*", "//", "(*", "%"].iter().any(|mark| text.starts_with(mark));
        let line = self.line.trim_start();
        (opens(line) || opens(self.after) || line.starts_with("-- ")).then(|| {
            let help = "they run to the end of the line, as in `a -> b  # a remark`";
            error.clone().with(|it| it.message = "comments start with #".into()).help(help)
        })
    }
}

fn leading_digits(text: &str) -> Option<&str> {
    let rest = text.trim_start_matches(|c: char| c.is_ascii_digit());
    Some(&text[..text.len() - rest.len()]).filter(|digits| !digits.is_empty())
}

/// The name that `text` starts with, and what follows it.
fn first_word(text: &str) -> (&str, &str) {
    let text = text.trim_start();
    let (word, rest) = text.split_at(text.find(|c| !is_name_char(c)).unwrap_or(text.len()));
    (word, rest.trim_start())
}

fn is_among(word: &str, words: &[&str]) -> bool {
    words.iter().any(|other| other.eq_ignore_ascii_case(word))
}

fn in_quotes(name: &str) -> String {
    format!("put it in quotes: {}", code(&spell(name)))
}

/// Text to type. It is not cut short, since it comes from a scene.
fn code(text: &str) -> String {
    format!("`{}`", text.trim().replace(char::is_control, " "))
}

/// A start in another notation, such as `[1, 0]` or `{a: 2}`, if small changes make it ours.
fn respelt_start(text: &str) -> Option<String> {
    let text = text.split('#').next()?.trim();
    let inner = text.trim_matches(['(', ')', '[', ']', '{', '}', '<', '>', '⟨', '⟩']);
    let words: Vec<&str> = inner.split([',', ' ']).filter(|word| !word.is_empty()).collect();
    let is_number = |word: &str| leading_digits(word) == Some(word);
    let respelt = match words[..] {
        [] => return None,
        [_, _, ..] if words.iter().all(|word| is_number(word)) => format!("({})", words.join(", ")),
        [name, count] if is_number(count) => format!("{} = {count}", name.trim_end_matches(':')),
        _ => {
            inner.replace(":=", "=").replace(": ", ":").replace([':', '('], " = ").replace(')', "")
        }
    };
    let mut lexer = Lexer::new(&respelt, 0).ok()?;
    Start::default().line(&mut lexer, &mut |_, _| Ok(PlaceId(0))).ok()?;
    (lexer.token == Token::End).then_some(respelt)
}
