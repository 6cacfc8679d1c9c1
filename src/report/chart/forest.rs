//! Sets trees side by side, as close as their outlines allow, with each parent above the middle of
//! its children (Reingold and Tilford, "Tidier drawings of trees", 1981).

use std::collections::BTreeMap;

/// Between two neighbours in a row.
const GAP: f64 = 0.5;
/// What a line takes in each row that it passes on its way to a branch.
const LINE_WIDTH: f64 = 0.6;

/// A node of a tree. Its parent comes before it in the list, and is in an earlier row.
pub struct Branch {
    pub parent: Option<usize>,
    pub row: usize,
    pub width: f64,
}

#[derive(Clone, Copy)]
struct Span {
    left: f64,
    right: f64,
}

impl Span {
    fn centred(width: f64) -> Self {
        Self { left: -width / 2.0, right: width / 2.0 }
    }
}

/// What a subtree takes in each row, from its root's middle.
type Outline = BTreeMap<usize, Span>;

/// The middle of each branch, from the left edge of them all; and their whole width.
pub fn spread(branches: &[Branch]) -> (Vec<f64>, f64) {
    let (mut children, mut roots) = (vec![Vec::new(); branches.len()], Vec::new());
    for (index, branch) in branches.iter().enumerate() {
        branch.parent.map_or(&mut roots, |parent| &mut children[parent]).push(index);
    }
    let mut outlines = vec![Outline::new(); branches.len()];
    // From its parent at first.
    let mut middles = vec![0.0; branches.len()];
    for (index, branch) in branches.iter().enumerate().rev() {
        let mut outline = pack(&children[index], &mut outlines, &mut middles);
        outline.insert(branch.row, Span::centred(branch.width));
        let passed = branch.parent.map_or(0..0, |parent| branches[parent].row + 1..branch.row);
        outline.extend(passed.map(|row| (row, Span::centred(LINE_WIDTH))));
        outlines[index] = outline;
    }
    let whole = pack(&roots, &mut outlines, &mut middles);
    let left = whole.values().map(|span| span.left).fold(0.0, f64::min);
    let right = whole.values().map(|span| span.right).fold(0.0, f64::max);
    for (index, branch) in branches.iter().enumerate() {
        middles[index] += branch.parent.map_or(-left, |parent| middles[parent]);
    }
    (middles, right - left)
}

/// Puts each sibling just right of those before it, and returns the outline of them all.
fn pack(siblings: &[usize], outlines: &mut [Outline], middles: &mut [f64]) -> Outline {
    let (mut whole, mut middle) = (Outline::new(), 0.0);
    for &sibling in siblings {
        let own = std::mem::take(&mut outlines[sibling]);
        let clear = |(row, span): (&usize, &Span)| Some(whole.get(row)?.right + GAP - span.left);
        middle = own.iter().filter_map(clear).fold(middle, f64::max);
        middles[sibling] = middle;
        for (row, Span { left, right }) in own {
            whole.entry(row).or_insert(Span { left: left + middle, right }).right = right + middle;
        }
    }
    let centre = middle / 2.0;
    siblings.iter().for_each(|&sibling| middles[sibling] -= centre);
    for span in whole.values_mut() {
        *span = Span { left: span.left - centre, right: span.right - centre };
    }
    whole
}
