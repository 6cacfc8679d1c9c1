//! A complete finite prefix: all runs of a net as one partial order.

use super::{Converted, Error, ErrorKind, Net, Options};
use crate::explore::prefix::{Companion, ConditionId, Order, PrefixSearch, Refusal};
use crate::format::latex;
use crate::limits::{Resumable, Stop, TURN};
use crate::net::System;
use crate::report::prefix::{
    self, MOST_DRAWN_CONDITIONS, MOST_DRAWN_EVENTS, companion_name, conclusion, event_name, extent,
    open_reason, refusal,
};
use crate::report::sheet::Sheet;
use crate::structure::{Processes, StatedLane};
use serde_json::json;
use std::fmt;

/// Graphviz is of no use long before this many conditions or events, and the text takes memory.
const MOST_IN_DOT: usize = 100_000;
/// Of a prefix that ran out of time or memory, only so many events are listed: the rest would take
/// longer to write than the limit allowed for all.
const MOST_AFTER_LIMIT: usize = 1_000;

/// The runs of a net, with no order among firings that do not depend on each other. A *condition* is
/// a token in a place, and an *event* is a firing, which takes conditions and gives new ones. A
/// *cut-off* is an event that leads to a marking which was met before, and nothing follows it. A
/// complete prefix holds every reachable marking, and can be far smaller than the graph.
///
/// It displays as its events, named from e1 on, and a summary. A precision limits the events that are listed, so
/// `{:.0}` is the summary alone.
pub struct Prefix {
    search: PrefixSearch,
    system: System,
    lanes: Vec<StatedLane>,
    stop: Option<Stop>,
}

/// An event of a [`Prefix`]. Events and conditions are numbered from 0, each after its causes.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct PrefixEvent {
    /// The name of the transition that fires.
    pub transition: String,
    /// The numbers of the conditions that it takes.
    pub takes: Vec<usize>,
    /// The numbers of the conditions that it gives.
    pub gives: Vec<usize>,
    /// Whether the prefix ends here, since its marking was met before.
    pub is_cutoff: bool,
    /// The event that met a cut-off's marking first. There is none if that marking is the start.
    pub companion: Option<usize>,
}

impl Net {
    /// The net's prefix, with only the start in it until it is [extended](Prefix::extend).
    ///
    /// It is an error if a place starts with "at least" or an interval, or if there is a special arc
    /// other than an inhibitor on a place with a capacity.
    pub fn prefix(&mut self, order: Order) -> Result<Prefix, Error> {
        let lanes = self.document.lanes.clone();
        let system =
            self.document.ask_more_than_coverability().map_err(|e| Error::in_text(&e, ""))?;
        let search = PrefixSearch::new(system, order).map_err(|cause| {
            let is_limit = matches!(cause, Refusal::TooManyTokens(_));
            let kind = if is_limit { ErrorKind::Limit } else { ErrorKind::Unsupported };
            let (message, help) = refusal(&system.net, cause);
            Error::new(kind, message).with_help(help.into())
        })?;
        Ok(Prefix { search, system: system.clone(), lanes, stop: None })
    }
}

impl Prefix {
    /// Goes on until the prefix is complete, would need more than `max_events`, or is at a limit of
    /// `options`. It can be called again, with other limits. Without `max_events`, the prefix of an
    /// unbounded net is left open soon after the net is found to be so.
    ///
    /// If the net turns out not to be 1-safe, the events so far may be replaced by others.
    pub fn extend(&mut self, options: &Options, max_events: Option<usize>) -> Result<(), Stop> {
        let (limits, cancel) = options.start();
        let search = &mut self.search;
        search.limit_events(max_events);
        let mut report = options.reporter();
        let mut extend = || {
            while !search.is_complete() {
                cancel.check()?;
                search.advance(TURN, limits)?;
                report(&|| extent(search.prefix()));
            }
            Ok(())
        };
        self.stop = extend().err();
        self.stop.clone().map_or(Ok(()), Err)
    }

    /// Whether it holds every reachable marking, and an event for each transition that one enables.
    pub fn is_complete(&self) -> bool {
        self.search.is_complete()
    }

    /// The name of each condition's place, in the order of their numbers.
    pub fn conditions(&self) -> impl ExactSizeIterator<Item = &str> {
        let conditions = self.search.prefix().conditions().iter();
        conditions.map(|condition| self.search.net().place(condition.place).id.as_str())
    }

    /// The events, in the order of their numbers.
    pub fn events(&self) -> impl ExactSizeIterator<Item = PrefixEvent> {
        let (net, prefix) = (self.search.net(), self.search.prefix());
        prefix.event_ids().map(move |id| {
            let event = prefix.event(id);
            PrefixEvent {
                transition: net.transition(event.transition).name.id.clone(),
                takes: prefix.takes(id).iter().map(|condition| condition.index()).collect(),
                gives: prefix.gives(id).map(ConditionId::index).collect(),
                is_cutoff: event.companion.is_some(),
                companion: match event.companion {
                    Some(Companion::Event(companion)) => Some(companion.index()),
                    Some(Companion::Start) | None => None,
                },
            }
        })
    }

    /// How many events to list: all, or at most 1,000 if time or memory ran out.
    pub fn worth_listing(&self) -> usize {
        match self.stop {
            Some(Stop::Timeout | Stop::Memory) => self.events().len().min(MOST_AFTER_LIMIT),
            _ => self.events().len(),
        }
    }

