//! PNML place/transition nets and symmetric nets, in the dialects of the standard, PIPE, WoPeD, TAPAAL and ProM.
//!
//! The file is read as a stream into a [`Collection`] of small records, which is then assembled.
//! Every part of it is read, or listed in `harmless`, or reported by `accounting`.

mod accounting;
mod arcs;
mod assemble;
mod collection;
mod colours;
mod counts;
mod harmless;
mod labels;
mod nodes;
mod pages;
mod positions;
mod references;
mod tools;

use crate::format::diagnostic::quoted;
use crate::format::xml::{ElementTree, Stream, Tag};
use crate::format::{Diagnostic, Document, Parsed, Span, names, xml};
use collection::Collection;

const MOST_NETS_NAMED: usize = 5;

struct PnmlReader<'a> {
    stream: Stream<'a>,
    /// The element at hand.
    tree: ElementTree<'a>,
    found: Collection<'a>,
    /// The id and the place of each active net.
    nets: Vec<(String, Span)>,
    has_read_net: bool,
    /// Where TAPAAL first declares a node that its components share.
    shared_node: Option<Span>,
}

pub fn read(text: &str, net_id: Option<&str>) -> Parsed<Document> {
    let text = xml::with_plain_spaces(text);
    let (stream, root) = Stream::open(&text)?;
    let mut reader = PnmlReader {
        stream,
        tree: ElementTree::default(),
        found: Collection::default(),
        nets: Vec::new(),
        has_read_net: false,
        shared_node: None,
    };
    if root.is("net") {
        reader.net(root, net_id)?
    } else {
        reader.container(root, net_id)?
    }
    reader.stream.finish()?;
    let PnmlReader { stream, mut found, nets, has_read_net, shared_node, .. } = reader;
    if !has_read_net {
        return Err(no_net(&nets, net_id, &root.span()));
    }
    if let Some(span) = shared_node.filter(|_| nets.len() > 1) {
        let help = "no component means anything alone; export the composed net as PNML";
        let message = "TAPAAL components that share nodes are not supported";
        return Err(Diagnostic::unsupported(message).at(&span).help(help));
    }
    if let Some(span) = &stream.stray_text {
        found.ledger.report("text between the elements".into(), None, span);
    }
    let mut document = assemble::document(found)?;
    document.notes.extend(other_nets(&nets).filter(|_| net_id.is_none()));
    Ok(document)
}

impl<'a> PnmlReader<'a> {
    /// Reads `<pnml>` or `<module>`.
    fn container(&mut self, tag: Tag<'a>, net_id: Option<&str>) -> Parsed<()> {
        self.stream.load_start(tag, &mut self.tree);
        self.found.ledger.audit(self.tree.root())?;
        while let Some(child) = self.stream.next_child()? {
            if child.is("net") {
                self.net(child, net_id)?;
            } else if child.is("module") {
                self.container(child, net_id)?;
            } else {
                if child.name.starts_with("shared-") {
                    self.shared_node.get_or_insert(child.span());
                }
                self.annotation(child, tag)?;
            }
        }
        Ok(())
    }

    fn net(&mut self, tag: Tag<'a>, net_id: Option<&str>) -> Parsed<()> {
        if self.stream.attribute("active").is_some_and(|active| active == "false") {
            return self.stream.skim(tag);
        }
        let id = self.stream.attribute("id").unwrap_or_default();
        self.nets.push((id.to_string(), tag.span()));
        if self.has_read_net || net_id.is_some_and(|wanted| wanted != id) {
            return self.stream.skim(tag);
        }
        self.has_read_net = true;
        self.page(tag, None)
    }
}

fn no_net(nets: &[(String, Span)], wanted: Option<&str>, span: &Span) -> Diagnostic {
    let Some(wanted) = wanted else {
        return Diagnostic::error("this XML holds no PNML <net>").at(span);
    };
    let unknown = names::unknown("net", wanted, nets.iter().map(|net| net.0.as_str()), span);
    unknown.with(|it| it.message = format!("the file has no net {}", quoted(wanted)))
}

fn other_nets(nets: &[(String, Span)]) -> Option<Diagnostic> {
    let [(first, _), (_, span), ..] = nets else { return None };
    let others: Vec<String> =
        nets[1..].iter().take(MOST_NETS_NAMED).map(|net| quoted(&net.0)).collect();
    let message = format!(
        "the file holds {} nets, and only the first, {}, is read",
        nets.len(),
        quoted(first)
    );
    let help = format!(
        "to skip a net, write active=\"false\" in its <net> tag; on the command line, --net picks another: {}",
        others.join(", ")
    );
    Some(Diagnostic::warning(message).at(span).help(help))
}
