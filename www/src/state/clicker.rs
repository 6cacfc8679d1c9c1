//! What "next", "back" and Esc mean: they drive whatever is active in the tab that is shown.

use crate::practice::Grade;
use crate::state::action::Action;
use crate::state::canvas::{Canvas, CanvasAction, CanvasGame, GameAction, Selection, Tool};
use crate::state::course::{Course, LessonAction};
use crate::state::practice::{Posing, PracticeAction, PracticeTab};
use crate::state::search::{
    ChartAction, Proof, PropertiesAction, PropertiesTab, RunAction, RunOrigin, Search, Sheet, Tab,
    ViewAction,
};
use crate::state::shell::{EmbeddedPicture, Mode, ShellAction, Tour};

pub struct Clicker<'a> {
    pub search: Search,
    pub properties: PropertiesTab,
    pub practice: PracticeTab,
    pub canvas: &'a Canvas,
    pub selection: &'a Selection,
    /// The one that is on the net.
    pub proof: Option<Proof<'a>>,
    pub has_chart: bool,
    pub tour: Tour,
    pub mode: Mode,
    pub only: Option<EmbeddedPicture>,
    pub course: Option<&'a Course>,
}

impl Clicker<'_> {
    /// A step within the scene, or else the next scene of a lesson.
    pub fn on_next(&self) -> Option<Action> {
        self.next_step().or_else(|| self.turn_scene(1).filter(|_| !self.awaits_step()))
    }

    pub fn on_back(&self) -> Option<Action> {
        self.step_back().or_else(|| self.turn_scene(-1))
    }

    /// At a desk, a stray key must not turn the page.
    fn turn_scene(&self, by: isize) -> Option<Action> {
        let course = self.course.filter(|_| self.mode != Mode::Full)?;
        let scene = course.progress.scene.checked_add_signed(by)?;
        (scene < course.lesson.scenes.len()).then(|| LessonAction::GoTo(scene).into())
    }

    /// Whether a worker may yet bring something for "next" to show.
    pub fn awaits_step(&self) -> bool {
        self.search.input.is_reading()
            || match self.search.views.tab() {
                Tab::Properties => {
                    self.properties.sheet() == Some(Sheet::Overview)
                        && (self.properties.survey_task().is_some()
                            || self.properties.questions().is_some())
                }
                Tab::YourTurn => {
                    matches!(self.practice.posing(), Posing::Waiting) || self.practice.is_checking()
                }
                Tab::Backward | Tab::Forward => self.search.is_busy(),
            }
    }

    /// The tour, a game with moves, the steps of a proof or a chart, and then the tab's own steps.
    fn next_step(&self) -> Option<Action> {
        let game = self.canvas.game.as_ref().filter(|game| !game.moves.is_empty());
        let proof = self.proof.as_ref().filter(|proof| proof.lit + 1 < proof.steps.len());
        if let Tour::At(number) = self.tour {
            return Some(ShellAction::Tour(Tour::to(number + 1)).into());
        } else if let Some(game) = game.filter(|game| self.goes_on_with(game)) {
            return Some(CanvasAction::Game(GameAction::Seek(game.position + 1)).into());
        } else if let Some(proof) = proof {
            return Some(ViewAction::LightStep(proof.lit + 1).into());
        } else if self.has_chart {
            return game.is_none().then(|| ViewAction::Chart(ChartAction::Select(1)).into());
        } else if self.search.views.chart.is_open_on(RunOrigin::Verdict) && self.awaits_step() {
            return None;
        }
        if !self.shows_steps() {
            return None;
        }
        let has_witness = self.search.run.ending().is_some_and(|ending| ending.witness.is_some());
        let is_full = self.mode == Mode::Full;
        let properties = &self.properties.properties;
        Some(match self.search.views.tab() {
            Tab::Properties if self.course.is_some() && properties.sheet != Sheet::Overview => {
                return None;
            }
            Tab::Properties if properties.revealed >= self.properties.rows().len() => {
                return None;
            }
            Tab::Properties => PropertiesAction::Reveal(properties.revealed + 1).into(),
            // At a desk, a stray arrow key must not give the answer away.
            Tab::YourTurn if is_full || self.awaits_step() => return None,
            Tab::YourTurn => {
                let task = self.practice.task()?;
                let grade = self.practice.feedback().map(|it| it.grade);
                match grade != Some(Grade::Right)
                    && self.practice.can_show_solution()
                    && !self.practice.attempt().is_shown
                {
                    true => PracticeAction::ShowMe.into(),
                    false => PracticeAction::GoTo(self.practice.task_beside(task, 1)?).into(),
                }
            }
            _ if game.is_some() => return None,
            Tab::Backward
                if !is_full && has_witness && self.only.is_none() && !self.search.can_step() =>
            {
                CanvasAction::Replay.into()
            }
            Tab::Backward
                if !self.search.can_walk()
                    && self.search.can_run()
                    && self.search.run.ending().is_none() =>
            {
                RunAction::Run.into()
            }
            Tab::Backward | Tab::Forward
                if self.search.can_step() || self.search.input.is_reading() =>
            {
                RunAction::Step.into()
            }
            Tab::Backward | Tab::Forward => return None,
        })
    }

    /// A loop goes round for ever, but a lesson must get to its next scene.
    fn goes_on_with(&self, game: &CanvasGame) -> bool {
        game.position < game.moves.len() || (!game.cycle().is_empty() && self.course.is_none())
    }

    fn step_back(&self) -> Option<Action> {
        let game = self.canvas.game.as_ref().filter(|game| !game.moves.is_empty());
        Some(match (self.tour, game.map(|game| game.position), self.proof.as_ref()) {
            (Tour::At(number), ..) => ShellAction::Tour(Tour::At(number.saturating_sub(1))).into(),
            (_, Some(0), _) => CanvasAction::UseTool(Tool::Select).into(),
            (_, Some(position), _) => CanvasAction::Game(GameAction::Seek(position - 1)).into(),
            (.., Some(proof)) if proof.lit > 0 => ViewAction::LightStep(proof.lit - 1).into(),
            _ if !self.shows_steps() => return None,
            _ => match self.search.views.tab() {
                Tab::Properties => {
                    PropertiesAction::Reveal(self.properties.properties.revealed.checked_sub(1)?)
                        .into()
                }
                Tab::YourTurn if self.mode == Mode::Full => return None,
                Tab::YourTurn => {
                    PracticeAction::GoTo(self.practice.task_beside(self.practice.task()?, -1)?)
                        .into()
                }
                Tab::Backward if self.search.cursor() == 0 && !self.search.is_busy() => {
                    return None;
                }
                Tab::Forward
                    if self.search.forward_cursor().step == 0 && !self.search.is_busy() =>
                {
                    return None;
                }
                Tab::Backward | Tab::Forward => RunAction::Back.into(),
            },
        })
    }

    /// Beside the net alone, a step of the search would not be seen.
    fn shows_steps(&self) -> bool {
        self.only != Some(EmbeddedPicture::Net)
    }

    /// What Home and End do in a presentation.
    pub fn on_leap(&self, to_end: bool) -> Option<Action> {
        let step = if to_end { self.next_step() } else { self.step_back() };
        // Where there is no step to take, there is no leap either.
        step?;
        Some(match (self.search.views.tab(), to_end) {
            (Tab::YourTurn, _) => return None,
            (Tab::Properties, true) => PropertiesAction::Reveal(usize::MAX).into(),
            (Tab::Properties, false) => PropertiesAction::Reveal(0).into(),
            (_, true) => RunAction::Run.into(),
            (_, false) => RunAction::GoTo(0).into(),
        })
    }

    /// Undoes one thing at a time, and leaves a presentation last.
    pub fn on_escape(&self) -> Option<Action> {
        Some(if matches!(self.tour, Tour::At(_)) {
            ShellAction::Tour(Tour::Over).into()
        } else if self.selection.is_pick() {
            CanvasAction::Pick(Default::default()).into()
        } else if self.canvas.tool != Tool::Select {
            CanvasAction::UseTool(Tool::Select).into()
        } else if *self.selection != Selection::Nothing {
            ViewAction::Select(None).into()
        } else if self.properties.highlight().is_some() {
            PropertiesAction::Pick(None).into()
        } else if self.mode == Mode::Presentation {
            ShellAction::SetMode(Mode::Full).into()
        } else {
            return None;
        })
    }
}
