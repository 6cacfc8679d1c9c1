//! The token game on a reduced net, with the enabled transitions kept up to date and with undo.

use crate::net::{Count, PlaceId, Problem, TransitionId};
use std::sync::Arc;

/// Bulk firings stop raising a place here, so that sums of them cannot overflow.
const MOST_TOKENS: i64 = 1 << 40;
/// The work that shortening a witness may take.
const SHORTCUT_WORK: usize = 20_000_000;
/// Changing a place costs a unit of work, and so do this many needs that the change crosses.
const NEEDS_PER_UNIT: u64 = 4;

pub struct Game {
    problem: Arc<Problem>,
    pub tokens: Vec<i64>,
    /// For each transition, the number of its inputs that lack tokens.
    pub missing: Vec<u32>,
    pub enabled: Vec<TransitionId>,
    position: Vec<u32>,
    /// For each place, what each taker needs of it; targets come after the transitions.
    needs: Vec<Vec<(Count, u32)>>,
    target_missing: Vec<u32>,
    /// A target that was covered. The trail ends with the firing that covered it.
    pub hit: Option<usize>,
    pub trail: Vec<(TransitionId, u64)>,
    pub work: u64,
}

impl Game {
    pub fn new(problem: Arc<Problem>) -> Self {
        let net = &problem.net;
        let mut needs = vec![Vec::new(); net.places().len()];
        let all = || net.transitions().iter().map(|t| t.pre()).chain(&problem.targets);
        for (marking, index) in all().zip(0..) {
            marking.iter().for_each(|&(place, count)| needs[place.index()].push((count, index)));
        }
        needs.iter_mut().for_each(|list| list.sort_unstable());
        let lacking = |&&(place, count): &&(PlaceId, Count)| !problem.start(place).allows(count);
        let mut missing: Vec<u32> =
            all().map(|m| m.iter().filter(lacking).count() as u32).collect();
        let target_missing = missing.split_off(net.transitions().len());
        let enabled: Vec<_> = net.transition_ids().filter(|id| missing[id.index()] == 0).collect();
        let mut position = vec![0; missing.len()];
        enabled.iter().zip(0..).for_each(|(id, at)| position[id.index()] = at);
        let tokens = problem.initial.iter().map(|start| start.tokens.into()).collect();
        let hit = target_missing.iter().position(|&lacking| lacking == 0);
        Self {
            problem,
            tokens,
            missing,
            enabled,
            position,
            needs,
            target_missing,
            hit,
            trail: Vec::new(),
            work: 0,
        }
    }

    /// How many times in a row an enabled transition can fire; at least once.
    pub fn most_firings(&self, id: TransitionId) -> u64 {
        let transition = self.problem.net.transition(id);
        let limit = |&(place, by): &(PlaceId, i64)| {
            let held = self.tokens[place.index()];
            if by < 0 {
                (held - i64::from(transition.pre().count(place))) / -by + 1
            } else {
                (MOST_TOKENS - held) / by
            }
        };
        transition.effect().iter().map(limit).min().unwrap_or(1).max(1) as u64
    }

    pub fn fire(&mut self, id: TransitionId, times: u64) {
        self.trail.push((id, times));
        self.shift(id, times as i64);
        self.hit = self.hit.filter(|&target| self.target_missing[target] == 0);
    }

    /// Undoes the trail from `length` on, and returns that part.
    pub fn rewind(&mut self, length: usize) -> Vec<(TransitionId, u64)> {
        let undone = self.trail.split_off(length);
        undone.iter().rev().for_each(|&(id, times)| self.shift(id, -(times as i64)));
        self.hit = None;
        undone
    }

    /// The trail, last step first, less every stretch that the rest of it can do without.
    pub fn shortcut(&self, target: usize) -> Vec<(TransitionId, u64)> {
        let net = &self.problem.net;
        let mut need = vec![0; self.tokens.len()];
        self.problem.targets[target].iter().for_each(|&(p, count)| need[p.index()] = count.into());
        let (mut kept, mut end, mut work) = (Vec::new(), self.trail.len(), 0);
        while end > 0 {
            if work < SHORTCUT_WORK {
                end = self.first_covering(&need, end);
                work += end + need.len();
            }
            let Some(&(id, times)) = self.trail[..end].last() else { break };
            let (transition, times_wide) = (net.transition(id), times as i64);
            for &(place, by) in transition.effect() {
                need[place.index()] = (need[place.index()] - by * times_wide).max(0);
            }
            for &(place, count) in transition.pre().iter() {
                let loss = i64::from(count.saturating_sub(transition.post().count(place)));
                need[place.index()] =
                    need[place.index()].max(i64::from(count) + loss * (times_wide - 1));
            }
            kept.push((id, times));
            end -= 1;
        }
        kept
    }

    /// The length of the shortest prefix of the trail that covers `need`, given that `end` does.
    fn first_covering(&self, need: &[i64], end: usize) -> usize {
        let mut lack: Vec<i64> =
            need.iter().zip(&self.problem.initial).map(|(n, s)| n - i64::from(s.tokens)).collect();
        let mut lacking = lack.iter().filter(|&&n| n > 0).count();
        for (at, &(id, times)) in self.trail[..end].iter().enumerate() {
            if lacking == 0 {
                return at;
            }
            for &(place, by) in self.problem.net.transition(id).effect() {
                let lack = &mut lack[place.index()];
                lacking -= usize::from(*lack > 0);
                *lack -= by * times as i64;
                lacking += usize::from(*lack > 0);
            }
        }
        end
    }

    fn shift(&mut self, id: TransitionId, times: i64) {
        for &(place, by) in self.problem.net.transition(id).effect() {
            let before = self.tokens[place.index()];
            let after = before + by * times;
            self.tokens[place.index()] = after;
            let needs = &self.needs[place.index()];
            let from = needs.partition_point(|need| i64::from(need.0) <= before.min(after));
            let crossed =
                needs[from..].iter().take_while(|need| i64::from(need.0) <= before.max(after));
            let mut work = NEEDS_PER_UNIT;
            for &(_, index) in crossed {
                work += 1;
                let (index, step) = (index as usize, if after > before { -1 } else { 1 });
                if let Some(target) = index.checked_sub(self.missing.len()) {
                    self.target_missing[target] =
                        self.target_missing[target].wrapping_add_signed(step);
                    if self.target_missing[target] == 0 {
                        self.hit = Some(target);
                    }
                    continue;
                }
                self.missing[index] = self.missing[index].wrapping_add_signed(step);
                if self.missing[index] == 0 {
                    self.position[index] = self.enabled.len() as u32;
                    self.enabled.push(TransitionId(index as u32));
                } else if self.missing[index] == 1 && step == 1 {
                    let at = self.position[index];
                    self.enabled.swap_remove(at as usize);
                    if let Some(moved) = self.enabled.get(at as usize) {
                        self.position[moved.index()] = at;
                    }
                }
            }
            self.work += work / NEEDS_PER_UNIT;
        }
    }
}
