//! The answer to a claim, in words and as JSON.

use super::chart::Chart;
use super::{starvation, words};
use crate::certificate::{Certificate, Firing, Lasso, Witness, json as proof};
use crate::format::petri::{spell_condition, spell_fairness};
use crate::limits::{Limits, Stop};
use crate::net::{Net, PlaceId, System, TransitionId};
use crate::structure::Processes;
use crate::temporal::{Advice, Basis, Decision, FairnessLine, Question, Remedy};
use serde_json::{Value, json};

/// The firings that a sentence names, before a loop and in it. JSON has them all.
const MOST_FIRINGS: usize = 40;

/// All that is known of one claim.
#[derive(Clone, Debug)]
pub struct ClaimReport {
    pub question: Question,
    pub ending: Result<Decision, Stop>,
    pub advice: Advice,
}

impl ClaimReport {
    pub fn new(question: Question, ending: Result<Decision, Stop>) -> Self {
        Self { question, ending, advice: Advice::default() }
    }

    /// With a short run, the fairness that would help, or an empty reason.
    pub fn explained(mut self, limits: Limits) -> Self {
        self.ending = self.ending.map(|decision| decision.with_lasso(&self.question, limits));
        if let Ok(decision) = &self.ending {
            self.advice = Advice::on(&self.question, decision, limits);
        }
        self
    }

    pub fn lasso(&self) -> Option<&Lasso> {
        self.ending.as_ref().ok()?.lasso()
    }

    /// The run to a marking that decides a claim such as `never a`.
    pub fn witness(&self) -> Option<&Witness> {
        let Basis::Proof(proof) = &self.ending.as_ref().ok()?.basis else { return None };
        if let Certificate::Unsafe(run) = &proof.certificate { Some(run) } else { None }
    }

    pub fn chart(&self, processes: &Processes) -> Option<Chart> {
        let net = &self.question.system().net;
        let Some(lasso) = self.lasso() else {
            return Some(Chart::new(net, processes, self.witness()?, None));
        };
        let awaited = starvation::awaited_in_vain(&self.question, lasso);
        Some(Chart::of_lasso(net, processes, lasso, &starvation::starving(processes, &awaited)))
    }

    pub fn holds(&self) -> Option<bool> {
        self.ending.as_ref().ok().map(|decision| decision.holds)
    }

    pub fn word(&self) -> &'static str {
        self.holds().map_or("unknown", |holds| if holds { "holds" } else { "fails" })
    }

    pub fn certificate(&self) -> Option<Certificate> {
        match &self.ending.as_ref().ok()?.basis {
            Basis::Lasso(lasso) => Some(Certificate::Lasso(lasso.clone())),
            Basis::Proof(proof) => Some(proof.certificate.clone()),
            _ => None,
        }
    }

    /// What the answer rests on, and what fairness would change.
    pub fn reason(&self) -> String {
        let system = self.question.system();
        let decision = match &self.ending {
            Ok(decision) => decision,
            Err(Stop::Undecided) if !system.has_one_start() => {
                return "It must hold from every start. No start that was tried refutes it, and no proof was found for them all.".into();
            }
            Err(Stop::Undecided) => return "No counterexample was found, and no proof.".into(),
            Err(stop) => return format!("No counterexample was found, and no proof: {stop}."),
        };
        let start = decision.start.as_ref().filter(|_| !decision.is_certified()).map(|start| {
            let counts: Vec<_> =
                start.iter().map(|&(place, count)| (place, count.into())).collect();
            format!("It fails{}.", chosen_start(system, &counts))
        });
        let parts = [start, Some(basis(system, &decision.basis)), self.starving(), self.remedy()];
        parts.into_iter().flatten().collect::<Vec<_>>().join(" ")
    }

    fn starving(&self) -> Option<String> {
        let starved = &self.advice.starved;
        let names = words::transitions(&self.question.system().net, starved);
        (!starved.is_empty()).then(|| format!("The loop enables {names}, which it never fires."))
    }

    /// What more fairness would do, as a sentence.
    pub fn remedy(&self) -> Option<String> {
        Some(match self.advice.remedy.as_ref()? {
            Remedy::None => "It fails even if every transition is strongly fair.".into(),
            Remedy::Fairness(FairnessLine { transitions, strength }) => {
                let names = words::transitions(&self.question.system().net, transitions);
                format!("It would hold if {names} were {}.", strength.keyword())
            }
        })
    }

    /// The line that would make the claim hold.
    pub fn remedy_line(&self) -> Option<String> {
        let Some(Remedy::Fairness(FairnessLine { transitions, strength })) = &self.advice.remedy
        else {
            return None;
        };
        Some(spell_fairness(&self.question.system().net, transitions, *strength))
    }

    pub fn warning(&self) -> Option<String> {
        let premise =
            spell_condition(&self.question.system().net, self.advice.empty_premise.as_ref()?, &[]);
        let premise = premise.map_or("its premise".into(), |text| format!("`{text}`"));
        Some(format!("it holds for an empty reason, since {premise} never happens"))
    }

    pub fn json(&self) -> Value {
        let (net, decision) = (&self.question.system().net, self.ending.as_ref().ok());
        let mut entry = json!({
            "name": self.question.claim.name,
            "holds": self.holds(),
            "certified": decision.is_some_and(Decision::is_certified),
            "reason": self.reason(),
        });
        if let Some(lasso) = self.lasso() {
            entry["witness"] = proof::lasso(net, lasso);
        } else if let Some(run) = self.witness() {
            entry["witness"] = proof::witness(net, run);
        }
        for (field, text) in [("would_hold_with", self.remedy_line()), ("warning", self.warning())]
        {
            text.into_iter().for_each(|text| entry[field] = text.into());
        }
        entry
    }
}

