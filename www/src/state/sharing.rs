//! Between the state and what links and saved nets hold.

use crate::address::Opening;
use crate::link::Shared;
use crate::practice::Exercise;
use crate::state::State;
use crate::state::action::Action;
use crate::state::canvas::Selection;
use crate::state::course::NewScene;
use crate::state::document::{InputAction, LONGEST_TITLE, Model};
use crate::state::search::{CHART_VIEW, PREFIX_VIEW, RunOrigin, Sheet, Tab};
use petricover::internal::net::{Marking, PlaceId};
use petricover::internal::search::MarkingId;
use petricover::internal::search::prefix::EventId;
use std::cell::LazyCell;

/// What the part of a URL after `#` asks for.
pub enum Address {
    Nothing,
    /// A saved net's id, and the time of an earlier version that is to be restored.
    Saved(String, Option<String>),
    Open(Action),
    Broken(String),
}

pub fn open_fragment(fragment: &str) -> Address {
    let open = |shared| {
        Address::Open(InputAction::Open { title: String::new(), shared: Box::new(shared) }.into())
    };
    match fragment.strip_prefix("net=").map(|rest| (rest, rest.split_once("&restore="))) {
        _ if fragment.is_empty() => Address::Nothing,
        Some((_, Some((id, time)))) => Address::Saved(id.into(), Some(time.into())),
        Some((id, None)) => Address::Saved(id.into(), None),
        None => Opening::read(fragment)
            .and_then(Opening::into_shared)
            .map_or_else(Address::Broken, open),
    }
}

/// What goes out of the page, as a link or as a file.
#[derive(Clone, PartialEq)]
pub struct Outgoing {
    pub name: String,
    pub shared: Shared,
    pub is_lesson: bool,
    /// Its target was given beside the text, so the text alone would arrive without it.
    pub has_outside_target: bool,
}

impl State {
    /// What to call the net or the lesson in lists and file names.
    pub fn name(&self) -> String {
        match &self.course {
            Some(course) => course.lesson.title.chars().take(LONGEST_TITLE).collect(),
            None => self.input.name(),
        }
    }

    /// What is saved: the lesson with all that was done in it, or the net.
    pub fn work(&self) -> Shared {
        self.course().map_or_else(|| self.net_and_settings(), |course| course.shared())
    }

    /// What a link holds.
    pub fn shared(&self) -> Shared {
        self.course().map_or_else(|| self.scene_shown(), |course| course.shared())
    }

    pub fn outgoing(&self) -> Outgoing {
        let is_lesson = self.course.is_some();
        let has_outside_target =
            !is_lesson && !self.input.source.target.is_empty() && self.search().can_run();
        Outgoing { name: self.name(), shared: self.shared(), is_lesson, has_outside_target }
    }

    /// What is on show, without the answers, as a scene for a lesson.
    pub fn new_scene(&self) -> NewScene {
        let mut shared = Shared { attempts: Vec::new(), task: None, ..self.scene_shown() };
        let mut title = self.input.name();
        let practice = self.practice_tab();
        if practice.is_open {
            let Some(task) = practice.task() else {
                let refusal = "This exercise has no task here, so there is nothing to add.";
                return NewScene { title, shared: Err(refusal) };
            };
            shared.task = Some(task.number);
            title = task.title.clone();
        }
        let is_mending = practice.is_open && self.practice.exercise == Exercise::Mend;
        match &shared.brief {
            Some(brief) if is_mending => shared.text = brief.given.clone(),
            _ => shared.brief = None,
        }
        NewScene { title, shared: Ok(shared) }
    }

    fn net_and_settings(&self) -> Shared {
        let mut shared = Shared {
            text: self.input.source.text.to_string(),
            target: self.input.source.target.clone(),
            settings: self.run.settings,
            ..Shared::default()
        };
        if let Some(asked) = &self.input.arrival {
            shared.places = asked.places.clone();
            shared.transitions = asked.transitions.clone();
        }
        if let Some(model) = self.input.current() {
            self.canvas.share(model, &mut shared);
        }
        shared
    }

    /// The net and all else that the user sees of it.
    fn scene_shown(&self) -> Shared {
        // Until the net has been read, all is still as its link asked.
        if let Some(asked) = &self.input.arrival {
            let Shared { text, target, settings, .. } = self.net_and_settings();
            return Shared { text, target, settings, ..Shared::clone(asked) };
        }
        let Some(net) = self.input.current().map(|model| model.net()) else {
            return self.net_and_settings();
        };
        let id = |place: PlaceId| net.place(place).id.clone();
        let exercise = self.practice.exercise;
        Shared {
            tab: (self.views.tab() != Tab::default()).then(|| self.views.tab().name().into()),
            view: self
                .properties_tab()
                .sheet()
                .and_then(Sheet::name)
                .or(self.charted().filter(|it| it.origin == RunOrigin::Verdict).map(|_| CHART_VIEW))
                .or(self.scope().is_prefix.then_some(PREFIX_VIEW))
                .or(self.views.link_name())
                .map(Into::into),
            iteration: self.search().iteration(),
            graph_step: self.run.forward.step(),
            watch: self.forward().watch_for_link(),
            graph_node: self.forward().graph_focus().map(|node| node.0),
            prefix_step: self.run.prefix.step(),
            prefix_event: self.forward().prefix_focus().map(|event| event.0),
            order: self.run.prefix.order,
            selection: self
                .selection
                .element()
                .map(|marking| marking.iter().map(|&(place, n)| (id(place), n)).collect()),
            axes: self.views.axes.map(|axes| axes.map(id)),
            ask: self.properties.ask.clone(),
            is_ask_exact: self.properties.ask_exactly,
            notation: self.views.notation,
            exercise: (exercise != Exercise::default()).then(|| exercise.name().into()),
            attempts: self.practice_tab().begun(),
            task: self.practice.only,
            brief: self.practice.brief.clone(),
            ..self.net_and_settings()
        }
    }

    /// Applies what a link named, now that the names mean something.
    pub(super) fn restore(&mut self, shared: &Shared, model: &Model) {
        let needed = self.practice.restore(shared, &self.input.source.text);
        if let Some(settings) = needed.filter(|_| self.views.tab() == Tab::YourTurn) {
            self.run.settings = settings;
        }
        self.run.restore(shared);
        self.canvas.restore(model, shared);
        if let Some(node) = shared.graph_node {
            self.selection = Selection::Vertex(MarkingId(node));
        }
        if let Some(event) = shared.prefix_event {
            self.selection = Selection::Event(EventId(event));
        }
        // The index of a large net takes a while to build, and most links name no place.
        let index = LazyCell::new(|| model.index());
        let place = |id: &String| index.places.get(id.as_str()).copied();
        let selected = shared.selection.as_ref().and_then(|tokens| {
            tokens.iter().map(|(id, &count)| Some((place(id)?, count))).collect()
        });
        if let Some(entries) = selected {
            self.selection = Selection::Element(Marking::join(entries));
        }
        let axes = shared.axes.as_ref().and_then(|[x, y]| Some([place(x)?, place(y)?]));
        self.views.axes = axes.filter(|[x, y]| x != y);
    }
}
