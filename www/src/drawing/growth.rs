//! Which iterations the Growth view shows as bars, and how tall.

use crate::state::{Trace, percent};
use crate::worker::Column;
use std::rc::Rc;

/// More would be too thin to click.
const MOST_BARS: usize = 80;
/// A smaller scale would blow up the differences in a tiny search.
const LEAST_HEIGHT: usize = 3;

pub struct Bars<'a> {
    /// The number of the first iteration shown.
    pub first: usize,
    pub shown: &'a [Rc<Column>],
    pub slots: usize,
    pub tallest: usize,
}

impl<'a> Bars<'a> {
    pub fn new(trace: &'a Trace, iteration: usize) -> Self {
        let past = trace.up_to(iteration);
        let first = past.len().saturating_sub(MOST_BARS);
        // Iterations that are known but not yet shown set the scales, so that those hold still.
        let span = &trace.columns[first..trace.columns.len().min(first + MOST_BARS)];
        let heights = span.iter().map(|column| candidates(column).max(column.basis_size));
        let tallest = heights.fold(LEAST_HEIGHT, usize::max);
        Self { first, shown: &past[first..], slots: span.len(), tallest }
    }
}

pub fn candidates(column: &Column) -> usize {
    column.added.len() + column.deferred.len() + column.pruned.len()
}

/// In percent.
pub fn pruned_share(column: &Column) -> usize {
    percent(column.pruned.len(), candidates(column))
}
