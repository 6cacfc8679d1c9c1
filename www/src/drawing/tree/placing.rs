//! Where the cards of a tree go: a column for each iteration, each card level with its first
//! child, and as high up as that allows. Columns keep the order of the tree, so no arrows cross.

use super::folding::Shoot;
use crate::drawing::diagram::{
    Arrow, Card, Diagram, FIRST_LINE, HEADING_HEIGHT, Heading, MARGIN, text_width,
};

const ROW_GAP: f64 = 0.45;
/// From a column to the line that joins its cards' children, and around a label.
const TRUNK: f64 = 0.95;
const LABEL_GAP: f64 = 0.3;
/// How far above its arrow the middle of a label is.
const LABEL_RISE: f64 = 0.65;
/// How much wider a heading is in bold.
const BOLD: f64 = 1.15;

/// The name on the arrow that leaves a card.
pub struct Via {
    pub label: String,
    pub is_lit: bool,
}

fn heading(iteration: usize, shoots: &[Shoot]) -> String {
    match iteration {
        0 => "Target".into(),
        _ if shoots.iter().all(|shoot| shoot.iteration < iteration) => {
            format!("Iteration {iteration}: nothing new")
        }
        _ => format!("Iteration {iteration}"),
    }
}

/// `cards` and `vias` have an entry for each shoot.
pub fn place(
    shoots: &[Shoot],
    mut cards: Vec<Card>,
    vias: Vec<Option<Via>>,
    iterations: std::ops::RangeInclusive<usize>,
) -> Diagram {
    let column = |index: usize| shoots[index].iteration - iterations.start();
    let mut headings: Vec<Heading> = iterations
        .clone()
        .map(|number| Heading { left: 0.0, text: heading(number, shoots) })
        .collect();
    let mut gaps = vec![0.0_f64; headings.len()];
    let mut widths = gaps.clone();
    for (index, (card, via)) in cards.iter().zip(&vias).enumerate() {
        let gap = via.as_ref().map_or(0.0, |via| TRUNK + text_width(&via.label) + 2.0 * LABEL_GAP);
        gaps[column(index)] = gaps[column(index)].max(gap);
        widths[column(index)] = widths[column(index)].max(card.size[0]);
    }
    let mut right = MARGIN;
    for (at, heading) in headings.iter_mut().enumerate() {
        // A heading may hang over the next gap.
        widths[at] = widths[at].max(BOLD * text_width(&heading.text) - TRUNK);
        heading.left = right + if at == 0 { gaps[at] } else { gaps[at].max(2.0 * TRUNK) };
        right = heading.left + widths[at];
    }

    // An arrow keeps its row clear in each column that it passes.
    let passed = |index: usize| shoots[index].parent.map_or(0, |at| column(at) + 1)..=column(index);
    let mut free = vec![HEADING_HEIGHT + ROW_GAP; headings.len()];
    let mut start = 0;
    for row in shoots.chunk_by(|shoot, next| is_first_child(shoots, shoot, next)) {
        let row = start..start + row.len();
        start = row.end;
        let lowest = shoots[row.start].parent.map_or(0.0, |parent| cards[parent].at[1]);
        let top = row.clone().flat_map(passed).map(|at| free[at]).fold(lowest, f64::max);
        for index in row {
            cards[index].at = [headings[column(index)].left, top];
            free[passed(index)].fill(top + FIRST_LINE + ROW_GAP);
            free[column(index)] = cards[index].end()[1] + ROW_GAP;
        }
    }

    let mut arrows = Vec::new();
    for (from, via) in vias.into_iter().enumerate() {
        let Some(Via { label, is_lit }) = via else { continue };
        let [x, y] = [cards[from].at[0], cards[from].at[1] + FIRST_LINE];
        let mut points = vec![[x, y]];
        if let Some(parent) = shoots[from].parent {
            let trunk = headings[column(parent)].left + widths[column(parent)] + TRUNK;
            let level = cards[parent].at[1] + FIRST_LINE;
            points.extend([[trunk, y], [trunk, level], [cards[parent].end()[0], level]]);
        } else {
            points.push([MARGIN / 2.0, y]);
        }
        let label_end = [x - LABEL_GAP, y - LABEL_RISE];
        arrows.push(Arrow { from, points, label, label_end, is_lit });
    }
    let size = [right + TRUNK + MARGIN / 2.0, free.into_iter().fold(0.0, f64::max) + ROW_GAP];
    Diagram { size, cards, arrows, headings, captions: Vec::new() }
}

/// Whether `next`, which follows `shoot`, grows from it.
fn is_first_child(shoots: &[Shoot], shoot: &Shoot, next: &Shoot) -> bool {
    next.parent.is_some_and(|parent| std::ptr::eq(&shoots[parent], shoot))
}
