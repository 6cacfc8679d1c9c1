//! All that the page knows, by concern, and the one function that changes it.

mod action;
mod canvas;
mod document;
mod jobs;
mod search;
mod shell;

pub use action::Action;
pub use canvas::game::{Amount, CanvasGame, GameAction};
pub use canvas::menu::{MenuCommand, MenuItem, Popup, read_count};
pub use canvas::selection::{Selected, Selection};
pub use canvas::{Canvas, CanvasAction, Tool};
pub use document::completion::{Completions, complete};
pub use document::course::{Course, LessonAction};
pub use document::edit::{ArcKey, Edit, leap};
pub use document::input::{Input, InputAction};
pub use document::model::{MOST_DRAWN, Model};
pub use document::question::{PlainAnswer, Wording};
pub use document::sharing::{Address, open_fragment};
pub use document::source::{History, Source, statements};
pub use document::versions::{Change, Earlier, Versions, Watch, caption};
pub use jobs::WorkerAction;
pub use petricover::internal::report::tree::{Above, Fate, Status, TreeNodeId};
pub use search::beats::{AlgorithmLine, Beat};
pub use search::controls::RunAction;
pub use search::forward::{ForwardState, NodeStory};
pub use search::matrix::{Cause, Filter, Matrix};
pub use search::plane::{Cluster, Projection};
pub use search::practice::{NetOrigin, Posing, Practice, PracticeAction};
pub use search::properties::{
    Highlight, Pick, PropertiesAction, PropertiesState, Sheet, StructureList, definition,
};
pub use search::reason::{Explanation, Proof, conclusion};
pub use search::run::Run;
pub use search::sliders::{Slider, Sliders};
pub use search::sweep::Sweep;
pub use search::trace::{BasisRow, Held, Trace, percent};
pub use search::tree::{HeldDrawing, HeldNode, HeldTree, Redundancy, TreeAction, TreeOptions};
pub use search::views::{View, ViewAction, Views};
pub use shell::embedding::{EmbeddedPicture, Embedding, PICTURES, read_query};
pub use shell::panes::{Divider, LEAST_SHARE, Panes, WHOLE};
pub use shell::tab::{Pane, Tab};
pub use shell::tour::{TOUR, Tour};
pub use shell::{Dialog, Mode, Shell, ShellAction};

use petricover::internal::link::Settings;
use std::rc::Rc;

#[derive(Clone, Default)]
pub struct State {
    pub input: Input,
    pub canvas: Canvas,
    pub selection: Selection,
    pub settings: Settings,
    pub run: Run,
    pub views: Views,
    pub practice: Practice,
    /// The lesson whose scene this is.
    pub course: Option<Course>,
    pub shell: Shell,
}

impl State {
    /// The model, if it is that of the present text.
    pub fn current(&self) -> Option<&Rc<Model>> {
        self.input.model.as_ref().filter(|_| self.input.status == document::input::ReadStatus::Read)
    }

    /// The present model, if it has a target of any kind.
    pub fn asked(&self) -> Option<&Rc<Model>> {
        self.current().filter(|model| model.document.target.is_some())
    }

    /// The present model, if it has a target that the backward search can start from.
    pub fn solvable(&self) -> Option<&Rc<Model>> {
        self.current().filter(|model| model.targets().is_some())
    }
}
