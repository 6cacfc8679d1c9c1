//! The frame around each pane, and the dividers between them.

use super::widgets::{button, flag};
use super::wiring::{Dispatch, Wired, sometimes};
use crate::state::{
    Action, Arrangement, Divider, LEAST_SHARE, Pane, ShellAction, TOUR, Tour, WHOLE,
};
use web_sys::Element;
use yew::prelude::*;

/// How far an arrow key moves a divider, in thousandths.
const KEY_STEP: i32 = 20;

pub fn pane_name(pane: Pane) -> &'static str {
    match pane {
        Pane::Net => "net",
        Pane::Text => "text",
        Pane::Search => "search",
        Pane::Reason => "explanation",
        Pane::Tour => "tour",
    }
}

/// Where in the divider's parent the pointer is, while it drags the divider.
fn dragged_share(event: &PointerEvent, is_upright: bool) -> Option<i32> {
    let bar = event.target_unchecked_into::<Element>();
    let frame = bar.parent_element()?.get_bounding_client_rect();
    let part = if is_upright {
        (f64::from(event.client_x()) - frame.x()) / frame.width()
    } else {
        (f64::from(event.client_y()) - frame.y()) / frame.height()
    };
    bar.has_pointer_capture(event.pointer_id()).then_some((part * f64::from(WHOLE)) as i32)
}

fn divider(dispatch: &Callback<Action>, share: i32, divider: Divider, label: &'static str) -> Html {
    let is_upright = divider == Divider::Middle;
    let move_to = move |share| Action::Shell(ShellAction::Divide(divider, share));
    let onpointerdown = |event: PointerEvent| {
        // Capture fails only for a pointer that is already up.
        let _ = event.target_unchecked_into::<Element>().set_pointer_capture(event.pointer_id());
    };
    let onpointermove = sometimes(dispatch, move |event: PointerEvent| {
        Some(move_to(Some(dragged_share(&event, is_upright)?)))
    });
    let onkeydown = sometimes(dispatch, move |event: KeyboardEvent| {
        let wanted = match event.key().as_str() {
            "ArrowLeft" | "ArrowUp" => Some(share - KEY_STEP),
            "ArrowRight" | "ArrowDown" => Some(share + KEY_STEP),
            "Home" => Some(0),
            "End" => Some(WHOLE),
            "Enter" => None,
            _ => return None,
        };
        event.prevent_default();
        Some(move_to(wanted))
    });
    let percent = |share: i32| (100 * share / WHOLE).to_string();
    html! {
        <div
            key="divider"
            class="divider"
            role="separator"
            tabindex="0"
            aria-label={label}
            aria-orientation={if is_upright { "vertical" } else { "horizontal" }}
            aria-valuemin={percent(LEAST_SHARE)}
            aria-valuemax={percent(WHOLE - LEAST_SHARE)}
            aria-valuenow={percent(share)}
            // With the focus, it would take the arrows that step the search.
            onmousedown={|event: MouseEvent| event.prevent_default()}
            ondblclick={dispatch.on(move || move_to(None))}
            {onpointerdown}
            {onpointermove}
            {onkeydown}
        />
    }
}

fn frame(arrangement: &Wired<Arrangement>, pane: Pane, share: i32, content: Html) -> Html {
    let (is_folded, name) = (arrangement.panes.is_folded(pane), pane_name(pane));
    let state = if is_folded { "folded" } else { "open" };
    let unfold = arrangement.on(move || ShellAction::Fold(pane, false));
    let is_toured =
        matches!(arrangement.contents.tour, Tour::At(number) if TOUR[number].pane == pane);
    html! {
        <div
            key={name}
            class={classes!("pane", state, is_toured.then_some("toured"))}
            data-pane={name}
            style={format!("--share:{share}")}
        >
            { content }
            if is_folded { { button("unfold", &format!("Show the {name}"), true, unfold) } }
        </div>
    }
}

/// Lays out the panes, whose insides `content` gives.
pub fn panes(arrangement: &Wired<Arrangement>, content: &dyn Fn(Pane) -> Html) -> Html {
    let column = |panes: &[Pane], between: Divider, label: &'static str, width: i32| {
        let upper = arrangement.share(between);
        let framed = panes.iter().zip([upper, WHOLE - upper]);
        let mut parts: Vec<Html> =
            framed.map(|(&pane, share)| frame(arrangement, pane, share, content(pane))).collect();
        if parts.len() > 1 {
            parts.insert(
                1,
                divider(&arrangement.dispatch, arrangement.share(between), between, label),
            );
        }
        html! { <div key={label} class="stack" style={format!("--share:{width}")}>{ parts }</div> }
    };
    let [left, right] = arrangement.columns();
    let width = arrangement.share(Divider::Middle);
    // The search comes first for the keyboard, though it stands at the right.
    html! {
        <main data-turn={pane_name(arrangement.turn())}>
            { column(right, Divider::Right, "Height of the search", WHOLE - width) }
            { divider(&arrangement.dispatch, width, Divider::Middle, "Width of the net") }
            { column(left, Divider::Left, "Height of the net", width) }
        </main>
    }
}

/// On a phone, the choice of what has the screen.
pub fn turns(arrangement: &Wired<Arrangement>) -> Html {
    let turn = |(pane, name): (Pane, &'static str)| {
        let onclick = arrangement.on(move || ShellAction::Turn(pane));
        let is_on = flag(arrangement.turn() == pane);
        html! { <button type="button" aria-pressed={is_on} {onclick}>{ name }</button> }
    };
    html! {
        <nav class="turns" aria-label="Screens">
            { turn((Pane::Search, "Search")) }
            { turn((Pane::Net, "Net")) }
            if arrangement.columns()[0].contains(&Pane::Text) { { turn((Pane::Text, "Text")) } }
        </nav>
    }
}
