//! Printing that survives a closed pipe, and diagnostics that show their place.

use crate::{BAD_INPUT, Failure};
use annotate_snippets::{AnnotationKind, Group, Level, Renderer, Snippet};
use petricover::internal::format::{Diagnostic, Severity};
use std::io::{ErrorKind, IsTerminal, Write};

/// What a shell reports for a program that a closed pipe ended. It is no verdict.
const CLOSED_PIPE: i32 = 141;
/// How much of a line to show on each side of a fault.
const CONTEXT: usize = 200;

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

impl From<Diagnostic> for Failure {
    fn from(diagnostic: Diagnostic) -> Self {
        Self(render(&diagnostic, "", ""))
    }
}

/// Shows `diagnostic` with the line of `text` that it points at.
pub fn render(diagnostic: &Diagnostic, origin: &str, text: &str) -> String {
    let level = match diagnostic.severity {
        Severity::Error => Level::ERROR,
        Severity::Warning => Level::WARNING,
        Severity::Note => Level::NOTE,
    };
    let place = diagnostic
        .span
        .clone()
        .zip(diagnostic.line_and_column(text))
        .filter(|_| !origin.is_empty());
    let title = match &place {
        Some((_, (line, column))) => format!("{origin}:{line}:{column}: {}", diagnostic.message),
        None if origin.is_empty() => diagnostic.message.clone(),
        None => format!("{origin}: {}", diagnostic.message),
    };
    let mut group = Group::with_title(level.primary_title(title));
    if let Some((span, (line, _))) = place {
        let is_on_line = |&(_, c): &(usize, char)| c != '\n' && c != '\r';
        let before =
            text[..span.start].char_indices().rev().take_while(is_on_line).take(CONTEXT).last();
        let after = text[span.start..].char_indices().take_while(is_on_line).take(CONTEXT).last();
        let start = before.map_or(span.start, |(at, _)| at);
        let end = after.map_or(span.start, |(at, c)| span.start + at + c.len_utf8());
        let mark = AnnotationKind::Primary.span(span.start - start..span.end.min(end) - start);
        group = group.element(Snippet::source(&text[start..end]).line_start(line).annotation(mark));
    }
    let group = group.elements(diagnostic.help.iter().map(|help| Level::HELP.message(help)));
    let has_colour = std::io::stderr().is_terminal() && std::env::var_os("NO_COLOR").is_none();
    if has_colour { Renderer::styled() } else { Renderer::plain() }.render(&[group])
}
