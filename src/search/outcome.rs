//! How a search ends. A verdict leaves this module only after its proof has been checked.

use crate::certificate::{Certificate, Invalid, Witness};
use crate::limits::Stop;
use crate::net::Problem;
use serde::{Deserialize, Serialize};
use std::fmt;

/// Whether a marking in the target can be reached.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Verdict {
    /// None can.
    Safe,
    /// One can.
    Unsafe,
    /// The search reached a limit first.
    Unknown,
}

impl fmt::Display for Verdict {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Safe => "safe",
            Self::Unsafe => "unsafe",
            Self::Unknown => "unknown",
        })
    }
}

/// What found the answer.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub enum Engine {
    /// Making the net smaller settled it.
    Reduction,
    /// No target is Q-coverable.
    UpFront,
    /// Each target holds two tokens that are never there together.
    Pairs,
    /// Plain backward search: the paper's Algorithm 1.
    Backward,
    /// Backward search with pruning: the paper's Algorithm 3.
    PrunedBackward,
    /// Backward search that expands first what looks nearest to the start.
    BestFirst,
    /// Karp–Miller forward search.
    Forward,
    /// A random run.
    Walk,
    /// The reachability or coverability graph.
    Graph,
    /// Forward search that expands first what is nearest to the target.
    Nearest,
    /// Cases over the state equation, or a run along one of its solutions.
    Cases,
    /// A run that works back from the target to what can fire.
    Chase,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Finding {
    Proved(Certificate),
    /// Safe if the external solver is right: it gives no proofs.
    SafeUncertified,
    Stopped(Stop),
}

#[derive(Clone, Debug, PartialEq)]
pub struct Outcome {
    pub engine: Engine,
    pub finding: Finding,
}

impl Outcome {
    pub(crate) fn checked(problem: &Problem, engine: Engine, certificate: Certificate) -> Self {
        let checked = certificate.check(problem);
        Self::judged(engine, certificate, checked)
    }

    /// `checked` is what the checker has said of `certificate`.
    pub(crate) fn judged(
        engine: Engine,
        certificate: Certificate,
        checked: Result<(), Invalid>,
    ) -> Self {
        match checked {
            Ok(()) => Self { engine, finding: Finding::Proved(certificate) },
            Err(invalid) => Self::stopped(
                engine,
                Stop::Internal(format!("a proof failed its check: {invalid}")),
            ),
        }
    }

    pub fn stopped(engine: Engine, stop: Stop) -> Self {
        Self { engine, finding: Finding::Stopped(stop) }
    }

    pub fn verdict(&self) -> Verdict {
        match &self.finding {
            Finding::Proved(Certificate::Unsafe(_)) => Verdict::Unsafe,
            Finding::Proved(Certificate::Safe(_)) | Finding::SafeUncertified => Verdict::Safe,
            Finding::Proved(Certificate::Unbounded(_)) | Finding::Stopped(_) => Verdict::Unknown,
        }
    }

    pub fn certificate(&self) -> Option<&Certificate> {
        if let Finding::Proved(certificate) = &self.finding { Some(certificate) } else { None }
    }

    pub fn witness(&self) -> Option<&Witness> {
        if let Certificate::Unsafe(witness) = self.certificate()? { Some(witness) } else { None }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_proof_that_fails_its_check_is_an_internal_error_and_no_verdict() {
        let problem = crate::format::problem("a -> b\ntarget: b");
        let empty_run = Certificate::Unsafe(Witness { initial: Vec::new(), steps: Vec::new() });
        let outcome = Outcome::checked(&problem, Engine::Forward, empty_run);
        assert!(matches!(outcome.finding, Finding::Stopped(Stop::Internal(_))));
        assert_eq!(outcome.verdict(), Verdict::Unknown);
    }
}
