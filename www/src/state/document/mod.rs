//! The text, what is read from it, and how it is changed, kept and shared.

pub mod clipboard;
pub mod completion;
pub mod course;
pub mod edit;
pub mod family;
pub mod input;
pub mod model;
pub mod question;
pub mod sharing;
pub mod source;
pub mod versions;
