//! The frame, axes and legend that the plots share. All of it is SVG, so that it is exported too.

use crate::drawing::{Scale, Vector, plot_zoom};
use crate::glossary;
use crate::state::Screen;
use petricover::internal::report::sizes::power_of_ten;
use yew::prelude::*;

const LEGEND_ROW: f64 = 19.0;
/// A letter's width on average, in the widest font that the page may get.
const LETTER: f64 = 6.5;
/// A plot with less height between its axes cannot be read, so its pane scrolls instead.
const LEAST_HEIGHT: f64 = 60.0;

/// A symbol's class, and what it stands for.
pub type Legend = (&'static str, &'static str);

pub fn number(value: f64) -> AttrValue {
    ((value * 10.0).round() / 10.0).to_string().into()
}

pub fn line(class: &'static str, [x1, y1]: Vector, [x2, y2]: Vector) -> Html {
    html! { <line {class} x1={number(x1)} y1={number(y1)} x2={number(x2)} y2={number(y2)} /> }
}

pub fn text(class: &'static str, [x, y]: Vector, content: impl ToString) -> Html {
    html! { <text {class} x={number(x)} y={number(y)}>{ content.to_string() }</text> }
}

pub fn path(class: &'static str, points: impl IntoIterator<Item = Vector>) -> Html {
    let steps: Vec<String> =
        points.into_iter().map(|[x, y]| format!("{} {}", number(x), number(y))).collect();
    html! { if !steps.is_empty() { <path {class} d={format!("M{}", steps.join("L"))} /> } }
}

pub fn rectangle(class: &'static str, [x1, y1]: Vector, [x2, y2]: Vector) -> Html {
    path(class, [[x1, y1], [x2, y1], [x2, y2], [x1, y2], [x1, y1]])
}

/// The mark of a class: each has a shape of its own, so that none relies on colour.
pub fn symbol(class: &'static str, [x, y]: Vector) -> Html {
    let shape = match class {
        "pruned" => "M-5-5L5 5M5-5L-5 5",
        "deferred" => "M0-6.5L6 5H-6Z",
        "initial" => "M0-10L2.9-3.6 9.5-3.1 4.5 1.5 5.9 8.1 0 4.7-5.9 8.1-4.5 1.5-9.5-3.1-2.9-3.6Z",
        // The same star, large enough to show behind a point.
        "start" => "M0-17L4.9-6.7 16.2-5.3 7.9 2.6 10 13.8 0 8.3-10 13.8-7.9 2.6-16.2-5.3-4.9-6.7Z",
        "ring" => "M-11 0a11 11 0 1 0 22 0a11 11 0 1 0-22 0",
        "added" => "M-7 0a7 7 0 1 0 14 0a7 7 0 1 0-14 0M-3.5 0h7M0-3.5v7",
        "basis" | "removed" => "M-5 0a5 5 0 1 0 10 0a5 5 0 1 0-10 0",
        "vertex" | "vertex open" | "vertex plain" => "M-3.5 0a3.5 3.5 0 1 0 7 0a3.5 3.5 0 1 0-7 0",
        _ if class.contains("curve") => "M-8 0H8",
        _ => "M-7-6H7V6H-7Z",
    };
    html! {
        <path
            class={classes!("symbol", class)}
            d={shape}
            transform={format!("translate({} {})", number(x), number(y))}
        />
    }
}

pub struct Chart {
    pub x: Scale,
    pub y: Scale,
    /// In the chart's own units, which are larger than pixels on a large screen.
    size: Vector,
    zoom: f64,
    legend: Vec<Html>,
    /// The values of `y` are exponents.
    is_logarithmic: bool,
}

impl Chart {
    pub fn new(screen: Screen, pixels: Vector, most: Vector, legend: &[Legend]) -> Self {
        let zoom = plot_zoom(pixels, screen.has_large_type);
        let mut size = pixels.map(|length| (length / zoom).floor());
        let mut at = [14.0, 12.0];
        let mut entry = |&(class, name): &Legend| {
            let width = 34.0 + name.chars().count() as f64 * LETTER;
            if at[0] > 14.0 && at[0] + width > size[0] + 16.0 {
                at = [14.0, at[1] + LEGEND_ROW];
            }
            let tip = glossary::tip(name);
            let entry = html! {
                <g class={tip.map(|_| "term")} data-tip={tip}>
                    { symbol(class, at) }
                    { text("legend", [at[0] + 13.0, at[1]], name) }
                </g>
            };
            at[0] += width;
            entry
        };
        let legend = legend.iter().map(&mut entry).collect();
        let top = at[1] + 40.0;
        size[1] = size[1].max(top + LEAST_HEIGHT + 46.0);
        let left = 26.0 + (most[1].max(1.0).log10().floor() + 1.0) * 7.0;
        let x = Scale { most: most[0], range: [left, size[0] - 16.0] };
        let y = Scale { most: most[1], range: [size[1] - 46.0, top] };
        Self { x, y, size, zoom, legend, is_logarithmic: false }
    }

    /// Labels each height as the power of ten that it is the exponent of.
    pub fn in_powers_of_ten(mut self) -> Self {
        self.x.range[0] += 2.0 * LETTER;
        self.is_logarithmic = true;
        self
    }

    pub fn at(&self, [x, y]: Vector) -> Vector {
        [self.x.at(x), self.y.at(y)]
    }

    pub fn horizontal_grid(&self) -> Html {
        let tick = |value: u64| {
            let y = self.y.at(value as f64);
            let label = match self.is_logarithmic {
                true => power_of_ten(value as usize),
                false => value.to_string(),
            };
            html! {
                <>
                    { line("grid", [self.x.range[0], y], [self.x.range[1], y]) }
                    { text("tick end", [self.x.range[0] - 15.0, y], label) }
                </>
            }
        };
        self.y.ticks(24.0).map(tick).collect()
    }

    pub fn tick_below(&self, x: f64, label: impl ToString) -> Html {
        text("tick", [self.x.at(x), self.y.range[0] + 22.0], label)
    }

    /// `name` is what the export looks for; it waits while the plot is busy.
    pub fn frame(
        self,
        name: &'static str,
        description: String,
        titles: [&str; 2],
        is_busy: bool,
        content: Html,
    ) -> Html {
        let [left, right] = self.x.range;
        let [bottom, top] = self.y.range;
        html! {
            <svg
                class="plot"
                data-plot={name}
                role="img"
                aria-label={description}
                aria-busy={is_busy.then_some("true")}
                height={number(self.size[1] * self.zoom)}
                viewBox={format!("0 0 {} {}", number(self.size[0]), number(self.size[1]))}
            >
                { for self.legend }
                { path("axis", [[left, top - 6.0], [left, bottom], [right + 6.0, bottom]]) }
                { content }
                { text("axis-title end", [right, bottom + 37.0], format!("{} →", titles[0])) }
                { text("axis-title", [8.0, top - 17.0], format!("↑ {}", titles[1])) }
            </svg>
        }
    }
}
