//! Writes the `.petri` notation.

use super::Written;
use super::spelling::{Rules, Spelling};
use crate::format::Document;
use crate::format::read::petri::{spell, spell_arcs, spell_initial, spell_label, spell_layout};
use crate::net::{Node, OrderSource, PlaceId, Target, VectorOrder};

const RULES: Rules =
    Rules { has_one_namespace: true, has_at_least: true, has_capacities: true, ..Rules::ANY_NAME };
/// With names of usual length, this fills a line.
const ITEMS_PER_LINE: usize = 8;

pub fn write(document: &Document) -> Written {
    let mut out = Written::default();
    let names = Spelling::new(document, &RULES, &mut out);
    let system = &document.system;
    let net = &system.net.without_complements();
    let spelt = |place: &PlaceId| spell(names.place(*place)).into_owned();
    let VectorOrder { places, source } = net.vector_order();
    let states_order = match source {
        OrderSource::Stated => true,
        // The numbers that give the order may be in labels, or in ids that are changed.
        OrderSource::Numbered => places.iter().any(|&p| names.place(p) != net.place(p).shown()),
        OrderSource::File => false,
    };
    if states_order {
        list(&mut out, "places", places.iter().map(spelt));
    }
    for (id, transition) in net.transition_ids().zip(net.transitions()) {
        let arcs = spell_arcs(transition, |place| names.place(place));
        out.line(format!("{}: {arcs}", spell(names.transition(id))));
    }
    if !states_order {
        let is_loose =
            |&&p: &&PlaceId| net.attached(p).next().is_none() && !system.start(p).is_marked();
        list(&mut out, "places", places.iter().filter(is_loose).map(spelt));
    }
    list(
        &mut out,
        "capacity",
        system.net.capacities().map(|it| format!("{} = {}", spelt(&it.place), it.tokens)),
    );
    let starts = net.place_ids().filter_map(|p| spell_initial(names.place(p), system.start(p)));
    list(&mut out, "init", starts);
    let lines = match document.markings().filter(|markings| !markings.is_empty()) {
        Some(markings) => {
            markings.chunks(1).map(|one| names.spell_target(&Target::Cover(one.to_vec()))).collect()
        }
        None => Vec::from_iter(names.target()),
    };
    lines.iter().for_each(|target| out.line(format!("target: {target}")));
    super::claims::write(document, &names, &mut out);
    let label = |node: Node| spell_label(names.node(node), node.name(net));
    list(&mut out, "label", Node::all(net).filter_map(label));
    let silent = net.transition_ids().filter(|&id| net.transition(id).name.is_silent);
    list(&mut out, "silent", silent.map(|id| spell(names.transition(id)).into_owned()));
    for lane in &document.lanes {
        if let Some(name) = &lane.name {
            list(&mut out, &format!("lane {}", spell(name)), lane.places.iter().map(spelt));
        }
    }
    let items = spell_layout(&document.layout, &document.adjustments, &|node| names.node(node));
    list(&mut out, "layout", items.into_iter());
    out
}

pub(super) fn list(out: &mut Written, keyword: &str, items: impl Iterator<Item = String>) {
    for items in items.collect::<Vec<_>>().chunks(ITEMS_PER_LINE) {
        out.line(format!("{keyword}: {}", items.join(", ")));
    }
}
