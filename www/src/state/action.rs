//! Everything that can happen to the state. Each concern defines and reduces its own actions.

use super::{
    CanvasAction, InputAction, LessonAction, PracticeAction, PropertiesAction, RunAction,
    ShellAction, State, ViewAction, WorkerAction,
};

pub enum Action {
    Input(InputAction),
    Canvas(CanvasAction),
    Run(RunAction),
    View(ViewAction),
    Properties(PropertiesAction),
    Practice(PracticeAction),
    Lesson(LessonAction),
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
            Action::Lesson(action) => self.reduce_lesson(action),
            Action::Shell(action) => self.reduce_shell(action),
            Action::Worker(action) => self.reduce_worker(action),
        }
        self.settle_practice();
        self.settle_course();
        self.settle_run();
        self.settle_shell();
    }
}

macro_rules! from_each {
    ($($variant:ident($own:ty)),*) => {$(
        impl From<$own> for Action {
            fn from(action: $own) -> Self {
                Self::$variant(action)
            }
        }
    )*};
}

from_each!(
    Input(InputAction),
    Canvas(CanvasAction),
    Run(RunAction),
    View(ViewAction),
    Properties(PropertiesAction),
    Practice(PracticeAction),
    Lesson(LessonAction),
    Shell(ShellAction),
    Worker(WorkerAction)
);
