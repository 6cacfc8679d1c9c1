//! Reads the statements of a `.petri` text, one after another, into a draft.

use super::lexer::{Lexer, Token};
use super::outline::{FamilyMention, Mention, Outline, OutlinedStatement, StatementKind};
use super::start::Start;
use super::{advice, claim, clauses, drawing, labels, lanes};
use crate::format::diagnostic::quoted;
use crate::format::families::Families;
use crate::format::read::draft::Draft;
use crate::format::text::normalise;
use crate::format::{Diagnostic, Parsed, Span, limits};
use crate::logic::Relation;
use crate::net::{Count, Entry, Name, Node, PlaceId, SpecialArc, TransitionId};

/// All the places of a text, as a first reading has found them.
pub struct KnownPlaces<'a> {
    names: &'a [Name],
    families: Families<'a>,
}

impl<'a> KnownPlaces<'a> {
    pub fn new(names: &'a [Name]) -> Self {
        Self { names, families: Families::new(names.iter()) }
    }
}

pub struct Reader<'a> {
    lexer: Lexer<'a>,
    pub draft: Draft,
    /// Without it, the outline holds only the lines that are read later.
    is_outlined: bool,
    pub outline: Outline,
    pub start: Start,
    /// What the `places:` lines name.
    pub declared: Vec<PlaceId>,
    pub positions: Vec<drawing::Item>,
    pub labellings: Vec<labels::Labelling>,
    pub lanes: Vec<lanes::LaneLine>,
    /// What the `capacity:` lines say.
    pub limited: Vec<(PlaceId, Count, Span)>,
    /// Given on a second reading.
    known: Option<KnownPlaces<'a>>,
    /// The places in sums over families, once there is such a sum.
    pub summed: Option<usize>,
}

#[derive(Clone, Copy)]
enum ClauseKind {
    Unless,
    Reset,
    Move,
}

