//! Makes a document of a `.petri` text: first its net, then its drawing, and last its target.

use super::family::{Unfolding, is_family};
use super::lexer::Lexer;
use super::outline::{Mention, Outline, StatementKind};
use super::statements::{KnownPlaces, Reader};
use super::target::{TargetParser, target_of};
use super::{advice, claim, doubts, drawing};
use crate::format::diagnostic::quoted;
use crate::format::text::{is_line_break, unfence};
use crate::format::{Diagnostic, Document, Format, Names, Parsed, Unfolded, limits};
use crate::net::{OrderSource, VectorOrder};
use rustc_hash::FxHashSet;

/// A text with no such comment is version 1.
const VERSION_MARK: &str = "# petri-version:";

pub fn read(text: &str) -> Parsed<Document> {
    let text = &*unfence(text);
    if !is_family(text) {
        return parse(text, false, None).map(|(document, _)| document);
    }
    check_version(text)?;
    let unfolding = Unfolding::read(text)?;
    let (mut document, _) =
        parse(&unfolding.text, false, Some(&unfolding)).map_err(|error| unfolding.trace(error))?;
    // A layout may name the members that another value of a parameter makes.
    let notes = document.notes.into_iter().filter(|note| !note.message.starts_with(drawing::STRAY));
    document.notes = notes.map(|note| unfolding.trace(note)).collect();
    for line in &mut document.claim_lines {
        line.span = unfolding.origin(line.span.start);
    }
    Ok(document)
}

/// For a text without parameters and loops.
pub fn read_with_outline(text: &str) -> Parsed<(Document, Outline)> {
    parse(&unfence(text), true, None)
}

fn parse(
    text: &str,
    is_outlined: bool,
    unfolding: Option<&Unfolding>,
) -> Parsed<(Document, Outline)> {
    check_version(text)?;
    limits::check_transition_lines(text, |line, at| {
        line.split(['#', '"', '“']).next()?.contains("->").then_some(at)
    })?;
    let mut reader = Reader::run(text, is_outlined, None)?;
    let known;
    if reader.summed.is_some() {
        // A sum over a family counts the members that come later, too.
        known = std::mem::take(&mut reader.draft.places);
        reader = Reader::run(text, is_outlined, Some(KnownPlaces::new(&known)))?;
    }
    let Reader {
        mut draft,
        mut outline,
        positions,
        start,
        mut declared,
        limited,
        labellings,
        lanes,
        ..
    } = reader;
    let mut seen = FxHashSet::default();
    declared.retain(|&place| seen.insert(place));
    let is_complete = !declared.is_empty() && declared.len() == draft.places.len();
    draft.stated_order = is_complete.then_some(declared);
    outline.vectors.extend(start.vector_spans());
    let order = || VectorOrder::new(&draft.places, draft.stated_order.as_deref());
    for (place, initial) in start.finish(&draft.places, order)? {
        draft.initial[place.index()] = initial;
    }
    for arcs in &draft.transitions {
        if let Some(name) = arcs.name.as_ref().filter(|name| draft.find_place(&name.id).is_some()) {
            let message = format!("{} names both a place and a transition", quoted(&name.id));
            return Err(Diagnostic::error(message).at(&arcs.span).help("rename one of them"));
        }
    }
    draft.notes.extend(doubts::warnings(&draft, text));
    for labelling in labellings {
        let node = labelling.apply(&mut draft);
        outline.mentions.extend(node.map(|node| Mention { node, span: labelling.span }));
    }
    draft.tell_labels_apart();
    if !limited.is_empty() {
        let own = VectorOrder::new(&draft.places, draft.stated_order.as_deref());
        draft.add_complements(&limited, |_| false)?;
        let all = own.places.into_iter().chain(draft.helpers.iter().map(|helper| helper.place()));
        draft.stated_order = (own.source != OrderSource::File).then(|| all.collect());
    }
    let unfolded = unfolding.map(|unfolding| Unfolded {
        parameters: unfolding.parameters().to_vec(),
        origins: draft.origins().map(|at| unfolding.origin(at).start as u32).collect(),
        wraps_round: unfolding.wraps_round(),
        ..Unfolded::default()
    });
    let mut document = Document { unfolded, ..draft.finish(Format::Petri)? };
    super::lanes::apply(lanes, &mut document, &mut outline)?;
    drawing::apply(positions, &mut document, &mut outline);
    read_targets(text, &mut document, &mut outline)?;
    claim::read_statements(text, &mut document, &mut outline)?;
    Ok((document, outline))
}

fn check_version(text: &str) -> Parsed<()> {
    let line = text.split(is_line_break).next().unwrap_or_default();
    match line.strip_prefix(VERSION_MARK).map(str::trim) {
        None | Some("1") => Ok(()),
        Some(other) => {
            let message = format!(
                "this is version {} of the notation, which needs a newer Petricover",
                quoted(other)
            );
            Err(Diagnostic::error(message).at(&(0..line.len())))
        }
    }
}

/// Targets are read last, since they may name places that come later.
fn read_targets(text: &str, document: &mut Document, outline: &mut Outline) -> Parsed<()> {
    let names = Names::new(&document.system.net);
    let starts: Vec<usize> = outline.spans_of(StatementKind::Target).map(|it| it.start).collect();
    let mut parser = TargetParser::new(Lexer::new("", 0)?, &names, outline);
    for start in starts {
        parser.lexer = Lexer::new(text, start)?;
        // The keyword and its colon.
        parser.lexer.advance()?;
        parser.lexer.advance()?;
        if !parser.lexer.is_at_end_of_line() {
            parser.line().map_err(|error| advice::on_expression(error, text, &names))?;
        }
    }
    if !outline.target_lines.is_empty() {
        document.aim_at(target_of(outline.target_lines.clone(), &names)?)?;
    }
    Ok(())
}
