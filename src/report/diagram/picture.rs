//! Chooses how a tree or a graph is drawn: in which shape, and whether card by card or in bands.

use super::placing::{Link, place};
use super::{
    Arrow, Bands, Card, Diagram, Direction, Drawable, LINE_HEIGHT, MARGIN, Medium, Paint, Shape,
    text_width, wrapped,
};
use crate::layout::Vector;

/// More cards than this are put in bands. On the page, so are more arrows, more layers, or a
/// fuller layer: their signs would run together.
pub const MOST_PLACED: usize = 300;
const MOST_ARROWS: usize = 420;
const MOST_LAYERS: usize = 70;
const FULLEST_LAYER: usize = 100;
/// With more cards, no shape lets them be read at once, so none is tried.
const MOST_FITTED: usize = 40;
/// Widths for the lines of a marking, from the easiest to read.
const WRAPS: [f64; 5] = [22.0, 15.0, 11.0, 8.0, 4.5];
const USUAL_WRAP: f64 = WRAPS[2];
/// At this multiple of the least readable size, a narrower wrap gains nothing.
const COMFORTABLE: f64 = 1.15;
/// What is added to the depth in which arrows slant, where the picture can afford it.
const AIRS: [f64; 3] = [0.7, 0.4, 0.2];
/// A picture turns only if that makes it this much larger, or makes it readable.
const WORTH_TURNING: f64 = 1.35;
/// A file of bands has at most this many rows, and bars of at most this length.
const MOST_ROWS: usize = 30;
const LONGEST_BAR: f64 = 24.0;
const MOST_STEPS_NAMED: usize = 60;
const NARROWEST_CAPTION: f64 = 30.0;

impl Shape {
    /// The one that leaves the picture largest in `room`, which is in em of the least readable type.
    /// `given` is not up for choice, and `last` is kept unless another is clearly better.
    pub fn fitting(
        drawable: &dyn Drawable,
        medium: Medium,
        room: Vector,
        [given, last]: [Option<Direction>; 2],
    ) -> Self {
        if drawable.count() > MOST_FITTED {
            // The signs of a full layer need the longer side. Bands read best as a chart's bars do.
            let bands =
                (drawable.count() <= MOST_PLACED).then(|| Bands::new(drawable, Direction::Down));
            let is_bushy = bands.is_some_and(|bands| bands.fullest() > 2 * bands.layers());
            let is_across = is_bushy != (room[0] > room[1]);
            let usual = if is_across { Direction::Across } else { Direction::Down };
            let direction = given.or(last).unwrap_or(usual);
            return Self { direction, wrap: USUAL_WRAP, air: AIRS[1] };
        }
        let best = |direction| Fit::best(drawable, medium, room, direction);
        if let Some(direction) = given {
            return best(direction).shape;
        }
        let first = last.unwrap_or_default();
        let (kept, turned) = (best(first), best(first.other()));
        let is_settled = last.is_some() && (kept.zoom >= 1.0 || turned.zoom < 1.0);
        let margin = if is_settled { WORTH_TURNING } else { 1.0 };
        let turns = kept.zoom < COMFORTABLE && turned.zoom > kept.zoom * margin;
        if turns { turned.shape } else { kept.shape }
    }
}

/// A shape, and how large it leaves the picture. At 1 its type can just be read.
struct Fit {
    shape: Shape,
    zoom: f64,
}

impl Fit {
    /// The widest lines that leave it comfortable, or else largest, with all the air that costs nothing.
    fn best(drawable: &dyn Drawable, medium: Medium, room: Vector, direction: Direction) -> Self {
        let zoom_of = |shape| {
            let size = diagram(drawable, medium, shape).size;
            (room[0] / size[0]).min(room[1] / size[1])
        };
        let mut best = Self { shape: Shape { direction, wrap: USUAL_WRAP, air: 0.0 }, zoom: 0.0 };
        for wrap in WRAPS {
            let shape = Shape { wrap, ..best.shape };
            let zoom = zoom_of(shape);
            if zoom > best.zoom {
                best = Self { shape, zoom };
            }
            if best.zoom >= COMFORTABLE {
                break;
            }
        }
        let mut airy = AIRS.into_iter().map(|air| Shape { air, ..best.shape });
        let affordable = airy.find(|&shape| zoom_of(shape) >= best.zoom.min(COMFORTABLE));
        Self { shape: affordable.unwrap_or(best.shape), ..best }
    }
}

