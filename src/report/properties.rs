//! Each property's answer with its reason: in words, as parts of the net to light, and as JSON.

use super::sizes;
use super::words;
use crate::analysis::{Argument, Facts, Firability, Grounds, Growth, PlaceBound, Property};
use crate::certificate::{Firing, Lasso, Witness, json as proof};
use crate::net::{Net, PlaceId, System, TransitionId, Unlike, Workflow};
use crate::temporal::Basis;
use serde::{Deserialize, Serialize};
use serde_json::{Map, Value, json};

/// The firings that a sentence names; JSON has them all.
const MOST_FIRINGS: usize = 16;

/// An answer, and what shows it.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Account {
    pub property: Property,
    pub answer: Option<bool>,
    pub text: String,
    /// What the text points at. A place has its weight, if it has one.
    pub places: Vec<(PlaceId, Option<u64>)>,
    pub transitions: Vec<TransitionId>,
    pub part: Part,
    pub run: Option<Witness>,
    /// The endless run, if `run` is the way into one.
    pub lasso: Option<Lasso>,
}

/// The part that the places and transitions of an [`Account`] play.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Part {
    /// The transitions can be repeated, and the places grow.
    Loop,
    /// The transitions never fire, or never after the run; the places are an empty siphon.
    Dead,
    /// The places hold the tokens that matter, at the end of the run.
    Marked,
    /// The places hold the tokens of a run that can come to no proper end.
    Stuck,
}

/// What JSON calls it.
pub fn key(property: Property) -> &'static str {
    match property {
        Property::Bounded => "bounded",
        Property::OneSafe => "one_safe",
        Property::DeadlockFree => "deadlock_free",
        Property::QuasiLive => "quasi_live",
        Property::Live => "live",
        Property::Reversible => "reversible",
        Property::Sound => "sound",
        Property::Terminates => "terminates",
    }
}

pub fn title(property: Property) -> &'static str {
    match property {
        Property::Bounded => "Bounded",
        Property::OneSafe => "1-safe",
        Property::DeadlockFree => "Deadlock-free",
        Property::QuasiLive => "Quasi-live",
        Property::Live => "Live",
        Property::Reversible => "Reversible",
        Property::Sound => "Sound",
        Property::Terminates => "Terminates",
    }
}

/// `After t1, t2:`, or `From the outset,`.
fn after(facts: &Facts, run: &Witness, is_own_start: bool) -> String {
    let (system, net) = (&facts.system, &facts.system.net);
    let choice = |place: PlaceId| match run.initial.iter().find(|entry| entry.0 == place) {
        Some(&(_, count)) => format!(
            "{} starts with {}",
            net.place(place).shown(),
            words::count(count as usize, "token")
        ),
        None => format!("{} starts empty", net.place(place).shown()),
    };
    let chosen: Vec<String> =
        net.place_ids().filter(|&p| system.start(p).at_least && is_own_start).map(choice).collect();
    let start = match chosen.is_empty() {
        true => String::new(),
        false => format!(", if {}", words::list(chosen.iter().map(String::as_str))),
    };
    if run.steps.is_empty() {
        return format!("From the outset{start},");
    }
    format!("After {}{start}:", words::firings(net, &run.steps, &mut { MOST_FIRINGS }))
}

/// `t1 t2`.
fn sequence(net: &Net, transitions: &[TransitionId]) -> String {
    if transitions.len() > MOST_FIRINGS {
        return words::firings(net, &Firing::each(transitions), &mut { MOST_FIRINGS });
    }
    let names: Vec<_> = transitions.iter().map(|&id| net.transition(id).name.shown()).collect();
    names.join(" ")
}

fn graph(facts: &Facts) -> String {
    let size = facts.graph_size.unwrap_or_default();
    match facts.answer(Property::Bounded) {
        Some(false) => format!("the complete coverability graph ({})", words::count(size, "node")),
        _ => format!("the complete reachability graph ({})", words::count(size, "marking")),
    }
}

