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
    let (lone, others): (Vec<usize>, Vec<usize>) =
        (0..parts.len()).partition(|&part| sizes[part] == [1, 1]);
    let (mut bottom, mut width) = (0, 0);
    for group in [others, lone] {
        let area: i32 = group.iter().map(|&part| sizes[part][0] * sizes[part][1]).sum();
        let widest_part = group.iter().map(|&part| sizes[part][0]).max().unwrap_or(0);
        width = width.max(widest_part).max((WIDTH_PER_HEIGHT * area).isqrt());
        let (mut left, mut top) = (0, bottom);
        for part in group {
            let [columns, rows] = sizes[part];
            if left + columns > width + 1 {
                left = 0;
                top = bottom;
            }
            for cell in &mut parts[part] {
                *cell = [cell[0] + left, cell[1] + top];
            }
            left += columns;
            bottom = bottom.max(top + rows);
        }
    }
}
