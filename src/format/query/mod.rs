//! Questions that come in a file of their own: `.formula`, `.prop`, or the contest's XML.

pub(super) mod lola_formula;
mod mcc;
mod tapaal;

pub use tapaal::has_stored_queries;

use super::read::{lola_words, petri, tts};
use super::text::{has_arrow, is_blank, unfence};
use super::xml::{self, Stream};
use super::{Names, Parsed, Span, limits};
use crate::logic::{Condition, ListingLimit, StatedTarget};
use crate::net::{Net, PlaceId};
use serde::{Deserialize, Serialize};

/// The contest's queries are about large nets, and listing their sums would often outlast the search.
const CONTEST_LISTING: ListingLimit = ListingLimit::UpTo(200);

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Question {
    /// An `EF` formula holds if its target can be reached; an `AG` formula, if it cannot.
    Reach {
        target: StatedTarget,
        holds_if_reached: bool,
    },
    Bound(Vec<PlaceId>),
}

/// A question as its file states it.
pub struct Claim {
    pub id: String,
    statement: Parsed<Statement>,
}

/// A contest file holds many questions, so each is made ready for a search only when it is asked.
enum Statement {
    Reach { condition: Condition, span: Span, holds_if_reached: bool },
    Bound(Vec<PlaceId>),
    Ready(Question),
}

impl Claim {
    /// The question, or why it is none that can be answered.
    pub fn question(&self, net: &Net) -> Parsed<Question> {
        Ok(match self.statement.as_ref().map_err(Clone::clone)? {
            Statement::Reach { condition, span, holds_if_reached } => Question::Reach {
                target: StatedTarget::new(condition.clone(), net, CONTEST_LISTING)
                    .map_err(|_| limits::formula_overflow(span))?,
                holds_if_reached: *holds_if_reached,
            },
            Statement::Bound(places) => Question::Bound(places.clone()),
            Statement::Ready(question) => question.clone(),
        })
    }
}

enum QueryFormat {
    Contest,
    Property,
    Formula,
}

fn kind(text: &str) -> Option<QueryFormat> {
    let text = text.trim_start_matches(is_blank);
    if text.starts_with('<') {
        let is_contest = match Stream::open(&xml::with_plain_spaces(text)) {
            Ok((_, root)) => root.is("property-set"),
            // The reader of queries is to say what is wrong with it.
            Err(_) => text.contains("<property-set"),
        };
        return is_contest.then_some(QueryFormat::Contest);
    }
    let line =
        text.lines().map(str::trim).find(|line| !line.is_empty() && !line.starts_with('#'))?;
    // BFC writes a shared state, a bar, and the local states.
    let shared_state = line.split_once('|').map(|(shared, _)| shared.trim_matches(is_blank));
    if shared_state.is_some_and(|state| state.parse::<u32>().is_ok()) {
        return Some(QueryFormat::Property);
    }
    let mut words = lola_words::Words::new(text).ok()?;
    while words.eat(&["(", "NOT"]).ok()? {}
    let is_operator =
        words.is(&lola_formula::OPENERS) || ["AF", "EG", "A", "E"].contains(&words.word);
    words.advance().ok()?;
    // Before any of these, the word is a name in the .petri notation.
    let is_name = words.is(&["", "and", "or"])
        || words.word.starts_with([':', '+', ',', '>', '≥', '<', '='])
        || has_arrow(words.word);
    (is_operator && !is_name).then_some(QueryFormat::Formula)
}

/// Whether the text is a question and not a net.
pub fn is_query(text: &str) -> bool {
    kind(&unfence(text)).is_some()
}

/// Reads any kind of question file, or a target in the `.petri` notation. The files of the contest
/// and of TAPAAL hold several questions, so there one that cannot be answered spoils no other.
/// With `only`, no question but the one with that id is parsed.
pub fn read_queries(text: &str, names: &Names, only: Option<&str>) -> Parsed<Vec<Claim>> {
    limits::check_size(text.len())?;
    let text = &*unfence(text);
    let reach = |target| Question::Reach { target, holds_if_reached: true };
    let question = match kind(text) {
        Some(QueryFormat::Contest) => return mcc::read(text, names, only),
        None if has_stored_queries(text) => return tapaal::read(text, names, only),
        _ if only.is_some_and(|id| !id.is_empty()) => return Ok(Vec::new()),
        Some(QueryFormat::Formula) => lola_formula::read(text, names)?,
        Some(QueryFormat::Property) => {
            reach(StatedTarget::covering(tts::read_property(text, names)?))
        }
        None => reach(petri::read_target(text, names)?),
    };
    Ok(vec![Claim { id: String::new(), statement: Ok(Statement::Ready(question)) }])
}
