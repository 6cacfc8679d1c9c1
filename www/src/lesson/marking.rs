//! Checks the answers of hand-ins with the exercises' own judges, and tabulates the result.

use super::{HandIn, Lesson, plain_name};
use crate::address::Opening;
use crate::practice::{Choice, Grade, Request, Response, respond};
use petricover::internal::format::{self, Document};
use serde::{Deserialize, Serialize};
use std::collections::HashMap;
use std::rc::Rc;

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
        let mut scores = Vec::new();
        for ((_, scene), task) in self.lesson.tasks().zip(1..) {
            let answers = || hand_in.answers.iter().filter(|it| it.task == task);
            scores.push(self.lesson.opening(scene, &hand_in.name).and_then(|opening| {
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

/// One file or link that was given to be marked.
#[derive(Clone, Debug, PartialEq)]
pub struct MarkedHandIn {
    pub source: String,
    pub name: String,
    /// Or why it is not marked.
    pub hand_in: Result<Rc<HandIn>, String>,
    /// Empty until it is marked.
    pub scores: Vec<Result<Score, String>>,
    /// Another row has the same name.
    pub is_namesake: bool,
}

impl MarkedHandIn {
    pub fn new(
        lesson: &Lesson,
        source: String,
        text: Result<String, String>,
        earlier: &[Self],
    ) -> Self {
        let hand_in = text.and_then(|text| HandIn::read(&text));
        let name = hand_in.as_ref().map_or(String::new(), |it| it.name.clone());
        let hand_in = hand_in.and_then(|it| it.objection(lesson).map_or(Ok(Rc::new(it)), Err));
        let is_namesake = hand_in.is_ok()
            && earlier
                .iter()
                .any(|it| it.hand_in.is_ok() && plain_name(&it.name) == plain_name(&name));
        Self { source, name, hand_in, scores: Vec::new(), is_namesake }
    }

    pub fn is_waiting(&self) -> bool {
        self.hand_in.is_ok() && self.scores.is_empty()
    }

    /// Empty for a row that is not marked.
    pub fn total(&self) -> String {
        let points = self.scores.iter().flatten().fold(0.0, |sum, it| sum + it.points());
        if self.scores.is_empty() { String::new() } else { rounded(points) }
    }

    /// What the teacher should know of it.
    pub fn remark(&self) -> String {
        let of_task = |(score, task): (&Result<Score, String>, usize)| match score {
            Err(cause) => Some(format!("Task {task} cannot be done: {cause}")),
            Ok(score) if score.undecided > 0 => Some(format!(
                "Task {task} has an answer with two readings, or one too hard to check."
            )),
            Ok(score) => (score.shown > 0).then(|| format!("In task {task}, Show me was pressed.")),
        };
        let namesake = self.is_namesake.then(|| "An earlier hand-in has the same name.".into());
        let own = self.hand_in.as_ref().err().cloned().into_iter().chain(namesake);
        own.chain(self.scores.iter().zip(1..).filter_map(of_task)).collect::<Vec<_>>().join(" ")
    }
}

/// To two decimals, without zeros at the end.
fn rounded(points: f64) -> String {
    let hundredths = (points * 100.0).round() as u64;
    format!("{}.{:02}", hundredths / 100, hundredths % 100)
        .trim_end_matches('0')
        .trim_end_matches('.')
        .into()
}

/// A spreadsheet would run a text that begins like a formula.
fn cell(text: &str) -> String {
    let text: String = text.chars().map(|it| if it.is_control() { ' ' } else { it }).collect();
    let guard = if text.trim_start().starts_with(['=', '+', '-', '@', '＝', '＋', '－', '＠']) {
        "'"
    } else {
        ""
    };
    format!("\"{guard}{}\"", text.replace('"', "\"\""))
}

pub fn csv(lesson: &Lesson, rows: &[MarkedHandIn]) -> String {
    let line = |cells: Vec<String>| cells.join(",") + "\r\n";
    let titles =
        lesson.tasks().zip(1..).map(|((_, scene), task)| format!("Task {task}: {}", scene.title));
    let head = ["Name".into(), "File".into()]
        .into_iter()
        .chain(titles)
        .chain(["Total".into(), "Remark".into()]);
    let row = |row: &MarkedHandIn| {
        let points = (0..lesson.tasks().count()).map(|task| match row.scores.get(task) {
            Some(Ok(score)) => rounded(score.points()),
            _ => String::new(),
        });
        line(
            [cell(&row.name), cell(&row.source)]
                .into_iter()
                .chain(points)
                .chain([row.total(), cell(&row.remark())])
                .collect(),
        )
    };
    // The mark at the start tells a spreadsheet that it is UTF-8.
    format!(
        "\u{FEFF}{}{}",
        line(head.map(|it| cell(&it)).collect()),
        rows.iter().map(row).collect::<String>()
    )
}
