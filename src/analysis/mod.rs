//! Questions about a net that take more than one search to answer.

mod bound;
mod counting;
mod properties;

pub use bound::{Bound, BoundSearch};
pub use counting::Counting;
pub use properties::{
    Argument, Facts, Firability, Grounds, Growth, Judgement, PlaceBound, Property, Survey,
};
