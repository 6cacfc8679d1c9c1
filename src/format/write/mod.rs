//! Writes a document in another format. What that cannot hold is encoded, or else reported.

pub(super) mod drawing;
pub(super) mod petri;
pub(super) mod pnml;
mod refusal;
mod spelling;
pub(super) mod svg;
pub(super) mod textual;

use super::{Diagnostic, Document, Format, Parsed};
use serde::{Deserialize, Serialize};

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Written {
    pub text: String,
    /// What was changed, encoded or left out, a sentence each.
    pub remarks: Vec<String>,
}

pub fn write(document: &Document, format: Format) -> Parsed<Written> {
    let unwritten =
        || Diagnostic::unsupported(format!("{} is read, but not written", format.title()));
    let writer = format.row().writer.ok_or_else(unwritten)?;
    refusal::check(&document.system, format)?;
    let (mut written, is_picture) = (writer(document), !format.is_read());
    let loses_end = document.suggested_target.is_some() && format != Format::Pnml;
    written.remark_if(loses_end && !is_picture, "the final marking is not kept");
    written.remark_if(
        document.has_invisible && !is_picture,
        "ProM's marks on invisible transitions are not kept",
    );
    Ok(written)
}

impl Written {
    fn line(&mut self, line: impl AsRef<str>) {
        self.text += line.as_ref().trim_end();
        self.text.push('\n');
    }

    fn remark_if(&mut self, applies: bool, remark: &str) {
        self.remarks.extend(applies.then(|| remark.to_owned()));
    }
}
