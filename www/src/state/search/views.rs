//! Which tab and which view of the search are shown, and how.

use super::{
    BasisForm, CHART_VIEW, ChartAction, ChartOptions, Filter, Measure, RunOrigin, Sheet,
    TreeAction, TreeOptions,
};
use crate::link::{Shared, Watched};
use crate::state::document::Model;
use petricover::Notation;
use petricover::internal::net::{Marking, PlaceId};
use petricover::internal::report::diagram::Direction;
use petricover::internal::search::MarkingId;
use petricover::internal::search::prefix::EventId;

/// Milliseconds for each iteration while playing: enough to read what it did.
const USUAL_PACE: u32 = 1_000;
/// What links call the view Basis when it shows the sharing tree.
const SHARING_VIEW: &str = "sharing";

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Tab {
    #[default]
    Backward,
    Forward,
    Properties,
    YourTurn,
}

impl Tab {
    /// In the order of the row.
    pub const ALL: [Self; 4] = [Self::Backward, Self::Forward, Self::Properties, Self::YourTurn];

    /// What links call it, so it must never change.
    pub fn name(self) -> &'static str {
        match self {
            Self::Backward => "backward",
            Self::Forward => crate::address::FORWARD,
            Self::Properties => "properties",
            Self::YourTurn => crate::address::YOUR_TURN,
        }
    }

    pub fn named(name: &str) -> Option<Self> {
        Self::ALL.into_iter().find(|tab| tab.name() == name)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum View {
    Tree,
    Basis,
    Table,
    Plane,
    Growth,
}

impl View {
    /// In the order of the tabs.
    pub const ALL: [Self; 5] = [Self::Tree, Self::Basis, Self::Table, Self::Plane, Self::Growth];

    /// What links call it, so it must never change.
    pub fn name(self) -> &'static str {
        match self {
            Self::Tree => "basis",
            Self::Basis => "matrix",
            Self::Table => "table",
            Self::Plane => "plane",
            Self::Growth => "growth",
        }
    }

    pub fn named(name: &str) -> Option<Self> {
        match name {
            // Released links name a view that Growth has taken in.
            "compare" => Some(Self::Growth),
            SHARING_VIEW => Some(Self::Basis),
            _ => Self::ALL.into_iter().find(|view| view.name() == name),
        }
    }
}

/// What links call the view of the prefix.
pub const PREFIX_VIEW: &str = "prefix";

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum ForwardView {
    #[default]
    Graph,
    Prefix,
}

#[derive(Clone, Default)]
pub struct Views {
    tab: Tab,
    forward: ForwardView,
    /// Without one, the view that suits the net.
    pub(in crate::state) chosen: Option<View>,
    /// An embedded page shows one picture, so the tab and the view never change.
    is_pinned: bool,
    pace: Option<u32>,
    pub(in crate::state) axes: Option<[PlaceId; 2]>,
    pub(in crate::state) notation: Notation,
    pub tree: TreeOptions,
    pub chart: ChartOptions,
    /// Without one, the direction that leaves each picture larger.
    pub direction: Option<Direction>,
    pub filter: Filter,
    pub(in crate::state) basis_form: BasisForm,
    /// The parameter that Growth is drawn against.
    pub(in crate::state) against: Option<String>,
    pub(in crate::state) measure: Measure,
}

pub enum ViewAction {
    Open(Tab),
    /// A view of the backward search.
    Show(View),
    ShowForward(ForwardView),
    Select(Option<Marking>),
    SelectEvent(EventId),
    SelectVertex(MarkingId),
    /// Plays the run to the selected node of the graph.
    ReplayToVertex,
    /// Shows a part of a CTL claim on the graph, or none.
    Watch(Option<Watched>),
    /// A step of the proof that is on the net.
    LightStep(usize),
    Tree(TreeAction),
    Chart(ChartAction),
    Turn(Direction),
    BasisForm(BasisForm),
    Filter(Filter),
    Against(Option<String>),
    Measure(Measure),
    SetPace(u32),
    SetAxes([PlaceId; 2]),
    SetNotation(Notation),
}

impl Views {
    pub fn tab(&self) -> Tab {
        self.tab
    }

    pub fn forward(&self) -> ForwardView {
        self.forward
    }

    pub fn view(&self, model: Option<&Model>) -> View {
        self.chosen.unwrap_or(match model {
            Some(model) if model.needs_sharing_tree => View::Basis,
            Some(model) if model.net().places().len() == 2 => View::Plane,
            _ => View::Tree,
        })
    }

    /// What a link calls the view that was chosen.
    pub(in crate::state) fn link_name(&self) -> Option<&'static str> {
        self.chosen.map(|view| match (view, self.basis_form) {
            (View::Basis, BasisForm::SharingTree) => SHARING_VIEW,
            _ => view.name(),
        })
    }

    /// Milliseconds for each iteration while playing.
    pub fn pace(&self) -> u32 {
        self.pace.unwrap_or(USUAL_PACE)
    }

    pub(in crate::state) fn set_pace(&mut self, pace: u32) {
        self.pace = Some(pace);
    }

    /// The views that a link names. Only the pace and a pinned picture outlast the net.
    pub(in crate::state) fn for_link(&self, shared: &Shared) -> Self {
        let view = shared.view.as_deref();
        // Links know the sheets of Properties and the prefix as views, and may name no tab with them.
        let (implied, forward) = match view {
            Some(PREFIX_VIEW) => (Tab::Forward, ForwardView::Prefix),
            _ if view.and_then(Sheet::named).is_some() => (Tab::Properties, ForwardView::Graph),
            _ => Default::default(),
        };
        let mut views = Self {
            forward,
            tab: shared.tab.as_deref().and_then(Tab::named).unwrap_or(implied),
            chosen: view.and_then(View::named),
            basis_form: if view == Some(SHARING_VIEW) {
                BasisForm::SharingTree
            } else {
                BasisForm::List
            },
            notation: shared.notation,
            pace: self.pace,
            ..Self::default()
        };
        if self.is_pinned {
            views.pin(self.tab, self.chosen);
        } else if view == Some(CHART_VIEW) {
            views.chart.open(RunOrigin::Verdict);
        } else if views.chosen.is_some_and(|view| view != View::Tree) {
            views.chart.decline();
        }
        views
    }

    pub(in crate::state) fn pin(&mut self, tab: Tab, view: Option<View>) {
        self.tab = tab;
        self.chosen = view;
        self.forward = ForwardView::Graph;
        self.is_pinned = true;
        self.chart.decline();
    }

    pub(in crate::state) fn can_open(&self, tab: Tab) -> bool {
        tab != self.tab && !self.is_pinned
    }

    pub(in crate::state) fn open(&mut self, tab: Tab) {
        self.tab = tab;
        self.direction = None;
        self.chart.put_away();
    }

    pub(in crate::state) fn show(&mut self, view: View) {
        if !self.is_pinned {
            self.chosen = Some(view);
        }
        if view == View::Basis {
            self.filter = Filter::default();
        }
    }

    pub(in crate::state) fn show_forward(&mut self, view: ForwardView) {
        if !self.is_pinned {
            self.forward = view;
        }
        self.chart.put_away();
    }

    /// Another view may suit an edited net, but only the user changes the view that `before` had.
    pub(in crate::state) fn keep_view(&mut self, before: &Model) {
        self.chosen = Some(self.view(Some(before)));
    }

    /// These name places and reasons by their numbers, which mean others in another problem.
    pub(in crate::state) fn forget_problem(&mut self) {
        self.axes = None;
        self.filter = Filter::default();
    }
}
