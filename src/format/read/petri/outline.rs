//! What an editor needs to know of a text that was read.

use crate::format::Span;
use crate::net::{Node, TransitionId};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum StatementKind {
    Transition { id: TransitionId, is_named: bool },
    Places,
    Capacity,
    Init,
    Target,
    Layout,
}

/// Where things stand in the text, so that an editor can change one and leave the rest.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Outline {
    /// Each statement, without its comment.
    pub statements: Vec<(StatementKind, Span)>,
    /// Each time that a node is named.
    pub mentions: Vec<(Node, Span)>,
    /// Each marking that is written as a vector, and so depends on the order of the places.
    pub vectors: Vec<Span>,
}
