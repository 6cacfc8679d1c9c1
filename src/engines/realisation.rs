//! Tries to realise a solution of the state equation as a run, which fires each transition as often
//! as the solution says (compare Wimmel and Wolf, "Applying CEGAR to the Petri net state equation", 2011).

use super::PlainInstance;
use super::means_ends::MeansEnds;
use crate::explore::{Game, Move};
use crate::net::TransitionId;

/// An order is given up after this many steps for each transition in the plan, and these to spare.
const STEPS_PER_TRANSITION: usize = 2_000;
const MOST_STEPS: usize = 200_000;
/// A step compares this many of the planned transitions that are enabled.
const CONTENDERS: usize = 4;
/// Of the transitions that take from a place, this many are looked at as rivals.
const MOST_RIVALS: usize = 64;

pub struct Realiser {
    instance: PlainInstance,
    game: Game,
    means_ends: MeansEnds,
    /// By transition, the firings that are still to come.
    left: Vec<u64>,
    pending: Vec<TransitionId>,
    orders: usize,
}

impl Realiser {
    pub fn new(instance: &PlainInstance) -> Self {
        let game = instance.start().clone();
        let left = vec![0; instance.known.live.len()];
        Self {
            instance: instance.clone(),
            means_ends: MeansEnds::new(&instance.known.system.net, 5),
            game,
            left,
            pending: Vec::new(),
            orders: 0,
        }
    }

    /// Tries one more order. Returns a run into the target if that is one, and the work done.
    pub fn realise(&mut self, plan: &[(TransitionId, f64)]) -> (Option<Vec<Move>>, u64) {
        self.game.restart(self.instance.start());
        self.try_order(plan);
        (self.game.is_won().then(|| self.game.shortest_trail()), self.game.take_work())
    }

    fn try_order(&mut self, plan: &[(TransitionId, f64)]) {
        self.orders += 1;
        self.means_ends.start_run();
        self.pending.drain(..).for_each(|id| self.left[id.index()] = 0);
        for &(id, count) in plan.iter().filter(|firing| self.game.is_useful(firing.0)) {
            // A fraction is rounded up in the first order, and then by chance.
            let chance =
                if self.orders == 1 { 0.99 } else { self.means_ends.regression.random.f64() };
            self.left[id.index()] = (count + chance) as u64;
            self.pending.extend((self.left[id.index()] > 0).then_some(id));
        }
        // Where the plan is stuck or used up, as many steps may go outside it as it has transitions.
        let mut detour = plan.len();
        let most_steps = MOST_STEPS.min(STEPS_PER_TRANSITION * (1 + plan.len()));
        while !self.game.is_won() && self.game.trail.len() < most_steps {
            if let Some(id) = self.choose() {
                let most = self.game.most_firings(id).min(self.left[id.index()]);
                let is_gentle = self.orders % 4 == 3;
                self.fire(id, if is_gentle { most.div_ceil(2) } else { most });
            } else if detour == 0 || self.go_outside().is_none() {
                return;
            } else {
                detour -= 1;
            }
        }
    }

    fn fire(&mut self, id: TransitionId, times: u64) {
        self.game.fire(id, times);
        self.left[id.index()] = self.left[id.index()].saturating_sub(times);
    }

    /// Of a few planned transitions that are enabled, the one that takes least from the others.
    fn choose(&mut self) -> Option<TransitionId> {
        let among = if self.game.enabled.len() < self.pending.len() {
            &self.game.enabled
        } else {
            &self.pending
        };
        let (later, first) =
            among.split_at(self.means_ends.regression.random.usize(..=among.len()));
        let mut looks = 0;
        let is_due = |id: &&TransitionId| self.left[id.index()] > 0 && self.game.missing(**id) == 0;
        let due = first.iter().chain(later).inspect(|_| looks += 1).filter(is_due);
        let contenders = if self.orders % 4 == 2 { 1 } else { CONTENDERS };
        let chosen = due.take(contenders).copied().min_by_key(|&id| self.rivals(id));
        self.game.spend(4 + looks / 8);
        chosen
    }

    /// How many other planned transitions need a place that this one lowers.
    fn rivals(&self, id: TransitionId) -> usize {
        let net = &self.means_ends.regression.net;
        let lowered = net.transition(id).effect().iter().filter(|change| change.1 < 0);
        let takers = lowered.flat_map(|change| net.takers(change.0).iter().take(MOST_RIVALS));
        takers.filter(|&&other| other != id && self.left[other.index()] > 0).count()
    }

    /// One step towards what is left of the plan, or else towards the formula.
    fn go_outside(&mut self) -> Option<()> {
        self.pending.retain(|id| self.left[id.index()] > 0);
        self.game.spend(self.pending.len() as u64 / 4);
        match self.means_ends.regression.next(&mut self.game, &self.pending) {
            Some(id) => self.fire(id, 1),
            None => self.means_ends.step(&mut self.game)?,
        }
        Some(())
    }
}
