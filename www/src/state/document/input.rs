//! What the user has opened or typed, and what could be read of it.

use super::source::Version;
use crate::gallery;
use crate::lesson::{self, HandIn, Lesson};
use crate::state::{
    Canvas, Change, History, LessonAction, Model, PropertiesAction, PropertiesState, Run, Sheet,
    Source, State, Tab, Tool, View, Views,
};
use crate::worker::{QueryItem, QueryKind};
use petricover::internal::format::{self, Diagnostic};
use petricover::internal::link::Shared;
use petricover::internal::net::Layout;
use std::rc::Rc;

/// So many nets keep their history after they are left.
const MOST_LEFT: usize = 4;

#[derive(Clone, Default)]
pub struct Input {
    pub title: String,
    pub source: Source,
    pub history: History,
    /// The nets that were edited and then left, oldest first, so that Undo still works on a return.
    left: Vec<Rc<(Source, History)>>,
    /// Counts changes to the source.
    pub revision: u64,
    /// The revision that was last made by typing.
    typed_revision: u64,
    /// Counts the moves of nodes whose positions the text cannot hold.
    pub moves: u64,
    /// Counts the nets opened.
    pub opened: u64,
    pub(in crate::state) status: ReadStatus,
    /// The last text that could be read, which may not be the present one.
    pub model: Option<Rc<Model>>,
    pub target_error: Option<Diagnostic>,
    /// What a link asked for that needs the net to be read first.
    pub(in crate::state) arrival: Option<Rc<Shared>>,
    pub(in crate::state) unread_queries: Option<Rc<str>>,
    /// A pasted text, until a worker has found whether it is a net.
    pub(in crate::state) pasted: Option<Rc<str>>,
    /// The positions that Undo or Redo has brought back, until their text has been read.
    pub(in crate::state) restored: Option<Rc<Layout>>,
    pub queries: Rc<Vec<QueryItem>>,
}

#[derive(Clone, Default, PartialEq)]
pub(in crate::state) enum ReadStatus {
    #[default]
    Read,
    /// A worker is reading the text.
    Reading,
    Failed(Diagnostic),
    /// A worker is reading the text, and the one before it had an error.
    Retrying,
}

impl Input {
    pub fn is_reading(&self) -> bool {
        matches!(self.status, ReadStatus::Reading | ReadStatus::Retrying)
    }

    /// How the present source came about.
    pub fn last_change(&self) -> Change {
        if self.typed_revision == self.revision { Change::Typed } else { Change::Other }
    }

    /// What is wrong with the present text.
    pub fn error(&self) -> Option<&Diagnostic> {
        if let ReadStatus::Failed(error) = &self.status { Some(error) } else { None }
    }

    /// It holds until a text has been read, so that the page does not flicker while one types.
    pub fn shows_error(&self) -> bool {
        matches!(self.status, ReadStatus::Failed(_) | ReadStatus::Retrying)
    }
}

pub enum InputAction {
    Open {
        title: String,
        shared: Box<Shared>,
    },
    /// Names, and texts or why they cannot be read: a net, a file of queries, a lesson or hand-ins.
    OpenFiles(Vec<(String, Result<String, String>)>),
    /// The new text, and the time in milliseconds.
    Type(String, f64),
    SetTarget(String),
    /// Its name, its value, and the time in milliseconds.
    SetParameter(String, i64, f64),
    PickQuery(usize),
    Undo,
    Redo,
}

impl State {
    pub(in crate::state) fn reduce_input(&mut self, action: InputAction) {
        let present = self.input.source.clone();
        self.shell.notice = None;
        if matches!(action, InputAction::Type(..) | InputAction::SetTarget(_)) {
            self.input.typed_revision = self.input.revision + 1;
        }
        match action {
            InputAction::Open { title, shared } => self.open(title, *shared),
            InputAction::OpenFiles(files) => self.open_files(files),
            InputAction::Type(text, _) if matches!(Lesson::read(&text), Some(Ok(_))) => {
                self.open_text(String::new(), text)
            }
            InputAction::Type(text, now) => {
                self.change(Source { text: text.into(), ..present }, Some(now))
            }
            InputAction::SetTarget(target) => self.change(Source { target, ..present }, None),
            InputAction::SetParameter(name, value, now) => self.set_parameter(&name, value, now),
            InputAction::PickQuery(index) => self.pick_query(index),
            InputAction::Undo => self.travel(History::undo),
            InputAction::Redo => self.travel(History::redo),
        }
    }

    fn version(&self) -> Version {
        let is_placed =
            self.current().is_some_and(|model| model.size() == self.canvas.layout.len());
        let layout = is_placed.then(|| Rc::clone(&self.canvas.layout));
        Version { title: self.input.title.clone(), source: self.input.source.clone(), layout }
    }

    fn travel(&mut self, step: fn(&mut History, Version) -> Option<Version>) {
        let present = self.version();
        let Some(Version { title, source, layout }) = step(&mut self.input.history, present) else {
            return;
        };
        self.input.title = title;
        match layout {
            Some(layout) if source == self.input.source && self.current().is_some() => {
                self.canvas.layout = layout;
                self.input.moves += 1;
            }
            layout => {
                self.input.restored = layout;
                self.set_source(source);
            }
        }
    }

    /// Moves nodes whose positions the text cannot hold. They are saved beside it.
    pub(in crate::state) fn move_beside_text(&mut self, layout: Layout) {
        let before = self.version();
        self.input.history.record(before, None);
        self.input.moves += 1;
        self.canvas.layout = Rc::new(layout);
        self.canvas.is_layout_automatic = false;
    }

