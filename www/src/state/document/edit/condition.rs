//! Changes to a condition, which leave the rest of it as it was written.

use petricover::internal::logic::{Comparison, Condition, Relation, Sum, Term};
use petricover::internal::net::{Capacity, Count, Marking, Net, Node, PlaceId};
use std::collections::BTreeSet;

/// Replaces each part that has no parts. A part that is dropped leaves the others beside it.
fn map_atoms(
    condition: &Condition,
    change: &impl Fn(&Condition) -> Option<Condition>,
) -> Option<Condition> {
    let each = |parts: &[Condition]| {
        let left: Vec<_> = parts.iter().filter_map(|part| map_atoms(part, change)).collect();
        (parts.is_empty() || !left.is_empty()).then_some(left)
    };
    match condition {
        Condition::Not(inner) => map_atoms(inner, change).map(Condition::negated),
        Condition::All(parts) => each(parts).map(Condition::All),
        Condition::Any(parts) => each(parts).map(Condition::Any),
        atom => change(atom),
    }
}

/// What is left when the `deleted` nodes are struck out: a sum loses their terms, and a part that
/// spoke of nothing else goes.
pub fn without(condition: &Condition, deleted: &BTreeSet<Node>) -> Option<Condition> {
    let remains = |place| !deleted.contains(&Node::Place(place));
    map_atoms(condition, &|atom| match atom {
        Condition::Compare(comparison) => {
            let mut kept = comparison.clone();
            kept.left.terms.retain(|term| remains(term.place));
            kept.right.terms.retain(|term| remains(term.place));
            let has_place = !kept.left.terms.is_empty() || !kept.right.terms.is_empty();
            has_place.then_some(Condition::Compare(kept))
        }
        Condition::Covers(marking) => {
            let left = marking.restricted(remains);
            (marking.is_empty() || !left.is_empty()).then_some(Condition::Covers(left))
        }
        Condition::Exactly(marking) => Some(Condition::Exactly(marking.restricted(remains))),
        Condition::Enabled(id) if deleted.contains(&Node::Transition(*id)) => None,
        other => Some(other.clone()),
    })
}

/// Takes out of each exact marking the counts that the reader filled in for helper places, such as
/// the `b_free` that keeps a capacity on `b`.
pub fn without_filled_helpers(condition: &Condition, net: &Net) -> Condition {
    let strip = |atom: &Condition| {
        let Condition::Exactly(marking) = atom else { return Some(atom.clone()) };
        let filled = net.with_helpers_filled(&marking.restricted(|place| !net.is_helper(place)));
        let is_said = |place| !net.is_helper(place) || marking.count(place) != filled.count(place);
        Some(Condition::Exactly(marking.restricted(is_said)))
    };
    map_atoms(condition, &strip).expect("no part is dropped")
}

/// Says `3 - b` for the complement of a capacity of 3 on `b`.
pub fn without_complement(condition: &Condition, capacity: Capacity) -> Condition {
    let is_kept = |place| place != capacity.complement;
    let substituted = |sum: &Sum| {
        let mut sum = sum.clone();
        for term in sum.terms.iter_mut().filter(|term| !is_kept(term.place)) {
            sum.constant += term.factor * i128::from(capacity.tokens);
            *term = Term { place: capacity.place, factor: -term.factor };
        }
        sum
    };
    let change = |atom: &Condition| {
        Some(match atom {
            Condition::Compare(Comparison { left, relation, right }) => {
                Condition::compare(substituted(left), *relation, substituted(right))
            }
            Condition::Covers(marking) if !marking.places().all(is_kept) => {
                let bound = |&(place, count): &(PlaceId, Count)| {
                    let held = substituted(&Sum::of_places([place]));
                    Condition::compare(held, Relation::AtLeast, Sum::constant(count.into()))
                };
                Condition::all(marking.iter().map(bound).collect())
            }
            Condition::Exactly(marking) => Condition::Exactly(marking.restricted(is_kept)),
            other => other.clone(),
        })
    };
    map_atoms(condition, &change).expect("no part is dropped")
}

/// The conjunction that asks for `count` tokens in `place`, in place of what `condition` asks of
/// that place alone. Nothing if it then asks for nothing.
pub fn with_lower_bound(condition: &Condition, place: PlaceId, count: Count) -> Option<Condition> {
    let parts = match condition.unwrapped() {
        Condition::All(parts) => parts.as_slice(),
        only => std::slice::from_ref(only),
    };
    let mut bound = (count > 0).then(|| Condition::Covers(Marking::join(vec![(place, count)])));
    let mut changed = Vec::new();
    for part in parts {
        match part {
            Condition::Covers(marking) if marking.count(place) > 0 || marking.is_empty() => {
                // The first such part takes the new bound, and later ones lose theirs.
                let is_first = bound.take().is_some();
                let marking = marking.with(place, if is_first { count } else { 0 });
                changed.extend((!marking.is_empty()).then_some(Condition::Covers(marking)));
            }
            Condition::Compare(Comparison { left, right, .. })
                if left.terms.iter().chain(&right.terms).all(|term| term.place == place) =>
            {
                changed.extend(bound.take())
            }
            other => changed.push(other.clone()),
        }
    }
    changed.extend(bound);
    (!changed.is_empty()).then(|| Condition::all(changed))
}
