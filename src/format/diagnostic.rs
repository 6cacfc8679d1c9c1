//! What a reader has to say about its input.

use serde::{Deserialize, Serialize};
use std::fmt;

const SAFE_CARRIES_OVER: &str = "\"safe\" holds of the original too, but \"unsafe\" may not";
const ONLY_THE_PLAIN_NET: &str =
    "the answer is about the net without them, and may not hold with them";
const NOTHING_CARRIES_OVER: &str = "the verdict may not hold of the original";

/// A range of bytes in the decoded text.
pub type Span = std::ops::Range<usize>;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Severity {
    Error,
    /// Belongs beside the verdict, which may not mean what the user thinks.
    Warning,
    Note,
}

/// What a diagnostic is about.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Topic {
    Syntax,
    Encoding,
    UnknownName,
    /// Something well-formed that no place/transition net, or no question of ours, has.
    Unsupported,
    Limit,
    /// A feature that was left out, and that can only have removed behaviour.
    Ignored,
    /// The initial marking. It no longer applies once that is replaced.
    Start,
    /// How a target was read. It no longer applies once that is replaced.
    Target,
}

/// Boxed, since every `?` of every reader passes one on.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Diagnostic(Box<Report>);

impl std::ops::Deref for Diagnostic {
    type Target = Report;

    fn deref(&self) -> &Report {
        &self.0
    }
}

impl std::ops::DerefMut for Diagnostic {
    fn deref_mut(&mut self) -> &mut Report {
        &mut self.0
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Report {
    pub severity: Severity,
    pub topic: Topic,
    pub message: String,
    pub span: Option<Span>,
    pub help: Option<String>,
}

impl Diagnostic {
    pub fn error(message: impl Into<String>) -> Self {
        let (severity, topic) = (Severity::Error, Topic::Syntax);
        Self(Box::new(Report { severity, topic, message: message.into(), span: None, help: None }))
    }

    pub fn with(mut self, change: impl FnOnce(&mut Report)) -> Self {
        change(&mut self);
        self
    }

    /// Unless it has some advice already.
    pub fn or_help(self, help: &str) -> Self {
        self.with(|it| _ = it.help.get_or_insert_with(|| help.into()))
    }

    pub fn unsupported(message: impl Into<String>) -> Self {
        Self::error(message).about(Topic::Unsupported)
    }

    pub fn past_limit(message: impl Into<String>) -> Self {
        Self::error(message).about(Topic::Limit)
    }

    pub fn warning(message: impl Into<String>) -> Self {
        Self::error(message).with(|it| it.severity = Severity::Warning)
    }

    pub fn note(message: impl Into<String>) -> Self {
        Self::error(message).with(|it| it.severity = Severity::Note)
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
        Self::warning(format!("{what} are ignored: {SAFE_CARRIES_OVER}"))
            .about(Topic::Ignored)
            .at(span)
    }

    /// Takes back what [`Self::ignored`] promises, where more than that feature is in doubt.
    pub(super) fn withdraw_promise(&mut self) {
        self.message = self.message.replace(SAFE_CARRIES_OVER, NOTHING_CARRIES_OVER);
    }

    /// What was ignored can disable transitions, so it can make a deadlock that this net lacks.
    /// The promise about "safe" therefore stands only beside a target that is to be covered.
    pub(super) fn fit_promise(&mut self, is_coverability: bool) {
        let (old, new) = match is_coverability {
            true => (ONLY_THE_PLAIN_NET, SAFE_CARRIES_OVER),
            false => (SAFE_CARRIES_OVER, ONLY_THE_PLAIN_NET),
        };
        if self.topic == Topic::Ignored {
            self.message = self.message.replace(old, new);
        }
    }

    /// For a kind of arc that is not read.
    pub(super) fn special_arc(kind: &str, place: &str, transition: &str, span: &Span) -> Self {
        let why = "leaving it out could change the verdict";
        let (place, transition) = (quoted(place), quoted(transition));
        Self::unsupported(format!(
            "the {kind} arc between {place} and {transition} is not supported"
        ))
        .at(span)
        .help(why)
    }

    pub fn about(self, topic: Topic) -> Self {
        self.with(|it| it.topic = topic)
    }

    pub fn at(self, span: &Span) -> Self {
        self.with(|it| it.span = Some(span.clone()))
    }

    pub fn help(self, help: impl Into<String>) -> Self {
        self.with(|it| it.help = Some(help.into()))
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
