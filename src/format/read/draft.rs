//! A net while it is being read.

use super::draft_arcs::Arcs;
use super::name_table::NameTable;
use super::petri;
use crate::format::diagnostic::quoted;
use crate::format::text::{normalise, too_large};
use crate::format::{Diagnostic, Document, Format, Names, Parsed, Span, limits, names};
use crate::net::{Count, Helper, Initial, Name, Net, PlaceId, System};
use rustc_hash::{FxHashMap, FxHashSet};

/// A comment that starts so holds a target, in formats that have no place for one.
pub const TARGET_HINT: &str = "petricover-target:";
/// A comment that starts so names a transition that stands for an "at least" start.
pub const SUPPLY_HINT: &str = "petricover-supply:";

#[derive(Default)]
pub struct Draft {
    pub places: Vec<Name>,
    pub initial: Vec<Initial>,
    place_spans: Vec<Span>,
    place_ids: NameTable,
    /// Every place, if the file gives them an order for vectors.
    pub stated_order: Option<Vec<PlaceId>>,
    pub transitions: Vec<Arcs>,
    transition_ids: NameTable,
    pub helpers: Vec<Helper>,
    pub interval: Option<String>,
    pub notes: Vec<Diagnostic>,
    /// The text of a target hint, and where it starts.
    pub target_hint: Option<(String, Span)>,
    pub supply_hints: FxHashSet<String>,
}

impl Draft {
    pub fn find_place(&self, name: &str) -> Option<PlaceId> {
        let find = |name: &str| self.place_ids.find(name, |index| self.places[index].id == name);
        // Stored names are normal, so one that is found as it stands needs no normalising.
        let index = find(name).or_else(|| (!name.is_ascii()).then(|| find(&normalise(name)))?);
        index.map(|index| PlaceId(index as u32))
    }

    pub fn find_transition(&self, name: &str) -> Option<usize> {
        let name = normalise(name);
        self.transition_ids.find(&name, |index| {
            self.transitions[index].name.as_ref().is_some_and(|own| own.id == name)
        })
    }

    /// The place with this name, made if it is new.
    pub fn place(&mut self, name: &str, span: &Span) -> Parsed<PlaceId> {
        if let Some(place) = self.find_place(name) {
            return Ok(place);
        }
        limits::check_nodes(self.places.len() + 1, "places", span)?;
        check_printable(name, span)?;
        let (place, name) = (PlaceId(self.places.len() as u32), normalise(name).into_owned());
        self.place_ids.insert(&name, place.index());
        self.places.push(Name::new(name));
        self.initial.push(Initial::default());
        self.place_spans.push(span.clone());
        Ok(place)
    }

    /// For formats in which places are declared before they are used.
    pub fn declared_place(&self, name: &str, span: &Span) -> Parsed<PlaceId> {
        let known = self.places.iter().map(|place| place.id.as_str());
        self.find_place(name).ok_or_else(|| names::unknown("place", name, known, span))
    }

    /// Where the place is first named.
    pub fn place_span(&self, place: PlaceId) -> &Span {
        &self.place_spans[place.index()]
    }

    /// Where each place, and then each transition, is first named.
    pub fn origins(&self) -> impl Iterator<Item = usize> {
        self.place_spans
            .iter()
            .chain(self.transitions.iter().map(|arcs| &arcs.span))
            .map(|span| span.start)
    }

    pub fn add_tokens(&mut self, place: PlaceId, count: Count, span: &Span) -> Parsed<()> {
        let tokens = &mut self.initial[place.index()].tokens;
        *tokens = tokens.checked_add(count).ok_or_else(|| too_large(span))?;
        Ok(())
    }

    /// A new transition; its name must be new too.
    pub fn transition(&mut self, name: Option<&str>, span: &Span) -> Parsed<usize> {
        let index = self.transitions.len();
        limits::check_nodes(index + 1, "transitions", span)?;
        check_printable(name.unwrap_or_default(), span)?;
        let name = name.map(|name| Name::new(normalise(name)));
        if let Some(Name { id, .. }) = &name {
            if self.find_transition(id).is_some() {
                return Err(Diagnostic::error(format!(
                    "there is already a transition {}",
                    quoted(id)
                ))
                .at(span));
            }
            self.transition_ids.insert(id, index);
        }
        self.transitions.push(Arcs { name, span: span.clone(), ..Arcs::default() });
        Ok(index)
    }

