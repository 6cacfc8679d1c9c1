//! Saturation under several orders at once. A good order is so much faster than a bad one, and
//! ratings tell them apart so poorly, that the race itself has to choose.
//!
//! It is run in laps, each of which doubles an entrant's work. The entrants that had found the most
//! markings after equal work get the largest shares of the scheduler, as in successive halving
//! (Jamieson and Talwalkar, 2016). In each round new orders join, and the last ones leave.

use super::firing_net::FiringNet;
use super::rehearsal::{Choice, Rehearsal};
use super::saturation::Saturation;
use super::{Order, Reachable, order};
use crate::limits::{Coroutine, Meter, Pause, Resumable, Scheduled, Scheduler, Stop};
use crate::net::{Marking, System};
use dashu_int::UBig;
use std::sync::Arc;

/// By place in the standings, an entrant's share of the work. The leader gets a third of all.
/// With more, the contest's nets are lost to leaders that start well and stall.
const SHARES: [u64; 16] = [16, 8, 4, 4, 2, 2, 2, 2, 1, 1, 1, 1, 1, 1, 1, 1];
/// The share of a leader that has won a rehearsal.
const FAVOURITES_SHARE: u64 = 64;
/// The first lap has at least this much work, and this much for each arc, which setting up takes.
const LEAST_FIRST_LAP: u64 = 20_000;
const FIRST_LAP_PER_ARC: u64 = 32;
/// New orders are looked for from this round on, with such a part of the leader's work so far.
/// A rehearsal begins at once, and gets twice that.
const FIRST_ROUND_WITH_NEWCOMERS: usize = 5;
const PARTS_FOR_NEWCOMERS: u64 = 16;

struct Entrant {
    order: Order,
    /// From its first lap on.
    saturation: Option<Saturation>,
    /// By lap, the markings that it had found at the end.
    found: Vec<UBig>,
}

impl Entrant {
    fn new(order: Order) -> Self {
        Self { order, saturation: None, found: Vec::new() }
    }

    fn bytes(&self) -> usize {
        self.saturation.as_ref().map_or(0, |saturation| saturation.forest.bytes())
    }

    /// In the last lap that both have run.
    fn beats(&self, other: &Self) -> bool {
        self.found.iter().zip(&other.found).next_back().is_some_and(|(own, other)| own > other)
    }

    async fn run_lap(mut self, course: Arc<Course>, rank: usize) -> Result<Event, Stop> {
        let Course { firing, start, first_lap } = &*course;
        let set_up = || Saturation::new(firing, start, self.order.clone());
        let mut saturation = self.saturation.take().unwrap_or_else(set_up);
        if let Some(all) = saturation.work_up_to(first_lap << self.found.len()).await {
            let reachable = Reachable::of(firing.clone(), start.clone(), saturation, all).await?;
            return Ok(Event::Finish(Box::new(reachable)));
        }
        self.found.push(saturation.markings_found().await);
        self.saturation = Some(saturation);
        Ok(Event::Lap { entrant: Box::new(self), rank })
    }
}

/// What all entrants run on.
struct Course {
    firing: FiringNet,
    start: Marking,
    first_lap: u64,
}

/// What a stretch of the race ends with.
enum Event {
    Entries { favourite: Option<Order>, orders: Vec<Order>, rehearsal: Option<Rehearsal> },
    Lap { entrant: Box<Entrant>, rank: usize },
    Finish(Box<Reachable>),
}

pub struct Race {
    course: Arc<Course>,
    /// The leader first. The one that is running its lap is not among them.
    standings: Vec<Entrant>,
    /// At the end of round n, the leader has run n laps.
    round: usize,
    rehearsal: Option<Rehearsal>,
    /// The leader has won a rehearsal, which tells more than the markings found, so it stays ahead.
    has_favourite: bool,
    stretch: Coroutine<Event>,
}

impl Race {
    /// Nothing if the net has several starts or a move. On an unbounded net it meets a limit.
    pub fn new(system: &System) -> Option<Self> {
        if !Reachable::suits(system) {
            return None;
        }
        let firing = FiringNet::of(system);
        let first_lap = LEAST_FIRST_LAP.max(FIRST_LAP_PER_ARC * firing.net.size());
        let course = Arc::new(Course { firing, start: system.least_start(), first_lap });
        let stretch = Coroutine::new(first_entries(Arc::clone(&course)));
        Some(Self {
            course,
            standings: Vec::new(),
            round: 1,
            rehearsal: None,
            has_favourite: false,
            stretch,
        })
    }

