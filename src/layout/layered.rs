//! Lays a directed graph out in layers, after Sugiyama, Tagawa and Toda (1981). It is deterministic,
//! and takes time about in proportion to the graph.

use super::geometry::Vector;

/// Sweeps back and forth. Later ones seldom change anything.
const ORDERING_SWEEPS: usize = 12;
const STRAIGHTENING_SWEEPS: usize = 16;
/// An edge gets a waypoint in each layer that it skips, while they number at most so many an edge.
const WAYPOINTS_PER_EDGE: usize = 8;
/// Rows are averaged in whole numbers, in this many parts of a row, so that ties are exact.
const PARTS: usize = 1024;

/// A point is `[layer, row]`. Layers are whole numbers from 0, and the least row is 0. Nodes and
/// waypoints of one layer keep out of each other's room.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Layered {
    pub nodes: Vec<Vector>,
    /// For each edge, from its start to its end: where it passes the layers between them.
    pub waypoints: Vec<Vec<Vector>>,
}

/// Nodes 0, 1, … in the given layers, joined by `edges`, which may repeat, loop and form cycles.
/// `room` gives the rows that a node needs before it and after it. Waypoints are numbered on from
/// the last node. `pull`, from 0 to 1, draws the layers to one axis, which bends edges but saves room.
pub fn layered(
    layer_of: Vec<usize>,
    edges: &[(usize, usize)],
    room: &dyn Fn(usize) -> Vector,
    pull: f64,
) -> Layered {
    let nodes = layer_of.len();
    let mut graph = Digraph { adjacent: vec![Default::default(); nodes], layer_of };
    let mut spare = WAYPOINTS_PER_EDGE * edges.len();
    let chains: Vec<_> = edges.iter().map(|&edge| graph.join(edge, &mut spare)).collect();
    let rows = graph.straightened(&graph.ordered(), room, pull);
    let top = rows.iter().copied().fold(f64::MAX, f64::min);
    let at = |vertex: usize| [graph.layer_of[vertex] as f64, rows[vertex] - top];
    Layered {
        nodes: (0..nodes).map(at).collect(),
        waypoints: chains.into_iter().map(|chain| chain.map(at).collect()).collect(),
    }
}

/// Its vertices are the nodes and then the waypoints. Its edges join neighbouring layers.
struct Digraph {
    layer_of: Vec<usize>,
    /// In the layer before, and in the layer after.
    adjacent: Vec<[Vec<usize>; 2]>,
}

impl Digraph {
    /// Returns the new waypoints.
    fn join(&mut self, (from, to): (usize, usize), spare: &mut usize) -> std::ops::Range<usize> {
        let (start, end, first) = (self.layer_of[from], self.layer_of[to], self.layer_of.len());
        let span = start.abs_diff(end);
        if span == 0 || span - 1 > *spare {
            return first..first;
        }
        *spare -= span - 1;
        for step in 1..span {
            self.layer_of.push(if start < end { start + step } else { start - step });
            self.adjacent.push(Default::default());
        }
        let (onward, mut last) = (usize::from(start < end), from);
        for next in (first..self.layer_of.len()).chain([to]) {
            self.adjacent[last][onward].push(next);
            self.adjacent[next][1 - onward].push(last);
            last = next;
        }
        first..self.layer_of.len()
    }

    /// The vertices of each layer, sorted again and again by where their neighbours are.
    fn ordered(&self) -> Vec<Vec<usize>> {
        let count = self.layer_of.iter().max().map_or(0, |last| last + 1);
        let (mut layers, mut row_of) = (vec![Vec::new(); count], Vec::new());
        for (vertex, &layer) in self.layer_of.iter().enumerate() {
            row_of.push(layers[layer].len());
            layers[layer].push(vertex);
        }
        let (mut best, mut fewest) = (layers.clone(), self.crossings(&layers, &row_of));
        for sweep in 0..ORDERING_SWEEPS {
            let side = sweep % 2;
            for step in 0..count {
                let layer = &mut layers[if side == 0 { step } else { count - 1 - step }];
                let key = |&vertex: &usize| {
                    let near = &self.adjacent[vertex][side];
                    let sum: u64 = near.iter().map(|&other| (row_of[other] * PARTS) as u64).sum();
                    let mean = sum.checked_div(near.len() as u64).map(|mean| mean as usize);
                    // Every other round turns ties over, which gets out of some dead ends.
                    let tie = if sweep % 4 < 2 { row_of[vertex] } else { !row_of[vertex] };
                    [mean.unwrap_or(row_of[vertex] * PARTS), tie, vertex]
                };
                let mut keys: Vec<[usize; 3]> = layer.iter().map(key).collect();
                keys.sort_unstable();
                for (row, [.., vertex]) in keys.into_iter().enumerate() {
                    layer[row] = vertex;
                    row_of[vertex] = row;
                }
            }
            let crossings = self.crossings(&layers, &row_of);
            if crossings < fewest {
                best = layers.clone();
                fewest = crossings;
            }
        }
        best
    }

