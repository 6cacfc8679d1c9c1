//! Checks the answers of hand-ins with the exercises' own judges.

use super::{HandIn, Lesson};
use crate::address::Opening;
use crate::practice::{Choice, Grade, Request, Response, respond};
use petricover::internal::format::{self, Document};
use serde::{Deserialize, Serialize};
use std::collections::HashMap;

/// Of one task of one student.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Score {
    pub parts: usize,
    pub answered: usize,
    pub right: usize,
    /// These are not counted as right.
    pub shown: usize,
    pub undecided: usize,
}

impl Score {
    /// Each task is worth one point.
    pub fn points(&self) -> f64 {
        self.right as f64 / self.parts.max(1) as f64
    }
}

/// A task with its net, and the answers to it that have been judged.
struct Set {
    document: Document,
    choice: Choice,
    parts: Vec<usize>,
    grades: HashMap<(usize, String), Grade>,
}

impl Set {
    fn new(opening: Opening) -> Result<Self, String> {
        let exercise = opening.exercise().ok_or("It is no task.")?;
        let shared = opening.into_shared()?;
        let mut document =
            format::read(&shared.text, None).map_err(|it| it.located(&shared.text))?;
        if !shared.target.trim().is_empty() {
            document.set_target(&shared.target).map_err(|it| it.to_string())?;
        }
        let choice = Choice {
            exercise,
            settings: shared.settings,
            brief: shared.brief.unwrap_or_default(),
            ..Choice::default()
        };
        let Response::Task(task) =
            respond(&document, &Request::Pose(choice.clone())).map_err(|it| it.0)?
        else {
            return Err("It could not be posed.".into());
        };
        let parts: Vec<_> =
            (0..task.count).filter(|&it| shared.task.is_none_or(|only| only == it)).collect();
        if parts.is_empty() {
            return Err(format!("Its exercise has only {} tasks.", task.count));
        }
        Ok(Self { document, choice, parts, grades: HashMap::new() })
    }

    fn grade(&mut self, number: usize, answer: &str) -> Grade {
        *self.grades.entry((number, answer.into())).or_insert_with(|| {
            match respond(
                &self.document,
                &Request::Check(Choice { number, ..self.choice.clone() }, answer.into()),
            ) {
                Ok(Response::Feedback(feedback)) => feedback.grade,
                _ => Grade::Undecided,
            }
        })
    }
}

/// A class gives many equal answers, so it remembers them.
pub struct Marker {
    pub lesson: Lesson,
    /// By the number of the task, and the seed of its net.
    sets: HashMap<(usize, Option<u32>), Result<Set, String>>,
}

impl Marker {
    pub fn new(lesson: Lesson) -> Self {
        Self { lesson, sets: HashMap::new() }
    }

    /// For each task its score, or why the task cannot be done.
    pub fn mark(&mut self, hand_in: &HandIn) -> Vec<Result<Score, String>> {
        let (mut scores, student) = (Vec::new(), hand_in.plain_name());
        for ((_, scene), task) in self.lesson.tasks().zip(1..) {
            let answers = || hand_in.answers.iter().filter(|it| it.task == task);
            scores.push(self.lesson.opening(scene, &student).and_then(|opening| {
                let set =
                    self.sets.entry((task, opening.seed)).or_insert_with(|| Set::new(opening));
                let set = set.as_mut().map_err(|cause| cause.clone())?;
                let mut score = Score { parts: set.parts.len(), ..Score::default() };
                for part in set.parts.clone() {
                    let Some(answer) = answers().find(|it| it.part == part + 1) else { continue };
                    score.answered += 1;
                    match (!answer.shown).then(|| set.grade(part, &answer.text)) {
                        None => score.shown += 1,
                        Some(Grade::Right) => score.right += 1,
                        Some(Grade::Undecided | Grade::Ambiguous) => score.undecided += 1,
                        Some(_) => {}
                    }
                }
                Ok(score)
            }));
        }
        scores
    }
}
