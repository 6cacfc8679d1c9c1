//! A net as its file has it, with or without a target.

use super::{Error, ErrorKind, Marking, Remark, named};
use crate::engines::SharedSystem;
use crate::format::{self, Diagnostic, Document, Format, Locator, decode, petri};
use crate::link::{self, LinkedNet};
use crate::net::{Node, PlaceId, TransitionId};
use crate::report::summary;
use std::collections::{BTreeMap, BTreeSet};
use std::fmt;
use std::sync::{Arc, OnceLock};

/// A net with its start, and perhaps a target. It displays as a summary. Clones share the structure.
#[derive(Clone, Debug)]
pub struct Net {
    pub(super) document: Document,
    pub(super) text: Arc<String>,
    change: Change,
    /// What the questions about this net and start share.
    shared: Arc<OnceLock<SharedSystem>>,
}

/// How a net has come to differ from what its text says.
#[derive(Clone, Debug)]
enum Change {
    None,
    /// Only the target differs; this is how it was typed, if it was.
    Target(Option<String>),
    Net,
}

/// A place, with what it starts with.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Place {
    /// What targets, markings and certificates call it. In PNML, its id.
    pub name: String,
    /// What it is drawn as, where that differs.
    pub label: Option<String>,
    /// The tokens that it starts with.
    pub tokens: u32,
    /// Whether it may start with any number of tokens from `tokens` up.
    pub at_least: bool,
    /// In a net that was unfolded from loops or from colours, the line that made it.
    pub line: Option<usize>,
}

/// A transition, with its arcs.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Transition {
    /// What targets and witnesses call it. In PNML, its id.
    pub name: String,
    /// What it is drawn as, where that differs.
    pub label: Option<String>,
    /// The tokens that it takes.
    pub pre: Marking,
    /// The tokens that it gives.
    pub post: Marking,
    /// The places that can block it, each with the least count that does.
    pub inhibitors: Marking,
    /// The places that it empties, each with the place that gets the tokens unless it is a reset.
    pub transfers: BTreeMap<String, Option<String>>,
    /// In a net that was unfolded from loops or from colours, the line that made it.
    pub line: Option<usize>,
}

/// A net in another format.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Converted {
    /// The content of the file.
    pub text: String,
    /// What the format could not hold as it is, a sentence each.
    pub remarks: Vec<String>,
}

/// The text of a file, and a note if its encoding was a guess.
pub(super) fn decoded(content: Vec<u8>) -> Result<(String, Option<Diagnostic>), Error> {
    let unreadable = |error| Error::in_text(&error, "");
    let label = decode::sniff(&content).map_err(unreadable)?;
    Ok((decode::decode_as(&label, content).map_err(unreadable)?, decode::caveat(&label)))
}

impl Net {
    /// The size of the largest file that is read.
    pub const MOST_BYTES: usize = format::limits::MOST_BYTES;

    /// Reads the content of a file in any supported format and encoding.
    pub fn parse(content: impl Into<Vec<u8>>) -> Result<Self, Error> {
        Self::read(content.into(), None, &[])
    }

    /// Reads a net with other values for some of its parameters, as in `&[("N", 8)]`.
    pub fn parse_with(
        content: impl Into<Vec<u8>>,
        parameters: &[(&str, i64)],
    ) -> Result<Self, Error> {
        Self::read(content.into(), None, parameters)
    }

    /// Reads the net with this id from a PNML file or a GreatSPN project that holds several.
    pub fn parse_one(content: impl Into<Vec<u8>>, id: &str) -> Result<Self, Error> {
        Self::parse_one_with(content, id, &[])
    }

    /// Reads one net of several, with other values for some of its parameters.
    pub fn parse_one_with(
        content: impl Into<Vec<u8>>,
        id: &str,
        parameters: &[(&str, i64)],
    ) -> Result<Self, Error> {
        Ok(Self { change: Change::Net, ..Self::read(content.into(), Some(id), parameters)? })
    }

    fn read(content: Vec<u8>, id: Option<&str>, parameters: &[(&str, i64)]) -> Result<Self, Error> {
        let (mut text, caveat) = decoded(content)?;
        for &(name, value) in parameters {
            text = format::with_parameter(&text, name, value)
                .map_err(|error| Error::in_text(&error, &text))?;
        }
        let mut document =
            format::read(&text, id).map_err(|error| Error::in_text(&error, &text))?;
        document.notes.extend(caveat);
        if text.trim().is_empty() {
            document.notes.push(Diagnostic::warning("the file is empty"));
        }
        Ok(Self::new(document, text))
    }

    pub(super) fn new(document: Document, text: String) -> Self {
        Self { document, text: Arc::new(text), change: Change::None, shared: Arc::default() }
    }

    pub(super) fn shared(&self) -> &SharedSystem {
        self.shared.get_or_init(|| SharedSystem::new(&self.document.system))
    }

    /// The format that it was read from.
    pub fn format(&self) -> Format {
        self.document.format
    }

    /// The parameters of its `param:` lines, with their values.
    pub fn parameters(&self) -> impl ExactSizeIterator<Item = (&str, i64)> {
        self.document
            .parameters()
            .iter()
            .map(|parameter| (parameter.name.as_str(), parameter.value))
    }

