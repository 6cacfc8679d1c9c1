//! Makes a place for each colour of a place, and a transition for each binding of a transition.

use super::bindings::{Arrivals, LOOKUP, Rule};
use super::guard::Guard;
use super::sorts::{Colour, Sort};
use super::terms::{Multiset, Scope, Single, Term};
use super::{Inscription, LabelId, Labels};
use crate::format::diagnostic::quoted;
use crate::format::read::draft::Draft;
use crate::format::read::pnml::collection::ArcRole;
use crate::format::{Diagnostic, Parsed, Span, limits, names};
use crate::net::{Count, Entry, Helper, Name, PlaceId, SpecialArc};
use rustc_hash::FxHashMap;
use std::rc::Rc;

/// A net with no more colours and bindings than this is unfolded whole, as in a textbook.
const MOST_UNFOLDED_WHOLE: u64 = 2_000;
/// After so many steps, a place that has often got new colours is taken to get all.
const PATIENCE: u64 = 20_000_000;
const OFTEN: usize = 4;
const MOST_ARCS: usize = 12_000_000;

pub struct ColouredArc {
    pub place: PlaceId,
    pub transition: usize,
    pub is_input: bool,
    pub role: ArcRole,
    pub weight: Inscription,
    pub span: Span,
}

struct Unfolder<'s> {
    skeleton: &'s Draft,
    sorts: Vec<Rc<Sort>>,
    starts: Vec<Multiset>,
    rules: Vec<Rule>,
    arrivals: Vec<Arrivals>,
    draft: Draft,
    made: Vec<FxHashMap<Colour, PlaceId>>,
    steps: u64,
}

/// The skeleton has a node for each coloured one, and no arcs. Also tells whether anything was
/// left out because the start cannot lead to it.
pub fn unfold(
    skeleton: &Draft,
    labels: &Labels,
    places: &[(Option<LabelId>, Inscription)],
    guards: &[Option<LabelId>],
    arcs: &[ColouredArc],
) -> Parsed<(Draft, bool)> {
    let (mut sorts, mut starts) = (Vec::new(), Vec::new());
    for (&(sort, tokens), place) in places.iter().zip(0..) {
        let (span, dot) =
            (skeleton.place_span(PlaceId(place)), Rc::clone(&labels.declarations.dot));
        let sort = sort.map_or(Ok(dot), |sort| labels.declarations.sort(labels.syntax(sort), 0))?;
        let mut scope = Scope::new(&labels.declarations);
        let term = labels.term(&mut scope, tokens, 0, &sort, span)?;
        if let Some((name, _)) = scope.variables.first() {
            return Err(Diagnostic::error(format!(
                "a start cannot hold the variable {}",
                quoted(name)
            ))
            .at(span));
        }
        starts.push(term.evaluate(&[], span)?);
        limits::check_nodes(starts.iter().map(Vec::len).sum(), "places", span)?;
        sorts.push(sort);
    }
    let mut own: Vec<Vec<&ColouredArc>> = guards.iter().map(|_| Vec::new()).collect();
    arcs.iter().for_each(|arc| own[arc.transition].push(arc));
    let rules = (own.iter().zip(guards).zip(&skeleton.transitions))
        .map(|((arcs, &guard), it)| labels.rule(arcs, guard, &sorts, &it.span));
    let mut unfolder = Unfolder {
        skeleton,
        rules: rules.collect::<Parsed<_>>()?,
        arrivals: vec![None; sorts.len()],
        made: vec![FxHashMap::default(); sorts.len()],
        sorts,
        starts,
        draft: Draft::default(),
        steps: 0,
    };
    let sizes = unfolder.sorts.iter().map(|sort| sort.size);
    let whole =
        sizes.chain(unfolder.rules.iter().map(Rule::bindings_in_all)).fold(0, u64::saturating_add);
    if whole > MOST_UNFOLDED_WHOLE {
        unfolder.find_arrivals()?;
    }
    unfolder.make_places()?;
    unfolder.make_transitions(&own, labels)?;
    Ok((unfolder.draft, unfolder.arrivals.iter().any(Option::is_some)))
}

