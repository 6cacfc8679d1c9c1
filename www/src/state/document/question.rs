//! The question and its answer, in the net's own words.

use super::Model;
use crate::worker::Ending;
use petricover::Verdict;
use petricover::internal::certificate::Witness;
use petricover::internal::format::Document;
use petricover::internal::format::petri::{self, FamilyMention};
use petricover::internal::logic::{Condition, StatedTarget};
use petricover::internal::net::{
    Count, Entry, Marking, Net, Node, PlaceId, System, Target, family_of,
};
use petricover::internal::report::words;
use std::collections::BTreeMap;

/// With more, a sentence is harder to read than a sum.
const MOST_PLACES_NAMED: usize = 4;
const MOST_ALTERNATIVES_NAMED: usize = 3;
/// In bytes.
const LONGEST_CONDITION: usize = 160;
const MOST_FIRINGS_NAMED: usize = 40;

/// A target as a question, and as the clause that denies it.
pub struct Wording {
    pub question: String,
    denial: String,
}

/// An answer reads “`word`, `aside`: `reason` (`verdict`).”
pub struct PlainAnswer {
    pub word: &'static str,
    /// Whether the target is coverable, if that is what was asked.
    pub aside: &'static str,
    pub reason: String,
    pub verdict: Verdict,
}

fn tokens(count: Count) -> String {
    if count == 1 { "a token".into() } else { format!("{count} tokens") }
}

/// Whether a condition was written as just these few markings.
fn lists(condition: &Condition, markings: &[Marking]) -> bool {
    match (markings.len(), condition.unwrapped()) {
        (1, _) => true,
        (count @ ..=MOST_ALTERNATIVES_NAMED, Condition::Any(parts)) => parts.len() == count,
        _ => false,
    }
}

fn is_atom(condition: &Condition) -> bool {
    matches!(condition.unwrapped(), Condition::Compare(_) | Condition::Covers(_))
}

/// The condition as it was written, with `p[*]` for a whole family.
fn as_asked(document: &Document, stated: &StatedTarget) -> String {
    let net = &document.system.net;
    let mut members: BTreeMap<&str, Vec<Node>> = BTreeMap::new();
    for place in net.place_ids() {
        let family = family_of(&net.place(place).id).filter(|(_, index)| !index.contains("]["));
        if let Some((stem, _)) = family {
            members.entry(stem).or_default().push(Node::Place(place));
        }
    }
    let mention =
        |(stem, members)| FamilyMention { pattern: format!("{stem}[*]"), members, span: 0..0 };
    let families: Vec<_> =
        members.into_iter().filter(|(_, all)| all.len() > 1).map(mention).collect();
    // A condition goes by ids, which mean nothing to the reader of a net with labels.
    let goes_by_ids = net.places().iter().all(|name| name.shown() == name.id);
    let parts = match stated.condition().unwrapped() {
        Condition::All(parts) if parts.len() > 1 && parts.iter().all(is_atom) => &parts[..],
        whole => std::slice::from_ref(whole),
    };
    let spelt = parts.iter().map(|part| petri::spell_condition(net, part, &families));
    let written = goes_by_ids.then(|| Some(spelt.collect::<Option<Vec<_>>>()?.join(" and ")));
    let derived = || petri::spell_any_target(net, stated, |place| net.place(place).shown());
    written.flatten().unwrap_or_else(derived)
}

impl Wording {
    pub fn of(document: &Document, stated: &StatedTarget) -> Self {
        let net = &document.system.net;
        let (question, denial) = match stated.searched() {
            Target::Cover(targets) if lists(stated.condition(), targets) => {
                return Self::of_markings(net, targets);
            }
            Target::Deadlock => ("Can the net get stuck?".into(), "some transition can fire next"),
            Target::Exactly(marking) => (
                format!("Can the net reach exactly {}?", words::short_sum(net, marking)),
                "it never has just those tokens",
            ),
            Target::Cover(_) | Target::Linear(_) => {
                let text = as_asked(document, stated);
                let question = match text.len() {
                    ..=LONGEST_CONDITION => format!("Can the net reach a marking with {text}?"),
                    _ => "Can the net reach a marking that meets the target's condition?".into(),
                };
                (question, "that never happens")
            }
        };
        Self { question, denial: denial.into() }
    }

