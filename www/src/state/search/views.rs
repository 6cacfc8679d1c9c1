//! Which view of the search is shown, how, and what has been asked in it.

use crate::drawing::diagram::Direction;
use crate::state::{
    Filter, PropertiesState, Selection, Sliders, State, Tab, Tool, TreeAction, TreeOptions,
};
use crate::worker::{Answer, SideQuestion, Until};
use petricover::Notation;
use petricover::internal::net::{Marking, PlaceId};
use petricover::internal::search::MarkingId;
use std::rc::Rc;

/// Milliseconds for each iteration while playing: enough to read what it did.
const USUAL_PACE: u32 = 1_000;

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
        // Released links name a view that Growth has taken in.
        let name = if name == "compare" { Self::Growth.name() } else { name };
        Self::ALL.into_iter().find(|view| view.name() == name)
    }
}

#[derive(Clone, Default)]
pub struct Views {
    pub(in crate::state) tab: Tab,
    /// Without one, the view that suits the net.
    pub(in crate::state) chosen: Option<View>,
    pub(in crate::state) pace: Option<u32>,
    pub(in crate::state) axes: Option<[PlaceId; 2]>,
    pub(in crate::state) notation: Notation,
    pub ask: String,
    pub ask_exactly: bool,
    pub bound: String,
    pub properties: PropertiesState,
    pub tree: TreeOptions,
    /// Without one, the direction that leaves each picture larger.
    pub direction: Option<Direction>,
    pub filter: Filter,
    pub sliders: Sliders,
    /// The parameter that Growth is drawn against.
    pub(in crate::state) against: Option<String>,
    pub(in crate::state) answers: Vec<Rc<(SideQuestion, Answer)>>,
}

pub enum ViewAction {
    Open(Tab),
    /// A view of the backward search.
    Show(View),
    Select(Option<Marking>),
    SelectVertex(MarkingId),
    /// Plays the run to the selected node of the graph.
    ReplayToVertex,
    Tree(TreeAction),
    Turn(Direction),
    Filter(Filter),
    Against(Option<String>),
    SetPace(u32),
    SetAxes([PlaceId; 2]),
    SetNotation(Notation),
    Ask {
        text: String,
        exact: bool,
    },
    AskBound(String),
}

impl State {
    pub(in crate::state) fn reduce_view(&mut self, action: ViewAction) {
        let views = &mut self.views;
        match action {
            ViewAction::Open(tab) => self.open_tab(tab),
            ViewAction::Show(view) => {
                views.chosen = Some(view);
                if view == View::Basis {
                    views.filter = Filter::default();
                }
                self.open_tab(Tab::Backward);
                self.run.resume();
                // The search without pruning goes on for longer, and Growth is there to show that.
                if view == View::Growth && self.has_seen_the_end() {
                    self.run.go_to(Until::End);
                }
            }
            ViewAction::Select(marking) => {
                self.selection = marking.map_or(Selection::Nothing, Selection::Element);
                if self.canvas.tool == Tool::Fire {
                    self.use_tool(Tool::Select);
                }
            }
            ViewAction::SelectVertex(node) => {
                self.reduce_view(ViewAction::Select(None));
                self.selection = Selection::Vertex(node);
            }
            ViewAction::ReplayToVertex => self.replay_to_node(),
            ViewAction::Tree(action) => self.reduce_tree(action),
            ViewAction::Turn(direction) => views.direction = Some(direction),
            ViewAction::Filter(filter) => views.filter = filter,
            ViewAction::Against(parameter) => views.against = parameter,
            ViewAction::SetPace(pace) => views.pace = Some(pace),
            ViewAction::SetAxes(axes) => views.axes = Some(axes),
            ViewAction::SetNotation(notation) => views.notation = notation,
            ViewAction::Ask { text, exact } => (views.ask, views.ask_exactly) = (text, exact),
            ViewAction::AskBound(places) => views.bound = places,
        }
    }

    /// What was selected or set in motion in one tab means nothing in another.
    pub(in crate::state) fn open_tab(&mut self, tab: Tab) {
        if tab != self.views.tab {
            if tab == Tab::YourTurn {
                self.enter_practice();
            }
            (self.views.tab, self.views.direction) = (tab, None);
            self.run.pause();
            self.run.resume();
            if !self.selection.is_pick() {
                self.selection = Selection::Nothing;
            }
        }
    }

    pub fn tab(&self) -> Tab {
        self.views.tab
    }

    pub fn view(&self) -> View {
        let has_two_places =
            self.input.model.as_ref().is_some_and(|model| model.net().places().len() == 2);
        self.views.chosen.unwrap_or(if has_two_places { View::Plane } else { View::Tree })
    }

    pub fn answer(&self, question: &SideQuestion) -> Option<&Answer> {
        self.views.answers.iter().find(|known| known.0 == *question).map(|known| &known.1)
    }

    /// Milliseconds for each iteration while playing.
    pub fn pace(&self) -> u32 {
        self.views.pace.unwrap_or(USUAL_PACE)
    }
}
