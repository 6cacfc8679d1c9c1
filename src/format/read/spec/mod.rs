//! MIST's `.spec`: rules over counters. Those that copy or subtract a count are refused.

mod transfers;

use super::draft::Draft;
use crate::format::diagnostic::quoted;
use crate::format::text::{Cursor, byte_table, is_blank, is_line_break, parse_count, too_large};
use crate::format::{Diagnostic, Document, Format, Parsed, Span, Topic, limits};
use crate::logic::{Condition, ListingLimit, StatedTarget};
use crate::net::{Count, Initial, Marking, PlaceId, SpecialArc};
use transfers::Update;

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
    let (targets, bounded) =
        if reader.eat_section("target") { reader.targets()? } else { Default::default() };
    if !reader.eat_section("invariants") && reader.cursor.peek().is_some() {
        return Err(reader.cursor.expected("`,`, `target`, `invariants` or the end of the text"));
    }
    reader.invariants()?;
    let mut document = reader.draft.finish(Format::Spec)?;
    if let Some((_, span)) = bounded.first() {
        let covers = targets.into_iter().map(Condition::Covers);
        let all = Condition::Any(covers.chain(bounded.iter().map(|it| it.0.clone())).collect());
        StatedTarget::new(all, &document.system.net, ListingLimit::Whole)
            .map_err(|_| limits::formula_overflow(span))
            .and_then(|target| document.aim_at(target))
            .map_err(|error| error.at(span))?;
    } else if !targets.is_empty() {
        document.aim_at(StatedTarget::covering(targets))?;
    }
    Ok(document)
}

