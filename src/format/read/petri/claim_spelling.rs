//! Spells a temporal formula so that it reads back with the same meaning.

use super::{spell, spell_condition};
use crate::logic::{Strength, Temporal};
use crate::net::{Net, TransitionId};

/// Each operand is in brackets, so no place can be taken for an operator. Nothing if places have
/// taken a keyword that an atom needs.
pub fn spell_formula(net: &Net, formula: &Temporal) -> Option<String> {
    let in_brackets = |operand| Some(format!("({})", spell_formula(net, operand)?));
    let operands: Vec<String> =
        formula.operands().into_iter().map(in_brackets).collect::<Option<_>>()?;
    let fires = |&id: &TransitionId| format!("fires({})", spell(&net.transition(id).name.id));
    Some(match formula {
        Temporal::Atom(condition) => spell_condition(net, condition, &[])?,
        Temporal::Fires(ids) => ids.iter().map(fires).collect::<Vec<_>>().join(" or "),
        Temporal::Not(_) => format!("!{}", operands[0]),
        Temporal::All(_) => operands.join(" and "),
        Temporal::Any(_) => operands.join(" or "),
        Temporal::Implies(..) => operands.join(" implies "),
        Temporal::Until(..) => operands.join(" until "),
        Temporal::Next(_) => format!("next {}", operands[0]),
        Temporal::Eventually(_) => format!("eventually {}", operands[0]),
        Temporal::Always(_) => format!("always {}", operands[0]),
        Temporal::Exists(_) => format!("E {}", operands[0]),
        Temporal::ForAll(_) => format!("A {}", operands[0]),
    })
}

/// The line that makes these transitions fair.
pub fn spell_fairness(net: &Net, transitions: &[TransitionId], strength: Strength) -> String {
    let names: Vec<_> = transitions.iter().map(|&id| spell(&net.transition(id).name.id)).collect();
    format!("{}: {}", strength.keyword(), names.join(", "))
}
