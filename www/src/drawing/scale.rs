//! The axes of a plot, and its size on screen.

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Scale {
    /// The value at the far end; the near end is 0.
    pub most: f64,
    /// The pixels of the near and the far end.
    pub range: [f64; 2],
}

impl Scale {
    pub fn at(self, value: f64) -> f64 {
        let pixel = self.range[0] + (self.range[1] - self.range[0]) * value / self.most.max(1e-9);
        (pixel * 10.0).round() / 10.0
    }

    /// Round whole values, at least `spacing` pixels apart.
    pub fn ticks(self, spacing: f64) -> impl Iterator<Item = u64> {
        let least = self.most * spacing / (self.range[1] - self.range[0]).abs().max(1.0);
        let mut steps = (0..18).flat_map(|power| [1, 2, 5].map(|digit| digit * 10_u64.pow(power)));
        let step = steps.find(|&step| step as f64 >= least).unwrap_or(u64::MAX);
        (0..=self.most as u64 / step).map(move |index| index * step)
    }
}

/// The smallest type in a plot, in its own units. `plots.css` sets it.
const LABEL_SIZE: f64 = 12.0;
/// The least size of a label in a presentation, in pixels, with a margin for rounding.
const PRESENTED_LABEL_SIZE: f64 = 16.2;
/// A plot with more room than this, in pixels, is drawn larger.
const USUAL_ROOM: [f64; 2] = [620.0, 420.0];
/// How much larger at most, beyond its least size.
const MOST_GROWTH: f64 = 1.6;

/// Pixels for each unit of a plot that has this much room. Labels never shrink to fit.
pub fn plot_zoom(room: [f64; 2], is_presented: bool) -> f64 {
    let least = if is_presented { PRESENTED_LABEL_SIZE / LABEL_SIZE } else { 1.0 };
    (room[0] / USUAL_ROOM[0]).min(room[1] / USUAL_ROOM[1]).clamp(least, least * MOST_GROWTH)
}
