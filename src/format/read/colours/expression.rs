//! The four kinds of expression in a symmetric net, and their values under a binding: one colour,
//! a multiset of colours, a whole number and a condition. Each kind can hold the others.
//!
//! A binding may be partial, so that a guard can rule it out before all variables have a colour.
//! An expression has no value while it depends on an unbound variable, and none if its arithmetic
//! fails. So under a full binding, no value means an error in the net.

use super::sorts::Colour;
use crate::format::{Diagnostic, Parsed, Span};
use crate::net::Count;
use std::rc::Rc;

/// A variable that has no colour yet.
pub const UNBOUND: Colour = Colour::MAX;

/// A variable of a transition, by its position in a binding.
pub type Slot = usize;

/// By rising colour, with no count of 0.
pub type Multiset = Vec<(Colour, Count)>;

/// One colour.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub enum Single {
    Constant(Colour),
    Variable(Slot),
    /// `by` colours on, round a sort of this size.
    Shifted {
        inner: Box<Single>,
        by: u64,
        size: u64,
    },
    Tuple(Vec<Component<Single>>),
    /// The part of a partition that a colour lies in, by a table of them.
    Part(Box<Single>, Rc<[Colour]>),
    /// A condition as a Boolean colour.
    Truth(Box<Guard>),
    /// A component of the colour that [`Term::Filter`] is testing, which ends the binding.
    Filtered {
        stride: u64,
        size: u64,
    },
}

/// A part of a tuple. The colour of a tuple has its parts' colours as digits, and `size`, that of
/// the part's sort, is the base of this digit.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub struct Component<T> {
    pub value: T,
    pub size: u64,
}

/// A multiset of colours.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub enum Term {
    One(Single),
    /// Each colour of a sort of this size.
    All(u64),
    Times(Number, Box<Term>),
    Add(Vec<Term>),
    /// What is left of the first.
    Subtract(Box<[Term; 2]>),
    Product(Vec<Component<Term>>),
    /// Each of its colours once.
    Support(Box<Term>),
    Filter(Box<Term>, Box<Guard>),
}

#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub enum Number {
    Constant(i64),
    /// The position of a colour in its sort, where the first colour has the number `first`.
    Ordinal {
        colour: Box<Single>,
        first: i64,
    },
    Absolute(Box<Number>),
    Cardinality(Box<Term>),
    /// How often a multiset holds a colour.
    Multiplicity(Box<Term>, Box<Single>),
    Arithmetic(Operation, Box<[Number; 2]>),
    If(Box<Guard>, Box<[Number; 2]>),
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Operation {
    Add,
    Subtract,
    Multiply,
    Divide,
    Remainder,
    Minimum,
    Maximum,
    Power,
}

/// A condition.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub enum Guard {
    Equal([Single; 2]),
    Less([Single; 2]),
    Fewer([Number; 2]),
    /// The first multiset holds all of the second.
    Contains([Term; 2]),
    Not(Box<Guard>),
    All(Vec<Guard>),
}

/// The error for an expression that has no value under a full binding.
pub fn undefined(span: &Span) -> Diagnostic {
    let most = Count::MAX;
    let message = format!("a count here is below 0, past the limit of {most}, or divided by 0");
    Diagnostic::past_limit(message).at(span)
}

impl Single {
    pub fn evaluate(&self, binding: &[Colour]) -> Option<Colour> {
        match self {
            Self::Constant(colour) => Some(*colour),
            Self::Variable(slot) => Some(binding[*slot]).filter(|&colour| colour != UNBOUND),
            Self::Shifted { inner, by, size } => Some((inner.evaluate(binding)? + by) % size),
            Self::Tuple(parts) => parts.iter().try_fold(0, |so_far, part| {
                Some(so_far * part.size + part.value.evaluate(binding)?)
            }),
            Self::Part(inner, table) => Some(table[inner.evaluate(binding)? as usize]),
            Self::Truth(guard) => guard.holds(binding, &mut 0).map(Colour::from),
            Self::Filtered { stride, size } => Some(binding.last()? / stride % size),
        }
    }

