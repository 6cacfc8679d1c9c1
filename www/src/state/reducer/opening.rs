//! Opening another net: from a link, a file or the clipboard, as a scene of a lesson, or for
//! practice. No paste loses anything.

use crate::lesson::{self, HandIn, Lesson, Submission};
use crate::link::Shared;
use crate::state::State;
use crate::state::course::{Course, LessonAction};
use crate::state::document::{Edit, History, Source, edit};
use crate::state::practice::{NetOrigin, OwnNet};
use crate::state::search::Properties;
use crate::state::shell::{Dialog, Mode};
use crate::worker::ReadNet;
use petricover::internal::format::{self, Diagnostic};
use petricover::internal::net::Point;
use std::rc::Rc;

impl State {
    pub(super) fn open(&mut self, title: String, shared: Shared) {
        match Lesson::read(&shared.text) {
            Some(Ok(lesson)) => {
                self.course = Some(Course::new(lesson, shared.progress, self.input.opened + 1));
                self.open_scene(None);
            }
            // Its text is shown, so that it can be put right.
            Some(Err(cause)) => {
                self.open_net(title, shared);
                self.shell.warning = Some(cause);
            }
            None => self.open_net(title, shared),
        }
    }

    /// Each part starts afresh, but for what it carries over. What the link names by the net's own
    /// names waits until that has been read.
    fn open_net(&mut self, title: String, mut shared: Shared) {
        let text = std::mem::take(&mut shared.text).replace("\r\n", "\n").replace('\r', "\n");
        let source = Source { text: text.into(), target: shared.target.clone() };
        let is_file = !title.is_empty();
        *self = Self {
            input: self.input.leave_for(title, &source, &self.canvas.layout).into(),
            canvas: self.canvas.for_text(&source.text).into(),
            run: self.run.successor(shared.settings).into(),
            views: self.views.for_link(&shared).into(),
            properties: Properties::for_link(&shared).into(),
            shell: self.shell.for_text(&source.text, is_file),
            ..Self::default()
        };
        self.input.arrival = Some(Rc::new(shared));
        self.set_source(source);
    }

    /// Opens a net, from which Undo leads back to the present one.
    pub(super) fn open_text(&mut self, title: String, text: String) {
        let history = if self.input.source.text.is_empty() {
            self.input.history.clone()
        } else {
            self.input.history_back_to_here(&self.canvas.layout)
        };
        self.open(title, Shared { text, ..Shared::default() });
        if self.course.is_none() {
            self.input.history = history;
            let text = &self.input.source.text;
            self.input.unread_queries = format::has_stored_queries(text).then(|| Rc::clone(text));
        }
    }

    pub(super) fn open_files(&mut self, files: Vec<(String, Result<String, String>)>) {
        if self.is_for_marking(files.iter().filter_map(|file| file.1.as_deref().ok())) {
            return self.reduce_lesson(LessonAction::Mark(files));
        }
        let usable = |(name, text): (String, Result<String, String>)| match text {
            Ok(text) if lesson::is_hand_in(&text) => {
                let title =
                    HandIn::read(&text).map_or(String::new(), |it| format!(", “{}”,", it.lesson));
                Err(format!(
                    "{name} is a hand-in. Open its lesson{title} and drop it there to mark it."
                ))
            }
            Ok(text) => Ok((name, text)),
            Err(cause) => Err(format!("Cannot open {name}: {cause}")),
        };
        let files = match files.into_iter().map(usable).collect::<Result<Vec<_>, _>>() {
            Ok(files) => files,
            Err(cause) => return self.shell.notify(cause),
        };
        let (queries, nets): (Vec<_>, Vec<_>) =
            // TINA's formulas have no first word to know them by.
            files.into_iter().partition(|(name, text)| name.ends_with(".ltl") || format::is_query(text));
        let is_too_many = nets.len() > 1 || queries.len() > 1;
        if let Some((name, text)) = nets.into_iter().next() {
            let title = name.rsplit_once('.').map_or(&*name, |parts| parts.0).to_owned();
            self.open_text(title, text);
        }
        if let Some((_, text)) = queries.into_iter().next() {
            self.input.unread_queries = Some(text.into());
        }
        if is_too_many {
            self.shell.notify("Only the first net and the first query file were opened.");
        }
    }

    pub(super) fn paste(&mut self, text: String, at: Option<Point>) {
        if self.shell.mode != Mode::Full {
            // These pages have no Undo.
        } else if text.trim().is_empty() {
            self.shell.notify("There is no text to paste. Try Ctrl+V.");
        } else if self.is_for_marking(text.split_whitespace().chain([&*text])) {
            let links = text.split_whitespace().filter(|word| word.contains("#v"));
            let mut all: Vec<_> =
                links.map(|link| ("a pasted link".into(), Ok(link.into()))).collect();
            if all.is_empty() || lesson::is_hand_in(&text) {
                all = vec![("a pasted text".into(), Ok(text))];
            }
            self.reduce_lesson(LessonAction::Mark(all));
        } else if Lesson::read(&text).is_some() {
            self.open_text(String::new(), text);
        } else if edit::is_excerpt(&text) {
            self.draw(Edit::Paste(text, at));
        } else if format::is_query(&text) {
            self.input.unread_queries = Some(text.into());
        } else {
            self.input.pasted = Some(text.into());
        }
    }

