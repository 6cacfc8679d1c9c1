//! A net that was unfolded: its sliders, its folded picture, and the edits that its text can take.

use crate::state::{Canvas, Edit, Model, RunAction, Source, State};
use petricover::internal::format::{self, Format, Locator, Parameter, petri};
use petricover::internal::layout;
use petricover::internal::net::{Adjustments, Count, Initial, Layout, Node};
use std::collections::BTreeSet;
use std::rc::Rc;

/// A large net is drawn around a few members of the family that was unfolded.
const MEMBERS_OF_A_LARGE_NET: usize = 2;

impl Model {
    /// The positions of a ring or a row, beside those that the text gives.
    pub(super) fn periodic_layout(&self) -> Option<Layout> {
        let unfolded = self.document.unfolded.as_ref().filter(|_| !self.is_large())?;
        let mut known =
            layout::complete(&self.drawn, &layout::by_index(&self.drawn, unfolded.wraps_round)?);
        known.extend(&self.document.layout);
        Some(known)
    }
}

impl State {
    pub fn parameters(&self) -> &[Parameter] {
        self.input.model.as_ref().map_or(&[], |model| model.document.parameters())
    }

    pub(super) fn set_parameter(&mut self, name: &str, value: i64, now: f64) {
        self.views.sliders.slide(&self.input, name, value);
        match format::with_parameter(&self.input.source.text, name, value) {
            Ok(text) => {
                self.change(Source { text: text.into(), ..self.input.source.clone() }, Some(now))
            }
            Err(error) => return self.shell.notice = Some(format!("Nothing changed: {error}.")),
        }
        self.reduce_run(RunAction::Run);
    }

    /// The line that made an unfolded node.
    pub fn line_of(&self, node: Node) -> Option<usize> {
        let origin = self.current()?.document.origin(node)?;
        let text = &self.input.source.text;
        Some(Locator::new(text).find(Some(origin).filter(|&at| text.is_char_boundary(at))?)?.0)
    }

    /// A state whose net is the folded one, holding the tokens that are on show.
    pub fn folded(&self) -> Option<Self> {
        let model = self.input.model.as_ref().filter(|_| self.canvas.is_folded)?;
        let folded = model.folded.as_ref()?;
        let marking = match &self.canvas.game {
            Some(game) => game.whole_tokens(),
            None => self
                .selected_on_net()
                .map(|it| it.marking)
                .or_else(|| Some(self.node_on_net()?.0.clone())),
        };
        let mut document = folded.document.clone();
        for (place, family) in model.drawn.place_ids().zip(&folded.places) {
            let own = |marking: &petricover::internal::net::Marking| {
                let tokens = marking.count(place);
                let is_any = tokens == petricover::internal::upward::OMEGA;
                Initial { tokens: if is_any { 0 } else { tokens }, at_least: is_any }
            };
            let (own, sum) = (
                marking.as_ref().map_or(model.system().start(place), own),
                &mut document.system.initial[family.index()],
            );
            *sum = Initial {
                tokens: Count::saturating_add(sum.tokens, own.tokens),
                at_least: sum.at_least || own.at_least,
            };
        }
        let layout = model.folded_layout.get_or_init(|| Rc::new(folded.arranged()));
        let canvas = Canvas { layout: Rc::clone(layout), ..Canvas::default() };
        let mut state = Self { canvas, ..Self::default() };
        (state.input.opened, state.shell.mode) = (self.input.opened, self.shell.mode);
        state.input.source.text = Rc::clone(&self.input.source.text);
        state.input.model = Some(Rc::new(Model::new(document, None)));
        Some(state)
    }

    /// Shows all nodes, with the members of these families picked.
    pub(in crate::state) fn unfold(&mut self, families: &BTreeSet<Node>) {
        self.canvas.is_folded = false;
        let Some(model) = self.input.model.clone() else { return };
        let is_member = |node: &Node| {
            model.folded.as_ref().is_some_and(|it| families.contains(&it.family(*node)))
        };
        let most = if model.is_large() { MEMBERS_OF_A_LARGE_NET } else { usize::MAX };
        self.selection = crate::state::Selection::of_nodes(
            Node::all(&model.drawn).filter(is_member).take(most).collect(),
        );
    }

    /// A move is noted beside the loops. Any other edit waits for leave to write the net out.
    pub(in crate::state) fn draw_on_family(&mut self, model: &Model, change: Edit) {
        let (moved, is_all) = match change {
            Edit::Move(moved) => (moved, false),
            Edit::Arrange(all) => (all, true),
            other => return (self.canvas.waiting, self.canvas.popup) = (Some(other), None),
        };
        let mut layout = Layout::clone(&self.canvas.layout);
        layout.extend(&moved);
        if model.document.format == Format::Petri {
            let name = |node: Node| node.name(model.net()).id.as_str();
            let names: BTreeSet<_> = moved.keys().map(|&node| petri::spell(name(node))).collect();
            let is_replaced = |line: &str| {
                let item =
                    line.strip_prefix("layout: ").filter(|item| !item.contains([',', ';', '#']));
                item.and_then(|item| item.rsplitn(3, ' ').nth(2))
                    .is_some_and(|name| names.contains(name))
            };
            let mut text: String = self
                .input
                .source
                .text
                .lines()
                .filter(|line| !is_replaced(line))
                .flat_map(|line| [line, "\n"])
                .collect();
            if !is_all || model.periodic_layout().is_none() {
                text.extend(
                    petri::spell_layout(&moved, &Adjustments::default(), &name)
                        .iter()
                        .map(|item| format!("layout: {item}\n")),
                );
            }
            if !petri::read(&text).is_ok_and(|read| read.system == model.document.system) {
                return self.canvas.waiting = Some(Edit::Move(moved));
            }
            self.change(Source { text: text.into(), ..self.input.source.clone() }, None);
        } else {
            self.move_beside_text(layout);
        }
    }

    /// Replaces the text by one without loops or colours, and makes the edit that was waiting.
    pub(in crate::state) fn write_out(&mut self) {
        let (Some(change), Some(model)) = (self.canvas.waiting.take(), self.current()) else {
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
            Err(error) => self.shell.notice = Some(format!("Nothing changed: {error}.")),
        }
    }
}
