//! What "next", "back" and Esc mean: they drive whatever is active.

use super::{
    Action, CanvasAction, GameAction, Mode, PropertiesAction, RunAction, Selection, ShellAction,
    Size, State, Tool, Tour, ViewAction,
};

impl State {
    /// The tour, a game with moves, the steps of a proof, the search, and at last its replay.
    pub fn on_next(&self) -> Action {
        let has_witness = self.run.ending().is_some_and(|ending| ending.witness.is_some());
        if let Tour::At(number) = self.tour() {
            ShellAction::Tour(Tour::to(number + 1)).into()
        } else if let Some(position) = self.game_position() {
            CanvasAction::Game(GameAction::Seek(position + 1)).into()
        } else if let Some(proof) = self.proof().filter(|proof| proof.lit + 1 < proof.steps.len()) {
            ShellAction::LightStep(proof.lit + 1).into()
        } else if self.shell.mode != Mode::Full && has_witness && !self.can_step() {
            CanvasAction::Replay.into()
        } else {
            RunAction::Step.into()
        }
    }

    pub fn on_back(&self) -> Action {
        match (self.tour(), self.game_position(), self.proof()) {
            (Tour::At(number), ..) => ShellAction::Tour(Tour::At(number.saturating_sub(1))).into(),
            (_, Some(0), _) => CanvasAction::UseTool(Tool::Select).into(),
            (_, Some(position), _) => CanvasAction::Game(GameAction::Seek(position - 1)).into(),
            (.., Some(proof)) if proof.lit > 0 => ShellAction::LightStep(proof.lit - 1).into(),
            _ => RunAction::Back.into(),
        }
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
        } else if let Some(pane) = self.shell.panes.filling {
            ShellAction::Resize(pane, Size::Open).into()
        } else if self.shell.mode == Mode::Presentation {
            ShellAction::SetMode(Mode::Full).into()
        } else {
            return None;
        })
    }

    fn game_position(&self) -> Option<usize> {
        self.canvas.game.as_ref().filter(|game| !game.moves.is_empty()).map(|game| game.position)
    }
}
