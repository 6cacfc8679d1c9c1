//! Nets made by a program.

use super::{Error, ErrorKind, Net, Problem};
use crate::format::petri;
use crate::format::petri::spell;
use std::collections::BTreeMap;

/// Builds a [`Problem`]. Places exist by being named, and start empty.
#[derive(Clone, Debug, Default)]
pub struct Builder {
    /// In the `.petri` notation, so that one reader judges every net.
    lines: Vec<String>,
    /// The index of each transition's line.
    transitions: BTreeMap<String, usize>,
    fault: Option<(ErrorKind, String)>,
}

impl Problem {
    /// Starts a net with no places and no transitions.
    pub fn builder() -> Builder {
        Builder::default()
    }
}

impl Builder {
    /// Adds a transition with the places and weights of its input and output arcs.
    pub fn transition(mut self, name: &str, pre: &[(&str, u32)], post: &[(&str, u32)]) -> Self {
        let [pre, post] = [pre, post].map(|arcs| {
            let terms = arcs.iter().map(|(place, weight)| format!("{weight} {}", self.name(place)));
            terms.collect::<Vec<_>>().join(" + ")
        });
        let line = format!("{}: {pre} -> {post}", self.name(name));
        self.transitions.insert(name.into(), self.lines.len());
        self.lines.push(line);
        self
    }

    /// Blocks an earlier `transition` while `place` holds `weight` tokens or more.
    pub fn inhibitor(mut self, transition: &str, place: &str, weight: u32) -> Self {
        let clause = format!("unless {weight} {}", self.name(place));
        self.clause(transition, &clause)
    }

    /// Lets an earlier `transition` empty `place`, after its inputs and before its outputs.
    pub fn reset(mut self, transition: &str, place: &str) -> Self {
        let clause = format!("reset {}", self.name(place));
        self.clause(transition, &clause)
    }

    /// Likewise, and lets the tokens go to another place.
    pub fn transfer(mut self, transition: &str, from: &str, to: &str) -> Self {
        let clause = format!("move {} to {}", self.name(from), self.name(to));
        self.clause(transition, &clause)
    }

    /// Lets nothing fire that would leave more than `most` tokens in `place`.
    pub fn capacity(mut self, place: &str, most: u32) -> Self {
        let line = format!("capacity: {} = {most}", self.name(place));
        self.lines.push(line);
        self
    }

    fn clause(mut self, transition: &str, clause: &str) -> Self {
        match self.transitions.get(transition) {
            Some(&index) => self.lines[index] += &format!("  {clause}"),
            None => {
                self.fault = Some((
                    ErrorKind::UnknownName,
                    format!("no transition {transition:?} has been added"),
                ))
            }
        }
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
        if let Some((kind, message)) = self.fault {
            return Err(Error::new(kind, message));
        }
        let text = self.lines.join("\n") + "\n";
        // A place in a text that the caller never saw would only mislead.
        let mut document = petri::read(&text)
            .map_err(|error| Error::in_text(&error.with(|it| it.span = None), ""))?;
        document.notes.iter_mut().for_each(|note| note.span = None);
        let mut net = Net::new(document, text);
        net.set_target(target)?;
        net.problem()
    }

    fn start(mut self, place: &str, relation: &str, count: u32) -> Self {
        let line = format!("init: {} {relation} {count}", self.name(place));
        self.lines.push(line);
        self
    }

    fn name(&mut self, name: &str) -> String {
        if name.contains(char::is_control) {
            self.fault =
                Some((ErrorKind::Syntax, format!("the name {name:?} holds a control character")));
        }
        // In quotes, no name is taken for a keyword.
        match spell(name) {
            plain if plain == name => format!("\"{name}\""),
            quoted => quoted.into_owned(),
        }
    }
}
