//! Slow, literal versions of what the library does, sharing none of its code.

use dashu_ratio::RBig;
use petricover::internal::certificate::{Firing, Witness};
use petricover::internal::net::{Goal, Marking, PlaceId, Problem};
use std::cmp::Ordering;
use std::collections::BTreeSet;

pub type Dense = Vec<i64>;

pub fn dense(problem: &Problem, marking: &Marking) -> Dense {
    problem.net.place_ids().map(|place| marking.count(place).into()).collect()
}

pub fn at_least(large: &Dense, small: &Dense) -> bool {
    large.iter().zip(small).all(|(a, b)| a >= b)
}

fn arcs(problem: &Problem) -> Vec<(Dense, Dense)> {
    problem
        .net
        .transitions()
        .iter()
        .map(|t| (dense(problem, t.pre()), dense(problem, t.post())))
        .collect()
}

fn fire((pre, post): &(Dense, Dense), marking: &Dense) -> Option<Dense> {
    at_least(marking, pre)
        .then(|| (0..marking.len()).map(|p| marking[p] - pre[p] + post[p]).collect())
}

/// Every reachable marking of a bounded net.
pub fn reachable(problem: &Problem) -> BTreeSet<Dense> {
    let (arcs, mut seen) = (arcs(problem), BTreeSet::new());
    let mut open: Vec<Dense> =
        vec![problem.initial.iter().map(|start| start.tokens.into()).collect()];
    while let Some(marking) = open.pop() {
        if seen.insert(marking.clone()) {
            open.extend(arcs.iter().filter_map(|transition| fire(transition, &marking)));
        }
    }
    seen
}

/// Fires a witness one transition at a time.
pub fn replays(problem: &Problem, witness: &Witness) -> bool {
    fn run(arcs: &[(Dense, Dense)], steps: &[Firing], marking: Dense) -> Option<Dense> {
        steps.iter().try_fold(marking, |marking, step| match step {
            Firing::Once(id) => fire(&arcs[id.index()], &marking),
            Firing::Repeat(times, body) => {
                (0..*times).try_fold(marking, |marking, _| run(arcs, body, marking))
            }
        })
    }
    let mut start = vec![0; problem.initial.len()];
    witness.initial.iter().for_each(|&(place, count)| start[place.index()] = count as i64);
    let is_initial = problem
        .initial
        .iter()
        .zip(&start)
        .all(|(s, &n)| n == i64::from(s.tokens) || (s.at_least && n > i64::from(s.tokens)));
    let end = run(&arcs(problem), &witness.steps, start);
    is_initial
        && end.is_some_and(|end| {
            problem.targets.iter().any(|target| at_least(&end, &dense(problem, target)))
        })
}

pub fn minimal(set: &BTreeSet<Dense>) -> BTreeSet<Dense> {
    set.iter()
        .filter(|m| !set.iter().any(|other| other != *m && at_least(m, other)))
        .cloned()
        .collect()
}

/// The minimal elements of pb(M) \ ↑M.
pub fn candidates(problem: &Problem, basis: &BTreeSet<Dense>) -> BTreeSet<Dense> {
    let arcs = arcs(problem);
    let before = |m: &Dense, (pre, post): &(Dense, Dense)| {
        (0..m.len()).map(|p| pre[p].max(m[p] + pre[p] - post[p])).collect::<Dense>()
    };
    let all = basis.iter().flat_map(|m| arcs.iter().map(move |transition| before(m, transition)));
    minimal(&all.filter(|m| !basis.iter().any(|known| at_least(m, known))).collect())
}

