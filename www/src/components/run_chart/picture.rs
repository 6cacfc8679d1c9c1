//! The part of a chart that is in a window, as SVG. The chart is in em, and all else in pixels.

use super::pen::{Pen, on_press};
use crate::components::widgets::flag;
use crate::drawing::Vector;
use crate::drawing::diagram::arrow_path;
use petricover::internal::layout::Area;
use petricover::internal::report::chart::{
    Chart, ColumnState, Divider, Fold, Link, LinkKind, Step, Text,
};
use yew::prelude::*;

pub struct ChartPainter<'a> {
    pub chart: &'a Chart,
    pub pen: Pen,
    /// From which height to which.
    pub window: Vector,
    pub fired: Option<u64>,
    /// Takes a number of firings.
    pub select: &'a Callback<u64>,
}

impl ChartPainter<'_> {
    fn is_near(&self, area: Area) -> bool {
        let [top, bottom] = area.corners().map(|corner| corner[1] * self.pen.em);
        top <= self.window[1] && bottom >= self.window[0]
    }

    fn link(&self, link: &Link) -> Html {
        let arrow = || self.pen.arrow(&link.line);
        let (class, backing, d) = match link.kind {
            LinkKind::Write => ("writes", "blank", arrow()),
            LinkKind::Read => ("reads", "blank", self.pen.line(link.line)),
            LinkKind::Send => ("sends", "framed", arrow()),
        };
        let words = self.pen.words(backing, link.text.area, &link.text.lines, &[]);
        html! { <g {class}><path {d} />{ words }</g> }
    }

    /// For screen readers.
    fn describe(&self, step: &Step) -> String {
        let title = |column: usize| self.chart.columns[column].title.lines.concat();
        let mut parts = vec![step.title.lines.join(" "), format!("by {}", title(step.column.0))];
        parts.extend(step.notes.iter().cloned());
        for link in &step.links {
            let (text, column) = (link.text.lines.join(" "), title(link.column.0));
            parts.push(match link.kind {
                LinkKind::Write => format!("sets {column} to {text}"),
                LinkKind::Read => format!("reads {text}"),
                LinkKind::Send => format!("sends {text} to {column}"),
            });
        }
        parts.join(", ")
    }

    fn step(&self, step: &Step) -> Html {
        let count = step.index.saturating_add(1);
        let is_ahead = self.fired.is_some_and(|fired| fired < count);
        html! {
            <g key={step.moment} class={classes!("firing", is_ahead.then_some("ahead"))}>
                { for step.links.iter().map(|link| self.link(link)) }
                { step.state.as_ref().map(|it| self.pen.words("blank", it.area, &it.lines, &[])) }
                <g
                    role="button"
                    tabindex="0"
                    aria-label={self.describe(step)}
                    aria-pressed={flag(self.fired == Some(count))}
                    onclick={self.select.reform(move |_| count)}
                    onkeydown={on_press(self.select, count)}
                >
                    { self.pen.words("framed", step.title.area, &step.title.lines, &step.notes) }
                </g>
            </g>
        }
    }

    /// How many of the drawn steps have fired.
    fn done(&self) -> Option<usize> {
        let fired = self.fired?;
        Some(self.chart.steps.partition_point(|step| step.index < fired))
    }

    /// The box of the last step that has fired, or the chart's corner if none has.
    pub fn current_frame(&self) -> Option<[Vector; 2]> {
        let area = self.chart.steps[..self.done()?].last().map(|step| step.title.area);
        Some(area.unwrap_or_default().corners().map(|corner| self.pen.pixels(corner)))
    }

    fn fold(&self, Fold { area, steps, label, way_back }: &Fold) -> Html {
        if let Some(points) = way_back {
            let d = arrow_path(&points.map(|point| self.pen.pixels(point)), 1.4 * self.pen.em);
            return html! {
                <g class="repeat endless">
                    <path {d} />
                    { self.pen.words("blank", label.area, &label.lines, &[]) }
                </g>
            };
        }
        // The game is in a round that is not drawn.
        let is_current = self.done() == Some(steps.end)
            && self.chart.steps[..steps.end].last().map(|it| it.index + 1) != self.fired;
        html! {
            <g class={classes!("repeat", is_current.then_some("current"))}>
                { self.pen.frame("outline", *area) }
                { self.pen.words("blank", label.area, &label.lines, &[]) }
            </g>
        }
    }

    fn divider(&self, Divider { line, label }: &Divider) -> Html {
        let words = self.pen.words("blank", label.area, &label.lines, &[]);
        html! { <g class="last-row"><path d={self.pen.line(*line)} />{ words }</g> }
    }

    fn starving(&self, tag: &Text) -> Html {
        html! { <g class="starving">{ self.pen.words("framed", tag.area, &tag.lines, &[]) }</g> }
    }

    fn state(&self, ColumnState { text, is_wanted, .. }: &ColumnState) -> Html {
        let backing = if *is_wanted { "framed" } else { "blank" };
        html! {
            <g class={is_wanted.then_some("wanted")}>
                { self.pen.words(backing, text.area, &text.lines, &[]) }
            </g>
        }
    }

    pub fn draw(&self) -> Html {
        let chart = self.chart;
        let folds = chart.folds.iter().filter(|fold| self.is_near(fold.area));
        let states = chart.states.iter().filter(|state| self.is_near(state.text.area));
        let steps = chart.steps_within(self.window.map(|height| height / self.pen.em));
        let content = html! {
            <>
                <g>{ for folds.map(|fold| self.fold(fold)) }</g>
                <g>{ for chart.dividers.iter().map(|divider| self.divider(divider)) }</g>
                <g>{ for chart.starving.iter().map(|tag| self.starving(tag)) }</g>
                <g>{ for states.map(|state| self.state(state)) }</g>
                <g>{ for steps.map(|step| self.step(step)) }</g>
            </>
        };
        self.pen.picture(chart, content)
    }
}
