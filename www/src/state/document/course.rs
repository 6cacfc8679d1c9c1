//! The lesson that is open: its present scene, the work done in each, and the hand-ins on it.

use crate::lesson::{self, HandIn, Lesson, LessonScene, MarkedHandIn, Score};
use crate::practice::Exercise;
use crate::state::{Dialog, History, Mode, State, Tab};
use crate::worker::{Download, JobKind};
use petricover::internal::link::{LessonProgress, SceneWork, Shared};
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
    pub rows: Rc<Vec<MarkedHandIn>>,
}

pub enum LessonAction {
    GoTo(usize),
    Name(String),
    /// Its new text.
    Rewrite(String),
    AddScene,
    HandIn,
    /// Where each came from, and its text or why that cannot be read.
    Mark(Vec<(String, Result<String, String>)>),
    ExportMarks,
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
}

impl State {
    pub(in crate::state) fn reduce_lesson(&mut self, action: LessonAction) {
        let Some(course) = &mut self.course else { return };
        match action {
            LessonAction::GoTo(scene) => {
                Rc::make_mut(&mut course.progress).scene = scene;
                self.open_scene();
            }
            LessonAction::Name(name) => self.name_student(&name),
            LessonAction::Rewrite(text) => self.rewrite_lesson(&text),
            LessonAction::AddScene => {
                let (text, count) = (Rc::clone(&course.lesson.text), course.lesson.scenes.len());
                match self.added_to(&text) {
                    Ok(text) => {
                        self.rewrite_lesson(&text);
                        self.reduce_lesson(LessonAction::GoTo(count));
                        self.shell.dialog = None;
                    }
                    Err(cause) => self.shell.notice = Some(cause),
                }
            }
            LessonAction::HandIn => {
                let hand_in = course.hand_in();
                self.download(&hand_in.name, "hand-in.json", hand_in.to_text());
            }
            LessonAction::Mark(files) => {
                let rows = Rc::make_mut(&mut course.rows);
                for (source, text) in files {
                    let row = MarkedHandIn::new(&course.lesson, source, text, rows);
                    if !rows
                        .iter()
                        .any(|it| (&it.source, &it.hand_in) == (&row.source, &row.hand_in))
                    {
                        rows.push(row);
                    }
                }
                self.shell.dialog = Some(Dialog::Marks);
            }
            LessonAction::ExportMarks => {
                let table = lesson::csv(&course.lesson, &course.rows);
                self.download("marks", "csv", table);
            }
        }
    }

    fn download(&mut self, subject: &str, extension: &str, content: String) {
        let file = Download { extension: extension.into(), content, remarks: Vec::new() };
        self.shell.downloads.push((format!("{} {subject}", self.name()), file));
    }

    pub(in crate::state) fn open_lesson(&mut self, lesson: Lesson, progress: LessonProgress) {
        let (lesson, progress, opened) =
            (Rc::new(lesson), Rc::new(progress), self.input.opened + 1);
        self.course = Some(Course {
            lesson,
            progress,
            set: Ok(Rc::default()),
            opened,
            revision: 0,
            rows: Rc::default(),
        });
        self.open_scene();
    }

    fn open_scene(&mut self) {
        let Some(mut course) = self.course.take() else { return };
        let progress = Rc::make_mut(&mut course.progress);
        progress.scene = progress.scene.min(course.lesson.scenes.len() - 1);
        let opening = course.lesson.opening(course.scene(), &course.progress.student);
        course.set = match course.needs_name() {
            true => Err("Type your name first: the net of this task depends on it.".into()),
            false => opening.and_then(|it| it.into_shared()).map(Rc::new),
        };
        let mut shared = course.set.as_deref().cloned().unwrap_or_default();
        if course.scene().exercise().is_some() {
            shared.attempts.clear();
        }
        if let Some(work) = course
            .progress
            .work
            .iter()
            .find(|it| it.scene == course.progress.scene && course.set.is_ok())
        {
            shared.attempts = work.attempts.clone();
            if let Some(source) = work.source.clone() {
                (shared.text, shared.target) = source;
            }
        }
        self.open_net(String::new(), shared);
        (self.input.history, self.course) = (History::default(), Some(course));
    }

