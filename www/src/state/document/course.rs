//! The lesson that is open: its present scene, the work done in each, and the hand-ins on it.

use crate::lesson::{
    self, Gradebook, HandIn, Lesson, LessonScene, PlainName, Score, Submission, TaskList,
};
use crate::practice::Exercise;
use crate::state::{Dialog, History, State, Tab};
use crate::worker::{Download, JobKind};
use petricover::internal::link::{LessonProgress, SceneWork, Shared};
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
    /// Counts the changes that are worth saving.
    pub revision: u64,
    pub gradebook: Rc<Gradebook>,
    /// The entry of My nets that holds earlier work on this lesson.
    pub earlier_entry: Option<String>,
    /// The name under which practice nets were answered, while the present one has other nets.
    former_name: Option<FormerName>,
    /// The work of scenes that an edit has taken away, by their digest. The next key may undo that.
    orphans: Rc<Vec<(u64, SceneWork)>>,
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
    fn rename(&mut self, name: &str) -> bool {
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

    fn clear_answers(&mut self) {
        self.progress = Rc::new(lesson::blank_progress(&self.lesson, &self.progress));
        self.former_name = None;
        self.orphans = Rc::default();
        self.revision += 1;
    }

    /// Work follows its scene, for as long as that has the same net and link.
    fn rewrite(&mut self, lesson: Lesson) {
        let [old, new] = [&*self.lesson, &lesson]
            .map(|lesson| lesson.scenes.iter().map(|scene| scene.digest).collect::<Vec<_>>());
        let progress = Rc::make_mut(&mut self.progress);
        let orphans = Rc::make_mut(&mut self.orphans);
        for work in std::mem::take(&mut progress.work) {
            match lesson::counterpart(&old, work.scene, &new) {
                Some(scene) => progress.work.push(SceneWork { scene, ..work }),
                None => orphans.extend(old.get(work.scene).map(|&digest| (digest, work))),
            }
        }
        for (digest, work) in std::mem::take(orphans) {
            let is_home = |&scene: &usize| {
                new[scene] == digest && progress.work.iter().all(|it| it.scene != scene)
            };
            match (0..new.len()).find(is_home) {
                Some(scene) => progress.work.push(SceneWork { scene, ..work }),
                None => orphans.push((digest, work)),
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
    fn enter_scene(&mut self) -> Shared {
        let progress = Rc::make_mut(&mut self.progress);
        progress.scene = progress.scene.min(self.lesson.scenes.len() - 1);
        let opening = self.lesson.opening(self.scene(), &PlainName::of(&self.progress));
        self.set = match self.needs_name() {
            true => Err("Type your name first: the net of this task depends on it.".into()),
            false => opening.and_then(|it| it.into_shared()).map(Rc::new),
        };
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

    /// Keeps what has been done in the present scene.
    fn record(&mut self, work: SceneWork) {
        let work = Some(work).filter(|it| it.source.is_some() || !it.attempts.is_empty());
        if self.present_work() != work.as_ref() {
            let progress = Rc::make_mut(&mut self.progress);
            progress.work.retain(|it| it.scene != progress.scene);
            progress.work.extend(work);
            progress.work.sort_by_key(|it| it.scene);
            self.revision += 1;
        }
    }

    fn collect(&mut self, submissions: impl IntoIterator<Item = Submission>) {
        Rc::make_mut(&mut self.gradebook).add(&self.lesson, submissions);
        self.revision += 1;
    }
}

impl State {
    pub(in crate::state) fn reduce_lesson(&mut self, action: LessonAction) {
        let Some(course) = &mut self.course else { return };
        let dialog = self.shell.dialog;
        match action {
            LessonAction::GoTo(scene) => {
                Rc::make_mut(&mut course.progress).scene = scene;
                self.open_scene(None);
            }
            LessonAction::Name(name) => {
                let has_other_nets = course.rename(&name);
                let warning = course.former_name().and(course.name_warning());
                if has_other_nets && course.lesson.is_personal(course.scene()) {
                    self.open_scene(dialog);
                }
                // The dialog has the warning beside its own field.
                if has_other_nets && dialog.is_none() {
                    self.shell.warning = warning;
                }
            }
            LessonAction::Rewrite(text) => {
                if let Some(Ok(lesson)) = Lesson::read(&text) {
                    course.rewrite(lesson);
                    self.open_scene(dialog);
                }
            }
            LessonAction::AddScene => {
                let (text, count) = (Rc::clone(&course.lesson.text), course.lesson.scenes.len());
                match self.added_to(&text) {
                    Ok(text) => {
                        self.reduce_lesson(LessonAction::Rewrite(text));
                        self.reduce_lesson(LessonAction::GoTo(count));
                    }
                    Err(cause) => self.shell.notice = Some(cause),
                }
            }
            LessonAction::ClearAnswers => {
                course.clear_answers();
                self.open_scene(None);
            }
            LessonAction::HandIn => {
                let hand_in = course.hand_in();
                self.download(&hand_in.name, "hand-in.json", hand_in.to_text());
            }
            LessonAction::Mark(files) => {
                course
                    .collect(files.into_iter().map(|(source, text)| Submission::new(source, text)));
                self.shell.dialog = Some(Dialog::Marks);
            }
            LessonAction::RestoreHandIns(submissions) => course.collect(submissions),
            LessonAction::RemoveHandIn(submission) => {
                Rc::make_mut(&mut course.gradebook).remove(&submission);
                course.revision += 1;
            }
            LessonAction::ExportMarks => {
                let table = course.gradebook.csv(&course.lesson);
                self.download("marks", "csv", table);
            }
            LessonAction::OfferEarlierWork(id) => course.earlier_entry = Some(id),
        }
    }

    fn download(&mut self, subject: &str, extension: &str, content: String) {
        let file = Download { extension: extension.into(), content, remarks: Vec::new() };
        self.shell.downloads.push((format!("{} {subject}", self.name()), file));
    }

    pub(in crate::state) fn open_lesson(&mut self, lesson: Lesson, progress: LessonProgress) {
        self.course = Some(Course {
            lesson: Rc::new(lesson),
            progress: Rc::new(progress),
            set: Ok(Rc::default()),
            opened: self.input.opened + 1,
            revision: 0,
            gradebook: Rc::default(),
            earlier_entry: None,
            former_name: None,
            orphans: Rc::default(),
        });
        self.open_scene(None);
    }

    /// The dialog stays open over it.
    fn open_scene(&mut self, dialog: Option<Dialog>) {
        let Some(mut course) = self.course.take() else { return };
        self.open_net(String::new(), course.enter_scene());
        self.input.history = History::default();
        self.shell.dialog = dialog;
        self.course = Some(course);
    }

    /// The text of a lesson, with what is on show as one more scene.
    pub fn added_to(&self, lesson: &str) -> Result<String, String> {
        let (mut shared, mut title) =
            (Shared { attempts: Vec::new(), task: None, ..self.scene_shown() }, self.net_name());
        if self.tab() == Tab::YourTurn {
            let task =
                self.task().ok_or("This exercise has no task here, so there is nothing to add.")?;
            (shared.task, title) = (Some(task.number), task.title.clone());
        }
        match shared
            .brief
            .as_ref()
            .filter(|_| shared.task.is_some() && self.practice.exercise == Exercise::Mend)
        {
            Some(brief) => shared.text = brief.given.clone(),
            None => shared.brief = None,
        }
        let text = lesson::with_scene(lesson, &title, &shared)
            .ok_or("This net is too large for a scene.")?;
        Lesson::read(&text).ok_or("The lesson would be too long with this scene.")??;
        Ok(text)
    }

    /// The task of a lesson that is on show, as it is set.
    pub fn set_task(&self) -> Option<&Shared> {
        let course = self.course.as_ref()?;
        course.scene().exercise().and(course.set.as_deref().ok())
    }

    /// An answer is marked on the lesson's net, so only a task of mending lets that be changed.
    pub fn is_net_fixed(&self) -> bool {
        self.course.as_ref().is_some_and(|it| {
            it.set.is_err() || it.scene().exercise().is_some_and(|it| it != Exercise::Mend)
        })
    }

    pub fn hides_solutions(&self) -> bool {
        self.course.as_ref().is_some_and(|course| course.lesson.options.hides_solutions)
    }

    /// Runs after every action, and keeps what has been done in the present scene.
    pub(in crate::state) fn settle_course(&mut self) {
        let parts = self.task().filter(|_| self.practice.only.is_none()).map(|task| task.count);
        let Some(course) = self.course.as_mut().filter(|_| self.input.arrival.is_none()) else {
            return;
        };
        let Ok(set) = &course.set else { return };
        let source = &self.input.source;
        let is_edited = *source.text != set.text || source.target != set.target;
        course.record(SceneWork {
            scene: course.progress.scene,
            source: is_edited.then(|| (source.text.to_string(), source.target.clone())),
            attempts: self.practice.begun(),
            parts: parts.or(course.present_work().map(|work| work.parts)).unwrap_or(0),
        });
    }

    pub(in crate::state) fn marking_task(&self) -> Option<JobKind> {
        let course = self.course.as_ref()?;
        let hand_in = course.gradebook.next_to_mark()?;
        Some(JobKind::Mark { lesson: Rc::clone(&course.lesson.text), hand_in })
    }

    pub(in crate::state) fn take_scores(
        &mut self,
        seal: &str,
        scores: Result<Vec<Result<Score, String>>, String>,
    ) {
        if let Some(course) = &mut self.course {
            Rc::make_mut(&mut course.gradebook).take_scores(seal, scores);
        }
    }

    /// Whether these are hand-ins for the lesson that is open, or stand among some.
    pub(in crate::state) fn is_for_marking<'a>(
        &self,
        mut texts: impl Iterator<Item = &'a str>,
    ) -> bool {
        let is_one = |text: &str| lesson::is_hand_in(text) || HandIn::read(text).is_ok();
        self.course.as_ref().is_some_and(Course::has_tasks)
            && (self.shell.dialog == Some(Dialog::Marks) || texts.any(is_one))
    }
}
