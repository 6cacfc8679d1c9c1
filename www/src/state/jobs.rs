//! What each worker should be doing, as a function of the state; and what its replies change.

use crate::state::State;
use crate::state::action::WorkerAction;
use crate::state::document::Edit;
use crate::state::search::Trace;
use crate::worker::{
    Answer, Download, Ending, Export, Job, JobKind, Lane, Message, QueryItem, QueryKind, Reply,
    SideQuestion,
};
use petricover::internal::format::Diagnostic;
use petricover::internal::net::Layout;
use petricover::{Format, Verdict};
use std::rc::Rc;

impl State {
    pub(super) fn reduce_worker(&mut self, action: WorkerAction) {
        match action {
            WorkerAction::Reply(lane, message) => self.receive(lane, *message),
            WorkerAction::Failed(lane) => self.fail(lane),
        }
    }

    pub fn job(&self, lane: Lane) -> Option<Job> {
        let (run, scope) = (&self.run, self.scope());
        // The search that is only compared with keeps to lists, which Growth and the Tree count.
        let may_hand_over = lane == Lane::Search;
        let search = |trace: &Trace, settings| {
            let (have, until) = (trace.columns.len(), run.goal());
            let task = JobKind::Search { settings, may_hand_over, have, until };
            self.input
                .searchable()
                .filter(|_| trace.lacks(run.goal()) && !run.is_stopped())
                .map(|_| task)
        };
        let task = match lane {
            Lane::Files => self.file_task(),
            Lane::Search if scope.is_forward => run.forward_task(scope),
            Lane::Search => search(&run.main, run.settings),
            Lane::Baseline => {
                search(&run.baseline, run.baseline_settings()).filter(|_| run.needs_baseline(scope))
            }
            Lane::Auto => {
                let is_wanted = (run.is_auto_revealed() || run.is_running()) && run.needs_auto();
                self.input.asked().filter(|_| is_wanted).map(|_| JobKind::Auto)
            }
            Lane::Properties => self.properties_tab().survey_task(),
            Lane::Questions => self
                .questions()
                .into_iter()
                .find(|question| self.answers.to(question).is_none())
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
            && !(lane == Lane::Search && self.scope().is_forward)
            && (until <= self.run.goal() || is_looking_ahead)
    }

    fn stamp(&self, lane: Lane) -> u64 {
        if lane == Lane::Files { self.input.revision } else { self.run.epoch }
    }

    fn file_task(&self) -> Option<JobKind> {
        let marking = || self.course.as_ref()?.marking_task();
        if let Some(task) = self.input.reading_task().or_else(marking) {
            return Some(task);
        }
        let model = self.input.current()?;
        if self.canvas.is_arranging {
            return Some(JobKind::Arrange);
        }
        if let Some(text) = &self.input.unread_queries {
            return Some(JobKind::Queries(Rc::clone(text)));
        }
        Some(JobKind::Export {
            kind: self.shell.export?,
            layout: Layout::clone(&self.canvas.layout),
            adjustments: model.document.adjustments.clone(),
        })
    }

    /// All that the page would like to know beside the search, the most urgent first.
    fn questions(&self) -> Vec<SideQuestion> {
        if self.input.current().is_none() {
            return Vec::new();
        }
        let backward = self.backward();
        let mut questions = Vec::from_iter(backward.why_question());
        questions.extend(self.practice_tab().questions().into_iter().flatten());
        match self.properties_tab().questions() {
            Some(of_sheet) => questions.extend(of_sheet),
            None => questions.extend(backward.view_question()),
        }
        questions
    }

    fn receive(&mut self, lane: Lane, Message { stamp, reply, .. }: Message) {
        if stamp != self.stamp(lane) {
            return;
        }
        let scope = self.scope();
        match reply {
            Reply::Read(reading) => self.take_reading(*reading),
            Reply::Arranged(layout) => self.take_layout(layout),
            Reply::Queries(queries) => self.take_queries(queries),
            Reply::File(file) => self.take_file(file),
            Reply::Columns(batch) => {
                self.run.take_columns(lane, batch, scope);
                if self.run.cursor(scope) > 0 {
                    self.shell.withdraw_tour_offer();
                }
            }
            Reply::Decided(ending) => self.run.auto = Some(Rc::new(ending)),
            Reply::Surveyed(findings) => self.properties.findings = Rc::new(findings),
            Reply::Graph(graph) => self.run.take_graph(graph, scope),
            Reply::GraphSize(size) => self.run.take_graph_size(size, scope),
            Reply::Prefix(order, listing) => self.run.take_prefix(order, listing, scope),
            Reply::PrefixSize(order, size) => self.run.take_prefix_size(order, size),
            Reply::Answer(question, answer) => self.take_answer(question, answer),
            Reply::Marked(seal, scores) => {
                if let Some(course) = &mut self.course {
                    course.take_scores(&seal, Ok(scores));
                }
            }
            Reply::Unreadable => self.fail(lane),
        }
    }

    /// A first layout is only shown. One that the user asked for is an edit.
    pub(super) fn take_layout(&mut self, layout: Layout) {
        self.canvas.is_arranging = false;
        self.canvas.refit();
        if self.canvas.layout.is_empty() {
            self.canvas.layout = Rc::new(layout);
        } else {
            self.draw(Edit::Arrange(layout));
        }
    }

    fn take_queries(&mut self, queries: Result<Vec<QueryItem>, String>) {
        self.input.unread_queries = None;
        match queries {
            Ok(queries) => self.input.queries = Rc::new(queries),
            Err(error) => self.shell.notify(format!("The query file cannot be used: {error}")),
        }
        let is_answerable = |query: &QueryItem| !matches!(query.kind, QueryKind::Refused(_));
        if let Some(first) = self.input.queries.iter().position(is_answerable) {
            self.pick_query(first);
        }
    }

    fn take_file(&mut self, mut file: Result<Download, String>) {
        let is_drawing = matches!(
            self.shell.export,
            Some(Export::Net(Format::Tikz | Format::Dot | Format::Svg))
        );
        if is_drawing
            && self.canvas.is_folded
            && let (Ok(file), Some(model)) = (&mut file, &self.input.model)
        {
            file.remarks.push(format!(
                "the file draws all {} nodes, and only SVG and PNG give the folded picture",
                model.size()
            ));
        }
        self.shell.take_export(self.name(), file);
    }

    fn take_answer(&mut self, question: SideQuestion, answer: Answer) {
        self.answers.remember(question, answer);
        self.take_practice_answers();
    }

    /// Gives up the lane's job, so that it is not tried again and again.
    fn fail(&mut self, lane: Lane) {
        let Some(job) = self.job(lane) else { return };
        let cause = "the background worker failed, perhaps for lack of memory \
                     or because it could not be loaded";
        let unknown = Ending {
            verdict: Verdict::Unknown,
            sentence: format!("Unknown: {cause}."),
            provenance: None,
            witness: None,
            certificate: None,
        };
        let scope = self.scope();
        match job.task {
            JobKind::Read { .. } => self.take_reading(Err(Diagnostic::error(cause))),
            JobKind::Answer(question) => {
                self.take_answer(question, Answer::Failed(format!("No answer: {cause}.")))
            }
            JobKind::Search { .. } => self.run.give_up(lane, unknown, scope),
            JobKind::Survey => Rc::make_mut(&mut self.properties.findings).is_final = true,
            JobKind::ListGraph | JobKind::CountGraph => self.run.give_up_graph(scope),
            JobKind::ListPrefix(_) | JobKind::CountPrefix(_) => self.run.give_up_prefix(scope),
            JobKind::Auto | JobKind::Decide { .. } => self.run.auto = Some(Rc::new(unknown)),
            JobKind::Mark { hand_in, .. } => {
                if let Some(course) = &mut self.course {
                    course.take_scores(&hand_in.seal, Err(format!("It is not marked: {cause}.")));
                }
                // The table of marks says so itself.
                return;
            }
            JobKind::Arrange | JobKind::Queries(_) | JobKind::Export { .. } => {
                self.canvas.is_arranging = false;
                self.input.unread_queries = None;
                self.shell.export = None;
            }
        }
        self.shell.notify(format!("Your net is unchanged, but {cause}."));
    }
}