fn shown_by(facts: &Facts, basis: &Grounds) -> String {
    match basis {
        Grounds::Graph => format!("Read off {}.", graph(facts)),
        Grounds::Diagram => {
            let size = facts.diagram_size.as_ref().map(|it| format!(" ({})", sizes::in_nodes(it)));
            format!(
                "Read off a decision diagram of all reachable markings{}.",
                size.unwrap_or_default()
            )
        }
        Grounds::Search => "Shown by a search, whose proof was checked.".into(),
        Grounds::Various => {
            "Each is shown by an empty siphon, a complete graph or diagram, or a checked search."
                .into()
        }
        Grounds::Siphon(places) => {
            format!("The siphon of {} is empty for good.", words::places(&facts.system.net, places))
        }
    }
}

/// What it means that the property holds.
fn claim(facts: &Facts, property: Property) -> String {
    let exact = |bound: &PlaceBound| match bound {
        PlaceBound::Exactly(most) => Some(*most),
        _ => None,
    };
    let most = facts
        .own_places()
        .try_fold(0, |most, place| Some(exact(&facts.bounds[place.index()])?.max(most)));
    match (property, most) {
        (Property::Bounded, Some(most)) => {
            return format!(
                "No place ever holds more than {}.",
                words::count(most as usize, "token")
            );
        }
        (Property::Bounded, None) => "No place can grow without end.",
        (Property::OneSafe, _) => "No place ever holds two tokens.",
        (Property::DeadlockFree, _) => "Some transition is always enabled.",
        (Property::QuasiLive, _) => "No transition is dead.",
        (Property::Live, _) => "Whatever has happened, each transition can fire again.",
        (Property::Reversible, _) => "Whatever has happened, the start can be reached again.",
        (Property::Terminates, _) => "Every run comes to an end.",
        (Property::Sound, _) => {
            "A case can always end, leaves no token behind, and may use each transition."
        }
    }
    .into()
}

/// By one round of the loop.
fn raised_by(system: &System, Growth { lead, body, .. }: &Growth) -> Vec<PlaceId> {
    let mut counts: Vec<i64> = system.initial.iter().map(|start| start.tokens.into()).collect();
    let [before, after] = [lead, body].map(|part| {
        for &id in part {
            let effect = system.net.transition(id).effect_at(|place| counts[place.index()]);
            effect.iter().for_each(|&(place, by)| counts[place.index()] += by);
        }
        counts.clone()
    });
    system.net.place_ids().filter(|place| after[place.index()] > before[place.index()]).collect()
}

fn ends_marked(facts: &Facts, run: &Witness) -> Vec<PlaceId> {
    let mut system = facts.system.clone();
    system.initial.iter_mut().for_each(|start| (start.tokens, start.at_least) = (0, true));
    let end = run.final_marking(&system).unwrap_or_default();
    system.net.place_ids().zip(end).filter(|it| !it.1.is_zero()).map(|it| it.0).collect()
}

impl Account {
    pub fn of(facts: &Facts, property: Property) -> Self {
        let mut account = Self {
            property,
            answer: facts.answer(property),
            text: String::new(),
            places: Vec::new(),
            transitions: Vec::new(),
            part: Part::Marked,
            run: None,
            lasso: None,
        };
        account.text = match facts.finding(property) {
            Some(finding) if finding.holds => {
                format!("{} {}", claim(facts, property), account.proof(facts, &finding.reason))
            }
            Some(finding) => account.refutation(facts, &finding.reason),
            None => doubt(facts, property),
        };
        if let Ok(workflow) = facts.workflow.as_ref()
            && property == Property::Sound
            && !facts.is_one_case()
        {
            let source = facts.system.net.place(workflow.source).shown();
            account.text +=
                &format!(" Soundness is about one case, so it starts from one token in {source}.");
        }
        account
    }

