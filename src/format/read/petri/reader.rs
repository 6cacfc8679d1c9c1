//! Reads the statements of a `.petri` text.

use super::family::{Unfolding, is_family};
use super::lexer::{Lexer, Token};
use super::outline::{FamilyMention, Mention, Outline, OutlinedStatement, StatementKind};
use super::start::Start;
use super::target::{TargetParser, target_of};
use super::{advice, clauses, doubts, drawing};
use crate::format::diagnostic::quoted;
use crate::format::names::Families;
use crate::format::read::draft::Draft;
use crate::format::text::{is_line_break, normalise, unfence};
use crate::format::{Diagnostic, Document, Format, Names, Parsed, Span, Unfolded, limits};
use crate::logic::Relation;
use crate::net::{Count, Entry, Name, Node, OrderSource, PlaceId, TransitionId, VectorOrder};
use rustc_hash::FxHashSet;

/// A text with no such comment is version 1.
const VERSION_MARK: &str = "# petri-version:";

pub fn read(text: &str) -> Parsed<Document> {
    let text = &*unfence(text);
    if !is_family(text) {
        return parse(text, false, None).map(|(document, _)| document);
    }
    check_version(text)?;
    let unfolding = Unfolding::read(text)?;
    let (mut document, _) =
        parse(&unfolding.text, false, Some(&unfolding)).map_err(|error| unfolding.trace(error))?;
    // A layout may name the members that another value of a parameter makes.
    let notes = document.notes.into_iter().filter(|note| !note.message.starts_with(drawing::STRAY));
    document.notes = notes.map(|note| unfolding.trace(note)).collect();
    Ok(document)
}

/// For a text without parameters and loops.
pub fn read_with_outline(text: &str) -> Parsed<(Document, Outline)> {
    parse(&unfence(text), true, None)
}

fn parse(
    text: &str,
    is_outlined: bool,
    unfolding: Option<&Unfolding>,
) -> Parsed<(Document, Outline)> {
    check_version(text)?;
    limits::check_transition_lines(text, |line, at| {
        line.split(['#', '"', '“']).next()?.contains("->").then_some(at)
    })?;
    let mut reader = Reader::run(text, is_outlined, None)?;
    let known;
    if reader.summed.is_some() {
        // A sum over a family counts the members that come later, too.
        known = std::mem::take(&mut reader.draft.places);
        reader = Reader::run(text, is_outlined, Some((&known, Families::new(known.iter()))))?;
    }
    let Reader { mut draft, mut outline, positions, start, mut declared, limited, .. } = reader;
    let mut seen = FxHashSet::default();
    declared.retain(|&place| seen.insert(place));
    let is_complete = !declared.is_empty() && declared.len() == draft.places.len();
    draft.stated_order = is_complete.then_some(declared);
    outline.vectors.extend(start.vector_spans());
    let order = || VectorOrder::new(&draft.places, draft.stated_order.as_deref());
    for (place, initial) in start.finish(&draft.places, order)? {
        draft.initial[place.index()] = initial;
    }
    for arcs in &draft.transitions {
        if let Some(name) = arcs.name.as_ref().filter(|name| draft.find_place(&name.id).is_some()) {
            let message = format!("{} names both a place and a transition", quoted(&name.id));
            return Err(Diagnostic::error(message).at(&arcs.span).help("rename one of them"));
        }
    }
    draft.notes.extend(doubts::warnings(&draft, text));
    if !limited.is_empty() {
        let own = VectorOrder::new(&draft.places, draft.stated_order.as_deref());
        draft.add_complements(&limited, |_| false)?;
        let all = own.places.into_iter().chain(draft.helpers.iter().map(|helper| helper.place()));
        draft.stated_order = (own.source != OrderSource::File).then(|| all.collect());
    }
    let unfolded = unfolding.map(|unfolding| Unfolded {
        parameters: unfolding.parameters().to_vec(),
        origins: draft.origins().map(|at| unfolding.origin(at) as u32).collect(),
        wraps_round: unfolding.wraps_round(),
        ..Unfolded::default()
    });
    let mut document = Document { unfolded, ..draft.finish(Format::Petri)? };
    drawing::apply(positions, &mut document, &mut outline);
    read_targets(text, &mut document, &mut outline)?;
    Ok((document, outline))
}

fn check_version(text: &str) -> Parsed<()> {
    let line = text.split(is_line_break).next().unwrap_or_default();
    match line.strip_prefix(VERSION_MARK).map(str::trim) {
        None | Some("1") => Ok(()),
        Some(other) => {
            let message = format!(
                "this is version {} of the notation, which needs a newer Petricover",
                quoted(other)
            );
            Err(Diagnostic::error(message).at(&(0..line.len())))
        }
    }
}

