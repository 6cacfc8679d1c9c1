//! What is wrong with an input, or worth knowing about it, and where.

use crate::format::{Diagnostic, Locator, Severity, Topic};
use std::fmt;
use std::ops::Range;

/// How many characters of a line are kept on each side of a fault.
const EXCERPT_REACH: usize = 200;

/// What kind of fault an [`Error`] is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ErrorKind {
    /// The text breaks the rules of its format.
    Syntax,
    /// The bytes are no text.
    Encoding,
    /// A name is not that of any node, net or property.
    UnknownName,
    /// The input is well-formed, but asks for what Petricover does not do, such as colours.
    Unsupported,
    /// The input is past a limit on its size.
    Limit,
    /// The net has no target, and the question needs one.
    NoTarget,
    /// The text is no certificate that this version can read.
    MalformedCertificate,
    /// The certificate proves nothing of this problem.
    InvalidCertificate,
}

/// A place in a text.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Location {
    /// Counted from 1.
    pub line: usize,
    /// In characters, counted from 1.
    pub column: usize,
    /// The line, cut short if it is long.
    pub excerpt: String,
    /// The bytes of the excerpt that are meant.
    pub marked: Range<usize>,
}

impl Location {
    fn new(locator: &mut Locator, span: &Range<usize>) -> Option<Self> {
        let (text, (line, column)) = (locator.text(), locator.find(span.start)?);
        let length = |chars: &mut dyn Iterator<Item = char>| -> usize {
            chars
                .take_while(|c| !matches!(c, '\n' | '\r'))
                .take(EXCERPT_REACH)
                .map(char::len_utf8)
                .sum()
        };
        let start = span.start - length(&mut text[..span.start].chars().rev());
        let end = span.start + length(&mut text[span.start..].chars());
        let marked = span.start - start..span.end.min(end) - start;
        Some(Self { line, column, excerpt: text[start..end].to_owned(), marked })
    }
}

/// Something to know beside a result. It displays as its message and its help. With `{:#}` its
/// line and column come first, as in the `warnings` of the command line's JSON.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Remark {
    /// A warning says that the result may not mean what the user thinks. Any other remark is a note.
    pub is_warning: bool,
    /// What was found.
    pub message: String,
    /// What to do about it.
    pub help: Option<String>,
    /// Where in the net's text, if it is about one place.
    pub location: Option<Location>,
}

impl Remark {
    pub(super) fn new(diagnostic: &Diagnostic, locator: &mut Locator) -> Self {
        Self {
            is_warning: diagnostic.severity != Severity::Note,
            message: diagnostic.message.clone(),
            help: diagnostic.help.clone(),
            location: diagnostic.span.as_ref().and_then(|span| Location::new(locator, span)),
        }
    }
}

impl fmt::Display for Remark {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some(Location { line, column, .. }) =
            self.location.as_ref().filter(|_| f.alternate())
        {
            write!(f, "line {line}, column {column}: ")?;
        }
        f.write_str(&self.message)?;
        self.help.iter().try_for_each(|help| write!(f, "; {help}"))
    }
}

/// Bad input, or a certificate that proves nothing. Its text names the cause and the place.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Error {
    kind: ErrorKind,
    /// Which of several texts the location is in.
    part: Option<&'static str>,
    remark: Box<Remark>,
}

impl Error {
    pub(super) fn new(kind: ErrorKind, message: impl Into<String>) -> Self {
        Self { kind, ..Self::in_text(&Diagnostic::error(message), "") }
    }

    pub(super) fn in_text(diagnostic: &Diagnostic, text: &str) -> Self {
        Self::located(diagnostic, &mut Locator::new(text))
    }

    pub(super) fn located(diagnostic: &Diagnostic, locator: &mut Locator) -> Self {
        let kind = match diagnostic.topic {
            Topic::Encoding => ErrorKind::Encoding,
            Topic::UnknownName => ErrorKind::UnknownName,
            Topic::Unsupported | Topic::Ignored => ErrorKind::Unsupported,
            Topic::Limit => ErrorKind::Limit,
            Topic::Syntax | Topic::Start | Topic::Target => ErrorKind::Syntax,
        };
        Self { kind, part: None, remark: Box::new(Remark::new(diagnostic, locator)) }
    }

    pub(super) fn in_part(self, part: &'static str) -> Self {
        Self { part: Some(part), ..self }
    }

    pub(super) fn with_help(mut self, help: String) -> Self {
        self.remark.help = Some(help);
        self
    }

    /// What kind of fault it is.
    pub fn kind(&self) -> ErrorKind {
        self.kind
    }

    /// The cause, without its place.
    pub fn message(&self) -> &str {
        &self.remark.message
    }

    /// What to do about it.
    pub fn help(&self) -> Option<&str> {
        self.remark.help.as_deref()
    }

    /// Where the fault lies, in the text that was being read.
    pub fn location(&self) -> Option<&Location> {
        self.remark.location.as_ref()
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some(part) = self.part {
            write!(f, "in the {part}, ")?;
        }
        write!(f, "{:#}", self.remark)
    }
}

impl std::error::Error for Error {}
