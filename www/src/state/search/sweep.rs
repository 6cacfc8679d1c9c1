//! How the search grows with a parameter: one question for each of its values.

use crate::state::{State, View};
use crate::worker::{Answer, SideQuestion};
use petricover::internal::format::{self, Parameter};

const MOST_VALUES: i64 = 20;

/// The markings that each search added, without pruning and with it.
#[derive(Default)]
pub struct Sweep {
    pub points: Vec<(i64, [Option<usize>; 2])>,
    /// For each search, the value at which it was stopped.
    pub stops: [Option<i64>; 2],
    pub next: Option<SideQuestion>,
}

impl State {
    /// The parameter that Growth is drawn against, if it is not drawn against the iterations.
    pub fn swept(&self) -> Option<&Parameter> {
        let name = self.views.against.as_ref().filter(|_| self.view() == View::Growth)?;
        self.current()?.document.parameters().iter().find(|parameter| parameter.name == *name)
    }

    pub fn sweep(&self) -> Option<Sweep> {
        let (parameter, mut sweep) = (self.swept()?, Sweep::default());
        let [least, most] = self.views.sliders.range(parameter);
        let stride = most.saturating_sub(least) / MOST_VALUES + 1;
        let values = std::iter::successors(Some(least), |value| value.checked_add(stride));
        for value in values.take_while(|&value| value <= most).take(MOST_VALUES as usize) {
            let text =
                format::with_parameter(&self.input.source.text, &parameter.name, value).ok()?;
            let mut sides = [self.settings, self.baseline_settings()];
            sides.rotate_left((self.settings.prune != petricover::Prune::None).into());
            let mut added = [None; 2];
            for side in (0..2).filter(|&side| sweep.stops[side].is_none()).collect::<Vec<_>>() {
                let target = self.input.source.target.clone();
                let question =
                    SideQuestion::Growth { text: text.clone(), target, settings: sides[side] };
                match self.answer(&question) {
                    Some(&Answer::Added(Some(count))) => added[side] = Some(count),
                    Some(Answer::Added(None)) => sweep.stops[side] = Some(value),
                    // This value makes no net, or no question for the backward search.
                    Some(_) => {}
                    None => return Some(Sweep { next: Some(question), ..sweep }),
                }
            }
            sweep.points.push((value, added));
        }
        Some(sweep)
    }
}
