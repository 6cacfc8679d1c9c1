//! A graph in several parts is laid out a part at a time, and the parts are put in rows.

use crate::net::Point;

/// The rows aim at a picture this many times as wide as high, in cells.
const WIDTH_PER_HEIGHT: i32 = 2;

/// The nodes that hang together, each list in order.
pub fn split(nodes: usize, edges: &[(usize, usize)]) -> Vec<Vec<usize>> {
    let mut least: Vec<usize> = (0..nodes).collect();
    for &(a, b) in edges {
        let (kept, merged) = (least[a].min(least[b]), least[a].max(least[b]));
        if kept != merged {
            least.iter_mut().filter(|own| **own == merged).for_each(|own| *own = kept);
        }
    }
    let mut parts = vec![Vec::new(); nodes];
    for (node, &first) in least.iter().enumerate() {
        parts[first].push(node);
    }
    parts.retain(|part| !part.is_empty());
    parts
}

/// Columns and rows, of cells from `[0, 0]` on.
pub fn size(cells: &[Point]) -> Point {
    [0, 1].map(|axis| cells.iter().map(|cell| cell[axis] + 1).max().unwrap_or(0))
}

/// Moves each part to a spot of its own, as words fill lines. Lone nodes go below all the others.
pub fn pack(parts: &mut [Vec<Point>]) {
    let sizes: Vec<Point> = parts.iter().map(|cells| size(cells)).collect();
    let (mut top, mut bottom, mut width) = (0, 0, 0);
    for are_lone in [false, true] {
        let sizes = sizes.iter().enumerate().filter(|it| (*it.1 == [1, 1]) == are_lone);
        let area: i32 = sizes.clone().map(|(_, [columns, rows])| columns * rows).sum();
        let least = (WIDTH_PER_HEIGHT * area).isqrt().max(width);
        width = sizes.clone().map(|it| it.1[0]).fold(least, i32::max);
        let mut left = 0;
        for (part, &[columns, rows]) in sizes {
            if left + columns > width + 1 {
                (left, top) = (0, bottom);
            }
            for cell in &mut parts[part] {
                *cell = [cell[0] + left, cell[1] + top];
            }
            (left, bottom) = (left + columns, bottom.max(top + rows));
        }
        top = bottom;
    }
}
