//! "Your turn": the choice of exercise, its task, the answer and what is said of it.

use super::entry::Entry;
use super::prefix_so_far::PrefixPicture;
use super::switches::algorithm_switch;
use super::term::{glossed, prose};
use super::widgets::{button, flag, marked_up, message, paragraph, sign_button};
use super::wiring::{Dispatch, Wired};
use crate::browser::host;
use crate::lesson::SEEDS;
use crate::practice::{
    Exercise, Feedback, FeedbackLine, Given, Grade, Over, Task, Wanted, suits_prefix_exercises,
};
use crate::state::{
    Action, CanvasAction, InputAction, Mode, NetOrigin, Posing, PracticeAction, PracticeTab,
    Spelling, Tool,
};
use petricover::internal::report::words;
use yew::prelude::*;

const HOW_TO_SET: &str = "\
    Conditions have “;” between them: a property such as live or not bounded, never or can \
    before a target, or claim before a claim's name or a formula. “allow fairness” lets fair lines \
    be added. You can lock names, start, arcs, or single nodes. The task then starts from the net \
    as it is now.";

const ELSEWHERE: &str = "Choose another exercise, or do this one on a practice net.";
const EXERCISES: [(Exercise, &str); 7] = [
    (Exercise::Backward, "Next iteration"),
    (Exercise::Pruning, "What is pruned"),
    (Exercise::Graph, "Next node"),
    (Exercise::Run, "Find a run"),
    (Exercise::PlaceInvariant, "Structure"),
    (Exercise::Property, "Yes or no"),
    (Exercise::Mend, "Mend"),
];
const STRUCTURES: [(Exercise, &str); 4] = [
    (Exercise::PlaceInvariant, "Place invariant"),
    (Exercise::TransitionInvariant, "Transition invariant"),
    (Exercise::Siphon, "Siphon"),
    (Exercise::Trap, "Trap"),
];
/// It is listed only for a net that suits it.
const PREFIX: (Exercise, &str) = (Exercise::Extensions, "Prefix");
const PREFIXES: [(Exercise, &str); 3] = [
    (Exercise::Extensions, "Next events"),
    (Exercise::Cutoff, "Cut-off?"),
    (Exercise::Concurrent, "Concurrent?"),
];
/// The first of each stands for all in the list of exercises.
const GROUPS: [(&str, &[(Exercise, &str)]); 2] =
    [("Structure", &STRUCTURES), ("Prefix", &PREFIXES)];

fn toggle(class: &'static str, text: &str, is_on: bool, onclick: Callback<MouseEvent>) -> Html {
    html! {
        <button type="button" {class} aria-pressed={flag(is_on)} {onclick}>
            { text.to_owned() }
        </button>
    }
}

fn menu(
    dispatch: &Callback<Action>,
    label: &'static str,
    all: &[(Exercise, &str)],
    chosen: Exercise,
) -> Html {
    let item = |&(exercise, name): &(Exercise, &str)| {
        toggle("", name, exercise == chosen, dispatch.on(move || PracticeAction::Choose(exercise)))
    };
    html! { <div class="switch" role="group" aria-label={label}>{ for all.iter().map(item) }</div> }
}

fn light(dispatch: &Callback<Action>, remark: &FeedbackLine) -> Callback<MouseEvent> {
    let spot = remark.spot.clone();
    dispatch.on(move || PracticeAction::Light(spot.clone()))
}

fn given(tab: &Wired<PracticeTab>, given: &Given) -> Html {
    let item = |item: &FeedbackLine| {
        if item.spot == Default::default() {
            return html! { <span class="given">{ item.text.clone() }</span> };
        } else if !given.is_choice {
            return button("given", &item.text, true, light(&tab.dispatch, item));
        }
        let FeedbackLine { text, spot, .. } = item.clone();
        let choose = tab.on(move || PracticeAction::Toggle(text.clone(), spot.clone()));
        toggle("given choice", &item.text, tab.has_chosen(&item.text), choose)
    };
    html! {
        <div class="givens" role="group" aria-label={given.label.clone()}>
            <span>{ glossed(&given.label) }</span>
            <div class="buttons">{ for given.items.iter().map(item) }</div>
        </div>
    }
}

