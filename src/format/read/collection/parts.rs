//! What a file has shown of a net so far. An arc may come before its ends, so nothing is joined up
//! until all has been seen.

use super::symbols::{Symbol, Symbols};
use crate::format::read::colours::{ArcRole, HighLevel, Inscription, LabelId};
use crate::format::{Diagnostic, Parameter, Span};
use crate::net::{Count, Point};
use std::borrow::Cow;

/// Pages are numbered in the order in which they open.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct PageId(usize);

/// A part of the net with a drawing of its own, such as a `<net>` or a `<page>`.
#[derive(Default)]
pub struct Page {
    pub parent: Option<PageId>,
    pub id: Option<Symbol>,
    /// It lies in a `<net>` within the net, as WoPeD writes a subprocess.
    pub is_subprocess: bool,
    /// It is a `<net>` with a transition.
    pub is_filled_net: bool,
}

#[derive(Default)]
pub struct Pages(Vec<Page>);

impl Pages {
    pub fn add(&mut self, page: Page) -> PageId {
        self.0.push(page);
        PageId(self.0.len() - 1)
    }

    pub fn iter(&self) -> impl Iterator<Item = &Page> {
        self.0.iter()
    }
}

impl std::ops::Index<PageId> for Pages {
    type Output = Page;

    fn index(&self, id: PageId) -> &Page {
        &self.0[id.0]
    }
}

impl std::ops::IndexMut<PageId> for Pages {
    fn index_mut(&mut self, id: PageId) -> &mut Page {
        &mut self.0[id.0]
    }
}

/// What places and transitions have alike.
pub struct ListedNode<'a> {
    pub id: Symbol,
    pub label: Option<Cow<'a, str>>,
    pub position: Option<Point>,
    pub page: PageId,
    pub span: Span,
    /// The sort of a place, or the guard of a transition.
    pub colours: Option<LabelId>,
}

pub struct ListedPlace<'a> {
    pub node: ListedNode<'a>,
    pub tokens: Inscription,
    pub capacity: Option<Count>,
}

/// A node that stands for one on another page.
pub struct Reference {
    pub id: Symbol,
    pub to: Symbol,
    pub is_place: bool,
    pub span: Span,
}

pub struct ListedArc {
    pub source: Symbol,
    pub target: Symbol,
    pub weight: Inscription,
    pub role: ArcRole,
    /// Where its tag starts.
    pub at: u32,
}

impl ListedArc {
    pub fn span(&self) -> Span {
        self.at as usize..self.at as usize + 1
    }
}

/// The points that an arc passes.
pub enum Waypoints {
    OnThePage(Vec<Point>),
    FromTheMiddle(Vec<Point>),
}

pub struct Route {
    pub source: Symbol,
    pub target: Symbol,
    pub waypoints: Waypoints,
}

/// What the file says of the picture, besides the positions of the nodes.
#[derive(Default)]
pub struct Graphics {
    pub routes: Vec<Route>,
    pub name_offsets: Vec<(Symbol, Point)>,
    /// Each tool measures the offset of a name from somewhere else, and for its own font. So only
    /// ours are used.
    pub has_centred_names: bool,
}

#[derive(Default)]
pub struct Collection<'a> {
    pub symbols: Symbols<'a>,
    pub pages: Pages,
    pub places: Vec<ListedPlace<'a>>,
    pub transitions: Vec<ListedNode<'a>>,
    pub references: Vec<Reference>,
    pub arcs: Vec<ListedArc>,
    pub high_level: HighLevel,
    pub parameters: Vec<Parameter>,
    pub graphics: Graphics,
    /// ProM's first final marking.
    pub final_marking: Vec<(Symbol, Count)>,
    /// The transitions that leave no trace in an event log.
    pub silent: Vec<Symbol>,
    /// The places of each unit of a NUPN.
    pub units: Vec<Vec<Symbol>>,
    /// The target that Petricover itself wrote, and where it stands.
    pub target: Option<(String, Span)>,
    /// The transitions that Petricover wrote for an "at least" start.
    pub supplies: Vec<Symbol>,
    pub notes: Vec<Diagnostic>,
}
