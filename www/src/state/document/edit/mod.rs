//! Turns a change on the canvas into small changes to the `.petri` text.
//!
//! An edit is first made in a sketch of the net. Then only those statements are written anew that
//! would no longer say what the sketch does, so comments and all the rest stay as they were typed.

mod claims;
mod condition;
mod convert;
mod excerpt;
mod lanes;
mod lists;
mod order;
mod patch;
mod room;
mod sketch;
mod splice;
mod target;

pub use convert::convert;
pub use excerpt::{excerpt, is_excerpt};
pub use petricover::internal::net::ArcKey;
pub use room::leap;

use crate::state::document::Source;
use petricover::internal::format::Names;
use petricover::internal::format::petri::{self, Outline};
use petricover::internal::net::{
    Adjustment, Adjustments, Count, Initial, Layout, Node, PlaceId, Point, SpecialArc,
};
use sketch::Sketch;
use splice::Splices;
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
    /// Makes these places a lane, and takes them out of any other.
    Lane(BTreeSet<PlaceId>),
    /// Turns an arc round.
    Reverse(ArcKey),
    /// Adds copied nodes, around a point if one is given.
    Paste(String, Option<Point>),
}

pub struct Edited {
    pub source: Source,
    /// The names of the nodes that the edit made or renamed.
    pub subjects: Vec<String>,
    /// What it could not keep as it was, a sentence each.
    pub remarks: Vec<String>,
}

/// Edits a source in the `.petri` notation, without loops, or says why it cannot. `layout` is what
/// the canvas shows; it is written down, so that nothing moves.
pub fn apply(source: &Source, layout: &Layout, edit: Edit) -> Result<Edited, String> {
    let (document, outline) =
        petri::read_with_outline(&source.text).map_err(|error| error.located(&source.text))?;
    let old_names = Names::new(&document.system.net);
    // A field that is empty or has an error is left as it is.
    let field_outline = petri::outline_target(&source.target, &old_names).unwrap_or_default();
    let mut text = Splices::new(&source.text, &outline);
    let mut field = Splices::new(&source.target, &field_outline);
    if let Edit::Target(place, count) = edit {
        if !source.target.trim().is_empty() && field_outline == Outline::default() {
            return Err("The Target field has an error; mend that first.".into());
        }
        let asked = if field_outline == Outline::default() { &mut text } else { &mut field };
        target::ask_for(asked, &old_names, place, count)?;
    }

    let mut sketch = Sketch::new(&document, layout);
    let subjects = change(&mut sketch, edit)?;
    sketch.spare_claims(&outline)?;
    sketch.name_complements();
    let mut remarks = std::mem::take(&mut sketch.remarks);
    // A move changes nothing else, not even the order in which places are first named.
    if sketch.has_changed_the_net() {
        let net = sketch.net();
        let names = Names::new(&net);
        let keeps_vectors = sketch.rewrite_net(&mut text, &names);
        let own = if source.target.is_empty() { "The target" } else { "The text's own target" };
        remarks.extend(sketch.rewrite_target(&mut field, &names, keeps_vectors, "The target")?);
        remarks.extend(sketch.rewrite_target(&mut text, &names, keeps_vectors, own)?);
    }
    sketch.rewrite_lanes(&mut text);
    sketch.rewrite_layout(&mut text);
    sketch.rename_mentions(&mut text);
    sketch.rename_mentions(&mut field);

    let target = match field.finish() {
        same if same == source.target => same,
        changed => changed.trim_matches([' ', ';', '\n']).to_owned(),
    };
    let source = Source { text: text.finish().into(), target };
    // A capacity can rule out a start, or an arc.
    let after = petri::read(&source.text).map_err(|error| format!("Nothing changed: {error}."))?;
    sketch.check_claims(&after)?;
    let subjects = subjects.into_iter().map(|node| sketch.name(node).to_owned()).collect();
    Ok(Edited { source, subjects, remarks })
}

/// Returns the nodes that the edit made or renamed.
fn change(sketch: &mut Sketch, edit: Edit) -> Result<Vec<Node>, String> {
    match edit {
        Edit::Add { is_place, at, from } => return Ok(vec![sketch.add(is_place, at, from)]),
        Edit::Rename(node, name) => return sketch.rename(node, &name).map(|()| vec![node]),
        Edit::Paste(text, at) => return sketch.paste(&text, at),
        Edit::Weigh(arc, weight) => sketch.weigh(arc, weight),
        Edit::Recast(arc, new) => sketch.recast(arc, new),
        Edit::Reverse(arc) => sketch.reverse(arc),
        Edit::Capacity(place, 0) => _ = sketch.capacities.remove(&place),
        Edit::Capacity(place, most) => _ = sketch.capacities.insert(place, most),
        Edit::Start(place, start) => sketch.places[place.index()].start = start,
        Edit::Delete(nodes) => sketch.delete(nodes),
        Edit::Lane(places) => sketch.new_lane = places,
        Edit::Move(positions) => sketch.shift(&positions),
        Edit::Adjust(adjustment) => sketch.adjustments.apply(adjustment),
        Edit::Arrange(all) => {
            sketch.layout = all;
            sketch.adjustments = Adjustments::default();
        }
        // The target is no part of a sketch.
        Edit::Target(..) => {}
    }
    Ok(Vec::new())
}
