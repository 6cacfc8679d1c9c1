//! The picture of a net on a screen, where names keep a least size however far one zooms out.

use super::{Camera, Vector};
use petricover::internal::layout::{Figure, Lettering, Scene, TEXT_SIZE};

/// Names may be this much larger than they must, so that a zoom seldom places them anew.
const SLACK: f64 = 1.2;
/// Larger names need a wider view, which needs larger names. So many rounds settle that.
const FITTING_ROUNDS: usize = 6;
/// Aiming a little above the need ends those rounds sooner.
const OVERSHOOT: f64 = 1.03;

/// What the size of the names depends on. `least` is in pixels on the screen.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Viewing {
    Export,
    Fitted { size: Vector, largest_zoom: f64, least: f64 },
    Zoomed { zoom: f64, least: f64 },
}

impl Viewing {
    /// Whether `scene`, which was drawn for `old`, will do.
    pub fn accepts(self, scene: &Scene, old: Self) -> bool {
        match (self, scene.lettering) {
            _ if self == old => true,
            (Self::Zoomed { zoom, least }, Lettering::Screen(size)) => {
                (least / zoom..=TEXT_SIZE.max(SLACK * least / zoom)).contains(&size)
            }
            _ => false,
        }
    }

    pub fn draw(self, figure: Figure) -> Scene {
        self.reletter(figure, &Scene::default())
    }

    /// Takes the routes of the arcs from `routed`, which shows the same figure.
    pub fn reletter(self, figure: Figure, routed: &Scene) -> Scene {
        let sized = |routed: &Scene, size: f64| {
            routed.relettered(figure.clone(), Lettering::Screen(size.max(TEXT_SIZE)))
        };
        match self {
            Self::Export => routed.relettered(figure, Lettering::Print),
            Self::Zoomed { zoom, least } => sized(routed, OVERSHOOT * least / zoom),
            Self::Fitted { size, largest_zoom, least } => {
                let mut scene = sized(routed, TEXT_SIZE);
                for _ in 0..FITTING_ROUNDS {
                    let needed = least / Camera::fit(scene.bounds, size, largest_zoom).zoom;
                    if needed <= scene.lettering.size() {
                        break;
                    }
                    scene = sized(&scene, OVERSHOOT * needed);
                }
                scene
            }
        }
    }
}
