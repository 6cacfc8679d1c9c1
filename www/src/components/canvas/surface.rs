//! The SVG itself: its camera, and the gesture under way.

use super::decoration::Decoration;
use super::gestures::{Drag, Gesture, Setting};
use super::keys;
use super::shapes::{ArcView, NodeView, node_key};
use crate::browser::host;
use crate::components::store::{SizeWatch, Store, button, flag, sign_button};
use crate::drawing::{Camera, Scene, Vector, distance, neighbourhood};
use crate::state::{Action, Mode, Tool};
use gloo_events::{EventListener, EventListenerOptions};
use petricover::internal::net::Node;
use std::rc::Rc;
use wasm_bindgen::JsCast;
use web_sys::Element;
use yew::prelude::*;

pub enum Message {
    Resize(Vector),
    Down(PointerEvent),
    Move(PointerEvent),
    Up(PointerEvent),
    Cancel,
    Wheel(WheelEvent),
    Key(KeyboardEvent),
    Zoom(f64),
    Fit,
    ToggleSnap,
}

pub struct Surface {
    frame: NodeRef,
    size: Vector,
    scene: Scene,
    /// What a large net is drawn around.
    focus: Vec<Node>,
    /// Without one, the whole net is fitted, whatever its size and the canvas's.
    camera: Option<Camera>,
    gesture: Option<Gesture>,
    /// The pointers that are down, by id.
    pointers: Vec<(i32, Vector)>,
    snaps: bool,
    watches: Option<(Option<SizeWatch>, EventListener)>,
}

impl Surface {
    fn camera(&self, store: &Store) -> Camera {
        let largest = if store.mode == Mode::Presentation {
            2.4
        } else {
            (self.size[0] / 520.0).clamp(1.1, 1.6)
        };
        self.camera.unwrap_or_else(|| Camera::fit(self.scene.bounds, self.size, largest))
    }

    fn setting<'a>(&'a self, store: &'a Store) -> Setting<'a> {
        let is_editable = store.current().is_some_and(|model| !model.is_large());
        Setting {
            state: store,
            scene: &self.scene,
            can_edit: is_editable && store.mode == Mode::Full && store.tool != Tool::Fire,
            snaps: self.snaps,
        }
    }

