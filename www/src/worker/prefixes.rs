//! Builds a prefix for the page: the beginning event by event, and of the rest only its size.

use super::{Answer, BigCount, exploring};
use petricover::PrefixOrder;
use petricover::internal::limits::{Limits, Resumable};
use petricover::internal::net::System;
use petricover::internal::report::prefix::{self, MOST_DRAWN_EVENTS, PrefixListing};
use petricover::internal::search::prefix::{PrefixSearch, Refusal};
use serde::{Deserialize, Serialize};
use std::time::Duration;

/// The page is sent all that this holds, and unpacks it at once.
const LISTING_LIMITS: Limits = Limits { memory: 4 << 20, deadline: None };
const COUNTING_LIMITS: Limits = Limits { memory: 256 << 20, deadline: None };
/// For the listing, and for each of the two counts. Nobody has asked for those.
const PATIENCE: Duration = Duration::from_secs(3);

/// What is known of the whole prefix.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct PrefixSize {
    /// As far as it was built.
    pub events: usize,
    /// Why it is not complete.
    pub open_reason: Option<String>,
    /// Those that the net can reach, if they could be counted.
    pub markings: Option<BigCount>,
}

pub fn list(system: &System, order: PrefixOrder) -> Result<PrefixListing, Refusal> {
    let mut search = PrefixSearch::new(system, order)?;
    search.limit_events(Some(MOST_DRAWN_EVENTS));
    let stop = search.finish(LISTING_LIMITS.within(PATIENCE)).err();
    Ok(PrefixListing::new(&search, stop.as_ref()))
}

pub fn count(system: &System, order: PrefixOrder) -> Option<PrefixSize> {
    let mut search = PrefixSearch::new(system, order).ok()?;
    let stop = search.finish(COUNTING_LIMITS.within(PATIENCE)).err();
    let open_reason = stop.map(|stop| prefix::open_reason(&system.net, search.unbounded(), &stop));
    let (events, may_be_bounded) = (search.prefix().events().len(), search.unbounded().is_empty());
    drop(search);
    let markings = match may_be_bounded.then(|| exploring::reachable(system, PATIENCE)) {
        Some(Answer::Counted(markings)) => markings,
        _ => None,
    };
    Some(PrefixSize { events, open_reason, markings })
}
