//! Joins what was collected into one flat net.

use super::collection::{Arc, ArcRole, Collection, Page, PnmlNode, Symbol, Symbols};
use super::colours::{self, ColouredArc, LabelId, Labels};
use super::positions;
use crate::format::diagnostic::quoted;
use crate::format::read::draft::Draft;
use crate::format::read::petri;
use crate::format::text::normalise;
use crate::format::{Diagnostic, Document, Format, Parsed, Span, Topic, Unfolded, names};
use crate::net::{Marking, PlaceId, Point, SpecialArc};
use rustc_hash::FxHashSet;

#[derive(Clone, Copy)]
pub enum ArcEnd {
    Place(PlaceId),
    Transition(u32),
    /// A WoPeD transition that its own page replaces.
    Refined,
}

/// What each id stands for.
pub struct Ends<'s, 'a> {
    pub symbols: &'s Symbols<'a>,
    by_symbol: Vec<Option<ArcEnd>>,
}

impl Ends<'_, '_> {
    pub fn get(&self, id: Symbol) -> Option<ArcEnd> {
        self.by_symbol[id.index()]
    }

    pub fn declare(&mut self, id: Symbol, end: ArcEnd, span: &Span) -> Parsed<()> {
        match self.by_symbol[id.index()].replace(end) {
            Some(_) => Err(self.used_twice(id, span)),
            None => Ok(()),
        }
    }

    pub fn used_twice(&self, id: Symbol, span: &Span) -> Diagnostic {
        Diagnostic::error(format!("the id {} is used twice", quoted(self.symbols.text(id))))
            .at(span)
    }
}

struct Assembly<'s, 'a> {
    draft: Draft,
    ends: Ends<'s, 'a>,
    pages: &'s [Page],
    /// The page of each place.
    homes: Vec<usize>,
    positions: Vec<(Symbol, Point, usize)>,
    guards: Vec<Option<LabelId>>,
    /// In a coloured net, the arcs wait here, and the draft is only its skeleton.
    coloured_arcs: Option<Vec<ColouredArc>>,
}

