//! Reads nets and their questions from files.

use crate::arguments::{NetFile, ProblemSource};
use crate::diagnostics::{self, Failure};
use crate::output;
use petricover::{Claim, Error, Format, Net, Problem, Query, Question};
use std::io::Read;
use std::path::{Path, PathBuf};
use std::sync::{Mutex, MutexGuard, PoisonError};

/// The files that make up the problem so far, with a companion even if a flag stands in for it.
pub fn files_read() -> MutexGuard<'static, Vec<PathBuf>> {
    static FILES: Mutex<Vec<PathBuf>> = Mutex::new(Vec::new());
    FILES.lock().unwrap_or_else(PoisonError::into_inner)
}

pub fn is_stdin(path: &Path) -> bool {
    path == Path::new("-")
}

pub fn origin(path: &Path) -> String {
    if is_stdin(path) { "<stdin>".into() } else { path.display().to_string() }
}

pub fn open(path: &Path) -> Result<Box<dyn Read>, Failure> {
    files_read().push(path.into());
    if is_stdin(path) {
        return Ok(Box::new(std::io::stdin()));
    }
    Ok(Box::new(std::fs::File::open(path).map_err(|error| unreadable(path, &error))?))
}

fn unreadable(path: &Path, error: &std::io::Error) -> Failure {
    Failure::new(format!("{}: cannot read it: {error}", origin(path)), None)
}

/// The content of a file; of one that is too large, just enough to be refused as such.
fn content(path: &Path) -> Result<Vec<u8>, Failure> {
    let most = Net::MOST_BYTES as u64 + 1;
    let mut source = open(path)?.take(most);
    let size = path.metadata().ok().filter(|_| !is_stdin(path)).map_or(0, |file| file.len());
    if size >= most {
        // Zeros that are never touched take no time and no memory.
        return Ok(vec![0; most as usize]);
    }
    let mut bytes = Vec::with_capacity(size as usize + 1);
    source.read_to_end(&mut bytes).map_err(|error| unreadable(path, &error))?;
    Ok(bytes)
}

/// Turns an error in the text that came from `origin` into a report.
pub fn within(origin: &str) -> impl Fn(Error) -> Failure {
    move |error| Failure::of(&error, origin)
}

pub struct NamedNet {
    pub origin: String,
    pub net: Net,
}

/// The queries of a contest property file.
pub struct QueryBatch {
    origin: String,
    pub queries: Vec<Query>,
}

/// What a command is asked, beside the net's target.
pub enum Asked {
    Target,
    TargetAndClaims(Vec<Claim>),
    Claims(Vec<Claim>),
    Batch(QueryBatch),
}

impl NamedNet {
    /// Prints the remarks only after `amend`, since a new start or target adds some and ends others.
    pub fn read<T>(
        file: &NetFile,
        amend: impl FnOnce(&mut Self) -> Result<T, Failure>,
    ) -> Result<(Self, T), Failure> {
        let (origin, content) = (origin(&file.file), content(&file.file)?);
        let parameters = Vec::from_iter(file.set.iter().map(|(name, value)| (&**name, *value)));
        let net = match &file.net {
            Some(id) => Net::parse_one_with(content, id, &parameters),
            None => Net::parse_with(content, &parameters),
        };
        let mut input = Self { net: net.map_err(within(&origin))?, origin };
        files_read().extend(input.companion(&file.file));
        let started = file.init.iter().try_for_each(|start| input.net.set_start(start));
        let amended = started.map_err(within("--init")).and_then(|()| amend(&mut input));
        input.net.remarks().iter().for_each(|remark| diagnostics::remark(remark, &input.origin));
        Ok((input, amended?))
    }

    /// Reads the net alone.
    pub fn net(file: &NetFile) -> Result<Self, Failure> {
        Ok(Self::read(file, |_| Ok(()))?.0)
    }

    fn take_question_or_stored(
        &mut self,
        source: &ProblemSource,
    ) -> Result<Option<QueryBatch>, Failure> {
        match self.take_question(source)? {
            None if !self.net.has_target() => self.stored_batch(None),
            batch => Ok(batch),
        }
    }

    /// Reads the net with all that is asked of it. A flag that names a question asks that alone.
    pub fn with_questions(
        source: &ProblemSource,
        claim: Option<&str>,
    ) -> Result<(Self, Asked), Failure> {
        Self::read(&source.net, |input| {
            if let Some(text) = claim {
                return Ok(Asked::Claims(vec![input.net.claim(text).map_err(within("--claim"))?]));
            }
            if let Some(batch) = input.take_question_or_stored(source)? {
                return Ok(Asked::Batch(batch));
            }
            if source.target.is_some() || source.query.is_some() || !input.net.has_claims() {
                return Ok(Asked::Target);
            }
            let claims = input.net.claims().map_err(within(&input.origin))?;
            Ok(if input.net.has_target() {
                Asked::TargetAndClaims(claims)
            } else {
                Asked::Claims(claims)
            })
        })
    }

