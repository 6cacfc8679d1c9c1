//! The backward search as a table, as it is done by hand.

use super::{Answer, Converted, Detail, Error, ErrorKind, Event, Options, Problem, elements_of};
use crate::limits::Stop;
use crate::link::Settings;
use crate::net::Notation;
use crate::report::table::{self, Markup, Pass, TableSheet};
use crate::search::{Algorithm, Element, Iteration, Minbottle, Prune};

/// Each iteration's basis, and each new element's predecessor under each transition, marked as
/// new, as above another marking, or as pruned.
#[derive(Clone, Debug)]
pub struct Table {
    problem: Problem,
    settings: Settings,
    inner: table::Table,
    answer: Answer,
}

impl Problem {
    /// Runs the backward search to its end: [`Algorithm::QCover`], unless `options` ask for
    /// [`Algorithm::Backward`]. A table that grows too large to read stops early, and says so.
    ///
    /// It is an error if the net has more than 100 places or 100 transitions, or if the target is
    /// not upward-closed.
    pub fn table(&self, options: &Options) -> Result<Table, Error> {
        self.refuse_other_targets()?;
        let net = &self.posed.system().net;
        let mut inner = table::Table::new(net).map_err(|why| Error::new(ErrorKind::Limit, why))?;
        let prune = match (options.algorithm, &options.solver) {
            (Algorithm::Backward, _) => Prune::None,
            (_, Some(_)) => Prune::Continuous,
            (_, None) => options.prune,
        };
        let answer = self.follow_backward(options, |all| {
            let pruned: &Vec<Element> = &all.pruned.into_iter().map(|dead| dead.0).collect();
            let (added, deferred, removed) = (&all.added, &all.deferred, &all.removed);
            inner.push(net, Pass { added, pruned, deferred, removed });
            !inner.is_cut
        })?;
        let settings =
            Settings { prune, minbottle: options.minbottle.unwrap_or(Some(Minbottle::PAPER)) };
        Ok(Table { problem: self.clone(), settings, inner, answer })
    }

    fn refuse_other_targets(&self) -> Result<(), Error> {
        let refusal = || Error::new(ErrorKind::Unsupported, Stop::NotCoverability.to_string());
        self.is_coverability().then_some(()).ok_or_else(refusal)
    }

    /// Runs the backward search to its end. `take` gets each iteration, until it returns false.
    pub(super) fn follow_backward(
        &self,
        options: &Options,
        mut take: impl FnMut(Iteration) -> bool,
    ) -> Result<Answer, Error> {
        self.refuse_other_targets()?;
        let algorithm = if options.algorithm == Algorithm::Backward {
            Algorithm::Backward
        } else {
            Algorithm::QCover
        };
        let mut search = self
            .search(&options.clone().algorithm(algorithm).sharing(false).detail(Detail::Markings));
        loop {
            let goes_on = match search.advance() {
                Event::Iteration(iteration) => elements_of(iteration).is_none_or(|it| take(it.0)),
                Event::Working => true,
                Event::Done(_) => false,
            };
            if !goes_on {
                return Ok(search.finish());
            }
        }
    }
}

impl Table {
    /// How the search ended.
    pub fn answer(&self) -> &Answer {
        &self.answer
    }

    /// The table as text, as `petricover trace --to` prints it.
    pub fn write(&self, markup: Markup, notation: Notation) -> Converted {
        let sheet = TableSheet {
            table: &self.inner,
            system: self.problem.posed.system(),
            settings: self.settings,
            verdict: self.answer.verdict(),
            notation,
        };
        let mut written = sheet.write(markup);
        if self.inner.is_cut {
            let next = self.inner.rows.len();
            written.remarks.push(format!("the table stops before iteration {next}, for its size"));
        }
        Converted { text: written.text, remarks: written.remarks }
    }
}
