//! Goes through a net's pages, and through what they hold beside nodes and arcs.

use super::collection::Page;
use super::{PnmlReader, harmless, labels};
use crate::format::diagnostic::quoted;
use crate::format::xml::{Stream, Tag};
use crate::format::{Diagnostic, Parsed};

impl<'a> PnmlReader<'a> {
    /// Reads `<net>` or `<page>`.
    pub(super) fn page(&mut self, tag: Tag<'a>, parent: Option<usize>) -> Parsed<()> {
        let number = self.open_page(tag, parent)?;
        while let Some(child) = self.stream.next_child()? {
            let is_arc = is_arc(child);
            if is_arc || NODES.iter().any(|name| child.is(name)) {
                self.stream.load(child, &mut self.tree)?;
                let element = self.tree.root();
                if is_arc {
                    self.found.arc(element)?;
                } else if child.is("place") {
                    self.found.place(element, number)?;
                } else if child.is("transition") {
                    self.found.pages[number].is_filled_net = tag.is("net");
                    self.found.transition(element, number)?;
                } else {
                    self.found.reference(element)?;
                }
                self.found.ledger.audit(element)?;
            } else if child.is("page") || child.is("net") {
                self.page(child, Some(number))?;
            } else {
                self.annotation(child, tag)?;
            }
        }
        Ok(())
    }

    fn open_page(&mut self, tag: Tag<'a>, parent: Option<usize>) -> Parsed<usize> {
        self.stream.load_start(tag, &mut self.tree);
        let (element, found) = (self.tree.root(), &mut self.found);
        if let Some(kind) = element.attribute("type") {
            found.high_level.note_net_type(&kind, &tag.span());
        }
        let is_subprocess =
            parent.is_some_and(|parent| tag.is("net") || found.pages[parent].is_subprocess);
        let id = element.attribute("id").map(|id| found.symbols.intern(id));
        found.pages.push(Page { parent, id, is_subprocess, is_filled_net: false });
        found.ledger.audit(element)?;
        Ok(found.pages.len() - 1)
    }

    /// Reads a child of a page, or of the file, that is no node, arc or page.
    pub(super) fn annotation(&mut self, tag: Tag<'a>, holder: Tag<'a>) -> Parsed<()> {
        let tool = tag.is("toolspecific").then(|| self.stream.attribute("tool")).flatten();
        if tool.as_deref().is_some_and(harmless::is_tool) {
            return self.stream.skim(tag);
        }
        if tag.is("instance") || tag.is("interface") {
            let message = format!("a module's <{}> is not supported", tag.name);
            let help = "its nodes depend on other modules; export the flattened net";
            return Err(Diagnostic::unsupported(message).at(&tag.span()).help(help));
        }
        if !ANNOTATIONS.iter().any(|name| tag.is(name)) {
            let is_placed = tag.is("token") && self.stream.attribute("place").is_some();
            let [name, value] = ["name", "value"]
                .map(|it| self.stream.attribute(it).filter(|_| tag.is("constant")));
            self.found
                .counts
                .constants
                .extend(name.zip(value).map(|it| (it.0.into(), it.1.into())));
            let has_content =
                self.stream.skip(|stream, inner| refuse_hidden_node(stream, inner, tag))?;
            if is_placed || has_content && !harmless::is_on_page(tag) {
                let what = format!("the element {} in <{}>", quoted(tag.name), holder.name);
                self.found.ledger.report(what, None, &tag.span());
            }
            return Ok(());
        }
        self.stream.load(tag, &mut self.tree)?;
        let (element, found) = (self.tree.root(), &mut self.found);
        if tag.is("name") {
            labels::text_of(element);
        } else if tag.is("toolspecific") {
            found.page_tool(element);
        } else if tag.is("finalmarkings") {
            found.final_markings(element);
        } else if tag.is("feature") {
            found.tapaal_features(element);
        } else {
            found.high_level.declare(element);
        }
        found.ledger.audit(element)
    }
}

const NODES: [&str; 4] = ["place", "transition", "referencePlace", "referenceTransition"];
const ANNOTATIONS: [&str; 5] = ["name", "toolspecific", "finalmarkings", "feature", "declaration"];

/// TAPAAL puts the kind of an arc in its tag, as in `<inputArc>`.
fn is_arc(tag: Tag) -> bool {
    let ending = tag.name.as_bytes().last_chunk::<3>();
    !tag.is_foreign && ending.is_some_and(|ending| ending.eq_ignore_ascii_case(b"arc"))
}

/// An element that we pass over must not hide a part of the net.
fn refuse_hidden_node(stream: &Stream, inner: Tag, outer: Tag) -> Parsed<()> {
    let has = |attribute| stream.attribute(attribute).is_some();
    if (is_arc(inner) && has("source")) || (NODES.iter().any(|name| inner.is(name)) && has("id")) {
        let [inner_name, outer_name] = [inner, outer].map(|tag| quoted(tag.name).replace('`', ""));
        let message = format!("a <{inner_name}> inside <{outer_name}> is not supported");
        let help = "nodes and arcs belong directly in a <net> or a <page>";
        return Err(Diagnostic::unsupported(message).at(&inner.span()).help(help));
    }
    Ok(())
}
