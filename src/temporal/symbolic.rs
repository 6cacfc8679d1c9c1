//! CTL and LTL as fixpoints on the decision diagram of all reachable markings.
//!
//! Both come down to one question: from where does a fair run follow some automaton for ever? For
//! `EG a` that has one state, which asks for `a`. The answer is a greatest fixpoint that keeps only
//! what can still reach each thing that is owed (Kesten, Pnueli and Raviv, 1998).

use super::dag::{Operator, Runs, Subformula};
use super::ltl::{Automaton, State};
use super::pacer::Pacer;
use super::{Basis, Decision, Finding, Goal};
use crate::diagram::{Node, Reachable, Rule};
use crate::limits::{Coroutine, Meter, Pause, Resumable, Stop};
use crate::logic::{Logic, Strength};
use rustc_hash::FxHashMap;
use std::collections::{BTreeMap, BTreeSet};

/// Waits for the diagram that all questions about the net share, and then works on a copy.
pub(super) struct OnDiagram {
    goal: Goal,
    fixpoints: Option<Coroutine<Finding>>,
}

impl OnDiagram {
    pub fn new(goal: Goal) -> Option<Self> {
        let is_step = |&it: &Subformula| matches!(goal.dag.operator(it), Operator::Fires(_));
        let reads_steps = goal.dag.within(&[goal.formula], |_| true).iter().any(is_step);
        (Reachable::suits(goal.question.system()) && !reads_steps)
            .then_some(Self { goal, fixpoints: None })
    }
}

impl Resumable for OnDiagram {
    type Output = Finding;

    fn resume(&mut self, meter: &mut Meter) -> Result<Finding, Pause> {
        let fixpoints = match &mut self.fixpoints {
            Some(fixpoints) => fixpoints,
            none => {
                let reachable = self.goal.question.shared.reachable(meter)?;
                none.insert(Coroutine::new(decide(reachable, self.goal.clone())))
            }
        };
        fixpoints.resume(meter)
    }

    fn bytes(&self) -> usize {
        self.goal.question.shared.diagram_bytes()
            + self.fixpoints.as_ref().map_or(0, Resumable::bytes)
    }
}

async fn decide(reachable: Reachable, goal: Goal) -> Result<Finding, Stop> {
    let mut sets = Sets {
        reachable,
        goal: goal.clone(),
        known: FxHashMap::default(),
        dead: Node::EMPTY,
        fair: Vec::new(),
    };
    sets.dead = sets.reachable.deadlocks().await;
    for (id, strength) in Vec::from_iter(goal.question.fairness.iter()) {
        let (all, forest) = (sets.reachable.all, &mut sets.reachable.forest);
        let rule = forest.rule(&goal.question.system().net, [id]);
        sets.fair.push(FairTransition {
            rule,
            strength,
            enabled: forest.preimage(rule, all, all).await,
        });
    }
    let failing = match goal.question.claim.logic() {
        Logic::Ctl => sets.of_ctl(!goal.formula).await?,
        Logic::Ltl => {
            let automaton = sets.automaton(!goal.formula).await?;
            sets.accepting(&automaton).await[State::FIRST.index()]
        }
    };
    let holds = !sets.reachable.forest.contains(failing, &sets.reachable.start);
    Ok(Finding::Part(goal.formula, Decision::new(holds, Basis::Diagram)))
}

#[derive(Clone, Copy)]
struct FairTransition {
    rule: Rule,
    strength: Strength,
    enabled: Node,
}

/// A move of an automaton, with the markings in which it can be made.
struct GuardedMove {
    from: usize,
    to: usize,
    guard: Node,
    promises: Vec<Subformula>,
}

struct GuardedAutomaton {
    states: usize,
    moves: Vec<GuardedMove>,
}

/// A set of markings for each state of an automaton.
type Pairs = Vec<Node>;

/// The steps that something speaks of.
#[derive(Clone, Copy)]
enum Steps {
    Any,
    /// Those that do not put this off.
    Keeping(Subformula),
    Firing(Rule),
}

struct Sets {
    reachable: Reachable,
    goal: Goal,
    /// Where subformulas hold.
    known: FxHashMap<Subformula, Node>,
    dead: Node,
    fair: Vec<FairTransition>,
}

impl Sets {
    async fn union(&mut self, a: Node, b: Node) -> Node {
        self.reachable.forest.union(a, b).await
    }

