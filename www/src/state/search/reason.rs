//! Why the selected element was pruned or kept, and which step of its proof the net shows.

use crate::state::{Selected, Sheet, State, Status};
use crate::worker::{Answer, SideQuestion};
use petricover::internal::net::{Net, PlaceId};
use petricover::internal::report::{Role, Sentence, words};

const LONGEST_PATH: usize = 12;
const OUT_OF_REACH: &str = "The start can never get to these tokens, not even by fractions of \
                            firings.";

/// What is said of an element before its proof.
pub struct Explanation {
    pub heading: &'static str,
    pub claim: String,
    /// How it leads to the target.
    pub path: String,
}

/// The proof that the net shows, one step at a time.
pub struct Proof<'a> {
    pub steps: &'a [Sentence],
    pub lit: usize,
}

fn path(net: &Net, selected: &Selected) -> String {
    let steps = selected.path.iter().take(LONGEST_PATH);
    let mut names: Vec<&str> = steps.map(|step| net.transition(step.0).name.shown()).collect();
    let more = words::count(selected.path.len().saturating_sub(LONGEST_PATH), "more step");
    names.extend((selected.path.len() > LONGEST_PATH).then_some(&*more));
    names.join(" then ")
}

/// The contradiction that a proof of several steps ends in.
pub fn conclusion(net: &Net, steps: &[Sentence]) -> Option<String> {
    let [_, .., last] = steps else { return None };
    let places: Vec<PlaceId> = last.places.iter().map(|entry| entry.0).collect();
    let obstacle = match last.role {
        Role::Trap => format!("leave no token in {}", words::places(net, &places)),
        Role::Weights => {
            format!("bring {} to a value out of its reach", words::short_sum(net, &last.places))
        }
        Role::Siphon | Role::Firing => return None,
    };
    Some(format!("It would have to {obstacle}. These {} steps rule that out:", steps.len()))
}

impl State {
    pub fn reason(&self, net: &Net, selected: &Selected) -> Explanation {
        let ruling = self.why_question().and_then(|question| self.answer(&question));
        let is_refuted = matches!(ruling, Some(Answer::Why(ruling)) if !ruling.passes);
        let at = selected.iteration;
        let (heading, claim) = match selected.status {
            Status::Pruned if at == 0 && self.run.is_refuted_up_front() => (
                "Why never",
                "The start can never get to the target, not even by fractions of firings. So \
                 there is nothing to search."
                    .into(),
            ),
            Status::Pruned => ("Why pruned", OUT_OF_REACH.into()),
            _ if is_refuted => {
                let keeper = if selected.is_baseline { "Algorithm 1" } else { "This search" };
                ("Why it is no use", format!("{OUT_OF_REACH} {keeper} keeps them all the same."))
            }
            Status::Deferred => (
                "Why deferred",
                "It is not ruled out, but minbottle lets markings with fewer tokens go first."
                    .into(),
            ),
            Status::Removed => (
                "Why removed",
                format!("It left the basis in iteration {at}, when a smaller marking came."),
            ),
            Status::Added | Status::InBasis => (
                "Why kept",
                format!(
                    "It entered the basis in iteration {at}. The start may get to these tokens: \
                     nothing rules that out yet."
                ),
            ),
        };
        let path = match (path(net, selected), is_refuted || selected.status == Status::Pruned) {
            (firings, _) if firings.is_empty() => firings,
            (firings, true) => format!("Had it got here, {firings} would have led to the target."),
            (firings, false) => format!("From here, {firings} leads to the target."),
        };
        Explanation { heading, claim, path }
    }

    /// The marking in Ask has the net while that view is open, and else the selected element.
    pub(in crate::state) fn proof_question(&self) -> Option<SideQuestion> {
        self.ask_question()
            .filter(|_| self.sheet() == Some(Sheet::Ask))
            .or_else(|| self.why_question())
    }

    pub fn proof(&self) -> Option<Proof<'_>> {
        let question = self.proof_question()?;
        let steps = match self.answer(&question)? {
            Answer::Why(ruling) => &ruling.sentences,
            Answer::Tests(rulings) => &rulings.last()?.sentences,
            _ => return None,
        };
        let chosen = self.shell.lit_step.as_ref().filter(|chosen| chosen.0 == question);
        let lit = chosen.map_or(0, |chosen| chosen.1).min(steps.len().checked_sub(1)?);
        Some(Proof { steps, lit })
    }
}
