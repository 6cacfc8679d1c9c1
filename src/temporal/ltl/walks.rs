//! Random lassos (Grosu and Smolka, 2005): runs of the net that the automaton can follow, until one
//! comes back to where it has been. They need almost no memory, and find cycles far from the start.

use super::{Automaton, Evidence, State};
use crate::explore::{Game, Policy, Walker};
use crate::limits::Stop;
use crate::net::{Literal, PlaceId, TransitionId};
use crate::temporal::cycles::Promises;
use crate::temporal::dag::Operator;
use crate::temporal::pacer::Pacer;
use crate::temporal::{Basis, Decision, Finding, Goal};
use rustc_hash::FxHashMap;

/// Runs are steered towards up to so many of the formula's atoms, one at a time.
const MOST_AIMS: usize = 8;
/// A run has up to 2 to such a power of steps. It starts low, for short lassos.
const LENGTH_LOGS: std::ops::RangeInclusive<u32> = 6..=17;
const RUNS_PER_DOUBLING: usize = 4;
/// A run is given up once it has closed so many loops in vain.
const MOST_IDLE_LOOPS: usize = 12;
/// In how many moves of 256 a run makes as few promises as it can.
const EAGERNESS: [u8; 4] = [255, 255, 128, 8];

/// A marking, by its hash, with a state of the automaton.
type Key = (u64, State);

struct Step {
    from: Key,
    /// The number of firings before it.
    firings: usize,
    promises: Promises,
}

/// An earlier position, which a loop that gains tokens would come to cover.
struct Anchor {
    position: usize,
    marking: Vec<(PlaceId, i64)>,
}

struct Run<'a> {
    goal: &'a Goal,
    automaton: &'a mut Automaton,
    walker: &'a mut Walker,
    pacer: &'a mut Pacer,
    state: State,
    steps: Vec<Step>,
    first_visits: FxHashMap<Key, usize>,
    anchor: Option<Anchor>,
    idle_loops: usize,
}

/// It ends only with a lasso, or with a bad prefix.
pub(in crate::temporal) async fn random_lassos(
    goal: Goal,
    evidence: Evidence,
) -> Result<Finding, Stop> {
    let (dag, system, mut pacer) = (&goal.dag, goal.question.system(), Pacer::default());
    let mut automaton = Automaton::new(dag, !goal.formula, &mut pacer);
    let tests = dag.within(&[!goal.formula], |_| true).into_iter();
    let tests =
        tests.filter(|&it| it.truth().is_none() && matches!(dag.operator(it), Operator::Test(_)));
    let aims: Vec<_> = [Literal::TRUE]
        .into_iter()
        .chain(tests.map(|it| dag.necessary(it)))
        .take(MOST_AIMS)
        .collect();
    let mut walkers: Vec<Walker> = Vec::new();
    for number in 0.. {
        // The first runs are not steered, which spares setting the other games up.
        let aim = number / RUNS_PER_DOUBLING % aims.len();
        if aim == walkers.len() {
            let formula = dag.formula(aims[aim], &system.net).map_err(|_| Stop::Overflow)?;
            let game = Game::new(system, &formula, |_| vec![true; system.net.transitions().len()]);
            walkers.push(Walker::new(game, aim as u64));
            pacer.hold(32 * goal.question.size() as usize);
            pacer.spend(2 * goal.question.size()).await;
        }
        let walker = &mut walkers[aim];
        let most =
            (*LENGTH_LOGS.start() + (number / RUNS_PER_DOUBLING) as u32).min(*LENGTH_LOGS.end());
        let length = 1 << walker.random.u32(*LENGTH_LOGS.start()..=most);
        walker.game.rewind(0);
        let mut run = Run {
            goal: &goal,
            automaton: &mut automaton,
            walker,
            pacer: &mut pacer,
            state: State::FIRST,
            steps: Vec::new(),
            first_visits: FxHashMap::default(),
            anchor: None,
            idle_loops: 0,
        };
        if let Some(found) = run.walk(length, evidence).await {
            return Ok(found);
        }
    }
    Err(Stop::Undecided)
}

