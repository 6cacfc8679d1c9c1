//! The marks that every chart is made of, as SVG. A chart is in em, and all else in pixels.

use crate::components::wiring::sometimes;
use crate::drawing::Vector;
use crate::drawing::diagram::arrow_path;
use petricover::internal::layout::Area;
use petricover::internal::report::chart::{Chart, Column};
use petricover::internal::report::sheet::LINE_HEIGHT;
use yew::prelude::*;

const CORNER_RADIUS: f64 = 0.4;

/// Enter or the space bar on a box of a chart, which is no real button.
pub fn on_press<T: Copy + 'static>(press: &Callback<T>, pressed: T) -> Callback<KeyboardEvent> {
    sometimes(press, move |event: KeyboardEvent| {
        let is_press = matches!(&*event.key(), "Enter" | " ");
        is_press.then(|| event.prevent_default()).map(|()| pressed)
    })
}

#[derive(Clone, Copy)]
pub struct Pen {
    /// Pixels to the em.
    pub em: f64,
}

impl Pen {
    pub fn pixels(self, point: Vector) -> Vector {
        point.map(|length| length * self.em)
    }

    fn attributes(self, point: Vector) -> [String; 2] {
        self.pixels(point).map(|length| format!("{length:.1}"))
    }

    pub fn frame(self, class: &'static str, area: Area) -> Html {
        let [x, y] = self.attributes(area.corners()[0]);
        let [width, height] = self.attributes(area.half.map(|half| 2.0 * half));
        let [rx, _] = self.attributes([CORNER_RADIUS; 2]);
        html! { <rect {class} {x} {y} {width} {height} {rx} /> }
    }

    /// Lines and then notes, in the middle of a frame of this class.
    pub fn words(
        self,
        class: &'static str,
        area: Area,
        lines: &[String],
        notes: &[String],
    ) -> Html {
        let top = area.centre[1] - LINE_HEIGHT * ((lines.len() + notes.len()) as f64 - 1.0) / 2.0;
        let line = |(row, line): (usize, &String)| {
            let [x, y] = self.attributes([area.centre[0], top + LINE_HEIGHT * row as f64]);
            let class = (row >= lines.len()).then_some("aside");
            html! { <text {class} {x} {y}>{ line.clone() }</text> }
        };
        let texts = lines.iter().chain(notes).enumerate().map(line);
        html! { <>{ self.frame(class, area) }{ for texts }</> }
    }

    pub fn line(self, ends: [Vector; 2]) -> String {
        let [[x1, y1], [x2, y2]] = ends.map(|end| self.attributes(end));
        format!("M{x1} {y1}L{x2} {y2}")
    }

    pub fn arrow(self, points: &[Vector]) -> String {
        arrow_path(&points.iter().map(|&point| self.pixels(point)).collect::<Vec<_>>(), self.em)
    }

    /// `content` over the chart's columns, whose titles stay in view.
    pub fn picture(self, chart: &Chart, content: Html) -> Html {
        let [width, height] = self.attributes(chart.size);
        let titles_end = chart.columns.iter().map(|it| it.lifeline[0][1]).fold(0.0, f64::max);
        let [_, titles_height] = self.attributes([0.0, titles_end]);
        let title = |Column { title, is_variable, .. }: &Column| {
            let class = if *is_variable { "ground variable" } else { "ground" };
            self.words(class, title.area, &title.lines, &[])
        };
        let lifelines: String = chart.columns.iter().map(|it| self.line(it.lifeline)).collect();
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
                    { content }
                </svg>
            </div>
        }
    }
}
