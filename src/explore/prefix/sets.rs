//! Sets and multisets of small numbers, which are filled and emptied once for each event.

const BITS: usize = u64::BITS as usize;

/// A set that is emptied at no cost: its members are those that bear the present stamp.
#[derive(Default)]
pub struct Marks {
    /// By number. The present stamp is never 0.
    stamps: Vec<u16>,
    present: u16,
}

impl Marks {
    /// Empties it, and makes room for the numbers below `end`. That must come before any other use.
    pub fn clear(&mut self, end: usize) {
        if self.present == u16::MAX {
            *self = Self::default();
        }
        self.present += 1;
        self.stamps.resize(end, 0);
    }

    /// Whether it is new.
    pub fn insert(&mut self, number: usize) -> bool {
        std::mem::replace(&mut self.stamps[number], self.present) != self.present
    }

    pub fn remove(&mut self, number: usize) {
        self.stamps[number] = 0;
    }

    pub fn contains(&self, number: usize) -> bool {
        self.stamps[number] == self.present
    }

    pub fn bytes(&self) -> usize {
        size_of_val(&self.stamps[..])
    }
}

/// It lists its members in order without sorting, and skips 4,096 absent numbers at a time.
#[derive(Default)]
pub struct BitSet {
    words: Vec<u64>,
    /// A bit for each word that is not zero.
    summary: Vec<u64>,
}

impl BitSet {
    /// Makes room for the numbers below `end`, which never falls.
    pub fn grow(&mut self, end: usize) {
        self.words.resize(end / BITS + 1, 0);
        self.summary.resize(self.words.len() / BITS + 1, 0);
    }

    pub fn insert(&mut self, number: usize) {
        let word = number / BITS;
        self.words[word] |= 1 << (number % BITS);
        self.summary[word / BITS] |= 1 << (word % BITS);
    }

    pub fn contains(&self, number: usize) -> bool {
        self.words[number / BITS] & (1 << (number % BITS)) != 0
    }

    /// The least member that is `from` or more. `from` may be the end.
    pub fn next(&self, from: usize) -> Option<usize> {
        let word = from / BITS;
        first_bit(&self.words[..=word], from).or_else(|| {
            let word = first_bit(&self.summary, word + 1)?;
            first_bit(&self.words, word * BITS)
        })
    }

    /// Empties it, and hands `visit` each member, in order.
    pub fn drain(&mut self, mut visit: impl FnMut(usize)) {
        for (index, summary) in self.summary.iter_mut().enumerate() {
            for word in ones(std::mem::take(summary)).map(|bit| index * BITS + bit) {
                ones(std::mem::take(&mut self.words[word]))
                    .for_each(|bit| visit(word * BITS + bit));
            }
        }
    }

    pub fn clear(&mut self) {
        self.drain(|_| {});
    }
}

/// The positions of the bits that are set, from the lowest.
fn ones(mut bits: u64) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let lowest = (bits != 0).then(|| bits.trailing_zeros() as usize)?;
        bits &= bits - 1;
        Some(lowest)
    })
}

fn first_bit(words: &[u64], from: usize) -> Option<usize> {
    let mut word = from / BITS;
    let mut bits = words.get(word)? & (u64::MAX << (from % BITS));
    while bits == 0 {
        word += 1;
        bits = *words.get(word)?;
    }
    Some(word * BITS + bits.trailing_zeros() as usize)
}

pub struct Multiset {
    members: BitSet,
    counts: Vec<u32>,
    distinct: usize,
}

impl Multiset {
    /// For the numbers below `end`.
    pub fn new(end: usize) -> Self {
        let mut members = BitSet::default();
        members.grow(end);
        Self { members, counts: vec![0; end], distinct: 0 }
    }

    pub fn add(&mut self, number: usize, times: u32) {
        if self.counts[number] == 0 {
            self.members.insert(number);
            self.distinct += 1;
        }
        self.counts[number] += times;
    }

    /// It must hold so many.
    pub fn remove(&mut self, number: usize, times: u32) {
        self.counts[number] -= times;
        self.distinct -= usize::from(self.counts[number] == 0);
    }

    /// Empties it, and lists an `item` for each member and its count, in order.
    pub fn drain<T>(&mut self, item: impl Fn(u32, u32) -> T) -> Vec<T> {
        let mut items = Vec::with_capacity(std::mem::take(&mut self.distinct));
        self.members.drain(|number| match std::mem::take(&mut self.counts[number]) {
            0 => {}
            count => items.push(item(number as u32, count)),
        });
        items
    }
}
