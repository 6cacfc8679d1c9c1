//! From flags to a search, and from its answer to an exit status.

use crate::arguments::{AlgorithmName, Pruning, counts};
use crate::diagnostics::{self, Failure};
use crate::input::NamedNet;
use crate::status::{Exit, UNKNOWN};
use crate::supervisor::supervise;
use crate::watchdog::Allowance;
use petricover::{Algorithm, Answer, Detail, Event, Iteration, Options, Problem, Stop, Verdict};

/// What to print of each iteration.
pub struct IterationStyle {
    pub detail: Detail,
    pub spell: fn(&Iteration) -> String,
}

pub struct ChosenSearch {
    pub options: Options,
    /// An SMT solver runs beside the search, and must be ended before the process is.
    has_child: bool,
    algorithm: Algorithm,
    needs_tree: bool,
}

impl ChosenSearch {
    pub fn new(name: Option<AlgorithmName>, pruning: &Pruning) -> Result<Self, Failure> {
        let chooses_test = pruning.prune.is_some() || pruning.smt_solver.is_some();
        let is_tuned = chooses_test || pruning.minbottle.is_some() || pruning.sharing;
        let algorithm = match name {
            None | Some(AlgorithmName::Auto) if !is_tuned => Algorithm::Auto,
            Some(AlgorithmName::Forward) if !is_tuned => Algorithm::Forward,
            None | Some(AlgorithmName::Qcover) => Algorithm::QCover,
            Some(AlgorithmName::Backward) if !chooses_test => Algorithm::Backward,
            _ => {
                let cause =
                    "--prune, --minbottle, --sharing and --smt-solver go with --algorithm qcover";
                return Err(Failure::new(cause, None));
            }
        };
        let mut options = Options::default().algorithm(algorithm);
        if let Some(prune) = pruning.prune {
            options = options.prune(prune.into());
        }
        if let Some(width) = pruning.minbottle {
            options = options.minbottle(width.0);
        }
        if pruning.sharing {
            options = options.sharing(true);
        }
        if let Some(command) = &pruning.smt_solver {
            let open_quote = || Failure::new("the SMT solver's command has an open quote", None);
            options = options
                .smt_solver(shlex::split(command).ok_or_else(open_quote)?, counts(pruning.integer));
        }
        Ok(Self {
            options,
            algorithm,
            needs_tree: pruning.sharing,
            has_child: pruning.smt_solver.is_some(),
        })
    }

    /// Why this search cannot be put to `problem`.
    pub fn objection(&self, problem: &Problem) -> Option<Stop> {
        let is_backward = matches!(self.algorithm, Algorithm::QCover | Algorithm::Backward);
        (is_backward && !problem.suits_sharing() && !problem.is_coverability())
            .then_some(Stop::NotCoverability)
    }

    /// The input's problem, if this search can be put to it.
    pub fn problem(&self, input: &NamedNet) -> Result<Problem, Failure> {
        let problem = input.problem()?;
        if self.needs_tree && !problem.suits_sharing() && problem.is_coverability() {
            let cause = format!("{}: a sharing tree cannot follow a move", input.origin);
            return Err(Failure::new(cause, Some("without --sharing, the search uses lists")));
        }
        let Some(objection) = self.objection(&problem) else { return Ok(problem) };
        let help = "`petricover check` with no --algorithm takes any target";
        Err(Failure::new(format!("{}: {objection}", input.origin), Some(help)))
    }

    /// Fails if the search had to be left behind.
    pub fn run(
        &self,
        problem: Problem,
        limits: Allowance,
        listing: Option<IterationStyle>,
    ) -> Result<Answer, Stop> {
        let detail = listing.as_ref().map_or(Detail::None, |listing| listing.detail);
        let (options, has_child) = (limits.on(self.options.clone().detail(detail)), self.has_child);
        supervise(limits, move |reporter| {
            let mut search = problem.search(&options);
            let answer = loop {
                match (search.advance(), &listing) {
                    (Event::Done(answer), _) => break answer,
                    (Event::Iteration(iteration), Some(listing)) => {
                        reporter.text((listing.spell)(&iteration))
                    }
                    _ => {}
                }
                reporter.progress(search.progress());
            };
            if has_child {
                drop(search);
            }
            reporter.done(answer);
        })
    }
}

pub fn status(answer: &Answer) -> Exit {
    match (answer.stop(), answer.verdict()) {
        (Some(Stop::Solver(cause)), _) => Err(Failure::new(cause, None)),
        (Some(bug @ Stop::Internal(_)), _) => {
            diagnostics::diagnose(&format!("error: {bug}"));
            Ok(UNKNOWN)
        }
        (_, Verdict::Safe) => Ok(0),
        (_, Verdict::Unsafe) => Ok(1),
        (_, Verdict::Unknown) => Ok(UNKNOWN),
    }
}
