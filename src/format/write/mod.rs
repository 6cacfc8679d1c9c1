//! Writes a document in another format. What that cannot hold is encoded, or else reported.

pub(super) mod drawing;
pub(super) mod petri;
pub(super) mod pnml;
mod refusal;
mod spelling;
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
    refusal::check(&document.system, format).map(|()| writer(document))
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