type Bounded = (Condition, Span);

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

    /// The least count that a condition on one variable allows, and the least above that it does not.
    fn condition(&mut self) -> Parsed<(PlaceId, Count, Option<Count>, Span)> {
        let (place, span) = self.variable()?;
        let next = |count: Count| count.checked_add(1).ok_or_else(|| too_large(&span));
        let (least, past) = if self.eat(&[">=", "≥"]) {
            (self.number()?, None)
        } else if self.eat(&[">"]) {
            (next(self.number()?)?, None)
        } else if self.eat(&["="]) {
            self.number().and_then(|count| Ok((count, Some(next(count)?))))?
        } else if self.eat_section("in") {
            self.interval().and_then(|[least, most]| Ok((least, Some(next(most)?))))?
        } else if self.eat(&["<=", "≤"]) {
            (0, Some(next(self.number()?)?))
        } else if self.eat(&["<"]) {
            (0, Some(self.number()?))
        } else {
            return Err(self.cursor.expected("`>=`"));
        };
        Ok((place, least, past, span))
    }

    fn interval(&mut self) -> Parsed<[Count; 2]> {
        self.require(&["["], "`[`")?;
        let least = self.number()?;
        self.require(&[","], "`,`")?;
        let most = self.number()?;
        self.require(&["]"], "`]`")?;
        Ok([least, most])
    }

    fn rule(&mut self) -> Parsed<()> {
        if self.cursor.peek().is_none() || self.is_section("target") {
            return Err(self.cursor.expected("a rule or `init`"));
        }
        let span = self.cursor.at..self.cursor.at + self.peek_word().len();
        let index = self.draft.transition(None, &span)?;
        while !self.eat(&["->", "→"]) {
            if !self.eat_section("true") {
                let (place, least, past, _) = self.condition()?;
                let arcs = &mut self.draft.transitions[index];
                arcs.reads.push((place, least));
                arcs.special.extend(past.map(|past| SpecialArc::Inhibitor(place, past)));
            }
            if !self.eat(&[","]) {
                self.require(&["->", "→"], "`,` or `->`")?;
                break;
            }
        }
        let mut others = Vec::new();
        while !self.eat(&[";"]) {
            let update = self.update(index, &others)?;
            others.extend(update);
            if !self.eat(&[","]) {
                self.require(&[";"], "`,` or `;`")?;
                break;
            }
        }
        if others.is_empty() {
            return Ok(());
        }
        transfers::add(&mut self.draft.transitions[index], &others, &self.draft.places)
    }

    /// Returns it if it is no `x' = x + n`.
    fn update(&mut self, rule: usize, earlier: &[Update]) -> Parsed<Option<Update>> {
        let (mut place, span) = self.variable()?;
        self.require(&["'", "’", "′"], "`'`, as in x' = x + 1")?;
        self.require(&["="], "`=`")?;
        let (mut change, mut sign, mut own_copies, mut terms) = (0_i64, 1, 0, Vec::new());
        loop {
            if self.is_at_number() {
                let term = sign * i64::from(self.number()?);
                change = change.checked_add(term).ok_or_else(|| too_large(&span))?;
            } else if self.eat_word(&self.cursor.text[span.clone()]) {
                own_copies += sign;
            } else {
                match self.variable()?.0 {
                    own if own == place => own_copies += sign,
                    other => terms.push((other, sign)),
                }
            }
            sign = if self.eat(&["+"]) {
                1
            } else if self.eat(&["-", "−"]) {
                -1
            } else {
                break;
            };
        }
        // MIST empties each source of a transfer, and passes over any `x' = 0`.
        let transfer = earlier
            .iter()
            .find(|it| it.place == place)
            .filter(|_| (own_copies, change) == (0, 0) && terms.is_empty());
        let mut sources = transfer.iter().flat_map(|it| &it.terms).map(|term| term.0);
        if let Some(source) = sources.find(|it| self.updated[it.index()] != rule + 1) {
            let [name, meant] = [place, source].map(|it| quoted(&self.draft.places[it.index()].id));
            let message = format!(
                "this rule updates {name} twice; as in MIST, it is {meant} that is emptied"
            );
            self.draft.notes.push(Diagnostic::warning(message).at(&span));
            place = source;
        }
        let name = &self.draft.places[place.index()].id;
        if std::mem::replace(&mut self.updated[place.index()], rule + 1) == rule + 1 {
            return Err(
                Diagnostic::error(format!("this rule updates {} twice", quoted(name))).at(&span)
            );
        }
        if own_copies != 1 || !terms.is_empty() {
            terms.extend((0..own_copies.abs()).map(|_| (place, own_copies.signum())));
            return Ok(Some(Update { place, terms, constant: change, span }));
        }
        let weight = Count::try_from(change.unsigned_abs()).map_err(|_| too_large(&span))?;
        let arcs = &mut self.draft.transitions[rule];
        if change < 0 { &mut arcs.pre } else { &mut arcs.post }.push((place, weight));
        Ok(None)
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
                let [least, most] = self.interval()?;
                let most = Some(most).filter(|&most| most >= least);
                if most != Some(least)
                    && self.draft.transitions.iter().any(|rule| {
                        rule.special.iter().any(|arc| matches!(arc, SpecialArc::Inhibitor(..)))
                    })
                {
                    let error = Diagnostic::unsupported(
                        "a start in an interval is not supported beside a zero test",
                    );
                    return Err(error.at(&span).help("give it one count, or any from one up"));
                }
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
    /// The markings to cover, and the alternatives that also bound a place from above.
    fn targets(&mut self) -> Parsed<(Vec<Marking>, Vec<Bounded>)> {
        let (mut targets, mut bounded, mut entries, mut ceilings) =
            (Vec::new(), Vec::new(), Vec::new(), Vec::new());
        while !self.is_at_section_end() || !entries.is_empty() {
            let (place, least, past, span) = self.condition()?;
            let too_many = past.map(|count| Condition::Covers(Marking::join(vec![(place, count)])));
            ceilings.extend(too_many.map(Condition::negated));
            entries.push((place, least));
            if !self.eat(&[","]) {
                let least = Marking::join(std::mem::take(&mut entries));
                if ceilings.is_empty() {
                    targets.push(least);
                } else {
                    ceilings.push(Condition::Covers(least));
                    bounded.push((Condition::All(std::mem::take(&mut ceilings)), span));
                }
            }
            if targets.len() + bounded.len() > limits::MOST_TARGETS {
                return Err(Diagnostic::past_limit(format!(
                    "the target is past the limit of {} markings",
                    limits::MOST_TARGETS
                )));
            }
        }
        Ok((targets, bounded))
    }
}
