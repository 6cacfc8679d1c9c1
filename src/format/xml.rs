//! XML as the readers need it. Entities are never declared, so none is expanded or fetched.

use super::text::is_blank;
use super::{Diagnostic, Parsed, Span, limits};
use roxmltree::{Document, Node};
use std::borrow::Cow;

/// Checks the limits that the parser does not know, and blanks out what it would stumble on.
/// Every position stays where it was.
pub fn prepare(text: &str) -> Parsed<Cow<'_, str>> {
    let mut prepared = Cow::Borrowed(text);
    let mut blank =
        |span: Span| prepared.to_mut().replace_range(span.clone(), &" ".repeat(span.len()));
    let mut at = text.len() - text.trim_start_matches(is_blank).len();
    let (mut depth, mut places, mut transitions) = (0_usize, 0, 0);
    if at > 0 {
        blank(0..at);
    }
    while let Some(start) = text[at..].find('<').map(|offset| at + offset) {
        let rest = &text[start..];
        let closer = [("<!--", "-->"), ("<![CDATA[", "]]>"), ("<?", "?>")]
            .into_iter()
            .find(|pair| rest.starts_with(pair.0));
        let length = match closer {
            Some((_, closer)) => rest.find(closer).map(|offset| offset + closer.len()),
            None => tag_length(rest),
        };
        let Some(length) = length else { break };
        let (tag, span) = (&rest[..length], start..start + length);
        at = span.end;
        if tag.starts_with("<!DOCTYPE") && tag.contains('[') {
            let help = "entities are never expanded or fetched; save the file without them";
            return Err(Diagnostic::error("a DOCTYPE that declares XML entities is not supported")
                .at(&(start..start + 9))
                .help(help));
        } else if tag.starts_with("<!DOCTYPE") || tag.starts_with("<?xml") {
            blank(span);
        } else if tag.starts_with("</") {
            depth = depth.saturating_sub(1);
        } else if closer.is_none() {
            limits::check_depth(depth + 1, &span)?;
            depth += usize::from(!tag.ends_with("/>"));
            places += usize::from(tag.starts_with("<place id"));
            transitions += usize::from(tag.starts_with("<transition "));
            limits::check_nodes(places, "places", &span)?;
            limits::check_nodes(transitions, "transitions", &span)?;
        }
    }
    if prepared.contains('\u{A0}') {
        // Text pasted from a web page is indented with no-break spaces; both take two bytes.
        prepared = prepared.replace('\u{A0}', "  ").into();
    }
    Ok(prepared)
}

fn tag_length(rest: &str) -> Option<usize> {
    let mut quote = None;
    let end = rest.bytes().position(|byte| {
        match quote {
            None if byte == b'"' || byte == b'\'' => quote = Some(byte),
            Some(opener) if opener == byte => quote = None,
            _ => {}
        }
        quote.is_none() && byte == b'>'
    });
    end.map(|end| end + 1)
}

pub fn parse(prepared: &str) -> Parsed<Document<'_>> {
    Document::parse(prepared).map_err(|error| {
        let position = error.pos();
        let is_cut_off = matches!(
            error,
            roxmltree::Error::UnclosedRootNode | roxmltree::Error::UnexpectedEndOfStream
        );
        let line_start: usize =
            prepared.split_inclusive('\n').take(position.row as usize - 1).map(str::len).sum();
        let column = prepared[line_start..]
            .char_indices()
            .nth(position.col as usize - 1)
            .filter(|_| !is_cut_off);
        let at = column.map_or(prepared.len(), |(offset, _)| line_start + offset);
        Diagnostic::error(format!("the XML is not well-formed: {error}")).at(&(at..at))
    })
}

pub fn tag<'a>(node: Node<'a, '_>) -> &'a str {
    node.tag_name().name()
}

pub fn is(node: Node, name: &str) -> bool {
    tag(node).eq_ignore_ascii_case(name)
}

pub fn elements<'a, 'i>(node: Node<'a, 'i>) -> impl Iterator<Item = Node<'a, 'i>> {
    node.children().filter(Node::is_element)
}

pub fn child<'a, 'i>(node: Node<'a, 'i>, name: &str) -> Option<Node<'a, 'i>> {
    elements(node).find(|&child| is(child, name))
}

/// The element's own text, with each run of white space as one space.
pub fn text(node: Node) -> String {
    let whole: String =
        node.children().filter(Node::is_text).filter_map(|part| part.text()).collect();
    tidy(&whole)
}

pub fn tidy(text: &str) -> String {
    text.split(is_blank).filter(|word| !word.is_empty()).collect::<Vec<_>>().join(" ")
}

/// The `<name` that opens the element.
pub fn span(node: Node) -> Span {
    let start = node.range().start;
    let opening = &node.document().input_text()[start..];
    start..start + opening.find([' ', '>', '/', '\n', '\r', '\t']).unwrap_or(1)
}
