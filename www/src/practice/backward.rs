//! The next iteration of the selected search, in two tasks: its predecessors, and which of them
//! stay.

use super::setting::{Setting, lacking};
use super::{Feedback, FeedbackLine, Given, MOST_TASKS, PosedTask, Refusal, Task};
use crate::link::Settings;
use petricover::Prune;
use petricover::internal::limits::{Resumable, SLICE};
use petricover::internal::net::{Marking, Problem, Transition, TransitionId, covers};
use petricover::internal::report::table::{LineFate, LineSource, Pass, Table, TableRow};
use petricover::internal::report::words;
use petricover::internal::search::{Backward, Element, Iteration, Outcome, Pruner};
use std::sync::Arc;

/// Nobody follows by hand an iteration that adds more, or the one after it.
const MOST_ADDED: usize = 24;
/// Of an iteration on an invented net.
const MOST_PREDECESSORS_INVENTED: usize = 5;

pub const LIST_FORM: &str = "Sums or vectors with “;” between them, in any order; or “none”.";

pub fn method_name(method: Settings) -> String {
    match method.prune {
        Prune::None => "the textbook search, which prunes nothing",
        Prune::Inequation => "the search that prunes by the state inequation",
        Prune::Traps => "the search that prunes by the state equation and traps",
        _ => "the search that prunes by fractions of firings",
    }
    .into()
}

/// The first iterations of a backward search.
pub struct Replay {
    pub iterations: Vec<Iteration>,
    /// If the search ends with them.
    pub outcome: Option<Outcome>,
}

pub fn replay(setting: &Setting, method: Settings) -> Result<Replay, Refusal> {
    let targets = setting.target()?.markings().ok_or(
        "The backward search needs a target of the form “at least these tokens”, such as a >= 2.",
    )?;
    let problem = Arc::new(Problem { system: setting.system.clone(), targets: targets.to_vec() });
    let pruner = Pruner::new(&problem, method.prune);
    let mut search = Backward::new(problem, pruner, method.minbottle);
    search.set_recording(true);
    let mut replay = Replay { iterations: Vec::new(), outcome: None };
    while replay.outcome.is_none() && replay.iterations.len() <= MOST_TASKS / 2 {
        replay.outcome = search.advance(SLICE, setting.limits).transpose().map(Outcome::of);
        for iteration in search.take_iterations() {
            if iteration.added.len() + iteration.pruned.len() + iteration.deferred.len()
                > MOST_ADDED
            {
                return Ok(Replay { outcome: None, ..replay });
            }
            replay.iterations.push(iteration);
        }
    }
    Ok(replay)
}

/// A line of the table.
#[derive(Clone)]
struct Predecessor {
    marking: Marking,
    element: Marking,
    transition: TransitionId,
    fate: LineFate,
}

impl Predecessor {
    /// Otherwise it is above its own element, and nobody needs to write it down.
    fn is_of_help(&self) -> bool {
        !covers(&self.marking, &self.element)
    }

    fn remark(&self, text: String) -> FeedbackLine {
        FeedbackLine::new(text).at(&self.marking).transition(self.transition, "")
    }
}

/// One iteration, as the table has it.
struct Round<'a, 'net> {
    setting: &'a Setting<'net>,
    method: Settings,
    before: Vec<Marking>,
    /// What minbottle held back in the iteration before, and holds back in this one.
    waiting: [Vec<Marking>; 2],
    after: TableRow,
    found: Vec<Predecessor>,
    /// What the search says if it ends here.
    conclusion: Option<String>,
}