    /// Counts inversions with a Fenwick tree (Barth, Jünger and Mutzel, 2002).
    fn crossings(&self, layers: &[Vec<usize>], row_of: &[usize]) -> u64 {
        let mut crossings = 0;
        for pair in layers.windows(2) {
            // Rows are counted from the bottom, so that a prefix holds the edges that end lower.
            let mut ended = vec![0_u64; pair[1].len() + 1];
            for &vertex in &pair[0] {
                let ends = self.adjacent[vertex][1].iter().map(|&to| pair[1].len() - row_of[to]);
                for mut index in ends.clone().map(|end| end - 1) {
                    while index > 0 {
                        crossings += ended[index];
                        index &= index - 1;
                    }
                }
                for mut index in ends {
                    while index < ended.len() {
                        ended[index] += 1;
                        index += index & index.wrapping_neg();
                    }
                }
            }
        }
        crossings
    }

    /// The row of each vertex: as near to its neighbours as the order allows.
    fn straightened(
        &self,
        layers: &[Vec<usize>],
        room: &dyn Fn(usize) -> Vector,
        pull: f64,
    ) -> Vec<f64> {
        let mut rows = vec![0.0; self.layer_of.len()];
        for sweep in 0..STRAIGHTENING_SWEEPS {
            for step in 0..layers.len() {
                let layer = &layers[if sweep % 2 == 0 { step } else { layers.len() - 1 - step }];
                let wanted = |&vertex: &usize| {
                    let near = self.adjacent[vertex].iter().flatten();
                    match near.clone().count() {
                        0 => rows[vertex],
                        count => near.map(|&other| rows[other]).sum::<f64>() / count as f64,
                    }
                };
                let mut used = 0.0;
                let packed = layer.iter().map(|&vertex| {
                    let [before, after] = room(vertex);
                    used += before + after;
                    used - after
                });
                let packed: Vec<f64> = packed.collect();
                let wanted: Vec<f64> = layer.iter().map(wanted).collect();
                let drift = pull * wanted.iter().sum::<f64>() / wanted.len() as f64;
                let spaced = spaced(&Vec::from_iter(wanted.iter().map(|it| it - drift)), &packed);
                for (&vertex, row) in layer.iter().zip(spaced) {
                    rows[vertex] = row;
                }
            }
        }
        rows
    }
}

/// Neighbours that move as one.
struct Pool {
    size: usize,
    /// The sum of how far each wants to be from where it is packed.
    shifts: f64,
}

impl Pool {
    fn shift(&self) -> f64 {
        self.shifts / self.size as f64
    }
}

/// The rows nearest to `wanted` that are at least as far apart as those of `packed`. Neighbours that
/// would come too close are pooled, as in isotonic regression by pooling adjacent violators.
pub(super) fn spaced(wanted: &[f64], packed: &[f64]) -> Vec<f64> {
    let mut pools: Vec<Pool> = Vec::new();
    for (row, least) in wanted.iter().zip(packed) {
        let mut pool = Pool { size: 1, shifts: row - least };
        while let Some(above) = pools.pop_if(|above| above.shift() > pool.shift()) {
            pool.size += above.size;
            pool.shifts += above.shifts;
        }
        pools.push(pool);
    }
    let mut rows = Vec::new();
    for pool in pools {
        // Rounding lets lines come out level.
        let shift = (2.0 * pool.shift()).round() / 2.0;
        rows.extend(packed[rows.len()..][..pool.size].iter().map(|least| shift + least));
    }
    rows
}
