//! What the user has opened or typed, and what could be read of it.

use super::{Change, ClaimEdit, History, Model, Slider, Sliders, Source, Version};
use crate::gallery;
use crate::link::Shared;
use crate::worker::{JobKind, QueryItem, ReadNet};
use petricover::internal::format::{self, Diagnostic, Format, Locator, Parameter, petri};
use petricover::internal::net::{Layout, Net, Node};
use std::rc::Rc;

/// So many nets keep their history after they are left.
const MOST_LEFT: usize = 4;
/// Up to this size the page reads a text sooner than a worker could answer.
const MOST_BYTES_READ_IN_PAGE: usize = 64_000;
/// In characters, for lists and file names.
pub const LONGEST_TITLE: usize = 60;

#[derive(Clone, Default)]
pub struct Input {
    pub title: String,
    pub source: Source,
    pub history: History,
    /// The nets that were edited and then left, oldest first, so that Undo still works on a return.
    left: Vec<Rc<LeftNet>>,
    /// Counts changes to the source.
    pub revision: u64,
    /// The revision that was last made by typing.
    typed_revision: u64,
    /// Counts the moves of nodes whose positions the text cannot hold.
    pub moves: u64,
    /// Counts the nets opened.
    pub opened: u64,
    status: ReadStatus,
    /// The last text that could be read, which may not be the present one.
    pub model: Option<Rc<Model>>,
    pub target_error: Option<Diagnostic>,
    /// What a link asked for that needs the net to be read first.
    pub(in crate::state) arrival: Option<Rc<Shared>>,
    pub(in crate::state) unread_queries: Option<Rc<str>>,
    /// A pasted text, until a worker has found whether it is a net.
    pub(in crate::state) pasted: Option<Rc<str>>,
    /// The positions that Undo or Redo has brought back, until their text has been read.
    restored: Option<Rc<Layout>>,
    sliders: Sliders,
    pub queries: Rc<Vec<QueryItem>>,
}

struct LeftNet {
    source: Source,
    history: History,
}

#[derive(Clone, Default, PartialEq)]
enum ReadStatus {
    #[default]
    Read,
    /// A worker is reading the text.
    Reading,
    Failed(Diagnostic),
    /// A worker is reading the text, and the one before it had an error.
    Retrying,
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
    EditClaims(ClaimEdit),
    Undo,
    Redo,
}

/// A model that has just been read, and the one whose place it takes.
pub struct Succession {
    pub before: Option<Rc<Model>>,
    pub model: Rc<Model>,
    /// The positions that came back with its text, by Undo or Redo.
    pub restored: Option<Rc<Layout>>,
}

impl Succession {
    /// Whether the net or its target has changed, and not only its looks.
    pub fn is_another_problem(&self) -> bool {
        self.before.as_ref().is_none_or(|before| before.packed != self.model.packed)
    }
}

impl Input {
    /// The model, if it is that of the present text.
    pub fn current(&self) -> Option<&Rc<Model>> {
        self.model.as_ref().filter(|_| self.status == ReadStatus::Read)
    }

    /// The present model, if it has a target of any kind.
    pub fn asked(&self) -> Option<&Rc<Model>> {
        self.current().filter(|model| model.document.target.is_some())
    }

    /// The present model, if it has a target that the backward search can start from.
    pub fn searchable(&self) -> Option<&Rc<Model>> {
        self.current().filter(|model| model.is_searched_backward())
    }

    /// The present model, if that target is a list of markings.
    pub fn solvable(&self) -> Option<&Rc<Model>> {
        self.current().filter(|model| model.targets().is_some())
    }

    /// The net on show, which is that of the last text that could be read.
    pub fn net(&self) -> Option<&Net> {
        self.model.as_ref().map(|model| model.net())
    }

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

    /// Whether it is an example that nobody has changed.
    pub fn is_untouched_example(&self) -> bool {
        self.history.is_empty() && gallery::is_example(&self.source.text)
    }

    /// What to call the net: after its file, or else its heading, or else its first places.
    pub fn name(&self) -> String {
        let heading = gallery::heading(&self.source.text).map_or("", |(title, _)| title);
        let places = self.net().into_iter().flat_map(|net| net.places().iter().take(3));
        let places = places.map(|place| place.shown()).collect::<Vec<_>>().join(", ");
        let name = [self.title.as_str(), heading, &places].into_iter().find(|it| !it.is_empty());
        name.unwrap_or("Untitled").chars().take(LONGEST_TITLE).collect()
    }

    /// The line that made an unfolded node.
    pub fn line_of(&self, node: Node) -> Option<usize> {
        let text = &self.source.text;
        let origin =
            self.current()?.document.origin(node).filter(|&at| text.is_char_boundary(at))?;
        Locator::new(text).find(origin).map(|(line, ..)| line)
    }

    pub fn parameters(&self) -> &[Parameter] {
        self.model.as_ref().map_or(&[], |model| model.document.parameters())
    }

    /// Those of the text, even if their values make no net, or it is still being read.
    fn written_parameters(&self) -> Vec<Parameter> {
        let known = self.parameters();
        let is_outdated = !known.is_empty() && (self.is_reading() || self.shows_error());
        let written = is_outdated.then(|| petri::parameters(&self.source.text).ok()).flatten();
        written.unwrap_or_else(|| known.to_vec())
    }

    pub fn sliders(&self) -> Vec<Slider> {
        self.written_parameters().iter().map(|parameter| self.slider(parameter)).collect()
    }

