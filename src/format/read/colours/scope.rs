//! Gives written terms their meaning, and checks each against the sort that its position needs.

use super::expression::{Component, Guard, Number, Operation, Single, Slot, Term};
use super::sorts::{Declarations, Sort, SortKind};
use super::syntax::{Syntax, extension};
use crate::format::diagnostic::quoted;
use crate::format::text::too_large;
use crate::format::{Diagnostic, Parsed, limits};
use std::rc::Rc;

/// What an operator gives.
#[derive(Clone, Copy, PartialEq)]
enum ValueKind {
    Colour,
    Multiset,
    Number,
    Truth,
}

fn kind_of(syntax: &Syntax) -> Option<ValueKind> {
    Some(match syntax.tag.as_str() {
        "tuple" if syntax.parts.iter().any(|it| kind_of(it) == Some(ValueKind::Multiset)) => {
            ValueKind::Multiset
        }
        "variable"
        | "useroperator"
        | "dotconstant"
        | "finiteintrangeconstant"
        | "tuple"
        | "booleanconstant"
        | "successor"
        | "predecessor"
        | "partitionelementof"
        | extension::COMPONENT => ValueKind::Colour,
        "add"
        | "subtract"
        | "numberof"
        | "scalarproduct"
        | "all"
        | "empty"
        | extension::UNION
        | extension::FILTER => ValueKind::Multiset,
        "numberconstant"
        | "cardinality"
        | "cardinalityof"
        | extension::ORDINAL
        | extension::ABSOLUTE
        | extension::IF => ValueKind::Number,
        "and" | "or" | "not" | "imply" | "contains" => ValueKind::Truth,
        tag if operation(tag).is_some() => ValueKind::Number,
        tag if comparison(tag).is_some() => ValueKind::Truth,
        _ => return None,
    })
}

fn operation(tag: &str) -> Option<Operation> {
    Some(match tag {
        "addition" => Operation::Add,
        "subtraction" => Operation::Subtract,
        "mult" => Operation::Multiply,
        "div" => Operation::Divide,
        "mod" => Operation::Remainder,
        extension::MINIMUM => Operation::Minimum,
        extension::MAXIMUM => Operation::Maximum,
        extension::POWER => Operation::Power,
        _ => return None,
    })
}

#[derive(Clone, Copy)]
enum Comparison {
    Equal,
    Unequal,
    Less,
    Greater,
    AtMost,
    AtLeast,
}

fn comparison(tag: &str) -> Option<Comparison> {
    Some(match tag {
        "equality" | "eq" => Comparison::Equal,
        "inequality" | "neq" => Comparison::Unequal,
        "lessthan" | "lt" | "ltp" => Comparison::Less,
        "greaterthan" | "gt" | "gtp" => Comparison::Greater,
        "lessthanorequal" | "leq" => Comparison::AtMost,
        "greaterthanorequal" | "geq" => Comparison::AtLeast,
        _ => return None,
    })
}

pub struct Variable {
    pub name: String,
    pub sort: Rc<Sort>,
}

/// What the terms of one transition, or of one initial marking, have in common.
pub struct Scope<'d, 'a> {
    declarations: &'d Declarations<'a>,
    /// In the order in which they turn up, which is that of their slots.
    pub variables: Vec<Variable>,
    /// The width of the multisets inside numbers and conditions, which each try of a binding builds.
    pub inner_width: u64,
    /// Within the condition of a filter, the sorts of the filtered colour's components.
    filtered: Vec<Rc<Sort>>,
}

impl<'d, 'a> Scope<'d, 'a> {
    pub fn new(declarations: &'d Declarations<'a>) -> Self {
        Self { declarations, variables: Vec::new(), inner_width: 0, filtered: Vec::new() }
    }

    /// A multiset that is small enough to be written out.
    pub fn term(&mut self, syntax: &Syntax, sort: &Rc<Sort>) -> Parsed<Term> {
        let term = self.multiset(syntax, sort)?;
        // Twice the limit, since the width counts both sides of a difference such as `all - x`.
        if term.width() > 2 * limits::MOST_NODES as u64 {
            let message = "this term lists more colours than the limit of a million places";
            return Err(Diagnostic::past_limit(message).at(&syntax.span));
        }
        Ok(term)
    }

