//! Whether a mended net meets a claim. The claim is that of the task, so it makes no difference
//! what has become of it in the student's text.

use super::{ClaimTask, limits};
use crate::practice::FeedbackLine;
use crate::practice::setting::Setting;
use petricover::internal::format::Document;
use petricover::internal::logic::{Claim, Renumbering, Temporal};
use petricover::internal::net::{Name, Net, Node};
use petricover::internal::report::formula::wording;
use petricover::internal::temporal::Advice;

/// The node that is shown with this name, as for locks. Of several, the one with its id too.
fn namesake<'a, Id>(name: &Name, all: impl Iterator<Item = (Id, &'a Name)>) -> Option<Id> {
    let alike = all.filter(|(_, other)| other.shown() == name.shown());
    alike.min_by_key(|(_, other)| other.id != name.id).map(|(id, _)| id)
}

fn carried_over(claim: &Claim, old: &Net, new: &Net) -> Result<Claim, String> {
    let transitions = || new.transition_ids().map(|id| (id, &new.transition(id).name));
    let renumbering = Renumbering {
        place: &|place| namesake(old.place(place), new.place_ids().map(|it| (it, new.place(it)))),
        transition: &|id| namesake(&old.transition(id).name, transitions()),
    };
    let lacks = |node: Node| format!("it has no {}", node.name(old).shown());
    let formula = renumbering.formula(claim.written()).map_err(lacks)?;
    Ok(Claim::new(claim.name.clone(), formula)?)
}

/// Whether `own` meets the claim of `given` that is called `text`, or else that formula; and why.
pub fn judge_mended(given: &Document, own: &Setting, text: &str) -> (Option<bool>, FeedbackLine) {
    let named = given.claims.iter().find(|claim| claim.name == text).cloned();
    let claim = match named.or_else(|| given.read_claim(text).ok()) {
        Some(claim) => carried_over(&claim, &given.system.net, own.net()),
        // It speaks of nodes that the student is to add.
        None => own.document.read_claim(text).map_err(|error| error.to_string()),
    };
    let asked = match claim {
        Ok(claim) => ClaimTask::new(own, &claim),
        Err(cause) => {
            let text = format!("It cannot be asked of your net: {cause}.");
            return (Some(false), FeedbackLine::new(text));
        }
    };
    // To let nobody wait is no way to end starvation.
    let proof = asked.decision.as_ref().filter(|decision| decision.holds);
    match proof.and_then(|it| Advice::on(&asked.question, it, limits()).empty_premise) {
        Some(premise) => {
            let premise = wording(own.net(), &Temporal::Atom(premise));
            let text =
                format!("`{premise}` never happens, so it is true only for an empty reason.");
            (Some(false), FeedbackLine::new(text))
        }
        None => (asked.holds(), asked.reason()),
    }
}

/// A remark for each transition that is fairer than it was given.
pub fn added_fairness(given: &Document, own: &Setting) -> Vec<FeedbackLine> {
    let old = &given.system.net;
    let was = |name: &Name| {
        given
            .fairness
            .of(namesake(name, old.transition_ids().map(|id| (id, &old.transition(id).name)))?)
    };
    let added = own.document.fairness.iter();
    let added =
        added.filter(|&(id, strength)| was(&own.net().transition(id).name) < Some(strength));
    added
        .map(|(id, strength)| {
            let fair = strength.keyword();
            let name = own.transition(id);
            FeedbackLine::new(format!(
                "You have made {name} {fair}, which this task does not allow."
            ))
            .transition(id, fair)
        })
        .collect()
}
