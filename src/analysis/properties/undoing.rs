//! A net is reversible exactly if each firing can be undone, wherever it can happen.
//!
//! A way to undo one also works with more tokens, as long as no inhibitor blocks it. So each
//! transition has a list of regions in which it can be undone, which grows until the net cannot
//! enable it anywhere else.
//!
//! With inhibitors, "anywhere else" is asked of the relaxed net, which reaches more. A marking of
//! that net with no way back does no harm if the real net cannot even cover it.

use super::Property::Reversible;
use super::inquiry::{Inquiry, Reachability, Subquery};
use super::runs::end_of;
use super::{Argument, Facts, Firability, Grounds};
use crate::certificate::{Firing, Witness};
use crate::engines::SharedSystem;
use crate::limits::{Meter, Pause, Stop};
use crate::net::{Count, Entry, Formula, Marking, Target, TransitionId};
use crate::search::{LONGEST_UNROLLED, shorten};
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

enum Conclusion {
    Ask(UndoQuestion, Subquery),
    /// Wherever it fires.
    Undoable,
    NoReturn(Witness),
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
    /// The transitions before this one can be undone, or never fire.
    next: u32,
    settled: Vec<UndoRegion>,
    has_needed_others: bool,
    question: Option<(UndoQuestion, Subquery)>,
}

impl Undoing {
    /// Nothing for a net with resets or moves.
    pub fn new(shared: &SharedSystem) -> Option<Self> {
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
        Ok(Subquery::new(&SharedSystem::new(&system), Target::Exactly(before.clone())))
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
        (UndoQuestion::Elsewhere(target.clone()), Subquery::new(&self.relaxed, target))
    }

    fn first_question(&mut self) -> Result<(UndoQuestion, Subquery), Stop> {
        let net = &self.shared.system().net;
        if net.plain().is_none() {
            return Ok(self.elsewhere());
        }
        let inputs = net.transition(TransitionId(self.next)).pre();
        Ok((UndoQuestion::Alone, self.back_to(inputs)?))
    }

    /// What follows from the reply to a question. `None` is no reply.
    fn conclusion(
        &mut self,
        question: UndoQuestion,
        reply: Option<Reachability>,
    ) -> Result<Conclusion, Stop> {
        use Reachability::{Never, Reached};
        let id = TransitionId(self.next);
        let relaxed = self.relaxed.clone();
        let is_plain = self.shared.system().net.plain().is_some();
        let (question, search) = match (question, reply) {
            (UndoQuestion::Alone, Some(Reached(_))) | (UndoQuestion::Elsewhere(_), Some(Never)) => {
                return Ok(Conclusion::Undoable);
            }
            (UndoQuestion::Alone, _) => self.elsewhere(),
            (UndoQuestion::Elsewhere(target), Some(Reached(run))) => {
                let run = shorten(relaxed.system(), &target, run);
                let search = self.back_to(&end_of(relaxed.system(), &run)?)?;
                (UndoQuestion::Back(run), search)
            }
            _ if self.settled.len() >= MOST_REGIONS => return Err(Stop::Undecided),
            (UndoQuestion::Back(run), Some(Never)) if !is_plain => {
                let end = end_of(relaxed.system(), &run)?;
                let search = Subquery::new(&self.shared, Target::Cover(vec![end.clone()]));
                (UndoQuestion::Real(end), search)
            }
            (UndoQuestion::Back(mut run), Some(Never)) => {
                // The start leads to where the firing began, so a way to the start would be one back.
                run.steps.push(Firing::Once(id));
                return Ok(Conclusion::NoReturn(run));
            }
            (UndoQuestion::Back(_), Some(Reached(way))) => {
                let mut round = vec![id];
                round.extend(Firing::unroll(&way.steps, LONGEST_UNROLLED).ok_or(Stop::Undecided)?);
                self.settled.push(self.region(&round)?);
                self.elsewhere()
            }
            (UndoQuestion::Real(least), Some(Never)) => {
                self.settled.push(UndoRegion { least, blocking: Vec::new() });
                self.elsewhere()
            }
            _ => return Err(Stop::Undecided),
        };
        Ok(Conclusion::Ask(question, search))
    }

    fn next_transition(&mut self) {
        self.next += 1;
        self.settled.clear();
        self.question = None;
    }
}

impl Inquiry for Undoing {
    fn resume(&mut self, facts: &mut Facts, meter: &mut Meter) -> Result<(), Pause> {
        while let Some(&fate) = facts.fates.get(self.next as usize) {
            if fate == Firability::Dead {
                self.next_transition();
                continue;
            }
            meter.checkpoint()?;
            let (question, mut search) = match self.question.take() {
                Some(asked) => asked,
                None => self.first_question()?,
            };
            let turns =
                if matches!(question, UndoQuestion::Alone) { TURNS_ALONE } else { u64::MAX };
            let reply = match search.resume_within(turns, meter) {
                Ok(reply) => reply,
                Err(pause) => {
                    self.question = Some((question, search));
                    return Err(pause);
                }
            };
            match self.conclusion(question, reply)? {
                Conclusion::Ask(question, search) => self.question = Some((question, search)),
                Conclusion::Undoable => self.next_transition(),
                Conclusion::NoReturn(run) => {
                    facts.settle(Reversible, false, Argument::NoReturn(run, Grounds::Search));
                    return Ok(());
                }
            }
        }
        facts.settle(Reversible, true, Argument::Undoable { is_alone: !self.has_needed_others });
        Ok(())
    }
}
