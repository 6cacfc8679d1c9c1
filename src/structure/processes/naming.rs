//! What the names of its places say about a lane.

use super::Lane;
use crate::net::{Net, family_of};
use std::collections::BTreeMap;

const SEPARATORS: [char; 4] = ['_', '.', '-', ' '];

/// `wait[2]` and `wait2` are `wait` and `2`. The index may be empty.
fn split_index(name: &str) -> (&str, &str) {
    match family_of(name) {
        Some((family, index)) => (family, &index[1..index.len() - 1]),
        None => name.split_at(name.trim_end_matches(|c: char| c.is_ascii_digit()).len()),
    }
}

/// Whether two names have the same index, or start with the same word.
pub fn are_akin(a: &str, b: &str) -> bool {
    let ((a, index_of_a), (b, index_of_b)) = (split_index(a), split_index(b));
    let is_same_index = !index_of_a.is_empty() && index_of_a == index_of_b;
    is_same_index || a.split(SEPARATORS).next() == b.split(SEPARATORS).next()
}

/// The whole words with which all of `names` start: `A` of `A_idle` and `A_wait`.
fn common_stem<'a>(names: &[&'a str]) -> Option<&'a str> {
    let first = split_index(names[0]).0;
    let ends = first.match_indices(SEPARATORS).map(|(at, _)| at).chain([first.len()]);
    let starts_all = |stem: &&str| {
        let is_whole = |rest: &str| rest.is_empty() || rest.starts_with(SEPARATORS);
        names.iter().all(|name| split_index(name).0.strip_prefix(*stem).is_some_and(is_whole))
    };
    let stem = ends.map(|end| &first[..end]).rfind(starts_all)?;
    Some(stem.trim_end_matches(SEPARATORS)).filter(|stem| !stem.is_empty())
}

fn suggestion(net: &Net, lane: &Lane) -> Option<String> {
    let names: Vec<&str> = lane.places.iter().map(|&place| net.place(place).shown()).collect();
    let is_common = |index: &&str| names.iter().all(|name| split_index(name).1 == *index);
    let index = Some(split_index(names[0]).1).filter(|it| !it.is_empty()).filter(is_common);
    match (common_stem(&names), index) {
        (Some(stem), Some(index)) => Some(format!("{stem}[{index}]")),
        (Some(stem), None) => Some(stem.into()),
        (None, Some(index)) if !lane.is_variable() => Some(format!("process {index}")),
        (None, _) => None,
    }
}

/// A lane is called by what its places' names share. If that is nothing, or would not tell it from
/// another lane, it is called after the place where it starts.
pub fn name_the_unnamed(net: &Net, lanes: &mut [Lane]) {
    let wish = |lane: &Lane| match lane.name.as_str() {
        "" => suggestion(net, lane),
        stated => Some(stated.to_owned()),
    };
    let wishes: Vec<Option<String>> = lanes.iter().map(wish).collect();
    let mut uses: BTreeMap<&String, usize> = BTreeMap::new();
    wishes.iter().flatten().for_each(|name| *uses.entry(name).or_default() += 1);
    for (lane, wish) in lanes.iter_mut().zip(&wishes).filter(|(lane, _)| lane.name.is_empty()) {
        lane.name = match wish {
            Some(name) if uses[name] == 1 => name.clone(),
            _ => net.place(lane.places[0]).shown().to_owned(),
        };
    }
}