    fn inner_term(&mut self, syntax: &Syntax, sort: &Rc<Sort>) -> Parsed<Term> {
        let term = self.term(syntax, sort)?;
        self.inner_width += term.width();
        Ok(term)
    }

    fn sum(&mut self, parts: &[Syntax], sort: &Rc<Sort>) -> Parsed<Term> {
        let mut terms = Vec::new();
        for part in parts {
            match self.multiset(part, sort)? {
                Term::Add(inner) => terms.extend(inner),
                term => terms.push(term),
            }
        }
        Ok(Term::Add(terms))
    }

    fn multiset(&mut self, syntax: &Syntax, sort: &Rc<Sort>) -> Parsed<Term> {
        Ok(match (syntax.tag.as_str(), &syntax.parts[..]) {
            ("add", parts) => self.sum(parts, sort)?,
            ("subtract", [first, others @ ..]) => {
                let others = self.sum(others, sort)?;
                Term::Subtract(Box::new([self.multiset(first, sort)?, others]))
            }
            // TAPAAL leaves a factor of 1 out.
            ("numberof" | "tuple", [only]) => self.multiset(only, sort)?,
            ("numberof" | "scalarproduct", [factor, parts @ ..]) => {
                let multiset = self.sum(parts, sort)?;
                Term::Times(self.number(factor)?, Box::new(multiset))
            }
            ("all", []) => Term::All(sort.size),
            ("all" | "empty", [own]) => {
                check(&*self.declarations.sort(own)?, sort, syntax)?;
                if syntax.tag == "all" { Term::All(sort.size) } else { Term::Add(Vec::new()) }
            }
            ("tuple", parts) => self.tuples(syntax, parts, sort)?,
            (extension::UNION, parts) => Term::Support(Box::new(self.sum(parts, sort)?)),
            (extension::FILTER, [inner, condition]) => {
                let inner = self.multiset(inner, sort)?;
                let outer = std::mem::replace(&mut self.filtered, Sort::components(sort));
                let guard = self.guard(condition)?;
                self.filtered = outer;
                Term::Filter(Box::new(inner), Box::new(guard))
            }
            // Among the colours that it is made of, a part of a partition stands for them all.
            ("useroperator", []) if sort.find(&syntax.key).is_none() => {
                match self.declarations.members(syntax) {
                    Some(members) => {
                        let each = members.iter().map(|it| self.single(it, sort).map(Term::One));
                        Term::Add(each.collect::<Parsed<_>>()?)
                    }
                    None => Term::One(self.single(syntax, sort)?),
                }
            }
            _ => Term::One(self.single(syntax, sort)?),
        })
    }

    /// A tuple of multisets stands for every way to pick a colour from each.
    fn tuples(&mut self, syntax: &Syntax, parts: &[Syntax], sort: &Rc<Sort>) -> Parsed<Term> {
        let sorts = match &sort.kind {
            SortKind::Product(sorts) if sorts.len() == parts.len() => sorts.clone(),
            _ if sort.size == 1 => vec![Rc::clone(sort); parts.len()],
            _ => return Err(misfit(syntax)),
        };
        let mut components = Vec::new();
        for (part, sort) in parts.iter().zip(&sorts) {
            components.push(Component { value: self.multiset(part, sort)?, size: sort.size });
        }
        let single = |component: &Component<Term>| match &component.value {
            Term::One(value) => Some(Component { value: value.clone(), size: component.size }),
            _ => None,
        };
        Ok(match components.iter().map(single).collect() {
            Some(singles) => Term::One(Single::Tuple(singles)),
            None => Term::Product(components),
        })
    }

