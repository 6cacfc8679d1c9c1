//! A certificate in words: what it claims, and why that settles the question.

use super::proof::{siphon, summarise_steps};
use super::words::{self, count};
use crate::certificate::{
    Certificate, Classes, Exclusions, Firing, Invariant, Lasso, OmegaMarking, Safety, Witness,
};
use crate::net::{Net, PlaceId, PlainNet, PlainSystem, System, TransitionId};

/// A longer list is cut short, and says so.
const MOST_LISTED: usize = 12;
const MOST_FIRINGS_NAMED: usize = 200;

/// A sentence, and the list that it introduces.
pub type Paragraph = (String, Vec<String>);

pub fn explain(system: &System, certificate: &Certificate) -> Vec<Paragraph> {
    match certificate {
        Certificate::Unsafe(witness) => run(&system.net, witness),
        Certificate::Safe(safety) => {
            let is_relaxed = system.net.plain().is_none() && speaks_of_relaxed_net(safety);
            let relaxed = "Sums, siphons and traps here hold even if inhibitors are left out, and \
                           resets and moves happen at any time. That only adds runs.";
            let system = system.relaxed();
            [
                Vec::from_iter(is_relaxed.then(|| plain(relaxed))),
                premises(&system.net, safety),
                invariant(&system, &safety.invariant),
            ]
            .concat()
        }
        Certificate::Lasso(run) => lasso(&system.net, run),
        Certificate::Unbounded(pump) => vec![plain(format!(
            "A run has a loop that adds tokens to {} and takes none away elsewhere. So it can be \
             repeated, for as many tokens as you like.",
            words::places(&system.net, &pump.places)
        ))],
    }
}

fn speaks_of_relaxed_net(safety: &Safety) -> bool {
    match &safety.invariant {
        Invariant::Basis { exclusions, .. } => {
            !safety.siphon.is_empty() || *exclusions != Exclusions::default()
        }
        Invariant::Closed(_) | Invariant::Classes(_) | Invariant::Diagram(_) => false,
        Invariant::Cover(_) | Invariant::Unreachable(_) | Invariant::Cases(_) => true,
    }
}

fn plain(sentence: impl Into<String>) -> Paragraph {
    (sentence.into(), Vec::new())
}

fn listing<T>(sentence: &str, all: &[T], spell: &dyn Fn(&T) -> String) -> Option<Paragraph> {
    let mut items: Vec<String> = all.iter().take(MOST_LISTED).map(spell).collect();
    if all.len() > MOST_LISTED {
        items.push(format!("and {} more, which the file has", all.len() - MOST_LISTED));
    }
    (!all.is_empty()).then(|| (sentence.into(), items))
}

fn run(net: &Net, witness: &Witness) -> Vec<Paragraph> {
    let start = format!("Start with {}.", words::short_sum(net, &witness.initial));
    if witness.steps.is_empty() {
        return vec![plain(start + " That meets the target already.")];
    }
    let firings = words::firings(net, &witness.steps, &mut { MOST_FIRINGS_NAMED });
    vec![
        (start + " Fire these transitions in turn:", vec![firings]),
        plain("Each finds the tokens that it needs, and the last marking meets the target."),
    ]
}

fn lasso(net: &Net, lasso: &Lasso) -> Vec<Paragraph> {
    let listed = |sentence: String, steps: &[TransitionId]| {
        (sentence, vec![words::firings(net, &Firing::each(steps), &mut { MOST_FIRINGS_NAMED })])
    };
    let start = format!("Start with {}.", words::short_sum(net, &lasso.initial));
    let mut all = vec![match lasso.steps.is_empty() {
        true => plain(start),
        false => listed(start + " Fire these transitions in turn:", &lasso.steps),
    }];
    match lasso.cycle.as_deref() {
        None => all.push(plain("That breaks the claim, however the run goes on.")),
        Some([]) => all.push(plain("Then nothing can fire, and the claim is false of this run.")),
        Some(cycle) => all.extend([
            listed("Then repeat these for ever:".into(), cycle),
            plain(
                "Each round leaves the tokens that the next one needs. The run is as fair as the \
                 net asks, and the claim is false of it.",
            ),
        ]),
    }
    all
}

