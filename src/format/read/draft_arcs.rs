//! A transition while it is being read. Its arcs may repeat one another, and are summed at the end.

use crate::format::diagnostic::quoted;
use crate::format::text::too_large;
use crate::format::{Diagnostic, Parsed, Span};
use crate::net::{Entry, Marking, Name, SpecialArc, Transition};
use rustc_hash::FxHashSet;

#[derive(Default)]
pub struct Arcs {
    pub name: Option<Name>,
    pub pre: Vec<Entry>,
    pub post: Vec<Entry>,
    /// Tokens that must be there and are not consumed.
    pub reads: Vec<Entry>,
    pub special: Vec<SpecialArc>,
    pub span: Span,
}

impl Arcs {
    /// Of several inhibitors on one place, the lightest does all the blocking.
    fn tidy_special(&mut self, places: &[Name]) -> Parsed<()> {
        use SpecialArc::{Inhibitor, Move};
        self.special.sort_unstable();
        self.special.dedup_by(|a, b| {
            a == b || matches!((a, b), (Inhibitor(a, _), Inhibitor(b, _)) if a == b)
        });
        let mut emptied = FxHashSet::default();
        for &arc in &self.special {
            let fault = match arc {
                Inhibitor(_, 0) => "has an inhibitor of weight 0, which would always block",
                Inhibitor(..) => continue,
                Move(from, to) if from == to => "is moved to itself",
                _ if emptied.insert(arc.source()) => continue,
                _ => "is reset or moved twice by this transition",
            };
            let name = quoted(places[arc.source().index()].shown());
            return Err(Diagnostic::error(format!("{name} {fault}")).at(&self.span));
        }
        Ok(())
    }

    pub(super) fn into_transition(mut self, name: Name, places: &[Name]) -> Parsed<Transition> {
        self.tidy_special(places)?;
        let sum = |entries| Marking::sum(entries).map_err(|_| too_large(&self.span));
        let mut pre = sum(self.pre)?;
        // A read arc takes what the inputs do not take already, and gives that back.
        let mut borrowed: Vec<Entry> = Vec::new();
        for &(place, count) in Marking::join(self.reads).iter() {
            if count > pre.count(place) {
                borrowed.push((place, count - pre.count(place)));
            }
        }
        if !borrowed.is_empty() {
            pre = sum([&pre[..], &borrowed[..]].concat())?;
            // Nothing is given back to a place that the transition empties.
            let emptying =
                self.special.iter().filter(|arc| !matches!(arc, SpecialArc::Inhibitor(..)));
            borrowed.retain(|&(place, _)| emptying.clone().all(|arc| arc.source() != place));
            self.post.extend(borrowed);
        }
        Ok(Transition::new(name, pre, sum(self.post)?).with_special(self.special))
    }
}
