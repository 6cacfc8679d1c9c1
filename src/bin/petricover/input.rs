//! Reads nets and their questions from files.

use crate::arguments::{NetFile, Source};
use crate::{Failure, output};
use petricover::internal::format::{self, Diagnostic, Document, Format, Query, Question, limits};
use serde_json::Value;
use std::io::Read;
use std::path::{Path, PathBuf};

/// A decoded text, and where it came from.
pub struct Text {
    pub origin: String,
    pub content: String,
}

impl Text {
    pub fn from_flag(flag: &str, content: &str) -> Self {
        Self { origin: flag.to_owned(), content: content.to_owned() }
    }

    pub fn read(path: &Path) -> Result<Self, Failure> {
        let is_stdin = path == Path::new("-");
        let origin = if is_stdin { "<stdin>".into() } else { path.display().to_string() };
        let mut text = Self { origin, content: String::new() };
        let unreadable = |error| Diagnostic::error(format!("cannot read it: {error}"));
        let read = || {
            let mut bytes = Vec::new();
            let source: Box<dyn Read> = if is_stdin {
                Box::new(std::io::stdin())
            } else {
                let file = std::fs::File::open(path).map_err(unreadable)?;
                let size = usize::try_from(file.metadata().map_err(unreadable)?.len())
                    .unwrap_or(usize::MAX);
                limits::check_size(size)?;
                bytes.reserve_exact(size + 1);
                Box::new(file)
            };
            source
                .take(limits::MOST_BYTES as u64 + 1)
                .read_to_end(&mut bytes)
                .map_err(unreadable)?;
            let label = format::decode::sniff(&bytes)?;
            if let Some(note) = format::decode::caveat(&label) {
                output::diagnose(&output::render(&note, &text.origin, ""));
            }
            format::decode::decode_as(&label, bytes)
        };
        text.content = read().map_err(|error| text.fail(&error))?;
        Ok(text)
    }

    pub fn fail(&self, error: &Diagnostic) -> Failure {
        Failure(output::render(error, &self.origin, &self.content))
    }
}

pub struct Input {
    pub text: Text,
    pub document: Document,
    /// Whether the target is not the text's own.
    pub has_outside_target: bool,
    /// For a target from a formula: whether covering it makes the formula hold.
    pub holds_if_covered: Option<bool>,
}

/// The queries of a contest property file.
pub struct Batch {
    pub text: Text,
    pub queries: Vec<Query>,
}

impl Input {
    /// Reads the net alone, and prints what the reader has to say about it.
    pub fn net(file: &NetFile) -> Result<Self, Failure> {
        let text = Text::read(&file.file)?;
        let document =
            format::read(&text.content, file.net.as_deref()).map_err(|error| text.fail(&error))?;
        let is_empty =
            text.content.trim().is_empty().then(|| Diagnostic::warning("the file is empty"));
        for note in document.notes.iter().chain(&is_empty) {
            output::diagnose(&output::render(note, &text.origin, &text.content));
        }
        Ok(Self { text, document, has_outside_target: false, holds_if_covered: None })
    }

    /// Reads the net with its target, or with the batch of queries that stands in for one.
    pub fn with_batch(source: &Source) -> Result<(Self, Option<Batch>), Failure> {
        let mut input = Self::net(&source.net)?;
        if let Some(expression) = &source.target {
            input
                .document
                .set_target(expression)
                .map_err(|error| Text::from_flag("--target", expression).fail(&error))?;
            input.has_outside_target = true;
            return Ok((input, None));
        }
        let Some(path) = source.query.clone().or_else(|| input.companion(&source.net.file)) else {
            return Ok((input, None));
        };
        let mut batch = input.batch(&path)?;
        if input.document.has_target && source.query.is_none() {
            let note = Diagnostic::note(
                "this file beside the net replaces the target in the net's comment",
            );
            output::diagnose(&output::render(&note, &batch.text.origin, ""));
        }
        if let Some(id) = &source.property {
            batch.queries.retain(|query| query.id == *id);
            if batch.queries.is_empty() {
                return Err(batch
                    .text
                    .fail(&Diagnostic::error(format!("there is no property with the id {id:?}"))));
            }
        }
        match &batch.queries[..] {
            [Query { id, question }] if id.is_empty() || source.property.is_some() => {
                match question {
                    Ok(Question::Cover { targets, holds_if_covered }) => {
                        input.document.set_targets(targets.clone());
                        (input.has_outside_target, input.holds_if_covered) =
                            (true, Some(*holds_if_covered));
                        Ok((input, None))
                    }
                    Ok(Question::Bound(_)) => Ok((input, Some(batch))),
                    Err(error) => Err(batch.text.fail(error)),
                }
            }
            _ => Ok((input, Some(batch))),
        }
    }

    /// Reads the net with at most one target.
    pub fn open(source: &Source) -> Result<Self, Failure> {
        match Self::with_batch(source)? {
            (input, None) => Ok(input),
            (_, Some(batch)) => Err(batch.too_many()),
        }
    }

    pub fn batch(&self, path: &Path) -> Result<Batch, Failure> {
        let text = Text::read(path)?;
        let queries = format::read_queries(&text.content, &self.document.problem.net)
            .map_err(|e| text.fail(&e))?;
        Ok(Batch { text, queries })
    }

    pub fn require_target(&self) -> Result<(), Failure> {
        if self.document.has_target {
            return Ok(());
        }
        let help = match &self.document.suggested_target {
            Some(target) => {
                format!("give one with --target; the file's final marking suggests: {target}")
            }
            None => "give one, as in --target 'p >= 1', or a file of them with --query".into(),
        };
        Err(self.text.fail(&Diagnostic::error("the net has no target").help(help)))
    }

    /// Adds the reader's notes to a JSON result.
    pub fn annotate(&self, mut result: Value) -> Value {
        if !self.document.notes.is_empty() {
            result["warnings"] =
                self.document.notes.iter().map(|note| note.located(&self.text.content)).collect();
        }
        result
    }

    fn companion(&self, net: &Path) -> Option<PathBuf> {
        let extension = match self.document.format {
            _ if net == Path::new("-") => return None,
            Format::Lola => "formula",
            Format::Tts => "prop",
            _ => return None,
        };
        let mut appended = net.as_os_str().to_owned();
        appended.push(format!(".{extension}"));
        [net.with_extension(extension), appended.into()].into_iter().find(|path| path.is_file())
    }
}

impl Batch {
    pub fn too_many(&self) -> Failure {
        let help = format!("pick one with --property, such as {}", self.queries[0].id);
        self.text.fail(&Diagnostic::error("this needs a single coverability query").help(help))
    }
}
