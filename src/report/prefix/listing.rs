//! A prefix with what is needed to tell each step of it again.

use super::open_reason;
use crate::explore::prefix::{
    Candidate, ConditionId, Criterion, EventId, Prefix, PrefixSearch, Rank,
};
use crate::limits::Stop;
use serde::{Deserialize, Serialize};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct PrefixListing {
    pub prefix: Prefix,
    /// The last criterion by which its events were ordered.
    pub finest: Criterion,
    /// Why it is not complete.
    pub open_reason: Option<String>,
    /// The candidates that were never added, in their order.
    left: Vec<Candidate>,
    /// Time or memory ran out, perhaps before all that the last event makes possible was found.
    is_cut_short: bool,
}

impl PrefixListing {
    /// `stop` is why the search ended, unless it is complete.
    pub fn new(search: &PrefixSearch, stop: Option<&Stop>) -> Self {
        let (prefix, finest) = (search.prefix().clone(), search.finest());
        let mut left: Vec<Candidate> = search.candidates().cloned().collect();
        left.sort_by_cached_key(|candidate| {
            let Rank { size, word, foata } = Rank::of(&prefix, candidate);
            let word = (finest >= Criterion::Parikh).then_some(word);
            let foata = (finest >= Criterion::Foata).then_some(foata);
            (size, word, foata, candidate.transition, candidate.takes.clone())
        });
        let open_reason = stop.map(|stop| open_reason(search.net(), search.unbounded(), stop));
        let is_cut_short = matches!(stop, Some(Stop::Timeout | Stop::Memory));
        Self { prefix, finest, open_reason, left, is_cut_short }
    }

    /// The later events that could be added after so many, in their order.
    pub fn possible_events(&self, added: usize) -> impl Iterator<Item = EventId> {
        let later = self.prefix.event_ids().skip(added);
        later.filter(move |&event| self.has_all(self.prefix.takes(event), added))
    }

    /// All that could be added after so many events, in their order, if they are all known.
    pub fn candidates(&self, added: usize) -> Option<Vec<Candidate>> {
        let listed = self.possible_events(added).map(|event| self.prefix.as_candidate(event));
        let left = self.left.iter().filter(|candidate| self.has_all(&candidate.takes, added));
        let is_known = added < self.prefix.events().len() || !self.is_cut_short;
        is_known.then(|| listed.chain(left.cloned()).collect())
    }

    fn has_all(&self, conditions: &[ConditionId], added: usize) -> bool {
        conditions.last().is_none_or(|last| last.index() < self.prefix.conditions_after(added))
    }
}
