//! The backward search as it is done by hand: each new element's predecessor under each
//! transition, and what became of it. A search keeps only the predecessors that matter, so the
//! table works the others out again from its iterations.

mod write;

pub(super) use write::markdown_text;
pub use write::{Markup, TableSheet};

use crate::net::{Marking, Net, System, TransitionId, covers};
use crate::search::{Element, Origin, Verdict};
use rustc_hash::FxHashSet;

/// With more places or more transitions than this, not even one iteration can be read.
const MOST_NODES: usize = 100;
/// Markings in one row, and in all rows: about twenty pages, and about two hundred.
const LARGEST_ROW: usize = 1_000;
const LARGEST_TABLE: usize = 10_000;

/// What an iteration did.
#[derive(Clone, Copy)]
pub struct Pass<'a> {
    pub added: &'a [Element],
    pub pruned: &'a [Element],
    pub deferred: &'a [Element],
    pub removed: &'a [Element],
}

#[derive(Clone, Debug, PartialEq)]
pub enum LineSource {
    Target,
    Predecessor {
        element: Marking,
        transition: TransitionId,
    },
    /// Minbottle held it back in an earlier iteration.
    Waiting,
}

#[derive(Clone, Debug, PartialEq)]
pub enum LineFate {
    New,
    Deferred,
    Pruned,
    /// It is in the basis, or another line has it.
    Known,
    /// Strictly above an element of the basis, or one that this iteration adds or defers.
    Above(Marking),
    AbovePruned(Marking),
    /// An inhibitor keeps the transition from firing there.
    Blocked,
}

impl LineFate {
    /// Its words, and the marking that follows them.
    pub fn words(&self) -> (&'static str, Option<&Marking>) {
        match self {
            Self::New => ("new", None),
            Self::Deferred => ("deferred", None),
            Self::Pruned => ("pruned", None),
            Self::Blocked => ("blocked", None),
            Self::Known => ("already found", None),
            Self::Above(lower) => ("above", Some(lower)),
            Self::AbovePruned(lower) => ("above the pruned", Some(lower)),
        }
    }
}

#[derive(Clone, Debug, PartialEq)]
pub struct TableLine {
    pub source: LineSource,
    pub marking: Marking,
    pub fate: LineFate,
}

impl TableLine {
    /// The element whose predecessor this is.
    pub fn element(&self) -> Option<&Marking> {
        if let LineSource::Predecessor { element, .. } = &self.source {
            Some(element)
        } else {
            None
        }
    }

    /// Whether the transition is of no help: its predecessor covers the element as it is.
    pub fn is_idle(&self) -> bool {
        self.element().is_some_and(|element| covers(&self.marking, element))
    }

    /// The transition's name, or else where the marking is from.
    pub fn via<'a>(&self, net: &'a Net) -> &'a str {
        match self.source {
            LineSource::Target => "(target)",
            LineSource::Predecessor { transition, .. } => net.transition(transition).name.shown(),
            LineSource::Waiting => "(deferred)",
        }
    }
}

/// One iteration.
#[derive(Clone, Debug, PartialEq)]
pub struct TableRow {
    pub lines: Vec<TableLine>,
    /// After the iteration, oldest first.
    pub basis: Vec<Marking>,
    pub removed: Vec<Marking>,
}

impl TableRow {
    /// The lines, element by element.
    pub fn groups(&self) -> impl Iterator<Item = &[TableLine]> {
        self.lines.chunk_by(|a, b| a.element() == b.element())
    }

    pub fn size(&self) -> usize {
        self.lines.len() + self.basis.len()
    }
}

#[derive(Clone, Debug, Default)]
pub struct Table {
    pub rows: Vec<TableRow>,
    /// The next row was too large, so no more are taken.
    pub is_cut: bool,
    size: usize,
    /// What the last iteration added. Older elements have had their lines.
    newest: Vec<Element>,
    pruned: Vec<Marking>,
    /// The same, since each line looks its marking up.
    pruned_set: FxHashSet<Marking>,
}

impl Table {
    /// Fails, and says why, for a net that is too large.
    pub fn new(net: &Net) -> Result<Self, String> {
        if net.places().len().max(net.transitions().len()) > MOST_NODES {
            return Err(format!(
                "the table is for nets of at most {MOST_NODES} places and {MOST_NODES} transitions"
            ));
        }
        Ok(Self::default())
    }

