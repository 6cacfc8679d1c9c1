//! Makes one drawing of the pages: where the nodes are, how the arcs bend, and where names stand.

use super::parts::{Graphics, PageId, Route, Waypoints};
use super::symbols::{Symbol, Symbols};
use crate::format::Document;
use crate::net::{ArcKey, Layout, Node, Point};
use std::collections::BTreeMap;

/// The `.petri` notation reads coordinates of eight digits.
const FURTHEST: i32 = 99_999_999;
const BETWEEN_PAGES: i32 = 120;

/// Where a node is drawn on its page.
pub struct PagePosition {
    pub id: Symbol,
    pub at: Point,
    pub page: PageId,
}

/// Nothing if it is no number, or too far out to be meant.
pub fn coordinate(value: f64) -> Option<i32> {
    (value.abs() <= FURTHEST.into()).then(|| value.round() as i32)
}

pub fn measured_from(origin: Point, points: &[Point]) -> Vec<Point> {
    let offset =
        |at: &Point| [0, 1].map(|axis| (at[axis] - origin[axis]).clamp(-FURTHEST, FURTHEST));
    points.iter().map(offset).collect()
}

pub fn draw(
    document: &mut Document,
    mut positions: Vec<PagePosition>,
    graphics: Graphics,
    symbols: &Symbols,
) {
    let Document { system, layout, adjustments, .. } = document;
    // Supply transitions are gone by now, so nodes are found by their ids.
    let mut nodes = vec![None; symbols.count()];
    for node in Node::all(&system.net) {
        if let Some(id) = symbols.find(&node.name(&system.net).id) {
            nodes[id.index()] = Some(node);
        }
    }
    let layout_of = |positions: &[PagePosition]| -> Layout {
        positions.iter().filter_map(|it| Some((nodes[it.id.index()]?, it.at))).collect()
    };
    // Bends are measured before the pages move.
    let on_pages = layout_of(&positions);
    for Route { source, target, waypoints } in graphics.routes {
        // An arc to a reference was drawn to somewhere else, and finds no node here.
        if let (Some(from), Some(to)) = (nodes[source.index()], nodes[target.index()])
            && let Some(arc) = ArcKey::between(from, to)
            && system.net.transition(arc.transition).has_line(arc)
            && let Some(middle) = arc.middle(&on_pages)
        {
            let bends = match waypoints {
                Waypoints::OnThePage(via) => measured_from(middle, &via),
                Waypoints::FromTheMiddle(bends) => bends,
            };
            adjustments.bends.insert(arc, bends);
        }
    }
    if graphics.has_centred_names {
        for (id, offset) in graphics.name_offsets {
            adjustments.labels.extend(nodes[id.index()].map(|node| (node, offset)));
        }
    }
    stack_pages(&mut positions);
    *layout = layout_of(&positions);
}

/// Each page has its own coordinates, so the pages are put one below the other.
pub fn stack_pages(positions: &mut [PagePosition]) {
    let mut extents = BTreeMap::new();
    for &PagePosition { at: [_, y], page, .. } in positions.iter() {
        let (top, bottom) = extents.entry(page).or_insert((y, y));
        *top = y.min(*top);
        *bottom = y.max(*bottom);
    }
    let (mut shifts, mut next_top) = (BTreeMap::new(), None);
    for (page, (top, bottom)) in extents {
        let shift = next_top.unwrap_or(top).saturating_sub(top);
        next_top = Some(bottom.saturating_add(shift).saturating_add(BETWEEN_PAGES));
        shifts.insert(page, shift);
    }
    for PagePosition { at: [_, y], page, .. } in positions {
        *y = y.saturating_add(shifts[page]).min(FURTHEST);
    }
}
