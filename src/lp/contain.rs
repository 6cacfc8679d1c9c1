//! Outlives a panic in code that shares no state with its caller.

/// What `job` returns, unless it panics.
#[cfg(not(all(target_arch = "wasm32", target_os = "unknown")))]
pub fn contain<T: 'static>(job: impl FnOnce() -> T + 'static) -> Option<T> {
    std::panic::catch_unwind(std::panic::AssertUnwindSafe(job)).ok()
}

/// What `job` returns, unless it panics. In a browser a panic is a trap, which only JavaScript can
/// catch, so the call goes out through it and back in. What the job held is then never freed.
#[cfg(all(target_arch = "wasm32", target_os = "unknown"))]
pub fn contain<T: 'static>(job: impl FnOnce() -> T + 'static) -> Option<T> {
    use js_sys::wasm_bindgen::{JsCast, JsValue, closure::Closure};
    use std::{cell::Cell, rc::Rc};

    let result = Rc::new(Cell::new(None));
    let slot = Rc::clone(&result);
    let function = Closure::once_into_js(move || slot.set(Some(job())));
    function.unchecked_into::<js_sys::Function>().call0(&JsValue::UNDEFINED).ok()?;
    result.take()
}
