//! What a reader has to say about its input.

use serde::{Deserialize, Serialize};
use std::fmt;

/// A range of bytes in the decoded text.
pub type Span = std::ops::Range<usize>;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Severity {
    Error,
    /// Belongs beside the verdict, which may not mean what the user thinks.
    Warning,
    Note,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Diagnostic {
    pub severity: Severity,
    pub message: String,
    pub span: Option<Span>,
    pub help: Option<String>,
}

impl Diagnostic {
    pub fn error(message: impl Into<String>) -> Self {
        Self { severity: Severity::Error, message: message.into(), span: None, help: None }
    }

    pub fn warning(message: impl Into<String>) -> Self {
        Self { severity: Severity::Warning, ..Self::error(message) }
    }

    pub fn note(message: impl Into<String>) -> Self {
        Self { severity: Severity::Note, ..Self::error(message) }
    }

    pub(super) fn expected(what: &str, text: &str, span: &Span) -> Self {
        let found = match &text[span.clone()] {
            "" => "the end of the text".to_owned(),
            "\n" | "\r" => "the end of the line".to_owned(),
            found => quoted(found),
        };
        Self::error(format!("expected {what}, found {found}")).at(span)
    }

    /// For a feature of the file that was ignored, and that can only have removed behaviour.
    pub(super) fn ignored(what: &str, span: &Span) -> Self {
        let consequence = "\"safe\" holds of the original too, but \"unsafe\" may not";
        Self::warning(format!("{what} are ignored: {consequence}")).at(span)
    }

    /// For an arc that no ordinary Petri net has.
    pub(super) fn special_arc(kind: &str, place: &str, transition: &str, span: &Span) -> Self {
        let why = match kind {
            "inhibitor" => "it tests for zero, and with zero tests coverability is undecidable",
            "reset" | "transfer" => {
                "it moves all the tokens of a place at once, which no ordinary transition can"
            }
            _ => {
                "an ordinary Petri net has no such arc, and leaving it out could change the verdict"
            }
        };
        let (place, transition) = (quoted(place), quoted(transition));
        Self::error(format!("the {kind} arc between {place} and {transition} is not supported"))
            .at(span)
            .help(why)
    }

    pub fn at(self, span: &Span) -> Self {
        Self { span: Some(span.clone()), ..self }
    }

    pub fn help(self, help: impl Into<String>) -> Self {
        Self { help: Some(help.into()), ..self }
    }

    /// Where it starts in `text`, counting lines and characters from 1.
    pub fn line_and_column(&self, text: &str) -> Option<(usize, usize)> {
        let before = text.get(..self.span.as_ref()?.start)?;
        let breaks = before.matches(['\n', '\r']).count() - before.matches("\r\n").count();
        let line_start = before.rfind(['\n', '\r']).map_or(0, |at| at + 1);
        Some((breaks + 1, before[line_start..].chars().count() + 1))
    }

    /// One line, with its place in `text`.
    pub fn located(&self, text: &str) -> String {
        match self.line_and_column(text) {
            Some((line, column)) => format!("line {line}, column {column}: {self}"),
            None => self.to_string(),
        }
    }
}

impl fmt::Display for Diagnostic {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.message)?;
        self.help.iter().try_for_each(|help| write!(f, "; {help}"))
    }
}

/// A user's text in a message: marked off, cut short, and with no control characters.
pub(super) fn quoted(text: &str) -> String {
    let shown: String =
        text.chars().take(60).map(|c| if c.is_control() { '�' } else { c }).collect();
    format!("`{shown}{}`", if text.chars().nth(60).is_some() { "…" } else { "" })
}
