//! Printing that survives a closed pipe, and diagnostics that show their place.

use crate::{BAD_INPUT, Failure};
use annotate_snippets::{AnnotationKind, Group, Level, Renderer, Snippet};
use petricover::{Error, Location, Remark};
use serde_json::Value;
use std::fmt::Display;
use std::io::{ErrorKind, IsTerminal, Write};
use std::path::Path;
use std::sync::{Mutex, MutexGuard, PoisonError};

/// What a shell reports for a program that a closed pipe ended. It is no verdict.
const CLOSED_PIPE: i32 = 141;

/// What has been printed, while that is meant for a file.
fn held_back() -> MutexGuard<'static, Option<String>> {
    static HELD_BACK: Mutex<Option<String>> = Mutex::new(None);
    HELD_BACK.lock().unwrap_or_else(PoisonError::into_inner)
}

pub fn hold_back() {
    *held_back() = Some(String::new());
}

/// What was held back. Printing then goes to standard output again.
pub fn release() -> String {
    held_back().take().unwrap_or_default()
}

/// Prints the last of a result. If nobody reads it, the exit status still tells the verdict.
pub fn print(text: &str) {
    write_out(text);
}

/// Prints part of a result, and ends the process if nobody is reading any more.
pub fn stream(text: &str) {
    if !write_out(text) {
        std::process::exit(CLOSED_PIPE);
    }
}

fn write_out(text: &str) -> bool {
    if let Some(held) = &mut *held_back() {
        *held += text;
        return true;
    }
    let mut stdout = std::io::stdout().lock();
    match stdout.write_all(text.as_bytes()).and_then(|()| stdout.flush()) {
        Ok(()) => true,
        Err(error) if error.kind() == ErrorKind::BrokenPipe => false,
        Err(error) => {
            diagnose(&format!("error: cannot write the result: {error}"));
            std::process::exit(BAD_INPUT.into());
        }
    }
}

pub fn diagnose(text: &str) {
    // There is nowhere left to report a failure of this.
    let _ = writeln!(std::io::stderr(), "{text}");
}

pub fn note(text: &str) {
    diagnose(&render(Level::NOTE, text, None, None, ""));
}

pub fn remark(remark: &Remark, origin: &str) {
    let level = if remark.is_warning { Level::WARNING } else { Level::NOTE };
    diagnose(&render(
        level,
        &remark.message,
        remark.help.as_deref(),
        remark.location.as_ref(),
        origin,
    ));
}

impl Failure {
    pub fn new(cause: impl AsRef<str>, help: Option<&str>) -> Self {
        Self(render(Level::ERROR, cause.as_ref(), help, None, ""))
    }

    pub fn cannot_write(path: &Path, cause: impl Display, help: Option<&str>) -> Self {
        Self::new(format!("cannot write {}: {cause}", path.display()), help)
    }

    /// An error in the text that came from `origin`.
    pub fn of(error: &Error, origin: &str) -> Self {
        Self(render(Level::ERROR, error.message(), error.help(), error.location(), origin))
    }
}

/// A message with its place, for JSON and for lists.
pub fn one_line(location: Option<&Location>, message: impl Display) -> String {
    match location {
        Some(at) => format!("line {}, column {}: {message}", at.line, at.column),
        None => message.to_string(),
    }
}

/// Adds a last field to a JSON object that has some. The object may be far too large to parse again.
pub fn with_field(object: &str, name: &str, value: impl Into<Value>) -> String {
    format!("{},\"{name}\":{}}}", &object[..object.len() - 1], value.into())
}

/// Shows a message with the line that it points at.
fn render(
    level: Level,
    message: &str,
    help: Option<&str>,
    location: Option<&Location>,
    origin: &str,
) -> String {
    let title = match location {
        _ if origin.is_empty() => message.to_owned(),
        Some(at) => format!("{origin}:{}:{}: {message}", at.line, at.column),
        None => format!("{origin}: {message}"),
    };
    let snippet = location.map(|at| {
        let mark = AnnotationKind::Primary.span(at.marked.clone());
        Snippet::source(&at.excerpt).line_start(at.line).annotation(mark)
    });
    let group = Group::with_title(level.primary_title(title))
        .elements(snippet)
        .elements(help.map(|help| Level::HELP.message(help)));
    let has_colour = std::io::stderr().is_terminal() && std::env::var_os("NO_COLOR").is_none();
    if has_colour { Renderer::styled() } else { Renderer::plain() }.render(&[group])
}
