//! The limits on input. Below them, reading takes time and memory in proportion to the file.

use super::{Diagnostic, Parsed, Span};
use crate::logic::{self, Temporal};
use crate::net::Net;
use rustc_hash::FxHashSet;
use std::hash::Hash;

pub const MOST_BYTES: usize = 256 << 20;
/// Of places, and of transitions.
pub const MOST_NODES: usize = 1_000_000;
pub const DEEPEST_NESTING: usize = 200;
pub const MOST_TARGETS: usize = logic::MOST_MARKINGS;

pub fn check_size(bytes: usize) -> Parsed<()> {
    if bytes > MOST_BYTES {
        return Err(Diagnostic::past_limit(format!(
            "the input is past the size limit of {} MB",
            MOST_BYTES >> 20
        )));
    }
    Ok(())
}

pub(super) fn check_nodes(count: usize, kind: &str, span: &Span) -> Parsed<()> {
    if count > MOST_NODES {
        return Err(Diagnostic::past_limit(
            "the net is past the limit of a million (1,000,000) ".to_owned() + kind,
        )
        .at(span));
    }
    Ok(())
}

/// Refuses a text in which too many lines are sure to be transitions of their own, without the
/// time that building them would take. `key` tells such a line, at its offset, from the others.
pub(super) fn check_transition_lines<'a, Key: Hash + Eq>(
    text: &'a str,
    key: impl Fn(&'a str, usize) -> Option<Key>,
) -> Parsed<()> {
    if text.len() <= MOST_NODES || text.bytes().filter(|&byte| byte == b'\n').count() < MOST_NODES {
        return Ok(());
    }
    let (mut seen, mut start) = (FxHashSet::default(), 0);
    for line in text.split('\n') {
        seen.extend(key(line, start));
        check_nodes(seen.len(), "transitions", &(start..start + line.len()))?;
        start += line.len() + 1;
    }
    Ok(())
}

/// `p[*]` is short, and stands for much.
pub(super) fn check_family_sums(terms: usize, span: &Span) -> Parsed<()> {
    if terms > 4 * logic::MOST_ENTRIES {
        return Err(Diagnostic::past_limit(
            "these sums are past the limit of twenty million terms",
        )
        .at(span));
    }
    Ok(())
}

/// For a sum that was to be multiplied or added.
pub(super) fn sum_overflow(span: &Span) -> Diagnostic {
    Diagnostic::past_limit("the numbers here overflow: they are past the limit of 2^127").at(span)
}

/// For a condition that has no formula.
pub(super) fn formula_overflow(span: &Span) -> Diagnostic {
    Diagnostic::past_limit("the numbers here overflow: they are past the limit of 2^52").at(span)
}

/// Refuses a temporal formula with an atom whose numbers are too large.
pub(super) fn check_atoms(formula: &Temporal, net: &Net, span: &Span) -> Parsed<()> {
    let is_too_large =
        |it: &Temporal| matches!(it, Temporal::Atom(atom) if atom.formula(net).is_err());
    if formula.subformulas().any(is_too_large) { Err(formula_overflow(span)) } else { Ok(()) }
}

pub(super) fn check_depth(depth: usize, span: &Span) -> Parsed<()> {
    if depth > DEEPEST_NESTING {
        return Err(Diagnostic::past_limit(format!(
            "this is past the limit of nesting {DEEPEST_NESTING} deep"
        ))
        .at(span));
    }
    Ok(())
}
