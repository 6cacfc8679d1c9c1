//! What an editor needs to know of a text that was read.

use crate::format::Span;
use crate::logic::Condition;
use crate::net::{ArcKey, Node, TransitionId};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum StatementKind {
    Transition { id: TransitionId, is_named: bool },
    Places,
    Capacity,
    Init,
    Target,
    Claim,
    Fairness,
    Label,
    Silent,
    Lane,
    Layout,
}

/// Where things stand in the text, so that an editor can change one and leave the rest.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Outline {
    pub statements: Vec<OutlinedStatement>,
    pub mentions: Vec<Mention>,
    pub families: Vec<FamilyMention>,
    /// Each marking that is written as a vector, and so depends on the order of the places.
    pub vectors: Vec<Span>,
    /// The alternatives of the target.
    pub target_lines: Vec<TargetLine>,
    /// Each bent arc, with where its two ends are named.
    pub bends: Vec<(ArcKey, Span)>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct OutlinedStatement {
    pub kind: StatementKind,
    /// Without its comment.
    pub span: Span,
}

/// One node, by its own name.
#[derive(Clone, Debug, PartialEq)]
pub struct Mention {
    pub node: Node,
    pub span: Span,
}

/// A name that stands for other nodes, such as `p[*]`. An edit can change which they are.
#[derive(Clone, Debug, PartialEq)]
pub struct FamilyMention {
    pub pattern: String,
    /// At least one, and all of one kind.
    pub members: Vec<Node>,
    pub span: Span,
}

#[derive(Clone, Debug, PartialEq)]
pub struct TargetLine {
    pub condition: Condition,
    /// Without the keyword before it.
    pub span: Span,
}

impl Outline {
    pub fn spans_of(&self, kind: StatementKind) -> impl Iterator<Item = &Span> {
        self.statements.iter().filter(move |it| it.kind == kind).map(|it| &it.span)
    }

    pub fn mentions_in(&self, span: &Span) -> impl Iterator<Item = &Mention> {
        self.mentions.iter().filter(|it| span.contains(&it.span.start))
    }

    pub fn families_in(&self, span: &Span) -> impl Iterator<Item = &FamilyMention> {
        self.families.iter().filter(|it| span.contains(&it.span.start))
    }

    pub fn has_vector_in(&self, span: &Span) -> bool {
        self.vectors.iter().any(|vector| span.contains(&vector.start))
    }
}
