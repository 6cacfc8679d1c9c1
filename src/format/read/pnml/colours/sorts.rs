//! The finite sets of colours. A colour is a number below the size of its sort.

use super::Syntax;
use crate::format::diagnostic::quoted;
use crate::format::{Diagnostic, Parsed, limits};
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
    fn listed<'s>(constants: impl Iterator<Item = &'s Syntax> + Clone) -> Self {
        let by_id: FxHashMap<String, Colour> =
            constants.clone().map(|it| it.key.clone()).zip(0..).collect();
        // TAPAAL gives each constant the name of its sort.
        let distinct: FxHashSet<&str> = constants.clone().map(|it| it.extra.as_str()).collect();
        let is_named = distinct.len() == by_id.len()
            && !distinct.iter().any(|it| it.is_empty() || it.contains(['[', ']', '*']));
        let names: Vec<String> =
            constants.map(|it| if is_named { &it.extra } else { &it.key }.clone()).collect();
        Self { size: names.len() as u64, kind: SortKind::Listed { names, by_id } }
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
    sorts: FxHashMap<&'a str, &'a Syntax>,
    variables: FxHashMap<&'a str, &'a Syntax>,
    /// For each constant and each part of a partition, the declaration of its sort.
    constants: FxHashMap<&'a str, &'a Syntax>,
    resolved: RefCell<FxHashMap<&'a str, Rc<Sort>>>,
}

impl<'a> Declarations<'a> {
    /// A declaration is understood only when it is used.
    pub fn new(all: &'a [Syntax]) -> Self {
        let (mut sorts, mut variables, mut constants) = Default::default();
        for declaration in all {
            let own: &mut FxHashMap<_, _> =
                if declaration.tag == "variabledecl" { &mut variables } else { &mut sorts };
            own.insert(declaration.key.as_str(), declaration);
            let inner = declaration
                .parts
                .iter()
                .flat_map(|sort| &sort.parts)
                .filter(|it| it.tag == "feconstant");
            for constant in
                inner.chain(declaration.parts.iter().filter(|it| it.tag == "partitionelement"))
            {
                FxHashMap::insert(&mut constants, constant.key.as_str(), declaration);
            }
        }
        let dot = Rc::new(Sort { size: 1, kind: SortKind::Dot });
        Self { dot, sorts, variables, constants, resolved: RefCell::default() }
    }

    pub fn sort(&self, syntax: &Syntax, depth: usize) -> Parsed<Rc<Sort>> {
        limits::check_depth(depth, &syntax.span)?;
        let too_large = || {
            Diagnostic::past_limit("this sort is past the limit of 2^60 colours").at(&syntax.span)
        };
        let sort = match syntax.tag.as_str() {
            "dot" => return Ok(Rc::clone(&self.dot)),
            "usersort" => {
                return match self.sorts.get(syntax.key.as_str()) {
                    Some(declaration) => self.declared(declaration, depth + 1),
                    // TAPAAL takes its own dot for granted.
                    None if syntax.key == "dot" => Ok(Rc::clone(&self.dot)),
                    None => Err(undeclared("sort", syntax)),
                };
            }
            "bool" => {
                let both = ["false", "true"].map(|key| Syntax::leaf("", key, Vec::new(), 0..0));
                let mut known = self.resolved.borrow_mut();
                return Ok(Rc::clone(
                    known.entry("").or_insert_with(|| Rc::new(Sort::listed(both.iter()))),
                ));
            }
            "cyclicenumeration" | "finiteenumeration" => Sort::listed(syntax.parts.iter()),
            "finiteintrange" => {
                let (Ok(start), Ok(end)) = (syntax.key.parse::<i32>(), syntax.extra.parse::<i32>())
                else {
                    return Err(Diagnostic::error("a range needs a whole `start` and `end`")
                        .at(&syntax.span));
                };
                Sort {
                    size: (i64::from(end) - i64::from(start) + 1).max(0) as u64,
                    kind: SortKind::Range(start.into()),
                }
            }
            "productsort" => {
                let mut parts = syntax
                    .parts
                    .iter()
                    .map(|it| self.sort(it, depth + 1))
                    .collect::<Parsed<Vec<_>>>()?;
                if parts.len() == 1 {
                    return Ok(parts.remove(0));
                }
                let size = parts.iter().try_fold(1, |size: u64, part| size.checked_mul(part.size));
                Sort {
                    size: size.filter(|&size| size <= LARGEST_SORT).ok_or_else(too_large)?,
                    kind: SortKind::Product(parts),
                }
            }
            _ => return Err(syntax.unknown("sort")),
        };
        match &sort.kind {
            _ if sort.size == 0 => {
                Err(Diagnostic::error("this sort has no colour").at(&syntax.span))
            }
            SortKind::Listed { by_id, names } if by_id.len() < names.len() => {
                Err(Diagnostic::error("two constants of this sort have the same id")
                    .at(&syntax.span))
            }
            _ => Ok(Rc::new(sort)),
        }
    }

    fn declared(&self, declaration: &'a Syntax, depth: usize) -> Parsed<Rc<Sort>> {
        if let Some(known) = self.resolved.borrow().get(declaration.key.as_str()) {
            return Ok(Rc::clone(known));
        }
        let sort = match &declaration.parts[..] {
            [_, parts @ ..] if declaration.tag == "partition" && !parts.is_empty() => {
                Rc::new(Sort::listed(parts.iter()))
            }
            [sort] => self.sort(sort, depth)?,
            _ => {
                return Err(Diagnostic::error("this declares no single sort").at(&declaration.span));
            }
        };
        self.resolved.borrow_mut().insert(&declaration.key, Rc::clone(&sort));
        Ok(sort)
    }

    pub fn of_variable(&self, user: &Syntax) -> Parsed<Rc<Sort>> {
        match self.variables.get(user.key.as_str()).and_then(|it| it.parts.first()) {
            Some(sort) => self.sort(sort, 0),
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
