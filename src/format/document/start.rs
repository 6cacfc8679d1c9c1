//! Replaces a document's start, and warns of a start that cannot be what was meant.

use super::Document;
use crate::format::diagnostic::quoted;
use crate::format::read::petri;
use crate::format::{Diagnostic, Format, Names, Parsed, Span, Topic, names};
use crate::net::{Capacity, Count, Helper, Initial, Name, Net, PlaceId};
use std::collections::BTreeMap;

/// More places than this that never get a token are no slips of the pen, and share one warning.
const MOST_TYPO_WARNINGS: usize = 3;
/// Any name this short is near any other.
const LONGEST_UNGUESSED_NAME: usize = 2;

impl Document {
    /// Replaces the whole start by one written as after `init:`. Errors point into `expression`.
    pub fn set_start(&mut self, expression: &str) -> Parsed<()> {
        if self.unfolded.as_ref().is_some_and(|unfolded| unfolded.is_cut_to_start) {
            let message = "this coloured net was unfolded only as far as its own start can lead";
            let error = Diagnostic::unsupported(message).at(&(0..expression.len()));
            return Err(error.help("change the start in its file"));
        }
        let net = &self.system.net;
        let names = Names::new(net);
        let mut given =
            self.with_values(expression, petri::LineKind::Counts, &names, petri::read_start)?;
        for helper in net.helpers() {
            let start = start_of_helper(net, helper, &given)
                .map_err(|error| error.about(Topic::Start).at(&(0..expression.len())))?;
            given.insert(helper.place(), start);
        }
        let warnings = names.warnings(Topic::Start);
        self.system.initial =
            net.place_ids().map(|place| given.get(&place).copied().unwrap_or_default()).collect();
        self.interval = None;
        self.notes.retain(|note| note.topic != Topic::Start);
        self.notes.extend(warnings);
        self.warn_of_start(&[]);
        Ok(())
    }

    /// `spans` tells where each place is first named, as far as that is known.
    pub(in crate::format) fn warn_of_start(&mut self, spans: &[Span]) {
        let mut warnings = self.no_token().map_or_else(|| self.starved(), |warning| vec![warning]);
        if warnings.is_empty() {
            warnings.extend(self.stranded());
        }
        self.notes.extend(warnings.into_iter().map(|(place, warning)| {
            warning.about(Topic::Start).with(|it| it.span = spans.get(place.index()).cloned())
        }));
    }

    /// Places that transitions take from, and none gives to.
    fn sources(&self) -> impl Iterator<Item = PlaceId> {
        let net = &self.system.net;
        net.place_ids().filter(|&p| {
            net.givers(p).is_empty() && net.raisers(p).is_empty() && !net.takers(p).is_empty()
        })
    }

    fn can_fire(&self) -> bool {
        self.system.net.transitions().iter().any(|t| self.system.starts_above(t.pre()))
    }

    /// Tokens that went to a place of their own, which a misspelt start makes.
    fn stranded(&self) -> Option<(PlaceId, Diagnostic)> {
        let net = &self.system.net;
        if net.transitions().is_empty() || self.can_fire() {
            return None;
        }
        let place = net
            .place_ids()
            .find(|&p| self.system.start(p).is_marked() && net.attached(p).next().is_none())?;
        let name = quoted(net.place(place).shown());
        let warning =
            Diagnostic::warning(format!("{name} has tokens but no arc, and nothing can fire"));
        Some((place, warning.with(|it| it.help = self.typo_hint(place))))
    }

    fn typo_hint(&self, place: PlaceId) -> Option<String> {
        let net = &self.system.net;
        let name = net.place(place).shown();
        let others = net.places().iter().map(Name::shown).filter(|other| *other != name);
        let guess = names::nearest(name, others);
        let guess = guess.filter(|_| name.chars().count() > LONGEST_UNGUESSED_NAME)?;
        Some(format!("is it a typo for {}?", quoted(guess)))
    }