    /// Binds what it takes to give `colour`, as far as that is clear. False if nothing can.
    pub fn unify(&self, mut colour: Colour, binding: &mut [Colour]) -> bool {
        match self {
            Self::Constant(own) => *own == colour,
            Self::Variable(slot) => {
                let earlier = std::mem::replace(&mut binding[*slot], colour);
                earlier == UNBOUND || earlier == colour
            }
            Self::Shifted { inner, by, size } => inner.unify((colour + size - by) % size, binding),
            Self::Tuple(parts) => parts.iter().rev().all(|part| {
                let digit = colour % part.size;
                colour /= part.size;
                part.value.unify(digit, binding)
            }),
            Self::Part(..) | Self::Truth(_) | Self::Filtered { .. } => true,
        }
    }
}

impl Term {
    /// No fewer than the colours in its value, and a measure of the work of finding that.
    pub fn width(&self) -> u64 {
        let sum = |parts: &[Self]| parts.iter().map(Self::width).fold(0, u64::saturating_add);
        match self {
            Self::One(_) => 1,
            Self::All(size) => *size,
            Self::Times(_, inner) | Self::Support(inner) | Self::Filter(inner, _) => inner.width(),
            Self::Add(parts) => sum(parts),
            Self::Subtract(parts) => sum(&parts[..]),
            Self::Product(parts) => {
                parts.iter().map(|part| part.value.width().max(1)).fold(1, u64::saturating_mul)
            }
        }
    }

    /// Its value under a full binding.
    pub fn evaluate(&self, binding: &[Colour], span: &Span) -> Parsed<Multiset> {
        self.value(binding).ok_or_else(|| undefined(span))
    }

    fn value(&self, binding: &[Colour]) -> Option<Multiset> {
        let mut found = Vec::new();
        self.add_to(&mut found, 1, binding)?;
        merged(found)
    }

    /// Appends its value, `times` times over, in any order.
    fn add_to(&self, found: &mut Multiset, times: Count, binding: &[Colour]) -> Option<()> {
        match self {
            Self::One(single) => found.push((single.evaluate(binding)?, times)),
            Self::All(size) => found.extend((0..*size).map(|colour| (colour, times))),
            Self::Times(factor, inner) => {
                let factor = Count::try_from(factor.evaluate(binding)?).ok()?;
                inner.add_to(found, times.checked_mul(factor)?, binding)?;
            }
            Self::Add(parts) => {
                parts.iter().try_for_each(|part| part.add_to(found, times, binding))?;
            }
            Self::Subtract(parts) => {
                let taken = parts[1].value(binding)?;
                for (colour, count) in parts[0].value(binding)? {
                    let left = count.saturating_sub(multiplicity(&taken, colour));
                    found.push((colour, left.checked_mul(times)?));
                }
            }
            Self::Product(parts) => {
                let mut tuples = vec![(0, times)];
                for part in parts {
                    let (own, mut longer) = (part.value.value(binding)?, Vec::new());
                    for &(head, head_count) in &tuples {
                        for &(last, count) in &own {
                            longer.push((head * part.size + last, head_count.checked_mul(count)?));
                        }
                    }
                    tuples = longer;
                }
                found.extend(tuples);
            }
            Self::Support(inner) => {
                found.extend(inner.value(binding)?.into_iter().map(|(colour, _)| (colour, times)));
            }
            Self::Filter(inner, guard) => {
                for (colour, count) in inner.value(binding)? {
                    if guard.holds(&[binding, &[colour]].concat(), &mut 0)? {
                        found.push((colour, count.checked_mul(times)?));
                    }
                }
            }
        }
        Some(())
    }

    /// Appends colours that are in its value under every binding.
    pub fn needs<'t>(&'t self, found: &mut Vec<&'t Single>) {
        match self {
            Self::One(single) => found.push(single),
            Self::Times(Number::Constant(1..), inner) | Self::Support(inner) => inner.needs(found),
            Self::Add(parts) => parts.iter().for_each(|part| part.needs(found)),
            Self::All(_)
            | Self::Times(..)
            | Self::Subtract(_)
            | Self::Product(_)
            | Self::Filter(..) => {}
        }
    }
}

fn multiplicity(multiset: &Multiset, colour: Colour) -> Count {
    multiset.binary_search_by_key(&colour, |&(own, _)| own).map_or(0, |at| multiset[at].1)
}

