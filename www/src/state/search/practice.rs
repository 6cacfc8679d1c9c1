//! Where the student is in "Your turn", and the net that a practice net has set aside.

use crate::practice::{self, Choice, Exercise, Feedback, Grade, Request, Response, Spot, Task};
use crate::state::{History, Mode, State, Tab, Tool, statements};
use crate::worker::{Answer, SideQuestion};
use petricover::internal::format::petri::spell;
use petricover::internal::link::{Attempt, Brief, Settings, Shared};
use petricover::internal::net::Marking;
use std::rc::Rc;

#[derive(Clone, Default)]
pub struct Practice {
    pub exercise: Exercise,
    /// By [`Exercise::key`].
    attempts: Vec<(String, Attempt)>,
    /// A copy of an attempt, with its key, in which tasks are turned and solutions shown for an
    /// audience. It stands in for the attempt on the screen, and is never saved or handed in.
    demonstration: Option<(String, Attempt)>,
    /// The one task of the exercise that a link has set.
    pub only: Option<usize>,
    /// Of the exercise of mending, once that has been chosen.
    pub brief: Option<Brief>,
    /// What the student pointed at, to see it on the net.
    lit: Option<Spot>,
    /// The seed of the net that a worker is inventing.
    seed: Option<u32>,
    pub origin: NetOrigin,
}

/// How the present net came to be open.
#[derive(Clone, Default)]
pub enum NetOrigin {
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
    /// Checks the answer, or after a right one goes on.
    Submit,
    /// Checks this reading of the answer.
    Mean(String),
    /// New conditions and locks, for the net as it is now.
    Set {
        goal: String,
        locked: String,
    },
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

static UNBEGUN: Attempt = Attempt {
    task: 0,
    answer: String::new(),
    checked: None,
    hints: 0,
    is_shown: false,
    solved: Vec::new(),
    others: Vec::new(),
};

/// Sets the present task aside with its answer, and takes up another.
fn turn_to(attempt: &mut Attempt, task: usize) {
    let (solved, mut others) =
        (std::mem::take(&mut attempt.solved), std::mem::take(&mut attempt.others));
    let left = std::mem::take(attempt);
    others.extend(Some(left).filter(|it| *it != Attempt { task: it.task, ..Attempt::default() }));
    let next = others.iter().position(|it| it.task == task).map(|at| others.remove(at));
    *attempt = Attempt { task, solved, others, ..next.unwrap_or_default() };
}

fn show_solution(attempt: &mut Attempt, solution: String) {
    attempt.checked = Some(solution.clone());
    attempt.answer = solution;
    attempt.is_shown = true;
}

/// The parts of an answer, as [`PracticeAction::Toggle`] puts them there.
fn choices(answer: &str) -> impl Iterator<Item = &str> {
    answer.split(';').map(str::trim).filter(|part| !["", "none"].contains(part))
}

impl Practice {
    /// Answers are about one problem, unless the problem is the answer.
    pub(in crate::state) fn forget_answers(&mut self) {
        self.attempts.retain(|it| it.0 == Exercise::Mend.name());
        self.lit = None;
        self.end_demonstration();
    }

    pub(in crate::state) fn end_demonstration(&mut self) {
        self.demonstration = None;
    }

    /// What the screen shows of an attempt.
    fn attempt(&self, key: &str) -> &Attempt {
        let mut all = self.demonstration.iter().chain(&self.attempts);
        all.find(|it| it.0 == key).map_or(&UNBEGUN, |it| &it.1)
    }

    /// The student's own attempt.
    fn attempt_mut(&mut self, key: String) -> &mut Attempt {
        let at = self.attempts.iter().position(|it| it.0 == key).unwrap_or(self.attempts.len());
        if at == self.attempts.len() {
            self.attempts.push((key, Attempt::default()));
        }
        &mut self.attempts[at].1
    }

    fn demonstrate(&mut self, key: String) -> &mut Attempt {
        let copy = self.attempt(&key).clone();
        &mut self.demonstration.insert((key, copy)).1
    }

    /// The student's own attempt, turned to the task that is on the screen.
    fn take_over(&mut self, key: String) -> &mut Attempt {
        let task = self.attempt(&key).task;
        self.end_demonstration();
        let attempt = self.attempt_mut(key);
        if attempt.task != task {
            turn_to(attempt, task);
        }
        attempt
    }

    /// The attempts that have been begun.
    pub(in crate::state) fn begun(&self) -> Vec<(String, Attempt)> {
        let unbegun = Attempt { task: self.only.unwrap_or(0), ..Attempt::default() };
        self.attempts.iter().filter(|it| it.1 != unbegun && it.1 != UNBEGUN).cloned().collect()
    }
}

impl State {
    /// The search that the exercise follows.
    fn practice_settings(&self) -> Settings {
        self.set_task().map_or(self.settings, |task| task.settings)
    }

    pub fn practice_attempt(&self) -> &Attempt {
        self.practice.attempt(&self.practice.exercise.key(self.practice_settings()))
    }

