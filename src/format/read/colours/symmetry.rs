//! Exchanges two variables in an expression. If that leaves a transition as it was, two bindings
//! that differ by the exchange do the same, and one of them is enough.
//!
//! Where order means nothing, as in a sum, the result is sorted, so that `x + y` equals `y + x`.
//! Exchanging a variable with itself gives the sorted form to compare with.

use super::expression::{Component, Guard, Number, Single, Slot, Term};

#[derive(Clone, Copy)]
pub struct Swap(pub Slot, pub Slot);

impl Swap {
    pub const IDENTITY: Self = Self(0, 0);

    fn single(self, single: &Single) -> Single {
        let boxed = |inner| Box::new(self.single(inner));
        match single {
            Single::Variable(slot) if *slot == self.0 => Single::Variable(self.1),
            Single::Variable(slot) if *slot == self.1 => Single::Variable(self.0),
            Single::Constant(_) | Single::Variable(_) | Single::Filtered { .. } => single.clone(),
            Single::Shifted { inner, by, size } => {
                Single::Shifted { inner: boxed(inner), by: *by, size: *size }
            }
            Single::Tuple(parts) => Single::Tuple(each(parts, |part| self.single(part))),
            Single::Part(inner, table) => Single::Part(boxed(inner), table.clone()),
            Single::Truth(guard) => Single::Truth(Box::new(self.guard(guard))),
        }
    }

    pub fn term(self, term: &Term) -> Term {
        let boxed = |inner| Box::new(self.term(inner));
        match term {
            Term::One(single) => Term::One(self.single(single)),
            Term::All(_) => term.clone(),
            Term::Times(factor, inner) => Term::Times(self.number(factor), boxed(inner)),
            Term::Add(parts) => Term::Add(sorted(parts.iter().map(|part| self.term(part)))),
            Term::Subtract(parts) => {
                Term::Subtract(Box::new(parts.each_ref().map(|part| self.term(part))))
            }
            Term::Product(parts) => Term::Product(each(parts, |part| self.term(part))),
            Term::Support(inner) => Term::Support(boxed(inner)),
            Term::Filter(inner, guard) => Term::Filter(boxed(inner), Box::new(self.guard(guard))),
        }
    }

    fn number(self, number: &Number) -> Number {
        let both = |sides: &[Number; 2]| Box::new(sides.each_ref().map(|side| self.number(side)));
        match number {
            Number::Constant(_) => number.clone(),
            Number::Ordinal { colour, first } => {
                Number::Ordinal { colour: Box::new(self.single(colour)), first: *first }
            }
            Number::Absolute(inner) => Number::Absolute(Box::new(self.number(inner))),
            Number::Cardinality(term) => Number::Cardinality(Box::new(self.term(term))),
            Number::Multiplicity(term, colour) => {
                Number::Multiplicity(Box::new(self.term(term)), Box::new(self.single(colour)))
            }
            Number::Arithmetic(operation, sides) => Number::Arithmetic(*operation, both(sides)),
            Number::If(guard, branches) => Number::If(Box::new(self.guard(guard)), both(branches)),
        }
    }

    pub fn guard(self, guard: &Guard) -> Guard {
        match guard {
            Guard::Equal(sides) => {
                let mut sides = sides.each_ref().map(|side| self.single(side));
                sides.sort_unstable();
                Guard::Equal(sides)
            }
            Guard::Less(sides) => Guard::Less(sides.each_ref().map(|side| self.single(side))),
            Guard::Fewer(sides) => Guard::Fewer(sides.each_ref().map(|side| self.number(side))),
            Guard::Contains(sides) => Guard::Contains(sides.each_ref().map(|side| self.term(side))),
            Guard::Not(inner) => Guard::Not(Box::new(self.guard(inner))),
            Guard::All(parts) => Guard::All(sorted(parts.iter().map(|part| self.guard(part)))),
        }
    }
}

fn each<T>(parts: &[Component<T>], change: impl Fn(&T) -> T) -> Vec<Component<T>> {
    parts.iter().map(|part| Component { value: change(&part.value), size: part.size }).collect()
}

fn sorted<T: Ord>(parts: impl Iterator<Item = T>) -> Vec<T> {
    let mut parts: Vec<T> = parts.collect();
    parts.sort_unstable();
    parts
}
