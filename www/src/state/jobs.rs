//! What each worker should be doing, as a function of the state; and what its replies change.

use super::{Edit, Sheet, State, Status, View};
use crate::drawing::remark_on_file;
use crate::worker::{
    Answer, Ending, Export, Job, JobKind, Lane, Message, QueryKind, Reply, SideQuestion,
};
use petricover::Verdict;
use petricover::internal::continuous::Test;
use petricover::internal::format::Diagnostic;
use std::rc::Rc;

const MOST_ANSWERS: usize = 64;

pub enum WorkerAction {
    Reply(Lane, Box<Message>),
    Failed(Lane),
}

impl State {
    pub(super) fn reduce_worker(&mut self, action: WorkerAction) {
        match action {
            WorkerAction::Reply(lane, message) => self.receive(lane, *message),
            WorkerAction::Failed(lane) => self.fail(lane),
        }
    }

    pub fn job(&self, lane: Lane) -> Option<Job> {
        let run = &self.run;
        let search = |trace: &super::Trace, settings| {
            let task = JobKind::Search { settings, have: trace.columns.len(), until: run.goal };
            self.solvable().filter(|_| trace.lacks(run.goal) && !run.is_stopped()).map(|_| task)
        };
        let task = match lane {
            Lane::Files => self.file_task(),
            Lane::Search if self.is_forward() => self.graph_task(),
            Lane::Search => search(&run.main, self.settings),
            Lane::Baseline => {
                search(&run.baseline, self.baseline_settings()).filter(|_| self.needs_baseline())
            }
            Lane::Auto => {
                let is_wanted = (run.is_auto_revealed() || run.is_running()) && run.needs_auto();
                self.asked().filter(|_| is_wanted).map(|_| JobKind::Auto)
            }
            Lane::Properties => self.survey_task(),
            Lane::Questions => self
                .questions()
                .into_iter()
                .find(|question| self.answer(question).is_none())
                .map(JobKind::Answer),
        };
        Some(Job { stamp: self.stamp(lane), task: task? })
    }

    /// Whether a job under way is still of any use.
    pub fn still_wants(&self, lane: Lane, job: &Job) -> bool {
        let JobKind::Search { until, .. } = job.task else {
            return self.job(lane).as_ref() == Some(job);
        };
        let trace = if lane == Lane::Baseline { &self.run.baseline } else { &self.run.main };
        let is_looking_ahead = !trace.lacks(until);
        job.stamp == self.stamp(lane)
            && !self.run.is_stopped()
            && !(lane == Lane::Search && self.is_forward())
            && (until <= self.run.goal || is_looking_ahead)
    }

    fn stamp(&self, lane: Lane) -> u64 {
        if lane == Lane::Files { self.input.revision } else { self.run.epoch }
    }

    fn file_task(&self) -> Option<JobKind> {
        if self.input.is_reading() {
            return Some(JobKind::Read {
                text: Rc::clone(&self.input.source.text),
                target: self.input.source.target.clone(),
            });
        }
        if let Some(text) = &self.input.pasted {
            return Some(JobKind::Read { text: Rc::clone(text), target: String::new() });
        }
        if let Some(task) = self.marking_task() {
            return Some(task);
        }
        let model = self.current()?;
        let export = || {
            let (layout, adjustments) = (&*self.canvas.layout, &model.document.adjustments);
            let (layout, adjustments) = (layout.clone(), adjustments.clone());
            Some(JobKind::Export { kind: self.shell.export?, layout, adjustments })
        };
        self.canvas
            .is_arranging
            .then_some(JobKind::Arrange)
            .or_else(|| self.input.unread_queries.clone().map(JobKind::Queries))
            .or_else(export)
    }

    /// What explains the selected element: the test that pruned it, or else the full one.
    pub fn why_question(&self) -> Option<SideQuestion> {
        let selected = self.selected()?;
        let test = Test::of(self.settings.prune).filter(|_| selected.status == Status::Pruned);
        let trace = if selected.is_baseline { &self.run.baseline } else { &self.run.main };
        let reason = trace.reason_for_pruning(selected.id, selected.iteration);
        let sum = reason.and_then(|reason| reason.sum.clone());
        Some(SideQuestion::Why(selected.marking, test.unwrap_or(Test::Continuous), sum))
    }

    pub fn ask_question(&self) -> Option<SideQuestion> {
        (!self.views.ask.trim().is_empty()).then(|| SideQuestion::Ask {
            text: self.views.ask.clone(),
            exact: self.views.ask_exactly,
        })
    }

    pub fn bound_question(&self) -> Option<SideQuestion> {
        (!self.views.bound.trim().is_empty()).then(|| SideQuestion::Bound(self.views.bound.clone()))
    }

