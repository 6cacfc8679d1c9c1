//! Questions that come in a file of their own.

use super::net::decoded;
use super::{Claim, Error, ErrorKind, Net, Problem, Sum};
use crate::format::{self, Locator, Names, Position};
use std::sync::{Arc, Mutex, PoisonError};

/// One question of a LoLA `.formula`, a BFC `.prop`, a TINA `.ltl` or a contest property file.
pub struct Query {
    stated: format::Query,
    file: Arc<File>,
}

struct File {
    net: Net,
    text: String,
    /// Where the last refusal was, so that locating them all takes one pass over the text.
    position: Mutex<Position>,
}

/// What a [`Query`] asks.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Question {
    /// Whether a formula holds, which [`Answer::holds`](super::Answer::holds) tells.
    Formula(Box<Problem>),
    /// The bound of some places.
    Bound(Sum),
    /// Whether any other formula of CTL or LTL holds.
    Claim(Claim),
}

impl Net {
    /// Reads a file of questions about this net. With `only`, it reads just the one with that id.
    pub fn queries(
        &self,
        content: impl Into<Vec<u8>>,
        only: Option<&str>,
    ) -> Result<Vec<Query>, Error> {
        let (text, _) = decoded(content.into())?;
        let names = Names::new(&self.document.system.net);
        let queries = format::read_queries(&text, &names, only)
            .map_err(|error| Error::in_text(&error, &text))?;
        if let Some(id) = only.filter(|_| queries.is_empty()) {
            return Err(Error::new(
                ErrorKind::UnknownName,
                format!("there is no property with the id {id:?}"),
            ));
        }
        let file = Arc::new(File { net: self.clone(), text, position: Mutex::default() });
        Ok(queries.into_iter().map(|stated| Query { stated, file: Arc::clone(&file) }).collect())
    }

    /// The questions that the net's own file stores, as TAPAAL's do. With `only`, just the one with
    /// that name.
    pub fn stored_queries(&self, only: Option<&str>) -> Result<Vec<Query>, Error> {
        match format::has_stored_queries(&self.text) {
            true => self.queries(self.text.as_str(), only),
            false => Ok(Vec::new()),
        }
    }
}

impl Query {
    /// Its id in a contest file. The only question of any other file has none.
    pub fn id(&self) -> Option<&str> {
        Some(self.stated.id.as_str()).filter(|id| !id.is_empty())
    }

    /// What it asks, or why that cannot be answered.
    pub fn question(&self) -> Result<Question, Error> {
        let question =
            self.stated.question(&self.file.net.document.system.net).map_err(|refusal| {
                let mut position =
                    self.file.position.lock().unwrap_or_else(PoisonError::into_inner);
                let mut locator = Locator::resume(&self.file.text, *position);
                let error = Error::located(&refusal, &mut locator);
                *position = locator.position();
                error
            })?;
        Ok(match question {
            format::Question::Bound(places) => {
                Question::Bound(Sum { shared: self.file.net.shared().clone(), places })
            }
            format::Question::Claim(claim) => {
                Question::Claim(self.file.net.clone().pose(vec![claim])?.remove(0))
            }
            format::Question::Reach { target, holds_if_reached } => {
                let mut net = self.file.net.clone();
                net.document.aim_at(target).map_err(|refusal| Error::in_text(&refusal, ""))?;
                net.document.holds_if_reached = Some(holds_if_reached);
                net.note_new_target(None);
                Question::Formula(Box::new(net.problem()?))
            }
        })
    }
}
