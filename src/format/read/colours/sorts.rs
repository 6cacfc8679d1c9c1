//! The finite sets of colours. A colour is a number below the size of its sort.

use super::syntax::Syntax;
use crate::format::diagnostic::quoted;
use crate::format::{Diagnostic, Parsed, Span, limits};
use rustc_hash::{FxHashMap, FxHashSet};
use std::cell::RefCell;
use std::fmt::Write;
use std::rc::Rc;

pub type Colour = u64;
const LARGEST_SORT: u64 = 1 << 60;

pub struct Sort {
    pub size: u64,
    pub kind: SortKind,
}

pub enum SortKind {
    Dot,
    Listed {
        names: Vec<String>,
        by_id: FxHashMap<String, Colour>,
    },
    /// The whole numbers from this one on.
    Range(i64),
    /// The first part counts most.
    Product(Vec<Rc<Sort>>),
}

impl Sort {
    /// The colours are called by their names if those can serve as indices, and else by their ids.
    fn listed(constants: &[Syntax]) -> Self {
        let by_id: FxHashMap<String, Colour> =
            constants.iter().map(|it| it.key.clone()).zip(0..).collect();
        // TAPAAL gives each constant the name of its sort.
        let distinct: FxHashSet<&str> = constants.iter().map(|it| it.extra.as_str()).collect();
        let is_named = distinct.len() == by_id.len()
            && !distinct.iter().any(|it| it.is_empty() || it.contains(['[', ']', '*']));
        let names: Vec<String> =
            constants.iter().map(|it| if is_named { &it.extra } else { &it.key }.clone()).collect();
        Self { size: names.len() as u64, kind: SortKind::Listed { names, by_id } }
    }

    fn range(syntax: &Syntax) -> Parsed<Self> {
        let (Ok(start), Ok(end)) = (syntax.key.parse::<i32>(), syntax.extra.parse::<i32>()) else {
            let message = "a range needs a whole `start` and `end`";
            return Err(Diagnostic::error(message).at(&syntax.span));
        };
        let size = (i64::from(end) - i64::from(start) + 1).max(0) as u64;
        Ok(Self { size, kind: SortKind::Range(start.into()) })
    }

    pub fn product(parts: Vec<Rc<Self>>, span: &Span) -> Parsed<Self> {
        match parts.iter().try_fold(1, |size: u64, part| size.checked_mul(part.size)) {
            Some(size @ ..=LARGEST_SORT) => Ok(Self { size, kind: SortKind::Product(parts) }),
            _ => {
                Err(Diagnostic::past_limit("this sort is past the limit of 2^60 colours").at(span))
            }
        }
    }

    /// The parts of a product. Any other sort is its own only part.
    pub fn components(sort: &Rc<Self>) -> Vec<Rc<Self>> {
        match &sort.kind {
            SortKind::Product(parts) => parts.clone(),
            _ => vec![Rc::clone(sort)],
        }
    }

    /// Whether the colours of one are those of the other.
    pub fn fits(&self, other: &Self) -> bool {
        match (&self.kind, &other.kind) {
            _ if std::ptr::eq(self, other) => true,
            _ if self.size != other.size => false,
            _ if self.size == 1 => true,
            (SortKind::Range(own), SortKind::Range(others)) => own == others,
            (SortKind::Product(own), SortKind::Product(others)) => {
                own.len() == others.len() && own.iter().zip(others).all(|(a, b)| a.fits(b))
            }
            _ => false,
        }
    }

    /// The colour with this id, or with this value in a range.
    pub fn find(&self, key: &str) -> Option<Colour> {
        match &self.kind {
            SortKind::Dot => (key == "dot").then_some(0),
            SortKind::Listed { by_id, .. } => by_id.get(key).copied(),
            SortKind::Range(start) => {
                let offset = key.parse::<i64>().ok()?.checked_sub(*start)?;
                u64::try_from(offset).ok().filter(|&colour| colour < self.size)
            }
            SortKind::Product(_) => None,
        }
    }

    /// `[red][3]`, and nothing where there is no choice.
    pub fn spell(&self, colour: Colour, out: &mut String) {
        match &self.kind {
            _ if self.size == 1 => {}
            SortKind::Dot => {}
            SortKind::Listed { names, .. } => out.extend(["[", &names[colour as usize], "]"]),
            SortKind::Range(start) => _ = write!(out, "[{}]", start + colour as i64),
            SortKind::Product(parts) => {
                let mut stride = self.size;
                for part in parts {
                    stride /= part.size;
                    part.spell(colour / stride % part.size, out);
                }
            }
        }
    }
}

pub struct Declarations<'a> {
    pub dot: Rc<Sort>,
    pub boolean: Rc<Sort>,
    sorts: FxHashMap<&'a str, &'a Syntax>,
    variables: FxHashMap<&'a str, &'a Syntax>,
    /// For each constant and each part of a partition, the declaration of its sort.
    constants: FxHashMap<&'a str, &'a Syntax>,
    resolved: RefCell<FxHashMap<&'a str, Rc<Sort>>>,
}

