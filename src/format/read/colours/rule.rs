//! A coloured transition with its guard and its arcs, ready to be tried under bindings.

use super::expression::{Guard, Number, Single, Term};
use super::high_level::{Inscription, LabelId, Labels};
use super::scope::Scope;
use super::sorts::{Colour, Sort};
use crate::format::{Diagnostic, Parsed, Span};
use crate::net::{Count, PlaceId};
use std::rc::Rc;

#[derive(Clone, Copy, PartialEq)]
pub enum ArcRole {
    Ordinary,
    Read,
    /// It blocks from its weight up. A plain weight counts the tokens of all colours together, and
    /// a term with colours makes it a [`Self::ColourInhibitor`].
    Inhibitor,
    /// Each colour in its term blocks from its count up. Other colours, or a count of 0, never do.
    ColourInhibitor,
    /// An inhibitor of a tool that ignores its weight.
    ZeroTest,
    Reset,
}

pub struct ColouredArc {
    pub place: PlaceId,
    pub is_input: bool,
    pub role: ArcRole,
    pub weight: Inscription,
    pub span: Span,
}

/// The term on an arc, with the coloured place at its end.
pub struct ArcTerm {
    pub place: PlaceId,
    pub term: Term,
}

/// An inhibitor that counts the tokens of all colours.
pub struct Threshold {
    pub place: PlaceId,
    pub weight: Count,
}

/// So many tokens of one colour in a coloured place.
pub struct ColouredTokens {
    pub place: PlaceId,
    pub colour: Colour,
    pub count: Count,
}

pub struct Rule {
    /// The sort of each slot.
    pub variables: Vec<Rc<Sort>>,
    pub guard: Guard,
    pub inputs: Vec<ArcTerm>,
    pub reads: Vec<ArcTerm>,
    pub outputs: Vec<ArcTerm>,
    pub inhibitors: Vec<ArcTerm>,
    pub thresholds: Vec<Threshold>,
    pub resets: Vec<PlaceId>,
    /// The work that multisets inside its numbers and conditions add to each try of a binding.
    pub inner_width: u64,
    pub span: Span,
}

impl Rule {
    /// `sorts` has the sort of each coloured place.
    pub fn new(
        labels: &Labels,
        arcs: &[ColouredArc],
        guard: Option<LabelId>,
        sorts: &[Rc<Sort>],
        span: &Span,
    ) -> Parsed<Self> {
        let mut scope = Scope::new(&labels.declarations);
        let mut terms = |is_wanted: &dyn Fn(&ColouredArc) -> bool| {
            let arc_term = |arc: &ColouredArc| {
                let sort = &sorts[arc.place.index()];
                let term = labels.term(&mut scope, arc.weight, 1, sort, &arc.span)?;
                Ok(ArcTerm { place: arc.place, term })
            };
            arcs.iter().filter(|arc| is_wanted(arc)).map(arc_term).collect::<Parsed<Vec<_>>>()
        };
        // The variables of inputs get the first slots, since they have the fewest colours to try.
        let inputs = terms(&|arc| arc.role == ArcRole::Ordinary && arc.is_input)?;
        let reads = terms(&|arc| arc.role == ArcRole::Read)?;
        let outputs = terms(&|arc| arc.role == ArcRole::Ordinary && !arc.is_input)?;
        let inhibitors = terms(&|arc| labels.inhibits_by_colour(arc))?;
        let guard = guard.map_or(Ok(Guard::all([])), |guard| scope.guard(labels.syntax(guard)))?;
        let threshold = |arc| Some(Threshold { weight: labels.threshold(arc)?, place: arc.place });
        let resets = arcs.iter().filter(|arc| arc.role == ArcRole::Reset);
        Ok(Self {
            variables: scope.variables.into_iter().map(|variable| variable.sort).collect(),
            guard,
            inputs,
            reads,
            outputs,
            inhibitors,
            thresholds: arcs.iter().filter_map(threshold).collect(),
            resets: resets.map(|arc| arc.place).collect(),
            inner_width: scope.inner_width,
            span: span.clone(),
        })
    }

    /// The arcs whose tokens must be there.
    pub fn needs(&self) -> impl Iterator<Item = &ArcTerm> {
        self.inputs.iter().chain(&self.reads)
    }

    /// How many bindings it has before the guard and the start rule any out.
    pub fn bindings_in_all(&self) -> u64 {
        self.variables.iter().map(|sort| sort.size).fold(1, u64::saturating_mul)
    }

    /// The tokens on some of its arcs under a full binding.
    pub fn tokens(&self, arcs: &[ArcTerm], binding: &[Colour]) -> Parsed<Vec<ColouredTokens>> {
        let mut tokens = Vec::new();
        for &ArcTerm { place, ref term } in arcs {
            let colours = term.evaluate(binding, &self.span)?.into_iter();
            tokens.extend(colours.map(|(colour, count)| ColouredTokens { place, colour, count }));
        }
        Ok(tokens)
    }
}

impl Labels<'_> {
    /// The multiset that an inscription stands for. Without any label, it has `usual` tokens.
    pub(super) fn term(
        &self,
        scope: &mut Scope,
        amount: Inscription,
        usual: Count,
        sort: &Rc<Sort>,
        span: &Span,
    ) -> Parsed<Term> {
        match (amount.term, amount.plain.unwrap_or(usual)) {
            (Some(label), _) => scope.term(self.syntax(label), sort),
            (None, count) if sort.size == 1 || count == 0 => {
                let dot = Term::One(Single::Constant(0));
                Ok(Term::Times(Number::Constant(count.into()), Box::new(dot)))
            }
            _ => Err(Diagnostic::error("this does not say which colours its tokens have").at(span)),
        }
    }

    /// The weight of an inhibitor that counts the tokens of all colours, as TAPAAL's do.
    fn threshold(&self, arc: &ColouredArc) -> Option<Count> {
        match (arc.role, arc.weight.plain, arc.weight.term) {
            (ArcRole::ZeroTest, ..) | (ArcRole::Inhibitor, None, None) => Some(1),
            (ArcRole::Inhibitor, Some(weight), _) => Some(weight),
            (ArcRole::Inhibitor, None, Some(term)) => self.dots(term, &arc.span).ok(),
            _ => None,
        }
    }

    pub fn inhibits_by_colour(&self, arc: &ColouredArc) -> bool {
        arc.role == ArcRole::ColourInhibitor
            || (arc.role == ArcRole::Inhibitor && self.threshold(arc).is_none())
    }
}
