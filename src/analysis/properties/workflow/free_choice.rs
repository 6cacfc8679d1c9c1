//! The rank theorem (Desel and Esparza, 1995). A workflow net is sound exactly if it is live and
//! bounded once a transition leads from its sink back to its source. With free choice, that can be
//! read off the arcs.

use crate::continuous::empty_siphon;
use crate::limits::{Limits, Stop};
use crate::lp::{Constraint, Precision, Program};
use crate::net::{Initial, Marking, PlaceId, PlainNet, PlainSystem, Workflow};
use dashu_int::IBig;
use dashu_ratio::RBig;
use std::collections::{BTreeMap, BTreeSet};

type SparseRow = Vec<(usize, i64)>;

/// The number of choices in the closed net, if the theorem shows the workflow to be sound.
pub fn sound_clusters(
    net: &PlainNet,
    workflow: Workflow,
    limits: &Limits,
) -> Result<Option<usize>, Stop> {
    if !net.is_free_choice() {
        return Ok(None);
    }
    let [source, sink] =
        [workflow.source, workflow.sink].map(|place| Marking::from_sorted(&[(place, 1)]));
    let arcs = net.transitions().iter().map(|t| (t.pre().clone(), t.post().clone()));
    let closed = PlainNet::anonymous(net.places().len(), arcs.chain([(sink, source)]));
    let start = |place| Initial { tokens: (place == workflow.source).into(), at_least: false };
    let system = PlainSystem::new(closed.clone(), closed.place_ids().map(start).collect());
    let clusters = closed
        .transitions()
        .iter()
        .filter_map(|t| t.pre().places().next())
        .collect::<BTreeSet<PlaceId>>()
        .len();
    let columns: Vec<SparseRow> = closed
        .effects()
        .map(|effect| effect.iter().map(|it| (it.0.index(), it.1)).collect())
        .collect();
    let rows: Vec<SparseRow> = closed
        .place_ids()
        .map(|place| closed.changers(place).iter().map(|it| (it.0.index(), it.1)).collect())
        .collect();
    let holds = !empty_siphon(&system).1.contains(&false)
        && rank(&rows, limits)? + 1 == clusters
        && has_positive_zero(&rows, columns.len(), limits)?
        && has_positive_zero(&columns, rows.len(), limits)?;
    Ok(holds.then_some(clusters))
}

fn rank(rows: &[SparseRow], limits: &Limits) -> Result<usize, Stop> {
    // Each by its last column, where it has a 1.
    let mut pivots = BTreeMap::<usize, BTreeMap<usize, RBig>>::new();
    for row in rows {
        limits.check_time()?;
        let mut row: BTreeMap<usize, RBig> =
            row.iter().map(|&(column, entry)| (column, entry.into())).collect();
        while let Some((column, factor)) = row.pop_last() {
            match pivots.get(&column) {
                _ if factor.is_zero() => {}
                Some(pivot) => pivot
                    .iter()
                    .for_each(|(&at, entry)| *row.entry(at).or_default() -= entry * &factor),
                None => {
                    let rest = std::mem::take(&mut row).into_iter().filter(|it| !it.1.is_zero());
                    pivots.insert(column, rest.map(|(at, entry)| (at, entry / &factor)).collect());
                }
            }
        }
    }
    Ok(pivots.len())
}

/// Whether some vector with no entry below 1 makes each row add up to 0.
fn has_positive_zero(rows: &[SparseRow], width: usize, limits: &Limits) -> Result<bool, Stop> {
    let equation = |row: &SparseRow| Constraint {
        terms: row.iter().map(|&(at, entry)| (at, entry.into())).collect(),
        bound: (-row.iter().map(|it| it.1).sum::<i64>()).into(),
        is_equation: true,
    };
    let program = Program {
        costs: vec![IBig::ONE; width],
        rows: rows.iter().filter(|row| !row.is_empty()).map(equation).collect(),
        capped: Vec::new(),
    };
    for precision in [Precision::Float, Precision::Exact] {
        let Some(found) = program.solve(precision, limits)? else { continue };
        let entry = |at: usize| found.value(at) + RBig::ONE;
        let is_zero = |row: &SparseRow| {
            row.iter()
                .fold(RBig::ZERO, |sum, &(at, factor)| sum + entry(at) * IBig::from(factor))
                .is_zero()
        };
        if (0..width).all(|at| entry(at) >= RBig::ONE) && rows.iter().all(is_zero) {
            return Ok(true);
        }
    }
    Ok(false)
}