/// `, starting with a = 2`, or nothing for a net with one start.
fn chosen_start(system: &System, counts: &[(PlaceId, u64)]) -> String {
    let count = |place| counts.iter().find(|entry| entry.0 == place).map_or(0, |entry| entry.1);
    let open = system.net.place_ids().filter(|&place| system.start(place).at_least);
    let chosen: Vec<_> =
        open.map(|it| format!("{} = {}", system.net.place(it).shown(), count(it))).collect();
    match chosen.is_empty() {
        true => String::new(),
        false => format!(", starting with {}", words::list(chosen.iter().map(String::as_str))),
    }
}

fn sequence(net: &Net, transitions: &[TransitionId]) -> String {
    words::firings(net, &Firing::each(transitions), &mut { MOST_FIRINGS })
}

/// `after a, b` or `from the outset`.
fn when(system: &System, initial: &[(PlaceId, u64)], steps: &[Firing]) -> String {
    let start = chosen_start(system, initial);
    match steps {
        [] => format!("from the outset{start}"),
        _ => format!("after {}{start}", words::firings(&system.net, steps, &mut { MOST_FIRINGS })),
    }
}

fn lasso(system: &System, lasso: &Lasso) -> String {
    let when = when(system, &lasso.initial, &lasso.stem().steps);
    match lasso.cycle.as_deref() {
        None => format!("It is broken {when}, whatever follows."),
        Some([]) => format!("The net is dead {when}."),
        Some(cycle) => {
            format!("The loop {} can go on for ever, {when}.", sequence(&system.net, cycle))
        }
    }
}

/// A sentence or two on what a decision rests on.
pub fn basis(system: &System, basis: &Basis) -> String {
    match basis {
        Basis::Lasso(run) => format!("{} The checker has replayed this run.", lasso(system, run)),
        Basis::Proof(found) => match &found.certificate {
            Certificate::Unsafe(run) => format!(
                "A marking that decides it is there {}. The checker has replayed this run.",
                when(system, &run.initial, &run.steps)
            ),
            _ => format!("Shown by {}, whose proof was checked.", found.method.description),
        },
        Basis::Start => "This follows from the start and the formula alone.".into(),
        Basis::Searches => {
            "This follows from checked proofs about which markings can be reached.".into()
        }
        Basis::Endings => {
            "Each firing lowers a weighted sum of tokens, so every run ends. The rest \
                           follows from checked proofs about which markings can be reached."
                .into()
        }
        Basis::Product { markings } => format!(
            "This rests on a search of the net's runs together with an automaton for the claim ({}).",
            words::count(*markings, "marking")
        ),
        Basis::Walk => "This rests on a run that an automaton for the claim rejects.".into(),
        Basis::Local { markings } => {
            format!(
                "This rests on a search of the reachability graph ({}).",
                words::count(*markings, "marking")
            )
        }
        Basis::Diagram => {
            "This rests on fixpoints in a decision diagram of all reachable markings.".into()
        }
        Basis::Weights(weights) => {
            format!("Each firing lowers {}.", words::short_sum(&system.net, weights))
        }
        Basis::LossyLoops => "Each loop of the coverability graph loses tokens.".into(),
    }
}
