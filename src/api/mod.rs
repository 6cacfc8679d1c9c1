//! The stable interface. It speaks in names and plain data, so that the types behind it can change.

#![deny(missing_docs)]

mod answer;
mod bound;
mod builder;
mod claim;
mod continuous;
mod error;
mod graph;
mod invariants;
mod iteration;
mod machine;
mod net;
mod options;
mod posed;
mod prefix;
mod problem;
mod properties;
mod query;
mod run;
mod search;
mod table;
mod tree;
mod verify;

pub use answer::{Answer, Certificate, Firing, Witness};
pub use bound::{Bound, Most, Sum};
pub use builder::Builder;
pub use claim::{Claim, ClaimAnswer};
pub use continuous::{Goal, Ruling};
pub use error::{Error, ErrorKind, Location, Remark};
pub use graph::{Graph, GraphNode};
pub use invariants::Invariants;
pub use iteration::{Iteration, Pruned};
pub use net::{Converted, Net, Place, Transition};
pub use options::{Cancel, Detail, Options};
pub use prefix::{Prefix, PrefixEvent};
pub use problem::Problem;
pub use properties::{Properties, Survey};
pub use query::{Query, Question};
pub use run::{Chart, Process};
pub use search::{Event, Search};
pub use table::Table;
pub use tree::Tree;
pub use verify::Proved;

pub use answer::outcome_of;
pub use iteration::{elements_of, giving_sets, tree_of};
pub use search::{search_for, search_over, work_of};

use crate::net::PlaceId;
use std::collections::BTreeMap;

/// Tokens by the name of their place. Places with none are left out.
pub type Marking = BTreeMap<String, u64>;

fn named<N: Copy + Into<u64>>(net: &crate::net::Net, entries: &[(PlaceId, N)]) -> Marking {
    entries.iter().map(|&(place, count)| (net.place(place).id.clone(), count.into())).collect()
}
