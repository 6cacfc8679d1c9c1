//! The size of an element, as it changes.

use crate::browser::host;
use crate::drawing::Vector;
use wasm_bindgen::prelude::*;
use web_sys::Element;
use yew::prelude::*;

/// Watches the size of an element until it is dropped.
pub struct SizeWatch {
    stop: js_sys::Function,
    _on_resize: Closure<dyn Fn(f64, f64)>,
}

impl SizeWatch {
    pub fn new(node: &NodeRef, on_resize: Callback<Vector>) -> Option<Self> {
        let on_resize = Closure::new(move |width, height| on_resize.emit([width, height]));
        Some(Self {
            stop: host::watch_size(&node.cast::<Element>()?, &on_resize),
            _on_resize: on_resize,
        })
    }
}

impl Drop for SizeWatch {
    fn drop(&mut self) {
        self.stop.call0(&JsValue::NULL).unwrap_throw();
    }
}

/// What [`use_size`] gives until the element has been drawn.
pub const UNMEASURED: Vector = [480.5, 320.5];

#[hook]
pub fn use_size() -> (NodeRef, Vector) {
    let (node, size) = (use_node_ref(), use_state_eq(|| UNMEASURED));
    let setter = size.setter();
    use_effect_with(node.clone(), move |node| {
        let watch = SizeWatch::new(node, Callback::from(move |size| setter.set(size)));
        move || drop(watch)
    });
    (node, *size)
}
