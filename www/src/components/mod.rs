//! The page. Components draw the state and emit actions; they decide nothing.

mod app;
mod canvas;
mod catching_up;
mod completer;
mod controls;
mod dialogs;
mod editor;
mod entry;
mod forward;
mod header;
mod lesson;
mod notices;
mod panes;
mod practice;
mod properties;
mod settings;
mod shortcuts;
mod store;
mod switches;
mod tabs;
mod target;
mod term;
mod tour;
mod verdict;
mod viewer;
mod views;
mod why;
mod window_events;

pub use app::App;