    /// Writes a JSON object, as `petricover prefix --json` prints it. It lists the first `most`
    /// events and their conditions; with `None` it has the counts alone.
    pub fn write_json(&self, out: &mut impl fmt::Write, most: Option<usize>) -> fmt::Result {
        out.write_str("{")?;
        if let Some(most) = most {
            self.write_lists(out, most)?;
        }
        let counts = json!({
            "events": self.events().len(),
            "conditions": self.conditions().len(),
            "cutoffs": self.search.prefix().cutoff_count(),
        });
        let mut fields = json!({"counts": counts, "complete": self.is_complete()});
        if let Some(reason) = self.open_reason() {
            fields["reason"] = reason.into();
        }
        out.write_str(&fields.to_string()[1..])
    }

    /// The fields `conditions` and `events`, with one item to a line.
    fn write_lists(&self, out: &mut impl fmt::Write, most: usize) -> fmt::Result {
        let comma = |number: usize| if number == 0 { "" } else { "," };
        out.write_str("\"conditions\":[")?;
        let conditions = self.conditions().take(self.search.prefix().conditions_after(most));
        for (number, place) in conditions.enumerate() {
            write!(out, "{}\n{}", comma(number), json!({"place": place}))?;
        }
        out.write_str("\n],\"events\":[")?;
        for (number, event) in self.events().take(most).enumerate() {
            let PrefixEvent { transition, takes, gives, is_cutoff, companion } = event;
            let mut event = json!({"transition": transition, "takes": takes, "gives": gives, "cutoff": is_cutoff});
            if is_cutoff {
                event["companion"] = json!(companion);
            }
            write!(out, "{}\n{event}", comma(number))?;
        }
        out.write_str("\n],")
    }

    /// The prefix for Graphviz. It is an error if it has more than 100,000 events or conditions.
    pub fn to_dot(&self) -> Result<Converted, Error> {
        if self.events().len().max(self.conditions().len()) > MOST_IN_DOT {
            return Err(too_large(MOST_IN_DOT, MOST_IN_DOT));
        }
        let text = prefix::dot(&self.system.net, self.search.prefix(), self.events().len());
        Ok(Converted { text, remarks: Vec::new() })
    }

    /// The prefix as an SVG file, with a column for each process. It is an error if it has more than
    /// 300 events or 1,500 conditions.
    pub fn to_svg(&self) -> Result<Converted, Error> {
        Ok(Converted { text: self.sheet()?.svg(), remarks: Vec::new() })
    }

    /// The same picture as [`Self::to_svg`], in TikZ.
    pub fn to_tikz(&self) -> Result<Converted, Error> {
        let sheet = self.sheet()?;
        let mut remarks = latex::remarks(&self.system.net);
        remarks.extend(sheet.tikz_remark());
        Ok(Converted { text: sheet.tikz(), remarks })
    }

    fn sheet(&self) -> Result<Sheet, Error> {
        let (net, processes) = (&self.system.net, Processes::find(&self.system, &self.lanes));
        let chart = prefix::chart(net, &processes, self.search.prefix(), self.events().len());
        Ok(chart.ok_or_else(|| too_large(MOST_DRAWN_EVENTS, MOST_DRAWN_CONDITIONS))?.sheet())
    }

    fn open_reason(&self) -> Option<String> {
        match &self.stop {
            Some(stop) => Some(open_reason(self.search.net(), self.search.unbounded(), stop)),
            None if self.is_complete() => None,
            None => Some("it has not been extended".into()),
        }
    }

    /// `c1 (idle), c3 (lock)`.
    fn spell(&self, conditions: impl Iterator<Item = ConditionId>) -> String {
        let (net, prefix) = (self.search.net(), self.search.prefix());
        let spell = |id: ConditionId| {
            format!("c{} ({})", id.0 + 1, net.place(prefix.condition(id).place).shown())
        };
        let spelled: Vec<String> = conditions.map(spell).collect();
        if spelled.is_empty() { "nothing".into() } else { spelled.join(", ") }
    }
}

fn too_large(events: usize, conditions: usize) -> Error {
    let most = format!("{events} events and {conditions} conditions");
    Error::new(ErrorKind::Limit, format!("the prefix has more than the {most} that can be drawn"))
}

impl fmt::Debug for Prefix {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Prefix").field(&extent(self.search.prefix())).finish()
    }
}

impl fmt::Display for Prefix {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (net, prefix) = (self.search.net(), self.search.prefix());
        if f.precision() != Some(0) {
            writeln!(f, "start: {}", self.spell(prefix.initial()))?;
        }
        for id in prefix.event_ids().take(f.precision().unwrap_or(usize::MAX)) {
            let event = prefix.event(id);
            let name = net.transition(event.transition).name.shown();
            let takes = self.spell(prefix.takes(id).iter().copied());
            write!(f, "{} {name}: {takes} -> {}", event_name(id), self.spell(prefix.gives(id)))?;
            match event.companion {
                Some(it) => writeln!(f, "; cut-off, with the marking of {}", companion_name(it)),
                None => writeln!(f),
            }?;
        }
        f.write_str(&conclusion(prefix, self.open_reason().as_deref()))
    }
}
