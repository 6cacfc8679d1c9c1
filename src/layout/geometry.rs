//! Points, lines and boxes in the plane.

use crate::net::{Net, Node, Point};

pub type Vector = [f64; 2];

pub const NODE_RADIUS: f64 = 20.0;
pub const TRANSITION_HALF: f64 = 14.0;
const BAR_HALF_WIDTH: f64 = 5.0;
/// Stands in for a length of zero, which is divided by.
const TINY: f64 = 1e-6;

pub fn vector(point: Point) -> Vector {
    point.map(f64::from)
}

pub fn point(vector: Vector) -> Point {
    vector.map(|value| value.round() as i32)
}

pub fn plus(a: Vector, b: Vector) -> Vector {
    [a[0] + b[0], a[1] + b[1]]
}

pub fn minus(a: Vector, b: Vector) -> Vector {
    [a[0] - b[0], a[1] - b[1]]
}

pub fn times(a: Vector, factor: f64) -> Vector {
    [a[0] * factor, a[1] * factor]
}

pub fn distance(a: Vector, b: Vector) -> f64 {
    let [x, y] = minus(a, b);
    (x * x + y * y).sqrt()
}

pub fn between(from: Vector, to: Vector, share: f64) -> Vector {
    plus(from, times(minus(to, from), share))
}

pub fn towards(from: Vector, to: Vector, length: f64) -> Vector {
    between(from, to, length / distance(from, to).max(TINY))
}

/// `at`, moved `by` to the left of the direction of `line`.
pub fn beside(at: Vector, [from, to]: [Vector; 2], by: f64) -> Vector {
    plus(at, towards([0.0; 2], [to[1] - from[1], from[0] - to[0]], by))
}

/// A point of the quadratic curve with this start, control point and end.
pub fn along([start, control, end]: [Vector; 3], share: f64) -> Vector {
    between(between(start, control, share), between(control, end, share), share)
}

pub fn gap_to_line(at: Vector, [from, to]: [Vector; 2]) -> f64 {
    let ([x, y], [dx, dy]) = (minus(at, from), minus(to, from));
    let share = (x * dx + y * dy) / (dx * dx + dy * dy).max(TINY);
    distance(at, between(from, to, share.clamp(0.0, 1.0)))
}

/// Lines that only touch do not cross.
pub fn lines_cross(a: [Vector; 2], b: [Vector; 2]) -> bool {
    let side = |[from, to]: [Vector; 2], at: Vector| {
        (to[0] - from[0]) * (at[1] - from[1]) - (to[1] - from[1]) * (at[0] - from[0])
    };
    side(a, b[0]) * side(a, b[1]) < 0.0 && side(b, a[0]) * side(b, a[1]) < 0.0
}

/// How a node is drawn.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Silhouette {
    Circle,
    Square,
    /// A silent transition.
    Bar,
}

impl Silhouette {
    pub fn of(net: &Net, node: Node) -> Self {
        match node {
            Node::Place(_) => Self::Circle,
            Node::Transition(_) if node.name(net).is_silent => Self::Bar,
            Node::Transition(_) => Self::Square,
        }
    }

    /// Half of its width and of its height.
    pub fn half(self) -> Vector {
        match self {
            Self::Circle => [NODE_RADIUS; 2],
            Self::Square => [TRANSITION_HALF; 2],
            Self::Bar => [BAR_HALF_WIDTH, TRANSITION_HALF],
        }
    }

    /// How far it is from its middle to its outline, in `direction`.
    pub fn reach(self, direction: Vector) -> f64 {
        if self == Self::Circle {
            return NODE_RADIUS;
        }
        let [across, down] = [0, 1].map(|axis| self.half()[axis] / direction[axis].abs().max(TINY));
        across.min(down) * distance(direction, [0.0; 2])
    }
}

/// A node where it stands.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Body {
    pub silhouette: Silhouette,
    pub centre: Vector,
}

/// An upright box.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Area {
    pub centre: Vector,
    pub half: Vector,
}

impl Area {
    pub fn square(centre: Vector, half: f64) -> Self {
        Self { centre, half: [half; 2] }
    }

    pub fn around([a, b]: [Vector; 2]) -> Self {
        Self { centre: between(a, b, 0.5), half: minus(a, b).map(|side| side.abs() / 2.0) }
    }

    pub fn corners(self) -> [Vector; 2] {
        [minus(self.centre, self.half), plus(self.centre, self.half)]
    }

    pub fn joined(self, other: Self) -> Self {
        let ([a, b], [c, d]) = (self.corners(), other.corners());
        Self::around([[a[0].min(c[0]), a[1].min(c[1])], [b[0].max(d[0]), b[1].max(d[1])]])
    }

    /// Zero for a point inside.
    pub fn gap_to(self, at: Vector) -> f64 {
        let gap = |axis: usize| ((at[axis] - self.centre[axis]).abs() - self.half[axis]).max(0.0);
        distance([gap(0), gap(1)], [0.0; 2])
    }

    pub fn overlaps(self, other: Self) -> bool {
        let ([x, y], half) = (minus(self.centre, other.centre), plus(self.half, other.half));
        x.abs() < half[0] && y.abs() < half[1]
    }

    /// A box and a line are apart only if an axis or the line's own normal separates them.
    pub fn is_cut_by(self, line @ [from, to]: [Vector; 2]) -> bool {
        let ([dx, dy], [x, y]) = (minus(to, from), minus(self.centre, from));
        self.overlaps(Self::around(line))
            && (dx * y - dy * x).abs() < dx.abs() * self.half[1] + dy.abs() * self.half[0]
    }
}

/// Where the dots of up to five tokens lie in a place.
pub const DOTS: [&[[i32; 2]]; 6] = [
    &[],
    &[[0, 0]],
    &[[-6, 0], [6, 0]],
    &[[0, -6], [-6, 5], [6, 5]],
    &[[-6, -6], [6, -6], [-6, 6], [6, 6]],
    &[[-7, -7], [7, -7], [0, 0], [-7, 7], [7, 7]],
];
