//! Half-spaces whose parts keep their remainders.

use crate::problem;
use crate::support::naive;
use crate::support::random::{bounded_problems, config};
use petricover::Verdict;
use petricover::internal::certificate::{Certificate, Exclusions, Invariant, Safety};
use petricover::internal::limits::Limits;
use petricover::internal::net::{Initial, Marking, Net, PlaceId, Problem, Transition};
use petricover::internal::search::{Engine, Outcome};
use proptest::prelude::*;
use proptest::test_runner::TestRunner;
use std::cell::Cell;

fn best_first(problem: &Problem) -> Outcome {
    crate::engines::solve_by(problem, &[Engine::BestFirst], Limits::default())
}

fn has_split_sum(outcome: &Outcome) -> bool {
    matches!(outcome.certificate(), Some(Certificate::Safe(Safety { invariant: Invariant::Basis { exclusions, .. }, .. })) if !exclusions.split_sums.is_empty())
}

/// A bounded net in which most transitions move tokens in lots, and the most that its first place holds.
fn lots_with_bound() -> impl Strategy<Value = (Problem, u32)> {
    (bounded_problems(), 2..=3_u32, any::<u64>()).prop_map(|(problem, lot, seed)| {
        let mut random = fastrand::Rng::with_seed(seed);
        let in_lots = |t: &Transition| {
            let lot = if random.u8(..4) > 0 { lot } else { 1 };
            let scaled =
                |side: &Marking| Marking::join(side.iter().map(|&(p, n)| (p, n * lot)).collect());
            Transition::new(t.name.clone(), scaled(t.pre()), scaled(t.post()))
        };
        let net = Net::new(
            problem.net.places().to_vec(),
            problem.net.transitions().iter().map(in_lots).collect(),
        );
        let initial = problem
            .initial
            .iter()
            .map(|&start| Initial { tokens: random.u32(..9), ..start })
            .collect();
        let problem = Problem::new(net, initial, problem.targets);
        let most = naive::reachable(&problem).iter().map(|state| state[0]).max().unwrap();
        (problem, most as u32)
    })
}

fn asking(problem: &Problem, count: u32) -> Problem {
    Problem { targets: vec![Marking::join(vec![(PlaceId(0), count)])], ..problem.clone() }
}

#[test]
fn remainders_settle_what_would_take_millions_of_markings() {
    let ring = "2 a -> 2 b\n2 b -> 2 c\n2 c -> 2 a\nb ->\ninit: a = 2000001\ntarget: c >= 2000001";
    let rooms = "a -> x\nx -> a\nb -> y\ny -> b\na + x -> b + y\nb + y -> a + x\ninit: a = 2000001\ntarget: y >= 2000001";
    for text in [ring, rooms] {
        assert!(has_split_sum(&best_first(&problem(text))), "{text}");
    }
}

#[test]
fn the_search_with_split_sums_finds_each_bound() {
    let with_split = Cell::new(0);
    let result = TestRunner::new(config(3000)).run(&lots_with_bound(), |(problem, most)| {
        prop_assert_eq!(best_first(&asking(&problem, most)).verdict(), Verdict::Unsafe);
        let beyond = best_first(&asking(&problem, most + 1));
        prop_assert_eq!(beyond.verdict(), Verdict::Safe);
        with_split.set(with_split.get() + u32::from(has_split_sum(&beyond)));
        Ok(())
    });
    result.unwrap();
    assert!(with_split.get() >= 30, "{}", with_split.get());
}

proptest! {
    #![proptest_config(config(1500))]

    #[test]
    fn no_split_of_the_token_count_excludes_a_coverable_marking((problem, most) in lots_with_bound(), part_of in prop::array::uniform6(0..4_usize)) {
        let mut parts = vec![Vec::new(); 4];
        problem.net.place_ids().for_each(|place| parts[part_of[place.index()]].push((place, 1)));
        let exclusions = Exclusions { split_sums: vec![parts], ..Exclusions::default() };
        let certificate = Certificate::Safe(Safety::of(Invariant::Basis { basis: Vec::new(), exclusions }));
        prop_assert!(certificate.check(&asking(&problem, most)).is_err_and(|invalid| invalid.0.contains("left open")));
    }
}
