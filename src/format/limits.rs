//! The limits on input. Below them, reading takes time and memory in proportion to the file.

use super::{Diagnostic, Parsed, Span};

pub const MOST_BYTES: usize = 256 << 20;
/// Of places, and of transitions.
pub const MOST_NODES: usize = 1_000_000;
pub const DEEPEST_NESTING: usize = 200;
pub const MOST_TARGETS: usize = 100_000;
/// Marked places, summed over the markings of a target.
pub const MOST_TARGET_ENTRIES: usize = 5_000_000;

pub fn check_size(bytes: usize) -> Parsed<()> {
    if bytes > MOST_BYTES {
        return Err(Diagnostic::error(format!(
            "the input is past the size limit of {} MB",
            MOST_BYTES >> 20
        )));
    }
    Ok(())
}

pub(super) fn check_nodes(count: usize, kind: &str, span: &Span) -> Parsed<()> {
    if count > MOST_NODES {
        return Err(Diagnostic::error(
            "the net is past the limit of a million (1,000,000) ".to_owned() + kind,
        )
        .at(span));
    }
    Ok(())
}

pub(super) fn check_depth(depth: usize, span: &Span) -> Parsed<()> {
    if depth > DEEPEST_NESTING {
        return Err(Diagnostic::error(format!(
            "this is past the limit of nesting {DEEPEST_NESTING} deep"
        ))
        .at(span));
    }
    Ok(())
}
