//! Reads answers as people write them, and says how they are read.

mod events;
mod runs;
mod sums;
mod tokens;

pub use events::{
    CutoffGuess, RelationGuess, TypedEvent, read_cutoff_guess, read_events, read_relation_guess,
};
pub use runs::{Guess, TypedLasso, read_guess, read_lasso, read_run};
pub use sums::{Factor, TypedSum, read_sums};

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
    /// A run that may end in a loop.
    Lasso,
    /// A yes, or a no with a run.
    Guess,
    /// A yes, or a no with a lasso.
    GuessOfClaim,
    /// Transitions, each perhaps with the events of a prefix that it follows.
    Events,
    /// A yes with a companion, or a no with a marking.
    Cutoff,
    /// How two events stand to each other.
    Relation,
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
) -> Result<TypedSum, Diagnostic> {
    let mut sums = read_sums(text, names, over, leaning)?;
    if sums.len() > 1 && sums.iter().any(|it| it.is_vector || it.total.is_some()) {
        return Err(Diagnostic::error("give only one vector or sum"));
    }
    let total = sums.last_mut().and_then(|it| it.total.take());
    Ok(TypedSum {
        terms: sums.into_iter().flat_map(|it| it.terms).collect(),
        total,
        is_vector: false,
    })
}
