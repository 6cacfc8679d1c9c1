//! A worker's side of the connection: it takes one job at a time, as bytes, and posts its replies.

use crate::worker::{Job, Runner, decode, encode};
use js_sys::{Array, Uint8Array};
use wasm_bindgen::prelude::*;
use web_sys::{DedicatedWorkerGlobalScope, MessageEvent};

pub fn serve_jobs() {
    let scope: DedicatedWorkerGlobalScope = js_sys::global().unchecked_into();
    let (mut runner, replies) = (Runner::default(), scope.clone());
    let on_message = Closure::<dyn FnMut(MessageEvent)>::new(move |event: MessageEvent| {
        let parts: Array = event.data().unchecked_into();
        let [job, problem] = [0, 1].map(|at| parts.get(at).unchecked_into::<Uint8Array>().to_vec());
        let job: Job = decode(&job).expect_throw("the page sent a job that the worker cannot read");
        runner.run(job, &problem, &mut |message| {
            replies.post_message(&Uint8Array::from(&encode(&message)[..])).unwrap_throw();
        });
    });
    scope.set_onmessage(Some(on_message.into_js_value().unchecked_ref()));
    // The wasm loads after the worker starts, and a job sent before that would be lost.
    scope.post_message(&JsValue::NULL).unwrap_throw();
}