fn premises(net: &PlainNet, safety: &Safety) -> Vec<Paragraph> {
    let mut all = Vec::new();
    if !safety.unbounded.is_empty() {
        let places = words::places(net, &safety.unbounded);
        all.push(plain(format!("Allow any number of tokens in {places}. That only adds runs.")));
    }
    if !safety.siphon.is_empty() {
        let siphon = siphon(net, &safety.siphon, false);
        all.push(plain(format!("{siphon}. So whatever needs a token there never fires.")));
    }
    if safety.pairs.is_some() {
        all.push(plain(
            "A table lists the pairs of places that may hold tokens together. It has those of the \
             start, and no firing leads out of it. So any other pair never happens.",
        ));
    }
    all
}

fn invariant(system: &PlainSystem, invariant: &Invariant) -> Vec<Paragraph> {
    let net = &system.net;
    let with_omega = |marking: &OmegaMarking| {
        let held = |count: u64| if count == u64::MAX { "ω".into() } else { count.to_string() };
        let terms: Vec<(PlaceId, String)> = marking.iter().map(|it| (it.0, held(it.1))).collect();
        words::short_sum(net, &terms)
    };
    let closed = "Any firing leads to one of them again, and none meets the target.";
    let parts = match invariant {
        Invariant::Basis { basis, exclusions } if basis.is_empty() => {
            let end = plain("That rules the target out.");
            [excluded(system, exclusions), vec![Some(end)]].concat()
        }
        Invariant::Basis { basis, exclusions } => {
            let opening = "The start covers none of these markings, which are the basis:";
            let end = "The target is above one of them, or is ruled out. So is each predecessor \
                       of each of them. So no way back from the target leads to the start.";
            let basis = listing(opening, basis, &|marking| words::short_sum(net, marking));
            [vec![basis], excluded(system, exclusions), vec![Some(plain(end))]].concat()
        }
        Invariant::Cover(markings) => vec![
            listing("The start is below one of these markings:", markings, &with_omega),
            Some(plain("Any firing leads below one of them again, and none covers the target.")),
        ],
        Invariant::Closed(markings) => vec![
            listing("The start is one of these markings:", markings, &with_omega),
            Some(plain(closed)),
        ],
        Invariant::Classes(Classes { threshold, modulus, members }) => {
            let steps =
                if *modulus > 1 { format!(", in steps of {modulus}") } else { String::new() };
            let opening = format!(
                "Let a count of {threshold} or more stand for the larger ones too{steps}. Then the \
                 start is one of these markings:"
            );
            vec![
                listing(&opening, members, &|marking| words::short_sum(net, marking)),
                Some(plain(closed)),
            ]
        }
        Invariant::Diagram(diagram) => vec![Some(plain(format!(
            "A decision diagram of {} stands for a set of markings. The start is one of them. {closed}",
            count(diagram.nodes.len(), "node")
        )))],
        Invariant::Unreachable(steps) => vec![Some(plain(format!(
            "Not even fractions of firings reach just these tokens, because {}.",
            summarise_steps(&system.with_hidden_supplies(), steps)
        )))],
        Invariant::Cases(cases) => vec![Some(plain(format!(
            "The firings of a run into the target would add up to a solution of the state \
             equation. The proof goes through the cases, and leaves no such solution. It has {}.",
            count(cases.lemmas.len(), "step")
        )))],
    };
    parts.into_iter().flatten().collect()
}

fn excluded(system: &PlainSystem, exclusions: &Exclusions) -> Vec<Option<Paragraph>> {
    let sum = |terms: &Vec<(PlaceId, u64)>| words::short_sum(&system.net, terms);
    let capped = |terms: &Vec<(PlaceId, u64)>| {
        let held = terms.iter().map(|&(p, w)| u128::from(w) * u128::from(system.start(p).tokens));
        format!("{} ≤ {}", sum(terms), held.sum::<u128>())
    };
    vec![
        listing(
            "No firing raises these sums, so a marking that needs more is ruled out:",
            &exclusions.half_spaces,
            &capped,
        ),
        listing(
            "Each part of these sums changes in fixed steps, so what a marking needs of it can be \
             rounded up. No firing raises the whole sum:",
            &exclusions.split_sums,
            &|parts| {
                parts.iter().map(|it| format!("({})", sum(it))).collect::<Vec<_>>().join(" + ")
            },
        ),
        listing(
            "These markings are ruled out, since not even fractions of firings cover them:",
            &exclusions.refuted,
            &|(marking, steps)| {
                let marking = words::short_sum(&system.net, marking);
                format!("{marking}, because {}", summarise_steps(system, steps))
            },
        ),
    ]
}
