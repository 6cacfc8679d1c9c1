//! "Your turn": the choice of exercise, its task, the answer and what is said of it.

use super::store::{Store, button, flag, marked_up, paragraph, sign_button};
use super::term::{glossed, prose};
use crate::practice::{Exercise, Feedback, Given, Grade, Remark, Task};
use crate::state::{CanvasAction, Origin, Posing, PracticeAction, Tool};
use petricover::internal::report::words;
use yew::prelude::*;

/// Seeds are short, so that the title of a practice net is.
const SEEDS: f64 = 100_000.0;

const EXERCISES: [(Exercise, &str); 5] = [
    (Exercise::Backward, "Next iteration"),
    (Exercise::Pruning, "What is pruned"),
    (Exercise::Graph, "Next node"),
    (Exercise::Run, "Find a run"),
    (Exercise::PlaceInvariant, "Structure"),
];
const STRUCTURES: [(Exercise, &str); 4] = [
    (Exercise::PlaceInvariant, "Place invariant"),
    (Exercise::TransitionInvariant, "Transition invariant"),
    (Exercise::Siphon, "Siphon"),
    (Exercise::Trap, "Trap"),
];

fn toggle(class: &'static str, text: &str, is_on: bool, onclick: Callback<MouseEvent>) -> Html {
    html! {
        <button type="button" {class} aria-pressed={flag(is_on)} {onclick}>
            { text.to_owned() }
        </button>
    }
}

fn menu(store: &Store, label: &'static str, all: &[(Exercise, &str)], chosen: Exercise) -> Html {
    let item = |&(exercise, name): &(Exercise, &str)| {
        toggle("", name, exercise == chosen, store.on(move || PracticeAction::Choose(exercise)))
    };
    html! { <div class="switch" role="group" aria-label={label}>{ for all.iter().map(item) }</div> }
}

fn light(store: &Store, remark: &Remark) -> Callback<MouseEvent> {
    let spot = remark.spot.clone();
    store.on(move || PracticeAction::Light(spot.clone()))
}

fn given(store: &Store, given: &Given) -> Html {
    let item = |item: &Remark| {
        if !given.is_choice {
            return button("given", &item.text, true, light(store, item));
        }
        let Remark { text, spot } = item.clone();
        let choose = store.on(move || PracticeAction::Toggle(text.clone(), spot.clone()));
        toggle("given choice", &item.text, store.practice.has_chosen(&item.text), choose)
    };
    html! {
        <div class="givens" role="group" aria-label={given.label.clone()}>
            <span>{ glossed(&given.label) }</span>
            <div class="buttons">{ for given.items.iter().map(item) }</div>
        </div>
    }
}

/// Each can be shown on the net, if it has something to show there.
fn remarks(store: &Store, all: &[Remark]) -> Html {
    let item = |remark: &Remark| {
        let has_spot = remark.spot != Default::default();
        let is_lit = store.spot() == Some(&remark.spot);
        html! {
            <li>
                { marked_up(&remark.text) }
                if has_spot && !is_lit {
                    { button("link", "Show on the net", true, light(store, remark)) }
                }
            </li>
        }
    };
    html! { <ul class="remarks">{ for all.iter().map(item) }</ul> }
}

fn card(class: &'static str, heading: &'static str, content: Html) -> Html {
    html! { <div class={classes!("card", class)}><h3>{ heading }</h3>{ content }</div> }
}

fn feedback(store: &Store, feedback: &Feedback) -> Html {
    let (class, heading) = match feedback.grade {
        Grade::Right if store.practice.attempt().is_shown => ("basis", "One right answer"),
        Grade::Right => ("added", "✓ Right"),
        Grade::Incomplete => ("deferred", "Right so far, but not all"),
        Grade::Wrong => ("pruned", "Not quite"),
        Grade::Unreadable => ("removed", "That cannot be read"),
    };
    card(class, heading, remarks(store, &feedback.remarks))
}

fn another(store: &Store, class: &'static str) -> Html {
    let seed = || (js_sys::Math::random() * SEEDS) as u32;
    let invent = store.on(move || PracticeAction::Another(seed()));
    button(class, "Another one", store.current().is_some(), invent)
}

fn head(store: &Store, task: &Task) -> Html {
    let (&Task { number, count, .. }, solved) = (task, &store.practice.attempt().solved);
    let go = |to: usize| store.on(move || PracticeAction::GoTo(to));
    let tally =
        if solved.is_empty() { String::new() } else { format!(", {} solved", solved.len()) };
    html! {
        <div class="task-head">
            <h2>{ task.title.clone() }</h2>
            if count > 1 {
                <div class="buttons">
                    { sign_button("‹", "Previous task", number > 0, go(number.saturating_sub(1))) }
                    { paragraph("note", format!("Task {} of {count}{tally}", number + 1)) }
                    { sign_button("›", "Skip this task", number + 1 < count, go(number + 1)) }
                </div>
            }
        </div>
    }
}

