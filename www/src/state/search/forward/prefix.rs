//! Forward's second view: the prefix as far as the user has gone, and the event that is selected.

use crate::state::canvas::Selection;
use crate::state::document::Model;
use crate::state::search::run::NoPrefix;
use crate::state::search::{ForwardTab, Search};
use crate::worker::{BigCount, PrefixSize};
use petricover::internal::net::{Marking, TransitionId};
use petricover::internal::report::chart::Chart;
use petricover::internal::report::prefix::{self, PrefixListing};
use petricover::internal::report::words::count;
use petricover::internal::search::prefix::{Configuration, EventId, Prefix};
use std::rc::Rc;

/// Room is kept for the events up to the next multiple of this, so that most steps move nothing.
const EVENTS_LAID_OUT_TOGETHER: usize = 24;
/// In em. Room for a wider chart would leave the events so far out of each other's sight.
const WIDEST_AHEAD: f64 = 75.0;
/// More candidates than this would bury the events.
const MOST_DRAWN_CANDIDATES: usize = 24;

#[derive(Clone)]
pub struct ShownPrefix {
    pub model: Rc<Model>,
    pub listing: Rc<PrefixListing>,
    /// How many of its events are shown.
    pub added: usize,
}

impl ShownPrefix {
    pub fn prefix(&self) -> &Prefix {
        &self.listing.prefix
    }

    pub fn newest(&self) -> Option<EventId> {
        self.prefix().event_ids().take(self.added).last()
    }

    /// It has the events so far, their candidates and perhaps more, unless that is too much to draw.
    pub fn chart(&self) -> Option<Chart> {
        let ahead = self.added.max(1).next_multiple_of(EVENTS_LAID_OUT_TOGETHER);
        let roomy = self.chart_of(ahead.min(self.prefix().events().len()));
        roomy.filter(|chart| chart.size[0] <= WIDEST_AHEAD).or_else(|| self.chart_of(self.added))
    }

    fn chart_of(&self, events: usize) -> Option<Chart> {
        let (model, prefix) = (&self.model, self.prefix());
        let candidates: Vec<EventId> =
            self.listing.possible_events(events).take(MOST_DRAWN_CANDIDATES).collect();
        prefix::is_drawable(prefix, events)
            .then(|| Chart::of_prefix(model.net(), model.processes(), prefix, events, &candidates))
    }

    /// Just the events that have been added.
    pub fn chart_for_file(&self) -> Option<Chart> {
        prefix::chart(self.model.net(), self.model.processes(), self.prefix(), self.added)
    }

    pub fn dot(&self) -> String {
        prefix::dot(self.model.net(), self.prefix(), self.added)
    }

    /// ` · 9 conditions · 1 cut-off`.
    pub fn counts(&self) -> String {
        let events = &self.prefix().events()[..self.added];
        let cutoffs = events.iter().filter(|event| event.companion.is_some()).count();
        let conditions = self.prefix().conditions_after(self.added);
        format!(" · {} · {}", count(conditions, "condition"), count(cutoffs, "cut-off"))
    }

    /// The marking of an event's cut, and a run that leads there.
    pub fn cut_on_net(&self, event: EventId) -> (Marking, Vec<TransitionId>) {
        let (prefix, local) = (self.prefix(), Configuration::local(self.prefix(), event));
        let mut run = local.events().to_vec();
        run.sort_unstable();
        let way = run.into_iter().map(|event| prefix.event(event).transition).collect();
        (prefix.marking(local.cut(prefix)), way)
    }
}

impl Search {
    pub fn shown_prefix(&self) -> Option<ShownPrefix> {
        let model = self.input.model.as_ref().filter(|it| it.document.interval.is_none())?;
        let (listing, added) = (self.run.prefix.listing()?, self.run.prefix.step());
        Some(ShownPrefix { model: Rc::clone(model), listing: Rc::clone(listing), added })
    }

    /// Why the present net has no prefix, if that is so.
    pub fn prefix_refusal(&self) -> Option<String> {
        let model = self.input.current()?;
        Some(match (model.document.exact_system(), self.run.prefix.failure()) {
            (Err(refusal), _) => format!("There is no prefix: {refusal}."),
            (_, Some(NoPrefix::Refused(refusal))) => {
                let (cause, help) = prefix::refusal(model.net(), refusal);
                format!("This net has no prefix: {cause}. You can {help}.")
            }
            (_, Some(NoPrefix::WorkerFailed)) => "The prefix could not be worked out.".into(),
            (_, None) => return None,
        })
    }

    /// How many events stand for how many markings, in the whole prefix.
    pub fn prefix_headline(&self) -> String {
        let Some(PrefixSize { events, open_reason, markings }) = &self.run.prefix.size else {
            return "Counting the whole prefix…".into();
        };
        let verb = if *events == 1 { "stands" } else { "stand" };
        let events = BigCount::from(*events).of("event");
        match (open_reason, markings.as_ref().map(|it| it.of("marking"))) {
            (None, Some(markings)) => format!("In all, {events} {verb} for {markings}"),
            (None, None) => {
                format!("In all, {events} {verb} for more markings than could be counted")
            }
            (Some(_), Some(markings)) => format!("Over {events} are needed for {markings}"),
            (Some(reason), None) => format!("It stays open: {reason}"),
        }
    }
}

impl ForwardTab {
    /// The selected event, if it is on show.
    pub fn prefix_focus(&self) -> Option<EventId> {
        let Selection::Event(event) = self.selection else { return None };
        let is_added = event.index() < self.search.run.prefix.step();
        (self.search.scope().is_prefix && is_added).then_some(event)
    }
}
