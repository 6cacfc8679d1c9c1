//! Which case to try next. Only a disjunction that the present solution fails is split, so most of
//! a large formula is never looked into.

use super::clauses::Clauses;
use super::relaxation::Relaxation;
use crate::limits::Random;
use crate::lp::incremental::TOLERANCE;
use crate::net::{Circuit, Gate, Literal};

/// Of a long disjunction this many open parts are compared, unless there is work to spare for all.
/// Without that, a disjunction over 20,000 independent parts takes quadratic time.
const PARTS_COMPARED: usize = 16;

/// A formula beside the solution and the literals that are set.
pub struct Situation<'a> {
    pub circuit: &'a Circuit,
    pub clauses: &'a Clauses,
    pub relaxation: &'a Relaxation,
}

pub struct Chooser {
    /// By gate, the part of a disjunction that was chosen last.
    cursors: Vec<u32>,
    /// Disjunctions that were found to be open, the most pressing last.
    open: Vec<Literal>,
    /// The work that may go to comparing all parts of long disjunctions.
    pub credit: i64,
    /// By up to this factor a distance is taken to be longer than it is.
    pub noise: f64,
    pub random: Random,
    pub work: u64,
}

/// What a disjunction needs.
enum Need {
    Nothing,
    /// This part is set, and may have needs of its own.
    Within(Literal),
    Decision(Literal),
}

impl Situation<'_> {
    /// How far the solution is from the literal: zero if it holds there.
    pub fn distance(&self, literal: Literal, work: &mut u64) -> f64 {
        *work += 1;
        if self.clauses.holds(!literal) {
            return f64::INFINITY;
        }
        if let Some(atom) = self.relaxation.atom(literal) {
            let shortfall = self.relaxation.shortfall(literal, atom);
            return if shortfall > TOLERANCE { shortfall } else { 0.0 };
        }
        let mut distances = self.parts(literal).map(|part| self.distance(part, work));
        if !literal.is_negated() {
            return distances.sum();
        }
        let nearest =
            distances.try_fold(f64::INFINITY, |least, own| (own > 0.0).then(|| own.min(least)));
        nearest.unwrap_or(0.0)
    }

    fn parts(&self, literal: Literal) -> impl Iterator<Item = Literal> {
        self.raw_parts(literal).iter().map(move |part| part.negated_if(literal.is_negated()))
    }

    fn raw_parts(&self, literal: Literal) -> &[Literal] {
        if let Gate::All(parts) = self.circuit.gate(literal) { parts } else { &[] }
    }

    /// Adds comparisons that hold at the solution, and together make `literal` hold.
    pub fn justify(&self, literal: Literal, out: &mut Vec<Literal>) {
        if self.relaxation.atom(literal).is_some() {
            return out.push(literal);
        }
        let holding = self
            .parts(literal)
            .filter(|&part| !literal.is_negated() || self.distance(part, &mut 0) == 0.0);
        let needed = if literal.is_negated() { 1 } else { usize::MAX };
        holding.take(needed).for_each(|part| self.justify(part, out));
    }
}

impl Chooser {
    pub fn new(gates: usize) -> Self {
        Self {
            cursors: vec![0; gates],
            open: Vec::new(),
            credit: gates as i64,
            noise: 0.0,
            random: Random::with_seed(3),
            work: 0,
        }
    }

    pub fn forget(&mut self) {
        self.open.clear();
    }

    /// A literal to decide on, or nothing if the solution meets `root`, which must be set.
    pub fn choose(&mut self, scene: &Situation, root: Literal) -> Option<Literal> {
        if let Some(decision) = self.next_open(scene) {
            return Some(decision);
        }
        self.open.push(root);
        self.next_open(scene)
    }

    fn next_open(&mut self, scene: &Situation) -> Option<Literal> {
        while let Some(literal) = self.open.pop() {
            if !literal.is_negated() {
                let first = self.open.len();
                self.open.extend(
                    scene.parts(literal).filter(|&part| scene.relaxation.atom(part).is_none()),
                );
                self.work += scene.raw_parts(literal).len() as u64 / 2;
                self.open[first..].sort_unstable_by_key(|&part| scene.clauses.last_conflict(part));
                continue;
            }
            match self.need(scene, literal) {
                Need::Nothing => {}
                Need::Within(part) if scene.relaxation.atom(part).is_some() => {}
                Need::Within(part) => self.open.push(part),
                Need::Decision(part) => {
                    self.open
                        .extend(Some(part).filter(|&part| scene.relaxation.atom(part).is_none()));
                    return Some(part);
                }
            }
        }
        None
    }

    fn need(&mut self, scene: &Situation, disjunction: Literal) -> Need {
        let (parts, cursor) =
            (scene.raw_parts(disjunction), self.cursors[disjunction.gate()] as usize);
        let is_affordable = parts.len() <= PARTS_COMPARED || self.credit >= parts.len() as i64;
        let most = if is_affordable { parts.len() } else { PARTS_COMPARED };
        let order = (cursor..parts.len()).chain(0..cursor).map(|at| (at, !parts[at]));
        let candidates = order.filter(|&(_, part)| !scene.clauses.holds(!part)).take(most);
        let (mut best, before) = (None, self.work);
        for (at, part) in candidates {
            let distance = match scene.clauses.holds(part) {
                true => -1.0,
                false => {
                    scene.distance(part, &mut self.work) * (1.0 + self.noise * self.random.f64())
                }
            };
            best = best.filter(|&(least, _, _)| least <= distance).or(Some((distance, at, part)));
            if distance <= 0.0 {
                break;
            }
        }
        if parts.len() > PARTS_COMPARED {
            self.credit -= (self.work - before) as i64;
        }
        let Some((distance, at, part)) = best else { return Need::Nothing };
        self.cursors[disjunction.gate()] = at as u32;
        match distance {
            0.0 => Need::Nothing,
            ..0.0 => Need::Within(part),
            _ => Need::Decision(part),
        }
    }
}
