//! Copying and pasting. No paste loses anything.

use super::edit;
use crate::lesson::{self, Lesson};
use crate::practice::Exercise;
use crate::state::{Edit, LessonAction, Mode, State, Tab};
use crate::worker::ReadNet;
use petricover::internal::format::{self, Diagnostic};
use petricover::internal::net::Point;

impl State {
    /// Whether the canvas offers its editing tools.
    pub fn can_draw(&self) -> bool {
        let is_mending = self.tab() == Tab::YourTurn && self.practice.exercise == Exercise::Mend;
        (self.shell.mode == Mode::Full || is_mending)
            && !self.is_net_fixed()
            && self.input.model.as_ref().is_none_or(|model| !model.is_large())
    }

    /// The picked nodes, as text for the clipboard.
    pub fn copied(&self) -> Option<String> {
        let nodes = Some(self.selection.nodes()).filter(|nodes| !nodes.is_empty())?;
        Some(edit::excerpt(&self.input.model.as_ref()?.document, &self.canvas.layout, nodes))
    }

    pub(in crate::state) fn paste(&mut self, text: String, at: Option<Point>) {
        if self.shell.mode != Mode::Full {
            // These pages have no Undo.
        } else if text.trim().is_empty() {
            self.shell.notice = Some("There is no text to paste. Try Ctrl+V.".into());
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
}
