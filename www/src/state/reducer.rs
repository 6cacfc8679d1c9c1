//! The one function that changes the state.

use super::run::END;
use super::{Action, Edit, Game, Run, Source, State, Tool, edit};
use crate::worker::QueryKind;
use petricover::internal::format::{self, Format};
use petricover::internal::link::{Shared, View};
use petricover::internal::net::Node;
use std::rc::Rc;

impl State {
    pub fn reduce(&mut self, action: Action) {
        match action {
            Action::Open { title, shared } => self.open(title, *shared),
            Action::OpenFiles(files) => self.open_files(files),
            Action::Type(text, now) => {
                self.change(Source { text: text.into(), ..self.source.clone() }, Some(now))
            }
            Action::SetTarget(target) => {
                self.change(Source { target, ..self.source.clone() }, None)
            }
            Action::PickQuery(index) => self.pick_query(index),
            Action::Draw(edit) => self.draw(edit),
            Action::Arrange => {
                self.is_arranging = self.current().is_some_and(|model| !model.is_large())
            }
            Action::Undo => self
                .history
                .undo(&self.source)
                .into_iter()
                .for_each(|source| self.set_source(source)),
            Action::Redo => self
                .history
                .redo(&self.source)
                .into_iter()
                .for_each(|source| self.set_source(source)),

            Action::UseTool(tool) => self.use_tool(tool),

            Action::Pick(nodes) => {
                self.deselect();
                self.picked = nodes;
            }
            Action::PickArc(arc) => {
                self.deselect();
                self.picked_arc = Some(arc);
            }
            Action::Game(action) => {
                if let Some((game, model)) = self.game.as_mut().zip(self.model.as_ref()) {
                    game.act(model.problem(), action);
                }
            }
            Action::Replay => self.replay(),

            // Steps add up while a worker is still busy with an earlier one.
            Action::Step => self.go_to(self.run.goal.saturating_add(self.can_step().into())),
            Action::Back => self.go_to(self.iteration().saturating_sub(1)),
            Action::GoTo(iteration) => self.go_to(iteration),
            Action::Run => {
                self.run.is_playing = false;
                self.go_to(END);
            }
            Action::Stop => {
                self.run.stop();
                self.run.is_stopped = true;
            }
            Action::TogglePlay => {
                self.run.is_playing = !self.run.is_playing;
                self.go_to(if self.can_step() || !self.run.is_playing {
                    self.iteration()
                } else {
                    0
                });
            }
            Action::SetPace(pace) => self.pace = pace,
            Action::Reveal => (self.run.is_auto_revealed, self.run.is_stopped) = (true, false),
            Action::Configure(settings) if settings == self.settings => {}
            Action::Configure(settings) => {
                self.settings = settings;
                self.run.restart(false);
            }

            Action::Select(selection) => {
                self.deselect();
                self.selection = selection;
                self.use_tool(if self.tool == Tool::Fire { Tool::Select } else { self.tool });
            }
            Action::Show(view) => (self.chosen_view, self.run.is_stopped) = (Some(view), false),
            Action::SetAxes(axes) => self.axes = Some(axes),
            Action::Ask { text, exact } => (self.ask, self.ask_exactly) = (text, exact),
            Action::AskBound(places) => self.bound = places,

            Action::Export(kind) => (self.export, self.dialog) = (Some(kind), None),
            Action::Notify(notice) => self.notice = notice,
            Action::OpenDialog(dialog) => self.dialog = dialog,
            Action::SetMode(mode) => (self.mode, self.fits) = (mode, self.fits + 1),

            Action::Reply(lane, message) => self.receive(lane, *message),
            Action::WorkerFailed(lane) => self.fail(lane),
        }
        self.settle_run();
    }

    fn open(&mut self, title: String, mut shared: Shared) {
        let text = std::mem::take(&mut shared.text);
        let text =
            if text.contains('\r') { text.replace("\r\n", "\n").replace('\r', "\n") } else { text };
        let source = Source { text: text.into(), target: shared.target.clone() };
        *self = Self {
            title,
            tool: if source.text.is_empty() { Tool::Place } else { Tool::Select },
            settings: shared.settings,
            chosen_view: shared.view,
            ask: shared.ask.clone(),
            ask_exactly: shared.is_ask_exact,
            arrival: Some(Rc::new(shared)),
            run: Run { epoch: self.run.epoch + 1, ..Run::default() },
            revision: self.revision,
            opened: self.opened + 1,
            fits: self.fits,
            pace: self.pace,
            mode: self.mode,
            ..Self::default()
        };
        self.set_source(source);
    }

