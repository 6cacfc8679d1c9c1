//! The searches, their views and the properties. They read the document, the selection and the
//! game.
//!
//! [`Run`], [`Views`], [`Properties`] and [`Answers`] hold the data. [`Search`], and the type of
//! each tab, hold the parts that they read side by side, and derive all the rest.

mod answers;
mod backward;
mod beats;
mod charted;
mod compare;
mod forward;
mod matrix;
mod narration;
mod plane;
mod properties;
mod run;
mod sharing_tree;
mod spelling;
mod sweep;
mod table;
mod trace;
mod tree;
mod views;

pub use answers::{Answers, Proof};
pub use backward::{BackwardTab, Explanation, Selected, conclusion};
pub use beats::{AlgorithmLine, Beat, SearchAlgorithm};
pub use charted::{
    CHART_VIEW, ChartAction, ChartOptions, ChartedRun, RunForm, RunOrigin, firings_by_moment,
};
pub use compare::Comparison;
pub use forward::{ForwardTab, GraphCount, NamedCandidate, NodeStory, PrefixStory, ShownPrefix};
pub use matrix::{Cause, Filter, Matrix};
pub use plane::{Cluster, Projection};
pub use properties::{
    ClaimId, ClaimRow, Highlight, Pick, Properties, PropertiesAction, PropertiesTab, Sheet,
    Standing, StructureList, definition,
};
pub use run::{Asked, Cursor, Run, RunAction, Scope};
pub use sharing_tree::{BasisForm, SharingTree};
pub use spelling::Spelling;
pub use sweep::{Measure, Series, Sweep, SweepEnd, SweepPoint};
pub use table::SearchTable;
pub use trace::{BasisRow, Held, Occurrence, Trace, percent};
pub use tree::{HeldDrawing, Redundancy, TreeAction, TreeOptions, Trees};
pub use views::{ForwardView, PREFIX_VIEW, Tab, View, ViewAction, Views};

use crate::state::document::Input;
use crate::state::part::Part;
use petricover::Notation;
use petricover::internal::certificate::Witness;
use petricover::internal::net::Entry;
use petricover::internal::report::graph::Portrait;

/// How the run stands on the present text, in the present view.
#[derive(Clone, PartialEq)]
pub struct Search {
    pub input: Part<Input>,
    pub run: Part<Run>,
    pub views: Part<Views>,
}

impl Search {
    pub fn scope(&self) -> Scope {
        Scope::of(&self.input, &self.views)
    }

    pub fn view(&self) -> View {
        self.views.view(self.input.model.as_deref())
    }

    pub fn cursor(&self) -> usize {
        self.run.cursor(self.scope())
    }

    pub fn beat(&self) -> Beat {
        self.run.beat(self.scope())
    }

    pub fn iteration(&self) -> usize {
        self.run.iteration(self.scope())
    }

    pub fn last_iteration(&self) -> usize {
        self.run.last_iteration(self.scope())
    }

    pub fn can_run(&self) -> bool {
        self.run.can_run(self.scope())
    }

    pub fn can_walk(&self) -> bool {
        self.run.can_walk(self.scope())
    }

    pub fn can_step(&self) -> bool {
        self.run.can_step(self.scope())
    }

    pub fn forward_cursor(&self) -> Cursor {
        self.run.forward_cursor(self.scope())
    }

    pub fn is_busy(&self) -> bool {
        self.run.is_busy(self.scope())
    }

    pub fn spelling(&self) -> Spelling<'_> {
        Spelling { net: self.input.net(), wanted: self.views.notation }
    }

    pub fn notation(&self) -> Notation {
        self.spelling().notation()
    }

    pub fn spell(&self, marking: &[Entry]) -> String {
        self.spelling().spell(marking)
    }

    /// The run into the target, once the verdict is out.
    pub fn witness(&self) -> Option<&Witness> {
        self.input.asked().and(self.run.ending())?.witness.as_ref()
    }

    /// The graph as far as the user has gone.
    pub fn portrait(&self) -> Option<Portrait<'_>> {
        let (listing, steps) = (self.run.forward.listing()?, self.run.forward.step());
        let model = self.input.model.as_ref().filter(|it| it.document.interval.is_none())?;
        let lanes = model.reading_order().map(|lanes| &**lanes);
        Some(Portrait { net: model.net(), listing, steps, notation: self.notation(), lanes })
    }
}
