//! Turns a net of another format into a `.petri` text that can be drawn in.

use super::condition::without_filled_helpers;
use super::lists::lines;
use super::target::spelt;
use petricover::internal::format::petri::{self, spell};
use petricover::internal::format::{Document, Names, write_petri};
use petricover::internal::logic::Condition;
use petricover::internal::net::{Initial, Name, Net, PlaceId, System, Transition};

/// The nodes keep their numbers, and go by the names shown. The target stays as it was written.
pub fn convert(document: &Document) -> Result<String, String> {
    let mut text = net_text(document);
    let Some(target) = &document.target else { return Ok(text) };
    // The writer changes names that clash, and the reader names the complements.
    let read = petri::read(&text).map_err(|error| format!("Nothing changed: {error}."))?;
    let names = Names::new(&read.system.net);
    let alternatives = match without_filled_helpers(target.condition(), names.net) {
        Condition::Any(parts) if !parts.is_empty() => parts,
        only => vec![only],
    };
    for alternative in &alternatives {
        text += &format!("target: {}\n", spelt(&names, alternative, &[])?);
    }
    Ok(text)
}

fn net_text(document: &Document) -> String {
    let net = under_shown_names(&document.system.net);
    let drawn = document.drawn_net();
    let order = drawn.vector_order().places;
    let spelt = |place| spell(&net.place(place).id).into_owned();
    let mut declared = lines("places", &order.iter().copied().map(spelt).collect::<Vec<_>>());
    let mut initial = document.system.initial.clone();
    if !order.is_sorted() {
        // Places are numbered as they are first named, so the start has to name them all first.
        let start = |place: PlaceId| {
            petri::spell_initial(&net.place(place).id, initial[place.index()])
                .unwrap_or_else(|| format!("{} = 0", spelt(place)))
        };
        let starts: Vec<String> = drawn.place_ids().map(start).collect();
        declared = format!("{}\n{declared}", lines("init", &starts));
        initial.fill(Initial::default());
    }
    let (system, adjustments) = (System { net, initial }, document.adjustments.clone());
    let (claims, fairness) = (document.claims.clone(), document.fairness.clone());
    let rest =
        write_petri(&Document { system, adjustments, claims, fairness, ..Document::default() })
            .text;
    format!("{declared}\n{rest}")
}

fn under_shown_names(net: &Net) -> Net {
    // A label that several nodes share cannot be a name, and so stays a label.
    let shown = |name: &Name| match name.shared_label() {
        Some(_) => name.clone(),
        None => Name { is_silent: name.is_silent, ..Name::new(name.shown()) },
    };
    let places = net.places().iter().map(shown).collect();
    let renamed = |old: &Transition| {
        let mut renamed = old.clone();
        renamed.name = shown(&old.name);
        renamed
    };
    Net::new(places, net.transitions().iter().map(renamed).collect())
        .with_helpers(net.helpers().to_vec())
}
