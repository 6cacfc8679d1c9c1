//! The part of a chart that is in a window, as SVG. The chart is in em, and all else in pixels.

use crate::components::widgets::flag;
use crate::components::wiring::sometimes;
use crate::drawing::Vector;
use crate::drawing::diagram::arrow_path;
use petricover::internal::layout::Area;
use petricover::internal::report::chart::{
    Chart, Column, ColumnState, Divider, Fold, Link, LinkKind, Step, Text,
};
use petricover::internal::report::sheet::LINE_HEIGHT;
use yew::prelude::*;

const CORNER_RADIUS: f64 = 0.4;

pub struct ChartPainter<'a> {
    pub chart: &'a Chart,
    /// Pixels to the em.
    pub em: f64,
    /// From which height to which.
    pub window: Vector,
    pub fired: Option<u64>,
    /// Takes a number of firings.
    pub select: &'a Callback<u64>,
}

impl ChartPainter<'_> {
    fn pixels(&self, point: Vector) -> Vector {
        point.map(|length| length * self.em)
    }

    fn attributes(&self, point: Vector) -> [String; 2] {
        self.pixels(point).map(|length| format!("{length:.1}"))
    }

    fn is_near(&self, area: Area) -> bool {
        let [top, bottom] = area.corners().map(|corner| corner[1] * self.em);
        top <= self.window[1] && bottom >= self.window[0]
    }

    fn frame(&self, class: &'static str, area: Area) -> Html {
        let [x, y] = self.attributes(area.corners()[0]);
        let [width, height] = self.attributes(area.half.map(|half| 2.0 * half));
        let [rx, _] = self.attributes([CORNER_RADIUS; 2]);
        html! { <rect {class} {x} {y} {width} {height} {rx} /> }
    }

    /// Lines and then notes, in the middle of a frame of this class.
    fn words(&self, class: &'static str, area: Area, lines: &[String], notes: &[String]) -> Html {
        let top = area.centre[1] - LINE_HEIGHT * ((lines.len() + notes.len()) as f64 - 1.0) / 2.0;
        let line = |(row, line): (usize, &String)| {
            let [x, y] = self.attributes([area.centre[0], top + LINE_HEIGHT * row as f64]);
            let class = (row >= lines.len()).then_some("aside");
            html! { <text {class} {x} {y}>{ line.clone() }</text> }
        };
        let texts = lines.iter().chain(notes).enumerate().map(line);
        html! { <>{ self.frame(class, area) }{ for texts }</> }
    }

    fn line(&self, ends: [Vector; 2]) -> String {
        let [[x1, y1], [x2, y2]] = ends.map(|end| self.attributes(end));
        format!("M{x1} {y1}L{x2} {y2}")
    }

    fn link(&self, link: &Link) -> Html {
        let arrow = || arrow_path(&link.line.map(|end| self.pixels(end)), self.em);
        let (class, backing, d) = match link.kind {
            LinkKind::Write => ("writes", "blank", arrow()),
            LinkKind::Read => ("reads", "blank", self.line(link.line)),
            LinkKind::Send => ("sends", "framed", arrow()),
        };
        let words = self.words(backing, link.text.area, &link.text.lines, &[]);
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
        let onkeydown = sometimes(self.select, move |event: KeyboardEvent| {
            let is_press = matches!(&*event.key(), "Enter" | " ");
            is_press.then(|| event.prevent_default()).map(|()| count)
        });
        html! {
            <g key={step.moment} class={classes!("firing", is_ahead.then_some("ahead"))}>
                { for step.links.iter().map(|link| self.link(link)) }
                { step.state.as_ref().map(|it| self.words("blank", it.area, &it.lines, &[])) }
                <g
                    role="button"
                    tabindex="0"
                    aria-label={self.describe(step)}
                    aria-pressed={flag(self.fired == Some(count))}
                    onclick={self.select.reform(move |_| count)}
                    {onkeydown}
                >
                    { self.words("framed", step.title.area, &step.title.lines, &step.notes) }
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
        Some(area.unwrap_or_default().corners().map(|corner| self.pixels(corner)))
    }

    fn fold(&self, Fold { area, steps, label, way_back }: &Fold) -> Html {
        if let Some(points) = way_back {
            return html! {
                <g class="repeat endless">
                    <path d={arrow_path(&points.map(|point| self.pixels(point)), 1.4 * self.em)} />
                    { self.words("blank", label.area, &label.lines, &[]) }
                </g>
            };
        }
        // The game is in a round that is not drawn.
        let is_current = self.done() == Some(steps.end)
            && self.chart.steps[..steps.end].last().map(|it| it.index + 1) != self.fired;
        html! {
            <g class={classes!("repeat", is_current.then_some("current"))}>
                { self.frame("outline", *area) }
                { self.words("blank", label.area, &label.lines, &[]) }
            </g>
        }
    }

    fn divider(&self, Divider { line, label }: &Divider) -> Html {
        let words = self.words("blank", label.area, &label.lines, &[]);
        html! { <g class="last-row"><path d={self.line(*line)} />{ words }</g> }
    }

    fn starving(&self, tag: &Text) -> Html {
        html! { <g class="starving">{ self.words("framed", tag.area, &tag.lines, &[]) }</g> }
    }

    fn state(&self, ColumnState { text, is_wanted, .. }: &ColumnState) -> Html {
        let backing = if *is_wanted { "framed" } else { "blank" };
        html! {
            <g class={is_wanted.then_some("wanted")}>
                { self.words(backing, text.area, &text.lines, &[]) }
            </g>
        }
    }

    pub fn draw(&self) -> Html {
        let chart = self.chart;
        let [width, height] = self.attributes(chart.size);
        let titles_end = chart.columns.iter().map(|it| it.lifeline[0][1]).fold(0.0, f64::max);
        let [_, titles_height] = self.attributes([0.0, titles_end]);
        let title = |Column { title, is_variable, .. }: &Column| {
            let class = if *is_variable { "ground variable" } else { "ground" };
            self.words(class, title.area, &title.lines, &[])
        };
        let lifelines: String = chart.columns.iter().map(|it| self.line(it.lifeline)).collect();
        let folds = chart.folds.iter().filter(|fold| self.is_near(fold.area));
        let states = chart.states.iter().filter(|state| self.is_near(state.text.area));
        let steps = chart.steps_within(self.window.map(|height| height / self.em));
        html! {
            <div class="run-picture" style={format!("width:{width}px;font-size:{:.2}px", self.em)}>
                <svg
                    class="run-titles"
                    width={width.clone()}
                    height={titles_height.clone()}
                    style={format!("margin-bottom:-{titles_height}px")}
                >
                    { for chart.columns.iter().map(title) }
                </svg>
                <svg {width} {height}>
                    <path class="lifelines" d={lifelines} />
                    <g>{ for folds.map(|fold| self.fold(fold)) }</g>
                    <g>{ for chart.dividers.iter().map(|divider| self.divider(divider)) }</g>
                    <g>{ for chart.starving.iter().map(|tag| self.starving(tag)) }</g>
                    <g>{ for states.map(|state| self.state(state)) }</g>
                    <g>{ for steps.map(|step| self.step(step)) }</g>
                </svg>
            </div>
        }
    }
}
