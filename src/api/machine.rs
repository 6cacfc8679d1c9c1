//! Which search the options ask for.

use super::posed::Posed;
use super::{Detail, Options};
use crate::limits::{Limits, Meter, Pause, Resumable, Stop};
use crate::logic::StatedTarget;
use crate::net::{Problem, System};
use crate::portfolio::Portfolio;
use crate::search::{
    Algorithm, Backward, Engine, Handover, Minbottle, Outcome, Progress, Prune, Pruner, Recording,
    SharingSearch,
};
use std::sync::Arc;

pub(super) enum Machine {
    Lists {
        search: Box<Backward>,
        /// Nothing if it must keep to lists.
        handover: Option<Handover>,
        target: Box<StatedTarget>,
        options: Box<Options>,
    },
    Tree(Box<SharingSearch>),
    Portfolio(Box<Portfolio>),
    /// The search does not suit the target, or its SMT solver could not be started.
    Failed(Stop),
}

impl Machine {
    pub fn new(posed: &Posed, options: &Options, limits: Limits) -> Result<Self, Stop> {
        let target = || posed.target.searched().clone();
        let portfolio = match options.algorithm {
            Algorithm::QCover | Algorithm::Backward => {
                return Self::backward(posed, options, limits);
            }
            Algorithm::Auto => Portfolio::new(&posed.shared, target()),
            Algorithm::Forward
                if posed.system().net.plain().is_some() && posed.coverability().is_some() =>
            {
                Portfolio::for_coverability(&posed.shared, target()).only(&[Engine::Forward])
            }
            Algorithm::Forward => {
                Portfolio::for_any_target(&posed.shared, target()).only(&[Engine::Graph])
            }
        };
        Ok(Self::Portfolio(Box::new(portfolio.checked_against(posed.target.condition()))))
    }

    fn backward(posed: &Posed, options: &Options, limits: Limits) -> Result<Self, Stop> {
        let (system, target) = (posed.system(), posed.target.listed());
        let may_share = options.sharing != Some(false) && SharingSearch::suits(system, &target);
        if may_share && (options.sharing == Some(true) || target.markings().is_none()) {
            let pruner = pruner(system, options, limits)?;
            let mut search = SharingSearch::new(system, target, pruner, recording(options), limits);
            search.set_max_iterations(options.max_iterations);
            return Ok(Self::Tree(Box::new(search)));
        }
        let targets = target.markings().ok_or(Stop::NotCoverability)?.to_vec();
        let pruner = pruner(system, options, limits)?;
        let usual = (!matches!(pruner, Pruner::None)).then_some(Minbottle::PAPER);
        let problem = Arc::new(Problem { system: system.clone(), targets });
        let mut search = Box::new(
            Backward::new(problem, pruner, options.minbottle.unwrap_or(usual))
                .checked_against(target.condition()),
        );
        search.set_recording(options.detail == Detail::Markings);
        search.set_max_iterations(options.max_iterations);
        Ok(Self::Lists {
            search,
            handover: may_share.then(Handover::default),
            target: Box::new(target),
            options: Box::new(options.clone()),
        })
    }

    pub fn progress(&self) -> Progress {
        match self {
            Self::Lists { search, .. } => search.progress(),
            Self::Tree(search) => search.progress(),
            Self::Portfolio(search) => search.progress(),
            Self::Failed(_) => Progress::default(),
        }
    }

    /// Makes later iterations count their markings and list none.
    pub fn stop_listing(&mut self) {
        match self {
            Self::Lists { search, options, .. } => {
                search.set_recording(false);
                options.detail = Detail::Counts;
            }
            Self::Tree(search) => search.stop_listing(),
            Self::Portfolio(_) | Self::Failed(_) => {}
        }
    }
}

impl Resumable for Machine {
    type Output = Outcome;

    fn resume(&mut self, meter: &mut Meter) -> Result<Outcome, Pause> {
        if let Self::Lists { search, handover: Some(handover), .. } = self
            && let Some(packed) = handover.consider(search, meter)?
            && let Self::Lists { search, target, options, .. } =
                std::mem::replace(self, Self::Failed(Stop::Undecided))
        {
            let mut tree = SharingSearch::taking_over(
                search,
                *target,
                packed,
                recording(&options),
                meter.limits,
            );
            tree.set_max_iterations(options.max_iterations);
            *self = Self::Tree(Box::new(tree));
        }
        match self {
            Self::Lists { search, .. } => search.resume(meter),
            Self::Tree(search) => search.resume(meter),
            Self::Portfolio(search) => Ok(search.resume(meter)?.into()),
            Self::Failed(stop) => Err(stop.clone().into()),
        }
    }
}

fn recording(options: &Options) -> Recording {
    match options.detail {
        Detail::Markings if options.gives_sets => Recording::Sets,
        Detail::Markings => Recording::Markings,
        Detail::Counts | Detail::None => Recording::Counts,
    }
}

fn pruner(system: &System, options: &Options, limits: Limits) -> Result<Pruner, Stop> {
    let (Algorithm::QCover, Some((command, counts))) = (options.algorithm, &options.solver) else {
        let is_plain = options.algorithm == Algorithm::Backward;
        return Ok(Pruner::new(system, if is_plain { Prune::None } else { options.prune }));
    };
    solver(system, command, *counts, limits)
}

#[cfg(not(target_arch = "wasm32"))]
fn solver(
    system: &System,
    command: &[String],
    counts: crate::smt::Counts,
    limits: Limits,
) -> Result<Pruner, Stop> {
    Ok(Pruner::with_solver(
        system,
        crate::smt::Solver::start(command, &system.relaxed(), counts, &limits)?,
    ))
}

#[cfg(target_arch = "wasm32")]
fn solver(_: &System, _: &[String], _: crate::smt::Counts, _: Limits) -> Result<Pruner, Stop> {
    Err(Stop::Solver("a browser cannot start an SMT solver".into()))
}
