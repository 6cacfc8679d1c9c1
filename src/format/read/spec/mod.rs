//! MIST's `.spec`: rules over counters. Those that copy or subtract a count are refused.

mod tokens;
mod transfers;

use super::draft::Draft;
use crate::format::diagnostic::quoted;
use crate::format::text::too_large;
use crate::format::{Diagnostic, Document, Format, Parsed, Span, Topic, limits};
use crate::logic::{Condition, ListingLimit, StatedTarget};
use crate::net::{Count, Initial, Marking, PlaceId, SpecialArc};
use tokens::SpecTokens;
use transfers::Update;

pub const KEYWORDS: [&str; 7] = ["vars", "rules", "init", "target", "invariants", "true", "in"];

pub fn read(text: &str) -> Parsed<Document> {
    let mut reader =
        SpecReader { tokens: SpecTokens::new(text), draft: Draft::default(), updated: Vec::new() };
    reader.require_section("vars")?;
    reader.variables()?;
    while !reader.eat_section("init") {
        reader.rule()?;
    }
    reader.initial()?;
    let SpecTarget { covered, bounded, first_bounded } =
        if reader.eat_section("target") { reader.targets()? } else { Default::default() };
    if !reader.eat_section("invariants") && reader.tokens.cursor.peek().is_some() {
        return Err(reader
            .tokens
            .cursor
            .expected("`,`, `target`, `invariants` or the end of the text"));
    }
    reader.invariants()?;
    let mut document = reader.draft.finish(Format::Spec)?;
    if let Some(span) = &first_bounded {
        let covers = covered.into_iter().map(Condition::Covers);
        let all = Condition::Any(covers.chain(bounded).collect());
        StatedTarget::new(all, &document.system.net, ListingLimit::Whole)
            .map_err(|_| limits::formula_overflow(span))
            .and_then(|target| document.aim_at(target))
            .map_err(|error| error.at(span))?;
    } else if !covered.is_empty() {
        document.aim_at(StatedTarget::covering(covered))?;
    }
    Ok(document)
}

/// What a guard or a target allows one variable: `least` or more, and less than `past`.
struct AllowedCounts {
    place: PlaceId,
    least: Count,
    past: Option<Count>,
    span: Span,
}

/// The alternatives of a target.
#[derive(Default)]
struct SpecTarget {
    /// Those that only ask for tokens.
    covered: Vec<Marking>,
    /// Those that also bound a variable from above.
    bounded: Vec<Condition>,
    /// Where the first of those ends.
    first_bounded: Option<Span>,
}

struct SpecReader<'a> {
    tokens: SpecTokens<'a>,
    draft: Draft,
    /// For each place, the last rule that updated it.
    updated: Vec<Option<usize>>,
}

