//! Which candidates Algorithm 3 prunes, and weights that show it.

use super::answer::{Over, Wanted};
use super::backward::{LIST_FORM, markings, method_name, replay};
use super::setting::{Setting, TypedWeights, weighted};
use super::{Feedback, FeedbackLine, Given, Grade, MOST_TASKS, PosedTask, Refusal, Task};
use crate::link::Settings;
use dashu_ratio::RBig;
use petricover::Prune;
use petricover::internal::certificate::{Frame, Step, check_refutation};
use petricover::internal::continuous::{Test, decide, shrink};
use petricover::internal::limits::Stop;
use petricover::internal::net::{Goal, Marking, Node, PlaceId};
use petricover::internal::report::{explain_evidence, explain_steps, words};

/// On an invented net.
const MOST_TASKS_INVENTED: usize = 5;

enum PruningTask {
    Which(Sorting),
    Why(Marking, TypedWeights),
}

/// The candidates of an iteration that prunes.
struct Sorting {
    kept: Vec<Marking>,
    pruned: Vec<Marking>,
}

/// The selected search, unless that prunes nothing.
fn method(setting: &Setting) -> Settings {
    match setting.method.prune {
        Prune::None => Settings { prune: Prune::Continuous, ..setting.method },
        _ => setting.method,
    }
}

/// Each with the number of its iteration.
fn parts(setting: &Setting) -> Result<Vec<(usize, PruningTask)>, Refusal> {
    let replay = replay(setting, method(setting))?;
    let mut parts = Vec::new();
    for (number, iteration) in replay.iterations.iter().enumerate() {
        let pruned: Vec<Marking> = iteration.pruned.iter().map(|it| it.0.marking.clone()).collect();
        if pruned.is_empty() || parts.len() >= MOST_TASKS {
            continue;
        }
        let sorting = Sorting { kept: markings(&iteration.added), pruned: pruned.clone() };
        parts.push((number, PruningTask::Which(sorting)));
        for marking in pruned {
            let weights = refuting_weights(setting, &marking)?;
            parts.extend(weights.map(|weights| (number, PruningTask::Why(marking, weights))));
        }
    }
    match (parts.is_empty(), replay.outcome) {
        (false, _) => Ok(parts),
        (true, Some(_)) => Err("The search prunes nothing on this net.".into()),
        (true, None) => Err("As far as one can go by hand, the search prunes nothing.".into()),
    }
}

/// Nothing, if it takes a siphon or a trap as well.
fn refuting_weights(setting: &Setting, marking: &Marking) -> Result<Option<TypedWeights>, Stop> {
    let answer =
        decide(&setting.relaxed, &Goal::cover(marking), Test::Inequation, &setting.limits)?;
    let [Step::Weights(weights)] = &answer.steps[..] else { return Ok(None) };
    Ok(Some(weights.iter().map(|(p, weight)| (Node::Place(*p), weight.clone().into())).collect()))
}

pub fn pose<'a>(setting: &'a Setting, number: usize) -> Result<PosedTask<'a>, Refusal> {
    let mut parts = parts(setting)?;
    let count = parts.len();
    let number = if number < count { number } else { 0 };
    let (iteration, part) = parts.swap_remove(number);
    let task = match &part {
        PruningTask::Which(sorting) => sorting.task(setting),
        PruningTask::Why(marking, weights) => weights_task(setting, marking, weights),
    };
    let title = format!("Iteration {iteration}: {}", task.title);
    Ok(PosedTask {
        task: Task { number, count, title, method: method_name(method(setting)), ..task },
        judge: Box::new(move |text| {
            Ok(match &part {
                PruningTask::Which(sorting) => {
                    sorting.judge(setting, &setting.read_markings(text)?)
                }
                PruningTask::Why(marking, _) => {
                    judge_weights(setting, marking, &setting.read_weighting(text, Over::Places)?)
                }
            })
        }),
    })
}

/// It opens with a true choice, which a sum of several places settles.
pub fn is_worth_doing(setting: &Setting) -> bool {
    let Ok(parts) = parts(setting) else { return false };
    parts.len() <= MOST_TASKS_INVENTED
        && matches!(&parts[..], [(_, PruningTask::Which(first)), (_, PruningTask::Why(_, weights)), ..]
            if !first.kept.is_empty() && weights.len() > 1)
}

/// What Algorithm 2 says of a marking, after `opening`.
fn ruling(setting: &Setting, marking: &Marking, opening: &str) -> FeedbackLine {
    let system = &setting.relaxed;
    let goal = Goal::cover(marking);
    let limits = &setting.limits;
    let test = Test::of(method(setting).prune).unwrap_or(Test::Continuous);
    let sentences = match decide(system, &goal, test, limits) {
        Err(_) => Vec::new(),
        Ok(answer) => match &answer.evidence {
            Some(_) if test != Test::Continuous => Vec::new(),
            Some(evidence) => vec![explain_evidence(system, &goal, evidence, limits)],
            None => explain_steps(system, &goal, &shrink(system, &goal, &answer.steps)),
        },
    };
    let proof = sentences.iter().map(|sentence| format!(" {}", sentence.text)).collect();
    let remark = FeedbackLine {
        proof,
        ..FeedbackLine::new(format!("{} {opening}.", setting.spell(marking))).at(marking)
    };
    let Some(last) = sentences.last() else { return remark };
    let badge =
        |weight: &str| if weight.is_empty() { "trap".into() } else { format!("×{weight}") };
    remark
        .lighting(last.places.iter().map(|(place, weight)| (Node::Place(*place), badge(weight))))
        .lighting(last.transitions.iter().map(|&id| (Node::Transition(id), String::new())))
}

