//! Finds nodes by what a target calls them. An unknown name is an error, never a new place.

use super::diagnostic::quoted;
use super::families::Families;
use super::text::normalise;
use super::{Diagnostic, Parsed, Span, Topic};
use crate::net::{Name, Net, PlaceId, TransitionId, VectorOrder};
use rustc_hash::{FxHashMap, FxHashSet};
use std::cell::{OnceCell, RefCell};
use std::collections::BTreeSet;

/// After a few, a user knows that ids and names are crossed in this net.
const MOST_ID_WARNINGS: usize = 3;

pub struct Names<'a> {
    pub net: &'a Net,
    places: Index<'a>,
    transitions: OnceCell<Index<'a>>,
    vector_order: OnceCell<VectorOrder>,
}

impl<'a> Names<'a> {
    pub fn new(net: &'a Net) -> Self {
        Self {
            net,
            places: Index::new(net.places().iter().collect()),
            transitions: OnceCell::new(),
            vector_order: OnceCell::new(),
        }
    }

    pub fn has_place(&self, name: &str) -> bool {
        self.places.by_name.contains_key(&*normalise(name))
    }

    pub fn vector_order(&self) -> &VectorOrder {
        self.vector_order.get_or_init(|| self.net.vector_order())
    }

    /// For the names found so far that are one node's id and another's label.
    pub fn warnings(&self, topic: Topic) -> Vec<Diagnostic> {
        let mut warnings = self.places.warnings("place");
        if let Some(transitions) = self.transitions.get() {
            warnings.extend(transitions.warnings("transition"));
        }
        warnings.into_iter().map(|warning| warning.about(topic)).collect()
    }

    pub fn place(&self, name: &str, span: &Span) -> Parsed<PlaceId> {
        self.places.find("place", name, span).map(PlaceId).map_err(|error| {
            if self.transition_index().by_name.contains_key(name) && !self.has_place(name) {
                let help = format!(
                    "to ask whether it can fire, write enabled({})",
                    super::read::petri::spell(name)
                );
                return Diagnostic::error(format!("{} is a transition, not a place", quoted(name)))
                    .about(Topic::UnknownName)
                    .at(span)
                    .help(help);
            }
            error
        })
    }

    pub fn transition(&self, name: &str, span: &Span) -> Parsed<TransitionId> {
        self.transition_index().find("transition", name, span).map(TransitionId)
    }

    /// The place with this name, or else the family that `p` or `p[*]` stands for.
    pub fn places(&self, name: &str, span: &Span) -> Parsed<Vec<PlaceId>> {
        match self.places.members(name) {
            Some(members) => Ok(members.into_iter().map(PlaceId).collect()),
            None => Ok(vec![self.place(name, span)?]),
        }
    }

    pub fn transitions(&self, name: &str, span: &Span) -> Parsed<Vec<TransitionId>> {
        match self.transition_index().members(name) {
            Some(members) => Ok(members.into_iter().map(TransitionId).collect()),
            None => Ok(vec![self.transition(name, span)?]),
        }
    }

    /// Whether a name has been looked up as a family.
    pub fn has_met_family(&self) -> bool {
        [Some(&self.places), self.transitions.get()]
            .iter()
            .flatten()
            .any(|it| it.families.get().is_some())
    }

    fn transition_index(&self) -> &Index<'a> {
        self.transitions
            .get_or_init(|| Index::new(self.net.transitions().iter().map(|t| &t.name).collect()))
    }
}

