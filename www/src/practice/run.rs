//! A run from the start into the target, and then one for each claim that a run can break.

use super::answer::{Leaning, Wanted, read_run};
use super::backward::replay;
use super::setting::{MOST_FIRINGS, PATIENCE, Setting, lacking};
use super::{Feedback, FeedbackLine, Grade, PosedTask, Refusal, Task, claims};
use crate::link::Settings;
use petricover::internal::certificate::{Certificate, Witness};
use petricover::internal::format::petri;
use petricover::internal::net::{Marking, Target};
use petricover::internal::report::words;
use petricover::internal::upward::OMEGA;
use petricover::internal::{outcome_of, search_for};
use petricover::{Options, Verdict};
use std::ops::RangeInclusive;

/// Of the shortest run on an invented net.
const FIRINGS_INVENTED: RangeInclusive<usize> = 5..=7;
/// A hint names at most this many firings.
const LONGEST_OPENING: usize = 6;

/// That of the backward search is a shortest one.
fn shortest(setting: &Setting) -> Option<Witness> {
    replay(setting, Settings::TEXTBOOK).ok()?.outcome?.witness().cloned()
}

fn some_run(setting: &Setting, target: &Target) -> Result<Witness, Refusal> {
    if let Some(witness) = shortest(setting) {
        return Ok(witness);
    }
    let options = Options::default().timeout(PATIENCE);
    let answer = search_for(setting.system, target.clone(), &options).finish();
    outcome_of(&answer).witness().cloned().ok_or(Refusal::from(match answer.verdict() {
        Verdict::Safe => "No run gets to this net's target, so there is none to find.",
        _ => "It is not known whether any run gets to this net's target.",
    }))
}

/// It takes some planning, and three transitions or more.
pub fn is_worth_doing(setting: &Setting) -> bool {
    shortest(setting).and_then(|witness| setting.unroll(&witness.steps).ok()).is_some_and(|run| {
        let used = setting.net().transition_ids().filter(|id| run.contains(id));
        FIRINGS_INVENTED.contains(&run.len()) && used.count() > 2
    })
}

pub fn pose<'a>(setting: &'a Setting, number: usize) -> Result<PosedTask<'a>, Refusal> {
    let (into_target, breaking) = (pose_target(setting), claims::pose_runs(setting));
    let mut all = match into_target {
        Ok(first) => std::iter::once(first).chain(breaking).collect(),
        Err(_) if !breaking.is_empty() => breaking,
        Err(refusal) if setting.claims().is_empty() => return Err(refusal),
        Err(_) if !setting.system.has_one_start() => {
            return Err("A run that breaks a claim needs one start, and this net has many.".into());
        }
        Err(_) => return Err("No run is known that breaks a claim of this net.".into()),
    };
    let count = all.len();
    let number = if number < count { number } else { 0 };
    Ok(all.swap_remove(number).numbered(number, count))
}

