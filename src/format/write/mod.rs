//! Writes a document in another format. What that cannot hold is encoded, or else reported.

mod drawing;
mod petri;
mod pnml;
mod spelling;
mod textual;

use super::Document;
use serde::{Deserialize, Serialize};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "cli", derive(clap::ValueEnum))]
pub enum Output {
    Petri,
    Spec,
    Pnml,
    Net,
    Lola,
    Dot,
    Tikz,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Written {
    pub text: String,
    /// What was changed, encoded or left out, a sentence each.
    pub remarks: Vec<String>,
}

pub fn write(document: &Document, output: Output) -> Written {
    match output {
        Output::Petri => petri::write(document),
        Output::Spec => textual::spec(document),
        Output::Pnml => pnml::write(document),
        Output::Net => textual::tina(document),
        Output::Lola => textual::lola(document),
        Output::Dot => drawing::dot(document),
        Output::Tikz => drawing::tikz(document),
    }
}

/// For callers that need no other writer, and should not link them all.
pub use petri::write as write_petri;

impl Written {
    fn line(&mut self, line: impl AsRef<str>) {
        self.text += line.as_ref().trim_end();
        self.text.push('\n');
    }

    fn remark_if(&mut self, applies: bool, remark: &str) {
        self.remarks.extend(applies.then(|| remark.to_owned()));
    }
}
