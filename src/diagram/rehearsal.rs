//! Tries orders on a net with fewer tokens. With many, the work grows as some power of their number,
//! and the order decides which power. A few tokens show that better than any rating, in no time.

use super::Order;
use super::firing_net::FiringNet;
use super::saturation::Saturation;
use crate::limits::Random;
use crate::net::{Count, Entry, Marking};

/// The fullest place gets so many tokens at first. A net that starts with under twice as many is
/// not rehearsed.
const FIRST_TOKENS: Count = 12;
/// The fewer tokens, the more a small constant can pass for a low power. So they are doubled
/// whenever there would be time for this many attempts.
const ATTEMPTS_TO_SPARE: u64 = 48;
/// While no order has come to an end, each gets at least this much work.
const LEAST_ATTEMPT: u64 = 100_000;
/// Up to so many neighbouring places are moved together.
const LONGEST_MOVE: u32 = 3;

struct Attempt {
    order: Order,
    work: u64,
}

pub enum Choice {
    Favourite(Order),
    /// No order has come to an end yet.
    TooEarly,
    /// More tokens have hardly added work, so the real net is hard for some other reason.
    NotTheTokens,
}

pub struct Rehearsal {
    start: Marking,
    /// What the fullest place really has, and what it is given.
    most: Count,
    tokens: Count,
    best: Option<Attempt>,
    random: Random,
}

impl Rehearsal {
    /// Nothing if the start has few tokens as it is.
    pub fn of(start: &Marking) -> Option<Self> {
        let most = start.iter().map(|entry| entry.1).max()?;
        let random = Random::with_seed(0);
        (most >= 2 * FIRST_TOKENS).then(|| Self {
            start: start.clone(),
            most,
            tokens: FIRST_TOKENS,
            best: None,
            random,
        })
    }

    /// Tries these orders, and then small changes to the best, for about so much work. Returns the
    /// first of them, unless another is enough better to be worth a new start.
    pub async fn choose(&mut self, firing: &FiringNet, orders: &[Order], mut work: u64) -> Choice {
        let earlier = self.best.take();
        let is_quick = earlier.as_ref().is_some_and(|it| it.work * ATTEMPTS_TO_SPARE <= work);
        let doubles = is_quick && self.tokens <= self.most / 4;
        self.tokens <<= u32::from(doubles);
        let most = LEAST_ATTEMPT.max(work / 4);
        let first = self.attempt(firing, orders[0].clone(), most).await;
        let has_first_ended = self.best.is_some();
        let earlier_work = earlier.as_ref().map_or(0, |it| it.work);
        let others = earlier.map(|it| it.order).into_iter().chain(orders[1..].iter().cloned());
        for order in others.filter(|order| *order != orders[0]) {
            self.attempt(firing, order, most).await;
        }
        if doubles && self.best.as_ref().is_some_and(|it| it.work < earlier_work / 2 * 3) {
            return Choice::NotTheTokens;
        }
        while work > 0 {
            let Some(changed) = self.changed() else { break };
            work = work.saturating_sub(self.attempt(firing, changed, most).await);
        }
        let Some(best) = &self.best else { return Choice::TooEarly };
        let is_no_better = has_first_ended && best.work > first / 4 * 3;
        Choice::Favourite(if is_no_better { &orders[0] } else { &best.order }.clone())
    }

    fn small_start(&self) -> Marking {
        let scaled = |&(place, count): &Entry| {
            let share = (u64::from(count) * u64::from(self.tokens)).div_ceil(self.most.into());
            (place, (share as Count).max(count.min(2)))
        };
        Marking::join(self.start.iter().map(scaled).collect())
    }

    /// Returns the work done. It gives up as soon as the order is worse than the best.
    async fn attempt(&mut self, firing: &FiringNet, order: Order, most: u64) -> u64 {
        let most = self.best.as_ref().map_or(most, |best| best.work);
        let mut saturation = Saturation::new(firing, &self.small_start(), order.clone());
        let has_ended = saturation.work_up_to(most).await.is_some();
        saturation.forest.pause(0).await;
        let work = saturation.forest.work_done();
        if has_ended && work <= most {
            self.best = Some(Attempt { order, work });
        }
        work
    }

    /// The best order, with a short run of places moved elsewhere, and perhaps turned round.
    fn changed(&mut self) -> Option<Order> {
        let mut places = self.best.as_ref()?.order.places().to_vec();
        let count = places.len() as u32;
        let length = self.random.u32(1..=LONGEST_MOVE.min(count));
        let [from, to] = [(); 2].map(|()| self.random.u32(..=count - length) as usize);
        let mut moved: Vec<_> = places.drain(from..from + length as usize).collect();
        if self.random.bool() {
            moved.reverse();
        }
        places.splice(to..to, moved);
        Some(Order::new(places))
    }
}
