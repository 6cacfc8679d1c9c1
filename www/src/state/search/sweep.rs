//! How the search grows with a parameter: one question for each of its values.

use super::{Answers, Search, View};
use crate::worker::{Answer, SideQuestion};
use petricover::internal::format::{self, Parameter};

const MOST_VALUES: i64 = 20;

/// The markings that each search added, without pruning and with it.
#[derive(Default)]
pub struct Sweep {
    pub points: Vec<SweepPoint>,
    /// For each search, the value at which it was stopped.
    pub stops: [Option<i64>; 2],
    pub next: Option<SideQuestion>,
}

pub struct SweepPoint {
    /// Of the parameter.
    pub value: i64,
    /// By each search that ended.
    pub added: [Option<usize>; 2],
}

impl Sweep {
    /// The parameter that Growth is drawn against, if it is not drawn against the iterations.
    pub fn parameter(search: &Search) -> Option<&Parameter> {
        let name = search.views.against.as_ref().filter(|_| search.view() == View::Growth)?;
        let parameters = search.input.current()?.document.parameters();
        parameters.iter().find(|parameter| parameter.name == *name)
    }

    pub fn new(search: &Search, answers: &Answers) -> Option<Self> {
        let (parameter, mut sweep) = (Self::parameter(search)?, Sweep::default());
        let [least, most] = search.input.slider(parameter).range;
        let stride = most.saturating_sub(least) / MOST_VALUES + 1;
        let values = std::iter::successors(Some(least), |value| value.checked_add(stride));
        for value in values.take_while(|&value| value <= most).take(MOST_VALUES as usize) {
            let text =
                format::with_parameter(&search.input.source.text, &parameter.name, value).ok()?;
            let mut sides = [search.run.settings, search.run.baseline_settings()];
            // The search without pruning comes first.
            sides.sort_by_key(|settings| settings.prune != petricover::Prune::None);
            let mut added = [None; 2];
            for (side, settings) in sides.into_iter().enumerate() {
                // A search that was stopped would take longer still at a larger value.
                if sweep.stops[side].is_some() {
                    continue;
                }
                let target = search.input.source.target.clone();
                let question = SideQuestion::Growth { text: text.clone(), target, settings };
                match answers.to(&question) {
                    Some(&Answer::Added(Some(count))) => added[side] = Some(count),
                    Some(Answer::Added(None)) => sweep.stops[side] = Some(value),
                    // This value makes no net, or no question for the backward search.
                    Some(_) => {}
                    None => return Some(Sweep { next: Some(question), ..sweep }),
                }
            }
            sweep.points.push(SweepPoint { value, added });
        }
        Some(sweep)
    }
}
