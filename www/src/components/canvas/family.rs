//! The controls of a net that was unfolded. Other nets show none of them.

use super::surface::Surface;
use crate::components::widgets::button;
use crate::components::wiring::{Dispatch, Wired, sometimes};
use crate::state::{Action, Board, CanvasAction, InputAction, Slider};
use yew::prelude::*;

fn slider(dispatch: &Callback<Action>, parameter: &Slider) -> Html {
    let [least, most] = parameter.range;
    let name = parameter.name.clone();
    let oninput = dispatch.on_value(move |value| {
        let now = js_sys::Date::now();
        Some(InputAction::SetParameter(name.clone(), value.parse().ok()?, now).into())
    });
    html! {
        <label class="field slider">
            <span>{ format!("{} = {}", parameter.name, parameter.value) }</span>
            <input
                type="range"
                aria-label={parameter.name.clone()}
                min={least.to_string()}
                max={most.to_string()}
                value={parameter.value.to_string()}
                {oninput}
            />
        </label>
    }
}

pub fn bar(board: &Wired<Board>) -> Option<Html> {
    let model = board.input.model.as_ref()?;
    let (is_folded, can_fold) = (board.canvas.is_folded, model.folded.is_some());
    let toggle = board.on(move || CanvasAction::Fold(!is_folded));
    let label = if is_folded { "Unfold" } else { "Fold" };
    let sliders = board.input.sliders();
    (can_fold || !sliders.is_empty()).then(|| {
        html! {
            <div class="family-bar">
                { for sliders.iter().map(|it| slider(&board.dispatch, it)) }
                if can_fold { { button("quiet", label, true, toggle) } }
            </div>
        }
    })
}

/// The folded picture can be looked at, and a click on it unfolds.
pub fn surface(board: &Wired<Board>) -> Html {
    let Some(folded) = board.folded() else {
        return html! { <Surface key="whole" ..board.clone() /> };
    };
    let dispatch = sometimes(&board.dispatch, |action| match action {
        Action::Canvas(CanvasAction::Pick(families)) if !families.is_empty() => {
            Some(CanvasAction::Unfold(families).into())
        }
        _ => None,
    });
    html! { <Surface key="folded" drawn={folded} screen={board.screen} {dispatch} /> }
}

pub fn offer(dispatch: &Callback<Action>) -> Html {
    html! {
        <p class="note offer" role="alert">
            { "This net is made from a pattern, which that edit would break. " }
            { button("", "Write it out in full", true, dispatch.on(|| CanvasAction::WriteOut)) }
            { button("quiet", "Cancel", true, dispatch.on(|| CanvasAction::Open(None))) }
        </p>
    }
}