/// Targets are read last, since they may name places that come later.
fn read_targets(text: &str, document: &mut Document, outline: &mut Outline) -> Parsed<()> {
    let names = Names::new(&document.system.net);
    let starts: Vec<usize> = outline.spans_of(StatementKind::Target).map(|it| it.start).collect();
    let mut parser = TargetParser::new(Lexer::new("", 0)?, &names, outline);
    for start in starts {
        parser.lexer = Lexer::new(text, start)?;
        // The keyword and its colon.
        parser.lexer.advance()?;
        parser.lexer.advance()?;
        if !parser.lexer.is_at_end_of_line() {
            parser.line().map_err(|error| advice::on_expression(error, text, &names))?;
        }
    }
    if !outline.target_lines.is_empty() {
        document.aim_at(target_of(outline.target_lines.clone(), &names)?)?;
    }
    Ok(())
}

struct Reader<'a> {
    lexer: Lexer<'a>,
    draft: Draft,
    /// Without it, the outline holds only the target lines, which are read later.
    is_outlined: bool,
    outline: Outline,
    start: Start,
    /// What the `places:` lines name.
    declared: Vec<PlaceId>,
    positions: Vec<drawing::Item>,
    /// What the `capacity:` lines say.
    limited: Vec<(PlaceId, Count, Span)>,
    /// All places, on a second reading.
    known: Option<(&'a [Name], Families<'a>)>,
    /// The places in sums over families, once there is such a sum.
    summed: Option<usize>,
}

impl<'a> Reader<'a> {
    fn run(
        text: &'a str,
        is_outlined: bool,
        known: Option<(&'a [Name], Families<'a>)>,
    ) -> Parsed<Self> {
        let mut reader = Self {
            lexer: Lexer::new(text, 0)?,
            is_outlined,
            draft: Draft::default(),
            outline: Outline::default(),
            start: Start::default(),
            declared: Vec::new(),
            positions: Vec::new(),
            limited: Vec::new(),
            known,
            summed: None,
        };
        while reader.lexer.token != Token::End {
            if !reader.lexer.eat(&Token::EndOfLine)? {
                let start = reader.lexer.span.start;
                reader.statement().map_err(|error| advice::on_statement(error, text, start))?;
            }
        }
        Ok(reader)
    }

    fn statement(&mut self) -> Parsed<()> {
        const KEYWORDS: [(&str, StatementKind); 5] = [
            ("capacity", StatementKind::Capacity),
            ("places", StatementKind::Places),
            ("init", StatementKind::Init),
            ("target", StatementKind::Target),
            ("layout", StatementKind::Layout),
        ];
        let start = self.lexer.span.start;
        let is_labelled = self.lexer.is_name() && self.lexer.is_followed_by(':');
        let keyword = KEYWORDS.iter().find(|keyword| is_labelled && self.lexer.is_word(keyword.0));
        // A transition has always been allowed this name.
        let kind = match keyword
            .filter(|it| it.1 != StatementKind::Capacity || !self.lexer.has_arrow_ahead())
        {
            Some(&(_, kind)) => {
                self.lexer.advance()?;
                self.lexer.advance()?;
                self.list(kind)?;
                kind
            }
            None => self.transition(is_labelled)?,
        };
        if self.is_outlined || kind == StatementKind::Target {
            let span = start..self.lexer.previous_end;
            self.outline.statements.push(OutlinedStatement { kind, span });
        }
        Ok(())
    }

    fn list(&mut self, kind: StatementKind) -> Parsed<()> {
        if kind == StatementKind::Init {
            return self.start.line(&mut self.lexer, &mut |name, span| {
                let place = self.draft.place(name, span)?;
                let mention = self
                    .is_outlined
                    .then(|| Mention { node: Node::Place(place), span: span.clone() });
                self.outline.mentions.extend(mention);
                Ok(place)
            });
        }
        while !self.lexer.is_at_end_of_line() {
            match kind {
                StatementKind::Places => {
                    let place = self.place()?;
                    self.declared.push(place);
                }
                StatementKind::Capacity => {
                    let (span, place) = (self.lexer.span.clone(), self.place()?);
                    let help = "write it as in `capacity: buffer = 3`";
                    self.lexer
                        .require(&Token::Relation(Relation::Equal), "`=`")
                        .map_err(|it| it.help(help))?;
                    let most = self
                        .lexer
                        .count()?
                        .ok_or_else(|| self.lexer.expected("a number").help(help))?;
                    self.limited.push((place, most, span));
                }
                StatementKind::Layout => self.positions.push(drawing::read_item(&mut self.lexer)?),
                _ => {
                    self.lexer.advance()?;
                    continue;
                }
            }
            if !self.lexer.is_at_end_of_line() {
                self.lexer.require(&Token::Symbol(','), "`,` or the end of the line")?;
            }
        }
        Ok(())
    }

