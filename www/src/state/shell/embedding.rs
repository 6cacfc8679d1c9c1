//! What the query of an address asks of an embedded page.

use crate::state::{Mode, Pane, State, Tab, View};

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

impl State {
    /// Whatever is opened, a single picture stays that picture.
    pub(in crate::state) fn keep_to_picture(&mut self) {
        let Some(only) = self.shell.embedding.only else { return };
        self.shell.panes.turn = if only == EmbeddedPicture::Net { Pane::Net } else { Pane::Search };
        (self.views.tab, self.views.chosen) = match only {
            EmbeddedPicture::Net => return,
            EmbeddedPicture::Tree => (Tab::Backward, Some(View::Tree)),
            EmbeddedPicture::Plane => (Tab::Backward, Some(View::Plane)),
            EmbeddedPicture::Graph => (Tab::Forward, None),
        };
    }
}
