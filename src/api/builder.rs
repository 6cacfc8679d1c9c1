//! Nets made by a program.

use super::{Error, ErrorKind, Net, Problem};
use crate::format::petri::spell;
use crate::format::{Diagnostic, petri};

/// Builds a [`Problem`]. Places exist by being named, and start empty.
#[derive(Clone, Debug, Default)]
pub struct Builder {
    /// In the `.petri` notation, so that one reader judges every net.
    text: String,
    unfit_name: Option<String>,
}

impl Builder {
    /// Adds a transition with the places and weights of its input and output arcs.
    pub fn transition(mut self, name: &str, pre: &[(&str, u32)], post: &[(&str, u32)]) -> Self {
        let [pre, post] = [pre, post].map(|arcs| {
            arcs.iter()
                .map(|(place, weight)| format!("{weight} {}", self.name(place)))
                .collect::<Vec<_>>()
                .join(" + ")
        });
        let line = format!("{}: {pre} -> {post}\n", self.name(name));
        self.text += &line;
        self
    }

    /// Lets `place` start with exactly `count` tokens.
    pub fn tokens(self, place: &str, count: u32) -> Self {
        self.start(place, "=", count)
    }

    /// Lets `place` start with any number of tokens from `count` up.
    pub fn at_least(self, place: &str, count: u32) -> Self {
        self.start(place, ">=", count)
    }

    /// Finishes with a target such as `"critical >= 2 or enabled(crash)"`.
    pub fn build(self, target: &str) -> Result<Problem, Error> {
        if let Some(name) = self.unfit_name {
            return Err(Error::new(
                ErrorKind::Syntax,
                format!("the name {name:?} holds a control character"),
            ));
        }
        // A place in a text that the caller never saw would only mislead.
        let mut document = petri::read(&self.text)
            .map_err(|error| Error::in_text(&Diagnostic { span: None, ..error }, ""))?;
        document.notes.iter_mut().for_each(|note| note.span = None);
        let mut net = Net::new(document, self.text);
        net.set_target(target)?;
        net.problem()
    }

    fn start(mut self, place: &str, relation: &str, count: u32) -> Self {
        let line = format!("init: {} {relation} {count}\n", self.name(place));
        self.text += &line;
        self
    }

    fn name(&mut self, name: &str) -> String {
        if name.contains(char::is_control) {
            self.unfit_name = Some(name.to_owned());
        }
        spell(name).into_owned()
    }
}
