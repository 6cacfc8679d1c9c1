//! Puts cards in columns by their distance from the first, and routes the arrows between them.
//!
//! Each arrow has a level stretch at the left of one of its cards, and its name stands on that.
//! No two such stretches share their height, and no arrow slants there, so names stay clear.

use crate::layout::{Ranking, Vector, layered};
use crate::report::diagram::{Arrow, Card, Diagram, MARGIN, text_width};

/// The height of a row of the layout, and the least gap between two things in a column.
const ROW: f64 = 2.6;
const GAP: f64 = 0.7;
/// The height that an arrow's end takes on the side of a card, with a name and without.
const NAMED_PORT: f64 = 1.4;
const PLAIN_PORT: f64 = 0.65;
/// Between a name and the card, for an arrowhead.
const HEAD_ROOM: f64 = 0.65;
/// The least width in which arrows slant, and what each further one adds, up to the widest.
const SLANT: f64 = 1.2;
const SLANT_PER_ARROW: f64 = 0.3;
const WIDEST_SLANT: f64 = 7.0;
/// Arrows within a column run up and down in lanes that are this far apart.
const LANE: f64 = 0.4;

pub(super) struct Link {
    pub from: usize,
    pub to: usize,
    pub label: String,
    pub is_lit: bool,
}

/// Where an arrow meets a card.
#[derive(Clone, Copy)]
struct Port {
    link: usize,
    /// 0 for its tail, and 1 for its head.
    end: usize,
    is_named: bool,
    /// The row that the arrow heads for from here.
    towards: f64,
}

impl Port {
    fn height(&self) -> f64 {
        if self.is_named { NAMED_PORT } else { PLAIN_PORT }
    }
}

#[derive(Clone, Default)]
struct Column {
    /// The widths of the longest name and of the widest card.
    names: f64,
    width: f64,
    /// How many arrows come in from the left or leave to it, and how many stay within.
    crossing: usize,
    lanes: usize,
    /// Where its lanes begin, and where its cards do.
    left: f64,
    cards: f64,
    /// From top to bottom, by their rows.
    items: Vec<(f64, Item)>,
}

#[derive(Clone, Copy)]
enum Item {
    Card(usize),
    /// A link, and the number of its waypoint.
    Passage(usize, usize),
}

impl Column {
    fn add(&mut self, row: f64, item: Item) {
        self.items.insert(self.items.partition_point(|it| it.0 <= row), (row, item));
    }

    fn right(&self) -> f64 {
        self.cards + self.width
    }
}

struct Plan {
    /// `[column, row]` of each card.
    cells: Vec<Vector>,
    /// For each link. The row gives way to a height once the columns are stacked.
    waypoints: Vec<Vec<Vector>>,
    columns: Vec<Column>,
    /// On the left and on the right of each card, from top to bottom.
    ports: Vec<[Vec<Port>; 2]>,
    /// For each link that stays within a column, from the outermost.
    lanes: Vec<usize>,
}

impl Plan {
    fn new(cards: usize, links: &[Link]) -> Self {
        let edges: Vec<_> = links.iter().map(|link| (link.from, link.to)).collect();
        let layout = layered(cards, &edges, Ranking::Distance);
        let count = layout.nodes.iter().map(|cell| cell[0] as usize + 1).max().unwrap_or(0);
        let mut plan = Self {
            cells: layout.nodes,
            waypoints: layout.waypoints,
            columns: vec![Column::default(); count],
            ports: vec![Default::default(); cards],
            lanes: Vec::new(),
        };
        for (card, &[column, row]) in plan.cells.iter().enumerate() {
            plan.columns[column as usize].add(row, Item::Card(card));
        }
        for (index, link) in links.iter().enumerate() {
            plan.join(index, link);
        }
        plan
    }

    fn join(&mut self, index: usize, link: &Link) {
        let (cards, via) = ([link.from, link.to], &self.waypoints[index]);
        let cells = cards.map(|card| self.cells[card]);
        let named = usize::from(cells[1][0] > cells[0][0]);
        let is_within = cells[0][0] == cells[1][0];
        for (end, next) in [via.first(), via.last()].into_iter().enumerate() {
            let towards = next.unwrap_or(&cells[1 - end])[1];
            let side = &mut self.ports[cards[end]][usize::from(end != named && !is_within)];
            let port = Port { link: index, end, is_named: end == named, towards };
            side.insert(side.partition_point(|it| it.towards <= towards), port);
        }
        for (number, &[column, row]) in via.iter().enumerate() {
            self.columns[column as usize].add(row, Item::Passage(index, number));
            self.columns[column as usize].crossing += 1;
        }
        let column = &mut self.columns[cells[named][0] as usize];
        column.names = column.names.max(text_width(&link.label) + HEAD_ROOM);
        self.lanes.push(column.lanes);
        column.crossing += usize::from(!is_within);
        column.lanes += usize::from(is_within && link.from != link.to);
    }

