//! A generalised Büchi automaton for an LTL formula, built only as far as a search looks at it.
//!
//! A state is a set of formulas that the rest of the run owes. A move may put an `until` off, and
//! then *promises* it; a run is accepted unless it makes some promise at each move from some point
//! on (Couvreur, 1999). Moves are worked out for one truth of the atoms at a time, which avoids the
//! exponentially many that no marking would take.

use crate::temporal::cycles::Promises;
use crate::temporal::dag::{Dag, Operator, Subformula};
use crate::temporal::pacer::Pacer;
use rustc_hash::FxHashMap;
use std::sync::Arc;

/// What a stored set or list of moves takes beside its items.
const OVERHEAD_BYTES: usize = 160;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct State(pub u32);

impl State {
    pub const FIRST: Self = Self(0);

    pub fn index(self) -> usize {
        self.0 as usize
    }
}

#[derive(Clone, Copy)]
pub struct Move {
    pub to: State,
    pub promises: Promises,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Duty {
    Next(Subformula),
    Promise(Subformula),
}

/// The ways to meet a formula, each a sorted set of duties. None includes another, since fewer
/// duties are always better.
type Choices = Vec<Vec<Duty>>;

struct StoredState {
    owed: Vec<Subformula>,
    /// The parts of these that speak of the present, each after its operands.
    present: Vec<Subformula>,
    /// Those that are atoms, unsigned and sorted.
    atoms: Arc<[Subformula]>,
    /// By the truths of those.
    moves: FxHashMap<Vec<bool>, Arc<[Move]>>,
}

pub struct Automaton {
    dag: Arc<Dag>,
    states: Vec<StoredState>,
    state_numbers: FxHashMap<Vec<Subformula>, State>,
    promises: Vec<Vec<Subformula>>,
    promise_numbers: FxHashMap<Vec<Subformula>, Promises>,
}

impl Automaton {
    pub fn new(dag: &Arc<Dag>, formula: Subformula, pacer: &mut Pacer) -> Self {
        let mut automaton = Self {
            dag: Arc::clone(dag),
            states: Vec::new(),
            state_numbers: FxHashMap::default(),
            promises: vec![Vec::new()],
            promise_numbers: FxHashMap::from_iter([(Vec::new(), Promises::NONE)]),
        };
        automaton.state(vec![formula], pacer);
        automaton
    }

    pub fn state_count(&self) -> usize {
        self.states.len()
    }

    /// Whether every run is accepted from here.
    pub fn owes_nothing(&self, state: State) -> bool {
        self.states[state.index()].owed.is_empty()
    }

    /// The atoms on which its moves depend.
    pub fn atoms(&self, state: State) -> Arc<[Subformula]> {
        Arc::clone(&self.states[state.index()].atoms)
    }

    /// The sets that [`Promises`] number, each sorted.
    pub fn promise_sets(&self) -> &[Vec<Subformula>] {
        &self.promises
    }

    pub fn promised(&self, promises: Promises) -> &[Subformula] {
        &self.promises[promises.0 as usize]
    }

    /// The moves where its [atoms](Self::atoms) have these truths, those with the fewest promises first.
    pub async fn moves(&mut self, state: State, truths: &[bool], pacer: &mut Pacer) -> Arc<[Move]> {
        pacer.charge(2);
        if let Some(known) = self.states[state.index()].moves.get(truths) {
            return Arc::clone(known);
        }
        let mut moves = Vec::new();
        for duties in Box::pin(self.choices(state, truths, pacer)).await {
            let (mut next, mut promised) = (Vec::new(), Vec::new());
            duties.into_iter().for_each(|duty| match duty {
                Duty::Next(formula) => next.push(formula),
                Duty::Promise(formula) => promised.push(formula),
            });
            let promises = *self.promise_numbers.entry(promised).or_insert_with_key(|promised| {
                pacer.hold(OVERHEAD_BYTES + 2 * size_of_val(&promised[..]));
                self.promises.push(promised.clone());
                Promises(self.promises.len() as u32 - 1)
            });
            moves.push(Move { to: self.state(next, pacer), promises });
            pacer.spend(10).await;
        }
        moves.sort_by_key(|it| {
            (self.promised(it.promises).len(), self.states[it.to.index()].owed.len())
        });
        pacer.hold(OVERHEAD_BYTES + truths.len() + size_of_val(&moves[..]));
        let moves = Arc::<[Move]>::from(moves);
        self.states[state.index()].moves.insert(truths.to_vec(), Arc::clone(&moves));
        moves
    }