impl<'a> Declarations<'a> {
    /// A declaration is understood only when it is used.
    pub fn new(all: &'a [Syntax]) -> Self {
        let truths = Syntax::enumeration(["false", "true"].into_iter(), &(0..0));
        let mut declarations = Self {
            dot: Rc::new(Sort { size: 1, kind: SortKind::Dot }),
            boolean: Rc::new(Sort::listed(&truths.parts)),
            sorts: FxHashMap::default(),
            variables: FxHashMap::default(),
            constants: FxHashMap::default(),
            resolved: RefCell::default(),
        };
        for declaration in all.iter().filter(|it| it.tag != "namedoperator") {
            let by_name = match declaration.tag.as_str() {
                "variabledecl" => &mut declarations.variables,
                _ => &mut declarations.sorts,
            };
            by_name.insert(&declaration.key, declaration);
            let within_sorts = declaration.parts.iter().flat_map(|sort| &sort.parts);
            let listed = within_sorts.filter(|it| it.tag == "feconstant");
            let parts = declaration.parts.iter().filter(|it| it.tag == "partitionelement");
            for constant in listed.chain(parts) {
                declarations.constants.insert(&constant.key, declaration);
            }
        }
        declarations
    }

    pub fn sort(&self, syntax: &Syntax) -> Parsed<Rc<Sort>> {
        self.nested_sort(syntax, 0)
    }

    /// A sort that is declared by way of itself ends at the limit on `depth`.
    fn nested_sort(&self, syntax: &Syntax, depth: usize) -> Parsed<Rc<Sort>> {
        limits::check_depth(depth, &syntax.span)?;
        let sort = match (syntax.tag.as_str(), &syntax.parts[..]) {
            ("dot", _) => return Ok(Rc::clone(&self.dot)),
            ("bool", _) => return Ok(Rc::clone(&self.boolean)),
            ("usersort", _) => {
                return match self.sorts.get(syntax.key.as_str()) {
                    Some(declaration) => self.declared(declaration, depth + 1),
                    // TAPAAL takes its own dot for granted.
                    None if syntax.key == "dot" => Ok(Rc::clone(&self.dot)),
                    None => Err(undeclared("sort", syntax)),
                };
            }
            ("cyclicenumeration" | "finiteenumeration", constants) => Sort::listed(constants),
            ("finiteintrange", _) => Sort::range(syntax)?,
            ("productsort", [only]) => return self.nested_sort(only, depth + 1),
            ("productsort", parts) => {
                let parts = parts.iter().map(|part| self.nested_sort(part, depth + 1));
                Sort::product(parts.collect::<Parsed<_>>()?, &syntax.span)?
            }
            _ => return Err(syntax.unknown("sort")),
        };
        let fault = match &sort.kind {
            _ if sort.size == 0 => "this sort has no colour",
            SortKind::Listed { by_id, names } if by_id.len() < names.len() => {
                "two constants of this sort have the same id"
            }
            _ => return Ok(Rc::new(sort)),
        };
        Err(Diagnostic::error(fault).at(&syntax.span))
    }

    fn declared(&self, declaration: &'a Syntax, depth: usize) -> Parsed<Rc<Sort>> {
        if let Some(known) = self.resolved.borrow().get(declaration.key.as_str()) {
            return Ok(Rc::clone(known));
        }
        let sort = match &declaration.parts[..] {
            [_, parts @ ..] if declaration.tag == "partition" && !parts.is_empty() => {
                Rc::new(Sort::listed(parts))
            }
            [sort] => self.nested_sort(sort, depth)?,
            _ => {
                return Err(Diagnostic::error("this declares no single sort").at(&declaration.span));
            }
        };
        self.resolved.borrow_mut().insert(&declaration.key, Rc::clone(&sort));
        Ok(sort)
    }

    pub fn of_variable(&self, user: &Syntax) -> Parsed<Rc<Sort>> {
        match self.variables.get(user.key.as_str()).map(|it| &it.parts[..]) {
            Some([sort]) => self.sort(sort),
            Some(_) => Err(Diagnostic::error("this variable has no single sort").at(&user.span)),
            None => Err(undeclared("variable", user)),
        }
    }

    pub fn of_constant(&self, user: &Syntax) -> Parsed<Rc<Sort>> {
        match self.constants.get(user.key.as_str()) {
            Some(declaration) => self.declared(declaration, 0),
            None if user.key == "dot" => Ok(Rc::clone(&self.dot)),
            None => Err(undeclared("constant", user)),
        }
    }

    /// The constants in the part of a partition that `user` names.
    pub fn members(&self, user: &Syntax) -> Option<&'a [Syntax]> {
        let parts = &self.constants.get(user.key.as_str())?.parts;
        Some(&parts.iter().find(|it| it.tag == "partitionelement" && it.key == user.key)?.parts)
    }

    pub fn partition(&self, user: &Syntax) -> Parsed<(&'a Syntax, Rc<Sort>)> {
        let found = self.sorts.get(user.key.as_str()).filter(|it| it.tag == "partition");
        let partition = *found.ok_or_else(|| undeclared("partition", user))?;
        Ok((partition, self.declared(partition, 0)?))
    }
}

fn undeclared(kind: &str, user: &Syntax) -> Diagnostic {
    Diagnostic::error(format!("this coloured net declares no {kind} {}", quoted(&user.key)))
        .at(&user.span)
}
