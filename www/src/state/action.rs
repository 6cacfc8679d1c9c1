//! Everything that can happen to the state. Each concern defines and reduces its own actions.

use super::{
    CanvasAction, InputAction, PracticeAction, PropertiesAction, RunAction, ShellAction, State,
    ViewAction, WorkerAction,
};

pub enum Action {
    Input(InputAction),
    Canvas(CanvasAction),
    Run(RunAction),
    View(ViewAction),
    Properties(PropertiesAction),
    Practice(PracticeAction),
    Shell(ShellAction),
    Worker(WorkerAction),
}

impl State {
    pub fn reduce(&mut self, action: impl Into<Action>) {
        match action.into() {
            Action::Input(action) => self.reduce_input(action),
            Action::Canvas(action) => self.reduce_canvas(action),
            Action::Run(action) => self.reduce_run(action),
            Action::View(action) => self.reduce_view(action),
            Action::Properties(action) => self.reduce_properties(action),
            Action::Practice(action) => self.reduce_practice(action),
            Action::Shell(action) => self.reduce_shell(action),
            Action::Worker(action) => self.reduce_worker(action),
        }
        self.settle_practice();
        self.settle_run();
        self.settle_shell();
    }
}

impl From<InputAction> for Action {
    fn from(action: InputAction) -> Self {
        Self::Input(action)
    }
}

impl From<CanvasAction> for Action {
    fn from(action: CanvasAction) -> Self {
        Self::Canvas(action)
    }
}

impl From<RunAction> for Action {
    fn from(action: RunAction) -> Self {
        Self::Run(action)
    }
}

impl From<ViewAction> for Action {
    fn from(action: ViewAction) -> Self {
        Self::View(action)
    }
}

impl From<PracticeAction> for Action {
    fn from(action: PracticeAction) -> Self {
        Self::Practice(action)
    }
}

impl From<PropertiesAction> for Action {
    fn from(action: PropertiesAction) -> Self {
        Self::Properties(action)
    }
}

impl From<ShellAction> for Action {
    fn from(action: ShellAction) -> Self {
        Self::Shell(action)
    }
}

impl From<WorkerAction> for Action {
    fn from(action: WorkerAction) -> Self {
        Self::Worker(action)
    }
}
