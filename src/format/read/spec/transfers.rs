//! The updates of a rule that are not `x' = x + n`, as resets and moves.
//!
//! Each reads the old counts. So the guard of a variable is taken first, and is given back, with
//! the update's constant, wherever the rest of that variable goes.

use crate::format::diagnostic::quoted;
use crate::format::read::draft_arcs::Arcs;
use crate::format::text::too_large;
use crate::format::{Diagnostic, Parsed, Span};
use crate::net::{Count, Marking, Name, PlaceId, SpecialArc};
use std::collections::BTreeMap;

/// `place' = sum of the terms + constant`.
pub struct Update {
    pub place: PlaceId,
    /// Each variable, with its sign.
    pub terms: Vec<(PlaceId, i64)>,
    pub constant: i64,
    pub span: Span,
}

pub fn add(arcs: &mut Arcs, updates: &[Update], names: &[Name]) -> Parsed<()> {
    let guards = Marking::join(arcs.reads.clone());
    // Where the old tokens of each updated variable go. Those that no update mentions are lost.
    let mut goals: BTreeMap<PlaceId, Option<PlaceId>> =
        updates.iter().map(|it| (it.place, None)).collect();
    let mut taken: BTreeMap<PlaceId, i64> =
        goals.keys().map(|&p| (p, guards.count(p).into())).collect();
    for Update { place, terms, constant, span } in updates {
        let refusal = |what: &str, source: PlaceId, why: &str| {
            let [source, place] = [source, *place].map(|it| quoted(&names[it.index()].id));
            Diagnostic::unsupported(format!(
                "the update of {place} {what} {source}, which is not supported"
            ))
            .at(span)
            .help(why)
        };
        let (mut given, mut sources) = (*constant, Vec::new());
        for &(source, sign) in terms {
            let guard = guards.count(source);
            given = given.checked_add(sign * i64::from(guard)).ok_or_else(|| too_large(span))?;
            // A guard `x = k` makes x a constant.
            let fixes_it = |arc: &SpecialArc| match *arc {
                SpecialArc::Inhibitor(place, past) => {
                    place == source && past.saturating_sub(1) <= guard
                }
                SpecialArc::Reset(_) | SpecialArc::Move(..) => false,
            };
            if arcs.special.iter().any(fixes_it) {
                continue;
            }
            match goals.get_mut(&source) {
                _ if sign < 0 => {
                    return Err(refusal("subtracts", source, "tokens can only be added up"));
                }
                Some(goal @ None) => *goal = Some(*place),
                _ => {
                    return Err(refusal(
                        "copies the count of",
                        source,
                        "a transfer moves tokens, so it leaves none behind, as in y' = y + x, x' = 0",
                    ));
                }
            }
            sources.push(source);
        }
        match sources[..] {
            _ if given >= 0 => {
                arcs.post.push((*place, Count::try_from(given).map_err(|_| too_large(span))?))
            }
            [only] => *taken.entry(only).or_default() -= given,
            _ => {
                return Err(refusal(
                    "may go below 0 in",
                    *place,
                    "add a guard that says where the tokens are taken",
                ));
            }
        }
    }
    for (place, goal) in goals {
        arcs.pre.push((place, Count::try_from(taken[&place]).map_err(|_| too_large(&arcs.span))?));
        arcs.special.extend(match goal {
            None => Some(SpecialArc::Reset(place)),
            Some(to) => (to != place).then_some(SpecialArc::Move(place, to)),
        });
    }
    Ok(())
}
