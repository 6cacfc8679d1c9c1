//! The editor's language of numbers, conditions, multisets and colour classes.
//!
//! | kind | example |
//! |---|---|
//! | number | `N + 1`, `Mod[CN[x], 2]` |
//! | condition | `x != y++ && x in Left` |
//! | multiset | `2<x, All> + [x == y]<y, red>`, `<All, All>[@[0] != @[1]]` |
//! | colour class | `circular p{1..N}`, `{a, b} is Left + {c} is Right`, `Row * Column` |
//!
//! Numbers, colours and conditions share one grammar here. Whether each stands where its kind is
//! needed is checked later, as for the terms of PNML.

use crate::format::diagnostic::quoted;
use crate::format::read::colours::{self, Syntax, extension};
use crate::format::text::{Cursor, is_blank};
use crate::format::{Diagnostic, Parsed, Span, Topic, limits};
use rustc_hash::FxHashMap;
use std::cell::Cell;

const ORDERINGS: [&str; 5] = ["ordered", "unordered", "circular", "enum", "agent"];
/// Longer signs come before those that they start with.
const COMPARISONS: [(&str, &str); 6] = [
    ("==", "equality"),
    ("!=", "inequality"),
    ("<=", "lessthanorequal"),
    (">=", "greaterthanorequal"),
    ("<", "lessthan"),
    (">", "greaterthan"),
];
/// Constants and subclasses are written out at each use, which a small file can make very many.
const MOST_WRITTEN_OUT: usize = 5_000_000;

pub enum Meaning {
    Number(i64),
    /// Its text, which may use other constants.
    NumberConstant(String),
    MultisetConstant(String),
    Variable {
        class: String,
    },
    Colour,
    Class {
        subclasses: Vec<String>,
    },
    Subclass {
        colours: Vec<String>,
    },
    /// A name that is an error only where it is used.
    Unusable(Diagnostic),
}

/// What the names of one net mean.
#[derive(Default)]
pub struct Vocabulary {
    meanings: FxHashMap<String, Meaning>,
    written_out: Cell<usize>,
}

impl Vocabulary {
    pub fn define(&mut self, name: &str, meaning: Meaning) {
        self.meanings.insert(name.into(), meaning);
    }

    /// Learns the class with its subclasses and colours, and gives its sort.
    pub fn define_class(&mut self, name: &str, definition: &str, span: &Span) -> Parsed<Syntax> {
        if definition.contains('*') && !definition.contains('{') {
            let parts =
                definition.split('*').map(|part| Syntax::leaf("usersort", part.trim(), span));
            return Ok(Syntax::operator("productsort", parts.collect(), span));
        }
        let lists = Expression::whole(definition, self, span, 0, Expression::colour_lists)?;
        let all = || lists.iter().flat_map(|list| &list.colours);
        let sort = Syntax::enumeration(all().map(String::as_str), span);
        for colour in all() {
            self.meanings.entry(colour.clone()).or_insert(Meaning::Colour);
        }
        let mut subclasses = Vec::new();
        for ColourList { subclass, colours } in lists {
            if let Some(subclass) = subclass {
                self.define(&subclass, Meaning::Subclass { colours });
                subclasses.push(subclass);
            }
        }
        self.define(name, Meaning::Class { subclasses });
        Ok(sort)
    }

    fn write_out(&self, size: usize, span: &Span) -> Parsed<()> {
        self.written_out.set(self.written_out.get().saturating_add(size));
        if self.written_out.get() > MOST_WRITTEN_OUT {
            let message =
                "written out, the constants and colours are past the limit of five million parts";
            return Err(Diagnostic::past_limit(message).at(span));
        }
        Ok(())
    }
}

struct ColourList {
    subclass: Option<String>,
    colours: Vec<String>,
}

/// The terms of a sum of multisets. What is subtracted comes off the whole sum, as in GreatSPN.
#[derive(Default)]
struct SignedTerms {
    added: Vec<Syntax>,
    subtracted: Vec<Syntax>,
}

