//! A short tour of the ferry, from a first firing to a pruning, its reason and the answer.

use super::Pane;
use crate::gallery;
use petricover::internal::net::{Count, Marking, Net};

pub struct TourStop {
    pub title: &'static str,
    pub text: &'static str,
    /// Where to look.
    pub pane: Pane,
    /// The user is to play the token game.
    pub(in crate::state) is_played: bool,
    pub(in crate::state) iteration: usize,
    /// The tokens of the element to select, if any.
    selected: &'static [(&'static str, Count)],
}

pub const TOUR: [TourStop; 4] = [
    TourStop {
        title: "Fire a transition",
        text: "Circles are places, and their dots are tokens: five people on the west bank, and a \
               boat. Click the lit square, cross. It fires, and moves two people and the boat east. \
               Go on: can you get all five there?",
        pane: Pane::Net,
        is_played: true,
        iteration: 0,
        selected: &[],
    },
    TourStop {
        title: "Work backward",
        text: "The search starts from what we want, five tokens in east, and asks what could come \
               just before. The net now shows what it found: three people east, and two west \
               with the boat. One more cross would do it.",
        pane: Pane::Search,
        is_played: false,
        iteration: 1,
        selected: &[("west", 2), ("boat_w", 1), ("east", 3)],
    },
    TourStop {
        title: "Drop what cannot be",
        text: "Further back, one way needs two boats on the west bank. But there is one boat, and \
               nothing makes another. So this way is pruned: the search drops it, and never looks \
               behind it.",
        pane: Pane::Reason,
        is_played: false,
        iteration: 2,
        selected: &[("west", 4), ("boat_w", 2), ("east", 1)],
    },
    TourStop {
        title: "The answer",
        text: "Soon nothing new turns up, and no way back has led to the start. So the answer is \
               no: two at a time never makes five. Now select any marking to read its reason, or \
               try the examples under Nets.",
        pane: Pane::Search,
        is_played: false,
        iteration: 4,
        selected: &[],
    },
];

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Tour {
    /// Taken or declined. Help still has it.
    #[default]
    Over,
    Offered,
    At(usize),
}

impl Tour {
    /// The stop with this number, or the end if there is none.
    pub fn to(number: usize) -> Self {
        if number < TOUR.len() { Self::At(number) } else { Self::Over }
    }
}

/// The tour speaks of the ferry, so it pauses beside any other text.
pub(super) fn is_toured(text: &str) -> bool {
    gallery::find(gallery::FIRST) == Some(text)
}

impl TourStop {
    /// The element that it selects in the ferry's net.
    pub(in crate::state) fn element(&self, net: &Net) -> Option<Marking> {
        let entries = self.selected.iter().filter_map(|&(name, count)| {
            Some((net.place_ids().find(|&place| net.place(place).id == name)?, count))
        });
        Some(Marking::join(entries.collect())).filter(|marking| !marking.is_empty())
    }
}
