//! Terms for one colour and for a multiset of them, checked against their sorts.

use super::Syntax;
use super::sorts::{Colour, Declarations, Sort, SortKind};
use crate::format::diagnostic::quoted;
use crate::format::text::{parse_count, too_large};
use crate::format::{Diagnostic, Parsed, Span, limits};
use crate::net::Count;
use std::rc::Rc;

/// A variable that has no colour yet.
pub const UNBOUND: Colour = Colour::MAX;

#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub enum Single {
    Constant(Colour),
    Variable(usize),
    /// So many colours on, round a sort of this size.
    Shifted(Box<Single>, u64, u64),
    /// Each part with the size of its sort.
    Tuple(Vec<(Single, u64)>),
    /// The part of a partition that each colour lies in.
    Part(Box<Single>, Rc<[Colour]>),
}

#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub enum Term {
    One(Single),
    All(u64),
    Times(Count, Box<Term>),
    Add(Vec<Term>),
    /// What is left of the first.
    Subtract(Box<[Term; 2]>),
    Product(Vec<(Term, u64)>),
}

/// By rising colour, with no count of 0.
pub type Multiset = Vec<(Colour, Count)>;

impl Single {
    /// Nothing while a variable in it is unbound.
    pub fn evaluate(&self, binding: &[Colour]) -> Option<Colour> {
        match self {
            Self::Constant(colour) => Some(*colour),
            Self::Variable(slot) => Some(binding[*slot]).filter(|&colour| colour != UNBOUND),
            Self::Shifted(inner, by, size) => Some((inner.evaluate(binding)? + by) % size),
            Self::Tuple(parts) => parts
                .iter()
                .try_fold(0, |so_far, (part, size)| Some(so_far * size + part.evaluate(binding)?)),
            Self::Part(inner, table) => Some(table[inner.evaluate(binding)? as usize]),
        }
    }

    /// Binds what it takes to give `colour`, as far as that is clear. False if nothing can.
    pub fn unify(&self, mut colour: Colour, binding: &mut [Colour]) -> bool {
        match self {
            Self::Constant(own) => *own == colour,
            Self::Variable(slot) => {
                [UNBOUND, colour].contains(&std::mem::replace(&mut binding[*slot], colour))
            }
            Self::Shifted(inner, by, size) => inner.unify((colour + size - by) % size, binding),
            Self::Tuple(parts) => parts.iter().rev().all(|(part, size)| {
                let own = colour % size;
                colour /= size;
                part.unify(own, binding)
            }),
            Self::Part(..) => true,
        }
    }

    pub fn swapped(&self, pair: [usize; 2]) -> Self {
        match self {
            Self::Variable(slot) if pair.contains(slot) => Self::Variable(pair[0] + pair[1] - slot),
            Self::Constant(_) | Self::Variable(_) => self.clone(),
            Self::Shifted(inner, by, size) => {
                Self::Shifted(Box::new(inner.swapped(pair)), *by, *size)
            }
            Self::Tuple(parts) => {
                Self::Tuple(parts.iter().map(|(part, size)| (part.swapped(pair), *size)).collect())
            }
            Self::Part(inner, table) => Self::Part(Box::new(inner.swapped(pair)), Rc::clone(table)),
        }
    }
}

impl Term {
    /// No fewer than the colours in its value.
    pub fn width(&self) -> u64 {
        let sum = |parts: &[Self]| parts.iter().map(Self::width).fold(0, u64::saturating_add);
        match self {
            Self::One(_) => 1,
            Self::All(size) => *size,
            Self::Times(_, inner) => inner.width(),
            Self::Add(parts) => sum(parts),
            Self::Subtract(parts) => sum(&parts[..]),
            Self::Product(parts) => {
                parts.iter().map(|it| it.0.width().max(1)).fold(1, u64::saturating_mul)
            }
        }
    }

    pub fn evaluate(&self, binding: &[Colour], span: &Span) -> Parsed<Multiset> {
        let mut found = Vec::new();
        self.add_to(&mut found, 1, binding)
            .and_then(|()| tidy(found))
            .ok_or_else(|| too_large(span))
    }

