//! A net with a target.

use super::posed::Posed;
use super::verify::invalid;
use super::{Answer, Builder, Certificate, Detail, Error, Net, Options, Search};
use crate::certificate;
use crate::logic::StatedTarget;
use crate::search::{SharingSearch, Verdict};
use std::io::Read;
use std::sync::Arc;

/// A net, its initial markings, and a target.
#[derive(Clone, Debug)]
pub struct Problem {
    net: Net,
    pub(super) posed: Arc<Posed>,
    warnings: Vec<String>,
}

impl Problem {
    pub(super) fn new(net: Net, target: StatedTarget) -> Self {
        let (shared, holds_if_reached) = (net.shared().clone(), net.document.holds_if_reached);
        let lanes = net.document.lanes.clone();
        Self {
            warnings: net.document.notes.iter().map(ToString::to_string).collect(),
            net,
            posed: Arc::new(Posed { shared, target, holds_if_reached, lanes }),
        }
    }

    /// Starts a net with no places and no transitions.
    pub fn builder() -> Builder {
        Builder::default()
    }

    /// Reads the content of a file in any supported format and encoding.
    ///
    /// `target`, such as `"a + b >= 2"`, replaces the file's own. It is an error to have neither.
    pub fn parse(content: impl AsRef<[u8]>, target: Option<&str>) -> Result<Self, Error> {
        let mut net = Net::parse(content.as_ref())?;
        if let Some(target) = target {
            net.set_target(target)?;
        }
        net.problem()
    }

    /// The net, with this problem's target.
    pub fn net(&self) -> &Net {
        &self.net
    }

    /// What a user should know beside the verdict: likely typos, and features that were ignored.
    pub fn warnings(&self) -> &[String] {
        &self.warnings
    }

    /// Whether the target is upward-closed, with few enough minimal markings to be listed. Only then
    /// does the backward search on lists apply.
    pub fn is_coverability(&self) -> bool {
        self.posed.target.expanded().markings().is_some()
    }

    /// Whether the backward search on a [sharing tree](Options::sharing) applies: the target is
    /// upward-closed, with any number of minimal markings, and no transition has a move.
    pub fn suits_sharing(&self) -> bool {
        SharingSearch::suits(self.posed.system(), &self.posed.target.expanded())
    }

    /// Decides whether a marking in the target can be reached.
    pub fn check(&self, options: &Options) -> Answer {
        self.search(&options.clone().detail(Detail::None)).finish()
    }

    /// Starts a search that does its work a little at a time. The time limit counts from now.
    pub fn search(&self, options: &Options) -> Search {
        Search::new(Arc::clone(&self.posed), options)
    }

    /// The verdict that `certificate` proves of this problem, or why it proves none.
    pub fn verify(&self, certificate: &Certificate) -> Result<Verdict, Error> {
        self.judge(&self.net.read_proof(certificate.text())?)
    }

    /// Verifies a certificate as a file holds it. A large one is never held as text.
    pub fn verify_from(&self, source: impl Read) -> Result<Verdict, Error> {
        self.judge(&self.net.read_proof_from(source)?)
    }

    pub(super) fn judge(&self, proof: &certificate::Certificate) -> Result<Verdict, Error> {
        let is_unsafe = matches!(proof, certificate::Certificate::Unsafe(_));
        proof.check_target(self.posed.system(), self.posed.target.condition()).map_err(invalid)?;
        Ok(if is_unsafe { Verdict::Unsafe } else { Verdict::Safe })
    }
}
