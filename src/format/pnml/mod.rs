//! PNML place/transition nets, in the dialects of the standard, PIPE, WoPeD, TAPAAL and ProM.

mod labels;
mod net;

use super::diagnostic::quoted;
use super::{Diagnostic, Document, Parsed, names, xml};
use roxmltree::Node;

pub fn read(text: &str, net_id: Option<&str>) -> Parsed<Document> {
    let prepared = xml::prepare(text)?;
    let tree = xml::parse(&prepared)?;
    let root = tree.root_element();
    let is_active = |net: &Node| xml::is(*net, "net") && net.attribute("active") != Some("false");
    let nets: Vec<Node> =
        std::iter::once(root).chain(xml::elements(root)).filter(is_active).collect();
    let id = |net: &Node| net.attribute("id").unwrap_or_default().to_owned();
    let ids: Vec<String> = nets.iter().map(id).collect();
    let chosen = match net_id {
        Some(wanted) => ids.iter().position(|id| id == wanted).ok_or_else(|| {
            let unknown =
                names::unknown("net", wanted, ids.iter().map(String::as_str), &xml::span(root));
            Diagnostic { message: format!("the file has no net {}", quoted(wanted)), ..unknown }
        })?,
        None => 0,
    };
    let no_net = || Diagnostic::error("this XML holds no PNML <net>").at(&xml::span(root));
    let net = *nets.get(chosen).ok_or_else(no_net)?;
    let shared = xml::elements(root).find(|node| xml::tag(*node).starts_with("shared-"));
    if let Some(shared) = shared.filter(|_| nets.len() > 1) {
        let help = "no component means anything alone; export the composed net as PNML";
        return Err(Diagnostic::error("TAPAAL components that share nodes are not supported")
            .at(&xml::span(shared))
            .help(help));
    }
    let mut document = net::read(net)?;
    if nets.len() > 1 && net_id.is_none() {
        let others: Vec<String> = ids[1..].iter().take(5).map(|id| quoted(id)).collect();
        let message = format!(
            "the file holds {} nets, and only the first, {}, is read",
            nets.len(),
            quoted(&ids[0])
        );
        let help = format!(
            "to skip a net, write active=\"false\" in its <net> tag; on the command line, --net picks another: {}",
            others.join(", ")
        );
        document.notes.push(Diagnostic::warning(message).at(&xml::span(nets[1])).help(help));
    }
    Ok(document)
}
