//! The least markings from which a transition with resets or moves covers a marking.
//!
//! What the marking needs in a place, beyond the outputs, may lie in any split over the places whose
//! tokens end there. So there may be none, or very many, and they are listed one at a time.

use super::{Entry, Marking, Overflow, PlaceId, Transition};

/// Inhibitors play no part: a predecessor that one blocks is blocked with more tokens too.
pub struct Predecessors {
    inputs: Marking,
    /// For each place that needs tokens, how they are split now; nothing after the last split.
    splits: Option<Vec<Vec<Entry>>>,
}

impl Transition {
    pub fn predecessors(&self, marking: &[Entry]) -> Predecessors {
        let split = |(place, count): Entry| {
            let stays = self.transfers().all(|(from, _)| from != place).then_some(place);
            let movers = self.transfers().filter(|it| it.1 == Some(place)).map(|it| it.0);
            let empty = |source: PlaceId| (source, 0);
            let mut split: Vec<Entry> = stays.into_iter().chain(movers).map(empty).collect();
            split.first_mut()?.1 = count;
            Some(split)
        };
        let needed = marking.iter().map(|&(p, n)| (p, n.saturating_sub(self.post().count(p))));
        let splits = needed.filter(|entry| entry.1 > 0).map(split).collect();
        Predecessors { inputs: self.pre().clone(), splits }
    }
}

/// Goes on to the next split of the same tokens, or else back to the first and says so.
///
/// Splits come in falling lexicographic order: (2, 0, 0), (1, 1, 0), (1, 0, 1), (0, 2, 0), and so on.
/// The next takes a token from the latest place before the last that has one, and puts it just
/// after that place, together with all that the last place had.
fn turn_over(split: &mut [Entry]) -> bool {
    let last = split.len() - 1;
    let rest = std::mem::take(&mut split[last].1);
    let Some(at) = split.iter().rposition(|entry| entry.1 > 0) else {
        split[0].1 = rest;
        return true;
    };
    split[at].1 -= 1;
    split[at + 1].1 = rest + 1;
    false
}

impl Iterator for Predecessors {
    type Item = Result<Marking, Overflow>;

    fn next(&mut self) -> Option<Self::Item> {
        let splits = self.splits.as_mut()?;
        let marking = Marking::sum(splits.iter().flatten().chain(&*self.inputs).copied().collect());
        // As in a counter, a split turns only when all before it have gone back to their first.
        if splits.iter_mut().all(|split| turn_over(split)) {
            self.splits = None;
        }
        Some(marking)
    }
}
