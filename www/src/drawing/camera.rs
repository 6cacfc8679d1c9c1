//! Which part of the net the canvas shows.

use super::Vector;

/// Pixels left free around a fitted net; the zoom buttons lie below it.
const MARGINS: Vector = [24.0, 48.0];
/// On a canvas as low as a phone's, the net may lie to the left of the buttons instead.
const LOW_CANVAS: f64 = 200.0;
const BUTTONS_WIDTH: f64 = 100.0;
const MARGINS_BESIDE_BUTTONS: Vector = [BUTTONS_WIDTH + 12.0, 16.0];
const ZOOM_RANGE: (f64, f64) = (0.02, 4.0);

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Camera {
    /// The point of the net in the middle of the canvas.
    pub centre: Vector,
    pub zoom: f64,
}

impl Camera {
    pub fn fit([low, high]: [Vector; 2], size: Vector, largest_zoom: f64) -> Self {
        let within = |margins: Vector| {
            let zoom =
                |axis: usize| (size[axis] - margins[axis]) / (high[axis] - low[axis]).max(1.0);
            zoom(0).min(zoom(1)).min(largest_zoom).max(ZOOM_RANGE.0)
        };
        let [x, y] = [0, 1].map(|axis| (low[axis] + high[axis]) / 2.0);
        let (above, beside) = (within(MARGINS), within(MARGINS_BESIDE_BUTTONS));
        if size[1] >= LOW_CANVAS || beside <= above {
            return Self { centre: [x, y], zoom: above };
        }
        let clear = high[0] - (size[0] / 2.0 - BUTTONS_WIDTH) / beside;
        Self { centre: [x.max(clear), y], zoom: beside }
    }

    /// The point of the net at `offset` pixels from the middle of the canvas.
    pub fn point_at(self, offset: Vector) -> Vector {
        [0, 1].map(|axis| self.centre[axis] + offset[axis] / self.zoom)
    }

    /// The camera with this zoom that shows `point` at `offset`.
    pub fn pinning(point: Vector, offset: Vector, zoom: f64) -> Self {
        let zoom = zoom.clamp(ZOOM_RANGE.0, ZOOM_RANGE.1);
        Self { centre: [0, 1].map(|axis| point[axis] - offset[axis] / zoom), zoom }
    }

    pub fn zoomed(self, factor: f64, offset: Vector) -> Self {
        Self::pinning(self.point_at(offset), offset, self.zoom * factor)
    }

    pub fn view_box(self, size: Vector) -> String {
        let [x, y] = self.point_at(size.map(|length| -length / 2.0));
        format!("{x:.1} {y:.1} {:.1} {:.1}", size[0] / self.zoom, size[1] / self.zoom)
    }
}
