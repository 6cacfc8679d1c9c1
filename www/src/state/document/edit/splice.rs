//! Small changes to a `.petri` text.

use petricover::internal::format::Span;
use petricover::internal::format::petri::{Outline, StatementKind};

/// Puts a new statement after the last one that comes no later in the usual order.
pub fn insertion(
    text: &str,
    outline: &Outline,
    kind: StatementKind,
    line: String,
) -> (Span, String) {
    let rank = |kind: StatementKind| match kind {
        StatementKind::Transition { .. } => 0,
        StatementKind::Places | StatementKind::Capacity => 1,
        StatementKind::Init => 2,
        StatementKind::Target => 3,
        StatementKind::Layout => 4,
    };
    let earlier = outline.statements.iter().rfind(|statement| rank(statement.0) <= rank(kind));
    let at = match (earlier, outline.statements.first()) {
        (Some((_, span)), _) => {
            text[span.end..].find('\n').map_or(text.len(), |offset| span.end + offset + 1)
        }
        (None, Some((_, first))) => text[..first.start].rfind('\n').map_or(0, |offset| offset + 1),
        (None, None) => text.len(),
    };
    (at..at, format!("{line}\n"))
}

/// Replaces each span. A line that this leaves empty goes too.
pub fn splice_all(text: &str, mut splices: Vec<(Span, String)>) -> String {
    splices.sort_by_key(|splice| (splice.0.start, splice.0.end));
    let (mut out, mut copied) = (String::new(), 0);
    for (span, replacement) in splices {
        out += &text[copied.min(span.start)..span.start];
        let is_at_line_start = out.is_empty() || out.ends_with('\n');
        if span.is_empty() && !is_at_line_start {
            out.push('\n');
        }
        out += &replacement;
        let empties_line =
            replacement.is_empty() && is_at_line_start && text[span.end..].starts_with('\n');
        copied = copied.max(span.end + usize::from(empties_line));
    }
    out + &text[copied..]
}
