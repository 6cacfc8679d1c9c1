//! Makes a place for each colour of a place, and a transition for each binding of a transition.

use super::arrivals;
use super::bindings::{Arrivals, LOOKUP};
use super::expression::Multiset;
use super::high_level::{Inscription, LabelId, Labels};
use super::rule::{ArcTerm, ColouredArc, Rule, Threshold};
use super::scope::Scope;
use super::sorts::{Colour, Sort};
use crate::format::diagnostic::quoted;
use crate::format::read::draft::Draft;
use crate::format::read::draft_arcs::Arcs;
use crate::format::{Diagnostic, Parsed, Span, limits, names};
use crate::net::{Count, Entry, Helper, Name, PlaceId, SpecialArc};
use rustc_hash::FxHashMap;
use std::rc::Rc;

/// A net with no more colours and bindings than this is unfolded whole, as in a textbook.
const MOST_UNFOLDED_WHOLE: u64 = 2_000;
const MOST_ARCS: usize = 12_000_000;

pub struct ColouredPlace {
    /// Without one, its tokens are plain dots.
    pub sort: Option<LabelId>,
    pub start: Inscription,
    /// The most tokens that it holds, of all colours together.
    pub capacity: Option<Count>,
}

/// The labels of a coloured net. Its nodes are in a *skeleton*, a draft without arcs.
#[derive(Default)]
pub struct ColouredNet {
    pub places: Vec<ColouredPlace>,
    pub guards: Vec<Option<LabelId>>,
    /// The arcs of each transition.
    pub arcs: Vec<Vec<ColouredArc>>,
}

pub struct UnfoldedDraft {
    pub draft: Draft,
    /// Something was left out because the start cannot lead to it.
    pub is_cut_to_start: bool,
}

/// The places that one coloured place has become.
#[derive(Default)]
struct Members {
    by_colour: FxHashMap<Colour, PlaceId>,
    /// A helper that counts their tokens, where an inhibitor or a capacity needs that.
    total: Option<PlaceId>,
}

impl Members {
    fn in_order(&self) -> Vec<PlaceId> {
        let mut places: Vec<PlaceId> = self.by_colour.values().copied().collect();
        places.sort_unstable();
        places
    }

    /// The total, or else each member.
    fn counters(&self) -> Vec<PlaceId> {
        self.total.map_or_else(|| self.in_order(), |total| vec![total])
    }
}

/// `sorts`, `starts`, `arrivals` and `members` have an entry for each place of the skeleton.
struct Unfolder<'s> {
    skeleton: &'s Draft,
    sorts: Vec<Rc<Sort>>,
    starts: Vec<Multiset>,
    arrivals: Vec<Arrivals>,
    members: Vec<Members>,
    draft: Draft,
    /// An empty place, for the transitions that have no binding.
    never: Option<PlaceId>,
    arc_count: usize,
}

impl ColouredNet {
    pub fn unfold(&self, skeleton: &Draft, labels: &Labels) -> Parsed<UnfoldedDraft> {
        let (sorts, starts) = self.sorts_and_starts(skeleton, labels)?;
        let mut rules = Vec::new();
        for ((arcs, &guard), node) in self.arcs.iter().zip(&self.guards).zip(&skeleton.transitions)
        {
            rules.push(Rule::new(labels, arcs, guard, &sorts, &node.span)?);
        }
        let sizes =
            sorts.iter().map(|sort| sort.size).chain(rules.iter().map(Rule::bindings_in_all));
        let arrivals = if sizes.fold(0, u64::saturating_add) > MOST_UNFOLDED_WHOLE {
            arrivals::find(&rules, &sorts, &starts)?
        } else {
            vec![Arrivals::All; sorts.len()]
        };
        let is_cut_to_start = arrivals.iter().any(|it| matches!(it, Arrivals::Only(_)));
        let (members, draft, never, arc_count) = Default::default();
        let mut unfolder =
            Unfolder { skeleton, sorts, starts, arrivals, members, draft, never, arc_count };
        unfolder.check_size(&rules)?;
        unfolder.make_places()?;
        let weighted = rules.iter().flat_map(|rule| &rule.thresholds).filter(|it| it.weight > 1);
        for place in weighted.map(|it| it.place).chain(self.capacities().map(|(place, _)| place)) {
            unfolder.make_total(place)?;
        }
        for (rule, node) in rules.iter().zip(&skeleton.transitions) {
            unfolder.make_transitions(rule, &node.name.clone().unwrap_or_default())?;
        }
        let limit = |(place, tokens): (PlaceId, Count)| {
            let counter = unfolder.members[place.index()].counters()[0];
            (counter, tokens, skeleton.place_span(place).clone())
        };
        let limited: Vec<_> = self.capacities().map(limit).collect();
        unfolder.draft.add_complements(&limited, |_| false)?;
        Ok(UnfoldedDraft { draft: unfolder.draft, is_cut_to_start })
    }

