//! Which tests of a claim can ever pass. One that cannot is a constant, and simplifies the claim.

use super::pacer::Pacer;
use super::{Finding, Goal, Question};
use crate::explore::{Game, Policy, Walker};
use crate::limits::{Meter, Pause, Resumable, Stop};
use crate::logic::{Condition, ListingLimit, StatedTarget};
use crate::net::{Formula, Literal, PlaceId};
use crate::portfolio::{PASSES_PER_SEARCH, Portfolio};
use crate::search::{Engine, Proof};

/// A search that starts from more minimal markings than this would spend its time on the list.
const LISTING: ListingLimit = ListingLimit::UpTo(200);
/// A glance takes as long as setting up so many searches, and at least a few milliseconds.
const SEARCHES_PER_GLANCE: u64 = 2;
const LEAST_GLANCE: u64 = 200_000;
const STEPS_PER_GLANCE_RUN: usize = 1_000;

/// Whether a condition can come about. The portfolio is set up at its first turn, which may never come.
pub struct Reaching {
    question: Question,
    target: Condition,
    search: Option<Portfolio>,
    may_build_diagram: bool,
}

impl Reaching {
    pub fn new(question: &Question, target: Condition) -> Self {
        Self { question: question.clone(), target, search: None, may_build_diagram: true }
    }

    /// For a search beside one that is building the diagram already.
    pub fn without_diagram(self) -> Self {
        Self { may_build_diagram: false, ..self }
    }
}

impl Resumable for Reaching {
    type Output = Proof;

    fn resume(&mut self, meter: &mut Meter) -> Result<Proof, Pause> {
        if let Some(search) = &mut self.search {
            return search.resume(meter);
        }
        let target = StatedTarget::new(self.target.clone(), &self.question.system().net, LISTING);
        let target = target.map_err(|_| Stop::Overflow)?.searched().clone();
        let search = Portfolio::new(&self.question.shared, target).checked_against(&self.target);
        self.search =
            Some(if self.may_build_diagram { search } else { search.without(Engine::Diagram) });
        meter.spend(PASSES_PER_SEARCH * self.question.size());
        Err(Pause::Yield)
    }

    fn bytes(&self) -> usize {
        self.search.as_ref().map_or(0, Resumable::bytes)
    }
}

/// A few random runs, which see most of the tests pass and so spare a search for each.
pub(super) async fn glance(goal: Goal, mut unseen: Vec<Literal>) -> Result<Finding, Stop> {
    let (system, mut pacer, mut seen) = (goal.question.system(), Pacer::default(), Vec::new());
    let no_aim = Formula::new(|_| Literal::TRUE);
    let mut walker =
        Walker::new(Game::new(system, &no_aim, |_| vec![true; system.net.transitions().len()]), 0);
    let allowed = LEAST_GLANCE + SEARCHES_PER_GLANCE * PASSES_PER_SEARCH * goal.question.size();
    while pacer.spent() < allowed && !unseen.is_empty() {
        walker.game.rewind(0);
        let policy = Policy { greed: 0, ..walker.draw_policy() };
        for _ in 0..STEPS_PER_GLANCE_RUN {
            let (tokens, mut work) = (&walker.game.tokens, 0);
            let count = |place: PlaceId| tokens[place.index()];
            seen.extend(unseen.extract_if(.., |test| goal.dag.passes(*test, &count, &mut work)));
            pacer.spend(2 + work / 4 + walker.game.take_work()).await;
            if pacer.spent() >= allowed || walker.step(policy).is_none() {
                break;
            }
        }
    }
    Ok(Finding::Seen(seen))
}
