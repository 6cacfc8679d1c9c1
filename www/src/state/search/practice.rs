//! Where the student is in "Your turn", and the net that a practice net has set aside.

use crate::practice::{Choice, Exercise, Feedback, Grade, Request, Response, Spot, Task};
use crate::state::{History, State, Tab, Tool};
use crate::worker::{Answer, Question};
use petricover::internal::format::petri::spell;
use petricover::internal::link::{Attempt, Shared};
use petricover::internal::net::Marking;
use std::rc::Rc;

#[derive(Clone, Default)]
pub struct Practice {
    pub exercise: Exercise,
    /// For each exercise, in the order of [`Exercise::ALL`].
    attempts: [Attempt; Exercise::ALL.len()],
    /// What the student pointed at, to see it on the net.
    lit: Option<Spot>,
    /// The seed of the net that a worker is inventing.
    seed: Option<u32>,
    pub origin: Origin,
}

/// How the present net came to be open.
#[derive(Clone, Default)]
pub enum Origin {
    #[default]
    Opened,
    /// By "Another one", in place of this net.
    Invented(Rc<OwnNet>),
    /// By going back from an invented net.
    Resumed,
}

pub struct OwnNet {
    pub name: String,
    title: String,
    shared: Shared,
    history: History,
}

pub enum PracticeAction {
    Choose(Exercise),
    GoTo(usize),
    Type(String),
    /// Puts one of the choices into the answer, or takes it out, and shows it on the net.
    Toggle(String, Spot),
    Light(Spot),
    Check,
    Hint,
    ShowMe,
    /// With a seed.
    Another(u32),
    BackToOwnNet,
}