    pub(in crate::state) fn open(&mut self, title: String, shared: Shared) {
        match Lesson::read(&shared.text) {
            Some(Ok(lesson)) => self.open_lesson(lesson, shared.progress),
            // Its text is shown, so that it can be put right.
            Some(Err(cause)) => {
                self.open_net(title, shared);
                self.shell.warning = Some(cause);
            }
            None => self.open_net(title, shared),
        }
    }

    pub(in crate::state) fn open_net(&mut self, title: String, mut shared: Shared) {
        let text = std::mem::take(&mut shared.text);
        let text =
            if text.contains('\r') { text.replace("\r\n", "\n").replace('\r', "\n") } else { text };
        let source = Source { text: text.into(), target: shared.target.clone() };
        let (history, left) = self.leave_for(&source);
        let tool = if source.text.is_empty() { Tool::Place } else { Tool::Select };
        let shell = self.shell.for_text(&source.text, !title.is_empty());
        let sheet = shared.view.as_deref().and_then(Sheet::named);
        *self = Self {
            canvas: Canvas { tool, fits: self.canvas.fits, ..Canvas::default() },
            settings: shared.settings,
            run: Run { epoch: self.run.epoch + 1, ..Run::default() },
            views: Views {
                tab: shared.tab.as_deref().and_then(Tab::named).unwrap_or(if sheet.is_some() {
                    Tab::Properties
                } else {
                    Tab::default()
                }),
                properties: PropertiesState::on(sheet.unwrap_or_default()),
                chosen: shared.view.as_deref().and_then(View::named),
                ask: shared.ask.clone(),
                ask_exactly: shared.is_ask_exact,
                notation: shared.notation,
                pace: self.views.pace,
                ..Views::default()
            },
            shell,
            input: Input {
                title,
                history,
                left,
                arrival: Some(Rc::new(shared)),
                revision: self.input.revision,
                opened: self.input.opened + 1,
                ..Input::default()
            },
            ..Self::default()
        };
        self.set_source(source);
    }

    /// The history for a net that is opened, and the nets that have been left. From an example, Undo
    /// leads back to the work that it interrupted.
    fn leave_for(&mut self, next: &Source) -> (History, Vec<Rc<(Source, History)>>) {
        let (mut left, present) = (std::mem::take(&mut self.input.left), &self.input.source);
        let mut history = History::default();
        if self.input.history.can_undo() || self.input.history.can_redo() {
            if gallery::is_example(&next.text) {
                history = self.input.history.clone();
                history.record(self.version(), None);
            }
            if !gallery::is_example(&present.text) {
                left.push(Rc::new((present.clone(), self.input.history.clone())));
            }
        }
        if let Some(at) = left.iter().rposition(|it| it.0 == *next) {
            history = left.remove(at).1.clone();
        }
        left.drain(..left.len().saturating_sub(MOST_LEFT));
        (history, left)
    }

    /// Whether the net is an example that nobody has changed, so that it needs no tools for that.
    pub fn is_untouched(&self) -> bool {
        let history = &self.input.history;
        let is_to_be_mended = self.tab() == Tab::YourTurn
            && self.practice.exercise == crate::practice::Exercise::Mend;
        !history.can_undo()
            && !history.can_redo()
            && gallery::is_example(&self.input.source.text)
            && !is_to_be_mended
    }

    /// Opens a net, from which Undo leads back to the present one.
    pub(in crate::state) fn open_text(&mut self, title: String, text: String) {
        let mut history = self.input.history.clone();
        if !self.input.source.text.is_empty() {
            history.record(self.version(), None);
        }
        self.open(title, Shared { text, ..Shared::default() });
        if self.course.is_none() {
            self.input.history = history;
            let text = &self.input.source.text;
            self.input.unread_queries = format::has_stored_queries(text).then(|| Rc::clone(text));
        }
    }

    fn open_files(&mut self, files: Vec<(String, Result<String, String>)>) {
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
            Err(cause) => return self.shell.notice = Some(cause),
        };
        let (queries, nets): (Vec<_>, Vec<_>) =
            files.into_iter().partition(|file| format::is_query(&file.1));
        let is_too_many = nets.len() > 1 || queries.len() > 1;
        if let Some((name, text)) = nets.into_iter().next() {
            let title = name.rsplit_once('.').map_or(&*name, |parts| parts.0).to_owned();
            self.open_text(title, text);
        }
        if let Some((_, text)) = queries.into_iter().next() {
            self.input.unread_queries = Some(text.into());
        }
        if is_too_many {
            self.shell.notice =
                Some("Only the first net and the first query file were opened.".into());
        }
    }

    pub(in crate::state) fn change(&mut self, source: Source, keystroke: Option<f64>) {
        if self.is_net_fixed() {
            self.shell.notice = Some("This net belongs to the task, so it stays as it is.".into());
        } else if source != self.input.source {
            let before = self.version();
            self.input.history.record(before, keystroke);
            self.input.restored = None;
            self.set_source(source);
        }
    }

    pub(in crate::state) fn pick_query(&mut self, index: usize) {
        match self.input.queries.get(index).map(|query| query.kind.clone()) {
            Some(QueryKind::Target { expression, .. }) => {
                self.change(Source { target: expression, ..self.input.source.clone() }, None)
            }
            Some(QueryKind::Bound(places)) => {
                self.views.bound = places;
                self.reduce_properties(PropertiesAction::Show(Sheet::Ask));
            }
            Some(QueryKind::Refused(why)) => {
                self.shell.notice = Some(format!("This query cannot be answered: {why}."))
            }
            None => {}
        }
    }
}