/// Algorithm 2 as the paper prints it, with a drain on each place for covering, and a source on
/// each "at least" place.
pub fn algorithm_2(problem: &Problem, goal: &Goal) -> bool {
    let (mut arcs, places) = (arcs(problem), problem.initial.len());
    for place in 0..places {
        let (none, one) =
            (vec![0; places], (0..places).map(|p| (p == place).into()).collect::<Dense>());
        arcs.extend(problem.initial[place].at_least.then(|| (none.clone(), one.clone())));
        arcs.extend((!goal.exact).then_some((one, none)));
    }
    let start: Vec<RBig> = problem.initial.iter().map(|start| start.tokens.into()).collect();
    let end: Vec<RBig> = (0..places).map(|place| goal.count(PlaceId(place as u32))).collect();
    if start == end {
        return true;
    }
    while !arcs.is_empty() {
        let support: Vec<(Dense, Dense)> = (0..arcs.len())
            .filter(|&t| has_solution(&arcs, &start, &end, t))
            .map(|t| arcs[t].clone())
            .collect();
        let reverse: Vec<_> =
            support.iter().map(|(pre, post)| (post.clone(), pre.clone())).collect();
        let (forward, backward) =
            (max_firing_set(&support, &start), max_firing_set(&reverse, &end));
        arcs = (0..support.len())
            .filter(|&t| forward[t] && backward[t])
            .map(|t| support[t].clone())
            .collect();
        if !support.is_empty() && arcs.len() == support.len() {
            return true;
        }
    }
    false
}

fn max_firing_set(arcs: &[(Dense, Dense)], marking: &[RBig]) -> Vec<bool> {
    let mut fires = vec![false; arcs.len()];
    for _ in arcs {
        let is_marked = |p: usize| {
            !marking[p].is_zero() || arcs.iter().zip(&fires).any(|(t, &fired)| fired && t.1[p] > 0)
        };
        fires = arcs
            .iter()
            .map(|(pre, _)| (0..pre.len()).all(|p| pre[p] == 0 || is_marked(p)))
            .collect();
    }
    fires
}

/// Whether C·x = end − start has a solution x ≥ 0 with x(positive) > 0, by Gauss and Fourier–Motzkin.
fn has_solution(arcs: &[(Dense, Dense)], start: &[RBig], end: &[RBig], positive: usize) -> bool {
    // A row is its factors and then its constant. An inequality says that it is ≥ 0, or > 0.
    let size = arcs.len();
    let equation = |p: usize| {
        arcs.iter()
            .map(|(pre, post)| RBig::from(post[p] - pre[p]))
            .chain([&start[p] - &end[p]])
            .collect()
    };
    let mut equations: Vec<Vec<RBig>> = (0..start.len()).map(equation).collect();
    let mut rows: Vec<(Vec<RBig>, bool)> = (0..size)
        .map(|t| ((0..=size).map(|x| RBig::from(u8::from(x == t))).collect(), t == positive))
        .collect();
    let cancel = |row: &[RBig], by: &[RBig], x: usize| -> Vec<RBig> {
        row.iter().zip(by).map(|(a, b)| a - b * &row[x] / &by[x]).collect()
    };
    while let Some(pivot) = equations.pop() {
        let Some(x) = (0..size).find(|&x| !pivot[x].is_zero()) else {
            if pivot[size].is_zero() { continue } else { return false }
        };
        equations
            .iter_mut()
            .chain(rows.iter_mut().map(|row| &mut row.0))
            .for_each(|row| *row = cancel(row, &pivot, x));
    }
    for x in 0..size {
        let signed = |sign| rows.iter().filter(move |row| row.0[x].cmp(&RBig::ZERO) == sign);
        let pairs = signed(Ordering::Greater)
            .flat_map(|a| signed(Ordering::Less).map(move |b| (cancel(&a.0, &b.0, x), a.1 || b.1)));
        rows = signed(Ordering::Equal)
            .cloned()
            .chain(pairs)
            .collect::<BTreeSet<_>>()
            .into_iter()
            .collect();
    }
    rows.iter()
        .all(|(row, is_strict)| row[size] > RBig::ZERO || (row[size].is_zero() && !is_strict))
}
