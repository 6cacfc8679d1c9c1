//! Races the methods on one claim, and simplifies it whenever one of them has found something out.
//!
//! After each finding the race is planned anew. A method whose task is still wanted keeps its
//! place and its progress, and the others make way.

use super::ctl::check_locally;
use super::dag::{Dag, Operator, Runs, Subformula};
use super::ltl::{Evidence, random_lassos, search_product};
use super::reaching::{Reaching, glance};
use super::starts::StartByStart;
use super::symbolic::OnDiagram;
use super::termination::Termination;
use super::{Basis, Decision, Finding, Goal, Question};
use crate::certificate::{Certificate, Firing, Lasso, Witness};
use crate::limits::{Coroutine, Meter, Pause, Resumable, Scheduler, Stop, TURN};
use crate::logic::{Logic, Reachability};
use crate::net::{Literal, PlaceId};
use crate::search::Proof;
use rustc_hash::{FxHashMap, FxHashSet};
use std::sync::Arc;

/// The shares of the work, about equal for each method. They have not been tuned.
/// Tasks of one kind split theirs.
const EXPLORING_SHARE: u64 = 24;
const LOCAL_SHARE: u64 = 36;
const WALKING_SHARE: u64 = 24;
const DIAGRAM_SHARE: u64 = 36;
const REACHING_SHARE: u64 = 36;
const MINOR_SHARE: u64 = 6;
/// On a net of classroom size the exhaustive methods end within this much work. The others start
/// later, so such a net gets the plainest reason and the shortest lasso.
const HEAD_START: u64 = 8 * TURN;
/// With no time limit, and no method left that is sure to end, the others get about three seconds.
const PATIENCE: u64 = 150_000_000;
/// A run that a search for a test has found is written out as a lasso up to this length.
const MOST_STEPS: usize = 100_000;
/// Past this many tests, only those that settle the claim get a search of their own.
const MOST_TESTS_SEARCHED: usize = 40;

/// Which methods may run.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Methods {
    All,
    /// For a claim that is known to fail: those that find a lasso.
    Lassos,
    /// The product, or local CTL checking. This and those below are for tests, to hold each to small nets.
    Explicit,
    Diagram,
    /// What simplifies a claim. Alone it settles only some.
    Simplifying,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Task {
    /// The claim is a question for the portfolio.
    Reachability,
    Glance,
    Reach(Literal),
    Product(Subformula),
    Walks(Subformula),
    Local(Subformula),
    Diagram(Subformula),
    Termination,
    Starts,
}

impl Task {
    /// Whether it ends by itself, if only at the limit on memory.
    fn is_exhaustive(self) -> bool {
        matches!(self, Self::Reachability | Self::Product(_) | Self::Local(_) | Self::Diagram(_))
    }
}

type Method = Box<dyn Resumable<Output = Finding>>;

struct Lane {
    task: Task,
    /// It is set up at its first turn, which may never come.
    method: Option<Method>,
}

impl Lane {
    fn bytes(&self) -> usize {
        self.method.as_ref().map_or(0, |method| method.bytes())
    }
}

/// A search for a target, with what its proof means for the claim.
struct Reading<F>(Reaching, F);

impl<F: Fn(Proof) -> Finding + Send> Resumable for Reading<F> {
    type Output = Finding;

    fn resume(&mut self, meter: &mut Meter) -> Result<Finding, Pause> {
        self.0.resume(meter).map(&self.1)
    }

    fn bytes(&self) -> usize {
        self.0.bytes()
    }
}

pub struct ClaimSearch {
    question: Question,
    methods: Methods,
    dag: Arc<Dag>,
    /// What is left of the claim.
    root: Subformula,
    /// What is left of an LTL formula whose failure refutes the claim, if there is one.
    linear: Option<Subformula>,
    /// Tests that no reachable marking passes, and tests that some does.
    never: FxHashSet<Literal>,
    seen: FxHashSet<Literal>,
    /// Of unsigned subformulas, whether they hold at the start.
    at_start: FxHashMap<Subformula, bool>,
    /// What the simplifications so far rest on.
    basis: Basis,
    lanes: Scheduler<Lane>,
    ended: FxHashSet<Task>,
    /// The limit that a method last met.
    stop: Stop,
    patience: u64,
}

impl ClaimSearch {
    pub fn new(question: &Question, methods: Methods) -> Result<Self, Stop> {
        let (mut dag, claim, net) = (Dag::new(), &question.claim, &question.system().net);
        let root = dag.add_claim(claim, net).map_err(|_| Stop::Overflow)?;
        let linear = match claim.logic() {
            Logic::Ltl => Some(root),
            Logic::Ctl => dag.add_linear(claim, net).map_err(|_| Stop::Overflow)?,
        };
        let mut search = Self {
            question: question.clone(),
            methods,
            dag: Arc::new(dag),
            root,
            linear,
            never: FxHashSet::default(),
            seen: FxHashSet::from_iter([Literal::TRUE]),
            at_start: FxHashMap::default(),
            basis: Basis::Start,
            lanes: Scheduler::default(),
            ended: FxHashSet::default(),
            stop: Stop::Undecided,
            patience: PATIENCE,
        };
        search.plan();
        Ok(search)
    }

