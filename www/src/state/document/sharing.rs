//! Between the state and what links and saved nets hold.

use crate::address::Opening;
use crate::gallery;
use crate::practice::Exercise;

use crate::state::{Action, Course, InputAction, Model, Selection, Sheet, State, Tab};
use crate::worker::Until;
use petricover::internal::link::Shared;
use petricover::internal::net::{Marking, Node, PlaceId};
use petricover::internal::search::MarkingId;
use std::rc::Rc;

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

impl State {
    /// What to call the net or the lesson in lists and file names.
    pub fn name(&self) -> String {
        let title =
            self.course.as_ref().map(|course| course.lesson.title.chars().take(60).collect());
        title.unwrap_or_else(|| self.net_name())
    }

    pub(in crate::state) fn net_name(&self) -> String {
        let heading = || {
            gallery::heading(&self.input.source.text)
                .map(|heading| heading.0)
                .filter(|title| !title.is_empty())
        };
        let places = || {
            Some(
                self.input
                    .model
                    .as_ref()?
                    .net()
                    .places()
                    .iter()
                    .take(3)
                    .map(|p| p.shown())
                    .collect::<Vec<_>>()
                    .join(", "),
            )
        };
        let name = Some(self.input.title.clone())
            .filter(|title| !title.is_empty())
            .or_else(|| heading().map(Into::into))
            .or_else(places);
        name.filter(|name| !name.is_empty())
            .map_or("Untitled".into(), |name| name.chars().take(60).collect())
    }

    /// What is saved: the lesson with all that was done in it, or the net.
    pub fn work(&self) -> Shared {
        self.course.as_ref().map_or_else(|| self.net_and_settings(), Course::shared)
    }

    /// What a link holds.
    pub fn shared(&self) -> Shared {
        self.course.as_ref().map_or_else(|| self.scene_shown(), Course::shared)
    }

    fn net_and_settings(&self) -> Shared {
        let mut shared = Shared {
            text: self.input.source.text.to_string(),
            target: self.input.source.target.clone(),
            settings: self.settings,
            ..Shared::default()
        };
        if let Some(asked) = &self.input.arrival {
            shared.places = asked.places.clone();
            shared.transitions = asked.transitions.clone();
        }
        let Some(model) = self.current().filter(|_| !self.canvas.is_layout_automatic) else {
            return shared;
        };
        for (&node, &at) in
            self.canvas.layout.iter().filter(|(node, _)| !model.document.layout.contains_key(node))
        {
            let positions = if matches!(node, Node::Place(_)) {
                &mut shared.places
            } else {
                &mut shared.transitions
            };
            positions.insert(node.name(model.net()).id.clone(), at);
        }
        shared
    }

    /// The net and all else that the user sees of it.
    pub(in crate::state) fn scene_shown(&self) -> Shared {
        // Until the net has been read, all is still as its link asked.
        if let Some(asked) = &self.input.arrival {
            let Shared { text, target, settings, .. } = self.net_and_settings();
            return Shared { text, target, settings, ..Shared::clone(asked) };
        }
        let Some(net) = self.current().map(|model| model.net()) else {
            return self.net_and_settings();
        };
        let id = |place: PlaceId| net.place(place).id.clone();
        let exercise = self.practice.exercise;
        Shared {
            tab: (self.tab() != Tab::default()).then(|| self.tab().name().into()),
            view: self
                .sheet()
                .and_then(Sheet::name)
                .or(self.views.chosen.map(|it| it.name()))
                .map(Into::into),
            iteration: self.iteration(),
            graph_step: self.run.forward.step(),
            graph_node: self.graph_focus().map(|node| node.0),
            selection: self
                .selection
                .element()
                .map(|marking| marking.iter().map(|&(place, n)| (id(place), n)).collect()),
            axes: self.views.axes.map(|axes| axes.map(id)),
            ask: self.views.ask.clone(),
            is_ask_exact: self.views.ask_exactly,
            notation: self.views.notation,
            exercise: (exercise != Exercise::default()).then(|| exercise.name().into()),
            attempts: self.practice.begun(),
            task: self.practice.only,
            brief: self.practice.brief.clone(),
            ..self.net_and_settings()
        }
    }

    /// Applies what a link named, now that the names mean something.
    pub(in crate::state) fn arrive(&mut self, model: &Model) {
        let Some(shared) = self.input.arrival.take() else { return };
        self.restore_practice(&shared);
        if !self.run.is_running() {
            self.run.go_to(Until::Iteration(shared.iteration));
        }
        self.run.forward.goal = Until::Iteration(shared.graph_step);
        if let Some(node) = shared.graph_node {
            self.selection = Selection::Vertex(MarkingId(node));
        }
        if shared.selection.is_none()
            && shared.axes.is_none()
            && shared.places.is_empty()
            && shared.transitions.is_empty()
        {
            return;
        }
        let index = model.index();
        let place = |name: &String| {
            if let Node::Place(place) = index.get(&(true, name.as_str()))? {
                Some(*place)
            } else {
                None
            }
        };
        let entries = shared
            .selection
            .as_ref()
            .and_then(|all| all.iter().map(|(name, &n)| Some((place(name)?, n))).collect());
        if let Some(entries) = entries {
            self.selection = Selection::Element(Marking::join(entries));
        }
        self.views.axes = shared
            .axes
            .as_ref()
            .and_then(|[x, y]| Some([place(x)?, place(y)?]))
            .filter(|[x, y]| x != y);
        let named = shared
            .places
            .iter()
            .map(|p| (true, p))
            .chain(shared.transitions.iter().map(|t| (false, t)));
        let positions = named.filter_map(|(is_place, (name, at))| {
            Some((
                *index.get(&(is_place, name.as_str()))?,
                at.map(|v| v.clamp(-99_999_999, 99_999_999)),
            ))
        });
        Rc::make_mut(&mut self.canvas.layout).extend(positions.filter(|_| !model.is_large()));
    }
}
