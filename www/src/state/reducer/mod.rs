//! Passes each action to the parts that it concerns. Those that change the text or open another are
//! in `editing.rs` and `opening.rs`.

mod editing;
mod opening;

use crate::link::Settings;
use crate::state::State;
use crate::state::action::Action;
use crate::state::canvas::{GameAction, Selection, Tool};
use crate::state::practice::PracticeAction;
use crate::state::search::{
    ChartAction, ChartedRun, ForwardView, PropertiesAction, RunAction, RunOrigin, Tab, TreeAction,
    View, ViewAction,
};
use crate::state::shell::{Dialog, EmbeddedPicture, Pane, ShellAction, TOUR, Tour};
use petricover::internal::certificate::Witness;

impl State {
    pub fn reduce(&mut self, action: impl Into<Action>) {
        match action.into() {
            Action::Input(action) => self.reduce_input(action),
            Action::Canvas(action) => self.reduce_canvas(action),
            Action::Run(action) => self.reduce_run(action),
            Action::View(action) => self.reduce_view(action),
            Action::Properties(action) => self.reduce_properties(action),
            Action::Practice(action) => self.reduce_practice(action),
            Action::Lesson(action) => self.reduce_lesson(action),
            Action::Shell(action) => self.reduce_shell(action),
            Action::Worker(action) => self.reduce_worker(action),
        }
    }

    pub(super) fn reduce_run(&mut self, action: RunAction) {
        let scope = self.scope();
        if matches!(action, RunAction::Configure(settings) if settings != self.run.settings) {
            // Another search numbers its reasons otherwise.
            self.views.filter.cause = None;
        }
        if scope.is_forward && action.moves_cursor() {
            // The step's own story takes the place of the node's.
            self.selection.keep_only_pick();
        }
        match action {
            RunAction::Run | RunAction::Reveal if !scope.is_forward => self.views.chart.expect(),
            _ if action.moves_cursor() => self.views.chart.put_away(),
            _ => {}
        }
        self.run.act(action, scope);
        if self.run.cursor(scope) > 0 {
            self.shell.withdraw_tour_offer();
        }
    }

    fn reduce_view(&mut self, action: ViewAction) {
        match action {
            ViewAction::Open(tab) => self.open_tab(tab),
            ViewAction::Show(view) => {
                self.show_view(view);
                self.views.chart.decline();
            }
            ViewAction::ShowForward(view) => {
                self.views.show_forward(view);
                self.open_tab(Tab::Forward);
                self.selection.keep_only_pick();
                let scope = self.scope();
                self.run.follow_tab(scope);
            }
            ViewAction::SelectEvent(event) => self.select(Selection::Event(event)),
            ViewAction::Chart(action) => self.reduce_chart(action),
            ViewAction::Select(marking) => {
                self.select(marking.map_or(Selection::Nothing, Selection::Element))
            }
            ViewAction::SelectVertex(node) => self.select(Selection::Vertex(node)),
            ViewAction::ReplayToVertex => {
                let forward = self.forward();
                self.replay(forward.graph_focus().and_then(|node| forward.run_to(node)));
            }
            ViewAction::Watch(watched) => {
                self.open_tab(Tab::Forward);
                self.views.show_forward(ForwardView::Graph);
                let scope = self.scope();
                self.run.watch(watched, scope);
            }
            ViewAction::LightStep(step) => {
                let question = self.proof_question();
                self.answers.light_step(question, step);
            }
            ViewAction::Tree(TreeAction::ToggleLineByLine) => {
                self.views.tree.is_line_by_line ^= true;
                let scope = self.scope();
                self.run.finish_iteration(scope);
            }
            ViewAction::Tree(TreeAction::ToggleSpared) => {
                self.views.tree.shows_spared ^= true;
                self.views.tree.hides_pruned = false;
                let scope = self.scope();
                self.run.follow_view(scope);
            }
            ViewAction::Tree(TreeAction::TogglePruned) => {
                self.views.tree.hides_pruned ^= true;
                self.views.tree.shows_spared = false;
                let scope = self.scope();
                self.run.follow_view(scope);
            }
            ViewAction::Turn(direction) => self.views.direction = Some(direction),
            ViewAction::BasisForm(form) => self.views.basis_form = form,
            ViewAction::Filter(filter) => self.views.filter = filter,
            ViewAction::Against(parameter) => self.views.against = parameter,
            ViewAction::Measure(measure) => self.views.measure = measure,
            ViewAction::SetPace(pace) => self.views.set_pace(pace),
            ViewAction::SetAxes(axes) => self.views.axes = Some(axes),
            ViewAction::SetNotation(notation) => self.views.notation = notation,
        }
    }

    fn reduce_chart(&mut self, action: ChartAction) {
        match action {
            ChartAction::Open(origin) => {
                if self.views.tab() == Tab::YourTurn {
                    self.open_tab(Tab::Backward);
                }
                self.views.chart.open(origin);
                self.shell.panes.turn = Pane::Search;
                if let Some(pick) = origin.pick() {
                    let rows = self.properties_tab().rows();
                    self.properties.pick(Some(pick), &rows);
                }
                // A replay of this very run goes on, but any other game would take the chart.
                if origin != RunOrigin::Game && self.charted().is_none_or(|it| it.origin != origin)
                {
                    self.end_game();
                }
            }
            ChartAction::Close => self.views.chart.decline(),
            ChartAction::SetForm(form) => self.views.chart.form = form,
            ChartAction::Select(firings) => {
                let Some(charted) = self.charted() else { return };
                if charted.fired.is_none() {
                    self.canvas.replay(charted.model.system(), &charted.run, charted.lasso);
                }
                self.canvas.is_folded = false;
                self.play(GameAction::SeekFiring(firings));
            }
        }
    }

