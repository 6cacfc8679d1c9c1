//! What the XML formats have in common. A reader lists the `parts` of a net as it meets them, in
//! any order, and `assemble` joins them into one flat net, unfolding it if it has colours.

mod assemble;
mod drawing;
mod ends;
mod parts;
mod symbols;

pub use drawing::{coordinate, measured_from};
pub use parts::{
    Collection, ListedArc, ListedNode, ListedPlace, Page, PageId, Reference, Route, Waypoints,
};
pub use symbols::Symbol;
