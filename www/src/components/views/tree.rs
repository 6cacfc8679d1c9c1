//! The Tree view: where each marking came from, and what became of it.

use super::algorithm::algorithm;
use crate::browser::host;
use crate::components::diagram::{Click, Scenery, key_entry, use_diagram, use_room};
use crate::components::store::{Store, button, flag, paragraph, sometimes};
use crate::drawing::{Medium, Pick, TreeDrawing};
use crate::state::{Action, Beat, Mode, Redundancy, RunAction, TreeAction, ViewAction};
use gloo_timers::callback::Timeout;
use petricover::internal::report::words;
use std::rc::Rc;
use yew::prelude::*;

/// How long the beats of a step take, in milliseconds. `tree.css` fills this time.
const MOTION: u32 = 900;
const INVITATION: &str = "Step finds what could come just before this.";

/// Whether the beats of the iteration that was just stepped to are playing.
#[hook]
fn use_motion(store: &Store) -> bool {
    let (here, redraw) = ((store.run.epoch, store.cursor()), use_force_update());
    let (seen, timer) = (use_mut_ref(|| here), use_mut_ref(|| None));
    let before = seen.replace(here);
    if before != here {
        let is_hurried = store.is_busy() || (store.run.is_playing() && store.pace() < MOTION);
        let is_step = (before.0, before.1 + 1) == here && !store.is_line_by_line();
        let own = Rc::downgrade(&timer);
        *timer.borrow_mut() = (is_step && !is_hurried && !host::prefers_stillness()).then(|| {
            Timeout::new(MOTION, move || {
                drop(own.upgrade().map(|timer| timer.take()));
                redraw.force_update();
            })
        });
    }
    timer.borrow().is_some()
}

fn toggle(store: &Store, name: &'static str, is_on: bool, action: fn() -> TreeAction) -> Html {
    let onclick = store.on(move || ViewAction::Tree(action()));
    html! {
        <button type="button" class="toggle" aria-pressed={flag(is_on)} {onclick}>{ name }</button>
    }
}

fn bar(store: &Store, drawing: &TreeDrawing) -> Html {
    let (options, first) = (&store.views.tree, drawing.first_iteration);
    let earlier = store.on(move || RunAction::GoTo(first.saturating_sub(1)));
    let fold_again = store.on(|| ViewAction::Tree(TreeAction::FoldAgain));
    let (spare, slow_down) = (|| TreeAction::ToggleSpared, || TreeAction::ToggleLineByLine);
    let can_spare =
        store.has_spared() || (options.shows_spared && !store.run.is_refuted_up_front());
    html! {
        <div class="tree-bar">
            <ul class="tree-key" aria-label="Key">
                { for drawing.paints().map(key_entry) }
            </ul>
            if first > 0 { { button("link", &format!("{first} earlier"), true, earlier) } }
            if !options.unfolded.is_empty() { { button("link", "Fold", true, fold_again) } }
            if can_spare { { toggle(store, "What pruning spared", options.shows_spared, spare) } }
            { toggle(store, "Line by line", options.is_line_by_line, slow_down) }
        </div>
    }
}

#[component]
pub fn TreeView(store: &Store) -> Html {
    let (room, is_moving) = (use_room(), use_motion(store));
    let is_finding = is_moving || store.beat() == Beat::Find;
    let redundancy = if is_finding { Redundancy::Shown } else { Redundancy::Hidden };
    let medium = Medium::Page(room.size[0]);
    // Dragging a node of the net redraws the page in each frame, and must not lay out a tree.
    let known = [&store.run.main, &store.run.baseline].map(|trace| trace.columns.len());
    let search = (store.run.epoch, known, store.cursor(), store.beat());
    let wishes = (store.views.tree.clone(), store.selection.element().cloned(), store.notation());
    let drawing = use_memo((search, wishes, medium, redundancy), |_| {
        TreeDrawing::new(store, medium, redundancy)
    });
    let (clicked, first) = (Rc::clone(&drawing), drawing.first_iteration);
    let diagram = use_diagram(&Scenery {
        diagram: &drawing.diagram,
        label: "Tree",
        room: &room,
        selected: drawing.selected,
        followed: drawing.newest,
        openings: store.views.tree.unfolded.len(),
        click: &|card| match drawing.picks[card] {
            Pick::Nothing => Click::Ignored,
            Pick::Select(_) => Click::Selects,
            Pick::Unfold(_) => Click::Opens,
        },
        has_arrow_keys: store.shell.mode != Mode::Presentation,
        on_card: sometimes(&store.dispatch, move |card| clicked.action(card).map(Action::View)),
        on_heading: store.dispatch.reform(move |index| RunAction::GoTo(first + index).into()),
    });
    let note = match store.input.model.as_ref() {
        Some(model) if !drawing.common.is_empty() => {
            paragraph("note", format!("“…” is {}.", words::short_sum(model.net(), &drawing.common)))
        }
        _ if store.cursor() == 0 && store.can_step() => paragraph("note invitation", INVITATION),
        _ => Html::default(),
    };
    html! {
        <div class={classes!("tree", is_moving.then_some("moving"))}>
            { bar(store, &drawing) }
            <div class="tree-body">
                <div class="tree-picture">
                    { diagram }
                    { note }
                </div>
                if store.is_line_by_line() { { algorithm(store) } }
            </div>
        </div>
    }
}