    /// The rank of the entrant that runs next, unless each has had its share of this round.
    fn next_to_run(&self) -> Option<usize> {
        let first_lap = self.course.first_lap;
        let mut shares = SHARES;
        if self.has_favourite {
            shares[0] = FAVOURITES_SHARE;
        }
        let lane = |(rank, entrant): (usize, &Entrant)| Scheduled {
            task: rank,
            spent: first_lap << entrant.found.len(),
            share: shares[rank],
        };
        let turns = Scheduler { lanes: self.standings.iter().enumerate().map(lane).collect() };
        turns.next().filter(|_| turns.now() < (first_lap << self.round) / shares[0])
    }

    /// The next lap that is due, or else the search for new orders that opens the next round.
    fn next_stretch(&mut self) -> Result<Coroutine<Event>, Stop> {
        let course = Arc::clone(&self.course);
        if let Some(rank) = self.next_to_run() {
            return Ok(Coroutine::new(self.standings.remove(rank).run_lap(course, rank)));
        }
        self.round += 1;
        if self.standings.is_empty() {
            return Err(Stop::Memory);
        }
        let orders = self.standings.iter().map(|it| it.order.clone()).collect();
        Ok(Coroutine::new(newcomers(course, orders, self.round, self.rehearsal.take())))
    }

    /// `beats` is not transitive, so this is no ordinary sort: each moves up past those that it beats.
    fn rank(&mut self) {
        let pinned = usize::from(self.has_favourite);
        for mut at in 1..self.standings.len() {
            while at > pinned && self.standings[at].beats(&self.standings[at - 1]) {
                self.standings.swap(at, at - 1);
                at -= 1;
            }
        }
    }

    fn admit(&mut self, favourite: Option<Order>, orders: Vec<Order>) {
        let is_new = |order: &Order| self.standings.iter().all(|it| it.order != *order);
        let orders: Vec<_> = orders.into_iter().filter(is_new).take(SHARES.len()).collect();
        self.standings.truncate(SHARES.len() - orders.len());
        self.standings.extend(orders.into_iter().map(Entrant::new));
        self.has_favourite = favourite.is_some();
        if let Some(order) = favourite {
            let known = self.standings.iter().position(|it| it.order == order);
            let entrant = known.map_or_else(|| Entrant::new(order), |at| self.standings.remove(at));
            self.standings.insert(0, entrant);
            self.standings.truncate(SHARES.len());
        }
    }

    fn resting_bytes(&self) -> usize {
        self.standings.iter().map(Entrant::bytes).sum()
    }
}

/// Each order runs in both directions, which the ratings cannot tell apart.
fn both_ways(orders: impl IntoIterator<Item = Order>) -> Vec<Order> {
    orders.into_iter().flat_map(|order| [order.clone(), order.reversed()]).collect()
}

async fn first_entries(course: Arc<Course>) -> Result<Event, Stop> {
    let orders = both_ways(order::candidates(&course.firing.net).await);
    Ok(Event::Entries { favourite: None, orders, rehearsal: Rehearsal::of(&course.start) })
}

async fn newcomers(
    course: Arc<Course>,
    standings: Vec<Order>,
    round: usize,
    mut rehearsal: Option<Rehearsal>,
) -> Result<Event, Stop> {
    let (net, work) = (&course.firing.net, (course.first_lap << (round - 1)) / PARTS_FOR_NEWCOMERS);
    let (mut favourite, mut orders) = (None, Vec::new());
    if let Some(trying) = &mut rehearsal {
        match trying.choose(&course.firing, &standings, 2 * work).await {
            Choice::Favourite(order) => favourite = Some(order),
            Choice::TooEarly => {}
            Choice::NotTheTokens => rehearsal = None,
        }
    }
    if round >= FIRST_ROUND_WITH_NEWCOMERS {
        orders = both_ways(order::newcomers(net, &standings[0], work, round as u64).await);
    }
    Ok(Event::Entries { favourite, orders, rehearsal })
}

impl Resumable for Race {
    type Output = Reachable;

    fn resume(&mut self, meter: &mut Meter) -> Result<Reachable, Pause> {
        loop {
            let event = self.stretch.resume(meter);
            while meter.limits.check_memory(self.bytes()).is_err() && self.standings.pop().is_some()
            {
            }
            match event {
                Ok(Event::Finish(reachable)) => return Ok(*reachable),
                Ok(Event::Lap { entrant, rank }) => {
                    self.standings.insert(rank.min(self.standings.len()), *entrant);
                    self.rank();
                }
                Ok(Event::Entries { favourite, orders, rehearsal }) => {
                    self.admit(favourite, orders);
                    self.rehearsal = rehearsal;
                }
                Err(pause) => return Err(pause),
            }
            self.stretch = self.next_stretch()?;
            meter.checkpoint()?;
        }
    }

    fn bytes(&self) -> usize {
        self.resting_bytes() + self.stretch.bytes()
    }
}