struct Index<'a> {
    all: Vec<&'a Name>,
    /// `None` for a label that several nodes share.
    by_name: FxHashMap<&'a str, Option<u32>>,
    /// The nodes whose id is another's label, and those of them that were asked for by it.
    crossed: FxHashSet<u32>,
    crossed_and_found: RefCell<BTreeSet<u32>>,
    families: OnceCell<Families<'a>>,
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
        let mut crossed = FxHashSet::default();
        for (name, index) in all.iter().zip(0..) {
            if by_name.insert(&name.id, Some(index)).is_some_and(|other| other != Some(index)) {
                crossed.insert(index);
            }
        }
        Self {
            all,
            by_name,
            crossed,
            crossed_and_found: RefCell::default(),
            families: OnceCell::new(),
        }
    }

    /// Nothing if `name` is one node's, or no family's.
    fn members(&self, name: &str) -> Option<Vec<u32>> {
        let name = &*normalise(name);
        if self.by_name.contains_key(name) {
            return None;
        }
        let families = self.families.get_or_init(|| Families::new(self.all.iter().copied()));
        // A coloured place with one colour keeps its name.
        let only = || Some(vec![(*self.by_name.get(name.strip_suffix("[*]")?)?)?]);
        families.members(name).or_else(only)
    }

    fn warnings(&self, kind: &str) -> Vec<Diagnostic> {
        let warn = |&index: &u32| {
            let taken = self.all[index as usize];
            let drawn = self.all.iter().find(|other| {
                other.id != taken.id && other.shared_label().unwrap_or(other.shown()) == taken.id
            })?;
            let (id, shown) = (quoted(&taken.id), quoted(taken.shown()));
            let other = quoted(&super::read::petri::spell(&drawn.id));
            let message = format!("{id} was taken as an id: that of the {kind} drawn as {shown}");
            let help = format!("for the {kind} drawn as {id}, write its id, {other}");
            Some(Diagnostic::warning(message).help(help))
        };
        self.crossed_and_found.borrow().iter().take(MOST_ID_WARNINGS).filter_map(warn).collect()
    }

    fn find(&self, kind: &str, name: &str, span: &Span) -> Parsed<u32> {
        let name = &*normalise(name);
        match self.by_name.get(name) {
            Some(&Some(index)) => {
                if self.crossed.contains(&index) && self.all[index as usize].id == name {
                    self.crossed_and_found.borrow_mut().insert(index);
                }
                Ok(index)
            }
            Some(None) => {
                let sharers = self.all.iter().filter(|other| other.shared_label() == Some(name));
                let ids: Vec<String> = sharers.take(6).map(|other| quoted(&other.id)).collect();
                let message = format!("several {kind}s are named {}", quoted(name));
                Err(Diagnostic::error(message)
                    .about(Topic::UnknownName)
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
    let error = error.about(Topic::UnknownName);
    match nearest(name, known) {
        Some(guess) => error.help(format!("did you mean {}?", quoted(guess))),
        None => error,
    }
}

/// The known name that the fewest slips of the pen would have turned into `name`, if those are few.
pub(super) fn nearest<'a>(name: &str, known: impl Iterator<Item = &'a str>) -> Option<&'a str> {
    let lower = name.to_ascii_lowercase();
    // A longer name may have more slips, but some of it must be right.
    let slack = (2 + name.len().min(100) / 3).min(name.chars().count().max(2) - 1);
    // The limits on lengths and on the number of names keep an error message quick in a vast net.
    let comparable =
        known.filter(|other| name.len() <= 100 && other.len().abs_diff(name.len()) <= 3 * slack);
    let distances = comparable
        .take(100_000)
        .map(|other| (strsim::osa_distance(&lower, &other.to_ascii_lowercase()), other));
    distances.filter(|near| near.0 <= slack).min_by_key(|near| near.0).map(|near| near.1)
}

/// What the complement of a place with a capacity is called.
pub fn complement_name(place: &str, is_taken: impl FnMut(&str) -> bool) -> String {
    fresh(&format!("{place}_free"), is_taken)
}

/// `wanted`, or else it with the first free number after it.
pub(super) fn fresh(wanted: &str, mut is_taken: impl FnMut(&str) -> bool) -> String {
    let numbered = (2..).map(|n| format!("{wanted}_{n}"));
    std::iter::once(wanted.to_owned())
        .chain(numbered)
        .find(|name| !is_taken(name))
        .unwrap_or_default()
}