    async fn intersection(&mut self, a: Node, b: Node) -> Node {
        self.reachable.forest.intersection(a, b).await
    }

    async fn difference(&mut self, a: Node, b: Node) -> Node {
        self.reachable.forest.difference(a, b).await
    }

    /// `E (before U goal)`.
    async fn until(&mut self, before: Node, goal: Node) -> Node {
        let within = self.union(before, goal).await;
        self.reachable.ancestors(goal, within).await
    }

    /// Where a formula of CTL holds.
    async fn of_ctl(&mut self, formula: Subformula) -> Result<Node, Stop> {
        let (dag, all) = (self.goal.dag.clone(), self.reachable.all);
        for part in dag.within(&[formula], |_| true).into_iter().map(Subformula::unsigned) {
            if self.known.contains_key(&part) {
                continue;
            }
            let set = match *dag.operator(part) {
                Operator::Test(test) => {
                    let formula = dag
                        .formula(test, &self.goal.question.system().net)
                        .map_err(|_| Stop::Overflow)?;
                    self.reachable.forest.select(all, &formula).await
                }
                Operator::Fires(_) => return Err(Stop::Undecided),
                Operator::All(_) => {
                    let mut set = all;
                    for operand in dag.operands(part) {
                        let own = self.signed(operand).await;
                        set = self.intersection(set, own).await;
                    }
                    set
                }
                Operator::Next(_, operand) => {
                    let goal = self.signed(operand).await;
                    self.reachable.predecessors(goal, all).await
                }
                Operator::Until(Runs::Every, before, goal) => self.every_until(before, goal).await,
                Operator::Until(_, before, goal) => {
                    let (before, goal) = (self.signed(before).await, self.signed(goal).await);
                    self.until(before, goal).await
                }
            };
            self.known.insert(part, set);
        }
        Ok(self.signed(formula).await)
    }

    /// For a formula whose node is known.
    async fn signed(&mut self, formula: Subformula) -> Node {
        let set = self.known[&formula.unsigned()];
        if formula.is_negated() { self.difference(self.reachable.all, set).await } else { set }
    }

    /// It fails where some run misses the goal until `before` fails too, or for ever.
    async fn every_until(&mut self, before: Subformula, goal: Subformula) -> Node {
        let (before, missing) = (self.signed(before).await, self.signed(!goal).await);
        let broken = self.difference(missing, before).await;
        let breaking = self.until(missing, broken).await;
        let guard = self.difference(missing, breaking).await;
        let stay = GuardedMove { from: 0, to: 0, guard, promises: Vec::new() };
        let endless = self.accepting(&GuardedAutomaton { states: 1, moves: vec![stay] }).await[0];
        let failing = self.union(breaking, endless).await;
        self.difference(self.reachable.all, failing).await
    }

    /// The automaton of an LTL formula, with only the moves that some reachable marking allows.
    async fn automaton(&mut self, formula: Subformula) -> Result<GuardedAutomaton, Stop> {
        let mut pacer = Pacer::default();
        let mut automaton = Automaton::new(&self.goal.dag, formula, &mut pacer);
        let (mut moves, mut from) = (Vec::new(), 0);
        while from < automaton.state_count() {
            let state = State(from as u32);
            let atoms = automaton.atoms(state);
            let mut guards = BTreeMap::new();
            // Sets of markings, each with the truths that the first atoms have throughout it.
            let mut open = vec![(self.reachable.all, Vec::new())];
            while let Some((set, truths)) = open.pop() {
                if let Some(&atom) = atoms.get(truths.len()) {
                    let passing = self.of_ctl(atom).await?;
                    let parts = [
                        (self.intersection(set, passing).await, true),
                        (self.difference(set, passing).await, false),
                    ];
                    for (part, truth) in parts.into_iter().filter(|part| !part.0.is_empty()) {
                        open.push((part, [&truths[..], &[truth]].concat()));
                    }
                    continue;
                }
                for choice in automaton.moves(state, &truths, &mut pacer).await.iter() {
                    let key = (choice.to.index(), automaton.promised(choice.promises).to_vec());
                    let guard = guards.entry(key).or_insert(Node::EMPTY);
                    *guard = self.union(*guard, set).await;
                    pacer.hold(size_of::<GuardedMove>());
                    pacer.spend(10).await;
                }
            }
            moves.extend(guards.into_iter().map(|((to, promises), guard)| GuardedMove {
                from,
                to,
                guard,
                promises,
            }));
            from += 1;
        }
        Ok(GuardedAutomaton { states: from, moves })
    }

