//! The text, what is read from it, and how it is changed and kept. It reads no other part.

mod claim_forms;
mod claims;
mod completion;
pub(super) mod edit;
mod family;
mod input;
mod model;
mod question;
mod sliders;
mod source;
mod versions;

pub use claim_forms::ClaimForm;
pub use claims::ClaimEdit;
pub use completion::{Completions, complete};
pub use edit::{ArcKey, Edit, excerpt, leap};
pub use input::{Input, InputAction, LONGEST_TITLE, Restored, Succession};
pub use model::Model;
pub use question::{PlainAnswer, Wording};
pub use sliders::{Slider, Sliders};
pub use source::{History, Source, Version, statements};
pub use versions::{Change, Earlier, Versions, Watch, caption};
