//! Runs, such as `t1 t2`, `t1t2` or `(t1, t2)^3`; lassos, such as `t1 (t2 t3)^ω`; and a yes or no
//! with its reason.

use super::tokens::{Lexeme, scan, unexpected};
use super::{Leaning, Over, is_nothing};
use petricover::internal::certificate::Firing;
use petricover::internal::format::{Diagnostic, Names};
use petricover::internal::net::Node;

/// Brackets within brackets.
const MOST_DEPTH: usize = 8;
const LEADS_TO_REASON: [&str; 6] = ["because", "after", "by", "with", "since", "fire"];

pub fn read_run(text: &str, names: &Names, leaning: Leaning) -> Result<Vec<Firing>, Diagnostic> {
    if is_nothing(text, names) {
        return Ok(Vec::new());
    }
    let tokens = scan(text, names, Over::Transitions, leaning)?;
    RunReader { rest: unlabelled(&tokens), names }.run(0)
}

/// Without the `σ =` before a run.
fn unlabelled(tokens: &[Lexeme]) -> &[Lexeme] {
    match tokens {
        [Lexeme::Word(_) | Lexeme::Omega, Lexeme::Is, rest @ ..] => rest,
        all => all,
    }
}

/// A run, and the loop that is then repeated for ever.
#[derive(Default)]
pub struct TypedLasso {
    pub steps: Vec<Firing>,
    pub cycle: Option<Vec<Firing>>,
}

/// `a (b c)^ω`, `a (b c)*`, `a (b c) for ever`, `a loop b c`, or a run with no loop.
pub fn read_lasso(text: &str, names: &Names, leaning: Leaning) -> Result<TypedLasso, Diagnostic> {
    use Lexeme::{Is, Omega, Times};
    if is_nothing(text, names) {
        return Ok(TypedLasso::default());
    }
    let tokens = scan(text, names, Over::Transitions, leaning)?;
    let is_word = |token: &Lexeme, word: &str| matches!(token, Lexeme::Word(own) if own.eq_ignore_ascii_case(word));
    let before_for_ever = match &tokens[..] {
        [rest @ .., Times, Omega] | [rest @ .., Omega | Times] => Some(rest),
        [rest @ .., last] if is_word(last, "forever") => Some(rest),
        [rest @ .., first, last] if is_word(first, "for") && is_word(last, "ever") => Some(rest),
        _ => None,
    };
    let all = before_for_ever.unwrap_or(&tokens);
    let (steps, cycle) =
        match all.iter().position(|it| is_word(it, "loop") || is_word(it, "repeat")) {
            Some(at) => (&all[..at], all[at + 1..].strip_prefix(&[Is]).or(Some(&all[at + 1..]))),
            None if before_for_ever.is_some() => {
                let (steps, cycle) = all.split_at(start_of_last(all));
                (steps, Some(cycle))
            }
            None => (all, None),
        };
    if steps.contains(&Omega) {
        return Err(Diagnostic::error("only the end of a run can be repeated for ever"));
    }
    let read = |rest| RunReader { rest, names }.run(0);
    let lasso = TypedLasso { steps: read(unlabelled(steps))?, cycle: cycle.map(read).transpose()? };
    if lasso.cycle.as_ref().is_some_and(Vec::is_empty) {
        return Err(Diagnostic::error("the loop needs a transition"));
    }
    Ok(lasso)
}

/// Where the last name begins, or the brackets at the end open.
fn start_of_last(tokens: &[Lexeme]) -> usize {
    let mut depth = 0;
    let is_outermost = |token: &Lexeme| {
        depth += i32::from(*token == Lexeme::Close) - i32::from(*token == Lexeme::Open);
        depth <= 0
    };
    tokens.iter().rposition(is_outermost).unwrap_or(0)
}

struct RunReader<'a, 'net> {
    rest: &'a [Lexeme],
    names: &'a Names<'net>,
}

