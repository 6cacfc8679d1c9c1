//! The hand-ins that a teacher has collected, as a table of marks.
//!
//! Only the hand-ins are stored. Their marks are worked out afresh for the lesson as it is, and an
//! answer follows its task for as long as that has the same net and link.

use super::{HandIn, Lesson, PlainName, Score, TaskList};
use serde::{Deserialize, Serialize};
use std::rc::Rc;

const CHANGED_TASK: &str = "It was set or changed after this hand-in was made.";

/// One file or link that was given to be marked.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Submission {
    pub source: String,
    /// Or why it cannot be read.
    hand_in: Result<HandIn, String>,
    /// The tasks that it answers, once a lesson has had them.
    tasks: Option<TaskList>,
}

impl Submission {
    pub fn new(source: String, text: Result<String, String>) -> Self {
        Self { source, hand_in: text.and_then(|text| HandIn::read(&text)), tasks: None }
    }
}

#[derive(Clone, Debug, PartialEq)]
pub struct MarkedHandIn {
    pub submission: Rc<Submission>,
    /// With its answers numbered as the lesson's tasks are now, or why it is not marked.
    pub hand_in: Result<Rc<HandIn>, String>,
    /// For each task of the lesson, whether the student was set it.
    was_set: Vec<bool>,
    /// Empty until it is marked.
    pub scores: Vec<Result<Score, String>>,
    /// An earlier row has the same name.
    is_namesake: bool,
}

impl MarkedHandIn {
    fn new(lesson: &Lesson, mut submission: Submission) -> Self {
        let mut was_set = Vec::new();
        let hand_in = submission.hand_in.clone().and_then(|hand_in| {
            let tasks = submission.tasks.take().map_or_else(|| hand_in.tasks_in(lesson), Ok)?;
            let indices = submission.tasks.insert(tasks).indices_for(lesson);
            was_set = indices.iter().map(Option::is_some).collect();
            Ok(Rc::new(hand_in.renumbered(&indices)))
        });
        let submission = Rc::new(submission);
        Self { submission, hand_in, was_set, scores: Vec::new(), is_namesake: false }
    }

    pub fn name(&self) -> &str {
        self.submission.hand_in.as_ref().map_or("", |it| &it.name)
    }

    pub fn is_waiting(&self) -> bool {
        self.hand_in.is_ok() && self.scores.len() < self.was_set.len()
    }

    /// Empty for a row that is not marked.
    pub fn total(&self) -> String {
        let points = self.scores.iter().flatten().fold(0.0, |sum, it| sum + it.points());
        if self.scores.is_empty() { String::new() } else { rounded(points) }
    }

    /// What the teacher should know of it.
    pub fn remark(&self) -> String {
        let of_task = |(score, task): (&Result<Score, String>, usize)| match score {
            Err(cause) => Some(format!("Task {task} is not marked. {cause}")),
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

#[derive(Clone, Default)]
pub struct Gradebook {
    rows: Vec<MarkedHandIn>,
}

impl Gradebook {
    pub fn rows(&self) -> &[MarkedHandIn] {
        &self.rows
    }

    pub fn submissions(&self) -> Vec<Submission> {
        self.rows.iter().map(|row| Submission::clone(&row.submission)).collect()
    }

    /// The same file counts once.
    pub fn add(&mut self, lesson: &Lesson, submissions: impl IntoIterator<Item = Submission>) {
        for submission in submissions {
            let row = MarkedHandIn::new(lesson, submission);
            if self.rows.iter().all(|it| it.submission != row.submission) {
                self.rows.push(row);
            }
        }
        self.find_namesakes();
    }

    pub fn remove(&mut self, submission: &Submission) {
        self.rows.retain(|row| *row.submission != *submission);
        self.find_namesakes();
    }

    /// Has every hand-in marked again, since the tasks have changed.
    pub fn follow(&mut self, lesson: &Lesson) {
        let submissions = std::mem::take(self).submissions();
        self.add(lesson, submissions);
    }

    fn find_namesakes(&mut self) {
        let mut names = Vec::new();
        for row in self.rows.iter_mut().filter(|row| row.hand_in.is_ok()) {
            let name = PlainName::new(row.name(), true);
            row.is_namesake = names.contains(&name);
            names.push(name);
        }
    }

    pub fn next_to_mark(&self) -> Option<Rc<HandIn>> {
        self.rows.iter().find(|row| row.is_waiting())?.hand_in.clone().ok()
    }

    pub fn take_scores(&mut self, seal: &str, scores: Result<Vec<Result<Score, String>>, String>) {
        let has_seal =
            |row: &&mut MarkedHandIn| row.hand_in.as_ref().is_ok_and(|it| it.seal == seal);
        for row in self.rows.iter_mut().filter(has_seal) {
            let if_set = |(score, &was_set)| if was_set { score } else { Err(CHANGED_TASK.into()) };
            match scores.clone() {
                Ok(scores) => {
                    row.scores = scores.into_iter().zip(&row.was_set).map(if_set).collect()
                }
                Err(cause) => row.hand_in = Err(cause),
            }
        }
    }

    pub fn csv(&self, lesson: &Lesson) -> String {
        let mut head = vec![cell("Name"), cell("File")];
        for ((_, scene), task) in lesson.tasks().zip(1..) {
            head.push(cell(&format!("Task {task}: {}", scene.title)));
        }
        head.extend([cell("Total"), cell("Remark")]);
        let mut records = vec![head];
        for row in &self.rows {
            let mut cells = vec![cell(row.name()), cell(&row.submission.source)];
            cells.extend((0..lesson.tasks().count()).map(|task| match row.scores.get(task) {
                Some(Ok(score)) => rounded(score.points()),
                _ => String::new(),
            }));
            cells.extend([row.total(), cell(&row.remark())]);
            records.push(cells);
        }
        csv_file(&records)
    }
}

fn csv_file(records: &[Vec<String>]) -> String {
    // The mark at the start tells a spreadsheet that it is UTF-8.
    let mut file = Vec::from("\u{FEFF}");
    // All text is quoted, since some spreadsheets would split it at a semicolon.
    let mut writer = csv::WriterBuilder::new()
        .quote_style(csv::QuoteStyle::NonNumeric)
        .terminator(csv::Terminator::CRLF)
        .from_writer(&mut file);
    for record in records {
        writer.write_record(record).expect("each record has a cell for each column");
    }
    drop(writer);
    String::from_utf8_lossy(&file).into()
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
    format!("{guard}{text}")
}
