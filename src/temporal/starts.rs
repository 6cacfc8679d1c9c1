//! With "at least" in the start, a claim must hold from every start. So one start can refute it.

use super::race::{ClaimSearch, Methods};
use super::{Basis, Decision, Finding, Question};
use crate::certificate::Certificate;
use crate::engines::SharedSystem;
use crate::limits::{Meter, Pause, Random, Resumable, TURN};
use crate::logic::Reachability;
use crate::net::Count;

/// The work that the first start gets. The n-th gets n times that.
const WORK_PER_START: u64 = 25 * TURN;
/// The first starts have 0, 1, 2, … more tokens in each such place. Later ones are random.
const EVEN_STARTS: u64 = 6;
const MOST_EXTRA_LOG: u32 = 12;

/// Tries one start after another, without end.
pub(super) struct StartByStart {
    question: Question,
    tried: u64,
    search: Option<ClaimSearch>,
    work_left: u64,
    random: Random,
}

impl StartByStart {
    pub fn new(question: &Question) -> Self {
        let random = Random::with_seed(0);
        Self { question: question.clone(), tried: 0, search: None, work_left: 0, random }
    }

    fn next_question(&mut self) -> Question {
        let system = self.question.system();
        let most: Count = 1 << self.random.u32(0..=MOST_EXTRA_LOG.min(self.tried as u32 / 4));
        let mut extra = || {
            if self.tried < EVEN_STARTS { self.tried as Count } else { self.random.u32(0..=most) }
        };
        let counts: Vec<Count> = (system.initial.iter())
            .map(|start| start.tokens.saturating_add(if start.at_least { extra() } else { 0 }))
            .collect();
        let shared = SharedSystem::new(&system.started_at(|place| counts[place.index()]));
        Question { shared, ..self.question.clone() }
    }

    /// Whether the claim only asks for a run that more tokens would not spoil.
    fn is_monotone(&self) -> bool {
        let net = &self.question.system().net;
        let Some(Reachability { target, holds_if_reached: true }) =
            self.question.claim.reachability()
        else {
            return false;
        };
        net.plain().is_some()
            && target.formula(net).is_ok_and(|it| it.most_minimal_markings().is_some())
    }
}

impl Resumable for StartByStart {
    type Output = Finding;

    fn resume(&mut self, meter: &mut Meter) -> Result<Finding, Pause> {
        let is_least_enough = self.tried <= 1 && self.is_monotone();
        let Some(search) = &mut self.search else {
            self.search = Some(ClaimSearch::new(&self.next_question(), Methods::All)?);
            self.tried += 1;
            self.work_left = if is_least_enough { u64::MAX } else { self.tried * WORK_PER_START };
            meter.spend(TURN + self.question.size());
            return Err(Pause::Yield);
        };
        let before = meter.spent();
        let result = search.resume(meter);
        self.work_left = self.work_left.saturating_sub(meter.spent() - before);
        match result {
            Ok(mut decision) if !decision.holds || is_least_enough && self.tried == 1 => {
                decision.start =
                    (!decision.holds).then(|| search.question().system().least_start());
                // Only a run that refutes the claim is a proof for all the starts together.
                let is_run = |proof: &Certificate| matches!(proof, Certificate::Unsafe(_));
                if matches!(&decision.basis, Basis::Proof(it) if decision.holds || !is_run(&it.certificate))
                {
                    decision = Decision { basis: Basis::Searches, ..decision };
                }
                return Ok(Finding::Whole(decision));
            }
            Err(Pause::Yield) if self.work_left > 0 => {}
            Err(Pause::Stop(stop)) if !stop.is_one_methods_own() => return Err(stop.into()),
            _ => self.search = None,
        }
        Err(Pause::Yield)
    }

    fn bytes(&self) -> usize {
        self.search.as_ref().map_or(0, Resumable::bytes)
    }
}
