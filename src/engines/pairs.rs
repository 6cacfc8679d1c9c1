//! The least set of one- and two-token multisets that holds those of the initial marking and is
//! closed under firing. A marking that holds any other is not coverable.
//!
//! It is neither weaker nor stronger than Q-coverability.

use crate::certificate::PairTable;
use crate::limits::{Meter, Pause};
use crate::net::{Entry, Net, PlaceId, System, Transition, TransitionId};
use std::collections::VecDeque;

/// The table is quadratic; this many places take 8 MB.
const MOST_PLACES: usize = 8_192;

/// Work, in the meter's units, of firing a transition on the table, beside its words.
const FIRING_WORK: u64 = 3;
/// A unit of work goes through this many words of a row, or wakes from this many transitions.
const WORDS_PER_UNIT: u64 = 4;
const TRANSITIONS_PER_UNIT: u64 = 8;

#[derive(Clone)]
pub struct Pairs {
    net: Net,
    /// Rows go to places in the order in which they turn out to be markable.
    places: Vec<PlaceId>,
    row_of: Vec<Option<u32>>,
    words: usize,
    bits: Vec<u64>,
    open: VecDeque<TransitionId>,
    is_open: Vec<bool>,
    /// The rows that have changed since their takers were last queued.
    changed: Vec<u32>,
    is_changed: Vec<bool>,
}

impl Pairs {
    pub(super) fn new(problem: &System) -> Option<Self> {
        let net = &problem.net;
        let start =
            |p: PlaceId| if problem.start(p).at_least { 0 } else { problem.start(p).tokens };
        let size = net
            .place_ids()
            .filter(|&p| start(p) > 0 || !net.givers(p).is_empty() || !net.raisers(p).is_empty())
            .count();
        if size > MOST_PLACES {
            return None;
        }
        let marked: Vec<Entry> =
            net.place_ids().map(|p| (p, start(p))).filter(|e| e.1 > 0).collect();
        let mut pairs = Self {
            places: Vec::new(),
            row_of: vec![None; net.places().len()],
            words: size.div_ceil(64),
            bits: vec![0; size * size.div_ceil(64)],
            open: net.transition_ids().collect(),
            is_open: vec![true; net.transitions().len()],
            changed: Vec::new(),
            is_changed: vec![false; size],
            net: Net::clone(net),
        };
        pairs.admit(&marked);
        Some(pairs)
    }

    pub fn allows(&self, marking: &[Entry]) -> bool {
        marking.iter().enumerate().all(|(at, &(place, count))| {
            let Some(row) = self.row_of[place.index()] else { return false };
            let is_paired =
                |other: &Entry| self.row_of[other.0.index()].is_some_and(|o| self.has(row, o));
            (count < 2 || self.has(row, row)) && marking[..at].iter().all(is_paired)
        })
    }

    pub fn bytes(&self) -> usize {
        size_of_val(&self.bits[..])
    }

    pub(super) fn table(&self) -> PairTable {
        let width = self.places.len().div_ceil(64);
        let rows = (0..self.places.len() as u32).map(|row| self.row(row)[..width].to_vec());
        PairTable { places: self.places.clone(), rows: rows.collect() }
    }

    /// Returns once the set is closed.
    pub(super) fn close(&mut self, meter: &mut Meter) -> Result<(), Pause> {
        let net = self.net.clone();
        let mut bystanders = Vec::new();
        while let Some(id) = self.next_open(meter) {
            let transition = net.transition(id);
            if self.allows(transition.pre()) {
                self.admit(transition.post());
                self.find_bystanders(transition.pre(), &mut bystanders);
                if !transition.special().is_empty() {
                    self.transfer(transition, &mut bystanders);
                }
                transition.post().places().for_each(|place| self.pair_with(place, &bystanders));
                meter.spend(FIRING_WORK + bystanders.len() as u64 / WORDS_PER_UNIT);
            }
            meter.spend(1);
            meter.checkpoint()?;
        }
        Ok(())
    }

    fn pair_with(&mut self, place: PlaceId, partners: &[u64]) {
        let row = self.row_for(place);
        for (word, &partners) in partners.iter().enumerate() {
            let mut fresh = partners & !self.row(row)[word];
            while fresh != 0 {
                self.set(row, word as u32 * 64 + fresh.trailing_zeros());
                fresh &= fresh - 1;
            }
        }
    }

