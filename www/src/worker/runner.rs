//! Carries out jobs. It runs in a worker, and in tests without one.

use super::tracing::{self, Tracer};
use super::{
    Download, Export, Job, Message, QueryItem, QueryKind, Reading, Reply, Task, decode, questions,
};
use petricover::Options;
use petricover::internal::format::{self, Claim, Diagnostic, Document, Locator, Question, petri};
use petricover::internal::net::Layout;
use petricover::internal::net::{Goal, Problem};
use petricover::internal::smt::{Counts, cover_script};
use petricover::internal::{layout, search_over};
use std::sync::Arc;

#[derive(Default)]
pub struct Runner {
    /// The search of the last job, with its stamp, so that Step goes on from there.
    tracer: Option<(u64, Tracer)>,
}

impl Runner {
    pub fn run(&mut self, Job { stamp, task }: Job, problem: &[u8], post: &mut dyn FnMut(Message)) {
        let reply = self.reply(stamp, task, problem, post).unwrap_or(Reply::Unreadable);
        post(Message { stamp, reply, is_last: true });
    }

    /// The last reply, unless the task needs the problem and that cannot be unpacked.
    fn reply(
        &mut self,
        stamp: u64,
        task: Task,
        problem: &[u8],
        post: &mut dyn FnMut(Message),
    ) -> Option<Reply> {
        let problem = || decode::<Problem>(problem).map(Arc::new);
        Some(match task {
            Task::Read { text, target } => {
                Reply::Read(Box::new(format::read(&text, None).map(|d| Reading::new(d, &target))))
            }
            Task::Arrange => Reply::Arranged(layout::complete(&problem()?.net, &Layout::new())),
            Task::Queries(text) => Reply::Queries(queries(&text, &*problem()?)),
            Task::Export { kind, has_target, layout } => {
                Reply::File(export(kind, problem()?, has_target, layout)?)
            }
            Task::Answer(question) => {
                let answer = questions::answer(&*problem()?, &question);
                Reply::Answer(question, answer)
            }
            Task::Auto => Reply::Decided(tracing::ending(
                &search_over(problem()?, &Options::default()).finish(),
            )),
            Task::Search { settings, have, until } => {
                let resumed = self
                    .tracer
                    .take()
                    .filter(|(old, tracer)| *old == stamp && tracer.can_resume_at(have));
                let mut tracer = match resumed {
                    Some((_, tracer)) => tracer,
                    None => Tracer::new(problem()?, settings),
                };
                let last = tracer.run(have, until, &mut |batch| {
                    post(Message { stamp, reply: Reply::Columns(batch), is_last: false })
                });
                self.tracer = last.ending.is_none().then_some((stamp, tracer));
                Reply::Columns(last)
            }
        })
    }
}

fn queries(text: &str, problem: &Problem) -> Result<Vec<QueryItem>, String> {
    let id = |place| problem.net.place(place).id.as_str();
    let mut locator = Locator::new(text);
    let item = |claim: Claim| {
        let kind = match claim.question() {
            Ok(Question::Cover { targets, holds_if_covered }) => QueryKind::Target {
                expression: petri::spell_target(&targets, id),
                holds_if_covered,
            },
            Ok(Question::Bound(places)) => QueryKind::Bound(petri::spell_side(
                &places.iter().map(|&p| (p, 1)).collect::<Vec<_>>(),
                id,
            )),
            Err(refusal) => {
                QueryKind::Refused(locator.describe(&Diagnostic { help: None, ..refusal }))
            }
        };
        QueryItem { id: claim.id, kind }
    };
    let queries =
        format::read_queries(text, &problem.net, None).map_err(|error| error.located(text))?;
    Ok(queries.into_iter().map(item).collect())
}

fn export(
    kind: Export,
    problem: Arc<Problem>,
    has_target: bool,
    layout: Layout,
) -> Option<Download> {
    let (extension, content, remarks) = match kind {
        Export::Smt => {
            let goals: Vec<Goal> =
                problem.targets.iter().map(|target| Goal::cover(target)).collect();
            ("smt2", cover_script(&problem, &goals, Counts::Rational), Vec::new())
        }
        Export::Trace { settings, iterations } => {
            ("trace.json", tracing::json(problem, settings, iterations), Vec::new())
        }
        Export::Net(format) => {
            let Problem { system, targets } = Arc::unwrap_or_clone(problem);
            let targets = has_target.then_some(targets);
            let document = Document { system, targets, layout, ..Document::default() };
            let written = format::write(&document, format).ok()?;
            (format.extension(), written.text, written.remarks)
        }
    };
    Some(Download { extension: extension.into(), content, remarks })
}
