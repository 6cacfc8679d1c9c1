//! Exercises on the beginning of a prefix, in the order of Esparza, Römer and Vogler.
//!
//! They need a 1-safe net. The order is then total, so that a cut-off has one right answer; and a
//! cut has one condition in a place, so that a transition and its causes name one event.
//!
//! Hand-ins hold the numbers of tasks, so which tasks a net has must never change.

pub mod cutoffs;
pub mod extensions;
pub mod relations;

use super::setting::Setting;
use super::{FeedbackLine, MOST_NODES, PrefixSoFar, Refusal};
use petricover::internal::format::Document;
use petricover::internal::limits::{Limits, Resumable, Stop};
use petricover::internal::net::{Marking, Node, PlaceId};
use petricover::internal::report::prefix::{event_name, refusal};
use petricover::internal::report::words;
use petricover::internal::search::prefix::{
    Candidate, Companion, ConditionId, Configuration, Criterion, EventId, Order, Prefix,
    PrefixSearch, Relation,
};
use std::collections::BTreeSet;
use std::ops::RangeInclusive;
use std::time::Duration;

/// Nobody follows the lines of a larger picture.
const MOST_EVENTS: usize = 24;
const EVENTS_INVENTED: RangeInclusive<usize> = 6..=9;
/// So few events need this much only if they have far too many candidates to list by hand.
const MOST_BYTES: usize = 1 << 20;
/// The page waits for [`suits`].
const GLANCE: Duration = Duration::from_millis(50);
const NOT_SAFE: &str =
    "This exercise needs a 1-safe net, and here a place can hold more than one token.";

/// The search once it has `most` events, or is complete.
fn grow(document: &Document, most: usize, limits: Limits) -> Result<PrefixSearch, Refusal> {
    let system = document
        .exact_system()
        .map_err(|cause| Refusal(format!("There is no prefix: {cause}.")))?;
    let mut search = PrefixSearch::new(system, Order::Erv).map_err(|cause| {
        Refusal(format!("There is no prefix, since {}.", refusal(&system.net, cause).0))
    })?;
    search.limit_events(Some(most));
    match search.finish(Limits { memory: MOST_BYTES, ..limits }) {
        _ if search.finest() != Criterion::Foata => Err(NOT_SAFE.into()),
        Ok(()) | Err(Stop::Events) => Ok(search),
        Err(stop) => Err(stop.into()),
    }
}

/// The pairs of events, each with the earlier one first, of which that one stands so to the other.
fn pairs(prefix: &Prefix, relation: Relation) -> Vec<[EventId; 2]> {
    let ending_in = |later: EventId| {
        let earlier = prefix.event_ids().zip(prefix.relations(later)).take(later.index());
        earlier.filter(move |it| it.1 == relation).map(move |(earlier, _)| [earlier, later])
    };
    prefix.event_ids().flat_map(ending_in).collect()
}

/// Whether these exercises are worth offering: they apply, and some events are concurrent.
pub fn suits(document: &Document) -> bool {
    let net = &document.system.net;
    net.places().len().max(net.transitions().len()) <= MOST_NODES
        && grow(document, MOST_EVENTS, Limits::default().within(GLANCE))
            .is_ok_and(|search| !pairs(search.prefix(), Relation::Concurrent).is_empty())
}

/// A small complete prefix, with every transition, every relation and a cut-off that is not back at
/// the start.
pub fn is_worth_doing(setting: &Setting) -> bool {
    grow(setting.document, *EVENTS_INVENTED.end(), setting.limits).is_ok_and(|search| {
        let (prefix, events) = (search.prefix(), search.prefix().events());
        search.is_complete()
            && EVENTS_INVENTED.contains(&events.len())
            && setting.net().transition_ids().all(|id| events.iter().any(|it| it.transition == id))
            && events.iter().any(|event| matches!(event.companion, Some(Companion::Event(_))))
            && relations::ASKED.iter().all(|&relation| pairs(prefix, relation).len() > 1)
    })
}

/// The prefix as a task shows it.
struct Stage<'a, 'net> {
    setting: &'a Setting<'net>,
    prefix: Prefix,
    candidates: Vec<Candidate>,
}

/// Two events that take the same condition, which is in `place`.
struct Rivalry {
    events: [EventId; 2],
    place: PlaceId,
}

