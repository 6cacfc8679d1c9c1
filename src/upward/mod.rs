//! Sets of markings that are closed upward or downward, held by their extreme elements.

mod basis;
mod downset;
mod trie;

pub use basis::{Basis, minimal};
pub use downset::{Downset, OMEGA, signature};
pub use trie::Trie;
