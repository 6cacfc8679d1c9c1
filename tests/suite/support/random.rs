//! Seeded random nets.

use petricover::internal::net::{Initial, Marking, Name, Net, PlaceId, Problem, Transition};
use petricover::internal::upward::minimal;
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};

/// `PETRICOVER_SEED` tries other nets than the usual ones.
pub fn config(cases: u32) -> Config {
    let seed = std::env::var("PETRICOVER_SEED").map_or(2016, |seed| seed.parse().unwrap());
    Config { cases, rng_seed: RngSeed::Fixed(seed), failure_persistence: None, ..Config::default() }
}

pub fn marking_of(counts: &[u32]) -> Marking {
    Marking::join(counts.iter().zip(0..).map(|(&count, place)| (PlaceId(place), count)).collect())
}

fn counts(places: usize, most: u32) -> impl Strategy<Value = Vec<u32>> {
    vec(prop_oneof![5 => Just(0), 3 => Just(1), 1 => 1..=most], places)
}

fn sized(
    places: usize,
    most_transitions: usize,
    at_least_odds: f64,
) -> impl Strategy<Value = Problem> {
    // A transition that takes nothing makes most targets trivially coverable.
    let pre = (counts(places, 3), 0..places, 0..8).prop_map(|(mut counts, place, odds)| {
        counts[place] = counts[place].max((odds > 0).into());
        counts
    });
    let target = (counts(places, 4), 0..places, 1..4_u32).prop_map(|(mut counts, place, more)| {
        counts[place] += more;
        marking_of(&counts)
    });
    let initial =
        vec((prop_oneof![Just(0), Just(1), 0..5_u32], prop::bool::weighted(at_least_odds)), places);
    (vec((pre, counts(places, 3)), 1..=most_transitions), initial, vec(target, 1..3)).prop_map(
        move |(arcs, initial, targets)| {
            let transition = |((pre, post), n): (&(Vec<u32>, Vec<u32>), u32)| {
                Transition::new(Name::new(format!("t{n}")), marking_of(pre), marking_of(post))
            };
            Problem::new(
                Net::new(
                    (0..places).map(|n| Name::new(format!("p{n}"))).collect(),
                    arcs.iter().zip(1..).map(transition).collect(),
                ),
                initial
                    .into_iter()
                    .map(|(tokens, at_least)| Initial { tokens, at_least })
                    .collect(),
                minimal(targets),
            )
        },
    )
}

pub fn problems() -> impl Strategy<Value = Problem> {
    (2..=5_usize).prop_flat_map(|places| sized(places, 5, 0.1))
}

/// Small enough for Fourier–Motzkin elimination.
pub fn tiny_problems() -> impl Strategy<Value = Problem> {
    (2..=4_usize).prop_flat_map(|places| sized(places, 4, 0.08))
}

/// No transition adds to the number of tokens, so every state can be listed.
pub fn bounded_problems() -> impl Strategy<Value = Problem> {
    (2..=6_usize).prop_flat_map(|places| sized(places, 7, 0.0)).prop_map(|problem| {
        let trimmed = |t: &Transition| {
            let mut room = t.pre().total() as u32;
            let post = t.post().iter().map(|&(place, count)| {
                let kept = count.min(room);
                room -= kept;
                (place, kept)
            });
            Transition::new(t.name.clone(), t.pre().clone(), Marking::join(post.collect()))
        };
        let net = Net::new(
            problem.net.places().to_vec(),
            problem.net.transitions().iter().map(trimmed).collect(),
        );
        Problem::new(net, problem.system.initial, problem.targets)
    })
}

/// Every count is scaled to near 10^9 and nudged by up to one, so floats cannot tell the answer.
pub fn huge_problems() -> impl Strategy<Value = Problem> {
    (tiny_problems(), any::<u64>()).prop_map(|(problem, seed)| {
        let mut random = fastrand::Rng::with_seed(seed);
        let mut grow =
            |count: u32| if count == 0 { 0 } else { count * 499_999_993 + random.u32(0..4) / 3 };
        let initial = problem
            .initial
            .iter()
            .map(|start| Initial { tokens: grow(start.tokens), ..*start })
            .collect();
        let mut scaled =
            |marking: &Marking| Marking::join(marking.iter().map(|&(p, n)| (p, grow(n))).collect());
        let transitions = problem
            .net
            .transitions()
            .iter()
            .map(|t| Transition::new(t.name.clone(), scaled(t.pre()), scaled(t.post())))
            .collect();
        let targets = minimal(problem.targets.iter().map(scaled).collect());
        Problem::new(Net::new(problem.net.places().to_vec(), transitions), initial, targets)
    })
}

/// A problem with a few markings over its places, in halves of a token.
pub fn with_halves(
    problems: impl Strategy<Value = Problem>,
) -> impl Strategy<Value = (Problem, Vec<Vec<u32>>)> {
    problems.prop_flat_map(|problem| {
        let halves =
            vec(prop_oneof![3 => Just(0), 2 => Just(2), 2 => 0..7_u32], problem.initial.len());
        (Just(problem), vec(halves, 4))
    })
}

/// Processes of one token each, whose steps test and move those of the others. The state equation
/// says little about them.
pub fn protocols() -> impl Strategy<Value = Problem> {
    const PROCESSES: usize = 2;
    const STATES: usize = 3;
    let part = prop_oneof![1 => Just(None), 3 => (0..STATES, 0..STATES).prop_map(Some)];
    vec(vec(part, PROCESSES), 3..9).prop_map(|steps| {
        let transition = |(moves, n): (&Vec<Option<(usize, usize)>>, u32)| {
            let side = |state: fn((usize, usize)) -> usize| {
                let place = |(own, step): (usize, &Option<_>)| {
                    Some((PlaceId((own * STATES + state((*step)?)) as u32), 1))
                };
                Marking::join(moves.iter().enumerate().filter_map(place).collect())
            };
            Transition::new(Name::new(format!("t{n}")), side(|step| step.0), side(|step| step.1))
        };
        let places = 0..PROCESSES * STATES;
        let start = |place| Initial { tokens: u32::from(place % STATES == 0), at_least: false };
        let names = places.clone().map(|n| Name::new(format!("p{n}"))).collect();
        let net = Net::new(names, steps.iter().zip(1..).map(transition).collect());
        Problem::new(net, places.map(start).collect(), Vec::new())
    })
}
