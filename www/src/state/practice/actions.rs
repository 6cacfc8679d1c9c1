//! What the student's actions, and the workers' answers, do to an attempt.

use super::{Demonstration, Practice, PracticeTab, choices, turn_to};
use crate::link::{Attempt, Brief};
use crate::practice::{Exercise, Grade, Spot, Wanted};
use crate::state::canvas::CanvasGame;
use petricover::internal::format::petri::spell;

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

impl Practice {
    /// `tab` is what the student saw. The way back to their own net is no matter of an attempt.
    pub(in crate::state) fn act(&mut self, action: PracticeAction, tab: &PracticeTab) {
        let task = tab.task().cloned().unwrap_or_default();
        let text = &*tab.input.source.text;
        // Neither presenting nor a look at the solution of a solved task may cost a point.
        let is_demonstration = match action {
            PracticeAction::Light(spot) => return self.lit = Some(spot),
            PracticeAction::GoTo(_) => tab.is_presenting,
            PracticeAction::ShowMe => {
                tab.is_presenting || tab.attempt().solved.contains(&task.number)
            }
            _ => false,
        };
        if !matches!(action, PracticeAction::Type(_)) {
            self.lit = None;
        }
        let key = tab.key();
        let mut attempt = if is_demonstration { tab.attempt() } else { self.take_over(tab) };
        match action {
            PracticeAction::Choose(exercise) => {
                // After a mere look at mending, the next one starts from the net as it is by then.
                self.brief
                    .take_if(|it| it.goal.is_empty() && it.locked.is_empty() && it.given == text);
                self.only = None;
                self.choose(exercise, text);
            }
            PracticeAction::GoTo(task) => turn_to(&mut attempt, self.only.unwrap_or(task)),
            PracticeAction::Type(answer) => attempt.answer = answer,
            PracticeAction::Toggle(choice, spot) => {
                attempt.answer = toggled(&attempt.answer, &choice);
                self.lit = Some(spot);
            }
            PracticeAction::Submit if tab.is_task_done() && tab.task_beside(&task, 1).is_some() => {
                turn_to(&mut attempt, task.number + 1)
            }
            PracticeAction::Check | PracticeAction::Submit if task.wanted == Wanted::Net => {
                attempt.checked = Some(text.into())
            }
            PracticeAction::Submit if attempt.answer.trim().is_empty() => {}
            PracticeAction::Check | PracticeAction::Submit => {
                attempt.checked = Some(attempt.answer.clone())
            }
            PracticeAction::Mean(answer) => give(&mut attempt, answer),
            PracticeAction::Set { goal, locked } => {
                attempt = Attempt::default();
                self.brief = Some(Brief { given: text.into(), goal, locked });
            }
            PracticeAction::Hint => {
                self.lit = task.hints.get(attempt.hints).map(|hint| hint.spot.clone());
                attempt.hints = attempt.hints.saturating_add(1).min(task.hints.len());
            }
            PracticeAction::ShowMe if tab.can_show_solution() => {
                give(&mut attempt, task.solution);
                attempt.is_shown = true;
            }
            PracticeAction::Another(seed) => self.seed = Some(seed),
            PracticeAction::ShowMe | PracticeAction::Light(_) | PracticeAction::BackToOwnNet => {}
        }
        if is_demonstration {
            self.demonstration = Some(Demonstration { key, attempt });
        } else {
            self.store(key, attempt);
        }
    }

    /// Ends any demonstration, and gives the student's own attempt at the task that was on show.
    fn take_over(&mut self, tab: &PracticeTab) -> Attempt {
        self.end_demonstration();
        let shown = tab.attempt().task;
        let mut attempt = tab.own_attempt();
        if attempt.task != shown {
            turn_to(&mut attempt, shown);
        }
        attempt
    }

    /// The moves of the token game are the answer to the exercise that asks for a run.
    pub(in crate::state) fn take_moves(&mut self, game: &CanvasGame, tab: &PracticeTab) {
        let is_asked = tab.is_open && self.exercise == Exercise::Run && !game.has_used_fractions();
        let Some(model) = tab.input.current().filter(|_| is_asked) else { return };
        // A clicker that steps back through the run does not take the answer back.
        let end = if tab.is_presenting { game.moves.len() } else { game.position };
        let fired = game.moves[..end].iter().filter_map(|made| made.transition);
        let names: Vec<_> =
            fired.map(|id| spell(model.net().transition(id).name.shown())).collect();
        let attempt = Attempt { answer: names.join(" "), ..self.take_over(tab) };
        self.store(tab.key(), attempt);
    }

    /// Counts the task as solved if the student's own answer has been found right.
    pub(in crate::state) fn credit(&mut self, tab: &PracticeTab) {
        let is_right = tab.feedback().is_some_and(|feedback| feedback.grade == Grade::Right);
        let Some(task) = tab.task().filter(|_| is_right && !tab.attempt().is_shown) else { return };
        let mut attempt = tab.own_attempt();
        if !attempt.solved.contains(&task.number) {
            attempt.solved.push(task.number);
            self.store(tab.key(), attempt);
        }
    }

    pub(in crate::state) fn give_up_inventing(&mut self) {
        self.seed = None;
    }
}

/// Puts an answer in, and has it checked.
fn give(attempt: &mut Attempt, answer: String) {
    attempt.checked = Some(answer.clone());
    attempt.answer = answer;
}

/// The answer with `choice` put in, or taken out if it was in.
fn toggled(answer: &str, choice: &str) -> String {
    let mut parts: Vec<&str> = choices(answer).filter(|&part| part != choice).collect();
    if choices(answer).all(|part| part != choice) {
        parts.push(choice);
    }
    parts.join("; ")
}
