//! The lesson that is open: its present scene, the work done in each, and the hand-ins on it.
//! It reads no other part: what was done in the present scene is handed to it.

use crate::lesson::{
    self, Gradebook, HandIn, Lesson, LessonScene, PlainName, Score, Submission, TaskList,
};
use crate::link::{Attempt, LessonProgress, SceneWork, Shared};
use crate::practice::Exercise;
use crate::state::document::Source;
use crate::state::practice::Rules;
use crate::worker::JobKind;
use petricover::internal::report::words;
use std::rc::Rc;

const LONGEST_NAME: usize = 100;

#[derive(Clone)]
pub struct Course {
    pub lesson: Rc<Lesson>,
    pub progress: Rc<LessonProgress>,
    /// The present scene as the lesson sets it, or what is wrong with it.
    pub set: Result<Rc<Shared>, String>,
    /// The number of the opening that brought the lesson. Each scene is an opening too.
    pub opened: u64,
    /// Counts the changes that are worth saving, but for those to the work in a scene.
    pub revision: u64,
    pub gradebook: Rc<Gradebook>,
    /// The entry of My nets that holds earlier work on this lesson.
    pub earlier_entry: Option<String>,
    /// How many parts the present task has, as [`SceneWork::parts`] says it.
    pub(in crate::state) parts: usize,
    /// The name under which practice nets were answered, while the present one has other nets.
    former_name: Option<FormerName>,
    /// The work of scenes that an edit has taken away. The next key may undo that.
    orphans: Rc<Vec<Orphan>>,
}

#[derive(Clone)]
struct Orphan {
    /// Of the scene that it was done in.
    digest: u64,
    work: SceneWork,
}

#[derive(Clone)]
struct FormerName {
    typed: String,
    is_caseless: bool,
}

pub enum LessonAction {
    GoTo(usize),
    Name(String),
    /// Its new text.
    Rewrite(String),
    AddScene,
    ClearAnswers,
    HandIn,
    /// Where each came from, and its text or why that cannot be read.
    Mark(Vec<(String, Result<String, String>)>),
    /// The hand-ins that were saved with the lesson.
    RestoreHandIns(Vec<Submission>),
    RemoveHandIn(Rc<Submission>),
    ExportMarks,
    /// The id of an entry of My nets.
    OfferEarlierWork(String),
}

impl Course {
    /// `opened` is the number of the opening that brings it.
    pub(in crate::state) fn new(lesson: Lesson, progress: LessonProgress, opened: u64) -> Self {
        Self {
            lesson: Rc::new(lesson),
            progress: Rc::new(progress),
            set: Ok(Rc::default()),
            opened,
            revision: 0,
            gradebook: Rc::default(),
            earlier_entry: None,
            parts: 0,
            former_name: None,
            orphans: Rc::default(),
        }
    }

    /// The task that is on show, as it is set.
    pub fn set_task(&self) -> Option<&Shared> {
        self.scene().exercise().and(self.set.as_deref().ok())
    }

    /// An answer is marked on the lesson's net, so only a task of mending lets that be changed.
    pub fn fixes_net(&self) -> bool {
        self.set.is_err() || self.scene().exercise().is_some_and(|it| it != Exercise::Mend)
    }

    pub(in crate::state) fn rules(&self) -> Rules {
        Rules {
            keeps_net: true,
            sets_task: self.set_task().is_some(),
            hides_solutions: self.lesson.options.hides_solutions,
        }
    }

    pub(in crate::state) fn marking_task(&self) -> Option<JobKind> {
        let hand_in = self.gradebook.next_to_mark()?;
        Some(JobKind::Mark { lesson: Rc::clone(&self.lesson.text), hand_in })
    }

    pub(in crate::state) fn take_scores(
        &mut self,
        seal: &str,
        scores: Result<Vec<Result<Score, String>>, String>,
    ) {
        Rc::make_mut(&mut self.gradebook).take_scores(seal, scores);
    }

    pub(in crate::state) fn remove_hand_in(&mut self, submission: &Rc<Submission>) {
        Rc::make_mut(&mut self.gradebook).remove(submission);
        self.revision += 1;
    }