    /// Adds a note unless the same has been said.
    pub fn note_once(&mut self, note: Diagnostic) {
        if self.notes.iter().all(|other| other.message != note.message) {
            self.notes.push(note);
        }
    }

    /// Takes any hint out of the text of a comment.
    pub fn comment(&mut self, comment: &str, span: &Span) {
        if let Some(target) = comment.trim().strip_prefix(TARGET_HINT) {
            self.target_hint = Some((target.to_owned(), span.clone()));
        } else if let Some(name) = comment.trim().strip_prefix(SUPPLY_HINT) {
            self.supply_hints.insert(name.trim().to_owned());
        }
    }

    pub fn tell_labels_apart(&mut self) {
        assign_labels(self.places.iter_mut().collect());
        assign_labels(self.transitions.iter_mut().filter_map(|arcs| arcs.name.as_mut()).collect());
    }

    /// Names the unnamed transitions, and turns each supply transition back into "at least".
    pub fn finish(mut self, format: Format) -> Parsed<Document> {
        let mut transitions = Vec::with_capacity(self.transitions.len());
        let is_free =
            |name: &String| self.find_place(name).is_none() && self.find_transition(name).is_none();
        let unnamed = self.transitions.iter().filter(|arcs| arcs.name.is_none()).count();
        let automatic: Vec<String> =
            (1..).map(|number| format!("t{number}")).filter(is_free).take(unnamed).collect();
        let mut automatic = automatic.into_iter().map(Name::new);
        for mut arcs in std::mem::take(&mut self.transitions) {
            let name = arcs.name.take().or_else(|| automatic.next()).unwrap_or_default();
            let transition = arcs.into_transition(name, &self.places)?;
            match (&transition.pre()[..], &transition.post()[..]) {
                ([], [(place, 1)])
                    if transition.special().is_empty()
                        && self.supply_hints.contains(&transition.name.id) =>
                {
                    self.initial[place.index()].at_least = true;
                }
                _ => transitions.push(transition),
            }
        }
        let net = Net::new(self.places, transitions)
            .with_stated_order(self.stated_order)
            .with_helpers(self.helpers);
        let system = System { net, initial: self.initial };
        let mut document = Document {
            format,
            system,
            interval: self.interval,
            notes: self.notes,
            ..Document::default()
        };
        document.warn_of_start(&self.place_spans);
        if let Some((target, span)) = &self.target_hint {
            // A hint is written with ids, so there is no doubt about its names to warn of.
            let target = petri::read_target(target, &Names::new(&document.system.net));
            target.and_then(|target| document.aim_at(target)).map_err(|error| error.at(span))?;
        }
        Ok(document)
    }
}

/// Adds the id to each label that would be ambiguous alone.
fn assign_labels(mut names: Vec<&mut Name>) {
    let mut uses = FxHashMap::<&str, usize>::default();
    for label in names.iter().filter_map(|name| name.label.as_deref()) {
        *uses.entry(label).or_default() += 1;
    }
    if uses.is_empty() {
        return;
    }
    for name in &names {
        uses.entry(&name.id).and_modify(|count| *count += 1);
    }
    let is_ambiguous =
        |name: &&mut Name| name.label.as_deref().is_some_and(|label| uses[label] > 1);
    let ambiguous: Vec<bool> = names.iter().map(is_ambiguous).collect();
    for (name, _) in names.iter_mut().zip(ambiguous).filter(|&(_, is_ambiguous)| is_ambiguous) {
        name.label = name.label.take().map(|label| format!("{label} ({})", name.id));
    }
}

/// Names reach terminals, which would obey a control character.
fn check_printable(name: &str, span: &Span) -> Parsed<()> {
    if name.contains(|c: char| c.is_control() || crate::format::text::is_line_break(c)) {
        return Err(Diagnostic::error(format!(
            "the name {} holds a control character",
            quoted(name)
        ))
        .at(span));
    }
    Ok(())
}