/// What the panel has to show.
pub enum Posing<'a> {
    Waiting,
    Task(&'a Task),
    /// Why the exercise does not apply.
    Refused(&'a str),
}

impl Practice {
    pub fn attempt(&self) -> &Attempt {
        &self.attempts[self.exercise as usize]
    }

    fn attempt_mut(&mut self) -> &mut Attempt {
        &mut self.attempts[self.exercise as usize]
    }

    /// Whether a choice is a part of the answer, as [`PracticeAction::Toggle`] puts it there.
    pub fn has_chosen(&self, choice: &str) -> bool {
        self.attempt().answer.split(';').any(|part| part.trim() == choice)
    }

    fn toggle(&mut self, choice: &str) {
        let is_chosen = self.has_chosen(choice);
        let parts = self.attempt().answer.split(';').map(str::trim);
        let others = parts.filter(|part| ![choice, "", "none"].contains(part));
        let answer = others.chain((!is_chosen).then_some(choice)).collect::<Vec<_>>().join("; ");
        self.attempt_mut().answer = answer;
    }

    /// Answers are about one problem.
    pub(in crate::state) fn forget_answers(&mut self) {
        (self.attempts, self.lit) = Default::default();
    }

    pub(in crate::state) fn restore(&mut self, shared: &Shared) {
        self.exercise = shared.exercise.as_deref().and_then(Exercise::named).unwrap_or_default();
        for (name, attempt) in &shared.attempts {
            if let Some(exercise) = Exercise::named(name) {
                self.attempts[exercise as usize] = attempt.clone();
            }
        }
    }

    /// The attempts that have been begun, by the name of their exercise.
    pub(in crate::state) fn begun(&self) -> Vec<(String, Attempt)> {
        let all = Exercise::ALL.iter().zip(&self.attempts);
        let begun = all.filter(|(_, attempt)| **attempt != Attempt::default());
        begun.map(|(exercise, attempt)| (exercise.name().into(), attempt.clone())).collect()
    }
}

impl State {
    pub(in crate::state) fn reduce_practice(&mut self, action: PracticeAction) {
        let task = self.task().cloned().unwrap_or_default();
        if !matches!(action, PracticeAction::Type(_)) {
            // The token game would hide what the net has to show.
            self.use_tool(Tool::Select);
            self.practice.lit = None;
        }
        let practice = &mut self.practice;
        let attempt = practice.attempt_mut();
        match action {
            PracticeAction::Choose(exercise) => practice.exercise = exercise,
            PracticeAction::GoTo(task) => {
                let solved = std::mem::take(&mut attempt.solved);
                *attempt = Attempt { task, solved, ..Attempt::default() };
            }
            PracticeAction::Type(answer) => attempt.answer = answer,
            PracticeAction::Toggle(choice, spot) => {
                practice.toggle(&choice);
                practice.lit = Some(spot);
            }
            PracticeAction::Light(spot) => practice.lit = Some(spot),
            PracticeAction::Check => attempt.checked = Some(attempt.answer.clone()),
            PracticeAction::Hint => {
                let spot = task.hints.get(attempt.hints).map(|hint| hint.spot.clone());
                attempt.hints = attempt.hints.saturating_add(1).min(task.hints.len());
                practice.lit = spot;
            }
            PracticeAction::ShowMe => {
                attempt.checked = Some(task.solution.clone());
                (attempt.answer, attempt.is_shown) = (task.solution, true);
            }
            PracticeAction::Another(seed) => practice.seed = Some(seed),
            PracticeAction::BackToOwnNet => self.resume_own_net(),
        }
    }

    /// The first time, practice takes up what the tab that is left was doing.
    pub(in crate::state) fn enter_practice(&mut self) {
        let (tab, iteration, practice) = (self.tab(), self.iteration(), &mut self.practice);
        let attempt = &mut practice.attempts[Exercise::Backward as usize];
        if *attempt == (Attempt { task: attempt.task, ..Attempt::default() }) && iteration > 0 {
            // An iteration has two tasks.
            attempt.task = 2 * iteration;
        }
        if tab == Tab::Forward && practice.begun().is_empty() {
            practice.exercise = Exercise::Graph;
        }
    }

    /// The moves of the token game are the answer to the exercise that asks for a run.
    pub(in crate::state) fn take_moves_as_answer(&mut self) {
        if let Some((game, model)) = self.canvas.game.as_ref().zip(self.current())
            && self.tab() == Tab::YourTurn
            && self.practice.exercise == Exercise::Run
            && !game.has_used_fractions()
        {
            let fired = game.moves[..game.position].iter().filter_map(|made| made.transition);
            let names = fired.map(|id| spell(model.net().transition(id).name.shown()));
            self.practice.attempt_mut().answer = names.collect::<Vec<_>>().join(" ");
        }
    }

    /// Runs after every action.
    pub(in crate::state) fn settle_practice(&mut self) {
        if let Some(task) = self.task().map(|task| task.number)
            && self.feedback().is_some_and(|feedback| feedback.grade == Grade::Right)
            && let attempt = self.practice.attempt_mut()
            && !attempt.is_shown
            && !attempt.solved.contains(&task)
        {
            attempt.solved.push(task);
        }
        match self.invent_question().and_then(|question| self.answer(&question).cloned()) {
            Some(Answer::Practice(Response::Net(text))) => self.open_invented(text),
            Some(Answer::Failed(cause)) => {
                (self.shell.notice, self.practice.seed) = (Some(cause), None)
            }
            _ => {}
        }
    }

    fn open_invented(&mut self, text: String) {
        let own = match &self.practice.origin {
            Origin::Invented(own) => Rc::clone(own),
            _ => Rc::new(OwnNet {
                name: self.name(),
                title: self.input.title.clone(),
                shared: self.shared(),
                history: self.input.history.clone(),
            }),
        };
        let Shared { tab, exercise, notation, .. } = self.shared();
        self.open(String::new(), Shared { text, tab, exercise, notation, ..Shared::default() });
        self.practice.origin = Origin::Invented(own);
    }

    fn resume_own_net(&mut self) {
        if let Origin::Invented(own) = self.practice.origin.clone() {
            self.open(own.title.clone(), own.shared.clone());
            (self.input.history, self.practice.origin) = (own.history.clone(), Origin::Resumed);
        }
    }

    fn choice(&self) -> Option<Choice> {
        let (exercise, number) = (self.practice.exercise, self.practice.attempt().task);
        let is_practising = self.tab() == Tab::YourTurn && self.current().is_some();
        is_practising.then(|| Choice { exercise, number, notation: self.notation() })
    }

    fn pose_question(&self) -> Option<Question> {
        Some(Question::Practice(Request::Pose(self.choice()?)))
    }

    fn check_question(&self) -> Option<Question> {
        let answer = self.practice.attempt().checked.clone()?;
        Some(Question::Practice(Request::Check(self.choice()?, answer)))
    }

    fn invent_question(&self) -> Option<Question> {
        Some(Question::Practice(Request::Invent(self.choice()?.exercise, self.practice.seed?)))
    }

    pub(in crate::state) fn practice_questions(&self) -> [Option<Question>; 3] {
        [self.invent_question(), self.pose_question(), self.check_question()]
    }

    pub fn posing(&self) -> Posing<'_> {
        match self.pose_question().and_then(|question| self.answer(&question)) {
            Some(Answer::Practice(Response::Task(task))) => Posing::Task(task),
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

    /// On the answer that was checked last, or why there is none.
    pub fn checking(&self) -> Option<Result<&Feedback, &str>> {
        match self.answer(&self.check_question()?)? {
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
        let task =
            self.task().filter(|_| self.canvas.game.is_none() && !self.selection.is_pick())?;
        let remark = self.feedback().and_then(|feedback| feedback.remarks.first());
        Some(self.practice.lit.as_ref().unwrap_or(&remark.unwrap_or(&task.prompt).spot))
    }

    /// The marking that the net shows for the task, in place of the start.
    pub fn spotted_marking(&self) -> Option<&Marking> {
        self.spot()?.marking.as_ref()
    }
}
