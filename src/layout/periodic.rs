//! Lays out a family as a ring or a row of like cells, one for each index. The cell does not depend
//! on how many there are, so nothing jumps about when that changes.

use super::{Vector, distance, gap_to_line, lines_cross, point};
use crate::net::{ArcKey, Layout, Net, Node, family_of};
use std::cell::RefCell;
use std::collections::{BTreeMap, BTreeSet};
use std::f64::consts::TAU;

/// Between the rows of a cell, and between its columns.
const STEP: Vector = [110.0, 90.0];
const LEAST_RADIUS: f64 = 100.0;
const MOST_FAMILIES: usize = 24;
/// Pairs of lines that are tried for crossings, in all: some tens of milliseconds in a browser.
const EFFORT: usize = 500_000;

/// Two families, and how many cells after the first the second lies.
type CellLink = (usize, usize, i64);

#[derive(Clone)]
struct Cell {
    columns: i64,
    spots: Vec<[i64; 2]>,
}

/// Positions for the nodes that have an index, if each of those has just one, which is a number.
pub fn by_index(net: &Net, wraps_round: bool) -> Option<Layout> {
    let (mut families, mut members) = (Vec::new(), BTreeMap::new());
    for node in Node::all(net) {
        let Some((family, rest)) = family_of(&node.name(net).id) else { continue };
        let index: i32 = rest.strip_prefix('[')?.strip_suffix(']')?.parse().ok()?;
        families.push((family, matches!(node, Node::Place(_))));
        members.insert(node, (families[families.len() - 1], i64::from(index)));
    }
    families.sort_unstable();
    families.dedup();
    let indices: Vec<i64> =
        Vec::from_iter(members.values().map(|it| it.1).collect::<BTreeSet<_>>());
    if !(1..=MOST_FAMILIES).contains(&families.len()) {
        return None;
    }
    let count = indices.len() as i64;
    let locate = |node: Node| {
        let (family, index) = members.get(&node)?;
        Some((families.binary_search(family).ok()?, indices.binary_search(index).ok()? as i64))
    };
    let (mut links, mut is_ring) = (Vec::<CellLink>::new(), wraps_round);
    for arc in net.transition_ids().flat_map(|id| ArcKey::all_of(net, id)) {
        let ends = locate(Node::Transition(arc.transition)).zip(locate(Node::Place(arc.place)));
        let Some(((from, here), (to, there))) = ends else { continue };
        let wraps = (there - here).abs() == count - 1 && (count > 2 || wraps_round && there < here);
        is_ring |= wraps && count > 2 && links.contains(&(from, to, (here - there).signum()));
        let offset = if wraps { (here - there).signum() } else { there - here };
        links.extend(
            (offset.abs() <= 1 && !links.contains(&(from, to, offset)))
                .then_some((from, to, offset)),
        );
    }
    links.sort_unstable();
    let Cell { columns, spots } = Cell::remembered(families.len(), links);
    let top = spots.iter().map(|spot| spot[1]).min()?;
    let position = |(family, index): (usize, i64)| {
        let [along, across] =
            [index * columns + spots[family][0], spots[family][1] - top].map(|it| it as f64);
        if !is_ring || count < 2 {
            return point([along * STEP[0], across * STEP[1]]);
        }
        let round = (count * columns) as f64;
        let (radius, angle) =
            ((round * STEP[1] / TAU).max(LEAST_RADIUS) + across * STEP[1], along / round * TAU);
        point([radius * angle.sin(), -radius * angle.cos()])
    };
    members.keys().map(|&node| Some((node, position(locate(node)?)))).collect()
}

impl Cell {
    /// A slider asks for the same cell again and again.
    fn remembered(families: usize, links: Vec<CellLink>) -> Self {
        thread_local!(static LAST: RefCell<Option<(Vec<CellLink>, Cell)>> = const { RefCell::new(None) });
        LAST.with_borrow_mut(|last| {
            last.take_if(|(known, cell)| *known != links || cell.spots.len() != families);
            last.get_or_insert_with(|| (links.clone(), Self::best(families, &links))).1.clone()
        })
    }

    fn best(families: usize, links: &[CellLink]) -> Self {
        let least = families.isqrt().max(2) as i64;
        let tries = (EFFORT / (4 * (links.len() + families).pow(2))).max(50);
        let mut best = Self::annealed(families, least, links, tries);
        for columns in [least, least + 1, least + 1] {
            let other = Self::annealed(families, columns, links, tries + best.1 as usize);
            best = if other.1 < best.1 { other } else { best };
        }
        best.0
    }

    fn annealed(families: usize, columns: i64, links: &[CellLink], tries: usize) -> (Self, f64) {
        let rows = families as i64 / columns + 2;
        let spots = (0..families as i64).map(|at| [at % columns, at / columns]).collect();
        let (mut cell, mut random) =
            (Self { columns, spots }, fastrand::Rng::with_seed(tries as u64));
        let mut cost = cell.cost(links);
        for turn in 0..tries {
            let (before, moved) = (cell.spots.clone(), random.usize(..families));
            let spot = [random.i64(0..columns), random.i64(0..rows)];
            if let Some(other) = before.iter().position(|&taken| taken == spot) {
                cell.spots[other] = before[moved];
            }
            cell.spots[moved] = spot;
            let (new, slack) =
                (cell.cost(links), 4.0 * (1.0 - 1.2 * turn as f64 / tries as f64).max(0.0));
            if new <= cost + slack * random.f64() { cost = new } else { cell.spots = before }
        }
        (cell, cost)
    }

    fn cost(&self, links: &[CellLink]) -> f64 {
        let at = |family: usize, cell: i64| {
            [self.spots[family][0] + cell * self.columns, self.spots[family][1]]
                .map(|it| it as f64 * STEP[1])
        };
        let line =
            |&(from, to, offset): &CellLink, cell: i64| [at(from, cell), at(to, cell + offset)];
        let mut cost =
            self.columns as f64 + self.spots.iter().map(|spot| 0.1 * spot[1] as f64).sum::<f64>();
        for (number, link) in links.iter().enumerate() {
            let own = line(link, 0);
            cost += (distance(own[0], own[1]) / STEP[1]).powf(1.5);
            for cell in -1..=1 {
                let crossed =
                    links[..number].iter().filter(|other| lines_cross(own, line(other, cell)));
                let others = (0..self.spots.len())
                    .map(|family| at(family, cell))
                    .filter(|it| !own.contains(it));
                let hit = others.filter(|&node| gap_to_line(node, own) < STEP[1] / 2.0);
                cost += 4.0 * crossed.count() as f64 + 6.0 * hit.count() as f64;
            }
        }
        cost
    }
}
