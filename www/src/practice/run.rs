//! A run from the start into the target.

use super::backward::replay;
use super::setting::{PATIENCE, Setting, lacking};
use super::{Feedback, Grade, Posed, Refusal, Remark, Task};
use petricover::internal::certificate::{Certificate, Firing, Witness};
use petricover::internal::format::{Diagnostic, petri};
use petricover::internal::net::{Marking, Node, Target, TransitionId};
use petricover::internal::report::words;
use petricover::internal::upward::OMEGA;
use petricover::internal::{outcome_of, search_for};
use petricover::{Options, Prune, Verdict};
use std::ops::RangeInclusive;

/// An answer is followed firing by firing, so that a fault can be shown where it is.
const MOST_FIRINGS: usize = 100_000;
/// Of the shortest run on an invented net.
const FIRINGS_INVENTED: RangeInclusive<usize> = 5..=7;
/// A hint names at most this many firings.
const LONGEST_OPENING: usize = 6;

/// Nothing if there are too many.
fn unroll(steps: &[Firing]) -> Option<Vec<TransitionId>> {
    let mut run = Vec::new();
    for step in steps {
        match step {
            Firing::Once(id) => run.push(*id),
            Firing::Repeat(times, body) => {
                let (body, times) = (unroll(body)?, usize::try_from(*times).ok()?);
                body.len().checked_mul(times).filter(|&length| length <= MOST_FIRINGS)?;
                run.extend(body.repeat(times));
            }
        }
        if run.len() > MOST_FIRINGS {
            return None;
        }
    }
    Some(run)
}

/// That of the backward search is a shortest one.
fn shortest(setting: &Setting) -> Option<Witness> {
    replay(setting, Prune::None).ok()?.outcome?.witness().cloned()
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
    shortest(setting).and_then(|witness| unroll(&witness.steps)).is_some_and(|run| {
        let used = setting.net().transition_ids().filter(|id| run.contains(id));
        FIRINGS_INVENTED.contains(&run.len()) && used.count() > 2
    })
}

fn spell_run(setting: &Setting, steps: &[Firing]) -> String {
    let step = |step: &Firing| match step {
        Firing::Once(id) => setting.typed(Node::Transition(*id)),
        Firing::Repeat(times, body) => format!("({}) × {times}", spell_run(setting, body)),
    };
    let text = steps.iter().map(step).collect::<Vec<_>>().join(" ");
    if text.is_empty() { "none".into() } else { text }
}

pub fn pose<'a>(setting: &'a Setting) -> Result<Posed<'a>, Refusal> {
    let (target, system) = (setting.target()?, setting.system);
    if target.markings().is_none() && system.initial.iter().any(|start| start.at_least) {
        return Err("For such a target a run needs one start, and this net has many.".into());
    }
    if system.initial.iter().zip(system.net.counted_places()).any(|it| it.0.at_least && it.1) {
        return Err("A special arc counts an “at least” place, so a run needs one start.".into());
    }
    let witness = some_run(setting, target)?;
    let run = unroll(&witness.steps).ok_or("The run that was found is too long to do by hand.")?;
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
    let beginning = Remark::new(format!("It begins with {}.", names.join(" ")));
    let task = Task {
        number: 0,
        count: 1,
        title: title.into(),
        prompt: Remark::new(format!("Fire transitions from the start until the marking {prompt}.")),
        givens,
        form: "Transitions in their order, as in t1 t2, or (t1 t2) * 3.".into(),
        hints: vec![
            Remark::new(ending).transition(last, "last"),
            beginning.transition(run[0], "first"),
        ],
        solution: spell_run(setting, &witness.steps),
    };
    Ok(Posed { task, judge: Box::new(move |text| judge(setting, target, text)) })
}

/// The checker of certificates decides. Following the run only finds the words.
fn judge(setting: &Setting, target: &Target, text: &str) -> Result<Feedback, Diagnostic> {
    let (system, steps) = (setting.system, petri::read_run(text, &setting.names)?);
    let too_long = || Diagnostic::error(format!("a run may have up to {MOST_FIRINGS} firings"));
    let run = unroll(&steps).ok_or_else(too_long)?;
    let start =
        |place| if system.start(place).at_least { OMEGA } else { system.start(place).tokens };
    let mut marking = Marking::join(system.net.place_ids().map(|p| (p, start(p))).collect());
    // More than any run of that length can use up.
    let plenty =
        |count| u64::from(count) * if count == OMEGA { MOST_FIRINGS as u64 + 2 } else { 1 };
    let initial = marking.iter().map(|&(place, count)| (place, plenty(count))).collect();
    for (&id, turn) in run.iter().zip(1..) {
        marking = match setting.fire(&marking, id) {
            Ok(after) => after,
            Err(place) => {
                let why = setting.shortage(&marking, id, place);
                let remark = Remark::new(format!("Firing {turn} is not possible: {why}."));
                let remark = remark.at(&marking).transition(id, "stuck").place(place, "stops it");
                return Ok(Feedback::one(Grade::Wrong, remark));
            }
        };
    }
    let end = format!("Your run ends in {}", setting.spell(&marking));
    if Certificate::Unsafe(Witness { initial, steps }).check_target(system, target, || None).is_ok()
    {
        let verb = if target.markings().is_some() { "covers" } else { "is in" };
        let remark = Remark::new(format!("{end}, which {verb} the target.")).at(&marking);
        return Ok(Feedback::one(Grade::Right, remark));
    }
    Ok(Feedback::one(Grade::Incomplete, shortfall(setting, target, &marking, &end).at(&marking)))
}

fn shortfall(setting: &Setting, target: &Target, marking: &Marking, end: &str) -> Remark {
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
        let remark = Remark::new(format!("{end}, and the target needs {all}."));
        return lacks.fold(remark, |it, (place, more)| it.place(place, format!("{more} more")));
    }
    let enabled = setting.net().transition_ids().find(|&id| setting.fire(marking, id).is_ok());
    match enabled.filter(|_| *target == Target::Deadlock) {
        Some(id) => {
            let text = format!("{end}, where {} can still fire.", setting.transition(id));
            Remark::new(text).transition(id, "enabled")
        }
        None => Remark::new(format!("{end}, which is not in the target.")),
    }
}
