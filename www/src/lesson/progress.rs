//! What has been done in a lesson: what of it is still open, and what of it is an answer.

use super::{HandIn, Lesson};
use crate::link::{Attempt, LessonProgress, SceneWork, Shared};
use crate::practice::Exercise;

/// More than any exercise has. The count comes from a link, which may say anything.
const MOST_PARTS: usize = 1_000;

/// A task that is not answered in full.
#[derive(Debug, PartialEq)]
pub struct OpenTask {
    /// From 0.
    pub scene: usize,
    /// The parts that have no answer, from 1. It is empty if the task has not been begun.
    pub parts: Vec<usize>,
}

pub fn open_tasks(lesson: &Lesson, progress: &LessonProgress) -> Vec<OpenTask> {
    let answers = HandIn::new(lesson, progress).answers;
    let mut open = Vec::new();
    for ((scene, _), task) in lesson.tasks().zip(1..) {
        let answered: Vec<usize> =
            answers.iter().filter(|it| it.task == task).map(|it| it.part).collect();
        let count = progress.work.iter().find(|it| it.scene == scene).map_or(0, |it| it.parts);
        let parts: Vec<usize> =
            (1..=count.min(MOST_PARTS)).filter(|part| !answered.contains(part)).collect();
        if answered.is_empty() {
            open.push(OpenTask { scene, parts: Vec::new() });
        } else if !parts.is_empty() {
            open.push(OpenTask { scene, parts });
        }
    }
    open
}

fn has_mended(attempts: &[(String, Attempt)]) -> bool {
    attempts.iter().any(|(key, attempt)| key == Exercise::Mend.name() && !attempt.answer.is_empty())
}

/// The edit of a scene's net, unless that is the answer to a task.
fn edit_alone(lesson: &Lesson, work: &SceneWork) -> Option<SceneWork> {
    let is_task = lesson.scenes.get(work.scene)?.exercise().is_some();
    let source = work.source.clone().filter(|_| !is_task && !has_mended(&work.attempts))?;
    Some(SceneWork { scene: work.scene, source: Some(source), ..SceneWork::default() })
}

/// A fresh start: no name and no answers. The edits of the other scenes' nets stay.
pub fn blank_progress(lesson: &Lesson, progress: &LessonProgress) -> LessonProgress {
    let work = progress.work.iter().filter_map(|work| edit_alone(lesson, work)).collect();
    LessonProgress { work, ..LessonProgress::default() }
}

/// A lesson or a net as it is set to others.
pub fn without_answers(mut shared: Shared) -> Shared {
    if let Some(Ok(lesson)) = Lesson::read(&shared.text) {
        shared.progress = blank_progress(&lesson, &shared.progress);
    }
    if let Some(brief) = shared.brief.as_ref().filter(|_| has_mended(&shared.attempts)) {
        shared.text = brief.given.clone();
    }
    shared.attempts.clear();
    shared
}
