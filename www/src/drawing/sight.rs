//! Which part of a tree or a graph its pane shows, and in how much detail.
//!
//! Cards keep their proportions. Once they are too small to read, each axis stops shrinking where
//! it fills the pane, so that a search of 30 iterations with 5,000 markings each is not a thin
//! strip.

use super::diagram::Picture;
use super::{Camera, Vector};

/// Sizes of type, in pixels.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Type {
    /// Below this, cards give way to signs.
    pub smallest: f64,
    /// What a picture's shape aims at.
    pub readable: f64,
    /// A fitted picture grows no further.
    pub largest: f64,
}

impl Type {
    pub const DESK: Self = Self { smallest: 9.0, readable: 11.1, largest: 16.0 };
    pub const PRESENTED: Self = Self { smallest: 16.05, readable: 16.1, largest: 26.0 };
}

/// How far one can zoom in, against the largest fitted type.
const CLOSEST: f64 = 2.0;
/// Bands turn into signs once no more than this many fill the pane.
const MOST_SIGNS: f64 = 260.0;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum DetailLevel {
    Cards,
    Signs,
    Bands,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Sight {
    /// Of the picture in em, and of the pane in pixels.
    size: Vector,
    pub room: Vector,
    sizes: Type,
    /// The zoom is in pixels to the em.
    pub camera: Camera,
}

impl Sight {
    /// Without a camera, the whole picture is in view.
    pub fn new(size: Vector, room: Vector, sizes: Type, camera: Option<Camera>) -> Self {
        let [size, room] = [size, room].map(|lengths| lengths.map(|length| length.max(1.0)));
        let zoom = (room[0] / size[0]).min(room[1] / size[1]).min(sizes.largest);
        let fitted = Camera { centre: size.map(|length| length / 2.0), zoom };
        let camera = camera.map_or(fitted, |wanted| Camera {
            centre: [0, 1].map(|axis| wanted.centre[axis].clamp(0.0, size[axis])),
            zoom: wanted.zoom.clamp(zoom, CLOSEST * sizes.largest),
        });
        Self { size, room, sizes, camera }
    }

    fn with(self, camera: Option<Camera>) -> Self {
        Self::new(self.size, self.room, self.sizes, camera)
    }

    /// Pixels to the em, along each axis.
    pub fn scale(self) -> Vector {
        let filling = |axis: usize| (self.room[axis] / self.size[axis]).min(self.sizes.smallest);
        [0, 1].map(|axis| self.camera.zoom.max(filling(axis)))
    }

    /// Where the picture's top left corner is in the pane.
    pub fn origin(self) -> Vector {
        [0, 1].map(|axis| self.room[axis] / 2.0 - self.camera.centre[axis] * self.scale()[axis])
    }

    /// The point of the picture at a pixel of the pane.
    pub fn point_at(self, pixel: Vector) -> Vector {
        [0, 1].map(|axis| (pixel[axis] - self.origin()[axis]) / self.scale()[axis])
    }

    pub fn detail(self, picture: &Picture) -> DetailLevel {
        let [depth, breadth] = picture.bands.cell();
        let [x, y] = self.scale();
        let has_room = depth * breadth * x * y * MOST_SIGNS >= self.room[0] * self.room[1];
        match picture.diagram {
            _ if self.camera.zoom >= self.sizes.smallest => DetailLevel::Cards,
            None if !has_room || x != y => DetailLevel::Bands,
            _ => DetailLevel::Signs,
        }
    }

    /// Whether there is more of the picture along an axis than the pane holds.
    pub fn overflows(self, axis: usize) -> bool {
        self.size[axis] * self.scale()[axis] > self.room[axis] + 1.0
    }

    pub fn panned(self, by: Vector) -> Camera {
        let centre = [0, 1].map(|axis| self.camera.centre[axis] - by[axis] / self.scale()[axis]);
        Camera { centre, ..self.camera }
    }

    /// What is at `pixel` stays there. Zooming out ends in the whole picture.
    pub fn zoomed(self, factor: f64, pixel: Vector) -> Option<Camera> {
        let zoom = self.camera.zoom * factor;
        let (point, next) = (self.point_at(pixel), self.with(Some(Camera { zoom, ..self.camera })));
        let offset = |axis: usize| (pixel[axis] - self.room[axis] / 2.0) / next.scale()[axis];
        let centre = [0, 1].map(|axis| point[axis] - offset(axis));
        (zoom > self.with(None).camera.zoom).then_some(Camera { centre, ..next.camera })
    }

    /// Near enough to `centre` to read the cards there.
    pub fn reading(self, centre: Vector) -> Camera {
        Camera { centre, zoom: self.camera.zoom.max(self.sizes.readable) }
    }

    pub fn shows(self, [start, end]: [Vector; 2]) -> bool {
        let [low, high] = [[-1.0; 2], self.room.map(|it| it + 1.0)].map(|at| self.point_at(at));
        (0..2).all(|axis| low[axis] <= start[axis] && end[axis] <= high[axis])
    }

    /// What to draw: the view and a margin. It moves in steps, so that most of a pan draws nothing.
    pub fn window(self) -> [Vector; 2] {
        let step = [0, 1].map(|axis| self.room[axis] / self.scale()[axis] / 4.0);
        let low = self.point_at([0.0; 2]);
        [0.0, 5.0].map(|steps| [0, 1].map(|a| ((low[a] / step[a]).floor() + steps) * step[a]))
    }
}
