//! A sort that is compiled once. The standard ones are compiled anew for each use, which adds about
//! a kilobyte each time to the page's download.

use std::cmp::Ordering;

/// Up to this length, swapping neighbours is quicker than sorting indices.
const MOST_SWAPPED: usize = 12;

/// `collect`, for a `BTreeMap` or a `BTreeSet`, whose own would bring a sort along.
pub trait Gather: IntoIterator + Sized {
    fn gather<C: Default + Extend<Self::Item>>(self) -> C {
        let mut all = C::default();
        all.extend(self);
        all
    }
}

impl<I: IntoIterator> Gather for I {}

pub trait SortStably<T> {
    fn sort_stably(&mut self, compare: impl Fn(&T, &T) -> Ordering);

    /// For items that are equal only if they are the same.
    fn sort_compactly(&mut self)
    where
        T: Ord;

    fn sort_stably_by_key<K: Ord>(&mut self, key: impl Fn(&T) -> K) {
        self.sort_stably(|a, b| key(a).cmp(&key(b)));
    }
}

impl<T> SortStably<T> for [T] {
    fn sort_stably(&mut self, compare: impl Fn(&T, &T) -> Ordering) {
        if !cfg!(target_arch = "wasm32") {
            return self.sort_by(compare);
        }
        if self.len() <= MOST_SWAPPED {
            return sort_by_neighbours(self, compare);
        }
        let swaps = sorting_swaps(self.len(), &|a, b| compare(&self[a], &self[b]));
        swaps.into_iter().enumerate().for_each(|(at, with)| self.swap(at, with));
    }

    fn sort_compactly(&mut self)
    where
        T: Ord,
    {
        if cfg!(target_arch = "wasm32") { self.sort_stably(T::cmp) } else { self.sort_unstable() }
    }
}

fn sort_by_neighbours<T>(items: &mut [T], compare: impl Fn(&T, &T) -> Ordering) {
    for mut at in 1..items.len() {
        while at > 0 && compare(&items[at - 1], &items[at]).is_gt() {
            items.swap(at - 1, at);
            at -= 1;
        }
    }
}

/// What to swap each position with, in turn.
fn sorting_swaps(len: usize, compare: &dyn Fn(usize, usize) -> Ordering) -> Vec<usize> {
    let mut wanted: Vec<usize> = (0..len).collect();
    let (mut position_of, mut item_at) = (wanted.clone(), wanted.clone());
    wanted.sort_by(|&a, &b| compare(a, b));
    for (at, item) in wanted.iter_mut().enumerate() {
        let (with, displaced) = (position_of[*item], item_at[at]);
        (position_of[displaced], item_at[with], *item) = (with, displaced, with);
    }
    wanted
}

#[test]
fn the_swaps_sort_as_the_standard_sort_does() {
    let mut random = fastrand::Rng::with_seed(1);
    for len in 0..200 {
        let mut items: Vec<(u8, usize)> = (0..len).map(|index| (random.u8(..9), index)).collect();
        let mut expected = items.clone();
        expected.sort_by_key(|item| item.0);
        let mut swapped = items.clone();
        sort_by_neighbours(&mut swapped, |a, b| a.0.cmp(&b.0));
        assert_eq!(swapped, expected);
        let swaps = sorting_swaps(len, &|a, b| items[a].0.cmp(&items[b].0));
        swaps.into_iter().enumerate().for_each(|(at, with)| items.swap(at, with));
        assert_eq!(items, expected);
    }
}
