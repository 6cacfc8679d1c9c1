//! The processes of a net, and a run as a chart over them.

use super::posed::Posed;
use super::{Converted, Net};
use crate::certificate::Witness;
use crate::format::latex;
use crate::report::chart::{self, MarkingTable};
use crate::structure::Processes;
use std::sync::Arc;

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
    posed: Arc<Posed>,
    processes: Processes,
    chart: chart::Chart,
}

impl Chart {
    pub(super) fn new(posed: Arc<Posed>, run: &Witness) -> Self {
        let processes = posed.processes();
        let target = posed.target.expanded();
        let chart = chart::Chart::new(&posed.system().net, &processes, run, Some(&*target));
        drop(target);
        Self { posed, processes, chart }
    }

    /// The chart as an SVG file.
    pub fn to_svg(&self) -> Converted {
        Converted { text: self.chart.sheet().svg(), remarks: Vec::new() }
    }

    /// The chart as a TikZ picture.
    pub fn to_tikz(&self) -> Converted {
        let sheet = self.chart.sheet();
        let mut remarks = latex::remarks(&self.posed.system().net);
        remarks.extend(sheet.tikz_remark());
        Converted { text: sheet.tikz(), remarks }
    }

    /// The run as a table, with the marking after each step.
    pub fn to_markdown(&self) -> Converted {
        let net = &self.posed.system().net;
        let table = MarkingTable::new(net, &self.processes, &self.chart.timeline);
        Converted { text: table.markdown(), remarks: Vec::new() }
    }
}
