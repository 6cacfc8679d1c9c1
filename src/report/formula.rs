//! A temporal formula as a person would write it, with few brackets. It is for reading: where a
//! place has the name of an operator, only [`crate::format::petri::spell_formula`] reads back.

use crate::format::petri::{spell, spell_condition};
use crate::logic::{Condition, Temporal};
use crate::net::{Net, TransitionId};

/// `AG (wait implies AF crit)`, or `wait leads to crit`.
pub fn wording(net: &Net, formula: &Temporal) -> String {
    phrase(net, formula).text
}

struct Phrase {
    text: String,
    /// It needs no brackets as an operand.
    is_tight: bool,
}

impl Phrase {
    fn tight(text: String) -> Self {
        Self { text, is_tight: true }
    }

    fn joined(parts: impl IntoIterator<Item = Self>, word: &str) -> Self {
        let parts: Vec<String> = parts.into_iter().map(Self::into_operand).collect();
        Self { is_tight: parts.len() == 1, text: parts.join(&format!(" {word} ")) }
    }

    fn after(self, prefix: &str) -> Self {
        Self::tight(format!("{prefix} {}", self.into_operand()))
    }

    fn into_operand(self) -> String {
        if self.is_tight { self.text } else { format!("({})", self.text) }
    }
}

fn phrase(net: &Net, formula: &Temporal) -> Phrase {
    let of = |operand: &Temporal| phrase(net, operand);
    let fires = |&id: &TransitionId| {
        Phrase::tight(format!("fires({})", spell(&net.transition(id).name.id)))
    };
    match formula {
        Temporal::Atom(condition) => atom(net, condition),
        Temporal::Fires(ids) => Phrase::joined(ids.iter().map(fires), "or"),
        Temporal::Not(inner) => of(inner).after("not"),
        Temporal::All(parts) => Phrase::joined(parts.iter().map(of), "and"),
        Temporal::Any(parts) => Phrase::joined(parts.iter().map(of), "or"),
        Temporal::Implies(left, right) => Phrase::joined([of(left), of(right)], "implies"),
        Temporal::Until(left, right) => Phrase::joined([of(left), of(right)], "until"),
        Temporal::Next(inner) => of(inner).after("next"),
        Temporal::Eventually(inner) => of(inner).after("eventually"),
        Temporal::Always(inner) => always(net, inner),
        Temporal::Exists(path) => quantified(net, "E", path),
        Temporal::ForAll(path) => quantified(net, "A", path),
    }
}

fn always(net: &Net, invariant: &Temporal) -> Phrase {
    match invariant {
        Temporal::Atom(Condition::Not(bad)) => atom(net, bad).after("never"),
        Temporal::Implies(cause, then) => match &**then {
            Temporal::Eventually(effect) => {
                Phrase::joined([phrase(net, cause), phrase(net, effect)], "leads to")
            }
            _ => phrase(net, invariant).after("always"),
        },
        _ => phrase(net, invariant).after("always"),
    }
}

fn quantified(net: &Net, quantifier: &str, path: &Temporal) -> Phrase {
    let (letter, operand) = match path {
        Temporal::Next(operand) => ("X", &**operand),
        Temporal::Eventually(operand) => ("F", &**operand),
        Temporal::Always(operand) => ("G", &**operand),
        until => ("", until),
    };
    phrase(net, operand).after(&format!("{quantifier}{letter}"))
}

fn atom(net: &Net, condition: &Condition) -> Phrase {
    let of = |part: &Condition| atom(net, part);
    match condition.unwrapped() {
        Condition::Covers(marking) if matches!(marking[..], [(_, 1)]) => {
            Phrase::tight(spell(&net.place(marking[0].0).id).into_owned())
        }
        Condition::Not(inner) => of(inner).after("not"),
        Condition::All(parts) if !parts.is_empty() => Phrase::joined(parts.iter().map(of), "and"),
        Condition::Any(parts) if !parts.is_empty() => Phrase::joined(parts.iter().map(of), "or"),
        simple => {
            let text = spell_condition(net, simple, &[]).unwrap_or_else(|| "…".into());
            Phrase { is_tight: !text.contains(' '), text }
        }
    }
}