/// The text of one attribute, while it is being read.
#[derive(Clone)]
pub struct Expression<'t> {
    cursor: Cursor<'t>,
    vocabulary: &'t Vocabulary,
    /// That of the element with the attribute.
    span: &'t Span,
    /// No less than the depth of the tree that is being built.
    depth: usize,
}

impl<'t> Expression<'t> {
    /// A marking or a weight: a multiset, or a number of plain tokens.
    pub fn tokens(text: &'t str, vocabulary: &'t Vocabulary, span: &'t Span) -> Parsed<Syntax> {
        let number = Self::whole(text, vocabulary, span, 0, Self::sum);
        let is_multiset = |word: &str| {
            matches!(vocabulary.meanings.get(word), Some(Meaning::MultisetConstant(_)))
        };
        if number.is_ok()
            || !(text.contains('<') || text.split(|c| !is_in_name(c)).any(is_multiset))
        {
            return Ok(Syntax::leaf("dotconstant", "", span).times(number?));
        }
        let SignedTerms { added, subtracted } =
            Self::whole(text, vocabulary, span, 0, Self::multiset)?;
        let sum = Syntax::operator("add", added, span);
        if subtracted.is_empty() {
            return Ok(sum);
        }
        Ok(Syntax::operator("subtract", [vec![sum], subtracted].concat(), span))
    }

    pub fn condition(text: &'t str, vocabulary: &'t Vocabulary, span: &'t Span) -> Parsed<Syntax> {
        Self::whole(text, vocabulary, span, 0, Self::implication)
    }

    fn whole<T>(
        text: &'t str,
        vocabulary: &'t Vocabulary,
        span: &'t Span,
        depth: usize,
        read: impl FnOnce(&mut Self) -> Parsed<T>,
    ) -> Parsed<T> {
        let mut expression = Self { cursor: Cursor { text, at: 0 }, vocabulary, span, depth };
        expression.cursor.eat_while(is_blank);
        let value = expression.nested(read)?;
        match expression.cursor.peek() {
            Some(_) => Err(expression.expected("the end of the expression")),
            None => Ok(value),
        }
    }

    /// Reads the text of a constant in the place of its name.
    fn constant<T>(&self, text: &'t str, read: impl FnOnce(&mut Self) -> Parsed<T>) -> Parsed<T> {
        self.vocabulary.write_out(text.len(), self.span)?;
        Self::whole(text, self.vocabulary, self.span, self.depth, read)
    }

    fn deepen(&mut self) -> Parsed<()> {
        self.depth += 1;
        limits::check_depth(self.depth, self.span)
    }

    fn nested<T>(&mut self, read: impl FnOnce(&mut Self) -> Parsed<T>) -> Parsed<T> {
        let outer = self.depth;
        self.deepen()?;
        let value = read(self)?;
        self.depth = outer;
        Ok(value)
    }

    fn in_context(&self, error: Diagnostic) -> Diagnostic {
        let text = quoted(self.cursor.text);
        error.with(|it| it.message = format!("in {text}: {}", it.message)).at(self.span)
    }

    fn expected(&self, what: &str) -> Diagnostic {
        self.in_context(self.cursor.expected(what))
    }

    fn is_at(&self, sign: &str) -> bool {
        self.cursor.rest().starts_with(sign)
    }

    fn eat(&mut self, sign: &str) -> bool {
        let is_there = self.cursor.eat(sign);
        self.cursor.eat_while(is_blank);
        is_there
    }

    fn require(&mut self, sign: &str) -> Parsed<()> {
        if self.eat(sign) { Ok(()) } else { Err(self.expected(&quoted(sign))) }
    }

