//! Seeded random runs from the least start. They show most transitions to fire, and often end where
//! a siphon is empty.

use super::Property::{DeadlockFree, Live, OneSafe};
use super::inquiry::Inquiry;
use super::runs::{end_of, run};
use super::{Argument, Facts, Grounds};
use crate::certificate::Witness;
use crate::continuous::empty_siphon;
use crate::explore::{Game, Policy, Walker};
use crate::limits::{Meter, Pause, Stop};
use crate::net::{Count, Formula, Literal, System, TransitionId};

/// Walk n is this long times the largest power of two in n, so that each length gets equal time.
const SHORTEST_WALK: usize = 16;
const LONGEST_WALK: usize = 1 << 16;
const WALKS_PER_TRANSITION: usize = 64;
/// After each step, up to this many of the enabled transitions are noted, the newest first.
const MOST_NOTED: usize = 64;

/// A walk from the least start, which notes what it sees.
pub struct RandomRun {
    pub walker: Walker,
    start: Game,
    /// For each transition, the length of the trail when it was last seen enabled.
    pub last_enabled: Vec<Option<usize>>,
}

impl RandomRun {
    pub fn new(system: &System, seed: u64) -> Self {
        let (never, count) = (Formula::new(|_| Literal::FALSE), system.net.transitions().len());
        let start = Game::new(system, &never, |_| vec![true; count]);
        Self { walker: Walker::new(start.clone(), seed), start, last_enabled: vec![None; count] }
    }

    /// Starts afresh, and takes up to `length` steps, or fewer if a place of the user's gets
    /// more than `most` tokens.
    pub fn walk(
        &mut self,
        length: usize,
        most: Count,
        facts: &mut Facts,
        meter: &mut Meter,
    ) -> Result<(), Stop> {
        let (net, walker) = (self.start.net(), &mut self.walker);
        walker.game.restart(&self.start);
        self.last_enabled.fill(None);
        let policy = Policy { greed: 0, haste: 0, ..walker.draw_policy() };
        let mut is_crowded =
            walker.game.tokens[..net.own_place_count()].iter().any(|&count| count > most.into());
        for step in 0..length {
            let seen = walker.game.enabled.iter().rev().take(MOST_NOTED);
            seen.for_each(|id| self.last_enabled[id.index()] = Some(step));
            let Some(id) = (!is_crowded).then(|| walker.step(policy)).flatten() else { break };
            self.last_enabled[id.index()] = Some(step);
            let transition = net.transition(id);
            for place in
                transition.post().places().chain(transition.transfers().filter_map(|it| it.1))
            {
                let count = Count::try_from(walker.game.tokens[place.index()])
                    .map_err(|_| Stop::Overflow)?;
                is_crowded |= count > most && !net.is_helper(place);
                facts.see_tokens(place, count);
            }
        }
        let Game { enabled, trail, .. } = &walker.game;
        enabled.iter().for_each(|id| self.last_enabled[id.index()] = Some(trail.len()));
        let seen = net.transition_ids().filter(|id| self.last_enabled[id.index()].is_some());
        for id in seen {
            facts.see_enabled(id);
            facts.fire_from_least[id.index()] = true;
        }
        let noted = trail.len() * enabled.len().min(MOST_NOTED);
        meter.spend(walker.game.take_work() + (noted / 16) as u64 + facts.pass_work);
        Ok(())
    }

    /// The system that starts where the walk has ended.
    pub fn onwards(&self, system: &System) -> System {
        system.started_at(|place| self.walker.game.tokens[place.index()] as Count)
    }

    fn trail(&self) -> Vec<TransitionId> {
        self.walker.game.shortest_trail().iter().map(|it| it.0).collect()
    }

    pub fn witness(&self, system: &System) -> Result<Witness, Stop> {
        run(system, &self.trail())
    }
}

/// The largest empty siphon, and the transitions that it stops.
pub fn starved_in(system: &System) -> (Grounds, Vec<TransitionId>) {
    let (siphon, can_fire) = empty_siphon(&system.relaxed());
    (
        Grounds::Siphon(siphon),
        system.net.transition_ids().filter(|id| !can_fire[id.index()]).collect(),
    )
}

/// Cuts a trail where an empty siphon first stops a transition that none stops at the start. A
/// siphon stays empty, so that point can be found by halving.
fn earliest_starving(facts: &Facts, trail: &[TransitionId]) -> Result<Argument, Stop> {
    let system = &facts.system;
    let after = |length| {
        let end = end_of(system, &run(system, &trail[..length])?)?;
        Ok::<_, Stop>(starved_in(&system.started_at(|place| end.count(place))))
    };
    let at_first = after(0)?.1.len();
    let lengths: Vec<usize> = (0..=trail.len()).collect();
    let is_early = |&length: &usize| after(length).is_ok_and(|it| it.1.len() == at_first);
    let length = lengths.get(lengths.partition_point(is_early)).copied().unwrap_or(0);
    let (siphon, starved) = after(length)?;
    Ok(Argument::Starves(facts.shortcut(run(system, &trail[..length])?)?, starved, siphon))
}

pub struct Walks {
    run: RandomRun,
    count: usize,
}

impl Walks {
    pub fn new(system: &System) -> Self {
        Self { run: RandomRun::new(system, 0), count: 0 }
    }

    fn walk_once(&mut self, facts: &mut Facts, meter: &mut Meter) -> Result<(), Stop> {
        self.count += 1;
        let length = (SHORTEST_WALK << self.count.trailing_zeros()).min(LONGEST_WALK);
        let most = if facts.is_open(OneSafe) { 1 } else { Count::MAX };
        self.run.walk(length, most, facts, meter)?;
        let end = self.run.onwards(&facts.system);
        if facts.own_places().any(|place| end.start(place).tokens > most) {
            facts.see_crowding(self.run.witness(&facts.system)?)?;
        }
        if self.run.walker.game.enabled.is_empty() {
            if facts.answer(DeadlockFree) != Some(false) {
                facts.see_deadlock(self.run.witness(&facts.system)?);
            }
        } else if facts.is_open(Live) {
            meter.spend(facts.pass_work);
            if !starved_in(&end).1.is_empty() {
                facts.settle(Live, false, earliest_starving(facts, &self.run.trail())?);
            }
        }
        Ok(())
    }
}

impl Inquiry for Walks {
    fn resume(&mut self, facts: &mut Facts, meter: &mut Meter) -> Result<(), Pause> {
        while self.count <= WALKS_PER_TRANSITION * facts.fates.len() {
            meter.checkpoint()?;
            self.walk_once(facts, meter)?;
        }
        Ok(())
    }
}