impl<'a> Reader<'a> {
    pub fn run(text: &'a str, is_outlined: bool, known: Option<KnownPlaces<'a>>) -> Parsed<Self> {
        let mut reader = Self {
            lexer: Lexer::new(text, 0)?,
            is_outlined,
            draft: Draft::default(),
            outline: Outline::default(),
            start: Start::default(),
            declared: Vec::new(),
            positions: Vec::new(),
            labellings: Vec::new(),
            lanes: Vec::new(),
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
        const KEYWORDS: [(&str, StatementKind); 7] = [
            ("capacity", StatementKind::Capacity),
            ("places", StatementKind::Places),
            ("init", StatementKind::Init),
            ("target", StatementKind::Target),
            ("label", StatementKind::Label),
            ("silent", StatementKind::Silent),
            ("layout", StatementKind::Layout),
        ];
        let start = self.lexer.span.start;
        let is_labelled = self.lexer.is_name() && self.lexer.is_followed_by(':');
        let keyword = KEYWORDS.iter().find(|(word, _)| is_labelled && self.lexer.is_word(word));
        let kind = match keyword.map(|&(_, kind)| kind) {
            // A transition has always been allowed these names.
            Some(StatementKind::Capacity | StatementKind::Label | StatementKind::Silent)
                if self.lexer.has_arrow_ahead() =>
            {
                self.transition(true)?
            }
            Some(kind) => {
                self.lexer.advance()?;
                self.lexer.advance()?;
                self.list(kind)?;
                kind
            }
            None if lanes::is_at_lane(&self.lexer) => {
                self.lanes.push(lanes::read_line(&mut self.lexer)?);
                StatementKind::Lane
            }
            None => match claim::statement_at(&self.lexer) {
                Some(kind) => self.list(kind).map(|()| kind)?,
                None => self.transition(is_labelled)?,
            },
        };
        let is_read_later =
            matches!(kind, StatementKind::Target | StatementKind::Claim | StatementKind::Fairness);
        if self.is_outlined || is_read_later {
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
                StatementKind::Label => self.labellings.push(labels::read_label(&mut self.lexer)?),
                StatementKind::Silent => {
                    self.labellings.push(labels::read_silent(&mut self.lexer)?)
                }
                StatementKind::Layout => self.positions.push(drawing::read_item(&mut self.lexer)?),
                // Targets, claims and fairness are read later.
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
            self.draft.transitions[index].special = self.clauses()?;
            if !self.lexer.is_at_end_of_line() {
                return Err(self.lexer.expected("`,`, another clause or the end of the line"));
            }
        }
        if !self.lexer.is_at_end_of_line() {
            return Err(self.lexer.expected("`+` or the end of the line"));
        }
        Ok(StatementKind::Transition { id, is_named })
    }

    fn clauses(&mut self) -> Parsed<Vec<SpecialArc>> {
        let mut arcs = Vec::new();
        while clauses::is_at_keyword(&self.lexer) {
            let kind = if self.lexer.is_word("unless") {
                ClauseKind::Unless
            } else if self.lexer.is_word("reset") {
                ClauseKind::Reset
            } else {
                ClauseKind::Move
            };
            self.lexer.advance()?;
            arcs.extend(self.clause_item(kind)?);
            while self.lexer.eat_symbol(',')? {
                // In `move a to b, reset to c`, the keyword is the name of a place.
                if clauses::is_at_clause(&self.lexer) && !self.lexer.peek()?.is_word("to") {
                    break;
                }
                arcs.extend(self.clause_item(kind)?);
            }
        }
        Ok(arcs)
    }

    /// `2 a`, `p[*]` or `a to b`.
    fn clause_item(&mut self, kind: ClauseKind) -> Parsed<Vec<SpecialArc>> {
        let span = self.lexer.span.clone();
        let weight = self.lexer.weight()?;
        let is_family = self.lexer.is_family();
        let sources = self.places()?.into_iter();
        let refusal = match (kind, weight) {
            (ClauseKind::Unless, Some(2..)) if is_family => {
                Diagnostic::unsupported("an inhibitor cannot count over a family")
                    .help("`unless p[*]` fires only while all of them are empty")
            }
            (ClauseKind::Unless, Some(0)) => {
                Diagnostic::error("an inhibitor of weight 0 would always block")
                    .help("`unless a` fires only while a is empty")
            }
            (ClauseKind::Unless, _) => {
                let weight = weight.unwrap_or(1);
                return Ok(sources.map(|from| SpecialArc::Inhibitor(from, weight)).collect());
            }
            (_, Some(_)) => Diagnostic::error("this takes all the tokens, so it has no weight")
                .help("for a fixed number, write `2 a -> 2 b`"),
            (ClauseKind::Reset, None) => return Ok(sources.map(SpecialArc::Reset).collect()),
            (ClauseKind::Move, None) => {
                let to = self.goal_of_move()?;
                // A family may be gathered in one of its own members.
                let sources = sources.filter(|&from| !is_family || from != to);
                return Ok(sources.map(|from| SpecialArc::Move(from, to)).collect());
            }
        };
        Err(refusal.at(&span))
    }

    fn goal_of_move(&mut self) -> Parsed<PlaceId> {
        if !self.lexer.is_word("to") {
            return Err(self.lexer.expected("`to`").help("write it as in `move a to b`"));
        }
        self.lexer.advance()?;
        if self.lexer.is_family() {
            return Err(self.lexer.expected("the one place that gets the tokens"));
        }
        self.place()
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
        let Some(KnownPlaces { names, families }) = &self.known else { return Ok(Vec::new()) };
        let members = families.members(&normalise(&pattern)).ok_or_else(|| {
            Diagnostic::error(format!("the net has no place that {} stands for", quoted(&pattern)))
                .at(&span)
        })?;
        *summed += members.len();
        limits::check_family_sums(*summed, &span)?;
        let find = |member: u32| self.draft.place(&names[member as usize].id, &span);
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
