//! Markings, runs and verdicts in plain words, with the user's own names.

use crate::analysis::Bound;
use crate::certificate::{Firing, Witness};
use crate::net::{Count, Entry, Net, PlaceId, System, Target, TransitionId};
use crate::search::{Finding, Outcome};
use std::fmt::Display;

const LONGEST_LIST: usize = 8;
const LONGEST_SUM: usize = 24;
/// More firings of one transition in a row are counted.
const LONGEST_SERIES: usize = 3;

/// `2 idle + lock`.
pub fn marking(net: &Net, marking: &[Entry]) -> String {
    sum(net, marking, usize::MAX)
}

/// `(2, 1, 0)`.
pub fn vector(net: &Net, marking: &[Entry]) -> String {
    tuple(net, &|place| count_in(marking, place).to_string())
}

/// The entries may be in any order.
pub(super) fn count_in(entries: &[Entry], place: PlaceId) -> Count {
    entries.iter().find(|&&(own, _)| own == place).map_or(0, |&(_, count)| count)
}

/// `(idle, lock, critical)`: the places, as a vector lists them.
pub fn vector_order(net: &Net) -> String {
    tuple(net, &|place| net.place(place).shown().to_owned())
}

pub(super) fn tuple(net: &Net, item: &dyn Fn(PlaceId) -> String) -> String {
    let items: Vec<String> = net.vector_order().places.into_iter().map(item).collect();
    format!("({})", items.join(", "))
}

/// A weighted sum of places, cut short if it is long.
pub fn short_sum(net: &Net, terms: &[(PlaceId, impl Display)]) -> String {
    sum(net, terms, LONGEST_SUM)
}

pub(super) fn sum(net: &Net, terms: &[(PlaceId, impl Display)], most: usize) -> String {
    let mut text = String::new();
    for (place, factor) in terms.iter().take(most) {
        let factor = factor.to_string();
        text += match (text.is_empty(), factor.starts_with('-')) {
            (true, false) => "",
            (true, true) => "−",
            (false, false) => " + ",
            (false, true) => " − ",
        };
        let size = factor.trim_start_matches('-');
        if size != "1" {
            text += &format!("{size} ");
        }
        text += net.place(*place).shown();
    }
    match terms.len() {
        0 => "the empty marking".into(),
        all if all > most => format!("{text} + … ({})", count(all - most, "more place")),
        _ => text,
    }
}

/// `a, b and c`, cut short if it is long.
pub fn list<'a>(names: impl ExactSizeIterator<Item = &'a str>) -> String {
    let all = names.len();
    let mut shown: Vec<&str> = names.take(LONGEST_LIST).collect();
    let last = if all > LONGEST_LIST {
        format!("{} more", all - LONGEST_LIST)
    } else {
        shown.pop().unwrap_or("nothing").into()
    };
    if shown.is_empty() { last } else { format!("{} and {last}", shown.join(", ")) }
}

pub fn places(net: &Net, places: &[PlaceId]) -> String {
    list(places.iter().map(|&place| net.place(place).shown()))
}

pub fn transitions(net: &Net, transitions: &[TransitionId]) -> String {
    list(transitions.iter().map(|&id| net.transition(id).name.shown()))
}

/// `+2`, `−1`.
pub fn signed(change: i64) -> String {
    format!("{}{}", if change < 0 { "−" } else { "+" }, change.unsigned_abs())
}

/// `3 places`, `1 place`.
pub fn count(number: usize, noun: &str) -> String {
    format!("{number} {noun}{}", if number == 1 { "" } else { "s" })
}

/// The same run, in which each repeat takes in the rounds that stand beside it.
pub fn joined_repeats(steps: &[Firing]) -> Vec<Firing> {
    let (mut joined, mut rest) = (Vec::new(), steps);
    while let [first, later @ ..] = rest {
        rest = later;
        let is_first_of_many =
            later.iter().take(LONGEST_SERIES).filter(|&it| it == first).count() == LONGEST_SERIES;
        let (mut times, body) = match first {
            Firing::Repeat(times, body) => (*times, &body[..]),
            Firing::Once(_) if is_first_of_many => (1, std::slice::from_ref(first)),
            Firing::Once(_) => {
                joined.push(first.clone());
                continue;
            }
        };
        while let Some((length, sum)) = rounds_at_end(&joined, body)
            .and_then(|(length, rounds)| Some((length, times.checked_add(rounds)?)))
        {
            joined.truncate(joined.len() - length);
            times = sum;
        }
        while !body.is_empty() && times < u64::MAX && rest.starts_with(body) {
            rest = &rest[body.len()..];
            times += 1;
        }
        joined.push(Firing::Repeat(times, body.to_vec()));
    }
    joined
}

