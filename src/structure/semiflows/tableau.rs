//! The combinations that Farkas's elimination holds, with indices by row and by column.
//!
//! In a sparse matrix one step concerns few combinations, and the indices find those without a pass
//! over all. So a chain of n places takes about n log n steps, and not n².

use super::combination::{Coefficients, Combination};
use rustc_hash::FxHashMap;
use std::cmp::Reverse;
use std::collections::BinaryHeap;

/// Counts up, and is never used again.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct CombinationId(u64);

#[derive(Clone, Default)]
struct Column {
    /// The combinations that are not zero here, among some that have been removed since.
    members: Vec<CombinationId>,
    positive: usize,
    negative: usize,
    /// The sizes of their supports together.
    size: usize,
    /// The least cost under which it waits in the queue.
    queued: Option<Cost>,
}

/// What the elimination of a column costs. Fields are compared in this order.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Cost {
    /// At most so many more combinations are held afterwards.
    growth: i64,
    /// Joining small supports first keeps a long one from being copied once for each of its rows.
    size: usize,
}

impl Column {
    /// Nothing if it is eliminated.
    fn cost(&self) -> Option<Cost> {
        let (positive, negative) = (self.positive as i64, self.negative as i64);
        let growth = positive * negative - positive - negative;
        (positive + negative > 0).then_some(Cost { growth, size: self.size })
    }

    fn count_of(&mut self, value: i64) -> &mut usize {
        if value > 0 { &mut self.positive } else { &mut self.negative }
    }
}

#[derive(Default)]
pub struct Tableau {
    held: FxHashMap<CombinationId, Combination>,
    next_id: u64,
    /// Each combination, with its signature, under the first row of its support.
    by_first_row: Vec<Vec<(CombinationId, u64)>>,
    columns: Vec<Column>,
    /// The columns whose cost may have changed since the queue was last looked at.
    changed: Vec<u32>,
    /// Holds each open column under its cost, or under a lower one that it had before.
    queue: BinaryHeap<Reverse<(Cost, u32)>>,
    bytes: usize,
}

fn grown<T: Clone + Default>(list: &mut Vec<T>, index: u32) -> &mut T {
    list.resize(list.len().max(index as usize + 1), T::default());
    &mut list[index as usize]
}

impl Tableau {
    pub fn len(&self) -> usize {
        self.held.len()
    }

    /// Of the entries that are held.
    pub fn bytes(&self) -> usize {
        self.bytes
    }

    pub fn get(&self, id: CombinationId) -> &Combination {
        &self.held[&id]
    }

    pub fn insert(&mut self, combination: Combination) {
        let id = CombinationId(self.next_id);
        self.next_id += 1;
        for &(index, value) in &combination.sum {
            let column = grown(&mut self.columns, index);
            if column.members.len() > 2 * (column.positive + column.negative) + 8 {
                column.members.retain(|member| self.held.contains_key(member));
            }
            column.members.push(id);
            *column.count_of(value) += 1;
            column.size += combination.weights.len();
            self.changed.push(index);
        }
        grown(&mut self.by_first_row, combination.first_row()).push((id, combination.signature));
        self.bytes += combination.bytes();
        self.held.insert(id, combination);
    }

    pub fn remove(&mut self, id: CombinationId) {
        let Some(combination) = self.held.remove(&id) else { return };
        for &(index, value) in &combination.sum {
            let column = &mut self.columns[index as usize];
            *column.count_of(value) -= 1;
            column.size -= combination.weights.len();
            self.changed.push(index);
        }
        self.by_first_row[combination.first_row() as usize].retain(|&(other, _)| other != id);
        self.bytes -= combination.bytes();
    }

    /// The combinations that are positive in `column`, and those that are negative.
    pub fn by_sign(&self, column: u32) -> (Vec<CombinationId>, Vec<CombinationId>) {
        let members = self.columns[column as usize].members.iter().copied();
        members
            .filter(|id| self.held.contains_key(id))
            .partition(|&id| self.get(id).sum_in(column) > 0)
    }

    /// The column to eliminate next, unless every combination is zero.
    pub fn take_cheapest_column(&mut self) -> Option<u32> {
        while let Some(index) = self.changed.pop() {
            self.enqueue(index);
        }
        while let Some(Reverse((cost, index))) = self.queue.pop() {
            let column = &mut self.columns[index as usize];
            column.queued.take_if(|queued| *queued == cost);
            if column.cost() == Some(cost) {
                return Some(index);
            }
            self.enqueue(index);
        }
        None
    }

    fn enqueue(&mut self, index: u32) {
        let column = &mut self.columns[index as usize];
        if let Some(cost) = column.cost()
            && column.queued.is_none_or(|queued| cost < queued)
        {
            column.queued = Some(cost);
            self.queue.push(Reverse((cost, index)));
        }
    }

    /// Whether the support of a third combination lies within those of these two together. Its first
    /// row would then be one of theirs. Adds the comparisons to `work`.
    pub fn has_third_within(&self, pair: [CombinationId; 2], work: &mut u64) -> bool {
        let [a, b] = pair.map(|id| self.get(id));
        let outside = !(a.signature | b.signature);
        let is_third = |&(id, signature): &(CombinationId, u64)| {
            signature & outside == 0 && !pair.contains(&id) && self.get(id).lies_within(a, b)
        };
        a.support().chain(b.support()).any(|row| {
            let candidates = self.by_first_row.get(row as usize).map_or(&[][..], Vec::as_slice);
            let found = candidates.iter().position(is_third);
            *work += 1 + found.unwrap_or(candidates.len()) as u64;
            found.is_some()
        })
    }

    /// The weights of the combinations that are zero in every column, the oldest first.
    pub fn zeros(&self) -> Vec<Coefficients> {
        let mut zeros: Vec<_> = self.held.iter().filter(|(_, held)| held.sum.is_empty()).collect();
        zeros.sort_unstable_by_key(|&(id, _)| id);
        zeros.into_iter().map(|(_, zero)| zero.weights.clone()).collect()
    }
}
