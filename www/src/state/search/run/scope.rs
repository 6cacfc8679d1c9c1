//! All that a run needs to know of the document and the views.

use crate::state::document::{Input, Model};
use crate::state::search::{ForwardView, Tab, View, Views};
use std::rc::Rc;

/// What the present text asks.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Asked {
    /// It has an error, or no target.
    Nothing,
    /// A worker is still reading it.
    NotYetKnown,
    /// To cover a marking, which the backward search can start from.
    Cover,
    /// Any other target, which `auto` alone takes.
    Other,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Scope {
    pub asked: Asked,
    /// The buttons drive a view of Forward, and not the backward search.
    pub is_forward: bool,
    /// That view is the prefix, and not the graph.
    pub is_prefix: bool,
    pub has_graph: bool,
    /// The view shows the other search too: the one without pruning, or the one with it.
    pub compares: bool,
    /// Step and Back go a beat at a time.
    pub is_line_by_line: bool,
}

impl Scope {
    pub fn of(input: &Input, views: &Views) -> Self {
        let asked = match input.asked() {
            _ if input.is_reading() => Asked::NotYetKnown,
            None => Asked::Nothing,
            Some(model) if model.is_searched_backward() => Asked::Cover,
            Some(_) => Asked::Other,
        };
        let has_graph =
            |model: &Rc<Model>| model.size() > 0 && model.document.exact_system().is_ok();
        let needs_tree = input.current().is_some_and(|model| model.needs_sharing_tree);
        let view = views.view(input.model.as_deref());
        Self {
            asked,
            is_forward: views.tab() == Tab::Forward,
            is_prefix: views.tab() == Tab::Forward && views.forward() == ForwardView::Prefix,
            has_graph: input.current().is_some_and(has_graph),
            compares: view == View::Growth || (view == View::Tree && views.tree.shows_spared),
            is_line_by_line: view == View::Tree && views.tree.is_line_by_line && !needs_tree,
        }
    }

    pub fn has_target(self) -> bool {
        matches!(self.asked, Asked::Cover | Asked::Other)
    }
}