fn form(store: &Store, task: &Task, is_done: bool) -> Html {
    let attempt = store.practice.attempt();
    let (next, is_blank) = (task.number + 1, attempt.answer.trim().is_empty());
    let (name, action): (_, Callback<()>) = match (is_done, next < task.count) {
        (true, true) => ("Next task", store.on(move || PracticeAction::GoTo(next))),
        _ => ("Check", store.on(|| PracticeAction::Check)),
    };
    let onsubmit = action.reform(|event: SubmitEvent| event.prevent_default());
    let is_leading = !is_done || next < task.count;
    let has_hint = attempt.hints < task.hints.len();
    let order = store.input.model.as_ref().filter(|_| store.offers_vectors());
    let order = order.filter(|_| {
        !matches!(store.practice.exercise, Exercise::Run | Exercise::TransitionInvariant)
    });
    let order = order.map(|model| format!(" Vectors list {}.", words::vector_order(model.net())));
    html! {
        <form {onsubmit}>
            <div class="buttons">
                <input
                    type="text"
                    spellcheck="false"
                    autocomplete="off"
                    autocapitalize="off"
                    aria-label="Your answer"
                    aria-describedby="answer-form"
                    placeholder="Your answer"
                    value={attempt.answer.clone()}
                    oninput={store.on_value(|text| Some(PracticeAction::Type(text).into()))}
                />
                <button type="submit" class={is_leading.then_some("primary")} disabled={is_blank}>
                    { name }
                </button>
            </div>
            <p class="note" id="answer-form">{ task.form.clone() }{ order }</p>
            <div class="buttons">
                if store.practice.exercise == Exercise::Run {
                    { button(
                        "",
                        "Fire on the net",
                        store.canvas.game.is_none(),
                        store.on(|| CanvasAction::UseTool(Tool::Fire)),
                    ) }
                }
                { button("", "Hint", has_hint, store.on(|| PracticeAction::Hint)) }
                { button("", "Show me", true, store.on(|| PracticeAction::ShowMe)) }
                { another(store, if is_leading { "" } else { "primary" }) }
            </div>
        </form>
    }
}

fn task(store: &Store, task: &Task) -> Html {
    let attempt = store.practice.attempt();
    let is_current = attempt.checked.as_ref() == Some(&attempt.answer);
    let is_done = is_current && store.feedback().is_some_and(|it| it.grade == Grade::Right);
    let hints = &task.hints[..attempt.hints.min(task.hints.len())];
    let said = store.checking().map(|checking| match checking {
        Ok(said) => feedback(store, said),
        Err(cause) => paragraph("text-error", cause),
    });
    let class = classes!("feedback", (!is_current).then_some("outdated"));
    html! {
        <>
            { head(store, task) }
            { prose("prompt", &task.prompt.text) }
            { for task.givens.iter().map(|it| given(store, it)) }
            { form(store, task, is_done) }
            <div {class} aria-live="polite">{ said }</div>
            <div class="hints" aria-live="polite">
                if !hints.is_empty() && !is_done {
                    { card("removed", "Hints", remarks(store, hints)) }
                }
            </div>
        </>
    }
}

#[component]
pub fn YourTurn(store: &Store) -> Html {
    let exercise = store.practice.exercise;
    let is_structure = STRUCTURES.iter().any(|it| it.0 == exercise);
    let group = if is_structure { Exercise::PlaceInvariant } else { exercise };
    let content = match store.posing() {
        Posing::Task(posed) => task(store, posed),
        Posing::Waiting => paragraph("note", "Preparing the task…"),
        Posing::Refused(why) => html! {
            <>
                { prose("prompt", why) }
                { paragraph("note", "Choose another exercise, or do this one on a practice net.") }
                <div class="buttons">{ another(store, "primary") }</div>
            </>
        },
    };
    let back = match &store.practice.origin {
        Origin::Invented(own) => {
            let label = format!("Back to your net, “{}”", own.name);
            button("link", &label, true, store.on(|| PracticeAction::BackToOwnNet))
        }
        _ => paragraph("note", "This is practice: nothing is graded, and nothing is sent."),
    };
    html! {
        <div class="practice" role="tabpanel" aria-label="Your turn">
            <div class="exercises">
                { menu(store, "Exercise", &EXERCISES, group) }
                if is_structure { { menu(store, "Structure", &STRUCTURES, exercise) } }
            </div>
            <div class="task">{ content }</div>
            <div class="practice-foot">{ back }</div>
        </div>
    }
}
