//! Errors, warnings and notes on standard error, each with the place that it points at.

use annotate_snippets::{AnnotationKind, Group, Level, Renderer, Snippet};
use petricover::{Error, Location, Remark};
use std::fmt::Display;
use std::io::{IsTerminal, Write};
use std::path::Path;

/// A report of bad usage or input, ready to print.
pub struct Failure(pub String);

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