impl SpecReader<'_> {
    /// A keyword in another case yields to a variable that is spelt so.
    fn is_section(&self, keyword: &str) -> bool {
        let start = self.tokens.cursor.rest().get(..keyword.len());
        if !start.is_some_and(|start| start.eq_ignore_ascii_case(keyword)) {
            return false;
        }
        let word = self.tokens.peek_word();
        word == keyword
            || (word.eq_ignore_ascii_case(keyword) && self.draft.find_place(word).is_none())
    }

    fn eat_section(&mut self, keyword: &str) -> bool {
        self.is_section(keyword) && !self.tokens.word().0.is_empty()
    }

    fn require_section(&mut self, keyword: &str) -> Parsed<()> {
        if self.eat_section(keyword) {
            Ok(())
        } else {
            Err(self.tokens.cursor.expected(&quoted(keyword)))
        }
    }

    fn variable(&mut self) -> Parsed<(PlaceId, Span)> {
        match self.tokens.word() {
            ("", _) => Err(self.tokens.cursor.expected("a variable")),
            (name, span) => Ok((self.draft.declared_place(name, &span)?, span)),
        }
    }

    fn variables(&mut self) -> Parsed<()> {
        while !self.eat_section("rules") {
            if self.tokens.peek_word().is_empty() || self.tokens.is_at_number() {
                return Err(self.tokens.cursor.expected("a variable or `rules`"));
            }
            let (name, span) = self.tokens.word();
            self.draft.place(name, &span)?;
            self.tokens.eat(&[","]);
        }
        self.updated = vec![None; self.draft.places.len()];
        Ok(())
    }

    fn condition(&mut self) -> Parsed<AllowedCounts> {
        let (place, span) = self.variable()?;
        let next = |count: Count| count.checked_add(1).ok_or_else(|| too_large(&span));
        let (least, past) = if self.tokens.eat(&[">=", "≥"]) {
            (self.tokens.number()?, None)
        } else if self.tokens.eat(&[">"]) {
            (next(self.tokens.number()?)?, None)
        } else if self.tokens.eat(&["="]) {
            let count = self.tokens.number()?;
            (count, Some(next(count)?))
        } else if self.eat_section("in") {
            let [least, most] = self.tokens.interval()?;
            (least, Some(next(most)?))
        } else if self.tokens.eat(&["<=", "≤"]) {
            (0, Some(next(self.tokens.number()?)?))
        } else if self.tokens.eat(&["<"]) {
            (0, Some(self.tokens.number()?))
        } else {
            return Err(self.tokens.cursor.expected("`>=`"));
        };
        Ok(AllowedCounts { place, least, past, span })
    }

    fn rule(&mut self) -> Parsed<()> {
        if self.tokens.cursor.peek().is_none() || self.is_section("target") {
            return Err(self.tokens.cursor.expected("a rule or `init`"));
        }
        let span = self.tokens.cursor.at..self.tokens.cursor.at + self.tokens.peek_word().len();
        let index = self.draft.transition(None, &span)?;
        while !self.tokens.eat(&["->", "→"]) {
            if !self.eat_section("true") {
                let AllowedCounts { place, least, past, .. } = self.condition()?;
                let arcs = &mut self.draft.transitions[index];
                arcs.reads.push((place, least));
                arcs.special.extend(past.map(|past| SpecialArc::Inhibitor(place, past)));
            }
            if !self.tokens.eat(&[","]) {
                self.tokens.require(&["->", "→"], "`,` or `->`")?;
                break;
            }
        }
        let mut others = Vec::new();
        while !self.tokens.eat(&[";"]) {
            let update = self.update(index, &others)?;
            others.extend(update);
            if !self.tokens.eat(&[","]) {
                self.tokens.require(&[";"], "`,` or `;`")?;
                break;
            }
        }
        if others.is_empty() {
            return Ok(());
        }
        self.note_lone_reset(&others);
        transfers::add(&mut self.draft.transitions[index], &others, &self.draft.places)
    }

    /// MIST empties a variable only as the source of a transfer.
    fn note_lone_reset(&mut self, updates: &[Update]) {
        let is_transferred =
            |place| updates.iter().flat_map(|it| &it.terms).any(|&(it, _)| it == place);
        let is_lone =
            |it: &&Update| it.terms.is_empty() && it.constant == 0 && !is_transferred(it.place);
        if let Some(reset) = updates.iter().find(is_lone) {
            let message = "a lone `x' = 0` is read as a reset, but MIST takes it as no change";
            let help =
                "to empty x in both, move it to a spare variable: spare' = spare + x, x' = 0";
            self.draft.note_once(Diagnostic::note(message).at(&reset.span).help(help));
        }
    }

    /// Returns it if it is no `x' = x + n`.
    fn update(&mut self, rule: usize, earlier: &[Update]) -> Parsed<Option<Update>> {
        let (mut place, span) = self.variable()?;
        self.tokens.require(&["'", "’", "′"], "`'`, as in x' = x + 1")?;
        self.tokens.require(&["="], "`=`")?;
        let (mut change, mut sign, mut own_copies, mut terms) = (0_i64, 1, 0, Vec::new());
        loop {
            if self.tokens.is_at_number() {
                let term = sign * i64::from(self.tokens.number()?);
                change = change.checked_add(term).ok_or_else(|| too_large(&span))?;
            } else if self.tokens.eat_word(&self.tokens.cursor.text[span.clone()]) {
                own_copies += sign;
            } else {
                match self.variable()?.0 {
                    own if own == place => own_copies += sign,
                    other => terms.push((other, sign)),
                }
            }
            sign = if self.tokens.eat(&["+"]) {
                1
            } else if self.tokens.eat(&["-", "−"]) {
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
        let mut sources = transfer.iter().flat_map(|it| &it.terms).map(|&(source, _)| source);
        if let Some(source) = sources.find(|it| self.updated[it.index()] != Some(rule)) {
            let [name, meant] = [place, source].map(|it| quoted(&self.draft.places[it.index()].id));
            let message = format!(
                "this rule updates {name} twice; as in MIST, it is {meant} that is emptied"
            );
            self.draft.notes.push(Diagnostic::warning(message).at(&span));
            place = source;
        }
        let name = &self.draft.places[place.index()].id;
        if self.updated[place.index()].replace(rule) == Some(rule) {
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
        self.tokens.require(&["="], "`=`")?;
        self.tokens.number()?;
        self.tokens.eat(&[","]);
        Ok(())
    }

    /// They are a hint that must not be trusted, but nothing else may hide behind them.
    fn invariants(&mut self) -> Parsed<()> {
        while self.tokens.cursor.peek().is_some() {
            let start = self.tokens.cursor.at;
            if let Err(error) = self.invariant_weight() {
                let message = format!(
                    "the text from here on is no invariant, and is not read ({})",
                    error.message
                );
                self.draft.notes.push(Diagnostic::warning(message).at(&(start..start)));
                self.tokens.cursor.at = start;
                break;
            }
        }
        while let Some(next) = self.tokens.cursor.peek() {
            if ["rules", "init", "target"].iter().any(|section| self.is_section(section)) {
                return Err(self
                    .tokens
                    .cursor
                    .expected("the end of the text, since `invariants` comes last"));
            }
            if self.tokens.word().0.is_empty() {
                self.tokens.cursor.at += next.len_utf8();
                self.tokens.skip();
            }
        }
        Ok(())
    }

    fn is_at_section_end(&self) -> bool {
        self.tokens.peek_word().is_empty()
            || self.is_section("target")
            || self.is_section("invariants")
    }

    /// Reads what `init` says of one variable.
    fn start_of(&mut self, place: PlaceId, span: &Span) -> Parsed<Initial> {
        if self.tokens.eat(&[">=", "≥"]) {
            return Ok(Initial { tokens: self.tokens.number()?, at_least: true });
        }
        if !self.eat_section("in") {
            self.tokens.require(&["="], "`=`, `>=` or `in`")?;
            return Ok(Initial { tokens: self.tokens.number()?, at_least: false });
        }
        let [least, most] = self.tokens.interval()?;
        if most < least {
            return Err(Diagnostic::error("this interval is empty").at(span));
        }
        // Whatever fewer tokens can cover, more can too, unless an inhibitor stops them.
        if least < most {
            let mut special = self.draft.transitions.iter().flat_map(|rule| &rule.special);
            if special.any(|arc| matches!(arc, SpecialArc::Inhibitor(..))) {
                let message = "a start in an interval is not supported beside a zero test";
                let help = "give it one count, or any from one up";
                return Err(Diagnostic::unsupported(message).at(span).help(help));
            }
            self.draft.interval.get_or_insert(self.draft.places[place.index()].id.clone());
        }
        Ok(Initial { tokens: most, at_least: false })
    }

    fn initial(&mut self) -> Parsed<()> {
        let section = self.tokens.cursor.at..self.tokens.cursor.at;
        let mut given = vec![None; self.draft.places.len()];
        while !self.is_at_section_end() {
            let (place, span) = self.variable()?;
            let start = self.start_of(place, &span)?;
            if given[place.index()].replace(start).is_some_and(|earlier| earlier != start) {
                let message = "this variable already has another initial value";
                return Err(Diagnostic::error(message).at(&span));
            }
            if !self.tokens.eat(&[","]) {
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
    fn targets(&mut self) -> Parsed<SpecTarget> {
        let mut target = SpecTarget::default();
        let (mut entries, mut ceilings) = (Vec::new(), Vec::new());
        while !self.is_at_section_end() || !entries.is_empty() {
            let AllowedCounts { place, least, past, span } = self.condition()?;
            let too_many = past.map(|count| Condition::Covers(Marking::join(vec![(place, count)])));
            ceilings.extend(too_many.map(Condition::negated));
            entries.push((place, least));
            if self.tokens.eat(&[","]) {
                continue;
            }
            let floor = Marking::join(std::mem::take(&mut entries));
            if ceilings.is_empty() {
                target.covered.push(floor);
            } else {
                ceilings.push(Condition::Covers(floor));
                target.bounded.push(Condition::All(std::mem::take(&mut ceilings)));
                target.first_bounded.get_or_insert(span);
            }
            if target.covered.len() + target.bounded.len() > limits::MOST_TARGETS {
                let most = limits::MOST_TARGETS;
                let message = format!("the target is past the limit of {most} markings");
                return Err(Diagnostic::past_limit(message));
            }
        }
        Ok(target)
    }
}