    /// What was selected or set in motion in one tab means nothing in another.
    fn open_tab(&mut self, tab: Tab) {
        if !self.views.can_open(tab) {
            return;
        }
        if tab == Tab::YourTurn && !self.practice_tab().rules.sets_task {
            let left = self.search();
            self.practice.take_up(&left);
        }
        self.views.open(tab);
        self.selection.keep_only_pick();
        let scope = self.scope();
        self.run.follow_tab(scope);
        self.take_practice_answers();
    }

    fn show_view(&mut self, view: View) {
        self.views.show(view);
        self.open_tab(Tab::Backward);
        let scope = self.scope();
        self.run.follow_view(scope);
        // The search without pruning goes on for longer, and Growth is there to show that.
        if view == View::Growth {
            self.run.run_on_with_baseline(scope);
        }
    }

    fn select(&mut self, selection: Selection) {
        self.selection = selection;
        self.end_game();
    }

    /// The token game would hide what a view has to show on the net.
    fn end_game(&mut self) {
        if self.canvas.tool == Tool::Fire {
            self.use_tool(Tool::Select);
        }
    }

    fn use_tool(&mut self, tool: Tool) {
        self.canvas.use_tool(tool, self.input.model.as_deref(), &mut self.selection);
    }

    /// Plays a run on the net, if there is one. Returns whether there is.
    fn replay(&mut self, run: Option<Witness>) -> bool {
        let Some((model, run)) = self.input.current().zip(run) else { return false };
        self.canvas.replay(model.system(), &run, None);
        self.shell.panes.turn = Pane::Net;
        true
    }

    fn reduce_properties(&mut self, action: PropertiesAction) {
        let rows = self.properties_tab().rows();
        match action {
            PropertiesAction::Show(sheet) => {
                self.open_tab(Tab::Properties);
                self.properties.sheet = sheet;
                self.views.chart.put_away();
                self.properties.pick = None;
                self.end_game();
            }
            PropertiesAction::Pick(pick) => {
                self.properties.pick(pick, &rows);
                self.end_game();
            }
            PropertiesAction::Reveal(count) => {
                self.properties.reveal(count, &rows);
                self.end_game();
            }
            PropertiesAction::Replay(origin) => {
                if let Some(own) = ChartedRun::own(origin, &self.forward(), &self.properties_tab())
                {
                    self.canvas.replay(own.model.system(), &own.run, own.lasso);
                    self.shell.panes.turn = Pane::Net;
                    self.properties.pick = origin.pick();
                    self.selection = Selection::Nothing;
                }
            }
            PropertiesAction::Certify(pick) => {
                self.properties.pick(Some(pick), &rows);
                self.reduce_shell(ShellAction::OpenDialog(Some(Dialog::Certificate)));
            }
            PropertiesAction::TypeClaim(text) => self.properties.claim = text,
            PropertiesAction::Ask { text, exact } => {
                self.properties.ask = text;
                self.properties.ask_exactly = exact;
            }
            PropertiesAction::AskBound(places) => self.properties.bound = places,
        }
    }

    fn reduce_practice(&mut self, action: PracticeAction) {
        if !matches!(action, PracticeAction::Type(_)) {
            // The token game would hide what the net has to show.
            self.use_tool(Tool::Select);
        }
        if matches!(action, PracticeAction::BackToOwnNet) {
            return self.resume_own_net();
        }
        let seen = self.practice_tab();
        self.practice.act(action, &seen);
        self.take_practice_answers();
    }

    /// Acts on what the workers have said of the task on show. It is called when an answer comes,
    /// and when the task changes, since its answers may be known from before.
    pub(super) fn take_practice_answers(&mut self) {
        let tab = self.practice_tab();
        if !tab.is_open {
            return;
        }
        self.practice.credit(&tab);
        if let Some((course, task)) = self.course.as_mut().zip(tab.task())
            && tab.practice.only.is_none()
        {
            course.parts = task.count;
        }
        match tab.invented() {
            Some(Ok(text)) => self.open_invented(text),
            Some(Err(cause)) => {
                self.practice.give_up_inventing();
                self.shell.notify(cause);
            }
            None => {}
        }
    }

    fn reduce_shell(&mut self, action: ShellAction) {
        self.shell.act(action.clone());
        match action {
            ShellAction::SetMode(_) => {
                self.canvas.refit();
                self.practice.end_demonstration();
                self.properties.withhold_answers();
                self.take_practice_answers();
            }
            ShellAction::Embed(embedding) => {
                if let Some((tab, view)) = embedding.only.and_then(EmbeddedPicture::home) {
                    self.views.pin(tab, view);
                    let scope = self.scope();
                    self.run.follow_tab(scope);
                }
            }
            ShellAction::Tour(_) => self.show_tour_stop(),
            _ => {}
        }
    }

    pub(super) fn show_tour_stop(&mut self) {
        let Tour::At(number) = self.tour() else { return };
        let Some((stop, model)) = TOUR.get(number).zip(self.input.current()) else { return };
        let element = stop.element(model.net());
        self.shell.panes.rearrange();
        self.shell.panes.turn = if stop.pane == Pane::Net { Pane::Net } else { Pane::Search };
        self.use_tool(if stop.is_played { Tool::Fire } else { Tool::Select });
        self.reduce_run(RunAction::Configure(Settings::default()));
        self.show_view(View::Tree);
        self.reduce_run(RunAction::GoTo(stop.iteration));
        self.selection = element.map_or(Selection::Nothing, Selection::Element);
    }
}
