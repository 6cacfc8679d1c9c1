//! Each operation against plain sets, on seeded random input.

use super::{Forest, Node, Order, Race};
use crate::certificate::Diagram;
use crate::limits::{Coroutine, Limits, Resumable, Stop};
use crate::net::{
    Count, Formula, Initial, Marking, Name, Net, PlaceId, SpecialArc, System, Target, Transition,
    covers,
};
use fastrand::Rng;
use std::collections::BTreeSet;

const PLACES: u32 = 4;
type Plain = BTreeSet<Marking>;

fn run<T>(block: impl Future<Output = T> + Send + 'static) -> T {
    Coroutine::new(async move { Ok(block.await) }).finish(Limits::default()).unwrap()
}

fn places() -> impl Iterator<Item = PlaceId> {
    (0..PLACES).map(PlaceId)
}

fn marking(random: &mut Rng, most: Count) -> Marking {
    Marking::join(places().map(|place| (place, random.u32(..=most) * random.u32(..2))).collect())
}

fn markings(random: &mut Rng) -> Vec<Marking> {
    (0..random.usize(..14)).map(|_| marking(random, 3)).collect()
}

fn order(random: &mut Rng) -> Order {
    let mut all: Vec<_> = places().collect();
    random.shuffle(&mut all);
    Order::new(all)
}

/// No transition gives more than it takes. Some have an inhibitor or a reset.
fn system(random: &mut Rng) -> System {
    let transition = |random: &mut Rng| {
        let pre = marking(random, 2);
        let post = (0..pre.total()).map(|_| (PlaceId(random.u32(..PLACES)), 1)).collect();
        let place = PlaceId(random.u32(..PLACES));
        let special = match random.u8(..8) {
            0 => vec![SpecialArc::Inhibitor(place, random.u32(1..4))],
            1 => vec![SpecialArc::Reset(place)],
            _ => Vec::new(),
        };
        Transition::new(Name::new("t"), pre, Marking::sum(post).unwrap()).with_special(special)
    };
    let transitions = (0..random.usize(1..7)).map(|_| transition(random)).collect();
    let net = Net::new(places().map(|_| Name::new("p")).collect(), transitions);
    System {
        net,
        initial: places().map(|_| Initial { tokens: random.u32(..4), at_least: false }).collect(),
    }
}

fn fire(transition: &Transition, from: &Marking) -> Option<Marking> {
    transition.is_enabled(|place| from.count(place)).then(|| {
        let effect = transition.effect_at(|place| from.count(place).into());
        effect
            .iter()
            .fold(from.clone(), |to, &(p, by)| to.with(p, (i64::from(from.count(p)) + by) as Count))
    })
}

fn successors(net: &Net, from: &Marking) -> Vec<Marking> {
    net.transitions().iter().filter_map(|transition| fire(transition, from)).collect()
}

fn closure(mut set: Plain, more: impl Fn(&Plain) -> Vec<Marking>) -> Plain {
    loop {
        let size = set.len();
        set.extend(more(&set));
        if set.len() == size {
            return set;
        }
    }
}

fn minimal(set: impl IntoIterator<Item = Marking>) -> Plain {
    let set = Plain::from_iter(set);
    set.iter()
        .filter(|it| !set.iter().any(|other| other != *it && covers(it, other)))
        .cloned()
        .collect()
}

/// Every marking with up to `most` tokens in each place.
fn cube(most: Count) -> Vec<Marking> {
    let digits =
        |n: u32| places().map(move |place| (place, n / (most + 1).pow(place.0) % (most + 1)));
    (0..(most + 1).pow(PLACES)).map(|n| Marking::join(digits(n).collect())).collect()
}

fn formula(random: &mut Rng, least_factor: i128) -> Formula {
    Formula::new(|circuit| {
        let mut groups = Vec::new();
        for _ in 0..random.usize(1..4) {
            let mut parts = Vec::new();
            for _ in 0..random.usize(1..3) {
                let terms: Vec<_> = (0..random.usize(1..4))
                    .map(|_| (PlaceId(random.u32(..PLACES)), random.i128(least_factor..3)))
                    .collect();
                let atom = circuit.at_least(terms, random.i128(1..5)).unwrap();
                parts.push(atom.negated_if(least_factor < 0 && random.bool()));
            }
            groups.push(circuit.all(parts));
        }
        circuit.any(groups)
    })
}

fn holds(formula: &Formula, marking: &Marking) -> bool {
    formula.holds_throughout(|place| Some(marking.count(place))).unwrap()
}

fn has(diagram: &Diagram, marking: &Marking) -> bool {
    let step = |node: usize, &place: &PlaceId| {
        let count = marking.count(place).into();
        let mut edges = diagram.nodes[node - 1].iter();
        Some(edges.find(|edge| (edge.counts.least..=edge.counts.most).contains(&count))?.child)
    };
    diagram.places.iter().try_fold(diagram.nodes.len(), step).is_some()
}

