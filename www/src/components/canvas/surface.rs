//! The SVG itself, and its listeners.

use super::menu_call::MenuCall;
use super::popups::popup;
use super::shapes::{layers, node_key, triggers};
use super::viewport::Viewport;
use crate::components::size::SizeWatch;
use crate::components::widgets::{button, flag, sign_button};
use crate::components::wiring::Wired;
use crate::drawing::{Drag, Gesture, Vector, after_edit, shows_all};
use crate::state::{Action, Board, CanvasAction, Mode};
use gloo_events::{EventListener, EventListenerOptions};
use petricover::internal::net::Node;
use std::rc::Rc;
use wasm_bindgen::JsCast;
use web_sys::Element;
use yew::prelude::*;

pub enum SurfaceMessage {
    Resize(Vector),
    Down(PointerEvent),
    Move(PointerEvent),
    Up(PointerEvent),
    Cancel,
    DoubleClick(MouseEvent),
    CallMenu(MouseEvent),
    Wheel(WheelEvent),
    Key(KeyboardEvent),
    Zoom(f64),
    Fit,
    ToggleSnap,
    Reletter,
    /// The pointer has come over this element.
    Over(Element),
    Export(bool),
}

pub struct Surface {
    viewport: Viewport,
    menu_call: Option<MenuCall>,
    /// The node under the pointer, whose arcs to other lanes stand out.
    pointed: Option<Node>,
    /// The size of the canvas with its bars, which only the user changes.
    pane: Option<[i32; 2]>,
    watches: Option<(Option<SizeWatch>, [EventListener; 3])>,
}

fn overlay(gesture: Option<Gesture>, board: &Wired<Board>) -> Option<Html> {
    let gesture = gesture.filter(|gesture| gesture.has_moved)?;
    let from = gesture.from;
    let [x, y] = gesture.to;
    let (class, d) = match gesture.drag {
        Drag::Box => ("band", format!("M{} {}H{x}V{y}H{}Z", from[0], from[1], from[0])),
        Drag::Arc(node) => (
            "rubber",
            board.canvas.layout.get(&node).map(|at| format!("M{} {}L{x} {y}", at[0], at[1]))?,
        ),
        Drag::Pan | Drag::Move | Drag::Adjust(_) => return None,
    };
    Some(html! { <path {class} {d} /> })
}

fn emit(dispatch: &Callback<Action>, actions: Vec<CanvasAction>) {
    for action in actions {
        dispatch.emit(action.into());
    }
}

impl Surface {
    fn watch_for_menu(&mut self, context: &Context<Self>, message: &SurfaceMessage) {
        let call = context.link().callback(SurfaceMessage::CallMenu);
        match message {
            SurfaceMessage::Down(event) => self.menu_call = MenuCall::begin(event, call),
            SurfaceMessage::Move(event) => {
                drop(self.menu_call.take_if(|press| press.is_left_by(event)))
            }
            SurfaceMessage::Up(event) => {
                let press = self.menu_call.take();
                if press.is_some_and(|press| press.is_completed_by(event)) {
                    call.emit(MouseEvent::clone(event));
                }
            }
            SurfaceMessage::Cancel => self.menu_call = None,
            _ => {}
        }
    }
}

impl Component for Surface {
    type Message = SurfaceMessage;
    type Properties = Wired<Board>;

    fn create(context: &Context<Self>) -> Self {
        Self {
            viewport: Viewport::new(context.props()),
            menu_call: None,
            pointed: None,
            pane: None,
            watches: None,
        }
    }

    fn changed(&mut self, context: &Context<Self>, old: &Wired<Board>) -> bool {
        let (board, viewport) = (context.props(), &mut self.viewport);
        let camera = viewport.camera(old);
        viewport.follow(board, old);
        let is_edited = !Rc::ptr_eq(&board.canvas.layout, &old.canvas.layout)
            && (board.canvas.fits, board.input.opened) == (old.canvas.fits, old.input.opened);
        if is_edited && !board.canvas.layout.is_empty() && !old.canvas.layout.is_empty() {
            viewport.camera = Some(after_edit(camera, viewport.size, &viewport.scene, board, old));
        } else if is_edited && board.canvas.layout.len() > 1 {
            // A net that is pasted on an empty canvas has no picture to keep still.
            viewport.camera = None;
        }
        true
    }

    fn update(&mut self, context: &Context<Self>, message: SurfaceMessage) -> bool {
        self.watch_for_menu(context, &message);
        let (board, viewport) = (context.props(), &mut self.viewport);
        let aimed = |event: &MouseEvent| viewport.camera(board).point_at(viewport.offset(event));
        match message {
            SurfaceMessage::DoubleClick(event) => {
                emit(&board.dispatch, viewport.context(board).double_click(aimed(&event)))
            }
            SurfaceMessage::CallMenu(event) => {
                emit(&board.dispatch, viewport.context(board).call_menu(aimed(&event)));
                viewport.cancel(board);
            }
            SurfaceMessage::Resize(size) => {
                let pane = viewport.frame.get().and_then(|frame| frame.parent_element());
                let pane = pane.map(|pane| [pane.client_width(), pane.client_height()]);
                // A net that was all in view follows its pane, even if an edit has held it still.
                if std::mem::replace(&mut self.pane, pane) != pane {
                    viewport.camera.take_if(|camera| shows_all(*camera, viewport.size, board));
                }
                viewport.size = size.map(|length| length.max(48.0));
            }
            SurfaceMessage::Down(event) => viewport.press(board, &event),
            SurfaceMessage::Move(event) => return viewport.drag(board, &event),
            SurfaceMessage::Up(event) => viewport.release(board, &event),
            SurfaceMessage::Cancel => viewport.cancel(board),
            SurfaceMessage::Wheel(event) => viewport.wheel(board, &event),
            SurfaceMessage::Key(event) => viewport.key(board, &event),
            SurfaceMessage::Zoom(factor) => {
                viewport.camera = Some(viewport.camera(board).zoomed(factor, [0.0; 2]))
            }
            SurfaceMessage::Over(element) => {
                let holder = element.closest("[data-node]").ok().flatten();
                let key = holder.and_then(|holder| holder.get_attribute("data-node"));
                let mut nodes = viewport.scene.nodes.iter().map(|shape| shape.node);
                let node = nodes.find(|&node| Some(node_key(node)) == key);
                return std::mem::replace(&mut self.pointed, node) != node;
            }
            SurfaceMessage::Fit => viewport.camera = None,
            SurfaceMessage::ToggleSnap => viewport.snaps = !viewport.snaps,
            SurfaceMessage::Reletter => viewport.reletter(board),
            SurfaceMessage::Export(is_exporting) => viewport.is_exporting = is_exporting,
        }
        true
    }

