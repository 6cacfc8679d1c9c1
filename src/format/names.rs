//! Finds nodes by what a target calls them. An unknown name is an error, never a new place.

use super::diagnostic::quoted;
use super::text::normalise;
use super::{Diagnostic, Parsed, Span};
use crate::net::{Name, Net, PlaceId, TransitionId};
use rustc_hash::FxHashMap;
use std::cell::OnceCell;

pub struct Names<'a> {
    pub net: &'a Net,
    places: Index<'a>,
    transitions: OnceCell<Index<'a>>,
}

impl<'a> Names<'a> {
    pub fn new(net: &'a Net) -> Self {
        Self {
            net,
            places: Index::new(net.places().iter().collect()),
            transitions: OnceCell::new(),
        }
    }

    pub fn has_place(&self, name: &str) -> bool {
        self.places.by_name.contains_key(name)
    }

    pub fn place(&self, name: &str, span: &Span) -> Parsed<PlaceId> {
        self.places.find("place", name, span).map(PlaceId).map_err(|error| {
            if self.transitions().by_name.contains_key(name) && !self.has_place(name) {
                let help = format!(
                    "to ask whether it can fire, write enabled({})",
                    super::petri::spell(name)
                );
                return Diagnostic::error(format!("{} is a transition, not a place", quoted(name)))
                    .at(span)
                    .help(help);
            }
            error
        })
    }

    pub fn transition(&self, name: &str, span: &Span) -> Parsed<TransitionId> {
        self.transitions().find("transition", name, span).map(TransitionId)
    }

    fn transitions(&self) -> &Index<'a> {
        self.transitions
            .get_or_init(|| Index::new(self.net.transitions().iter().map(|t| &t.name).collect()))
    }
}

struct Index<'a> {
    all: Vec<&'a Name>,
    /// `None` for a label that several nodes share.
    by_name: FxHashMap<&'a str, Option<u32>>,
}

impl<'a> Index<'a> {
    fn new(all: Vec<&'a Name>) -> Self {
        let mut by_name = FxHashMap::default();
        for (name, index) in all.iter().zip(0..) {
            if let Some(label) = name.label.as_deref() {
                by_name.insert(label, Some(index));
                // A shared label is shown with its id in brackets.
                by_name.extend(name.shared_label().map(|shared| (shared, None)));
            }
        }
        by_name.extend(all.iter().zip(0..).map(|(name, index)| (name.id.as_str(), Some(index))));
        Self { all, by_name }
    }

    fn find(&self, kind: &str, name: &str, span: &Span) -> Parsed<u32> {
        let name = &*normalise(name);
        match self.by_name.get(name) {
            Some(Some(index)) => Ok(*index),
            Some(None) => {
                let sharers = self.all.iter().filter(|other| other.shared_label() == Some(name));
                let ids: Vec<String> = sharers.take(6).map(|other| quoted(&other.id)).collect();
                let message = format!("several {kind}s are named {}", quoted(name));
                Err(Diagnostic::error(message)
                    .at(span)
                    .help(format!("use an id: {}", ids.join(", "))))
            }
            None => {
                let known = self.all.iter().flat_map(|other| [other.id.as_str(), other.shown()]);
                Err(unknown(kind, name, known, span))
            }
        }
    }
}

/// The error for a name that is not among `known`, with the nearest that is.
pub(super) fn unknown<'a>(
    kind: &str,
    name: &str,
    known: impl Iterator<Item = &'a str>,
    span: &Span,
) -> Diagnostic {
    let error = Diagnostic::error(format!("the net has no {kind} {}", quoted(name))).at(span);
    let error = error.about(super::Topic::UnknownName);
    match nearest(name, known) {
        Some(guess) => error.help(format!("did you mean {}?", quoted(guess))),
        None => error,
    }
}

pub(super) fn nearest<'a>(name: &str, known: impl Iterator<Item = &'a str>) -> Option<&'a str> {
    let (lower, slack) =
        (name.to_lowercase(), (2 + name.len().min(100) / 3).min(name.chars().count().max(2) - 1));
    let comparable =
        known.filter(|other| name.len() <= 100 && other.len().abs_diff(name.len()) <= 3 * slack);
    let distances = comparable
        .take(100_000)
        .map(|other| (strsim::osa_distance(&lower, &other.to_lowercase()), other));
    distances.filter(|near| near.0 <= slack).min_by_key(|near| near.0).map(|near| near.1)
}

/// `wanted`, or else it with the first free number after it.
pub(super) fn fresh(wanted: &str, mut is_taken: impl FnMut(&str) -> bool) -> String {
    let numbered = (2..).map(|n| format!("{wanted}_{n}"));
    std::iter::once(wanted.to_owned())
        .chain(numbered)
        .find(|name| !is_taken(name))
        .unwrap_or_default()
}
