//! What the left pane draws: the net on its canvas, with what the open tab lays over it.

mod menu;
mod overlay;

pub use menu::{MenuCommand, MenuItem};
pub use overlay::{Overlay, ShownMarking};

use crate::gallery;
use crate::state::canvas::{Canvas, CanvasGame, Selection, Tool};
use crate::state::document::{Input, Model};
use crate::state::part::Part;
use petricover::internal::net::TransitionId;
use petricover::internal::report::words;
use petricover::internal::structure::Processes;
use std::rc::Rc;

#[derive(Clone, PartialEq)]
pub struct Board {
    pub input: Part<Input>,
    pub canvas: Part<Canvas>,
    pub selection: Selection,
    pub overlay: Part<Overlay>,
    /// Whether the canvas offers its editing tools.
    pub can_draw: bool,
    /// The net is an example that nobody has changed or is to mend, so it needs no tools for that.
    pub is_untouched: bool,
}

impl Board {
    /// The picked nodes, as text for the clipboard.
    pub fn copied(&self) -> Option<String> {
        self.canvas.copy(self.input.model.as_ref()?, &self.selection)
    }

    /// The lanes that the canvas draws.
    pub fn lanes(&self) -> Option<&Processes> {
        let is_shown =
            |model: &&Rc<Model>| !self.canvas.is_folded && self.canvas.shows_lanes(model);
        Some(self.input.model.as_ref().filter(is_shown)?.processes())
    }

    /// The transitions that offer to fire while Select is in hand and the net shows its start.
    pub fn ready(&self) -> Vec<TransitionId> {
        let is_at_rest = self.canvas.tool == Tool::Select && !self.canvas.is_folded;
        let model = self.input.current().filter(|model| !model.is_large());
        let Some(model) = model.filter(|_| is_at_rest && self.overlay.is_empty()) else {
            return Vec::new();
        };
        let game = CanvasGame::new(model.system(), None);
        model
            .net()
            .transition_ids()
            .filter(|&id| game.firing(model.system(), id).is_some())
            .collect()
    }

    /// The board whose net is the folded one, holding the tokens that are on show.
    pub fn folded(&self) -> Option<Self> {
        let model = self.input.model.as_ref().filter(|_| self.canvas.is_folded)?;
        let marking = match &self.canvas.game {
            Some(game) => game.whole_tokens(),
            None => self.overlay.marking().cloned(),
        };
        let (model, layout) = model.fold(marking.as_ref())?;
        let mut input = Input::default();
        input.opened = self.input.opened;
        input.model = Some(Rc::new(model));
        let mut canvas = Canvas::default();
        canvas.layout = layout;
        canvas.is_folded = true;
        Some(Self {
            input: input.into(),
            canvas: canvas.into(),
            selection: Selection::Nothing,
            overlay: Part::default(),
            can_draw: false,
            is_untouched: gallery::is_example(&self.input.source.text),
        })
    }

    /// What to say when a copy of the canvas is not the whole net.
    pub fn remark_on_picture(&self) -> Option<String> {
        let model = self.input.model.as_ref()?;
        if model.is_large() {
            return Some(format!(
                "the picture has only the part that is shown, and DOT or TikZ has all {} nodes",
                model.size()
            ));
        }
        let idle = words::count(self.canvas.idle.len(), "empty place");
        (!self.canvas.idle.is_empty())
            .then(|| format!("the picture leaves out {idle} with no arcs"))
    }
}
