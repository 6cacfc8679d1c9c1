//! Where the nodes are drawn.

use crate::format::xml::Element;
use crate::net::Point;
use std::collections::BTreeMap;

const FURTHEST: i32 = 99_999_999;
const BETWEEN_PAGES: i32 = 120;

pub fn position(node: Element) -> Option<Point> {
    let graphics = node.children().find(|child| child.is("graphics"));
    let by_attributes = ["positionX", "positionY"].map(|axis| node.attribute(axis));
    let [x, y] = match graphics.and_then(|graphics| graphics.child("position")) {
        Some(position) => ["x", "y"].map(|axis| position.attribute(axis).or(Some("0".into()))),
        None => by_attributes,
    };
    let coordinate = |text: &str| {
        let value = text.parse::<f64>().ok().filter(|value| value.abs() <= FURTHEST.into())?;
        Some(value.round() as i32)
    };
    Some([coordinate(&x?)?, coordinate(&y?)?])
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