impl Sorting {
    fn task(&self, setting: &Setting) -> Task {
        // In an order that tells nothing.
        let mut all = [&self.kept[..], &self.pruned].concat();
        all.sort_unstable();
        let advice = "Look for a sum of tokens that no transition raises. A candidate that needs \
                      more of it than the start has is pruned.";
        let number = format!("Of the {}, pruning drops {}.", all.len(), self.pruned.len());
        Task {
            title: "which are pruned?".into(),
            prompt: FeedbackLine::new(match method(setting).prune {
                Prune::Continuous => {
                    "Which of these candidates can the start never cover, not even by fractions \
                     of firings?"
                }
                _ => "Which of these candidates fail the test that this search prunes by?",
            }),
            givens: vec![Given { is_choice: true, ..setting.given("Candidates", &all) }],
            form: LIST_FORM.into(),
            hints: vec![FeedbackLine::new(advice), FeedbackLine::new(number)],
            solution: setting.spell_all(&self.pruned),
            ..Task::default()
        }
    }

    fn judge(&self, setting: &Setting, answer: &[Marking]) -> Feedback {
        let fault = |marking: &Marking| match self.kept.contains(marking) {
            true => ruling(setting, marking, "is not pruned"),
            false => {
                let spelled = setting.spell(marking);
                FeedbackLine::new(format!("{spelled} is not among the candidates.")).at(marking)
            }
        };
        let miss = |marking: &Marking| {
            let spelled = setting.spell(marking);
            FeedbackLine::new(format!("You missed {spelled}: the start never gets there."))
                .at(marking)
        };
        // The weights are not told, since they may be the next task.
        let praise = |marking: &Marking| match refuting_weights(setting, marking) {
            Ok(Some(_)) => {
                let spelled = setting.spell(marking);
                FeedbackLine::new(format!("{spelled} is pruned, and weights alone can show it."))
                    .at(marking)
            }
            _ => ruling(setting, marking, "is pruned, but weights alone cannot show it"),
        };
        Feedback::of(
            answer.iter().filter(|marking| !self.pruned.contains(marking)).map(fault).collect(),
            self.pruned.iter().filter(|marking| !answer.contains(marking)).map(miss).collect(),
            self.pruned.iter().map(praise).collect(),
        )
    }
}

pub const WEIGHTS_FORM: &str = "A sum such as 2 a + b, or a vector of weights.";

/// A hint that names the nodes of a solution, and keeps its numbers back.
pub fn support_hint(setting: &Setting, solution: &TypedWeights) -> FeedbackLine {
    let names = words::list(solution.iter().map(|entry| entry.0.name(setting.net()).shown()));
    let lit = solution.iter().map(|entry| (entry.0, "×?".into()));
    FeedbackLine::new(format!("One answer uses just {names}.")).lighting(lit)
}

fn weights_task(setting: &Setting, marking: &Marking, solution: &TypedWeights) -> Task {
    let advice = "Start with a place that the marking has too much of. For each transition that \
                  fills it, give weight to a place that the transition takes from.";
    let prompt = "Give weights such that no transition raises the weighted sum of tokens, and \
                  this marking needs more of it than the start has.";
    Task {
        title: "show it by weights".into(),
        prompt: FeedbackLine::new(prompt),
        givens: vec![setting.given("Pruned", std::slice::from_ref(marking))],
        form: WEIGHTS_FORM.into(),
        wanted: Wanted::Sum(Over::Places),
        hints: vec![FeedbackLine::new(advice), support_hint(setting, solution)],
        solution: setting.spell_weighting(solution),
        ..Task::default()
    }
}

/// The checker of certificates decides. The rest only finds the words.
fn judge_weights(setting: &Setting, marking: &Marking, weights: &TypedWeights) -> Feedback {
    let (system, mut faults) = (&setting.relaxed, Vec::new());
    let mut counts: Vec<(PlaceId, RBig)> = Vec::new();
    for (node, weight) in weights {
        let Node::Place(place) = *node else { continue };
        let name = setting.place(place);
        if *weight < RBig::ZERO {
            let why = format!("{name} has a negative weight, so more tokens there would help.");
            return Feedback::one(Grade::Wrong, weighted(why, weights));
        }
        if system.start(place).at_least {
            let why =
                format!("{name} may start with any number of tokens, so it can have no weight.");
            faults.push(weighted(why, weights));
        }
        counts.push((place, weight.clone()));
    }
    let start = setting.weigh(weights, &|place| system.start(place).tokens);
    let needed = setting.weigh(weights, &|place| marking.count(place));
    let (sum, spelled) = (setting.spell_weighting(weights), setting.spell(marking));
    let proof = [Step::Weights(Goal::new(counts, false).numerators)];
    if check_refutation(&Frame::new(system), &Goal::cover(marking), &proof).is_ok() {
        let text =
            format!("{sum} starts at {start} and never grows, but {spelled} needs {needed}.");
        return Feedback::one(Grade::Right, weighted(text, weights).at(marking));
    }
    let raising =
        system.net.transition_ids().filter(|&id| setting.change(weights, id) > RBig::ZERO);
    faults.extend(raising.filter_map(|id| setting.disturbance(weights, id)));
    if needed <= start {
        let text = format!("Your sum starts at {start}, and {spelled} needs only {needed} of it.");
        faults.push(weighted(text, weights).at(marking));
    }
    Feedback::new(Grade::Wrong, faults)
}
