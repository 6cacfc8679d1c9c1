//! Lists, objects and numbers, with places by their names.

use crate::net::{Net, PlaceId};
use dashu_int::IBig;
use serde::ser::{Serialize, Serializer};
use serde_json::{Value, json};

/// Larger weights are written as strings, since many JSON readers would round them.
const LARGEST_EXACT_NUMBER: u64 = 1 << 53;

/// A list whose items are made as they are written.
pub struct LazyList<I>(pub I);

impl<I: Iterator<Item: Serialize> + Clone> Serialize for LazyList<I> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_seq(self.0.clone())
    }
}

/// An object whose fields are made as they are written.
struct Object<I>(I);

impl<'a, V: Serialize, I: Iterator<Item = (&'a str, V)> + Clone> Serialize for Object<I> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_map(self.0.clone())
    }
}

pub fn by_place<T, V: Serialize>(
    net: &Net,
    entries: &[(PlaceId, T)],
    value: impl Fn(&T) -> V + Clone,
) -> impl Serialize {
    Object(entries.iter().map(move |(place, n)| (net.place(*place).id.as_str(), value(n))))
}

pub fn places(net: &Net, set: &[PlaceId]) -> impl Serialize {
    LazyList(set.iter().map(|&place| net.place(place).id.as_str()))
}

pub fn integer(value: &IBig) -> Value {
    let small = i64::try_from(value).ok().filter(|n| n.unsigned_abs() <= LARGEST_EXACT_NUMBER);
    small.map_or_else(|| json!(value.to_string()), |n| json!(n))
}
