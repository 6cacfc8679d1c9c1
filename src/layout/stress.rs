//! Places nodes so that distances in the plane follow distances in the graph, by stochastic
//! gradient descent on the stress (Zheng, Pawar and Goodman, 2018).

use crate::limits::Random;
/// The rate falls over this many passes to this last value, as the paper suggests.
const EPOCHS: i32 = 30;
const LAST_RATE: f64 = 0.1;
/// Stands in for the distance between points that coincide, which is divided by.
const LEAST_LENGTH: f64 = 1e-9;

/// Positions for a connected graph, in units of an edge, centred, with the longer extent horizontal.
pub fn embed(nodes: usize, edges: &[(usize, usize)], seed: u64) -> Vec<[f64; 2]> {
    let mut random = Random::with_seed(seed);
    let mut pairs = distances(nodes, edges);
    let mut points: Vec<[f64; 2]> = (0..nodes).map(|_| [random.f64(), random.f64()]).collect();
    let widest = pairs.iter().map(|&(_, _, distance)| distance).fold(1.0, f64::max);
    for epoch in 0..EPOCHS {
        let rate = widest.powi(2)
            * (LAST_RATE / widest.powi(2)).powf(f64::from(epoch) / f64::from(EPOCHS - 1));
        for at in 1..pairs.len() {
            pairs.swap(at, random.u32(..=at as u32) as usize);
        }
        for &(a, b, distance) in &pairs {
            let gap = [0, 1].map(|axis| points[a][axis] - points[b][axis]);
            let length = (gap[0] * gap[0] + gap[1] * gap[1]).sqrt().max(LEAST_LENGTH);
            let pull =
                (rate / (distance * distance)).min(1.0) * (length - distance) / (2.0 * length);
            for axis in [0, 1] {
                points[a][axis] -= pull * gap[axis];
                points[b][axis] += pull * gap[axis];
            }
        }
    }
    align(&mut points);
    points
}

/// Each pair of nodes with its distance.
fn distances(nodes: usize, edges: &[(usize, usize)]) -> Vec<(usize, usize, f64)> {
    let mut adjacent = vec![Vec::new(); nodes];
    for &(a, b) in edges {
        adjacent[a].push(b);
        adjacent[b].push(a);
    }
    let mut pairs = Vec::new();
    for from in 0..nodes {
        let mut steps = vec![None; nodes];
        steps[from] = Some(0_u32);
        let mut queue = std::collections::VecDeque::from([(from, 0)]);
        while let Some((node, so_far)) = queue.pop_front() {
            for &next in &adjacent[node] {
                if steps[next].is_none() {
                    steps[next] = Some(so_far + 1);
                    queue.push_back((next, so_far + 1));
                }
            }
        }
        pairs.extend((0..from).filter_map(|to| Some((from, to, steps[to]?.into()))));
    }
    pairs
}

fn align(points: &mut [[f64; 2]]) {
    let mean = [0, 1].map(|axis| points.iter().map(|p| p[axis]).sum::<f64>() / points.len() as f64);
    let moment = |a: usize, b: usize| {
        points.iter().map(|p| (p[a] - mean[a]) * (p[b] - mean[b])).sum::<f64>()
    };
    let (sin, cos) = (0.5 * (2.0 * moment(0, 1)).atan2(moment(0, 0) - moment(1, 1))).sin_cos();
    for point in points.iter_mut() {
        let [x, y] = [point[0] - mean[0], point[1] - mean[1]];
        *point = [x * cos + y * sin, y * cos - x * sin];
    }
    if points.first().is_some_and(|first| first[0] > 0.0) {
        points.iter_mut().for_each(|point| point[0] = -point[0]);
    }
}
