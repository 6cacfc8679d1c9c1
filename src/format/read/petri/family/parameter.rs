//! What a `param:` line declares.

use crate::format::Span;
use serde::{Deserialize, Serialize};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Parameter {
    pub name: String,
    pub value: i64,
    /// What a slider offers.
    pub range: Option<[i64; 2]>,
    /// Where the value stands.
    pub span: Span,
}
