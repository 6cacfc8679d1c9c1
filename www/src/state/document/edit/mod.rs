//! Turns a change on the canvas into small changes to the `.petri` text, so that comments survive.

mod excerpt;
mod order;
mod patch;
mod room;
mod sketch;
mod splice;

pub use excerpt::{excerpt, is_excerpt};
pub use petricover::internal::net::ArcKey;
pub use room::leap;

use patch::lines;
use petricover::internal::format::petri::{self, spell};
use petricover::internal::format::{Document, write_petri};
use petricover::internal::net::{
    Adjustment, Count, Initial, Layout, Name, Net, Node, PlaceId, Point, SpecialArc, System,
    Transition,
};
use sketch::Sketch;
use std::collections::BTreeSet;

#[derive(Clone, Debug, PartialEq)]
pub enum Edit {
    /// A new node, with an arc to it from `from`.
    Add {
        is_place: bool,
        at: Point,
        from: Option<Node>,
    },
    /// Weight 0 removes the arc.
    Weigh(ArcKey, Count),
    /// Makes an input arc a special one, or else an ordinary one.
    Recast(ArcKey, Option<SpecialArc>),
    /// 0 removes it.
    Capacity(PlaceId, Count),
    Move(Layout),
    /// Moves all nodes, and forgets each bend and each moved name.
    Arrange(Layout),
    Adjust(Adjustment),
    Rename(Node, String),
    Start(PlaceId, Initial),
    /// What the target asks of a place.
    Target(PlaceId, Count),
    Delete(BTreeSet<Node>),
    /// Turns an arc round.
    Reverse(ArcKey),
    /// Adds copied nodes, around a point if one is given.
    Paste(String, Option<Point>),
}

/// A document in the `.petri` notation, with its nodes in the same order and under the names shown.
pub fn convert(document: &Document) -> String {
    let net = &document.system.net;
    let places: Vec<Name> = net.places().iter().map(|name| Name::new(name.shown())).collect();
    let renamed = |old: &Transition| {
        let mut renamed = old.clone();
        renamed.name = Name::new(old.name.shown());
        renamed
    };
    let (order, own) =
        (document.drawn_net().vector_order(), places.len() - net.capacities().count());
    let net = Net::new(places, net.transitions().iter().map(renamed).collect())
        .with_helpers(net.helpers().to_vec());
    let spelt = |place| spell(&net.place(place).id).into_owned();
    let mut declared = lines("places", order.places.iter().copied().map(spelt).collect());
    let mut initial = document.system.initial.clone();
    if !order.places.is_sorted() {
        // Places are numbered as they are first named, so the start has to name them all first.
        let start = |place: PlaceId| {
            petri::spell_initial(&net.place(place).id, initial[place.index()])
                .unwrap_or_else(|| format!("{} = 0", spelt(place)))
        };
        declared = format!(
            "{}\n{declared}",
            lines("init", net.place_ids().take(own).map(start).collect())
        );
        initial.fill(Initial::default());
    }
    let (system, target) = (System { net, initial }, document.target.clone());
    let adjustments = document.adjustments.clone();
    format!(
        "{declared}\n{}",
        write_petri(&Document { system, target, adjustments, ..Document::default() }).text
    )
}

/// The new text, and the names of the nodes that the edit made or renamed. `layout` is what the
/// canvas shows; it is written down, so that nothing moves.
pub fn apply(text: &str, layout: &Layout, edit: Edit) -> Result<(String, Vec<String>), String> {
    let (document, outline) =
        petri::read_with_outline(text).map_err(|error| error.located(text))?;
    let mut sketch = Sketch::new(&document, layout);
    let subjects = sketch.change(edit)?.into_iter().map(|node| sketch.name(node).to_owned());
    let (subjects, text) = (subjects.collect(), sketch.patch(text, &outline));
    // A capacity can rule out a start, or an arc.
    match petri::read(&text) {
        Err(error) if !sketch.capacities.is_empty() => Err(format!("Nothing changed: {error}.")),
        _ => Ok((text, subjects)),
    }
}
