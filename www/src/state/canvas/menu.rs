//! What opens over the canvas: a field on a name or a weight, or the context menu.

use crate::state::{ArcKey, CanvasAction, Edit, Selection, State};
use petricover::internal::net::{Adjustment, Count, Initial, Node, Point};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Popup {
    Name(Node),
    Weight(ArcKey),
    /// It is about what is picked, and was asked for at this point of the net.
    Menu(Point),
}

pub enum Command {
    Act(CanvasAction),
    Cut,
    Copy,
    Paste(Point),
}

pub struct MenuItem {
    pub name: &'static str,
    /// The key that does the same, if any.
    pub key: &'static str,
    pub command: Command,
}

/// What a field for tokens or a weight holds. An empty one means 0.
pub fn read_count(text: &str) -> Result<Count, String> {
    let digits = Some(text.trim()).filter(|digits| !digits.is_empty()).unwrap_or("0");
    digits.parse().map_err(|_| format!("This takes a whole number from 0 to {}.", Count::MAX))
}

impl State {
    /// The picked node, if there is just one.
    pub fn only_picked(&self) -> Option<Node> {
        self.selection.nodes().first().copied().filter(|_| self.selection.nodes().len() == 1)
    }

    /// The edit that removes what is picked.
    pub fn deletion(&self) -> Option<Edit> {
        match &self.selection {
            Selection::Nodes(nodes) => Some(Edit::Delete(nodes.clone())),
            Selection::Arc(arc) => Some(Edit::Weigh(*arc, 0)),
            _ => None,
        }
    }

    pub fn menu(&self) -> Vec<MenuItem> {
        let (Some(Popup::Menu(at)), Some(model)) = (self.canvas.popup, self.current()) else {
            return Vec::new();
        };
        let mut items = Vec::new();
        let mut offer = |name, key, command| items.push(MenuItem { name, key, command });
        let draw = |edit| Command::Act(CanvasAction::Draw(edit));
        let open = |popup| Command::Act(CanvasAction::Open(Some(popup)));
        if let Some(node) = self.only_picked() {
            offer("Rename", "F2", open(Popup::Name(node)));
            if model.document.adjustments.labels.contains_key(&node) {
                offer("Put the name back", "", draw(Edit::Adjust(Adjustment::Label(node, None))));
            }
        }
        if let Some(Node::Place(place)) = self.only_picked() {
            let start = model.system().start(place);
            let with = |tokens| draw(Edit::Start(place, Initial { tokens, ..start }));
            offer("Add a token", "", with(start.tokens.saturating_add(1)));
            if start.tokens > 0 {
                offer("Remove a token", "", with(start.tokens - 1));
            }
        }
        match self.selection {
            Selection::Nodes(_) => {
                offer("Cut", "Ctrl+X", Command::Cut);
                offer("Copy", "Ctrl+C", Command::Copy);
                offer("Duplicate", "Ctrl+D", Command::Act(CanvasAction::Duplicate));
            }
            Selection::Arc(arc) => {
                offer("Set the weight", "F2", open(Popup::Weight(arc)));
                offer("Reverse", "", draw(Edit::Reverse(arc)));
                if model.document.adjustments.bends.contains_key(&arc) {
                    offer("Straighten", "", draw(Edit::Adjust(Adjustment::Bend(arc, Vec::new()))));
                }
            }
            _ => {
                offer("Add a place", "", draw(Edit::Add { is_place: true, at, from: None }));
                offer("Add a transition", "", draw(Edit::Add { is_place: false, at, from: None }));
                offer("Paste", "Ctrl+V", Command::Paste(at));
                offer("Select all", "Ctrl+A", Command::Act(CanvasAction::PickAll));
                offer("Lay out", "", Command::Act(CanvasAction::Arrange));
            }
        }
        if let Some(deletion) = self.deletion() {
            offer("Delete", "Del", draw(deletion));
        }
        items
    }

    /// What the open field starts with.
    pub fn popup_text(&self) -> Option<String> {
        let net = self.current()?.net();
        match self.canvas.popup? {
            Popup::Name(node) => Some(node.name(net).shown().to_owned()),
            Popup::Weight(arc) => Some(arc.weight(net).to_string()),
            Popup::Menu(_) => None,
        }
    }

    /// Applies the text of the open field. A text that is refused leaves it open.
    pub(in crate::state) fn commit_popup(&mut self, text: String) {
        match self.canvas.popup {
            _ if self.popup_text().as_ref() == Some(&text) => self.canvas.popup = None,
            Some(Popup::Name(node)) => self.draw(Edit::Rename(node, text)),
            Some(Popup::Weight(arc)) => match read_count(&text) {
                Ok(weight) => self.draw(Edit::Weigh(arc, weight)),
                Err(cause) => self.shell.notice = Some(cause),
            },
            Some(Popup::Menu(_)) | None => {}
        }
    }
}
