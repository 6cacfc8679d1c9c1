//! What surrounds the net and its search: the mode, panes, dialogs, notices and downloads.

mod embedding;
mod panes;
mod tour;

pub use embedding::{EmbeddedPicture, Embedding, PICTURES, read_query};
pub use panes::{Arrangement, Contents, Divider, LEAST_SHARE, Pane, Panes, WHOLE};
pub use tour::{TOUR, Tour};

use crate::worker::{Download, Export};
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
}

/// Whom the page is drawn for.
#[derive(Clone, Copy, PartialEq)]
pub struct Screen {
    pub mode: Mode,
    pub has_large_type: bool,
    /// An embedded page that shows one picture and nothing else.
    pub is_single_picture: bool,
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

#[derive(Clone)]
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
}

impl Shell {
    pub fn screen(&self) -> Screen {
        Screen {
            mode: self.mode,
            has_large_type: self.mode == Mode::Presentation || self.embedding.has_large_type,
            is_single_picture: self.embedding.only.is_some(),
        }
    }

    pub fn arrangement(&self, contents: Contents) -> Arrangement {
        Arrangement {
            panes: self.panes.clone(),
            mode: self.mode,
            only: self.embedding.only,
            contents,
        }
    }

    pub(in crate::state) fn tour_beside(&self, text: &str) -> Tour {
        if is_toured(text) { self.tour } else { Tour::Over }
    }

    pub(in crate::state) fn act(&mut self, action: ShellAction) {
        match action {
            ShellAction::Export(kind) => {
                self.export = Some(kind);
                self.dialog = None;
            }
            ShellAction::Notify(notice) => self.notice = notice,
            ShellAction::Warn(warning) => self.warning = warning,
            ShellAction::OpenDialog(dialog) => self.dialog = dialog,
            ShellAction::SetMode(mode) => {
                self.mode = mode;
                self.panes.rearrange();
            }
            ShellAction::Embed(embedding) => self.embedding = embedding,
            ShellAction::Fold(pane, is_folded) => self.panes.fold(pane, is_folded),
            ShellAction::Turn(pane) => {
                self.panes.turn = pane;
                self.panes.fold(pane, false);
            }
            ShellAction::Divide(divider, share) => self.panes.divide(divider, share),
            ShellAction::Tour(tour) => {
                self.tour = tour;
                self.dialog = None;
            }
        }
    }

    pub(in crate::state) fn notify(&mut self, notice: impl Into<String>) {
        self.notice = Some(notice.into());
    }

    /// Has the browser save a text, in a file that is named after `name`.
    pub(in crate::state) fn download(&mut self, name: String, extension: &str, content: String) {
        let file = Download { extension: extension.into(), content, remarks: Vec::new() };
        self.downloads.push((name, file));
    }

    /// Takes the file that a worker has written, or why there is none.
    pub(in crate::state) fn take_export(&mut self, name: String, file: Result<Download, String>) {
        self.export = None;
        match file {
            Ok(file) => {
                self.notice = (!file.remarks.is_empty())
                    .then(|| format!("Exported. Note that {}.", file.remarks.join("; ")));
                self.downloads.push((name, file));
            }
            Err(cause) => self.notify(format!("Nothing was exported: {cause}.")),
        }
    }

    /// Whoever takes steps has no need of the tour.
    pub(in crate::state) fn withdraw_tour_offer(&mut self) {
        if self.tour == Tour::Offered {
            self.tour = Tour::Over;
        }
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
