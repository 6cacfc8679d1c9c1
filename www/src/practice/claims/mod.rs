//! The tasks about a claim: say whether it holds, find a run that breaks it, and make it hold.

mod breaking;
mod mending;

pub use mending::{added_fairness, judge_mended};

use super::answer::{Guess, TypedLasso, Wanted, read_guess};
use super::property::{MARKINGS, graph_size, judge_yes};
use super::setting::{PATIENCE, Setting};
use super::{Feedback, FeedbackLine, Given, Grade, PosedTask, Task};
use petricover::internal::certificate::{Certificate, Firing, Lasso};
use petricover::internal::format::Document;
use petricover::internal::limits::{Limits, Resumable, SLICE};
use petricover::internal::logic::{Claim, Logic, Strength};
use petricover::internal::net::TransitionId;
use petricover::internal::report::claims::basis;
use petricover::internal::report::formula::wording;
use petricover::internal::report::words;
use petricover::internal::temporal::{Basis, ClaimSearch, Decision, Methods, Question};

/// A few seconds in a browser. Work is counted, so that student and teacher get the same tasks.
const MOST_WORK: u64 = 50_000_000;
const LASSO_FORM: &str = "It may end in a loop: t1 (t2 t3)^ω, or t1 loop t2 t3.";
const UNKNOWN: &str = "No run that breaks it was found, and no proof that it holds.";

/// A claim about the net of an exercise, under that net's fairness.
struct ClaimTask<'a, 'net> {
    setting: &'a Setting<'net>,
    question: Question,
    /// Nothing if the solver cannot tell.
    decision: Option<Decision>,
}

fn limits() -> Limits {
    Limits::default().within(PATIENCE)
}

fn decide(question: &Question) -> Option<Decision> {
    let (mut search, limits) = (ClaimSearch::new(question, Methods::All).ok()?, limits());
    let mut slices = (0..MOST_WORK / SLICE).map(|_| search.advance(SLICE, limits));
    slices.find_map(Result::transpose)?.ok()
}

/// `served: wait leads to crit`. A claim that has no name of its own is called by its text.
pub fn caption(document: &Document, claim: &Claim) -> String {
    match document.read_claim(&claim.name).is_ok_and(|it| it.written() == claim.written()) {
        true => claim.name.clone(),
        false => format!("{}: {}", claim.name, wording(&document.system.net, claim.written())),
    }
}

pub fn fails(setting: &Setting, claim: &Claim) -> bool {
    ClaimTask::new(setting, claim).holds() == Some(false)
}

/// The task of "Yes or no". Each claim has one, so that no task's number depends on the solver.
pub fn pose_guess<'a>(setting: &'a Setting, claim: &Claim) -> PosedTask<'a> {
    let asked = ClaimTask::new(setting, claim);
    let markings = graph_size(setting).map(|size| size as u64);
    let yes = markings.map_or("“yes”".into(), |_| format!("“yes:” and {MARKINGS}"));
    let no = match claim.logic() {
        Logic::Ltl => "“no:” and a run that breaks it",
        Logic::Ctl => "“no”, with a run that breaks it if one run can",
    };
    let (answer, solution) = match (asked.holds(), asked.counterexample()) {
        (Some(true), _) => ("yes", markings.map_or("yes".into(), |it| format!("yes: {it}"))),
        (Some(false), Some(lasso)) => ("no", format!("no: {}", asked.spell(&lasso))),
        (Some(false), None) => ("no", "no".into()),
        (None, _) => ("not known to the solver", String::new()),
    };
    let task = Task {
        title: "Does the claim hold?".into(),
        prompt: FeedbackLine::new(match (claim.logic(), asked.question.fairness.is_empty()) {
            (Logic::Ltl, true) => "Is it true of every run from the start?",
            (Logic::Ltl, false) => "Is it true of every fair run from the start?",
            (Logic::Ctl, true) => "Is it true at the start?",
            (Logic::Ctl, false) => "Is it true at the start, if only fair runs count?",
        }),
        givens: asked.givens(),
        wanted: Wanted::GuessOfClaim,
        form: format!("Write {yes}; or {no}. {LASSO_FORM}"),
        hints: vec![
            FeedbackLine::new(
                "Draw the markings that you get to, and look at loops and dead ends.",
            ),
            FeedbackLine::new(format!("The answer is {answer}.")),
        ],
        solution,
        ..Task::default()
    };
    let judge = move |text: &str| asked.judge_guess(read_guess(text, &setting.names)?, markings);
    PosedTask { task, judge: Box::new(judge) }
}

/// The tasks of "Find a run": one for each claim that some run is known to break.
pub fn pose_runs<'a>(setting: &'a Setting) -> Vec<PosedTask<'a>> {
    let pose = |claim: &Claim| -> Option<PosedTask<'a>> {
        let asked = ClaimTask::new(setting, claim);
        let lasso = asked.counterexample().filter(|lasso| lasso.length() > 0)?;
        let fair = if asked.question.fairness.is_empty() { "" } else { "fair " };
        let task = Task {
            title: "A run that breaks the claim".into(),
            prompt: FeedbackLine::new(format!(
                "Find a {fair}run from the start on which the claim is false."
            )),
            givens: asked.givens(),
            wanted: Wanted::Lasso,
            form: format!("Transitions in their order. {LASSO_FORM}"),
            hints: asked.hints(&lasso),
            solution: asked.spell(&lasso),
            ..Task::default()
        };
        Some(PosedTask { task, judge: Box::new(move |text| asked.judge_run(text)) })
    };
    setting.claims().iter().filter(|_| setting.system.has_one_start()).filter_map(pose).collect()
}