    pub fn word(&self) -> &'static str {
        self.answer.map_or("unknown", |holds| if holds { "yes" } else { "no" })
    }

    fn light(&mut self, places: &[PlaceId]) {
        self.places = places.iter().map(|&place| (place, None)).collect();
    }

    fn proof(&mut self, facts: &Facts, reason: &Argument) -> String {
        let net = &facts.system.net;
        match reason {
            Argument::Never(basis) => return shown_by(facts, basis),
            Argument::Runs(basis) => return super::claims::basis(&facts.system, basis),
            Argument::Weights(weights) => {
                self.places = weights.iter().map(|&(place, n)| (place, Some(n))).collect();
                return format!("No firing raises {}.", words::short_sum(net, weights));
            }
            Argument::LeastMarkings => {
                return format!("That holds in each node of {}, however few tokens its ω's stand for.", graph(facts));
            }
            Argument::Completes(size) => {
                let size = words::count(*size, "marking");
                return format!("Read off the complete reachability graph of one case ({size}).");
            }
            Argument::CompletesInDiagram(size) => {
                return format!("Read off a decision diagram of one case ({}).", sizes::in_nodes(size));
            }
            Argument::Implied(Property::OneSafe) => "This follows from its being 1-safe.",
            Argument::Implied(Property::Live) => "This follows from its being live.",
            Argument::Implied(Property::Sound) => "This follows from its being sound.",
            Argument::Implied(_) => "The start can always be reached again, and none is dead there.",
            Argument::MarkedGraph => "Each place has one arc in and one out (a marked graph), and each cycle holds a token.",
            Argument::Commoner => {
                "By Commoner's theorem: its choices are free or asymmetric, and each siphon holds a \
                 marked trap."
            }
            Argument::Undoable { is_alone: true } => "Each firing can be undone with just the tokens that it gave.",
            Argument::Undoable { .. } => "Each firing can be undone wherever it can happen, as checked searches show.",
            Argument::Drains(held_back) => {
                self.transitions.clone_from(held_back);
                return format!(
                    "Without {}, each run comes to an end, and a checked search shows that it can end only in the start.",
                    words::transitions(net, held_back)
                );
            }
            Argument::Recurs => {
                "A backward search found the markings from which each can fire, and a checked \
                 search shows that the net never leaves them."
            }
            Argument::Reduces { transitions, markings } => {
                let rest = match transitions {
                    1 => "one step from the source to the sink".into(),
                    _ => format!("{transitions} transitions, whose graph of {markings} markings shows no fault"),
                };
                return format!("Merging steps that follow each other, and steps or places with the same arcs, keeps soundness. It leaves {rest}.");
            }
            Argument::RankTheorem(clusters) => {
                return format!(
                    "Its choices are free, so the rank theorem decides. With a step from the sink back to the source, \
                     invariants cover all places and all transitions, each siphon holds the source, and the incidence \
                     matrix has rank {}, one less than its {clusters} choices.",
                    clusters - 1
                );
            }
            _ if facts.has_one_start() => "Each fires in some run.",
            _ => "Each fires in some run, from some start.",
        }
        .into()
    }

    fn growth(&mut self, facts: &Facts, growth: &Growth) -> String {
        let (net, Growth { lead, body, run, .. }) = (&facts.system.net, growth);
        if body.is_empty() {
            let open: Vec<_> =
                net.place_ids().filter(|&p| facts.system.start(p).at_least).collect();
            self.light(&open);
            return format!(
                "{} can start with any number of tokens, and this asks for one bound over all starts.",
                words::places(net, &open)
            );
        }
        let raised = raised_by(&facts.system, growth);
        self.light(&raised);
        (self.transitions, self.part, self.run) = (body.clone(), Part::Loop, run.clone());
        let lead = if lead.is_empty() {
            String::new()
        } else {
            format!(", after {},", sequence(net, lead))
        };
        format!(
            "It is unbounded because{lead} {} can be repeated, and adds to {} each time.",
            sequence(net, body),
            words::places(net, &raised)
        )
    }

    fn never_fire(
        &mut self,
        facts: &Facts,
        transitions: &[TransitionId],
        basis: &Grounds,
    ) -> String {
        if let Grounds::Siphon(places) = basis {
            self.light(places);
        }
        (self.transitions, self.part) = (transitions.to_vec(), Part::Dead);
        format!("{} can never fire", words::transitions(&facts.system.net, transitions))
    }

    fn refutation(&mut self, facts: &Facts, reason: &Argument) -> String {
        let net = &facts.system.net;
        let (run, outcome) = match reason {
            Argument::Grows(growth) => return self.growth(facts, growth),
            Argument::Runs(basis) => {
                if let Basis::Lasso(lasso) = basis {
                    self.transitions = lasso.cycle.clone().unwrap_or_default();
                    self.part = Part::Loop;
                    self.run = Some(lasso.stem());
                    self.lasso = Some(lasso.clone());
                }
                return super::claims::basis(&facts.system, basis);
            }
            Argument::Implied(Property::DeadlockFree) => {
                return "It is deadlock-free, so no run ends.".into();
            }
            Argument::Implied(Property::Bounded) => {
                return "It is unbounded, so some run never ends.".into();
            }
            Argument::Dead(basis) => {
                let dead = self.never_fire(facts, &facts.with_fate(Firability::Dead), basis);
                let open = match facts.with_fate(Firability::Open).len() {
                    0 => String::new(),
                    open => format!(" That leaves {} undecided.", words::count(open, "transition")),
                };
                return format!("{dead}. {}{open}", shown_by(facts, basis));
            }
            Argument::Unused(dead, basis) => {
                let dead = self.never_fire(facts, dead, basis);
                return match basis {
                    Grounds::Graph => {
                        format!("{dead}. Read off the complete reachability graph of one case.")
                    }
                    Grounds::Diagram => format!("{dead}. Read off a decision diagram of one case."),
                    _ => format!("{dead}. {}", shown_by(facts, basis)),
                };
            }
            Argument::Crowds(run, place) => {
                self.light(&[*place]);
                (run, format!("{} holds more than one token.", net.place(*place).shown()))
            }
            Argument::Deadlock(run) => {
                self.light(&ends_marked(facts, run));
                let consequence = match self.property {
                    Property::Live => ", so none fires again",
                    Property::Reversible => ", so there is no way back",
                    _ => "",
                };
                let is_proper = facts.is_one_case() && facts.answer(Property::Sound) == Some(true);
                self.part = if is_proper { Part::Marked } else { Part::Stuck };
                let end = if is_proper {
                    " That is the workflow's proper end, and its only dead marking."
                } else {
                    ""
                };
                (run, format!("no transition is enabled{consequence}.{end}"))
            }
            Argument::Starves(run, starved, basis) => {
                let starved = self.never_fire(facts, starved, basis);
                let is_about_return = self.property == Property::Reversible;
                let consequence = if is_about_return { ", so there is no way back" } else { "" };
                (run, format!("{starved} again{consequence}. {}", shown_by(facts, basis)))
            }
            Argument::NoReturn(run, basis) => {
                (run, format!("the start can never be reached again. {}", shown_by(facts, basis)))
            }
            Argument::LeavesBehind(run) => {
                let marked = ends_marked(facts, run);
                self.light(&marked);
                let is_sink = |place| facts.workflow.as_ref().is_ok_and(|net| net.sink == place);
                let left: Vec<_> = marked.iter().copied().filter(|&p| !is_sink(p)).collect();
                let left = words::places(net, if left.is_empty() { &marked } else { &left });
                (run, format!("the case has ended, but leaves a token behind in {left}."))
            }
            Argument::CannotEnd(run) => {
                self.light(&ends_marked(facts, run));
                self.part = Part::Stuck;
                (run, "the case can never end.".into())
            }
            _ => return String::new(),
        };
        self.run = Some(run.clone());
        format!("{} {outcome}", after(facts, run, self.property != Property::Sound))
    }
}