/// The entries as a multiset, unless a count overflows.
fn merged(mut entries: Vec<(Colour, Count)>) -> Option<Multiset> {
    entries.retain(|&(_, count)| count > 0);
    if entries.is_sorted_by(|(earlier, _), (later, _)| earlier < later) {
        return Some(entries);
    }
    entries.sort_unstable();
    let mut multiset: Multiset = Vec::with_capacity(entries.len());
    for (colour, count) in entries {
        match multiset.last_mut() {
            Some((last, sum)) if *last == colour => *sum = sum.checked_add(count)?,
            _ => multiset.push((colour, count)),
        }
    }
    Some(multiset)
}

impl Number {
    pub fn evaluate(&self, binding: &[Colour]) -> Option<i64> {
        match self {
            Self::Constant(value) => Some(*value),
            Self::Ordinal { colour, first } => Some(first + colour.evaluate(binding)? as i64),
            Self::Absolute(inner) => inner.evaluate(binding)?.checked_abs(),
            Self::Cardinality(term) => {
                Some(term.value(binding)?.iter().map(|&(_, count)| i64::from(count)).sum())
            }
            Self::Multiplicity(term, colour) => {
                Some(multiplicity(&term.value(binding)?, colour.evaluate(binding)?).into())
            }
            Self::Arithmetic(operation, sides) => {
                operation.apply(sides[0].evaluate(binding)?, sides[1].evaluate(binding)?)
            }
            Self::If(guard, branches) => {
                let [then, otherwise] = &**branches;
                if guard.holds(binding, &mut 0)? { then } else { otherwise }.evaluate(binding)
            }
        }
    }
}

impl Operation {
    fn apply(self, left: i64, right: i64) -> Option<i64> {
        match self {
            Self::Add => left.checked_add(right),
            Self::Subtract => left.checked_sub(right),
            Self::Multiply => left.checked_mul(right),
            Self::Divide => left.checked_div(right),
            Self::Remainder => left.checked_rem(right),
            Self::Minimum => Some(left.min(right)),
            Self::Maximum => Some(left.max(right)),
            Self::Power => left.checked_pow(right.try_into().ok()?),
        }
    }
}

impl Guard {
    pub fn negated(self) -> Self {
        if let Self::Not(inner) = self { *inner } else { Self::Not(Box::new(self)) }
    }

    pub fn all(parts: impl IntoIterator<Item = Self>) -> Self {
        let flat = parts
            .into_iter()
            .flat_map(|part| if let Self::All(inner) = part { inner } else { vec![part] });
        Self::All(flat.collect())
    }

    pub fn any(parts: impl IntoIterator<Item = Self>) -> Self {
        Self::all(parts.into_iter().map(Self::negated)).negated()
    }

    /// `steps` counts the work.
    pub fn holds(&self, binding: &[Colour], steps: &mut u64) -> Option<bool> {
        *steps += 1;
        match self {
            Self::Equal([left, right]) => Some(left.evaluate(binding)? == right.evaluate(binding)?),
            Self::Less([left, right]) => Some(left.evaluate(binding)? < right.evaluate(binding)?),
            Self::Fewer([left, right]) => Some(left.evaluate(binding)? < right.evaluate(binding)?),
            Self::Contains([whole, part]) => {
                let (part, whole) = (part.value(binding)?, whole.value(binding)?);
                Some(part.iter().all(|&(colour, count)| count <= multiplicity(&whole, colour)))
            }
            Self::Not(inner) => inner.holds(binding, steps).map(|holds| !holds),
            Self::All(parts) => {
                let mut holds = Some(true);
                for part in parts {
                    match part.holds(binding, steps) {
                        Some(false) => return Some(false),
                        Some(true) => {}
                        None => holds = None,
                    }
                }
                holds
            }
        }
    }

    /// The one colour that it leaves for a variable, if an equation says so.
    pub fn forces(&self, slot: Slot, binding: &[Colour]) -> Option<Colour> {
        match self {
            Self::Equal([Single::Variable(own), other] | [other, Single::Variable(own)])
                if *own == slot =>
            {
                other.evaluate(binding)
            }
            Self::All(parts) => parts.iter().find_map(|part| part.forces(slot, binding)),
            _ => None,
        }
    }
}