    fn no_token(&self) -> Option<(PlaceId, Diagnostic)> {
        let (system, net) = (&self.system, &self.system.net);
        let own_starts = &system.initial[..net.own_place_count()];
        if own_starts.iter().any(|start| start.is_marked()) || self.can_fire() {
            return None;
        }
        let source = self.sources().find(|&place| !system.start(place).is_marked());
        let place = source.or_else(|| net.transitions().first()?.pre().places().next())?;
        let name = net.place(place);
        let is_an_id = net.places().iter().any(|other| other.id == name.shown());
        let typed = if is_an_id || name.shared_label().is_some() { &name.id } else { name.shown() };
        let start = format!("{} = 1", petri::spell(typed));
        let example = match self.format {
            Format::Petri => format!("`init: {start}`"),
            _ => format!("`--init '{}'`", start.replace('\'', r"'\''")),
        };
        let help = match source {
            Some(_) => format!("mark the source place {}, as in {example}", quoted(name.shown())),
            None => format!("mark a place, as in {example}"),
        };
        let message = "the net starts with no token at all, so nothing can fire";
        Some((place, Diagnostic::warning(message).help(help)))
    }

    fn starved(&self) -> Vec<(PlaceId, Diagnostic)> {
        let net = &self.system.net;
        let mut starved: Vec<PlaceId> =
            self.sources().filter(|&place| !self.system.start(place).is_marked()).collect();
        // A place that starts full has no room, and that is no slip.
        starved.retain(|&place| !net.is_helper(place));
        let consequence = "consumed but never marked or produced";
        if starved.len() > MOST_TYPO_WARNINGS {
            let (first, others) = (quoted(net.place(starved[0]).shown()), starved.len() - 1);
            let message = format!("{first} and {others} other places are {consequence}");
            return vec![(starved[0], Diagnostic::warning(message))];
        }
        let warn = |place| {
            let name = net.place(place).shown();
            let help = self.typo_hint(place);
            let help =
                help.as_deref().unwrap_or("is it a typo, or are its initial tokens missing?");
            (place, Diagnostic::warning(format!("{} is {consequence}", quoted(name))).help(help))
        };
        starved.into_iter().map(warn).collect()
    }
}

/// What `helper` must start with, beside the starts that the user has `given`.
fn start_of_helper(
    net: &Net,
    helper: &Helper,
    given: &BTreeMap<PlaceId, Initial>,
) -> Parsed<Initial> {
    let name = |place| quoted(net.place(place).shown());
    let start = |place| given.get(&place).copied().unwrap_or_default();
    // Two open-ended starts are chosen apart, so a helper could not keep in step with one.
    let is_open_ended = helper.terms().iter().any(|&(place, _)| start(place).at_least);
    let count = Count::try_from(helper.count(|place| start(place).tokens));
    let own_name = name(helper.place());
    let Some(tokens) = count.ok().filter(|_| !is_open_ended) else {
        return Err(match *helper {
            Helper::Complement(Capacity { place, tokens, .. }) => Diagnostic::error(format!(
                "{} would start above its capacity of {tokens}",
                name(place)
            )),
            Helper::Total { .. } => Diagnostic::unsupported(format!(
                "{own_name} counts all colours of a place for an inhibitor, and cannot count this start"
            ))
            .help(format!("give each colour an exact count, and at most {} in all", Count::MAX)),
        });
    };
    let needed = Initial { tokens, at_least: false };
    if given.get(&helper.place()).is_some_and(|&asked| asked != needed) {
        let content = match helper {
            Helper::Complement(capacity) => format!("the room in {}", name(capacity.place)),
            Helper::Total { .. } => "a total that follows from the other places".into(),
        };
        let error = Diagnostic::error(format!("{own_name} holds {content}, which is {tokens}"));
        return Err(error.help("leave it out, and it is filled in"));
    }
    Ok(needed)
}
