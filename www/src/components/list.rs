//! Markings as buttons, in lists that draw only the rows in view when they are long.

use super::store::{Store, flag};
use crate::state::{Status, ViewAction};
use petricover::internal::search::Element;
use std::rc::Rc;
use yew::prelude::*;

/// Longer lists are windowed. The style sheet lays them out in a column or a row, with items of
/// this height or this width.
const MOST_UNWINDOWED: usize = 80;
const ITEM_HEIGHT: usize = 44;
const ITEM_WIDTH: usize = 180;
const WINDOW: usize = 40;

/// A marking, whose line may break between terms, but not between a count and its place.
pub fn marking_text(spelled: &str) -> Html {
    let term = |term: &str| html! { <><span>{ term.trim_end().to_owned() }</span>{ " " }</> };
    html! { <span class="marking">{ for spelled.split_inclusive(" + ").map(term) }</span> }
}

fn chip(store: &Store, status: Status, element: &Element) -> Html {
    let is_selected = store.selection.element() == Some(&element.marking);
    let marking = Some(element.marking.clone()).filter(|_| !is_selected);
    let spelled = store.spell(&element.marking);
    html! {
        <button
            type="button"
            class={classes!("chip", status.class())}
            aria-pressed={flag(is_selected)}
            title={format!("{spelled}: {}", status.word())}
            onclick={store.on(move || ViewAction::Select(marking.clone()))}
        >
            <span class="chip-sign" aria-hidden="true">{ status.sign() }</span>
            { marking_text(&spelled) }
        </button>
    }
}

pub type Rows = Rc<dyn Fn(std::ops::Range<usize>) -> Vec<Html>>;

#[derive(Properties)]
pub struct ListProps {
    pub label: AttrValue,
    pub len: usize,
    pub rows: Rows,
}

impl PartialEq for ListProps {
    fn eq(&self, other: &Self) -> bool {
        Rc::ptr_eq(&self.rows, &other.rows)
    }
}

#[component]
pub fn List(ListProps { label, len, rows }: &ListProps) -> Html {
    let first = use_state_eq(|| 0);
    let is_windowed = *len > MOST_UNWINDOWED;
    let start = if is_windowed { (*first).min(len - WINDOW) } else { 0 };
    let range = start..if is_windowed { start + WINDOW } else { *len };
    let style = is_windowed.then(|| {
        format!("--before:{start};--all:{len};--height:{ITEM_HEIGHT}px;--width:{ITEM_WIDTH}px")
    });
    let onscroll = move |event: Event| {
        let list = event.target_unchecked_into::<web_sys::Element>();
        let (top, left) = (list.scroll_top() as usize, list.scroll_left() as usize);
        first.set((top / ITEM_HEIGHT + left / ITEM_WIDTH).saturating_sub(WINDOW / 5));
    };
    let items =
        range.clone().zip(rows(range)).map(|(index, row)| html! { <li key={index}>{ row }</li> });
    html! {
        <div class={classes!("list", is_windowed.then_some("windowed"))} {onscroll}>
            <ul aria-label={label.clone()} {style}>{ for items }</ul>
        </div>
    }
}

/// The basis of one search at the iteration shown.
pub fn basis_list(store: &Store, of_baseline: bool, label: &'static str) -> Html {
    let trace = if of_baseline { store.run.baseline.clone() } else { store.run.main.clone() };
    let iteration = store.iteration();
    let len = trace.up_to(iteration).last().map_or(0, |column| column.basis_size);
    let store = store.clone();
    let rows: Rows = Rc::new(move |range| {
        trace.basis(iteration)[range]
            .iter()
            .map(|(status, element)| chip(&store, *status, element))
            .collect()
    });
    html! { <List {label} {len} {rows} /> }
}