    /// Nothing if a count overflows.
    fn add_to(&self, found: &mut Multiset, times: Count, binding: &[Colour]) -> Option<()> {
        let value = |term: &Self| {
            let mut own = Vec::new();
            term.add_to(&mut own, 1, binding).and_then(|()| tidy(own))
        };
        match self {
            Self::One(single) => found.push((single.evaluate(binding)?, times)),
            Self::All(size) => found.extend((0..*size).map(|colour| (colour, times))),
            Self::Times(factor, inner) => {
                inner.add_to(found, times.checked_mul(*factor)?, binding)?
            }
            Self::Add(parts) => {
                parts.iter().try_for_each(|part| part.add_to(found, times, binding))?
            }
            Self::Subtract(parts) => {
                let taken = value(&parts[1])?;
                for (colour, count) in value(&parts[0])? {
                    let less =
                        taken.binary_search_by_key(&colour, |it| it.0).map_or(0, |at| taken[at].1);
                    found.push((colour, count.saturating_sub(less).checked_mul(times)?));
                }
            }
            Self::Product(parts) => {
                let mut tuples = vec![(0, times)];
                for (part, size) in parts {
                    let own = value(part)?;
                    let pairs =
                        tuples.iter().flat_map(|head| own.iter().map(move |last| (head, last)));
                    let joined = pairs.map(|(head, last)| {
                        Some((head.0 * size + last.0, head.1.checked_mul(last.1)?))
                    });
                    tuples = joined.collect::<Option<_>>()?;
                }
                found.extend(tuples);
            }
        }
        Some(())
    }

    /// Colours that are surely in its value.
    pub fn needs<'t>(&'t self, found: &mut Vec<&'t Single>) {
        match self {
            Self::One(single) => found.push(single),
            Self::Times(1.., inner) => inner.needs(found),
            Self::Add(parts) => parts.iter().for_each(|part| part.needs(found)),
            Self::All(_) | Self::Times(..) | Self::Subtract(_) | Self::Product(_) => {}
        }
    }

    /// With two variables exchanged, and its sums in order.
    pub fn swapped(&self, pair: [usize; 2]) -> Self {
        match self {
            Self::One(single) => Self::One(single.swapped(pair)),
            Self::All(_) => self.clone(),
            Self::Times(factor, inner) => Self::Times(*factor, Box::new(inner.swapped(pair))),
            Self::Add(parts) => {
                let mut parts: Vec<Self> = parts.iter().map(|part| part.swapped(pair)).collect();
                parts.sort_unstable();
                Self::Add(parts)
            }
            Self::Subtract(parts) => {
                Self::Subtract(Box::new([0, 1].map(|at| parts[at].swapped(pair))))
            }
            Self::Product(parts) => Self::Product(
                parts.iter().map(|(part, size)| (part.swapped(pair), *size)).collect(),
            ),
        }
    }
}

fn tidy(mut all: Multiset) -> Option<Multiset> {
    all.retain(|entry| entry.1 > 0);
    all.sort_unstable();
    let mut fits = true;
    all.dedup_by(|later, kept| {
        if later.0 == kept.0 {
            let (sum, has_overflowed) = kept.1.overflowing_add(later.1);
            (kept.1, fits) = (sum, fits && !has_overflowed);
        }
        later.0 == kept.0
    });
    fits.then_some(all)
}

/// The variables of one transition, in the order in which they turn up.
pub struct Scope<'d, 'a> {
    pub declarations: &'d Declarations<'a>,
    pub variables: Vec<(String, Rc<Sort>)>,
}

impl<'d, 'a> Scope<'d, 'a> {
    pub fn new(declarations: &'d Declarations<'a>) -> Self {
        Self { declarations, variables: Vec::new() }
    }