fn rounds<'a, 'net>(setting: &'a Setting<'net>) -> Result<Vec<Round<'a, 'net>>, Refusal> {
    let (mut method, mut replayed) = (setting.method, replay(setting, setting.method)?);
    // Where the target itself is pruned, the other views follow Algorithm 1 too.
    if matches!(&replayed.iterations[..], [only] if only.added.is_empty() && !only.pruned.is_empty())
    {
        method.prune = Prune::None;
        replayed = replay(setting, method)?;
    }
    let Replay { iterations, outcome } = replayed;
    let mut table = Table::new(setting.net()).map_err(Refusal)?;
    for Iteration { added, removed, pruned, deferred, .. } in &iterations {
        let pruned: Vec<Element> = pruned.iter().map(|it| it.0.clone()).collect();
        table.push(setting.net(), Pass { added, removed, pruned: &pruned, deferred });
    }
    let round = |(rows, passes): (&[TableRow], &[Iteration])| {
        let lines = rows[1].lines.iter().filter(|line| line.fate != LineFate::Blocked).cloned();
        let found = lines.filter_map(|line| {
            let LineSource::Predecessor { element, transition } = line.source else { return None };
            Some(Predecessor { marking: line.marking, element, transition, fate: line.fate })
        });
        let (before, after) = (rows[0].basis.clone(), rows[1].clone());
        let waiting = [0, 1].map(|at| markings(&passes[at].deferred));
        Round { setting, method, before, waiting, after, found: found.collect(), conclusion: None }
    };
    let mut rounds: Vec<Round> =
        table.rows.windows(2).zip(iterations.windows(2)).map(round).collect();
    let verdict = outcome.filter(|_| !table.is_cut).map(|outcome| outcome.verdict());
    let conclusion = verdict.map(|it| table.conclusion(setting.system, it, &|m| setting.spell(m)));
    match (rounds.last_mut(), conclusion) {
        (Some(last), conclusion) => last.conclusion = conclusion,
        (None, Some(end)) => {
            return Err(Refusal(format!("The search ends before it begins. {end}")));
        }
        (None, None) => return Err("The first iteration is too long to do by hand.".into()),
    }
    Ok(rounds)
}

pub fn pose<'a>(setting: &'a Setting, number: usize) -> Result<PosedTask<'a>, Refusal> {
    let mut rounds = rounds(setting)?;
    let count = 2 * rounds.len();
    let number = if number < count { number } else { 0 };
    let (round, is_first_half) = (rounds.swap_remove(number / 2), number.is_multiple_of(2));
    let task = if is_first_half { round.finding() } else { round.sifting() };
    let title = format!("Iteration {}: {}", number / 2 + 1, task.title);
    let mut method = method_name(round.method);
    if round.method != setting.method {
        method += ", since pruning would drop the target itself";
    }
    Ok(PosedTask {
        task: Task { number, count, title, method, form: LIST_FORM.into(), ..task },
        judge: Box::new(move |text| {
            let answer = setting.read_markings(text)?;
            Ok(if is_first_half { round.judge_found(&answer) } else { round.judge_kept(&answer) })
        }),
    })
}

/// Short, with a choice to make at once, and with a predecessor that does not stay.
pub fn is_worth_doing(setting: &Setting) -> bool {
    let Ok(rounds) = rounds(setting) else { return false };
    let sizes: Vec<usize> = rounds.iter().map(|round| round.wanted().len()).collect();
    matches!(sizes[..], [first, _] | [first, _, _] if first > 1)
        && sizes.iter().all(|size| (1..=MOST_PREDECESSORS_INVENTED).contains(size))
        && rounds.iter().any(|round| (1..round.wanted().len()).contains(&round.kept().len()))
}

pub fn markings(elements: &[Element]) -> Vec<Marking> {
    elements.iter().map(|element| element.marking.clone()).collect()
}

fn distinct(markings: &mut dyn Iterator<Item = &Marking>) -> Vec<Marking> {
    let mut all: Vec<Marking> = Vec::new();
    for marking in markings {
        if !all.contains(marking) {
            all.push(marking.clone());
        }
    }
    all
}

impl Round<'_, '_> {
    fn helpful(&self) -> impl Iterator<Item = &Predecessor> {
        self.found.iter().filter(|found| found.is_of_help())
    }

    fn wanted(&self) -> Vec<Marking> {
        distinct(&mut self.helpful().map(|found| &found.marking))
    }

    fn kept(&self) -> Vec<Marking> {
        let staying =
            self.found.iter().filter(|it| matches!(it.fate, LineFate::New | LineFate::Deferred));
        distinct(&mut staying.map(|it| &it.marking))
    }

    /// `the predecessor of a under t`.
    fn origin(&self, found: &Predecessor) -> String {
        let (element, name) = (&found.element, self.setting.transition(found.transition));
        format!("the predecessor of {} under {name}", self.setting.spell(element))
    }

