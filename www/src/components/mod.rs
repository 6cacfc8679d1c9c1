//! The page. Components draw the state and emit actions; they decide nothing.

mod app;
mod canvas;
mod controls;
mod dialogs;
mod editor;
mod entry;
mod header;
mod list;
mod settings;
mod shortcuts;
mod store;
mod target;
mod verdict;
mod views;
mod why;
mod window_events;

pub use app::App;
