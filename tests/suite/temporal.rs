//! Each method for claims agrees with a textbook on random bounded nets.

use crate::document;
use crate::support::textbook::Textbook;
use fastrand::Rng;
use petricover::internal::limits::{Limits, Resumable};
use petricover::internal::logic::Logic;
use petricover::internal::portfolio::SharedSystem;
use petricover::internal::temporal::{
    Advice, Basis, ClaimSearch, FairnessLine, Methods, Question, Remedy,
};
use std::sync::Arc;

const NETS: usize = 200;
const PLACES: [&str; 4] = ["a", "b", "c", "d"];
const TRANSITIONS: usize = 6;

fn pick<'a>(random: &mut Rng, choices: &[&'a str]) -> &'a str {
    choices[random.usize(..choices.len())]
}

/// No transition adds to the number of tokens. Each may be fair in either way.
pub fn net(random: &mut Rng) -> String {
    let side = |random: &mut Rng, tokens| {
        Vec::from_iter((0..tokens).map(|_| pick(random, &PLACES))).join(" + ")
    };
    let (mut text, is_fair) = (format!("places: {}\n", PLACES.join(", ")), random.usize(..3) > 0);
    for number in 0..TRANSITIONS {
        let taken = 1 + usize::from(random.usize(..4) == 0);
        let given = taken - usize::from(random.usize(..12) == 0);
        let clause = ["unless a", "unless 2 b", "reset c", "move d to a"]
            .get(random.usize(..40))
            .unwrap_or(&"");
        text +=
            &format!("t{number}: {} -> {} {clause}\n", side(random, taken), side(random, given));
        if let Some(keyword) = ["fair", "strongly fair"].get(random.usize(..3)).filter(|_| is_fair)
        {
            text += &format!("{keyword}: t{number}\n");
        }
    }
    let tokens = random.usize(1..=3);
    text + &format!("init: {}\n", side(random, tokens))
}

fn atom(random: &mut Rng, is_ctl: bool) -> String {
    let (place, other, transition) =
        (pick(random, &PLACES), pick(random, &PLACES), random.usize(..TRANSITIONS));
    match random.usize(..12) {
        0 => "deadlock".into(),
        1 if !is_ctl => format!("fires(t{transition})"),
        1 | 2 => format!("enabled(t{transition})"),
        3 | 4 => format!("{place} <= {other}"),
        5 => format!("{place} + {other} = 2"),
        6 | 7 => format!("{place} = 0"),
        _ => place.into(),
    }
}

/// With so many operators.
pub fn formula(random: &mut Rng, size: usize, is_ctl: bool) -> String {
    let Some(rest) = size.checked_sub(1) else { return atom(random, is_ctl) };
    let quantifier = if is_ctl { pick(random, &["A", "E"]) } else { "" };
    let operator =
        pick(random, &["X", "F", "F", "G", "G", "not", "until", "until", "and", "or", "implies"]);
    if operator.len() == 1 || operator == "not" {
        let quantifier = if operator == "not" { "" } else { quantifier };
        return format!("{quantifier}{operator} ({})", formula(random, rest, is_ctl));
    }
    let share = random.usize(..=rest);
    let (left, right) = (formula(random, share, is_ctl), formula(random, rest - share, is_ctl));
    format!("{} (({left}) {operator} ({right}))", if operator == "until" { quantifier } else { "" })
}