impl Labels<'_> {
    fn term(
        &self,
        scope: &mut Scope,
        amount: Inscription,
        usual: Count,
        sort: &Sort,
        span: &Span,
    ) -> Parsed<Term> {
        match (amount.term, amount.plain.unwrap_or(usual)) {
            (Some(label), _) => scope.term(self.syntax(label), sort),
            (None, count) if sort.size == 1 || count == 0 => {
                Ok(Term::Times(count, Box::new(Term::One(Single::Constant(0)))))
            }
            _ => Err(Diagnostic::error("this does not say which colours its tokens have").at(span)),
        }
    }

    fn rule(
        &self,
        arcs: &[&ColouredArc],
        guard: Option<LabelId>,
        sorts: &[Rc<Sort>],
        span: &Span,
    ) -> Parsed<Rule> {
        let (mut scope, mut sides) = (Scope::new(&self.declarations), [const { Vec::new() }; 3]);
        // The variables of inputs come first, since they have the fewest colours to try.
        for (side, terms) in sides.iter_mut().enumerate() {
            let side_of = |arc: &ColouredArc| match arc.role {
                ArcRole::Ordinary => Some(if arc.is_input { 0 } else { 2 }),
                ArcRole::Read => Some(1),
                ArcRole::Inhibitor | ArcRole::ZeroTest | ArcRole::Reset => None,
            };
            for arc in arcs.iter().filter(|arc| side_of(arc) == Some(side)) {
                let place = arc.place.index();
                terms
                    .push((place, self.term(&mut scope, arc.weight, 1, &sorts[place], &arc.span)?));
            }
        }
        let guard =
            guard.map_or(Ok(Guard::All(Vec::new())), |guard| scope.guard(self.syntax(guard)))?;
        let ([inputs, reads, outputs], variables) =
            (sides, scope.variables.into_iter().map(|it| it.1).collect());
        Ok(Rule { variables, guard, inputs, reads, outputs, span: span.clone() })
    }

    /// As in TAPAAL, an inhibitor counts the tokens of all colours.
    fn threshold(&self, arc: &ColouredArc) -> Parsed<Count> {
        match (arc.role, arc.weight.plain, arc.weight.term) {
            (ArcRole::ZeroTest, ..) | (_, None, None) => Ok(1),
            (_, Some(weight), _) => Ok(weight),
            (_, None, Some(_)) => {
                self.count(arc.weight, &arc.span).ok().flatten().ok_or_else(|| {
                    let error = Diagnostic::unsupported(
                        "an inhibitor that asks for some colours only is not supported",
                    );
                    error
                        .at(&arc.span)
                        .help("with a plain weight, it counts the tokens of all colours")
                })
            }
        }
    }
}

/// The tokens of some arcs under a binding, each with its coloured place.
fn tokens(
    terms: &[(usize, Term)],
    binding: &[Colour],
    span: &Span,
    steps: &mut u64,
) -> Parsed<Vec<(usize, Colour, Count)>> {
    let mut all = Vec::new();
    for (place, term) in terms {
        all.extend(
            term.evaluate(binding, span)?
                .into_iter()
                .map(|(colour, count)| (*place, colour, count)),
        );
    }
    *steps += LOOKUP * all.len() as u64;
    Ok(all)
}

fn member(family: &Name, indices: &str) -> Name {
    Name {
        id: format!("{}{indices}", family.id),
        label: family.label.as_ref().map(|label| format!("{label}{indices}")),
    }
}