/// Each can be shown on the net, if it has something to show there.
fn remarks(tab: &Wired<PracticeTab>, all: &[FeedbackLine]) -> Html {
    let item = |remark: &FeedbackLine| {
        let has_spot = remark.spot != Default::default();
        let is_lit = tab.spot() == Some(&remark.spot);
        html! {
            <li>
                { marked_up(&remark.text) }
                if is_lit { { marked_up(&remark.proof) } }
                if has_spot && !is_lit {
                    { button("link", "Show on the net", true, light(&tab.dispatch, remark)) }
                }
            </li>
        }
    };
    html! { <ul class="remarks">{ for all.iter().map(item) }</ul> }
}

fn card(class: &'static str, heading: &'static str, content: Html) -> Html {
    html! { <div class={classes!("card", class)}><h3>{ heading }</h3>{ content }</div> }
}

fn feedback(tab: &Wired<PracticeTab>, feedback: &Feedback) -> Html {
    let (class, heading) = match feedback.grade {
        Grade::Right if tab.attempt().is_shown => ("basis", "One right answer"),
        Grade::Right => ("added is-right", "Right"),
        Grade::Incomplete => ("deferred", "That is right so far, but not all"),
        Grade::Wrong => ("pruned", "Not quite"),
        Grade::Unreadable => ("removed", "That cannot be read"),
        Grade::Undecided => ("deferred", "That is too hard to check"),
        Grade::Ambiguous => {
            let reading = |FeedbackLine { text, .. }: &FeedbackLine| {
                let meant = text.clone();
                button("given", text, true, tab.on(move || PracticeAction::Mean(meant.clone())))
            };
            let readings = feedback.remarks.iter().map(reading);
            let choice = html! { <div class="buttons">{ for readings }</div> };
            return card("deferred", "That can be read in two ways. Which do you mean?", choice);
        }
    };
    card(class, heading, remarks(tab, &feedback.remarks))
}

fn another(tab: &Wired<PracticeTab>, class: &'static str) -> Html {
    if tab.rules.keeps_net {
        return Html::default();
    }
    let seed = || (js_sys::Math::random() * f64::from(SEEDS)) as u32;
    let invent = tab.on(move || PracticeAction::Another(seed()));
    button(class, "Another one", tab.input.current().is_some(), invent)
}

fn head(tab: &Wired<PracticeTab>, task: &Task) -> Html {
    let &Task { number, count, .. } = task;
    let solved = &tab.attempt().solved;
    let go = |to: usize| tab.on(move || PracticeAction::GoTo(to));
    let tally =
        if solved.is_empty() { String::new() } else { format!(", {} solved", solved.len()) };
    html! {
        <div class="task-head">
            <h2>{ task.title.clone() }</h2>
            if count > 1 && tab.practice.only.is_none() {
                <div class="buttons">
                    { sign_button("‹", "Previous task", number > 0, go(number.saturating_sub(1))) }
                    { paragraph("note", format!("Task {} of {count}{tally}", number + 1)) }
                    { sign_button("›", "Skip this task", number + 1 < count, go(number + 1)) }
                </div>
            }
        </div>
    }
}

/// How the answer is read, while it is typed.
fn echo(tab: &Wired<PracticeTab>, task: &Task) -> Html {
    let text = match tab.readings() {
        None => String::new(),
        Some(Err(cause)) => format!("Not read yet: {cause}"),
        Some(Ok(readings)) => {
            let told = |reading: &String| match (task.wanted, reading.split("; ").count()) {
                (Wanted::Markings, count) if reading != "none" => {
                    format!("{}: `{reading}`", words::count(count, "marking"))
                }
                _ => format!("`{reading}`"),
            };
            format!("Read as {}", readings.iter().map(told).collect::<Vec<_>>().join(", or as "))
        }
    };
    message("note echo", &text)
}