    fn capacities(&self) -> impl Iterator<Item = (PlaceId, Count)> {
        let places = self.places.iter().zip((0..).map(PlaceId));
        places.filter_map(|(place, id)| Some((id, place.capacity?)))
    }

    fn sorts_and_starts(
        &self,
        skeleton: &Draft,
        labels: &Labels,
    ) -> Parsed<(Vec<Rc<Sort>>, Vec<Multiset>)> {
        let (mut sorts, mut starts, mut marked) = (Vec::new(), Vec::new(), 0);
        for (place, id) in self.places.iter().zip((0..).map(PlaceId)) {
            let span = skeleton.place_span(id);
            let sort = match place.sort {
                Some(sort) => labels.declarations.sort(labels.syntax(sort))?,
                None => Rc::clone(&labels.declarations.dot),
            };
            let mut scope = Scope::new(&labels.declarations);
            let term = labels.term(&mut scope, place.start, 0, &sort, span)?;
            if let Some(variable) = scope.variables.first() {
                let message =
                    format!("a start cannot hold the variable {}", quoted(&variable.name));
                return Err(Diagnostic::error(message).at(span));
            }
            let start = term.evaluate(&[], span)?;
            marked += start.len();
            limits::check_nodes(marked, "places", span)?;
            starts.push(start);
            sorts.push(sort);
        }
        Ok((sorts, starts))
    }
}

impl Unfolder<'_> {
    /// Refuses too many nodes before any is made.
    fn check_size(&self, rules: &[Rule]) -> Parsed<()> {
        let mut places = 0_usize;
        for (arrivals, id) in self.arrivals.iter().zip((0..).map(PlaceId)) {
            places = places.saturating_add(match arrivals {
                Arrivals::All => self.sorts[id.index()].size.try_into().unwrap_or(usize::MAX),
                Arrivals::Only(colours) => colours.len(),
            });
            limits::check_nodes(places, "places", self.skeleton.place_span(id))?;
        }
        let most = rules.iter().map(Rule::bindings_in_all).fold(0, u64::saturating_add);
        if most <= limits::MOST_NODES as u64 {
            return Ok(());
        }
        let (mut transitions, mut steps) = (0, 0);
        rules.iter().try_for_each(|rule| {
            rule.for_each_binding(&self.arrivals, &mut steps, &mut |_, _| {
                transitions += 1;
                limits::check_nodes(transitions, "transitions", &rule.span)
            })
        })
    }

    fn make_places(&mut self) -> Parsed<()> {
        for (name, id) in self.skeleton.places.iter().zip((0..).map(PlaceId)) {
            let (sort, span) = (&self.sorts[id.index()], self.skeleton.place_span(id));
            let mut colours: Vec<Colour> = match &self.arrivals[id.index()] {
                Arrivals::All => (0..sort.size).collect(),
                // A question can still name a place that nothing gets to.
                Arrivals::Only(colours) if colours.is_empty() => vec![0],
                Arrivals::Only(colours) => colours.iter().copied().collect(),
            };
            colours.sort_unstable();
            let mut members = Members::default();
            for colour in colours {
                let mut indices = String::new();
                sort.spell(colour, &mut indices);
                let place = new_place(&mut self.draft, member(name, &indices), span)?;
                members.by_colour.insert(colour, place);
            }
            for (colour, count) in &self.starts[id.index()] {
                self.draft.add_tokens(members.by_colour[colour], *count, span)?;
            }
            self.members.push(members);
        }
        Ok(())
    }

    /// Gives a coloured place a total, unless it has one or has a single member.
    fn make_total(&mut self, place: PlaceId) -> Parsed<()> {
        let members = &mut self.members[place.index()];
        if members.total.is_some() || members.by_colour.len() == 1 {
            return Ok(());
        }
        let span = self.skeleton.place_span(place);
        let wanted = format!("{}_total", self.skeleton.places[place.index()].id);
        let name = names::fresh(&wanted, |id| self.draft.find_place(id).is_some());
        let total = new_place(&mut self.draft, Name::new(name), span)?;
        for &(_, count) in &self.starts[place.index()] {
            self.draft.add_tokens(total, count, span)?;
        }
        self.draft.helpers.push(Helper::Total { place: total, parts: members.in_order() });
        members.total = Some(total);
        Ok(())
    }

    fn make_transitions(&mut self, rule: &Rule, name: &Name) -> Parsed<()> {
        let (common, before) = (self.common_special_arcs(rule)?, self.draft.transitions.len());
        let Self { draft, members, arrivals, arc_count, .. } = self;
        rule.for_each_binding(arrivals, &mut 0, &mut |binding, steps| {
            let side = |arcs| entries(members, rule, arcs, binding);
            let (Some(pre), Some(reads), Some(post)) =
                (side(&rule.inputs)?, side(&rule.reads)?, side(&rule.outputs)?)
            else {
                return Ok(());
            };
            let mut special = common.clone();
            for blocking in rule.tokens(&rule.inhibitors, binding)? {
                // A colour that has no place never arrives, and so never blocks.
                let place = members[blocking.place.index()].by_colour.get(&blocking.colour);
                special.extend(place.map(|&place| SpecialArc::Inhibitor(place, blocking.count)));
            }
            let size = pre.len() + reads.len() + post.len() + special.len();
            *steps += LOOKUP * size as u64;
            *arc_count += size;
            if *arc_count > MOST_ARCS {
                let message = "this coloured net unfolds past the limit of twelve million arcs";
                return Err(Diagnostic::past_limit(message).at(&rule.span));
            }
            let mut indices = String::new();
            for (sort, &colour) in rule.variables.iter().zip(binding) {
                sort.spell(colour, &mut indices);
            }
            let arcs = new_transition(draft, member(name, &indices), &rule.span)?;
            arcs.pre = pre;
            arcs.reads = reads;
            arcs.post = post;
            arcs.special = special;
            Ok(())
        })?;
        // A question can still name a transition that has no binding.
        if self.draft.transitions.len() == before {
            let never = self.never(&rule.span)?;
            new_transition(&mut self.draft, name.clone(), &rule.span)?.reads = vec![(never, 1)];
        }
        Ok(())
    }

    fn never(&mut self, span: &Span) -> Parsed<PlaceId> {
        if let Some(place) = self.never {
            return Ok(place);
        }
        let name = names::fresh("never", |id| {
            self.draft.find_place(id).is_some() || self.skeleton.find_transition(id).is_some()
        });
        let place = new_place(&mut self.draft, Name::new(name), span)?;
        self.draft.helpers.push(Helper::Total { place, parts: Vec::new() });
        self.never = Some(place);
        Ok(place)
    }

    /// The special arcs that are the same under every binding.
    fn common_special_arcs(&self, rule: &Rule) -> Parsed<Vec<SpecialArc>> {
        if rule.reads.iter().any(|arc| self.members[arc.place.index()].total.is_some()) {
            let message = "a read arc on a coloured place with a weighted inhibitor or a capacity is not supported";
            return Err(Diagnostic::unsupported(message).at(&rule.span));
        }
        let mut special = Vec::new();
        for place in &rule.resets {
            let members = &self.members[place.index()];
            special
                .extend(members.in_order().into_iter().chain(members.total).map(SpecialArc::Reset));
        }
        // Where there is no total, the weight is 1 or there is one member, so each can block alone.
        for &Threshold { place, weight } in &rule.thresholds {
            let counters = self.members[place.index()].counters().into_iter();
            special.extend(counters.map(|counter| SpecialArc::Inhibitor(counter, weight)));
        }
        Ok(special)
    }
}

