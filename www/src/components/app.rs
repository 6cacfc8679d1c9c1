//! Holds the state, and makes the browser follow it.

use super::page::page;
use super::window_events::AppMessage;
use super::{shortcuts, window_events};
use crate::browser::{Persistence, Workers, files, host, reload, storage, window};
use crate::state::{Action, InputAction, Mode, RunAction, ShellAction, State, Tour, read_query};
use gloo_events::EventListener;
use gloo_timers::callback::{Interval, Timeout};
use std::rc::Rc;
use yew::prelude::*;

/// How long Run keeps its suspense before the verdict of `auto` is shown, in milliseconds.
const SUSPENSE: u32 = 1_000;

/// How long a slider rests before workers start, so that its net is drawn first.
const SLIDER_REST: u32 = 90;

pub struct App {
    state: Rc<State>,
    dispatch: Callback<Action>,
    workers: Workers,
    persistence: Persistence,
    memory: reload::Memory,
    player: Option<Player>,
    suspense: Option<Timeout>,
    sliding: Option<Timeout>,
    _listeners: Vec<EventListener>,
}

/// Takes a step every `pace` milliseconds, until it is dropped.
struct Player {
    pace: u32,
    _timer: Interval,
}

impl Component for App {
    type Message = AppMessage;
    type Properties = ();

    fn create(context: &Context<Self>) -> Self {
        let mut app = Self {
            state: Rc::default(),
            dispatch: context.link().callback(AppMessage::Act),
            workers: Workers::default(),
            persistence: Persistence::default(),
            player: None,
            suspense: None,
            sliding: None,
            _listeners: window_events::listen(&context.link().callback(|message| message)),
            // It listens last, so that it sees what leaving the page has committed.
            memory: reload::Memory::default(),
        };
        let query = window().location().search().unwrap_or_default();
        let (mode, embedding, warning) = read_query(&query);
        let mut actions = app.persistence.navigate(true);
        actions.iter_mut().for_each(reload::restore);
        let tour = if storage::has_met_tour() { Tour::Over } else { Tour::Offered };
        let setup =
            [ShellAction::SetMode(mode), ShellAction::Embed(embedding), ShellAction::Tour(tour)];
        actions.extend(warning.map(|it| ShellAction::Warn(Some(it)).into()));
        app.apply(setup.into_iter().map(Action::Shell).chain(actions));
        app
    }

    fn update(&mut self, context: &Context<Self>, message: AppMessage) -> bool {
        if let AppMessage::Act(Action::Input(InputAction::SetParameter(..))) = message {
            let link = context.link().clone();
            self.sliding =
                Some(Timeout::new(SLIDER_REST, move || link.send_message(AppMessage::SliderRests)));
        }
        let actions = match message {
            AppMessage::Act(action) => vec![action],
            AppMessage::SliderRests => {
                self.sliding = None;
                self.workers.start_wanted(&self.state, &self.dispatch);
                Vec::new()
            }
            AppMessage::Navigate => self.persistence.navigate(false),
            AppMessage::StorageChanged => {
                let notice = self.persistence.rescue(&self.state);
                notice
                    .map(|notice| Action::Shell(ShellAction::Warn(Some(notice))))
                    .into_iter()
                    .collect()
            }
            AppMessage::Leave => {
                // Leaving a field commits it, and that saves it.
                host::commit_field();
                Vec::new()
            }
            AppMessage::Key(event) => {
                let (clicker, board) = (self.state.clicker(), self.state.board());
                let has_dialog = self.state.shell.dialog.is_some();
                shortcuts::action(&clicker, &board, has_dialog, &event).into_iter().collect()
            }
        };
        let has_changed = !actions.is_empty();
        if has_changed {
            self.apply(actions);
        }
        has_changed
    }

    fn view(&self, _: &Context<Self>) -> Html {
        page(&self.state, &self.dispatch)
    }
}

impl App {
    fn apply(&mut self, actions: impl IntoIterator<Item = Action>) {
        let was_presenting = self.state.shell.mode == Mode::Presentation;
        let was_offering = self.state.shell.tour == Tour::Offered;
        let state = Rc::make_mut(&mut self.state);
        for action in actions {
            state.reduce(action);
        }
        if was_offering && state.shell.tour != Tour::Offered {
            storage::remember_tour();
        }
        if state.shell.mode != Mode::Embedded
            && let Some(notice) = self.persistence.save(state)
        {
            state.reduce(ShellAction::Warn(Some(notice)));
        }
        for (name, download) in std::mem::take(&mut state.shell.downloads) {
            host::download(&files::file_name(&name, &download.extension), &download.content);
        }
        if was_presenting != (state.shell.mode == Mode::Presentation) {
            host::set_fullscreen(!was_presenting);
        }
        self.workers.end_stale(state);
        if self.sliding.is_none() {
            self.workers.start_wanted(state, &self.dispatch);
        }

        let emit = |action: fn() -> Action| {
            let dispatch = self.dispatch.clone();
            move || dispatch.emit(action())
        };
        let (pace, player) = (state.views.pace(), self.player.take());
        self.player = state.run.is_playing().then(|| {
            player.filter(|old| old.pace == pace).unwrap_or_else(|| Player {
                pace,
                _timer: Interval::new(pace, emit(|| Action::Run(RunAction::Step))),
            })
        });
        let suspense = self.suspense.take();
        // A new problem forgets a reveal, so the wait starts when the text has been read.
        self.suspense = (state.run.is_running() && !state.input.is_reading()).then(|| {
            suspense
                .unwrap_or_else(|| Timeout::new(SUSPENSE, emit(|| Action::Run(RunAction::Reveal))))
        });
        self.memory.follow(&self.state);
    }
}