fn answer_field(tab: &Wired<PracticeTab>) -> Html {
    html! {
        <input
            type="text"
            spellcheck="false"
            autocomplete="off"
            autocapitalize="off"
            aria-label="Your answer"
            aria-describedby="answer-form"
            placeholder="Your answer"
            value={tab.attempt().answer}
            oninput={tab.dispatch.on_value(|text| Some(PracticeAction::Type(text).into()))}
        />
    }
}

fn form(tab: &Wired<PracticeTab>, task: &Task, is_done: bool) -> Html {
    let (attempt, next) = (tab.attempt(), tab.task_beside(task, 1));
    let name = if is_done && next.is_some() { "Next task" } else { "Check" };
    // Enter may come before the last key is drawn, so the state decides what it does.
    let submit: Callback<()> = tab.on(|| PracticeAction::Submit);
    let onsubmit = submit.reform(|event: SubmitEvent| event.prevent_default());
    let (is_leading, is_net) = (!is_done || next.is_some(), task.wanted == Wanted::Net);
    let is_blank = attempt.answer.trim().is_empty();
    let takes_vectors = matches!(
        task.wanted,
        Wanted::Markings | Wanted::Places | Wanted::Sum(Over::Places) | Wanted::Cutoff
    );
    let spelling = Spelling { net: tab.input.net(), wanted: tab.notation };
    let order = spelling.net.filter(|_| takes_vectors && spelling.offers_vectors());
    let order = order.map(|net| format!(" Vectors list {}.", words::vector_order(net)));
    let given = tab.practice.brief.clone().unwrap_or_default().given;
    let restart = tab.on(move || InputAction::Type(given.clone(), 0.0));
    let (hint, show) = (tab.on(|| PracticeAction::Hint), tab.on(|| PracticeAction::ShowMe));
    let (class, is_idle) = (is_leading.then_some("primary"), flag(is_blank && !is_net));
    html! {
        <form {onsubmit}>
            <div class="buttons">
                if !is_net { { answer_field(tab) } }
                <button type="submit" {class} aria-disabled={is_idle}>{ name }</button>
                if is_net { { button("", "Start again", !is_blank, restart) } }
            </div>
            if !is_net { { echo(tab, task) } }
            <p class="note" id="answer-form">{ task.form.clone() }{ order }</p>
            <div class="buttons">
                if matches!(task.wanted, Wanted::Run | Wanted::Lasso) {
                    { button(
                        "",
                        "Fire on the net",
                        !tab.is_playing,
                        tab.on(|| CanvasAction::UseTool(Tool::Fire)),
                    ) }
                }
                if !is_net { { button("", "Hint", attempt.hints < task.hints.len(), hint) } }
                if tab.can_show_solution() { { button("", "Show me", true, show) } }
                { another(tab, if is_leading { "" } else { "primary" }) }
            </div>
        </form>
    }
}

/// For whoever sets a net to be mended.
fn brief(tab: &Wired<PracticeTab>) -> Html {
    let brief = tab.practice.brief.clone().unwrap_or_default();
    let (goal, locked) = (brief.goal.clone(), brief.locked.clone());
    let set = |goal, locked| Some(PracticeAction::Set { goal, locked }.into());
    let set_goal = tab.dispatch.on_value(move |goal| set(goal, locked.clone()));
    let set_locks = tab.dispatch.on_value(move |locked| set(goal.clone(), locked));
    let field = |name: &'static str, placeholder: &'static str, value, onchange| {
        html! {
            <label class="field grow">
                <span>{ name }</span>
                <Entry {placeholder} {value} {onchange} />
            </label>
        }
    };
    html! {
        <details class="brief">
            <summary>{ "Set the task" }</summary>
            { field("Conditions", "live; never 2 busy", brief.goal, set_goal) }
            { field("Locked", "names, start", brief.locked, set_locks) }
            { paragraph("note", HOW_TO_SET) }
        </details>
    }
}

