//! Cuts an answer into tokens. The net's own names come first, whatever signs they hold.

use super::{Leaning, Over};
use petricover::internal::format::petri::is_name_char;
use petricover::internal::format::{Diagnostic, Names};
use petricover::internal::net::Node;

const LONGEST_ANSWER: usize = 30_000;
const OMEGAS: [&str; 7] = ["ω", "Ω", "w", "omega", "inf", "infinity", "oo"];
const RAISED_DIGITS: &str = "⁰¹²³⁴⁵⁶⁷⁸⁹";
const LOWERED_DIGITS: &str = "₀₁₂₃₄₅₆₇₈₉";
/// A name may hold these, but in an answer they are signs unless it does.
const SIGNS_IN_NAMES: &str = "[]{}⟨⟩^.-−–`\\$∞↦∪↑ᵀ⁰¹²³⁴⁵⁶⁷⁸⁹";

#[derive(Clone, Debug, PartialEq)]
pub enum Lexeme {
    Node(Node),
    /// Digits, perhaps with a decimal point.
    Number(String),
    Omega,
    /// No name of the kind that is asked for.
    Word(String),
    Open,
    Close,
    Comma,
    /// A separator that is stronger than a comma.
    Break,
    Plus,
    Minus,
    Times,
    Slash,
    /// `=`, `:`, `≥` and their like.
    Is,
}

const SIGNS: [(&[&str], Option<Lexeme>); 11] = [
    (&["->", "=>", "→", ";", "\n", "|", "∨", "∪", "."], Some(Lexeme::Break)),
    (&[":=", "==", ">=", "<=", "=", ":", "≥", "≤", "↦"], Some(Lexeme::Is)),
    (&["(", "[", "{", "⟨", "<"], Some(Lexeme::Open)),
    (&[")^T", "]^T", ")", "]", "}", "⟩", ">"], Some(Lexeme::Close)),
    (&[",", "&&", "&", "∧"], Some(Lexeme::Comma)),
    (&["++", "+"], Some(Lexeme::Plus)),
    (&["-", "−", "–"], Some(Lexeme::Minus)),
    (&["**", "*", "×", "·", "⋅", "^", "`", "'"], Some(Lexeme::Times)),
    (&["/"], Some(Lexeme::Slash)),
    (&["∞"], Some(Lexeme::Omega)),
    (&["#", "$", "\\", "↑", "ᵀ"], None),
];

fn digit(all: &str, sign: char) -> Option<char> {
    char::from_digit(all.chars().position(|it| it == sign)? as u32, 10)
}

/// What `P1`, `p_1` and `p₁` have in common.
fn folded(name: &str) -> String {
    let plain = |sign: char| digit(LOWERED_DIGITS, sign).unwrap_or(sign.to_ascii_lowercase());
    name.chars().filter(|&sign| sign != '_').map(plain).collect()
}

/// Cuts `word` into the given spellings, the longest first or else the shortest.
fn split(word: &str, spellings: &[(String, Lexeme)], leaning: Leaning) -> Option<Vec<Lexeme>> {
    let mut firsts: Vec<Option<&(String, Lexeme)>> = vec![None; word.len()];
    for (at, _) in word.char_indices().rev() {
        let fits = spellings.iter().filter(|(it, _)| {
            let end = at + it.len();
            word[at..].starts_with(it) && firsts.get(end).is_none_or(Option::is_some)
        });
        firsts[at] = match leaning {
            Leaning::Likely => fits.max_by_key(|it| it.0.len()),
            Leaning::Other => fits.min_by_key(|it| it.0.len()),
        };
    }
    let (mut at, mut tokens) = (0, Vec::new());
    while let Some(first) = firsts.get(at) {
        let (spelling, token) = (*first)?;
        tokens.push(token.clone());
        at += spelling.len();
    }
    (!tokens.is_empty()).then_some(tokens)
}

struct Scanner<'a, 'net> {
    names: &'a Names<'net>,
    over: Over,
    leaning: Leaning,
    spellings: Vec<(String, Lexeme)>,
}

impl Scanner<'_, '_> {
    /// How much of `text` is one word.
    fn word_length(&self, text: &str) -> usize {
        let is_plain = |sign| is_name_char(sign) && !SIGNS_IN_NAMES.contains(sign);
        let mut end = 0;
        for (at, sign) in text.char_indices() {
            let named = self.spellings.iter().filter(|it| text[at..].starts_with(&it.0));
            let length = named.map(|it| it.0.len()).max().unwrap_or(0);
            end = end.max(at + length);
            if at >= end {
                if !is_plain(sign) || at == 0 && (sign.is_ascii_digit() || sign == '\'') {
                    break;
                }
                end = at + sign.len_utf8();
            }
        }
        end
    }

    fn word(&self, word: &str) -> Vec<Lexeme> {
        if let Ok(node) = self.over.find(self.names, word) {
            return vec![Lexeme::Node(node)];
        }
        let lower = word.to_ascii_lowercase();
        let mut loose: Vec<_> =
            self.spellings.iter().map(|it| (folded(&it.0), it.1.clone())).collect();
        loose.retain(|it| !it.0.is_empty());
        let is_other = |node: Node| node.name(self.names.net).shown() == word;
        let as_names = || {
            split(word, &self.spellings, self.leaning)
                .or_else(|| split(&folded(word), &loose, self.leaning))
        };
        match &*lower {
            _ if OMEGAS.contains(&&*lower) => vec![Lexeme::Omega],
            "and" => vec![Lexeme::Comma],
            "or" | "then" => vec![Lexeme::Break],
            _ if Node::all(self.names.net).any(is_other) => vec![Lexeme::Word(word.into())],
            _ => as_names().unwrap_or_else(|| vec![Lexeme::Word(word.into())]),
        }
    }