fn diagram(drawable: &dyn Drawable, medium: Medium, shape: Shape) -> Diagram {
    let (mut cards, mut layers, mut links) = (Vec::new(), Vec::new(), Vec::new());
    for node in 0..drawable.count() {
        cards.push(drawable.card(node, medium, shape.wrap));
        layers.push(drawable.layer(node));
        for (to, label) in drawable.links(node, medium) {
            links.push(Link { ends: [node, to], label });
        }
    }
    let (mut diagram, run) = (place(cards, &layers, links, shape), drawable.run());
    run.iter().for_each(|&node| diagram.cards[node].is_on_run = true);
    for arrow in &mut diagram.arrows {
        arrow.is_on_run = run.windows(2).any(|step| step == arrow.ends);
    }
    diagram
}

/// What the page draws. It gives any part of itself in time that goes by the size of that part.
pub struct Picture {
    pub bands: Bands,
    /// Without one, the cards stand in the bands.
    pub diagram: Option<Diagram>,
    pub size: Vector,
    /// The nodes along the run that was found, from the start on.
    pub run: Vec<usize>,
}

impl Picture {
    pub fn new(drawable: &dyn Drawable, shape: Shape) -> Self {
        let (bands, nodes) = (Bands::new(drawable, shape.direction), 0..drawable.count());
        let is_small = nodes.len() <= MOST_PLACED
            && bands.layers() <= MOST_LAYERS
            && bands.fullest() <= FULLEST_LAYER
            && nodes.map(|it| drawable.links(it, Medium::Page).len()).sum::<usize>() <= MOST_ARROWS;
        let diagram = is_small.then(|| diagram(drawable, Medium::Page, shape));
        let size = diagram.as_ref().map_or_else(|| bands.size(), |it| it.size);
        Self { size, bands, diagram, run: drawable.run() }
    }

    /// The depths at which a layer begins and ends.
    pub fn span(&self, layer: usize) -> Vector {
        self.diagram.as_ref().map_or_else(|| self.bands.span(layer), |it| it.layers[layer])
    }

    /// The corners of a node's card.
    pub fn frame(&self, node: usize) -> [Vector; 2] {
        let card = self.diagram.as_ref().map(|diagram| &diagram.cards[node]);
        card.map_or_else(|| self.bands.frame(node), |card| [card.at, card.end()])
    }

    pub fn card(&self, drawable: &dyn Drawable, node: usize) -> Card {
        let card = self.diagram.as_ref().map(|diagram| diagram.cards[node].clone());
        card.unwrap_or_else(|| Card {
            is_on_run: self.run.contains(&node),
            ..self.bands.card(drawable, node)
        })
    }

    /// The nodes whose cards meet a window.
    pub fn within(&self, window: [Vector; 2]) -> Vec<usize> {
        let Some(diagram) = &self.diagram else { return self.bands.within(window) };
        (0..diagram.cards.len()).filter(|&node| meets(&self.frame(node), window)).collect()
    }

    /// The node whose card is nearest to a point, among those in the layer there.
    pub fn nearest(&self, point: Vector) -> Option<usize> {
        let [depth, breadth] = self.bands.direction.turn(point);
        let mut filled = (0..self.bands.layers()).filter(|&it| !self.bands.members(it).is_empty());
        let layer = filled.clone().find(|&it| depth <= self.span(it)[1]).or(filled.next_back())?;
        let gap = |node: &&usize| {
            let [start, end] =
                self.frame(**node).map(|corner| self.bands.direction.turn(corner)[1]);
            (start + end - 2.0 * breadth).abs() as u64
        };
        self.bands.members(layer).iter().min_by_key(gap).copied()
    }

    /// The arrows that meet a window. Bands have only those of the run, those along `way`, and those
    /// of its first node.
    pub fn arrows(
        &self,
        drawable: &dyn Drawable,
        window: [Vector; 2],
        way: &[usize],
    ) -> Vec<Arrow> {
        let is_seen = |arrow: &Arrow| meets(&arrow.points, window);
        if let Some(diagram) = &self.diagram {
            return diagram.arrows.iter().filter(|it| is_seen(it)).cloned().collect();
        }
        let mut arrows = Vec::new();
        for (index, &node) in way.iter().enumerate() {
            let near = &way[index.saturating_sub(1)..way.len().min(index + 2)];
            for (to, label) in drawable.links(node, Medium::Page) {
                if to != node && (index == 0 || near.contains(&to)) {
                    arrows.push(self.bands.arrow([node, to], label));
                }
            }
        }
        for step in self.run.windows(2) {
            let links = drawable.links(step[0], Medium::Page);
            let Some((to, label)) = links.into_iter().find(|&(to, _)| to == step[1]) else {
                continue;
            };
            arrows.retain(|arrow| arrow.is_on_run || arrow.ends != *step);
            arrows.push(Arrow { is_on_run: true, ..self.bands.arrow([step[0], to], label) });
        }
        arrows.retain(is_seen);
        arrows
    }

