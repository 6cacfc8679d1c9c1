//! A sharing tree laid out in columns, and the paths through it.
//!
//! Paths meet at *junctions* on the lines between the columns, and cross each column through one
//! *label*, which is their number of tokens there. A junction is a node of the tree, or a point on
//! the way to a later one. So every path has one strand in each column, and no line jumps one.

use crate::worker::{Branch, Link, Outline};
use petricover::internal::net::Count;
use std::collections::BTreeSet;

/// Beyond these the paths are a thicket, and the widths say more.
const MOST_COLUMNS: usize = 48;
const MOST_LABELS_IN_A_COLUMN: usize = 28;

/// The least distance between two junctions, in rows.
const JUNCTION_GAP: f64 = 0.5;

#[derive(Clone, Copy, Debug)]
pub struct Junction {
    /// How far below the middle it lies, in rows.
    pub row: f64,
    pub is_node: bool,
}

/// From a junction on the left of a column, through a label. Both go by their rank from the top.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Strand {
    pub from: usize,
    pub label: usize,
    /// The path of a marking that was just added runs along it.
    pub is_new: bool,
}

#[derive(Clone, Copy, Debug)]
pub struct Label {
    pub tokens: Count,
    /// The junction on the right that it leads to.
    pub to: usize,
    pub is_new: bool,
}

/// One column.
pub struct Crossing {
    /// Those on its left.
    pub junctions: Vec<Junction>,
    /// From the top down, so those of one junction stand together.
    pub strands: Vec<Strand>,
    pub labels: Vec<Label>,
}

pub struct Weave {
    pub crossings: Vec<Crossing>,
    /// The row of the junction in which all paths end.
    end_row: f64,
}

/// For each column, the index of a strand.
pub type TreePath = Vec<usize>;

/// The distinct items, each at the mean of the ranks that lead to it. That keeps lines from
/// crossing where they need not (the barycentre rule of Sugiyama, Tagawa and Toda, 1981).
fn by_barycentre<T: Copy + PartialEq>(arrivals: &[(usize, T)]) -> Vec<T> {
    let mut groups: Vec<(T, Vec<usize>)> = Vec::new();
    for &(rank, item) in arrivals {
        match groups.iter_mut().find(|group| group.0 == item) {
            Some((_, ranks)) => ranks.push(rank),
            None => groups.push((item, vec![rank])),
        }
    }
    let mean = |ranks: &[usize]| ranks.iter().sum::<usize>() as f64 / ranks.len() as f64;
    groups.sort_by(|a, b| mean(&a.1).total_cmp(&mean(&b.1)));
    groups.into_iter().map(|(item, _)| item).collect()
}

fn rank_of<T: PartialEq>(item: &T, all: &[T]) -> usize {
    all.iter().position(|it| it == item).expect("each item was put into the list")
}

impl Crossing {
    /// How far below the middle a label lies, in rows.
    pub fn label_row(&self, rank: usize) -> f64 {
        rank as f64 + 0.5 - self.labels.len() as f64 / 2.0
    }

    /// The rows of the junctions on its right. Each is level with the labels that lead to it, as
    /// far as its neighbours leave room, so that a path bends only where it must.
    fn rows_after(&self, junctions: usize) -> Vec<f64> {
        let (mut rows, mut free) = (Vec::new(), f64::MIN);
        for junction in 0..junctions {
            let ranks = (0..self.labels.len()).filter(|&rank| self.labels[rank].to == junction);
            let own: Vec<f64> = ranks.map(|rank| self.label_row(rank)).collect();
            let lowest = self.label_row(self.labels.len() - 1)
                - JUNCTION_GAP * (junctions - 1 - junction) as f64;
            let row = (own.iter().sum::<f64>() / own.len() as f64).max(free).min(lowest);
            rows.push(row);
            free = row + JUNCTION_GAP;
        }
        rows
    }
}