fn task(tab: &Wired<PracticeTab>, task: &Task) -> Html {
    let attempt = tab.attempt();
    let is_current = tab.is_feedback_current();
    let is_done = tab.is_task_done();
    let hints = &task.hints[..attempt.hints.min(task.hints.len())];
    let said = tab.checking().map(|checking| match checking {
        Ok(said) => feedback(tab, said),
        Err(cause) => paragraph("text-error", cause),
    });
    let is_backward = tab.practice.exercise == Exercise::Backward;
    let can_switch = is_backward && !tab.rules.sets_task && tab.screen.mode == Mode::Full;
    let class = classes!("feedback", (!is_current).then_some("outdated"));
    html! {
        <>
            { head(tab, task) }
            if !task.method.is_empty() {
                <div class="buttons method">
                    { paragraph("note", format!("This follows {}.", task.method)) }
                    if can_switch { { algorithm_switch(&tab.dispatch, tab.settings) } }
                </div>
            }
            { prose("prompt", &task.prompt.text) }
            { for task.givens.iter().map(|it| given(tab, it)) }
            if let Some((model, shown)) = tab.input.current().cloned().zip(task.prefix.clone()) {
                <PrefixPicture {model} {shown} has_large_type={tab.screen.has_large_type} />
            }
            { form(tab, task, is_done) }
            <div {class} aria-live="polite">{ said }</div>
            <div class="hints" aria-live="polite">
                if !hints.is_empty() && !is_done {
                    { card("removed", "Hints", remarks(tab, hints)) }
                }
            </div>
        </>
    }
}

#[component]
pub fn YourTurn(tab: &Wired<PracticeTab>) -> Html {
    // On a small screen, both would appear below the fold.
    let has_feedback = tab.checking().is_some() && tab.is_feedback_current();
    use_effect_with(has_feedback, |_| host::bring_into_view(".feedback:not(.outdated) > *"));
    use_effect_with(tab.attempt().hints, |_| host::bring_into_view(".hints > *"));
    let exercise = tab.practice.exercise;
    let group = GROUPS.into_iter().find(|(_, members)| members.iter().any(|it| it.0 == exercise));
    let chosen = group.map_or(exercise, |(_, members)| members[0].0);
    let suits_prefix = use_memo(tab.input.model.clone(), |model| {
        model.as_ref().is_some_and(|model| suits_prefix_exercises(&model.document))
    });
    let prefix = (*suits_prefix || chosen == PREFIX.0).then_some(PREFIX);
    let listed: Vec<_> = EXERCISES.into_iter().chain(prefix).collect();
    let content = match tab.posing() {
        Posing::Task(posed) => task(tab, posed),
        Posing::Waiting => paragraph("note", "Preparing the task…"),
        Posing::Refused(why) => html! {
            <>
                { prose("prompt", why) }
                if !tab.rules.keeps_net { { paragraph("note", ELSEWHERE) } }
                <div class="buttons">{ another(tab, "primary") }</div>
            </>
        },
    };
    let back = match &tab.practice.origin {
        NetOrigin::Invented(own) => {
            let label = format!("Back to your net, “{}”", own.name);
            button("link", &label, true, tab.on(|| PracticeAction::BackToOwnNet))
        }
        _ => paragraph("note", "This is no exam: the solver is a tab away. Nothing is sent."),
    };
    let is_free = !tab.rules.sets_task;
    html! {
        <div class="practice" role="tabpanel" aria-label="Your turn">
            if is_free {
                <div class="exercises">
                    { menu(&tab.dispatch, "Exercise", &listed, chosen) }
                    if let Some((label, members)) = group {
                        { menu(&tab.dispatch, label, members, exercise) }
                    }
                </div>
            }
            <div class="task">
                { content }
                if is_free && exercise == Exercise::Mend { { brief(tab) } }
            </div>
            <div class="practice-foot">{ back }</div>
        </div>
    }
}
