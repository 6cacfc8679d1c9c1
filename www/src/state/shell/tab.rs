//! The panes, and the tabs of the right one. Each tab is another thing to do with the same net.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Pane {
    Net,
    Text,
    Search,
    Reason,
    Tour,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Tab {
    #[default]
    Backward,
    Forward,
    Properties,
    YourTurn,
}

impl Tab {
    /// In the order of the row.
    pub const ALL: [Self; 4] = [Self::Backward, Self::Forward, Self::Properties, Self::YourTurn];

    /// What links call it, so it must never change.
    pub fn name(self) -> &'static str {
        match self {
            Self::Backward => "backward",
            Self::Forward => "forward",
            Self::Properties => "properties",
            Self::YourTurn => crate::address::YOUR_TURN,
        }
    }

    pub fn named(name: &str) -> Option<Self> {
        Self::ALL.into_iter().find(|tab| tab.name() == name)
    }
}