    fn of_markings(net: &Net, targets: &[Marking]) -> Self {
        let name = |place: PlaceId| net.place(place).shown();
        let plain = |question: String| Self { question, denial: "that never happens".into() };
        let as_sums = || {
            let sums: Vec<String> = targets.iter().map(|one| words::short_sum(net, one)).collect();
            plain(format!("Can the net ever hold {}?", sums.join(", or ")))
        };
        let only: &[Entry] = match targets {
            [only] => only,
            _ if (1..=MOST_ALTERNATIVES_NAMED).contains(&targets.len()) => return as_sums(),
            _ => return plain("Can the net ever meet the target?".into()),
        };
        match *only {
            [(place, count)] => Self {
                question: format!("Can {} ever hold {}?", name(place), tokens(count)),
                denial: format!("{} never holds {}", name(place), tokens(count)),
            },
            [] => as_sums(),
            _ if only.len() > MOST_PLACES_NAMED => as_sums(),
            [(_, count), ..] if only.iter().all(|entry| entry.1 == count) => {
                let names = words::list(only.iter().map(|entry| name(entry.0)));
                let wish = format!("hold {} each at the same time", tokens(count));
                Self {
                    question: format!("Can {names} ever {wish}?"),
                    denial: format!("{names} never {wish}"),
                }
            }
            [(first, count), ref others @ ..] => {
                let holds = |&(place, count): &Entry| format!("{} holds {count}", name(place));
                let others: Vec<String> = others.iter().map(holds).collect();
                let others = words::list(others.iter().map(String::as_str));
                let wish = format!("{} while {others}", tokens(count));
                Self {
                    question: format!("Can {} ever hold {wish}?", name(first)),
                    denial: format!("{} never holds {wish}", name(first)),
                }
            }
        }
    }
}

fn way(system: &System, witness: &Witness) -> String {
    let net = &system.net;
    let chosen = witness.initial.iter().filter(|entry| system.start(entry.0).at_least);
    let chosen: Vec<String> = chosen
        .map(|(place, count)| format!("{} starts with {count}", net.place(*place).shown()))
        .collect();
    let mut way = if witness.steps.is_empty() {
        "that is so from the outset".into()
    } else {
        let mut budget = MOST_FIRINGS_NAMED;
        format!("firing {} gets there", words::firings(net, &witness.steps, &mut budget))
    };
    if !chosen.is_empty() {
        way += &format!(", if {}", words::list(chosen.iter().map(String::as_str)));
    }
    way
}

/// What follows the verdict in the solver's own sentence.
fn own_reason(ending: &Ending) -> String {
    let rest = ending.sentence.split_once(": ").map_or(&*ending.sentence, |parts| parts.1);
    rest.trim_end_matches('.').into()
}

impl Model {
    pub fn wording(&self) -> Option<Wording> {
        Some(Wording::of(&self.document, self.document.target.as_ref()?))
    }

    /// Why there is no backward search, though there is a target.
    pub fn why_not_backward(&self) -> Option<&'static str> {
        Some(match self.document.target.as_deref()? {
            _ if self.is_searched_backward() => return None,
            target if target.is_plainly_upward_closed() => {
                "This target has too many smallest markings for a list, and the backward search \
                 on a sharing tree takes no net with a move."
            }
            Target::Deadlock => {
                "The backward search only answers questions of the form “at least these tokens”. \
                 A deadlock is not one: a further token may get the net going."
            }
            _ => {
                "The backward search only answers questions of the form “at least these tokens”. \
                 This target also limits them: a marking with more may miss it."
            }
        })
    }

    /// What `ending` means for the target.
    pub fn response(&self, ending: &Ending) -> Option<PlainAnswer> {
        let (word, reason) = match (ending.verdict, &ending.witness) {
            (Verdict::Safe, _) => ("No", format!("whatever fires, {}", self.wording()?.denial)),
            (Verdict::Unsafe, Some(witness)) => ("Yes", way(self.system(), witness)),
            (Verdict::Unsafe, None) => ("Yes", own_reason(ending)),
            (Verdict::Unknown, _) => ("No answer", own_reason(ending)),
        };
        let aside = match ending.verdict {
            Verdict::Safe if self.is_searched_backward() => ", not coverable",
            Verdict::Unsafe if self.is_searched_backward() => ", coverable",
            _ => "",
        };
        Some(PlainAnswer { word, aside, reason, verdict: ending.verdict })
    }
}
