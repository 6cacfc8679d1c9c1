//! The viewer's camera, and how the pointer, the wheel and the keys move it.

use super::Scenery;
use crate::browser::host;
use crate::drawing::diagram::Picture;
use crate::drawing::{Camera, DetailLevel, Pointer, Sight, Type, Vector, between, distance, minus};
use gloo_events::{EventListener, EventListenerOptions};
use std::cell::RefCell;
use std::rc::Rc;
use wasm_bindgen::JsCast;
use web_sys::Element;
use yew::prelude::*;

/// A press that moves less than this many pixels is a click.
const SLOP: f64 = 5.0;
const KEY_ZOOM: f64 = 1.35;

pub struct Steering {
    pub sight: Sight,
    pub is_fitted: bool,
    /// The card that the keys last went to.
    pub visited: Option<usize>,
    /// Without a camera, it fits the picture.
    pub aim: Callback<Option<Camera>>,
    pub on_key: Callback<KeyboardEvent>,
}

/// What the listeners need. They outlive a drawing, so each drawing brings this up to date.
struct Shown {
    sight: Sight,
    picture: Rc<Picture>,
    aim: Callback<Option<Camera>>,
}

#[derive(Default)]
struct Hands {
    shown: Option<Shown>,
    pointers: Vec<Pointer>,
    has_moved: bool,
}

impl Hands {
    /// Returns where the camera goes, if it moves.
    fn follow(&mut self, area: &Element, event: &Event) -> Option<Option<Camera>> {
        let Shown { sight, picture, .. } = self.shown.as_ref()?;
        let (mouse, stage) = (event.unchecked_ref::<MouseEvent>(), area.first_element_child()?);
        let corner = stage.get_bounding_client_rect();
        let at =
            [f64::from(mouse.client_x()) - corner.x(), f64::from(mouse.client_y()) - corner.y()];
        let pointer = event.unchecked_ref::<PointerEvent>();
        match &*event.type_() {
            "wheel" => {
                event.prevent_default();
                let wheel = event.unchecked_ref::<WheelEvent>();
                let lines = if wheel.delta_mode() == 0 { 1.0 } else { 30.0 };
                let delta = [wheel.delta_x(), wheel.delta_y()].map(|delta| -delta * lines);
                if wheel.ctrl_key() || wheel.meta_key() {
                    return Some(sight.zoomed((delta[1].clamp(-30.0, 30.0) / 80.0).exp(), at));
                }
                let by = [0, 1].map(|axis| if sight.overflows(axis) { delta[axis] } else { 0.0 });
                (by != [0.0; 2]).then(|| Some(sight.panned(by)))
            }
            "pointerdown" => {
                self.pointers.retain(|_| !pointer.is_primary());
                self.pointers.push(Pointer { id: pointer.pointer_id(), at });
                self.has_moved = self.pointers.len() > 1;
                None
            }
            "pointermove" if mouse.buttons() != 0 => {
                let index = self.pointers.iter().position(|it| it.id == pointer.pointer_id())?;
                let before = self.pointers[index].at;
                if !self.has_moved && distance(before, at) < SLOP {
                    return None;
                }
                // Capture keeps the click from the card. It fails only for a pointer that is up.
                let _ = area.set_pointer_capture(pointer.pointer_id());
                self.has_moved = true;
                self.pointers[index].at = at;
                let [_, _] = self.pointers[..] else {
                    return Some(Some(sight.panned(minus(at, before))));
                };
                let other = self.pointers[1 - index].at;
                let factor = distance(at, other) / distance(before, other).max(1.0);
                Some(sight.zoomed(factor, between(at, other, 0.5)))
            }
            "click" | "dblclick" if !self.has_moved && mouse.detail() > 0 => {
                let reads =
                    event.type_() == "dblclick" || sight.detail(picture) == DetailLevel::Bands;
                let [start, end] =
                    picture.frame(picture.nearest(sight.point_at(at)).filter(|_| reads)?);
                Some(Some(sight.reading(between(start, end, 0.5))))
            }
            "click" | "dblclick" => None,
            _ => {
                self.pointers.retain(|it| it.id != pointer.pointer_id());
                None
            }
        }
    }
}

