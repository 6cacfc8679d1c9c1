//! CTL and LTL as a textbook checks them, on the whole graph of a small net: labelling for the one,
//! and Lichtenstein and Pnueli's tableau for the other.

use petricover::internal::logic::{Claim, Fairness, Logic, Strength, Temporal};
use petricover::internal::net::{Net, PlaceId, System, TransitionId};

type Set = Vec<bool>;

/// A marking with the step that leaves it. A dead marking has one, which stays there.
struct Position {
    from: usize,
    step: Option<TransitionId>,
    to: usize,
}

pub struct Textbook<'a> {
    net: &'a Net,
    fairness: &'a Fairness,
    markings: Vec<Vec<u32>>,
    positions: Vec<Position>,
}

fn set(size: usize, has: impl Fn(usize) -> bool) -> Set {
    (0..size).map(has).collect()
}

/// What can reach `goal` through `within`.
fn reaching(predecessors: &[Vec<usize>], within: &Set, mut goal: Set) -> Set {
    let mut open: Vec<usize> = (0..goal.len()).filter(|&node| goal[node]).collect();
    while let Some(node) = open.pop() {
        for &earlier in &predecessors[node] {
            if within[earlier] && !std::mem::replace(&mut goal[earlier], true) {
                open.push(earlier);
            }
        }
    }
    goal
}

impl<'a> Textbook<'a> {
    pub fn new(system: &'a System, fairness: &'a Fairness) -> Self {
        let mut markings = vec![Vec::from_iter(system.initial.iter().map(|start| start.tokens))];
        let (net, mut positions, mut from) = (&system.net, Vec::new(), 0);
        while let Some(marking) = markings.get(from).cloned() {
            let enabled = net
                .transition_ids()
                .filter(|&id| net.transition(id).is_enabled(|p| marking[p.index()]));
            for id in enabled {
                let mut next = marking.clone();
                for &(place, by) in
                    net.transition(id).effect_at(|p| marking[p.index()].into()).iter()
                {
                    next[place.index()] = (i64::from(next[place.index()]) + by) as u32;
                }
                if !markings.contains(&next) {
                    markings.push(next.clone());
                }
                positions.push(Position {
                    from,
                    step: Some(id),
                    to: markings.iter().position(|it| *it == next).unwrap(),
                });
            }
            if positions.last().is_none_or(|last| last.from != from) {
                positions.push(Position { from, step: None, to: from });
            }
            from += 1;
        }
        Self { net, fairness, markings, positions }
    }

    pub fn holds(&self, claim: &Claim) -> bool {
        match claim.logic() {
            Logic::Ctl => self.label(claim.written())[0],
            Logic::Ltl => !self.has_run_against(claim.written()),
        }
    }

    /// The nodes from which a fair endless path stays `within`, and visits each of `recurring` again
    /// and again. Node n stands for position n modulo their number.
    fn endless(&self, predecessors: &[Vec<usize>], within: &Set, recurring: &[Set]) -> Set {
        let size = within.len();
        let position = |node: usize| &self.positions[node % self.positions.len()];
        // Pairs of Streett: a path that is in the first again and again must be so in the second.
        let mut pairs: Vec<(Set, Set)> =
            recurring.iter().map(|it| (vec![true; size], it.clone())).collect();
        for (id, strength) in self.fairness.iter() {
            let is_enabled = |node| {
                self.net
                    .transition(id)
                    .is_enabled(|p| self.markings[position(node).from][p.index()])
            };
            let fires = |node| position(node).step == Some(id);
            pairs.push(match strength {
                Strength::Weak => {
                    (vec![true; size], set(size, |node| fires(node) || !is_enabled(node)))
                }
                Strength::Strong => (set(size, is_enabled), set(size, fires)),
            });
        }
        let mut hull = within.clone();
        loop {
            let mut kept = vec![false; size];
            (0..size)
                .filter(|&node| hull[node])
                .flat_map(|node| &predecessors[node])
                .for_each(|&it| kept[it] = hull[it]);
            for (request, response) in &pairs {
                let answered =
                    reaching(predecessors, &kept, set(size, |node| kept[node] && response[node]));
                kept = set(size, |node| kept[node] && (!request[node] || answered[node]));
            }
            if kept == hull {
                return reaching(predecessors, within, hull);
            }
            hull = kept;
        }
    }

    fn positions_into(&self, marking: usize) -> impl Iterator<Item = usize> {
        (0..self.positions.len()).filter(move |&at| self.positions[at].to == marking)
    }

