//! The places, transitions and arcs of a net.

use super::{Count, Entry, Helper, Name, PlaceId, SpecialArc, Transition, VectorOrder};
use serde::{Deserialize, Serialize};
use std::ops::Range;
use std::sync::{Arc, OnceLock};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub struct TransitionId(pub u32);

impl TransitionId {
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// Clones share their content, so that each question about a net can have it.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Net {
    places: Arc<Vec<Name>>,
    transitions: Arc<Vec<Transition>>,
    /// One for each of the last places, in their order.
    helpers: Arc<[Helper]>,
    /// The numbers of the transitions that stand for an "at least" start.
    supplies: Range<u32>,
    /// Says how vectors are written, not what the net does, so equality leaves it out.
    stated_order: Option<Arc<[PlaceId]>>,
    #[serde(skip)]
    neighbours: Arc<OnceLock<Vec<Neighbours>>>,
    #[serde(skip)]
    pub(super) changers: Arc<OnceLock<Vec<Changers>>>,
}

type Changers = Vec<(TransitionId, i64)>;

#[derive(Clone, Debug, Default)]
struct Neighbours {
    takers: Vec<TransitionId>,
    givers: Vec<TransitionId>,
    raisers: Vec<TransitionId>,
    inhibited: Vec<(TransitionId, Count)>,
    emptiers: Vec<TransitionId>,
}

