//! One axis of a plot.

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