impl<'a, 'net> Stage<'a, 'net> {
    /// After so many events, or all if there are fewer.
    fn after(setting: &'a Setting<'net>, events: usize) -> Result<Self, Refusal> {
        let search = grow(setting.document, events, setting.limits)?;
        let mut candidates: Vec<Candidate> = search.candidates().cloned().collect();
        candidates.sort_by(|a, b| (a.transition, &a.takes).cmp(&(b.transition, &b.takes)));
        Ok(Self { setting, prefix: search.prefix().clone(), candidates })
    }

    /// With all the events that tasks are about.
    fn last(setting: &'a Setting<'net>) -> Result<Self, Refusal> {
        let stage = Self::after(setting, MOST_EVENTS)?;
        match stage.prefix.events() {
            [] => Err("No transition is enabled at the start, so the prefix has no event.".into()),
            _ => Ok(stage),
        }
    }

    fn picture(&self, marked: &[EventId]) -> Option<PrefixSoFar> {
        Some(PrefixSoFar { prefix: self.prefix.clone(), marked: marked.into() })
    }

    /// The events, and all that are before them.
    fn past(&self, events: &[EventId]) -> BTreeSet<EventId> {
        let local = |&event| Configuration::local(&self.prefix, event).events().to_vec();
        events.iter().flat_map(local).collect()
    }

    fn local_configuration(&self, event: EventId) -> String {
        let past = listed(self.past(&[event]));
        format!("The local configuration of {} is {past}.", event_name(event))
    }

    /// What is there once some events, of which no two are in conflict, have fired.
    fn cut(&self, events: &[EventId]) -> Vec<ConditionId> {
        let (prefix, past) = (&self.prefix, self.past(events));
        let given = past.iter().flat_map(|&event| prefix.gives(event));
        let is_taken =
            |it: &ConditionId| past.iter().any(|&event| prefix.takes(event).contains(it));
        prefix.initial().chain(given).filter(|it| !is_taken(it)).collect()
    }

    fn marking(&self, events: &[EventId]) -> Marking {
        self.prefix.marking(self.cut(events).into_iter())
    }

    /// A remark that shows the way to some events on the net, and the marking there.
    fn remark_after(&self, events: &[EventId], text: String) -> FeedbackLine {
        let way: BTreeSet<_> =
            self.past(events).iter().map(|&event| self.prefix.event(event).transition).collect();
        let lit = way.into_iter().map(|id| (Node::Transition(id), String::new()));
        FeedbackLine::new(text).at(&self.marking(events)).lighting(lit)
    }

    /// Why two events are in conflict, if they are.
    fn rivalry(&self, pair: [EventId; 2]) -> Option<Rivalry> {
        let [own, others] = pair.map(|event| self.past(&[event]));
        own.difference(&others).find_map(|&first| {
            others.difference(&own).find_map(|&second| {
                let mut inputs = self.prefix.takes(first).iter();
                let shared = inputs.find(|input| self.prefix.takes(second).contains(input))?;
                let place = self.prefix.condition(*shared).place;
                Some(Rivalry { events: [first, second], place })
            })
        })
    }

    /// Says why the two are in conflict, if they are.
    fn conflict(&self, pair: [EventId; 2]) -> Option<FeedbackLine> {
        let Rivalry { events, place } = self.rivalry(pair)?;
        let inherited = pair.into_iter().zip(events).filter(|(own, cause)| own != cause);
        let needs: Vec<String> = inherited
            .map(|(own, cause)| format!("{} needs {}", event_name(own), event_name(cause)))
            .collect();
        let (both, name) = (listed(pair), self.setting.place(place));
        let text = match needs.is_empty() {
            true => format!("{both} are in conflict: they take the same token in {name}."),
            false => format!(
                "{both} are in conflict: {}, but {} take the same token in {name}.",
                needs.join(" and "),
                listed(BTreeSet::from(events)),
            ),
        };
        let rivals = events.map(|it| Node::Transition(self.prefix.event(it).transition));
        let lit = rivals.into_iter().zip(events.map(event_name));
        Some(FeedbackLine::new(text).place(place, "one token").lighting(lit))
    }

    /// Says so if the picture does not have `event`.
    fn absence(&self, event: EventId) -> Option<FeedbackLine> {
        let text = format!("There is no {} so far.", event_name(event));
        (event.index() >= self.prefix.events().len()).then(|| FeedbackLine::new(text))
    }
}

/// `e1, e2 and e4`.
fn listed(events: impl IntoIterator<Item = EventId>) -> String {
    let names: Vec<String> = events.into_iter().map(event_name).collect();
    words::list(names.iter().map(String::as_str))
}
