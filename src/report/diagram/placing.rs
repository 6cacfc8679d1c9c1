//! Puts the cards in their layers, and routes the arrows between them.
//!
//! As in Graphviz's dot (Gansner and others, 1993), each label is a vertex of its own in a layer
//! between the cards. Its arrow runs straight past it, and slants only before and after that
//! layer. So no label meets a card, another label or another arrow.
//!
//! Points are `[depth, breadth]` here, and are turned into `[x, y]` last.

use super::{Arrow, Card, Diagram, Direction, LINE_HEIGHT, MARGIN, Shape, text_width};
use crate::layout::{Layered, Vector, along, distance, layered, towards};

/// Half of the gap between two cards of a layer, and between two lines.
const CARD_GAP: f64 = 0.3;
const LINE_GAP: f64 = 0.3;
const PASSING_GAP: f64 = 0.6;
const PULL: f64 = 0.15;
/// Between a line and its label.
const LABEL_GAP: f64 = 0.3;
/// The depth in which arrows slant: the least, what each em sideways adds, and the most.
const SLANT: [f64; 3] = [0.35, 0.13, 4.0];
/// Between the ends of two arrows on a card, and from those to its corners.
const PORT_GAP: f64 = 0.9;
/// How far a self-loop stands out from its card, and half of its opening.
const LOOP: Vector = [1.3, 0.4];
const CORNER_RADIUS: f64 = 0.9;
const CORNER_PIECES: u8 = 4;

pub(super) struct Link {
    pub ends: [usize; 2],
    pub label: String,
}

struct Plan<'a> {
    direction: Direction,
    cards: &'a [Card],
    /// None is a self-loop. The label of link `n` is the vertex `cards.len() + n`.
    links: &'a [Link],
    /// Cards are in the even ranks, and labels in the odd ones.
    grid: Layered,
    /// The depths at which each rank begins and ends.
    ranks: Vec<Vector>,
}

/// What a card or a label needs in its rank.
#[derive(Clone, Copy)]
struct Extent {
    depth: f64,
    /// Before its middle or its line, and after that.
    breadth: Vector,
}

/// Where an arrow meets a side of a card.
#[derive(Clone)]
struct Port {
    /// The breadth that the arrow goes on to.
    wanted: f64,
    link: usize,
    /// Which point of the link's way it is.
    end: usize,
}

fn label_extent(direction: Direction, label: &str) -> Extent {
    let width = text_width(label);
    match direction {
        Direction::Down => {
            Extent { depth: LINE_HEIGHT - 0.2, breadth: [LINE_GAP, LABEL_GAP + width + LINE_GAP] }
        }
        Direction::Across => {
            Extent { depth: width, breadth: [LINE_HEIGHT + LINE_GAP / 2.0, LINE_GAP / 2.0] }
        }
    }
}

pub(super) fn place(
    mut cards: Vec<Card>,
    layer_of: &[usize],
    links: Vec<Link>,
    Shape { direction, air, .. }: Shape,
) -> Diagram {
    let (loops, links): (Vec<_>, Vec<_>) =
        links.into_iter().partition(|it| it.ends[0] == it.ends[1]);
    let (mut rank_of, mut rooms, mut edges) = (Vec::new(), Vec::new(), Vec::new());
    for (card, layer) in cards.iter().zip(layer_of) {
        let [depth, breadth] = direction.turn(card.size);
        rank_of.push(2 * layer);
        rooms.push(Extent { depth, breadth: [breadth / 2.0 + CARD_GAP; 2] });
    }
    for Link { ends: [card, _], label } in &loops {
        let Extent { depth, breadth: [before, after] } = label_extent(direction, label);
        let room = &mut rooms[*card];
        room.depth = room.depth.max(depth);
        room.breadth[usize::from(direction == Direction::Down)] += LOOP[0] + before.max(after);
    }
    for &Link { ends: [from, to], ref label } in &links {
        edges.extend([(from, rank_of.len()), (rank_of.len(), to)]);
        let leads_back = rank_of[to] < rank_of[from];
        rank_of.push(if leads_back { rank_of[from] - 1 } else { rank_of[from] + 1 });
        rooms.push(label_extent(direction, label));
    }
    let mut depths = vec![0.0_f64; rank_of.iter().max().map_or(0, |last| last + 1)];
    for (&rank, room) in rank_of.iter().zip(&rooms) {
        depths[rank] = depths[rank].max(room.depth);
    }
    let room = |vertex| rooms.get(vertex).map_or([PASSING_GAP; 2], |room: &Extent| room.breadth);
    // A label must stay free to lie on its arrow's way, so the pull is slight.
    let grid = layered(rank_of, &edges, &room, PULL);
    let mut plan = Plan { direction, cards: &cards, links: &links, grid, ranks: Vec::new() };
    let ways = plan.ways();
    plan.stack(&depths, &ways, air);
    let mut arrows: Vec<Arrow> = (0..links.len()).map(|at| plan.arrow(at, &ways[at])).collect();
    let Plan { grid, ranks, .. } = plan;
    for (card, &[rank, breadth]) in cards.iter_mut().zip(&grid.nodes) {
        let ([start, end], size) = (ranks[rank as usize], direction.turn(card.size));
        card.at = direction.turn([(start + end - size[0]) / 2.0, breadth - size[1] / 2.0]);
    }
    arrows.extend(loops.into_iter().map(|link| self_loop(&cards[link.ends[0]], link, direction)));
    let layers = ranks.into_iter().step_by(2).collect();
    let mut diagram = Diagram { direction, cards, arrows, layers, ..Diagram::default() };
    diagram.crop();
    diagram
}

