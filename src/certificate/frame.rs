//! The first part of a safety proof: what can never happen.

use super::{Invalid, require};
use crate::net::{Entry, Marking, PlaceId, PlainSystem, PlainTransition, TransitionId};

/// The multisets of one or two tokens that a reachable marking may hold. A token in a place that
/// is neither listed nor unbounded is impossible.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct PairTable {
    pub places: Vec<PlaceId>,
    /// Bit j of row i: `places[i]` and `places[j]` may hold a token each; two, if i = j.
    pub rows: Vec<Vec<u64>>,
}

/// A system with what has been proved of it so far.
#[derive(Clone, Debug)]
pub struct Frame<'a> {
    pub(super) system: &'a PlainSystem,
    pub(super) unbounded: Vec<bool>,
    /// The transitions that may still fire.
    pub(super) live: Vec<bool>,
    empty: Vec<bool>,
    /// A checked table, and the row of each place in it.
    pairs: Option<(&'a PairTable, Vec<Option<usize>>)>,
}

impl<'a> Frame<'a> {
    pub fn new(system: &'a PlainSystem) -> Self {
        Self {
            system,
            unbounded: system.initial.iter().map(|start| start.at_least).collect(),
            live: vec![true; system.net.transitions().len()],
            empty: vec![false; system.initial.len()],
            pairs: None,
        }
    }

    pub(super) fn live_transitions(
        &self,
    ) -> impl Iterator<Item = (TransitionId, PlainTransition<'a>)> {
        let net = &self.system.net;
        net.transition_ids().filter(|id| self.live[id.index()]).map(|id| (id, net.transition(id)))
    }

    /// Whether `marking` holds something that the siphon or the pairs rule out.
    pub(super) fn excludes(&self, marking: &[Entry]) -> bool {
        if marking.iter().any(|entry| self.empty[entry.0.index()]) {
            return true;
        }
        let Some((table, row_of)) = &self.pairs else { return false };
        let bounded = || marking.iter().filter(|entry| !self.unbounded[entry.0.index()]);
        bounded().any(|&(place, count)| {
            let Some(row) = row_of[place.index()] else { return true };
            let mut partners = bounded().filter(|other| other.0 != place || count > 1);
            partners.any(|other| row_of[other.0.index()].is_none_or(|j| !bit(&table.rows[row], j)))
        })
    }

    /// Drops the transitions that take from `places`, if those can never be marked.
    pub fn apply_siphon(&mut self, places: &[PlaceId]) -> Result<Vec<TransitionId>, Invalid> {
        for &place in places {
            let is_marked = self.unbounded[place.index()] || self.system.start(place).is_marked();
            require!(!is_marked, "the siphon's place {} starts marked", self.name(place));
            self.empty[place.index()] = true;
        }
        let touches = |side: &Marking| side.places().any(|place| self.empty[place.index()]);
        let mut dropped = Vec::new();
        for (id, transition) in self.live_transitions() {
            if touches(transition.pre()) {
                dropped.push(id);
            } else {
                let name = &transition.name.id;
                require!(!touches(transition.post()), "{name} fills the siphon from outside");
            }
        }
        self.drop_all(&dropped);
        Ok(dropped)
    }

    /// Drops the transitions that need an impossible pair, if the table is closed under firing.
    pub(super) fn apply_pairs(&mut self, table: &'a PairTable) -> Result<(), Invalid> {
        let (size, rows) = (table.places.len(), &table.rows);
        let is_square = rows.len() == size && rows.iter().all(|r| r.len() == size.div_ceil(64));
        require!(is_square, "the pair table is not square");
        let is_symmetric = (0..size).all(|i| (0..i).all(|j| bit(&rows[i], j) == bit(&rows[j], i)));
        require!(is_symmetric, "the pair table is not symmetric");
        let mut row_of = vec![None; self.empty.len()];
        let mut everything = vec![0; size.div_ceil(64)];
        for (row, &place) in table.places.iter().enumerate() {
            let is_fresh = row_of[place.index()].replace(row).is_none();
            let fits = is_fresh && !self.unbounded[place.index()];
            require!(fits, "the pair table lists {} twice, or it is unbounded", self.name(place));
            everything[row / 64] |= 1 << (row % 64);
        }
        self.pairs = Some((table, row_of.clone()));

        let start = self.system.least_start();
        require!(!self.excludes(&start), "the pair table misses a pair of the initial marking");
        let mut dropped = Vec::new();
        for (id, transition) in self.live_transitions() {
            if self.excludes(transition.pre()) {
                dropped.push(id);
                continue;
            }
            let mut bystanders = everything.clone();
            for row in transition.pre().places().filter_map(|place| row_of[place.index()]) {
                bystanders.iter_mut().zip(&rows[row]).for_each(|(word, with)| *word &= with);
            }
            let mut outputs = transition.post().places().filter_map(|place| row_of[place.index()]);
            let is_closed = !self.excludes(transition.post())
                && outputs.all(|row| bystanders.iter().zip(&rows[row]).all(|(b, r)| b & !r == 0));
            require!(is_closed, "{} makes a pair that the table misses", transition.name.id);
        }
        self.drop_all(&dropped);
        Ok(())
    }

    pub(super) fn drop_all(&mut self, transitions: &[TransitionId]) {
        transitions.iter().for_each(|transition| self.live[transition.index()] = false);
    }

    pub(super) fn name(&self, place: PlaceId) -> &str {
        &self.system.net.place(place).id
    }
}

fn bit(row: &[u64], index: usize) -> bool {
    row[index / 64] >> (index % 64) & 1 == 1
}