    fn single(&mut self, syntax: &Syntax, sort: &Rc<Sort>) -> Parsed<Single> {
        Ok(match (syntax.tag.as_str(), &syntax.parts[..], &sort.kind) {
            ("dotconstant", [], _) => {
                check(&self.declarations.dot, sort, syntax)?;
                Single::Constant(0)
            }
            ("useroperator", [], _)
            | ("finiteintrangeconstant" | "booleanconstant" | "numberconstant", ..) => {
                match sort.find(&syntax.key) {
                    Some(colour) => Single::Constant(colour),
                    None if sort.size == 1 && self.sort_of(syntax)?.size == 1 => {
                        Single::Constant(0)
                    }
                    None => return Err(misfit(syntax)),
                }
            }
            ("variable", [], _) => Single::Variable(self.slot(syntax, sort)?),
            (
                step @ ("successor" | "predecessor"),
                [inner],
                SortKind::Listed { .. } | SortKind::Range(_) | SortKind::Dot,
            ) => Single::Shifted {
                inner: Box::new(self.single(inner, sort)?),
                by: if step == "successor" { 1 } else { sort.size - 1 },
                size: sort.size,
            },
            ("tuple", [only], _) => self.single(only, sort)?,
            ("tuple", parts, _) => match self.tuples(syntax, parts, sort)? {
                Term::One(tuple) => tuple,
                _ => return Err(misfit(syntax)),
            },
            ("partitionelementof", [inner], _) => self.part_of(syntax, inner, sort)?,
            (extension::COMPONENT, ..) => {
                let at = self.component(syntax)?;
                check(&self.filtered[at], sort, syntax)?;
                let stride = self.filtered[at + 1..].iter().map(|later| later.size).product();
                Single::Filtered { stride, size: sort.size }
            }
            _ if kind_of(syntax) == Some(ValueKind::Truth) => {
                check(&self.declarations.boolean, sort, syntax)?;
                Single::Truth(Box::new(self.guard(syntax)?))
            }
            _ => return Err(unexpected(syntax, "term")),
        })
    }

    fn slot(&mut self, variable: &Syntax, sort: &Sort) -> Parsed<Slot> {
        let own = self.declarations.of_variable(variable)?;
        check(&own, sort, variable)?;
        if let Some(slot) = self.variables.iter().position(|it| it.name == variable.key) {
            return Ok(slot);
        }
        // The search for bindings goes one call deeper for each variable.
        limits::check_depth(self.variables.len(), &variable.span)?;
        self.variables.push(Variable { name: variable.key.clone(), sort: own });
        Ok(self.variables.len() - 1)
    }

    /// Which component of the filtered colour is meant.
    fn component(&self, syntax: &Syntax) -> Parsed<usize> {
        let wanted = syntax.parts.first().map(|sort| self.declarations.sort(sort)).transpose()?;
        let mut candidates = (0..self.filtered.len())
            .filter(|&at| wanted.as_ref().is_none_or(|sort| Rc::ptr_eq(sort, &self.filtered[at])));
        syntax.key.parse().ok().and_then(|position| candidates.nth(position)).ok_or_else(|| {
            Diagnostic::error("this `@` names no part of a filtered colour").at(&syntax.span)
        })
    }

    fn part_of(&mut self, syntax: &Syntax, inner: &Syntax, sort: &Sort) -> Parsed<Single> {
        let (partition, own) = self.declarations.partition(syntax)?;
        check(&own, sort, syntax)?;
        let whole = self.declarations.sort(&partition.parts[0])?;
        let mut memberships = Vec::new();
        for (element, part) in partition.parts[1..].iter().zip(0..) {
            for member in &element.parts {
                memberships.push((whole.find(&member.key).ok_or_else(|| misfit(member))?, part));
            }
        }
        memberships.sort_unstable();
        let (colours, parts): (Vec<_>, Vec<_>) = memberships.into_iter().unzip();
        if !colours.into_iter().eq(0..whole.size) {
            let message = "a partition must hold each colour once";
            return Err(Diagnostic::error(message).at(&partition.span));
        }
        Ok(Single::Part(Box::new(self.single(inner, &whole)?), parts.into()))
    }

