//! Can a Petri net ever reach a marking in this target? If it can, it is
//! [unsafe](Verdict::Unsafe). Every verdict comes with a [`Certificate`] that has been checked in
//! exact arithmetic, unless it relies on an outside SMT solver. [`Net`] reads a file, and leads to
//! the other questions: bounds, the graph, properties and invariants.
//!
//! ```
//! use petricover::{Certificate, Options, Problem, Verdict};
//!
//! let problem = Problem::builder()
//!     .transition("enter", &[("idle", 1), ("lock", 1)], &[("critical", 1)])
//!     .transition("leave", &[("critical", 1)], &[("idle", 1), ("lock", 1)])
//!     .at_least("idle", 1)
//!     .tokens("lock", 1)
//!     .build("critical >= 2")?;
//!
//! let answer = problem.check(&Options::default());
//! assert_eq!(answer.verdict(), Verdict::Safe);
//!
//! let stored = answer.certificate().expect("a verdict has a certificate").to_json();
//! assert_eq!(problem.verify(&Certificate::from_json(stored))?, Verdict::Safe);
//! # Ok::<(), petricover::Error>(())
//! ```

mod analysis;
mod api;
mod certificate;
mod continuous;
mod diagram;
mod engines;
mod explore;
mod format;
#[doc(hidden)]
pub mod internal;
mod layout;
mod limits;
mod link;
mod logic;
mod lp;
mod net;
mod portfolio;
mod report;
mod search;
mod smt;
mod structure;
mod temporal;
mod upward;

pub use analysis::Property;
pub use api::{
    Answer, Bound, Builder, Cancel, Certificate, Chart, Claim, ClaimAnswer, Converted, Detail,
    Error, ErrorKind, Event, Firing, Goal, Graph, GraphNode, Invariants, Iteration, Location,
    Marking, Most, Net, Options, Place, Prefix, PrefixEvent, Problem, Process, Properties, Proved,
    Pruned, Query, Question, Remark, Ruling, Search, Sum, Survey, Table, Transition, Tree, Witness,
};
pub use explore::prefix::Order as PrefixOrder;
pub use format::Format;
pub use limits::Stop;
pub use net::Notation;
pub use report::table::Markup;
pub use search::{Algorithm, Engine, Progress, Prune, Tally, Verdict};
pub use smt::Counts;

/// Runs the README's example as a test.
#[cfg(doctest)]
#[doc = include_str!("../README.md")]
struct Readme;