#[track_caller]
fn assert_is(forest: &Forest, set: Node, expected: impl IntoIterator<Item = Marking>) {
    let listed: Vec<_> = forest.markings(set).collect();
    assert_eq!(Plain::from_iter(listed.clone()).len(), listed.len());
    assert_eq!(Plain::from_iter(listed), Plain::from_iter(expected));
}

#[test]
fn sets_unite_meet_and_are_counted_as_plain_sets_are() {
    run(async {
        for seed in 0..400 {
            let random = &mut Rng::with_seed(seed);
            let mut forest =
                if seed % 2 == 0 { Forest::new } else { Forest::sparse }(order(random));
            let (a, b) = (markings(random), markings(random));
            let (mut one, other) = (forest.set_of(&a).await, forest.set_of(&b).await);
            let (a, b) = (Plain::from_iter(a), Plain::from_iter(b));
            let results = [
                (forest.union(one, other).await, &a | &b),
                (forest.intersection(one, other).await, &a & &b),
                (forest.difference(one, other).await, &a - &b),
            ];
            for (set, expected) in results {
                assert_eq!(forest.count(set).await, expected.len().into());
                assert_eq!(forest.set_of(&Vec::from_iter(expected.clone())).await, set);
                assert_is(&forest, set, expected);
            }
            assert!(b.iter().all(|it| forest.contains(one, it) == a.contains(it)));
            let terms: Vec<_> = places().map(|place| (place, random.i64(-2..4))).collect();
            let heavy = forest.at_least(one, &terms, 3).await;
            let weight =
                |it: &Marking| terms.iter().map(|&(p, n)| n * i64::from(it.count(p))).sum::<i64>();
            assert_is(&forest, heavy, a.iter().filter(|it| weight(it) >= 3).cloned());
            forest.keep_only(vec![&mut one]).await;
            assert_eq!(forest.node_count(), 2 + forest.nodes_of(&[one]).len());
            assert_is(&forest, one, a);
        }
    });
}

#[test]
fn bases_are_those_of_plain_sets() {
    run(async {
        let cube = cube(4);
        for seed in 0..300 {
            let random = &mut Rng::with_seed(seed);
            let mut forest = Forest::sparse(order(random));
            let (a, b) = (markings(random), markings(random));
            let (one, other) = (forest.set_of(&a).await, forest.set_of(&b).await);
            let is_above_b = |it: &Marking| b.iter().any(|below| covers(it, below));

            let outside = forest.not_above(one, other).await;
            assert_is(&forest, outside, a.iter().filter(|it| !is_above_b(it)).cloned());
            let least = forest.minimal(one).await;
            assert_is(&forest, least, minimal(a.clone()));
            let joined = forest.join(one, other).await;
            let joins =
                a.iter().flat_map(|x| b.iter().map(move |y| Marking::join([&x[..], y].concat())));
            assert_is(&forest, joined, joins);
            for marking in &a {
                let found = forest.find_below(other, marking);
                assert_eq!(found.is_some(), is_above_b(marking));
                assert!(found.is_none_or(|it| b.contains(&it) && covers(marking, &it)));
            }
            if !is_above_b(&Marking::default()) {
                let complement = forest.certified_complement(other).await;
                assert!(cube.iter().all(|it| has(&complement, it) != is_above_b(it)), "{seed}");
            }
            let target = formula(random, 1);
            let basis = forest.basis_of(&Target::Linear(target.clone())).await.unwrap();
            assert_is(
                &forest,
                basis,
                minimal(cube.iter().filter(|it| holds(&target, it)).cloned()),
            );
        }
    });
}

#[test]
fn predecessors_are_the_least_markings_from_which_a_firing_covers() {
    run(async {
        let cube = cube(5);
        for seed in 0..150 {
            let random = &mut Rng::with_seed(seed);
            let (net, goals) = (system(random).net, markings(random));
            let mut forest = Forest::sparse(order(random));
            let (rule, set) =
                (forest.rule(&net, net.transition_ids()), forest.set_of(&goals).await);
            let found = forest.predecessors(rule, set).await;
            let mut expected = Vec::new();
            for (goal, transition) in
                goals.iter().flat_map(|it| net.transitions().iter().map(move |t| (it, t)))
            {
                let leads_there =
                    |it: &&Marking| fire(transition, it).is_some_and(|to| covers(&to, goal));
                let least = cube.iter().filter(leads_there).min_by_key(|it| it.total());
                expected.extend(least.filter(|least| !covers(least, goal)).cloned());
            }
            assert_is(&forest, found, expected);
        }
    });
}

