//! What surrounds the net and its search: the mode, panes, dialogs, notices and downloads.

pub mod clicker;
pub mod embedding;
pub mod panes;
pub mod tab;
pub mod tour;

use super::{Divider, Embedding, Pane, Panes, State, Tour};
use crate::worker::{Download, Export, SideQuestion};
use tour::is_toured;

#[derive(Clone, Default)]
pub struct Shell {
    pub(in crate::state) export: Option<Export>,
    /// Files for the browser to save, each with what to name it after.
    pub downloads: Vec<(String, Download)>,
    /// It goes away by itself.
    pub notice: Option<String>,
    /// It must not be missed, and stays until it is dismissed.
    pub warning: Option<String>,
    pub dialog: Option<Dialog>,
    pub mode: Mode,
    pub embedding: Embedding,
    pub panes: Panes,
    pub tour: Tour,
    /// A step of the proof that answers this question.
    pub(in crate::state) lit_step: Option<(SideQuestion, usize)>,
}

impl Shell {
    pub fn has_large_type(&self) -> bool {
        self.mode == Mode::Presentation || self.embedding.has_large_type
    }

    /// What is left of it when another net is opened.
    pub(in crate::state) fn for_text(&self, text: &str, is_file: bool) -> Self {
        let tour = match self.tour {
            Tour::At(_) if is_toured(text) => Tour::At(0),
            Tour::At(_) => Tour::Over,
            other => other,
        };
        Self {
            mode: self.mode,
            embedding: self.embedding,
            panes: self.panes.for_text(text, is_file),
            tour,
            ..Self::default()
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Dialog {
    Examples,
    MyNets,
    Export,
    Share,
    Help,
    Certificate,
    /// The lesson that is being built in My nets.
    Draft,
    /// The choice of a saved lesson for a scene.
    WhichLesson,
    /// The lesson that is open.
    Lesson,
    HandIn,
    Marks,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Mode {
    #[default]
    Full,
    Presentation,
    Embedded,
}

pub enum ShellAction {
    Export(Export),
    Notify(Option<String>),
    Warn(Option<String>),
    OpenDialog(Option<Dialog>),
    SetMode(Mode),
    Embed(Embedding),
    Fold(Pane, bool),
    /// Gives a phone's screen to this pane.
    Turn(Pane),
    /// In thousandths. Without a share, the divider goes back to its usual place.
    Divide(Divider, Option<i32>),
    Tour(Tour),
    LightStep(usize),
}

impl State {
    pub(in crate::state) fn reduce_shell(&mut self, action: ShellAction) {
        let shell = &mut self.shell;
        match action {
            ShellAction::Export(kind) => (shell.export, shell.dialog) = (Some(kind), None),
            ShellAction::Notify(notice) => shell.notice = notice,
            ShellAction::Warn(warning) => shell.warning = warning,
            ShellAction::OpenDialog(dialog) => shell.dialog = dialog,
            ShellAction::SetMode(mode) => {
                shell.mode = mode;
                shell.panes.rearrange();
                self.canvas.fits += 1;
                self.practice.end_demonstration();
                (self.views.properties.revealed, self.views.properties.pick) = (0, None);
            }
            ShellAction::Embed(embedding) => shell.embedding = embedding,
            ShellAction::Fold(pane, is_folded) => shell.panes.fold(pane, is_folded),
            ShellAction::Turn(pane) => {
                shell.panes.turn = pane;
                shell.panes.fold(pane, false);
            }
            ShellAction::Divide(divider, share) => shell.panes.divide(divider, share),
            ShellAction::Tour(tour) => self.set_tour(tour),
            ShellAction::LightStep(step) => {
                self.shell.lit_step = self.proof_question().map(|question| (question, step));
            }
        }
    }

    /// Runs after every action.
    pub(in crate::state) fn settle_shell(&mut self) {
        self.keep_to_picture();
        // Whoever takes steps has no need of the tour.
        if self.shell.tour == Tour::Offered && self.cursor() > 0 {
            self.shell.tour = Tour::Over;
        }
        if self.input.error().is_some() {
            self.shell.panes.show_imported_text();
        }
    }
}
