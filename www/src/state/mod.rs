//! All that the page knows, and the one function that changes it.

mod action;
mod edit;
mod game;
mod jobs;
mod model;
mod plane;
mod reducer;
mod run;
mod sharing;
mod source;
mod trace;

pub use action::{Action, Dialog, Mode, Tool};
pub use edit::{ArcKey, Edit};
pub use game::{Amount, Game, GameAction};
pub use model::{MOST_DRAWN, Model};
pub use plane::Slice;
pub use run::{Run, Selected};
pub use sharing::{Address, open_fragment};
pub use source::{History, Source};
pub use trace::{Status, Trace};

use crate::worker::{Answer, Download, Export, QueryItem, Question};
use petricover::internal::format::Diagnostic;
use petricover::internal::link::{Settings, Shared, View};
use petricover::internal::net::{Layout, Node};
use petricover::internal::net::{Marking, PlaceId};
use std::collections::BTreeSet;
use std::rc::Rc;

#[derive(Clone, Default)]
pub struct State {
    pub title: String,
    pub source: Source,
    pub history: History,
    /// Counts changes to the source.
    pub revision: u64,
    /// Counts the nets opened.
    pub opened: u64,
    pub is_reading: bool,
    /// The last text that could be read. With `error` set, it is out of date.
    pub model: Option<Rc<Model>>,
    pub error: Option<Diagnostic>,
    pub target_error: Option<Diagnostic>,
    /// What a link asked for that needs the net to be read first.
    arrival: Option<Rc<Shared>>,
    unread_queries: Option<Rc<str>>,
    pub queries: Rc<Vec<QueryItem>>,

    pub layout: Rc<Layout>,
    pub is_arranging: bool,
    is_layout_automatic: bool,
    /// Counts the times that the canvas should fit the net anew.
    pub fits: u64,
    pub tool: Tool,
    pub picked: BTreeSet<Node>,
    pub picked_arc: Option<ArcKey>,
    pub game: Option<Game>,

    pub settings: Settings,
    pub run: Run,
    /// Milliseconds for each iteration while playing; 0 for the default.
    pub pace: u32,
    pub selection: Option<Marking>,
    chosen_view: Option<View>,
    axes: Option<[PlaceId; 2]>,
    pub ask: String,
    pub ask_exactly: bool,
    pub bound: String,
    answers: Vec<Rc<(Question, Answer)>>,

    export: Option<Export>,
    /// Files for the browser to save.
    pub downloads: Vec<Download>,
    pub notice: Option<String>,
    pub dialog: Option<Dialog>,
    pub mode: Mode,
}

impl State {
    /// The model, if it is that of the present text.
    pub fn current(&self) -> Option<&Rc<Model>> {
        self.model.as_ref().filter(|_| self.error.is_none() && !self.is_reading)
    }

    /// The present model, if it has a target to search for.
    pub fn solvable(&self) -> Option<&Rc<Model>> {
        self.current().filter(|model| model.document.targets.is_some())
    }

    pub fn view(&self) -> View {
        let has_two_places =
            self.model.as_ref().is_some_and(|model| model.net().places().len() == 2);
        self.chosen_view.unwrap_or(if has_two_places { View::Plane } else { View::Basis })
    }

    pub fn answer(&self, question: &Question) -> Option<&Answer> {
        self.answers.iter().find(|known| known.0 == *question).map(|known| &known.1)
    }

    pub fn pace(&self) -> u32 {
        if self.pace == 0 { 1_000 } else { self.pace }
    }
}
