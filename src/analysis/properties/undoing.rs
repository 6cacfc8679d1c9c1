//! A net is reversible exactly if each firing can be undone, wherever it can happen.
//!
//! A way to undo one also works with more tokens. So each transition has a list of least markings
//! above which it can be undone, which grows until the net cannot enable it anywhere else.

use super::Property::Reversible;
use super::runs::{Reply, Subquery, end_of};
use super::{Argument, Facts, Firability, Grounds, Inquiry, SPENT};
use crate::certificate::{Firing, Witness};
use crate::engines::SharedSystem;
use crate::limits::{Limits, Stop};
use crate::net::{Formula, Marking, PlainNet, Target, TransitionId};
use crate::search::{shorten, unroll};

/// The search for a way that needs no other tokens has so many turns.
const TURNS_ALONE: u64 = 20;
const MOST_WAYS: usize = 64;

enum Question {
    /// Can it be undone with just the tokens that it gave?
    Alone,
    /// Can it fire where no way is known?
    Elsewhere(Target),
    /// Can it be undone where this run ends?
    Back(Witness),
}

pub struct Undoing {
    shared: SharedSystem,
    net: PlainNet,
    limits: Limits,
    /// The transitions before this one can be undone, or never fire.
    next: u32,
    ways: Vec<Marking>,
    has_needed_others: bool,
    question: Option<(Question, Subquery)>,
}

impl Undoing {
    pub fn new(shared: &SharedSystem, net: PlainNet, limits: Limits) -> Self {
        Self {
            shared: shared.clone(),
            net,
            limits,
            next: 0,
            ways: Vec::new(),
            has_needed_others: false,
            question: None,
        }
    }

    fn back_to(&self, before: &Marking) -> Result<Subquery, Stop> {
        let transition = self.net.transition(TransitionId(self.next));
        let left =
            before.iter().map(|&(place, count)| (place, count - transition.pre().count(place)));
        let after = Marking::sum(left.chain(transition.post().iter().copied()).collect())?;
        let system = self.shared.system().started_at(|place| after.count(place));
        Ok(Subquery::new(&SharedSystem::new(&system), Target::Exactly(before.clone()), self.limits))
    }

    fn elsewhere(&mut self) -> (Question, Subquery) {
        self.has_needed_others = true;
        let target = Target::Linear(Formula::new(|circuit| {
            let mut parts: Vec<_> = self.ways.iter().map(|way| !circuit.covers(way)).collect();
            parts.push(circuit.covers(self.net.transition(TransitionId(self.next)).pre()));
            circuit.all(parts)
        }));
        (Question::Elsewhere(target.clone()), Subquery::new(&self.shared, target, self.limits))
    }
}

impl Inquiry for Undoing {
    fn turn(&mut self, facts: &mut Facts) -> Result<(), Stop> {
        let (id, system) = (TransitionId(self.next), self.shared.system());
        let Some(&fate) = facts.fates.get(id.index()) else {
            facts.settle(
                Reversible,
                true,
                Argument::Undoable { is_alone: !self.has_needed_others },
            );
            return SPENT;
        };

        let (question, mut search) = match self.question.take() {
            Some(asked) => asked,
            None => (Question::Alone, self.back_to(self.net.transition(id).pre())?),
        };
        self.question = match (question, search.turn_among_others()?) {
            _ if fate == Firability::Dead => None,
            (Question::Alone, Some(Reply::Reached(_)))
            | (Question::Elsewhere(_), Some(Reply::Never)) => None,
            (Question::Alone, Some(Reply::Working)) if search.turns < TURNS_ALONE => {
                Some((Question::Alone, search))
            }
            (Question::Alone, _) => Some(self.elsewhere()),
            (question, Some(Reply::Working)) => Some((question, search)),
            (Question::Elsewhere(target), Some(Reply::Reached(run))) => {
                let run = shorten(system, &target, run);
                let search = self.back_to(&end_of(system, &run)?)?;
                Some((Question::Back(run), search))
            }
            (Question::Back(mut run), Some(Reply::Never)) => {
                // The start leads to where the firing began, so a way to the start would be one back.
                run.steps.push(Firing::Once(id));
                facts.settle(Reversible, false, Argument::NoReturn(run, Grounds::Search));
                return SPENT;
            }
            (Question::Back(_), Some(Reply::Reached(way))) if self.ways.len() < MOST_WAYS => {
                let (mut round, mut need, mut earlier) = (vec![id], Vec::new(), Vec::new());
                unroll(&way.steps, &mut round).ok_or(Stop::Undecided)?;
                for &fired in round.iter().rev() {
                    earlier.clear();
                    self.net.transition(fired).predecessor(&need, &mut earlier)?;
                    std::mem::swap(&mut need, &mut earlier);
                }
                self.ways.push(Marking::from_sorted(&need));
                Some(self.elsewhere())
            }
            _ => return SPENT,
        };
        if self.question.is_none() {
            (self.next, self.ways) = (self.next + 1, Vec::new());
        }
        Ok(())
    }
}
