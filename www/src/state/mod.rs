//! All that the page knows, and the one function that changes it.
//!
//! Each part owns its data and its methods, and is handed what it reads of the others. `State`
//! holds the parts side by side. Here it hands them out to those who draw them, `reducer/` passes
//! each action to those that it concerns, `jobs.rs` says what the workers do, and `sharing.rs` what
//! a link holds.

mod action;
mod board;
mod canvas;
mod clicker;
mod course;
mod document;
mod jobs;
mod part;
mod practice;
mod reducer;
mod search;
mod sharing;
mod shell;

pub use action::{Action, WorkerAction};
pub use board::{Board, MenuCommand, MenuItem, Overlay, ShownMarking};
pub use canvas::{
    Amount, Canvas, CanvasAction, CanvasGame, GameAction, Popup, Selection, Tool, read_count,
};
pub use clicker::Clicker;
pub use course::{Course, LessonAction, NewScene};
pub use document::{
    ArcKey, Change, ClaimEdit, ClaimForm, Completions, Earlier, Edit, Input, InputAction,
    LONGEST_TITLE, Model, PlainAnswer, Slider, Source, Versions, Watch, Wording, caption, complete,
    leap,
};
pub use part::Part;
pub use practice::{NetOrigin, Posing, Practice, PracticeAction, PracticeTab, Rules};
pub use search::{
    AlgorithmLine, Answers, BackwardTab, BasisForm, BasisRow, Beat, Cause, ChartAction, ChartedRun,
    ClaimId, ClaimRow, Cluster, Comparison, Cursor, Explanation, Filter, ForwardTab, ForwardView,
    GraphCount, HeldDrawing, Highlight, Matrix, Measure, NamedCandidate, NodeStory, Pick,
    PrefixStory, Projection, Proof, Properties, PropertiesAction, PropertiesTab, Redundancy, Run,
    RunAction, RunForm, RunOrigin, Scope, Search, SearchTable, Selected, Series, SharingTree,
    Sheet, ShownPrefix, Spelling, Standing, StructureList, Sweep, SweepEnd, SweepPoint, Tab, Trace,
    TreeAction, Trees, View, ViewAction, Views, conclusion, definition, firings_by_moment, percent,
};
pub use sharing::{Address, Outgoing, open_fragment};
pub use shell::{
    Arrangement, Contents, Dialog, Divider, Embedding, LEAST_SHARE, Mode, PICTURES, Pane, Panes,
    Screen, Shell, ShellAction, TOUR, Tour, WHOLE, read_query,
};

use crate::practice::Exercise;
use crate::worker::{Certified, SideQuestion};

#[derive(Clone, Default)]
pub struct State {
    pub input: Part<Input>,
    pub canvas: Part<Canvas>,
    pub selection: Selection,
    pub run: Part<Run>,
    pub views: Part<Views>,
    pub properties: Part<Properties>,
    pub answers: Part<Answers>,
    pub practice: Part<Practice>,
    /// The open lesson, as it was when its scene was entered. [`Self::course`] has the work since.
    course: Option<Course>,
    pub shell: Shell,
}

impl State {
    pub fn search(&self) -> Search {
        Search { input: self.input.clone(), run: self.run.clone(), views: self.views.clone() }
    }

    pub fn backward(&self) -> BackwardTab {
        let (selection, answers) = (self.selection.clone(), self.answers.clone());
        BackwardTab { search: self.search(), selection, answers }
    }

    pub fn forward(&self) -> ForwardTab {
        let (selection, canvas) = (self.selection.clone(), self.canvas.clone());
        ForwardTab { search: self.search(), selection, canvas }
    }

    pub fn properties_tab(&self) -> PropertiesTab {
        PropertiesTab {
            input: self.input.clone(),
            properties: self.properties.clone(),
            answers: self.answers.clone(),
            is_open: self.views.tab() == Tab::Properties,
        }
    }

    pub fn practice_tab(&self) -> PracticeTab {
        let set_task = self.course.as_ref().and_then(Course::set_task);
        PracticeTab {
            input: self.input.clone(),
            practice: self.practice.clone(),
            answers: self.answers.clone(),
            is_open: self.views.tab() == Tab::YourTurn,
            settings: set_task.map_or(self.run.settings, |task| task.settings),
            notation: self.search().notation(),
            rules: self.course.as_ref().map(Course::rules).unwrap_or_default(),
            is_presenting: self.shell.mode != Mode::Full,
            is_playing: self.canvas.game.is_some(),
            is_picking: self.selection.is_pick(),
        }
    }