impl Plan<'_> {
    /// The `[rank, breadth]` of each vertex that a link passes. Its ends are on their cards' sides.
    fn ways(&self) -> Vec<Vec<Vector>> {
        let (grid, mut ways) = (&self.grid, Vec::new());
        let mut sides = vec![[Vec::new(), Vec::new()]; self.cards.len()];
        for (index, &Link { ends: [from, to], .. }) in self.links.iter().enumerate() {
            let mut way = vec![grid.nodes[from], grid.nodes[self.cards.len() + index]];
            way.extend(&grid.waypoints[2 * index + 1]);
            way.push(grid.nodes[to]);
            for (card, end, next) in [(from, 0, 1), (to, way.len() - 1, way.len() - 2)] {
                let is_later_side = way[next][0] > way[end][0];
                let port = Port { wanted: way[next][1], link: index, end };
                sides[card][usize::from(is_later_side)].push(port);
            }
            ways.push(way);
        }
        for (card, sides) in sides.iter_mut().enumerate() {
            let (middle, breadth) =
                (grid.nodes[card][1], self.direction.turn(self.cards[card].size)[1]);
            for ports in sides {
                ports.sort_by(|a, b| a.wanted.total_cmp(&b.wanted));
                let gap = PORT_GAP.min(breadth / (ports.len() + 1) as f64);
                // Each end is as near to where its arrow goes as the others leave room for.
                let mut last = middle - breadth / 2.0;
                for (done, &Port { wanted, link, end }) in ports.iter().enumerate() {
                    let most = middle + breadth / 2.0 - gap * (ports.len() - done) as f64;
                    last = wanted.max(last + gap).min(most);
                    ways[link][end][1] = last;
                }
            }
        }
        ways
    }

    fn stack(&mut self, depths: &[f64], ways: &[Vec<Vector>], air: f64) {
        let mut sideways = vec![0.0_f64; depths.len()];
        for step in ways.iter().flat_map(|way| way.windows(2)) {
            let before = step[0][0].min(step[1][0]) as usize;
            sideways[before] = sideways[before].max((step[0][1] - step[1][1]).abs());
        }
        // Across, lines are closer together for their length, and need more depth to part.
        let ease = if self.direction == Direction::Down { 1.0 } else { 1.8 };
        let mut start = 0.0;
        for (depth, sideways) in depths.iter().zip(sideways) {
            self.ranks.push([start, start + depth]);
            start += depth + air + ease * (SLANT[0] + SLANT[1] * sideways).min(SLANT[2]);
        }
    }

    fn arrow(&self, index: usize, way: &[Vector]) -> Arrow {
        let (Link { ends, label }, mut points) = (&self.links[index], Vec::new());
        let span = |at: usize| self.ranks[way[at][0] as usize];
        let middle = |at: usize| (span(at)[0] + span(at)[1]) / 2.0;
        for (at, &[rank, breadth]) in way.iter().enumerate() {
            // The way enters a rank on the side of the vertex before, and leaves it towards the next.
            let side = |other: usize| usize::from(way[other][0] > rank);
            let border = |end: usize, other: usize| {
                let half = self.direction.turn(self.cards[ends[end]].size)[0] / 2.0;
                middle(at) + [-half, half][side(other)]
            };
            let depths = match at {
                0 => [border(0, 1), span(at)[side(1)]],
                _ if at + 1 == way.len() => [span(at)[side(at - 1)], border(1, at - 1)],
                // Between two cards of one layer, it turns round beside its label.
                _ if side(at - 1) == side(at + 1) => [span(at)[0] + LINE_GAP; 2],
                _ => [span(at)[side(at - 1)], span(at)[side(at + 1)]],
            };
            points.extend(depths.map(|depth| self.direction.turn([depth, breadth])));
        }
        let turns = way[0][0] == way[2][0];
        let label_at = match self.direction {
            Direction::Down => {
                [way[1][1] + LABEL_GAP, middle(1) + if turns { LINE_GAP } else { 0.0 }]
            }
            Direction::Across if turns => [span(1)[0] + LABEL_GAP, way[1][1] - LINE_HEIGHT / 2.0],
            Direction::Across => {
                [middle(1) - text_width(label) / 2.0, way[1][1] - LINE_HEIGHT / 2.0]
            }
        };
        Arrow {
            ends: *ends,
            points: rounded(points),
            label: label.clone(),
            label_at,
            is_on_run: false,
        }
    }
}

