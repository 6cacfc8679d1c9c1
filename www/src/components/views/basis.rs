//! One column for each iteration, with what it added, pruned, deferred and removed.

use crate::components::list::{Chips, List, Rows};
use crate::components::store::{Store, button, paragraph};
use crate::state::{RunAction, Status};
use crate::worker::Column;
use std::rc::Rc;
use web_sys::Element;
use yew::prelude::*;

const MOST_COLUMNS: usize = 10;
/// A longer group is folded to its count and its first few.
const MOST_UNFOLDED: usize = 5;
const FEW: usize = 3;

type Unfolded = UseStateHandle<Option<(usize, Status)>>;

fn group(
    chips: &Chips,
    number: usize,
    column: &Rc<Column>,
    index: usize,
    unfolded: &Unfolded,
) -> Html {
    let (status, elements) = column.groups()[index];
    let (is_long, is_open) = (elements.len() > MOST_UNFOLDED, **unfolded == Some((number, status)));
    let len = if is_long && !is_open { FEW } else { elements.len() };
    let (store, column, unfolded) = (chips.store.clone(), Rc::clone(column), unfolded.clone());
    let rows: Rows = Rc::new(move |range| {
        let Some(chips) = Chips::new(&store, true) else { return Vec::new() };
        column.groups()[index].1[range].iter().map(|element| chips.chip(status, element)).collect()
    });
    let label = format!("{} {}", elements.len(), status.word());
    let toggle = Callback::from(move |_| unfolded.set((!is_open).then_some((number, status))));
    html! {
        <div class={classes!("group", status.class())}>
            <p class="group-name">{ label.clone() }</p>
            <List {label} {len} {rows} />
            if is_long {
                { button(
                    "link",
                    &if is_open {
                        "Fold".into()
                    } else {
                        format!("Show all {}", elements.len())
                    },
                    true,
                    toggle,
                ) }
            }
        </div>
    }
}

#[component]
pub fn Columns(store: &Store) -> Html {
    let (strip, unfolded) = (use_node_ref(), use_state(|| None));
    let columns = store.shown_trace().up_to(store.iteration());
    let scrolled = strip.clone();
    use_effect_with((columns.len(), store.run.epoch), move |_| {
        if let Some(strip) = scrolled.cast::<Element>() {
            strip.set_scroll_left(strip.scroll_width());
        }
    });
    let Some(chips) = Chips::new(store, true) else { return Html::default() };
    let first = columns.len().saturating_sub(MOST_COLUMNS);
    let column = |(number, column): (usize, &Rc<Column>)| {
        let groups: Vec<Html> = (0..4)
            .filter(|&index| !column.groups()[index].1.is_empty())
            .map(|index| group(&chips, number, column, index, &unfolded))
            .collect();
        html! {
            <div
                key={number}
                class={classes!("column", (number == store.iteration()).then_some("current"))}
            >
                <button
                    type="button"
                    class="column-name"
                    onclick={store.on(move || RunAction::GoTo(number))}
                >
                    { format!("Iteration {number}") }
                </button>
                if groups.is_empty() { { paragraph("note", "nothing new") } }
                { for groups }
            </div>
        }
    };
    html! {
        <div class="columns" ref={strip}>
            if first > 0 {
                <div class="column earlier">
                    { button(
                        "link",
                        &format!("{first} earlier"),
                        true,
                        store.on(move || RunAction::GoTo(first - 1)),
                    ) }
                </div>
            }
            { columns.iter().enumerate().skip(first).map(column).collect::<Html>() }
            if store.iteration() == 0 && store.can_step() {
                <div class="column invitation">
                    { paragraph("", "Step finds the markings from which one firing covers these.") }
                </div>
            }
        </div>
    }
}
