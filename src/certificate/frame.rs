//! The first part of a safety proof: what can never happen.

use super::{Invalid, require};
use crate::net::{
    Entry, Marking, Net, PlaceId, PlainSystem, PlainTransition, SpecialArc, Transition,
    TransitionId,
};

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
    pub(super) fn apply_pairs(&mut self, table: &'a PairTable, net: &Net) -> Result<(), Invalid> {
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
        for (id, transition) in
            net.transition_ids().zip(net.transitions()).filter(|it| self.live[it.0.index()])
        {
            if self.excludes(transition.pre()) {
                dropped.push(id);
                continue;
            }
            let mut bystanders = everything.clone();
            for row in transition.pre().places().filter_map(|place| row_of[place.index()]) {
                bystanders.iter_mut().zip(&rows[row]).for_each(|(word, with)| *word &= with);
            }
            let is_closed = self.keeps_pairs(transition, bystanders);
            require!(is_closed, "{} makes a pair that the table misses", transition.name.id);
        }
        self.drop_all(&dropped);
        Ok(())
    }

    /// Whether all pairs after a firing are in the table. `bystanders` has the rows of the places that
    /// may hold a token beside the inputs.
    fn keeps_pairs(&self, transition: &Transition, mut bystanders: Vec<u64>) -> bool {
        let Some((PairTable { rows, .. }, row_of)) = &self.pairs else { return false };
        let clear = |bits: &mut [u64], row: usize| bits[row / 64] &= !(1 << (row % 64));
        let (mut given, mut goals) = (transition.post().to_vec(), Vec::new());
        for arc in transition.special() {
            match (*arc, row_of[arc.source().index()]) {
                (SpecialArc::Inhibitor(place, weight), Some(row))
                    if weight - 1 <= transition.pre().count(place) =>
                {
                    clear(&mut bystanders, row)
                }
                (SpecialArc::Reset(_), Some(row)) => clear(&mut bystanders, row),
                (SpecialArc::Move(_, to), Some(row)) if self.unbounded[to.index()] => {
                    clear(&mut bystanders, row)
                }
                (SpecialArc::Move(_, to), Some(row)) => goals.push((row, to)),
                (SpecialArc::Move(from, to), None) if self.unbounded[from.index()] => {
                    given.push((to, 2))
                }
                (SpecialArc::Inhibitor(..) | SpecialArc::Reset(_) | SpecialArc::Move(..), _) => {}
            }
        }
        goals.retain(|goal| bit(&bystanders, goal.0));
        let Some(goals) = goals
            .iter()
            .map(|&(from, to)| Some((from, row_of[to.index()]?)))
            .collect::<Option<Vec<_>>>()
        else {
            return false;
        };
        // Whether the row allows all of `before` where they lie afterwards.
        let allows = |row: usize, before: &[u64]| {
            let mut after = before.to_vec();
            goals.iter().for_each(|goal| clear(&mut after, goal.0));
            after.iter().zip(&rows[row]).all(|(bits, allowed)| bits & !allowed == 0)
                && goals.iter().all(|&(from, to)| !bit(before, from) || bit(&rows[row], to))
        };
        let partners =
            |row: usize| bystanders.iter().zip(&rows[row]).map(|(a, b)| a & b).collect::<Vec<_>>();
        let given = Marking::join(given);
        !self.excludes(&given)
            && given
                .places()
                .filter_map(|place| row_of[place.index()])
                .all(|row| allows(row, &bystanders))
            && goals.iter().all(|&(from, to)| allows(to, &partners(from)))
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
