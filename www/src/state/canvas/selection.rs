//! The one thing that the user has singled out, on the canvas or in a view.

use crate::state::{ArcKey, Beat, State, Status, Tab};
use petricover::internal::net::{Marking, Node, TransitionId};
use petricover::internal::search::MarkingId;
use std::collections::BTreeSet;

/// A pick on the canvas excludes an element of the search: the fields of a pick edit the initial
/// marking, so the net must show that one.
#[derive(Clone, Debug, Default, PartialEq)]
pub enum Selection {
    #[default]
    Nothing,
    /// At least one.
    Nodes(BTreeSet<Node>),
    Arc(ArcKey),
    Element(Marking),
    /// A node of the graph, by its number.
    Vertex(MarkingId),
}

impl Selection {
    pub(in crate::state) fn of_nodes(nodes: BTreeSet<Node>) -> Self {
        if nodes.is_empty() { Self::Nothing } else { Self::Nodes(nodes) }
    }

    pub fn nodes(&self) -> &BTreeSet<Node> {
        static NONE: BTreeSet<Node> = BTreeSet::new();
        if let Self::Nodes(nodes) = self { nodes } else { &NONE }
    }

    pub fn arc(&self) -> Option<ArcKey> {
        if let Self::Arc(arc) = self { Some(*arc) } else { None }
    }

    pub fn element(&self) -> Option<&Marking> {
        if let Self::Element(marking) = self { Some(marking) } else { None }
    }

    /// Whether it is a part of the drawing.
    pub fn is_pick(&self) -> bool {
        matches!(self, Self::Nodes(_) | Self::Arc(_))
    }
}

/// The selected element, as it stands at the iteration shown.
pub struct Selected {
    pub marking: Marking,
    pub id: u32,
    pub status: Status,
    pub iteration: usize,
    /// Only Algorithm 1 meets it.
    pub is_baseline: bool,
    pub path: Vec<(TransitionId, u32)>,
}

impl State {
    /// The element whose tokens the net shows. A refuted target that nobody selected is not one.
    pub fn selected_on_net(&self) -> Option<Selected> {
        let chosen = self.selection.element().filter(|_| self.canvas.game.is_none())?;
        self.selected().filter(|selected| selected.marking == *chosen)
    }

    /// What the user selected, or else the target that was refuted up front.
    pub fn selected(&self) -> Option<Selected> {
        let (run, iteration) = (&self.run, self.iteration());
        let is_decided = |status| Beat::deciding(status) <= self.beat();
        let is_refuted = run.is_refuted_up_front() && self.tab() == Tab::Backward;
        let refuted = || is_refuted.then(|| &run.main.columns[0].pruned[0].marking);
        let find = |marking: &Marking| {
            [(&run.main, false), (&run.baseline, true)].into_iter().find_map(
                |(trace, is_baseline)| {
                    let (status, at, element) = trace
                        .find(marking, self.cursor())
                        .filter(|found| found.1 <= iteration || is_decided(found.0))
                        .or_else(|| trace.find(marking, iteration))
                        .filter(|_| !is_baseline || self.needs_baseline())?;
                    let status = if status == Status::Added && at < iteration {
                        Status::InBasis
                    } else {
                        status
                    };
                    Some(Selected {
                        marking: marking.clone(),
                        id: element.id,
                        status,
                        iteration: at,
                        is_baseline,
                        path: trace.path(element, at),
                    })
                },
            )
        };
        self.current().and(self.selection.element().and_then(find).or_else(|| find(refuted()?)))
    }
}