    fn questions(&self) -> Vec<SideQuestion> {
        let for_view = match self.view() {
            _ if self.current().is_none() => return Vec::new(),
            _ if self.sheet() == Some(Sheet::Ask) => {
                vec![self.ask_question(), self.bound_question()]
            }
            _ if self.sheet() == Some(Sheet::Structure) => vec![Some(SideQuestion::Structure)],
            View::Plane => vec![self.projection().map(|plane| plane.question())],
            View::Growth => vec![self.sweep().and_then(|sweep| sweep.next)],
            _ => Vec::new(),
        };
        let always = [self.why_question()].into_iter().chain(self.practice_questions());
        always.chain(for_view).flatten().collect()
    }

    fn receive(&mut self, lane: Lane, Message { stamp, reply, .. }: Message) {
        if stamp != self.stamp(lane) {
            return;
        }
        match reply {
            Reply::Read(reading) => self.take_reading(*reading),
            Reply::Arranged(layout) => {
                let is_on_request = !self.canvas.layout.is_empty();
                (self.canvas.is_arranging, self.canvas.fits) = (false, self.canvas.fits + 1);
                if is_on_request {
                    self.draw(Edit::Arrange(layout))
                } else {
                    self.canvas.layout = Rc::new(layout)
                }
            }
            Reply::Queries(queries) => {
                self.input.unread_queries = None;
                match queries {
                    Ok(queries) => self.input.queries = Rc::new(queries),
                    Err(error) => {
                        self.shell.notice = Some(format!("The query file cannot be used: {error}"))
                    }
                }
                let first = self
                    .input
                    .queries
                    .iter()
                    .position(|query| !matches!(query.kind, QueryKind::Refused(_)));
                if let Some(index) = first {
                    self.pick_query(index);
                }
            }
            Reply::File(Err(cause)) => {
                self.shell.export = None;
                self.shell.notice = Some(format!("Nothing was exported: {cause}."));
            }
            Reply::File(Ok(mut download)) => {
                if let Some((Export::Net(format), model)) =
                    self.shell.export.take().zip(self.input.model.as_ref())
                {
                    download.remarks.extend(remark_on_file(model, &self.canvas, format));
                }
                self.shell.notice = (!download.remarks.is_empty())
                    .then(|| format!("Exported. Note that {}.", download.remarks.join("; ")));
                self.shell.downloads.push((self.name(), download));
            }
            Reply::Columns(batch) if lane == Lane::Baseline => self.run.baseline.extend(batch),
            Reply::Columns(batch) => self.run.main.extend(batch),
            Reply::Decided(ending) => self.run.auto = Some(Rc::new(ending)),
            Reply::Surveyed(findings) => self.views.properties.findings = Rc::new(findings),
            Reply::Graph(graph) => self.run.forward.take_graph(graph),
            Reply::GraphSize(size) => self.run.forward.take_size(size),
            Reply::Answer(question, answer) => self.remember(question, answer),
            Reply::Marked(seal, scores) => self.take_scores(&seal, Ok(scores)),
            Reply::Unreadable => self.fail(lane),
        }
    }

    fn remember(&mut self, question: SideQuestion, answer: Answer) {
        self.views.answers.truncate(MOST_ANSWERS);
        self.views.answers.insert(0, Rc::new((question, answer)));
    }

    /// Gives up the lane's job, so that it is not tried again and again.
    fn fail(&mut self, lane: Lane) {
        let cause = "the background worker failed, perhaps for lack of memory \
                     or because it could not be loaded";
        let ending = || {
            let sentence = format!("Unknown: {cause}.");
            Some(Rc::new(Ending {
                verdict: Verdict::Unknown,
                sentence,
                provenance: None,
                witness: None,
                certificate: None,
            }))
        };
        match self.job(lane).map(|job| job.task) {
            None => return,
            Some(JobKind::Read { .. }) => self.take_reading(Err(Diagnostic::error(cause))),
            Some(JobKind::Answer(question)) => {
                self.remember(question, Answer::Failed(format!("No answer: {cause}.")))
            }
            Some(JobKind::Search { .. }) if lane == Lane::Baseline => {
                self.run.baseline.ending = ending()
            }
            Some(JobKind::Search { .. }) => self.run.main.ending = ending(),
            Some(JobKind::Survey) => {
                Rc::make_mut(&mut self.views.properties.findings).is_final = true
            }
            Some(JobKind::ListGraph | JobKind::CountGraph) => self.run.forward.fail(),
            Some(JobKind::Auto) => self.run.auto = ending(),
            Some(JobKind::Mark { hand_in, .. }) => {
                return self.take_scores(&hand_in.seal, Err(format!("It is not marked: {cause}.")));
            }
            Some(_) => {
                (self.canvas.is_arranging, self.input.unread_queries, self.shell.export) =
                    (false, None, None)
            }
        }
        self.shell.notice = Some(format!("Your net is unchanged, but {cause}."));
    }
}
