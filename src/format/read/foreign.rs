//! Names the tool behind a file that is not read. It is asked only once reading has failed.

use super::{lola, lola_words};
use crate::format::Diagnostic;
use crate::format::text::{is_blank, is_line_break};

/// A file shows its tool within this many bytes, even behind a licence.
const HEAD: usize = 16 << 10;
const ANDL_CLASSES: [&str; 10] =
    ["pn", "qpn", "xpn", "spn", "gspn", "xspn", "cpn", "hpn", "colpn", "colspn"];

const RETYPE: &str = "it has to be converted to PNML, or typed in the .petri notation";
const FROM_SNOOPY: &str = "open it in Snoopy, and export it as PNML";

pub fn recognise(text: &str) -> Option<Diagnostic> {
    let end = text.floor_char_boundary(HEAD);
    let head = text[..end].trim_start_matches(is_blank);
    if let Ok(words) = lola_words::Words::new(text)
        && lola::DECLARATIONS.contains(&words.word)
        && text.contains("PLACE")
    {
        return Some(lola::high_level(&words.span));
    }
    let (what, help) = if head.starts_with('<') { by_root(head) } else { by_words(head, text) }?;
    Some(Diagnostic::unsupported(format!("this is {what}, which is not read")).help(help))
}

/// Refuses JSON, by the name of its editor where its keys tell that.
pub fn json(text: &str) -> Option<Diagnostic> {
    let text = text.trim_start_matches(is_blank);
    let inner = text.strip_prefix('{')?.trim_start_matches(is_blank);
    let is_json = text.starts_with("{\"")
        || inner.starts_with('"') && serde_json::from_str::<serde::de::IgnoredAny>(text).is_ok();
    let has = |keys: &[&str]| keys.iter().all(|key| text.contains(&format!("\"{key}\"")));
    if is_json
        && has(&["places", "transitions"])
        && let Err(error) = serde_json::from_str::<serde::de::IgnoredAny>(text)
    {
        return Some(Diagnostic::error(format!("this JSON is damaged: {error}")));
    }
    let what = if !is_json {
        return None;
    } else if has(&["cells"]) && text.contains("\"pn.") {
        "the JSON of a JointJS editor"
    } else if has(&["nodeDataArray"]) {
        "the JSON of a GoJS editor"
    } else if has(&["petriNetsById"]) || has(&["netData"]) {
        "the JSON of an editor for coloured nets"
    } else if has(&["places", "transitions"]) || has(&["nodes", "edges"]) {
        "another editor's JSON"
    } else {
        return Some(Diagnostic::error("this is JSON, perhaps a certificate, and not a net"));
    };
    let help = "of JSON, only that of I ♥ Petri nets is read; export PNML from the editor";
    Some(Diagnostic::unsupported(format!("this is {what}, which is not read")).help(help))
}

/// What the file is, and what to do with it, by the root of its XML. That need not be well-formed.
fn by_root(head: &str) -> Option<(&'static str, &'static str)> {
    let mut rest = head;
    let root = loop {
        rest = rest.split_once('<')?.1;
        if let Some(comment) = rest.strip_prefix("!--") {
            rest = comment.split_once("-->")?.1;
        } else if rest.starts_with(char::is_alphabetic) {
            break rest
                .split(|c: char| !c.is_alphanumeric() && c != ':')
                .next()?
                .rsplit(':')
                .next()?;
        }
    };
    Some(match root {
        "specificationSet" => {
            ("a YAWL workflow", "draw it as a workflow net, and save that as PNML")
        }
        "log" | "WorkflowLog" => (
            "an event log",
            "ProM and pm4py can discover a Petri net from it, and save that as PNML",
        ),
        "Snoopy" => ("a Snoopy file", FROM_SNOOPY),
        "workspaceElements" => (
            "a coloured net from CPN Tools",
            "it has to be unfolded to a place/transition net, and saved as PNML",
        ),
        "definitions" if head.to_lowercase().contains("bpmn") => {
            ("a BPMN diagram", "ProM and pm4py can turn it into a Petri net, and save that as PNML")
        }
        "document"
            if head.contains("petriflow")
                || head.contains("<initials")
                || (head.contains("<place") && !head.contains("ubnet")) =>
        {
            ("a Petriflow model of Netgrif", RETYPE)
        }
        _ => return None,
    })
}

/// What the file is, and what to do with it, by its first words after any comments.
fn by_words(head: &str, text: &str) -> Option<(&'static str, &'static str)> {
    let mut code = head;
    while let Some((_, rest)) = code.strip_prefix("/*").and_then(|rest| rest.split_once("*/")) {
        code = rest.trim_start_matches(is_blank);
    }
    let lines = code.split(is_line_break).map(|line| line.trim_matches(is_blank));
    let mut words = lines
        .filter(|line| !line.starts_with(['#', '%']) && !line.starts_with("//"))
        .flat_map(|line| line.split(is_blank))
        .filter(|word| !word.is_empty());
    let (first, second) = (words.next()?, words.next().unwrap_or_default());
    let keyword = first.split(['[', '{']).next()?.to_lowercase();
    let has_block = code.contains('{');
    Some(if first == "|0|" {
        (
            "a GreatSPN net (.net with .def)",
            "import it into the GreatSPN editor, and save the project (.PNPRO)",
        )
    } else if first == "place"
        && code.contains(';')
        && text.split(is_blank).any(|word| word == "trans")
    {
        ("a net of Woflan (.tpn)", "open it in ProM, and export it as PNML")
    } else if first == "PEP" && ["PetriBox", "PTNet"].contains(&second) {
        ("a PEP net (.ll_net)", RETYPE)
    } else if [first, second].iter().any(|w| w.starts_with("de.renew.") || w.starts_with("CH.ifa."))
    {
        ("a Renew drawing (.rnw)", "open it in Renew, and export it as a PNML P/T net")
    } else if first.starts_with('.') && text.split(is_blank).any(|word| word == ".graph") {
        ("a petrify file (.g)", "the tool APT reads it, and can convert it to PNML")
    } else if ANDL_CLASSES.contains(&&*keyword) && has_block && text.contains("places:") {
        ("an ANDL file of Snoopy or Marcie", "import it into Snoopy, and export it as PNML")
    } else if has_block && (keyword == "digraph" || (keyword == "strict" && second == "digraph")) {
        (
            "a Graphviz drawing (DOT)",
            "it holds only a picture; export PNML from the tool that drew it",
        )
    } else {
        return None;
    })
}
