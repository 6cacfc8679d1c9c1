//! The Q-coverable markings in a plane: two places vary, and the others are fixed.
//!
//! The set is convex and closed downward. Its closure is the state inequation over the
//! transitions that can take part in covering the plane's origin, so LPs find its vertices.

use super::decide::{Test, decide};
use super::programs::Incidence;
use crate::limits::{Limits, Stop};
use crate::lp::{Constraint, Precision, Program};
use crate::net::{Count, Goal, Marking, PlaceId, PlainSystem};
use dashu_int::IBig;
use dashu_ratio::RBig;

type Corner = [RBig; 2];

/// The upper right boundary, from the vertical axis to the horizontal one. No vertices means
/// that nothing in the plane is Q-coverable.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Region {
    /// Each vertex, and whether it is Q-coverable itself.
    pub vertices: Vec<(Corner, bool)>,
    /// Whether the inside of the edge that follows each vertex is Q-coverable.
    pub edges: Vec<bool>,
}

/// The region through `rest` along `axes`, cut off at `extent`.
pub fn region(
    system: &PlainSystem,
    rest: &Marking,
    axes: [PlaceId; 2],
    extent: [Count; 2],
    limits: &Limits,
) -> Result<Region, Stop> {
    let rest = rest.restricted(|place| !axes.contains(&place));
    let evidence_at = |point: Corner| {
        let counts = rest.iter().map(|&(p, n)| (p, n.into())).chain(axes.into_iter().zip(point));
        Ok::<_, Stop>(
            decide(system, &Goal::new(counts.collect(), false), Test::Continuous, limits)?.evidence,
        )
    };
    let Some(origin) = evidence_at([RBig::ZERO, RBig::ZERO])? else { return Ok(Region::default()) };
    let mut live = vec![false; system.net.transitions().len()];
    origin.forward.iter().for_each(|id| live[id.index()] = true);
    let plane =
        Plane::new(system, &Incidence::new(system, &live, &Goal::cover(&rest)), axes, extent);

    let points = plane.vertices(limits)?;

    let mut region = Region::default();
    for edge in points.windows(2) {
        let middle = [0, 1].map(|axis| (&edge[0][axis] + &edge[1][axis]) / IBig::from(2));
        region.edges.push(evidence_at(middle)?.is_some());
    }
    for point in points {
        region.vertices.push((point.clone(), evidence_at(point)?.is_some()));
    }
    Ok(region)
}

/// The state inequation, with a variable for the count on each axis.
struct Plane {
    program: Program,
    coordinates: [usize; 2],
}

impl Plane {
    fn new(
        system: &PlainSystem,
        matrix: &Incidence,
        axes: [PlaceId; 2],
        extent: [Count; 2],
    ) -> Self {
        let mut program = matrix.lean_program();
        program.costs.fill(IBig::ZERO);
        let coordinates = [0, 1].map(|axis| {
            let (variable, start) = (program.variable(0), system.start(axes[axis]));
            let mut limit = extent[axis];
            match matrix.places.iter().position(|&place| place == axes[axis]) {
                Some(row) => program.rows[row].terms.push((variable, IBig::NEG_ONE)),
                None if start.at_least => {}
                None => limit = limit.min(start.tokens),
            }
            program
                .rows
                .push(Constraint::at_least(vec![(variable, IBig::NEG_ONE)], -i64::from(limit)));
            variable
        });
        Self { program, coordinates }
    }

    /// From the top left to the bottom right. Between two points of the boundary, the point that lies
    /// furthest outward from their chord is another, unless the chord is an edge. This is the
    /// dichotomic search of Aneja and Nair, "Bicriteria transportation problem" (1979).
    fn vertices(&self, limits: &Limits) -> Result<Vec<Corner>, Stop> {
        let top = self.furthest(&[RBig::ZERO, RBig::ONE], limits)?;
        let right = self.furthest(&[RBig::ONE, RBig::ZERO], limits)?;
        let mut points = vec![[RBig::ZERO, top[1].clone()], [right[0].clone(), RBig::ZERO]];
        let mut at = 0;
        while let [a, b, ..] = &points[at..] {
            let outward = [&a[1] - &b[1], &b[0] - &a[0]];
            let height = |point: &Corner| &outward[0] * &point[0] + &outward[1] * &point[1];
            let furthest = self.furthest(&outward, limits)?;
            if height(&furthest) > height(a) {
                points.insert(at + 1, furthest);
            } else {
                at += 1;
            }
        }
        points.dedup();
        Ok(points)
    }

    fn furthest(&self, direction: &Corner, limits: &Limits) -> Result<Corner, Stop> {
        let mut program = self.program.clone();
        for axis in [0, 1] {
            // Both parts are multiplied by both denominators, which keeps the direction.
            let scaled = direction[axis].numerator() * direction[1 - axis].denominator();
            program.costs[self.coordinates[axis]] = -scaled;
        }
        let lost = || Stop::Internal("the plane's origin is not in its region".into());
        let solution = program.solve(Precision::Exact, limits)?.ok_or_else(lost)?;
        Ok(self.coordinates.map(|variable| solution.value(variable)))
    }
}
