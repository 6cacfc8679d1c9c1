//! How large the texts of a drawing are.

use super::geometry::{Area, Vector};

/// The size of a name, in the net's own units, unless the screen needs it larger.
pub const TEXT_SIZE: f64 = 13.0;
/// On a screen, a longer name is cut short.
const LONGEST_NAME: usize = 26;
/// In ems: the height of a line's ink, and the air at each of its ends.
const HEIGHT: f64 = 1.15;
const MARGIN: f64 = 0.12;

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Label {
    pub text: String,
    pub area: Area,
    /// It found no room, and is shown only on request.
    pub is_crowded: bool,
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Lettering {
    /// Every name, in full.
    #[default]
    Print,
    /// Texts of this size. Above [`TEXT_SIZE`], those that find no room wait for a closer look.
    Screen(f64),
}

impl Lettering {
    pub fn size(self) -> f64 {
        match self {
            Self::Print => TEXT_SIZE,
            Self::Screen(size) => size,
        }
    }

    pub(super) fn name(self, name: &str) -> String {
        match name.char_indices().nth(LONGEST_NAME) {
            Some((cut, _)) if self != Self::Print => format!("{}…", &name[..cut]),
            _ => name.into(),
        }
    }

    /// Half the width and height of `text`.
    pub(super) fn half(self, text: &str) -> Vector {
        let width: f64 = text.chars().map(ems).sum();
        [(width / 2.0 + MARGIN) * self.size(), HEIGHT / 2.0 * self.size()]
    }
}

/// About how wide a character is in the wider of the usual sans-serif fonts.
fn ems(character: char) -> f64 {
    match character {
        'i' | 'j' | 'l' | 'I' | ' ' | '.' | ',' | ':' | '\'' => 0.3,
        'f' | 'r' | 't' | '-' | '(' | ')' => 0.4,
        'm' | 'w' | 'M' | 'W' | '≥' | '×' | '+' => 0.88,
        'A'..='Z' => 0.7,
        '\u{2E80}'.. | '…' => 1.0,
        _ => 0.61,
    }
}
