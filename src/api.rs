//! The stable interface. It speaks in names and text, so that the types behind it can change.

#![deny(missing_docs)]

use crate::certificate::{self, json};
use crate::format::{self, petri::spell};
use crate::limits::Limits;
use crate::net;
use crate::report::words;
use crate::search::{self, Algorithm, Outcome, Verdict};
use std::fmt;
use std::sync::Arc;
use std::time::Duration;

/// Bad input, or a certificate that proves nothing. Its text names the cause and the place.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Error(String);

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}

impl std::error::Error for Error {}

/// A net, its initial markings, and a target to cover.
#[derive(Clone, Debug)]
pub struct Problem {
    inner: Arc<net::Problem>,
    /// What else the file held. Its problem is moved to `inner`.
    rest: format::Document,
    warnings: Vec<String>,
}

impl Problem {
    /// Starts a net with no places and no transitions.
    pub fn builder() -> Builder {
        Builder::default()
    }

    /// Reads the content of a file in any supported format and encoding.
    ///
    /// `target`, such as `"a + b >= 2"`, replaces the file's own. It is an error to have neither.
    pub fn parse(content: impl AsRef<[u8]>, target: Option<&str>) -> Result<Self, Error> {
        let text =
            format::decode::decode(content.as_ref().to_vec()).map_err(|e| Error(e.to_string()))?;
        let document = format::read(&text, None).map_err(|e| Error(e.located(&text)))?;
        Self::new(document, target)
    }

    fn new(mut document: format::Document, target: Option<&str>) -> Result<Self, Error> {
        match target {
            Some(target) => document
                .set_target(target)
                .map_err(|e| Error(format!("in the target, {}", e.located(target))))?,
            None if document.has_target => {}
            None => return Err(Error("the net has no target, and none was given".into())),
        }
        Ok(Self::from_document(document))
    }

    fn from_document(mut document: format::Document) -> Self {
        let warnings = document.notes.iter().map(ToString::to_string).collect();
        Self { inner: Arc::new(std::mem::take(&mut document.problem)), rest: document, warnings }
    }

    /// Replaces the whole start by one such as `"a = 2, b >= 1"`, `"2 a + b"` or `"(2, 1, 0)"`.
    pub fn with_start(self, start: &str) -> Result<Self, Error> {
        let mut document =
            format::Document { problem: Arc::unwrap_or_clone(self.inner), ..self.rest };
        document
            .set_start(start)
            .map_err(|e| Error(format!("in the start, {}", e.located(start))))?;
        Ok(Self::from_document(document))
    }

    /// What a user should know beside the verdict: likely typos, and features that were ignored.
    pub fn warnings(&self) -> &[String] {
        &self.warnings
    }

    /// Decides whether the target can be covered.
    pub fn check(&self, options: &Options) -> Answer {
        let limits = Limits { memory: options.memory, deadline: None };
        let limits = options.timeout.map_or(limits, |timeout| limits.within(timeout));
        let outcome = search::start(Arc::clone(&self.inner), options.algorithm, limits).finish();
        Answer { problem: Arc::clone(&self.inner), outcome }
    }

    /// The verdict that `certificate` proves of this problem, or why it proves none.
    pub fn verify(&self, certificate: &Certificate) -> Result<Verdict, Error> {
        let proof = json::read(&self.inner.net, &certificate.0).map_err(
            |(json::ReadError::Malformed(cause) | json::ReadError::OtherNet(cause))| Error(cause),
        )?;
        proof.check(&self.inner).map_err(|invalid| Error(invalid.0))?;
        Ok(if matches!(proof, certificate::Certificate::Safe(_)) {
            Verdict::Safe
        } else {
            Verdict::Unsafe
        })
    }
}

/// Builds a [`Problem`]. Places exist by being named, and start empty.
#[derive(Clone, Debug, Default)]
pub struct Builder {
    /// In the `.petri` notation, so that one reader judges every net.
    text: String,
    unfit_name: Option<String>,
}

impl Builder {
    /// Adds a transition with the places and weights of its input and output arcs.
    pub fn transition(mut self, name: &str, pre: &[(&str, u32)], post: &[(&str, u32)]) -> Self {
        let [pre, post] = [pre, post].map(|arcs| {
            arcs.iter()
                .map(|(place, weight)| format!("{weight} {}", self.name(place)))
                .collect::<Vec<_>>()
                .join(" + ")
        });
        let line = format!("{}: {pre} -> {post}\n", self.name(name));
        self.text += &line;
        self
    }

    /// Lets `place` start with exactly `count` tokens.
    pub fn tokens(self, place: &str, count: u32) -> Self {
        self.start(place, "=", count)
    }

    /// Lets `place` start with any number of tokens from `count` up.
    pub fn at_least(self, place: &str, count: u32) -> Self {
        self.start(place, ">=", count)
    }

    /// Finishes with a target such as `"critical >= 2 or enabled(crash)"`.
    pub fn build(self, target: &str) -> Result<Problem, Error> {
        if let Some(name) = self.unfit_name {
            return Err(Error(format!("the name {name:?} holds a control character")));
        }
        let document = format::petri::read(&self.text).map_err(|e| Error(e.to_string()))?;
        Problem::new(document, Some(target))
    }

    fn start(mut self, place: &str, relation: &str, count: u32) -> Self {
        let line = format!("init: {} {relation} {count}\n", self.name(place));
        self.text += &line;
        self
    }

    fn name(&mut self, name: &str) -> String {
        if name.contains(char::is_control) {
            self.unfit_name = Some(name.to_owned());
        }
        spell(name).into_owned()
    }
}

/// How to search. By default: [`Algorithm::Auto`], no time limit, and 2 GiB of memory.
#[derive(Clone, Debug)]
pub struct Options {
    algorithm: Algorithm,
    timeout: Option<Duration>,
    memory: usize,
}

impl Default for Options {
    fn default() -> Self {
        Self { algorithm: Algorithm::Auto, timeout: None, memory: Limits::default().memory }
    }
}

impl Options {
    /// Chooses the search.
    pub fn algorithm(self, algorithm: Algorithm) -> Self {
        Self { algorithm, ..self }
    }

    /// Ends the search as unknown after about this long.
    pub fn timeout(self, timeout: Duration) -> Self {
        Self { timeout: Some(timeout), ..self }
    }

    /// Ends the search as unknown when it holds about this many bytes.
    pub fn memory(self, bytes: usize) -> Self {
        Self { memory: bytes, ..self }
    }
}

/// The end of a search. It displays as one sentence, with the firing sequence if there is one.
#[derive(Clone, Debug)]
pub struct Answer {
    problem: Arc<net::Problem>,
    outcome: Outcome,
}

impl Answer {
    /// Safe or unsafe only if the proof passed its check.
    pub fn verdict(&self) -> Verdict {
        self.outcome.verdict()
    }

    /// The proof, unless the verdict is unknown.
    pub fn certificate(&self) -> Option<Certificate> {
        self.outcome.certificate().map(|proof| Certificate(json::to_text(&self.problem.net, proof)))
    }
}

impl fmt::Display for Answer {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&words::verdict(&self.problem, &self.outcome, usize::MAX))
    }
}

/// A proof of a verdict, as versioned JSON. [`Problem::verify`] checks it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Certificate(String);

impl Certificate {
    /// Takes stored text. Nothing is checked until it is verified.
    pub fn from_json(json: impl Into<String>) -> Self {
        Self(json.into())
    }

    /// The text to store, as `petricover check --certificate` writes it.
    pub fn to_json(&self) -> String {
        self.0.clone()
    }
}