/// To the right of its card, or above it.
fn self_loop(card: &Card, Link { ends, label }: Link, direction: Direction) -> Arrow {
    let ([left, top], [right, bottom], [reach, half]) = (card.at, card.end(), LOOP);
    let [x, y] = [(left + right) / 2.0, (top + bottom) / 2.0];
    let outline = [[0.0, -half], [reach, -2.0 * half], [reach, 2.0 * half], [0.0, half]];
    let (points, label_at) = match direction {
        Direction::Down => {
            (outline.map(|[out, by]| [right + out, y + by]), [right + reach + LABEL_GAP, y])
        }
        Direction::Across => (
            outline.map(|[out, by]| [x + by, top - out]),
            [x - text_width(&label) / 2.0, top - reach - LINE_HEIGHT / 2.0],
        ),
    };
    Arrow { ends, points: rounded(points.into()), label, label_at, is_on_run: false }
}

/// Replaces each corner by a curve.
fn rounded(mut corners: Vec<Vector>) -> Vec<Vector> {
    corners.dedup_by(|next, kept| distance(*next, *kept) < 0.05);
    let mut points = vec![corners[0]];
    for window in corners.windows(3) {
        let [before, corner, after] = [window[0], window[1], window[2]];
        if (0..2).any(|axis| before[axis] == corner[axis] && corner[axis] == after[axis]) {
            continue;
        }
        let near = |end| towards(corner, end, CORNER_RADIUS.min(distance(corner, end) / 2.0));
        let curve = [near(before), corner, near(after)];
        let shares = (0..=CORNER_PIECES).map(|piece| f64::from(piece) / f64::from(CORNER_PIECES));
        points.extend(shares.map(|share| along(curve, share)));
    }
    points.extend(corners.last());
    points
}

impl Diagram {
    /// Moves it to the origin, and makes it as large as what it holds.
    fn crop(&mut self) {
        let mut all: Vec<Vector> = self.cards.iter().flat_map(|it| [it.at, it.end()]).collect();
        for Arrow { points, label, label_at: [x, y], .. } in &self.arrows {
            all.extend(points);
            all.extend([
                [*x, y - LINE_HEIGHT / 2.0],
                [x + text_width(label), y + LINE_HEIGHT / 2.0],
            ]);
        }
        let extreme = |pick: fn(f64, f64) -> f64| {
            [0, 1].map(|axis| all.iter().map(|at| at[axis]).reduce(pick).unwrap_or(0.0))
        };
        let (low, high) = (extreme(f64::min), extreme(f64::max));
        self.size = high.map(|end| end + MARGIN);
        self.shift(low.map(|start| MARGIN - start));
    }

    /// Adds room at the left and at the top.
    pub(super) fn shift(&mut self, by: Vector) {
        let arrows =
            self.arrows.iter_mut().flat_map(|it| it.points.iter_mut().chain([&mut it.label_at]));
        for at in self.cards.iter_mut().map(|it| &mut it.at).chain(arrows).chain([&mut self.size]) {
            *at = [at[0] + by[0], at[1] + by[1]];
        }
        for depth in self.layers.iter_mut().flatten() {
            *depth += self.direction.turn(by)[0];
        }
    }
}
