//! A lesson: Markdown whose `##` headings start scenes, and the homework that is done on one.
//! It knows nothing of the browser.

mod gradebook;
mod hand_in;
mod markdown;
mod marking;
mod progress;
mod sheet;
mod student;
mod writing;

pub use gradebook::{Gradebook, MarkedHandIn, Submission};
pub use hand_in::{HandIn, is_hand_in};
pub use markdown::Piece;
pub use marking::{Marker, Score};
pub use progress::{OpenTask, blank_progress, open_tasks, without_answers};
pub(crate) use sheet::{TaskList, counterpart};
pub use student::PlainName;
pub use writing::{NEW_LESSON, with_options, with_scene};

use crate::address::{self, Opening};
use crate::link::Shared;
use crate::practice::Exercise;
use markdown::Section;
use petricover::internal::format;
use std::rc::Rc;

const VERSION: u32 = 1;
const LONGEST_LESSON: usize = 1_000_000;
const MOST_SCENES: usize = 200;
/// Seeds are short, so that the title of a practice net is.
pub const SEEDS: u32 = 100_000;

/// FNV-1a. Stored hand-ins depend on it, so it must never change.
fn digest(text: &str) -> u64 {
    text.bytes().fold(0xcbf2_9ce4_8422_2325, |hash, byte| {
        (hash ^ u64::from(byte)).wrapping_mul(0x0100_0000_01b3)
    })
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct LessonOptions {
    pub hides_solutions: bool,
    /// Practice nets vary with the student's name.
    pub varies: bool,
}

#[derive(Debug, PartialEq)]
pub struct LessonScene {
    pub title: String,
    pub text: Vec<Piece>,
    /// Or what is wrong with its link.
    pub opening: Result<Opening, String>,
    /// Of its net and its link, as they are written.
    pub digest: u64,
}

#[derive(Debug, PartialEq)]
pub struct Lesson {
    pub text: Rc<str>,
    pub title: String,
    pub introduction: Vec<Piece>,
    pub options: LessonOptions,
    pub scenes: Vec<LessonScene>,
}

fn read_options(front_matter: &str) -> Result<LessonOptions, String> {
    let mut options = LessonOptions::default();
    for (key, value) in front_matter.lines().filter_map(|line| line.split_once(':')) {
        match (key.trim(), value.trim()) {
            ("lesson-version", version) if version == VERSION.to_string() => {}
            ("lesson-version", version) => {
                return Err(format!(
                    "This lesson has version {version}, and this Petricover reads {VERSION}. \
                     Reload the page to update."
                ));
            }
            ("solutions", value @ ("hidden" | "shown")) => {
                options.hides_solutions = value == "hidden"
            }
            ("practice-nets", value @ ("by-name" | "same")) => options.varies = value == "by-name",
            ("solutions", other) => {
                return Err(format!(
                    "In this lesson's head, solutions must be hidden or shown, and not “{other}”."
                ));
            }
            ("practice-nets", other) => {
                return Err(format!(
                    "In this lesson's head, practice-nets must be by-name or same, and not \
                     “{other}”."
                ));
            }
            // Other programs keep a title or an author here.
            _ => {}
        }
    }
    Ok(options)
}

impl LessonScene {
    /// Without a net of its own, it has that of the scene before.
    fn new(section: Section, before: Option<&Self>) -> Self {
        let Section { title, line, text, net, link } = section;
        let (link, is_own) = (link.unwrap_or_default(), net.is_some());
        let inherited = before.filter(|_| !is_own && !address::brings_net(&link));
        let opening = match (&net, inherited) {
            _ if address::brings_net(&link) => Opening::read(&link),
            (_, Some(before)) => before.opening.clone().and_then(|Opening { shared, seed }| {
                if seed.is_some() {
                    return Err(
                        "A practice net is for one scene, so the next needs a net of its own."
                            .into(),
                    );
                }
                let Shared { text, target, places, transitions, settings, notation, .. } = shared;
                let shared = Shared {
                    text,
                    target,
                    places,
                    transitions,
                    settings,
                    notation,
                    ..Shared::default()
                };
                Opening { shared, seed }.with_details(&link)
            }),
            _ => {
                let shared = Shared { text: net.clone().unwrap_or_default(), ..Shared::default() };
                Opening { shared, seed: None }.with_details(&link)
            }
        };
        let source =
            format!("{}\n{link}\n{}", inherited.map_or(0, |it| it.digest), net.unwrap_or_default());
        Self {
            title,
            text,
            opening: opening.map_err(|cause| format!("The scene at line {line}: {cause}")),
            digest: digest(&source),
        }
    }

    fn has_practice_net(&self) -> bool {
        self.opening.as_ref().is_ok_and(|it| it.seed.is_some())
    }

    /// The exercise that makes it a task.
    pub fn exercise(&self) -> Option<Exercise> {
        self.opening.as_ref().ok()?.exercise()
    }
}

impl Lesson {
    /// Nothing if the text is not meant as a lesson: it has no scene with a net, or is a net
    /// itself.
    pub fn read(text: &str) -> Option<Result<Self, String>> {
        if text.len() > LONGEST_LESSON
            || !text.contains("##")
            || !(text.contains("](") || text.contains("]:") || text.contains("petri"))
        {
            return None;
        }
        let text = &*text.replace("\r\n", "\n");
        let outline = markdown::outline(text);
        let has_net = outline.sections.iter().any(|it| it.net.is_some() || it.link.is_some());
        (has_net && format::read(text, None).is_err()).then(|| {
            if outline.sections.len() > MOST_SCENES {
                return Err(format!(
                    "A lesson may have {MOST_SCENES} scenes, and this has {}.",
                    outline.sections.len()
                ));
            }
            let mut scenes: Vec<LessonScene> = Vec::new();
            for section in outline.sections {
                scenes.push(LessonScene::new(section, scenes.last()));
            }
            Ok(Self {
                text: text.into(),
                title: Some(outline.title).filter(|it| !it.is_empty()).unwrap_or("A lesson".into()),
                introduction: outline.introduction,
                options: read_options(&outline.front_matter)?,
                scenes,
            })
        })
    }

    /// The scenes that are tasks, each with its index.
    pub fn tasks(&self) -> impl Iterator<Item = (usize, &LessonScene)> {
        self.scenes.iter().enumerate().filter(|it| it.1.exercise().is_some())
    }

    pub fn is_personal(&self, scene: &LessonScene) -> bool {
        self.options.varies && scene.has_practice_net()
    }

    /// The scene as this student gets it.
    pub fn opening(&self, scene: &LessonScene, student: &PlainName) -> Result<Opening, String> {
        let mut opening = scene.opening.clone()?;
        if let Some(seed) = opening.seed.as_mut().filter(|_| self.options.varies) {
            *seed = (digest(&format!("{seed} {}", student.0)) % u64::from(SEEDS)) as u32;
        }
        Ok(opening)
    }
}