    /// Adds the tokens at the start of `text`, and returns what is left of it.
    fn next<'t>(&self, text: &'t str, tokens: &mut Vec<Lexeme>) -> Result<&'t str, Diagnostic> {
        let span =
            |is_part: &dyn Fn(char) -> bool| text.find(|it| !is_part(it)).unwrap_or(text.len());
        if let Some(rest) = text.strip_prefix(['"', '“']) {
            let (mut name, mut signs) = (String::new(), rest.chars());
            loop {
                match signs.next().ok_or(Diagnostic::error("a quote is never closed"))? {
                    '"' | '”' => break,
                    '\\' if signs.as_str().starts_with(['\\', '"']) => name.extend(signs.next()),
                    sign => name.push(sign),
                }
            }
            tokens.push(Lexeme::Node(self.over.find(self.names, &name)?));
            return Ok(signs.as_str());
        }
        let digits = span(&|it| it.is_ascii_digit() || it == '.');
        let number = text[..digits].trim_end_matches('.');
        let raised = span(&|it| RAISED_DIGITS.contains(it));
        let length = self.word_length(text);
        Ok(if number.starts_with(|it: char| it.is_ascii_digit()) {
            tokens.push(Lexeme::Number(number.into()));
            &text[number.len()..]
        } else if length > 0 {
            tokens.extend(self.word(&text[..length]));
            &text[length..]
        } else if raised > 0 {
            let digits = text[..raised].chars().filter_map(|it| digit(RAISED_DIGITS, it));
            tokens.extend([Lexeme::Times, Lexeme::Number(digits.collect())]);
            &text[raised..]
        } else {
            let first = text.chars().next().unwrap_or_default();
            let (rest, token) = SIGNS
                .iter()
                .find_map(|(all, token)| {
                    Some((all.iter().find_map(|it| text.strip_prefix(it))?, token.clone()))
                })
                .ok_or_else(|| Diagnostic::error(format!("“{first}” means nothing here")))?;
            tokens.extend(token);
            rest
        })
    }
}

/// Rewrites `M(p)` as `p`, and `2 x p` as `2 * p`.
fn simplify(tokens: Vec<Lexeme>) -> Vec<Lexeme> {
    use Lexeme::{Close, Node, Number, Open, Times, Word};
    let mut simple = Vec::new();
    for token in tokens {
        simple.push(token);
        let (length, replacement) = match &simple[..] {
            [.., Word(m), Open, node @ Node(_), Close] if m.eq_ignore_ascii_case("m") => {
                (4, vec![node.clone()])
            }
            [.., Number(_) | Node(_) | Close, Word(x), last @ (Number(_) | Node(_) | Open)]
                if x == "x" || x == "times" =>
            {
                (2, vec![Times, last.clone()])
            }
            _ => continue,
        };
        simple.splice(simple.len() - length.., replacement);
    }
    simple
}

pub fn scan(
    text: &str,
    names: &Names,
    over: Over,
    leaning: Leaning,
) -> Result<Vec<Lexeme>, Diagnostic> {
    if text.len() > LONGEST_ANSWER {
        return Err(Diagnostic::error(format!("an answer may have {LONGEST_ANSWER} characters")));
    }
    let spell = |node: Node| {
        let name = node.name(names.net);
        [name.shown(), &name.id].map(|it| (it.to_owned(), Lexeme::Node(node)))
    };
    let is_bare = |name: &str| {
        name.starts_with(|it: char| !it.is_ascii_digit()) && name.chars().all(is_name_char)
    };
    let mut spellings: Vec<_> =
        over.order(names).into_iter().flat_map(spell).filter(|it| is_bare(&it.0)).collect();
    spellings.push(("ω".into(), Lexeme::Omega));
    let scanner = Scanner { names, over, leaning, spellings };
    let mut tokens = Vec::new();
    let mut rest = text;
    loop {
        rest = rest.trim_start_matches(|it: char| it.is_whitespace() && it != '\n');
        if rest.is_empty() {
            return Ok(simplify(tokens));
        }
        rest = scanner.next(rest, &mut tokens)?;
    }
}

/// Says what stands where `wanted` should.
pub fn unexpected(found: Option<&Lexeme>, wanted: &str, names: &Names, over: Over) -> Diagnostic {
    if let Some(Lexeme::Word(word)) = found
        && let Err(error) = over.find(names, word)
    {
        return error;
    }
    let found = match found {
        Some(Lexeme::Word(text) | Lexeme::Number(text)) => text,
        Some(Lexeme::Node(node)) => node.name(names.net).shown(),
        Some(Lexeme::Omega) => "ω",
        Some(Lexeme::Is) => "=",
        Some(Lexeme::Plus) => "+",
        Some(Lexeme::Minus) => "-",
        Some(Lexeme::Times) => "*",
        Some(Lexeme::Slash) => "/",
        Some(Lexeme::Comma) => ",",
        Some(Lexeme::Close) => ")",
        Some(Lexeme::Open | Lexeme::Break) | None => {
            return Diagnostic::error(format!("{wanted} is missing"));
        }
    };
    Diagnostic::error(format!("expected {wanted}, but found `{found}`"))
}
