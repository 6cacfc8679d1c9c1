//! Lets the editor and the Target field ask for completions in the net as it is now.

use crate::browser::host;
use crate::state::{Completions, Model, complete};
use std::rc::Rc;
use wasm_bindgen::prelude::*;
use yew::prelude::*;

/// `lead` stands before what is typed. Without a model nothing is offered.
#[hook]
pub fn use_completer(model: Option<Rc<Model>>, lead: &'static str) -> Rc<host::Complete> {
    let latest = use_mut_ref(|| None);
    *latest.borrow_mut() = model;
    use_memo((), |()| {
        Closure::new(move |line: String| {
            let found = match &*latest.borrow() {
                Some(model) => complete(model.net(), &format!("{lead}{line}")),
                None => Completions::default(),
            };
            serde_wasm_bindgen::to_value(&found).unwrap_throw()
        })
    })
}
