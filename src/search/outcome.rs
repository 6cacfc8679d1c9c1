//! How a search ends. A verdict leaves this module only after its proof has been checked.

use crate::certificate::{Certificate, Invalid, Witness};
use crate::limits::Stop;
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
    /// A decision diagram of all reachable markings.
    Diagram,
}

/// An engine as the library, JSON and sentences name it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Method {
    pub engine: Engine,
    pub name: &'static str,
    pub description: &'static str,
}

impl Method {
    pub const UP_FRONT: Self = Self::new(Engine::UpFront, "up-front", "the up-front check");
    pub const BACKWARD: Self =
        Self::new(Engine::Backward, "backward", "backward search (Algorithm 1)");
    pub const PRUNED: Self =
        Self::new(Engine::PrunedBackward, "qcover", "backward search with pruning (Algorithm 3)");
    pub const SHARING: Self =
        Self { description: "backward search on a sharing tree (Algorithm 1)", ..Self::BACKWARD };
    pub const PRUNED_SHARING: Self = Self {
        description: "backward search with pruning on a sharing tree (Algorithm 3)",
        ..Self::PRUNED
    };

    pub const fn new(engine: Engine, name: &'static str, description: &'static str) -> Self {
        Self { engine, name, description }
    }
}

/// A certificate that has passed its check, and what found it.
#[derive(Clone, Debug, PartialEq)]
pub struct Proof {
    pub method: Method,
    pub certificate: Certificate,
}

impl Proof {
    /// A certificate that fails its check is a bug in the engine, and gives no verdict.
    pub(crate) fn checked(
        method: Method,
        certificate: Certificate,
        check: impl FnOnce(&Certificate) -> Result<(), Invalid>,
    ) -> Result<Self, Stop> {
        match check(&certificate) {
            Ok(()) => Ok(Self { method, certificate }),
            Err(why) => Err(Stop::Internal(format!("a proof failed its check: {why}"))),
        }
    }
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
    /// What found the verdict, if there is one.
    pub method: Option<Method>,
    pub finding: Finding,
}

impl From<Proof> for Outcome {
    fn from(Proof { method, certificate }: Proof) -> Self {
        Self { method: Some(method), finding: Finding::Proved(certificate) }
    }
}

impl Outcome {
    /// Of a search that has ended, in whichever way.
    pub fn of(ending: Result<impl Into<Self>, Stop>) -> Self {
        ending.map_or_else(Self::stopped, Into::into)
    }

    pub fn stopped(stop: Stop) -> Self {
        Self { method: None, finding: Finding::Stopped(stop) }
    }

    pub fn engine(&self) -> Option<Engine> {
        self.method.map(|method| method.engine)
    }

    pub fn verdict(&self) -> Verdict {
        match &self.finding {
            Finding::Proved(Certificate::Unsafe(_)) => Verdict::Unsafe,
            Finding::Proved(Certificate::Safe(_)) | Finding::SafeUncertified => Verdict::Safe,
            Finding::Proved(Certificate::Unbounded(_) | Certificate::Lasso(_))
            | Finding::Stopped(_) => Verdict::Unknown,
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
        let outcome =
            Outcome::of(Proof::checked(Method::BACKWARD, empty_run, |it| it.check(&problem)));
        assert!(matches!(outcome.finding, Finding::Stopped(Stop::Internal(_))));
        assert_eq!(outcome.verdict(), Verdict::Unknown);
    }
}