    /// The paints that it has, each with its number of markings.
    pub fn key(&self) -> Vec<(&'static Paint, usize)> {
        self.bands.shares(0..self.bands.layers())
    }
}

/// Whether the box around `points` meets the window.
fn meets(points: &[Vector], [low, high]: [Vector; 2]) -> bool {
    (0..2).all(|axis| {
        points.iter().any(|at| at[axis] >= low[axis])
            && points.iter().any(|at| at[axis] <= high[axis])
    })
}

/// The whole of a tree or a graph, with a key and whatever else it takes to stand alone.
pub fn file(drawable: &dyn Drawable, room: Vector, direction: Option<Direction>) -> Diagram {
    let (bands, [first, unit]) = (Bands::new(drawable, Direction::Down), drawable.layer_words());
    let is_small = drawable.count() <= MOST_PLACED;
    let stride = if is_small { 1 } else { bands.layers().div_ceil(MOST_ROWS) };
    let mut drawn = if is_small {
        diagram(
            drawable,
            Medium::File,
            Shape::fitting(drawable, Medium::File, room, [direction, None]),
        )
    } else {
        bars(&bands, stride)
    };
    let heading = |start: usize| match (start, (start + stride).min(bands.layers()) - 1) {
        (0, 0) => first.to_owned(),
        (_, last) if last == start => start.to_string(),
        (_, last) => format!("{start}–{last}"),
    };
    drawn.headings = (0..bands.layers()).step_by(stride).map(heading).collect();
    let widest = drawn.headings.iter().map(|text| text_width(text)).fold(0.0, f64::max);
    let gutter =
        if drawn.direction == Direction::Down { widest + 2.0 * MARGIN } else { LINE_HEIGHT };
    drawn.shift(drawn.direction.turn([0.0, gutter + MARGIN]));
    let key = bands
        .shares(0..bands.layers())
        .into_iter()
        .map(|(it, _)| format!("{} {}", it.sign, it.word));
    let mut captions =
        vec![key.collect::<Vec<_>>().join(", "), format!("Layers are numbered by {unit}.")];
    captions.extend(match is_small {
        true => drawable.vector_order().map(|order| format!("Vectors list {order}")),
        false => Some(format!("The {} markings are counted, not drawn.", drawable.count())),
    });
    captions.extend(run_caption(drawable, is_small));
    let width = drawn.size[0].max(NARROWEST_CAPTION);
    drawn.captions = captions.iter().flat_map(|text| wrapped(text, width)).collect();
    let widths = drawn.captions.iter().map(|line| text_width(line) + 2.0 * MARGIN);
    drawn.size[0] = widths.fold(drawn.size[0], f64::max);
    drawn.size[1] += LINE_HEIGHT * (drawn.captions.len() + 1) as f64;
    drawn
}

/// Where the markings are only counted, the run keeps its words all the same.
fn run_caption(drawable: &dyn Drawable, is_drawn: bool) -> Option<String> {
    let label = |step: &[usize]| {
        let links = drawable.links(step[0], Medium::File);
        links.into_iter().find(|&(to, _)| to == step[1]).map(|(_, label)| label)
    };
    let labels: Vec<String> = drawable.run().windows(2).filter_map(label).collect();
    match labels.len() {
        0 => None,
        _ if is_drawn => Some("Heavy lines mark a run to the target.".into()),
        1..=MOST_STEPS_NAMED => Some(format!("A run to the target: {}.", labels.join(", "))),
        all => Some(format!(
            "A run of {all} steps to the target: {}, …",
            labels[..MOST_STEPS_NAMED].join(", ")
        )),
    }
}

/// A row for every `stride` layers, with a card for each paint that is longer the more it counts.
fn bars(bands: &Bands, stride: usize) -> Diagram {
    let row = |start: usize| bands.shares(start..bands.layers().min(start + stride));
    let rows: Vec<_> = (0..bands.layers()).step_by(stride).map(row).collect();
    let most =
        rows.iter().map(|row| row.iter().map(|&(_, count)| count).sum()).max().unwrap_or(1_usize);
    let mut diagram = Diagram::default();
    for row in rows {
        let (mut left, top) = (MARGIN, diagram.size[1] + MARGIN);
        for (paint, count) in row {
            let mut card = Card::new(String::new(), paint, vec![count.to_string()], None);
            card.at = [left, top];
            card.size[0] += LONGEST_BAR * count as f64 / most as f64;
            let [right, bottom] = card.end();
            left = right + MARGIN / 2.0;
            diagram.size[1] = bottom;
            diagram.cards.push(card);
        }
        diagram.size[0] = diagram.size[0].max(left + MARGIN);
        diagram.layers.push([top, diagram.size[1]]);
    }
    diagram
}