    /// Adds the row of the next iteration, if there is room.
    pub fn push(&mut self, net: &Net, pass: Pass) {
        if self.is_cut {
            return;
        }
        self.pruned.extend(markings(pass.pruned).cloned());
        self.pruned_set.extend(markings(pass.pruned).cloned());
        let Some(row) = self.next_row(net, pass) else {
            self.is_cut = true;
            return;
        };
        self.size += row.size();
        self.rows.push(row);
        self.newest = pass.added.to_vec();
    }

    fn basis(&self) -> &[Marking] {
        self.rows.last().map_or(&[], |row| &row.basis)
    }

    fn next_row(&self, net: &Net, pass: Pass) -> Option<TableRow> {
        let size = self.newest.len() * net.transitions().len()
            + self.basis().len()
            + pass.added.len()
            + pass.pruned.len();
        if size > LARGEST_ROW || self.size + size > LARGEST_TABLE {
            return None;
        }
        let mut lines = Vec::new();
        for element in &self.newest {
            for (transition, arcs) in net.transition_ids().zip(net.transitions()) {
                for marking in arcs.predecessors(&element.marking) {
                    let marking = marking.ok().filter(|_| lines.len() < LARGEST_ROW)?;
                    let origin = Origin::Predecessor { parent: element.id, transition };
                    let fate = match arcs.is_blocked(|place| marking.count(place)) {
                        true => LineFate::Blocked,
                        false => self.fate(&marking, (origin, &element.marking), pass)?,
                    };
                    let source =
                        LineSource::Predecessor { element: element.marking.clone(), transition };
                    lines.push(TableLine { source, marking, fate });
                }
            }
        }
        for (elements, fate) in [(pass.added, LineFate::New), (pass.pruned, LineFate::Pruned)] {
            for Element { marking, origin, .. } in elements {
                let source = match *origin {
                    Origin::Target(_) => LineSource::Target,
                    Origin::Predecessor { parent, .. } if self.is_newest(parent) => continue,
                    Origin::Predecessor { .. } => LineSource::Waiting,
                };
                lines.push(TableLine { source, marking: marking.clone(), fate: fate.clone() });
            }
        }
        let removed: Vec<Marking> = markings(pass.removed).cloned().collect();
        let kept = self.basis().iter().filter(|marking| !removed.contains(marking));
        Some(TableRow {
            lines,
            basis: kept.chain(markings(pass.added)).cloned().collect(),
            removed,
        })
    }

    fn is_newest(&self, id: u32) -> bool {
        self.newest.iter().any(|element| element.id == id)
    }

    /// The search's invariant says that one of these cases holds.
    fn fate(&self, marking: &Marking, from: (Origin, &Marking), pass: Pass) -> Option<LineFate> {
        let (origin, element) = from;
        let is_own =
            |all: &[Element]| all.iter().any(|it| it.origin == origin && it.marking == *marking);
        if is_own(pass.added) {
            return Some(LineFate::New);
        }
        if is_own(pass.deferred) {
            return Some(LineFate::Deferred);
        }
        if self.pruned_set.contains(marking) {
            return Some(LineFate::Pruned);
        }
        let is_below = |lower: &&Marking| covers(marking, lower);
        // The element itself is the first that a reader would compare it with.
        let old = [element].into_iter().chain(self.basis());
        match old.chain(markings(pass.added)).chain(markings(pass.deferred)).find(is_below) {
            Some(lower) if lower == marking => Some(LineFate::Known),
            Some(lower) => Some(LineFate::Above(lower.clone())),
            None => self.pruned.iter().find(is_below).cloned().map(LineFate::AbovePruned),
        }
    }

    /// The sentence under the last row. `verdict` is that of the search, checked.
    pub fn conclusion(
        &self,
        system: &System,
        verdict: Verdict,
        spell: &dyn Fn(&Marking) -> String,
    ) -> String {
        let covered = self.basis().iter().find(|marking| system.starts_above(marking));
        match (verdict, covered) {
            _ if self.is_cut => {
                let ending = match verdict {
                    Verdict::Unknown => String::new(),
                    verdict => format!(" The search ends with the verdict {verdict}."),
                };
                format!("From iteration {} on, the table is too large.{ending}", self.rows.len())
            }
            (Verdict::Unsafe, Some(marking)) => {
                format!("The start covers {}, which is in the basis: unsafe.", spell(marking))
            }
            (Verdict::Safe, _) if self.newest.is_empty() => {
                "Nothing is new, and the start covers no element of the basis: safe.".into()
            }
            _ => "The search has no verdict yet.".into(),
        }
    }
}

fn markings(elements: &[Element]) -> impl Iterator<Item = &Marking> {
    elements.iter().map(|element| &element.marking)
}
