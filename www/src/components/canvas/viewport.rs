//! The canvas's camera and the gesture under way, and how the browser's events change them.

use super::keys;
use super::shapes::node_key;
use crate::components::wiring::Wired;
use crate::drawing::{
    Camera, CanvasContext, Decoration, Drag, Gesture, Pointer, Scene, Vector, Viewing, distance,
    neighbourhood,
};
use crate::state::{Action, Board, CanvasAction, Mode, Tool};
use petricover::internal::format::Document;
use petricover::internal::layout::{Figure, Lettering};
use petricover::internal::net::{Adjustments, Layout, Node};
use std::rc::Rc;
use web_sys::Element;
use yew::prelude::*;

/// The least height of a name on the screen, in pixels; and for the back row.
const LEAST_TEXT: f64 = 11.0;
const LEAST_PRESENTED_TEXT: f64 = 16.0;

fn least_text(board: &Wired<Board>) -> f64 {
    if board.screen.has_large_type { LEAST_PRESENTED_TEXT } else { LEAST_TEXT }
}

pub struct Viewport {
    pub frame: NodeRef,
    pub size: Vector,
    pub scene: Scene,
    drawn_for: Viewing,
    /// The picture is being copied to a file.
    pub is_exporting: bool,
    /// What a large net is drawn around.
    focus: Vec<Node>,
    neighbourhood: Layout,
    /// Without one, the whole net is fitted, whatever its size and the canvas's.
    pub camera: Option<Camera>,
    pub gesture: Option<Gesture>,
    pointers: Vec<Pointer>,
    pub snaps: bool,
}

impl Viewport {
    pub fn new(board: &Wired<Board>) -> Self {
        let mut viewport = Self {
            frame: NodeRef::default(),
            size: [600.0, 320.0],
            scene: Scene::default(),
            drawn_for: Viewing::Export,
            is_exporting: false,
            focus: Vec::new(),
            neighbourhood: Layout::new(),
            camera: None,
            gesture: None,
            pointers: Vec::new(),
            snaps: true,
        };
        viewport.refocus(board);
        viewport.lay_out_focus(board);
        viewport.redraw(board);
        viewport
    }

    /// Catches up with a new state.
    pub fn follow(&mut self, board: &Wired<Board>, old: &Wired<Board>) {
        let has_new_focus = self.refocus(board);
        let has_new_model =
            board.input.model.as_ref().map(Rc::as_ptr) != old.input.model.as_ref().map(Rc::as_ptr);
        // A press commits the field that it leaves. The click must still land, on the new model.
        let press = self.gesture.take_if(|_| has_new_model);
        let press =
            press.filter(|press| !press.has_moved && board.input.opened == old.input.opened);
        if press.is_some() {
            self.camera = Some(self.camera(board));
        }
        if has_new_focus || has_new_model {
            self.lay_out_focus(board);
        }
        let is_as_placed = Rc::ptr_eq(&board.canvas.layout, &old.canvas.layout)
            && Rc::ptr_eq(&board.canvas.idle, &old.canvas.idle);
        if has_new_focus || has_new_model || !is_as_placed {
            self.redraw(board);
        }
        if let Some(press) = press {
            self.gesture = Some(press.again(&self.context(board)));
        }
        if has_new_focus
            || board.canvas.fits != old.canvas.fits
            || board.input.opened != old.input.opened
        {
            self.camera = None;
        }
    }

    fn largest_zoom(&self, board: &Wired<Board>) -> f64 {
        if board.screen.has_large_type { 2.4 } else { (self.size[0] / 520.0).clamp(1.1, 1.6) }
    }

    pub fn camera(&self, board: &Wired<Board>) -> Camera {
        let fitted = || Camera::fit(self.scene.bounds, self.size, self.largest_zoom(board));
        self.camera.unwrap_or_else(fitted)
    }

    fn viewing(&self, board: &Wired<Board>) -> Viewing {
        let (size, least) = (self.size, least_text(board));
        match self.camera {
            _ if self.is_exporting => Viewing::Export,
            Some(Camera { zoom, .. }) => Viewing::Zoomed { zoom, least },
            None => Viewing::Fitted { size, largest_zoom: self.largest_zoom(board), least },
        }
    }

