//! Each page has its own coordinates, so the pages are put one below the other.

use crate::format::Point;
use rustc_hash::FxHashMap;

pub(super) fn stack_pages(
    positions: FxHashMap<String, (Point, usize)>,
) -> FxHashMap<String, Point> {
    let mut extents = std::collections::BTreeMap::<usize, (i32, i32)>::new();
    for &([_, y], page) in positions.values() {
        let extent = extents.entry(page).or_insert((y, y));
        *extent = (extent.0.min(y), extent.1.max(y));
    }
    let mut next_top = None;
    let mut shift = |(top, bottom): (i32, i32)| {
        let shift = next_top.unwrap_or(top).saturating_sub(top);
        next_top = Some(bottom.saturating_add(shift).saturating_add(120));
        shift
    };
    let shifts: FxHashMap<usize, i32> =
        extents.into_iter().map(|(page, extent)| (page, shift(extent))).collect();
    positions
        .into_iter()
        .map(|(id, ([x, y], page))| (id, [x, y.saturating_add(shifts[&page]).min(99_999_999)]))
        .collect()
}
