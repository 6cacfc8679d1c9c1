//! A net with a target.

use super::posed::Posed;
use super::{Answer, Detail, Error, ErrorKind, Net, Options, Search};
use crate::logic::StatedTarget;
use crate::search::SharingSearch;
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
}

impl Net {
    /// The question whether the target can be reached. It is an error to have no target.
    pub fn problem(&self) -> Result<Problem, Error> {
        if let Some(target) = &self.document.target {
            return Ok(Problem::new(self.clone(), target.clone()));
        }
        let error = Error::new(ErrorKind::NoTarget, "the net has no target");
        Err(match &self.document.suggested_target {
            Some(target) => error.with_help(format!("the file's final marking suggests: {target}")),
            None => error,
        })
    }
}
