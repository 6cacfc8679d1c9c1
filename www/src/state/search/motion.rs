//! Whether a search plays by itself, and whether its verdict may be shown yet.

#[derive(Clone, Copy, Default, PartialEq)]
pub(in crate::state) enum Motion {
    /// The cursor goes to its goal, and stays there.
    #[default]
    Manual,
    Playing,
    /// Stop was pressed, and nothing has been asked for since.
    Stopped,
}

/// A verdict would spoil the search, so it waits until the user gets to it or asks for it.
#[derive(Clone, Copy, Default, PartialEq)]
pub(in crate::state) enum Disclosure {
    #[default]
    Withheld,
    Revealed,
}