    /// Gives the cards and the waypoints their places, and returns the size of it all.
    fn stack(&mut self, cards: &mut [Card]) -> Vector {
        for (index, card) in cards.iter_mut().enumerate() {
            let column = &mut self.columns[self.cells[index][0] as usize];
            column.width = column.width.max(card.size[0]);
            for side in &self.ports[index] {
                card.size[1] = card.size[1].max(side.iter().map(Port::height).sum());
            }
        }
        let (mut right, mut lowest) = (MARGIN, 0.0_f64);
        let pitch =
            ROW.max(GAP + cards.iter().map(|it| it.size[1]).sum::<f64>() / cards.len() as f64);
        for column in &mut self.columns {
            let slant = (SLANT + SLANT_PER_ARROW * column.crossing as f64).min(WIDEST_SLANT);
            column.left = right + if column.crossing > 0 { slant } else { 0.0 };
            column.cards = column.left + LANE * column.lanes as f64 + column.names + GAP / 2.0;
            right = column.right();
            let mut bottom = MARGIN - GAP;
            for &(row, item) in &column.items {
                let height = if let Item::Card(card) = item { cards[card].size[1] } else { 0.0 };
                let top = (MARGIN + (row + 0.5) * pitch - height / 2.0).max(bottom + GAP);
                match item {
                    Item::Card(card) => {
                        (cards[card].at, cards[card].size[0]) = ([column.cards, top], column.width)
                    }
                    Item::Passage(link, number) => self.waypoints[link][number][1] = top,
                }
                bottom = top + height;
            }
            lowest = lowest.max(bottom);
        }
        [right + MARGIN, lowest + MARGIN]
    }

    /// The tail and the head of each link.
    fn ends(&self, cards: &[Card]) -> Vec<[Vector; 2]> {
        let mut ends = vec![[[0.0; 2]; 2]; self.lanes.len()];
        for (card, sides) in cards.iter().zip(&self.ports) {
            for (x, side) in [card.at[0], card.end()[0]].into_iter().zip(sides) {
                let spare = card.size[1] - side.iter().map(Port::height).sum::<f64>();
                let mut y = card.at[1] + spare / 2.0;
                for port in side {
                    y += port.height();
                    // A lone arrow meets its card in the middle.
                    let middle = card.at[1] + card.size[1] / 2.0;
                    let level = if side.len() == 1 { middle } else { y - PLAIN_PORT / 2.0 };
                    ends[port.link][port.end] = [x, level];
                }
            }
        }
        ends
    }

    fn arrow(&self, index: usize, link: Link, [tail, head]: [Vector; 2]) -> Arrow {
        let [from, to] =
            [link.from, link.to].map(|card| &self.columns[self.cells[card][0] as usize]);
        let (mut points, mut named) = (vec![tail], tail);
        if to.left > from.left {
            points.push([to.left, head[1]]);
            named = head;
        } else if to.left == from.left {
            let turn = match link.from == link.to {
                true => tail[0] - text_width(&link.label) - HEAD_ROOM - GAP / 2.0,
                false => from.left + LANE * (self.lanes[index] as f64 + 0.5),
            };
            points.extend([[turn, tail[1]], [turn, head[1]]]);
        } else {
            points.push([from.left, tail[1]]);
            for &[column, y] in &self.waypoints[index] {
                let column = &self.columns[column as usize];
                points.extend([[column.right(), y], [column.left, y]]);
            }
        }
        points.push(head);
        let label_end = [named[0] - HEAD_ROOM, named[1] - NAMED_PORT / 2.0 + 0.1];
        Arrow { from: link.from, points, label: link.label, label_end, is_lit: link.is_lit }
    }
}

/// The first card must lead to all the others.
pub(super) fn place(mut cards: Vec<Card>, links: Vec<Link>) -> Diagram {
    let mut plan = Plan::new(cards.len(), &links);
    let size = plan.stack(&mut cards);
    let routed = links.into_iter().zip(plan.ends(&cards)).enumerate();
    let arrows = routed.map(|(index, (link, ends))| plan.arrow(index, link, ends)).collect();
    Diagram { size, cards, arrows, ..Diagram::default() }
}
