//! The text is the document, so one undo history serves the editor and the canvas.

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

#[derive(Clone, Default)]
pub struct History {
    undone: Vec<Source>,
    done: Vec<Source>,
    last_keystroke: Option<f64>,
}

impl History {
    /// Remembers the source as it was before a change.
    pub(super) fn record(&mut self, before: &Source, keystroke: Option<f64>) {
        let is_in_burst =
            keystroke.zip(self.last_keystroke).is_some_and(|(now, last)| now - last < BURST);
        self.last_keystroke = keystroke;
        self.undone.clear();
        if !is_in_burst {
            self.done.push(before.clone());
        }
        while self.done.len() > MOST_STEPS
            || self.done.iter().skip(1).map(|s| s.text.len()).sum::<usize>() > MOST_BYTES
        {
            self.done.remove(0);
        }
    }

    pub(super) fn undo(&mut self, present: &Source) -> Option<Source> {
        self.last_keystroke = None;
        self.done.pop().inspect(|_| self.undone.push(present.clone()))
    }

    pub(super) fn redo(&mut self, present: &Source) -> Option<Source> {
        self.undone.pop().inspect(|_| self.done.push(present.clone()))
    }

    pub fn can_undo(&self) -> bool {
        !self.done.is_empty()
    }

    pub fn can_redo(&self) -> bool {
        !self.undone.is_empty()
    }
}
