//! Draws the bands of a sharing tree as SVG, so that they are exported too.

use super::chart::{number, text};
use crate::drawing::{Band, BandFrame, Pointed, TreeFrame, TreePicture, Vector, Weave};
use crate::worker::Width;
use yew::prelude::*;

const LABEL_HEIGHT: f64 = 14.0;
const NODE_RADIUS: f64 = 3.0;

/// Level at each of its points, so that paths merge smoothly.
fn curve(points: [Vector; 3]) -> String {
    let [x, y] = points[0];
    let bend = |pair: &[Vector]| {
        let [[left, from], [right, to]] = [pair[0], pair[1]];
        let middle = (left + right) / 2.0;
        format!("C{middle:.1} {from:.1} {middle:.1} {to:.1} {right:.1} {to:.1}")
    };
    format!("M{x:.1} {y:.1}") + &points.windows(2).map(bend).collect::<String>()
}

struct Woven<'a> {
    frame: &'a TreeFrame,
    band: usize,
    weave: &'a Weave,
}

impl Woven<'_> {
    /// `chosen` has the column and the index of each.
    fn strands(&self, class: &'static str, chosen: &[(usize, usize)]) -> Html {
        let course = |&(column, strand): &(usize, usize)| {
            curve(self.frame.course(self.band, self.weave, column, strand))
        };
        html! { <path {class} d={chosen.iter().map(course).collect::<String>()} /> }
    }

    /// No tokens need no label.
    fn label(&self, class: &'static str, column: usize, rank: usize) -> Html {
        let tokens = self.weave.crossings[column].labels[rank].tokens;
        let [x, y] = self.frame.label(self.band, self.weave, column, rank);
        let width = TreeFrame::label_width(tokens);
        html! {
            if tokens > 0 {
                <g {class}>
                    <rect
                        x={number(x - width / 2.0)}
                        y={number(y - LABEL_HEIGHT / 2.0)}
                        width={number(width)}
                        height={number(LABEL_HEIGHT)}
                        rx="4"
                    />
                    { text("", [x, y], tokens) }
                </g>
            }
        }
    }

    fn all(&self) -> Html {
        let (mut old, mut new, mut marks) = (Vec::new(), Vec::new(), Vec::new());
        for (column, crossing) in self.weave.crossings.iter().enumerate() {
            for (index, strand) in crossing.strands.iter().enumerate() {
                if strand.is_new { &mut new } else { &mut old }.push((column, index));
            }
            for (rank, label) in crossing.labels.iter().enumerate() {
                let class = if label.is_new { "tokens added" } else { "tokens" };
                marks.push(self.label(class, column, rank));
            }
            for rank in (0..crossing.junctions.len()).filter(|&it| crossing.junctions[it].is_node) {
                let [x, y] = self.frame.junction(self.band, self.weave, column, rank).map(number);
                marks.push(html! { <circle cx={x} cy={y} r={number(NODE_RADIUS)} /> });
            }
        }
        html! {
            <>
                { self.strands("strands", &old) }
                { self.strands("strands added", &new) }
                { for marks }
            </>
        }
    }

    fn lit(&self, path: &[usize]) -> Html {
        let strands: Vec<_> = path.iter().copied().enumerate().collect();
        let label = |&(column, strand): &(usize, usize)| {
            self.label("tokens lit", column, self.weave.crossings[column].strands[strand].label)
        };
        html! { <>{ self.strands("strands lit", &strands) }{ for strands.iter().map(label) }</> }
    }
}

fn bars(
    class: &'static str,
    frame: &TreeFrame,
    at: BandFrame,
    band: &Band,
    widths: &[Width],
) -> Html {
    let most = band.widest().map_or(1, |widest| widest.nodes) as f64;
    // Bars that are too thin for a gap run together.
    let gap = if frame.column_width < 3.0 { 0.0 } else { 0.12 };
    let bar = |width: &Width| {
        let [left, right] = [gap, 1.0 - gap].map(|edge| frame.x(width.column as f64 + edge));
        let height = (at.height * width.nodes as f64 / most).max(1.0);
        format!("M{left:.2} {:.1}v{:.1}H{right:.2}v{height:.1}Z", at.top + at.height, -height)
    };
    let drawn = widths.iter().filter(|width| width.nodes > 0);
    html! { <path {class} d={drawn.map(bar).collect::<String>()} /> }
}

fn band(frame: &TreeFrame, index: usize, band: &Band) -> Html {
    let at = frame.bands[index];
    let [x, y] = [frame.x(0.0) + NODE_RADIUS, at.top - 8.0].map(number);
    let content = match &band.weave {
        Some(weave) => Woven { frame, band: index, weave }.all(),
        None => bars("widths", frame, at, band, &band.widths),
    };
    html! {
        <g class={band.status.class()}>
            <text class="band-title" {x} {y}>
                { band.title.clone() }
                if let Some(news) = band.news.clone() {
                    <tspan class="added" dx="10">{ news }</tspan>
                }
            </text>
            { content }
        </g>
    }
}

fn heading(picture: &TreePicture, frame: &TreeFrame, column: usize) -> Html {
    let (x, y) = (number(frame.x(column as f64 + 0.5)), frame.baseline);
    let (class, transform) = match frame.is_upright {
        true => ("tick", format!("translate({x} {})", number(y - 6.0))),
        false => ("", format!("translate({x} {}) rotate(-90)", number(y))),
    };
    html! { <text {class} {transform}>{ picture.headings[column].clone() }</text> }
}

/// All that does not follow the pointer.
pub fn still(picture: &TreePicture, frame: &TreeFrame) -> Html {
    let columns = picture.places.len();
    let stripe = |column: usize| {
        let (left, width) = (frame.x(column as f64), frame.column_width);
        format!("M{left:.1} 0h{width:.1}V{}H{left:.1}Z", frame.size[1])
    };
    let headed = (0..columns).step_by(frame.heading_stride);
    html! {
        <>
            if picture.has_paths() {
                <path class="stripes" d={(0..columns).step_by(2).map(stripe).collect::<String>()} />
            }
            { for headed.map(|column| heading(picture, frame, column)) }
            { for picture.bands.iter().enumerate().map(|(index, it)| band(frame, index, it)) }
        </>
    }
}

pub fn lit(picture: &TreePicture, frame: &TreeFrame, pointed: &Pointed) -> Option<Html> {
    Some(match pointed {
        Pointed::Path(band, path) => {
            Woven { frame, band: *band, weave: picture.bands[*band].weave.as_ref()? }.lit(path)
        }
        Pointed::Bar(band, width) => {
            bars("widths lit", frame, frame.bands[*band], &picture.bands[*band], &[*width])
        }
    })
}
