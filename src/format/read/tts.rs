//! BFC's thread transition systems. Shared state n is the place `sn`, and local state n is `ln`.
//!
//! | line | in the shared state `s`, which becomes `t` |
//! |---|---|
//! | `s a -> t b` | a thread goes from `a` to `b`; any `c ~> d` after it moves all others in `c` |
//! | `s a +> t b` | a thread in `a` starts another in `b` |
//! | `s a ~> t b` | all threads in `a` go to `b`. The lines with the same `s` and `t` act at once |
//! | `s\|a,b` | the target |

use super::draft::Draft;
use crate::format::text::{Cursor, is_blank, lines, parse_count, too_large};
use crate::format::{Diagnostic, Document, Format, Names, Parsed, Span, Topic, limits};
use crate::logic::StatedTarget;
use crate::net::{Count, Initial, Marking, PlaceId, SpecialArc};
use rustc_hash::FxHashMap;
use std::collections::BTreeMap;

#[derive(Clone, Copy)]
struct ThreadState {
    shared: PlaceId,
    local: PlaceId,
}

struct TtsReader {
    draft: Draft,
    shared_states: Count,
    local_states: Count,
    /// The transition of the broadcast from one shared state to another.
    broadcasts: FxHashMap<[PlaceId; 2], usize>,
    /// For a transition and a local state, where all threads in that state go.
    goals: BTreeMap<(usize, PlaceId), PlaceId>,
}

pub fn read(text: &str) -> Parsed<Document> {
    let mut lines = content_lines(text);
    let mut reader = TtsReader::new(lines.next().unwrap_or(Cursor { text, at: text.len() }))?;
    let mut targets = Vec::new();
    for line in lines {
        if line.rest().contains('|') { targets.push(line) } else { reader.transition(line)? }
    }
    let TtsReader { mut draft, goals, .. } = reader;
    for ((transition, from), to) in goals.into_iter().filter(|&((_, from), to)| from != to) {
        draft.transitions[transition].special.push(SpecialArc::Move(from, to));
    }
    let mut document = draft.finish(Format::Tts)?;
    if !targets.is_empty() {
        let markings = markings(targets.into_iter(), &Names::new(&document.system.net))?;
        document.aim_at(StatedTarget::covering(markings))?;
    }
    Ok(document)
}

impl TtsReader {
    /// The first line has the numbers of shared and of local states.
    fn new(mut header: Cursor) -> Parsed<Self> {
        let span = header.at..header.text.len();
        let (shared_states, _) = number(&mut header)?;
        let (local_states, _) = number(&mut header)?;
        end_of_line(&mut header)?;
        if shared_states == 0 || local_states == 0 {
            let message = "there must be at least one shared and one local state";
            return Err(Diagnostic::error(message).at(&span));
        }
        let states = shared_states.checked_add(local_states).ok_or_else(|| too_large(&span))?;
        limits::check_nodes(states as usize, "places", &span)?;
        let mut draft = Draft::default();
        let shared = (0..shared_states).map(|n| format!("s{n}"));
        for name in shared.chain((0..local_states).map(|n| format!("l{n}"))) {
            draft.place(&name, &span)?;
        }
        draft.initial[0].tokens = 1;
        draft.initial[shared_states as usize] = Initial { tokens: 1, at_least: true };
        let (broadcasts, goals) = Default::default();
        Ok(Self { draft, shared_states, local_states, broadcasts, goals })
    }

    fn local(&self, line: &mut Cursor) -> Parsed<PlaceId> {
        Ok(PlaceId(self.shared_states + state(line, "local", self.local_states)?))
    }

    fn thread_state(&self, line: &mut Cursor) -> Parsed<ThreadState> {
        let shared = PlaceId(state(line, "shared", self.shared_states)?);
        Ok(ThreadState { shared, local: self.local(line)? })
    }

