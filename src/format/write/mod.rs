//! Writes a document in another format. What that cannot hold is encoded, or else reported.

mod claims;
mod counters;
pub(super) mod drawing;
pub(super) mod petri;
pub(super) mod pnml;
mod refusal;
pub(super) mod spec;
mod spelling;
pub(super) mod svg;
pub(super) mod textual;
pub(super) mod tikz;

use super::{Diagnostic, Document, Format, Parsed};
use serde::{Deserialize, Serialize};

const NO_POSITIONS: &str = "this format holds no positions, so they are left out";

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
    let has_silent = document.system.net.transitions().iter().any(|it| it.name.is_silent);
    let loses_end = document.suggested_target.is_some() && format != Format::Pnml;
    written.remark_if(loses_end && !is_picture, "the final marking is not kept");
    written.remark_if(
        has_silent && !is_picture && ![Format::Petri, Format::Pnml].contains(&format),
        "this format cannot say that a transition is silent",
    );
    let loses_lanes = document.has_lane_lines() && format != Format::Petri;
    written.remark_if(loses_lanes && !is_picture, "the lanes are not kept");
    let loses_claims = format != Format::Petri && !is_picture;
    written.remark_if(loses_claims && !document.claims.is_empty(), "the claims are not kept");
    written.remark_if(loses_claims && !document.fairness.is_empty(), "the fairness is not kept");
    let is_cut = document.unfolded.as_ref().is_some_and(|unfolded| unfolded.is_cut_to_start);
    written.remark_if(
        is_cut && !is_picture,
        "only the colours that this start can lead to are written, so the file fits no other start",
    );
    Ok(written)
}

fn join<T>(
    items: impl IntoIterator<Item = T>,
    separator: &str,
    show: impl Fn(T) -> String,
) -> String {
    items.into_iter().map(show).collect::<Vec<_>>().join(separator)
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
