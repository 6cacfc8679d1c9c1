//! A reader for each format of nets, and how a text is told to be in one.

pub(super) mod apt;
mod capacities;
mod collection;
mod colours;
pub(super) mod draft;
mod draft_arcs;
mod foreign;
pub(super) mod greatspn;
pub(super) mod ilpn;
pub(super) mod lola;
pub(super) mod lola_words;
mod name_table;
pub mod petri;
pub(super) mod pneditor;
pub(super) mod pnml;
mod several_nets;
pub(super) mod spec;
pub(super) mod tina;
pub(super) mod tina_drawing;
pub(super) mod tts;

use super::{Diagnostic, Document, Format, Parsed, is_query, limits, text, xml};

/// Reads a net in any supported format. `net_id` picks one net of a file with several.
pub fn read(text: &str, net_id: Option<&str>) -> Parsed<Document> {
    limits::check_size(text.len())?;
    let text = &*text::unfence(text);
    let format = detect(text);
    if format != Format::Ilpn
        && let Some(refusal) = foreign::json(text)
    {
        return Err(refusal);
    }
    let document = match (format, net_id, format.row().reader) {
        (Format::Pnml, Some(_), _) => pnml::read(text, net_id),
        (Format::GreatSpn, Some(_), _) => greatspn::read(text, net_id),
        (_, Some(_), _) => {
            let message = "only a PNML file or a GreatSPN project has several nets to choose from";
            return Err(Diagnostic::error(message));
        }
        (_, None, Some(read)) => read(text),
        (_, None, None) => Err(Diagnostic::unsupported(format!("{} is not read", format.title()))),
    };
    let misplaced = || {
        Diagnostic::error("this is a question about a net, not a net")
            .help("open it together with its net")
    };
    document.map_err(|error| match foreign::recognise(text) {
        Some(refusal) => refusal,
        None if is_query(text) => misplaced(),
        None => error,
    })
}

/// The text with another value for the parameter `name`.
pub fn with_parameter(text: &str, name: &str, value: i64) -> Parsed<String> {
    match detect(text) {
        Format::GreatSpn => greatspn::with_parameter(text, name, value),
        _ => petri::with_parameter(text, name, value),
    }
}

/// Other tools have these roots too, such as Netgrif, whose documents hold no subnet.
fn xml_format(text: &str) -> Format {
    let holds = |tags: [&str; 2]| tags.iter().any(|tag| text.contains(tag));
    match text.find('<').and_then(|start| xml::root_name(&text[start..])).as_deref() {
        Some("project") if holds(["<gspn", "<dta"]) => Format::GreatSpn,
        Some("document") if holds(["<subnet", "<rootSubnet"]) => Format::PnEditor,
        _ => Format::Pnml,
    }
}

/// Tells the format from the first words, since pasted text has no file name.
pub fn detect(text: &str) -> Format {
    // XML is often one huge line, whose end need not be looked for.
    if text.trim_start_matches(text::is_blank).starts_with('<') {
        return xml_format(text);
    }
    let mut lines = text.split(['\n', '\r']).map(|line| line.trim_matches(text::is_blank));
    let is_content =
        |line: &&str| !line.is_empty() && !line.starts_with('#') && !text::is_fence(line);
    let first = lines.find(is_content).unwrap_or_default();
    if first.starts_with('<') {
        return xml_format(text);
    }
    if first.starts_with(['.', '{']) && ilpn::opens_net(text) {
        return Format::Ilpn;
    }
    if first.starts_with(['/', '{']) && lola::opens_net(text) {
        return Format::Lola;
    }
    if first.starts_with(['/', '.']) && apt::opens_net(text) {
        return Format::Apt;
    }
    if tina_drawing::is_node(first) {
        return Format::Ndr;
    }
    let code = first.split('#').next().unwrap_or_default();
    let mut words = code.split(text::is_blank).filter(|word| !word.is_empty());
    let (word, next) = (words.next().unwrap_or_default(), words.next().unwrap_or_default());
    let is_number = |word: &str| !word.is_empty() && word.bytes().all(|b| b.is_ascii_digit());
    if is_number(word) && is_number(next) {
        return Format::Tts;
    }
    // In the .petri notation these words are ordinary names.
    if next.starts_with([':', '+', '→']) || next.starts_with("->") {
        return Format::Petri;
    }
    match word.to_lowercase().as_str() {
        "vars" => Format::Spec,
        "place" => Format::Lola,
        "net" | "tr" | "pl" | "pr" | "nt" | "lb" => Format::Tina,
        _ => Format::Petri,
    }
}