    pub fn number(&mut self, syntax: &Syntax) -> Parsed<Number> {
        if let (Some(operation), [left, right]) = (operation(&syntax.tag), &syntax.parts[..]) {
            return Ok(Number::Arithmetic(operation, Box::new(self.numbers(left, right)?)));
        }
        Ok(match (syntax.tag.as_str(), &syntax.parts[..]) {
            ("numberconstant", _) => Number::Constant(whole_number(syntax)?),
            ("cardinality", [multiset]) => {
                let sort = self.sort_of(multiset)?;
                Number::Cardinality(Box::new(self.inner_term(multiset, &sort)?))
            }
            ("cardinalityof", [multiset, colour]) => {
                let sort = self.common_sort(colour, multiset)?;
                let multiset = Box::new(self.inner_term(multiset, &sort)?);
                Number::Multiplicity(multiset, Box::new(self.single(colour, &sort)?))
            }
            (extension::ABSOLUTE, [inner]) => Number::Absolute(Box::new(self.number(inner)?)),
            (extension::ORDINAL, [colour]) => {
                let sort = self.sort_of(colour)?;
                Number::Ordinal { colour: Box::new(self.single(colour, &sort)?), first: 1 }
            }
            (extension::IF, [condition, then, otherwise]) => Number::If(
                Box::new(self.guard(condition)?),
                Box::new(self.numbers(then, otherwise)?),
            ),
            // A colour of a range is a number too.
            _ if kind_of(syntax) == Some(ValueKind::Colour) => {
                let sort = self.sort_of(syntax)?;
                let SortKind::Range(first) = sort.kind else { return Err(misfit(syntax)) };
                Number::Ordinal { colour: Box::new(self.single(syntax, &sort)?), first }
            }
            _ => return Err(unexpected(syntax, "number")),
        })
    }

    fn numbers(&mut self, left: &Syntax, right: &Syntax) -> Parsed<[Number; 2]> {
        Ok([self.number(left)?, self.number(right)?])
    }

    pub fn guard(&mut self, syntax: &Syntax) -> Parsed<Guard> {
        if let (Some(comparison), [left, right]) = (comparison(&syntax.tag), &syntax.parts[..]) {
            return match comparison {
                Comparison::Equal => self.equal(left, right),
                Comparison::Unequal => self.equal(left, right).map(Guard::negated),
                Comparison::Less => self.less(left, right),
                Comparison::Greater => self.less(right, left),
                Comparison::AtMost => self.less(right, left).map(Guard::negated),
                Comparison::AtLeast => self.less(left, right).map(Guard::negated),
            };
        }
        let mut each =
            |parts: &[Syntax]| parts.iter().map(|it| self.guard(it)).collect::<Parsed<Vec<_>>>();
        Ok(match (syntax.tag.as_str(), &syntax.parts[..]) {
            ("and", parts) => Guard::all(each(parts)?),
            ("or", parts) => Guard::any(each(parts)?),
            ("not", [inner]) => self.guard(inner)?.negated(),
            ("imply", [given, then]) => {
                Guard::any([self.guard(given)?.negated(), self.guard(then)?])
            }
            ("booleanconstant", []) if syntax.key == "true" => Guard::all([]),
            ("booleanconstant", []) if syntax.key == "false" => Guard::any([]),
            ("variable", []) => {
                self.equal(syntax, &Syntax::leaf("booleanconstant", "true", &syntax.span))?
            }
            ("contains", [whole, part]) => Guard::Contains(self.multisets(whole, part)?),
            _ => return Err(unexpected(syntax, "condition")),
        })
    }

    fn equal(&mut self, left: &Syntax, right: &Syntax) -> Parsed<Guard> {
        if self.are_numbers(left, right) {
            let [left, right] = self.numbers(left, right)?;
            let orders = [[left.clone(), right.clone()], [right, left]];
            return Ok(Guard::any(orders.map(Guard::Fewer)).negated());
        }
        if [left, right].iter().any(|side| kind_of(side) == Some(ValueKind::Multiset)) {
            let [left, right] = self.multisets(left, right)?;
            let orders = [[left.clone(), right.clone()], [right, left]];
            return Ok(Guard::all(orders.map(Guard::Contains)));
        }
        // A colour equals a part of a partition if it lies in it.
        for (colour, part) in [(left, right), (right, left)] {
            if part.tag == "useroperator"
                && let Some(members) = self.declarations.members(part)
                && self.sort_of(colour)?.find(&part.key).is_none()
            {
                let each = members.iter().map(|it| self.singles(colour, it).map(Guard::Equal));
                return Ok(Guard::any(each.collect::<Parsed<Vec<_>>>()?));
            }
        }
        self.singles(left, right).map(Guard::Equal)
    }

    fn less(&mut self, left: &Syntax, right: &Syntax) -> Parsed<Guard> {
        if self.are_numbers(left, right) {
            self.numbers(left, right).map(Guard::Fewer)
        } else {
            self.singles(left, right).map(Guard::Less)
        }
    }