/// Yew's own listeners are passive, and could not keep the wheel from scrolling the page.
fn listen(area: &Element, hands: &Rc<RefCell<Hands>>) -> Vec<EventListener> {
    let listener = |name: &'static str| {
        let own = area.clone();
        let hands = Rc::clone(hands);
        let options = EventListenerOptions::enable_prevent_default();
        EventListener::new_with_options(area, name, options, move |event| {
            let camera = hands.borrow_mut().follow(&own, event);
            let aim = hands.borrow().shown.as_ref().map(|shown| shown.aim.clone());
            if let Some((aim, camera)) = aim.zip(camera) {
                aim.emit(camera);
            }
        })
    };
    let names =
        ["wheel", "pointerdown", "pointermove", "pointerup", "pointercancel", "click", "dblclick"];
    names.map(listener).into()
}

/// The card that a key leads to, from the one that has the focus.
fn next_card(event: &KeyboardEvent, cards: usize) -> Option<usize> {
    let from: usize =
        event.target_dyn_into::<Element>()?.get_attribute("data-card")?.parse().ok()?;
    match event.key().as_str() {
        "ArrowDown" => Some((from + 1).min(cards - 1)),
        "ArrowUp" => Some(from.saturating_sub(1)),
        "Home" => Some(0),
        "End" => Some(cards - 1),
        _ => None,
    }
}

#[hook]
pub fn use_steering(
    scenery: &Scenery<'_>,
    picture: &Rc<Picture>,
    area: &NodeRef,
    room: Vector,
    sizes: Type,
) -> Steering {
    let (chosen, visited) = (use_state(|| None), use_state_eq(|| None));
    // A camera is for one picture. Cards that turn into bands stand elsewhere.
    let subject = (scenery.epoch, picture.bands.direction, picture.diagram.is_some());
    let camera = chosen.filter(|it: &(_, _)| it.0 == subject).map(|it| it.1);
    let (sight, count) = (Sight::new(picture.size, room, sizes, camera), scenery.drawable.count());
    let aim = chosen.setter().to_callback();
    let aim = aim.reform(move |camera: Option<Camera>| camera.map(|it| (subject, it)));
    let hands = use_mut_ref(Hands::default);
    hands.borrow_mut().shown = Some(Shown { sight, picture: Rc::clone(picture), aim: aim.clone() });
    use_effect_with(area.clone(), move |area| {
        let listeners = area.cast::<Element>().map(|area| listen(&area, &hands));
        move || drop(listeners)
    });
    let (own, own_aim) = (Rc::clone(picture), aim.clone());
    let reveal = move |node: usize, must_read: bool| {
        let frame @ [start, end] = own.frame(node);
        let centre = between(start, end, 0.5);
        if must_read && sight.detail(&own) == DetailLevel::Bands {
            own_aim.emit(Some(sight.reading(centre)));
        } else if !sight.shows(frame) {
            own_aim.emit(Some(Camera { centre, ..sight.camera }));
        }
    };
    let follow = reveal.clone();
    use_effect_with(scenery.selected, move |selected| {
        if let Some(node) = *selected {
            follow(node, false);
        }
    });
    let (visit, zoom) = (visited.setter(), aim.clone());
    let on_key = Callback::from(move |event: KeyboardEvent| {
        let middle = room.map(|length| length / 2.0);
        match (event.key().as_str(), next_card(&event, count)) {
            _ if event.ctrl_key() || event.meta_key() || event.alt_key() => return,
            (_, Some(next)) => {
                visit.set(Some(next));
                reveal(next, true);
                host::focus(&format!("[data-card='{next}']"));
            }
            ("+" | "=", _) => zoom.emit(sight.zoomed(KEY_ZOOM, middle)),
            ("-", _) => zoom.emit(sight.zoomed(1.0 / KEY_ZOOM, middle)),
            ("0", _) => zoom.emit(None),
            _ => return,
        }
        event.prevent_default();
    });
    let visited = visited.filter(|&node| node < count);
    Steering { sight, is_fitted: camera.is_none(), visited, aim, on_key }
}