    /// The markings in which a formula of CTL holds.
    fn label(&self, formula: &Temporal) -> Set {
        let size = self.markings.len();
        let not = |of: &Set| set(size, |at| !of[at]);
        let (path, is_universal) = match formula {
            Temporal::Atom(condition) => {
                let formula = condition.formula(self.net).unwrap();
                return set(size, |at| {
                    formula
                        .holds_throughout(|p: PlaceId| Some(self.markings[at][p.index()]))
                        .unwrap()
                });
            }
            Temporal::Exists(path) => (&**path, false),
            Temporal::ForAll(path) => (&**path, true),
            _ => {
                let parts: Vec<Set> =
                    formula.operands().into_iter().map(|it| self.label(it)).collect();
                return set(size, |at| {
                    connect(formula, parts.iter().map(|part| part[at]).collect())
                });
            }
        };
        let parts: Vec<Set> = path.operands().into_iter().map(|it| self.label(it)).collect();
        let sources = |to| self.positions_into(to).map(|at| self.positions[at].from).collect();
        let until = |before: &Set, goal: Set| {
            reaching(&Vec::from_iter((0..size).map(sources)), before, goal)
        };
        let next = |goal: &Set| {
            set(size, |at| {
                self.positions.iter().any(|it| it.from == at && it.step.is_some() && goal[it.to])
            })
        };
        let always = |kept: &Set| {
            let predecessors = Vec::from_iter(
                self.positions.iter().map(|it| self.positions_into(it.from).collect()),
            );
            let endless = self.endless(
                &predecessors,
                &self.positions.iter().map(|it| kept[it.from]).collect(),
                &[],
            );
            set(size, |at| {
                self.positions.iter().zip(&endless).any(|(it, &goes_on)| it.from == at && goes_on)
            })
        };
        match (path, is_universal) {
            (Temporal::Next(_), false) => next(&parts[0]),
            (Temporal::Next(_), true) => not(&next(&not(&parts[0]))),
            (Temporal::Eventually(_), false) => until(&vec![true; size], parts[0].clone()),
            (Temporal::Eventually(_), true) => not(&always(&not(&parts[0]))),
            (Temporal::Always(_), false) => always(&parts[0]),
            (Temporal::Always(_), true) => not(&until(&vec![true; size], not(&parts[0]))),
            (_, false) => until(&parts[0], parts[1].clone()),
            (_, true) => {
                let broken = until(&not(&parts[1]), set(size, |at| !parts[0][at] && !parts[1][at]));
                let never = always(&not(&parts[1]));
                set(size, |at| !broken[at] && !never[at])
            }
        }
    }

    /// A node is a position, with a guess for each temporal operator of what holds at the next one.
    fn has_run_against(&self, formula: &Temporal) -> bool {
        let is_temporal = |it: &&Temporal| {
            matches!(
                it,
                Temporal::Next(_)
                    | Temporal::Eventually(_)
                    | Temporal::Always(_)
                    | Temporal::Until(..)
            )
        };
        let count = self.positions.len();
        let size = count << formula.subformulas().filter(is_temporal).count();
        let (mut guessed, mut recurring) = (Vec::new(), Vec::new());
        let holds = self.in_tableau(formula, size, &mut guessed, &mut recurring);
        let earlier = |node: usize| {
            let guesses: usize =
                guessed.iter().enumerate().map(|(bit, it)| usize::from(it[node]) << bit).sum();
            self.positions_into(self.positions[node % count].from)
                .map(|at| guesses * count + at)
                .collect()
        };
        let endless =
            self.endless(&Vec::from_iter((0..size).map(earlier)), &vec![true; size], &recurring);
        (0..size)
            .any(|node| self.positions[node % count].from == 0 && !holds[node] && endless[node])
    }

    /// The nodes in which it holds. `guessed` gets the set that each guess is about.
    fn in_tableau(
        &self,
        formula: &Temporal,
        size: usize,
        guessed: &mut Vec<Set>,
        recurring: &mut Vec<Set>,
    ) -> Set {
        let parts: Vec<Set> = formula
            .operands()
            .into_iter()
            .map(|it| self.in_tableau(it, size, guessed, recurring))
            .collect();
        let (count, bit) = (self.positions.len(), guessed.len());
        let guess = |node: usize| (node / count) >> bit & 1 == 1;
        let holds = match formula {
            Temporal::Atom(_) => {
                let markings = self.label(formula);
                return set(size, |node| markings[self.positions[node % count].from]);
            }
            Temporal::Fires(ids) => {
                return set(size, |node| {
                    self.positions[node % count].step.is_some_and(|id| ids.contains(&id))
                });
            }
            Temporal::Next(_) => {
                guessed.push(parts[0].clone());
                return set(size, guess);
            }
            Temporal::Eventually(_) => set(size, |node| parts[0][node] || guess(node)),
            Temporal::Always(_) => set(size, |node| parts[0][node] && guess(node)),
            Temporal::Until(..) => {
                set(size, |node| parts[1][node] || parts[0][node] && guess(node))
            }
            _ => {
                return set(size, |node| {
                    connect(formula, parts.iter().map(|part| part[node]).collect())
                });
            }
        };
        recurring.push(set(size, |node| holds[node] == parts[parts.len() - 1][node]));
        guessed.push(holds.clone());
        holds
    }
}

fn connect(formula: &Temporal, parts: Vec<bool>) -> bool {
    match formula {
        Temporal::Not(_) => !parts[0],
        Temporal::All(_) => !parts.contains(&false),
        Temporal::Any(_) => parts.contains(&true),
        Temporal::Implies(..) => !parts[0] || parts[1],
        other => panic!("{other:?} is no connective"),
    }
}
