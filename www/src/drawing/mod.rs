//! What the canvas and the plots show, and what gestures on them mean, with no browser in it.

mod adjusting;
mod aim;
mod camera;
mod column_names;
mod context;
mod decoration;
mod gestures;
mod growth;
mod neighbourhood;

mod reveal;
mod run_words;
mod scale;
mod scene;
mod sharing_tree;
mod sight;
mod thumbnail;
mod triggers;
mod weave;

pub use camera::Camera;
pub use column_names::shortened_apart;
pub use context::{CanvasContext, GRID};
pub use decoration::{Decoration, Look, Tokens, role_name, role_term};
pub use gestures::{Drag, Gesture, Pointer};
pub use growth::{Bar, Bars};
pub use neighbourhood::neighbourhood;

pub use reveal::{after_edit, shows_all};
pub use run_words::{RunWord, without_overlaps};
pub use scale::{Scale, plot_zoom};
pub use scene::Viewing;
pub use sharing_tree::{Band, BandFrame, Pointed, TreeFrame, TreePicture};
pub use sight::{DetailLevel, Sight, Type};
pub use thumbnail::Thumbnail;
pub use weave::{Crossing, Junction, Label, Strand, TreePath, Weave};

pub use petricover::internal::layout::{
    NODE_RADIUS, Scene, TRANSITION_HALF, Vector, between, distance, minus, towards,
};
pub use petricover::internal::report::diagram;
