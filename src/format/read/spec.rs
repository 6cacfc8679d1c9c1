//! MIST's `.spec`: rules over counters. Only those that are Petri net transitions are accepted.

use super::draft::Draft;
use crate::format::diagnostic::quoted;
use crate::format::text::{Cursor, byte_table, is_blank, is_line_break, parse_count, too_large};
use crate::format::{Diagnostic, Document, Format, Parsed, Span, Topic, limits};
use crate::net::{Count, Initial, Marking, PlaceId, Target};

pub const KEYWORDS: [&str; 7] = ["vars", "rules", "init", "target", "invariants", "true", "in"];

/// A table, since most of the time of reading goes into finding where words end.
const IS_IN_WORD: [bool; 256] = byte_table(&[b'0'..=b'9', b'A'..=b'Z', b'a'..=b'z', b'_'..=b'_']);

pub fn read(text: &str) -> Parsed<Document> {
    let mut reader =
        SpecReader { cursor: Cursor { text, at: 0 }, draft: Draft::default(), updated: Vec::new() };
    reader.skip();
    reader.require_section("vars")?;
    reader.variables()?;
    while !reader.eat_section("init") {
        reader.rule()?;
    }
    reader.initial()?;
    let targets = if reader.eat_section("target") { reader.targets()? } else { Vec::new() };
    if !reader.eat_section("invariants") && reader.cursor.peek().is_some() {
        return Err(reader.cursor.expected("`,`, `target`, `invariants` or the end of the text"));
    }
    reader.invariants()?;
    let mut document = reader.draft.finish(Format::Spec)?;
    if !targets.is_empty() {
        document.aim_at(Target::Cover(crate::upward::minimal(targets)))?;
    }
    Ok(document)
}

struct SpecReader<'a> {
    /// Always at the start of a token.
    cursor: Cursor<'a>,
    draft: Draft,
    /// For each place, one more than the last rule that updated it.
    updated: Vec<usize>,
}

impl<'a> SpecReader<'a> {
    #[inline(always)]
    fn skip(&mut self) {
        let bytes = self.cursor.text.as_bytes();
        self.cursor.at += usize::from(bytes.get(self.cursor.at) == Some(&b' '));
        if !matches!(bytes.get(self.cursor.at), Some(b'$'..=b'~')) {
            self.skip_further();
        }
    }

    #[inline(never)]
    fn skip_further(&mut self) {
        loop {
            match self.cursor.text.as_bytes().get(self.cursor.at) {
                Some(b' ' | b'\n' | b'\t' | b'\r') => self.cursor.at += 1,
                Some(b'#') => drop(self.cursor.eat_while(|c| !is_line_break(c))),
                Some(b'!'..=b'~') | None => return,
                Some(_) if self.cursor.eat_while(is_blank).is_empty() => return,
                Some(_) => {}
            }
        }
    }

    #[inline(always)]
    fn eat(&mut self, spellings: &[&str]) -> bool {
        let is_there = self.cursor.eat_any(spellings);
        if is_there {
            self.skip();
        }
        is_there
    }

    #[inline(always)]
    fn require(&mut self, spellings: &[&str], what: &str) -> Parsed<()> {
        if self.eat(spellings) { Ok(()) } else { Err(self.cursor.expected(what)) }
    }