    /// The pairs from which some fair run is accepted.
    async fn accepting(&mut self, automaton: &GuardedAutomaton) -> Pairs {
        let everything = vec![self.reachable.all; automaton.states];
        let promises =
            BTreeSet::from_iter(automaton.moves.iter().flat_map(|it| it.promises.iter().copied()));
        let mut hull = everything.clone();
        loop {
            let earlier = hull.clone();
            for &promise in &promises {
                let keeping = self.before(automaton, Steps::Keeping(promise), &hull).await;
                hull = self.ancestors(automaton, keeping, &hull).await;
            }
            for fair in self.fair.clone() {
                hull = self.fair_to(automaton, fair, &hull).await;
            }
            // This is the cheapest step, so it goes on until it takes nothing more away.
            loop {
                let going_on = self.before(automaton, Steps::Any, &hull).await;
                if std::mem::replace(&mut hull, going_on) == hull {
                    break;
                }
            }
            if hull == earlier {
                return self.ancestors(automaton, hull, &everything).await;
            }
        }
    }

    /// The pairs of `hull` that may lie on a cycle which is fair to this transition.
    async fn fair_to(
        &mut self,
        automaton: &GuardedAutomaton,
        fair: FairTransition,
        hull: &Pairs,
    ) -> Pairs {
        let mut kept = self.before(automaton, Steps::Firing(fair.rule), hull).await;
        if fair.strength == Strength::Strong {
            kept = self.ancestors(automaton, kept, hull).await;
        }
        for state in 0..automaton.states {
            let disabled = self.difference(hull[state], fair.enabled).await;
            kept[state] = self.union(kept[state], disabled).await;
        }
        if fair.strength == Strength::Weak {
            kept = self.ancestors(automaton, kept, hull).await;
        }
        kept
    }

    /// The pairs of `hull` from which one of these steps stays within it.
    async fn before(&mut self, automaton: &GuardedAutomaton, steps: Steps, hull: &Pairs) -> Pairs {
        let mut sources = vec![Node::EMPTY; automaton.states];
        for choice in &automaton.moves {
            let own = self.sources(choice, steps, hull[choice.to], hull[choice.from]).await;
            sources[choice.from] = self.union(sources[choice.from], own).await;
        }
        sources
    }

    /// The markings of `within` from which this move, with one of these steps, leads into `goal`.
    async fn sources(
        &mut self,
        choice: &GuardedMove,
        steps: Steps,
        goal: Node,
        within: Node,
    ) -> Node {
        self.reachable.forest.spend(1).await;
        let within = self.intersection(within, choice.guard).await;
        match steps {
            Steps::Keeping(promise) if choice.promises.contains(&promise) => Node::EMPTY,
            Steps::Firing(rule) => self.reachable.forest.preimage(rule, goal, within).await,
            Steps::Any | Steps::Keeping(_) => {
                let moving = self.reachable.predecessors(goal, within).await;
                let dead = self.intersection(self.dead, within).await;
                let staying = self.intersection(dead, goal).await;
                self.union(moving, staying).await
            }
        }
    }

    /// The pairs from which `goal`, a part of `hull`, can be reached within that.
    async fn ancestors(
        &mut self,
        automaton: &GuardedAutomaton,
        mut goal: Pairs,
        hull: &Pairs,
    ) -> Pairs {
        let mut grown = BTreeSet::from_iter(0..automaton.states);
        while let Some(state) = grown.pop_last() {
            let mut staying = Node::EMPTY;
            for choice in automaton.moves.iter().filter(|it| it.to == state && it.from == state) {
                staying = self.union(staying, choice.guard).await;
            }
            let staying = self.intersection(staying, hull[state]).await;
            goal[state] = self.until(staying, goal[state]).await;
            for choice in automaton.moves.iter().filter(|it| it.to == state && it.from != state) {
                let sources =
                    self.sources(choice, Steps::Any, goal[state], hull[choice.from]).await;
                let wider = self.union(goal[choice.from], sources).await;
                if std::mem::replace(&mut goal[choice.from], wider) != wider {
                    grown.insert(choice.from);
                }
            }
            self.reachable.forest.spend(1 + automaton.moves.len() as u64 / 8).await;
        }
        goal
    }
}
