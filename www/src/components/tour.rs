//! The offer of a tour, and the card that leads through it.

use super::term::prose;
use super::widgets::{button, paragraph, sign_button};
use super::wiring::Dispatch;
use crate::browser::host;
use crate::gallery;
use crate::state::{Action, Mode, ShellAction, TOUR, Tour};
use yew::prelude::*;

/// A link, since the tour needs the ferry, and Back should find the net that was open.
pub fn tour_link(dispatch: &Callback<Action>) -> Html {
    let onclick = dispatch.on(|| {
        host::focus(".tour .primary");
        ShellAction::Tour(Tour::At(0))
    });
    html! { <a href={format!("#example={}", gallery::FIRST)} {onclick}>{ "Take the tour" }</a> }
}

pub fn offer(dispatch: &Callback<Action>, tour: Tour, mode: Mode) -> Option<Html> {
    (tour == Tour::Offered && mode == Mode::Full).then(|| {
        html! { <p class="offer">{ "New here? " }{ tour_link(dispatch) }</p> }
    })
}

pub fn card(dispatch: &Callback<Action>, tour: Tour) -> Html {
    let Tour::At(number) = tour else { return Html::default() };
    let (stop, is_last) = (&TOUR[number], number + 1 == TOUR.len());
    let go = |tour: Tour| dispatch.on(move || ShellAction::Tour(tour));
    let onward = if is_last { "Done" } else { "Next" };
    html! {
        <section class="tour" aria-label="Tour">
            <div aria-live="polite">
                <h2>{ stop.title }</h2>
                { prose("", stop.text) }
            </div>
            <div class="buttons">
                { button("primary", onward, true, go(Tour::to(number + 1))) }
                { button("quiet", "Previous", number > 0, go(Tour::At(number.saturating_sub(1)))) }
                { paragraph("note", format!("{} of {}", number + 1, TOUR.len())) }
                { sign_button("✕", "End the tour", true, go(Tour::Over)) }
            </div>
        </section>
    }
}