    fn state(&mut self, mut owed: Vec<Subformula>, pacer: &mut Pacer) -> State {
        owed.retain(|&formula| formula != Subformula::TRUE);
        *self.state_numbers.entry(owed).or_insert_with_key(|owed| {
            let present = self.dag.within(owed, |operator| !matches!(operator, Operator::Next(..)));
            let is_atom = |it: &Subformula| {
                matches!(self.dag.operator(*it), Operator::Test(_) | Operator::Fires(_))
            };
            let mut atoms: Vec<_> =
                present.iter().map(|it| it.unsigned()).filter(is_atom).collect();
            atoms.dedup();
            pacer.charge(5 * present.len() as u64);
            pacer.hold(2 * OVERHEAD_BYTES + 4 * size_of_val(&present[..]));
            let moves = FxHashMap::default();
            self.states.push(StoredState {
                owed: owed.clone(),
                present,
                atoms: atoms.into(),
                moves,
            });
            State(self.states.len() as u32 - 1)
        })
    }

    async fn choices(&self, state: State, truths: &[bool], pacer: &mut Pacer) -> Choices {
        let StoredState { owed, present, atoms, .. } = &self.states[state.index()];
        let mut algebra = Algebra { pacer, held: 0 };
        let mut known: FxHashMap<Subformula, Choices> = FxHashMap::default();
        for &formula in present {
            let operands = self.dag.operands(formula);
            let of = |at: usize| &known[&operands[at]];
            let choices = match (self.dag.operator(formula), formula.is_negated()) {
                (Operator::Test(_) | Operator::Fires(_), is_negated) => {
                    let truth = truths[atoms.partition_point(|&it| it < formula.unsigned())];
                    Vec::from_iter((truth != is_negated).then(Vec::new))
                }
                (Operator::Next(..), _) => vec![vec![Duty::Next(operands[0])]],
                (Operator::All(_), false) => {
                    algebra.all(Vec::from_iter((0..operands.len()).map(of))).await
                }
                (Operator::All(_), true) => {
                    algebra.any(Vec::from_iter((0..operands.len()).map(of))).await
                }
                (Operator::Until(..), false) => {
                    let later = vec![vec![Duty::Next(formula), Duty::Promise(formula)]];
                    let waiting = algebra.all(vec![of(0), &later]).await;
                    algebra.any(vec![of(1), &waiting]).await
                }
                (Operator::Until(..), true) => {
                    let later = vec![vec![Duty::Next(formula)]];
                    let released_or_later = algebra.any(vec![of(0), &later]).await;
                    algebra.all(vec![of(1), &released_or_later]).await
                }
            };
            known.insert(formula, choices);
        }
        let choices = algebra.all(Vec::from_iter(owed.iter().map(|it| &known[it]))).await;
        algebra.pacer.release(algebra.held);
        choices
    }
}

/// Joins choices within the limits, since there can be exponentially many.
struct Algebra<'a> {
    pacer: &'a mut Pacer,
    held: usize,
}

impl Algebra<'_> {
    async fn any(&mut self, parts: Vec<&Choices>) -> Choices {
        let mut choices = Vec::new();
        for part in parts {
            for duties in part {
                self.offer(&mut choices, duties.clone()).await;
            }
        }
        choices
    }

    async fn all(&mut self, parts: Vec<&Choices>) -> Choices {
        let mut choices = vec![Vec::new()];
        for part in parts {
            for earlier in std::mem::take(&mut choices) {
                for own in part {
                    let mut duties = [&earlier[..], &own[..]].concat();
                    duties.sort_unstable();
                    duties.dedup();
                    self.offer(&mut choices, duties).await;
                }
            }
        }
        choices
    }

    async fn offer(&mut self, choices: &mut Choices, duties: Vec<Duty>) {
        let includes =
            |large: &[Duty], small: &[Duty]| small.iter().all(|it| large.binary_search(it).is_ok());
        let work = 4 + (2 * choices.len() + duties.len()) as u64;
        if !choices.iter().any(|other| includes(&duties, other)) {
            let bytes = size_of::<Vec<Duty>>() + size_of_val(&duties[..]);
            self.held += bytes;
            self.pacer.hold(bytes);
            choices.retain(|other| !includes(other, &duties));
            choices.push(duties);
        }
        self.pacer.spend(work).await;
    }
}
