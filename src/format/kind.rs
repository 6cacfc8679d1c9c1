//! Which format a file is in. `table.rs` says what each can do.

use serde::{Deserialize, Serialize};

/// A format in which nets are read, or written, or both.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub enum Format {
    /// Petricover's own notation.
    #[default]
    Petri,
    /// PNML, in the dialects of many tools.
    Pnml,
    /// MIST's `.spec`.
    Spec,
    /// TINA's `.net`.
    Tina,
    /// TINA's drawings.
    Ndr,
    /// LoLA's nets.
    Lola,
    /// APT's nets.
    Apt,
    /// BFC's thread transition systems.
    Tts,
    /// A picture for Graphviz.
    Dot,
    /// A picture for LaTeX.
    Tikz,
    /// The text and the JSON of I ♥ Petri nets.
    Ilpn,
    /// A picture for the web.
    Svg,
    /// GreatSPN's projects.
    GreatSpn,
    /// PNEditor's files.
    PnEditor,
}
