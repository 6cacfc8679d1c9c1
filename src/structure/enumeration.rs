//! A list that a limit may have cut.

use serde::{Deserialize, Serialize};

/// Each item is right even if the list is cut.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Enumeration<T> {
    pub items: Vec<T>,
    pub is_complete: bool,
}
