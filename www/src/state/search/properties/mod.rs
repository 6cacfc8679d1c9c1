//! The Properties tab: what is known of the net as a whole, and which part of that is picked.

mod claims;
mod highlight;

pub use claims::{ClaimId, ClaimRow, Standing};
pub use highlight::{Highlight, StructureList, definition};

use crate::link::Shared;
use crate::state::document::Input;
use crate::state::part::Part;
use crate::state::search::{Answers, RunOrigin};
use crate::worker::{Answer, Certified, JobKind, SideQuestion, SurveyReport};
use petricover::Property;
use petricover::internal::certificate::{Lasso, Witness};
use petricover::internal::format::{Document, Severity, Topic};
use petricover::internal::net::{Net, Node};
use petricover::internal::report::properties::Account;
use petricover::internal::structure::LaneId;
use petricover::internal::structure::Structure;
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
    Claim(ClaimId),
    Property(Property),
    /// A row or a column of the incidence matrix.
    Line(Node),
    Item(StructureList, usize),
    Process(LaneId),
}

#[derive(Clone, Default)]
pub struct Properties {
    pub sheet: Sheet,
    pub pick: Option<Pick>,
    pub findings: Rc<SurveyReport>,
    /// How many answers the clicker has got to. A presentation withholds the others.
    pub revealed: usize,
    /// The marking that is typed in Ask, and whether it is to be reached or only covered.
    pub ask: String,
    pub ask_exactly: bool,
    /// The places whose bound is asked for.
    pub bound: String,
    /// What is typed in the field that adds a claim.
    pub claim: String,
}

pub enum PropertiesAction {
    Show(Sheet),
    Pick(Option<Pick>),
    /// Shows so many answers, and picks the last of them.
    Reveal(usize),
    Replay(RunOrigin),
    /// Picks an answer, and shows its certificate.
    Certify(Pick),
    TypeClaim(String),
    Ask {
        text: String,
        exact: bool,
    },
    AskBound(String),
}

impl Properties {
    pub(in crate::state) fn for_link(shared: &Shared) -> Self {
        Self {
            sheet: shared.view.as_deref().and_then(Sheet::named).unwrap_or_default(),
            ask: shared.ask.clone(),
            ask_exactly: shared.is_ask_exact,
            ..Self::default()
        }
    }

    pub fn account(&self, property: Property) -> Option<&Account> {
        self.findings.accounts.iter().find(|account| account.property == property)
    }

    pub fn ask_question(&self) -> Option<SideQuestion> {
        (!self.ask.trim().is_empty())
            .then(|| SideQuestion::Ask { text: self.ask.clone(), exact: self.ask_exactly })
    }

    pub fn bound_question(&self) -> Option<SideQuestion> {
        (!self.bound.trim().is_empty()).then(|| SideQuestion::Bound(self.bound.clone()))
    }

    /// To pick one of the answers in `rows` reveals it, and those before it.
    pub(in crate::state) fn pick(&mut self, pick: Option<Pick>, rows: &[Pick]) {
        if let Some(index) = rows.iter().position(|&row| pick == Some(row)) {
            self.revealed = self.revealed.max(index + 1);
        }
        self.pick = pick;
    }

    /// Shows so many answers, and picks the last of them.
    pub(in crate::state) fn reveal(&mut self, count: usize, rows: &[Pick]) {
        self.sheet = Sheet::Overview;
        self.revealed = count.min(rows.len());
        self.pick = rows[..self.revealed].last().copied();
    }

    pub(in crate::state) fn withhold_answers(&mut self) {
        self.revealed = 0;
        self.pick = None;
    }

    /// The sheet and what is typed in it stay.
    pub(in crate::state) fn forget_problem(&mut self) {
        self.findings = Rc::default();
        self.withhold_answers();
    }

    /// The run that is the reason for an answer.
    pub(in crate::state) fn run_of(&self, property: Property, net: &Net) -> Option<Witness> {
        let account = self.account(property)?;
        let mut run = account.lasso.as_ref().map(Lasso::once_round).or(account.run.clone())?;
        // A workflow's case has a start of its own, in which the other places are empty.
        run.initial.splice(..0, net.place_ids().map(|place| (place, 0)));
        Some(run)
    }
}

#[derive(Clone, PartialEq)]
pub struct PropertiesTab {
    pub input: Part<Input>,
    pub properties: Part<Properties>,
    pub answers: Part<Answers>,
    pub is_open: bool,
}

impl PropertiesTab {
    /// The sheet that is shown, if the tab is open.
    pub fn sheet(&self) -> Option<Sheet> {
        self.is_open.then_some(self.properties.sheet)
    }

    /// The marking in Ask, while that sheet is shown.
    pub fn open_ask(&self) -> Option<SideQuestion> {
        self.properties.ask_question().filter(|_| self.sheet() == Some(Sheet::Ask))
    }

    /// The answers of the overview, from the top.
    pub fn rows(&self) -> Vec<Pick> {
        let claims = self.claims().into_iter().map(|row| Pick::Claim(row.id));
        let accounts = self.properties.findings.accounts.iter();
        claims.chain(accounts.map(|account| Pick::Property(account.property))).collect()
    }

    /// The proof of the claim that is picked, or else that the net is unbounded.
    pub fn certified(&self) -> Option<&Certified> {
        match self.properties.pick {
            Some(Pick::Claim(id)) => self.claim(id)?.result()?.certificate.as_ref(),
            _ => self.properties.findings.certificate.as_ref(),
        }
    }

    /// What the sheet asks of a worker, if it is shown and asks anything.
    pub(in crate::state) fn questions(&self) -> Option<Vec<SideQuestion>> {
        match self.sheet()? {
            Sheet::Overview => Some(self.claim_questions()).filter(|it| !it.is_empty()),
            Sheet::Structure => Some(vec![SideQuestion::Structure]),
            Sheet::Ask => {
                let asked = [self.properties.ask_question(), self.properties.bound_question()];
                Some(asked.into_iter().flatten().collect())
            }
        }
    }

    pub(in crate::state) fn survey_task(&self) -> Option<JobKind> {
        self.input.current()?.document.exact_system().ok()?;
        let is_wanted = self.is_open && !self.properties.findings.is_final;
        is_wanted.then_some(JobKind::Survey)
    }

    /// The warnings that bear on the answers, or why there can be none.
    pub fn caveats(&self) -> Result<Vec<String>, String> {
        let document = self.input.current().map(|model| &model.document);
        let is_plain = |it: &&Document| it.notes.is_empty() && it.interval.is_none();
        let Some(mut document) = document.filter(|it| !is_plain(it)).cloned() else {
            return Ok(Vec::new());
        };
        document.ask_more_than_coverability().map_err(|error| error.to_string())?;
        document.notes.retain(|it| it.severity != Severity::Note && it.topic != Topic::Target);
        Ok(document.notes.iter().map(ToString::to_string).collect())
    }

    pub fn structure(&self) -> Option<&Structure> {
        match self.answers.to(&SideQuestion::Structure)? {
            Answer::Structure(structure) => Some(structure),
            _ => None,
        }
    }
}
