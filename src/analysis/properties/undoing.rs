//! A net is reversible exactly if each firing can be undone, wherever it can happen.
//!
//! A way to undo one also works with more tokens, as long as no inhibitor blocks it. So each
//! transition has a list of regions in which it can be undone, which grows until the net cannot
//! enable it anywhere else.
//!
//! With inhibitors, "anywhere else" is asked of the relaxed net, which reaches more. A marking of
//! that net with no way back does no harm if the real net cannot even cover it.

use super::Property::Reversible;
use super::runs::{Reachability, Subquery, end_of};
use super::{Argument, Facts, Firability, Grounds, Inquiry, SPENT};
use crate::certificate::{Firing, Witness};
use crate::engines::SharedSystem;
use crate::limits::{Limits, Stop};
use crate::net::{Count, Entry, Formula, Marking, Target, TransitionId};
use crate::search::{shorten, unroll};
use rustc_hash::FxHashMap;

/// The search for a way that needs no other tokens has so many turns.
const TURNS_ALONE: u64 = 20;
const MOST_REGIONS: usize = 64;

enum UndoQuestion {
    /// Can it be undone with just the tokens that it gave?
    Alone,
    /// Can it fire where no way is known?
    Elsewhere(Target),
    /// Can it be undone where this run ends?
    Back(Witness),
    /// Can the real net cover this marking of the relaxed one?
    Real(Marking),
}

/// The markings that cover `least`, and have fewer tokens than each of the `blocking` counts.
struct UndoRegion {
    least: Marking,
    blocking: Vec<Entry>,
}

pub struct Undoing {
    shared: SharedSystem,
    /// The same, without its inhibitors.
    relaxed: SharedSystem,
    limits: Limits,
    /// The transitions before this one can be undone, or never fire.
    next: u32,
    settled: Vec<UndoRegion>,
    has_needed_others: bool,
    question: Option<(UndoQuestion, Subquery)>,
}

impl Undoing {
    /// Nothing for a net with resets or moves.
    pub fn new(shared: &SharedSystem, limits: Limits) -> Option<Self> {
        let system = shared.system();
        let relaxed = match system.net.plain() {
            Some(_) => shared.clone(),
            None if system.net.transitions().iter().any(|t| t.constant_effect().is_none()) => {
                return None;
            }
            None => SharedSystem::new(&system.relaxed()),
        };
        Some(Self {
            shared: shared.clone(),
            relaxed,
            limits,
            next: 0,
            settled: Vec::new(),
            has_needed_others: false,
            question: None,
        })
    }

    /// Where these transitions can fire, one after another.
    fn region(&self, round: &[TransitionId]) -> Result<UndoRegion, Stop> {
        let (mut changes, mut least, mut blocking) = (FxHashMap::default(), Vec::new(), Vec::new());
        for transition in round.iter().map(|&id| self.shared.system().net.transition(id)) {
            let at_first = |(place, count): Entry| {
                let count = i64::from(count) - changes.get(&place).unwrap_or(&0);
                Count::try_from(count.max(0))
                    .map(|count| (place, count))
                    .map_err(|_| Stop::Overflow)
            };
            for &input in transition.pre().iter() {
                least.push(at_first(input)?);
            }
            for inhibitor in transition.inhibitors() {
                blocking.push(at_first(inhibitor)?);
            }
            for &(place, by) in transition.constant_effect().ok_or(Stop::Undecided)? {
                *changes.entry(place).or_default() += by;
            }
        }
        Ok(UndoRegion { least: Marking::join(least), blocking })
    }

    fn back_to(&self, before: &Marking) -> Result<Subquery, Stop> {
        let transition = self.shared.system().net.transition(TransitionId(self.next));
        let left =
            before.iter().map(|&(place, count)| (place, count - transition.pre().count(place)));
        let after = Marking::sum(left.chain(transition.post().iter().copied()).collect())?;
        let system = self.shared.system().started_at(|place| after.count(place));
        Ok(Subquery::new(&SharedSystem::new(&system), Target::Exactly(before.clone()), self.limits))
    }

    fn elsewhere(&mut self) -> (UndoQuestion, Subquery) {
        self.has_needed_others = true;
        let target = Target::Linear(Formula::new(|circuit| {
            let mut parts = Vec::new();
            for UndoRegion { least, blocking } in &self.settled {
                let mut outside = vec![!circuit.covers(least)];
                outside.extend(
                    blocking
                        .iter()
                        .map(|&(place, count)| circuit.holds_at_least(place, count.into())),
                );
                parts.push(circuit.any(outside));
            }
            parts.push(
                circuit.enables(self.shared.system().net.transition(TransitionId(self.next))),
            );
            circuit.all(parts)
        }));
        (UndoQuestion::Elsewhere(target.clone()), Subquery::new(&self.relaxed, target, self.limits))
    }
}

impl Inquiry for Undoing {
    fn turn(&mut self, facts: &mut Facts) -> Result<(), Stop> {
        let (id, relaxed) = (TransitionId(self.next), self.relaxed.clone());
        let system = relaxed.system();
        let is_plain = facts.system.net.plain().is_some();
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
            None if is_plain => {
                (UndoQuestion::Alone, self.back_to(system.net.transition(id).pre())?)
            }
            None => self.elsewhere(),
        };
        self.question = match (question, search.turn_among_others()?) {
            _ if fate == Firability::Dead => None,
            (UndoQuestion::Alone, Some(Reachability::Reached(_)))
            | (UndoQuestion::Elsewhere(_), Some(Reachability::Never)) => None,
            (UndoQuestion::Alone, Some(Reachability::Working)) if search.turns < TURNS_ALONE => {
                Some((UndoQuestion::Alone, search))
            }
            (UndoQuestion::Alone, _) => Some(self.elsewhere()),
            (question, Some(Reachability::Working)) => Some((question, search)),
            (UndoQuestion::Elsewhere(target), Some(Reachability::Reached(run))) => {
                let run = shorten(system, &target, run);
                let search = self.back_to(&end_of(system, &run)?)?;
                Some((UndoQuestion::Back(run), search))
            }
            _ if self.settled.len() >= MOST_REGIONS => return SPENT,
            (UndoQuestion::Back(run), Some(Reachability::Never)) if !is_plain => {
                let end = end_of(system, &run)?;
                let target = Target::Cover(vec![end.clone()]);
                Some((UndoQuestion::Real(end), Subquery::new(&self.shared, target, self.limits)))
            }
            (UndoQuestion::Real(least), Some(Reachability::Never)) => {
                self.settled.push(UndoRegion { least, blocking: Vec::new() });
                Some(self.elsewhere())
            }
            (UndoQuestion::Back(mut run), Some(Reachability::Never)) => {
                // The start leads to where the firing began, so a way to the start would be one back.
                run.steps.push(Firing::Once(id));
                facts.settle(Reversible, false, Argument::NoReturn(run, Grounds::Search));
                return SPENT;
            }
            (UndoQuestion::Back(_), Some(Reachability::Reached(way))) => {
                let mut round = vec![id];
                unroll(&way.steps, &mut round).ok_or(Stop::Undecided)?;
                self.settled.push(self.region(&round)?);
                Some(self.elsewhere())
            }
            _ => return SPENT,
        };
        if self.question.is_none() {
            (self.next, self.settled) = (self.next + 1, Vec::new());
        }
        Ok(())
    }
}
