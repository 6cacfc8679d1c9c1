//! The formats, in one table that the command line, its help and the page's Export menu all read.

use super::read::{
    apt, greatspn, ilpn, lola, petri, pneditor, pnml, spec, tina, tina_drawing, tts,
};
use super::write::{self, Written};
use super::{Document, Format, Parsed};

pub(super) struct FormatRow {
    format: Format,
    name: &'static str,
    title: &'static str,
    extension: &'static str,
    pub reader: Option<fn(&str) -> Parsed<Document>>,
    pub writer: Option<fn(&Document) -> Written>,
}

/// In the order of the enum.
#[rustfmt::skip]
const TABLE: [FormatRow; 14] = [
    FormatRow { format: Format::Petri, name: "petri", title: ".petri", extension: "petri", reader: Some(petri::read), writer: Some(write::petri::write) },
    FormatRow { format: Format::Pnml, name: "pnml", title: "PNML", extension: "pnml", reader: Some(|text| pnml::read(text, None)), writer: Some(write::pnml::write) },
    FormatRow { format: Format::Spec, name: "spec", title: "MIST .spec", extension: "spec", reader: Some(spec::read), writer: Some(write::spec::write) },
    FormatRow { format: Format::Tina, name: "net", title: "TINA .net", extension: "net", reader: Some(tina::read), writer: Some(write::textual::tina) },
    FormatRow { format: Format::Ndr, name: "ndr", title: "TINA .ndr", extension: "ndr", reader: Some(tina_drawing::read), writer: None },
    FormatRow { format: Format::Lola, name: "lola", title: "LoLA", extension: "lola", reader: Some(lola::read), writer: Some(write::textual::lola) },
    FormatRow { format: Format::Apt, name: "apt", title: "APT", extension: "apt", reader: Some(apt::read), writer: None },
    FormatRow { format: Format::Tts, name: "tts", title: "BFC .tts", extension: "tts", reader: Some(tts::read), writer: None },
    FormatRow { format: Format::Dot, name: "dot", title: "DOT", extension: "dot", reader: None, writer: Some(write::drawing::dot) },
    FormatRow { format: Format::Tikz, name: "tikz", title: "TikZ", extension: "tex", reader: None, writer: Some(write::tikz::write) },
    FormatRow { format: Format::Ilpn, name: "pn", title: "ILPN", extension: "pn", reader: Some(ilpn::read), writer: None },
    FormatRow { format: Format::Svg, name: "svg", title: "SVG", extension: "svg", reader: None, writer: Some(write::svg::write) },
    FormatRow { format: Format::GreatSpn, name: "pnpro", title: "GreatSPN .PNPRO", extension: "PNPRO", reader: Some(|text| greatspn::read(text, None)), writer: None },
    FormatRow { format: Format::PnEditor, name: "pflow", title: "PNEditor .pflow", extension: "pflow", reader: Some(pneditor::read), writer: None },
];

impl Format {
    /// Every format.
    pub fn all() -> impl Iterator<Item = Self> {
        TABLE.iter().map(|row| row.format)
    }

    /// The word for it in `petricover convert --to`.
    pub fn name(self) -> &'static str {
        self.row().name
    }

    /// What people call it.
    pub fn title(self) -> &'static str {
        self.row().title
    }

    /// How its files' names end, after the dot.
    pub fn extension(self) -> &'static str {
        self.row().extension
    }

    /// Whether nets are read from it.
    pub fn is_read(self) -> bool {
        self.row().reader.is_some()
    }

    /// Whether nets are written in it.
    pub fn is_written(self) -> bool {
        self.row().writer.is_some()
    }

    pub(super) fn row(self) -> &'static FormatRow {
        &TABLE[self as usize]
    }
}