    /// Pairs each token that moves with its partners, and puts `bystanders` where they end up.
    fn transfer(&mut self, transition: &Transition, bystanders: &mut Vec<u64>) {
        let slot = |row: u32| (row as usize / 64, 1_u64 << (row % 64));
        bystanders.resize(self.words, 0);
        let blocked = transition.inhibitors().filter(|&(p, n)| n - 1 <= transition.pre().count(p));
        let lost = transition.transfers().filter(|it| it.1.is_none()).map(|it| it.0);
        for row in blocked.map(|it| it.0).chain(lost).filter_map(|p| self.row_of[p.index()]) {
            bystanders[slot(row).0] &= !slot(row).1;
        }
        let has = |bits: &[u64], row| bits[slot(row).0] & slot(row).1 != 0;
        let moves =
            transition.transfers().filter_map(|(from, to)| self.row_of[from.index()].zip(to));
        let moves: Vec<_> = moves.filter(|it| has(bystanders, it.0)).collect();
        let moves: Vec<_> =
            moves.into_iter().map(|(from, to)| (from, to, self.row_for(to))).collect();
        let moved = |before: &[u64]| {
            let mut after = before.to_vec();
            moves.iter().for_each(|it| after[slot(it.0).0] &= !slot(it.0).1);
            moves
                .iter()
                .filter(|it| has(before, it.0))
                .for_each(|it| after[slot(it.2).0] |= slot(it.2).1);
            after
        };
        for &(from, to, _) in &moves {
            let partners: Vec<u64> =
                bystanders.iter().zip(self.row(from)).map(|(a, b)| a & b).collect();
            self.pair_with(to, &moved(&partners));
        }
        *bystanders = moved(bystanders);
    }

    fn next_open(&mut self, meter: &mut Meter) -> Option<TransitionId> {
        if self.open.is_empty() && !self.changed.is_empty() {
            let net = &self.net;
            let is_woken = |it: &Transition| it.pre().is_empty() || !it.special().is_empty();
            let sources = net.transition_ids().filter(|&id| is_woken(net.transition(id)));
            let takers = self.changed.iter().flat_map(|&row| net.takers(self.places[row as usize]));
            let woken = sources.chain(takers.copied());
            self.open
                .extend(woken.filter(|id| !std::mem::replace(&mut self.is_open[id.index()], true)));
            self.changed.drain(..).for_each(|row| self.is_changed[row as usize] = false);
            meter.spend(net.transitions().len() as u64 / TRANSITIONS_PER_UNIT);
        }
        self.open.pop_front().inspect(|id| self.is_open[id.index()] = false)
    }

    /// The places that can hold a token beside all of `pre`.
    fn find_bystanders(&self, pre: &[Entry], out: &mut Vec<u64>) {
        out.clear();
        out.resize(self.places.len() / 64, u64::MAX);
        out.extend(Some((1 << (self.places.len() % 64)) - 1).filter(|&rest| rest != 0));
        for row in pre.iter().filter_map(|entry| self.row_of[entry.0.index()]) {
            out.iter_mut().zip(self.row(row)).for_each(|(word, with)| *word &= with);
        }
    }

    fn admit(&mut self, marking: &[Entry]) {
        for (at, &(place, count)) in marking.iter().enumerate() {
            let row = self.row_for(place);
            for &(other, _) in &marking[..at + usize::from(count > 1)] {
                let other = self.row_for(other);
                self.set(row, other);
            }
        }
    }

    fn row_for(&mut self, place: PlaceId) -> u32 {
        self.row_of[place.index()].unwrap_or_else(|| {
            let row = self.places.len() as u32;
            self.places.push(place);
            self.row_of[place.index()] = Some(row);
            self.mark_changed(row);
            row
        })
    }

    fn set(&mut self, a: u32, b: u32) {
        if !self.has(a, b) {
            for (row, column) in [(a, b), (b, a)] {
                self.bits[row as usize * self.words + column as usize / 64] |= 1 << (column % 64);
                self.mark_changed(row);
            }
        }
    }

    fn mark_changed(&mut self, row: u32) {
        if !std::mem::replace(&mut self.is_changed[row as usize], true) {
            self.changed.push(row);
        }
    }

    fn has(&self, row: u32, column: u32) -> bool {
        self.row(row)[column as usize / 64] >> (column % 64) & 1 == 1
    }

    fn row(&self, row: u32) -> &[u64] {
        &self.bits[row as usize * self.words..][..self.words]
    }
}