    pub fn question(&self) -> &Question {
        &self.question
    }

    fn passes_at_least_start(&self, dag: &Dag, test: Literal) -> bool {
        dag.passes(
            test,
            &|place: PlaceId| self.question.system().start(place).tokens.into(),
            &mut 0,
        )
    }

    /// The truth at every start, if that is plain.
    fn known_at_start(&self, dag: &Dag, formula: Subformula) -> Option<bool> {
        let system = self.question.system();
        match *dag.operator(formula) {
            Operator::Test(test) if self.question.has_one_start() => {
                Some(self.passes_at_least_start(dag, test))
            }
            Operator::Test(test) => dag.formula(test, &system.net).ok()?.holds_from(|place| {
                (system.start(place).tokens.into(), system.start(place).at_least)
            }),
            _ => self.at_start.get(&formula).copied(),
        }
    }

    fn simplify(&mut self) {
        let mut dag = Dag::clone(&self.dag);
        let mut simplest = |mut formula| loop {
            let simpler = dag.without(formula, &self.never);
            match dag.at_start(simpler, &|dag, it| self.known_at_start(dag, it)) {
                same if same == formula => return same,
                simpler => formula = simpler,
            }
        };
        let (root, linear) = (simplest(self.root), self.linear.map(simplest));
        self.root = root;
        self.linear = linear;
        self.dag = Arc::new(dag);
    }

    /// The parts of a CTL claim that only "and", "or" and "not" stand above.
    fn outermost(&self) -> Vec<Subformula> {
        let parts = self.dag.within(&[self.root], |it| matches!(it, Operator::All(_))).into_iter();
        let is_temporal = |&it: &Subformula| {
            matches!(self.dag.operator(it), Operator::Next(..) | Operator::Until(..))
        };
        let mut parts: Vec<_> = parts.filter(is_temporal).map(Subformula::unsigned).collect();
        parts.dedup();
        parts
    }

    /// For `F b` or `EF b`: a test that makes it true of a run which comes to pass it.
    fn shown_by(&self, formula: Subformula) -> Option<Literal> {
        match *self.dag.operator(formula) {
            Operator::Until(Runs::This | Runs::Some, Subformula::TRUE, goal) => {
                Some(self.dag.sufficient(goal)).filter(|&test| test != Literal::FALSE)
            }
            _ => None,
        }
    }

    /// The tests that refute the claim, if some reachable marking passes them.
    fn refuting_tests(&self) -> Vec<Literal> {
        let denied = self.dag.conjuncts(self.root).into_iter().filter(|it| it.is_negated());
        denied.filter_map(|it| self.shown_by(it)).collect()
    }

    /// The tests that would simplify the claim if no reachable marking passed them.
    fn doubtful_tests(&self) -> Vec<Literal> {
        let mut tests = Vec::new();
        for part in self.dag.within(&[self.root], |_| true) {
            tests.extend([self.dag.necessary(part), self.dag.necessary(!part)]);
            tests.extend(self.dag.bad_ending(part));
        }
        tests.sort_unstable();
        tests.dedup();
        tests.retain(|&test| {
            test != Literal::FALSE
                && !self.seen.contains(&test)
                && !self.passes_at_least_start(&self.dag, test)
        });
        tests
    }

    fn is_reachability(&self) -> bool {
        let suits = |it: Reachability| self.question.has_one_start() || !it.holds_if_reached;
        self.methods == Methods::All && self.question.claim.reachability().is_some_and(suits)
    }