    pub(in crate::state) fn go_to(&mut self, scene: usize) {
        Rc::make_mut(&mut self.progress).scene = scene;
    }

    pub fn scene(&self) -> &LessonScene {
        &self.lesson.scenes[self.progress.scene]
    }

    pub fn has_tasks(&self) -> bool {
        self.lesson.tasks().next().is_some()
    }

    /// The net of the present task depends on a name that has not been given.
    pub fn needs_name(&self) -> bool {
        self.lesson.is_personal(self.scene()) && self.progress.student.is_empty()
    }

    pub fn shared(&self) -> Shared {
        Shared {
            text: self.lesson.text.to_string(),
            progress: LessonProgress::clone(&self.progress),
            ..Shared::default()
        }
    }

    pub fn hand_in(&self) -> HandIn {
        HandIn::new(&self.lesson, &self.progress)
    }

    /// Whether there is a name or an answer to clear.
    pub fn has_answers(&self) -> bool {
        let blank = lesson::blank_progress(&self.lesson, &self.progress);
        !self.progress.student.is_empty() || blank.work != self.progress.work
    }

    fn is_personal(&self, work: &SceneWork) -> bool {
        self.lesson.scenes.get(work.scene).is_some_and(|scene| self.lesson.is_personal(scene))
    }

    /// "scenes 8 and 9": those with work on a net that depends on the name, if there are any.
    fn personal_scenes(&self) -> Option<String> {
        let begun = self.progress.work.iter().filter(|work| self.is_personal(work));
        let numbers: Vec<String> = begun.map(|work| (work.scene + 1).to_string()).collect();
        let noun = if numbers.len() == 1 { "scene" } else { "scenes" };
        (!numbers.is_empty())
            .then(|| format!("{noun} {}", words::list(numbers.iter().map(String::as_str))))
    }

    pub fn former_name(&self) -> Option<&str> {
        self.former_name.as_ref().map(|name| &*name.typed)
    }

    /// What another name would do to the answers, or what it has done.
    pub fn name_warning(&self) -> Option<String> {
        let scenes = self.personal_scenes()?;
        Some(match self.former_name() {
            None => format!(
                "If you change your name, the practice nets change too, and you must answer \
                 {scenes} again."
            ),
            Some(former) => format!(
                "The practice nets have changed with your name. Answer {scenes} again, or go back \
                 to the name “{former}”."
            ),
        })
    }

    /// Returns whether the practice nets have changed. The answers stay, for a return to the name.
    pub(in crate::state) fn rename(&mut self, name: &str) -> bool {
        let name: String = name.trim().chars().take(LONGEST_NAME).collect();
        let present = FormerName {
            typed: self.progress.student.clone(),
            is_caseless: self.progress.is_name_caseless,
        };
        let is_same_as = |other: &FormerName| {
            let plain = |name| PlainName::new(name, other.is_caseless);
            plain(&other.typed) == plain(&name)
        };
        let keeps_nets = is_same_as(&present);
        let mut progress = LessonProgress::clone(&self.progress);
        if !keeps_nets {
            let resumed = self.former_name.take_if(|former| is_same_as(former));
            if resumed.is_none() && self.personal_scenes().is_some() {
                self.former_name.get_or_insert(present);
            }
            progress.is_name_caseless = resumed.is_none_or(|former| former.is_caseless);
            for work in progress.work.iter_mut().filter(|work| self.is_personal(work)) {
                work.attempts.iter_mut().for_each(|(_, attempt)| attempt.solved.clear());
            }
        }
        progress.student = name;
        self.progress = Rc::new(progress);
        self.revision += 1;
        !keeps_nets
    }

    pub(in crate::state) fn clear_answers(&mut self) {
        self.progress = Rc::new(lesson::blank_progress(&self.lesson, &self.progress));
        self.former_name = None;
        self.orphans = Rc::default();
        self.revision += 1;
    }