pub fn document(mut found: Collection) -> Parsed<Document> {
    let (symbols, labels) = (&found.symbols, &found.high_level.resolve()?);
    let mut is_coloured = found
        .transitions
        .iter()
        .filter_map(|it| it.colours)
        .any(|guard| !labels.is_always_true(guard));
    for place in &found.places {
        is_coloured |= labels.has_colours(place.node.colours)?;
    }
    let mut assembly = Assembly {
        draft: Draft::default(),
        ends: Ends { symbols, by_symbol: vec![None; symbols.len()] },
        pages: &found.pages,
        homes: Vec::new(),
        positions: Vec::new(),
        guards: Vec::new(),
        coloured_arcs: is_coloured.then(Vec::new),
    };
    assembly.draft.notes = found.ledger.into_notes();
    // A page's own nodes come before those of the pages in it.
    found.places.sort_by_key(|place| place.node.page);
    found.transitions.sort_by_key(|node| node.page);
    let (mut limited, mut coloured_places) = (Vec::new(), Vec::new());
    for place in found.places {
        let Some(id) = assembly.place(&place.node)? else { continue };
        let span = place.node.span;
        if is_coloured {
            coloured_places.push((place.node.colours, place.tokens));
        } else {
            assembly.draft.initial[id.index()].tokens =
                labels.count(place.tokens, &span)?.unwrap_or(0);
        }
        limited.extend(place.capacity.map(|capacity| (id, capacity, span)));
    }
    let refined = refined_transitions(&found.pages);
    found.transitions.into_iter().try_for_each(|node| assembly.transition(&node, &refined))?;
    assembly.ends.resolve(&found.references)?;
    found.arcs.into_iter().try_for_each(|arc| assembly.arc(&arc, labels))?;

    let Assembly { mut draft, ends, mut positions, guards, coloured_arcs, .. } = assembly;
    if let Some(arcs) = coloured_arcs {
        if let Some((.., span)) = limited.first() {
            return Err(
                Diagnostic::unsupported("a capacity in a coloured net is not supported").at(span)
            );
        }
        draft.tell_labels_apart();
        let (mut unfolded, is_cut_to_start) =
            colours::unfold(&draft, labels, &coloured_places, &guards, &arcs)?;
        positions::stack_pages(&mut positions);
        let origin = |id: Symbol| match ends.get(id)? {
            ArcEnd::Place(place) => Some(draft.place_span(place).start as u32),
            ArcEnd::Transition(index) => Some(draft.transitions[index as usize].span.start as u32),
            ArcEnd::Refined => None,
        };
        let positions =
            positions.iter().filter_map(|&(id, at, _)| Some((origin(id)?, at))).collect();
        let origins = unfolded.origins().map(|at| at as u32).collect();
        unfolded.notes = draft.notes;
        let mut document = unfolded.finish(Format::Pnml)?;
        // That a colour never gets to a place is no slip of the pen.
        document.notes.retain(|note| note.topic != Topic::Start);
        document.unfolded =
            Some(Unfolded { origins, positions, is_cut_to_start, ..Unfolded::default() });
        return Ok(document);
    }
    draft.add_complements(&limited, |id| symbols.find(id).is_some())?;
    if let Some((helper, (place, _, span))) = draft.helpers.first().zip(limited.first()) {
        let [id, name] = [helper.place(), *place].map(|it| quoted(&draft.places[it.index()].id));
        let message = format!("each capacity becomes a complement place, such as {id} for {name}");
        draft.notes.push(Diagnostic::note(message).at(span));
    }
    let suggested_target = suggestion(&found.final_marking, &ends, &draft);
    draft.target_hint = found.target;
    draft.supply_hints.extend(found.supplies.iter().map(|&id| symbols.text(id).to_owned()));
    draft.tell_labels_apart();
    let mut document = Document {
        suggested_target,
        has_invisible: found.has_invisible,
        ..draft.finish(Format::Pnml)?
    };
    if !positions.is_empty() {
        positions::draw(&mut document, positions, found.graphics, symbols);
    }
    Ok(document)
}

/// The id of each page that holds a subprocess, with the page that it lies on.
fn refined_transitions(pages: &[Page]) -> FxHashSet<(Symbol, usize)> {
    let holders = pages.iter().filter(|page| page.is_filled_net).filter_map(|net| net.parent);
    holders.filter_map(|holder| pages[holder].id.zip(pages[holder].parent)).collect()
}

impl Assembly<'_, '_> {
    /// Makes no place for one that a subprocess repeats, since it shares it with its parent.
    fn place(&mut self, node: &PnmlNode) -> Parsed<Option<PlaceId>> {
        let page = &self.pages[node.page];
        if let Some(ArcEnd::Place(known)) = self.ends.get(node.id).filter(|_| page.is_subprocess) {
            let mut around = std::iter::successors(page.parent, |&outer| self.pages[outer].parent);
            if around.any(|outer| outer == self.homes[known.index()]) {
                return Ok(None);
            }
        }
        let place = self.draft.place(self.ends.symbols.text(node.id), &node.span)?;
        self.declare(node, ArcEnd::Place(place))?;
        self.homes.push(node.page);
        self.draft.places[place.index()].label = self.label(node);
        Ok(Some(place))
    }

    fn transition(&mut self, node: &PnmlNode, refined: &FxHashSet<(Symbol, usize)>) -> Parsed<()> {
        if refined.contains(&(node.id, node.page)) {
            let note = Diagnostic::note("each subprocess is replaced by the net on its page");
            self.draft.note_once(note.at(&node.span));
            return self.declare(node, ArcEnd::Refined);
        }
        self.declare(node, ArcEnd::Transition(self.draft.transitions.len() as u32))?;
        let index = self.draft.transition(Some(self.ends.symbols.text(node.id)), &node.span)?;
        self.guards.push(node.colours);
        let label = self.label(node);
        if let Some(name) = &mut self.draft.transitions[index].name {
            name.label = label;
        }
        Ok(())
    }