impl<'a, 'net> ClaimTask<'a, 'net> {
    fn new(setting: &'a Setting<'net>, claim: &Claim) -> Self {
        let question =
            Question::new(setting.system, claim.clone(), setting.document.fairness.clone());
        let decision = decide(&question).map(|it| it.with_lasso(&question, limits()));
        Self { setting, question, decision }
    }

    fn holds(&self) -> Option<bool> {
        self.decision.as_ref().map(|decision| decision.holds)
    }

    /// A run that breaks the claim, if the solver has one that can be typed.
    fn counterexample(&self) -> Option<Lasso> {
        let lasso = match &self.decision.as_ref().filter(|it| !it.holds)?.basis {
            Basis::Lasso(lasso) => lasso.clone(),
            Basis::Proof(proof) => {
                let Certificate::Unsafe(run) = &proof.certificate else { return None };
                let steps = self.setting.unroll(&run.steps).ok()?;
                Lasso { initial: run.initial.clone(), steps, cycle: None }
            }
            _ => return None,
        };
        self.question.check(&lasso).is_ok().then_some(lasso)
    }

    /// What the solver's answer rests on.
    fn reason(&self) -> FeedbackLine {
        let system = self.setting.system;
        let text = self.decision.as_ref().map_or(UNKNOWN.into(), |it| basis(system, &it.basis));
        self.counterexample().iter().fold(FeedbackLine::new(text), |remark, lasso| {
            breaking::lighting_loop(remark.after(system, &lasso.stem()), lasso)
        })
    }

    fn spell(&self, lasso: &Lasso) -> String {
        let cycle = lasso.cycle.as_deref().filter(|it| !it.is_empty()).map(Firing::each);
        self.setting.spell_lasso(&TypedLasso { steps: Firing::each(&lasso.steps), cycle })
    }

    fn givens(&self) -> Vec<Given> {
        let row = |label: &str, items| Given { label: label.into(), items, is_choice: false };
        let fair = |strength: Strength| -> Vec<FeedbackLine> {
            let chosen = self.question.fairness.iter().filter(|it| it.1 == strength);
            chosen.map(|(id, _)| FeedbackLine::new(self.setting.transition(id))).collect()
        };
        let claim = FeedbackLine::new(caption(self.setting.document, &self.question.claim));
        let mut rows = vec![
            row("Claim", vec![claim]),
            row("Fair", fair(Strength::Weak)),
            row("Strongly fair", fair(Strength::Strong)),
        ];
        rows.retain(|row| !row.items.is_empty());
        rows
    }

    fn hints(&self, lasso: &Lasso) -> Vec<FeedbackLine> {
        let length = |run: &[TransitionId]| words::count(run.len(), "firing");
        let way_in = length(&lasso.steps);
        let shape = match lasso.cycle.as_deref() {
            None => format!("One run has {way_in}, and needs no loop."),
            Some([]) => format!("One run has {way_in}, and then nothing can fire."),
            Some(cycle) if lasso.steps.is_empty() => {
                format!("One run is a loop of {} from the start.", length(cycle))
            }
            Some(cycle) => format!("One run has {way_in}, and then a loop of {}.", length(cycle)),
        };
        let first = lasso.steps.iter().chain(lasso.cycle.iter().flatten()).next();
        let beginning = first.map(|&id| {
            let text = format!("It begins with {}.", self.setting.transition(id));
            FeedbackLine::new(text).transition(id, "first")
        });
        [FeedbackLine::new(shape)].into_iter().chain(beginning).collect()
    }

    fn judge_guess(&self, guess: Guess, markings: Option<u64>) -> Result<Feedback, Feedback> {
        let said = |grade, text: &str| Feedback::one(grade, FeedbackLine::new(text));
        let has_run = self.counterexample().is_some();
        Ok(match (guess, self.holds()) {
            (Guess::No(Some(run)), Some(false)) if !has_run => {
                let mut feedback = self.judge_run(run)?;
                if feedback.grade != Grade::Right {
                    let advice = "No single run is known to show it, so “no” alone is enough.";
                    feedback.remarks.push(FeedbackLine::new(advice));
                }
                feedback
            }
            (Guess::No(Some(run)), _) => self.judge_run(run)?,
            (_, None) => said(Grade::Undecided, UNKNOWN),
            (Guess::Yes(given), Some(true)) => judge_yes(given, markings, MARKINGS, self.reason()),
            (Guess::Yes(_), Some(false)) => {
                said(Grade::Wrong, "It is not so. Look for what breaks it.")
            }
            (Guess::No(None), Some(true)) => {
                said(Grade::Wrong, "You will find nothing that breaks it.")
            }
            (Guess::No(None), Some(false)) if has_run => {
                said(Grade::Incomplete, "Now add a run that breaks it.")
            }
            (Guess::No(None), Some(false)) => Feedback::one(Grade::Right, self.reason()),
        })
    }
}
