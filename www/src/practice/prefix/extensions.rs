//! Which events can be added next: the possible extensions, each time that all events of one size
//! are there. After each single event the answer would hardly change.

use super::{Stage, listed};
use crate::practice::answer::{Leaning, TypedEvent, Wanted, read_events};
use crate::practice::setting::Setting;
use crate::practice::{Feedback, FeedbackLine, PosedTask, Refusal, Task};
use petricover::internal::net::{Node, TransitionId};
use petricover::internal::report::prefix::event_name;
use petricover::internal::report::words;
use petricover::internal::search::prefix::{Candidate, EventId};

const RULE: &str = "Look for conditions that are concurrent, one in each place that a transition \
                    takes from. None may follow a cut-off, and the event must be new.";
const COMPLETE: &str = "Each transition that a cut enables has its event, or would follow a \
                        cut-off. So the prefix is complete.";

pub fn pose<'a>(setting: &'a Setting, number: usize) -> Result<PosedTask<'a>, Refusal> {
    let last = Stage::last(setting)?;
    let sizes: Vec<usize> = last.prefix.event_ids().map(|it| last.past(&[it]).len()).collect();
    let begins_size = |&added: &usize| added == 0 || sizes.get(added) != Some(&sizes[added - 1]);
    let stages: Vec<usize> = (0..=sizes.len()).filter(begins_size).collect();
    let number = if number < stages.len() { number } else { 0 };
    let stage = Stage::after(setting, stages[number])?;
    Ok(PosedTask {
        task: Task { number, count: stages.len(), ..task(&stage) },
        judge: Box::new(move |text| {
            Ok(judge(&stage, &read_events(text, &setting.names, Leaning::Likely)?))
        }),
    })
}

/// So that it reads back.
pub fn spell(setting: &Setting, event: &TypedEvent) -> String {
    let name = setting.typed(Node::Transition(event.transition));
    match event.causes.as_deref() {
        None => name,
        Some([]) => format!("{name} after the start"),
        Some(causes) => {
            let causes: Vec<String> = causes.iter().copied().map(event_name).collect();
            format!("{name} after {}", causes.join(", "))
        }
    }
}

fn name(stage: &Stage, candidate: &Candidate) -> String {
    let causes =
        Some(Vec::from_iter(stage.prefix.causes_of(candidate))).filter(|it| !it.is_empty());
    spell(stage.setting, &TypedEvent { transition: candidate.transition, causes })
}

fn task(stage: &Stage) -> Task {
    let names: Vec<String> = stage.candidates.iter().map(|it| name(stage, it)).collect();
    let title = match stage.prefix.events().len() {
        0 => "The first events".into(),
        added => format!("After {}", words::count(added, "event")),
    };
    let tally = match names.len() {
        0 => "Nothing can be added.".into(),
        count => format!("You are looking for {}.", words::count(count, "event")),
    };
    Task {
        title,
        prompt: FeedbackLine::new("Which events can extend this prefix next? Name all."),
        prefix: stage.picture(&[]),
        wanted: Wanted::Events,
        form: "Transitions with “;” between them, or “none”. If one fits in several ways, say \
               where, as in “t after e1, e3”."
            .into(),
        hints: vec![FeedbackLine::new(RULE), FeedbackLine::new(tally)],
        solution: if names.is_empty() { "none".into() } else { names.join("; ") },
        ..Task::default()
    }
}

