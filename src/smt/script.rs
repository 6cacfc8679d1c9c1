//! Whole SMT-LIB scripts around the formula.

use super::formula::{Counts, SmtFormula, Variable, apply, quantify};
use crate::format::Diagnostic;
use crate::net::{Goal, PlaceId, PlainNet, PlainSystem};
use rustc_hash::FxHashMap;

fn end(place: PlaceId) -> String {
    format!("x{}", place.0)
}

pub(super) fn logic(counts: Counts) -> &'static str {
    if counts == Counts::Integer { "(set-logic QF_LIRA)\n" } else { "(set-logic QF_LRA)\n" }
}

/// Declares and asserts that x is reachable.
pub(super) fn reachable(system: &PlainSystem, counts: Counts) -> String {
    let formula = SmtFormula::new(system, counts, end);
    let variables =
        system.net.place_ids().map(|place| Variable::real(end(place))).chain(formula.variables);
    let declarations =
        variables.map(|Variable { name, sort }| format!("(declare-const {name} {sort})\n"));
    declarations
        .chain(formula.conjuncts.iter().map(|conjunct| format!("(assert {conjunct})\n")))
        .collect()
}

#[cfg(not(target_arch = "wasm32"))]
pub(super) fn covers(marking: &[crate::net::Entry]) -> String {
    apply(
        "and",
        "true",
        marking.iter().map(|&(place, n)| format!("(>= {} {n}.0)", end(place))).collect(),
    )
}

/// Comments that say which variable is which. They are ASCII, whatever the names are.
fn legend(net: &PlainNet) -> String {
    let places =
        net.place_ids().map(|p| format!("; {}: {}\n", end(p), net.place(p).id.escape_default()));
    let transitions = net
        .transition_ids()
        .map(|t| format!("; y{}: {}\n", t.0, net.transition(t).name.id.escape_default()));
    places.chain(transitions).collect()
}

fn script(claim: &str, system: &PlainSystem, counts: Counts, question: &str) -> String {
    let (legend, formula) = (legend(&system.net), reachable(system, counts));
    format!("; {claim}\n{}{legend}{formula}(assert {question})\n(check-sat)\n", logic(counts))
}

fn count(goal: &Goal, place: PlaceId) -> String {
    match goal.denominator.is_one() {
        true => format!("{}.0", goal.numerator(place)),
        false => format!("(/ {}.0 {}.0)", goal.numerator(place), goal.denominator),
    }
}

pub fn cover_script(system: &PlainSystem, goals: &[Goal], counts: Counts) -> String {
    let bounds = |goal: &Goal| {
        goal.places().map(|p| format!("(>= {} {})", end(p), count(goal, p))).collect()
    };
    let question =
        apply("or", "false", goals.iter().map(|goal| apply("and", "true", bounds(goal))).collect());
    script("Satisfiable exactly when the target is Q-coverable.", system, counts, &question)
}

pub fn reach_script(system: &PlainSystem, goal: &Goal, counts: Counts) -> String {
    let equals =
        |p: PlaceId| format!("(= {} (/ {}.0 {}.0))", end(p), goal.numerator(p), goal.denominator);
    let question = apply("and", "true", system.net.place_ids().map(equals).collect());
    script("Satisfiable exactly when the marking is Q-reachable.", system, counts, &question)
}

/// The negation of the paper's ∀∃ sentence: every marking Q-reachable in `inner` is so in `outer`.
pub fn inclusion_script(inner: &PlainSystem, outer: &PlainSystem) -> Result<String, Diagnostic> {
    let ids = |net: &'_ PlainNet| -> FxHashMap<String, PlaceId> {
        net.places().iter().map(|p| p.id.clone()).zip(net.place_ids()).collect()
    };
    let (inner_ids, outer_ids) = (ids(&inner.net), ids(&outer.net));
    let mut names = inner.net.places().iter().chain(outer.net.places()).map(|place| &place.id);
    if let Some(name) =
        names.find(|name| !inner_ids.contains_key(*name) || !outer_ids.contains_key(*name))
    {
        let message =
            format!("inclusion needs two nets over the same places, but only one has `{name}`");
        return Err(Diagnostic::error(message)
            .help("a `places:` line declares a place that nothing else names"));
    }
    let premise = SmtFormula::new(inner, Counts::Rational, end).closed();
    let conclusion =
        SmtFormula::new(outer, Counts::Rational, |p| end(inner_ids[&outer.net.place(p).id]))
            .closed();
    let markings: Vec<_> = inner.net.place_ids().map(|place| Variable::real(end(place))).collect();
    let sentence = quantify("forall", &markings, &format!("(=> {premise}\n {conclusion})"));
    let claim = "Unsatisfiable exactly when all that the first net Q-reaches, the second does too.";
    Ok(format!(
        "; {claim}\n(set-logic LRA)\n{}(assert (not {sentence}))\n(check-sat)\n",
        legend(&inner.net)
    ))
}
