//! A stable sort that is compiled once. The standard one is compiled anew for each use, which adds
//! about a kilobyte each time to the page's download.

use std::cmp::Ordering;

pub trait SortStably<T> {
    fn sort_stably(&mut self, compare: impl Fn(&T, &T) -> Ordering);

    fn sort_stably_by_key<K: Ord>(&mut self, key: impl Fn(&T) -> K) {
        self.sort_stably(|a, b| key(a).cmp(&key(b)));
    }
}

impl<T> SortStably<T> for [T] {
    fn sort_stably(&mut self, compare: impl Fn(&T, &T) -> Ordering) {
        if !cfg!(target_arch = "wasm32") {
            return self.sort_by(compare);
        }
        let swaps = sorting_swaps(self.len(), &|a, b| compare(&self[a], &self[b]));
        swaps.into_iter().enumerate().for_each(|(at, with)| self.swap(at, with));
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
        let swaps = sorting_swaps(len, &|a, b| items[a].0.cmp(&items[b].0));
        swaps.into_iter().enumerate().for_each(|(at, with)| items.swap(at, with));
        assert_eq!(items, expected);
    }
}