    fn finding(&self) -> Task {
        let setting = self.setting;
        let newest = distinct(&mut self.found.iter().map(|found| &found.element));
        let older = distinct(&mut self.before.iter().filter(|marking| !newest.contains(marking)));
        let mut givens = vec![setting.given("New in the basis", &newest)];
        givens.extend((!older.is_empty()).then(|| setting.given("Done earlier", &older)));
        let mut hints = vec![FeedbackLine::new(
            "Undo the firing: take away what the transition gives, but never go below 0. Then add \
             what it takes.",
        )];
        if setting.net().plain().is_none() {
            hints.push(FeedbackLine::new(
                "Tokens that a move brings may have lain in either place, so try each split. A \
                 reset place holds only what the transition gives. Drop what an inhibitor blocks.",
            ));
        }
        let mut helpers: Vec<TransitionId> = setting.net().transition_ids().collect();
        helpers.retain(|&id| self.helpful().any(|found| found.transition == id));
        let text = format!(
            "A transition helps only if it adds tokens that the marking needs. Here that is {}.",
            words::transitions(setting.net(), &helpers)
        );
        hints.push(
            helpers.iter().fold(FeedbackLine::new(text), |hint, &id| hint.transition(id, "")),
        );
        hints.extend(self.helpful().next().map(|first| {
            first.remark(format!("{} is {}.", setting.spell(&first.marking), self.origin(first)))
        }));
        let prompt = FeedbackLine::new(
            "List the predecessors of what is new in the basis, under each transition. You may \
             leave out one that is above the marking it comes from.",
        );
        Task {
            title: "find the predecessors".into(),
            prompt: newest.iter().take(1).fold(prompt, FeedbackLine::at),
            givens,
            hints,
            solution: setting.spell_all(&self.wanted()),
            ..Task::default()
        }
    }

    /// Those of older elements count too, since books compute them again in each iteration.
    fn is_predecessor(&self, marking: &Marking) -> bool {
        let is_of = |element: &Marking, transition: &Transition| {
            !transition.is_blocked(|place| marking.count(place))
                && transition.predecessors(element).any(|before| before.as_ref() == Ok(marking))
        };
        let transitions = self.setting.net().transitions();
        self.before.iter().any(|element| transitions.iter().any(|it| is_of(element, it)))
    }

    /// Explains a marking by the predecessor that it is nearest to.
    fn fault(&self, marking: &Marking) -> FeedbackLine {
        let (setting, spelled) = (self.setting, self.setting.spell(marking));
        let distance = |found: &&Predecessor| {
            let gap = |place| u64::from(marking.count(place).abs_diff(found.marking.count(place)));
            (
                setting.net().place_ids().map(gap).sum::<u64>() + u64::from(!found.is_of_help()),
                !found.is_of_help(),
            )
        };
        let no = format!("{spelled} is no predecessor");
        let Some(meant) = self.found.iter().min_by_key(distance) else {
            return FeedbackLine::new(no);
        };
        let (id, element) = (meant.transition, setting.spell(&meant.element));
        let name = setting.transition(id);
        let after = setting.fire(marking, id).map(|after| (lacking(&after, &meant.element), after));
        let (why, place, badge) = match after {
            Err(place) => {
                let (why, badge) = setting.shortage(marking, id, place);
                (why, Some(place), badge)
            }
            Ok((short @ Some(_), after)) => {
                let after = setting.spell(&after);
                (
                    format!("{name} leads to {after}, which does not cover {element}"),
                    short,
                    "too few",
                )
            }
            Ok((None, _)) => {
                let spare = lacking(&meant.marking, marking);
                let place = spare.map_or("", |place| setting.place(place));
                (format!("{name} covers {element} with fewer tokens in {place}"), spare, "too many")
            }
        };
        let remark = FeedbackLine::new(format!("{no}: {why}.")).at(marking).transition(id, "");
        place.into_iter().fold(remark, |remark, place| remark.place(place, badge))
    }

