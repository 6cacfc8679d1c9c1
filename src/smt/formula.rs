//! Φ(m0, x) of Proposition 6: x is Q-reachable. Each arc occurs in it a fixed number of times.
//!
//! Variables are numbered, never named after nodes, so that any name is safe. `xN` is the count
//! of place N at the end and `wN` at the start; `yN` is how much transition N fires; `fpN`, `ftN`
//! order the places and transitions forward, and `bpN`, `btN` backward.

use crate::continuous::Heading;
use crate::net::{PlaceId, PlainSystem, TransitionId};

/// What the firing counts range over.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Counts {
    /// Transitions fire by fractions.
    Rational,
    /// Each fires a whole number of times in all.
    Integer,
}

pub struct Variable {
    pub name: String,
    pub sort: &'static str,
}

impl Variable {
    pub fn real(name: String) -> Self {
        Self { name, sort: "Real" }
    }
}

pub struct SmtFormula {
    /// All but the `x` variables.
    pub variables: Vec<Variable>,
    pub conjuncts: Vec<String>,
}

/// Applies an associative operator to any number of operands, as strict solvers want it.
pub fn apply(operator: &str, unit: &str, mut operands: Vec<String>) -> String {
    match operands.len() {
        0 => unit.to_owned(),
        1 => operands.remove(0),
        _ => format!("({operator} {})", operands.join(" ")),
    }
}

impl SmtFormula {
    /// `end` names the variable for the final count of each place.
    pub fn new(system: &PlainSystem, counts: Counts, end: impl Fn(PlaceId) -> String) -> Self {
        let net = &system.net;
        let mut formula = Self { variables: Vec::new(), conjuncts: Vec::new() };
        let (sort, fired): (_, fn(TransitionId) -> String) = match counts {
            Counts::Rational => ("Real", |t| format!("y{}", t.0)),
            Counts::Integer => ("Int", |t| format!("(to_real y{})", t.0)),
        };
        let start = |p: PlaceId| {
            if system.start(p).at_least {
                format!("w{}", p.0)
            } else {
                format!("{}.0", system.start(p).tokens)
            }
        };
        // The state equation: each place ends with its start and the effects of all firings.
        let mut sums: Vec<Vec<String>> = net.place_ids().map(|place| vec![start(place)]).collect();
        for id in net.transition_ids() {
            formula.variables.push(Variable { name: format!("y{}", id.0), sort });
            formula.conjuncts.push(format!("(>= {} 0.0)", fired(id)));
            for &(place, by) in net.transition(id).effect() {
                let factor = if by < 0 { format!("(- {}.0)", -by) } else { format!("{by}.0") };
                sums[place.index()].push(format!("(* {factor} {})", fired(id)));
            }
        }
        for (place, sum) in net.place_ids().zip(sums) {
            if system.start(place).at_least {
                formula.variables.push(Variable::real(start(place)));
                formula.conjuncts.push(format!(
                    "(>= {} {}.0)",
                    start(place),
                    system.start(place).tokens
                ));
            }
            formula.conjuncts.push(format!("(>= {} 0.0)", end(place)));
            formula.conjuncts.push(format!("(= {} {})", end(place), apply("+", "0.0", sum)));
        }
        formula.add_firing_set(system, Heading::Forward, start, fired);
        formula.add_firing_set(system, Heading::Backward, end, fired);
        formula
    }

    /// Φ_fs: the transitions that fire form a firing set, in the net or in its reverse. A node's
    /// variable is the time at which it is first marked or fired. A transition comes no sooner than its
    /// inputs, and a place has `tokens` already or comes after a transition that gives to it.
    fn add_firing_set(
        &mut self,
        system: &PlainSystem,
        heading: Heading,
        tokens: impl Fn(PlaceId) -> String,
        fired: fn(TransitionId) -> String,
    ) {
        let net = &system.net;
        let way = if heading == Heading::Forward { 'f' } else { 'b' };
        for id in net.transition_ids() {
            let own = format!("{way}t{}", id.0);
            let inputs = heading.inputs(net, id);
            let earlier =
                inputs.places().map(|p| format!("(< 0.0 {way}p{0}) (<= {way}p{0} {own})", p.0));
            let earlier: Vec<String> = earlier.collect();
            if !earlier.is_empty() {
                self.conjuncts.push(format!(
                    "(=> (> {} 0.0) (and {}))",
                    fired(id),
                    earlier.join(" ")
                ));
            }
            self.variables.push(Variable::real(own));
        }
        for place in net.place_ids() {
            let own = format!("{way}p{}", place.0);
            let givers = heading.givers(net, place);
            let given = givers
                .iter()
                .map(|&t| format!("(and (> {} 0.0) (< {way}t{} {own}))", fired(t), t.0));
            let sources =
                std::iter::once(format!("(> {} 0.0)", tokens(place))).chain(given).collect();
            self.conjuncts.push(format!("(=> (> {own} 0.0) {})", apply("or", "false", sources)));
            self.variables.push(Variable::real(own));
        }
    }

    /// The formula with its own variables bound.
    pub fn closed(self) -> String {
        quantify(
            "exists",
            &self.variables,
            &apply("and", "true", self.conjuncts.iter().map(|c| format!("\n  {c}")).collect()),
        )
    }
}

pub fn quantify(quantifier: &str, variables: &[Variable], body: &str) -> String {
    let bound: String =
        variables.iter().map(|Variable { name, sort }| format!("({name} {sort})")).collect();
    if variables.is_empty() {
        body.to_owned()
    } else {
        format!("({quantifier} ({bound})\n {body})")
    }
}
