//! The page and its workers run one wasm module. They share the net, the `.petri` reader and the
//! exact numbers, so two modules would be a far larger download.

fn main() {
    match web_sys::window() {
        Some(_) => drop(yew::Renderer::<playground::App>::new().render()),
        None => playground::serve_jobs(),
    }
}
