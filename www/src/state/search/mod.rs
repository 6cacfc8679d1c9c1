//! The right pane: the searches, their views, the properties and the exercises.

pub mod beats;
pub mod compare;
pub mod controls;
pub mod forward;
pub mod matrix;
pub mod motion;
mod narration;
pub mod notation;
pub mod plane;
pub mod practice;
pub mod properties;
pub mod reason;
pub mod run;
pub mod sliders;
pub mod sweep;
pub mod table;
pub mod trace;
pub mod tree;
pub mod views;