    /// Takes what a worker has read: the source, or else a pasted text that may be a net.
    pub(in crate::state) fn take_reading(&mut self, reading: Result<ReadNet, Diagnostic>) {
        let is_source = self.input.is_reading();
        let Some(text) = self.input.pasted.take_if(|_| !is_source) else {
            return self.adopt(reading);
        };
        let refusal = "Nothing changed: the pasted text is not a net";
        self.shell.notice = Some(match reading {
            // A comment reads as a net, and so does a phrase such as "net income".
            Ok(reading) if reading.document.system.net.transitions().is_empty() => {
                format!("{refusal}.")
            }
            Ok(_) => {
                self.open_text(String::new(), text.to_string());
                if !self.input.history.can_undo() {
                    return;
                }
                "Opened the pasted net. Undo brings the other one back.".into()
            }
            Err(error) if text.contains("->") || format::detect(&text) != format::Format::Petri => {
                format!("{refusal} that can be read: {}.", error.located(&text))
            }
            Err(_) => format!("{refusal}."),
        });
    }

    /// Whether these are hand-ins for the lesson that is open, or stand among some.
    fn is_for_marking<'a>(&self, mut texts: impl Iterator<Item = &'a str>) -> bool {
        let is_one = |text: &str| lesson::is_hand_in(text) || HandIn::read(text).is_ok();
        self.course.as_ref().is_some_and(Course::has_tasks)
            && (self.shell.dialog == Some(Dialog::Marks) || texts.any(is_one))
    }

    pub(super) fn reduce_lesson(&mut self, action: LessonAction) {
        // The scene may be left, and what was done in it must stay.
        self.course = self.course();
        let title = self.name();
        let Some(course) = &mut self.course else { return };
        let dialog = self.shell.dialog;
        match action {
            LessonAction::GoTo(scene) => {
                course.go_to(scene);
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
                match self.new_scene().added_to(&text) {
                    Ok(text) => {
                        self.reduce_lesson(LessonAction::Rewrite(text));
                        self.reduce_lesson(LessonAction::GoTo(count));
                    }
                    Err(cause) => self.shell.notify(cause),
                }
            }
            LessonAction::ClearAnswers => {
                course.clear_answers();
                self.open_scene(None);
            }
            LessonAction::HandIn => {
                let hand_in = course.hand_in();
                self.shell.download(
                    format!("{title} {}", hand_in.name),
                    "hand-in.json",
                    hand_in.to_text(),
                );
            }
            LessonAction::Mark(files) => {
                course
                    .collect(files.into_iter().map(|(source, text)| Submission::new(source, text)));
                self.shell.dialog = Some(Dialog::Marks);
            }
            LessonAction::RestoreHandIns(submissions) => course.collect(submissions),
            LessonAction::RemoveHandIn(submission) => course.remove_hand_in(&submission),
            LessonAction::ExportMarks => {
                let table = course.gradebook.csv(&course.lesson);
                self.shell.download(format!("{title} marks"), "csv", table);
            }
            LessonAction::OfferEarlierWork(id) => course.earlier_entry = Some(id),
        }
    }

    /// The dialog stays open over it.
    fn open_scene(&mut self, dialog: Option<Dialog>) {
        let Some(mut course) = self.course.take() else { return };
        self.open_net(String::new(), course.enter_scene());
        self.input.history = History::default();
        self.shell.dialog = dialog;
        self.course = Some(course);
    }

    pub(super) fn open_invented(&mut self, text: String) {
        let own = match &self.practice.origin {
            NetOrigin::Invented(own) => Rc::clone(own),
            _ => Rc::new(OwnNet {
                name: self.name(),
                title: self.input.title.clone(),
                shared: self.shared(),
                history: self.input.history.clone(),
            }),
        };
        let Shared { tab, exercise, notation, settings, .. } = self.shared();
        self.open(
            String::new(),
            Shared { text, tab, exercise, notation, settings, ..Shared::default() },
        );
        self.practice.origin = NetOrigin::Invented(own);
    }

    pub(super) fn resume_own_net(&mut self) {
        if let NetOrigin::Invented(own) = self.practice.origin.clone() {
            self.open(own.title.clone(), own.shared.clone());
            self.input.history = own.history.clone();
            self.practice.origin = NetOrigin::Resumed;
        }
    }
}
