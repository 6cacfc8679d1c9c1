//! The part of a picture that is in a window: as cards, signs or bands. Lengths are in pixels.

use super::Scenery;
use crate::components::widgets::flag;
use crate::drawing::diagram::{Arrow, Paint, Picture, arrow_path};
use crate::drawing::{DetailLevel, RunWord, Vector, between, towards, without_overlaps};
use petricover::internal::layout::Area;
use yew::prelude::*;

/// The least and the largest width of a sign.
const SIGN: [f64; 2] = [7.0, 17.0];
/// Thinner layers share a band, which shows the fullest of them.
const THINNEST_BAND: f64 = 4.0;
/// A single pruned marking among thousands must still be seen.
const SHORTEST_SHARE: f64 = 2.0;

pub struct Painter<'a> {
    pub scenery: &'a Scenery<'a>,
    pub picture: &'a Picture,
    /// Pixels to the em.
    pub scale: Vector,
    pub window: [Vector; 2],
    pub detail: DetailLevel,
    /// The size of type that the run keeps among signs and bands.
    pub least_type: f64,
    /// Without one, each card is a stop.
    pub tab_stop: Option<usize>,
}

impl Painter<'_> {
    fn pixel(&self, [x, y]: Vector) -> Vector {
        [x * self.scale[0], y * self.scale[1]]
    }

    fn middle(&self, node: usize) -> Vector {
        let [start, end] = self.picture.frame(node);
        self.pixel(between(start, end, 0.5))
    }

    fn sign_width(&self) -> f64 {
        (4.0 * self.scale[0]).min(2.2 * self.scale[1]).clamp(SIGN[0], SIGN[1])
    }

    fn card(&self, node: usize) -> Html {
        let (scenery, card) = (self.scenery, self.picture.card(self.scenery.drawable, node));
        let is_card = self.detail == DetailLevel::Cards;
        let is_selected = scenery.selected == Some(node);
        let ([x, y], [width, height]) = match is_card {
            true => (self.pixel(card.at), self.pixel(card.size)),
            false => {
                (self.middle(node).map(|at| at - self.sign_width() / 2.0), [self.sign_width(); 2])
            }
        };
        let style = format!("left:{x:.1}px;top:{y:.1}px;width:{width:.1}px;height:{height:.1}px");
        let class = classes!(
            if is_card { "chip" } else { "dot" },
            card.paint.class,
            card.is_on_run.then_some("on-run"),
            (scenery.newest == Some(scenery.drawable.layer(node))).then_some("newest"),
            (self.detail == DetailLevel::Bands && !is_selected).then_some("banded")
        );
        let (is_selectable, text) = ((scenery.is_selectable)(node), card.lines.join(" \n") + " ");
        html! {
            <button
                key={card.key}
                type="button"
                {class}
                {style}
                data-card={node.to_string()}
                tabindex={if self.tab_stop.is_none_or(|it| it == node) { "0" } else { "-1" }}
                data-tip={(!is_card || text.contains('…')).then(|| card.description.clone())}
                aria-label={card.description}
                aria-pressed={is_selectable.then_some(flag(is_selected))}
                aria-disabled={(!is_selectable).then_some("true")}
                onclick={scenery.on_card.reform(move |_| node)}
            >
                if is_card {
                    <span class="chip-sign">{ card.paint.sign }</span>
                    <span class="lines">{ text }</span>
                    <span class="remark">{ card.note }</span>
                }
            </button>
        }
    }

    /// Between signs, an arrow keeps its bends, and ends at their rims.
    fn path(&self, arrow: &Arrow) -> String {
        let mut points: Vec<Vector> = arrow.points.iter().map(|&at| self.pixel(at)).collect();
        if self.detail == DetailLevel::Cards {
            return arrow_path(&points, self.scale[0]);
        }
        let width = self.sign_width();
        let [from, to] = arrow.ends.map(|node| self.middle(node));
        if arrow.ends[0] == arrow.ends[1] {
            let x = from[0] + width / 2.0;
            let y = from[1];
            let radius = width / 3.0;
            return format!("M{x:.1} {y:.1}a{radius:.1} {radius:.1} 0 1 1 0 .1");
        }
        let layers = arrow.ends.map(|node| self.scenery.drawable.layer(node));
        let [near, far] = [layers[0].min(layers[1]), layers[0].max(layers[1])];
        let bends = match far - near {
            0 => self.picture.span(near)[1] + 0.4..f64::MAX,
            _ => self.picture.span(near + 1)[0] - 0.1..self.picture.span(far - 1)[1] + 0.1,
        };
        let mut depths = arrow.points.iter().map(|&at| self.picture.bands.direction.turn(at)[0]);
        points.retain(|_| depths.next().is_some_and(|depth| bends.contains(&depth)));
        let [next, last] = [points.first().unwrap_or(&to), points.last().unwrap_or(&from)];
        let [tail, head] =
            [towards(from, *next, width / 2.0), towards(to, *last, width / 2.0 + 1.0)];
        arrow_path(&[&[tail], &points[..], &[head]].concat(), width * 0.7)
    }

    /// The run's transitions, and then its markings, as far as there is room for them.
    fn run_words(&self, arrows: &[Arrow]) -> Vec<Html> {
        let on_run = || arrows.iter().filter(|arrow| arrow.is_on_run);
        let beside = |lines: Vec<String>, [x, y]: Vector, gap: f64| {
            let [width, height] = RunWord::new(lines.clone(), [x, y], self.least_type).area.half;
            let [across, down] = [width + gap, height + gap];
            let spots = [[x, y - down], [x, y + down], [x + across, y], [x - across, y]];
            Vec::from(spots.map(|centre| RunWord::new(lines.clone(), centre, self.least_type)))
        };
        let names = on_run().map(|arrow| {
            let [from, to] = arrow.ends.map(|node| self.middle(node));
            let (lines, middle) = (vec![arrow.label.clone()], between(from, to, 0.5));
            let mut spots = vec![RunWord::new(lines.clone(), middle, self.least_type)];
            spots.extend(beside(lines, middle, 2.0));
            spots
        });
        let signs = if self.detail == DetailLevel::Signs { &self.picture.run[..] } else { &[] };
        let radius = self.sign_width() / 2.0;
        let markings = signs.iter().map(|&node| {
            let lines = self.picture.card(self.scenery.drawable, node).lines;
            beside(lines, self.middle(node), radius + 2.0)
        });
        let drawn = if signs.is_empty() { Vec::new() } else { self.picture.within(self.window) };
        let taken = drawn.into_iter().map(|node| Area::square(self.middle(node), radius)).collect();
        let bounds = Area::around([[0.0; 2], self.pixel(self.picture.size)]);
        let word = |RunWord { lines, area }| {
            let ([x, y], size) = (area.centre, self.least_type);
            let style = format!("left:{x:.1}px;top:{y:.1}px;font-size:{size}px");
            html! { <span class="run-word" {style}>{ lines.join("\n") }</span> }
        };
        without_overlaps(names.chain(markings), taken, bounds).into_iter().map(word).collect()
    }

    fn arrows(&self) -> [Html; 2] {
        let drawable = self.scenery.drawable;
        let origin = |&node: &usize| drawable.origin(node).map(|it| it.0);
        let way: Vec<usize> = std::iter::successors(self.scenery.selected, origin).collect();
        let is_lit = |&Arrow { ends: [from, to], .. }: &Arrow| {
            let [near, far] = if self.scenery.leads_back { [from, to] } else { [to, from] };
            way.windows(2).any(|step| step == [near, far])
        };
        // The plain ones are one path, and so are the run's and the lit ones, which lie on top.
        let (mut paths, mut labels) = (<[String; 3]>::default(), Vec::new());
        let arrows = self.picture.arrows(drawable, self.window, &way);
        if self.detail != DetailLevel::Cards {
            labels = self.run_words(&arrows);
        }
        for arrow in arrows {
            let is_lit = is_lit(&arrow);
            let [x, y] = self.pixel(arrow.label_at);
            paths[if is_lit { 2 } else { usize::from(arrow.is_on_run) }] += &self.path(&arrow);
            if self.detail == DetailLevel::Cards {
                let class = (is_lit || arrow.is_on_run).then_some("lit");
                let style = format!("left:{x:.1}px;top:{y:.1}px");
                labels.push(html! { <span {class} {style}>{ arrow.label }</span> });
            }
        }
        let [plain, run, lit] = paths;
        [
            html! {
                <><path d={plain} /><path class="on-run" d={run} /><path class="lit" d={lit} /></>
            },
            labels.into_iter().collect(),
        ]
    }

    fn bands(&self) -> Html {
        let bands = &self.picture.bands;
        let [_, unit] = self.scenery.drawable.layer_words();
        let (cell, scale) = (bands.cell(), bands.direction.turn(self.scale));
        let [layers, _] = bands.cells_within(self.window);
        let pitch = cell[0] * scale[0];
        let stride = (THINNEST_BAND / pitch).ceil() as usize;
        // A browser cannot draw millions of pixels exactly, so a band ends where the window does.
        let [low, high] = self.window.map(|corner| bands.direction.turn(self.pixel(corner))[1]);
        let band = |first: usize| {
            let members = first..bands.layers().min(first + stride);
            let layer = members.clone().max_by_key(|&layer| bands.members(layer).len())?;
            let (shares, mut start) = (bands.shares(layer..layer + 1), 0.0);
            let counts: Vec<String> =
                shares.iter().map(|it| format!("{} {}", it.1, it.0.word)).collect();
            let tip = format!("{layer} ({unit}): {}", counts.join(", "));
            let gap = if stride == 1 { 0.08 * pitch } else { 0.0 };
            let part = |(paint, count): (&'static Paint, usize)| {
                let from = start;
                start += (count as f64 * cell[1] * scale[1]).max(SHORTEST_SHARE);
                let [from, to] = [from, start].map(|at: f64| at.clamp(low, high));
                let [[x, y], [right, bottom]] = [
                    [members.start as f64 * pitch + gap, from],
                    [members.end as f64 * pitch - gap, to],
                ]
                .map(|corner| bands.direction.turn(corner));
                let d = format!("M{x:.1} {y:.1}H{right:.1}V{bottom:.1}H{x:.1}Z");
                html! { <path class={paint.class} {d} /> }
            };
            let parts: Html = shares.into_iter().map(part).collect();
            Some(html! { <g class="stratum" data-tip={tip}>{ parts }</g> })
        };
        (layers.start / stride * stride..layers.end).step_by(stride).filter_map(band).collect()
    }

    pub fn draw(&self) -> Html {
        let mut nodes = match self.detail {
            DetailLevel::Bands => Vec::new(),
            _ => self.picture.within(self.window),
        };
        nodes.extend(self.scenery.selected.into_iter().chain(self.tab_stop));
        nodes.retain(|&node| node < self.scenery.drawable.count());
        nodes.sort_unstable();
        nodes.dedup();
        let [arrows, labels] = self.arrows();
        // A new key lets the arrows fade in while the cards glide to their places.
        let key = self.scenery.drawable.count();
        html! {
            <div style={format!("font-size:{:.2}px", self.scale[0])}>
                <div {key} class="arrows" aria-hidden="true">
                    <svg>
                        if self.detail == DetailLevel::Bands { { self.bands() } }
                        { arrows }
                    </svg>
                    <div class="labels">{ labels }</div>
                </div>
                <div key="cards">{ for nodes.into_iter().map(|node| self.card(node)) }</div>
            </div>
        }
    }
}
