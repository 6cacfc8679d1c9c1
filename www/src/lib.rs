//! The playground. `state`, `drawing` and `practice` know nothing of the browser and are tested
//! without one; `components` only draw the state and emit actions; `worker` does all that may take
//! long.

pub mod address;
mod browser;
mod components;
pub mod drawing;
pub mod gallery;
pub mod glossary;
pub mod lesson;
pub mod link;
pub mod practice;
pub mod state;
pub mod worker;

pub use browser::serve_jobs;
pub use components::App;
