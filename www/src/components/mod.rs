//! The page. Components draw parts of the state and emit actions; they decide nothing. Only
//! `app.rs` and `page.rs` see the whole state.
//!
//! Yew matches children without keys from the last one backward, and an `Option` makes one child or
//! none. So one that comes or goes shifts the siblings before it, which lose their focus. An `if`,
//! or `unwrap_or_default`, always makes one.

mod app;
mod canvas;
mod catching_up;
mod completer;
mod controls;
mod dialogs;
mod editor;
mod entry;
mod forward;
mod graph_count;
mod header;
mod lesson;
mod notices;
mod page;
mod panes;
mod practice;
mod prefix;
mod prefix_so_far;
mod properties;
mod run_chart;
mod settings;
mod shortcuts;
mod size;
mod switches;
mod tabs;
mod target;
mod term;
mod tour;
mod verdict;
mod viewer;
mod views;
mod watch;
mod why;
mod widgets;
mod window_events;
mod wiring;

pub use app::App;
