//! What a place or a transition is called.

use serde::{Deserialize, Serialize};

/// What files and queries call a node, and what people call it where that differs.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Name {
    pub id: String,
    pub label: Option<String>,
    /// A silent transition (τ) leaves no trace in an event log. That changes nothing in how it fires.
    pub is_silent: bool,
}

impl Name {
    pub fn new(id: impl Into<String>) -> Self {
        Self { id: id.into(), ..Self::default() }
    }

    /// For a sentence or a table, where it must stand for one node.
    pub fn shown(&self) -> &str {
        self.label.as_deref().unwrap_or(&self.id)
    }

    /// In a picture, nodes are told apart by where they are, so a shared label needs no id.
    pub fn drawn(&self) -> &str {
        self.shared_label().unwrap_or(self.shown())
    }

    /// For the box of a step in a chart.
    pub fn charted(&self) -> &str {
        if self.is_silent { "τ" } else { self.drawn() }
    }

    /// A label that other nodes have too is stored as "label (id)". This is its first part.
    pub fn shared_label(&self) -> Option<&str> {
        self.label.as_deref()?.strip_suffix(')')?.strip_suffix(&self.id)?.strip_suffix(" (")
    }
}

/// `link[2][4]` is `link` and `[2][4]`.
pub fn family_of(name: &str) -> Option<(&str, &str)> {
    name.find('[').filter(|&at| at > 0 && name.ends_with(']')).map(|at| name.split_at(at))
}
