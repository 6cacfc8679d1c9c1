//! Carries the comments and the blank lines of a text over to its loops written out.

use super::Unfolding;
use super::blocks::{SourceLine, is_parameter_line};
use crate::format::text::lines;
use rustc_hash::FxHashSet;

/// Each comment stands once, where its line is first written out: beside that, if it stood beside
/// the line, and else above it.
pub fn with_comments(source: &str, unfolding: &Unfolding) -> String {
    let written: FxHashSet<usize> = unfolding.statements().map(|(span, _)| span.start).collect();
    let source_lines: Vec<SourceLine> =
        lines(source).map(|line| SourceLine::split(source, line)).collect();
    // Whether its comment, if it has one, can stay beside its last statement.
    let is_written = |line: &SourceLine| {
        let last = line.statements.last();
        last.is_some_and(|last| last.clone().any(|at| written.contains(&at)))
    };
    let mut out = String::new();
    let mut lone_lines = source_lines.iter().filter(|line| !is_written(line)).peekable();
    let mut seen = FxHashSet::default();
    for (span, statement) in unfolding.statements() {
        while let Some(line) = lone_lines.next_if(|line| line.span.start <= span.start) {
            write_lone_line(source, line, &mut out);
        }
        out += statement.trim_end();
        let line =
            &source_lines[source_lines.partition_point(|it| it.span.start <= span.start) - 1];
        let is_last = line.statements.last().is_some_and(|last| last.end == span.end);
        if let Some(comment) = line.comment.clone().filter(|_| is_last && seen.insert(span.start)) {
            out += "  ";
            out += &source[comment];
        }
        out.push('\n');
    }
    lone_lines.for_each(|line| write_lone_line(source, line, &mut out));
    // A gap at the top is needed only to keep a comment from becoming the title.
    out.strip_prefix('\n').filter(|rest| !rest.starts_with('#')).unwrap_or(&out).to_owned()
}

/// Writes what is left of a line that makes no statement.
fn write_lone_line(source: &str, line: &SourceLine, out: &mut String) {
    let code = line.statements.last().map(|span| source[span.clone()].trim_end());
    let parameters = code.filter(|code| is_parameter_line(code));
    let is_blank = code.is_none() && line.comment.is_none();
    // A `param:` line ends the opening comments, as a blank line does.
    if (is_blank || parameters.is_some()) && !out.ends_with("\n\n") && out != "\n" {
        out.push('\n');
    }
    if let Some(comment) = line.comment.clone() {
        out.extend(parameters.map(|parameters| format!("# {parameters}  ")));
        *out += &source[comment];
        out.push('\n');
    }
}
