//! The Properties tab: what is known of the net as a whole, and which part of that is picked.

mod highlight;

pub use highlight::{Highlight, StructureList, definition};

use crate::state::{CanvasGame, Selection, State, Tab, Tool};
use crate::worker::{Answer, Certified, JobKind, SideQuestion, SurveyReport};
use petricover::Property;
use petricover::internal::analysis::Structure;
use petricover::internal::format::{Document, Severity, Topic};
use petricover::internal::net::Node;
use petricover::internal::report::properties::Account;
use std::rc::Rc;

/// What links call the sheets, which they know as views.
const VIEWS: [(Sheet, &str); 2] = [(Sheet::Ask, "ask"), (Sheet::Structure, "structure")];

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Sheet {
    #[default]
    Overview,
    Structure,
    Ask,
}

impl Sheet {
    pub(in crate::state) fn name(self) -> Option<&'static str> {
        VIEWS.iter().find(|it| it.0 == self).map(|it| it.1)
    }

    pub(in crate::state) fn named(name: &str) -> Option<Self> {
        VIEWS.iter().find(|it| it.1 == name).map(|it| it.0)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Pick {
    Property(Property),
    /// A row or a column of the incidence matrix.
    Line(Node),
    Item(StructureList, usize),
}

#[derive(Clone, Default)]
pub struct PropertiesState {
    pub sheet: Sheet,
    pub pick: Option<Pick>,
    pub findings: Rc<SurveyReport>,
    /// How many answers the clicker has got to. A presentation withholds the others.
    pub revealed: usize,
}

pub enum PropertiesAction {
    Show(Sheet),
    Pick(Option<Pick>),
    /// Shows so many answers, and picks the last of them.
    Reveal(usize),
    Replay(Property),
}

impl PropertiesState {
    pub(in crate::state) fn on(sheet: Sheet) -> Self {
        Self { sheet, ..Self::default() }
    }

    pub fn account(&self, property: Property) -> Option<&Account> {
        self.findings.accounts.iter().find(|account| account.property == property)
    }
}

impl State {
    pub(in crate::state) fn reduce_properties(&mut self, action: PropertiesAction) {
        let pick = match action {
            PropertiesAction::Show(sheet) => {
                self.open_tab(Tab::Properties);
                self.views.properties.sheet = sheet;
                None
            }
            PropertiesAction::Pick(pick) => pick,
            PropertiesAction::Reveal(count) => {
                let properties = &mut self.views.properties;
                let accounts = &properties.findings.accounts;
                (properties.sheet, properties.revealed) =
                    (Sheet::Overview, count.min(accounts.len()));
                accounts[..properties.revealed].last().map(|it| Pick::Property(it.property))
            }
            PropertiesAction::Replay(property) => return self.replay_reason(property),
        };
        let properties = &mut self.views.properties;
        let mut picks = properties.findings.accounts.iter().map(|it| Pick::Property(it.property));
        let count = picks.position(|it| Some(it) == pick).map_or(0, |index| index + 1);
        (properties.pick, properties.revealed) = (pick, properties.revealed.max(count));
        if self.canvas.tool == Tool::Fire {
            self.use_tool(Tool::Select);
        }
    }

    fn replay_reason(&mut self, property: Property) {
        let run = self.views.properties.account(property).and_then(|account| account.run.clone());
        let Some((model, mut run)) = self.current().zip(run) else { return };
        // A workflow's case has a start of its own, in which the other places are empty.
        run.initial.splice(..0, model.net().place_ids().map(|place| (place, 0)));
        self.play(CanvasGame::replay(model.system(), &run));
        self.views.properties.pick = Some(Pick::Property(property));
        self.selection = Selection::Nothing;
    }

    /// The proof that "Certificate" shows in the present tab.
    pub fn certified(&self) -> Option<&Certified> {
        match self.tab() {
            Tab::Properties => self.views.properties.findings.certificate.as_ref(),
            _ => self.run.ending()?.certificate.as_ref(),
        }
    }

    /// The sheet that is shown, if the tab is open.
    pub fn sheet(&self) -> Option<Sheet> {
        (self.tab() == Tab::Properties).then_some(self.views.properties.sheet)
    }

    pub(in crate::state) fn survey_task(&self) -> Option<JobKind> {
        self.current()?.document.exact_system().ok()?;
        let is_wanted = self.tab() == Tab::Properties && !self.views.properties.findings.is_final;
        is_wanted.then_some(JobKind::Survey)
    }

    /// The warnings that bear on the answers, or why there can be none.
    pub fn caveats(&self) -> Result<Vec<String>, String> {
        let document = self.current().map(|model| &model.document);
        let is_plain = |it: &&Document| it.notes.is_empty() && it.interval.is_none();
        let Some(mut document) = document.filter(|it| !is_plain(it)).cloned() else {
            return Ok(Vec::new());
        };
        document.ask_more_than_coverability().map_err(|error| error.to_string())?;
        document.notes.retain(|it| it.severity != Severity::Note && it.topic != Topic::Target);
        Ok(document.notes.iter().map(ToString::to_string).collect())
    }

    pub fn structure(&self) -> Option<&Structure> {
        match self.answer(&SideQuestion::Structure)? {
            Answer::Structure(structure) => Some(structure),
            _ => None,
        }
    }
}
