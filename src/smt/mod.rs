//! The formula of the paper's Section 4.1 as SMT-LIB 2, and a search that asks a solver about it.

mod formula;
mod script;
#[cfg(not(target_arch = "wasm32"))]
mod solver;

pub use formula::Counts;
pub use script::{cover_script, inclusion_script, reach_script};
#[cfg(not(target_arch = "wasm32"))]
pub use solver::Solver;
