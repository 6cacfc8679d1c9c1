//! Which run is shown as a chart. It takes the place of the open tab's own picture.

use crate::state::canvas::{CanvasGame, Selection};
use crate::state::document::Model;
use crate::state::search::{ClaimId, ForwardTab, Pick, PropertiesTab, Tab};
use petricover::Property;
use petricover::internal::certificate::{Lasso, Witness};
use petricover::internal::report::chart::{Chart, Happening, MarkingTable, Timeline};
use petricover::internal::report::properties::title;
use petricover::internal::structure::LaneId;
use std::rc::Rc;

/// What links call the chart of the verdict's run, which they know as a view.
pub const CHART_VIEW: &str = "chart";

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum RunOrigin {
    Verdict,
    Property(Property),
    Claim(ClaimId),
    /// The selected node of the graph.
    Node,
    Game,
}

impl RunOrigin {
    /// The answer in Properties that the run belongs to.
    pub fn pick(self) -> Option<Pick> {
        match self {
            Self::Property(property) => Some(Pick::Property(property)),
            Self::Claim(id) => Some(Pick::Claim(id)),
            Self::Verdict | Self::Node | Self::Game => None,
        }
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum RunForm {
    #[default]
    Chart,
    Markings,
}

pub enum ChartAction {
    Open(RunOrigin),
    Close,
    SetForm(RunForm),
    /// Puts the marking after so many firings on the net.
    Select(u64),
}

#[derive(Clone, Copy, Default, PartialEq)]
enum Wish {
    #[default]
    None,
    /// The user is after the answer, and not the search. For a protocol, that is the chart.
    Expected,
    Open(RunOrigin),
    /// The user has chosen another picture of this net.
    Declined,
}

#[derive(Clone, Copy, Default, PartialEq)]
pub struct ChartOptions {
    wish: Wish,
    pub form: RunForm,
}

impl ChartOptions {
    pub(in crate::state) fn is_open_on(self, origin: RunOrigin) -> bool {
        self.wish == Wish::Open(origin)
    }

    pub(in crate::state) fn open(&mut self, origin: RunOrigin) {
        self.wish = Wish::Open(origin);
    }

    pub(in crate::state) fn expect(&mut self) {
        if self.wish == Wish::None {
            self.wish = Wish::Expected;
        }
    }

    pub(in crate::state) fn decline(&mut self) {
        self.wish = Wish::Declined;
    }

    /// Makes room for a step of the search, or for another tab.
    pub(in crate::state) fn put_away(&mut self) {
        if self.wish != Wish::Declined {
            self.wish = Wish::None;
        }
    }
}

/// A run, and how far the net has followed it.
#[derive(Clone, PartialEq)]
pub struct ChartedRun {
    pub model: Rc<Model>,
    pub run: Rc<Witness>,
    /// If `run` is the way into a lasso and its first round.
    pub lasso: Option<Rc<Lasso>>,
    pub starving: Vec<LaneId>,
    pub origin: RunOrigin,
    title: String,
    /// The number of firings that the token game has made of it, if it is being played.
    pub fired: Option<u64>,
    pub form: RunForm,
}

impl ChartedRun {
    /// The run whose chart is on show.
    pub(in crate::state) fn shown(tab: &ForwardTab, properties: &PropertiesTab) -> Option<Self> {
        let views = &tab.search.views;
        let origin = match (views.chart.wish, views.tab()) {
            (Wish::Open(origin), _) => origin,
            (Wish::Expected, Tab::Backward)
                if tab.canvas.shows_lanes(tab.search.input.current()?) =>
            {
                RunOrigin::Verdict
            }
            _ => return None,
        };
        Self::of(origin, tab, properties)
    }

    /// A game with moves has the net, so it has the chart too.
    pub(in crate::state) fn of(
        origin: RunOrigin,
        tab: &ForwardTab,
        properties: &PropertiesTab,
    ) -> Option<Self> {
        let own = Self::own(origin, tab, properties);
        let Some(game) = tab.canvas.game.as_ref().filter(|game| !game.moves.is_empty()) else {
            return own;
        };
        let is_played = |own: &Self| game.run.as_ref() == Some(&own.run) && game.lasso == own.lasso;
        let played =
            own.filter(is_played).or_else(|| Self::own(RunOrigin::Game, tab, properties))?;
        Some(Self { run: game.run.clone()?, fired: Some(game.fired_of_run()), ..played })
    }

    /// The run of `origin`, whatever is being played.
    pub(in crate::state) fn own(
        origin: RunOrigin,
        tab: &ForwardTab,
        properties: &PropertiesTab,
    ) -> Option<Self> {
        let model = tab.search.input.current()?;
        let finite = |title: &str, run: Rc<Witness>| Self {
            model: Rc::clone(model),
            run,
            lasso: None,
            starving: Vec::new(),
            origin,
            title: title.into(),
            fired: None,
            form: tab.search.views.chart.form,
        };
        Some(match origin {
            RunOrigin::Verdict => {
                finite("A run to the target", tab.search.witness()?.clone().into())
            }
            RunOrigin::Node => {
                let Selection::Vertex(node) = tab.selection else { return None };
                finite("A run to the node", tab.run_to(node)?.into())
            }
            RunOrigin::Game => {
                let game = tab.canvas.game.as_ref().filter(|game| !game.moves.is_empty());
                let CanvasGame { run, lasso, .. } = game?;
                Self { lasso: lasso.clone(), ..finite("The run on the net", run.clone()?) }
            }
            RunOrigin::Property(property) => {
                let run = properties.properties.run_of(property, model.net())?;
                let lasso = properties.properties.account(property)?.lasso.clone().map(Rc::new);
                Self { lasso, ..finite(&format!("{}: the run", title(property)), run.into()) }
            }
            RunOrigin::Claim(id) => {
                let row = properties.claim(id)?;
                let result = row.result()?;
                let run = finite(&format!("{}: the run", row.name), result.run.clone()?);
                Self { lasso: result.lasso.clone(), starving: properties.starving(result), ..run }
            }
        })
    }

    pub fn title(&self) -> &str {
        &self.title
    }

    pub fn chart(&self) -> Chart {
        let (model, is_to_target) = (&self.model, self.origin == RunOrigin::Verdict);
        let target = model.document.target.as_deref().filter(|_| is_to_target);
        match &self.lasso {
            Some(lasso) => Chart::of_lasso(model.net(), model.processes(), lasso, &self.starving),
            None => Chart::new(model.net(), model.processes(), &self.run, target),
        }
    }

    pub fn table(&self, timeline: &Timeline) -> MarkingTable {
        MarkingTable::new(self.model.net(), self.model.processes(), timeline)
    }
}

/// The number of firings after none of a timeline's moments, after one, and so on.
pub fn firings_by_moment(timeline: &Timeline) -> Vec<u64> {
    let (mut all, mut fired, mut round_starts) = (vec![0], 0_u64, Vec::new());
    for moment in &timeline.moments {
        match moment.happening {
            Happening::Step { index, .. } => fired = index.saturating_add(1),
            Happening::FirstRound => round_starts.push(fired),
            Happening::OtherRounds(rounds) => {
                let start = round_starts.pop().expect("a repeat begins before it ends");
                fired = start.saturating_add((fired - start).saturating_mul(rounds));
            }
            Happening::Omitted(steps) => fired = fired.saturating_add(steps),
        }
        all.push(fired);
    }
    all
}
