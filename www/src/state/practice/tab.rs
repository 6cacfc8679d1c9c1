//! The "Your turn" tab: the task that a worker has posed, and what it has said of the answer.

use super::{Practice, choices};
use crate::link::{Attempt, Settings};
use crate::practice::{
    self, Choice, Exercise, Feedback, Grade, Request, Response, Spot, Task, Wanted,
};
use crate::state::document::Input;
use crate::state::part::Part;
use crate::state::search::Answers;
use crate::worker::{Answer, SideQuestion};
use petricover::Notation;

#[derive(Clone, PartialEq)]
pub struct PracticeTab {
    pub input: Part<Input>,
    pub practice: Part<Practice>,
    pub answers: Part<Answers>,
    pub is_open: bool,
    /// Of the search that the exercise follows.
    pub settings: Settings,
    pub notation: Notation,
    pub rules: Rules,
    pub is_presenting: bool,
    /// The token game has the net, so a task can show nothing on it.
    pub is_playing: bool,
    /// So has a pick, whose fields edit the start.
    pub is_picking: bool,
}

/// What a lesson lays down for the exercises. Outside a lesson, nothing.
#[derive(Clone, Copy, Default, PartialEq)]
pub struct Rules {
    /// There is no other net to practise on.
    pub keeps_net: bool,
    /// The scene sets a task, so there is no other exercise to choose.
    pub sets_task: bool,
    pub hides_solutions: bool,
}

/// What the panel has to show.
pub enum Posing<'a> {
    Waiting,
    Task(&'a Task),
    /// Why the exercise does not apply.
    Refused(&'a str),
}

impl PracticeTab {
    pub(super) fn key(&self) -> String {
        self.practice.exercise.key(self.settings)
    }

    pub(super) fn own_attempt(&self) -> Attempt {
        self.practice.own_attempt(self.settings, &self.input.source.text)
    }

    /// What the screen shows: a demonstration, or else the student's own attempt.
    pub fn attempt(&self) -> Attempt {
        match &self.practice.demonstration {
            Some(shown) if shown.key == self.key() => shown.attempt.clone(),
            _ => self.own_attempt(),
        }
    }

    pub(in crate::state) fn begun(&self) -> Vec<(String, Attempt)> {
        self.practice.begun(self.settings, &self.input.source.text)
    }

    /// The net that "Another one" asked for, once a worker has answered; or why there is none.
    pub(in crate::state) fn invented(&self) -> Option<Result<String, String>> {
        match self.answers.to(&self.invent_question()?)? {
            Answer::Practice(Response::Net(text)) => Some(Ok(text.clone())),
            Answer::Failed(cause) => Some(Err(cause.clone())),
            _ => None,
        }
    }

    pub fn has_chosen(&self, choice: &str) -> bool {
        choices(&self.attempt().answer).any(|part| part == choice)
    }

    fn choice(&self) -> Option<Choice> {
        let exercise = self.practice.exercise;
        let is_practising = self.is_open && self.input.current().is_some();
        let brief =
            self.practice.brief.clone().filter(|_| exercise == Exercise::Mend).unwrap_or_default();
        is_practising.then(|| Choice {
            exercise,
            number: self.attempt().task,
            notation: self.notation,
            settings: self.settings,
            brief,
        })
    }

    fn pose_question(&self) -> Option<SideQuestion> {
        Some(SideQuestion::Practice(Request::Pose(self.choice()?)))
    }

    fn check_question(&self) -> Option<SideQuestion> {
        Some(SideQuestion::Practice(Request::Check(self.choice()?, self.attempt().checked?)))
    }

    fn invent_question(&self) -> Option<SideQuestion> {
        Some(SideQuestion::Practice(Request::Invent(self.choice()?.exercise, self.practice.seed?)))
    }

    pub(in crate::state) fn questions(&self) -> [Option<SideQuestion>; 3] {
        [self.invent_question(), self.pose_question(), self.check_question()]
    }

    pub fn posing(&self) -> Posing<'_> {
        match self.pose_question().and_then(|question| self.answers.to(&question)) {
            Some(Answer::Practice(Response::Task(task))) => match self.practice.only {
                Some(only) if only != task.number => {
                    Posing::Refused("The exercise does not have the task that this link asks for.")
                }
                _ => Posing::Task(task),
            },
            Some(Answer::Failed(cause)) => Posing::Refused(cause),
            None if self.input.shows_error() => {
                Posing::Refused("The exercise can begin once the text has no error.")
            }
            _ => Posing::Waiting,
        }
    }

    pub fn task(&self) -> Option<&Task> {
        if let Posing::Task(task) = self.posing() { Some(task) } else { None }
    }

    /// The number of the task before or after, unless only this one is set.
    pub fn task_beside(&self, task: &Task, by: isize) -> Option<usize> {
        task.number
            .checked_add_signed(by)
            .filter(|&it| it < task.count && self.practice.only.is_none())
    }

    pub fn can_show_solution(&self) -> bool {
        !self.rules.hides_solutions && self.task().is_some_and(|task| !task.solution.is_empty())
    }

    /// How what is being typed is read, and the other way if there are two.
    pub fn readings(&self) -> Option<Result<Vec<String>, String>> {
        let task = self.task()?;
        let model = self.input.current()?;
        let answer = &self.attempt().answer;
        let is_typed = task.wanted != Wanted::Net && !answer.trim().is_empty();
        is_typed.then(|| {
            practice::readings(&model.document, task.wanted, answer).map_err(|it| it.to_string())
        })
    }

    /// Whether the feedback is on the answer as it is now.
    pub fn is_feedback_current(&self) -> bool {
        let attempt = self.attempt();
        let answer = if self.practice.exercise == Exercise::Mend {
            &*self.input.source.text
        } else {
            &attempt.answer
        };
        attempt.checked.as_deref() == Some(answer)
    }

    pub fn is_task_done(&self) -> bool {
        self.is_feedback_current() && self.feedback().is_some_and(|it| it.grade == Grade::Right)
    }

    pub(in crate::state) fn is_checking(&self) -> bool {
        self.check_question().is_some() && self.checking().is_none()
    }

    /// On the answer that was checked last, or why there is none.
    pub fn checking(&self) -> Option<Result<&Feedback, &str>> {
        match self.answers.to(&self.check_question()?)? {
            Answer::Practice(Response::Feedback(feedback)) => Some(Ok(feedback)),
            Answer::Failed(cause) => Some(Err(cause)),
            _ => None,
        }
    }

    pub fn feedback(&self) -> Option<&Feedback> {
        self.checking()?.ok()
    }

    /// What the net shows of the task.
    pub fn spot(&self) -> Option<&Spot> {
        let task = self.task().filter(|_| !self.is_playing && !self.is_picking)?;
        // What was said of another net would light the wrong nodes.
        if task.wanted == Wanted::Net && !self.is_feedback_current() {
            return None;
        }
        let remark = self.feedback().and_then(|feedback| feedback.remarks.first());
        Some(self.practice.lit.as_ref().unwrap_or(&remark.unwrap_or(&task.prompt).spot))
    }
}
