//! Where the nodes are drawn, how the arcs bend, and where the names stand.

use super::collection::{Graphics, Symbol, Symbols, Waypoints};
use crate::format::Document;
use crate::format::xml::XmlElement;
use crate::net::{ArcKey, Node, Point, halfway};
use std::collections::BTreeMap;

const FURTHEST: i32 = 99_999_999;
const BETWEEN_PAGES: i32 = 120;
/// WoPeD gives the corner of a node, which is this far from its middle.
const WOPED_HALF: i32 = 20;

fn point(element: XmlElement, axes: [&str; 2]) -> Option<Point> {
    let [x, y] = axes.map(|axis| element.attribute(axis));
    Some([coordinate(&x?)?, coordinate(&y?)?])
}

fn coordinate(text: &str) -> Option<i32> {
    let value = text.parse::<f64>().ok().filter(|value| value.abs() <= FURTHEST.into())?;
    Some(value.round() as i32)
}

/// Looks without reading, since the parts of a drawing need no accounting.
fn part<'t, 'a>(element: XmlElement<'t, 'a>, name: &str) -> Option<XmlElement<'t, 'a>> {
    element.children().find(|child| child.is(name))
}

pub fn position(node: XmlElement) -> Option<Point> {
    let by_attributes = point(node, ["positionX", "positionY"]);
    let Some(position) = part(node, "graphics").and_then(|all| all.child("position")) else {
        return by_attributes;
    };
    let [x, y] =
        ["x", "y"].map(|axis| position.attribute(axis).map_or(Some(0), |v| coordinate(&v)));
    Some([x?, y?])
}

pub fn name_offset(node: XmlElement) -> Option<Point> {
    point(part(part(part(node, "name")?, "graphics")?, "offset")?, ["x", "y"])
}

fn measured_from(origin: Point, points: &[Point]) -> Vec<Point> {
    let offset = |at: &Point| [0, 1].map(|a| (at[a] - origin[a]).clamp(-FURTHEST, FURTHEST));
    points.iter().map(offset).collect()
}

pub fn waypoints(arc: XmlElement) -> Option<Waypoints> {
    let points = |holder: XmlElement, name: &str| -> Vec<Point> {
        let all = holder.children().filter(|child| child.is(name));
        all.filter_map(|at| point(at, ["x", "y"]).or(point(at, ["xCoord", "yCoord"]))).collect()
    };
    // PIPE and TAPAAL list the ends too.
    if let [first, inner @ .., last] = &points(arc, "arcpath")[..] {
        let bends = measured_from(halfway(*first, *last), inner);
        return (!bends.is_empty()).then_some(Waypoints::FromTheMiddle(bends));
    }
    let via = Some(points(part(arc, "graphics")?, "position")).filter(|via| !via.is_empty())?;
    let tool = part(arc, "toolspecific").and_then(|data| data.attribute("tool"));
    let shift = if tool.is_some_and(|tool| tool == "WoPeD") { WOPED_HALF } else { 0 };
    Some(Waypoints::OnThePage(measured_from([shift; 2], &via)))
}

/// `positions` has the page of each node too.
pub fn draw(
    document: &mut Document,
    mut positions: Vec<(Symbol, Point, usize)>,
    graphics: Graphics,
    symbols: &Symbols,
) {
    let Document { system, layout, adjustments, .. } = document;
    // Supply transitions are gone by now, so nodes are found by their ids.
    let mut nodes = vec![None; symbols.len()];
    for node in Node::all(&system.net) {
        if let Some(id) = symbols.find(&node.name(&system.net).id) {
            nodes[id.index()] = Some(node);
        }
    }
    let placed = |all: &[(Symbol, Point, usize)]| {
        all.iter().filter_map(|&(id, at, _)| Some((nodes[id.index()]?, at))).collect()
    };
    *layout = placed(&positions);
    for ([from, to], waypoints) in graphics.arcs {
        // An arc to a reference was drawn to somewhere else, and finds no node here.
        let arc = nodes[from.index()].zip(nodes[to.index()]);
        let arc = arc.and_then(|(from, to)| ArcKey::between(from, to));
        let Some(arc) = arc.filter(|&arc| system.net.transition(arc.transition).has_line(arc))
        else {
            continue;
        };
        let Some(middle) = arc.middle(layout) else { continue };
        let bends = match waypoints {
            Waypoints::OnThePage(via) => measured_from(middle, &via),
            Waypoints::FromTheMiddle(bends) => bends,
        };
        adjustments.bends.insert(arc, bends);
    }
    for (id, offset) in graphics.names.into_iter().filter(|_| graphics.has_centred_names) {
        adjustments.labels.extend(nodes[id.index()].map(|node| (node, offset)));
    }
    stack_pages(&mut positions);
    *layout = placed(&positions);
}

/// Each page has its own coordinates, so the pages are put one below the other.
pub fn stack_pages<T>(positions: &mut [(T, Point, usize)]) {
    let mut extents = BTreeMap::<usize, (i32, i32)>::new();
    for &(_, [_, y], page) in positions.iter() {
        let extent = extents.entry(page).or_insert((y, y));
        *extent = (extent.0.min(y), extent.1.max(y));
    }
    let (mut shifts, mut next_top) = (BTreeMap::new(), None);
    for (page, (top, bottom)) in extents {
        let shift = next_top.unwrap_or(top).saturating_sub(top);
        next_top = Some(bottom.saturating_add(shift).saturating_add(BETWEEN_PAGES));
        shifts.insert(page, shift);
    }
    for (_, [_, y], page) in positions {
        *y = y.saturating_add(shifts[page]).min(FURTHEST);
    }
}