    fn attempt_mut(&mut self, exercise: Exercise) -> &mut Attempt {
        self.practice.attempt_mut(exercise.key(self.practice_settings()))
    }

    pub fn has_chosen(&self, choice: &str) -> bool {
        choices(&self.practice_attempt().answer).any(|part| part == choice)
    }

    pub(in crate::state) fn restore_practice(&mut self, shared: &Shared) {
        let practice = &mut self.practice;
        practice.exercise =
            shared.exercise.as_deref().and_then(Exercise::named).unwrap_or_default();
        (practice.attempts, practice.only, practice.brief) =
            (shared.attempts.clone(), shared.task, shared.brief.clone());
        // A released link has this name, and its answers are for Algorithm 1 whatever it selects.
        if let Some(old) = practice.attempts.iter_mut().find(|it| it.0 == Exercise::Backward.name())
        {
            old.0 = Exercise::Backward.key(Settings::TEXTBOOK);
            if practice.exercise == Exercise::Backward && self.views.tab == Tab::YourTurn {
                self.settings = Settings::TEXTBOOK;
            }
        }
    }

    pub(in crate::state) fn reduce_practice(&mut self, action: PracticeAction) {
        let task = self.task().cloned().unwrap_or_default();
        if !matches!(action, PracticeAction::Type(_)) {
            // The token game would hide what the net has to show.
            self.use_tool(Tool::Select);
            self.practice.lit = None;
        }
        let (text, can_show) = (Rc::clone(&self.input.source.text), self.can_show_solution());
        let next = self.task_beside(&task, 1).filter(|_| self.is_task_done());
        let key = self.practice.exercise.key(self.practice_settings());
        let is_presenting = self.shell.mode != Mode::Full;
        let is_solved = self.practice_attempt().solved.contains(&task.number);
        // Neither presenting nor a look at the solution of a solved task may cost a point.
        let attempt = match action {
            PracticeAction::Light(spot) => return self.practice.lit = Some(spot),
            PracticeAction::GoTo(_) if is_presenting => self.practice.demonstrate(key),
            PracticeAction::ShowMe if is_presenting || is_solved => self.practice.demonstrate(key),
            _ => self.practice.take_over(key),
        };
        match action {
            PracticeAction::Choose(exercise) => {
                // After a mere look at mending, the next one starts from the net as it is by then.
                let is_unset = |brief: &mut Brief| {
                    brief.goal.is_empty() && brief.locked.is_empty() && brief.given == *text
                };
                self.practice.brief.take_if(is_unset);
                (self.practice.exercise, self.practice.only) = (exercise, None)
            }
            PracticeAction::GoTo(task) => turn_to(attempt, task),
            PracticeAction::Type(answer) => attempt.answer = answer,
            PracticeAction::Toggle(choice, spot) => {
                let is_new = choices(&attempt.answer).all(|part| part != choice);
                let others = choices(&attempt.answer).filter(|part| *part != choice);
                attempt.answer =
                    others.chain(is_new.then_some(&*choice)).collect::<Vec<_>>().join("; ");
                self.practice.lit = Some(spot);
            }
            PracticeAction::Light(_) => {}
            PracticeAction::Submit if next.is_some() => turn_to(attempt, task.number + 1),
            PracticeAction::Check | PracticeAction::Submit
                if task.wanted == practice::Wanted::Net =>
            {
                attempt.checked = Some(text.to_string())
            }
            PracticeAction::Submit if attempt.answer.trim().is_empty() => {}
            PracticeAction::Check | PracticeAction::Submit => {
                attempt.checked = Some(attempt.answer.clone())
            }
            PracticeAction::Mean(answer) => {
                (attempt.checked, attempt.answer) = (Some(answer.clone()), answer)
            }
            PracticeAction::Set { goal, locked } => {
                *attempt = Attempt::default();
                self.practice.brief = Some(Brief { given: text.to_string(), goal, locked });
            }
            PracticeAction::Hint => {
                let spot = task.hints.get(attempt.hints).map(|hint| hint.spot.clone());
                attempt.hints = attempt.hints.saturating_add(1).min(task.hints.len());
                self.practice.lit = spot;
            }
            PracticeAction::ShowMe if !can_show => {}
            PracticeAction::ShowMe => show_solution(attempt, task.solution),
            PracticeAction::Another(seed) => self.practice.seed = Some(seed),
            PracticeAction::BackToOwnNet => self.resume_own_net(),
        }
    }

    /// The first time, practice takes up what the tab that is left was doing.
    pub(in crate::state) fn enter_practice(&mut self) {
        if self.set_task().is_some() || self.practice.only.is_some() {
            return;
        }
        let (iteration, attempt) = (self.iteration(), self.attempt_mut(Exercise::Backward));
        if *attempt == (Attempt { task: attempt.task, ..Attempt::default() }) && iteration > 0 {
            // An iteration has two tasks.
            attempt.task = 2 * iteration;
        }
        if self.tab() == Tab::Forward && self.practice.begun().is_empty() {
            self.practice.exercise = Exercise::Graph;
        }
    }

