//! Questions about the net in which transitions fire by fractions.

use super::{Error, ErrorKind, Net, Options, Problem};
use crate::certificate::json as proofs;
use crate::continuous::{Test, decide, shrink};
use crate::format::{Names, Topic, petri};
use crate::limits::{Limits, Stop};
use crate::net::{self, Target, TransitionId};
use crate::report::{explain_evidence, explain_steps, list_amounts, words};
use crate::smt::{self, Counts};
use serde_json::{Value, json};
use std::fmt;

/// Markings with rational counts, of which one is to be covered or reached by fractional firings.
#[derive(Clone, Debug)]
pub struct Goal {
    system: net::PlainSystem,
    alternatives: Vec<net::Goal>,
}

/// Whether a [`Goal`] can be met, and why. It displays as `petricover continuous` prints it.
#[derive(Clone, Debug)]
pub struct Ruling {
    answer: Result<bool, Stop>,
    text: String,
    json: Value,
}

fn plain(system: &net::System) -> Result<net::PlainSystem, Error> {
    let message = "firing by fractions has no meaning with inhibitor, reset or transfer arcs";
    system.plain().ok_or_else(|| Error::new(ErrorKind::Unsupported, message))
}

impl Net {
    /// The goal of covering a marking such as `"p >= 1/2, q >= 1"`.
    pub fn cover(&mut self, marking: &str) -> Result<Goal, Error> {
        self.goal(marking, false)
    }

    /// The goal of reaching exactly a marking such as `"p = 1/2"`. Other places must end empty.
    pub fn reach(&mut self, marking: &str) -> Result<Goal, Error> {
        self.goal(marking, true)
    }

    fn goal(&mut self, marking: &str, exact: bool) -> Result<Goal, Error> {
        if exact {
            self.document.ask_more_than_coverability().map_err(|e| Error::in_text(&e, ""))?;
        }
        let system = plain(&self.document.system)?;
        let names = Names::new(&system.net);
        let goal =
            petri::read_goal(marking, &names, exact).map_err(|e| Error::in_text(&e, marking))?;
        self.document.notes.extend(names.warnings(Topic::Target));
        Ok(Goal { system, alternatives: vec![goal] })
    }

    /// An SMT-LIB script that is unsatisfiable exactly when `other` Q-reaches every marking that
    /// this net does. The two must have the same places.
    pub fn smt_included_in(&self, other: &Self) -> Result<String, Error> {
        let [own, other] = [self, other]
            .map(|it| it.document.exact_system().map_err(|error| Error::in_text(&error, "")));
        smt::inclusion_script(&plain(own?)?, &plain(other?)?)
            .map_err(|error| Error::in_text(&error, ""))
    }
}

impl Problem {
    /// The goal of covering the target, or of reaching it if it is one exact marking. It is an error
    /// for it to be of another kind.
    pub fn goal(&self) -> Result<Goal, Error> {
        let alternatives = match &*self.posed.target.expanded() {
            Target::Cover(markings) => markings.iter().map(|m| net::Goal::cover(m)).collect(),
            Target::Exactly(marking) => {
                vec![net::Goal { exact: true, ..net::Goal::cover(marking) }]
            }
            Target::Deadlock | Target::Linear(_) => {
                let message = "this needs a target that is upward-closed, with at most 100,000 \
                               minimal markings, or that is one exact marking";
                return Err(Error::new(ErrorKind::Unsupported, message));
            }
        };
        Ok(Goal { system: plain(self.posed.system())?, alternatives })
    }
}

impl Goal {
    /// Runs the paper's Algorithm 2, or the weaker test that [`Options::prune`] chooses. A weaker
    /// test's "yes" means only that it refutes nothing.
    pub fn decide(&self, options: &Options) -> Ruling {
        let (limits, cancel) = options.start();
        let supplied = self.exact().map(|_| self.system.with_hidden_supplies());
        let system = supplied.as_ref().unwrap_or(&self.system);
        let mut ruling = Ruling {
            answer: Ok(false),
            text: String::new(),
            json: json!({"answer": false, "refutations": []}),
        };
        for goal in &self.alternatives {
            let tried = cancel
                .check()
                .and_then(|()| ruling.add(system, goal, Test::of(options.prune), &limits));
            if let Err(stop) = tried {
                let json = json!({"answer": null, "reason": stop.to_string()});
                ruling = Ruling { text: format!("Unknown: {stop}."), json, answer: Err(stop) };
            }
            if ruling.answer != Ok(false) {
                break;
            }
        }
        if self.alternatives.is_empty() {
            ruling.text = "No: no marking meets the target.".into();
        }
        ruling
    }

    /// An SMT-LIB script that is satisfiable exactly when the goal can be met with such counts.
    pub fn smt(&self, counts: Counts) -> String {
        match self.exact() {
            Some(goal) => smt::reach_script(&self.system, goal, counts),
            None => smt::cover_script(&self.system, &self.alternatives, counts),
        }
    }

    fn exact(&self) -> Option<&net::Goal> {
        self.alternatives.first().filter(|goal| goal.exact)
    }
}

impl Ruling {
    /// Whether the goal can be met, or why that is not known.
    pub fn answer(&self) -> Result<bool, &Stop> {
        self.answer.as_ref().copied()
    }

    /// A JSON object, as `petricover continuous --json` prints it.
    pub fn to_json(&self) -> String {
        self.json.to_string()
    }

    /// Adds the refutation of one more alternative, or becomes the evidence for it.
    fn add(
        &mut self,
        system: &net::PlainSystem,
        goal: &net::Goal,
        test: Option<Test>,
        limits: &Limits,
    ) -> Result<(), Stop> {
        let net = &system.net;
        let counts: Vec<_> = goal.places().map(|place| (place, goal.count(place))).collect();
        let marking = words::short_sum(net, &counts);
        let property = if goal.exact { "Q-reachable" } else { "Q-coverable" };
        let answer = test.map(|test| decide(system, goal, test, limits)).transpose()?;
        if let Some(refuted) = answer.as_ref().filter(|answer| answer.evidence.is_none()) {
            let steps = shrink(system, goal, &refuted.steps);
            self.text += &format!("No: {marking} is not {property}.\n");
            self.text.extend(
                explain_steps(system, goal, &steps).iter().map(|why| format!("  {}\n", why.text)),
            );
            if let Value::Array(all) = &mut self.json["refutations"] {
                all.push(proofs::refutation(net, &steps));
            }
            return Ok(());
        }
        let evidence = answer.and_then(|answer| answer.evidence).unwrap_or_default();
        let name = |id: &TransitionId| net.transition(*id).name.id.clone();
        let counts: Value =
            evidence.counts.iter().map(|(id, count)| (name(id), count.to_string())).collect();
        (self.answer, self.json) = (Ok(true), json!({"answer": true, "counts": counts}));
        self.text = format!("Yes: {marking} passes this test, though it need not be {property}.");
        if test.is_some() {
            self.text += &match &evidence.counts[..] {
                [] => "\n  It needs no firing.".into(),
                counts => {
                    format!("\n  These firing counts pass it: {}.", list_amounts(net, counts))
                }
            };
        }
        if test == Some(Test::Continuous) {
            self.json["forward"] = evidence.forward.iter().map(name).collect();
            self.json["backward"] = evidence.backward.iter().map(name).collect();
            let why = explain_evidence(system, goal, &evidence, limits).text;
            self.text = format!("Yes: {marking} is {property}.\n  {why}");
        }
        Ok(())
    }
}

impl fmt::Display for Ruling {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.text.trim_end())
    }
}
