//! A net that was unfolded: its ring or row, its folded picture, and the moves that its text can
//! take.

use super::Model;
use petricover::internal::format::petri;
use petricover::internal::layout;
use petricover::internal::net::{Adjustments, Initial, Layout, Marking, Node};
use petricover::internal::upward::OMEGA;
use std::collections::BTreeSet;
use std::rc::Rc;

/// A large net is drawn around a few members of the family that was unfolded.
const MEMBERS_OF_A_LARGE_NET: usize = 2;

impl Model {
    /// The positions of a ring or a row.
    pub(in crate::state) fn periodic_layout(&self) -> Option<Layout> {
        let unfolded = self.document.unfolded.as_ref().filter(|_| !self.is_large())?;
        Some(layout::complete(&self.drawn, &layout::by_index(&self.drawn, unfolded.wraps_round)?))
    }

    /// Nothing for a row.
    pub(in crate::state) fn ring_layout(&self) -> Option<&Layout> {
        let is_ring = self.document.unfolded.as_ref()?.wraps_round;
        self.ring_layout.get_or_init(|| is_ring.then(|| self.periodic_layout())?).as_ref()
    }

    /// Where a family's nodes stand unless the text says otherwise. A ring is best seen as one, and
    /// a row gives way to lanes.
    pub(in crate::state) fn family_layout(&self) -> Option<Layout> {
        self.document.unfolded.as_ref()?;
        let preferred = self.ring_layout().or_else(|| self.lane_layout());
        preferred.cloned().or_else(|| self.periodic_layout())
    }

    /// The net with a node for each family, which holds its members' tokens in `marking`, or else
    /// at the start; and its layout.
    pub(in crate::state) fn fold(&self, marking: Option<&Marking>) -> Option<(Self, Rc<Layout>)> {
        let folded = self.folded.as_ref()?;
        let mut document = folded.document.clone();
        for (place, family) in self.drawn.place_ids().zip(&folded.places) {
            let own = match marking.map(|marking| marking.count(place)) {
                Some(OMEGA) => Initial { tokens: 0, at_least: true },
                Some(tokens) => Initial { tokens, at_least: false },
                None => self.system().start(place),
            };
            let sum = &mut document.system.initial[family.index()];
            sum.tokens = sum.tokens.saturating_add(own.tokens);
            sum.at_least |= own.at_least;
        }
        let layout = self.folded_layout.get_or_init(|| Rc::new(folded.arranged()));
        Some((Self::new(document, None), Rc::clone(layout)))
    }

    /// The nodes to pick when these nodes of the folded picture are opened.
    pub(in crate::state) fn members(&self, families: &BTreeSet<Node>) -> BTreeSet<Node> {
        let is_member = |node: &Node| {
            self.folded.as_ref().is_some_and(|folded| families.contains(&folded.family(*node)))
        };
        let most = if self.is_large() { MEMBERS_OF_A_LARGE_NET } else { usize::MAX };
        Node::all(&self.drawn).filter(is_member).take(most).collect()
    }

    /// Its `.petri` text with a `layout:` line for each moved node, beside the loops. The family's
    /// own layout needs no lines. Nothing if the lines would change the net.
    pub(in crate::state) fn text_with_moves(
        &self,
        text: &str,
        moved: &Layout,
        is_all: bool,
    ) -> Option<String> {
        let name = |node: Node| node.name(self.net()).id.as_str();
        let names: BTreeSet<_> = moved.keys().map(|&node| petri::spell(name(node))).collect();
        let is_replaced = |line: &str| placed_by(line).is_some_and(|name| names.contains(name));
        let kept = text.lines().filter(|line| !is_replaced(line));
        let mut text: String = kept.flat_map(|line| [line, "\n"]).collect();
        if !is_all || self.family_layout().as_ref() != Some(moved) {
            for item in petri::spell_layout(moved, &Adjustments::default(), &name) {
                text += &format!("layout: {item}\n");
            }
        }
        petri::read(&text).is_ok_and(|read| read.system == self.document.system).then_some(text)
    }
}

/// The name in a line such as `layout: idle[2] 40 80`, which places one node and says nothing else.
fn placed_by(line: &str) -> Option<&str> {
    let item = line.strip_prefix("layout: ").filter(|item| !item.contains([',', ';', '#']))?;
    item.rsplitn(3, ' ').nth(2)
}