    /// Work follows its scene, for as long as that has the same net and link.
    pub(in crate::state) fn rewrite(&mut self, lesson: Lesson) {
        let [old, new] = [&*self.lesson, &lesson]
            .map(|lesson| lesson.scenes.iter().map(|scene| scene.digest).collect::<Vec<_>>());
        let progress = Rc::make_mut(&mut self.progress);
        let orphans = Rc::make_mut(&mut self.orphans);
        for work in std::mem::take(&mut progress.work) {
            match lesson::counterpart(&old, work.scene, &new) {
                Some(scene) => progress.work.push(SceneWork { scene, ..work }),
                None => orphans.extend(old.get(work.scene).map(|&digest| Orphan { digest, work })),
            }
        }
        for Orphan { digest, work } in std::mem::take(orphans) {
            let is_home = |&scene: &usize| {
                new[scene] == digest && progress.work.iter().all(|it| it.scene != scene)
            };
            match (0..new.len()).find(is_home) {
                Some(scene) => progress.work.push(SceneWork { scene, ..work }),
                None => orphans.push(Orphan { digest, work }),
            }
        }
        progress.work.sort_by_key(|work| work.scene);
        progress.scene = lesson::counterpart(&old, progress.scene, &new).unwrap_or(progress.scene);
        if TaskList::of(&lesson) != TaskList::of(&self.lesson) {
            Rc::make_mut(&mut self.gradebook).follow(&lesson);
        }
        self.lesson = Rc::new(lesson);
        self.revision += 1;
    }

    fn present_work(&self) -> Option<&SceneWork> {
        self.progress.work.iter().find(|work| work.scene == self.progress.scene)
    }

    /// Sets the present scene, and gives it as the student left it.
    pub(in crate::state) fn enter_scene(&mut self) -> Shared {
        let progress = Rc::make_mut(&mut self.progress);
        progress.scene = progress.scene.min(self.lesson.scenes.len() - 1);
        let opening = self.lesson.opening(self.scene(), &PlainName::of(&self.progress));
        self.set = match self.needs_name() {
            true => Err("Type your name first: the net of this task depends on it.".into()),
            false => opening.and_then(|it| it.into_shared()).map(Rc::new),
        };
        self.parts = self.present_work().map_or(0, |work| work.parts);
        let mut shared = self.set.as_deref().cloned().unwrap_or_default();
        if self.scene().exercise().is_some() {
            shared.attempts.clear();
        }
        if let Some(work) = self.present_work().filter(|_| self.set.is_ok()) {
            shared.attempts = work.attempts.clone();
            if let Some(source) = work.source.clone() {
                (shared.text, shared.target) = source;
            }
        }
        shared
    }

    /// Notes what has been done in the present scene: its text as it is now, and the attempts.
    pub(in crate::state) fn record(&mut self, source: &Source, attempts: Vec<(String, Attempt)>) {
        let Ok(set) = &self.set else { return };
        let is_edited = *source.text != set.text || source.target != set.target;
        let work = (is_edited || !attempts.is_empty()).then(|| SceneWork {
            scene: self.progress.scene,
            source: is_edited.then(|| (source.text.to_string(), source.target.clone())),
            attempts,
            parts: self.parts,
        });
        if self.present_work() != work.as_ref() {
            let progress = Rc::make_mut(&mut self.progress);
            progress.work.retain(|it| it.scene != progress.scene);
            progress.work.extend(work);
            progress.work.sort_by_key(|it| it.scene);
        }
    }

    pub(in crate::state) fn collect(&mut self, submissions: impl IntoIterator<Item = Submission>) {
        Rc::make_mut(&mut self.gradebook).add(&self.lesson, submissions);
        self.revision += 1;
    }
}

/// What is on show, as a scene for a lesson.
#[derive(Clone, PartialEq)]
pub struct NewScene {
    pub title: String,
    /// Or why it makes no scene.
    pub shared: Result<Shared, &'static str>,
}

impl NewScene {
    /// The text of a lesson, with this as one more scene.
    pub fn added_to(&self, lesson: &str) -> Result<String, String> {
        let shared = self.shared.as_ref().map_err(|&cause| cause)?;
        let text = lesson::with_scene(lesson, &self.title, shared)
            .ok_or("This net is too large for a scene.")?;
        Lesson::read(&text).ok_or("The lesson would be too long with this scene.")??;
        Ok(text)
    }
}
