//! Invariants, siphons and traps against naive enumeration.

use crate::support::process::petricover;
use crate::support::random::{bounded_problems, config, problems};
use crate::{MUTEX, document};
use dashu_ratio::RBig;
use petricover::internal::limits::Limits;
use petricover::internal::net::{Marking, Net, Transition};
use petricover::internal::structure::{Structure, minimal_siphons, place_invariants};
use proptest::prelude::*;
use std::collections::BTreeSet;

type Sides = fn(&Transition) -> &Marking;

fn members(set: u32) -> Vec<usize> {
    (0..32).filter(|index| set >> index & 1 == 1).collect()
}

/// The minimal sets in which whatever `feeds` them is `held` by them too.
fn closed_sets(net: &Net, feeds: Sides, held: Sides) -> BTreeSet<Vec<usize>> {
    let meets = |side: &Marking, set: u32| side.places().any(|place| set >> place.0 & 1 == 1);
    let is_closed =
        |&set: &u32| net.transitions().iter().all(|t| !meets(feeds(t), set) || meets(held(t), set));
    let all: Vec<u32> = (1..1 << net.places().len()).filter(is_closed).collect();
    let is_minimal = |&&set: &&u32| all.iter().all(|&other| other == set || other & !set != 0);
    all.iter().filter(is_minimal).map(|&set| members(set)).collect()
}

/// The weights of these rows that add up to zero, if they are positive and the only ones up to
/// scale. The last is 1.
fn only_kernel(matrix: &[Vec<i64>], rows: &[usize]) -> Option<Vec<RBig>> {
    let equation = |column: usize| rows.iter().map(|&row| matrix[row][column].into()).collect();
    let mut equations: Vec<Vec<RBig>> = (0..matrix[0].len()).map(equation).collect();
    let last = rows.len() - 1;
    for at in 0..last {
        let pivot = (at..equations.len()).find(|&other| !equations[other][at].is_zero())?;
        equations.swap(at, pivot);
        let unit: Vec<RBig> = equations[at].iter().map(|x| x / &equations[at][at]).collect();
        for equation in &mut equations {
            *equation = equation.iter().zip(&unit).map(|(x, u)| x - u * &equation[at]).collect();
        }
        equations[at] = unit;
    }
    let (solved, rest) = equations.split_at(last);
    let weights: Vec<RBig> = solved.iter().map(|it| -&it[last]).chain([RBig::ONE]).collect();
    let is_solution = rest.iter().all(|equation| equation[last].is_zero());
    (is_solution && weights.iter().all(|weight| *weight > RBig::ZERO)).then_some(weights)
}

fn semiflows(matrix: &[Vec<i64>]) -> BTreeSet<Vec<(usize, u64)>> {
    let whole = |rows: Vec<usize>| {
        let weights = only_kernel(matrix, &rows)?;
        let scaled = |by: u64| weights.iter().map(move |weight| weight * RBig::from(by));
        let least = (1..).find(|&by| scaled(by).all(|weight| weight.denominator().is_one()))?;
        let counts = scaled(least).map(|weight| weight.numerator().try_into().unwrap());
        Some(rows.into_iter().zip(counts).collect())
    };
    (1..1 << matrix.len()).map(members).filter_map(whole).collect()
}

proptest! {
    #![proptest_config(config(1_000))]

    #[test]
    fn each_list_is_that_of_naive_enumeration(problem in prop_oneof![problems(), bounded_problems()]) {
        let (net, found) = (&problem.net, Structure::of(&problem.net, 1_000, Limits::default()));
        prop_assert!(found.is_complete());
        let change = |p, t: &Transition| i64::from(t.post().count(p)) - i64::from(t.pre().count(p));
        let by_place: Vec<Vec<i64>> =
            net.place_ids().map(|p| net.transitions().iter().map(|t| change(p, t)).collect()).collect();
        let by_transition: Vec<Vec<i64>> =
            net.transitions().iter().map(|t| net.place_ids().map(|p| change(p, t)).collect()).collect();

        let places = found.places.items.iter().map(|it| it.iter().map(|e| (e.0.index(), e.1)).collect());
        prop_assert_eq!(places.collect::<Vec<Vec<_>>>(), Vec::from_iter(semiflows(&by_place)));
        let counts = found.transitions.items.iter().map(|it| it.iter().map(|e| (e.0.index(), e.1)).collect());
        prop_assert_eq!(counts.collect::<Vec<Vec<_>>>(), Vec::from_iter(semiflows(&by_transition)));
        for (sets, expected) in [
            (found.siphons, closed_sets(net, Transition::post, Transition::pre)),
            (found.traps, closed_sets(net, Transition::pre, Transition::post)),
        ] {
            let sets = sets.items.iter().map(|set| set.iter().map(|place| place.index()).collect());
            prop_assert_eq!(sets.collect::<Vec<Vec<_>>>(), Vec::from_iter(expected));
        }
    }
}

/// A ring of forks and joins, with 2 to the power of `stages` invariants, siphons and traps.
fn diamonds(stages: usize) -> String {
    (0..stages).map(|n| format!("a{n} + b{n} -> a{0} + b{0}\n", (n + 1) % stages)).collect()
}

#[test]
fn a_list_that_is_too_long_is_cut_and_each_item_is_still_minimal() {
    for (stages, most, is_complete) in [(5, 32, true), (5, 31, false), (20, 50, false)] {
        let net = document(&diamonds(stages)).system.net;
        let invariants = place_invariants(&net.relaxed(), most, Limits::default());
        let siphons = minimal_siphons(&net.relaxed(), most, Limits::default());
        assert_eq!((invariants.is_complete, invariants.items.len()), (is_complete, most));
        assert_eq!((siphons.is_complete, siphons.items.len()), (is_complete, most));
        assert!(invariants.items.iter().all(|sum| sum.len() == stages));
        assert!(siphons.items.iter().all(|set| set.len() == stages));
    }
}

/// Work is counted, and a list is cut where that grows with the square of these sizes.
#[test]
fn a_long_chain_and_a_long_ring_are_listed_in_full() {
    const PLACES: usize = 40_000;
    for (transitions, cycles, set_size) in [(PLACES - 1, 0, 1), (PLACES, 1, PLACES)] {
        let text: String =
            (0..transitions).map(|n| format!("p{n} -> p{}\n", (n + 1) % PLACES)).collect();
        let found = Structure::of(&document(&text).system.net, 10, Limits::default());
        assert!(found.is_complete());
        assert_eq!(Vec::from_iter(found.places.items.iter().map(Vec::len)), [PLACES]);
        assert_eq!(found.transitions.items.len(), cycles);
        for sets in [found.siphons, found.traps] {
            assert_eq!(Vec::from_iter(sets.items.iter().map(Vec::len)), [set_size]);
        }
    }
}

#[test]
fn the_command_line_lists_them_and_says_when_it_cuts() {
    let whole = petricover("invariants - --json", MUTEX);
    let expected = r#"{"places":[{"idle":1,"critical":1},{"lock":1,"critical":1}],"transitions":[{"enter":1,"leave":1}],"siphons":[["idle","critical"],["lock","critical"]],"traps":[["idle","critical"],["lock","critical"]],"complete":true}"#;
    assert_eq!((whole.status, whole.out.trim()), (0, expected));
    let cut = petricover("invariants -", &diamonds(11));
    assert!(cut.status == 3 && cut.out.contains("the list is cut after 2000"));
}
