//! Reads answers as people write them, and says how they are read.

mod runs;
mod sums;
mod tokens;

pub use runs::{Claim, read_claim, read_run};
pub use sums::{Factor, Sum, read_sums};

use super::setting::Setting;
use dashu_ratio::RBig;
use petricover::internal::format::{Diagnostic, Names};
use petricover::internal::net::Node;
use serde::{Deserialize, Serialize};

const NOTHING: [&str; 11] =
    ["none", "nothing", "empty", "nil", "∅", "ε", "-", "", "{}", "[]", "()"];

/// What the names in a sum, and the entries of a vector, stand for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Over {
    Places,
    Transitions,
}

/// Which reading to take where there are two.
#[derive(Clone, Copy, PartialEq)]
pub enum Leaning {
    Likely,
    Other,
}

/// What kind of answer a task takes.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub enum Wanted {
    #[default]
    Markings,
    Sum(Over),
    Places,
    Run,
    Claim,
    /// The text of a net.
    Net,
}

impl Over {
    fn noun(self) -> &'static str {
        if self == Self::Places { "place" } else { "transition" }
    }

    fn order(self, names: &Names) -> Vec<Node> {
        match self {
            Self::Places => names.vector_order().places.iter().copied().map(Node::Place).collect(),
            Self::Transitions => names.net.transition_ids().map(Node::Transition).collect(),
        }
    }

    fn find(self, names: &Names, name: &str) -> Result<Node, Diagnostic> {
        let span = &(0..0);
        match self {
            Self::Places => names.place(name, span).map(Node::Place).map_err(|mut error| {
                // The advice for a transition is about targets.
                error.help.take_if(|_| names.transition(name, span).is_ok());
                error
            }),
            Self::Transitions => names.transition(name, span).map(Node::Transition),
        }
    }
}

/// `none` and its like.
pub fn is_nothing(text: &str, names: &Names) -> bool {
    let word = text.trim().trim_end_matches('.');
    let is_name = [Over::Places, Over::Transitions].iter().any(|it| it.find(names, word).is_ok());
    NOTHING.contains(&&*word.to_ascii_lowercase().replace(' ', "")) && !is_name
}

/// One sum or vector, of which commas only separate the terms.
pub fn read_sum(
    text: &str,
    names: &Names,
    over: Over,
    leaning: Leaning,
) -> Result<Sum, Diagnostic> {
    let mut sums = read_sums(text, names, over, leaning)?;
    if sums.len() > 1 && sums.iter().any(|it| it.is_vector || it.total.is_some()) {
        return Err(Diagnostic::error("give only one vector or sum"));
    }
    let total = sums.last_mut().and_then(|it| it.total.take());
    Ok(Sum { terms: sums.into_iter().flat_map(|it| it.terms).collect(), total, is_vector: false })
}

/// With like terms added up, in the order of the net.
fn spell(setting: &Setting, sum: &Sum) -> String {
    let term = |node: Node| {
        let mut total = RBig::ZERO;
        for (_, factor) in sum.terms.iter().filter(|it| it.0 == node) {
            let Factor::Number(number) = factor else { return Some((node, "ω".into())) };
            total += number;
        }
        (!total.is_zero()).then(|| (node, total.to_string()))
    };
    let terms = setting.sum(&mut Node::all(setting.net()).filter_map(term));
    sum.total.iter().fold(terms, |terms, total| format!("{terms} = {total}"))
}

fn reading(
    setting: &Setting,
    wanted: Wanted,
    text: &str,
    leaning: Leaning,
) -> Result<String, Diagnostic> {
    let names = &setting.names;
    let list = |all: Vec<String>| if all.is_empty() { "none".into() } else { all.join("; ") };
    Ok(match wanted {
        Wanted::Markings => list(
            read_sums(text, names, Over::Places, leaning)?
                .iter()
                .map(|it| spell(setting, it))
                .collect(),
        ),
        Wanted::Sum(over) => spell(setting, &read_sum(text, names, over, leaning)?),
        Wanted::Places => {
            let Sum { terms, .. } = read_sum(text, names, Over::Places, leaning)?;
            let is_named = |node: &Node| {
                terms.iter().any(|it| it.0 == *node && it.1 != Factor::Number(RBig::ZERO))
            };
            list(Node::all(names.net).filter(is_named).map(|it| setting.typed(it)).collect())
        }
        Wanted::Run => setting.spell_run(&read_run(text, names, leaning)?),
        Wanted::Claim => match read_claim(text, names, leaning)? {
            Claim::Yes(None) => "yes".into(),
            Claim::No(None) => "no".into(),
            Claim::Yes(Some(number)) => format!("yes: {number}"),
            Claim::No(Some(run)) => format!("no: {}", setting.spell_run(&run)),
        },
        Wanted::Net => String::new(),
    })
}

/// How the answer is read, and the other way if there is one. Each is written so that it has only
/// that reading.
pub fn readings(setting: &Setting, wanted: Wanted, text: &str) -> Result<Vec<String>, Diagnostic> {
    let likely = reading(setting, wanted, text, Leaning::Likely)?;
    let other = reading(setting, wanted, text, Leaning::Other).ok().filter(|it| *it != likely);
    Ok([likely].into_iter().chain(other).collect())
}
