//! Small changes to a `.petri` text.

use petricover::internal::format::Span;
use petricover::internal::format::petri::{Outline, StatementKind};

/// A text, and the changes that are to be made to it. They must not overlap.
pub struct Splices<'a> {
    text: &'a str,
    pub outline: &'a Outline,
    changes: Vec<Splice>,
}

struct Splice {
    span: Span,
    replacement: String,
    /// It starts a line of its own.
    is_new_line: bool,
}

impl<'a> Splices<'a> {
    pub fn new(text: &'a str, outline: &'a Outline) -> Self {
        Self { text, outline, changes: Vec::new() }
    }

    /// A line that this leaves empty goes too.
    pub fn replace(&mut self, span: &Span, replacement: String) {
        self.changes.push(Splice { span: span.clone(), replacement, is_new_line: false });
    }

    /// Puts new statements after the last one that comes no later in the usual order.
    pub fn add(&mut self, kind: StatementKind, lines: String) {
        let (text, statements) = (self.text, &self.outline.statements);
        let earlier = statements.iter().rfind(|it| rank(it.kind) <= rank(kind));
        let at = match (earlier, statements.first()) {
            (Some(earlier), _) => {
                let end = earlier.span.end;
                text[end..].find('\n').map_or(text.len(), |offset| end + offset + 1)
            }
            (None, Some(first)) => text[..first.span.start].rfind('\n').map_or(0, |at| at + 1),
            (None, None) => text.len(),
        };
        self.changes.push(Splice { span: at..at, replacement: lines + "\n", is_new_line: true });
    }

    pub fn is_replaced(&self, span: &Span) -> bool {
        self.changes.iter().any(|change| change.span.contains(&span.start))
    }

    pub fn has_comment_beside(&self, statement: &Span) -> bool {
        self.text[statement.end..].trim_start_matches([' ', '\t', ';']).starts_with('#')
    }

    pub fn finish(mut self) -> String {
        self.changes.sort_by_key(|it| (it.span.start, it.span.end, !it.is_new_line));
        let text = self.text;
        let mut out = String::new();
        let mut copied = 0;
        for Splice { span, replacement, is_new_line } in self.changes {
            out += &text[copied.min(span.start)..span.start];
            let is_at_line_start = out.is_empty() || out.ends_with('\n');
            if is_new_line && !is_at_line_start {
                out.push('\n');
            }
            out += &replacement;
            let empties_line =
                replacement.is_empty() && is_at_line_start && text[span.end..].starts_with('\n');
            copied = copied.max(span.end + usize::from(empties_line));
        }
        out + &text[copied..]
    }
}

fn rank(kind: StatementKind) -> u8 {
    match kind {
        StatementKind::Transition { .. } => 0,
        StatementKind::Places | StatementKind::Capacity => 1,
        StatementKind::Init => 2,
        StatementKind::Target | StatementKind::Claim | StatementKind::Fairness => 3,
        StatementKind::Label | StatementKind::Silent | StatementKind::Lane => 4,
        StatementKind::Layout => 5,
    }
}