impl PartialEq for Net {
    fn eq(&self, other: &Self) -> bool {
        self.places == other.places
            && self.transitions == other.transitions
            && self.helpers == other.helpers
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

    /// Takes one helper for each of the last places: the totals, and then the complements.
    pub fn with_helpers(self, helpers: Vec<Helper>) -> Self {
        let last_places = self.place_ids().skip(self.places.len() - helpers.len());
        debug_assert!(helpers.iter().map(Helper::place).eq(last_places));
        debug_assert!(helpers.is_sorted_by_key(|helper| helper.capacity().is_some()));
        Self { helpers: helpers.into(), ..self }
    }

    pub fn helpers(&self) -> &[Helper] {
        &self.helpers
    }

    /// With `supplies` after its own transitions.
    pub(super) fn with_supplies(&self, supplies: impl Iterator<Item = Transition>) -> Self {
        let net = self.with_transitions(self.transitions.iter().cloned().chain(supplies).collect());
        Self { supplies: self.transitions.len() as u32..net.transitions.len() as u32, ..net }
    }

    /// Whether [`System::supplied`](super::System::supplied) added it.
    pub fn is_supply(&self, transition: TransitionId) -> bool {
        self.supplies.contains(&transition.0)
    }

    pub fn vector_order(&self) -> VectorOrder {
        VectorOrder::new(&self.places, self.stated_order.as_deref())
    }

    /// The same places, in the same order for vectors, with other transitions.
    pub fn with_transitions(&self, transitions: Vec<Transition>) -> Self {
        let (supplies, neighbours, changers) = Default::default();
        Self { transitions: transitions.into(), supplies, neighbours, changers, ..self.clone() }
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

    /// Its nodes and ordinary arcs together, which is about the work of one pass over it.
    pub fn size(&self) -> u64 {
        let arcs = self.transitions().iter().map(|it| 1 + it.pre().len() + it.post().len());
        (self.places().len() + arcs.sum::<usize>()) as u64
    }

    pub fn transition_ids(&self) -> impl DoubleEndedIterator<Item = TransitionId> + use<> {
        (0..self.transitions.len() as u32).map(TransitionId)
    }

    pub fn special_arcs(&self) -> impl Iterator<Item = SpecialArc> {
        self.transitions.iter().flat_map(|transition| transition.special()).copied()
    }

    /// By place: whether a special arc counts its tokens.
    pub fn counted_places(&self) -> Vec<bool> {
        let mut is_counted = vec![false; self.places.len()];
        self.special_arcs().for_each(|arc| is_counted[arc.source().index()] = true);
        is_counted
    }

    /// The transitions that `place` can block, each with the least count that does.
    pub fn inhibited(&self, place: PlaceId) -> &[(TransitionId, Count)] {
        &self.neighbours(place).inhibited
    }

    /// The transitions with an arc of any kind from or to `place`. Some come twice.
    pub fn attached(&self, place: PlaceId) -> impl Iterator<Item = TransitionId> {
        let Neighbours { takers, givers, raisers, inhibited, emptiers } = self.neighbours(place);
        [takers, givers, raisers, emptiers]
            .into_iter()
            .flatten()
            .copied()
            .chain(inhibited.iter().map(|it| it.0))
    }

    /// Each transition under one place that it needs, or in a last list if it needs none. A marking
    /// can enable only those in that list, and those under its marked places.
    pub fn by_rarest_input(&self) -> Vec<Vec<TransitionId>> {
        let mut lists = vec![Vec::new(); self.places.len() + 1];
        for (id, transition) in self.transition_ids().zip(self.transitions()) {
            let rarest = transition.pre().places().min_by_key(|&place| self.takers(place).len());
            lists[rarest.map_or(self.places.len(), PlaceId::index)].push(id);
        }
        lists
    }

    /// With only so many of its places.
    pub(super) fn truncated(&self, places: usize) -> Self {
        if places == self.places.len() {
            return self.clone();
        }
        let kept = |place: PlaceId| (place.index() < places).then_some(place);
        let transitions = self.transitions.iter().map(|it| it.renumbered(kept)).collect();
        let order =
            self.stated_order.as_ref().map(|all| all.iter().copied().filter_map(kept).collect());
        let helpers = self.helpers.iter().filter(|helper| helper.place().index() < places);
        Self::new(self.places[..places].to_vec(), transitions)
            .with_stated_order(order)
            .with_helpers(helpers.cloned().collect())
    }

    /// The transitions with an ordinary arc from `place`.
    pub fn takers(&self, place: PlaceId) -> &[TransitionId] {
        &self.neighbours(place).takers
    }

    /// The transitions with an ordinary arc to `place`.
    pub fn givers(&self, place: PlaceId) -> &[TransitionId] {
        &self.neighbours(place).givers
    }

    /// The transitions that can leave more tokens in `place` than they found.
    pub fn raisers(&self, place: PlaceId) -> &[TransitionId] {
        &self.neighbours(place).raisers
    }

    /// Writes to `out` the transitions that may have a predecessor of `marking` that is not above it.
    pub fn contributors(&self, marking: &[Entry], out: &mut Vec<TransitionId>) {
        out.clear();
        for &(place, count) in marking {
            let helps = |t: &&TransitionId| self.transition(**t).pre().count(place) < count;
            out.extend(self.raisers(place).iter().filter(helps));
        }
        out.sort_unstable();
        out.dedup();
    }

    fn neighbours(&self, place: PlaceId) -> &Neighbours {
        let all = self.neighbours.get_or_init(|| {
            let mut all = vec![Neighbours::default(); self.places.len()];
            for (id, transition) in self.transition_ids().zip(self.transitions()) {
                transition.pre().places().for_each(|p| all[p.index()].takers.push(id));
                transition.post().places().for_each(|p| all[p.index()].givers.push(id));
                transition.inhibitors().for_each(|(p, n)| all[p.index()].inhibited.push((id, n)));
                transition.transfers().for_each(|(p, _)| all[p.index()].emptiers.push(id));
                let raised = transition.balance.iter().filter(|it| it.1 > 0).map(|it| it.0);
                for place in raised.chain(transition.transfers().filter_map(|it| it.1)) {
                    let raisers = &mut all[place.index()].raisers;
                    raisers.extend((raisers.last() != Some(&id)).then_some(id));
                }
            }
            all
        });
        &all[place.index()]
    }
}