    /// Pixels from the middle of the canvas.
    fn offset(&self, event: &MouseEvent) -> Vector {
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

    fn redraw(&mut self, store: &Store) {
        let Some(model) = &store.model else {
            return self.scene = Scene::new(&Default::default(), &Default::default());
        };
        let mut layout = if model.is_large() {
            neighbourhood(model.net(), &self.focus)
        } else {
            (*store.layout).clone()
        };
        layout.extend(
            self.gesture
                .and_then(|gesture| gesture.moved(&self.setting(store)))
                .unwrap_or_default(),
        );
        self.scene = Scene::new(model.problem(), &layout);
    }

    /// Returns whether the focus has changed.
    fn refocus(&mut self, store: &Store) -> bool {
        let focus = store
            .model
            .as_ref()
            .filter(|model| model.is_large())
            .map_or(Vec::new(), |model| Decoration::new(store, model).focus());
        std::mem::replace(&mut self.focus, focus) != self.focus
    }

    fn press(&mut self, store: &Store, event: &PointerEvent) {
        let offset = self.offset(event);
        self.pointers.retain(|pointer| pointer.0 != event.pointer_id() && !event.is_primary());
        self.pointers.push((event.pointer_id(), offset));
        // Capture fails only for a pointer that is already up.
        let _ = event
            .target_unchecked_into::<Element>()
            .closest("svg")
            .map(|svg| svg.map(|svg| svg.set_pointer_capture(event.pointer_id())));
        let (at, is_touch) = (self.camera(store).point_at(offset), event.pointer_type() == "touch");
        let wants_pan = event.button() != 0 || event.alt_key();
        self.gesture = (self.pointers.len() == 1).then(|| {
            Gesture::begin(&self.setting(store), at, wants_pan, is_touch, event.shift_key())
        });
        self.gesture.iter_mut().for_each(|gesture| gesture.has_moved = wants_pan);
    }

    fn drag(&mut self, store: &Store, event: &PointerEvent) -> bool {
        let Some(index) = self.pointers.iter().position(|pointer| pointer.0 == event.pointer_id())
        else {
            return false;
        };
        let (offset, mut camera) = (self.offset(event), self.camera(store));
        let before = std::mem::replace(&mut self.pointers[index].1, offset);
        if let [_, _] = self.pointers[..] {
            let other = self.pointers[1 - index].1;
            let middle = |own: Vector| [0, 1].map(|axis| (own[axis] + other[axis]) / 2.0);
            let zoom = camera.zoom * distance(offset, other) / distance(before, other).max(1.0);
            camera = Camera::pinning(camera.point_at(middle(before)), middle(offset), zoom);
        }
        self.gesture.iter_mut().for_each(|gesture| gesture.follow(&mut camera, offset));
        self.camera = Some(camera);
        if self.gesture.is_some_and(|gesture| gesture.drag == Drag::Move) {
            self.redraw(store);
        }
        true
    }

    fn key(&mut self, store: &Store, event: &KeyboardEvent) {
        let key = event.target_unchecked_into::<Element>().get_attribute("data-node");
        let focused = self
            .scene
            .nodes
            .iter()
            .map(|shape| shape.node)
            .find(|&node| Some(node_key(node)) == key);
        let (before, mut camera) = (self.camera(store), self.camera(store));
        let has_modifier = event.ctrl_key() || event.meta_key() || event.alt_key();
        if event.key() == "0" && !has_modifier {
            self.camera = None;
        } else if !has_modifier
            && let Some(actions) = keys::press(
                &self.setting(store),
                &mut camera,
                focused,
                &event.key(),
                event.shift_key(),
            )
        {
            event.prevent_default();
            self.camera = self.camera.or((camera != before).then_some(camera)).map(|_| camera);
            actions.into_iter().for_each(|action| store.dispatch.emit(action));
        }
    }

    fn overlay(&self, store: &Store) -> Option<Html> {
        let gesture = self.gesture.filter(|gesture| gesture.has_moved)?;
        let (from, [x, y]) = (gesture.from, gesture.to);
        let (class, d) = match gesture.drag {
            Drag::Box => ("band", format!("M{} {}H{x}V{y}H{}Z", from[0], from[1], from[0])),
            Drag::Arc(node) => (
                "rubber",
                store.layout.get(&node).map(|at| format!("M{} {}L{x} {y}", at[0], at[1]))?,
            ),
            Drag::Pan | Drag::Move => return None,
        };
        Some(html! { <path {class} {d} /> })
    }
}

impl Component for Surface {
    type Message = Message;
    type Properties = Store;

    fn create(context: &Context<Self>) -> Self {
        let mut surface = Self {
            frame: NodeRef::default(),
            size: [600.0, 320.0],
            scene: Scene::default(),
            focus: Vec::new(),
            camera: None,
            gesture: None,
            pointers: Vec::new(),
            snaps: true,
            watches: None,
        };
        surface.refocus(context.props());
        surface.redraw(context.props());
        surface
    }

    fn changed(&mut self, context: &Context<Self>, old: &Store) -> bool {
        let store = context.props();
        let (has_new_focus, has_new_model) = (
            self.refocus(store),
            store.model.as_ref().map(Rc::as_ptr) != old.model.as_ref().map(Rc::as_ptr),
        );
        // A press commits the field that it leaves. The click must still land, on the new model.
        let press = self.gesture.take_if(|_| has_new_model);
        let press = press.filter(|press| !press.has_moved && store.opened == old.opened);
        if press.is_some() {
            self.camera = Some(self.camera(store));
        }
        if has_new_focus || has_new_model || !Rc::ptr_eq(&store.layout, &old.layout) {
            self.redraw(store);
        }
        if let Some(press) = press {
            self.gesture = Some(press.again(&self.setting(store)));
        }
        if has_new_focus || store.fits != old.fits || store.opened != old.opened {
            self.camera = None;
        }
        true
    }