impl Weave {
    /// `new` is a part of `set`. Nothing if the set is empty, or too large to draw.
    pub fn new(set: &Outline, new: Option<&Outline>, columns: usize) -> Option<Self> {
        let mut junctions = vec![set.root().filter(|_| (1..=MOST_COLUMNS).contains(&columns))?];
        // The junctions that new paths come to, each with where those paths are in their own tree.
        let mut on_new: BTreeSet<(Link, Link)> =
            new.and_then(Outline::root).map(|root| (junctions[0], root)).into_iter().collect();
        let (mut crossings, mut rows) = (Vec::new(), vec![0.0]);
        for column in 0..columns {
            let leaving = |(from, &at): (usize, &Link)| {
                set.branches(at, column).into_iter().map(move |branch| (from, branch))
            };
            let ways: Vec<(usize, Branch)> =
                junctions.iter().enumerate().flat_map(leaving).collect();
            let branches = by_barycentre(&ways);
            if branches.len() > MOST_LABELS_IN_A_COLUMN {
                return None;
            }
            let ends: Vec<_> = branches.iter().map(|branch| branch.to).enumerate().collect();
            let next = by_barycentre(&ends);
            let label = |it: &Branch| Label {
                tokens: it.tokens,
                to: rank_of(&it.to, &next),
                is_new: false,
            };
            let mut labels: Vec<Label> = branches.iter().map(label).collect();
            let (mut strands, mut next_on_new) = (Vec::new(), BTreeSet::new());
            for (from, branch) in ways {
                let here = on_new.iter().filter(|(at, _)| *at == junctions[from]);
                let onward: Vec<Link> =
                    here.filter_map(|&(_, own)| new?.follow(own, column, branch.tokens)).collect();
                let (label, is_new) = (rank_of(&branch, &branches), !onward.is_empty());
                next_on_new.extend(onward.into_iter().map(|own| (branch.to, own)));
                labels[label].is_new |= is_new;
                strands.push(Strand { from, label, is_new });
            }
            strands.sort_unstable();
            let junction = |(&at, row)| Junction { row, is_node: set.has_node(at, column) };
            let left = junctions.iter().zip(rows).map(junction).collect();
            let crossing = Crossing { junctions: left, strands, labels };
            rows = crossing.rows_after(next.len());
            crossings.push(crossing);
            junctions = next;
            on_new = next_on_new;
        }
        Some(Self { crossings, end_row: rows[0] })
    }

    /// The most labels that a column has.
    pub fn rows(&self) -> usize {
        self.crossings.iter().map(|crossing| crossing.labels.len()).max().unwrap_or(0)
    }

    /// Of a junction on the left of a column. Right of the last there is the one end.
    pub fn junction_row(&self, column: usize, rank: usize) -> f64 {
        self.crossings.get(column).map_or(self.end_row, |crossing| crossing.junctions[rank].row)
    }

    pub fn label(&self, column: usize, strand: usize) -> Label {
        let crossing = &self.crossings[column];
        crossing.labels[crossing.strands[strand].label]
    }

    /// By column.
    pub fn tokens(&self, path: &[usize]) -> Vec<Count> {
        path.iter().enumerate().map(|(column, &strand)| self.label(column, strand).tokens).collect()
    }

    /// The strands by which the beginning of a path can go on.
    fn onward(&self, path: &[usize]) -> std::ops::Range<usize> {
        let junction = path.last().map_or(0, |&strand| self.label(path.len() - 1, strand).to);
        let strands = &self.crossings[path.len()].strands;
        strands.partition_point(|it| it.from < junction)
            ..strands.partition_point(|it| it.from <= junction)
    }

    /// Goes on to the end. `choose` is given each column and the strands that are open there.
    fn completed(
        &self,
        mut path: TreePath,
        choose: &dyn Fn(usize, std::ops::Range<usize>) -> Option<usize>,
    ) -> Option<TreePath> {
        while path.len() < self.crossings.len() {
            path.push(choose(path.len(), self.onward(&path))?);
        }
        Some(path)
    }

    /// The path that a walk down the picture begins with, or else a walk up.
    pub fn outermost(&self, is_down: bool) -> Option<TreePath> {
        self.outermost_from(Vec::new(), is_down)
    }

    fn outermost_from(&self, path: TreePath, is_down: bool) -> Option<TreePath> {
        self.completed(path, &|_, mut open| if is_down { open.next() } else { open.next_back() })
    }

    /// The next path down, or up. Going on like this visits each path once.
    pub fn neighbour(&self, path: &[usize], is_down: bool) -> Option<TreePath> {
        (0..path.len()).rev().find_map(|column| {
            let strand = path[column].checked_add_signed(if is_down { 1 } else { -1 })?;
            self.onward(&path[..column]).find(|&open| open == strand)?;
            self.outermost_from([&path[..column], &[strand]].concat(), is_down)
        })
    }

    /// The path with these tokens in its columns.
    pub fn path_of(&self, tokens: &[Count]) -> Option<TreePath> {
        self.completed(Vec::new(), &|column, mut open| {
            open.find(|&strand| self.label(column, strand).tokens == tokens[column])
        })
    }

    /// A path along one strand, which keeps to `near` wherever it can. So the pointer can trace any
    /// path, by passing over its forks.
    pub fn through(&self, column: usize, strand: usize, near: &[usize]) -> Option<TreePath> {
        let kept = |column: usize, is_open: &dyn Fn(usize) -> bool| {
            let all = 0..self.crossings[column].strands.len();
            near.get(column).copied().into_iter().chain(all).find(|&it| is_open(it))
        };
        let mut path = vec![strand];
        for before in (0..column).rev() {
            let junction = self.crossings[before + 1].strands[path[0]].from;
            path.insert(0, kept(before, &|it| self.label(before, it).to == junction)?);
        }
        self.completed(path, &|column, open| kept(column, &|it| open.contains(&it)))
    }
}
