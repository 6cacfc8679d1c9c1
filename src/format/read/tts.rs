//! BFC's thread transition systems. Shared state n is the place `sn`, and local state n is `ln`.

use super::draft::Draft;
use crate::format::text::{Cursor, is_blank, lines, parse_count, too_large};
use crate::format::{Diagnostic, Document, Format, Names, Parsed, Span, Topic, limits};
use crate::net::{Count, Initial, Marking, PlaceId, SpecialArc};

pub fn read(text: &str) -> Parsed<Document> {
    let mut draft = Draft::default();
    let mut lines = content_lines(text);
    let mut header = lines.next().unwrap_or(Cursor { text, at: text.len() });
    let span = header.at..header.text.len();
    let (shared, local) = (number(&mut header)?.0, number(&mut header)?.0);
    end_of_line(&mut header)?;
    if shared == 0 || local == 0 {
        return Err(
            Diagnostic::error("there must be at least one shared and one local state").at(&span)
        );
    }
    let states = shared.checked_add(local).ok_or_else(|| too_large(&span))?;
    limits::check_nodes(states as usize, "places", &span)?;
    for name in (0..shared).map(|n| format!("s{n}")).chain((0..local).map(|n| format!("l{n}"))) {
        draft.place(&name, &span)?;
    }
    draft.initial[0].tokens = 1;
    draft.initial[shared as usize] = Initial { tokens: 1, at_least: true };

    let state = |line: &mut Cursor, kind: &str, first: Count, count: Count| {
        let (state, span) = number(line)?;
        let error = || {
            Diagnostic::error(format!(
                "there is no {kind} state {state}: the first line declares {count}"
            ))
            .about(Topic::UnknownName)
            .at(&span)
        };
        if state < count { Ok((PlaceId(first + state), 1)) } else { Err(error()) }
    };
    let pair = |line: &mut Cursor| {
        Ok::<_, Diagnostic>(vec![
            state(line, "shared", 0, shared)?,
            state(line, "local", shared, local)?,
        ])
    };
    for mut line in lines {
        let span = line.at..line.text.len();
        let index = draft.transition(None, &span)?;
        let (mut pre, mut moves) = (pair(&mut line)?, Vec::new());
        let (spawns, is_transfer) = (line.eat("+>"), line.eat("~>"));
        if !spawns && !is_transfer && !line.eat_any(&["->", "→"]) {
            return Err(line.expected("`->`, `+>` or `~>`"));
        }
        let mut post = pair(&mut line)?;
        post.extend(spawns.then_some(pre[1]));
        if is_transfer {
            // No thread is active, so none need be there.
            moves.extend(pre.pop().zip(post.pop()).map(|(from, to)| (from.0, to.0)));
        }
        while !spawns && !is_transfer && line.rest().contains("~>") {
            let from = state(&mut line, "local", shared, local)?.0;
            if !line.eat("~>") {
                return Err(line.expected("`~>`"));
            }
            moves.push((from, state(&mut line, "local", shared, local)?.0));
        }
        end_of_line(&mut line)?;
        moves.sort_unstable();
        moves.dedup();
        if let Some(pair) = moves.windows(2).find(|pair| pair[0].0 == pair[1].0) {
            let state = pair[0].0.0 - shared;
            let message = format!(
                "a broadcast with several goals for the local state {state} is not supported"
            );
            let help = "each thread would choose its own, and a transfer moves all to one place";
            return Err(Diagnostic::unsupported(message).at(&span).help(help));
        }
        let moves = moves.into_iter().filter(|(from, to)| from != to);
        let arcs = &mut draft.transitions[index];
        (arcs.pre, arcs.post) = (pre, post);
        arcs.special = moves.map(|(from, to)| SpecialArc::Move(from, to)).collect();
    }
    draft.finish(Format::Tts)
}

/// Reads a `.prop`: `shared|local,local`. Several lines are alternatives.
pub fn read_property(text: &str, names: &Names) -> Parsed<Vec<Marking>> {
    let token = |line: &mut Cursor, prefix: char| {
        let (state, span) = number(line)?;
        Ok::<_, Diagnostic>((names.place(&format!("{prefix}{state}"), &span)?, 1))
    };
    let target = |mut line: Cursor| {
        let mut entries = vec![token(&mut line, 's')?];
        if !line.eat("|") {
            return Err(line.expected("`|`"));
        }
        while !line.rest().trim_matches(is_blank).is_empty()
            && (entries.len() == 1 || line.eat(","))
        {
            entries.push(token(&mut line, 'l')?);
        }
        end_of_line(&mut line)?;
        Marking::sum(entries).map_err(|_| too_large(&(line.at..line.at)))
    };
    content_lines(text).map(target).collect::<Parsed<_>>().map(crate::upward::minimal)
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
