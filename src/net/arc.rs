//! Arcs as they are drawn, and as an editor changes them.

use super::{
    Count, Layout, Marking, Net, Node, PlaceId, Point, SpecialArc, Transition, TransitionId,
    halfway,
};
use serde::{Deserialize, Serialize};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub enum ArcKind {
    Ordinary,
    Inhibitor,
    Reset,
    /// A move is drawn as two arcs: into its transition, and out of it.
    Move,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub struct ArcKey {
    pub place: PlaceId,
    pub transition: TransitionId,
    pub is_input: bool,
    pub kind: ArcKind,
}

impl ArcKind {
    pub fn has_weight(self) -> bool {
        matches!(self, Self::Ordinary | Self::Inhibitor)
    }
}

impl SpecialArc {
    /// Its arcs, each by its place, whether it is an input, and its kind.
    fn drawn(self) -> impl Iterator<Item = (PlaceId, bool, ArcKind)> {
        let (kind, output) = match self {
            Self::Inhibitor(..) => (ArcKind::Inhibitor, None),
            Self::Reset(_) => (ArcKind::Reset, None),
            Self::Move(_, to) => (ArcKind::Move, Some((to, false, ArcKind::Move))),
        };
        [(self.source(), true, kind)].into_iter().chain(output)
    }

    fn is_drawn_as(self, arc: ArcKey) -> bool {
        self.drawn().any(|it| it == (arc.place, arc.is_input, arc.kind))
    }
}

impl ArcKey {
    /// The ordinary arc from one node to another, if they are of different kinds.
    pub fn between(from: Node, to: Node) -> Option<Self> {
        let (place, transition, is_input) = match (from, to) {
            (Node::Place(place), Node::Transition(transition)) => (place, transition, true),
            (Node::Transition(transition), Node::Place(place)) => (place, transition, false),
            _ => return None,
        };
        Some(Self { place, transition, is_input, kind: ArcKind::Ordinary })
    }

    pub fn ends(self) -> [Node; 2] {
        let (place, transition) = (Node::Place(self.place), Node::Transition(self.transition));
        if self.is_input { [place, transition] } else { [transition, place] }
    }

    pub fn all_of(net: &Net, transition: TransitionId) -> impl Iterator<Item = Self> {
        net.transition(transition).arcs(transition)
    }

    pub fn opposite(self) -> Self {
        Self { is_input: !self.is_input, ..self }
    }

    /// The input arc that `new` has at its place, or else the ordinary one.
    pub fn recast(self, new: Option<SpecialArc>) -> Self {
        Self {
            kind: new.and_then(|it| it.drawn().next()).map_or(ArcKind::Ordinary, |it| it.2),
            ..self
        }
    }

    /// The ordinary arc between its ends. Bends are kept under that, whatever arc takes them.
    pub fn line(self) -> Self {
        Self { kind: ArcKind::Ordinary, ..self }
    }

    /// The point halfway between the ends, from which bends are measured.
    pub fn middle(self, layout: &Layout) -> Option<Point> {
        let [from, to] = self.ends().map(|end| layout.get(&end));
        Some(halfway(*from?, *to?))
    }

    /// 0 if the net lacks the arc, and 1 for a reset or a move.
    pub fn weight(self, net: &Net) -> Count {
        net.transition(self.transition).weight(self)
    }

    /// Whether it is one of the two arcs by which a transition takes tokens and gives them back.
    pub fn is_test(self, net: &Net) -> bool {
        self.kind == ArcKind::Ordinary && net.transition(self.transition).tests(self.place)
    }

    /// Whether it can change the count of its place, which a test and an inhibitor only look at.
    pub fn changes(self, net: &Net) -> bool {
        self.kind != ArcKind::Inhibitor && !self.is_test(net)
    }

    /// What is written beside it, if anything.
    pub fn inscription(self, net: &Net) -> Option<String> {
        let moves = || net.transition(self.transition).transfers().filter(|it| it.1.is_some());
        match (self.kind, moves().find(|it| it.0 == self.place).and_then(|it| it.1)) {
            (ArcKind::Move, Some(to)) if self.is_input && moves().any(|it| it.1 != Some(to)) => {
                Some(format!("all to {}", net.place(to).shown()))
            }
            (ArcKind::Move, _) => Some("all".into()),
            _ => Some(self.weight(net)).filter(|&weight| weight > 1).map(|it| it.to_string()),
        }
    }
}

impl Transition {
    /// Its inputs, its outputs, and then the special arcs. `transition` is its own id.
    pub fn arcs(&self, transition: TransitionId) -> impl Iterator<Item = ArcKey> {
        let sides = [(self.pre(), true), (self.post(), false)].into_iter();
        let ordinary =
            sides.flat_map(|(side, is)| side.places().map(move |p| (p, is, ArcKind::Ordinary)));
        let mut special: Vec<_> = self.special().iter().flat_map(|arc| arc.drawn()).collect();
        special.sort_unstable();
        special.dedup();
        ordinary.chain(special).map(move |(place, is_input, kind)| ArcKey {
            place,
            transition,
            is_input,
            kind,
        })
    }

    /// Whether an arc of any kind runs between the ends of `arc`, in its direction.
    pub fn has_line(&self, arc: ArcKey) -> bool {
        self.weight(arc.line()) > 0
            || !self.special().is_empty()
                && self.arcs(arc.transition).any(|it| it.line() == arc.line())
    }

    pub fn weight(&self, arc: ArcKey) -> Count {
        match self.special().iter().find(|special| special.is_drawn_as(arc)) {
            Some(SpecialArc::Inhibitor(_, weight)) => *weight,
            Some(SpecialArc::Reset(_) | SpecialArc::Move(..)) => 1,
            None if arc.kind != ArcKind::Ordinary => 0,
            None => if arc.is_input { self.pre() } else { self.post() }.count(arc.place),
        }
    }

    /// The weight 0 removes the arc. A reset or a move takes no other.
    pub fn with_weight(&self, arc: ArcKey, weight: Count) -> Self {
        let (mut sides, mut special) =
            ([self.pre().clone(), self.post().clone()], self.special().to_vec());
        special.retain(|it| !it.is_drawn_as(arc) || weight > 0 && arc.kind != ArcKind::Inhibitor);
        match (arc.kind, &mut sides[usize::from(!arc.is_input)]) {
            (ArcKind::Ordinary, side) => *side = side.with(arc.place, weight),
            (ArcKind::Inhibitor, _) if weight > 0 => {
                special.push(SpecialArc::Inhibitor(arc.place, weight))
            }
            (ArcKind::Inhibitor | ArcKind::Reset | ArcKind::Move, _) => {}
        }
        let [pre, post] = sides;
        Self::new(self.name.clone(), pre, post).with_special(special)
    }

    /// With each place under its new number, or left out. A move to such a place becomes a reset.
    pub fn renumbered(&self, number: impl Fn(PlaceId) -> Option<PlaceId>) -> Self {
        let side = |side: &Marking| {
            Marking::join(side.iter().filter_map(|&(p, n)| Some((number(p)?, n))).collect())
        };
        let arc = |arc: &SpecialArc| {
            let place = number(arc.source())?;
            Some(match *arc {
                SpecialArc::Inhibitor(_, weight) => SpecialArc::Inhibitor(place, weight),
                SpecialArc::Reset(_) => SpecialArc::Reset(place),
                SpecialArc::Move(_, to) => {
                    number(to).map_or(SpecialArc::Reset(place), |to| SpecialArc::Move(place, to))
                }
            })
        };
        let special = self.special().iter().filter_map(arc).collect();
        Self::new(self.name.clone(), side(self.pre()), side(self.post())).with_special(special)
    }
}