    /// Whether the names were placed for about the present zoom.
    pub fn is_lettered(&self, board: &Wired<Board>) -> bool {
        self.viewing(board).accepts(&self.scene, self.drawn_for)
    }

    /// In the net's units. It is larger than the scene's only if no fit was found.
    pub fn text_size(&self, board: &Wired<Board>) -> f64 {
        let least = if self.is_exporting { 0.0 } else { least_text(board) };
        self.scene.lettering.size().max(least / self.camera(board).zoom)
    }

    pub fn context<'a>(&'a self, board: &'a Wired<Board>) -> CanvasContext<'a> {
        let is_editable = board.input.current().is_some_and(|model| !model.is_large());
        CanvasContext {
            board,
            scene: &self.scene,
            can_edit: is_editable
                && (board.screen.mode == Mode::Full || board.can_draw)
                && board.canvas.tool != Tool::Fire,
            snaps: self.snaps,
        }
    }

    /// Pixels from the middle of the canvas.
    pub fn offset(&self, event: &MouseEvent) -> Vector {
        let Some(frame) =
            self.frame.cast::<Element>().map(|frame| frame.get_bounding_client_rect())
        else {
            return [0.0; 2];
        };
        [
            f64::from(event.client_x()) - frame.x() - frame.width() / 2.0,
            f64::from(event.client_y()) - frame.y() - frame.height() / 2.0,
        ]
    }

    pub fn redraw(&mut self, board: &Wired<Board>) {
        self.draw(board, &Scene::default());
    }

    /// For a new zoom, at which nothing but the texts has changed.
    pub fn reletter(&mut self, board: &Wired<Board>) {
        self.draw(board, &self.scene.clone());
    }

    fn draw(&mut self, board: &Wired<Board>, routed: &Scene) {
        let keeps_size = self.camera.is_some() && self.is_lettered(board);
        self.drawn_for = self.viewing(board);
        let Some(model) = &board.input.model else {
            let empty = Document::default();
            return self.scene = Scene::new(empty.figure(&empty.layout), Lettering::Print);
        };
        let (mut layout, mut adjustments) = if model.is_large() {
            (self.neighbourhood.clone(), Adjustments::default())
        } else {
            ((*board.canvas.layout).clone(), model.document.adjustments.clone())
        };
        for node in board.canvas.idle.iter() {
            layout.remove(node);
        }
        let mut held = Vec::new();
        if let Some(gesture) = self.gesture {
            let moved = gesture.moved(&self.context(board)).unwrap_or_default();
            held.extend(moved.keys());
            layout.extend(moved);
            if let Some(adjustment) = gesture.adjusted(&self.context(board)) {
                held.extend(adjustment.nodes());
                adjustments.apply(adjustment);
            }
        }
        let figure = Figure {
            adjustments: &adjustments,
            lanes: board.lanes(),
            ..model.document.figure(&layout)
        };
        self.scene = match self.scene.lettering {
            Lettering::Screen(_) if keeps_size && !held.is_empty() => {
                self.scene.dragged(figure, &held)
            }
            Lettering::Screen(_) if keeps_size => Scene::new(figure, self.scene.lettering),
            _ => self.drawn_for.reletter(figure, routed),
        };
    }

    fn lay_out_focus(&mut self, board: &Wired<Board>) {
        let large = board.input.model.as_ref().filter(|model| model.is_large());
        self.neighbourhood =
            large.map(|model| neighbourhood(model.net(), &self.focus)).unwrap_or_default();
    }

    /// Returns whether the focus has changed.
    fn refocus(&mut self, board: &Wired<Board>) -> bool {
        let focus = board
            .input
            .model
            .as_ref()
            .filter(|model| model.is_large())
            .map_or(Vec::new(), |model| Decoration::new(board, model).focus());
        std::mem::replace(&mut self.focus, focus) != self.focus
    }

