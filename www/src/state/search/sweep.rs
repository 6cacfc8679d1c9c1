//! How a count grows with a parameter: one question for each of its values.

use super::{Answers, Search, View};
use crate::worker::{Answer, BigCount, SideQuestion};
use petricover::Prune;
use petricover::internal::format::{self, Parameter};

const MOST_VALUES: i64 = 20;

/// What is counted at each value.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Measure {
    /// The markings that the backward search adds, without pruning and with it.
    #[default]
    Added,
    Reachable,
}

pub struct Sweep {
    pub measure: Measure,
    /// The search without pruning comes first.
    pub series: Vec<Series>,
    pub next: Option<SideQuestion>,
}

#[derive(Default)]
pub struct Series {
    pub points: Vec<SweepPoint>,
    pub end: Option<SweepEnd>,
}

/// A value of the parameter, and the count there.
#[derive(Debug, PartialEq)]
pub struct SweepPoint {
    pub value: i64,
    pub count: BigCount,
}

/// The value from which on a series has no count.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum SweepEnd {
    /// It would take longer still at a larger value.
    Stopped(i64),
    Unbounded(i64),
}

impl Series {
    pub fn at(&self, value: i64) -> Option<&BigCount> {
        self.points.iter().find(|point| point.value == value).map(|point| &point.count)
    }
}

impl Measure {
    /// With no backward search there is only one thing to count.
    pub fn of(search: &Search) -> Self {
        if search.input.searchable().is_some() { search.views.measure } else { Self::Reachable }
    }

    /// One for each series.
    fn questions(self, search: &Search, text: String) -> Vec<SideQuestion> {
        if self == Self::Reachable {
            return vec![SideQuestion::Reachable { text }];
        }
        let mut sides = [search.run.settings, search.run.baseline_settings()];
        sides.sort_by_key(|settings| settings.prune != Prune::None);
        let target = &search.input.source.target;
        let question = |settings| SideQuestion::Growth {
            text: text.clone(),
            target: target.clone(),
            settings,
        };
        sides.map(question).into()
    }
}

impl Sweep {
    /// The parameter that Growth is drawn against, if it is not drawn against the iterations.
    pub fn parameter(search: &Search) -> Option<&Parameter> {
        let model = search.input.current().filter(|_| search.view() == View::Growth)?;
        let (all, name) = (model.document.parameters(), search.views.against.as_ref());
        let chosen = all.iter().find(|parameter| Some(&parameter.name) == name);
        chosen.or(all.first().filter(|_| !Self::has_alternative(search)))
    }

    /// Whether Growth could be drawn against the iterations instead.
    pub fn has_alternative(search: &Search) -> bool {
        search.input.solvable().is_some()
    }

    pub fn new(search: &Search, answers: &Answers) -> Option<Self> {
        let (parameter, measure) = (Self::parameter(search)?, Measure::of(search));
        let mut series = Vec::new();
        let [least, most] = search.input.slider(parameter).range;
        let stride = most.saturating_sub(least) / MOST_VALUES + 1;
        let values = std::iter::successors(Some(least), |value| value.checked_add(stride));
        for value in values.take_while(|&value| value <= most).take(MOST_VALUES as usize) {
            let text =
                format::with_parameter(&search.input.source.text, &parameter.name, value).ok()?;
            let questions = measure.questions(search, text);
            series.resize_with(questions.len(), Series::default);
            for (own, question) in series.iter_mut().zip(questions) {
                match answers.to(&question) {
                    _ if own.end.is_some() => {}
                    Some(Answer::Counted(Some(count))) => {
                        own.points.push(SweepPoint { value, count: count.clone() });
                    }
                    Some(Answer::Counted(None)) => own.end = Some(SweepEnd::Stopped(value)),
                    Some(Answer::Unbounded) => own.end = Some(SweepEnd::Unbounded(value)),
                    // This value makes no net, or no question for the backward search.
                    Some(_) => {}
                    None => return Some(Self { measure, series, next: Some(question) }),
                }
            }
        }
        Some(Self { measure, series, next: None })
    }
}
