//! Questions that come in a file of their own: `.formula`, `.prop`, `.ltl`, or the contest's XML.

pub(super) mod lola_formula;
mod mcc;
mod tapaal;
mod tina;

pub use tapaal::has_stored_queries;

use super::read::{lola_words, petri, tts};
use super::text::{has_arrow, is_blank, unfence};
use super::xml::{self, Stream};
use super::{Diagnostic, Names, Parsed, Span, limits};
use crate::logic::{Claim, ListingLimit, Logic, Reachability, StatedTarget, Temporal};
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
    /// Any other formula of CTL or LTL.
    Claim(Claim),
}

/// A question as its file states it.
pub struct Query {
    pub id: String,
    statement: Parsed<Statement>,
}

/// A contest file holds many questions, so each is made ready for a search only when it is asked.
enum Statement {
    Reach(Reachability, Span),
    Bound(Vec<PlaceId>),
    Ready(Question),
}

impl Statement {
    /// `likelier` is the logic of a formula that could be of either.
    fn of(formula: Temporal, likelier: Logic, net: &Net, span: &Span) -> Parsed<Self> {
        if let Some(asked) = formula.reachability() {
            return Ok(Self::Reach(asked, span.clone()));
        }
        limits::check_atoms(&formula, net, span)?;
        let claim = Claim::of_other_tool("formula".into(), formula, likelier);
        Ok(Self::Ready(Question::Claim(
            claim.map_err(|cause| Diagnostic::unsupported(cause).at(span))?,
        )))
    }

    fn question(&self, net: &Net, listing: ListingLimit) -> Parsed<Question> {
        Ok(match self {
            Self::Reach(Reachability { target, holds_if_reached }, span) => Question::Reach {
                target: StatedTarget::new(target.clone(), net, listing)
                    .map_err(|_| limits::formula_overflow(span))?,
                holds_if_reached: *holds_if_reached,
            },
            Self::Bound(places) => Question::Bound(places.clone()),
            Self::Ready(question) => question.clone(),
        })
    }
}

impl Query {
    /// The question, or why it is none that can be answered.
    pub fn question(&self, net: &Net) -> Parsed<Question> {
        let mut question =
            self.statement.as_ref().map_err(Clone::clone)?.question(net, CONTEST_LISTING)?;
        if let Question::Claim(claim) = &mut question
            && !self.id.is_empty()
        {
            claim.name.clone_from(&self.id);
        }
        Ok(question)
    }

    fn only(question: Question) -> Vec<Self> {
        vec![Self { id: String::new(), statement: Ok(Statement::Ready(question)) }]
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
    let is_operator = words.is(&lola_formula::OPENERS)
        || ["AF", "EG", "AX", "EX", "A", "E"].contains(&words.word);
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
pub fn read_queries(text: &str, names: &Names, only: Option<&str>) -> Parsed<Vec<Query>> {
    limits::check_size(text.len())?;
    let text = &*unfence(text);
    let reach = |target| Question::Reach { target, holds_if_reached: true };
    let question = match kind(text) {
        Some(QueryFormat::Contest) => return mcc::read(text, names, only),
        None if has_stored_queries(text) => return tapaal::read(text, names, only),
        _ if only.is_some_and(|id| !id.is_empty()) => {
            let queries = tina::read(text, names).unwrap_or_default();
            return Ok(queries.into_iter().filter(|query| only == Some(&query.id)).collect());
        }
        Some(QueryFormat::Formula) => lola_formula::read(text, names)?,
        Some(QueryFormat::Property) => {
            reach(StatedTarget::covering(tts::read_property(text, names)?))
        }
        None => match petri::read_target(text, names) {
            Ok(target) => reach(target),
            Err(refusal) => return read_temporal(text, names, refusal),
        },
    };
    Ok(Query::only(question))
}

/// For a text that is no target, and whose first word does not tell its language.
fn read_temporal(text: &str, names: &Names, as_target: Diagnostic) -> Parsed<Vec<Query>> {
    let of_tina = tina::read(text, names);
    if tina::is_likely(text) {
        return of_tina;
    }
    let is_claim = |question: &Question| matches!(question, Question::Claim(_));
    let of_lola = lola_formula::read(text, names).ok().filter(is_claim);
    let claim = of_lola.or_else(|| petri::read_claim(text, names).ok().map(Question::Claim));
    claim.map(Query::only).or(of_tina.ok()).ok_or(as_target)
}
