//! The way of a change: from the editor or the canvas into the text, and from the text that was
//! read to the parts that depend on it.

use crate::lesson::Lesson;
use crate::state::State;
use crate::state::canvas::{CanvasAction, GameAction, Popup, Selection, Tool};
use crate::state::document::{
    ArcKey, ClaimEdit, Edit, History, InputAction, Model, Restored, Source, Version, edit,
};
use crate::state::search::{Pick, PropertiesAction, RunAction, RunOrigin, Sheet, Tab};
use crate::state::shell::{Divider, Pane};
use crate::worker::{AskedClaim, QueryKind, ReadNet};
use petricover::internal::format::{Diagnostic, Format, petri};
use petricover::internal::net::{Net, Node};
use std::rc::Rc;

impl State {
    pub(super) fn reduce_input(&mut self, action: InputAction) {
        self.shell.notice = None;
        match action {
            InputAction::Open { title, shared } => self.open(title, *shared),
            InputAction::OpenFiles(files) => self.open_files(files),
            InputAction::Type(text, _) if matches!(Lesson::read(&text), Some(Ok(_))) => {
                self.open_text(String::new(), text)
            }
            InputAction::Type(text, now) => {
                let old_lines = self.input.source.text.lines().count();
                let is_pasted = text.lines().count().abs_diff(old_lines) > 1;
                let share = (!is_pasted).then(|| self.arrangement().share(Divider::Left));
                self.shell.panes.keep_room_for_typing(share);
                self.input.expect_typing();
                self.change(self.input.source.with_text(text), Some(now));
            }
            InputAction::SetTarget(typed)
                if self.input.current().is_some_and(|it| it.is_claim(&typed)) =>
            {
                self.properties.claim = typed;
                self.reduce_properties(PropertiesAction::Show(Sheet::Overview));
                self.shell.panes.turn = Pane::Search;
                self.shell.notify("That speaks of whole runs, so it is no target. It now stands in the field Claim.");
            }
            InputAction::EditClaims(edit) => {
                match self.input.with_claim_edit(&edit, &self.canvas.layout) {
                    Ok(source) => {
                        let format = self.input.current().map(|model| model.document.format);
                        if let Some(format) = format.filter(|&format| format != Format::Petri) {
                            self.shell.notify(conversion("To hold that line", format));
                        }
                        if matches!(edit, ClaimEdit::Add(_)) {
                            self.properties.claim.clear();
                        }
                        self.change(source, None);
                    }
                    Err(cause) => self.shell.notify(cause),
                }
            }
            InputAction::SetTarget(target) => {
                self.input.expect_typing();
                self.change(self.input.source.with_target(target), None);
            }
            InputAction::SetParameter(name, value, now) => match self.input.slide(&name, value) {
                Ok(source) => {
                    self.change(source, Some(now));
                    self.reduce_run(RunAction::Run);
                }
                Err(error) => self.shell.notify(format!("Nothing changed: {error}.")),
            },
            InputAction::PickQuery(index) => self.pick_query(index),
            InputAction::Undo => self.travel(History::undo),
            InputAction::Redo => self.travel(History::redo),
        }
    }

    pub(super) fn reduce_canvas(&mut self, action: CanvasAction) {
        match action {
            CanvasAction::Draw(edit) => self.draw(edit),
            CanvasAction::Arrange => match self.input.current().filter(|it| !it.is_large()) {
                Some(model) => match model.periodic_layout() {
                    Some(periodic) => self.take_layout(periodic),
                    None => self.canvas.is_arranging = true,
                },
                None => self.canvas.is_arranging = false,
            },
            CanvasAction::ArrangeByLanes => {
                if let Some(layout) = self.input.current().and_then(|it| it.lane_layout()) {
                    self.take_layout(layout.clone());
                }
            }
            CanvasAction::UseTool(tool) => self.use_tool(tool),
            CanvasAction::Pick(nodes) => self.selection = Selection::of_nodes(nodes),
            CanvasAction::PickArc(arc) => self.selection = Selection::Arc(arc),
            CanvasAction::PickAll => {
                self.canvas.idle = Rc::default();
                self.selection = Selection::of_nodes(self.canvas.layout.keys().copied().collect());
            }
            CanvasAction::ShowIdle => {
                self.canvas.idle = Rc::default();
                self.canvas.refit();
            }
            CanvasAction::Fold(is_folded) => {
                self.use_tool(Tool::Select);
                self.canvas.is_folded = is_folded;
                if self.selection.is_pick() {
                    self.selection = Selection::Nothing;
                }
            }
            CanvasAction::Unfold(families) => {
                self.canvas.is_folded = false;
                if let Some(model) = &self.input.model {
                    self.selection = Selection::of_nodes(model.members(&families));
                }
            }
            CanvasAction::WriteOut => self.write_out(),
            CanvasAction::Duplicate => {
                let model = self.input.model.as_ref();
                if let Some(text) = model.and_then(|model| self.canvas.copy(model, &self.selection))
                {
                    self.draw(Edit::Paste(text, None));
                }
            }
            CanvasAction::Paste(text, at) => self.paste(text, at),
            CanvasAction::Open(Some(Popup::Weight(arc))) if !arc.kind.has_weight() => {}
            CanvasAction::Open(popup) => self.canvas.open(popup),
            CanvasAction::Commit(text) => self.commit_popup(text),
            CanvasAction::Game(action) => self.play(action),
            CanvasAction::Fire(transition) => {
                self.use_tool(Tool::Fire);
                self.selection = Selection::Nothing;
                self.play(GameAction::Fire(transition));
            }
            CanvasAction::Replay => {
                self.views.chart.expect();
                self.replay(self.run.ending().and_then(|ending| ending.witness.clone()));
            }
        }
    }

