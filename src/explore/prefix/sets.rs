//! Sets and multisets of small numbers, which are filled and emptied once for each event. They list
//! their members in order without sorting, and skip 4,096 absent numbers at a time.

const BITS: usize = u64::BITS as usize;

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

    pub fn clear(&mut self) {
        let mut from = 0;
        while let Some(word) = first_bit(&self.summary, from) {
            self.words[word] = 0;
            from = word + 1;
        }
        self.summary.fill(0);
    }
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
}

impl Multiset {
    /// For the numbers below `end`.
    pub fn new(end: usize) -> Self {
        let mut members = BitSet::default();
        members.grow(end);
        Self { members, counts: vec![0; end] }
    }

    pub fn add(&mut self, number: usize) {
        self.members.insert(number);
        self.counts[number] += 1;
    }

    /// Empties it, and hands `visit` each member with its count, in order.
    pub fn drain(&mut self, mut visit: impl FnMut(u32, u32)) {
        let mut from = 0;
        while let Some(number) = self.members.next(from) {
            visit(number as u32, std::mem::take(&mut self.counts[number]));
            from = number + 1;
        }
        self.members.clear();
    }
}
