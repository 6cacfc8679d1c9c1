//! A prefix as plain data with its history, as sentences and as pictures. [`Chart`] draws it.

mod dot;
mod listing;
mod sentences;

pub use dot::dot;
pub use listing::PrefixListing;
pub use sentences::{
    candidate_name, companion_name, conclusion, event_name, extent, open_reason, refusal, why_next,
};

use crate::explore::prefix::Prefix;
use crate::net::Net;
use crate::report::chart::Chart;
use crate::structure::Processes;

/// A chart of more cannot be read.
pub const MOST_DRAWN_EVENTS: usize = 300;
pub const MOST_DRAWN_CONDITIONS: usize = 1_500;

/// Whether its first so many events can be drawn.
pub fn is_drawable(prefix: &Prefix, events: usize) -> bool {
    events <= MOST_DRAWN_EVENTS && prefix.conditions_after(events) <= MOST_DRAWN_CONDITIONS
}

/// Its first so many events as a chart for a file, unless they are too many.
pub fn chart(net: &Net, processes: &Processes, prefix: &Prefix, events: usize) -> Option<Chart> {
    let mut chart = is_drawable(prefix, events)
        .then(|| Chart::of_prefix(net, processes, prefix, events, &[]))?;
    chart.captions.push("Time goes down, and events that take the same token are a choice.".into());
    Some(chart)
}
