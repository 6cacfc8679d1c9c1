//! Keeps what is added, pasted or moved off the other nodes.

use petricover::internal::net::{Layout, Point};

/// A node is 40 wide, so two whose centres are nearer than this on both axes touch.
const TOUCHING: i32 = 45;
/// A pasted group keeps this far from other nodes, which leaves room for the names.
const APART: i32 = 80;
/// Shifts are multiples of this, so that what was on the grid stays on it.
const STEP: i32 = 20;
/// A copy from further outside the net than this is brought to the net.
const NEARBY: i32 = 200;
/// The notation has eight digits for a coordinate.
const FURTHEST: i32 = 99_999_999;
/// Of equally short ways, the first is taken.
const DIRECTIONS: [Point; 4] = [[1, 0], [0, 1], [-1, 0], [0, -1]];

/// The inside of a rectangle, by its least and its greatest corner.
type Rectangle = [Point; 2];

fn around<'a>(points: impl IntoIterator<Item = &'a Point>, margin: i32) -> Option<Rectangle> {
    let areas = points.into_iter().map(|at| [at.map(|v| v - margin), at.map(|v| v + margin)]);
    areas.reduce(|a, b| {
        [
            [0, 1].map(|axis| a[0][axis].min(b[0][axis])),
            [0, 1].map(|axis| a[1][axis].max(b[1][axis])),
        ]
    })
}

fn holds([low, high]: Rectangle, at: Point) -> bool {
    (0..2).all(|axis| low[axis] < at[axis] && at[axis] < high[axis])
}

fn middle([low, high]: Rectangle) -> Point {
    [0, 1].map(|axis| (low[axis] + high[axis]) / 2)
}

fn shifted(group: &Layout, by: Point) -> Layout {
    let mut group = group.clone();
    for at in group.values_mut() {
        *at = [0, 1].map(|axis| (at[axis] + by[axis]).clamp(-FURTHEST, FURTHEST));
    }
    group
}

/// The least shift of `areas` in a direction after which none holds one of `others`.
fn slide(areas: &[Rectangle], others: &[Point], direction: Point) -> Point {
    let (axis, mut length) = (usize::from(direction[0] == 0), 0);
    loop {
        let mut depth = 0;
        for other in others {
            let at = [0, 1].map(|axis| other[axis] - direction[axis] * length);
            for area in areas.iter().filter(|area| holds(**area, at)) {
                let trailing = area[usize::from(direction[axis] < 0)][axis];
                depth = depth.max((at[axis] - trailing).abs());
            }
        }
        if depth == 0 {
            return direction.map(|sign| sign * length);
        }
        length += (depth + STEP - 1) / STEP * STEP;
    }
}

fn others(group: &Layout, layout: &Layout) -> Vec<Point> {
    layout.iter().filter(|entry| !group.contains_key(entry.0)).map(|entry| *entry.1).collect()
}

fn cleared(group: &Layout, areas: &[Rectangle], others: &[Point], directions: &[Point]) -> Layout {
    let shifts = directions.iter().map(|&direction| slide(areas, others, direction));
    shifted(group, shifts.min_by_key(|[x, y]| x.abs() + y.abs()).unwrap_or_default())
}

fn bodies(group: &Layout) -> Vec<Rectangle> {
    group.values().filter_map(|at| around([at], TOUCHING)).collect()
}

/// `group`, shifted as little as takes it off the other nodes of `layout`.
pub fn unstack(group: &Layout, layout: &Layout) -> Layout {
    cleared(group, &bodies(group), &others(group, layout), &DIRECTIONS)
}

/// `group`, moved on in a direction until it is off the other nodes of `layout`.
pub fn leap(group: &Layout, layout: &Layout, direction: Point) -> Layout {
    cleared(group, &bodies(group), &others(group, layout), &[direction])
}

/// New nodes around `wanted`; or else near where they were copied, clear of all in `layout` and of
/// the `arcs`, which are given by their middles.
pub fn settle(group: &Layout, layout: &Layout, arcs: &[Point], wanted: Option<Point>) -> Layout {
    let Some(own) = around(group.values(), 0).map(middle) else { return Layout::new() };
    let far_net = around(layout.values(), NEARBY).filter(|&net| !holds(net, own));
    let centre = wanted.or(far_net.map(middle)).unwrap_or(own);
    let group = shifted(group, [0, 1].map(|axis| (centre[axis] - own[axis]) / STEP * STEP));
    if wanted.is_some() {
        return unstack(&group, layout);
    }
    let others: Vec<Point> = layout.values().chain(arcs).copied().collect();
    cleared(&group, around(group.values(), APART).as_slice(), &others, &DIRECTIONS)
}
