//! Spells a target in the form that the engines search for: as minimal markings, or as a formula.

use super::spelling::{is_labelled, spell, spell_side};
use crate::net::{Formula, Gate, Literal, Marking, Net, PlaceId, Target, Terms};

/// `a >= 1, b >= 2 or c >= 1`.
pub fn spell_target<'a>(targets: &[Marking], name: impl Fn(PlaceId) -> &'a str) -> String {
    let alternative = |target: &Marking| {
        let atoms: Vec<String> =
            target.iter().map(|&(p, n)| format!("{} >= {n}", spell(name(p)))).collect();
        if atoms.is_empty() { "true".to_owned() } else { atoms.join(", ") }
    };
    if targets.is_empty() {
        "false".to_owned()
    } else {
        targets.iter().map(alternative).collect::<Vec<_>>().join(" or ")
    }
}

/// A target of any kind.
pub fn spell_any_target<'a>(
    net: &Net,
    target: &Target,
    name: impl Fn(PlaceId) -> &'a str,
) -> String {
    // A place wins over a keyword, by the name that it is written under or by its label.
    let rival = |keyword: &str| {
        net.place_ids()
            .find(|&place| name(place) == keyword || is_labelled(net.place(place), keyword))
    };
    let is_free = |keyword| rival(keyword).is_none();
    let text = match target {
        Target::Cover(markings) => spell_target(markings, &name),
        Target::Deadlock if is_free("deadlock") => "deadlock".into(),
        Target::Exactly(marking) if is_free("exactly") && marking.is_empty() => "exactly 0".into(),
        Target::Exactly(marking) if is_free("exactly") => {
            format!("exactly {}", spell_side(marking, &name))
        }
        _ => {
            let formula = target.formula(net);
            spell_literal(&formula, formula.root, &name)
        }
    };
    let is_constant = text == "true" || text == "false";
    match is_constant.then(|| rival(&text)).flatten().map(|place| spell(name(place))) {
        Some(place) if text == "true" => format!("{place} >= 0"),
        Some(place) => format!("{place} < 0"),
        None => text,
    }
}

fn spell_literal<'a>(
    formula: &Formula,
    literal: Literal,
    name: &dyn Fn(PlaceId) -> &'a str,
) -> String {
    let is_negated = literal.is_negated();
    match formula.circuit.gate(literal) {
        Gate::AtLeast(terms, bound) => {
            let sum = spell_terms(terms, name);
            if is_negated { format!("{sum} <= {}", bound - 1) } else { format!("{sum} >= {bound}") }
        }
        Gate::All(parts) if parts.is_empty() => (!is_negated).to_string(),
        Gate::All(parts) => {
            let part = |part: &Literal| {
                let part = part.negated_if(is_negated);
                let is_a_choice = part.is_negated()
                    && match formula.circuit.gate(part) {
                        Gate::All(parts) => {
                            !matches!(parts[..], [a, b] if equation(formula, [a, b]).is_some())
                        }
                        Gate::AtLeast(..) => false,
                    };
                let text = spell_literal(formula, part, name);
                if is_a_choice && !is_negated { format!("({text})") } else { text }
            };
            let (mut texts, mut rest) = (Vec::new(), &parts[..]);
            while let [first, later @ ..] = rest {
                let equation = later.first().and_then(|&next| equation(formula, [*first, next]));
                let relation = if is_negated { "!=" } else { "=" };
                texts.push(match equation {
                    Some((terms, value)) => {
                        format!("{} {relation} {value}", spell_terms(terms, name))
                    }
                    None => part(first),
                });
                rest = &later[usize::from(equation.is_some())..];
            }
            texts.join(if is_negated { " or " } else { ", " })
        }
    }
}

fn spell_terms<'a>(terms: &[(PlaceId, i64)], name: &dyn Fn(PlaceId) -> &'a str) -> String {
    let term = |&(place, factor): &(PlaceId, i64)| {
        let (sign, name) = (if factor < 0 { '-' } else { '+' }, spell(name(place)));
        match factor.abs() {
            1 => format!(" {sign} {name}"),
            size => format!(" {sign} {size} {name}"),
        }
    };
    terms.iter().map(term).collect::<String>().trim_start_matches(" + ").into()
}

/// The sum that two comparisons hold to one value, and that value.
fn equation(formula: &Formula, [a, b]: [Literal; 2]) -> Option<(&Terms, i64)> {
    let (least, past) = if a.is_negated() { (b, a) } else { (a, b) };
    match (formula.circuit.gate(least), formula.circuit.gate(past)) {
        (Gate::AtLeast(terms, value), Gate::AtLeast(same, next))
            if past.is_negated() && !least.is_negated() && terms == same && next - 1 == *value =>
        {
            Some((terms, *value))
        }
        _ => None,
    }
}
