//! The conditions of transitions, which can be tried before all their variables are bound.

use super::Syntax;
use super::sorts::Colour;
use super::terms::{Scope, Single};
use crate::format::Parsed;

#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub enum Guard {
    Equal([Single; 2]),
    Less([Single; 2]),
    Not(Box<Guard>),
    All(Vec<Guard>),
}

impl Guard {
    fn negated(self) -> Self {
        if let Self::Not(inner) = self { *inner } else { Self::Not(Box::new(self)) }
    }

    fn all(parts: impl IntoIterator<Item = Self>) -> Self {
        let flat = parts
            .into_iter()
            .flat_map(|it| if let Self::All(inner) = it { inner } else { vec![it] });
        Self::All(flat.collect())
    }

    fn any(parts: impl IntoIterator<Item = Self>) -> Self {
        Self::all(parts.into_iter().map(Self::negated)).negated()
    }

    /// Nothing if it depends on a variable that is unbound. `steps` counts the work.
    pub fn holds(&self, binding: &[Colour], steps: &mut u64) -> Option<bool> {
        *steps += 1;
        match self {
            Self::Equal([left, right]) => Some(left.evaluate(binding)? == right.evaluate(binding)?),
            Self::Less([left, right]) => Some(left.evaluate(binding)? < right.evaluate(binding)?),
            Self::Not(inner) => inner.holds(binding, steps).map(|holds| !holds),
            Self::All(parts) => {
                let mut holds = Some(true);
                for part in parts {
                    match part.holds(binding, steps) {
                        Some(false) => return Some(false),
                        own => holds = holds.and(own),
                    }
                }
                holds
            }
        }
    }

    /// The one colour that it leaves for a variable, if an equation says so.
    pub fn forces(&self, slot: usize, binding: &[Colour]) -> Option<Colour> {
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

    /// With two variables exchanged, and in order where order means nothing.
    pub fn swapped(&self, pair: [usize; 2]) -> Self {
        let both = |sides: &[Single; 2]| [0, 1].map(|at| sides[at].swapped(pair));
        match self {
            Self::Equal(sides) => {
                let [left, right] = both(sides);
                Self::Equal(if left < right { [left, right] } else { [right, left] })
            }
            Self::Less(sides) => Self::Less(both(sides)),
            Self::Not(inner) => Self::Not(Box::new(inner.swapped(pair))),
            Self::All(parts) => {
                let mut parts: Vec<Self> = parts.iter().map(|part| part.swapped(pair)).collect();
                parts.sort_unstable();
                Self::All(parts)
            }
        }
    }
}

impl Scope<'_, '_> {
    pub fn guard(&mut self, syntax: &Syntax) -> Parsed<Guard> {
        let mut all =
            |parts: &[Syntax]| parts.iter().map(|it| self.guard(it)).collect::<Parsed<Vec<_>>>();
        Ok(match (syntax.tag.as_str(), &syntax.parts[..]) {
            ("and", parts) => Guard::all(all(parts)?),
            ("or", parts) => Guard::any(all(parts)?),
            ("not", [inner]) => self.guard(inner)?.negated(),
            ("imply", [given, then]) => {
                Guard::any([self.guard(given)?.negated(), self.guard(then)?])
            }
            ("booleanconstant", []) if syntax.key == "true" => Guard::all([]),
            ("booleanconstant", []) if syntax.key == "false" => Guard::any([]),
            ("variable", []) => self.equal(
                syntax,
                &Syntax::leaf("booleanconstant", "true", Vec::new(), syntax.span.clone()),
            )?,
            ("equality" | "eq", [left, right]) => self.equal(left, right)?,
            ("inequality" | "neq", [left, right]) => self.equal(left, right)?.negated(),
            ("lessthan" | "lt" | "ltp", [left, right])
            | ("greaterthan" | "gt" | "gtp", [right, left]) => {
                Guard::Less(self.sides(left, right)?)
            }
            ("greaterthanorequal" | "geq", [left, right])
            | ("lessthanorequal" | "leq", [right, left]) => {
                Guard::Less(self.sides(left, right)?).negated()
            }
            _ => return Err(syntax.unknown("condition")),
        })
    }

    /// A colour equals a part of a partition if it lies in it.
    fn equal(&mut self, left: &Syntax, right: &Syntax) -> Parsed<Guard> {
        for (colour, part) in [(left, right), (right, left)] {
            if let Some(members) =
                self.declarations.members(part).filter(|_| part.tag == "useroperator")
                && self.sort_of(colour)?.find(&part.key).is_none()
            {
                let each =
                    members.iter().map(|member| self.sides(colour, member).map(Guard::Equal));
                return Ok(Guard::any(each.collect::<Parsed<Vec<_>>>()?));
            }
        }
        self.sides(left, right).map(Guard::Equal)
    }

    fn sides(&mut self, left: &Syntax, right: &Syntax) -> Parsed<[Single; 2]> {
        // Several sorts can have a constant of one name, so a variable knows better.
        let sort = self.sort_of(if has_variable(left) { left } else { right })?;
        Ok([self.single(left, &sort)?, self.single(right, &sort)?])
    }
}

fn has_variable(syntax: &Syntax) -> bool {
    syntax.tag == "variable" || syntax.parts.iter().any(has_variable)
}
