//! TINA's `.ndr` drawings: one node, edge or note to a line.

use super::tina::{ArcMark, Terminator, TinaReader, WrittenArc};
use crate::format::diagnostic::quoted;
use crate::format::text::is_blank;
use crate::format::{Diagnostic, Document, Format, Parsed, Span, Topic};
use crate::net::{Count, Layout, Node, Point, TransitionId};

/// The sides of a node on which a text may be drawn.
const ANCHORS: [&str; 9] = ["n", "nw", "w", "sw", "s", "se", "e", "ne", "c"];

/// Whether the line draws a place, a transition or a note.
pub fn is_node(line: &str) -> bool {
    let mut words = line.split(is_blank).filter(|word| !word.is_empty());
    words.next().is_some_and(|kind| ["p", "t", "n", "P", "T", "N"].contains(&kind))
        && words.take(2).filter(|word| decimal(word).is_some()).count() == 2
}

fn decimal(word: &str) -> Option<f64> {
    let is_numeral = word.starts_with(|c: char| c.is_ascii_digit() || c == '-' || c == '.');
    word.parse().ok().filter(|number: &f64| is_numeral && number.is_finite())
}

pub fn read(text: &str) -> Parsed<Document> {
    let mut drawing =
        NdrReader { reader: TinaReader::new(text, Terminator::Line), layout: Layout::new() };
    let mut edges = Vec::new();
    loop {
        drawing.reader.skip_lines();
        let before = drawing.reader.cursor.clone();
        match drawing.word().to_lowercase().as_str() {
            "" => break,
            "p" => drawing.place()?,
            "t" => drawing.transition()?,
            "e" => edges.push(drawing.edge()?),
            "n" => drawing.note()?,
            "h" => drawing.title()?,
            _ => return Err(before.expected("`p`, `t`, `e`, `n` or `h`")),
        }
        if !drawing.reader.is_at_end() {
            return Err(drawing.reader.cursor.expected("the end of the line"));
        }
    }
    for edge in edges {
        drawing.connect(edge)?;
    }
    let document = drawing.reader.draft.finish(Format::Ndr)?;
    // A hint may have turned transitions into "at least" starts, and so renumbered the others.
    let drawn = Node::all(&document.system.net).count();
    let layout = if drawn == drawing.layout.len() { drawing.layout } else { Layout::new() };
    Ok(Document { layout, ..document })
}

struct NdrReader<'a> {
    reader: TinaReader<'a>,
    layout: Layout,
}

/// It is connected last, since it may be drawn before its ends.
struct NdrEdge {
    source: EdgeEnd,
    target: EdgeEnd,
    mark: ArcMark,
    weight: Count,
    span: Span,
}

struct EdgeEnd {
    name: String,
    span: Span,
}

