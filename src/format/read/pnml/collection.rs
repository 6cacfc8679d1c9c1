//! What the stream has shown of a net so far. An arc may come before its ends, so nothing is
//! joined up until all has been seen.

use super::accounting::Ledger;
use super::colours::{HighLevel, Inscription, LabelId};
use super::counts::CountLabels;
use crate::format::read::name_table::NameTable;
use crate::format::text::normalise;
use crate::format::xml::XmlElement;
use crate::format::{Diagnostic, Parsed, Span};
use crate::net::{Count, Point};
use std::borrow::Cow;

/// An id, by its number. Arcs are most of a file, and this keeps them small.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Symbol(u32);

impl Symbol {
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

#[derive(Default)]
pub struct Symbols<'a> {
    texts: Vec<Cow<'a, str>>,
    table: NameTable,
}

impl<'a> Symbols<'a> {
    pub fn intern(&mut self, text: Cow<'a, str>) -> Symbol {
        let text = if text.is_ascii() { text } else { normalise(&text).into_owned().into() };
        self.find(&text).unwrap_or_else(|| {
            self.table.insert(&text, self.texts.len());
            self.texts.push(text);
            Symbol(self.texts.len() as u32 - 1)
        })
    }

    pub fn find(&self, text: &str) -> Option<Symbol> {
        self.table.find(text, |index| self.texts[index] == text).map(|index| Symbol(index as u32))
    }

    /// The id in an attribute that must be there.
    pub fn read(&mut self, node: XmlElement<'_, 'a>, attribute: &str) -> Parsed<Symbol> {
        match node.attribute(attribute).filter(|id| !id.is_empty()) {
            Some(id) => Ok(self.intern(id)),
            None => {
                let message = format!("this <{}> has no `{attribute}`", node.tag().name);
                Err(Diagnostic::error(message).at(&node.span()))
            }
        }
    }

    pub fn text(&self, symbol: Symbol) -> &str {
        &self.texts[symbol.index()]
    }

    pub fn len(&self) -> usize {
        self.texts.len()
    }
}

/// A `<net>` or a `<page>`. They are numbered in the order in which they open.
pub struct Page {
    pub parent: Option<usize>,
    pub id: Option<Symbol>,
    /// It lies in a `<net>` within the net, as WoPeD writes a subprocess.
    pub is_subprocess: bool,
    /// It is a `<net>` with a transition.
    pub is_filled_net: bool,
}

/// What places and transitions have alike.
pub struct PnmlNode<'a> {
    pub id: Symbol,
    pub label: Option<Cow<'a, str>>,
    pub position: Option<Point>,
    pub page: usize,
    pub span: Span,
    /// The sort of a place, or the guard of a transition.
    pub colours: Option<LabelId>,
}

pub struct ListedPlace<'a> {
    pub node: PnmlNode<'a>,
    pub tokens: Inscription,
    pub capacity: Option<Count>,
}

pub struct Reference {
    pub id: Symbol,
    pub to: Symbol,
    pub is_place: bool,
    pub span: Span,
}

pub struct Arc {
    pub ends: [Symbol; 2],
    pub weight: Inscription,
    pub role: ArcRole,
    /// Where its tag starts.
    pub at: u32,
}

#[derive(Clone, Copy, PartialEq)]
pub enum ArcRole {
    Ordinary,
    Read,
    Inhibitor,
    /// An inhibitor of a tool that ignores its weight.
    ZeroTest,
    Reset,
}

/// The points that an arc passes.
pub enum Waypoints {
    OnThePage(Vec<Point>),
    FromTheMiddle(Vec<Point>),
}

/// What the file says of the picture, besides the positions of the nodes.
#[derive(Default)]
pub struct Graphics {
    pub arcs: Vec<([Symbol; 2], Waypoints)>,
    pub names: Vec<(Symbol, Point)>,
    /// Each tool measures the offset of a name from somewhere else, and for its own font. So only
    /// ours are used.
    pub has_centred_names: bool,
}

#[derive(Default)]
pub struct Collection<'a> {
    pub symbols: Symbols<'a>,
    pub pages: Vec<Page>,
    pub places: Vec<ListedPlace<'a>>,
    pub transitions: Vec<PnmlNode<'a>>,
    pub references: Vec<Reference>,
    pub arcs: Vec<Arc>,
    pub graphics: Graphics,
    /// ProM's first final marking.
    pub final_marking: Vec<(Symbol, Count)>,
    pub has_invisible: bool,
    /// What Petricover itself wrote.
    pub target: Option<(String, Span)>,
    pub supplies: Vec<Symbol>,
    /// The first priority seen. Priorities matter only if two differ.
    pub priority: Option<Cow<'a, str>>,
    /// How many transitions have one.
    pub ranked: usize,
    pub counts: CountLabels,
    pub high_level: HighLevel,
    pub ledger: Ledger,
}
