//! Finds the colours that can arrive in each place, so that a large net is unfolded only there.
//!
//! It follows the colours forward from the start, as if no token were ever taken away and no
//! inhibitor ever blocked. That finds all that can arrive, and perhaps more. It is the colour
//! fixpoint of Bilgram et al., "Improvements in Unfolding of Colored Petri Nets" (RP 2021).

use super::bindings::{Arrivals, LOOKUP};
use super::expression::Multiset;
use super::rule::Rule;
use super::sorts::{Colour, Sort};
use crate::format::{Parsed, limits};
use crate::net::PlaceId;
use rustc_hash::FxHashSet;
use std::collections::BTreeMap;
use std::rc::Rc;

/// A counter gains one colour a round, and each round lists all its bindings again. So after this
/// many steps, a place that has grown more than [`OFTEN`] times is taken to get every colour.
const PATIENCE: u64 = 20_000_000;
const OFTEN: usize = 4;

/// `sorts`, `starts` and the result have an entry for each coloured place.
pub fn find(rules: &[Rule], sorts: &[Rc<Sort>], starts: &[Multiset]) -> Parsed<Vec<Arrivals>> {
    let at_start = |start: &Multiset| Arrivals::Only(start.iter().map(|&(it, _)| it).collect());
    let mut arrivals: Vec<Arrivals> = starts.iter().map(at_start).collect();
    let mut is_stale = vec![true; rules.len()];
    let mut growths = vec![0; sorts.len()];
    let mut steps = 0;
    while is_stale.contains(&true) {
        for (number, rule) in rules.iter().enumerate() {
            if !std::mem::take(&mut is_stale[number]) {
                continue;
            }
            for (place, colours) in new_colours(rule, &arrivals, &mut steps)? {
                let Arrivals::Only(known) = &mut arrivals[place.index()] else { continue };
                known.extend(colours);
                limits::check_nodes(known.len(), "places", &rule.span)?;
                growths[place.index()] += 1;
                let size = sorts[place.index()].size;
                let is_slow = steps > PATIENCE && growths[place.index()] > OFTEN;
                if known.len() as u64 == size || (is_slow && size <= limits::MOST_NODES as u64) {
                    arrivals[place.index()] = Arrivals::All;
                }
                for (is_stale, other) in is_stale.iter_mut().zip(rules) {
                    *is_stale |= other.needs().any(|arc| arc.place == place);
                }
                steps += LOOKUP * rules.len() as u64;
            }
        }
    }
    Ok(arrivals)
}

/// What `rule` can give beyond the `arrivals` so far.
fn new_colours(
    rule: &Rule,
    arrivals: &[Arrivals],
    steps: &mut u64,
) -> Parsed<BTreeMap<PlaceId, FxHashSet<Colour>>> {
    let mut new = BTreeMap::<PlaceId, FxHashSet<Colour>>::new();
    if rule.outputs.iter().all(|arc| matches!(arrivals[arc.place.index()], Arrivals::All)) {
        return Ok(new);
    }
    let (mut bindings, mut places) = (0, 0);
    rule.for_each_binding(arrivals, steps, &mut |binding, steps| {
        bindings += 1;
        limits::check_nodes(bindings, "transitions", &rule.span)?;
        for given in rule.tokens(&rule.outputs, binding)? {
            *steps += LOOKUP;
            if let Arrivals::Only(known) = &arrivals[given.place.index()]
                && !known.contains(&given.colour)
                && new.entry(given.place).or_default().insert(given.colour)
            {
                places += 1;
            }
        }
        limits::check_nodes(places, "places", &rule.span)
    })?;
    Ok(new)
}
