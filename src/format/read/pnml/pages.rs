//! Goes through a file's nets and pages, and through what they hold beside nodes and arcs.

use super::components::Components;
use super::elements::ElementReader;
use super::{harmless, labels};
use crate::format::diagnostic::quoted;
use crate::format::read::collection::{Page, PageId};
use crate::format::read::several_nets::{self, ListedNet};
use crate::format::xml::{self, ElementTree, Stream, Tag};
use crate::format::{Diagnostic, Document, Format, Parsed};

const NODES: [&str; 4] = ["place", "transition", "referencePlace", "referenceTransition"];
const ANNOTATIONS: [&str; 6] =
    ["name", "toolspecific", "finalmarkings", "feature", "declaration", "shared-place"];

struct PnmlReader<'a> {
    stream: Stream<'a>,
    /// The element at hand.
    tree: ElementTree<'a>,
    elements: ElementReader<'a>,
    wanted_net: Option<&'a str>,
    /// Those that are not marked as inactive.
    nets: Vec<ListedNet>,
    has_read_net: bool,
    /// In a file of TAPAAL, all active nets together are the net.
    components: Option<&'a Components>,
}

/// `net_id` picks one net of several.
pub fn read(text: &str, net_id: Option<&str>) -> Parsed<Document> {
    let text = xml::with_plain_spaces(text);
    let components = match (Components::of(&text)?, net_id) {
        (Some(components), Some(_)) if !components.are_joined() => None,
        (Some(_), Some(_)) => {
            let message = "TAPAAL components that share nodes cannot be read one by one";
            let help = "leave --net out, or write active=\"false\" in the other <net> tags";
            return Err(Diagnostic::unsupported(message).help(help));
        }
        (components, None) | (components @ None, _) => components,
    };
    let (stream, root) = Stream::open(&text)?;
    let mut reader = PnmlReader {
        stream,
        tree: ElementTree::default(),
        elements: ElementReader::default(),
        wanted_net: net_id,
        nets: Vec::new(),
        has_read_net: false,
        components: components.as_ref(),
    };
    if root.is("net") { reader.net(root) } else { reader.container(root) }?;
    reader.stream.finish()?;
    let PnmlReader { stream, mut elements, nets, has_read_net, .. } = reader;
    if !has_read_net {
        return Err(match net_id {
            Some(wanted) => several_nets::unknown(wanted, &nets, &root.span()),
            None => Diagnostic::error("this XML holds no PNML <net>").at(&root.span()),
        });
    }
    if let Some(span) = &stream.stray_text {
        elements.ledger.report("text between the elements".into(), None, span);
    }
    if let Some(components) = &components {
        components.join(&mut elements.found, std::mem::take(&mut elements.shared_places));
    }
    let mut document = elements.finish()?.assemble(Format::Pnml)?;
    if net_id.is_none() && components.is_none() {
        let how_to_skip = "to skip a net, write active=\"false\" in its <net> tag";
        document.notes.extend(several_nets::only_the_first(&nets, how_to_skip));
    }
    Ok(document)
}

impl<'a> PnmlReader<'a> {
    /// Reads `<pnml>` or `<module>`.
    fn container(&mut self, tag: Tag<'a>) -> Parsed<()> {
        self.stream.load_start(tag, &mut self.tree);
        self.elements.ledger.audit(self.tree.root())?;
        while let Some(child) = self.stream.next_child()? {
            if child.is("net") {
                self.net(child)?;
            } else if child.is("module") {
                self.container(child)?;
            } else {
                self.annotation(child, tag)?;
            }
        }
        Ok(())
    }

    fn net(&mut self, tag: Tag<'a>) -> Parsed<()> {
        if self.stream.attribute("active").is_some_and(|active| active == "false") {
            return self.stream.skim(tag);
        }
        let id = self.stream.attribute("id").unwrap_or_default();
        self.nets.push(ListedNet { id: id.to_string(), span: tag.span() });
        let is_wanted = !self.has_read_net && self.wanted_net.is_none_or(|wanted| wanted == id);
        if !is_wanted && self.components.is_none() {
            return self.stream.skim(tag);
        }
        self.has_read_net = true;
        self.elements.component = self.components.and_then(|all| all.starting_at(&tag.span()));
        self.page(tag, None)?;
        self.elements.component = None;
        Ok(())
    }