/// The ordinary arcs that `arcs` become. Nothing if one has a colour that never arrives.
fn entries(
    members: &[Members],
    rule: &Rule,
    arcs: &[ArcTerm],
    binding: &[Colour],
) -> Parsed<Option<Vec<Entry>>> {
    let all = rule.tokens(arcs, binding)?;
    let mut entries = Vec::with_capacity(all.len());
    for tokens in all {
        let members = &members[tokens.place.index()];
        let Some(&place) = members.by_colour.get(&tokens.colour) else { return Ok(None) };
        entries.push((place, tokens.count));
        entries.extend(members.total.map(|total| (total, tokens.count)));
    }
    Ok(Some(entries))
}

fn member(family: &Name, indices: &str) -> Name {
    Name {
        id: format!("{}{indices}", family.id),
        label: family.label.as_ref().map(|label| format!("{label}{indices}")),
        is_silent: family.is_silent,
    }
}

fn new_place(draft: &mut Draft, name: Name, span: &Span) -> Parsed<PlaceId> {
    let known = draft.places.len();
    let place = draft.place(&name.id, span)?;
    if place.index() < known {
        let message = format!("two places unfold to {}", quoted(&name.id));
        return Err(Diagnostic::error(message).at(span));
    }
    draft.places[place.index()].label = name.label;
    Ok(place)
}

fn new_transition<'d>(draft: &'d mut Draft, name: Name, span: &Span) -> Parsed<&'d mut Arcs> {
    let index = draft.transition(Some(&name.id), span)?;
    let arcs = &mut draft.transitions[index];
    if let Some(own) = &mut arcs.name {
        own.label = name.label;
        own.is_silent = name.is_silent;
    }
    Ok(arcs)
}