    fn update(&mut self, context: &Context<Self>, message: Message) -> bool {
        let store = context.props();
        match message {
            Message::Resize(size) => self.size = size.map(|length| length.max(48.0)),
            Message::Down(event) => self.press(store, &event),
            Message::Move(event) => return self.drag(store, &event),
            Message::Up(event) => {
                self.pointers.retain(|pointer| pointer.0 != event.pointer_id());
                let action =
                    self.gesture.take().and_then(|gesture| gesture.end(&self.setting(store)));
                // The picture must not move under the pointer when the net grows.
                if matches!(action, Some(Action::Draw(_))) {
                    self.camera = Some(self.camera(store));
                }
                self.redraw(store);
                action.into_iter().for_each(|action| store.dispatch.emit(action));
            }
            Message::Cancel => {
                (self.gesture, self.pointers) = (None, Vec::new());
                self.redraw(store);
            }
            Message::Wheel(event) => {
                let (camera, scale) =
                    (self.camera(store), if event.delta_mode() == 0 { 1.0 } else { 30.0 });
                let delta = [event.delta_x(), event.delta_y()].map(|delta| delta * scale);
                self.camera = Some(match event.ctrl_key() || event.meta_key() {
                    true => camera
                        .zoomed((-delta[1].clamp(-30.0, 30.0) / 120.0).exp(), self.offset(&event)),
                    false => Camera { centre: camera.point_at(delta), ..camera },
                });
            }
            Message::Key(event) => self.key(store, &event),
            Message::Zoom(factor) => {
                self.camera = Some(self.camera(store).zoomed(factor, [0.0; 2]))
            }
            Message::Fit => self.camera = None,
            Message::ToggleSnap => self.snaps = !self.snaps,
        }
        true
    }

    fn rendered(&mut self, context: &Context<Self>, _: bool) {
        let (link, Some(frame)) = (
            context.link().clone(),
            self.frame.cast::<Element>().filter(|_| self.watches.is_none()),
        ) else {
            return;
        };
        let size = SizeWatch::new(&self.frame, link.callback(Message::Resize));
        // Yew's wheel listeners are passive, and could not keep the page from scrolling too.
        let wheel = EventListener::new_with_options(
            &frame,
            "wheel",
            EventListenerOptions::enable_prevent_default(),
            move |event| {
                event.prevent_default();
                link.send_message(Message::Wheel(event.clone().unchecked_into()));
            },
        );
        self.watches = Some((size, wheel));
    }

    fn view(&self, context: &Context<Self>) -> Html {
        let (store, link) = (context.props(), context.link());
        let decoration = store.model.as_ref().map(|model| Decoration::new(store, model));
        let nodes = decoration.iter().flat_map(|decoration| self.scene.nodes.iter().map(move |shape| {
            html! { <NodeView shape={shape.clone()} look={decoration.look(shape.node)} is_picked={store.picked.contains(&shape.node)} /> }
        }));
        let arcs = self.scene.arcs.iter().map(|shape| html! { <ArcView shape={shape.clone()} is_picked={store.picked_arc == Some(shape.key)} /> });
        let [[left, top], [right, bottom]] =
            self.scene.bounds.map(|corner| corner.map(|value| value as i32));
        let shows_selection = store.selected_on_net().is_some();
        let class = classes!(
            "net",
            format!("tool-{:?}", store.tool).to_lowercase(),
            store.error.is_some().then_some("outdated"),
            shows_selection.then_some("shows-selection")
        );
        html! {
            <div class="canvas" ref={self.frame.clone()}>
                <svg {class} viewBox={self.camera(store).view_box(self.size)} tabindex="0" role="group" aria-label="Drawing of the net"
                    data-bounds={format!("{} {} {} {}", left - 8, top - 8, right - left + 16, bottom - top + 16)}
                    onpointerdown={link.callback(Message::Down)} onpointermove={link.callback(Message::Move)} onpointerup={link.callback(Message::Up)}
                    onpointercancel={link.callback(|_| Message::Cancel)} onkeydown={link.callback(Message::Key)}
                    ondblclick={|_| host::focus(".net-panel:has(.tool-select) .inspector input")} oncontextmenu={|event: MouseEvent| event.prevent_default()}>
                    <g>{for arcs}</g>
                    <g>{for nodes}</g>
                    {self.overlay(store)}
                </svg>
                <div class="zoom">
                    if store.mode == Mode::Full {
                        <button type="button" class="quiet wide-only" aria-pressed={flag(self.snaps)} onclick={link.callback(|_| Message::ToggleSnap)}>{"Snap"}</button>
                    }
                    {sign_button("−", "Zoom out", true, link.callback(|_| Message::Zoom(0.8)))}
                    {sign_button("+", "Zoom in", true, link.callback(|_| Message::Zoom(1.25)))}
                    {button("quiet", "Fit", true, link.callback(|_| Message::Fit))}
                </div>
            </div>
        }
    }
}