/// The candidate that fires `transition` once `causes` have, or why there is none.
fn candidate_after(
    stage: &Stage,
    transition: TransitionId,
    causes: &[EventId],
) -> Result<Candidate, Box<FeedbackLine>> {
    let (setting, prefix) = (stage.setting, &stage.prefix);
    for (at, &cause) in causes.iter().enumerate() {
        if let Some(absence) = stage.absence(cause) {
            return Err(absence.into());
        }
        if prefix.event(cause).companion.is_some() {
            let text = format!("{} is a cut-off, so nothing follows it.", event_name(cause));
            return Err(stage.remark_after(&[cause], text).into());
        }
        if let Some(conflict) = causes[..at].iter().find_map(|&it| stage.conflict([it, cause])) {
            return Err(conflict.into());
        }
    }
    let when = match causes {
        [] => "At the start".into(),
        _ => format!("After {}", listed(causes.iter().copied())),
    };
    let marking = stage.marking(causes);
    if let Err(place) = setting.fire(&marking, transition) {
        let (why, badge) = setting.shortage(&marking, transition, place);
        let remark = FeedbackLine::new(format!("{when}, {why}.")).at(&marking);
        return Err(remark.transition(transition, "stuck").place(place, badge).into());
    }
    let cut = stage.cut(causes);
    let fits = |it: &Candidate| {
        it.transition == transition && it.takes.iter().all(|input| cut.contains(input))
    };
    stage.candidates.iter().find(|it| fits(it)).cloned().ok_or_else(|| {
        let known = prefix.event_ids().filter(|&event| fits(&prefix.as_candidate(event)));
        let name = setting.transition(transition);
        let text = format!("{when}, {name} has its event already: {}.", listed(known));
        FeedbackLine::new(text).at(&marking).transition(transition, "").into()
    })
}

/// Why `transition` has no candidate at all.
fn why_none(stage: &Stage, transition: TransitionId) -> FeedbackLine {
    let (setting, prefix) = (stage.setting, &stage.prefix);
    let is_usable =
        |giver: Option<EventId>| giver.is_none_or(|it| prefix.event(it).companion.is_none());
    let is_empty =
        |place: &_| !prefix.conditions().iter().any(|it| it.place == *place && is_usable(it.giver));
    let empty = setting.net().transition(transition).pre().places().find(is_empty);
    let own = prefix.event_ids().filter(|&event| prefix.event(event).transition == transition);
    let why = match (empty, own.clone().next()) {
        (Some(place), _) => format!("no condition in {} can be taken", setting.place(place)),
        (None, Some(_)) => format!("it has {} already, and no other cut enables it", listed(own)),
        (None, None) => "the conditions that it needs are not concurrent".into(),
    };
    let text = format!("{} cannot be added: {why}.", setting.transition(transition));
    let places = empty.map(|place| (Node::Place(place), String::new()));
    FeedbackLine::new(text).transition(transition, "").lighting(places)
}

fn judge(stage: &Stage, answer: &[TypedEvent]) -> Feedback {
    let setting = stage.setting;
    let (mut found, mut faults) = (Vec::new(), Vec::new());
    for TypedEvent { transition, causes } in answer {
        let own: Vec<_> =
            stage.candidates.iter().filter(|it| it.transition == *transition).collect();
        match (causes, &own[..]) {
            (Some(causes), _) => match candidate_after(stage, *transition, causes) {
                Ok(candidate) => found.push(candidate),
                Err(fault) => faults.push(*fault),
            },
            (None, []) => faults.push(why_none(stage, *transition)),
            (None, [only]) => found.push((*only).clone()),
            // Among several, the name alone is that of the one at the start, if there is one.
            (None, _) => found.extend(candidate_after(stage, *transition, &[]).ok()),
        }
    }
    let lack = |candidate: &Candidate| {
        let (id, name) = (candidate.transition, setting.transition(candidate.transition));
        let ways = stage.candidates.iter().filter(|it| it.transition == id).count();
        let text = match ways > 1 && answer.iter().any(|it| it.transition == id) {
            true => format!("{name} fits in more than one way. Say each, with “after”."),
            false => format!("You missed an event of {name}."),
        };
        FeedbackLine::new(text).transition(id, "")
    };
    let mut missed: Vec<_> =
        stage.candidates.iter().filter(|it| !found.contains(it)).map(lack).collect();
    missed.dedup();
    let reason = |candidate: &Candidate| {
        let causes: Vec<EventId> = stage.prefix.causes_of(candidate).collect();
        let (name, marking) = (name(stage, candidate), stage.marking(&causes));
        let text = format!("{name} is new, and enabled in the cut {}.", setting.spell(&marking));
        FeedbackLine::new(text).at(&marking).transition(candidate.transition, "fires")
    };
    let praise = match &stage.candidates[..] {
        [] => vec![FeedbackLine::new(COMPLETE)],
        all => all.iter().map(reason).collect(),
    };
    Feedback::of(faults, missed, praise)
}