    pub fn press(&mut self, board: &Wired<Board>, event: &PointerEvent) {
        let offset = self.offset(event);
        self.pointers.retain(|pointer| pointer.id != event.pointer_id() && !event.is_primary());
        self.pointers.push(Pointer { id: event.pointer_id(), at: offset });
        // Capture fails only for a pointer that is already up.
        let _ = event
            .target_unchecked_into::<Element>()
            .closest("svg")
            .map(|svg| svg.map(|svg| svg.set_pointer_capture(event.pointer_id())));
        let (at, is_touch) = (self.camera(board).point_at(offset), event.pointer_type() == "touch");
        let wants_pan = event.button() != 0 || event.alt_key();
        self.gesture = (self.pointers.len() == 1).then(|| {
            Gesture::begin(&self.context(board), at, wants_pan, is_touch, event.shift_key())
        });
        if let Some(gesture) = &mut self.gesture {
            gesture.has_moved = wants_pan;
        }
    }

    pub fn drag(&mut self, board: &Wired<Board>, event: &PointerEvent) -> bool {
        let Some(index) = self.pointers.iter().position(|pointer| pointer.id == event.pointer_id())
        else {
            return false;
        };
        let (offset, mut camera) = (self.offset(event), self.camera(board));
        let before = std::mem::replace(&mut self.pointers[index].at, offset);
        if let [_, _] = self.pointers[..] {
            let other = self.pointers[1 - index].at;
            let middle = |own: Vector| [0, 1].map(|axis| (own[axis] + other[axis]) / 2.0);
            let zoom = camera.zoom * distance(offset, other) / distance(before, other).max(1.0);
            camera = Camera::pinning(camera.point_at(middle(before)), middle(offset), zoom);
        }
        if let Some(gesture) = &mut self.gesture {
            gesture.follow(&mut camera, offset);
        }
        self.camera = Some(camera);
        if self.gesture.is_some_and(|gesture| matches!(gesture.drag, Drag::Move | Drag::Adjust(_)))
        {
            self.redraw(board);
        }
        true
    }

    pub fn key(&mut self, board: &Wired<Board>, event: &KeyboardEvent) {
        let key = event.target_unchecked_into::<Element>().get_attribute("data-node");
        let focused = self
            .scene
            .nodes
            .iter()
            .map(|shape| shape.node)
            .find(|&node| Some(node_key(node)) == key);
        let (before, mut camera) = (self.camera(board), self.camera(board));
        let has_modifier = event.ctrl_key() || event.meta_key() || event.alt_key();
        if event.key() == "0" && !has_modifier {
            self.camera = None;
        } else if !has_modifier
            && let Some(actions) = keys::press(
                &self.context(board),
                &mut camera,
                focused,
                &event.key(),
                event.shift_key(),
            )
        {
            event.prevent_default();
            self.camera = self.camera.or((camera != before).then_some(camera)).map(|_| camera);
            for action in actions {
                board.dispatch.emit(action);
            }
        }
    }

    pub fn release(&mut self, board: &Wired<Board>, event: &PointerEvent) {
        self.pointers.retain(|pointer| pointer.id != event.pointer_id());
        let action = self.gesture.take().and_then(|gesture| gesture.end(&self.context(board)));
        // The picture must not move under the pointer when the net grows.
        if matches!(action, Some(Action::Canvas(CanvasAction::Draw(_)))) {
            self.camera = Some(self.camera(board));
        }
        self.redraw(board);
        if let Some(action) = action {
            board.dispatch.emit(action);
        }
    }

    pub fn cancel(&mut self, board: &Wired<Board>) {
        self.gesture = None;
        self.pointers = Vec::new();
        self.redraw(board);
    }

    pub fn wheel(&mut self, board: &Wired<Board>, event: &WheelEvent) {
        let camera = self.camera(board);
        let scale = if event.delta_mode() == 0 { 1.0 } else { 30.0 };
        let delta = [event.delta_x(), event.delta_y()].map(|delta| delta * scale);
        self.camera = Some(match event.ctrl_key() || event.meta_key() {
            true => camera.zoomed((-delta[1].clamp(-30.0, 30.0) / 120.0).exp(), self.offset(event)),
            false => Camera { centre: camera.point_at(delta), ..camera },
        });
    }
}