/// Why there is no answer.
fn doubt(facts: &Facts, property: Property) -> String {
    let needs_graph = matches!(property, Property::Live | Property::Reversible | Property::Sound);
    let obstacle = match facts.answer(Property::Bounded) {
        _ if !needs_graph => ", and no proof",
        Some(false) if property != Property::Sound => {
            ". The reachability graph is infinite, and a graph with ω cannot tell"
        }
        _ => ", and the reachability graph is not complete",
    };
    let stop = facts.stop.as_ref().map(|stop| format!(": {stop}")).unwrap_or_default();
    format!("No counterexample was found{obstacle}{stop}.")
}

pub fn bound(bound: PlaceBound) -> String {
    match bound {
        PlaceBound::Exactly(most) => most.to_string(),
        PlaceBound::Unbounded => "unbounded".into(),
        PlaceBound::AtLeast(least) => format!("{least} or more"),
    }
}

/// The classes that the net is in, and why it is no workflow net if it is nearly one.
pub fn classes(system: &System) -> String {
    let (net, classes) = (&system.net, system.classes());
    let fault = match Workflow::of(system) {
        Ok(_) | Err(Unlike::Far) => None,
        Err(Unlike::Sources(all)) => Some(format!(
            "{} are {} sources, and it must have one",
            words::places(net, &all),
            all.len()
        )),
        Err(Unlike::Sinks(all)) => Some(format!(
            "{} are {} sinks, and it must have one",
            words::places(net, &all),
            all.len()
        )),
        Err(Unlike::Marked(all)) => Some(format!(
            "only its source may start with tokens, and not {}",
            words::places(net, &all)
        )),
        Err(Unlike::Strays(all)) => {
            let names = words::list(all.iter().map(|node| node.name(net).shown()));
            Some(format!("no path from the source to the sink passes {names}"))
        }
    };
    let none = "not a state machine, a marked graph or free choice";
    let fault =
        fault.map(|fault| format!(" It is no workflow net, so soundness is not asked: {fault}."));
    format!(
        "{}.{}",
        if classes.is_empty() { none.into() } else { classes.join(", ") },
        fault.unwrap_or_default()
    )
}

