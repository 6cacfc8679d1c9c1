//! Lays out a family as a ring or a row of like cells, one for each index. The cell does not depend
//! on how many there are, so nothing jumps about when that changes.

use super::{Vector, distance, gap_to_line, lines_cross, point};
use crate::limits::Random;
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
/// An arc between neighbouring spots costs 1.
const CROSSING_COST: f64 = 4.0;
const THROUGH_NODE_COST: f64 = 6.0;

/// A family's number, among the sorted names of all.
type FamilyIndex = usize;

/// An arc, as each cell has it.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct CellLink {
    transition: FamilyIndex,
    place: FamilyIndex,
    /// How many cells after the transition the place lies.
    offset: i64,
}

#[derive(Clone)]
struct Cell {
    columns: i64,
    /// The column and the row of each family.
    spots: Vec<[i64; 2]>,
}

#[derive(Clone, Copy)]
struct Member {
    family: FamilyIndex,
    /// The rank of its index among all that occur.
    cell: i64,
}

/// The nodes that have an index, if each of those has just one, which is a number.
fn members(net: &Net) -> Option<BTreeMap<Node, Member>> {
    let mut indexed = Vec::new();
    for node in Node::all(net) {
        let Some((name, rest)) = family_of(&node.name(net).id) else { continue };
        let index: i32 = rest.strip_prefix('[')?.strip_suffix(']')?.parse().ok()?;
        indexed.push((node, (name, matches!(node, Node::Place(_))), index));
    }
    let families: BTreeSet<_> = indexed.iter().map(|&(_, family, _)| family).collect();
    let indices: BTreeSet<i32> = indexed.iter().map(|&(_, _, index)| index).collect();
    let families: BTreeMap<_, FamilyIndex> = families.into_iter().zip(0..).collect();
    let cells: BTreeMap<i32, i64> = indices.into_iter().zip(0..).collect();
    let member =
        |(node, family, index)| (node, Member { family: families[&family], cell: cells[&index] });
    Some(indexed.into_iter().map(member).collect())
}

/// Positions for the nodes that have an index, if each of those has just one, which is a number.
pub fn by_index(net: &Net, wraps_round: bool) -> Option<Layout> {
    let members = members(net)?;
    let families = members.values().map(|member| member.family + 1).max()?;
    let count = members.values().map(|member| member.cell + 1).max()?;
    if families > MOST_FAMILIES {
        return None;
    }
    let (mut links, mut is_ring) = (BTreeSet::new(), wraps_round);
    for arc in net.transition_ids().flat_map(|id| ArcKey::all_of(net, id)) {
        let ends = [Node::Transition(arc.transition), Node::Place(arc.place)];
        let [Some(transition), Some(place)] = ends.map(|end| members.get(&end)) else { continue };
        let ahead = place.cell - transition.cell;
        // An arc between the last cell and the first may be one to the next cell, round a ring.
        let wraps = ahead.abs() == count - 1 && (count > 2 || wraps_round && ahead < 0);
        let offset = if wraps { -ahead.signum() } else { ahead };
        let link = CellLink { transition: transition.family, place: place.family, offset };
        is_ring |= wraps && count > 2 && links.contains(&link);
        if offset.abs() <= 1 {
            links.insert(link);
        }
    }
    let Cell { columns, spots } = Cell::remembered(families, Vec::from_iter(links));
    let top = spots.iter().map(|&[_, row]| row).min()?;
    let position = |&Member { family, cell }: &Member| {
        let [column, row] = spots[family];
        let (along, across) = ((cell * columns + column) as f64, (row - top) as f64);
        if !is_ring || count < 2 {
            return point([along * STEP[0], across * STEP[1]]);
        }
        let round = (count * columns) as f64;
        let radius = (round * STEP[1] / TAU).max(LEAST_RADIUS) + across * STEP[1];
        let angle = along / round * TAU;
        point([radius * angle.sin(), -radius * angle.cos()])
    };
    Some(members.iter().map(|(&node, member)| (node, position(member))).collect())
}

impl Cell {
    /// A slider asks for the same cell again and again.
    fn remembered(families: usize, links: Vec<CellLink>) -> Self {
        thread_local!(static LAST: RefCell<Option<(Vec<CellLink>, Cell)>> = const { RefCell::new(None) });
        LAST.with_borrow_mut(|last| {
            last.take_if(|(known, cell)| *known != links || cell.spots.len() != families);
            let (_, cell) =
                last.get_or_insert_with(|| (links.clone(), Self::best(families, &links)));
            cell.clone()
        })
    }

    fn best(families: usize, links: &[CellLink]) -> Self {
        let least = families.isqrt().max(2) as i64;
        let tries = (EFFORT / (4 * (links.len() + families).pow(2))).max(50);
        let (mut best, mut least_cost) = Self::annealed(families, least, links, tries);
        for columns in [least, least + 1, least + 1] {
            // The number of tries is the seed too, so this makes each attempt another.
            let (cell, cost) =
                Self::annealed(families, columns, links, tries + least_cost as usize);
            if cost < least_cost {
                best = cell;
                least_cost = cost;
            }
        }
        best
    }

    /// A cell, and what it costs.
    fn annealed(families: usize, columns: i64, links: &[CellLink], tries: usize) -> (Self, f64) {
        let rows = families as i64 / columns + 2;
        let spots = (0..families as i64).map(|at| [at % columns, at / columns]).collect();
        let (mut cell, mut random) = (Self { columns, spots }, Random::with_seed(tries as u64));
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
        let line = |link: &CellLink, cell: i64| {
            [at(link.transition, cell), at(link.place, cell + link.offset)]
        };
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
                cost +=
                    CROSSING_COST * crossed.count() as f64 + THROUGH_NODE_COST * hit.count() as f64;
            }
        }
        cost
    }
}
