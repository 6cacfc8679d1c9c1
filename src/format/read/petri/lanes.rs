//! `lane writer: idle, wait, crit` says that these places are one process.

use super::lexer::{Lexer, Token};
use super::outline::{Mention, Outline};
use crate::format::diagnostic::quoted;
use crate::format::text::normalise;
use crate::format::{Diagnostic, Document, Names, Parsed, Severity, Span};
use crate::net::{Node, PlaceId};
use crate::structure::StatedLane;
use rustc_hash::FxHashMap;

pub struct LaneLine {
    name: String,
    /// Places, or families of them.
    members: Vec<(String, Span)>,
}

/// A place and a transition may still be called `lane`, since neither is followed by a name.
pub fn is_at_lane(lexer: &Lexer) -> bool {
    lexer.is_word("lane")
        && lexer.peek().is_ok_and(|next| next.is_name() && next.is_followed_by(':'))
}

pub fn read_line(lexer: &mut Lexer) -> Parsed<LaneLine> {
    let help = |error: Diagnostic| error.help("write it as in `lane writer: idle, wait, crit`");
    lexer.advance()?;
    let (name, _) = lexer.name("the name of a lane")?;
    lexer.advance()?;
    let mut members = Vec::new();
    while !lexer.is_at_end_of_line() {
        let (member, span) = lexer.name("the name of a place").map_err(help)?;
        members.push((member.into_owned(), span));
        if !lexer.is_at_end_of_line() {
            lexer.require(&Token::Symbol(','), "`,` or the end of the line").map_err(help)?;
        }
    }
    Ok(LaneLine { name: normalise(&name).replace(char::is_control, " "), members })
}

/// Lines with one name add up. A lane creates no place, so one that the net lacks gets a warning.
pub fn apply(lines: Vec<LaneLine>, document: &mut Document, outline: &mut Outline) -> Parsed<()> {
    if lines.is_empty() {
        return Ok(());
    }
    let net = document.drawn_net();
    let (names, mut lanes) = (Names::new(&net), Vec::new());
    let mut lane_called: FxHashMap<&str, usize> = FxHashMap::default();
    let mut name_of_lane_with: FxHashMap<PlaceId, &str> = FxHashMap::default();
    for LaneLine { name, members } in &lines {
        let lane = *lane_called.entry(name).or_insert_with(|| {
            lanes.push(StatedLane { name: Some(name.clone()), places: Vec::new() });
            lanes.len() - 1
        });
        for (member, span) in members {
            let places = names.places(member, span).unwrap_or_else(|unknown| {
                document.notes.push(unknown.with(|it| it.severity = Severity::Warning));
                Vec::new()
            });
            for place in places {
                let id = &net.place(place).id;
                match name_of_lane_with.insert(place, name) {
                    None => lanes[lane].places.push(place),
                    Some(other) if other == name => {}
                    Some(other) => {
                        let message =
                            format!("{} is in the lane {} already", quoted(id), quoted(other));
                        return Err(Diagnostic::error(message)
                            .at(span)
                            .help("a place has one lane"));
                    }
                }
                if *id == normalise(member) {
                    outline.mentions.push(Mention { node: Node::Place(place), span: span.clone() });
                }
            }
        }
    }
    lanes.retain(|lane| !lane.places.is_empty());
    document.lanes = lanes;
    Ok(())
}