    fn declare(&mut self, node: &PnmlNode, end: ArcEnd) -> Parsed<()> {
        self.positions.extend(node.position.map(|point| (node.id, point, node.page)));
        self.ends.declare(node.id, end, &node.span)
    }

    fn label(&self, node: &PnmlNode) -> Option<String> {
        let label = normalise(node.label.as_deref()?);
        (label != self.ends.symbols.text(node.id)).then(|| label.into_owned())
    }

    fn arc(&mut self, arc: &Arc, labels: &Labels) -> Parsed<()> {
        let span = arc.at as usize..arc.at as usize + 1;
        let id = |end: usize| self.ends.symbols.text(arc.ends[end]);
        let find = |end: usize| {
            self.ends.get(arc.ends[end]).ok_or_else(|| {
                let transitions = self.draft.transitions.iter().filter_map(|t| t.name.as_ref());
                let known = self.draft.places.iter().chain(transitions).map(|name| &*name.id);
                names::unknown("node", id(end), known, &span)
            })
        };
        let (place, transition, is_input) = match (find(0)?, find(1)?) {
            (ArcEnd::Place(place), ArcEnd::Transition(transition)) => (place, transition, true),
            (ArcEnd::Transition(transition), ArcEnd::Place(place)) => (place, transition, false),
            (ArcEnd::Place(_), ArcEnd::Refined) | (ArcEnd::Refined, ArcEnd::Place(_)) => {
                return Ok(());
            }
            _ => {
                let (source, target) = (quoted(id(0)), quoted(id(1)));
                let message =
                    format!("the arc from {source} to {target} joins two nodes of one kind");
                return Err(Diagnostic::error(message).at(&span));
            }
        };
        if let Some(arcs) = &mut self.coloured_arcs {
            let Arc { role, weight, .. } = *arc;
            arcs.push(ColouredArc {
                place,
                transition: transition as usize,
                is_input,
                role,
                weight,
                span,
            });
            return Ok(());
        }
        // The standard gives an arc with no inscription the weight 1.
        let weight = labels.count(arc.weight, &span)?.unwrap_or(1);
        if arc.role == ArcRole::ZeroTest && weight > 1 {
            let message = "the weights of inhibitors are ignored, as in the tool that wrote this file: any token blocks";
            self.draft.note_once(Diagnostic::warning(message).at(&span));
        }
        let arcs = &mut self.draft.transitions[transition as usize];
        // Yasper draws its special arcs from the transition to the place.
        match (arc.role, is_input) {
            (ArcRole::Ordinary, true) => arcs.pre.push((place, weight)),
            (ArcRole::Ordinary, false) => arcs.post.push((place, weight)),
            (ArcRole::Read, _) => arcs.reads.push((place, weight)),
            (ArcRole::Inhibitor, _) => arcs.special.push(SpecialArc::Inhibitor(place, weight)),
            (ArcRole::ZeroTest, _) => arcs.special.push(SpecialArc::Inhibitor(place, 1)),
            (ArcRole::Reset, _) => arcs.special.push(SpecialArc::Reset(place)),
        }
        Ok(())
    }
}

/// A final marking as a target, unless it names something that is no place.
fn suggestion(entries: &[(Symbol, u32)], ends: &Ends, draft: &Draft) -> Option<String> {
    let entry = |&(id, count): &(Symbol, u32)| match ends.get(id)? {
        ArcEnd::Place(place) => Some((place, count)),
        _ => None,
    };
    let marking = Marking::join(entries.iter().map(entry).collect::<Option<_>>()?);
    let name = |place: PlaceId| draft.places[place.index()].id.as_str();
    (!marking.is_empty()).then(|| petri::spell_target(&[marking], name))
}
