//! Where the nodes are, the tool in hand, and what is done with it.

pub mod game;
pub mod menu;
pub mod selection;

use super::document::edit;
use super::{ArcKey, CanvasGame, Edit, GameAction, Model, Pane, Popup, Selection, Source, State};
use petricover::internal::format::Format;
use petricover::internal::net::{Layout, Net, Node, Point};
use std::collections::BTreeSet;
use std::rc::Rc;

#[derive(Clone, Default)]
pub struct Canvas {
    pub layout: Rc<Layout>,
    pub is_arranging: bool,
    pub(in crate::state) is_layout_automatic: bool,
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

pub enum CanvasAction {
    Draw(Edit),
    Arrange,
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
    Replay,
}

impl State {
    pub(in crate::state) fn reduce_canvas(&mut self, action: CanvasAction) {
        match action {
            CanvasAction::Draw(edit) => self.draw(edit),
            CanvasAction::Arrange => {
                self.canvas.is_arranging = self.current().is_some_and(|model| !model.is_large())
            }
            CanvasAction::UseTool(tool) => self.use_tool(tool),
            CanvasAction::Pick(nodes) => self.selection = Selection::of_nodes(nodes),
            CanvasAction::PickArc(arc) => self.selection = Selection::Arc(arc),
            CanvasAction::ShowIdle => {
                (self.canvas.idle, self.canvas.fits) = (Rc::default(), self.canvas.fits + 1)
            }
            CanvasAction::Fold(is_folded) => {
                self.use_tool(Tool::Select);
                self.canvas.is_folded = is_folded;
                if self.selection.is_pick() {
                    self.selection = Selection::Nothing;
                }
            }
            CanvasAction::Unfold(families) => self.unfold(&families),
            CanvasAction::WriteOut => self.write_out(),
            CanvasAction::PickAll => {
                self.canvas.idle = Rc::default();
                self.selection = Selection::of_nodes(self.canvas.layout.keys().copied().collect())
            }
            CanvasAction::Duplicate => {
                if let Some(text) = self.copied() {
                    self.draw(Edit::Paste(text, None));
                }
            }
            CanvasAction::Paste(text, at) => self.paste(text, at),
            CanvasAction::Open(Some(Popup::Weight(arc))) if !arc.kind.has_weight() => {}
            CanvasAction::Open(popup) => (self.canvas.popup, self.canvas.waiting) = (popup, None),
            CanvasAction::Commit(text) => self.commit_popup(text),
            CanvasAction::Game(action) => {
                if let Some((game, model)) =
                    self.canvas.game.as_mut().zip(self.input.model.as_ref())
                {
                    game.act(model.system(), action);
                    self.take_moves_as_answer();
                }
                self.follow_game();
            }
            CanvasAction::Replay => self.replay(),
        }
    }

    pub(in crate::state) fn draw(&mut self, change: Edit) {
        let Some(model) = self
            .current()
            .filter(|model| !model.is_large() && self.canvas.layout.len() == model.size())
            .cloned()
        else {
            self.shell.notice = Some(
                "The canvas can be edited once the text has no error, \
                 if the net is small enough to draw."
                    .into(),
            );
            return;
        };
        // An arc that was made of a picked node uses that pick up.
        if self.canvas.tool == Tool::Arc
            && matches!(change, Edit::Weigh(..))
            && !self.selection.nodes().is_empty()
        {
            self.selection = Selection::Nothing;
        }
        if model.document.unfolded.is_some() {
            self.draw_on_family(&model, change);
        } else if model.document.format == Format::Petri {
            self.draw_in(&model, &self.input.source.clone(), change);
        } else {
            self.draw_in_converted(&model, change);
        }
    }

    /// Replaces the text of another format by a `.petri` text, and edits that.
    pub(in crate::state) fn draw_in_converted(&mut self, model: &Model, change: Edit) {
        let source = match edit::convert(&model.document) {
            Ok(text) => Source { text: text.into(), target: String::new() },
            Err(cause) => return self.shell.notice = Some(cause),
        };
        self.draw_in(model, &source, change);
        self.shell.notice.get_or_insert_with(|| {
            format!(
                "To be drawn in, the {} text was converted to the .petri notation. \
                 Undo brings it back.",
                model.document.format.title()
            )
        });
    }

    /// `source` is the model in the `.petri` notation, without loops.
    pub(in crate::state) fn draw_in(&mut self, model: &Model, source: &Source, change: Edit) {
        let recast = if let Edit::Recast(arc, new) = change { Some(arc.recast(new)) } else { None };
        let edited = match edit::apply(source, &self.canvas.layout, change) {
            Ok(edited) => edited,
            Err(cause) => return self.shell.notice = Some(cause),
        };
        let fits = self.canvas.fits;
        self.change(edited.source, None);
        self.canvas.fits = fits;
        self.canvas.popup = None;
        if self.is_net_fixed() {
            return;
        }
        self.canvas.remark = (!edited.remarks.is_empty()).then(|| edited.remarks.join(" "));
        self.shell.notice = self.canvas.remark.clone();
        let Some(net) = self.current().map(|model| model.net()) else { return };
        if let Some(arc) = recast {
            self.selection =
                same_arc(arc, model.net(), net).map_or(Selection::Nothing, Selection::Arc);
        } else if !edited.subjects.is_empty() {
            let named = Node::all(net).filter(|node| edited.subjects.contains(&node.name(net).id));
            self.selection = Selection::of_nodes(named.collect());
        }
    }

    /// Whether the notice on show is about the last edit, which Undo would take back.
    pub fn notice_offers_undo(&self) -> bool {
        self.canvas.remark.is_some() && self.canvas.remark == self.shell.notice
    }

    pub(in crate::state) fn use_tool(&mut self, tool: Tool) {
        if tool != self.canvas.tool {
            self.canvas.tool = tool;
            self.canvas.is_folded &= tool == Tool::Select;
            // A node that is still picked would be taken for the start of an arc.
            if self.selection.arc().is_some() || (tool == Tool::Arc && self.selection.is_pick()) {
                self.selection = Selection::Nothing;
            }
            self.reset_game();
        }
    }

    pub(in crate::state) fn reset_game(&mut self) {
        let amount = self.canvas.game.as_ref().and_then(|game| game.amount);
        self.canvas.game = self
            .input
            .model
            .as_ref()
            .filter(|_| self.canvas.tool == Tool::Fire)
            .map(|model| CanvasGame::new(model.system(), amount));
    }

    fn replay(&mut self) {
        let witness = self.run.ending().and_then(|ending| ending.witness.as_ref());
        if let Some((model, witness)) = self.current().zip(witness) {
            self.play(CanvasGame::replay(model.system(), witness));
        }
    }

    pub(in crate::state) fn play(&mut self, replay: CanvasGame) {
        (self.canvas.game, self.canvas.tool) = (Some(replay), Tool::Fire);
        self.shell.panes.turn = Pane::Net;
    }
}

/// Finds an arc of `old` in `new` by the names of its ends, since an edit may number them anew.
fn same_arc(arc: ArcKey, old: &Net, new: &Net) -> Option<ArcKey> {
    let find = |end: Node| Node::all(new).find(|it| it.name(new).shown() == end.name(old).shown());
    let [from, to] = arc.ends().map(find);
    Some(ArcKey { kind: arc.kind, ..ArcKey::between(from?, to?)? })
}
