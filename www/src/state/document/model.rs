//! From text to a net with a position for each node.

use super::input::ReadStatus;
use crate::state::{PropertiesState, Selection, Source, State};
use crate::worker::{Folded, ReadNet, Subject};
use petricover::internal::format::{self, Diagnostic, Document, Format, petri};
use petricover::internal::layout;
use petricover::internal::net::{Layout, Marking, Net, Node, PlaceId, System};
use std::cell::OnceCell;
use std::collections::HashMap;
use std::rc::Rc;

/// A larger net is shown a neighbourhood at a time.
pub const MOST_DRAWN: usize = 400;
/// Up to these sizes the page is quicker than a round trip to a worker.
const MOST_BYTES_READ_IN_PAGE: usize = 64_000;
const MOST_ARRANGED_IN_PAGE: usize = 12;

const MOST_IDLE: usize = 5;

pub struct Model {
    pub document: Document,
    /// The net without the complements of its capacities.
    pub drawn: Net,
    /// The [`Subject`], packed for the workers.
    pub packed: Vec<u8>,
    pub folded: Option<Folded>,
    /// Worked out when it is first drawn.
    pub(super) folded_layout: OnceCell<Rc<Layout>>,
}

/// A model never changes, so one is told from another by where it lies, at no cost.
impl PartialEq for Model {
    fn eq(&self, other: &Self) -> bool {
        std::ptr::eq(self, other)
    }
}

impl std::borrow::Borrow<System> for Model {
    fn borrow(&self) -> &System {
        self.system()
    }
}

impl Model {
    pub(super) fn new(document: Document, folded: Option<Folded>) -> Self {
        Self {
            packed: Subject::pack(&document),
            drawn: document.drawn_net(),
            document,
            folded,
            folded_layout: OnceCell::new(),
        }
    }

    pub fn system(&self) -> &System {
        &self.document.system
    }

    /// The minimal markings of the target, if it is one that is to be covered.
    pub fn targets(&self) -> Option<&[Marking]> {
        self.document.markings()
    }

    pub fn net(&self) -> &Net {
        &self.document.system.net
    }

    pub fn size(&self) -> usize {
        self.drawn.places().len() + self.drawn.transitions().len()
    }

    pub fn is_large(&self) -> bool {
        self.size() > MOST_DRAWN
    }

    /// The places with no arc, token or part in the target, if they would crowd the others out.
    fn idle_places(&self) -> Vec<Node> {
        let (net, targets) = (&self.drawn, self.targets().unwrap_or_default());
        let is_idle = |&place: &PlaceId| {
            net.attached(place).next().is_none()
                && !self.system().start(place).is_marked()
                && targets.iter().all(|target| target.count(place) == 0)
        };
        let idle: Vec<Node> = net.place_ids().filter(is_idle).map(Node::Place).collect();
        if idle.len() > MOST_IDLE && !net.transitions().is_empty() { idle } else { Vec::new() }
    }

    /// Finds nodes by whether they are places, and by id.
    pub(super) fn index(&self) -> HashMap<(bool, &str), Node> {
        Node::all(&self.drawn).map(|node| (self.key(node), node)).collect()
    }

    fn key(&self, node: Node) -> (bool, &str) {
        (matches!(node, Node::Place(_)), &node.name(self.net()).id)
    }
}

impl State {
    pub(super) fn set_source(&mut self, source: Source) {
        self.input.source = source;
        self.input.revision += 1;
        (self.canvas.popup, self.canvas.waiting) = (None, None);
        let text = Rc::clone(&self.input.source.text);
        if !petri::is_shorter_than(&text, MOST_BYTES_READ_IN_PAGE)
            || format::detect(&text) != Format::Petri
        {
            self.input.status =
                if self.input.shows_error() { ReadStatus::Retrying } else { ReadStatus::Reading };
            self.run.stop();
        } else {
            // Whatever a worker is still reading is out of date.
            self.input.status = ReadStatus::Read;
            let document = petri::read(&text);
            self.adopt(document.map(|document| ReadNet::new(document, &self.input.source.target)));
        }
    }

