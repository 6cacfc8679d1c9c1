//! The page's dealings with the browser: workers, storage, the address bar and files.

pub mod files;
pub mod host;
mod persistence;
pub mod reload;
pub mod storage;
mod worker_scope;
mod workers;

pub use persistence::Persistence;
pub use worker_scope::serve_jobs;
pub use workers::Workers;

use wasm_bindgen::UnwrapThrowExt;

pub fn window() -> web_sys::Window {
    web_sys::window().expect_throw("the app runs in a window")
}
