//! What the test of a weighted sum against a bound keeps beside the diagram.

use super::Node;
use rustc_hash::FxHashMap;

/// What the part of a weighted sum below some level must come to at least.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Demand(pub(super) u32);

/// The least and the most that a weighted sum comes to in a set.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Range {
    pub least: i128,
    pub most: i128,
}

/// The weighted sum that is being tested.
#[derive(Clone, Default)]
pub struct SumFilter {
    /// By level.
    pub weights: Vec<i128>,
    ranges: FxHashMap<Node, Range>,
    /// The demands on earlier sums have the numbers below this. They are never used again, so what
    /// the cache holds about them does no harm.
    first_demand: u32,
    amounts: Vec<i128>,
    demands: FxHashMap<i128, Demand>,
}

impl SumFilter {
    /// The next sum, with its range in each node of the set that is to be tested.
    pub fn followed_by(&self, weights: Vec<i128>, ranges: FxHashMap<Node, Range>) -> Self {
        let first_demand = self.first_demand + self.amounts.len() as u32;
        Self { weights, ranges, first_demand, ..Self::default() }
    }

    pub fn demand(&mut self, amount: i128) -> Demand {
        *self.demands.entry(amount).or_insert_with(|| {
            self.amounts.push(amount);
            Demand(self.first_demand + self.amounts.len() as u32 - 1)
        })
    }

    pub fn amount(&self, demand: Demand) -> i128 {
        self.amounts[(demand.0 - self.first_demand) as usize]
    }

    /// The result, if all markings of the set meet the demand, or none.
    pub fn evident(&self, demand: Demand, set: Node) -> Option<Node> {
        let Range { least, most } = self.ranges[&set];
        match self.amount(demand) {
            amount if amount <= least => Some(set),
            amount if amount > most => Some(Node::EMPTY),
            _ => None,
        }
    }

    pub fn bytes(&self) -> usize {
        (self.ranges.capacity() + self.demands.capacity()) * size_of::<(Node, Range)>()
    }
}
