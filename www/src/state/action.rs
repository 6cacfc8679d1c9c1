//! Everything that can happen to the state.

use super::{ArcKey, Edit, GameAction};
use crate::worker::{Export, Lane, Message};
use petricover::internal::link::{Settings, Shared, View};
use petricover::internal::net::Node;
use petricover::internal::net::{Marking, PlaceId};
use std::collections::BTreeSet;

pub enum Action {
    Open {
        title: String,
        shared: Box<Shared>,
    },
    /// Names and texts: a net, a file of queries, or both.
    OpenFiles(Vec<(String, String)>),
    /// The new text, and the time in milliseconds.
    Type(String, f64),
    SetTarget(String),
    PickQuery(usize),
    Draw(Edit),
    Arrange,
    Undo,
    Redo,

    UseTool(Tool),
    Pick(BTreeSet<Node>),
    PickArc(ArcKey),
    Game(GameAction),
    Replay,

    Step,
    Back,
    GoTo(usize),
    Run,
    Stop,
    TogglePlay,
    SetPace(u32),
    /// Show what `auto` finds.
    Reveal,
    Configure(Settings),

    Select(Option<Marking>),
    Show(View),
    SetAxes([PlaceId; 2]),
    Ask {
        text: String,
        exact: bool,
    },
    AskBound(String),

    Export(Export),
    Notify(Option<String>),
    OpenDialog(Option<Dialog>),
    SetMode(Mode),

    Reply(Lane, Box<Message>),
    WorkerFailed(Lane),
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Tool {
    #[default]
    Select,
    Place,
    Transition,
    Arc,
    Fire,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Dialog {
    Examples,
    MyNets,
    Export,
    Share,
    Help,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Mode {
    #[default]
    Full,
    Presentation,
    Embedded,
}
