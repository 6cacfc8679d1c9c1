//! A student's answers to a sheet, as a file. It holds no marks: those are worked out afresh.

use super::{Lesson, PlainName, TaskList, digest};
use crate::link::{self, LessonProgress};
use serde::{Deserialize, Serialize};
use std::collections::HashSet;

const KIND: &str = "petricover-hand-in";
/// It differs from version 1 in one thing: the case of no letter in the name matters.
const VERSION: u32 = 2;
const LONGEST_FILE: usize = 2_000_000;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct GivenAnswer {
    /// Among the tasks of the sheet, from 1.
    pub task: usize,
    /// Among the tasks of its exercise, from 1.
    pub part: usize,
    pub text: String,
    /// "Show me" was pressed.
    pub shown: bool,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct HandIn {
    format: String,
    version: u32,
    pub lesson: String,
    sheet: String,
    pub name: String,
    pub answers: Vec<GivenAnswer>,
    /// It shows an edit to the file. It is no secret, so it stops nobody who wants to cheat.
    pub seal: String,
}

/// What every version begins with.
#[derive(Deserialize)]
struct Head {
    format: String,
    version: u32,
}

pub fn is_hand_in(text: &str) -> bool {
    text.trim_start().starts_with('{') && text.contains(KIND)
}

/// The first share link in a text, from after its `#` up to whatever words follow it.
fn link_in(text: &str) -> Option<&str> {
    let is_outside = |sign: char| !sign.is_ascii_alphanumeric() && !"-_.=".contains(sign);
    let mut fragments = text.split('#').skip(1).filter_map(|rest| rest.split(is_outside).next());
    fragments.find(|fragment| link::is_link(fragment))
}

impl HandIn {
    pub fn new(lesson: &Lesson, progress: &LessonProgress) -> Self {
        let mut answers = Vec::new();
        for ((index, scene), task) in lesson.tasks().zip(1..) {
            let Some((exercise, opening)) = scene.exercise().zip(scene.opening.as_ref().ok())
            else {
                continue;
            };
            let key = exercise.key(opening.shared.settings);
            let attempts =
                progress.work.iter().filter(|it| it.scene == index).flat_map(|it| &it.attempts);
            for (_, attempt) in attempts.filter(|it| it.0 == key) {
                let begun = attempt
                    .others
                    .iter()
                    .chain([attempt])
                    .filter(|it| !it.answer.trim().is_empty());
                answers.extend(begun.map(|it| GivenAnswer {
                    task,
                    part: it.task.saturating_add(1),
                    text: it.answer.clone(),
                    shown: it.is_shown,
                }));
            }
        }
        // Where both versions give the same nets, the older one can be marked in more places.
        let fits_version_1 = PlainName::of(progress) == PlainName::new(&progress.student, false);
        let mut hand_in = Self {
            format: KIND.into(),
            version: if fits_version_1 { 1 } else { VERSION },
            lesson: lesson.title.clone(),
            sheet: TaskList::of(lesson).fingerprint(),
            name: progress.student.trim().into(),
            answers,
            seal: String::new(),
        };
        hand_in.seal = hand_in.due_seal();
        hand_in
    }

    fn due_seal(&self) -> String {
        let content =
            serde_json::to_string(&(&self.lesson, &self.sheet, &self.name, &self.answers));
        let mut content = content.expect("lists and strings are JSON");
        if self.version > 1 {
            content += &self.version.to_string();
        }
        format!("{:016x}", digest(&content))
    }

    pub fn plain_name(&self) -> PlainName {
        PlainName::new(&self.name, self.version > 1)
    }

    pub fn to_text(&self) -> String {
        serde_json::to_string(self).expect("lists and strings are JSON") + "\n"
    }

    /// A file, or a link to a lesson with answers. The error says what is wrong with it.
    pub fn read(text: &str) -> Result<Self, String> {
        let text = text.trim();
        if let Some(fragment) = link_in(text).filter(|_| !text.starts_with('{')) {
            let shared = link::decode(fragment).map_err(|error| error.to_string())?;
            let lesson =
                Lesson::read(&shared.text).ok_or("This link is to a net, and is no hand-in.")??;
            return Ok(Self::new(&lesson, &shared.progress));
        }
        if !is_hand_in(text) || text.len() > LONGEST_FILE {
            return Err("This is no hand-in.".into());
        }
        let damaged = |error| format!("This hand-in is damaged: {error}.");
        match serde_json::from_str(text).map_err(damaged)? {
            Head { format, .. } if format != KIND => Err("This is no hand-in.".into()),
            Head { version: 1..=VERSION, .. } => serde_json::from_str(text).map_err(damaged),
            Head { version, .. } => Err(format!(
                "This hand-in has version {version}, and this Petricover reads up to {VERSION}."
            )),
        }
    }

    /// The tasks that it answers, or why it cannot be marked on this lesson.
    pub(super) fn tasks_in(&self, lesson: &Lesson) -> Result<TaskList, String> {
        if self.seal != self.due_seal() {
            return Err("This hand-in was changed after it was made.".into());
        }
        let tasks = TaskList::find(lesson, &self.sheet).ok_or_else(|| {
            let title = &self.lesson;
            format!("This hand-in is for another sheet, or for other tasks of it: “{title}”.")
        })?;
        if self.name.is_empty() {
            return Err("This hand-in has no name.".into());
        }
        let mut seen = HashSet::new();
        for &GivenAnswer { task, part, .. } in &self.answers {
            if !(1..=tasks.len()).contains(&task) || !seen.insert((task, part)) {
                return Err(format!(
                    "This hand-in has an answer that was not asked for, to task {task}."
                ));
            }
        }
        Ok(tasks)
    }

    /// For a sheet whose tasks had these indices when it was made. Other answers are left out.
    pub(super) fn renumbered(mut self, indices: &[Option<usize>]) -> Self {
        self.answers.retain_mut(|answer| {
            let now = indices.iter().position(|it| it.map(|index| index + 1) == Some(answer.task));
            now.map(|index| answer.task = index + 1).is_some()
        });
        self
    }
}
