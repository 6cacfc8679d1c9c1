//! The text is the document, so one undo history serves the editor and the canvas.

use petricover::internal::net::Layout;
use std::rc::Rc;

const MOST_STEPS: usize = 500;
const MOST_BYTES: usize = 64 << 20;
/// Keystrokes closer together than this, in milliseconds, are undone as one.
const BURST: f64 = 700.0;

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Source {
    pub text: Rc<str>,
    /// Replaces the text's own target, unless it is empty.
    pub target: String,
}

impl Source {
    pub fn with_text(&self, text: impl Into<Rc<str>>) -> Self {
        Self { text: text.into(), target: self.target.clone() }
    }

    pub fn with_target(&self, target: String) -> Self {
        Self { text: Rc::clone(&self.text), target }
    }
}

/// The lines of a text that say something of the net, and not only of its looks.
pub fn statements(text: &str) -> impl Iterator<Item = &str> {
    let is_statement =
        |line: &&str| !(line.is_empty() || line.starts_with('#') || line.starts_with("layout:"));
    text.lines().map(str::trim).filter(is_statement)
}

/// What Undo and Redo return to.
#[derive(Clone)]
pub struct Version {
    /// The name of the file that it came from, if any.
    pub title: String,
    pub source: Source,
    /// Where its nodes were, which its text need not say.
    pub layout: Option<Rc<Layout>>,
}

#[derive(Clone, Default)]
pub struct History {
    undone: Vec<Version>,
    done: Vec<Version>,
    last_keystroke: Option<f64>,
}

impl History {
    /// Remembers the source as it was before a change.
    pub(in crate::state) fn record(&mut self, before: Version, keystroke: Option<f64>) {
        let is_in_burst =
            keystroke.zip(self.last_keystroke).is_some_and(|(now, last)| now - last < BURST);
        self.last_keystroke = keystroke;
        self.undone.clear();
        if !is_in_burst {
            self.done.push(before);
        }
        while self.done.len() > MOST_STEPS
            || self.done.iter().skip(1).map(|s| s.source.text.len()).sum::<usize>() > MOST_BYTES
        {
            self.done.remove(0);
        }
    }

    pub(in crate::state) fn undo(&mut self, present: Version) -> Option<Version> {
        self.last_keystroke = None;
        self.done.pop().inspect(|_| self.undone.push(present))
    }

    pub(in crate::state) fn redo(&mut self, present: Version) -> Option<Version> {
        self.undone.pop().inspect(|_| self.done.push(present))
    }

    pub fn is_empty(&self) -> bool {
        !self.can_undo() && !self.can_redo()
    }

    pub fn can_undo(&self) -> bool {
        !self.done.is_empty()
    }

    pub fn can_redo(&self) -> bool {
        !self.undone.is_empty()
    }
}