    fn peek_word(&self) -> &'t str {
        self.cursor.clone().eat_while(is_in_name)
    }

    fn eat_word(&mut self, word: &str) -> bool {
        self.peek_word() == word && self.eat(word)
    }

    fn word(&mut self, what: &str) -> Parsed<&'t str> {
        let word = self.peek_word();
        if self.eat(word) && !word.is_empty() { Ok(word) } else { Err(self.expected(what)) }
    }

    fn meaning(&self) -> Option<&'t Meaning> {
        self.vocabulary.meanings.get(self.peek_word())
    }

    fn operator(&self, tag: &str, parts: impl Into<Vec<Syntax>>) -> Syntax {
        Syntax::operator(tag, parts.into(), self.span)
    }

    /// One or more of something, with `separator` between them.
    fn list<T>(
        &mut self,
        separator: &str,
        mut item: impl FnMut(&mut Self) -> Parsed<T>,
    ) -> Parsed<Vec<T>> {
        let mut items = vec![self.nested(&mut item)?];
        while self.eat(separator) {
            items.push(self.nested(&mut item)?);
        }
        Ok(items)
    }

    /// Operands with any of these signs between them, grouped from the left. Each sign has its tag.
    fn chain(
        &mut self,
        signs: &[(&str, &str)],
        operand: fn(&mut Self) -> Parsed<Syntax>,
    ) -> Parsed<Syntax> {
        let (outer, mut left) = (self.depth, operand(self)?);
        // The `-` of `->` is no minus.
        while let Some((_, tag)) =
            signs.iter().find(|&&(sign, _)| !(sign == "-" && self.is_at("->")) && self.eat(sign))
        {
            self.deepen()?;
            let right = operand(self)?;
            left = self.operator(tag, [left, right]);
        }
        self.depth = outer;
        Ok(left)
    }

    /// `&&` and `||` take any number of operands, so a long guard is not a deep one.
    fn connective(
        &mut self,
        sign: &str,
        tag: &str,
        operand: fn(&mut Self) -> Parsed<Syntax>,
    ) -> Parsed<Syntax> {
        Ok(match <[Syntax; 1]>::try_from(self.list(sign, operand)?) {
            Ok([only]) => only,
            Err(parts) => self.operator(tag, parts),
        })
    }

    fn implication(&mut self) -> Parsed<Syntax> {
        self.chain(&[("<->", "equality")], |it| it.chain(&[("->", "imply")], Self::disjunction))
    }

    fn disjunction(&mut self) -> Parsed<Syntax> {
        self.connective("||", "or", |it| it.connective("&&", "and", Self::comparison))
    }

    fn comparison(&mut self) -> Parsed<Syntax> {
        if self.eat("!") {
            let inner = self.nested(Self::comparison)?;
            return Ok(self.operator("not", [inner]));
        }
        let left = self.sum()?;
        let is_negated = self.eat("!in");
        if is_negated || self.eat_word("in") {
            let set = self.colour_set()?;
            let member = self.operator("contains", [set, left]);
            return Ok(if is_negated { self.operator("not", [member]) } else { member });
        }
        match COMPARISONS.iter().find(|(sign, _)| !self.is_at("<->") && self.eat(sign)) {
            Some((_, tag)) => self.sum().map(|right| self.operator(tag, [left, right])),
            None => Ok(left),
        }
    }

    fn sum(&mut self) -> Parsed<Syntax> {
        let product = |it: &mut Self| it.chain(&[("*", "mult"), ("/", "div")], Self::atom);
        self.chain(&[("+", "addition"), ("-", "subtraction")], product)
    }

    fn atom(&mut self) -> Parsed<Syntax> {
        if self.eat("(") {
            let inner = self.nested(Self::implication)?;
            return self.require(")").map(|()| inner);
        }
        if self.eat("-") {
            let inner = self.nested(Self::atom)?;
            return Ok(self.operator("subtraction", [Syntax::number(0, self.span), inner]));
        }
        if self.is_at("#") {
            let error =
                Diagnostic::unsupported("a count that depends on the marking is not supported");
            return Err(self.in_context(error));
        }
        let meaning = self.meaning();
        if self.is_at("@") || matches!(meaning, Some(Meaning::Variable { .. } | Meaning::Colour)) {
            return self.colour();
        }
        let word = self.word("a number, a colour or a condition")?;
        match meaning {
            Some(Meaning::Number(value)) => Ok(Syntax::number(value, self.span)),
            Some(Meaning::NumberConstant(text)) => self.constant(text, Self::sum),
            Some(Meaning::Unusable(error)) => Err(error.clone()),
            _ if word.starts_with(|c: char| c.is_ascii_digit()) => {
                Ok(Syntax::number(word, self.span))
            }
            _ if word == "True" || word == "False" => {
                Ok(Syntax::leaf("booleanconstant", word.to_lowercase(), self.span))
            }
            _ if self.eat("[") => self.nested(|it| it.function(word)),
            _ => {
                let message =
                    format!("{} is no whole number, colour or variable of this net", quoted(word));
                Err(self.in_context(Diagnostic::error(message).about(Topic::UnknownName)))
            }
        }
    }

    /// Reads what follows `name[`.
    fn function(&mut self, name: &str) -> Parsed<Syntax> {
        let tag = match name {
            "Min" => extension::MINIMUM,
            "Max" => extension::MAXIMUM,
            "Mod" => "mod",
            "Fract" => "div",
            "Pow" => extension::POWER,
            "Abs" => extension::ABSOLUTE,
            "If" => extension::IF,
            "CN" => extension::ORDINAL,
            "Card" => {
                let SignedTerms { added, subtracted } = self.multiset()?;
                self.require("]")?;
                let parts = [vec![self.operator("add", added)], subtracted].concat();
                return Ok(self.operator("cardinality", [self.operator("subtract", parts)]));
            }
            _ => {
                let message = format!("the function {} is not supported", quoted(name));
                return Err(self.in_context(Diagnostic::unsupported(message)));
            }
        };
        let arguments = self.list(",", Self::implication)?;
        self.require("]")?;
        Ok(self.operator(tag, arguments))
    }

    fn colour(&mut self) -> Parsed<Syntax> {
        let mut colour = match self.meaning() {
            Some(Meaning::Variable { .. }) => Syntax::leaf("variable", self.word("")?, self.span),
            Some(Meaning::Colour) => Syntax::leaf("useroperator", self.word("")?, self.span),
            _ if self.eat("@") => self.component()?,
            _ => return Err(self.expected("a colour, a class or a variable of this net")),
        };
        let outer = self.depth;
        while let Some((_, tag)) =
            [("++", "successor"), ("--", "predecessor")].iter().find(|(sign, _)| self.eat(sign))
        {
            self.deepen()?;
            colour = self.operator(tag, [colour]);
        }
        self.depth = outer;
        Ok(colour)
    }

    /// Reads what follows the `@` of a filter: a class, a position in brackets, or both.
    fn component(&mut self) -> Parsed<Syntax> {
        let mut component = Syntax::leaf(extension::COMPONENT, "0", self.span);
        if let Some(Meaning::Class { .. }) = self.meaning() {
            component.parts.push(Syntax::leaf("usersort", self.word("")?, self.span));
        }
        if self.eat("[") {
            component.key = self.word("a position")?.into();
            self.require("]")?;
        }
        Ok(component)
    }

    fn colour_set(&mut self) -> Parsed<Syntax> {
        if self.eat_word("All") {
            return Ok(self.operator("all", []));
        }
        if self.eat_word("Subclass") {
            return self.subclass_of();
        }
        match self.meaning() {
            Some(Meaning::Class { .. }) => {
                let class = Syntax::leaf("usersort", self.word("")?, self.span);
                Ok(self.operator("all", [class]))
            }
            Some(Meaning::Subclass { .. }) => self.word("").and_then(|name| self.members(name)),
            _ => self.colour(),
        }
    }

    fn members(&self, subclass: &str) -> Parsed<Syntax> {
        let Some(Meaning::Subclass { colours }) = self.vocabulary.meanings.get(subclass) else {
            let message = format!("{} names a subclass and something else", quoted(subclass));
            return Err(Diagnostic::error(message).at(self.span));
        };
        self.vocabulary.write_out(colours.len(), self.span)?;
        let each = colours.iter().map(|colour| Syntax::leaf("useroperator", colour, self.span));
        Ok(self.operator("add", each.collect::<Vec<_>>()))
    }

    /// `Subclass[x]` is the sum of all subclasses, each as often as it holds `x`.
    fn subclass_of(&mut self) -> Parsed<Syntax> {
        self.require("[")?;
        let class = match self.meaning() {
            Some(Meaning::Variable { class }) => self.vocabulary.meanings.get(class),
            _ => None,
        };
        let subclasses = match class {
            Some(Meaning::Class { subclasses }) if !subclasses.is_empty() => subclasses,
            _ => return Err(self.expected("a variable of a class with subclasses")),
        };
        let colour = self.colour()?;
        self.require("]")?;
        let part = |name: &String| {
            let members = self.members(name)?;
            let factor = self.operator("cardinalityof", [members.clone(), colour.clone()]);
            Ok(members.times(factor))
        };
        Ok(self.operator("add", subclasses.iter().map(part).collect::<Parsed<Vec<_>>>()?))
    }

    fn multiset(&mut self) -> Parsed<SignedTerms> {
        let (mut sum, mut is_subtracted) = (SignedTerms::default(), false);
        loop {
            let SignedTerms { mut added, mut subtracted } = self.nested(Self::multiset_term)?;
            if is_subtracted {
                std::mem::swap(&mut added, &mut subtracted);
            }
            sum.added.extend(added);
            sum.subtracted.extend(subtracted);
            is_subtracted = self.eat("-");
            if !is_subtracted && !self.eat("+") {
                return Ok(sum);
            }
        }
    }

    /// `factor [condition] <tuple> [filter]`, where all but the tuple may be left out.
    fn multiset_term(&mut self) -> Parsed<SignedTerms> {
        if let Some(Meaning::MultisetConstant(text)) = self.meaning() {
            self.word("")?;
            return self.constant(text, Self::multiset);
        }
        // A bracket may open a factor or a multiset, and only reading it tells which.
        if self.is_at("(") && self.clone().sum().is_err() {
            self.require("(")?;
            let inner = self.multiset()?;
            return self.require(")").map(|()| inner);
        }
        let mut factors = Vec::new();
        if !self.is_at("<") && !self.is_at("[") {
            factors.push(self.sum()?);
        }
        if let Some(condition) = self.predicate()? {
            let [one, zero] = [1, 0].map(|it| Syntax::number(it, self.span));
            factors.push(self.operator(extension::IF, [condition, one, zero]));
        }
        self.require("<")?;
        let set = |it: &mut Self| {
            it.chain(&[("+", extension::UNION), ("-", "subtract")], Self::colour_set)
        };
        let components = self.list(",", set)?;
        self.require(">")?;
        let mut term = self.operator("tuple", components);
        if let Some(condition) = self.predicate()? {
            term = self.operator(extension::FILTER, [term, condition]);
        }
        let added = vec![factors.into_iter().fold(term, Syntax::times)];
        Ok(SignedTerms { added, subtracted: Vec::new() })
    }

    fn predicate(&mut self) -> Parsed<Option<Syntax>> {
        if !self.eat("[") {
            return Ok(None);
        }
        let condition = self.nested(Self::implication)?;
        self.require("]").map(|()| Some(condition))
    }

    fn colour_lists(&mut self) -> Parsed<Vec<ColourList>> {
        while ORDERINGS.iter().any(|word| self.eat_word(word)) {}
        self.list("+", |it| {
            let colours = it.colour_list()?;
            let subclass = if it.eat_word("is") { Some(it.word("a name")?.into()) } else { None };
            Ok(ColourList { subclass, colours })
        })
    }

    /// `{red, green}`, or `p{1..N}` for `p1` to `pN`.
    fn colour_list(&mut self) -> Parsed<Vec<String>> {
        let prefix = if self.is_at("{") { "" } else { self.word("`{`")? };
        self.require("{")?;
        let is_range = self.cursor.rest().split('}').next().is_some_and(|it| it.contains(".."));
        let colours = if is_range || !prefix.is_empty() {
            let first = colours::constant(&self.sum()?)?;
            self.require("..")?;
            let last = colours::constant(&self.sum()?)?;
            let size = usize::try_from(last.saturating_sub(first).max(0)).unwrap_or(usize::MAX);
            self.vocabulary.write_out(size, self.span)?;
            (first..=last).map(|number| format!("{prefix}{number}")).collect()
        } else {
            self.list(",", |it| it.word("a colour").map(String::from))?
        };
        self.require("}").map(|()| colours)
    }
}

fn is_in_name(c: char) -> bool {
    c.is_alphanumeric() || c == '_'
}
