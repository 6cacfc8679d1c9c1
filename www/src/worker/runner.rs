//! Carries out jobs. It runs in a worker, and in tests without one.

use super::tracing::{self, Tracer};
use super::{
    Download, Export, Job, JobKind, Message, QueryItem, QueryKind, ReadNet, Reply, Subject, decode,
    exploring, prefixes, questions, survey,
};
use crate::lesson::{Lesson, Marker};
use petricover::Options;
use petricover::internal::format::{self, Document, Locator, Names, Query, Question, petri};
use petricover::internal::logic::StatedTarget;
use petricover::internal::net::{Adjustments, Goal, Layout, System};
use petricover::internal::smt::{Counts, cover_script};
use petricover::internal::{layout, search_for};
use std::sync::Arc;

#[derive(Default)]
pub struct Runner {
    /// The search of the last job, with its stamp, so that Step goes on from there.
    tracer: Option<(u64, Tracer)>,
    marker: Option<Marker>,
}

impl Runner {
    pub fn run(&mut self, Job { stamp, task }: Job, packed: &[u8], post: &mut dyn FnMut(Message)) {
        let reply = self.reply(stamp, task, packed, post).unwrap_or(Reply::Unreadable);
        post(Message { stamp, reply, is_last: true });
    }

    /// The last reply, unless the task needs a net or a target that is not there.
    fn reply(
        &mut self,
        stamp: u64,
        task: JobKind,
        packed: &[u8],
        post: &mut dyn FnMut(Message),
    ) -> Option<Reply> {
        let subject = || decode::<Subject>(packed);
        Some(match task {
            JobKind::Read { text, target } => {
                Reply::Read(Box::new(format::read(&text, None).map(|d| ReadNet::new(d, &target))))
            }
            JobKind::Arrange => Reply::Arranged(layout::complete(
                &subject()?.into_document().drawn_net(),
                &Layout::new(),
            )),
            JobKind::Queries(text) => Reply::Queries(queries(&text, &subject()?.system)),
            JobKind::Export { kind, layout, adjustments } => {
                Reply::File(export(kind, subject()?, layout, adjustments)?)
            }
            JobKind::Answer(question) => {
                let answer = questions::answer(subject()?, &question);
                Reply::Answer(question, answer)
            }
            JobKind::Survey => Reply::Surveyed(survey::survey(&subject()?, &mut |findings| {
                post(Message { stamp, reply: Reply::Surveyed(findings), is_last: false })
            })),
            JobKind::Mark { lesson, hand_in } => {
                let marker = match self.marker.take().filter(|it| it.lesson.text == lesson) {
                    Some(marker) => marker,
                    None => Marker::new(Lesson::read(&lesson)?.ok()?),
                };
                Reply::Marked(hand_in.seal.clone(), self.marker.insert(marker).mark(&hand_in))
            }
            JobKind::ListGraph => Reply::Graph(exploring::list(&subject()?)),
            JobKind::CountGraph => {
                Reply::GraphSize(exploring::count(&subject()?.system, &mut |size| {
                    post(Message { stamp, reply: Reply::GraphSize(size), is_last: false })
                })?)
            }
            JobKind::ListPrefix(order) => {
                Reply::Prefix(order, prefixes::list(&subject()?.system, order))
            }
            JobKind::CountPrefix(order) => {
                Reply::PrefixSize(order, prefixes::count(&subject()?.system, order)?)
            }
            JobKind::Auto => {
                let Subject { system, target, .. } = subject()?;
                decide(&system, target?)
            }
            JobKind::Decide { text, target } => {
                let document = format::read(&text, None).ok()?;
                let (system, net) = (&document.system, &document.system.net);
                if target.is_empty() {
                    return Some(decide(system, document.target?));
                }
                let claims = format::read_queries(&target, &Names::new(net), None).ok()?;
                match claims.first()?.question(net).ok()? {
                    Question::Reach { target, .. } => decide(system, target),
                    Question::Bound(_) | Question::Claim(_) => return None,
                }
            }
            JobKind::Search { settings, may_hand_over, have, until } => {
                let resumed = self
                    .tracer
                    .take()
                    .filter(|(old, tracer)| *old == stamp && tracer.can_resume_at(have));
                let mut tracer = match resumed {
                    Some((_, tracer)) => tracer,
                    None => {
                        let Subject { system, target, .. } = subject()?;
                        Tracer::new(system, target?, settings, may_hand_over)
                    }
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

fn decide(system: &System, target: StatedTarget) -> Reply {
    Reply::Decided(tracing::ending(
        system,
        &search_for(system, target, &Options::default()).finish(),
    ))
}

/// A query's target for the Target field. It stays as written, so that an edit of the net changes it
/// as it would a typed one, unless it has a number that the notation cannot hold.
fn expression(target: &StatedTarget, names: &Names) -> String {
    let net = names.net;
    petri::spell_condition(net, target.condition(), &[])
        .filter(|text| petri::outline_target(text, names).is_ok())
        .unwrap_or_else(|| petri::spell_any_target(net, target, |place| &net.place(place).id))
}

fn queries(text: &str, system: &System) -> Result<Vec<QueryItem>, String> {
    let id = |place| system.net.place(place).id.as_str();
    let names = Names::new(&system.net);
    let mut locator = Locator::new(text);
    let item = |claim: Query| {
        let kind = match claim.question(&system.net) {
            Ok(Question::Reach { target, holds_if_reached }) => {
                QueryKind::Target { expression: expression(&target, &names), holds_if_reached }
            }
            Ok(Question::Bound(places)) => QueryKind::Bound(petri::spell_side(
                &places.iter().map(|&p| (p, 1)).collect::<Vec<_>>(),
                id,
            )),
            Ok(Question::Claim(claim)) => {
                match petri::spell_formula(&system.net, claim.written()) {
                    Some(formula) => QueryKind::Claim(formula.into()),
                    None => QueryKind::Refused("places have taken a keyword that it needs".into()),
                }
            }
            Err(refusal) => {
                QueryKind::Refused(locator.describe(&refusal.with(|it| it.help = None)))
            }
        };
        QueryItem { id: claim.id, kind }
    };
    let queries = format::read_queries(text, &names, None).map_err(|error| error.located(text))?;
    Ok(queries.into_iter().map(item).collect())
}

fn export(
    kind: Export,
    subject: Subject,
    layout: Layout,
    adjustments: Adjustments,
) -> Option<Result<Download, String>> {
    let (extension, content, remarks) = match kind {
        Export::Smt => {
            let problem = subject.into_problem()?;
            let goals: Vec<Goal> =
                problem.targets.iter().map(|target| Goal::cover(target)).collect();
            let relaxed = "inhibitors are left out, and resets and moves may happen at any time";
            let remarks = Vec::from_iter(problem.net.plain().is_none().then(|| relaxed.into()));
            ("smt2", cover_script(&problem.relaxed(), &goals, Counts::Rational), remarks)
        }
        Export::Trace { settings, iterations } => {
            let problem = Arc::new(subject.into_problem()?);
            ("trace.json", tracing::json(problem, settings, iterations), Vec::new())
        }
        Export::Net(format) => {
            match format::write(
                &Document { layout, adjustments, ..subject.into_document() },
                format,
            ) {
                Ok(written) => (format.extension(), written.text, written.remarks),
                Err(refusal) => return Some(Err(refusal.to_string())),
            }
        }
    };
    Some(Ok(Download { extension: extension.into(), content, remarks }))
}