#[test]
fn saturation_and_all_that_is_read_off_it_agree_with_a_plain_search() {
    for seed in 0..500 {
        let mut random = Rng::with_seed(seed);
        let system = system(&mut random);
        let mut reachable = Race::new(&system).unwrap().finish(Limits::default()).unwrap();
        run(async move {
            let net = &system.net;
            let onward = |set: &Plain| set.iter().flat_map(|it| successors(net, it)).collect();
            let all = closure([system.least_start()].into(), onward);
            assert_is(&reachable.forest, reachable.all, all.clone());
            let counts = reachable.graph_counts().await;
            assert_eq!(counts.edges, Vec::len(&onward(&all)).into());
            assert_eq!(
                counts.deadlocks,
                all.iter().filter(|it| successors(net, it).is_empty()).count().into()
            );
            let most = |place| all.iter().map(|it| it.count(place)).max().unwrap();
            assert_eq!(
                reachable.forest.most_tokens(reachable.all),
                Vec::from_iter(places().map(most))
            );

            let (aim, path) = (formula(&mut random, -2), formula(&mut random, -2).negated());
            let goal = reachable.forest.select(reachable.all, &aim).await;
            let within = reachable.forest.select(reachable.all, &path).await;
            let goals: Plain = all.iter().filter(|it| holds(&aim, it)).cloned().collect();
            assert_is(&reachable.forest, goal, goals.clone());
            let certificate = reachable.forest.certified(reachable.all);
            assert_eq!(certificate.check(&system, &aim).is_ok(), goals.is_empty(), "{seed}");

            let backward = |set: &Plain| {
                let leads_there =
                    |it: &&Marking| successors(net, it).iter().any(|to| set.contains(to));
                all.iter()
                    .filter(|it| holds(&path, it))
                    .filter(leads_there)
                    .cloned()
                    .collect::<Vec<_>>()
            };
            let before = reachable.predecessors(goal, within).await;
            assert_is(&reachable.forest, before, backward(&goals));
            let ancestors = reachable.ancestors(goal, within).await;
            let goals_within = goals.iter().filter(|it| holds(&path, it)).cloned().collect();
            assert_is(&reachable.forest, ancestors, closure(goals_within, backward));

            let run = reachable.run_to(goal).await;
            let mut near = Plain::from([system.least_start()]);
            let mut end = system.least_start();
            for &id in run.iter().flatten() {
                assert!(near.is_disjoint(&goals), "{seed}: there is a shorter run");
                near.extend(onward(&near));
                end = fire(net.transition(id), &end).unwrap();
            }
            assert_eq!(
                (run.is_some(), goals.contains(&end)),
                (!goals.is_empty(), !goals.is_empty())
            );

            let bottom = reachable.bottom_component(reachable.all).await;
            for member in reachable.forest.markings(bottom).take(5) {
                assert_is(&reachable.forest, bottom, closure([member].into(), onward));
            }
        });
    }
}

#[test]
fn the_checker_takes_a_set_exactly_if_it_is_an_invariant() {
    run(async {
        let never = Formula::new(|_| crate::net::Literal::FALSE);
        let mut verdicts = BTreeSet::new();
        for seed in 0..600 {
            let random = &mut Rng::with_seed(seed);
            let system = system(random);
            let onward =
                |set: &Plain| set.iter().flat_map(|it| successors(&system.net, it)).collect();
            let mut set = Vec::from_iter(closure([system.least_start()].into(), onward));
            match seed % 2 {
                0 => drop(set.swap_remove(random.usize(..set.len()))),
                _ => set.push(marking(random, 2)),
            }
            let is_invariant = set.contains(&system.least_start())
                && set
                    .iter()
                    .flat_map(|it| successors(&system.net, it))
                    .all(|it| set.contains(&it));
            let mut forest = Forest::new(order(random));
            let node = forest.set_of(&set).await;
            assert_eq!(
                forest.certified(node).check(&system, &never).is_ok(),
                is_invariant,
                "{seed}"
            );
            verdicts.insert(is_invariant);
        }
        assert_eq!(verdicts.len(), 2);
    });
}

#[test]
fn a_great_many_levels_need_no_stack() {
    const LEVELS: u32 = 100_000;
    let small_stack = std::thread::Builder::new().stack_size(256 << 10);
    let count = small_stack.spawn(|| {
        run(async {
            let mut forest = Forest::new(Order::new((0..LEVELS).map(PlaceId).collect()));
            let last = |count| Marking::from_sorted(&[(PlaceId(LEVELS - 1), count)]);
            let both = forest.set_of(&[last(1), last(2)]).await;
            forest.count(both).await
        })
    });
    assert_eq!(count.unwrap().join().unwrap(), 2_u8.into());
}

#[test]
fn saturation_ends_at_a_limit() {
    let giving = |count| {
        let source = Transition::new(
            Name::new("t"),
            Marking::default(),
            Marking::from_sorted(&[(PlaceId(0), count)]),
        );
        let system = System {
            net: Net::new(vec![Name::new("p")], vec![source]),
            initial: vec![Initial::default()],
        };
        Race::new(&system).unwrap().finish(Limits { memory: 1 << 20, deadline: None }).err()
    };
    assert_eq!([giving(1), giving(1 << 30)], [Some(Stop::Memory), Some(Stop::Overflow)]);
}
