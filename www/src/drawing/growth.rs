//! The iterations as the bars of the Growth view.

use crate::state::{Trace, percent};
use crate::worker::FateCounts;
use std::ops::Range;

/// More would be too thin to click, so a longer search has several iterations to a bar.
const MOST_BARS: usize = 80;
/// A smaller scale would blow up the differences in a tiny search.
const LEAST_HEIGHT: usize = 3;
/// The search without pruning runs off the top where it would flatten the bars more than this.
const MOST_HEADROOM: usize = 3;

pub struct Bar {
    pub iterations: Range<usize>,
    /// In all of them together.
    pub counts: FateCounts,
}

impl Bar {
    /// In percent.
    pub fn pruned_share(&self) -> usize {
        percent(self.counts.pruned, self.counts.total())
    }

    /// For one iteration, on average.
    pub fn heights(&self) -> [f64; 3] {
        self.counts.to_array().map(|count| count as f64 / self.iterations.len() as f64)
    }
}

pub struct Bars {
    pub shown: Vec<Bar>,
    /// The iterations in all, and to a bar.
    pub slots: usize,
    pub stride: usize,
    pub tallest: usize,
}

impl Bars {
    /// Iterations that are known but not yet shown set the scales, so that those hold still.
    pub fn new(own: &Trace, other: &Trace, iteration: usize) -> Self {
        let slots = (own.columns.len() + own.counted.len()).max(other.columns.len());
        let (stride, mut shown) = (slots.div_ceil(MOST_BARS).max(1), Vec::new());
        for (index, all) in own.counts_up_to(iteration).chunks(stride).enumerate() {
            let iterations = index * stride..index * stride + all.len();
            shown.push(Bar { iterations, counts: all.iter().copied().sum() });
        }
        let [own, other] = [own, other].map(|trace| {
            let heights = trace.counts_up_to(usize::MAX).into_iter().map(FateCounts::total);
            heights
                .chain(trace.columns.iter().map(|it| it.basis_size))
                .fold(LEAST_HEIGHT, usize::max)
        });
        Self { shown, slots, stride, tallest: other.clamp(own, MOST_HEADROOM * own.max(10)) }
    }
}
