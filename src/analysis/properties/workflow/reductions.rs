//! Makes a workflow net with no weights smaller, by rules that keep soundness (Murata, 1989).

use crate::net::{Marking, PlaceId, PlainNet, Workflow};
use rustc_hash::FxHashSet;
use std::collections::BTreeSet;

type Places = BTreeSet<PlaceId>;

struct Reducer {
    /// The inputs and the outputs of each transition; nothing once it is gone.
    arcs: Vec<Option<[Places; 2]>>,
    /// By place, the transitions that have it on each of those sides.
    attached: Vec<[BTreeSet<usize>; 2]>,
}

const INPUT: usize = 0;
const OUTPUT: usize = 1;

/// What is left, with the same places, though many have no arc any more.
pub fn reduced(net: &PlainNet, workflow: Workflow) -> PlainNet {
    let mut reducer =
        Reducer { arcs: Vec::new(), attached: vec![Default::default(); net.places().len()] };
    for transition in net.transitions() {
        reducer.add([transition.pre(), transition.post()].map(|side| side.places().collect()));
    }
    let inner =
        || net.place_ids().filter(|&place| place != workflow.source && place != workflow.sink);
    while inner().filter(|&place| reducer.fuse_across(place)).count()
        + reducer.drop_doubles(inner())
        > 0
    {}
    let marking = |side: Places| Marking::join(side.into_iter().map(|place| (place, 1)).collect());
    PlainNet::anonymous(
        net.places().len(),
        reducer.arcs.into_iter().flatten().map(|sides| sides.map(marking).into()),
    )
}

impl Reducer {
    fn add(&mut self, sides: [Places; 2]) {
        for (side, places) in sides.iter().enumerate() {
            places
                .iter()
                .for_each(|place| _ = self.attached[place.index()][side].insert(self.arcs.len()));
        }
        self.arcs.push(Some(sides));
    }

    fn remove(&mut self, transition: usize) {
        for (side, places) in self.arcs[transition].take().iter().flatten().enumerate() {
            places
                .iter()
                .for_each(|place| _ = self.attached[place.index()][side].remove(&transition));
        }
    }

    /// Joins the transitions before a place with those after it, if nothing can come between them:
    /// the later ones need nothing else, or the earlier one gives nothing else and has no rival.
    fn fuse_across(&mut self, place: PlaceId) -> bool {
        let [takers, givers] = &self.attached[place.index()];
        if takers.len().min(givers.len()) != 1 || !takers.is_disjoint(givers) {
            return false;
        }
        let [later, earlier] = [takers, givers]
            .map(|all| all.iter().flat_map(|&it| &self.arcs[it]).collect::<Vec<_>>());
        let has_no_rival = |input: &PlaceId| self.attached[input.index()][INPUT].len() == 1;
        let can_wait = matches!(earlier[..], [only] if only[OUTPUT].len() == 1 && only[INPUT].iter().all(has_no_rival));
        let pairs =
            || earlier.iter().flat_map(|first| later.iter().map(move |second| [first, second]));
        let keeps_weights_at_one =
            pairs().all(|[first, second]| first[OUTPUT].is_disjoint(&second[OUTPUT]));
        if !(can_wait || later.iter().all(|it| it[INPUT].len() == 1) && keeps_weights_at_one) {
            return false;
        }
        let join = |[first, second]: [&&[Places; 2]; 2]| {
            [INPUT, OUTPUT].map(|side| {
                first[side].union(&second[side]).copied().filter(|&it| it != place).collect()
            })
        };
        let (fused, old): (Vec<_>, Vec<usize>) =
            (pairs().map(join).collect(), takers.union(givers).copied().collect());
        old.into_iter().for_each(|transition| self.remove(transition));
        fused.into_iter().for_each(|sides| self.add(sides));
        true
    }

    /// Drops one of two transitions or places with the same arcs, and each loop on one place.
    fn drop_doubles(&mut self, places: impl Iterator<Item = PlaceId>) -> usize {
        let mut seen = FxHashSet::default();
        let is_idle =
            |sides: &[Places; 2]| sides[INPUT].len() == 1 && sides[INPUT] == sides[OUTPUT];
        let mut is_spare = |at: &usize| {
            self.arcs[*at].as_ref().is_some_and(|sides| is_idle(sides) || !seen.insert(sides))
        };
        let transitions: Vec<usize> = (0..self.arcs.len()).filter(&mut is_spare).collect();
        transitions.iter().for_each(|&transition| self.remove(transition));
        let mut seen = FxHashSet::default();
        let is_double = |place: &PlaceId| {
            !self.attached[place.index()][INPUT].is_empty()
                && !seen.insert(&self.attached[place.index()])
        };
        let places: Vec<PlaceId> = places.filter(is_double).collect();
        for place in &places {
            for (side, attached) in
                std::mem::take(&mut self.attached[place.index()]).into_iter().enumerate()
            {
                attached.into_iter().for_each(|it| {
                    self.arcs[it].iter_mut().for_each(|sides| _ = sides[side].remove(place))
                });
            }
        }
        transitions.len() + places.len()
    }
}
