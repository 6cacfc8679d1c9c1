//! How the window is shared out: two columns, each of one or two panes.

use super::{EmbeddedPicture, Mode, Tour};
use petricover::internal::format::{self, Format};

/// Shares are in thousandths, and a divider leaves at least this much on either side.
pub const LEAST_SHARE: i32 = 120;
pub const WHOLE: i32 = 1_000;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Divider {
    /// Between the columns.
    Middle,
    /// Between the panes of a column.
    Left,
    Right,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Pane {
    Net,
    Text,
    Search,
    Reason,
    Tour,
}

#[derive(Clone, PartialEq)]
pub struct Panes {
    /// Where the user has put each [`Divider`].
    shares: [Option<i32>; 3],
    /// The net's share of its column when the user last typed, so that the text does not shrink
    /// under their hands when the net turns out to have lanes. A pasted net gets the room.
    share_while_typing: Option<i32>,
    folded: Vec<Pane>,
    /// The text is folded because it came from another tool, and the user has not asked for it.
    is_imported: bool,
    /// On a phone the search, the net and the text take turns.
    pub turn: Pane,
}

impl Default for Panes {
    fn default() -> Self {
        Self {
            shares: [None; 3],
            share_while_typing: None,
            folded: Vec::new(),
            is_imported: false,
            turn: Pane::Search,
        }
    }
}

impl Panes {
    /// Nobody reads XML, or another tool's file, for pleasure: the picture gets its room.
    pub(in crate::state) fn for_text(&self, text: &str, is_file: bool) -> Self {
        let is_imported = match format::detect(text) {
            Format::Petri => false,
            Format::Pnml | Format::GreatSpn | Format::PnEditor => true,
            _ => is_file,
        };
        let turn = if text.is_empty() { Pane::Net } else { Pane::Search };
        Self { shares: self.shares, is_imported, turn, ..Self::default() }
    }

    /// Each mode has panes of its own, so what was arranged for one does not suit another.
    pub(in crate::state) fn rearrange(&mut self) {
        *self = Self { is_imported: self.is_imported, ..Self::default() };
    }

    /// An error must be seen where it is.
    pub(in crate::state) fn show_imported_text(&mut self) {
        self.is_imported = false;
    }

    pub(in crate::state) fn fold(&mut self, pane: Pane, is_folded: bool) {
        self.is_imported &= pane != Pane::Text;
        self.folded.retain(|&other| other != pane);
        self.folded.extend(is_folded.then_some(pane));
    }

    pub(in crate::state) fn keep_room_for_typing(&mut self, share: Option<i32>) {
        self.share_while_typing = share;
    }

    /// Without a share, the divider goes back to where it suits what is shown.
    pub(in crate::state) fn divide(&mut self, divider: Divider, share: Option<i32>) {
        self.share_while_typing.take_if(|_| divider == Divider::Left);
        self.shares[divider as usize] =
            share.map(|share| share.clamp(LEAST_SHARE, WHOLE - LEAST_SHARE));
    }

    pub fn is_folded(&self, pane: Pane) -> bool {
        self.folded.contains(&pane) || (pane == Pane::Text && self.is_imported)
    }
}

/// What the panes have to hold.
#[derive(Clone, Copy, PartialEq)]
pub struct Contents {
    pub tour: Tour,
    pub is_practising: bool,
    /// The text is not for the user to change.
    pub is_net_fixed: bool,
    pub has_long_proof: bool,
    /// Processes side by side need more room than most nets.
    pub has_lanes: bool,
}

/// Which panes there are, and where.
#[derive(Clone, PartialEq)]
pub struct Arrangement {
    pub panes: Panes,
    pub mode: Mode,
    pub only: Option<EmbeddedPicture>,
    pub contents: Contents,
}

impl Arrangement {
    /// The panes of the left and the right column, from the top.
    pub fn columns(&self) -> [&'static [Pane]; 2] {
        const RIGHT: &[Pane] = &[Pane::Search, Pane::Reason];
        let Contents { tour, is_practising, is_net_fixed, .. } = self.contents;
        match (self.mode, tour) {
            _ if self.only == Some(EmbeddedPicture::Net) => [&[Pane::Net], &[]],
            _ if self.only.is_some() => [&[], &[Pane::Search]],
            (_, Tour::At(_)) => [&[Pane::Net, Pane::Tour], RIGHT],
            // A task has its reasons beside its answer.
            (Mode::Full, _) if is_practising && !is_net_fixed => {
                [&[Pane::Net, Pane::Text], &[Pane::Search]]
            }
            _ if is_practising => [&[Pane::Net], &[Pane::Search]],
            (Mode::Full, _) if !is_net_fixed => [&[Pane::Net, Pane::Text], RIGHT],
            _ => [&[Pane::Net, Pane::Reason], &[Pane::Search]],
        }
    }

    /// How much goes to what lies before `divider`.
    pub fn share(&self, divider: Divider) -> i32 {
        let (panes, is_full) = (&self.panes, self.mode == Mode::Full);

        panes.shares[divider as usize].unwrap_or(match divider {
            Divider::Middle if is_full && self.contents.has_lanes => 530,
            Divider::Middle => 410,
            Divider::Left if self.contents.has_lanes => panes.share_while_typing.unwrap_or(860),
            Divider::Left if is_full => 690,
            Divider::Left => 640,
            Divider::Right if self.contents.has_long_proof => 720,
            Divider::Right => 820,
        })
    }

    /// The pane that has a phone's screen. A single picture always has it.
    pub fn turn(&self) -> Pane {
        match self.only {
            None => self.panes.turn,
            Some(EmbeddedPicture::Net) => Pane::Net,
            Some(_) => Pane::Search,
        }
    }
}