    /// Makes a move of the token game, which an exercise and the graph may follow.
    pub(super) fn play(&mut self, action: GameAction) {
        let practice = self.practice_tab();
        let Some((game, model)) = self.canvas.game.as_mut().zip(self.input.model.as_ref()) else {
            return;
        };
        game.act(&model.document, action);
        self.practice.take_moves(game, &practice);
        if self.views.tab() == Tab::Forward {
            self.run.forward.follow_game(game);
        }
    }

    /// Applies the text of the open field. A text that is refused leaves it open.
    fn commit_popup(&mut self, text: String) {
        let Some(popup) = self.canvas.popup else { return };
        let before = self.input.current().and_then(|model| popup.text(model.net()));
        if before.as_ref() == Some(&text) {
            return self.canvas.popup = None;
        }
        match popup.edit(text) {
            Some(Ok(edit)) => self.draw(edit),
            Some(Err(cause)) => self.shell.notify(cause),
            None => {}
        }
    }

    pub(in crate::state) fn draw(&mut self, change: Edit) {
        let is_drawn =
            |model: &&Rc<Model>| !model.is_large() && self.canvas.layout.len() == model.size();
        let Some(model) = self.input.current().filter(is_drawn).cloned() else {
            return self.shell.notify(
                "The canvas can be edited once the text has no error, \
                 if the net is small enough to draw.",
            );
        };
        // An arc that was made of a picked node uses that pick up.
        if self.canvas.tool == Tool::Arc
            && matches!(change, Edit::Weigh(..))
            && !self.selection.nodes().is_empty()
        {
            self.selection = Selection::Nothing;
        }
        if model.document.unfolded.is_some() {
            self.draw_on_family(&model, change);
        } else if model.document.format == Format::Petri {
            self.draw_in(&model, &self.input.source.clone(), change);
        } else {
            self.draw_in_converted(&model, change);
        }
    }

    /// Replaces the text of another format by a `.petri` text, and edits that.
    fn draw_in_converted(&mut self, model: &Model, change: Edit) {
        let source = match edit::convert(&model.document) {
            Ok(text) => Source { text: text.into(), target: String::new() },
            Err(cause) => return self.shell.notify(cause),
        };
        self.draw_in(model, &source, change);
        self.shell
            .notice
            .get_or_insert_with(|| conversion("To be drawn in", model.document.format));
    }

    /// `source` is the model in the `.petri` notation, without loops.
    fn draw_in(&mut self, model: &Model, source: &Source, change: Edit) {
        let recast = if let Edit::Recast(arc, new) = change { Some(arc.recast(new)) } else { None };
        let edited = match edit::apply(source, &self.canvas.layout, change) {
            Ok(edited) => edited,
            Err(cause) => return self.shell.notify(cause),
        };
        let fits = self.canvas.fits;
        self.change(edited.source, None);
        self.canvas.fits = fits;
        self.canvas.popup = None;
        if self.is_net_fixed() {
            return;
        }
        self.canvas.remark = (!edited.remarks.is_empty()).then(|| edited.remarks.join(" "));
        self.shell.notice = self.canvas.remark.clone();
        let Some(net) = self.input.current().map(|model| model.net()) else { return };
        if let Some(arc) = recast {
            self.selection =
                same_arc(arc, model.net(), net).map_or(Selection::Nothing, Selection::Arc);
        } else if !edited.subjects.is_empty() {
            let named = Node::all(net).filter(|node| edited.subjects.contains(&node.name(net).id));
            self.selection = Selection::of_nodes(named.collect());
        }
    }

    /// Replaces the text by one without loops or colours, and makes the edit that was waiting.
    fn write_out(&mut self) {
        let (Some(change), Some(model)) = (self.canvas.waiting.take(), self.input.current()) else {
            return;
        };
        let model = Rc::clone(model);
        if model.document.format != Format::Petri {
            return self.draw_in_converted(&model, change);
        }
        let Source { text, target } = &self.input.source;
        // A field with an error stays as it is.
        let target = model.document.written_out_target(target).unwrap_or_else(|_| target.clone());
        match petri::written_out(text) {
            Ok(text) => self.draw_in(&model, &Source { text: text.into(), target }, change),
            Err(error) => self.shell.notify(format!("Nothing changed: {error}.")),
        }
    }

