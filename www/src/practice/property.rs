//! Guess a property, and give its reason: a run or a dead transition for no, a number for yes.
//! The net's claims are asked first.

use super::answer::{Guess, Leaning, Wanted, read_guess, read_run};
use super::setting::{PATIENCE, Setting};
use super::{Feedback, FeedbackLine, Grade, PosedTask, Refusal, Task, claims};
use petricover::internal::analysis::{Argument, Facts, Firability, PlaceBound};
use petricover::internal::certificate::Firing;
use petricover::internal::net::{Marking, Node, Target, covers};
use petricover::internal::report::properties::{Account, title};
use petricover::internal::report::words;
use petricover::internal::search::Graph;
use petricover::internal::search_for;
use petricover::{Options, Property, Verdict};
use std::rc::Rc;

/// Nobody draws a larger graph, so a yes then needs no reason.
const MOST_COUNTED: usize = 30;
/// What backs most kinds of yes.
pub const MARKINGS: &str = "the number of reachable markings";

/// The question, and the reason that a no must give.
fn wording(property: Property) -> (&'static str, &'static str) {
    match property {
        Property::Bounded => (
            "Is there a number of tokens that no place ever passes?",
            "a run whose last firings can be repeated and add tokens",
        ),
        Property::OneSafe => {
            ("Does each place always hold at most one token?", "a run that puts two in a place")
        }
        Property::DeadlockFree => {
            ("Whatever has happened, is some transition enabled?", "a run that gets stuck")
        }
        Property::QuasiLive => {
            ("Does each transition fire in some run?", "a transition that never fires")
        }
        Property::Live => (
            "Whatever has happened, can each transition fire again?",
            "a run after which one never fires",
        ),
        Property::Reversible => {
            ("Whatever has happened, can the start be reached again?", "a run with no way back")
        }
        _ => (
            "Can a case always end with just one token in the sink, and use each transition?",
            "a run after which it cannot, or a transition that never fires",
        ),
    }
}

struct PropertyTask<'a, 'net> {
    setting: &'a Setting<'net>,
    facts: Rc<Facts>,
    account: Account,
    /// What a yes is backed by.
    number: Option<u64>,
}

/// It has a yes and a no to find, and a graph that can be drawn.
pub fn is_worth_doing(setting: &Setting) -> bool {
    graph_size(setting).is_some_and(|size| (4..=8).contains(&size)) && {
        let facts = setting.survey(setting.system);
        facts.answer(Property::QuasiLive) == Some(true)
            && facts.answer(Property::Reversible) == Some(false)
    }
}

/// Of a small reachability graph.
pub fn graph_size(setting: &Setting) -> Option<usize> {
    let mut graph = Graph::new(setting.system).ok()?;
    while !graph.is_complete() && !graph.has_omega() && graph.node_count() <= MOST_COUNTED {
        graph.expand().ok()?;
    }
    (graph.is_complete() && !graph.has_omega()).then(|| graph.node_count())
}

pub fn pose<'a>(setting: &'a Setting, number: usize) -> Result<PosedTask<'a>, Refusal> {
    if !setting.system.has_one_start() {
        return Err("A reason here is a run from one start, and this net has many.".into());
    }
    let facts = Rc::new(setting.survey(setting.system));
    let can_be_shown = |&property: &Property| match (property, facts.answer(property)) {
        (_, None) => false,
        (Property::Bounded, Some(false)) => setting.net().plain().is_some(),
        (Property::Sound, _) => facts.is_one_case(),
        _ => true,
    };
    let all: Vec<Property> = facts.properties().filter(can_be_shown).collect();
    let claims = setting.claims();
    let count = claims.len() + all.len();
    let number = if number < count { number } else { 0 };
    if let Some(claim) = claims.get(number) {
        return Ok(claims::pose_guess(setting, claim).numbered(number, count));
    }
    let property = *all.get(number - claims.len()).ok_or("No property of this net is known.")?;
    let most =
        |most: u64, place: petricover::internal::net::PlaceId| match facts.bounds[place.index()] {
            PlaceBound::Exactly(bound) => Some(most.max(bound.into())),
            _ => None,
        };
    let backing = match property {
        Property::Bounded => facts.own_places().try_fold(0, most),
        _ => graph_size(setting).map(|size| size as u64),
    };
    let question =
        PropertyTask { setting, account: Account::of(&facts, property), facts, number: backing };
    Ok(PosedTask {
        task: Task { number, count, ..question.task() },
        judge: Box::new(move |text| question.judge(read_guess(text, &setting.names)?)),
    })
}