    pub fn term(&mut self, syntax: &Syntax, sort: &Sort) -> Parsed<Term> {
        let term = self.unmeasured(syntax, sort)?;
        limits::check_nodes(
            usize::try_from(term.width() / 2).unwrap_or(usize::MAX),
            "places",
            &syntax.span,
        )?;
        Ok(term)
    }

    fn unmeasured(&mut self, syntax: &Syntax, sort: &Sort) -> Parsed<Term> {
        let mut all = |parts: &[Syntax]| {
            parts.iter().map(|it| self.unmeasured(it, sort)).collect::<Parsed<Vec<_>>>()
        };
        Ok(match (syntax.tag.as_str(), &syntax.parts[..], &sort.kind) {
            ("add", parts, _) => {
                let flat = all(parts)?
                    .into_iter()
                    .flat_map(|it| if let Term::Add(inner) = it { inner } else { vec![it] });
                Term::Add(flat.collect())
            }
            ("subtract", [first, others @ ..], _) => {
                let others = Term::Add(all(others)?);
                Term::Subtract(Box::new([self.unmeasured(first, sort)?, others]))
            }
            ("numberof" | "scalarproduct", [number, parts @ ..], _)
                if number.tag == "numberconstant" =>
            {
                Term::Times(
                    parse_count(&number.key, &number.span)?,
                    Box::new(Term::Add(all(parts)?)),
                )
            }
            // TAPAAL leaves a factor of 1 out.
            ("numberof", [only], _) => self.unmeasured(only, sort)?,
            ("all" | "empty", [own], _) => {
                check(&*self.declarations.sort(own, 0)?, sort, syntax)?;
                if syntax.tag == "all" { Term::All(sort.size) } else { Term::Add(Vec::new()) }
            }
            ("tuple", [only], _) => self.unmeasured(only, sort)?,
            ("tuple", parts, SortKind::Product(sorts)) if parts.len() == sorts.len() => {
                let part =
                    |(part, sort): (_, &Rc<Sort>)| Ok((self.unmeasured(part, sort)?, sort.size));
                let parts = parts.iter().zip(sorts).map(part).collect::<Parsed<Vec<_>>>()?;
                let single = |(part, size): &(Term, u64)| {
                    if let Term::One(it) = part { Some((it.clone(), *size)) } else { None }
                };
                match parts.iter().map(single).collect() {
                    Some(singles) => Term::One(Single::Tuple(singles)),
                    None => Term::Product(parts),
                }
            }
            ("tuple", parts, _) if sort.size == 1 => {
                Term::Product(all(parts)?.into_iter().map(|it| (it, 1)).collect())
            }
            // Among the colours that it is made of, a part of a partition stands for them all.
            ("useroperator", [], _) if sort.find(&syntax.key).is_none() => {
                match self.declarations.members(syntax) {
                    Some(members) => Term::Add(
                        members
                            .iter()
                            .map(|it| self.single(it, sort).map(Term::One))
                            .collect::<Parsed<_>>()?,
                    ),
                    None => Term::One(self.single(syntax, sort)?),
                }
            }
            _ => Term::One(self.single(syntax, sort)?),
        })
    }