impl<'a> NdrReader<'a> {
    fn word(&mut self) -> &'a str {
        self.reader.skip();
        self.reader.cursor.eat_while(|c| !is_blank(c))
    }

    /// The next word, if `read` makes something of it.
    fn take<T>(&mut self, what: &str, read: impl Fn(&'a str) -> Option<T>) -> Parsed<T> {
        self.reader.skip();
        let before = self.reader.cursor.clone();
        read(self.word()).ok_or_else(|| before.expected(what))
    }

    /// Whether `read` succeeds here; nothing is passed if it does not.
    fn attempt(&mut self, read: impl Fn(&mut Self) -> Parsed<()>) -> bool {
        let start = self.reader.cursor.at;
        read(self).inspect_err(|_| self.reader.cursor.at = start).is_ok()
    }

    fn point(&mut self) -> Parsed<Point> {
        let pixel = |word| i32::try_from(decimal(word)?.round() as i64).ok();
        Ok([self.take("a coordinate", pixel)?, self.take("a coordinate", pixel)?])
    }

    fn anchor(&mut self) -> Parsed<()> {
        let is_anchor = |word: &str| ANCHORS.iter().any(|anchor| anchor.eq_ignore_ascii_case(word));
        self.take("an anchor such as `n` or `sw`", |word| is_anchor(word).then_some(()))
    }

    fn label(&mut self) -> Parsed<()> {
        if self.reader.is_at_end() {
            return Ok(());
        }
        self.reader.name()?;
        self.anchor()
    }

    fn place(&mut self) -> Parsed<()> {
        let (point, (name, span)) = (self.point()?, self.reader.node_name()?);
        if self.reader.draft.find_place(&name).is_some() {
            let message = format!("there is already a place {}", quoted(&name));
            return Err(Diagnostic::error(message).at(&span));
        }
        let (place, tokens) = (self.reader.draft.place(&name, &span)?, self.reader.count()?);
        self.reader.draft.add_tokens(place, tokens, &span)?;
        self.layout.insert(Node::Place(place), point);
        self.anchor()?;
        self.label()
    }

    fn transition(&mut self) -> Parsed<()> {
        let (point, (name, span)) = (self.point()?, self.reader.node_name()?);
        let index = self.reader.draft.transition(Some(&name), &span)?;
        self.layout.insert(Node::Transition(TransitionId(index as u32)), point);
        self.attempt(Self::anchor);
        // A minus sign makes a bound strict.
        let time = |word: &'a str| word.parse::<i64>().is_ok().then_some(word);
        let earliest = self.take("the earliest firing time", time)?;
        let latest = self.take("the latest firing time, or `w`", |word| {
            if word.eq_ignore_ascii_case("w") { Some("w") } else { time(word) }
        })?;
        if (earliest, latest) != ("0", "w") {
            self.reader.draft.note_once(Diagnostic::ignored("time intervals", &span));
        }
        self.anchor()?;
        self.label()
    }

    fn note(&mut self) -> Parsed<()> {
        self.point()?;
        self.reader.name()?;
        self.reader.annotation()
    }

    fn title(&mut self) -> Parsed<()> {
        self.reader.name()?;
        let is_size = |word| ["small", "normal", "large"].contains(&word).then_some(());
        if !self.reader.is_at_end() {
            self.take("`small`, `normal` or `large`", is_size)?;
            // The colour of the background may follow.
            self.reader.skip();
            if self.reader.cursor.peek() == Some('{') {
                self.reader.name()?;
            } else {
                self.word();
            }
        }
        Ok(())
    }

    /// The angle and radius with which a curved edge meets a node.
    fn bend(&mut self) -> Parsed<()> {
        self.take("an angle", decimal)?;
        self.take("a radius", decimal).map(drop)
    }

    fn end(&mut self) -> Parsed<EdgeEnd> {
        self.reader.node_name().map(|(name, span)| EdgeEnd { name: name.into_owned(), span })
    }

    fn edge(&mut self) -> Parsed<NdrEdge> {
        let source = self.end()?;
        // A node may be named by a number, so only the second bend shows that the edge is curved.
        let start = self.reader.cursor.at;
        let is_curved = self.attempt(|drawing| {
            drawing.bend()?;
            drawing.end()?;
            drawing.bend()
        });
        self.reader.cursor.at = start;
        if is_curved {
            self.bend()?;
        }
        let target = self.end()?;
        if is_curved {
            self.bend()?;
        }
        self.reader.skip();
        let mark = ArcMark::eat(&mut self.reader.cursor).unwrap_or(ArcMark::Ordinary);
        let (weight, span) = (self.reader.count()?, source.span.start..self.reader.cursor.at);
        self.anchor()?;
        Ok(NdrEdge { source, target, mark, weight, span })
    }

    fn node(&self, EdgeEnd { name, span }: &EdgeEnd) -> Parsed<Node> {
        let (draft, shown) = (&self.reader.draft, quoted(name));
        match (draft.find_place(name), draft.find_transition(name)) {
            (Some(place), None) => Ok(Node::Place(place)),
            (None, Some(index)) => Ok(Node::Transition(TransitionId(index as u32))),
            (None, None) => {
                let message = format!("the drawing has no node {shown}");
                Err(Diagnostic::error(message).about(Topic::UnknownName).at(span))
            }
            (Some(_), Some(_)) => {
                Err(Diagnostic::error(format!("{shown} is both a place and a transition")).at(span))
            }
        }
    }

    fn connect(&mut self, NdrEdge { source, target, mark, weight, span }: NdrEdge) -> Parsed<()> {
        let (place, transition, is_input) = match (self.node(&source)?, self.node(&target)?) {
            (Node::Place(place), Node::Transition(id)) => (place, id.index(), true),
            (Node::Transition(id), Node::Place(place)) => (place, id.index(), false),
            (Node::Transition(_), Node::Transition(_)) => {
                self.reader.draft.note_once(Diagnostic::ignored("priorities", &span));
                return Ok(());
            }
            (Node::Place(_), Node::Place(_)) => {
                return Err(Diagnostic::error("an edge cannot join two places").at(&span));
            }
        };
        self.reader.add_arc(&WrittenArc { place, transition, is_input, mark, weight, span })
    }
}