impl Unfolder<'_> {
    /// Follows the colours forward from the start, as if no token were ever taken away.
    fn find_arrivals(&mut self) -> Parsed<()> {
        let Self { rules, arrivals, sorts, steps, .. } = self;
        *arrivals =
            self.starts.iter().map(|start| Some(start.iter().map(|it| it.0).collect())).collect();
        let (mut is_stale, mut growths) = (vec![true; rules.len()], vec![0; sorts.len()]);
        while is_stale.contains(&true) {
            for (number, rule) in rules.iter().enumerate() {
                if !std::mem::take(&mut is_stale[number])
                    || rule.outputs.iter().all(|it| arrivals[it.0].is_none())
                {
                    continue;
                }
                let (mut new, mut count) = (Vec::new(), 0);
                rule.for_each_binding(arrivals, steps, &mut |binding, steps| {
                    count += 1;
                    limits::check_nodes(count, "transitions", &rule.span)?;
                    let given = tokens(&rule.outputs, binding, &rule.span, steps)?.into_iter();
                    new.extend(given.filter(|it| {
                        arrivals[it.0].as_ref().is_some_and(|known| !known.contains(&it.1))
                    }));
                    limits::check_nodes(new.len() / 8, "places", &rule.span)
                })?;
                new.iter().for_each(|it| {
                    arrivals[it.0].iter_mut().for_each(|known| _ = known.insert(it.1))
                });
                for &(place, _) in
                    rule.outputs.iter().filter(|arc| new.iter().any(|it| it.0 == arc.0))
                {
                    growths[place] += 1;
                    let (size, known) =
                        (sorts[place].size, arrivals[place].as_ref().map_or(0, |it| it.len()));
                    limits::check_nodes(known, "places", &rule.span)?;
                    let is_slow = *steps > PATIENCE
                        && growths[place] > OFTEN
                        && size <= limits::MOST_NODES as u64;
                    arrivals[place].take_if(|_| is_slow || known as u64 == size);
                    let takes = |other: &Rule| {
                        other.inputs.iter().chain(&other.reads).any(|arc| arc.0 == place)
                    };
                    is_stale
                        .iter_mut()
                        .zip(&*rules)
                        .for_each(|(is_stale, other)| *is_stale |= takes(other));
                    *steps += LOOKUP * rules.len() as u64;
                }
            }
        }
        Ok(())
    }

    fn make_places(&mut self) -> Parsed<()> {
        let counts = self
            .arrivals
            .iter()
            .zip(&self.sorts)
            .map(|(known, sort)| known.as_ref().map_or(sort.size, |it| it.len() as u64));
        let mut total = 0_usize;
        for (count, place) in counts.zip(0..) {
            total = total.saturating_add(usize::try_from(count).unwrap_or(usize::MAX));
            limits::check_nodes(total, "places", self.skeleton.place_span(PlaceId(place)))?;
        }
        self.check_bindings()?;
        for (family, name) in self.skeleton.places.iter().enumerate() {
            let (sort, span) =
                (&self.sorts[family], self.skeleton.place_span(PlaceId(family as u32)));
            let mut colours: Vec<Colour> = match &self.arrivals[family] {
                // A question can still name a place that nothing gets to.
                Some(known) if known.is_empty() => vec![0],
                Some(known) => known.iter().copied().collect(),
                None => (0..sort.size).collect(),
            };
            colours.sort_unstable();
            for colour in colours {
                let mut indices = String::new();
                sort.spell(colour, &mut indices);
                self.made[family]
                    .insert(colour, new_place(&mut self.draft, member(name, &indices), span)?);
            }
            for &(colour, count) in &self.starts[family] {
                self.draft.add_tokens(self.made[family][&colour], count, span)?;
            }
        }
        Ok(())
    }

    /// Refuses too many transitions before any is made.
    fn check_bindings(&self) -> Parsed<()> {
        let (mut count, mut steps) = (0, 0);
        let most = self.rules.iter().map(Rule::bindings_in_all).fold(0, u64::saturating_add);
        for rule in self.rules.iter().filter(|_| most > limits::MOST_NODES as u64) {
            rule.for_each_binding(&self.arrivals, &mut steps, &mut |_, _| {
                count += 1;
                limits::check_nodes(count, "transitions", &rule.span)
            })?;
        }
        Ok(())
    }

    fn make_transitions(&mut self, arcs: &[Vec<&ColouredArc>], labels: &Labels) -> Parsed<()> {
        let (totals, mut never, mut size) = (self.make_totals(arcs, labels)?, None, 0);
        for ((rule, own), coloured) in self.rules.iter().zip(arcs).zip(&self.skeleton.transitions) {
            let (name, span) = (coloured.name.clone().unwrap_or_default(), &rule.span);
            let (special, before) =
                (self.special_arcs(own, labels, &totals)?, self.draft.transitions.len());
            let Self { draft, made, arrivals, .. } = self;
            rule.for_each_binding(arrivals, &mut 0, &mut |binding, steps| {
                let mut side = |terms| -> Parsed<Option<Vec<Entry>>> {
                    let tokens = tokens(terms, binding, span, steps)?;
                    let counted =
                        tokens.iter().filter_map(|it| Some(Some((*totals.get(&it.0)?, it.2))));
                    Ok(tokens
                        .iter()
                        .map(|it| Some((*made[it.0].get(&it.1)?, it.2)))
                        .chain(counted)
                        .collect())
                };
                let (Some(pre), Some(reads), Some(post)) =
                    (side(&rule.inputs)?, side(&rule.reads)?, side(&rule.outputs)?)
                else {
                    return Ok(());
                };
                size += pre.len() + reads.len() + post.len() + special.len();
                if size > MOST_ARCS {
                    return Err(Diagnostic::past_limit(
                        "this coloured net unfolds past the limit of twelve million arcs",
                    )
                    .at(span));
                }
                let mut indices = String::new();
                rule.variables
                    .iter()
                    .zip(binding)
                    .for_each(|(sort, &colour)| sort.spell(colour, &mut indices));
                let arcs = new_transition(draft, member(&name, &indices), span)?;
                (arcs.pre, arcs.reads, arcs.post, arcs.special) =
                    (pre, reads, post, special.clone());
                Ok(())
            })?;
            // A question can still name a transition that has no binding.
            if draft.transitions.len() == before {
                let place = match never {
                    Some(place) => place,
                    None => new_place(
                        draft,
                        Name::new(names::fresh("never", |id| {
                            draft.find_place(id).is_some()
                                || self.skeleton.find_transition(id).is_some()
                        })),
                        span,
                    )?,
                };
                if never.is_none() {
                    draft.helpers.push(Helper::Total { place, parts: Vec::new() });
                }
                new_transition(draft, name, span)?.reads = vec![(*never.insert(place), 1)];
            }
        }
        Ok(())
    }

    /// A place that counts the tokens of all colours, wherever an inhibitor asks for more than one.
    fn make_totals(
        &mut self,
        arcs: &[Vec<&ColouredArc>],
        labels: &Labels,
    ) -> Parsed<FxHashMap<usize, PlaceId>> {
        let mut totals = FxHashMap::default();
        for arc in arcs.iter().flatten().filter(|arc| arc.role == ArcRole::Inhibitor) {
            let family = arc.place.index();
            if labels.threshold(arc)? > 1
                && self.made[family].len() > 1
                && !totals.contains_key(&family)
            {
                let wanted = format!("{}_total", self.skeleton.places[family].id);
                let name =
                    Name::new(names::fresh(&wanted, |id| self.draft.find_place(id).is_some()));
                let total = new_place(&mut self.draft, name, &arc.span)?;
                self.starts[family]
                    .iter()
                    .try_for_each(|it| self.draft.add_tokens(total, it.1, &arc.span))?;
                let mut parts: Vec<PlaceId> = self.made[family].values().copied().collect();
                parts.sort_unstable();
                self.draft.helpers.push(Helper::Total { place: total, parts });
                totals.insert(family, total);
            }
        }
        Ok(totals)
    }

    fn special_arcs(
        &self,
        arcs: &[&ColouredArc],
        labels: &Labels,
        totals: &FxHashMap<usize, PlaceId>,
    ) -> Parsed<Vec<SpecialArc>> {
        let mut special = Vec::new();
        for arc in arcs {
            let (members, total) =
                (self.made[arc.place.index()].values(), totals.get(&arc.place.index()));
            match arc.role {
                ArcRole::Ordinary => {}
                ArcRole::Read if total.is_some() => {
                    let message =
                        "a read arc on a coloured place with a weighted inhibitor is not supported";
                    return Err(Diagnostic::unsupported(message).at(&arc.span));
                }
                ArcRole::Read => {}
                ArcRole::Reset => {
                    special.extend(members.chain(total).map(|&place| SpecialArc::Reset(place)))
                }
                ArcRole::Inhibitor | ArcRole::ZeroTest => {
                    let weight = labels.threshold(arc)?;
                    let blockers = members.filter(|_| total.is_none()).chain(total);
                    special.extend(blockers.map(|&place| SpecialArc::Inhibitor(place, weight)));
                }
            }
        }
        Ok(special)
    }
}

fn new_place(draft: &mut Draft, name: Name, span: &Span) -> Parsed<PlaceId> {
    let (known, place) = (draft.places.len(), draft.place(&name.id, span)?);
    if draft.places.len() == known {
        return Err(
            Diagnostic::error(format!("two places unfold to {}", quoted(&name.id))).at(span)
        );
    }
    draft.places[known].label = name.label;
    Ok(place)
}

fn new_transition<'d>(
    draft: &'d mut Draft,
    name: Name,
    span: &Span,
) -> Parsed<&'d mut crate::format::read::draft::Arcs> {
    let index = draft.transition(Some(&name.id), span)?;
    let arcs = &mut draft.transitions[index];
    arcs.name.iter_mut().for_each(|own| own.label.clone_from(&name.label));
    Ok(arcs)
}
