//! Sets of markings that are closed upward or downward, held by their extreme elements.

mod basis;
mod downset;
mod minimal;
mod trie;

pub use basis::Basis;
pub use downset::{Downset, OMEGA, signature};
pub use minimal::minimal;
pub use trie::Trie;