    pub(super) fn adopt(&mut self, reading: Result<ReadNet, Diagnostic>) {
        // A Run that was pressed while the text was being read is meant for the new problem.
        let keeps_running = self.input.is_reading() && self.run.is_running();
        let ReadNet { mut document, target_error, folded } = match reading {
            Ok(reading) => reading,
            Err(error) => {
                (self.input.status, self.canvas.is_arranging) = (ReadStatus::Failed(error), false);
                return self.run.stop();
            }
        };
        (self.input.status, self.input.target_error) = (ReadStatus::Read, target_error);
        document.make_room();
        let model = Rc::new(Model::new(document, folded));
        let opens_folded = model.document.format != Format::Petri || model.is_large();
        self.canvas.is_folded = model.folded.is_some()
            && (self.canvas.is_folded || self.input.model.is_none() && opens_folded);
        if self.input.model.is_some() {
            // Another view may suit the edited net, but only the user changes the view.
            self.views.chosen = Some(self.view());
        }
        let before = self.input.model.replace(Rc::clone(&model));
        if before.as_ref().is_none_or(|old| old.packed != model.packed) {
            self.forget_problem(keeps_running);
        }
        self.carry_over(before.as_deref(), &model);
        if let Some(layout) = self.input.restored.take() {
            self.canvas.layout = layout;
        }
        self.arrive(&model);
        self.complete_layout(&model);
    }

    fn forget_problem(&mut self, keeps_running: bool) {
        self.run.restart(keeps_running);
        // Nodes alone are followed into another problem, by their names.
        if self.selection.nodes().is_empty() {
            self.selection = Selection::Nothing;
        }
        self.views.axes = None;
        // These bring their own net, and a slider would have them all worked out again.
        self.views.answers.retain(|known| known.0.brings_its_net());
        self.views.properties = PropertiesState::on(self.views.properties.sheet);
        self.views.filter = Default::default();
        self.practice.forget_answers();
        self.reset_game();
    }

    /// Keeps what was picked, and the positions that the text does not give, by name.
    fn carry_over(&mut self, before: Option<&Model>, model: &Model) {
        let before = before.filter(|before| !before.is_large() && !model.is_large());
        let index = before.map(|_| model.index()).unwrap_or_default();
        let successor = |node: Node| index.get(&before?.key(node)).copied();
        if let Selection::Nodes(nodes) = &self.selection {
            self.selection =
                Selection::of_nodes(nodes.iter().filter_map(|&node| successor(node)).collect());
        }
        let mut known: Layout = self
            .canvas
            .layout
            .iter()
            .filter_map(|(&node, &at)| Some((successor(node)?, at)))
            .collect();
        let was_placed = before.map_or(0, Model::size);
        let is_another_net = 4 * known.len() < 3 * was_placed.max(model.size())
            && was_placed.max(model.size()) - known.len() > 4;
        if is_another_net {
            known.clear();
        }
        if before.is_none() || is_another_net {
            self.canvas.fits += 1;
        }
        self.canvas.is_layout_automatic &=
            known.len() == model.size() && before.is_some_and(|before| before.net() == model.net());
        if !model.is_large() {
            known.extend(&model.document.layout);
        }
        if let Some(periodic) = model.periodic_layout() {
            self.canvas.fits += u64::from(was_placed != model.size());
            known = periodic;
        }
        self.canvas.layout = Rc::new(known);
    }

    fn complete_layout(&mut self, model: &Model) {
        let is_unplaced = self.canvas.layout.is_empty();
        self.canvas.is_layout_automatic |= is_unplaced;
        let is_automatic = self.canvas.is_layout_automatic && !model.is_large();
        self.canvas.idle = Rc::new(if is_automatic { model.idle_places() } else { Vec::new() });
        self.canvas.is_arranging =
            is_unplaced && model.size() > MOST_ARRANGED_IN_PAGE && !model.is_large();
        if !self.canvas.is_arranging && !model.is_large() && self.canvas.layout.len() < model.size()
        {
            self.canvas.layout = Rc::new(layout::complete(&model.drawn, &self.canvas.layout));
        }
    }
}