    /// Reads `<net>` or `<page>`.
    fn page(&mut self, tag: Tag<'a>, parent: Option<PageId>) -> Parsed<()> {
        let page = self.open_page(tag, parent)?;
        while let Some(child) = self.stream.next_child()? {
            let is_arc = is_arc(child);
            if is_arc || NODES.iter().any(|name| child.is(name)) {
                self.stream.load(child, &mut self.tree)?;
                let (element, elements) = (self.tree.root(), &mut self.elements);
                if is_arc {
                    elements.arc(element)?;
                } else if child.is("place") {
                    elements.place(element, page)?;
                } else if child.is("transition") {
                    elements.found.pages[page].is_filled_net = tag.is("net");
                    elements.transition(element, page)?;
                } else {
                    elements.reference(element)?;
                }
                elements.ledger.audit(element)?;
            } else if child.is("page") || child.is("net") {
                self.page(child, Some(page))?;
            } else {
                self.annotation(child, tag)?;
            }
        }
        Ok(())
    }

    fn open_page(&mut self, tag: Tag<'a>, parent: Option<PageId>) -> Parsed<PageId> {
        self.stream.load_start(tag, &mut self.tree);
        let element = self.tree.root();
        if let Some(kind) = element.attribute("type") {
            self.elements.note_net_type(&kind, &tag.span());
        }
        let ElementReader { found, ledger, .. } = &mut self.elements;
        let is_subprocess =
            parent.is_some_and(|parent| tag.is("net") || found.pages[parent].is_subprocess);
        let id = element.attribute("id").map(|id| found.symbols.intern(id));
        ledger.audit(element)?;
        Ok(found.pages.add(Page { parent, id, is_subprocess, is_filled_net: false }))
    }

    /// Reads a child of a page, or of the file, that is no node, arc or page.
    fn annotation(&mut self, tag: Tag<'a>, holder: Tag<'a>) -> Parsed<()> {
        let tool = tag.is("toolspecific").then(|| self.stream.attribute("tool")).flatten();
        if tool.as_deref() == Some("nupn") && self.elements.wants_units() {
            self.stream.load(tag, &mut self.tree)?;
            self.elements.nupn_units(self.tree.root());
            return Ok(());
        }
        if tool.as_deref().is_some_and(harmless::is_tool) {
            return self.stream.skim(tag);
        }
        if tag.is("instance") || tag.is("interface") {
            let message = format!("a module's <{}> is not supported", tag.name);
            let help = "its nodes depend on other modules; export the flattened net";
            return Err(Diagnostic::unsupported(message).at(&tag.span()).help(help));
        }
        if !ANNOTATIONS.iter().any(|name| tag.is(name)) {
            return self.pass_over(tag, holder);
        }
        self.stream.load(tag, &mut self.tree)?;
        let (element, elements) = (self.tree.root(), &mut self.elements);
        if tag.is("name") {
            labels::text_of(element);
        } else if tag.is("toolspecific") {
            elements.page_tool(element);
        } else if tag.is("finalmarkings") {
            elements.final_markings(element);
        } else if tag.is("feature") {
            elements.tapaal_features(element);
        } else if tag.is("shared-place") {
            elements.shared_place(element)?;
        } else {
            elements.found.high_level.read_declarations(element)?;
        }
        elements.ledger.audit(element)
    }

    /// For an element of which at most the start tag matters.
    fn pass_over(&mut self, tag: Tag<'a>, holder: Tag<'a>) -> Parsed<()> {
        let (stream, elements) = (&mut self.stream, &mut self.elements);
        if tag.is("constant")
            && let (Some(name), Some(value)) = (stream.attribute("name"), stream.attribute("value"))
        {
            elements.counts.constants.insert(name.into(), value.into());
        }
        if tag.is("shared-transition") && stream.attribute("urgent").is_some_and(|it| it == "true")
        {
            elements.ledger.ignore(super::elements::TIMING, &tag.span());
        }
        let is_placed_token = tag.is("token") && stream.attribute("place").is_some();
        // Until version 5, PIPE says of each class of tokens whether it is enabled.
        elements.is_of_pipe_5 |= tag.is("token") && stream.attribute("enabled").is_none();
        let has_content = stream.skip(|stream, inner| refuse_hidden_node(stream, inner, tag))?;
        if is_placed_token || (has_content && !harmless::is_on_page(tag)) {
            let what = format!("the element {} in <{}>", quoted(tag.name), holder.name);
            elements.ledger.report(what, None, &tag.span());
        }
        Ok(())
    }
}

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
