//! Changes to a lesson's text that need no typing.

use super::markdown::LINK_LABEL;
use super::{LessonOptions, VERSION};
use crate::address;
use crate::gallery;
use crate::link::{self, Shared};
use crate::practice::{self, Exercise};

pub const NEW_LESSON: &str = "# My lesson\n";
const KEYS: [&str; 3] = ["lesson-version:", "solutions:", "practice-nets:"];

fn escaped(text: &str) -> String {
    let escape =
        |sign: char| "\\`*_[]<>#&|~+-=".contains(sign).then_some('\\').into_iter().chain([sign]);
    text.chars().filter(|it| !it.is_control()).flat_map(escape).collect()
}

/// A practice net goes by its seed, so that it can vary with the student.
fn practice_address(shared: &Shared) -> Option<String> {
    let seed = shared.text.lines().next()?.strip_prefix(practice::INVENTED_TITLE)?.parse().ok()?;
    let exercise = shared.exercise.as_deref().map_or(Some(Exercise::default()), Exercise::named)?;
    let is_plain = shared.target.is_empty()
        && shared.brief.as_ref().is_none_or(|it| it.goal.is_empty() && it.locked.is_empty());
    let is_it = shared.tab.as_deref() == Some(address::YOUR_TURN)
        && is_plain
        && practice::invent(exercise, seed).is_ok_and(|it| it == shared.text);
    let (name, prune) = (exercise.name(), practice::prune_name(shared.settings.prune));
    // Every net has a first task, but not each has a fifth.
    let task = if shared.task == Some(0) { "&task=1" } else { "" };
    is_it.then(|| format!("#practice={seed}&exercise={name}&prune={prune}{task}"))
}

/// Nothing if the net is too large for a link.
pub fn with_scene(lesson: &str, title: &str, shared: &Shared) -> Option<String> {
    let link = practice_address(shared).or_else(|| link::encode(shared))?;
    let description = gallery::heading(&shared.text)
        .map(|it| it.1)
        .filter(|it| !it.is_empty() && shared.task.is_none());
    let description = description.map_or(String::new(), |it| escaped(&it) + "\n\n");
    Some(format!(
        "{}\n\n## {}\n\n{description}[{LINK_LABEL}]({link})\n",
        lesson.trim_end(),
        escaped(title)
    ))
}

/// Keeps whatever else the head of the lesson holds.
pub fn with_options(lesson: &str, options: LessonOptions) -> String {
    let (head, body) = super::markdown::split_head(lesson);
    let others: String = head
        .lines()
        .filter(|line| !KEYS.iter().any(|key| line.starts_with(key)))
        .map(|line| line.to_owned() + "\n")
        .collect();
    let solutions = if options.hides_solutions { "hidden" } else { "shown" };
    let nets = if options.varies { "by-name" } else { "same" };
    format!(
        "---\nlesson-version: {VERSION}\nsolutions: {solutions}\npractice-nets: {nets}\n{others}---\n{body}"
    )
}
