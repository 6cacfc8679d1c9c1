//! Where the student is in "Your turn", and the net that a practice net has set aside. It reads the
//! document and the workers' answers.

mod actions;
mod tab;

pub use actions::PracticeAction;
pub use tab::{Posing, PracticeTab, Rules};

use crate::link::{Attempt, Brief, Settings, Shared};
use crate::practice::{Exercise, Spot};
use crate::state::document::{History, statements};
use crate::state::search::Search;
use std::rc::Rc;

const TASKS_OF_AN_ITERATION: usize = 2;

#[derive(Clone, Default)]
pub struct Practice {
    pub exercise: Exercise,
    /// By [`Exercise::key`], as they were last stored. [`Self::own_attempt`] gives the present one.
    attempts: Vec<(String, Attempt)>,
    demonstration: Option<Demonstration>,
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

/// A copy of an attempt, in which tasks are turned and solutions shown for an audience. It stands
/// in for the attempt on the screen, and is never saved or handed in.
#[derive(Clone)]
struct Demonstration {
    key: String,
    attempt: Attempt,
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
    pub(in crate::state) title: String,
    pub(in crate::state) shared: Shared,
    pub(in crate::state) history: History,
}

/// Sets the present task aside with its answer, and takes up another.
fn turn_to(attempt: &mut Attempt, task: usize) {
    let solved = std::mem::take(&mut attempt.solved);
    let mut others = std::mem::take(&mut attempt.others);
    let left = std::mem::take(attempt);
    others.extend(Some(left).filter(|left| !is_blank(left)));
    let next = others.iter().position(|it| it.task == task).map(|at| others.remove(at));
    *attempt = Attempt { task, solved, others, ..next.unwrap_or_default() };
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

    /// The student's own attempt at the exercise, where the editor holds `text`. It is always at
    /// the task that a link has set, and the answer to mending is always the text.
    fn own_attempt(&self, settings: Settings, text: &str) -> Attempt {
        let mut attempt = self.stored(&self.exercise.key(settings));
        if let Some(only) = self.only.filter(|&only| only != attempt.task) {
            turn_to(&mut attempt, only);
        }
        if let Some(brief) = self.brief.as_ref().filter(|_| self.exercise == Exercise::Mend) {
            // To move a node or to write a comment is no answer.
            let is_unchanged = statements(&brief.given).eq(statements(text));
            attempt.answer = if is_unchanged { String::new() } else { text.into() };
        }
        attempt
    }

    fn stored(&self, key: &str) -> Attempt {
        let found = self.attempts.iter().find(|(own, _)| own == key);
        found.map(|(_, attempt)| attempt.clone()).unwrap_or_default()
    }

    fn store(&mut self, key: String, attempt: Attempt) {
        insert(&mut self.attempts, key, attempt);
    }

    /// The attempts that have been begun, for links and hand-ins.
    pub(in crate::state) fn begun(&self, settings: Settings, text: &str) -> Vec<(String, Attempt)> {
        let mut all = self.attempts.clone();
        insert(&mut all, self.exercise.key(settings), self.own_attempt(settings, text));
        let at_set_task = Attempt { task: self.only.unwrap_or(0), ..Attempt::default() };
        all.retain(|(_, attempt)| *attempt != at_set_task && *attempt != Attempt::default());
        all
    }

    /// Mending starts from the net as it is when the exercise is chosen.
    fn choose(&mut self, exercise: Exercise, text: &str) {
        self.exercise = exercise;
        if exercise == Exercise::Mend {
            self.brief.get_or_insert_with(|| Brief { given: text.into(), ..Brief::default() });
        }
    }

    /// Takes what a link holds. Returns the settings that its exercise needs, if it needs any.
    pub(in crate::state) fn restore(&mut self, shared: &Shared, text: &str) -> Option<Settings> {
        self.attempts = shared.attempts.clone();
        self.only = shared.task;
        self.brief = shared.brief.clone();
        self.choose(shared.exercise.as_deref().and_then(Exercise::named).unwrap_or_default(), text);
        // A released link has this name, and its answers are for Algorithm 1 whatever it selects.
        let (key, _) =
            self.attempts.iter_mut().find(|(key, _)| key == Exercise::Backward.name())?;
        *key = Exercise::Backward.key(Settings::TEXTBOOK);
        (self.exercise == Exercise::Backward).then_some(Settings::TEXTBOOK)
    }

    /// The first time, practice takes up what `search` was doing in the tab that is left.
    pub(in crate::state) fn take_up(&mut self, search: &Search) {
        if self.only.is_some() {
            return;
        }
        let settings = search.run.settings;
        let key = Exercise::Backward.key(settings);
        let attempt = self.stored(&key);
        if is_blank(&attempt) && search.iteration() > 0 {
            self.store(
                key,
                Attempt { task: TASKS_OF_AN_ITERATION * search.iteration(), ..attempt },
            );
        }
        if search.scope().is_forward && self.begun(settings, &search.input.source.text).is_empty() {
            self.exercise =
                if search.scope().is_prefix { Exercise::Extensions } else { Exercise::Graph };
        }
    }
}

fn is_blank(attempt: &Attempt) -> bool {
    *attempt == Attempt { task: attempt.task, ..Attempt::default() }
}

fn insert(attempts: &mut Vec<(String, Attempt)>, key: String, attempt: Attempt) {
    match attempts.iter_mut().find(|(own, _)| *own == key) {
        Some((_, known)) => *known = attempt,
        None => attempts.push((key, attempt)),
    }
}