    /// A numeral beside a colour is read as a colour of that sort, where the sort has it.
    fn are_numbers(&self, left: &Syntax, right: &Syntax) -> bool {
        let is_number = |own: &Syntax, other: &Syntax| {
            let is_colour = own.tag == "numberconstant"
                && self.sort_of(other).is_ok_and(|sort| sort.find(&own.key).is_some());
            kind_of(own) == Some(ValueKind::Number) && !is_colour
        };
        is_number(left, right) || is_number(right, left)
    }

    fn singles(&mut self, left: &Syntax, right: &Syntax) -> Parsed<[Single; 2]> {
        let sort = self.common_sort(left, right)?;
        Ok([self.single(left, &sort)?, self.single(right, &sort)?])
    }

    fn multisets(&mut self, left: &Syntax, right: &Syntax) -> Parsed<[Term; 2]> {
        let sort = self.common_sort(left, right)?;
        Ok([self.inner_term(left, &sort)?, self.inner_term(right, &sort)?])
    }

    /// Several sorts can have a constant of one name, so a side with a variable knows better.
    fn common_sort(&self, left: &Syntax, right: &Syntax) -> Parsed<Rc<Sort>> {
        let is_variable = |it: &Syntax| it.tag == "variable" || it.tag == extension::COMPONENT;
        let (better, worse) = if left.any(&is_variable) { (left, right) } else { (right, left) };
        self.sort_of(better).or_else(|error| self.sort_of(worse).map_err(|_| error))
    }

    /// The sort of a colour, or of the colours in a multiset, as far as the term itself tells.
    fn sort_of(&self, syntax: &Syntax) -> Parsed<Rc<Sort>> {
        let declarations = self.declarations;
        match (syntax.tag.as_str(), &syntax.parts[..]) {
            ("variable", _) => declarations.of_variable(syntax),
            ("useroperator", _) => declarations.of_constant(syntax),
            ("dotconstant", _) => Ok(Rc::clone(&declarations.dot)),
            ("finiteintrangeconstant" | "all" | "empty", [sort]) => declarations.sort(sort),
            ("partitionelementof", _) => declarations.partition(syntax).map(|(_, sort)| sort),
            (extension::COMPONENT, _) => Ok(Rc::clone(&self.filtered[self.component(syntax)?])),
            ("successor" | "predecessor" | "tuple", [inner])
            | ("numberof" | "scalarproduct", [.., inner])
            | ("add" | "subtract" | extension::UNION | extension::FILTER, [inner, ..]) => {
                self.sort_of(inner)
            }
            ("tuple", parts) => {
                let parts = parts.iter().map(|part| self.sort_of(part));
                Sort::product(parts.collect::<Parsed<_>>()?, &syntax.span).map(Rc::new)
            }
            (tag, _) if tag == "booleanconstant" || kind_of(syntax) == Some(ValueKind::Truth) => {
                Ok(Rc::clone(&declarations.boolean))
            }
            _ => Err(unexpected(syntax, "term")),
        }
    }
}

fn whole_number(constant: &Syntax) -> Parsed<i64> {
    use std::num::IntErrorKind::PosOverflow;
    constant.key.parse().map_err(|error: std::num::ParseIntError| match error.kind() {
        PosOverflow => too_large(&constant.span),
        _ => Diagnostic::error(format!("expected a whole number, found {}", quoted(&constant.key)))
            .at(&constant.span),
    })
}

fn check(own: &Sort, wanted: &Sort, syntax: &Syntax) -> Parsed<()> {
    if own.fits(wanted) { Ok(()) } else { Err(misfit(syntax)) }
}

fn misfit(syntax: &Syntax) -> Diagnostic {
    let name = quoted(if syntax.key.is_empty() { &syntax.tag } else { &syntax.key });
    Diagnostic::error(format!("{name} is not of the sort that this coloured net needs here"))
        .at(&syntax.span)
}

/// For an operator that is unknown, or that cannot give the `wanted` kind from its operands.
fn unexpected(syntax: &Syntax, wanted: &str) -> Diagnostic {
    if kind_of(syntax).is_none() {
        return syntax.unknown(wanted);
    }
    let name = quoted(if syntax.key.is_empty() { &syntax.tag } else { &syntax.key });
    Diagnostic::error(format!("{name} gives no {wanted} that fits here"))
        .at(&syntax.span)
        .help("check the kind of value that it gives, and the number of its operands")
}
