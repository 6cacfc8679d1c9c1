//! What the Basis view lists: the basis, or what one reason pruned, with a column for each place.

use super::{BasisRow, Held, Search};
use crate::worker::{BigCount, PruningReason};
use petricover::internal::net::{Count, Marking, PlaceId};
use petricover::internal::report::tree::Status;
use std::rc::Rc;

/// Which markings the view lists.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Filter {
    /// Only those with a token here.
    pub place: Option<PlaceId>,
    /// In place of the basis, those that this reason pruned.
    pub cause: Option<u32>,
}

/// A reason, and how many markings it pruned.
#[derive(PartialEq)]
pub struct Cause {
    pub id: u32,
    pub text: String,
    pub count: BigCount,
}

#[derive(Default)]
pub struct Matrix {
    /// The one that holds, which leaves out a reason that this iteration does not know yet.
    pub filter: Filter,
    /// In the order of the iterations.
    pub rows: Vec<BasisRow>,
    /// Those with a token in some row, in the order of the net.
    pub columns: Vec<PlaceId>,
    /// Those that the filter may choose.
    pub places: Vec<PlaceId>,
    /// The largest count in a row.
    pub most: Count,
    /// The one that pruned most comes first.
    pub causes: Rc<[Cause]>,
}

impl Matrix {
    pub fn new(search: &Search) -> Self {
        let Some(net) = search.input.net() else {
            return Self::default();
        };
        let Filter { place, cause } = search.views.filter;
        let iteration = search.iteration();
        let trace = search.run.shown_trace();
        let known: usize = trace.up_to(iteration).iter().map(|it| it.new_causes.len()).sum();
        let cause = cause.filter(|&id| (id as usize) < known);
        let mut is_met = vec![false; net.places().len()];
        let mut passes = |marking: &Marking| {
            for place in marking.places() {
                is_met[place.index()] = true;
            }
            place.is_none_or(|place| marking.count(place) > 0)
        };
        let (mut rows, mut causes) = (trace.basis_rows(iteration), Vec::new());
        rows.retain(|row| passes(&row.marking) && cause.is_none());
        for (iteration, column) in trace.up_to(iteration).iter().enumerate() {
            for PruningReason { text, .. } in &column.new_causes {
                causes.push(Cause {
                    id: causes.len() as u32,
                    text: text.clone(),
                    count: BigCount::default(),
                });
            }
            for (index, (element, &id)) in column.pruned.iter().zip(&column.causes).enumerate() {
                if passes(&element.marking) {
                    causes[id as usize].count.0 += 1_u8;
                    let marking = Held::recorded(column, Status::Pruned, index);
                    let row = BasisRow { iteration, status: Status::Pruned, marking };
                    rows.extend((cause == Some(id)).then_some(row));
                }
            }
        }
        causes.retain(|it| !it.count.is_zero() || cause == Some(it.id));
        causes.sort_by(|a, b| b.count.cmp(&a.count));
        let (mut is_used, mut most) = (vec![false; is_met.len()], 0);
        for &(place, count) in rows.iter().flat_map(|row| row.marking.iter()) {
            is_used[place.index()] = true;
            most = most.max(count);
        }
        let order = net.vector_order().places;
        let [columns, places] = [is_used, is_met]
            .map(|is_in| order.iter().copied().filter(|place| is_in[place.index()]).collect());
        Self { filter: Filter { place, cause }, rows, columns, places, most, causes: causes.into() }
    }
}
