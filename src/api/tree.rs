//! The backward search as a picture.

use super::{Answer, Converted, Error, Options, Problem};
use crate::format::latex;
use crate::layout::Vector;
use crate::net::Notation;
use crate::report::diagram::{self, Diagram, ON_PAPER, ON_SCREEN};
use crate::report::tree::{self, Fate, Status, TreeDrawing};
use crate::search::Iteration;

/// Each marking that the backward search met, joined to the one that it came from. A large tree is
/// drawn as a bar for each iteration.
#[derive(Clone, Debug)]
pub struct Tree {
    problem: Problem,
    iterations: Vec<Iteration>,
    answer: Answer,
    hides_pruned: bool,
}

impl Problem {
    /// Runs the same search as [`Problem::table`], on a net of any size.
    ///
    /// It is an error if the target is not upward-closed.
    pub fn tree(&self, options: &Options) -> Result<Tree, Error> {
        let mut iterations = Vec::new();
        let answer = self.follow_backward(options, |iteration| {
            iterations.push(iteration);
            true
        })?;
        Ok(Tree { problem: self.clone(), iterations, answer, hides_pruned: false })
    }
}

impl Tree {
    /// How the search ended.
    pub fn answer(&self) -> &Answer {
        &self.answer
    }

    /// The same tree without the markings that were pruned, which are often most of it.
    pub fn without_pruned(self) -> Self {
        Self { hides_pruned: true, ..self }
    }

    /// The tree as an SVG file.
    pub fn to_svg(&self, notation: Notation) -> Converted {
        Converted { text: self.diagram(notation, ON_SCREEN).svg(), remarks: Vec::new() }
    }

    /// The tree as a TikZ picture.
    pub fn to_tikz(&self, notation: Notation) -> Converted {
        let drawn = self.diagram(notation, ON_PAPER);
        let mut remarks = latex::remarks(&self.problem.posed.system().net);
        remarks.extend(drawn.tikz_remark());
        Converted { text: drawn.tikz(), remarks }
    }

    fn diagram(&self, notation: Notation, room: Vector) -> Diagram {
        let mut tree = tree::Tree::default();
        for (number, all) in self.iterations.iter().enumerate() {
            let is_past = number + 1 < self.iterations.len();
            let added = all.added.iter().map(|it| (it, Status::Added));
            let deferred = all.deferred.iter().map(|it| (it, Status::Deferred));
            let pruned = all.pruned.iter().map(|it| (&it.0, Status::Pruned));
            for (element, status) in added.chain(deferred).chain(pruned) {
                tree.meet(element, &element.marking, Fate::of(status, is_past, is_past), number);
            }
            all.removed.iter().for_each(|element| tree.decide(element.id, Status::Removed));
        }
        let (system, lanes) =
            (self.problem.posed.system(), Some(self.problem.posed.processes().into()));
        let nodes = if self.hides_pruned { tree.without_pruned() } else { tree.nodes };
        diagram::file(&TreeDrawing { system, notation, nodes, lanes }, room, None)
    }
}