    fn peek_word(&self) -> &'a str {
        let rest = self.cursor.rest();
        let ascii = rest.bytes().position(|b| !IS_IN_WORD[usize::from(b)]).unwrap_or(rest.len());
        if rest.as_bytes().get(ascii).is_none_or(u8::is_ascii) {
            return &rest[..ascii];
        }
        let is_foreign = |c: char| !c.is_ascii() && !is_blank(c) && !"≥≤→’′−".contains(c);
        self.cursor.clone().eat_while(|c| c.is_ascii_alphanumeric() || c == '_' || is_foreign(c))
    }

    fn word(&mut self) -> (&'a str, Span) {
        let (word, start) = (self.peek_word(), self.cursor.at);
        self.cursor.at += word.len();
        self.skip();
        (word, start..start + word.len())
    }

    /// A keyword in another case yields to a variable that is spelt so.
    fn is_section(&self, keyword: &str) -> bool {
        let start = self.cursor.rest().get(..keyword.len());
        if !start.is_some_and(|start| start.eq_ignore_ascii_case(keyword)) {
            return false;
        }
        let word = self.peek_word();
        word == keyword
            || (word.eq_ignore_ascii_case(keyword) && self.draft.find_place(word).is_none())
    }

    fn eat_section(&mut self, keyword: &str) -> bool {
        self.is_section(keyword) && !self.word().0.is_empty()
    }

    fn require_section(&mut self, keyword: &str) -> Parsed<()> {
        if self.eat_section(keyword) { Ok(()) } else { Err(self.cursor.expected(&quoted(keyword))) }
    }

    fn is_at_number(&self) -> bool {
        self.cursor.rest().starts_with(|c: char| c.is_ascii_digit())
    }

    fn number(&mut self) -> Parsed<Count> {
        if !self.is_at_number() {
            return Err(self.cursor.expected("a number"));
        }
        let (digits, span) = self.word();
        parse_count(digits, &span)
    }

    /// Spares looking up a name that has just been looked up.
    fn eat_word(&mut self, word: &str) -> bool {
        let next = self.cursor.rest().strip_prefix(word).and_then(|rest| rest.bytes().next());
        let is_there = matches!(next, Some(b' ' | b'+' | b'-'));
        if is_there {
            self.cursor.at += word.len();
            self.skip();
        }
        is_there
    }

    fn variable(&mut self) -> Parsed<(PlaceId, Span)> {
        match self.word() {
            ("", _) => Err(self.cursor.expected("a variable")),
            (name, span) => Ok((self.draft.declared_place(name, &span)?, span)),
        }
    }

    fn variables(&mut self) -> Parsed<()> {
        while !self.eat_section("rules") {
            if self.peek_word().is_empty() || self.is_at_number() {
                return Err(self.cursor.expected("a variable or `rules`"));
            }
            let (name, span) = self.word();
            self.draft.place(name, &span)?;
            self.eat(&[","]);
        }
        self.updated = vec![0; self.draft.places.len()];
        Ok(())
    }

    /// `x >= n`, in a guard or a target.
    fn lower_bound(&mut self, context: &str, why: &str) -> Parsed<(PlaceId, Count)> {
        let (place, span) = self.variable()?;
        if self.eat(&[">=", "≥"]) {
            return Ok((place, self.number()?));
        }
        if self.eat(&[">"]) {
            return Ok((place, self.number()?.checked_add(1).ok_or_else(|| too_large(&span))?));
        }
        let test = if self.eat(&["="]) {
            if self.number()? == 0 { "zero test (`= 0`)" } else { "equality test (`=`)" }
        } else if self.eat_section("in") {
            "interval test (`in`)"
        } else if self.eat(&["<", "≤"]) {
            "upper bound"
        } else {
            return Err(self.cursor.expected("`>=`"));
        };
        let name = quoted(&self.draft.places[place.index()].id);
        Err(Diagnostic::unsupported(format!("the {test} on {name} in {context} is not supported"))
            .at(&span)
            .help(why))
    }

    fn rule(&mut self) -> Parsed<()> {
        if self.cursor.peek().is_none() || self.is_section("target") {
            return Err(self.cursor.expected("a rule or `init`"));
        }
        let span = self.cursor.at..self.cursor.at + self.peek_word().len();
        let index = self.draft.transition(None, &span)?;
        while !self.eat(&["->", "→"]) {
            if !self.eat_section("true") {
                let guard = self.lower_bound(
                    "a guard",
                    "a Petri net transition can only ask for at least so many tokens",
                )?;
                self.draft.transitions[index].reads.push(guard);
            }
            if !self.eat(&[","]) {
                self.require(&["->", "→"], "`,` or `->`")?;
                break;
            }
        }
        while !self.eat(&[";"]) {
            self.update(index)?;
            if !self.eat(&[","]) {
                return self.require(&[";"], "`,` or `;`");
            }
        }
        Ok(())
    }

    fn update(&mut self, rule: usize) -> Parsed<()> {
        let (place, span) = self.variable()?;
        self.require(&["'", "’", "′"], "`'`, as in x' = x + 1")?;
        self.require(&["="], "`=`")?;
        let (mut change, mut sign, mut own_copies, mut is_transfer) = (0_i64, 1, 0, false);
        loop {
            if self.is_at_number() {
                let term = sign * i64::from(self.number()?);
                change = change.checked_add(term).ok_or_else(|| too_large(&span))?;
            } else if self.eat_word(&self.cursor.text[span.clone()]) || self.variable()?.0 == place
            {
                own_copies += sign;
            } else {
                is_transfer = true;
            }
            sign = if self.eat(&["+"]) {
                1
            } else if self.eat(&["-", "−"]) {
                -1
            } else {
                break;
            };
        }
        let name = &self.draft.places[place.index()].id;
        if is_transfer || own_copies != 1 {
            let kind = if is_transfer || own_copies != 0 { "transfer" } else { "reset" };
            return Err(Diagnostic::special_arc(kind, name, &format!("rule {}", rule + 1), &span));
        }
        if std::mem::replace(&mut self.updated[place.index()], rule + 1) == rule + 1 {
            return Err(
                Diagnostic::error(format!("this rule updates {} twice", quoted(name))).at(&span)
            );
        }
        let weight = Count::try_from(change.unsigned_abs()).map_err(|_| too_large(&span))?;
        let arcs = &mut self.draft.transitions[rule];
        if change < 0 { &mut arcs.pre } else { &mut arcs.post }.push((place, weight));
        Ok(())
    }

    fn invariant_weight(&mut self) -> Parsed<()> {
        self.variable()?;
        self.require(&["="], "`=`")?;
        self.number()?;
        self.eat(&[","]);
        Ok(())
    }

    /// They are a hint that must not be trusted, but nothing else may hide behind them.
    fn invariants(&mut self) -> Parsed<()> {
        while self.cursor.peek().is_some() {
            let start = self.cursor.at;
            if let Err(error) = self.invariant_weight() {
                let message = format!(
                    "the text from here on is no invariant, and is not read ({})",
                    error.message
                );
                self.draft.notes.push(Diagnostic::warning(message).at(&(start..start)));
                self.cursor.at = start;
                break;
            }
        }
        while let Some(next) = self.cursor.peek() {
            if ["rules", "init", "target"].iter().any(|section| self.is_section(section)) {
                return Err(self
                    .cursor
                    .expected("the end of the text, since `invariants` comes last"));
            }
            if self.word().0.is_empty() {
                self.cursor.at += next.len_utf8();
                self.skip();
            }
        }
        Ok(())
    }

    fn is_at_section_end(&self) -> bool {
        self.peek_word().is_empty() || self.is_section("target") || self.is_section("invariants")
    }

    fn initial(&mut self) -> Parsed<()> {
        let section = self.cursor.at..self.cursor.at;
        let mut given = vec![None; self.draft.places.len()];
        while !self.is_at_section_end() {
            let (place, span) = self.variable()?;
            let at_least = self.eat(&[">=", "≥"]);
            let tokens = if !at_least && self.eat_section("in") {
                // Whatever fewer tokens can cover, more can too.
                self.require(&["["], "`[`")?;
                let least = self.number()?;
                self.require(&[","], "`,`")?;
                let most = Some(self.number()?).filter(|&most| most >= least);
                self.require(&["]"], "`]`")?;
                if most != Some(least) {
                    self.draft.interval.get_or_insert(self.draft.places[place.index()].id.clone());
                }
                most.ok_or_else(|| Diagnostic::error("this interval is empty").at(&span))?
            } else {
                if !at_least {
                    self.require(&["="], "`=`, `>=` or `in`")?;
                }
                self.number()?
            };
            let start = Initial { tokens, at_least };
            if given[place.index()].replace(start).is_some_and(|earlier| earlier != start) {
                return Err(
                    Diagnostic::error("this variable already has another initial value").at(&span)
                );
            }
            if !self.eat(&[","]) {
                break;
            }
        }
        let mut omitted = self.draft.places.iter().zip(&given).filter(|(_, start)| start.is_none());
        if let Some((first, _)) = omitted.next() {
            let others = Some(omitted.count())
                .filter(|&n| n > 0)
                .map_or(String::new(), |n| format!(" and {n} more"));
            let message = format!(
                "`init` omits {}{others}, which may therefore start with any number of tokens",
                quoted(&first.id)
            );
            self.draft.notes.push(Diagnostic::note(message).about(Topic::Start).at(&section));
        }
        self.draft.initial = given
            .into_iter()
            .map(|start| start.unwrap_or(Initial { tokens: 0, at_least: true }))
            .collect();
        Ok(())
    }

    /// A comma means "and"; the lack of one starts the next alternative.
    fn targets(&mut self) -> Parsed<Vec<Marking>> {
        let (mut targets, mut entries) = (Vec::new(), Vec::new());
        while !self.is_at_section_end() || !entries.is_empty() {
            entries.push(self.lower_bound(
                "the target",
                "it is not upward-closed, so this is no coverability question",
            )?);
            if !self.eat(&[","]) {
                targets.push(Marking::join(std::mem::take(&mut entries)));
            }
            if targets.len() > limits::MOST_TARGETS {
                return Err(Diagnostic::past_limit(format!(
                    "the target is past the limit of {} markings",
                    limits::MOST_TARGETS
                )));
            }
        }
        Ok(targets)
    }
}
