//! Joins what was collected into one flat net.

use super::drawing::{self, PagePosition};
use super::ends::{ArcEnd, Ends};
use super::parts::{Collection, ListedArc, ListedNode, ListedPlace, PageId, Pages};
use super::symbols::Symbol;
use crate::format::diagnostic::quoted;
use crate::format::read::colours::{ArcRole, ColouredArc, ColouredNet, ColouredPlace, Labels};
use crate::format::read::draft::Draft;
use crate::format::read::petri;
use crate::format::text::normalise;
use crate::format::{Diagnostic, Document, Format, Parsed, Span, Topic, Unfolded, names};
use crate::net::{Count, Marking, PlaceId, SpecialArc, TransitionId};
use crate::structure::StatedLane;
use rustc_hash::FxHashSet;

struct Assembly<'s, 'a, 'l> {
    draft: Draft,
    ends: Ends<'s, 'a>,
    labels: &'s Labels<'l>,
    pages: &'s Pages,
    /// The page of each place.
    homes: Vec<PageId>,
    positions: Vec<PagePosition>,
    /// The places that have a capacity.
    limited: Vec<(PlaceId, Count, Span)>,
    /// In a coloured net, tokens and arcs wait here, and the draft is only its skeleton.
    coloured: Option<ColouredNet>,
}

impl Collection<'_> {
    pub fn assemble(mut self, format: Format) -> Parsed<Document> {
        let labels = &self.high_level.resolve()?;
        let is_coloured = has_colours(labels, &self.places, &self.transitions, &self.arcs)?;
        let mut assembly = Assembly {
            draft: Draft::default(),
            ends: Ends::new(&self.symbols),
            labels,
            pages: &self.pages,
            homes: Vec::new(),
            positions: Vec::new(),
            limited: Vec::new(),
            coloured: is_coloured.then(ColouredNet::default),
        };
        assembly.draft.notes = self.notes;
        // A page's own nodes come before those of the pages in it.
        self.places.sort_by_key(|place| place.node.page);
        self.transitions.sort_by_key(|node| node.page);
        self.places.into_iter().try_for_each(|place| assembly.place(&place))?;
        let refined = refined_transitions(&self.pages);
        self.transitions.into_iter().try_for_each(|node| assembly.transition(&node, &refined))?;
        assembly.ends.resolve(&self.references)?;
        self.arcs.into_iter().try_for_each(|arc| assembly.arc(&arc))?;
        assembly.draft.tell_labels_apart();
        self.silent.iter().for_each(|&id| assembly.mark_as_silent(id));
        if let Some(coloured) = assembly.coloured.take() {
            let (document, unfolded) = assembly.unfold(&coloured, format)?;
            let unfolded = Some(Unfolded { parameters: self.parameters, ..unfolded });
            return Ok(Document { unfolded, ..document });
        }
        assembly.add_complements()?;
        let suggested_target = assembly.suggestion(&self.final_marking);
        let lanes = assembly.lanes(&self.units);
        let Assembly { mut draft, positions, .. } = assembly;
        draft.target_hint = self.target;
        draft.supply_hints.extend(self.supplies.iter().map(|&id| self.symbols.text(id).to_owned()));
        let unfolded = (!self.parameters.is_empty()).then(|| Unfolded {
            parameters: self.parameters,
            origins: origins(&draft),
            ..Unfolded::default()
        });
        let mut document = Document { suggested_target, unfolded, lanes, ..draft.finish(format)? };
        if !positions.is_empty() {
            drawing::draw(&mut document, positions, self.graphics, &self.symbols);
        }
        Ok(document)
    }
}

/// A net with high-level labels is still an ordinary one if all its tokens are dots.
fn has_colours(
    labels: &Labels,
    places: &[ListedPlace],
    transitions: &[ListedNode],
    arcs: &[ListedArc],
) -> Parsed<bool> {
    let mut has_colours = false;
    for sort in places.iter().filter_map(|place| place.node.colours) {
        has_colours |= labels.has_colours(sort)?;
    }
    Ok(has_colours
        || transitions
            .iter()
            .filter_map(|it| it.colours)
            .any(|guard| !labels.is_always_true(guard))
        || arcs.iter().filter_map(|arc| arc.weight.term).any(|term| labels.has_choice(term)))
}

fn origins(draft: &Draft) -> Vec<u32> {
    draft.origins().map(|at| at as u32).collect()
}

