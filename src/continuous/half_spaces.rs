//! Token sums that never grow, kept so that they can refute later markings with no LP.

use crate::certificate::{HalfSpace, Weights};
use crate::net::{Entry, PlainSystem};

/// A unit of work adds up this many weighted counts.
const TERMS_PER_UNIT: u64 = 4;

pub struct HalfSpaces {
    all: Vec<HalfSpace>,
    /// The value of each sum at the start.
    bounds: Vec<u128>,
    /// For each place, the half-spaces that weigh it, each with that weight.
    by_place: Vec<Vec<(u32, u64)>>,
    /// The value of each sum at the marking that was last asked about, and those that are not zero.
    sums: Vec<u128>,
    touched: Vec<u32>,
}

impl HalfSpaces {
    pub fn new(places: usize) -> Self {
        let by_place = vec![Vec::new(); places];
        Self {
            all: Vec::new(),
            bounds: Vec::new(),
            by_place,
            sums: Vec::new(),
            touched: Vec::new(),
        }
    }

    /// Keeps weights that no live transition raises, unless they are too large to be fast.
    pub fn insert(&mut self, system: &PlainSystem, weights: &Weights) -> Option<u32> {
        let narrow = weights.iter().map(|(place, weight)| Some((*place, weight.try_into().ok()?)));
        let narrow: HalfSpace = narrow.collect::<Option<_>>()?;
        if let Some(known) = self.all.iter().position(|other| *other == narrow) {
            return Some(known as u32);
        }
        let index = self.all.len() as u32;
        narrow
            .iter()
            .for_each(|&(place, weight)| self.by_place[place.index()].push((index, weight)));
        let start = narrow.iter().map(|&(p, w)| u128::from(w) * u128::from(system.start(p).tokens));
        self.bounds.push(start.sum());
        self.sums.push(0);
        self.all.push(narrow);
        Some(index)
    }

    pub fn all(&self) -> &[HalfSpace] {
        &self.all
    }

    pub fn get(&self, index: u32) -> &HalfSpace {
        &self.all[index as usize]
    }

    pub fn weights(&self, index: u32) -> Weights {
        self.get(index).iter().map(|&(place, weight)| (place, weight.into())).collect()
    }

    /// A sum of which `marking` needs more than there is.
    pub fn violated(&mut self, marking: &[Entry], work: &mut u64) -> Option<u32> {
        self.touched.drain(..).for_each(|index| self.sums[index as usize] = 0);
        for &(place, count) in marking {
            *work += 1 + self.by_place[place.index()].len() as u64 / TERMS_PER_UNIT;
            for &(index, weight) in &self.by_place[place.index()] {
                let sum = &mut self.sums[index as usize];
                if *sum == 0 {
                    self.touched.push(index);
                }
                *sum += u128::from(weight) * u128::from(count);
                if *sum > self.bounds[index as usize] {
                    return Some(index);
                }
            }
        }
        None
    }

    /// The sums that were needed in full by the marking that last passed [`Self::violated`].
    pub fn tight(&self) -> impl Iterator<Item = u32> + '_ {
        self.touched.iter().copied().filter(|&i| self.sums[i as usize] == self.bounds[i as usize])
    }
}
