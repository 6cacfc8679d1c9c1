//! How the checker says why a certificate proves nothing.

use crate::net::{PlaceId, System};
use std::fmt;

/// Why a certificate proves nothing.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Invalid(pub String);

impl fmt::Display for Invalid {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}

/// Returns from the check with this cause, unless the condition holds.
macro_rules! require {
    ($holds:expr, $($cause:tt)+) => {
        if !$holds {
            return Err($crate::certificate::Invalid(format!($($cause)+)));
        }
    };
}
pub(super) use require;

/// `{a: 1, b: 2}`.
pub(super) fn describe(system: &System, marking: &[(PlaceId, impl fmt::Display)]) -> String {
    let entries = marking.iter().map(|(p, count)| format!("{}: {count}", system.net.place(*p).id));
    format!("{{{}}}", entries.collect::<Vec<_>>().join(", "))
}
