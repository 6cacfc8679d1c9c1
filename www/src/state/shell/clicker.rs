//! What "next", "back" and Esc mean: they drive whatever is active in the tab that is shown.

use crate::practice::Grade;
use crate::state::{
    Action, CanvasAction, GameAction, Mode, PracticeAction, PropertiesAction, RunAction, Selection,
    ShellAction, State, Tab, Tool, Tour, ViewAction,
};

impl State {
    /// The tour, a game with moves, the steps of a proof, and then the tab's own steps.
    pub fn on_next(&self) -> Option<Action> {
        let game = self.canvas.game.as_ref().filter(|game| !game.moves.is_empty());
        let proof = self.proof().filter(|proof| proof.lit + 1 < proof.steps.len());
        if let Tour::At(number) = self.tour() {
            return Some(ShellAction::Tour(Tour::to(number + 1)).into());
        } else if let Some(game) = game.filter(|game| game.position < game.moves.len()) {
            return Some(CanvasAction::Game(GameAction::Seek(game.position + 1)).into());
        } else if let Some(proof) = proof {
            return Some(ShellAction::LightStep(proof.lit + 1).into());
        }
        let has_witness = self.run.ending().is_some_and(|ending| ending.witness.is_some());
        let is_full = self.shell.mode == Mode::Full;
        Some(match self.tab() {
            Tab::Properties => PropertiesAction::Reveal(self.views.properties.revealed + 1).into(),
            // At a desk, a stray arrow key must not give the answer away.
            Tab::YourTurn if is_full => return None,
            Tab::YourTurn => match (self.task()?, self.feedback().map(|it| it.grade)) {
                (task, Some(Grade::Right)) if task.number + 1 == task.count => return None,
                (task, Some(Grade::Right)) => PracticeAction::GoTo(task.number + 1).into(),
                _ => PracticeAction::ShowMe.into(),
            },
            _ if game.is_some() => return None,
            Tab::Backward if !is_full && has_witness && !self.can_step() => {
                CanvasAction::Replay.into()
            }
            Tab::Backward if !self.can_walk() => RunAction::Run.into(),
            Tab::Backward | Tab::Forward => RunAction::Step.into(),
        })
    }

    pub fn on_back(&self) -> Option<Action> {
        let game = self.canvas.game.as_ref().filter(|game| !game.moves.is_empty());
        Some(match (self.tour(), game.map(|game| game.position), self.proof()) {
            (Tour::At(number), ..) => ShellAction::Tour(Tour::At(number.saturating_sub(1))).into(),
            (_, Some(0), _) => CanvasAction::UseTool(Tool::Select).into(),
            (_, Some(position), _) => CanvasAction::Game(GameAction::Seek(position - 1)).into(),
            (.., Some(proof)) if proof.lit > 0 => ShellAction::LightStep(proof.lit - 1).into(),
            _ => match self.tab() {
                Tab::Properties => {
                    PropertiesAction::Reveal(self.views.properties.revealed.checked_sub(1)?).into()
                }
                Tab::YourTurn if self.shell.mode == Mode::Full => return None,
                Tab::YourTurn => PracticeAction::GoTo(self.task()?.number.saturating_sub(1)).into(),
                Tab::Backward | Tab::Forward => RunAction::Back.into(),
            },
        })
    }

    /// What Home and End do in a presentation.
    pub fn on_leap(&self, to_end: bool) -> Option<Action> {
        Some(match (self.tab(), to_end) {
            (Tab::YourTurn, _) => return None,
            (Tab::Properties, true) => PropertiesAction::Reveal(usize::MAX).into(),
            (Tab::Properties, false) => PropertiesAction::Reveal(0).into(),
            (_, true) => RunAction::Run.into(),
            (_, false) => RunAction::GoTo(0).into(),
        })
    }

    /// Undoes one thing at a time, and leaves a presentation last.
    pub fn on_escape(&self) -> Option<Action> {
        Some(if matches!(self.tour(), Tour::At(_)) {
            ShellAction::Tour(Tour::Over).into()
        } else if self.selection.is_pick() {
            CanvasAction::Pick(Default::default()).into()
        } else if self.canvas.tool != Tool::Select {
            CanvasAction::UseTool(Tool::Select).into()
        } else if self.selection != Selection::Nothing {
            ViewAction::Select(None).into()
        } else if self.highlight().is_some() {
            PropertiesAction::Pick(None).into()
        } else if self.shell.mode == Mode::Presentation {
            ShellAction::SetMode(Mode::Full).into()
        } else {
            return None;
        })
    }
}