    pub fn single(&mut self, syntax: &Syntax, sort: &Sort) -> Parsed<Single> {
        Ok(match (syntax.tag.as_str(), &syntax.parts[..], &sort.kind) {
            ("dotconstant", [], _) => {
                check(&self.declarations.dot, sort, syntax).map(|()| Single::Constant(0))?
            }
            (
                "useroperator" | "finiteintrangeconstant" | "booleanconstant" | "numberconstant",
                _,
                _,
            ) if syntax.tag != "useroperator" || syntax.parts.is_empty() => {
                match sort.find(&syntax.key) {
                    Some(colour) => Single::Constant(colour),
                    None if sort.size == 1 && self.sort_of(syntax)?.size == 1 => {
                        Single::Constant(0)
                    }
                    None => return Err(misfit(syntax)),
                }
            }
            ("variable", [], _) => {
                let own = self.declarations.of_variable(syntax)?;
                check(&own, sort, syntax)?;
                let slot = self
                    .variables
                    .iter()
                    .position(|it| it.0 == syntax.key)
                    .unwrap_or(self.variables.len());
                limits::check_depth(slot, &syntax.span)?;
                self.variables
                    .extend((slot == self.variables.len()).then(|| (syntax.key.clone(), own)));
                Single::Variable(slot)
            }
            (
                step @ ("successor" | "predecessor"),
                [inner],
                SortKind::Listed { .. } | SortKind::Range(_) | SortKind::Dot,
            ) => {
                let by = if step == "successor" { 1 } else { sort.size - 1 };
                Single::Shifted(Box::new(self.single(inner, sort)?), by, sort.size)
            }
            ("tuple", [only], _) => self.single(only, sort)?,
            ("tuple", parts, SortKind::Product(sorts)) if parts.len() == sorts.len() => {
                let part = |(part, sort): (_, &Rc<Sort>)| Ok((self.single(part, sort)?, sort.size));
                Single::Tuple(parts.iter().zip(sorts).map(part).collect::<Parsed<_>>()?)
            }
            ("partitionelementof", [inner], _) => self.part_of(syntax, inner, sort)?,
            ("tuple" | "successor" | "predecessor", ..) => return Err(misfit(syntax)),
            _ => return Err(syntax.unknown("term")),
        })
    }

    fn part_of(&mut self, syntax: &Syntax, inner: &Syntax, sort: &Sort) -> Parsed<Single> {
        let (partition, own) = self.declarations.partition(syntax)?;
        check(&own, sort, syntax)?;
        let whole = self.declarations.sort(&partition.parts[0], 0)?;
        let mut parts = Vec::new();
        for (element, number) in partition.parts[1..].iter().zip(0..) {
            for member in &element.parts {
                parts.push((whole.find(&member.key).ok_or_else(|| misfit(member))?, number));
            }
        }
        parts.sort_unstable();
        if !parts.iter().map(|it| it.0).eq(0..whole.size) {
            return Err(
                Diagnostic::error("a partition must hold each colour once").at(&partition.span)
            );
        }
        Ok(Single::Part(
            Box::new(self.single(inner, &whole)?),
            parts.iter().map(|it| it.1).collect(),
        ))
    }

    /// The sort of a term for one colour, by itself.
    pub fn sort_of(&self, syntax: &Syntax) -> Parsed<Rc<Sort>> {
        match (syntax.tag.as_str(), &syntax.parts[..]) {
            ("variable", _) => self.declarations.of_variable(syntax),
            ("useroperator", _) => self.declarations.of_constant(syntax),
            ("dotconstant", _) => Ok(Rc::clone(&self.declarations.dot)),
            ("finiteintrangeconstant", [range]) => self.declarations.sort(range, 0),
            ("booleanconstant", _) => {
                self.declarations.sort(&Syntax::leaf("bool", "", Vec::new(), 0..0), 0)
            }
            ("partitionelementof", _) => Ok(self.declarations.partition(syntax)?.1),
            ("successor" | "predecessor" | "tuple", [inner]) => self.sort_of(inner),
            ("tuple", parts) => {
                let parts = parts.iter().map(|it| self.sort_of(it)).collect::<Parsed<Vec<_>>>()?;
                let size = parts.iter().try_fold(1, |size: u64, part| size.checked_mul(part.size));
                Ok(Rc::new(Sort {
                    size: size.ok_or_else(|| too_large(&syntax.span))?,
                    kind: SortKind::Product(parts),
                }))
            }
            _ => Err(syntax.unknown("term")),
        }
    }
}

fn check(own: &Sort, wanted: &Sort, syntax: &Syntax) -> Parsed<()> {
    if own.fits(wanted) { Ok(()) } else { Err(misfit(syntax)) }
}

fn misfit(syntax: &Syntax) -> Diagnostic {
    let name = quoted(if syntax.key.is_empty() { &syntax.tag } else { &syntax.key });
    Diagnostic::error(format!("{name} is not of the sort that this coloured net needs here"))
        .at(&syntax.span)
}