    fn wanted_tasks(&self) -> Vec<(Task, u64)> {
        let split = |tasks: Vec<Task>, share: u64| {
            let each = (share / tasks.len().max(1) as u64).max(1);
            tasks.into_iter().map(move |task| (task, each))
        };
        let is_ltl = self.question.claim.logic() == Logic::Ltl;
        let parts = if is_ltl { Vec::new() } else { self.outermost() };
        let mut explicit =
            Vec::from_iter(split(parts.iter().copied().map(Task::Local).collect(), LOCAL_SHARE));
        explicit.extend(is_ltl.then_some((Task::Product(self.root), EXPLORING_SHARE)));
        let diagram = (Task::Diagram(self.root), DIAGRAM_SHARE);
        let mut tasks = match self.methods {
            Methods::Explicit => return explicit,
            Methods::Diagram => return vec![diagram],
            Methods::Lassos => {
                let both =
                    |it| [(Task::Product(it), EXPLORING_SHARE), (Task::Walks(it), WALKING_SHARE)];
                return self.linear.into_iter().flat_map(both).collect();
            }
            Methods::Simplifying => Vec::new(),
            Methods::All if self.is_reachability() => return vec![(Task::Reachability, 1)],
            Methods::All if !self.question.has_one_start() => vec![(Task::Starts, EXPLORING_SHARE)],
            Methods::All => {
                let share = if is_ltl { WALKING_SHARE } else { MINOR_SHARE };
                let walks = self
                    .linear
                    .filter(|&it| it != Subformula::TRUE)
                    .map(|it| (Task::Walks(it), share));
                explicit.into_iter().chain([diagram]).chain(walks).collect()
            }
        };
        if self.question.claim.is_termination() {
            tasks.push((Task::Termination, EXPLORING_SHARE));
        } else if self.question.has_one_start() {
            tasks.push((Task::Termination, MINOR_SHARE));
        }
        let mut tests = self.refuting_tests();
        tests.extend(parts.iter().filter_map(|&part| self.shown_by(part)));
        if self.ended.contains(&Task::Glance) {
            tests.extend(self.doubtful_tests().into_iter().take(MOST_TESTS_SEARCHED));
        } else {
            tasks.push((Task::Glance, REACHING_SHARE));
        }
        tests.sort_unstable();
        tests.dedup();
        let searches = tests.into_iter().map(Task::Reach).filter(|it| !self.ended.contains(it));
        tasks.extend(split(searches.collect(), REACHING_SHARE));
        tasks
    }

    fn plan(&mut self) {
        if self.methods != Methods::Lassos {
            self.simplify();
        }
        let (wanted, now) = (self.wanted_tasks(), self.lanes.now());
        let mut earlier = std::mem::take(&mut self.lanes.lanes);
        for (task, share) in wanted.into_iter().filter(|(task, _)| !self.ended.contains(task)) {
            let leads = matches!(
                task,
                Task::Product(_) | Task::Local(_) | Task::Reachability | Task::Starts
            );
            let (lane, clock) = match earlier.iter().position(|lane| lane.task.task == task) {
                Some(at) => {
                    let old = earlier.swap_remove(at);
                    (old.task, old.spent / old.share)
                }
                None => (
                    Lane { task, method: None },
                    if leads { now } else { now.max(HEAD_START / EXPLORING_SHARE) },
                ),
            };
            self.lanes.add(lane, share, clock);
        }
    }

    fn start(&self, task: Task) -> Option<Method> {
        let question = &self.question;
        let goal =
            |formula| Goal { question: question.clone(), dag: Arc::clone(&self.dag), formula };
        let evidence =
            if self.methods == Methods::Lassos { Evidence::CheckedLasso } else { Evidence::Any };
        Some(match task {
            Task::Reachability => {
                let asked = question.claim.reachability()?;
                let holds_if_reached = asked.holds_if_reached;
                Box::new(Reading(Reaching::new(question, asked.target), move |proof: Proof| {
                    let is_reached = matches!(proof.certificate, Certificate::Unsafe(_));
                    Finding::Whole(Decision::new(
                        is_reached == holds_if_reached,
                        Basis::Proof(proof),
                    ))
                }))
            }
            Task::Reach(test) => {
                let search = Reaching::new(question, self.dag.condition(test)).without_diagram();
                Box::new(Reading(search, move |proof: Proof| match proof.certificate {
                    Certificate::Unsafe(run) => Finding::Reached(test, run),
                    _ => Finding::Never(test),
                }))
            }
            Task::Glance => {
                Box::new(Coroutine::new(glance(goal(self.root), self.doubtful_tests())))
            }
            Task::Product(formula) => {
                Box::new(Coroutine::new(search_product(goal(formula), evidence)))
            }
            Task::Walks(formula) => {
                Box::new(Coroutine::new(random_lassos(goal(formula), evidence)))
            }
            Task::Local(formula) => Box::new(Coroutine::new(check_locally(goal(formula)))),
            Task::Diagram(formula) => Box::new(OnDiagram::new(goal(formula))?),
            Task::Termination => Box::new(Termination::new(question)),
            Task::Starts => Box::new(StartByStart::new(question)),
        })
    }