    fn rendered(&mut self, context: &Context<Self>, _: bool) {
        if !self.viewport.is_lettered(context.props()) {
            context.link().send_message(SurfaceMessage::Reletter);
        } else if let Some(frame) = self.viewport.frame.cast::<Element>() {
            // Set here, since only now have all the nodes been drawn too. The name is valid.
            let _ = frame.toggle_attribute_with_force("data-whole", self.viewport.is_exporting);
        }
        let (link, Some(frame)) = (
            context.link().clone(),
            self.viewport.frame.cast::<Element>().filter(|_| self.watches.is_none()),
        ) else {
            return;
        };
        let size = SizeWatch::new(&self.viewport.frame, link.callback(SurfaceMessage::Resize));
        let [before, after] =
            [("beforeexport", true), ("afterexport", false)].map(|(name, is_on)| {
                let link = link.clone();
                EventListener::new(&frame, name, move |_| {
                    link.send_message(SurfaceMessage::Export(is_on))
                })
            });
        // Yew's wheel listeners are passive, and could not keep the page from scrolling too.
        let wheel = EventListener::new_with_options(
            &frame,
            "wheel",
            EventListenerOptions::enable_prevent_default(),
            move |event| {
                event.prevent_default();
                link.send_message(SurfaceMessage::Wheel(event.clone().unchecked_into()));
            },
        );
        self.watches = Some((size, [wheel, before, after]));
    }

    fn view(&self, context: &Context<Self>) -> Html {
        let (board, link) = (context.props(), context.link());
        let [[left, top], [right, bottom]] =
            self.viewport.scene.bounds.map(|corner| corner.map(|value| value as i32));
        let shows_selection =
            board.overlay.shown.is_some() || board.overlay.spotted_marking().is_some();
        let class = classes!(
            "net",
            format!("tool-{:?}", board.canvas.tool).to_ascii_lowercase(),
            board.input.shows_error().then_some("outdated"),
            shows_selection.then_some("shows-selection")
        );
        let text_size = self.viewport.text_size(board);
        let zoom = |factor| link.callback(move |_| SurfaceMessage::Zoom(factor));
        html! {
            <div class="canvas" ref={self.viewport.frame.clone()}>
                <svg
                    {class}
                    viewBox={self.viewport.camera(board).view_box(self.viewport.size)}
                    tabindex="0"
                    role="group"
                    aria-label="Drawing of the net"
                    data-bounds={format!(
                        "{} {} {} {}",
                        left - 8,
                        top - 8,
                        right - left + 16,
                        bottom - top + 16
                    )}
                    onpointerdown={link.callback(SurfaceMessage::Down)}
                    onpointermove={link.callback(SurfaceMessage::Move)}
                    onpointerup={link.callback(SurfaceMessage::Up)}
                    onpointerover={board.lanes().map(|_| link.callback(|event: PointerEvent| {
                        SurfaceMessage::Over(event.target_unchecked_into())
                    }))}
                    onpointercancel={link.callback(|_| SurfaceMessage::Cancel)}
                    onkeydown={link.callback(SurfaceMessage::Key)}
                    ondblclick={link.callback(SurfaceMessage::DoubleClick)}
                    oncontextmenu={link.batch_callback(|event: MouseEvent| {
                        event.prevent_default();
                        // A Mac's one-button way to ask for the menu.
                        event.ctrl_key().then_some(SurfaceMessage::CallMenu(event))
                    })}
                >
                    { layers(board, &self.viewport.scene, text_size, self.pointed) }
                    if !self.viewport.is_exporting { { triggers(&self.viewport.context(board)) } }
                    { overlay(self.viewport.gesture, board).unwrap_or_default() }
                </svg>
                <div class="zoom">
                    if board.screen.mode == Mode::Full && !board.is_untouched {
                        <button
                            type="button"
                            class="quiet wide-only"
                            aria-pressed={flag(self.viewport.snaps)}
                            onclick={link.callback(|_| SurfaceMessage::ToggleSnap)}
                        >
                            { "Snap" }
                        </button>
                    }
                    { sign_button("−", "Zoom out", true, zoom(0.8)) }
                    { sign_button("+", "Zoom in", true, zoom(1.25)) }
                    if self.viewport.camera.is_some() {
                        { button("quiet", "Fit", true, link.callback(|_| SurfaceMessage::Fit)) }
                    }
                </div>
                { popup(board, &self.viewport).unwrap_or_default() }
            </div>
        }
    }
}
