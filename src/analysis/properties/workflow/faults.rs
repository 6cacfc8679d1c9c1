//! Looks for a case that goes wrong, with no graph: by random runs, and by a checked search.

use crate::analysis::properties::Property::Sound;
use crate::analysis::properties::inquiry::{Inquiry, Reachability, Subquery, TURN};
use crate::analysis::properties::runs::{end_of, run};
use crate::analysis::properties::walks::starved_in;
use crate::analysis::properties::{Argument, Facts, Firability};
use crate::certificate::Witness;
use crate::engines::SharedSystem;
use crate::explore::{Game, Policy, Walker};
use crate::limits::{Meter, Pause, Stop};
use crate::net::{Formula, Marking, System, Target, Workflow};
use crate::search::shorten;

const WALKS_PER_TURN: usize = 16;
/// For each transition. A case that takes longer may be one that cannot end.
const STEPS_PER_WALK: usize = 20;
const TURNS_TO_END: u64 = 20;
/// Some seconds. Without an end it would go on for ever on a sound net that nothing else proves so.
const MOST_TURNS: u32 = 2_000;

pub struct Faults {
    workflow: Workflow,
    case: System,
    /// The case ends with tokens left, or is stuck before its end.
    target: Target,
    search: Option<Subquery>,
    walker: Option<(Game, Walker)>,
    /// A long run, and whether the case can still end after it.
    doubt: Option<(Witness, Subquery)>,
    turns: u32,
}

impl Faults {
    pub fn new(workflow: Workflow, system: &System) -> Self {
        let case = workflow.one_case(system);
        let target = Target::Linear(Formula::new(|circuit| {
            let (has_ended, is_stuck) =
                (circuit.holds_at_least(workflow.sink, 1), circuit.deadlock(&case.net));
            let has_two = circuit.at_least(case.net.place_ids().map(|place| (place, 1)), 2);
            let has_two = has_two.expect("a bound of 2 and factors of 1 are small");
            let faults = vec![
                circuit.all(vec![has_ended, has_two]),
                circuit.all(vec![!has_ended, is_stuck]),
            ];
            circuit.any(faults)
        }));
        let search = Some(Subquery::new(&SharedSystem::new(&case), target.clone()));
        Self { workflow, case, target, search, walker: None, doubt: None, turns: 0 }
    }

    /// Of a run into the target.
    fn fault(&self, run: Witness) -> Result<Argument, Stop> {
        let run = shorten(&self.case, &self.target, run);
        let has_ended = end_of(&self.case, &run)?.count(self.workflow.sink) > 0;
        Ok(if has_ended { Argument::LeavesBehind(run) } else { Argument::CannotEnd(run) })
    }

    fn dead(&self, facts: &Facts) -> Option<Argument> {
        let (siphon, dead) = starved_in(&self.case);
        if !dead.is_empty() {
            return Some(Argument::Unused(dead, siphon));
        }
        let grounds = facts.grounds_of_the_dead().filter(|_| facts.is_one_case())?;
        Some(Argument::Unused(facts.with_fate(Firability::Dead), grounds.clone()))
    }

    fn walk(&mut self, meter: &mut Meter) -> Result<Option<Argument>, Stop> {
        let transitions = self.case.net.transitions().len();
        let (start, walker) = self.walker.get_or_insert_with(|| {
            let start = Game::new(&self.case, &self.target.formula(&self.case.net), |_| {
                vec![true; transitions]
            });
            (start.clone(), Walker::new(start, 3))
        });
        walker.game.restart(start);
        let (policy, longest) =
            (Policy { greed: 0, haste: 0, ..walker.draw_policy() }, STEPS_PER_WALK * transitions);
        while !walker.game.is_won()
            && walker.game.trail.len() < longest
            && walker.step(policy).is_some()
        {}
        meter.spend(walker.game.take_work());
        let (is_won, is_long) = (walker.game.is_won(), walker.game.trail.len() >= longest);
        if !is_won && (!is_long || self.doubt.is_some()) {
            return Ok(None);
        }
        let run = run(
            &self.case,
            &walker.game.shortest_trail().iter().map(|it| it.0).collect::<Vec<_>>(),
        )?;
        if is_won {
            return self.fault(run).map(Some);
        }
        let (here, end) =
            (end_of(&self.case, &run)?, Marking::from_sorted(&[(self.workflow.sink, 1)]));
        let onwards = SharedSystem::new(&self.case.started_at(|place| here.count(place)));
        self.doubt = Some((run, Subquery::new(&onwards, Target::Exactly(end))));
        Ok(None)
    }

    fn look(&mut self, facts: &Facts, meter: &mut Meter) -> Result<Option<Argument>, Stop> {
        for _ in 0..WALKS_PER_TURN {
            if let Some(fault) = self.walk(meter)? {
                return Ok(Some(fault));
            }
        }
        if let Some(mut search) = self.search.take() {
            match meter.lend(TURN, &mut search) {
                Ok(Some(Reachability::Reached(run))) => return self.fault(run).map(Some),
                Ok(None) => self.search = Some(search),
                Err(stop) if !stop.is_one_methods_own() => return Err(stop),
                Ok(Some(Reachability::Never)) | Err(_) => {}
            }
        }
        if let Some((run, mut search)) = self.doubt.take() {
            match meter.lend(TURN, &mut search) {
                Ok(Some(Reachability::Never)) => {
                    let here = Target::Exactly(end_of(&self.case, &run)?);
                    return Ok(Some(Argument::CannotEnd(shorten(&self.case, &here, run))));
                }
                Ok(None) if !search.has_had(TURNS_TO_END) => self.doubt = Some((run, search)),
                Err(stop) if !stop.is_one_methods_own() => return Err(stop),
                _ => {}
            }
        }
        meter.spend(facts.pass_work);
        Ok(self.dead(facts))
    }
}

impl Inquiry for Faults {
    fn resume(&mut self, facts: &mut Facts, meter: &mut Meter) -> Result<(), Pause> {
        while self.turns < MOST_TURNS {
            if let Some(fault) = self.look(facts, meter)? {
                facts.settle(Sound, false, fault);
                break;
            }
            self.turns += 1;
            meter.checkpoint()?;
        }
        Ok(())
    }
}
