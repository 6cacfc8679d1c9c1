//! The items of a `layout:` line: `a 0 0`, `a 0 0 label 0 -30` and `a -> t via 0 40`.

use super::lexer::{Lexer, Token};
use super::outline::{Mention, Outline};
use super::spelling::spell;
use crate::format::diagnostic::quoted;
use crate::format::text::normalise;
use crate::format::{Diagnostic, Document, Parsed, Span};
use crate::net::{Adjustments, ArcKey, Layout, Node, Point};
use rustc_hash::FxHashMap;

const FURTHEST_COORDINATE: f64 = 1e8;

pub const STRAY: &str = "the layout names";

type WrittenName = (String, Span);

pub enum Item {
    Node { name: WrittenName, at: Option<Point>, label: Option<Point> },
    Arc { ends: [WrittenName; 2], via: Vec<Point> },
}

pub fn read_item(lexer: &mut Lexer) -> Parsed<Item> {
    let name = mention(lexer)?;
    if lexer.eat(&Token::Arrow)? {
        let ends = [name, mention(lexer)?];
        if !lexer.is_word("via") {
            return Err(lexer.expected("`via`").help("an arc is bent as in `a -> t via 0 40`"));
        }
        lexer.advance()?;
        let mut via = vec![point(lexer)?];
        while matches!(lexer.token, Token::Number(_) | Token::Symbol('-')) {
            via.push(point(lexer)?);
        }
        return Ok(Item::Arc { ends, via });
    }
    let at = if lexer.is_word("label") { None } else { Some(point(lexer)?) };
    let label = lexer.is_word("label").then(|| lexer.advance().and_then(|()| point(lexer)));
    Ok(Item::Node { name, at, label: label.transpose()? })
}

fn mention(lexer: &mut Lexer) -> Parsed<WrittenName> {
    lexer.name("the name of a place or transition").map(|(name, span)| (name.into_owned(), span))
}

fn point(lexer: &mut Lexer) -> Parsed<Point> {
    Ok([coordinate(lexer)?, coordinate(lexer)?])
}

fn coordinate(lexer: &mut Lexer) -> Parsed<i32> {
    let sign = if lexer.eat_symbol('-')? { -1.0 } else { 1.0 };
    let value = if let Token::Number(digits) = lexer.token { digits.parse().ok() } else { None };
    let value = value.filter(|&value: &f64| value <= FURTHEST_COORDINATE);
    let value = value.ok_or_else(|| lexer.expected("a coordinate of up to eight digits"))?;
    lexer.advance()?;
    Ok((sign * value).round() as i32)
}

/// An item about something that the net lacks is passed over, and the first gets a note.
pub fn apply(items: Vec<Item>, document: &mut Document, outline: &mut Outline) {
    let (net, Document { layout, adjustments, notes, .. }) = (&document.drawn_net(), document);
    let all = Node::all(net).take_while(|_| !items.is_empty());
    let nodes: FxHashMap<&str, Node> = all.map(|node| (node.name(net).id.as_str(), node)).collect();
    let stray = |what: String, span: &Span| {
        Diagnostic::note(format!("{STRAY} {what}, which is not in the net")).at(span)
    };
    let mut find = |(name, span): &WrittenName| {
        let node = *nodes.get(&*normalise(name)).ok_or_else(|| stray(quoted(name), span))?;
        outline.mentions.push(Mention { node, span: span.clone() });
        Ok(node)
    };
    let mut apply = |item: Item| -> Parsed<()> {
        match item {
            Item::Node { name, at, label } => {
                let node = find(&name)?;
                layout.extend(at.map(|at| (node, at)));
                adjustments.labels.extend(label.map(|offset| (node, offset)));
            }
            Item::Arc { ends: [from, to], via } => {
                let arc = ArcKey::between(find(&from)?, find(&to)?)
                    .filter(|&arc| net.transition(arc.transition).has_line(arc));
                let what = || format!("an arc from {} to {}", quoted(&from.0), quoted(&to.0));
                let span = from.1.start..to.1.end;
                let arc = arc.ok_or_else(|| stray(what(), &span))?;
                outline.bends.push((arc, span));
                adjustments.bends.insert(arc, via);
            }
        }
        Ok(())
    };
    let mut first_stray = None;
    for item in items {
        first_stray = first_stray.or(apply(item).err());
    }
    notes.extend(first_stray);
}

/// The items that say all this.
pub fn spell_layout<'a>(
    layout: &Layout,
    Adjustments { bends, labels }: &Adjustments,
    name: &dyn Fn(Node) -> &'a str,
) -> Vec<String> {
    let point = |[x, y]: &Point| format!(" {x} {y}");
    let mut items = Vec::new();
    for node in layout.keys().chain(labels.keys().filter(|node| !layout.contains_key(node))) {
        let at = layout.get(node).map(point).unwrap_or_default();
        let label = labels.get(node).map(|offset| format!(" label{}", point(offset)));
        items.push(format!("{}{at}{}", spell(name(*node)), label.unwrap_or_default()));
    }
    for (arc, via) in bends {
        let [from, to] = arc.ends().map(|end| spell(name(end)));
        items.push(format!("{from} -> {to} via{}", via.iter().map(point).collect::<String>()));
    }
    items
}