    fn name_student(&mut self, name: &str) {
        let Some(course) = &mut self.course else { return };
        let (lesson, progress) = (&course.lesson, Rc::make_mut(&mut course.progress));
        progress.student = name.trim().chars().take(LONGEST_NAME).collect();
        // The answers stay, in case the name was only mistyped, but they are for other nets now.
        let is_personal = |work: &&mut SceneWork| {
            lesson.scenes.get(work.scene).is_some_and(|it| lesson.is_personal(it))
        };
        for work in progress.work.iter_mut().filter(is_personal) {
            work.attempts.iter_mut().for_each(|it| it.1.solved.clear());
        }
        course.revision += 1;
        if lesson.is_personal(course.scene()) {
            let dialog = self.shell.dialog;
            self.open_scene();
            self.shell.dialog = dialog;
        }
    }

    /// Work follows its scene, for as long as that has the same net and link.
    fn rewrite_lesson(&mut self, text: &str) {
        let (Some(course), Some(Ok(lesson))) = (&mut self.course, Lesson::read(text)) else {
            return;
        };
        let old = &course.lesson.scenes;
        let moved = |index: usize| {
            let digest = old.get(index)?.digest;
            let twins_before = old[..index].iter().filter(|it| it.digest == digest).count();
            (0..lesson.scenes.len())
                .filter(|&it| lesson.scenes[it].digest == digest)
                .nth(twins_before)
        };
        let progress = Rc::make_mut(&mut course.progress);
        progress
            .work
            .retain_mut(|work| moved(work.scene).map(|scene| work.scene = scene).is_some());
        progress.scene = moved(progress.scene).unwrap_or(progress.scene);
        if lesson.fingerprint() != course.lesson.fingerprint() {
            course.rows = Rc::default();
        }
        (course.lesson, course.revision) = (Rc::new(lesson), course.revision + 1);
        let dialog = self.shell.dialog;
        self.open_scene();
        self.shell.dialog = dialog;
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
        let Some(course) = &mut self.course else { return };
        let Ok(set) = &course.set else { return };
        let (source, scene) = (&self.input.source, course.progress.scene);
        let is_edited = *source.text != set.text || source.target != set.target;
        let work = SceneWork {
            scene,
            source: is_edited.then(|| (source.text.to_string(), source.target.clone())),
            attempts: self.practice.begun(),
        };
        let work = Some(work).filter(|it| is_edited || !it.attempts.is_empty());
        if self.input.arrival.is_none()
            && course.progress.work.iter().find(|it| it.scene == scene) != work.as_ref()
        {
            let all = &mut Rc::make_mut(&mut course.progress).work;
            all.retain(|it| it.scene != scene);
            all.extend(work);
            // A clicker shows solutions, and that is nobody's work.
            course.revision += u64::from(self.shell.mode != Mode::Presentation);
        }
    }

    pub(in crate::state) fn marking_task(&self) -> Option<JobKind> {
        let course = self.course.as_ref()?;
        let hand_in = course.rows.iter().find(|it| it.is_waiting())?.hand_in.clone().ok()?;
        Some(JobKind::Mark { lesson: Rc::clone(&course.lesson.text), hand_in })
    }

    pub(in crate::state) fn take_scores(
        &mut self,
        seal: &str,
        scores: Result<Vec<Result<Score, String>>, String>,
    ) {
        let rows = self.course.iter_mut().flat_map(|it| Rc::make_mut(&mut it.rows));
        for row in rows.filter(|row| row.hand_in.as_ref().is_ok_and(|it| it.seal == seal)) {
            match scores.clone() {
                Ok(scores) => row.scores = scores,
                Err(cause) => row.hand_in = Err(cause),
            }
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