impl Run<'_> {
    async fn walk(&mut self, length: usize, evidence: Evidence) -> Option<Finding> {
        let policy = Policy { haste: 0, ..self.walker.draw_policy() };
        let eagerness = EAGERNESS[self.walker.random.usize(..EAGERNESS.len())];
        let (mut is_retrying, mut has_tried_prefix) = (false, false);
        for _ in 0..length {
            if self.automaton.owes_nothing(self.state)
                && !std::mem::replace(&mut has_tried_prefix, true)
            {
                match self.goal.refuted_by_prefix(self.fired(), self.pacer) {
                    None if evidence == Evidence::CheckedLasso => {}
                    None => {
                        return Some(Finding::Part(
                            self.goal.formula,
                            Decision::new(false, Basis::Walk),
                        ));
                    }
                    found => return found,
                }
            }
            let policy = if is_retrying { Policy { contenders: 1, ..policy } } else { policy };
            is_retrying = !self.step(policy, eagerness).await;
            if is_retrying {
                self.step_back();
            } else if let Some(found) = self.closed_loop().or_else(|| self.gaining_loop()) {
                return Some(found);
            }
            self.pacer.spend(6 + self.walker.game.take_work()).await;
            if self.idle_loops > MOST_IDLE_LOOPS {
                break;
            }
        }
        None
    }

    /// Says whether the automaton could follow. If not, the step is still on the list.
    async fn step(&mut self, policy: Policy, eagerness: u8) -> bool {
        let (dag, atoms, game) =
            (&self.goal.dag, self.automaton.atoms(self.state), &self.walker.game);
        let (from, firings, mut work) = ((game.hash(), self.state), game.trail.len(), 0);
        let passes = |&atom| match dag.operator(atom) {
            Operator::Test(test) => {
                dag.passes(*test, &|place: PlaceId| game.tokens[place.index()], &mut work)
            }
            _ => false,
        };
        let mut truths: Vec<bool> = atoms.iter().map(passes).collect();
        self.pacer.charge(work / 4);
        let fired = self.walker.step(policy);
        for (truth, &atom) in truths.iter_mut().zip(atoms.iter()) {
            if let Operator::Fires(ids) = dag.operator(atom) {
                *truth = fired.is_some_and(|id| ids.contains(&id));
            }
        }
        let moves = self.automaton.moves(self.state, &truths, self.pacer).await;
        let random = &mut self.walker.random;
        let chosen =
            if random.u8(..) < eagerness { moves.first() } else { random.choice(moves.iter()) };
        self.first_visits.entry(from).or_insert(self.steps.len());
        self.steps.push(Step {
            from,
            firings,
            promises: chosen.map_or(Promises::NONE, |it| it.promises),
        });
        self.state = chosen.map_or(self.state, |it| it.to);
        chosen.is_some()
    }

    /// Undoes the step that failed and the one that led there, and now and then many more.
    fn step_back(&mut self) {
        let random = &mut self.walker.random;
        let undone = 1 + (1_usize << (random.u32(..).trailing_zeros() / 2));
        let kept = self.steps.len().saturating_sub(undone);
        self.state = self.steps[kept].from.1;
        self.walker.game.rewind(self.steps[kept].firings);
        for step in self.steps.drain(kept..) {
            if self.first_visits.get(&step.from).is_some_and(|&at| at >= kept) {
                self.first_visits.remove(&step.from);
            }
        }
        self.anchor.take_if(|anchor| anchor.position >= kept);
    }

    fn fired(&self) -> Vec<TransitionId> {
        self.walker.game.trail.iter().map(|step| step.0).collect()
    }

    fn closed_loop(&mut self) -> Option<Finding> {
        self.loop_from(*self.first_visits.get(&(self.walker.game.hash(), self.state))?)
    }

    /// The anchor moves each time that the run has doubled, as in Brent's search for cycles.
    fn gaining_loop(&mut self) -> Option<Finding> {
        let (tokens, now) = (&self.walker.game.tokens, self.steps.len());
        let Some(anchor) = self.anchor.as_ref().filter(|it| now <= 2 * it.position + 8) else {
            let marked = (0..).map(PlaceId).zip(tokens.iter().copied()).filter(|entry| entry.1 > 0);
            self.anchor = Some(Anchor { position: now, marking: marked.collect() });
            self.pacer.charge(tokens.len() as u64 / 16);
            return None;
        };
        let covered = anchor.marking.iter().take_while(|&&(p, n)| tokens[p.index()] >= n).count();
        self.pacer.charge(covered as u64 / 16);
        let is_above =
            covered == anchor.marking.len() && self.steps[anchor.position].from.1 == self.state;
        if is_above { self.loop_from(anchor.position) } else { None }
    }

    /// Tries the steps from this position on as the loop. The checker sees to the fairness.
    fn loop_from(&mut self, position: usize) -> Option<Finding> {
        self.idle_loops += 1;
        let mut put_off = self.automaton.promised(self.steps[position].promises).to_vec();
        for step in &self.steps[position..] {
            put_off.retain(|it| self.automaton.promised(step.promises).contains(it));
        }
        self.pacer.charge((self.steps.len() - position) as u64 / 2);
        if !put_off.is_empty() {
            return None;
        }
        let mut steps = self.fired();
        let cycle = steps.split_off(self.steps[position].firings);
        self.goal.refuted_by(steps, Some(cycle), self.pacer).ok()
    }
}
