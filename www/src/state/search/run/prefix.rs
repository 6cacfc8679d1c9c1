//! The prefix of the present net, and how far into it the user has gone.

use crate::worker::{JobKind, PrefixSize};
use petricover::PrefixOrder;
use petricover::internal::report::prefix::PrefixListing;
use petricover::internal::search::prefix::Refusal;
use std::rc::Rc;

/// Why there is no prefix to show.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum NoPrefix {
    Refused(Refusal),
    WorkerFailed,
}

#[derive(Clone, Default)]
pub struct PrefixState {
    pub order: PrefixOrder,
    listing: Option<Result<Rc<PrefixListing>, NoPrefix>>,
    pub size: Option<PrefixSize>,
    /// How many events are to be shown. There may be fewer, or the prefix may not be there yet.
    pub(super) wanted: usize,
}

impl PrefixState {
    pub(super) fn wanting(order: PrefixOrder, wanted: usize) -> Self {
        Self { order, wanted, ..Self::default() }
    }

    /// For another net or order. Who has seen all of one prefix sees all of the next, so that a
    /// slider or the setting shows how they differ.
    pub(super) fn successor(&self, order: PrefixOrder) -> Self {
        let shows_all = self.wanted == usize::MAX || (self.wanted > 0 && !self.can_step());
        Self::wanting(order, if shows_all { usize::MAX } else { 0 })
    }

    pub fn last_step(&self) -> usize {
        self.listing().map_or(0, |listing| listing.prefix.events().len())
    }

    pub fn step(&self) -> usize {
        self.wanted.min(self.last_step())
    }

    pub(super) fn can_step(&self) -> bool {
        self.listing.is_none() || self.wanted < self.last_step()
    }

    /// Whether a step waits for the worker. Nothing waits for the count, which is soon given up.
    pub(super) fn is_awaited(&self) -> bool {
        self.wanted > 0 && self.listing.is_none()
    }

    pub fn listing(&self) -> Option<&Rc<PrefixListing>> {
        self.listing.as_ref()?.as_ref().ok()
    }

    pub fn failure(&self) -> Option<NoPrefix> {
        self.listing.as_ref()?.as_ref().err().copied()
    }

    pub(super) fn task(&self) -> Option<JobKind> {
        match (&self.listing, &self.size) {
            (None, _) => Some(JobKind::ListPrefix(self.order)),
            (Some(Ok(_)), None) => Some(JobKind::CountPrefix(self.order)),
            _ => None,
        }
    }

    pub(super) fn take_listing(&mut self, listing: Result<PrefixListing, NoPrefix>) {
        self.listing = Some(listing.map(Rc::new));
    }

    pub(super) fn fail(&mut self) {
        let Some(listing) = self.listing() else {
            return self.take_listing(Err(NoPrefix::WorkerFailed));
        };
        let (events, open_reason) = (listing.prefix.events().len(), listing.open_reason.clone());
        self.size = Some(PrefixSize { events, open_reason, markings: None });
    }
}