/// The id of each page that holds a subprocess, with the page that it lies on.
fn refined_transitions(pages: &Pages) -> FxHashSet<(Symbol, PageId)> {
    let holders = pages.iter().filter(|page| page.is_filled_net).filter_map(|net| net.parent);
    holders.filter_map(|holder| pages[holder].id.zip(pages[holder].parent)).collect()
}

impl Assembly<'_, '_, '_> {
    fn place(&mut self, place: &ListedPlace) -> Parsed<()> {
        let ListedPlace { node, tokens, capacity } = place;
        if self.is_repeated_by_subprocess(node) {
            return Ok(());
        }
        let id = self.draft.place(self.ends.symbols.text(node.id), &node.span)?;
        self.declare(node, ArcEnd::Place(id))?;
        self.homes.push(node.page);
        self.draft.places[id.index()].label = self.label(node);
        if let Some(net) = &mut self.coloured {
            net.places.push(ColouredPlace {
                sort: node.colours,
                start: *tokens,
                capacity: *capacity,
            });
        } else {
            let tokens = self.labels.count(*tokens, &node.span)?;
            self.draft.initial[id.index()].tokens = tokens.unwrap_or(0);
            self.limited.extend(capacity.map(|capacity| (id, capacity, node.span.clone())));
        }
        Ok(())
    }

    /// A subprocess lists again the places that it shares with a page around it.
    fn is_repeated_by_subprocess(&self, node: &ListedNode) -> bool {
        let page = &self.pages[node.page];
        let Some(ArcEnd::Place(known)) = self.ends.get(node.id) else { return false };
        let mut around = std::iter::successors(page.parent, |&outer| self.pages[outer].parent);
        page.is_subprocess && around.any(|outer| outer == self.homes[known.index()])
    }

    fn transition(
        &mut self,
        node: &ListedNode,
        refined: &FxHashSet<(Symbol, PageId)>,
    ) -> Parsed<()> {
        if refined.contains(&(node.id, node.page)) {
            let note = Diagnostic::note("each subprocess is replaced by the net on its page");
            self.draft.note_once(note.at(&node.span));
            return self.declare(node, ArcEnd::Refined);
        }
        let id = TransitionId(self.draft.transitions.len() as u32);
        self.declare(node, ArcEnd::Transition(id))?;
        self.draft.transition(Some(self.ends.symbols.text(node.id)), &node.span)?;
        let label = self.label(node);
        if let Some(name) = &mut self.draft.transitions[id.index()].name {
            name.label = label;
        }
        if let Some(net) = &mut self.coloured {
            net.guards.push(node.colours);
            net.arcs.push(Vec::new());
        }
        Ok(())
    }

    fn mark_as_silent(&mut self, id: Symbol) {
        if let Some(ArcEnd::Transition(id)) = self.ends.get(id)
            && let Some(name) = &mut self.draft.transitions[id.index()].name
        {
            name.is_silent = true;
        }
    }

    fn declare(&mut self, node: &ListedNode, end: ArcEnd) -> Parsed<()> {
        let position = |at| PagePosition { id: node.id, at, page: node.page };
        self.positions.extend(node.position.map(position));
        self.ends.declare(node.id, end, &node.span)
    }

    fn label(&self, node: &ListedNode) -> Option<String> {
        let label = normalise(node.label.as_deref()?);
        (label != self.ends.symbols.text(node.id)).then(|| label.into_owned())
    }

    fn end(&self, id: Symbol, span: &Span) -> Parsed<ArcEnd> {
        self.ends.get(id).ok_or_else(|| {
            let transitions = self.draft.transitions.iter().filter_map(|it| it.name.as_ref());
            let known = self.draft.places.iter().chain(transitions).map(|name| &*name.id);
            names::unknown("node", self.ends.symbols.text(id), known, span)
        })
    }

    fn arc(&mut self, arc: &ListedArc) -> Parsed<()> {
        let (&ListedArc { source, target, weight, role, .. }, span) = (arc, arc.span());
        let (place, transition, is_input) =
            match (self.end(source, &span)?, self.end(target, &span)?) {
                (ArcEnd::Place(place), ArcEnd::Transition(transition)) => (place, transition, true),
                (ArcEnd::Transition(transition), ArcEnd::Place(place)) => {
                    (place, transition, false)
                }
                (ArcEnd::Place(_), ArcEnd::Refined) | (ArcEnd::Refined, ArcEnd::Place(_)) => {
                    return Ok(());
                }
                _ => {
                    let [source, target] =
                        [source, target].map(|id| quoted(self.ends.symbols.text(id)));
                    let message =
                        format!("the arc from {source} to {target} joins two nodes of one kind");
                    return Err(Diagnostic::error(message).at(&span));
                }
            };
        if let Some(net) = &mut self.coloured {
            let arc = ColouredArc { place, is_input, role, weight, span };
            if role == ArcRole::Inhibitor && self.labels.inhibits_by_colour(&arc) {
                let message =
                    "an inhibitor with colours blocks colour by colour, each from its count up";
                let help = "to count all colours together, as TAPAAL does, give it a plain weight";
                self.draft.note_once(Diagnostic::note(message).at(&arc.span).help(help));
            }
            net.arcs[transition.index()].push(arc);
            return Ok(());
        }
        // The standard gives an arc with no inscription the weight 1.
        let weight = self.labels.count(weight, &span)?.unwrap_or(1);
        let arcs = &mut self.draft.transitions[transition.index()];
        // Yasper draws its special arcs from the transition to the place.
        match role {
            ArcRole::Ordinary if is_input => arcs.pre.push((place, weight)),
            ArcRole::Ordinary => arcs.post.push((place, weight)),
            ArcRole::Read => arcs.reads.push((place, weight)),
            ArcRole::ColourInhibitor if weight == 0 => {}
            ArcRole::Inhibitor | ArcRole::ColourInhibitor => {
                arcs.special.push(SpecialArc::Inhibitor(place, weight));
            }
            ArcRole::ZeroTest => arcs.special.push(SpecialArc::Inhibitor(place, 1)),
            ArcRole::Reset => arcs.special.push(SpecialArc::Reset(place)),
        }
        Ok(())
    }

    fn add_complements(&mut self) -> Parsed<()> {
        let draft = &mut self.draft;
        draft.add_complements(&self.limited, |id| self.ends.symbols.find(id).is_some())?;
        if let (Some(helper), Some((place, _, span))) =
            (draft.helpers.first(), self.limited.first())
        {
            let [id, name] =
                [helper.place(), *place].map(|it| quoted(&draft.places[it.index()].id));
            let message =
                format!("each capacity becomes a complement place, such as {id} for {name}");
            draft.notes.push(Diagnostic::note(message).at(span));
        }
        Ok(())
    }

    /// Units are only hints, so what is no place, or is in an earlier unit, is passed over.
    fn lanes(&self, units: &[Vec<Symbol>]) -> Vec<StatedLane> {
        let mut seen = FxHashSet::default();
        let place = |&id: &Symbol| match self.ends.get(id)? {
            ArcEnd::Place(place) => Some(place),
            _ => None,
        };
        let lane = |unit: &Vec<Symbol>| {
            let places: Vec<PlaceId> =
                unit.iter().filter_map(place).filter(|&it| seen.insert(it)).collect();
            (places.len() > 1).then_some(StatedLane { name: None, places })
        };
        units.iter().filter_map(lane).collect()
    }

    /// A final marking as a target, unless it names something that is no place.
    fn suggestion(&self, entries: &[(Symbol, Count)]) -> Option<String> {
        let entry = |&(id, count): &(Symbol, Count)| match self.ends.get(id)? {
            ArcEnd::Place(place) => Some((place, count)),
            _ => None,
        };
        let marking = Marking::join(entries.iter().map(entry).collect::<Option<_>>()?);
        let name = |place: PlaceId| self.draft.places[place.index()].id.as_str();
        (!marking.is_empty()).then(|| petri::spell_target(&[marking], name))
    }

    fn unfold(mut self, coloured: &ColouredNet, format: Format) -> Parsed<(Document, Unfolded)> {
        let skeleton = &self.draft;
        let mut made = coloured.unfold(skeleton, self.labels)?;
        drawing::stack_pages(&mut self.positions);
        let by_origin = |position: &PagePosition| {
            let span = match self.ends.get(position.id)? {
                ArcEnd::Place(place) => skeleton.place_span(place),
                ArcEnd::Transition(id) => &skeleton.transitions[id.index()].span,
                ArcEnd::Refined => return None,
            };
            Some((span.start as u32, position.at))
        };
        let unfolded = Unfolded {
            origins: origins(&made.draft),
            positions: self.positions.iter().filter_map(by_origin).collect(),
            is_cut_to_start: made.is_cut_to_start,
            ..Unfolded::default()
        };
        made.draft.notes = self.draft.notes;
        let mut document = made.draft.finish(format)?;
        // That a colour never gets to a place is no slip of the pen.
        document.notes.retain(|note| note.topic != Topic::Start);
        Ok((document, unfolded))
    }
}
