//! The gallery's nets get every answer, each with a shortest run.

use crate::document;
use petricover::internal::analysis::{Argument, Survey};
use petricover::internal::certificate::{Firing, Witness, json};
use petricover::internal::format::Document;
use petricover::internal::limits::Limits;
use petricover::internal::net::{Count, Net, PlaceId, Target};
use petricover::internal::portfolio::SharedSystem;
use petricover::{Options, Verdict};
use std::collections::BTreeSet;

type Tokens = Vec<Count>;

fn gallery() -> Vec<(String, Document)> {
    let files = std::fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/www/gallery")).unwrap();
    let texts = files.map(|file| std::fs::read_to_string(file.unwrap().path()).unwrap());
    texts.map(|text| (text.clone(), document(&text))).collect()
}

fn length(steps: &[Firing]) -> usize {
    let each = |step: &Firing| match step {
        Firing::Once(_) => 1,
        Firing::Repeat(times, body) => *times as usize * length(body),
    };
    steps.iter().map(each).sum()
}

fn successors(net: &Net, tokens: &Tokens) -> Vec<Tokens> {
    let enabled = net.transitions().iter().filter(|t| t.is_enabled(|p| tokens[p.index()]));
    let fire = |effect: &[(PlaceId, i64)]| {
        let mut after = tokens.clone();
        for &(place, by) in effect {
            after[place.index()] = (i64::from(after[place.index()]) + by) as Count;
        }
        after
    };
    enabled.map(|t| fire(&t.effect_at(|p| tokens[p.index()].into()))).collect()
}

/// What fewer than `firings` firings reach.
fn within(net: &Net, start: &Tokens, firings: usize) -> BTreeSet<Tokens> {
    let (mut seen, mut level) = (BTreeSet::new(), vec![start.clone()]);
    for _ in 0..firings {
        level.retain(|tokens| seen.insert(tokens.clone()));
        level = level.iter().flat_map(|tokens| successors(net, tokens)).collect();
    }
    seen
}

fn start_of(net: &Net, run: &Witness) -> Tokens {
    let mut start = vec![0; net.places().len()];
    run.initial.iter().for_each(|&(place, count)| start[place.index()] = count as Count);
    start
}

/// What a run from the same start reaches with fewer firings.
fn sooner(net: &Net, run: &Witness) -> BTreeSet<Tokens> {
    within(net, &start_of(net, run), length(&run.steps))
}

fn is_in(net: &Net, target: &Target, tokens: &Tokens) -> bool {
    target.formula(net).holds_throughout(|place| Some(tokens[place.index()])) == Some(true)
}

#[test]
fn each_run_into_a_target_is_a_shortest_one() {
    let mut runs = 0;
    for (text, own) in gallery() {
        let (net, mut asked) = (&own.system.net, petricover::Net::parse(&*text).unwrap());
        for (is_own, target) in
            own.target.iter().map(|it| (true, it.searched())).chain([(false, &Target::Deadlock)])
        {
            if !is_own {
                asked.set_target("deadlock").unwrap();
            }
            let answer = asked.problem().unwrap().check(&Options::default());
            assert_ne!(answer.verdict(), Verdict::Unknown, "{text}");
            let proof = json::read(net, &answer.certificate().unwrap().to_json()).unwrap();
            if let petricover::internal::certificate::Certificate::Unsafe(run) = proof {
                assert!(
                    !sooner(net, &run).iter().any(|it| is_in(net, target, it)),
                    "{text}{answer}"
                );
                runs += 1;
            }
        }
    }
    assert!(runs >= 10, "{runs}");
}

#[test]
fn each_property_is_answered_and_refuted_by_a_shortest_run() {
    /// Enough for a gallery net to get anywhere that it can.
    const FAR: usize = 14;
    for (text, Document { system, .. }) in gallery() {
        let facts = Survey::new(&SharedSystem::new(&system)).into_facts(Limits::default());
        let net = &system.net;
        for property in facts.properties() {
            let finding = facts.finding(property).unwrap_or_else(|| panic!("{property:?}\n{text}"));
            let is_shortest = match &finding.reason {
                Argument::Crowds(run, _) => {
                    sooner(net, run).iter().all(|it| facts.own_places().all(|p| it[p.index()] < 2))
                }
                Argument::Deadlock(run) => {
                    sooner(net, run).iter().all(|it| !successors(net, it).is_empty())
                }
                Argument::NoReturn(run, _) => sooner(net, run)
                    .iter()
                    .all(|it| within(net, it, FAR).contains(&start_of(net, run))),
                Argument::Starves(run, starved, _) => sooner(net, run).iter().all(|it| {
                    let future = within(net, it, FAR);
                    let fires = |&id| {
                        future.iter().any(|at| net.transition(id).is_enabled(|p| at[p.index()]))
                    };
                    starved.iter().any(fires)
                }),
                _ => true,
            };
            assert!(is_shortest, "{property:?}: {finding:?}\n{text}");
        }
    }
}