/// If `steps` end in rounds of `body`: how many steps those are, and how many rounds.
fn rounds_at_end(steps: &[Firing], body: &[Firing]) -> Option<(usize, u64)> {
    match steps.last()? {
        Firing::Repeat(rounds, other) if other == body => Some((1, *rounds)),
        _ => (!body.is_empty() && steps.ends_with(body)).then_some((body.len(), 1)),
    }
}

/// `t1, (t2, t3) × 900`, up to `budget` names.
pub fn firings(net: &Net, steps: &[Firing], budget: &mut usize) -> String {
    let (steps, mut parts) = (joined_repeats(steps), Vec::new());
    for (at, step) in steps.iter().enumerate() {
        let is_last_name = at + 1 == steps.len() && matches!(step, Firing::Once(_));
        if *budget == 0 && !is_last_name {
            parts.push(format!("… ({})", count(steps.len() - at, "more step")));
            break;
        }
        parts.push(match step {
            Firing::Once(id) => {
                *budget = budget.saturating_sub(1);
                net.transition(*id).name.shown().to_owned()
            }
            Firing::Repeat(times, body) if matches!(body[..], [Firing::Once(_)]) => {
                format!("{} × {times}", firings(net, body, budget))
            }
            Firing::Repeat(times, body) => format!("({}) × {times}", firings(net, body, budget)),
        });
    }
    parts.join(", ")
}

fn witness(system: &System, witness: &Witness, verb: &str, mut budget: usize) -> String {
    let net = &system.net;
    let chosen = witness.initial.iter().filter(|&&(place, _)| system.start(place).at_least);
    let chosen: Vec<String> =
        chosen.map(|(place, count)| format!("{} = {count}", net.place(*place).shown())).collect();
    let start = if chosen.is_empty() {
        String::new()
    } else {
        format!(", starting with {}", list(chosen.iter().map(String::as_str)))
    };
    if witness.steps.is_empty() {
        return format!("the target is {verb} from the outset{start}");
    }
    format!("the target can be {verb}, by {}{start}", firings(net, &witness.steps, &mut budget))
}

/// One sentence that starts with `Safe`, `Unsafe` or `Unknown`, naming up to `budget` firings.
pub fn verdict(system: &System, target: &Target, outcome: &Outcome, budget: usize) -> String {
    let verb = if target.is_plainly_upward_closed() { "covered" } else { "reached" };
    match (&outcome.finding, outcome.witness()) {
        (Finding::Stopped(stop), _) => format!("Unknown: {stop}."),
        (_, Some(run)) => format!("Unsafe: {}.", witness(system, run, verb, budget)),
        _ => format!("Safe: the target can never be {verb}."),
    }
}

/// Which engine found a verdict, and what it rests on.
pub fn provenance(outcome: &Outcome) -> Option<String> {
    let engine = outcome.method?.description;
    match outcome.finding {
        Finding::Proved(_) => Some(format!("Found by {engine}; the proof was checked.")),
        Finding::SafeUncertified => Some(format!(
            "Found by {engine}; uncertified, since it rests on the SMT solver's word."
        )),
        Finding::Stopped(_) => None,
    }
}

pub fn bound(net: &Net, places: &[PlaceId], bound: &Bound) -> String {
    let sum = short_sum(net, &places.iter().map(|&place| (place, 1)).collect::<Vec<_>>());
    match bound {
        Bound::Exactly(most) => format!("The bound of {sum} is {most}."),
        Bound::Unbounded(_) => format!("{sum} is unbounded."),
        Bound::Unknown { at_least, stop } => {
            format!("The bound of {sum} is unknown, and at least {at_least}: {stop}.")
        }
    }
}
