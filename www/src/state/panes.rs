//! How the window is shared out: two columns, each of one or two panes.

use super::{Mode, State, Tab, Tour};
use petricover::internal::format::{self, Format};

/// Shares are in thousandths, and a divider leaves at least this much on either side.
pub const LEAST_SHARE: i32 = 120;
pub const WHOLE: i32 = 1_000;
/// With more nodes, a net needs half of a presentation for its names to be read.
const MOST_NODES_OF_SMALL_NET: usize = 14;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Pane {
    Net,
    Text,
    Search,
    Reason,
    Tour,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Divider {
    /// Between the columns.
    Middle,
    /// Between the panes of a column.
    Left,
    Right,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Size {
    #[default]
    Open,
    Folded,
    /// It fills the window.
    Filling,
    /// Another pane does.
    Hidden,
}

#[derive(Clone, Default)]
pub struct Panes {
    /// Where the user has put each [`Divider`].
    shares: [Option<i32>; 3],
    folded: Vec<Pane>,
    pub(super) filling: Option<Pane>,
    /// The text is folded because it came from another tool, and the user has not asked for it.
    is_imported: bool,
}

impl Panes {
    /// Nobody reads XML, or another tool's file, for pleasure: the picture gets its room.
    pub(super) fn for_text(&self, text: &str, is_file: bool) -> Self {
        let is_imported = match format::detect(text) {
            Format::Petri => false,
            format => is_file || format == Format::Pnml,
        };
        Self { shares: self.shares, is_imported, ..Self::default() }
    }

    /// Each mode has panes of its own, so what was arranged for one does not suit another.
    pub(super) fn rearrange(&mut self) {
        *self = Self { is_imported: self.is_imported, ..Self::default() };
    }

    /// An error must be seen where it is.
    pub(super) fn show_imported_text(&mut self) {
        self.is_imported = false;
    }

    pub(super) fn resize(&mut self, pane: Pane, size: Size) {
        self.is_imported &= pane != Pane::Text;
        self.folded.retain(|&other| other != pane);
        self.folded.extend((size == Size::Folded).then_some(pane));
        self.filling = (size == Size::Filling).then_some(pane);
    }

    /// Without a share, the divider goes back to where it suits what is shown.
    pub(super) fn divide(&mut self, divider: Divider, share: Option<i32>) {
        self.shares[divider as usize] =
            share.map(|share| share.clamp(LEAST_SHARE, WHOLE - LEAST_SHARE));
    }

    pub fn size(&self, pane: Pane) -> Size {
        let is_folded = self.folded.contains(&pane) || (pane == Pane::Text && self.is_imported);
        match (self.filling, pane) {
            (Some(filling), _) if filling == pane => Size::Filling,
            // A search is not much use without its reasons.
            (None, _) | (Some(Pane::Search), Pane::Reason) if is_folded => Size::Folded,
            (None, _) | (Some(Pane::Search), Pane::Reason) => Size::Open,
            _ => Size::Hidden,
        }
    }
}

impl State {
    /// The panes of the left and the right column, from the top.
    pub fn columns(&self) -> [&'static [Pane]; 2] {
        const RIGHT: &[Pane] = &[Pane::Search, Pane::Reason];
        let is_practising = self.tab() == Tab::YourTurn;
        match (self.shell.mode, self.tour()) {
            (_, Tour::At(_)) => [&[Pane::Net, Pane::Tour], RIGHT],
            // A task has its reasons beside its answer.
            (Mode::Full, _) if is_practising => [&[Pane::Net, Pane::Text], &[Pane::Search]],
            _ if is_practising => [&[Pane::Net], &[Pane::Search]],
            (Mode::Full, _) => [&[Pane::Net, Pane::Text], RIGHT],
            _ if self.shell.panes.filling == Some(Pane::Search) => [&[Pane::Net], RIGHT],
            _ if self.canvas.game.is_some() => [&[Pane::Net], &[Pane::Search]],
            _ => [&[Pane::Net, Pane::Reason], &[Pane::Search]],
        }
    }

    /// How much goes to what lies before `divider`.
    pub fn share(&self, divider: Divider) -> i32 {
        let panes = &self.shell.panes;
        let is_full = self.shell.mode == Mode::Full;
        let has_long_proof = self.proof().is_some_and(|proof| proof.steps.len() > 1);
        let is_small = self.current().is_none_or(|model| model.size() <= MOST_NODES_OF_SMALL_NET);
        panes.shares[divider as usize].unwrap_or(match divider {
            Divider::Middle if !is_full && self.canvas.game.is_some() => 620,
            Divider::Middle if panes.is_imported || !(is_full || is_small) => 540,
            Divider::Middle => 440,
            Divider::Left if is_full => 690,
            Divider::Left if has_long_proof => 590,
            Divider::Left => 630,
            Divider::Right if has_long_proof => 680,
            Divider::Right => 790,
        })
    }
}