    fn judge_found(&self, answer: &[Marking]) -> Feedback {
        let faults = answer.iter().filter(|marking| !self.is_predecessor(marking));
        let missed = self.helpful().filter(|found| !answer.contains(&found.marking)).map(|found| {
            let text = format!("You missed {}.", self.origin(found));
            FeedbackLine::new(text).at(&found.element).transition(found.transition, "missed")
        });
        let told = |found: &Predecessor| {
            let spelled = self.setting.spell(&found.marking);
            found.remark(format!("{spelled} is {}.", self.origin(found)))
        };
        let mut praise: Vec<FeedbackLine> = self.helpful().map(told).collect();
        if praise.is_empty() {
            praise.push(FeedbackLine::new(
                "Each predecessor is above the marking that it comes from.",
            ));
        }
        Feedback::of(faults.map(|marking| self.fault(marking)).collect(), missed.collect(), praise)
    }

    fn sifting(&self) -> Task {
        let setting = self.setting;
        let mut candidates = self.wanted();
        if candidates.is_empty() {
            candidates = distinct(&mut self.found.iter().map(|found| &found.marking));
        }
        let choices = Given { is_choice: true, ..setting.given("Predecessors", &candidates) };
        let rule = "A predecessor goes if it has, in every place, at least the tokens of a marking \
                    in the basis, or of another predecessor.";
        let number = format!("Of the {}, {} will stay.", candidates.len(), self.kept().len());
        let mut prompt = match self.method.prune {
            Prune::None => "Which of the predecessors enter the basis? Nothing is pruned here.",
            _ => "Which of the predecessors enter the basis? Leave out those that are pruned, too.",
        }
        .to_owned();
        if !self.waiting[1].is_empty() {
            prompt += " One that is only deferred counts as staying.";
        }
        let mut givens = vec![
            setting.given("The basis", &self.before),
            setting.given("Deferred", &self.waiting[0]),
            choices,
        ];
        givens.retain(|it| it.is_choice || !it.items.is_empty());
        Task {
            title: "which stay?".into(),
            prompt: FeedbackLine::new(prompt),
            givens,
            hints: vec![FeedbackLine::new(rule), FeedbackLine::new(number)],
            solution: setting.spell_all(&self.kept()),
            ..Task::default()
        }
    }

    fn why_not_kept(&self, marking: &Marking) -> FeedbackLine {
        let fate = self.found.iter().find(|found| found.marking == *marking).map(|it| &it.fate);
        let why = match fate {
            _ if self.before.contains(marking) => "is in the basis already".into(),
            Some(LineFate::Above(lower)) => {
                format!("is above {}, so it adds nothing", self.setting.spell(lower))
            }
            Some(LineFate::Pruned) => "is pruned: the start never gets there".into(),
            Some(LineFate::AbovePruned(lower)) => {
                format!("is pruned, since {} is", self.setting.spell(lower))
            }
            Some(LineFate::Known) => "has been found already".into(),
            _ => "is not among the predecessors".into(),
        };
        FeedbackLine::new(format!("{} {why}.", self.setting.spell(marking))).at(marking)
    }

    fn judge_kept(&self, answer: &[Marking]) -> Feedback {
        let setting = self.setting;
        let kept = self.kept();
        let basis = &self.after.basis;
        let is_whole_basis = basis.iter().all(|marking| answer.contains(marking));
        let is_right = |it: &Marking| kept.contains(it) || is_whole_basis && basis.contains(it);
        let faults = answer.iter().filter(|marking| !is_right(marking));
        let missed = kept.iter().filter(|marking| !answer.contains(marking)).map(|marking| {
            let spelled = setting.spell(marking);
            FeedbackLine::new(format!("You missed {spelled}: nothing else is below it."))
                .at(marking)
        });
        let mut text = format!("The basis is now {}.", setting.spell_all(basis));
        if !self.after.removed.is_empty() {
            text += &format!(" Smaller ones replace {}.", setting.spell_all(&self.after.removed));
        }
        if !self.waiting[1].is_empty() {
            text += &format!(" Minbottle defers {}.", setting.spell_all(&self.waiting[1]));
        }
        let praise =
            [text].into_iter().chain(self.conclusion.clone()).map(FeedbackLine::new).collect();
        Feedback::of(faults.map(|it| self.why_not_kept(it)).collect(), missed.collect(), praise)
    }
}
