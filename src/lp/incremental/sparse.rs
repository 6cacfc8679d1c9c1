//! A vector that is mostly zero, and is cleared in the time that it took to fill.

/// Below this a value is taken for rounding error.
pub const NOISE: f64 = 1e-11;

/// The index of a row or of a column, and the value there.
pub type SparseEntry = (u32, f64);

#[derive(Default)]
pub struct Sparse {
    /// An entry that has been set is never exactly zero, which is how it is known to be listed.
    values: Vec<f64>,
    listed: Vec<u32>,
}

impl Sparse {
    pub fn grow(&mut self, length: usize) {
        self.values.resize(length, 0.0);
    }

    pub fn get(&self, index: u32) -> f64 {
        self.values[index as usize]
    }

    pub fn set(&mut self, index: u32, value: f64) {
        let own = &mut self.values[index as usize];
        if *own == 0.0 {
            self.listed.push(index);
        }
        *own = if value == 0.0 { f64::MIN_POSITIVE } else { value };
    }

    pub fn add(&mut self, index: u32, value: f64) {
        self.set(index, self.get(index) + value);
    }

    pub fn entries(&self) -> impl Iterator<Item = SparseEntry> + '_ {
        let all = self.listed.iter().map(|&index| (index, self.get(index)));
        all.filter(|(_, value)| value.abs() > NOISE)
    }

    pub fn len(&self) -> usize {
        self.listed.len()
    }

    pub fn clear(&mut self) {
        for index in self.listed.drain(..) {
            self.values[index as usize] = 0.0;
        }
    }
}