    /// A move is noted beside the loops. Any other edit waits for leave to write the net out.
    fn draw_on_family(&mut self, model: &Model, change: Edit) {
        let (moved, is_all) = match change {
            Edit::Move(moved) => (moved, false),
            Edit::Arrange(all) => (all, true),
            other => return self.canvas.put_off(other),
        };
        if model.document.format != Format::Petri {
            // This text cannot hold the positions, so they are saved beside it.
            self.input.record_move(&self.canvas.layout);
            return self.canvas.move_nodes(&moved);
        }
        match model.text_with_moves(&self.input.source.text, &moved, is_all) {
            Some(text) => self.change(self.input.source.with_text(text), None),
            None => self.canvas.waiting = Some(Edit::Move(moved)),
        }
    }

    pub(in crate::state) fn pick_query(&mut self, index: usize) {
        match self.input.queries.get(index).map(|query| query.kind.clone()) {
            Some(QueryKind::Target { expression, .. }) => {
                self.change(self.input.source.with_target(expression), None)
            }
            Some(QueryKind::Bound(places)) => {
                self.properties.bound = places;
                self.reduce_properties(PropertiesAction::Show(Sheet::Ask));
            }
            Some(QueryKind::Claim(formula)) => {
                self.reduce_properties(PropertiesAction::Show(Sheet::Overview));
                let (tab, asked) = (self.properties_tab(), AskedClaim::Queried(formula));
                let row = tab.claims().into_iter().find(|row| row.asked == asked);
                self.properties.pick = row.map(|row| Pick::Claim(row.id));
            }
            Some(QueryKind::Refused(why)) => {
                self.shell.notify(format!("This query cannot be answered: {why}."))
            }
            None => {}
        }
    }

    fn travel(&mut self, step: fn(&mut History, Version) -> Option<Version>) {
        match self.input.travel(step, &self.canvas.layout) {
            Some(Restored::Positions(layout)) => self.canvas.layout = layout,
            Some(Restored::Source(source)) => self.set_source(source),
            None => {}
        }
    }

    /// A change that Undo takes back. `keystroke` is its time, if it may be one of a burst.
    fn change(&mut self, source: Source, keystroke: Option<f64>) {
        if self.is_net_fixed() {
            self.shell.notify("This net belongs to the task, so it stays as it is.");
        } else if source != self.input.source {
            self.input.record_change(&self.canvas.layout, keystroke);
            self.set_source(source);
        }
    }

    pub(super) fn set_source(&mut self, source: Source) {
        self.canvas.open(None);
        match self.input.set_source(source) {
            Some(reading) => self.adopt(reading),
            None => self.run.halt(),
        }
    }

    /// Takes what was read of the source.
    pub(super) fn adopt(&mut self, reading: Result<ReadNet, Diagnostic>) {
        // A Run that was pressed while the text was being read is meant for the new problem.
        let keeps_running = self.input.is_reading() && self.run.is_running();
        let Some(succession) = self.input.adopt(reading) else {
            self.canvas.is_arranging = false;
            self.run.halt();
            return self.shell.panes.show_imported_text();
        };
        let model = &*succession.model;
        if let Some(before) = &succession.before {
            self.views.keep_view(before);
        }
        if succession.is_another_problem() {
            self.forget_problem(keeps_running);
        }
        self.canvas.follow(&succession, &mut self.selection);
        let arrival = self.input.arrival.take();
        if let Some(shared) = &arrival {
            self.restore(shared, model);
            // Only Properties has anything to say of such a net.
            let has_only_claims =
                model.document.target.is_none() && !model.document.claims.is_empty();
            if has_only_claims && shared.tab.is_none() && shared.view.is_none() {
                self.open_tab(Tab::Properties);
            }
        }
        self.canvas.complete_layout(model);
        let scope = self.scope();
        self.run.follow_text(scope);
        if arrival.is_some() {
            if self.views.chart.is_open_on(RunOrigin::Verdict) {
                self.reduce_run(RunAction::Reveal);
            }
            self.show_tour_stop();
        }
    }

    fn forget_problem(&mut self, keeps_running: bool) {
        self.run.restart(keeps_running);
        // Nodes alone are followed into another problem, by their names.
        if self.selection.nodes().is_empty() {
            self.selection = Selection::Nothing;
        }
        self.views.forget_problem();
        self.answers.forget_problem();
        self.properties.forget_problem();
        self.practice.forget_answers();
        self.canvas.reset_game(self.input.model.as_deref());
    }
}

fn conversion(purpose: &str, format: Format) -> String {
    let format = format.title();
    format!(
        "{purpose}, the {format} text was converted to the .petri notation. Undo brings it back."
    )
}

/// Finds an arc of `old` in `new` by the names of its ends, since an edit may number them anew.
fn same_arc(arc: ArcKey, old: &Net, new: &Net) -> Option<ArcKey> {
    let find = |end: Node| Node::all(new).find(|it| it.name(new).shown() == end.name(old).shown());
    let [from, to] = arc.ends().map(find);
    Some(ArcKey { kind: arc.kind, ..ArcKey::between(from?, to?)? })
}