    /// Reads the net with the properties of a contest file, even if one alone is asked for.
    pub fn with_properties(source: &ProblemSource) -> Result<(Self, Asked), Failure> {
        Self::read(&source.net, |input| {
            let read = |path: &PathBuf| input.batch(path, source.property.as_deref());
            let batch = source.query.as_ref().map(read).transpose()?;
            let has_ids =
                |batch: &QueryBatch| batch.queries.iter().all(|query| query.id().is_some());
            let refusal =
                || Failure::new("--contest needs a contest property file as --query", None);
            batch.filter(has_ids).map(Asked::Batch).ok_or_else(refusal)
        })
    }

    /// Reads the net with at most one target.
    pub fn open(source: &ProblemSource) -> Result<Self, Failure> {
        match Self::read(&source.net, |input| input.take_question(source))? {
            (input, None) => Ok(input),
            (_, Some(batch)) => Err(batch.too_many()),
        }
    }

    fn take_question(&mut self, source: &ProblemSource) -> Result<Option<QueryBatch>, Failure> {
        if let Some(target) = &source.target {
            return self.net.set_target(target).map(|()| None).map_err(within("--target"));
        }
        let batch = match (&source.query, source.property.as_deref()) {
            (Some(path), only) => self.batch(path, only)?,
            (None, Some(name)) => self.stored_batch(Some(name))?.ok_or_else(|| {
                Failure::new("--property needs --query, or a net that stores queries", None)
            })?,
            (None, None) => match self.companion(&source.net.file) {
                Some(path) => self.batch(&path, None)?,
                None => return Ok(None),
            },
        };
        if self.net.has_target() && source.query.is_none() && source.property.is_none() {
            let replaces = "this file beside the net replaces the target in the net's file";
            diagnostics::note(&format!("{}: {replaces}", batch.origin));
        }
        if let [query] = &batch.queries[..]
            && (query.id().is_none() || source.property.is_some())
            && let Question::Formula(problem) = query.question().map_err(within(&batch.origin))?
        {
            self.net = problem.net().clone();
            return Ok(None);
        }
        Ok(Some(batch))
    }

    /// The queries in a file, or `only` the one with that id.
    pub fn batch(&self, path: &Path, only: Option<&str>) -> Result<QueryBatch, Failure> {
        let origin = origin(path);
        let queries = self.net.queries(content(path)?, only).map_err(within(&origin))?;
        Ok(QueryBatch { origin, queries })
    }

    /// The queries in the net's own file, if it has any.
    fn stored_batch(&self, only: Option<&str>) -> Result<Option<QueryBatch>, Failure> {
        let queries = self.net.stored_queries(only).map_err(within(&self.origin))?;
        Ok((!queries.is_empty()).then(|| QueryBatch { origin: self.origin.clone(), queries }))
    }

    pub fn problem(&self) -> Result<Problem, Failure> {
        self.net.problem().map_err(|error| self.lacks_target(&error))
    }

    pub fn lacks_target(&self, error: &Error) -> Failure {
        let help = match error.help() {
            Some(suggestion) => format!("give one with --target; {suggestion}"),
            None => "give one, as in --target 'p >= 1', or a file of them with --query".into(),
        };
        Failure::new(format!("{}: {}", self.origin, error.message()), Some(&help))
    }

    /// Adds the net's remarks to a JSON object, and ends the line.
    pub fn annotate(&self, object: &str) -> String {
        let warnings: Vec<String> = self.net.remarks().iter().map(|it| format!("{it:#}")).collect();
        match warnings.is_empty() {
            true => format!("{object}\n"),
            false => output::with_field(object, "warnings", warnings) + "\n",
        }
    }

    fn companion(&self, net: &Path) -> Option<PathBuf> {
        let extension = match self.net.format() {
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

impl QueryBatch {
    /// For what takes a single question.
    pub fn only_claim(&self) -> Result<Claim, Failure> {
        match (self.queries.len(), self.queries[0].question()) {
            (1, Ok(Question::Claim(claim))) => Ok(claim),
            _ => Err(self.too_many()),
        }
    }

    pub fn too_many(&self) -> Failure {
        let help = self.queries[0].id().map(|id| format!("pick one with --property, such as {id}"));
        Failure::new(
            format!("{}: this needs a single reachability query", self.origin),
            help.as_deref(),
        )
    }
}