    fn transition(&mut self, is_named: bool) -> Parsed<StatementKind> {
        let span = self.lexer.span.clone();
        if is_named && self.lexer.is_family() {
            return Err(self.lexer.expected("the name of one transition"));
        }
        let name = is_named.then(|| self.lexer.name("a name")).transpose()?;
        let index = self.draft.transition(name.as_ref().map(|name| &*name.0), &span)?;
        let id = TransitionId(index as u32);
        if is_named {
            self.mention(Node::Transition(id), span);
            self.lexer.advance()?;
        }
        self.draft.transitions[index].pre = self.side()?;
        if let Some(&(place, _)) = self.draft.transitions[index].pre.iter().find(|it| it.1 == 0) {
            let name = super::spell(&self.draft.places[place.index()].id);
            let help = format!(
                "to fire only while it is empty, end the line with {}",
                quoted(&format!("unless {name}"))
            );
            let warning = Diagnostic::warning("an input of weight 0 asks for nothing").help(help);
            self.draft.note_once(warning.at(&self.draft.transitions[index].span));
        }
        let is_keyword_like = |keyword: &&str| {
            name.as_ref().is_some_and(|name| {
                strsim::osa_distance(&name.0.to_ascii_lowercase(), keyword) == 1
            })
        };
        self.lexer.require(&Token::Arrow, "`+` or `->`").map_err(|error| {
            if let Some(keyword) = ["init", "target", "places", "layout", "param"].into_iter().find(is_keyword_like) {
                return error.help(format!("did you mean `{keyword}:`?"));
            }
            error.help("a line is a transition such as `t: 2 a + b -> c`, or starts with `init:` or `target:`")
        })?;
        if !clauses::is_at_clause(&self.lexer) {
            self.draft.transitions[index].post = self.side()?;
        }
        if clauses::is_at_keyword(&self.lexer) {
            let mut own = self.lexer.clone();
            self.draft.transitions[index].special = clauses::read(&mut own, &mut |lexer| {
                std::mem::swap(lexer, &mut self.lexer);
                let places = self.places();
                std::mem::swap(lexer, &mut self.lexer);
                places
            })?;
            self.lexer = own;
            if !self.lexer.is_at_end_of_line() {
                return Err(self.lexer.expected("`,`, another clause or the end of the line"));
            }
        }
        if !self.lexer.is_at_end_of_line() {
            return Err(self.lexer.expected("`+` or the end of the line"));
        }
        Ok(StatementKind::Transition { id, is_named })
    }

    fn side(&mut self) -> Parsed<Vec<Entry>> {
        let mut entries = Vec::new();
        if self.lexer.token == Token::Arrow || self.lexer.is_at_end_of_line() {
            return Ok(entries);
        }
        if self.lexer.token == Token::Number("0") {
            let ahead = self.lexer.peek()?;
            if ahead.token == Token::Arrow
                || ahead.is_at_end_of_line()
                || clauses::is_at_clause(&ahead)
            {
                self.lexer = ahead;
                return Ok(entries);
            }
        }
        loop {
            let weight = self.lexer.weight()?.unwrap_or(1);
            if self.lexer.is_family() {
                entries.extend(self.places()?.into_iter().map(|place| (place, weight)));
            } else {
                entries.push((self.place()?, weight));
            }
            if !self.lexer.eat_symbol('+')? {
                return Ok(entries);
            }
        }
    }

    /// A place, or the members of a family.
    fn places(&mut self) -> Parsed<Vec<PlaceId>> {
        if !self.lexer.is_family() {
            return Ok(vec![self.place()?]);
        }
        let ((pattern, span), summed) =
            (self.lexer.name("a family")?, self.summed.get_or_insert(0));
        let Some((known, families)) = &self.known else { return Ok(Vec::new()) };
        let members = families.members(&normalise(&pattern)).ok_or_else(|| {
            Diagnostic::error(format!("the net has no place that {} stands for", quoted(&pattern)))
                .at(&span)
        })?;
        *summed += members.len();
        limits::check_family_sums(*summed, &span)?;
        let find = |member: u32| self.draft.place(&known[member as usize].id, &span);
        let places = members.into_iter().map(find).collect::<Parsed<Vec<_>>>()?;
        if self.is_outlined {
            let members = places.iter().copied().map(Node::Place).collect();
            self.outline.families.push(FamilyMention { pattern: pattern.into(), members, span });
        }
        Ok(places)
    }

    fn place(&mut self) -> Parsed<PlaceId> {
        if self.lexer.is_family() {
            return Err(self
                .lexer
                .expected("the name of one place")
                .help("a loop can name each member"));
        }
        let (name, span) = self.lexer.name("the name of a place")?;
        let place = self.draft.place(&name, &span)?;
        self.mention(Node::Place(place), span);
        Ok(place)
    }

    fn mention(&mut self, node: Node, span: Span) {
        if self.is_outlined {
            self.outline.mentions.push(Mention { node, span });
        }
    }
}
