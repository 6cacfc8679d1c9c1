//! The basis beside a picture: all of a small one, and of a large one the way to the Basis view.

use super::matrix::ROW_STOP;
use crate::components::term::glossed;
use crate::components::widgets::{button, flag, marking_text, paragraph};
use crate::components::wiring::{Dispatch, Wired, then_focus};
use crate::drawing::Vector;
use crate::drawing::diagram::{text_width, wrapped};
use crate::state::{Action, BackwardTab, BasisRow, Selection, View, ViewAction};
use yew::prelude::*;

/// A larger basis is not listed here, whatever the room.
const MOST_LISTED: usize = 40;
/// In em, as the style sheet has them: what a marking needs beside its text, and a line of that.
const CHIP: Vector = [2.3, 0.75];
const LINE: f64 = 1.25;

/// Whether the markings have room when they fill lines as words do.
fn fit(texts: &[String], [width, height]: Vector) -> bool {
    let mut left = 0.0;
    let mut top = 0.0;
    let mut bottom = 0.0_f64;
    for text in texts {
        let wide = (text_width(text) + CHIP[0]).min(width);
        if left + wide > width {
            left = 0.0;
            top = bottom;
        }
        let lines = wrapped(text, width - CHIP[0]).len();
        left += wide;
        bottom = bottom.max(top + CHIP[1] + LINE * lines as f64);
    }
    bottom <= height
}

fn chip(dispatch: &Callback<Action>, selection: &Selection, row: &BasisRow, spelled: &str) -> Html {
    let is_selected = selection.element() == Some(&row.marking);
    let marking = (!is_selected).then(|| (*row.marking).clone());
    html! {
        <li>
            <button
                type="button"
                class={classes!("chip", row.status.class())}
                aria-pressed={flag(is_selected)}
                onclick={dispatch.on(move || ViewAction::Select(marking.clone()))}
            >
                <span class="chip-sign" aria-hidden="true">{ row.status.sign() }</span>
                { marking_text(spelled) }
            </button>
        </li>
    }
}

/// The list, if it fits in one of `rooms`, which are in em; and the index of that room.
pub fn basis_list(tab: &Wired<BackwardTab>, rooms: &[Vector]) -> (Option<usize>, Html) {
    let search = &tab.search;
    let (trace, iteration) = (search.run.shown_trace(), search.iteration());
    let size = trace.up_to(iteration).last().map_or(0, |column| column.basis_size);
    let spelled = |iteration| {
        let size = trace.up_to(iteration).last()?.basis_size;
        let rows = (size <= MOST_LISTED).then(|| trace.basis_rows(iteration))?;
        let texts: Vec<String> = rows.iter().map(|row| search.spell(&row.marking)).collect();
        Some((rooms.iter().position(|&room| fit(&texts, room))?, rows, texts))
    };
    let (room, content) = match spelled(iteration) {
        Some((room, rows, texts)) => {
            let chips = rows
                .iter()
                .zip(&texts)
                .map(|(row, text)| chip(&tab.dispatch, &tab.selection, row, text));
            (Some(room), html! { <ul aria-label="Current basis">{ for chips }</ul> })
        }
        None => {
            let show = then_focus(ROW_STOP, tab.on(|| ViewAction::Show(View::Basis)));
            (None, button("link", &format!("Show all {size} markings"), true, show))
        }
    };
    let is_spared = search.run.is_refuted_up_front();
    let title = if is_spared { "Without pruning" } else { "The basis now" };
    let list = html! {
        <div class={classes!("basis-now", is_spared.then_some("spared"))}>
            <h2>{ glossed(title) }</h2>
            { content }
            if size == 0 { { paragraph("note", "It is empty.") } }
        </div>
    };
    (room, list)
}
