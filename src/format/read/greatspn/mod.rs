//! GreatSPN's projects (`.PNPRO`). Each `<gspn>` page is a net, with or without colours.
//!
//! Markings, weights and guards are written in the editor's `language`, which is translated to the
//! terms of a symmetric net. Its `templates` are the net's parameters.

mod language;
mod net;
mod templates;

pub use net::read;
pub use templates::with_parameter;
