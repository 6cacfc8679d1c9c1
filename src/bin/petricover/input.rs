//! Reads nets and their questions from files.

use crate::arguments::{NetFile, Source};
use crate::{Failure, output};
use petricover::internal::format::{
    self, Claim, Diagnostic, Document, Format, Locator, Names, Question, Topic, limits, petri,
};
use petricover::internal::net::PlaceId;
use serde_json::Value;
use std::collections::BTreeSet;
use std::io::Read;
use std::path::{Path, PathBuf};
use std::sync::Arc;

pub fn is_stdin(path: &Path) -> bool {
    path == Path::new("-")
}

pub fn origin(path: &Path) -> String {
    if is_stdin(path) { "<stdin>".into() } else { path.display().to_string() }
}

pub fn open(path: &Path) -> Result<Box<dyn Read>, Failure> {
    if is_stdin(path) {
        return Ok(Box::new(std::io::stdin()));
    }
    Ok(Box::new(std::fs::File::open(path).map_err(|error| unreadable(path, &error))?))
}

pub fn unreadable(path: &Path, error: &std::io::Error) -> Failure {
    fault(path, &Diagnostic::error(format!("cannot read it: {error}")))
}

/// A fault of a file as a whole.
pub fn fault(path: &Path, error: &Diagnostic) -> Failure {
    Failure(output::render(error, &origin(path), ""))
}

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
        let source = open(path)?;
        let size = path.metadata().ok().filter(|_| !is_stdin(path)).map_or(0, |file| file.len());
        Self::read_from(path, source, usize::try_from(size).unwrap_or(usize::MAX))
    }

    /// Reads `source`, which stands for `path` and has at least `size` bytes.
    pub fn read_from(path: &Path, source: impl Read, size: usize) -> Result<Self, Failure> {
        let fail = |error| fault(path, &error);
        limits::check_size(size).map_err(fail)?;
        let mut bytes = Vec::with_capacity(size + 1);
        let mut source = source.take(limits::MOST_BYTES as u64 + 1);
        source.read_to_end(&mut bytes).map_err(|error| unreadable(path, &error))?;
        let label = format::decode::sniff(&bytes).map_err(fail)?;
        if let Some(note) = format::decode::caveat(&label) {
            output::diagnose(&output::render(&note, &origin(path), ""));
        }
        let content = format::decode::decode_as(&label, bytes).map_err(fail)?;
        Ok(Self { origin: origin(path), content })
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
}

/// The queries of a contest property file.
pub struct Batch {
    pub text: Text,
    pub claims: Vec<Arc<Claim>>,
}

impl Input {
    /// Reads the net alone.
    pub fn net(file: &NetFile) -> Result<Self, Failure> {
        Ok(Self::read(file, |_| Ok(()))?.0)
    }

    /// Reads the net with its target, or with the batch of queries that stands in for one.
    pub fn with_batch(source: &Source) -> Result<(Self, Option<Batch>), Failure> {
        Self::read(&source.net, |input| input.take_question(source))
    }

    /// Prints the notes only after `amend`, since a new start or target adds some and ends others.
    pub fn read<T>(
        file: &NetFile,
        amend: impl FnOnce(&mut Self) -> Result<T, Failure>,
    ) -> Result<(Self, T), Failure> {
        let text = Text::read(&file.file)?;
        let document =
            format::read(&text.content, file.net.as_deref()).map_err(|error| text.fail(&error))?;
        let mut input = Self { text, document, has_outside_target: false };
        let amended = input.take_start(file).and_then(|()| amend(&mut input));
        let Text { origin, content } = &input.text;
        let is_empty = content.trim().is_empty().then(|| Diagnostic::warning("the file is empty"));
        for note in input.document.notes.iter().chain(&is_empty) {
            output::diagnose(&output::render(note, origin, content));
        }
        Ok((input, amended?))
    }

    fn take_start(&mut self, file: &NetFile) -> Result<(), Failure> {
        let Some(expression) = &file.init else { return Ok(()) };
        let taken = self.document.set_start(expression);
        taken.map_err(|error| Text::from_flag("--init", expression).fail(&error))
    }

    /// The places that `texts` name, each once. One index of names serves thousands of texts.
    pub fn take_places(&mut self, texts: &[String]) -> Result<Vec<PlaceId>, Failure> {
        let (names, mut places) = (Names::new(&self.document.problem.net), BTreeSet::new());
        for text in texts {
            let named = petri::read_places(text, &names);
            places.extend(named.map_err(|error| Text::from_flag("PLACE", text).fail(&error))?);
        }
        let warnings = names.warnings(Topic::Target);
        self.document.notes.retain(|note| note.topic != Topic::Target);
        self.document.notes.extend(warnings);
        Ok(Vec::from_iter(places))
    }

    fn take_question(&mut self, source: &Source) -> Result<Option<Batch>, Failure> {
        if let Some(expression) = &source.target {
            self.document
                .set_target(expression)
                .map_err(|error| Text::from_flag("--target", expression).fail(&error))?;
            self.has_outside_target = true;
            return Ok(None);
        }
        let Some(path) = source.query.clone().or_else(|| self.companion(&source.net.file)) else {
            return Ok(None);
        };
        let batch = self.batch(&path, source.property.as_deref())?;
        if self.document.has_target && source.query.is_none() {
            let note =
                Diagnostic::note("this file beside the net replaces the target in the net's file");
            output::diagnose(&output::render(&note, &batch.text.origin, ""));
        }
        let question = match &batch.claims[..] {
            [claim] if claim.id.is_empty() || source.property.is_some() => claim.question(),
            _ => return Ok(Some(batch)),
        };
        match question.map_err(|error| batch.text.fail(&error))? {
            Question::Cover { targets, holds_if_covered } => {
                self.document.set_targets(targets);
                self.document.holds_if_covered = Some(holds_if_covered);
                self.has_outside_target = true;
                Ok(None)
            }
            Question::Bound(_) => Ok(Some(batch)),
        }
    }

    /// Reads the net with at most one target.
    pub fn open(source: &Source) -> Result<Self, Failure> {
        match Self::with_batch(source)? {
            (input, None) => Ok(input),
            (_, Some(batch)) => Err(batch.too_many()),
        }
    }

    /// The queries in a file, or `only` the one with that id.
    pub fn batch(&self, path: &Path, only: Option<&str>) -> Result<Batch, Failure> {
        let text = Text::read(path)?;
        let claims = format::read_chosen_queries(&text.content, &self.document.problem.net, only)
            .map_err(|error| text.fail(&error))?;
        if let Some(id) = only.filter(|_| claims.is_empty()) {
            let error = Diagnostic::error(format!("there is no property with the id {id:?}"));
            return Err(text.fail(&error));
        }
        Ok(Batch { text, claims: claims.into_iter().map(Arc::new).collect() })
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
            let mut locator = Locator::new(&self.text.content);
            result["warnings"] =
                self.document.notes.iter().map(|note| locator.describe(note)).collect();
        }
        result
    }

    /// The files that make up the problem, with a companion even if a flag stands in for it.
    pub fn files(&self, source: &Source) -> Vec<PathBuf> {
        let net = &source.net.file;
        [Some(net.clone()), source.query.clone(), self.companion(net)]
            .into_iter()
            .flatten()
            .collect()
    }

    fn companion(&self, net: &Path) -> Option<PathBuf> {
        let extension = match self.document.format {
            _ if is_stdin(net) => return None,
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
        let help = format!("pick one with --property, such as {}", self.claims[0].id);
        self.text.fail(&Diagnostic::error("this needs a single coverability query").help(help))
    }
}
