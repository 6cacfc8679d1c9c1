//! Says back how an answer is understood, while it is typed.

use super::answer::{
    CutoffGuess, Factor, Guess, Leaning, Over, TypedSum, Wanted, read_cutoff_guess, read_events,
    read_guess, read_lasso, read_relation_guess, read_run, read_sum, read_sums,
};
use super::prefix::{extensions, relations};
use super::setting::Setting;
use dashu_ratio::RBig;
use petricover::internal::format::Diagnostic;
use petricover::internal::net::Node;
use petricover::internal::report::prefix::companion_name;

/// With like terms added up, in the order of the net.
fn spell(setting: &Setting, sum: &TypedSum) -> String {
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
            let TypedSum { terms, .. } = read_sum(text, names, Over::Places, leaning)?;
            let is_named = |node: &Node| {
                terms.iter().any(|it| it.0 == *node && it.1 != Factor::Number(RBig::ZERO))
            };
            list(Node::all(names.net).filter(is_named).map(|it| setting.typed(it)).collect())
        }
        Wanted::Run => setting.spell_run(&read_run(text, names, leaning)?),
        Wanted::Lasso => setting.spell_lasso(&read_lasso(text, names, leaning)?),
        Wanted::Guess | Wanted::GuessOfClaim => match read_guess(text, names)? {
            Guess::Yes(None) => "yes".into(),
            Guess::No(None) => "no".into(),
            Guess::Yes(Some(number)) => format!("yes: {number}"),
            Guess::No(Some(reason)) => {
                let kind = if wanted == Wanted::Guess { Wanted::Run } else { Wanted::Lasso };
                format!("no: {}", reading(setting, kind, reason, leaning)?)
            }
        },
        Wanted::Events => {
            let events = read_events(text, names, leaning)?;
            list(events.iter().map(|event| extensions::spell(setting, event)).collect())
        }
        Wanted::Cutoff => match read_cutoff_guess(text)? {
            CutoffGuess::Yes(None) => "yes".into(),
            CutoffGuess::No(None) => "no".into(),
            CutoffGuess::Yes(Some(companion)) => format!("yes: {}", companion_name(companion)),
            CutoffGuess::No(Some(marking)) => {
                format!("no: {}", reading(setting, Wanted::Sum(Over::Places), marking, leaning)?)
            }
        },
        Wanted::Relation => relations::spell(read_relation_guess(text)?).into(),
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
