//! Shares work among tasks. The one that has had the least, for its share, goes next; so none starves.

pub struct Scheduled<Task> {
    pub task: Task,
    /// The work that it is taken to have done.
    pub spent: u64,
    /// It gets this many units of work for each one that a task with share 1 gets.
    pub share: u64,
}

impl<Task> Scheduled<Task> {
    fn clock(&self) -> u64 {
        self.spent / self.share
    }
}

pub struct Scheduler<Task> {
    /// Of lanes that are level, the first goes first.
    pub lanes: Vec<Scheduled<Task>>,
}

impl<Task> Default for Scheduler<Task> {
    fn default() -> Self {
        Self { lanes: Vec::new() }
    }
}

impl<Task> Scheduler<Task> {
    /// The task joins the others where they are, and is owed nothing for the past.
    pub fn add(&mut self, task: Task, share: u64, now: u64) {
        self.lanes.push(Scheduled { task, spent: now * share, share });
    }

    /// The index of the lane that goes next.
    pub fn next(&self) -> Option<usize> {
        (0..self.lanes.len()).min_by_key(|&index| self.lanes[index].clock())
    }

    /// The work that it has had.
    pub fn now(&self) -> u64 {
        self.next().map_or(0, |next| self.lanes[next].clock())
    }

    pub fn tasks(&self) -> impl Iterator<Item = &Task> {
        self.lanes.iter().map(|lane| &lane.task)
    }
}

#[test]
fn shares_and_late_starts_decide_who_goes_next() {
    let order = |share, now| {
        let mut scheduler = Scheduler::default();
        scheduler.add('a', 1, 0);
        scheduler.add('b', share, now);
        let turn = |_| {
            let next = scheduler.next().unwrap();
            scheduler.lanes[next].spent += 12;
            scheduler.lanes[next].task
        };
        (0..6).map(turn).collect::<String>()
    };
    assert_eq!([order(1, 0), order(4, 0), order(4, 30)], ["ababab", "abbbba", "aaabba"]);
}