/// Of a yes that is right, unless it lacks `number`, which is `counted`.
pub fn judge_yes(
    given: Option<u64>,
    number: Option<u64>,
    counted: &str,
    praise: FeedbackLine,
) -> Feedback {
    let (grade, text) = match (given, number) {
        (None, Some(_)) => (Grade::Incomplete, format!("Now add {counted}.")),
        (Some(given), Some(number)) if given != number => {
            let side = if given < number { "more" } else { "less" };
            (Grade::Wrong, format!("It is so, but {counted} is {side} than {given}."))
        }
        _ => return Feedback::one(Grade::Right, praise),
    };
    Feedback::one(grade, FeedbackLine::new(text))
}

impl PropertyTask<'_, '_> {
    fn counted(&self) -> &'static str {
        match self.account.property {
            Property::Bounded => "the most tokens that a place holds",
            _ => MARKINGS,
        }
    }

    fn task(&self) -> Task {
        let (setting, property) = (self.setting, self.account.property);
        let (question, refutation) = wording(property);
        let run = match (self.facts.finding(property).map(|it| &it.reason), &self.account.run) {
            (Some(Argument::Grows(growth)), _) if property == Property::Bounded => {
                Firing::each(&[&growth.lead[..], &growth.body].concat())
            }
            (_, Some(run)) => run.steps.clone(),
            _ => Firing::each(&self.facts.with_fate(Firability::Dead)),
        };
        let solution = match (self.account.answer, self.number) {
            (Some(true), Some(number)) => format!("yes: {number}"),
            (Some(true), None) => "yes".into(),
            _ => format!("no: {}", setting.spell_run(&run)),
        };
        let yes = match self.number.is_some() || property == Property::Bounded {
            true => format!("“yes:” and {}", self.counted()),
            false => "“yes”".into(),
        };
        let advice = "Fire on the net, and draw the markings that you get to.";
        Task {
            title: format!("{}?", title(property)),
            prompt: FeedbackLine::new(question),
            wanted: Wanted::Guess,
            form: format!("Write {yes}; or “no:” and {refutation}."),
            hints: vec![
                FeedbackLine::new(advice),
                FeedbackLine::new(format!("The answer is {}.", self.account.word())),
            ],
            solution,
            ..Task::default()
        }
    }

    fn judge(&self, guess: Guess) -> Result<Feedback, Feedback> {
        let (account, said) = (&self.account, |grade, text: String| {
            Ok(Feedback::one(grade, FeedbackLine::new(text)))
        });
        let refutation = wording(account.property).1;
        match (guess, account.answer == Some(true)) {
            (Guess::Yes(_), false) => {
                said(Grade::Wrong, format!("It is not so. Look for {refutation}."))
            }
            (Guess::No(None), true) => {
                said(Grade::Wrong, format!("You will not find {refutation}."))
            }
            (Guess::No(None), false) => said(Grade::Incomplete, format!("Now add {refutation}.")),
            (Guess::No(Some(run)), _) => {
                self.judge_run(&read_run(run, &self.setting.names, Leaning::Likely)?)
            }
            (Guess::Yes(given), true) => {
                Ok(judge_yes(given, self.number, self.counted(), FeedbackLine::of(account)))
            }
        }
    }

    fn judge_run(&self, steps: &[Firing]) -> Result<Feedback, Feedback> {
        let (setting, property) = (self.setting, self.account.property);
        let (run, dead) = (setting.unroll(steps)?, self.facts.with_fate(Firability::Dead));
        let takes_dead = matches!(property, Property::QuasiLive | Property::Live | Property::Sound);
        let alive = run.iter().find(|id| !dead.contains(id));
        if takes_dead && !run.is_empty() && alive.is_none() {
            let text = format!("{} can never fire.", words::transitions(setting.net(), &run));
            let lit = run.iter().map(|&id| (Node::Transition(id), "dead".into()));
            return Ok(Feedback::one(Grade::Right, FeedbackLine::new(text).lighting(lit)));
        }
        if property == Property::QuasiLive {
            let text = alive.map_or("Name a transition.".into(), |&id| {
                format!("{} fires in some run.", setting.transition(id))
            });
            return Ok(Feedback::one(Grade::Wrong, FeedbackLine::new(text)));
        }
        let markings = setting.follow(setting.system.least_start(), &run)?;
        let end = &markings[run.len()];
        let (grade, outcome) = match self.outcome(&markings, end) {
            Some(Ok(outcome)) => (Grade::Right, outcome),
            Some(Err(outcome)) => (Grade::Wrong, outcome),
            None => (Grade::Undecided, "and what can follow there is too hard to work out".into()),
        };
        let text = format!("Your run ends in {}, {outcome}.", setting.spell(end));
        Ok(Feedback::one(grade, FeedbackLine::new(text).at(end)))
    }

    /// Why the run refutes the property, or why it does not.
    fn outcome(&self, markings: &[Marking], end: &Marking) -> Option<Result<String, String>> {
        let (setting, net) = (self.setting, self.setting.net());
        let onward = setting.system.started_at(|place| end.count(place));
        let never_gets_to = |marking: Marking, name: &str| {
            let options = Options::default().timeout(PATIENCE);
            match search_for(&onward, Target::Exactly(marking), &options).finish().verdict() {
                Verdict::Safe => Some(Ok(format!("from which no run leads to {name}"))),
                Verdict::Unsafe => Some(Err(format!("from which some run leads to {name}"))),
                _ => None,
            }
        };
        Some(match self.account.property {
            Property::Bounded => {
                let lower = markings
                    .iter()
                    .find(|it| *it != end && covers(end, it))
                    .filter(|_| self.account.answer == Some(false));
                let grown = lower.map(|it| {
                    format!(
                        "which is above {}, so the firings since then can be repeated",
                        setting.spell(it)
                    )
                });
                grown.ok_or("and no stretch of it up to there adds tokens again and again".into())
            }
            Property::OneSafe => {
                let crowded = self
                    .facts
                    .own_places()
                    .find(|&place| markings.iter().any(|it| it.count(place) > 1));
                let said = crowded
                    .map(|place| format!("and {} has held two tokens", setting.place(place)));
                said.ok_or("and no place has held two tokens".into())
            }
            Property::DeadlockFree => {
                match net.transition_ids().find(|&id| setting.fire(end, id).is_ok()) {
                    Some(id) => Err(format!("where {} can still fire", setting.transition(id))),
                    None => Ok("where nothing can fire".into()),
                }
            }
            Property::Live => {
                let facts = setting.survey(&onward);
                match facts.answer(Property::QuasiLive)? {
                    true => Err("from which each transition can still fire".into()),
                    false => Ok(format!(
                        "and {} can never fire again",
                        words::transitions(net, &facts.with_fate(Firability::Dead))
                    )),
                }
            }
            Property::Reversible => never_gets_to(setting.system.least_start(), "the start")?,
            _ => {
                let sink = self.facts.workflow.as_ref().ok()?.sink;
                never_gets_to(Marking::default().with(sink, 1), "the proper end")?
            }
        })
    }
}
