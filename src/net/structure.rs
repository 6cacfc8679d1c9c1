//! The places, transitions and arcs of a net.

use super::{Count, Entry, Marking, Overflow, PlaceId, VectorOrder};
use serde::{Deserialize, Serialize};
use std::sync::{Arc, OnceLock};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub struct TransitionId(pub u32);

impl TransitionId {
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// What files and queries call a node, and what people call it where that differs.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Name {
    pub id: String,
    pub label: Option<String>,
}

impl Name {
    pub fn new(id: impl Into<String>) -> Self {
        Self { id: id.into(), label: None }
    }

    pub fn shown(&self) -> &str {
        self.label.as_deref().unwrap_or(&self.id)
    }

    /// A label that other nodes have too is stored as "label (id)". This is its first part.
    pub fn shared_label(&self) -> Option<&str> {
        self.label.as_deref()?.strip_suffix(')')?.strip_suffix(&self.id)?.strip_suffix(" (")
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Transition {
    pub name: Name,
    pre: Marking,
    post: Marking,
    effect: Vec<(PlaceId, i64)>,
}

impl Transition {
    pub fn new(name: Name, pre: Marking, post: Marking) -> Self {
        let taken = pre.iter().map(|&(p, n)| (p, i64::from(post.count(p)) - i64::from(n)));
        let given = post.iter().filter(|e| pre.count(e.0) == 0).map(|&(p, n)| (p, i64::from(n)));
        let mut effect: Vec<_> = taken.chain(given).filter(|change| change.1 != 0).collect();
        effect.sort_unstable();
        Self { name, pre, post, effect }
    }

    pub fn pre(&self) -> &Marking {
        &self.pre
    }

    pub fn post(&self) -> &Marking {
        &self.post
    }

    /// The non-zero entries of post − pre, sorted by place.
    pub fn effect(&self) -> &[(PlaceId, i64)] {
        &self.effect
    }

    /// Writes to `out` the least marking from which firing this transition covers `marking`.
    pub fn predecessor(&self, marking: &[Entry], out: &mut Vec<Entry>) -> Result<(), Overflow> {
        out.clear();
        let mut pre = self.pre.iter().copied().peekable();
        for &(place, count) in marking {
            while let Some(entry) = pre.next_if(|entry| entry.0 < place) {
                out.push(entry);
            }
            let taken: Count = pre.next_if(|entry| entry.0 == place).map_or(0, |entry| entry.1);
            let kept = count.saturating_sub(self.post.count(place));
            let needed = kept.checked_add(taken).ok_or(Overflow)?;
            if needed > 0 {
                out.push((place, needed));
            }
        }
        out.extend(pre);
        Ok(())
    }
}

/// Clones share their content, so that each question about a net can have it.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Net {
    places: Arc<Vec<Name>>,
    transitions: Arc<Vec<Transition>>,
    /// Says how vectors are written, not what the net does, so equality leaves it out.
    stated_order: Option<Arc<[PlaceId]>>,
    #[serde(skip)]
    neighbours: Arc<OnceLock<Vec<Neighbours>>>,
    #[serde(skip)]
    changers: Arc<OnceLock<Vec<Changers>>>,
}

type Changers = Vec<(TransitionId, i64)>;

#[derive(Clone, Debug, Default)]
struct Neighbours {
    takers: Vec<TransitionId>,
    givers: Vec<TransitionId>,
    raisers: Vec<TransitionId>,
}

impl PartialEq for Net {
    fn eq(&self, other: &Self) -> bool {
        self.places == other.places && self.transitions == other.transitions
    }
}

impl Net {
    pub fn new(places: Vec<Name>, transitions: Vec<Transition>) -> Self {
        Self { places: places.into(), transitions: transitions.into(), ..Self::default() }
    }

    /// Takes every place once.
    pub fn with_stated_order(self, stated_order: Option<Vec<PlaceId>>) -> Self {
        debug_assert!(stated_order.as_ref().is_none_or(|order| order.len() == self.places.len()));
        Self { stated_order: stated_order.map(Into::into), ..self }
    }

    pub fn vector_order(&self) -> VectorOrder {
        VectorOrder::new(&self.places, self.stated_order.as_deref())
    }

    /// The same places, in the same order for vectors, with other transitions.
    pub fn with_transitions(&self, transitions: Vec<Transition>) -> Self {
        let (neighbours, changers) = Default::default();
        Self { transitions: transitions.into(), neighbours, changers, ..self.clone() }
    }

    pub fn places(&self) -> &[Name] {
        &self.places
    }

    pub fn transitions(&self) -> &[Transition] {
        &self.transitions
    }

    pub fn place(&self, place: PlaceId) -> &Name {
        &self.places[place.index()]
    }

    pub fn transition(&self, transition: TransitionId) -> &Transition {
        &self.transitions[transition.index()]
    }

    pub fn place_ids(&self) -> impl DoubleEndedIterator<Item = PlaceId> + use<> {
        (0..self.places.len() as u32).map(PlaceId)
    }

    pub fn transition_ids(&self) -> impl DoubleEndedIterator<Item = TransitionId> + use<> {
        (0..self.transitions.len() as u32).map(TransitionId)
    }

    /// The transitions with an arc from `place`.
    pub fn takers(&self, place: PlaceId) -> &[TransitionId] {
        &self.neighbours(place).takers
    }

    /// The transitions with an arc to `place`.
    pub fn givers(&self, place: PlaceId) -> &[TransitionId] {
        &self.neighbours(place).givers
    }

    /// The transitions that leave more tokens in `place` than they found.
    pub fn raisers(&self, place: PlaceId) -> &[TransitionId] {
        &self.neighbours(place).raisers
    }

    /// The transitions that change `place`, each with its effect there: a row of the incidence matrix.
    pub fn changers(&self, place: PlaceId) -> &[(TransitionId, i64)] {
        let all = self.changers.get_or_init(|| {
            let mut all = vec![Vec::new(); self.places.len()];
            for (id, transition) in self.transition_ids().zip(self.transitions()) {
                transition.effect.iter().for_each(|&(p, by)| all[p.index()].push((id, by)));
            }
            all
        });
        &all[place.index()]
    }

    /// Writes to `out` the transitions whose predecessor of `marking` is not above it.
    pub fn contributors(&self, marking: &[Entry], out: &mut Vec<TransitionId>) {
        out.clear();
        for &(place, count) in marking {
            let helps = |t: &&TransitionId| self.transition(**t).pre.count(place) < count;
            out.extend(self.raisers(place).iter().filter(helps));
        }
        out.sort_unstable();
        out.dedup();
    }

    fn neighbours(&self, place: PlaceId) -> &Neighbours {
        let all = self.neighbours.get_or_init(|| {
            let mut all = vec![Neighbours::default(); self.places.len()];
            for (id, transition) in self.transition_ids().zip(self.transitions()) {
                transition.pre.places().for_each(|p| all[p.index()].takers.push(id));
                transition.post.places().for_each(|p| all[p.index()].givers.push(id));
                let raised = transition.effect.iter().filter(|change| change.1 > 0);
                raised.for_each(|change| all[change.0.index()].raisers.push(id));
            }
            all
        });
        &all[place.index()]
    }
}
