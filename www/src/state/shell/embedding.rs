//! What the query of an address asks of an embedded page.

use super::Mode;
use crate::state::search::{Tab, View};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum EmbeddedPicture {
    Net,
    Tree,
    Plane,
    Graph,
}

/// Each with what addresses call it.
pub const PICTURES: [(EmbeddedPicture, &str); 4] = [
    (EmbeddedPicture::Net, "net"),
    (EmbeddedPicture::Tree, "tree"),
    (EmbeddedPicture::Plane, "plane"),
    (EmbeddedPicture::Graph, "graph"),
];

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Embedding {
    pub only: Option<EmbeddedPicture>,
    pub has_large_type: bool,
}

/// `?embed&only=tree&present`. The error is a warning to show, with what could be read.
pub fn read_query(query: &str) -> (Mode, Embedding, Option<String>) {
    let has = |flag| query.split(['?', '&', '=']).any(|word| word == flag);
    if !has("embed") {
        return (
            if has("present") { Mode::Presentation } else { Mode::Full },
            Embedding::default(),
            None,
        );
    }
    let name = query.split(['?', '&']).find_map(|part| part.strip_prefix("only="));
    let only = PICTURES.iter().find(|it| Some(it.1) == name).map(|it| it.0);
    let warning = name.filter(|_| only.is_none()).map(|name| {
        format!("In this address, only must be net, tree, plane or graph, and not “{name}”.")
    });
    (Mode::Embedded, Embedding { only, has_large_type: has("present") }, warning)
}

impl EmbeddedPicture {
    /// The tab and the view that have it, unless it is the net.
    pub(in crate::state) fn home(self) -> Option<(Tab, Option<View>)> {
        match self {
            Self::Net => None,
            Self::Tree => Some((Tab::Backward, Some(View::Tree))),
            Self::Plane => Some((Tab::Backward, Some(View::Plane))),
            Self::Graph => Some((Tab::Forward, None)),
        }
    }
}