    fn transition(&mut self, mut line: Cursor) -> Parsed<()> {
        let span = &(line.at..line.text.len());
        let from = self.thread_state(&mut line)?;
        let Some(arrow) = ["->", "→", "+>", "~>"].into_iter().find(|arrow| line.eat(arrow))
        else {
            return Err(line.expected("`->`, `+>` or `~>`"));
        };
        let to = self.thread_state(&mut line)?;
        let taken = [from.shared, from.local];
        match arrow {
            "+>" => _ = self.add(&taken, &[to.shared, to.local, from.local], span)?,
            "~>" => {
                // No thread is active, so none need be there.
                let transition = match self.broadcasts.get(&[from.shared, to.shared]) {
                    Some(&earlier) => earlier,
                    None => self.add(&[from.shared], &[to.shared], span)?,
                };
                self.broadcasts.insert([from.shared, to.shared], transition);
                self.move_all(transition, from.local, to.local, span)?;
            }
            _ => {
                let transition = self.add(&taken, &[to.shared, to.local], span)?;
                while line.rest().contains("~>") {
                    let source = self.local(&mut line)?;
                    if !line.eat("~>") {
                        return Err(line.expected("`~>`"));
                    }
                    let goal = self.local(&mut line)?;
                    self.move_all(transition, source, goal, span)?;
                }
            }
        }
        end_of_line(&mut line)
    }

    fn add(&mut self, taken: &[PlaceId], given: &[PlaceId], span: &Span) -> Parsed<usize> {
        let transition = self.draft.transition(None, span)?;
        let arcs = &mut self.draft.transitions[transition];
        arcs.pre = taken.iter().map(|&place| (place, 1)).collect();
        arcs.post = given.iter().map(|&place| (place, 1)).collect();
        Ok(transition)
    }

    fn move_all(
        &mut self,
        transition: usize,
        from: PlaceId,
        to: PlaceId,
        span: &Span,
    ) -> Parsed<()> {
        if self.goals.insert((transition, from), to).is_none_or(|earlier| earlier == to) {
            return Ok(());
        }
        let state = from.0 - self.shared_states;
        let message =
            format!("a broadcast with several goals for the local state {state} is not supported");
        let help = "each thread would choose its own, and a transfer moves all to one place";
        Err(Diagnostic::unsupported(message).at(span).help(help))
    }
}

/// The number of one of the `count` states of a kind.
fn state(line: &mut Cursor, kind: &str, count: Count) -> Parsed<Count> {
    let (state, span) = number(line)?;
    if state >= count {
        let message = format!("there is no {kind} state {state}: the first line declares {count}");
        return Err(Diagnostic::error(message).about(Topic::UnknownName).at(&span));
    }
    Ok(state)
}

/// Reads a `.prop`: `shared|local,local`. Several lines are alternatives.
pub fn read_property(text: &str, names: &Names) -> Parsed<Vec<Marking>> {
    markings(content_lines(text), names)
}

fn markings<'a>(lines: impl Iterator<Item = Cursor<'a>>, names: &Names) -> Parsed<Vec<Marking>> {
    lines.map(|line| marking(line, names)).collect::<Parsed<_>>().map(crate::upward::minimal)
}

fn marking(mut line: Cursor, names: &Names) -> Parsed<Marking> {
    let token = |line: &mut Cursor, prefix: char| {
        let (state, span) = number(line)?;
        Parsed::Ok((names.place(&format!("{prefix}{state}"), &span)?, 1))
    };
    let mut entries = vec![token(&mut line, 's')?];
    if !line.eat("|") {
        return Err(line.expected("`|`"));
    }
    while !line.rest().trim_matches(is_blank).is_empty() && (entries.len() == 1 || line.eat(",")) {
        entries.push(token(&mut line, 'l')?);
    }
    end_of_line(&mut line)?;
    Marking::sum(entries).map_err(|_| too_large(&(line.at..line.at)))
}

/// A cursor at the start of each line that has content, which ends where that does.
fn content_lines(text: &str) -> impl Iterator<Item = Cursor<'_>> {
    lines(text).filter_map(|span| {
        let end = text[span.clone()].find('#').map_or(span.end, |at| span.start + at);
        let mut line = Cursor { text: &text[..end], at: span.start };
        line.eat_while(is_blank);
        line.peek().map(|_| line)
    })
}

fn number(line: &mut Cursor) -> Parsed<(Count, Span)> {
    line.eat_while(is_blank);
    let start = line.at;
    let digits = line.eat_while(|c| c.is_ascii_digit());
    if digits.is_empty() {
        return Err(line.expected("the number of a state"));
    }
    let span = start..line.at;
    line.eat_while(is_blank);
    Ok((parse_count(digits, &span)?, span))
}

fn end_of_line(line: &mut Cursor) -> Parsed<()> {
    line.eat_while(is_blank);
    line.peek().map_or(Ok(()), |_| Err(line.expected("the end of the line")))
}