    /// Finds the line that made a node.
    fn lines(&self) -> impl Fn(Node) -> Option<usize> {
        let origins = self.document.unfolded.iter().flat_map(|unfolded| &unfolded.origins);
        let (mut locator, origins) =
            (Locator::new(&self.text), BTreeSet::from_iter(origins.map(|&at| at as usize)));
        let lines: BTreeMap<usize, usize> =
            origins.into_iter().filter_map(|at| Some((at, locator.find(at)?.0))).collect();
        move |node| lines.get(&self.document.origin(node)?).copied()
    }

    /// The places, in the file's order.
    pub fn places(&self) -> impl ExactSizeIterator<Item = Place> {
        let (system, line) = (&self.document.system, self.lines());
        let places = system.net.places().iter().zip(&system.initial).enumerate();
        places.map(move |(index, (name, start))| Place {
            line: line(Node::Place(PlaceId(index as u32))),
            name: name.id.clone(),
            label: name.label.clone(),
            tokens: start.tokens,
            at_least: start.at_least,
        })
    }

    /// The transitions, in the file's order.
    pub fn transitions(&self) -> impl ExactSizeIterator<Item = Transition> {
        let (net, line) = (&self.document.system.net, self.lines());
        net.transitions().iter().enumerate().map(move |(index, transition)| Transition {
            line: line(Node::Transition(TransitionId(index as u32))),
            name: transition.name.id.clone(),
            label: transition.name.label.clone(),
            pre: named(net, transition.pre()),
            post: named(net, transition.post()),
            inhibitors: named(net, &transition.inhibitors().collect::<Vec<_>>()),
            transfers: transition
                .transfers()
                .map(|(from, to)| {
                    (net.place(from).id.clone(), to.map(|to| net.place(to).id.clone()))
                })
                .collect(),
        })
    }

    /// Likely typos, what was not read, and how the start and the target were understood.
    pub fn remarks(&self) -> Vec<Remark> {
        let mut locator = Locator::new(&self.text);
        self.document.notes.iter().map(|note| Remark::new(note, &mut locator)).collect()
    }

    /// The target in the `.petri` notation, if there is one.
    pub fn target(&self) -> Option<String> {
        let net = &self.document.system.net;
        Some(petri::spell_any_target(net, self.document.target.as_ref()?, |p| &net.place(p).id))
    }

    /// Whether the file, or [`Self::set_target`], has given a target.
    pub fn has_target(&self) -> bool {
        self.document.target.is_some()
    }

    /// Replaces the target by one such as `"a + b >= 2"`, `"a = 1, b < a"`, `"exactly 2 a"` or `"deadlock"`.
    pub fn set_target(&mut self, target: &str) -> Result<(), Error> {
        let set = self.document.set_target(target);
        set.map_err(|error| Error::in_text(&error, target).in_part("target"))?;
        self.note_new_target(Some(target));
        Ok(())
    }

    pub(super) fn note_new_target(&mut self, typed: Option<&str>) {
        if !matches!(self.change, Change::Net) {
            self.change = Change::Target(typed.map(Into::into));
        }
    }

    /// Replaces the whole start by one such as `"a = 2, b >= 1"`, `"2 a + b"` or `"(2, 1, 0)"`.
    pub fn set_start(&mut self, start: &str) -> Result<(), Error> {
        let set = self.document.set_start(start);
        set.map_err(|error| Error::in_text(&error, start).in_part("start"))?;
        (self.change, self.shared) = (Change::Net, Arc::default());
        Ok(())
    }

    /// The net, its start and its target in `format`, which must be one that is written.
    pub fn convert(&self, format: Format) -> Result<Converted, Error> {
        let written =
            format::write(&self.document.expanded(), format).map_err(|e| Error::in_text(&e, ""))?;
        Ok(Converted { text: written.text, remarks: written.remarks })
    }

    /// The end of an address, from its `#` on, that opens the net in the playground.
    pub fn link(&self) -> Result<String, Error> {
        let own_text = || self.text.replace("\r\n", "\n");
        let (text, target) = match &self.change {
            Change::None => (own_text(), None),
            Change::Target(typed) => (own_text(), typed.clone().or_else(|| self.target())),
            // Only PNML keeps both the ids and the names of a PNML net.
            Change::Net if self.format() == Format::Pnml => {
                (self.convert(Format::Pnml).or_else(|_| self.convert(Format::Petri))?.text, None)
            }
            Change::Net => (self.convert(Format::Petri)?.text, None),
        };
        let linked = LinkedNet { text, target: target.unwrap_or_default(), ..LinkedNet::default() };
        link::encode(&linked.text, &linked).ok_or_else(|| {
            let error = Error::new(ErrorKind::Limit, "the net is too large for a link");
            error.with_help("share the file itself".into())
        })
    }

    /// The summary as a JSON object, as `petricover info --json` prints it.
    pub fn to_json(&self) -> String {
        summary::json(&self.document.expanded()).to_string()
    }
}

impl fmt::Display for Net {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&summary::text(&self.document.expanded()))
    }
}