fn times(digits: &str) -> Result<u64, Diagnostic> {
    let refusal = |_| Diagnostic::error(format!("nothing can be fired {digits} times"));
    digits.parse::<u32>().map(u64::from).map_err(refusal)
}

impl RunReader<'_, '_> {
    /// Up to the end of the text, or at a depth through the closing bracket.
    fn run(&mut self, depth: usize) -> Result<Vec<Firing>, Diagnostic> {
        use Lexeme::{Break, Close, Comma, Minus, Number, Open, Times};
        if depth > MOST_DEPTH {
            return Err(Diagnostic::error("the brackets are nested too deeply"));
        }
        let (mut run, mut count) = (Vec::new(), None);
        loop {
            let Some((token, rest)) = self.rest.split_first() else {
                return match (depth, count) {
                    (0, None) => Ok(run),
                    (0, _) => Err(self.expected(None)),
                    _ => Err(Diagnostic::error("a bracket is never closed")),
                };
            };
            self.rest = rest;
            let body = match (token, count) {
                (Lexeme::Node(Node::Transition(id)), _) => vec![Firing::Once(*id)],
                (Open, _) => self.run(depth + 1)?,
                (Close, None) if depth > 0 => return Ok(run),
                // At the top, a closing sign is the `>` of `t1 > t2`.
                (Close | Break | Comma | Minus, None) | (Times, _) => continue,
                (Number(digits), None) => {
                    count = Some(times(digits)?);
                    continue;
                }
                _ => return Err(self.expected(Some(token))),
            };
            let mut count = count.take().unwrap_or(1);
            if let [Times, Number(digits), rest @ ..] = self.rest {
                count *= times(digits)?;
                self.rest = rest;
            }
            match count {
                1 => run.extend(body),
                _ if count == 0 || body.is_empty() => {}
                _ => run.push(Firing::Repeat(count, body)),
            }
        }
    }

    fn expected(&self, found: Option<&Lexeme>) -> Diagnostic {
        unexpected(found, "the name of a transition", self.names, Over::Transitions)
    }
}

/// A guess, with its reason if one is given.
pub enum Guess<'a> {
    Yes(Option<u64>),
    /// The reason is yet to be read.
    No(Option<&'a str>),
}

pub(super) const NEITHER_YES_NOR_NO: &str = "begin with `yes` or `no`";

/// Of a word in small letters.
pub(super) fn yes_or_no(word: &str) -> Option<bool> {
    match word {
        "yes" | "true" | "y" => Some(true),
        "no" | "false" | "n" => Some(false),
        _ => None,
    }
}

pub fn read_guess<'a>(text: &'a str, names: &Names) -> Result<Guess<'a>, Diagnostic> {
    let is_filler = |it: char| it.is_whitespace() || ":,;.!-–".contains(it);
    let first_word =
        |text: &str| text.split(is_filler).next().unwrap_or_default().to_ascii_lowercase();
    let guess = first_word(text.trim_start());
    let mut reason = text.trim_start()[guess.len()..].trim_matches(is_filler);
    loop {
        let word = first_word(reason);
        if !LEADS_TO_REASON.contains(&&*word)
            || Over::Transitions.find(names, &reason[..word.len()]).is_ok()
        {
            break;
        }
        reason = reason[word.len()..].trim_start_matches(is_filler);
    }
    let reason = Some(reason).filter(|it| !it.is_empty());
    let number = |text: &str| {
        let mut numbers = text.split(|it: char| !it.is_ascii_digit()).filter(|it| !it.is_empty());
        let only =
            numbers.next().filter(|_| numbers.next().is_none()).and_then(|it| it.parse().ok());
        only.ok_or(Diagnostic::error("the reason for a yes is one number"))
    };
    match yes_or_no(&guess) {
        Some(true) => Ok(Guess::Yes(reason.map(number).transpose()?)),
        Some(false) => Ok(Guess::No(reason)),
        None => Err(Diagnostic::error(NEITHER_YES_NOR_NO)),
    }
}