    pub fn slider(&self, parameter: &Parameter) -> Slider {
        self.sliders.of(parameter)
    }

    /// Moves a slider, and gives the source in which its parameter has the new value.
    pub(in crate::state) fn slide(&mut self, name: &str, value: i64) -> Result<Source, Diagnostic> {
        if let Some(parameter) = self.written_parameters().iter().find(|it| it.name == name) {
            self.sliders.slide(parameter, value);
        }
        let text = format::with_parameter(&self.source.text, name, value)?;
        Ok(self.source.with_text(text))
    }

    /// The next change to the source comes from the keyboard.
    pub(in crate::state) fn expect_typing(&mut self) {
        self.typed_revision = self.revision + 1;
    }

    /// What Undo would return to, where the canvas has `layout`.
    fn version(&self, layout: &Rc<Layout>) -> Version {
        let is_placed = self.current().is_some_and(|model| model.size() == layout.len());
        let layout = is_placed.then(|| Rc::clone(layout));
        Version { title: self.title.clone(), source: self.source.clone(), layout }
    }

    /// The history from which Undo leads back to the present net.
    pub(in crate::state) fn history_back_to_here(&self, layout: &Rc<Layout>) -> History {
        let mut history = self.history.clone();
        history.record(self.version(layout), None);
        history
    }

    /// Comes before a change to the source, so that Undo can take that back.
    pub(in crate::state) fn record_change(&mut self, layout: &Rc<Layout>, keystroke: Option<f64>) {
        self.history.record(self.version(layout), keystroke);
        self.restored = None;
    }

    /// Comes before a move of nodes whose positions the text cannot hold.
    pub(in crate::state) fn record_move(&mut self, layout: &Rc<Layout>) {
        self.history.record(self.version(layout), None);
        self.moves += 1;
    }

    /// Takes a step of Undo or Redo, and says what is to be brought back.
    pub(in crate::state) fn travel(
        &mut self,
        step: fn(&mut History, Version) -> Option<Version>,
        layout: &Rc<Layout>,
    ) -> Option<Restored> {
        let present = self.version(layout);
        let Version { title, source, layout } = step(&mut self.history, present)?;
        self.title = title;
        Some(match layout {
            Some(layout) if source == self.source && self.current().is_some() => {
                self.moves += 1;
                Restored::Positions(layout)
            }
            layout => {
                self.restored = layout;
                Restored::Source(source)
            }
        })
    }

    /// Reads a short `.petri` text at once. Any other is left to a worker.
    pub(in crate::state) fn set_source(
        &mut self,
        source: Source,
    ) -> Option<Result<ReadNet, Diagnostic>> {
        self.source = source;
        self.revision += 1;
        let Source { text, target } = &self.source;
        if !petri::is_shorter_than(text, MOST_BYTES_READ_IN_PAGE)
            || format::detect(text) != Format::Petri
        {
            self.status =
                if self.shows_error() { ReadStatus::Retrying } else { ReadStatus::Reading };
            return None;
        }
        // Whatever a worker is still reading is out of date.
        self.status = ReadStatus::Read;
        Some(petri::read(text).map(|document| ReadNet::new(document, target)))
    }

    /// Takes what was read of the present source. After an error, the last model stays on show.
    pub(in crate::state) fn adopt(
        &mut self,
        reading: Result<ReadNet, Diagnostic>,
    ) -> Option<Succession> {
        let ReadNet { mut document, target_error, folded } = match reading {
            Ok(reading) => reading,
            Err(error) => {
                self.status = ReadStatus::Failed(error);
                return None;
            }
        };
        self.status = ReadStatus::Read;
        self.target_error = target_error;
        document.make_room();
        let model = Rc::new(Model::new(document, folded));
        let before = self.model.replace(Rc::clone(&model));
        Some(Succession { before, model, restored: self.restored.take() })
    }

    /// What a worker has to read: the source, or else a pasted text that may be a net.
    pub(in crate::state) fn reading_task(&self) -> Option<JobKind> {
        if self.is_reading() {
            let Source { text, target } = self.source.clone();
            return Some(JobKind::Read { text, target });
        }
        Some(JobKind::Read { text: self.pasted.clone()?, target: String::new() })
    }

    /// The input for a net that is opened, whose source `next` is yet to be set. From an example,
    /// Undo leads back to the work that it interrupted.
    pub(in crate::state) fn leave_for(
        &self,
        title: String,
        next: &Source,
        layout: &Rc<Layout>,
    ) -> Self {
        let mut left = self.left.clone();
        let mut history = History::default();
        if !self.history.is_empty() {
            if gallery::is_example(&next.text) {
                history = self.history_back_to_here(layout);
            }
            if !gallery::is_example(&self.source.text) {
                left.push(Rc::new(LeftNet {
                    source: self.source.clone(),
                    history: self.history.clone(),
                }));
            }
        }
        if let Some(at) = left.iter().rposition(|net| net.source == *next) {
            history = left.remove(at).history.clone();
        }
        left.drain(..left.len().saturating_sub(MOST_LEFT));
        let (revision, opened) = (self.revision, self.opened + 1);
        Self { title, history, left, revision, opened, ..Self::default() }
    }
}

/// What Undo or Redo brings back.
pub enum Restored {
    /// The text is the same.
    Positions(Rc<Layout>),
    Source(Source),
}
