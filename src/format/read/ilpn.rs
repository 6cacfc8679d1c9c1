//! The nets of I ♥ Petri nets: a text with `.places`, `.transitions` and `.arcs`, and its JSON form.

use super::draft::Draft;
use crate::format::diagnostic::quoted;
use crate::format::text::{is_blank, lines, parse_count};
use crate::format::{Diagnostic, Document, Format, Parsed, Span};
use crate::net::{Count, Node};
use serde_json::{Map, Value};

/// It is connected last, since its section may come before those of its ends.
struct TextArc<'a> {
    ends: [&'a str; 2],
    weight: Count,
    span: Span,
}

pub fn opens_net(text: &str) -> bool {
    if text.trim_start_matches(is_blank).starts_with('{') {
        return ["\"places\"", "\"transitions\""].iter().all(|key| text.contains(key))
            && json(text).is_ok_and(|net| {
                ["places", "transitions"].iter().all(|key| ids(&net, key).is_some())
            });
    }
    let has = |section| lines(text).any(|line| text[line].trim_matches(is_blank) == section);
    has(".type pn") && has(".arcs") && !has(".flows")
}

pub fn read(text: &str) -> Parsed<Document> {
    if text.trim_start_matches(is_blank).starts_with('{') {
        read_json(text)
    } else {
        read_text(text)
    }
}

fn read_text(text: &str) -> Parsed<Document> {
    let (mut draft, mut section, mut arcs) = (Draft::default(), "", Vec::new());
    for span in lines(text) {
        let words: Vec<&str> =
            text[span.clone()].split(is_blank).filter(|word| !word.is_empty()).collect();
        let expected = |form: &str| Err(Diagnostic::error(format!("expected {form}")).at(&span));
        match (section, &words[..]) {
            (_, [] | [".type", "pn"]) => {}
            (_, [name @ (".places" | ".transitions" | ".arcs")]) => section = name,
            (_, [other, ..]) if other.starts_with('.') => {
                return expected("`.places`, `.transitions` or `.arcs`");
            }
            (".places", [id, tokens]) => place(&mut draft, id, parse_count(tokens, &span)?, &span)?,
            (".places", _) => return expected("a place and its tokens, as in `p1 2`"),
            (".transitions", [id, label @ ..]) => {
                transition(&mut draft, id, &label.join(" "), &span)?
            }
            (".arcs", [from, to]) => arcs.push(TextArc { ends: [from, to], weight: 1, span }),
            (".arcs", [from, to, weight]) => {
                arcs.push(TextArc { ends: [from, to], weight: parse_count(weight, &span)?, span })
            }
            (".arcs", _) => {
                return expected("an arc's two ends and perhaps its weight, as in `p1 t1 2`");
            }
            _ => return expected("`.places`, `.transitions` or `.arcs`"),
        }
    }
    for TextArc { ends, weight, span } in arcs {
        arc(&mut draft, ends, weight, &span)?;
    }
    finish(draft)
}

fn place(draft: &mut Draft, id: &str, tokens: Count, span: &Span) -> Parsed<()> {
    check_new(draft, id, span)?;
    let place = draft.place(id, span)?;
    draft.add_tokens(place, tokens, span)
}

fn transition(draft: &mut Draft, id: &str, label: &str, span: &Span) -> Parsed<()> {
    check_new(draft, id, span)?;
    let index = draft.transition(Some(id), span)?;
    if let Some(name) = &mut draft.transitions[index].name {
        name.label =
            (!label.is_empty() && label != id).then(|| label.replace(char::is_control, " "));
    }
    Ok(())
}

fn check_new(draft: &Draft, id: &str, span: &Span) -> Parsed<()> {
    if id.is_empty() || draft.find_place(id).is_some() || draft.find_transition(id).is_some() {
        return Err(
            Diagnostic::error(format!("the id {} is empty, or used twice", quoted(id))).at(span)
        );
    }
    Ok(())
}

fn arc(draft: &mut Draft, [from, to]: [&str; 2], weight: Count, span: &Span) -> Parsed<()> {
    match (draft.find_transition(from), draft.find_transition(to)) {
        (None, Some(index)) => {
            let place = draft.declared_place(from, span)?;
            draft.transitions[index].pre.push((place, weight));
        }
        (Some(index), None) => {
            let place = draft.declared_place(to, span)?;
            draft.transitions[index].post.push((place, weight));
        }
        _ => {
            let message = format!(
                "the arc from {} to {} joins no place and transition",
                quoted(from),
                quoted(to)
            );
            return Err(Diagnostic::error(message).at(span));
        }
    }
    Ok(())
}

fn finish(mut draft: Draft) -> Parsed<Document> {
    draft.tell_labels_apart();
    draft.finish(Format::Ilpn)
}

fn json(text: &str) -> serde_json::Result<Map<String, Value>> {
    serde_json::from_str(text.trim_matches(is_blank))
}

fn ids<'j>(net: &'j Map<String, Value>, key: &str) -> Option<Vec<&'j str>> {
    net.get(key)?.as_array()?.iter().map(Value::as_str).collect()
}

fn read_json(text: &str) -> Parsed<Document> {
    let net =
        json(text).map_err(|error| Diagnostic::error(format!("this JSON is damaged: {error}")))?;
    // The JSON parser keeps no positions, so an error points at the key of its part.
    let part =
        |key: &str| text.find(&format!("\"{key}\"")).map_or(0..0, |at| at..at + key.len() + 2);
    let odd = |key: &str| {
        Diagnostic::error(format!("{} is not as I ♥ Petri nets writes it", quoted(key)))
            .at(&part(key))
    };
    let (mut draft, none) = (Draft::default(), Map::new());
    let table = |key: &str| {
        net.get(key)
            .filter(|it| !it.is_null())
            .map_or(Some(&none), Value::as_object)
            .ok_or_else(|| odd(key))
    };
    let known =
        ["places", "transitions", "arcs", "actions", "labels", "marking", "layout", "$schema"];
    if let Some(key) = net.keys().find(|key| !known.contains(&key.as_str())) {
        return Err(odd(key).help("another editor may have written this file; export PNML from it"));
    }
    let [places, transitions, marking, arcs] =
        ["places", "transitions", "marking", "arcs"].map(part);
    for id in ids(&net, "places").ok_or_else(|| odd("places"))? {
        place(&mut draft, id, 0, &places)?;
    }
    for id in ids(&net, "transitions").ok_or_else(|| odd("transitions"))? {
        let label = table("labels")?.get(id).and_then(Value::as_str);
        transition(&mut draft, id, label.unwrap_or_default(), &transitions)?;
    }
    for (id, tokens) in table("marking")? {
        draft.add_tokens(
            draft.declared_place(id, &marking)?,
            parse_count(&tokens.to_string(), &marking)?,
            &marking,
        )?;
    }
    for (ends, weight) in table("arcs")? {
        let (from, to) = ends.split_once(',').ok_or_else(|| odd("arcs"))?;
        arc(&mut draft, [from.trim(), to.trim()], parse_count(&weight.to_string(), &arcs)?, &arcs)?;
    }
    let (mut document, layout) = (finish(draft)?, table("layout")?);
    let position = |node: Node| {
        let at = layout.get(&node.name(&document.system.net).id)?;
        let [x, y] = ["x", "y"].map(|axis| at.get(axis)?.as_f64().filter(|it| it.abs() < 1e8));
        Some((node, [x? as i32, y? as i32]))
    };
    document.layout = Node::all(&document.system.net).filter_map(position).collect();
    Ok(document)
}