    fn open_files(&mut self, files: Vec<(String, String)>) {
        let (queries, nets): (Vec<_>, Vec<_>) =
            files.into_iter().partition(|file| format::is_query(&file.1));
        let is_too_many = nets.len() > 1 || queries.len() > 1;
        if let Some((name, text)) = nets.into_iter().next() {
            let title = name.rsplit_once('.').map_or(&*name, |parts| parts.0).to_owned();
            self.open(title, Shared { text, ..Shared::default() });
        }
        self.unread_queries = queries.into_iter().next().map(|query| query.1.into());
        if is_too_many {
            self.notice = Some("Only the first net and the first query file were opened.".into());
        }
    }

    fn change(&mut self, source: Source, keystroke: Option<f64>) {
        if source != self.source {
            self.history.record(&self.source, keystroke);
            self.set_source(source);
        }
    }

    pub(super) fn pick_query(&mut self, index: usize) {
        match self.queries.get(index).map(|query| query.kind.clone()) {
            Some(QueryKind::Target { expression, .. }) => {
                self.change(Source { target: expression, ..self.source.clone() }, None)
            }
            Some(QueryKind::Bound(places)) => {
                (self.bound, self.chosen_view) = (places, Some(View::Ask))
            }
            Some(QueryKind::Refused(why)) => {
                self.notice = Some(format!("This query cannot be answered: {why}."))
            }
            None => {}
        }
    }

    pub(super) fn draw(&mut self, change: Edit) {
        let Some(model) = self
            .current()
            .filter(|model| !model.is_large() && self.layout.len() == model.size())
            .cloned()
        else {
            self.notice = Some("The canvas can be edited once the text has no error, if the net is small enough to draw.".into());
            return;
        };
        // An arc that was made of a picked node uses that pick up.
        if self.tool == Tool::Arc && matches!(change, Edit::Weigh(..)) {
            self.picked.clear();
        }
        let format = model.document.format;
        let converts = format != Format::Petri || !self.source.target.is_empty();
        let text = if converts {
            edit::convert(&model.document).into()
        } else {
            Rc::clone(&self.source.text)
        };
        let (text, subject) = match edit::apply(&text, &self.layout, change) {
            Ok(result) => result,
            Err(cause) => return self.notice = Some(cause),
        };
        let fits = self.fits;
        self.change(Source { text: text.into(), target: String::new() }, None);
        self.fits = fits;
        if converts {
            self.notice = Some(format!(
                "To be drawn in, the {} text was converted to the .petri notation. Undo brings it back.",
                format.title()
            ));
        }
        if let Some((name, model)) = subject.zip(self.current()) {
            self.picked =
                Node::all(model.net()).filter(|node| node.name(model.net()).id == name).collect();
        }
    }

    /// A pick and a selected element exclude each other: the fields of a pick edit the initial
    /// marking, so the net must show that one.
    fn deselect(&mut self) {
        (self.picked, self.picked_arc, self.selection) = Default::default();
    }

    fn use_tool(&mut self, tool: Tool) {
        if tool != self.tool {
            (self.tool, self.picked_arc) = (tool, None);
            self.reset_game();
        }
    }

    pub(super) fn reset_game(&mut self) {
        let amount = self.game.as_ref().and_then(|game| game.amount);
        self.game = self
            .model
            .as_ref()
            .filter(|_| self.tool == Tool::Fire)
            .map(|model| Game::new(model.problem(), amount));
    }

    fn replay(&mut self) {
        let witness = self.run.ending().and_then(|ending| ending.witness.as_ref());
        if let Some((model, witness)) = self.current().zip(witness) {
            (self.game, self.tool) = (Some(Game::replay(model.problem(), witness)), Tool::Fire);
        }
    }
}