    /// The run whose chart is on show.
    pub fn charted(&self) -> Option<ChartedRun> {
        ChartedRun::shown(&self.forward(), &self.properties_tab())
    }

    /// The run that Export offers: the one on show, or else the game's or the verdict's.
    pub fn run_to_export(&self) -> Option<ChartedRun> {
        self.charted()
            .or_else(|| ChartedRun::of(RunOrigin::Verdict, &self.forward(), &self.properties_tab()))
    }

    pub fn board(&self) -> Board {
        let is_mending =
            self.views.tab() == Tab::YourTurn && self.practice.exercise == Exercise::Mend;
        let is_large = self.input.model.as_ref().is_some_and(|model| model.is_large());
        Board {
            input: self.input.clone(),
            canvas: self.canvas.clone(),
            selection: self.selection.clone(),
            overlay: self.overlay().into(),
            can_draw: (self.shell.mode == Mode::Full || is_mending)
                && !self.is_net_fixed()
                && !is_large,
            is_untouched: self.input.is_untouched_example() && !is_mending,
        }
    }

    fn overlay(&self) -> Overlay {
        let properties = self.properties_tab();
        let spot = self.practice_tab().spot().cloned();
        let mut overlay = Overlay { highlight: properties.highlight(), spot, ..Overlay::default() };
        // The token game has tokens of its own to show.
        if self.canvas.game.is_some() {
            return overlay;
        }
        if let Some(proof) = self.proof() {
            overlay.show_proof(&proof);
        }
        if let Some((marking, way)) = self.forward().node_on_net() {
            overlay.show_node(marking, way);
        } else if let Some(element) = self.backward().chosen() {
            let spelled = self.search().spell(&element.marking);
            overlay.show_element(element, spelled, properties.open_ask().is_some());
        }
        overlay
    }

    /// The lesson whose scene this is, with all that has been done in it.
    pub fn course(&self) -> Option<Course> {
        let mut course = self.course.clone()?;
        // Until the scene's net has been read, its attempts have not been taken up.
        if self.input.arrival.is_none() {
            course.record(&self.input.source, self.practice_tab().begun());
        }
        Some(course)
    }

    pub fn arrangement(&self) -> Arrangement {
        self.shell.arrangement(Contents {
            tour: self.tour(),
            is_practising: self.views.tab() == Tab::YourTurn,
            is_net_fixed: self.is_net_fixed(),
            has_long_proof: self.proof().is_some_and(|proof| proof.steps.len() > 1),
            has_lanes: self.input.model.as_ref().is_some_and(|it| self.canvas.shows_lanes(it)),
        })
    }

    pub fn clicker(&self) -> Clicker<'_> {
        Clicker {
            search: self.search(),
            properties: self.properties_tab(),
            practice: self.practice_tab(),
            canvas: &self.canvas,
            selection: &self.selection,
            proof: self.proof(),
            has_chart: self.charted().is_some(),
            tour: self.tour(),
            mode: self.shell.mode,
            only: self.shell.embedding.only,
            course: self.course.as_ref(),
        }
    }

    /// A lesson has no tour.
    pub fn tour(&self) -> Tour {
        if self.course.is_some() {
            Tour::Over
        } else {
            self.shell.tour_beside(&self.input.source.text)
        }
    }

    /// The proof that the net shows.
    pub fn proof(&self) -> Option<Proof<'_>> {
        self.answers.proof(&self.proof_question()?)
    }

    /// The marking in Ask has the net while that sheet is open, and else the selected element.
    fn proof_question(&self) -> Option<SideQuestion> {
        self.properties_tab().open_ask().or_else(|| self.backward().why_question())
    }

    /// The proof that "Certificate" shows in the present tab.
    pub fn certified(&self) -> Option<Certified> {
        match self.views.tab() {
            Tab::Properties => self.properties_tab().certified().cloned(),
            _ => self.run.ending()?.certificate.clone(),
        }
    }

    pub fn is_net_fixed(&self) -> bool {
        self.course.as_ref().is_some_and(Course::fixes_net)
    }

    fn scope(&self) -> Scope {
        Scope::of(&self.input, &self.views)
    }
}
