//! Saturation under several orders at once. Their ratings are only guesses, and a good order is so
//! much faster than a bad one that sharing the work among a few costs less than one wrong choice.

use super::firing_net::FiringNet;
use super::{Order, Reachable, order};
use crate::limits::{Coroutine, Meter, Pause, Resumable, Scheduler, Stop, TURN};
use crate::net::{Count, Entry, Marking, System};

/// The shares of the orders by their rank. Each runs in both directions, which the rating cannot
/// tell apart.
const SHARES: [u64; 3] = [5, 2, 1];
const POLISHERS_SHARE: u64 = 3;
/// A net that starts with more tokens than this in a place is first tried with so many.
const TOKENS_IN_A_TRIAL: Count = 12;
const MOST_TRIAL_WORK: u64 = 500 * TURN;
/// The share of the order that has won that trial.
const WINNERS_SHARE: u64 = 80;

/// Saturation from one start under one order.
type Runner = Coroutine<Reachable>;

enum Stage {
    Ordering(Coroutine<Vec<Order>>),
    /// With fewer tokens. That is over in no time, and tells better than any rating which order wins.
    Trial {
        orders: Vec<Order>,
        runners: Scheduler<Runner>,
        work_left: u64,
    },
    Running(Scheduler<Runner>),
}

pub struct Race {
    firing: FiringNet,
    start: Marking,
    stage: Stage,
}

impl Race {
    /// Nothing if the net has several starts or a move.
    pub fn new(system: &System) -> Option<Self> {
        if !Reachable::suits(system) {
            return None;
        }
        let firing = FiringNet::of(system);
        let net = firing.net.clone();
        let ordering = Coroutine::new(async move { Ok(order::candidates(&net).await) });
        Some(Self { firing, start: system.least_start(), stage: Stage::Ordering(ordering) })
    }

    /// The start with its large counts scaled down, if it has any.
    fn small_start(&self) -> Option<Marking> {
        let most = self
            .start
            .iter()
            .map(|entry| entry.1)
            .max()
            .filter(|&it| it > 2 * TOKENS_IN_A_TRIAL)?;
        let scaled = |&(place, count): &Entry| {
            let share = (u64::from(count) * u64::from(TOKENS_IN_A_TRIAL)).div_ceil(most.into());
            (place, (share as Count).max(count.min(2)))
        };
        Some(Marking::join(self.start.iter().map(scaled).collect()))
    }

    fn runner(&self, start: &Marking, order: Order) -> Runner {
        Coroutine::new(Reachable::saturate(self.firing.clone(), start.clone(), order))
    }

    fn trial(&self, orders: Vec<Order>, start: &Marking) -> Stage {
        let mut runners = Scheduler::default();
        for order in orders.iter().flat_map(|order| [order.clone(), order.reversed()]) {
            runners.add(self.runner(start, order), 1, 0);
        }
        Stage::Trial { orders, runners, work_left: MOST_TRIAL_WORK }
    }

    fn running(&self, orders: &[Order], winner: Option<Order>) -> Stage {
        let mut runners = Scheduler::default();
        if let Some(winner) = &winner {
            runners.add(self.runner(&self.start, winner.clone()), WINNERS_SHARE, 0);
        }
        for (order, share) in orders.iter().zip(SHARES) {
            for order in [order.clone(), order.reversed()] {
                if Some(&order) != winner.as_ref() {
                    runners.add(self.runner(&self.start, order), share, 0);
                }
            }
        }
        // Two more runners spend their first work on a better order. The easy nets never pay for it.
        for (seed, order) in [(1, orders[0].clone()), (2, orders[0].reversed())] {
            let (firing, start) = (self.firing.clone(), self.start.clone());
            let runner = Coroutine::new(async move {
                let order = order::polished(&firing.net, &order, seed).await;
                Reachable::saturate(firing, start, order).await
            });
            runners.add(runner, POLISHERS_SHARE, 0);
        }
        Stage::Running(runners)
    }
}

/// Gives a turn to the runner that is furthest behind. When memory runs out, the last ones leave.
fn turn(runners: &mut Scheduler<Runner>, meter: &mut Meter) -> Result<Option<Reachable>, Stop> {
    let next = runners.next().ok_or(Stop::Memory)?;
    let lane = &mut runners.lanes[next];
    let before = meter.spent();
    let result = meter.lend(TURN, &mut lane.task);
    lane.spent += meter.spent() - before;
    match result {
        Err(Stop::Memory) => drop(runners.lanes.remove(next)),
        Ok(None) => {}
        ending => return ending,
    }
    while meter.limits.check_memory(bytes(runners)).is_err() {
        runners.lanes.pop();
    }
    Ok(None)
}

fn bytes(runners: &Scheduler<Runner>) -> usize {
    runners.tasks().map(Runner::bytes).sum()
}

impl Resumable for Race {
    type Output = Reachable;

    fn resume(&mut self, meter: &mut Meter) -> Result<Reachable, Pause> {
        loop {
            meter.checkpoint()?;
            match &mut self.stage {
                Stage::Ordering(ordering) => {
                    let orders = ordering.resume(meter)?;
                    self.stage = match self.small_start() {
                        Some(start) => self.trial(orders, &start),
                        None => self.running(&orders, None),
                    };
                }
                Stage::Trial { orders, runners, work_left } => {
                    *work_left = work_left.saturating_sub(TURN);
                    let winner = match turn(runners, meter) {
                        Ok(None) if *work_left > 0 => continue,
                        Ok(Some(small)) => Some(small.forest.order().clone()),
                        Ok(None) | Err(_) => None,
                    };
                    let orders = std::mem::take(orders);
                    self.stage = self.running(&orders, winner);
                }
                Stage::Running(runners) => {
                    if let Some(reachable) = turn(runners, meter)? {
                        return Ok(reachable);
                    }
                }
            }
        }
    }

    fn bytes(&self) -> usize {
        match &self.stage {
            Stage::Ordering(_) => 0,
            Stage::Trial { runners, .. } | Stage::Running(runners) => bytes(runners),
        }
    }
}
