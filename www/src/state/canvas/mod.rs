//! Where the nodes are, what is selected, and the tool in hand. It reads the document.

mod game;
mod placement;
mod selection;

pub use game::{Amount, CanvasGame, GameAction};
pub use selection::Selection;

use crate::state::document::{ArcKey, Edit, Model, excerpt};
use petricover::internal::certificate::{Lasso, Witness};
use petricover::internal::net::{Count, Layout, Net, Node, Point, System, TransitionId};
use std::collections::BTreeSet;
use std::rc::Rc;

#[derive(Clone, Default)]
pub struct Canvas {
    pub layout: Rc<Layout>,
    pub is_arranging: bool,
    /// Nobody has placed a node, so links need hold no positions.
    is_layout_automatic: bool,
    /// The last picture had lanes, and the edit since has left most of its nodes where they were.
    keeps_lanes: bool,
    /// The places that the picture leaves out until the user asks for them, or edits the net.
    pub idle: Rc<Vec<Node>>,
    /// Counts the times that the canvas should fit the net anew.
    pub fits: u64,
    pub tool: Tool,
    pub game: Option<CanvasGame>,
    pub popup: Option<Popup>,
    /// One node is drawn for each family.
    pub is_folded: bool,
    /// An edit of an unfolded net, until the user agrees to have that written out.
    pub waiting: Option<Edit>,
    /// What the last edit could not keep as it was.
    pub(in crate::state) remark: Option<String>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Tool {
    #[default]
    Select,
    Place,
    Transition,
    Arc,
    Fire,
}

impl Tool {
    /// Whether it adds to the net.
    pub fn edits(self) -> bool {
        !matches!(self, Self::Select | Self::Fire)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Popup {
    Name(Node),
    Weight(ArcKey),
    /// It is about what is picked, and was asked for at this point of the net.
    Menu(Point),
}

pub enum CanvasAction {
    Draw(Edit),
    Arrange,
    ArrangeByLanes,
    UseTool(Tool),
    Pick(BTreeSet<Node>),
    PickArc(ArcKey),
    PickAll,
    ShowIdle,
    Fold(bool),
    /// Nodes of the folded picture.
    Unfold(BTreeSet<Node>),
    WriteOut,
    Duplicate,
    /// Copied nodes go around the point, if one is given.
    Paste(String, Option<Point>),
    Open(Option<Popup>),
    /// The text of the open field.
    Commit(String),
    Game(GameAction),
    /// Takes Fire in hand, and makes the first move.
    Fire(TransitionId),
    Replay,
}

impl Canvas {
    /// What is left of it when another net is opened. A blank page starts with a place.
    pub(in crate::state) fn for_text(&self, text: &str) -> Self {
        let tool = if text.is_empty() { Tool::Place } else { Tool::Select };
        Self { tool, fits: self.fits, ..Self::default() }
    }

    pub(in crate::state) fn refit(&mut self) {
        self.fits += 1;
    }

    /// It takes the place of any other popup, and of an edit that was waiting.
    pub(in crate::state) fn open(&mut self, popup: Option<Popup>) {
        self.popup = popup;
        self.waiting = None;
    }

    /// Asks the user whether the net may be written out for `edit`.
    pub(in crate::state) fn put_off(&mut self, edit: Edit) {
        self.popup = None;
        self.waiting = Some(edit);
    }

    pub(in crate::state) fn use_tool(
        &mut self,
        tool: Tool,
        model: Option<&Model>,
        selection: &mut Selection,
    ) {
        if tool == self.tool {
            return;
        }
        self.tool = tool;
        self.is_folded &= tool == Tool::Select;
        // A node that is still picked would be taken for the start of an arc.
        if selection.arc().is_some() || (tool == Tool::Arc && selection.is_pick()) {
            *selection = Selection::Nothing;
        }
        self.reset_game(model);
    }

    /// There is a game exactly while Fire is in hand and there is a net.
    pub(in crate::state) fn reset_game(&mut self, model: Option<&Model>) {
        let amount = self.game.as_ref().and_then(|game| game.amount);
        let model = model.filter(|_| self.tool == Tool::Fire);
        self.game = model.map(|model| CanvasGame::new(model.system(), amount));
    }

    /// If `run` is the way into a lasso and its first round, the replay goes round and round.
    pub(in crate::state) fn replay(
        &mut self,
        system: &System,
        run: &Witness,
        lasso: Option<Rc<Lasso>>,
    ) {
        let mut game = CanvasGame::replay(system, run);
        game.lasso = lasso;
        self.game = Some(game);
        self.tool = Tool::Fire;
    }

    /// The picked nodes, as text for the clipboard.
    pub fn copy(&self, model: &Model, selection: &Selection) -> Option<String> {
        let nodes = selection.nodes();
        (!nodes.is_empty()).then(|| excerpt(&model.document, &self.layout, nodes))
    }

    /// Whether `notice` is about the last edit, which Undo would take back.
    pub fn has_remarked(&self, notice: Option<&str>) -> bool {
        notice.is_some() && self.remark.as_deref() == notice
    }
}

impl Popup {
    /// What its field starts with.
    pub fn text(self, net: &Net) -> Option<String> {
        match self {
            Self::Name(node) => Some(node.name(net).shown().to_owned()),
            Self::Weight(arc) => Some(arc.weight(net).to_string()),
            Self::Menu(_) => None,
        }
    }

    /// The edit that `text` in its field asks for, or why it is refused.
    pub(in crate::state) fn edit(self, text: String) -> Option<Result<Edit, String>> {
        match self {
            Self::Name(node) => Some(Ok(Edit::Rename(node, text))),
            Self::Weight(arc) => Some(read_count(&text).map(|weight| Edit::Weigh(arc, weight))),
            Self::Menu(_) => None,
        }
    }
}

/// What a field for tokens or a weight holds. An empty one means 0.
pub fn read_count(text: &str) -> Result<Count, String> {
    let digits = Some(text.trim()).filter(|digits| !digits.is_empty()).unwrap_or("0");
    digits.parse().map_err(|_| format!("This takes a whole number from 0 to {}.", Count::MAX))
}