    /// Returns the decision, if the finding is one.
    fn learn(&mut self, finding: Finding) -> Option<Decision> {
        match finding {
            Finding::Whole(decision) => return Some(decision),
            Finding::Part(formula, decision) if formula == self.root => return Some(decision),
            Finding::Part(formula, decision) if Some(formula) == self.linear => {
                return Some(decision).filter(|it| !it.holds);
            }
            Finding::Part(formula, decision) => {
                self.at_start.insert(formula, decision.holds);
                self.basis = decision.basis;
            }
            Finding::RunsEnd(basis) if self.question.claim.is_termination() => {
                return Some(Decision::new(true, basis));
            }
            Finding::RunsEnd(_) => {
                let noted =
                    Arc::make_mut(&mut self.dag).note_that_runs_end(&self.question.system().net);
                if noted.is_ok() && matches!(self.basis, Basis::Start | Basis::Searches) {
                    self.basis = Basis::Endings;
                }
            }
            Finding::Seen(tests) => self.seen.extend(tests),
            Finding::Never(test) => {
                self.never.insert(test);
                self.note_search();
            }
            Finding::Reached(test, run) if self.refuting_tests().contains(&test) => {
                let lasso = written_out(run).filter(|it| self.question.check(it).is_ok());
                return Some(Decision::new(false, lasso.map_or(Basis::Searches, Basis::Lasso)));
            }
            Finding::Reached(test, run) => {
                if let Some(lasso) = self.failing_to_its_end(test, run) {
                    return Some(Decision::new(false, Basis::Lasso(lasso)));
                }
                self.seen.insert(test);
                let is_about_this_start =
                    self.question.claim.logic() == Logic::Ctl && self.question.has_one_start();
                for part in self.outermost() {
                    if is_about_this_start && self.shown_by(part) == Some(test) {
                        self.at_start.insert(part, true);
                        self.note_search();
                    }
                }
            }
        }
        None
    }

    /// A run to a bad ending is a whole run, and may be one that fails the claim.
    fn failing_to_its_end(&self, test: Literal, run: Witness) -> Option<Lasso> {
        let open = self.dag.is_bad_ending(test).then(|| written_out(run))??;
        Some(Lasso { cycle: Some(Vec::new()), ..open }).filter(|it| self.question.check(it).is_ok())
    }

    fn note_search(&mut self) {
        if self.basis == Basis::Start {
            self.basis = Basis::Searches;
        }
    }

    fn turn(&mut self, meter: &mut Meter) -> Result<Option<Decision>, Stop> {
        meter.limits.check_time()?;
        if let Some(holds) =
            self.root.truth().filter(|_| self.methods != Methods::Lassos && !self.is_reachability())
        {
            return Ok(Some(Decision::new(holds, self.basis.clone())));
        }
        let next = self.lanes.next().ok_or_else(|| self.stop.clone())?;
        let Lane { task, method } = &mut self.lanes.lanes[next].task;
        let (task, method) = (*task, method.take());
        let mut method = method.or_else(|| self.start(task));
        let mut turn =
            Meter::new(TURN, meter.limits.share_of_memory(self.lanes.lanes.len().min(2)));
        let result = method.as_mut().map_or(Err(Stop::Undecided.into()), |it| it.resume(&mut turn));
        let (lane, work) = (&mut self.lanes.lanes[next], 1 + turn.spent());
        lane.task.method = method;
        lane.spent += work;
        meter.spend(work);
        match result {
            Ok(finding) => {
                self.ended.insert(task);
                if let Some(decision) = self.learn(finding) {
                    return Ok(Some(decision));
                }
                self.plan();
            }
            Err(Pause::Stop(stop)) if stop.is_one_methods_own() => self.retire(next, stop),
            Err(Pause::Stop(stop)) => return Err(stop),
            Err(Pause::Yield) if meter.limits.check_memory(self.bytes()).is_err() => {
                let largest = self.lanes.tasks().enumerate().max_by_key(|(_, lane)| lane.bytes());
                self.retire(largest.map_or(next, |it| it.0), Stop::Memory);
            }
            Err(Pause::Yield) => {}
        }
        if meter.limits.deadline.is_none()
            && !self.lanes.tasks().any(|lane| lane.task.is_exhaustive())
        {
            self.patience = self.patience.checked_sub(work).ok_or_else(|| self.stop.clone())?;
        }
        Ok(None)
    }

    fn retire(&mut self, lane: usize, stop: Stop) {
        self.ended.insert(self.lanes.lanes.remove(lane).task.task);
        if stop != Stop::Undecided {
            self.stop = stop;
        }
    }
}

/// The run with its repeats written out, unless that is too long.
fn written_out(run: Witness) -> Option<Lasso> {
    let steps = Firing::unroll(&run.steps, MOST_STEPS)?;
    Some(Lasso { initial: run.initial, steps, cycle: None })
}

impl Resumable for ClaimSearch {
    type Output = Decision;

    fn resume(&mut self, meter: &mut Meter) -> Result<Decision, Pause> {
        loop {
            if let Some(decision) = self.turn(meter)? {
                return Ok(decision);
            }
            meter.checkpoint()?;
        }
    }

    fn bytes(&self) -> usize {
        self.lanes.tasks().map(Lane::bytes).sum()
    }
}
