//! A run as a chart, or as a table of its markings. It follows the token game, and of a long run it
//! draws only what is near.

mod markings;
mod pen;
mod picture;

pub use pen::{Pen, on_press};

use super::size::use_size;
use super::switches::{side, switch};
use super::widgets::{button, paragraph, sign_button};
use super::wiring::{Dispatch, Wired, then_focus};
use crate::drawing::Vector;
use crate::state::{Action, ChartAction, ChartedRun, RunForm, RunOrigin, ViewAction};
use markings::Markings;
use petricover::internal::report::chart::Chart;
use petricover::internal::report::words;
use picture::ChartPainter;
use web_sys::Element;
use yew::prelude::*;

/// The least and the largest type in pixels, at a desk and in a presentation.
const DESK_TYPE: [f64; 2] = [11.0, 15.0];
const PRESENTED_TYPE: [f64; 2] = [16.0, 24.0];
/// What is drawn moves in steps of so many pixels, so that most of a scroll draws nothing.
const SCROLL_STEP: f64 = 300.0;
/// Pixels that are kept free round a box that is scrolled to, for the titles that stay.
const REVEAL_MARGIN: f64 = 48.0;
/// Rounding must not bring a scroll bar.
const SLACK: f64 = 2.0;

pub fn chart_link(dispatch: &Callback<Action>, origin: RunOrigin) -> Html {
    let open = dispatch.on(move || ViewAction::Chart(ChartAction::Open(origin)));
    button("link chart-link", "Show the run", true, then_focus(".run-scroll", open))
}

fn head(charted: &Wired<ChartedRun>, length: u64) -> Html {
    let form = |(name, tip, form)| {
        let choose = charted.on(move || ViewAction::Chart(ChartAction::SetForm(form)));
        side(name, tip, charted.form == form, choose)
    };
    let forms = [
        ("Steps", "What each step does, with a column for each process.", RunForm::Chart),
        ("Markings", "A table of the tokens after each step.", RunForm::Markings),
    ];
    let steps = match usize::try_from(length) {
        Ok(length) if length < usize::MAX => words::count(length, "step"),
        _ => "billions of steps".into(),
    };
    let extent = match charted.lasso.as_ref().and_then(|lasso| lasso.cycle.as_ref()) {
        Some(cycle) if !cycle.is_empty() => {
            format!(", with a loop of {}", words::count(cycle.len(), "step"))
        }
        _ => format!(", in {steps}"),
    };
    let close = then_focus(".why", charted.on(|| ViewAction::Chart(ChartAction::Close)));
    html! {
        <div class="run-head">
            <h3>{ charted.title().to_owned() }<span>{ extent }</span></h3>
            { switch("Form of the run", forms.map(form)) }
            { sign_button("✕", "Close the chart", true, close) }
        </div>
    }
}

fn captions(sentences: &[String]) -> String {
    let closed = sentences.iter().map(|sentence| format!("{}.", sentence.trim_end_matches('.')));
    closed.collect::<Vec<_>>().join(" ")
}

fn type_sizes(has_large_type: bool) -> [f64; 2] {
    if has_large_type { PRESENTED_TYPE } else { DESK_TYPE }
}

/// The type in pixels at which a chart fits its room, as far as it can be read.
pub fn fitting_type(chart: &Chart, room: Vector, has_large_type: bool) -> f64 {
    let [least, most] = type_sizes(has_large_type);
    let fitting = |axis: usize| (room[axis] - SLACK) / chart.size[axis];
    fitting(0).min(fitting(1)).clamp(least, most)
}

/// Scrolls as little as brings a box into view.
pub fn reveal(scroller: &Element, [low, high]: [Vector; 2]) {
    let nearest = |now: i32, room: i32, axis: usize| {
        let least = high[axis] + REVEAL_MARGIN - f64::from(room);
        f64::from(now).max(least).min(low[axis] - REVEAL_MARGIN) as i32
    };
    scroller.set_scroll_left(nearest(scroller.scroll_left(), scroller.client_width(), 0));
    scroller.set_scroll_top(nearest(scroller.scroll_top(), scroller.client_height(), 1));
}

#[component]
pub fn RunChart(charted: &Wired<ChartedRun>) -> Html {
    let subject =
        (charted.model.clone(), charted.run.clone(), charted.lasso.clone(), charted.origin);
    let chart = use_memo(subject.clone(), |_| charted.chart());
    let markings = use_memo((subject, charted.form), |(_, form)| {
        (*form == RunForm::Markings).then(|| Markings::new(charted, &chart.timeline))
    });
    let (scroller, room) = use_size();
    let scrolled = use_state_eq(|| 0.0);
    let window = [*scrolled - SCROLL_STEP, *scrolled + room[1] + 2.0 * SCROLL_STEP];
    let has_large_type = charted.screen.has_large_type;
    let select =
        charted.dispatch.reform(|firings| ViewAction::Chart(ChartAction::Select(firings)).into());
    let fired = charted.fired;
    let (content, current) = match &*markings {
        Some(markings) => {
            let em = type_sizes(has_large_type)[0] + 2.0;
            (markings.draw(em, window, fired, &select), markings.frame_at(em, fired))
        }
        None => {
            let pen = Pen { em: fitting_type(&chart, room, has_large_type) };
            let painter = ChartPainter { chart: &chart, pen, window, fired, select: &select };
            (painter.draw(), painter.current_frame())
        }
    };
    let followed = scroller.clone();
    use_effect_with((fired, charted.form), move |_| {
        if let Some((scroller, frame)) = followed.cast::<Element>().zip(current) {
            reveal(&scroller, frame);
        }
    });
    let onscroll = move |event: Event| {
        let top = f64::from(event.target_unchecked_into::<Element>().scroll_top());
        scrolled.set((top / SCROLL_STEP).floor() * SCROLL_STEP);
    };
    html! {
        <div class="run-chart" role="group" aria-label="The run">
            { head(charted, chart.timeline.length) }
            <div class="run-scroll" tabindex="0" ref={scroller} {onscroll}>{ content }</div>
            if markings.is_none() && !chart.captions.is_empty() {
                { paragraph("note", captions(&chart.captions)) }
            }
        </div>
    }
}
