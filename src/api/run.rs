//! The processes of a net, and a run as a chart over them.

use super::{Converted, Net};
use crate::engines::SharedSystem;
use crate::format::latex;
use crate::report::chart::{self, MarkingTable};
use crate::structure::Processes;

/// Places that belong together: mostly they hold one token, which says where the process is.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Process {
    /// From its `lane` line, or else from the names of its places.
    pub name: String,
    /// The one where it starts comes first.
    pub places: Vec<String>,
    /// It never moves by itself, as a flag does not.
    pub is_variable: bool,
}

impl Net {
    /// Its processes and variables, in the order of their lanes. They are found with bounded work,
    /// so a very large net may have none.
    pub fn processes(&self) -> Vec<Process> {
        let (net, processes) = (&self.document.system.net, self.document.processes());
        let process = |lane: &crate::structure::Lane| Process {
            name: lane.name.clone(),
            places: lane.places.iter().map(|&place| net.place(place).id.clone()).collect(),
            is_variable: lane.is_variable(),
        };
        processes.lanes().iter().map(process).collect()
    }
}

/// A run as a picture: a column for each process, time going down, and repeats folded.
#[derive(Clone, Debug)]
pub struct Chart {
    pub(super) shared: SharedSystem,
    pub(super) processes: Processes,
    pub(super) chart: chart::Chart,
}

impl Chart {
    /// The chart as an SVG file.
    pub fn to_svg(&self) -> Converted {
        Converted { text: self.chart.sheet().svg(), remarks: Vec::new() }
    }

    /// The chart as a TikZ picture.
    pub fn to_tikz(&self) -> Converted {
        let sheet = self.chart.sheet();
        let mut remarks = latex::remarks(&self.shared.system().net);
        remarks.extend(sheet.tikz_remark());
        Converted { text: sheet.tikz(), remarks }
    }

    /// The run as a table, with the marking after each step.
    pub fn to_markdown(&self) -> Converted {
        let net = &self.shared.system().net;
        let table = MarkingTable::new(net, &self.processes, &self.chart.timeline);
        Converted { text: table.markdown(), remarks: Vec::new() }
    }
}
