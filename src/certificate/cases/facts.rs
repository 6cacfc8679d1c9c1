//! The lemmas that follow from the net's structure.

use super::Comparison;
use crate::certificate::{Frame, Invalid, Safety, require};
use crate::net::{Count, Entry, Marking, PlaceId, PlainSystem, TransitionId};

fn misshapen<T>() -> Result<T, Invalid> {
    Err(Invalid("the clause has not the form that its ground needs".into()))
}

impl Comparison<'_> {
    /// Whether it is about a plain sum being at least `bound`, and denies that or not.
    fn is(&self, is_negated: bool, bound: i64) -> bool {
        (self.is_negated, self.bound) == (is_negated, bound) && self.terms.iter().all(|t| t.1 == 1)
    }

    fn has(&self, quantity: usize) -> bool {
        self.terms.binary_search_by_key(&quantity, |term| term.0.index()).is_ok()
    }

    fn places(&self, frame: &Frame) -> Result<Vec<PlaceId>, Invalid> {
        let is_place = |term: &(PlaceId, i64)| term.0.index() < frame.system.initial.len();
        self.terms
            .iter()
            .map(|term| if is_place(term) { Ok(term.0) } else { misshapen() })
            .collect()
    }

    fn transitions(&self, frame: &Frame) -> Result<Vec<TransitionId>, Invalid> {
        let id = |term: &(PlaceId, i64)| term.0.index().checked_sub(frame.system.initial.len());
        self.terms
            .iter()
            .map(|term| id(term).map_or_else(misshapen, |id| Ok(TransitionId(id as u32))))
            .collect()
    }
}

/// The clause is "the trap holds a token", or that and "none of these has fired".
pub(super) fn check_trap(frame: &Frame, clause: &[Comparison]) -> Result<(), Invalid> {
    let (trap, fired) = match clause {
        [trap] if trap.is(false, 1) => (trap, None),
        [trap, fired] if trap.is(false, 1) && fired.is(true, 1) => (trap, Some(fired)),
        _ => return misshapen(),
    };
    let (net, places) = (&frame.system.net, trap.places(frame)?);
    let fills =
        |id: &TransitionId| net.transition(*id).post().places().any(|p| trap.has(p.index()));
    for id in places.iter().flat_map(|&place| net.takers(place)) {
        let name = &net.transition(*id).name.id;
        require!(!frame.live[id.index()] || fills(id), "{name} can empty the trap");
    }
    let has_been_marked = match fired {
        Some(fired) => fired.transitions(frame)?.iter().all(fills),
        None => places.iter().any(|&place| frame.system.start(place).tokens > 0),
    };
    require!(has_been_marked, "the trap need never have been marked");
    Ok(())
}

/// The clause is "none of these has fired", or that and "one of those has".
///
/// Until one of either kind fires, nothing raises `places`. So the first to fire is none of these.
pub(super) fn check_cause(
    frame: &Frame,
    clause: &[Comparison],
    places: &[PlaceId],
) -> Result<(), Invalid> {
    let is_shaped = matches!(clause, [waiting, causes @ ..]
        if waiting.is(true, 1) && causes.len() < 2 && causes.iter().all(|c| c.is(false, 1)));
    if !is_shaped || !places.is_sorted() {
        return misshapen();
    }
    let (system, net) = (frame.system, &frame.system.net);
    let is_lacking =
        |&(p, count): &Entry| !system.start(p).allows(count) && places.binary_search(&p).is_ok();
    for transition in clause[0].transitions(frame)?.into_iter().map(|id| net.transition(id)) {
        require!(transition.pre().iter().any(is_lacking), "{} need not wait", transition.name.id);
    }
    for id in places.iter().flat_map(|&place| net.raisers(place)) {
        let is_listed = clause.iter().any(|sum| sum.has(system.initial.len() + id.index()));
        let name = &net.transition(*id).name.id;
        require!(is_listed || !frame.live[id.index()], "{name} is a cause that is not listed");
    }
    Ok(())
}

pub(super) fn check_pairs(frame: &Frame, clause: &[Comparison]) -> Result<(), Invalid> {
    let is_excluded = match clause {
        [sum] if sum.is(true, 2) => {
            let places = sum.places(frame)?;
            places.iter().enumerate().all(|(at, &place)| {
                frame.excludes(&[(place, 2)])
                    && places[..at].iter().all(|&other| frame.excludes(&[(other, 1), (place, 1)]))
            })
        }
        _ => frame.excludes(&denied_marking(frame, clause)?),
    };
    require!(is_excluded, "the pairs allow what is denied");
    Ok(())
}

pub(super) fn check_uncoverable(
    original: &PlainSystem,
    frame: &Frame,
    clause: &[Comparison],
    proof: &Safety,
) -> Result<(), Invalid> {
    proof.check_cover(original, &[denied_marking(frame, clause)?])
}

fn denied_marking(frame: &Frame, clause: &[Comparison]) -> Result<Marking, Invalid> {
    let entry = |comparison: &Comparison| match (
        &comparison.places(frame)?[..],
        Count::try_from(comparison.bound),
    ) {
        (&[place], Ok(count)) if comparison.is(true, comparison.bound) => Ok((place, count)),
        _ => misshapen(),
    };
    clause.iter().map(entry).collect::<Result<_, _>>().map(Marking::join)
}