#[test]
fn both_logics_agree_with_the_textbook_under_both_kinds_of_fairness() {
    let seed = std::env::var("PETRICOVER_SEED").map_or(2016, |seed| seed.parse().unwrap());
    let (mut random, limits) = (Rng::with_seed(seed), Limits::default());
    let (mut held, mut failed, mut remedied, mut on_diagram) = (0, 0, 0, 0);
    for _ in 0..NETS {
        let mut text = net(&mut random);
        for (number, prefix) in
            ["", "", "G F ", "F ", "", "", "AG AF ", "AF "].into_iter().enumerate()
        {
            let size = random.usize(1..=4) - prefix.len().min(1);
            text += &format!(
                "claim c{number}: {prefix}({})\n",
                formula(&mut random, size, number >= 4)
            );
        }
        let document = document(&text);
        let (shared, fairness) =
            (SharedSystem::new(&document.system), Arc::new(document.fairness.clone()));
        let textbook = Textbook::new(&document.system, &fairness);
        for claim in &document.claims {
            let (expected, name) = (textbook.holds(claim), &claim.name);
            let question = Question {
                shared: shared.clone(),
                claim: Arc::new(claim.clone()),
                fairness: Arc::clone(&fairness),
            };
            let decide =
                |methods| ClaimSearch::new(&question, methods).and_then(|mut it| it.finish(limits));
            assert_eq!(
                decide(Methods::Explicit).map(|it| it.holds),
                Ok(expected),
                "{name} in\n{text}"
            );
            if !text.contains("move") && !format!("{claim:?}").contains("Fires") {
                assert_eq!(
                    decide(Methods::Diagram).map(|it| it.holds),
                    Ok(expected),
                    "{name} in\n{text}"
                );
                on_diagram += 1;
            }
            let decision = decide(Methods::All).unwrap().with_lasso(&question, limits);
            assert_eq!(decision.holds, expected, "{name} in\n{text}");
            *if expected { &mut held } else { &mut failed } += 1;
            if !expected && claim.logic() == Logic::Ltl {
                assert!(decision.is_certified(), "{name} in\n{text}");
            }
            if let Some(Remedy::Fairness(FairnessLine { transitions, strength })) =
                Advice::on(&question, &decision, limits).remedy
            {
                let mut fairer = document.fairness.clone();
                transitions.into_iter().for_each(|id| fairer.add(id, strength));
                assert!(Textbook::new(&document.system, &fairer).holds(claim), "{name} in\n{text}");
                remedied += 1;
            }
        }
    }
    assert!(
        held > NETS && failed > NETS && on_diagram > NETS && remedied > NETS / 20,
        "{held} {failed} {remedied}"
    );
}

/// Each transition moves a token to a later place, so every run ends.
fn ending_net(random: &mut Rng) -> String {
    let mut text = format!("places: {}\ninit: 2 a + b\n", PLACES.join(", "));
    for number in 0..TRANSITIONS {
        let from = random.usize(..PLACES.len() - 1);
        let (taken, given) = (PLACES[from], pick(random, &PLACES[from + 1..]));
        let read = if random.bool() { format!(" + {}", pick(random, &PLACES)) } else { "".into() };
        text += &format!("t{number}: {taken}{read} -> {given}{read}\n");
    }
    text
}

#[test]
fn where_every_run_ends_the_dead_markings_settle_many_claims_as_the_textbook_does() {
    let (mut random, mut by_endings) = (Rng::with_seed(7), 0);
    for _ in 0..40 {
        let mut text = ending_net(&mut random);
        for (number, prefix) in ["G F", "F G", "F", "AG AF", "AF", "EG"].into_iter().enumerate() {
            let size = random.usize(..3);
            let inner = formula(&mut random, size, number >= 3);
            text += &format!("claim c{number}: {prefix} ({inner})\n");
        }
        let document = document(&text);
        let textbook = Textbook::new(&document.system, &document.fairness);
        for claim in &document.claims {
            let question = Question {
                shared: SharedSystem::new(&document.system),
                claim: Arc::new(claim.clone()),
                fairness: Arc::default(),
            };
            let mut search = ClaimSearch::new(&question, Methods::Simplifying).unwrap();
            if let Ok(decision) = search.finish(Limits::default()) {
                assert_eq!(decision.holds, textbook.holds(claim), "{} in\n{text}", claim.name);
                by_endings += usize::from(decision.basis == Basis::Endings);
            }
        }
    }
    assert!(by_endings > 40, "{by_endings}");
}
