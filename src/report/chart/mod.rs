//! A run as a chart: a column for each lane, time going down, and each step in the column of the
//! process that makes it, with a line to what it writes, reads or sends. Steps that do not depend on
//! each other stand side by side.
//!
//! A [`Chart`] is plain data that is laid out already, in em, so the page and the files draw the
//! same. It is made in three passes: `timeline` plays the run and folds its repeats, `script` says
//! what each step does, and `placing` finds room for that. `choices` makes the chart of a prefix.

mod cast;
mod choices;
mod files;
mod forest;
mod placing;
mod script;
mod table;
mod timeline;

pub use cast::ColumnId;
pub use table::{MarkingRow, MarkingTable};
pub use timeline::{Happening, Moment, Sequel, Timeline, Tokens};

use crate::certificate::{Lasso, Witness};
use crate::explore::prefix::EventId;
use crate::layout::{Area, Vector};
use crate::net::{Net, Target, TransitionId};
use crate::structure::{LaneId, Processes};
use cast::Cast;

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Chart {
    pub size: Vector,
    pub columns: Vec<Column>,
    /// In the order of the run.
    pub steps: Vec<Step>,
    /// What the columns hold at the start, after a fold and at the end.
    pub states: Vec<ColumnState>,
    pub folds: Vec<Fold>,
    /// Only a prefix has them. In a run, the order within a column says as much.
    pub flows: Vec<Flow>,
    pub dividers: Vec<Divider>,
    /// A tag within the loop, in the column of each process that starves.
    pub starving: Vec<Text>,
    /// Sentences for its foot.
    pub captions: Vec<String>,
    pub timeline: Timeline,
}

/// Centred lines of text.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Text {
    pub area: Area,
    pub lines: Vec<String>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Column {
    /// None for the steps and the places that belong to no process.
    pub lane: Option<LaneId>,
    pub is_variable: bool,
    pub title: Text,
    /// Its upright line, which passes behind the texts. In a prefix it is its right border.
    pub lifeline: [Vector; 2],
}

#[derive(Clone, Debug, PartialEq)]
pub struct Step {
    /// How many firings come before it. In a fold, it is that of the first round.
    pub index: u64,
    /// Its place in the timeline.
    pub moment: usize,
    pub transition: TransitionId,
    pub column: ColumnId,
    /// Its box, which has its number and its name.
    pub title: Text,
    /// Further lines in the box: what it takes from channels and resources, or leaves in them.
    pub notes: Vec<String>,
    pub links: Vec<Link>,
    /// What its own column then holds, if that has changed.
    pub state: Option<Text>,
    /// A prefix ends here.
    pub is_cutoff: bool,
}

/// An arrow between an event of a prefix and one of its conditions.
#[derive(Clone, Debug, PartialEq)]
pub struct Flow {
    pub event: EventId,
    pub is_input: bool,
    /// It leaves its column or cuts across rows, and may pass behind a box, so it is drawn faintly.
    pub is_crossing: bool,
    pub line: Vec<Vector>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum LinkKind {
    /// The step changes what another column holds.
    Write,
    /// It needs what another column holds, and leaves that as it is.
    Read,
    /// It fills a channel, or frees a resource, for another process.
    Send,
}

/// A level line from a step to another column.
#[derive(Clone, Debug, PartialEq)]
pub struct Link {
    pub kind: LinkKind,
    pub column: ColumnId,
    /// From the step's box to the text.
    pub line: [Vector; 2],
    /// What is written, read or sent.
    pub text: Text,
}

#[derive(Clone, Debug, PartialEq)]
pub struct ColumnState {
    pub column: ColumnId,
    pub text: Text,
    /// It is the end of the run, and the target asks for some of this.
    pub is_wanted: bool,
}

/// A frame across all columns, round steps that are repeated or left out.
#[derive(Clone, Debug, PartialEq)]
pub struct Fold {
    pub area: Area,
    /// The indices in `steps` of those within it.
    pub steps: std::ops::Range<usize>,
    /// It stands on the frame's upper edge.
    pub label: Text,
    /// The loop of a lasso has this in place of the frame: a bracket, which is an arrow from its end
    /// back to its label.
    pub way_back: Option<[Vector; 4]>,
}

/// A line across all columns, which says what the row below it is.
#[derive(Clone, Debug, PartialEq)]
pub struct Divider {
    pub line: [Vector; 2],
    pub label: Text,
}

impl Chart {
    /// `run` must be one that can happen in `net`. Its steps keep their order.
    pub fn new(net: &Net, processes: &Processes, run: &Witness, target: Option<&Target>) -> Self {
        Self::of_timeline(net, processes, Timeline::new(net, run), target, &[])
    }

    /// The way in and one round of the loop, in which these processes starve.
    pub fn of_lasso(net: &Net, processes: &Processes, lasso: &Lasso, starving: &[LaneId]) -> Self {
        Self::of_timeline(net, processes, Timeline::of_lasso(net, lasso), None, starving)
    }

    fn of_timeline(
        net: &Net,
        processes: &Processes,
        timeline: Timeline,
        target: Option<&Target>,
        starving: &[LaneId],
    ) -> Self {
        let cast = Cast::new(net, processes, &timeline, starving);
        let script = script::write(&cast, &timeline, target, starving);
        Self { timeline, ..placing::place(&cast, script) }
    }

    /// The marked places after a step.
    pub fn marking_after(&self, step: &Step) -> Tokens {
        self.timeline.marking_after(step.moment + 1)
    }

    /// The steps that show between two heights. A page draws only those of a long run.
    pub fn steps_within(&self, [top, bottom]: Vector) -> impl Iterator<Item = &Step> {
        self.steps.iter().filter(move |step| {
            let lowest = step.state.as_ref().unwrap_or(&step.title);
            step.title.area.corners()[0][1] <= bottom && lowest.area.corners()[1][1] >= top
        })
    }
}