fn pose_target<'a>(setting: &'a Setting) -> Result<PosedTask<'a>, Refusal> {
    let (target, system) = (setting.target()?, setting.system);
    if target.markings().is_none() && !setting.system.has_one_start() {
        return Err("For such a target a run needs one start, and this net has many.".into());
    }
    if system.initial.iter().zip(system.net.counted_places()).any(|it| it.0.at_least && it.1) {
        return Err("A special arc counts an “at least” place, so a run needs one start.".into());
    }
    let witness = some_run(setting, target)?;
    let run = setting
        .unroll(&witness.steps)
        .map_err(|_| "The run that was found is too long to do by hand.")?;
    let Some(&last) = run.last() else {
        return Err("The start is in the target already, so there is no run to find.".into());
    };
    let (title, prompt, givens) = match target.markings() {
        Some(all) => {
            let label = if all.len() == 1 { "Target" } else { "Any of" };
            (
                "A run that covers the target",
                "covers the target".into(),
                vec![setting.given(label, all)],
            )
        }
        None => {
            let text = petri::spell_any_target(setting.net(), target, |p| setting.place(p));
            ("A run into the target", format!("is in the target: {text}"), Vec::new())
        }
    };
    let length = words::count(run.len(), "firing");
    let ending = format!("One run has {length}, and ends with {}.", setting.transition(last));
    let opening = &run[..LONGEST_OPENING.min(run.len().div_ceil(2))];
    let names: Vec<&str> = opening.iter().map(|&id| setting.transition(id)).collect();
    let beginning = FeedbackLine::new(format!("It begins with {}.", names.join(" ")));
    let task = Task {
        title: title.into(),
        prompt: FeedbackLine::new(format!(
            "Fire transitions from the start until the marking {prompt}."
        )),
        givens,
        form: "Transitions in their order, as in t1 t2, or (t1 t2) * 3.".into(),
        hints: vec![
            FeedbackLine::new(ending).transition(last, "last"),
            beginning.transition(run[0], "first"),
        ],
        solution: setting.spell_run(&witness.steps),
        wanted: Wanted::Run,
        ..Task::default()
    };
    Ok(PosedTask { task, judge: Box::new(move |text| judge(setting, target, text)) })
}

/// The checker of certificates decides. Following the run only finds the words.
fn judge(setting: &Setting, target: &Target, text: &str) -> Result<Feedback, Feedback> {
    let (system, steps) = (setting.system, read_run(text, &setting.names, Leaning::Likely)?);
    let run = setting.unroll(&steps)?;
    let start =
        |place| if system.start(place).at_least { OMEGA } else { system.start(place).tokens };
    let marking = Marking::join(system.net.place_ids().map(|p| (p, start(p))).collect());
    // More than any run of that length can use up.
    let plenty =
        |count| u64::from(count) * if count == OMEGA { MOST_FIRINGS as u64 + 2 } else { 1 };
    let initial = marking.iter().map(|&(place, count)| (place, plenty(count))).collect();
    let marking = setting.follow(marking, &run)?.swap_remove(run.len());
    let end = format!("Your run ends in {}", setting.spell(&marking));
    if Certificate::Unsafe(Witness { initial, steps })
        .check_target(system, &target.to_condition())
        .is_ok()
    {
        let verb = if target.markings().is_some() { "covers" } else { "is in" };
        let remark = FeedbackLine::new(format!("{end}, which {verb} the target.")).at(&marking);
        return Ok(Feedback::one(Grade::Right, remark));
    }
    Ok(Feedback::one(Grade::Incomplete, shortfall(setting, target, &marking, &end).at(&marking)))
}

fn shortfall(setting: &Setting, target: &Target, marking: &Marking, end: &str) -> FeedbackLine {
    let gap = |wanted: &&Marking| -> u64 {
        wanted.iter().map(|&(p, count)| u64::from(count.saturating_sub(marking.count(p)))).sum()
    };
    if let Some(wanted) = target.markings().and_then(|all| all.iter().min_by_key(gap))
        && lacking(marking, wanted).is_some()
    {
        let lacks = wanted.iter().filter(|&&(place, count)| count > marking.count(place));
        let lacks = lacks.map(|&(place, count)| (place, count - marking.count(place)));
        let said = |(place, more)| format!("{more} more in {}", setting.place(place));
        let all: Vec<String> = lacks.clone().map(said).collect();
        let all = words::list(all.iter().map(String::as_str));
        let remark = FeedbackLine::new(format!("{end}, and the target needs {all}."));
        return lacks.fold(remark, |it, (place, more)| it.place(place, format!("{more} more")));
    }
    let enabled = setting.net().transition_ids().find(|&id| setting.fire(marking, id).is_ok());
    match enabled.filter(|_| *target == Target::Deadlock) {
        Some(id) => {
            let text = format!("{end}, where {} can still fire.", setting.transition(id));
            FeedbackLine::new(text).transition(id, "enabled")
        }
        None => FeedbackLine::new(format!("{end}, which is not in the target.")),
    }
}