    /// The moves of the token game are the answer to the exercise that asks for a run.
    pub(in crate::state) fn take_moves_as_answer(&mut self) {
        if let Some((game, model)) = self.canvas.game.as_ref().zip(self.current())
            && self.tab() == Tab::YourTurn
            && self.practice.exercise == Exercise::Run
            && !game.has_used_fractions()
        {
            // A clicker that steps back through the run does not take the answer back.
            let end = if self.shell.mode == Mode::Full { game.position } else { game.moves.len() };
            let fired = game.moves[..end].iter().filter_map(|made| made.transition);
            let names = fired.map(|id| spell(model.net().transition(id).name.shown()));
            let answer = names.collect::<Vec<_>>().join(" ");
            self.practice.take_over(Exercise::Run.key(self.settings)).answer = answer;
        }
    }

    /// Runs after every action.
    pub(in crate::state) fn settle_practice(&mut self) {
        let exercise = self.practice.exercise;
        if let Some(only) = self.practice.only.filter(|&it| it != self.practice_attempt().task) {
            turn_to(self.attempt_mut(exercise), only);
        }
        if exercise == Exercise::Mend && self.input.arrival.is_none() {
            let text = self.input.source.text.to_string();
            let given = &self
                .practice
                .brief
                .get_or_insert_with(|| Brief { given: text.clone(), ..Brief::default() })
                .given;
            // To move a node or to write a comment is no answer.
            let is_unchanged = statements(given).eq(statements(&text));
            self.attempt_mut(exercise).answer = if is_unchanged { String::new() } else { text };
        }
        if let Some(task) = self.task().map(|task| task.number)
            && self.feedback().is_some_and(|feedback| feedback.grade == Grade::Right)
            && !self.practice_attempt().is_shown
            && let attempt = self.attempt_mut(exercise)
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
            NetOrigin::Invented(own) => Rc::clone(own),
            _ => Rc::new(OwnNet {
                name: self.name(),
                title: self.input.title.clone(),
                shared: self.shared(),
                history: self.input.history.clone(),
            }),
        };
        let Shared { tab, exercise, notation, settings, .. } = self.shared();
        self.open(
            String::new(),
            Shared { text, tab, exercise, notation, settings, ..Shared::default() },
        );
        self.practice.origin = NetOrigin::Invented(own);
    }

    fn resume_own_net(&mut self) {
        if let NetOrigin::Invented(own) = self.practice.origin.clone() {
            self.open(own.title.clone(), own.shared.clone());
            (self.input.history, self.practice.origin) = (own.history.clone(), NetOrigin::Resumed);
        }
    }

    fn choice(&self) -> Option<Choice> {
        let (exercise, number) = (self.practice.exercise, self.practice_attempt().task);
        let is_practising = self.tab() == Tab::YourTurn && self.current().is_some();
        let brief =
            self.practice.brief.clone().filter(|_| exercise == Exercise::Mend).unwrap_or_default();
        is_practising.then(|| Choice {
            exercise,
            number,
            notation: self.notation(),
            settings: self.practice_settings(),
            brief,
        })
    }

    fn pose_question(&self) -> Option<SideQuestion> {
        Some(SideQuestion::Practice(Request::Pose(self.choice()?)))
    }

    fn check_question(&self) -> Option<SideQuestion> {
        let answer = self.practice_attempt().checked.clone()?;
        Some(SideQuestion::Practice(Request::Check(self.choice()?, answer)))
    }

    fn invent_question(&self) -> Option<SideQuestion> {
        Some(SideQuestion::Practice(Request::Invent(self.choice()?.exercise, self.practice.seed?)))
    }

    pub(in crate::state) fn practice_questions(&self) -> [Option<SideQuestion>; 3] {
        [self.invent_question(), self.pose_question(), self.check_question()]
    }

    pub fn posing(&self) -> Posing<'_> {
        match self.pose_question().and_then(|question| self.answer(&question)) {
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
        !self.hides_solutions() && self.task().is_some_and(|task| !task.solution.is_empty())
    }

    /// How what is being typed is read, and the other way if there are two.
    pub fn readings(&self) -> Option<Result<Vec<String>, String>> {
        let (task, model, answer) =
            (self.task()?, self.current()?, &self.practice_attempt().answer);
        let is_typed = task.wanted != practice::Wanted::Net && !answer.trim().is_empty();
        is_typed.then(|| {
            practice::readings(&model.document, task.wanted, answer).map_err(|it| it.to_string())
        })
    }

    /// Whether the feedback is on the answer as it is now.
    pub fn is_feedback_current(&self) -> bool {
        let attempt = self.practice_attempt();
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
        // What was said of another net would light the wrong nodes.
        if task.wanted == practice::Wanted::Net && !self.is_feedback_current() {
            return None;
        }
        let remark = self.feedback().and_then(|feedback| feedback.remarks.first());
        Some(self.practice.lit.as_ref().unwrap_or(&remark.unwrap_or(&task.prompt).spot))
    }

    /// The marking that the net shows for the task, in place of the start.
    pub fn spotted_marking(&self) -> Option<&Marking> {
        self.spot()?.marking.as_ref()
    }
}