/// A line for each property, one with the bounds, and one with the classes.
pub fn text(facts: &Facts) -> String {
    let line = |property| {
        let account = Account::of(facts, property);
        format!("{}: {}. {}\n", title(property), account.word(), account.text)
    };
    let places = facts.system.net.places().iter().zip(&facts.bounds);
    let bounds: Vec<_> =
        places.map(|(name, &it)| format!("{} {}", name.shown(), bound(it))).collect();
    facts.properties().map(line).collect::<String>()
        + &format!("Bounds: {}\nClass: {}\n", bounds.join(", "), classes(&facts.system))
}

pub fn json(facts: &Facts) -> Value {
    let (net, mut all) = (&facts.system.net, Map::new());
    let names = |ids: Vec<TransitionId>| -> Value {
        ids.into_iter().map(|id| net.transition(id).name.id.as_str()).collect()
    };
    for property in facts.properties() {
        let account = Account::of(facts, property);
        let mut entry = json!({"answer": account.answer, "reason": account.text});
        if let Some(run) = &account.run {
            entry["witness"] = proof::witness(net, run);
        }
        if property == Property::Terminates && account.run.is_some() {
            entry["witness"]["loop"] = names(account.transitions);
        }
        all.insert(key(property).into(), entry);
    }
    let mut all = Value::Object(all);
    let bounds = net.places().iter().zip(&facts.bounds).map(|(name, bound)| match bound {
        PlaceBound::Exactly(most) => (name.id.as_str(), json!(most)),
        PlaceBound::Unbounded => (name.id.as_str(), json!("unbounded")),
        PlaceBound::AtLeast(_) => (name.id.as_str(), json!("unknown")),
    });
    all["bounded"]["bounds"] = bounds.collect();
    all["quasi_live"]["dead"] = names(facts.with_fate(Firability::Dead));
    all
}
