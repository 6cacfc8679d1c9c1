//! All that the page knows, by concern, and the one function that changes it.

mod action;
mod beats;
mod canvas;
mod clicker;
mod clipboard;
mod compare;
mod completion;
mod controls;
mod edit;
mod forward;
mod game;
mod input;
mod jobs;
mod matrix;
mod menu;
mod model;
mod narration;
mod notation;
mod panes;
mod plane;
mod practice;
mod properties;
mod question;
mod reason;
mod run;
mod selection;
mod sharing;
mod shell;
mod source;
mod tab;
mod table;
mod tour;
mod trace;
mod tree;
mod versions;
mod views;

pub use action::Action;
pub use beats::{Beat, Line};
pub use canvas::{Canvas, CanvasAction, Tool};
pub use completion::{Completions, complete};
pub use controls::RunAction;
pub use edit::{ArcKey, Edit, leap};
pub use forward::{Account, Forward};
pub use game::{Amount, Game, GameAction};
pub use input::{Input, InputAction};
pub use jobs::WorkerAction;
pub use matrix::{Cause, Filter, Matrix, Row};
pub use menu::{Command, MenuItem, Popup, read_count};
pub use model::{MOST_DRAWN, Model};
pub use panes::{Divider, LEAST_SHARE, Pane, Panes, WHOLE};
pub use plane::{Cluster, Projection};
pub use practice::{Origin, Posing, Practice, PracticeAction};
pub use properties::{Highlight, List, Pick, Properties, PropertiesAction, Sheet, definition};
pub use question::{Response, Wording};
pub use reason::{Proof, Reason, conclusion};
pub use run::Run;
pub use selection::{Selected, Selection};
pub use sharing::{Address, open_fragment};
pub use shell::{Dialog, Mode, Shell, ShellAction};
pub use source::{History, Source};
pub use tab::Tab;
pub use tour::{TOUR, Tour};
pub use trace::{Held, Status, Trace, percent};
pub use tree::{Above, Fate, Redundancy, Tree, TreeAction, TreeOptions, Twig, TwigId};
pub use versions::{Earlier, Versions, Watch};
pub use views::{View, ViewAction, Views};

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
    pub shell: Shell,
}

impl State {
    /// The model, if it is that of the present text.
    pub fn current(&self) -> Option<&Rc<Model>> {
        self.input.model.as_ref().filter(|_| self.input.status == input::ReadStatus::Read)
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
