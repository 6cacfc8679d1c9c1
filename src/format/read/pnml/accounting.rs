//! Accounts for what no reader has asked for: it is harmless, or it is refused, or it gets a warning.

use super::{harmless, labels};
use crate::format::diagnostic::quoted;
use crate::format::xml::{Unread, XmlElement};
use crate::format::{Diagnostic, Parsed, Span};
use rustc_hash::FxHashSet;

/// More kinds of unknown parts than this are counted, and not named.
const MOST_NAMED: usize = 12;

/// Words in the name of a part that holds tokens, or that says how an arc moves them.
const PLACE_WORDS: [&str; 2] = ["token", "marking"];
const ARC_WORDS: [&str; 6] =
    ["weight", "inscription", "multiplicity", "inhibit", "reset", "binding"];
/// Words that show such a name to be about the picture after all.
const DRAWING_WORDS: [&str; 7] =
    ["graphic", "offset", "position", "label", "font", "line", "stroke"];

/// Words that show it to be about where the net is to end.
const GOAL_WORDS: [&str; 4] = ["final", "target", "goal", "accept"];

#[derive(Default)]
pub struct Ledger {
    notes: Vec<Diagnostic>,
    reported: FxHashSet<String>,
}

impl Ledger {
    /// Adds a note, unless the same has been said.
    pub fn note(&mut self, note: Diagnostic) {
        if self.notes.iter().all(|other| other.message != note.message) {
            self.notes.push(note);
        }
    }

    /// For a feature that can only remove behaviour.
    pub fn ignore(&mut self, what: &str, span: &Span) {
        self.note(Diagnostic::ignored(what, span));
    }

    /// Warns once of each kind of part that was not read, naming the first node that has one.
    pub fn report(&mut self, what: String, owner: Option<&str>, span: &Span) {
        if self.reported.contains(&what) {
            return;
        }
        if self.reported.len() < MOST_NAMED {
            let owner = owner.map_or(String::new(), |id| format!(", first at {},", quoted(id)));
            let warning = Diagnostic::warning(format!("{what}{owner} was not read")).at(span);
            let help =
                "if it changes how the net behaves, the verdict may not hold of the original";
            self.notes.push(warning.help(help));
        }
        self.reported.insert(what);
    }

    /// Call when all of `node` that is understood has been read.
    pub fn audit(&mut self, node: XmlElement) -> Parsed<()> {
        node.visit_unread(&mut |holder, part| match part {
            Unread::Child(child) => self.unread_child(node, holder, child),
            Unread::Attribute { name, is_foreign: false, .. }
                if harmless::is_attribute(holder, name) =>
            {
                Ok(())
            }
            Unread::Attribute { name, value, is_foreign } => {
                // Another vocabulary's `weight` is as likely that of a line.
                let is_telling = !is_foreign && !["", "0", "false"].contains(&value);
                let what = format!("the attribute {}", quoted(name));
                self.unknown(node, holder, what, is_telling.then_some(name), &holder.span())
            }
            Unread::Text => self.unknown(node, holder, "the text".into(), None, &holder.span()),
        })
    }

    fn unread_child(
        &mut self,
        node: XmlElement,
        holder: XmlElement,
        child: XmlElement,
    ) -> Parsed<()> {
        if harmless::is_on_node(child) {
            return self.look_through(node, child);
        }
        if harmless::is_label(child) {
            labels::text_of(child.read());
            return Ok(());
        }
        let name = child.tag().name;
        if child.is("toolspecific") {
            let tool = child.attribute("tool").unwrap_or_default();
            if harmless::is_tool(&tool) || (child.children().next().is_none() && tool.is_empty()) {
                return self.look_through(node, child);
            }
            return self.unknown(node, holder, data_of(child), None, &child.span());
        }
        let local = name.rsplit(':').next().unwrap_or(name).to_lowercase();
        if ["colors", "colours", "colorinscription"].contains(&&*local) && !child.is_empty() {
            return Err(labels::coloured(node, &child.span(), &format!("has <{local}>")));
        }
        let what = format!("the element {}", quoted(name));
        self.unknown(node, holder, what, (!child.is_empty()).then_some(&local), &child.span())
    }

    /// What is harmless as its tools write it may yet hold a part whose name says otherwise.
    fn look_through(&mut self, node: XmlElement, holder: XmlElement) -> Parsed<()> {
        for part in holder.descendants().skip(1) {
            let name = part.tag().name;
            if ["position", "offset", "dimension"].contains(&name) {
                continue;
            }
            let has = |words: &[&str]| has_word(name, words);
            let is_telling = has(&PLACE_WORDS) || has(&ARC_WORDS) || has(&["capacity"]);
            let is_off = labels::text_of(part).is_none_or(|text| ["0", "false"].contains(&&*text));
            if (is_telling && !is_off && !is_about_drawing(name))
                || is_unexpanded_choice(node, part)
            {
                let what = format!("the element {}", quoted(part.tag().name));
                self.unknown(node, holder, what, Some(name), &part.span())?;
            }
        }
        Ok(())
    }

    /// `telling` is the part's name, if that may be taken to say what the part is for.
    fn unknown(
        &mut self,
        node: XmlElement,
        holder: XmlElement,
        what: String,
        telling: Option<&str>,
        span: &Span,
    ) -> Parsed<()> {
        let what = format!("{what} in <{}>", quoted(holder.tag().name).replace('`', ""));
        let name = telling.unwrap_or_default();
        let tag = node.tag().name.to_lowercase();
        if !is_about_drawing(name) && !has_word(name, &GOAL_WORDS) {
            if tag == "place" && has_word(name, &PLACE_WORDS) {
                return Err(refusal(node, &what, "hold tokens", span));
            }
            if tag.ends_with("arc") && has_word(name, &ARC_WORDS) {
                return Err(refusal(node, &what, "say which tokens the arc moves", span));
            }
        }
        self.report(what, node.attribute("id").as_deref(), span);
        Ok(())
    }

    pub fn has_unread_parts(&self) -> bool {
        !self.reported.is_empty()
    }

    pub fn into_notes(mut self) -> Vec<Diagnostic> {
        if self.has_unread_parts() {
            self.notes.iter_mut().for_each(Diagnostic::withdraw_promise);
        }
        if let Some(more @ 1..) = self.reported.len().checked_sub(MOST_NAMED) {
            let message = format!("{more} more kinds of element or attribute were not read");
            self.notes.push(Diagnostic::warning(message));
        }
        self.notes
    }
}

fn has_word(name: &str, words: &[&str]) -> bool {
    let name = name.to_lowercase();
    words.iter().any(|word| name.contains(word))
}

pub fn is_about_drawing(name: &str) -> bool {
    has_word(name, &DRAWING_WORDS)
}

/// What messages call a `<toolspecific>`.
pub fn data_of(tool: XmlElement) -> String {
    format!("the data of the tool {}", quoted(&tool.attribute("tool").unwrap_or_default()))
}

/// For a part of `node` that was not read, and whose name says that it changes the net.
pub fn refusal(node: XmlElement, what: &str, purpose: &str, span: &Span) -> Diagnostic {
    let owner = quoted(&node.attribute("id").unwrap_or_default());
    Diagnostic::unsupported(format!("{what} of {owner} seems to {purpose}, and cannot be read"))
        .at(span)
        .help("export the net as a plain place/transition net")
}

/// WoPeD writes each branch of an XOR operator as a transition of its own, with `_op_` in its id.
fn is_unexpanded_choice(node: XmlElement, part: XmlElement) -> bool {
    const XOR_TYPES: [&str; 5] = ["104", "105", "106", "108", "109"];
    node.is("transition")
        && part.is("operator")
        && part.attribute("type").is_some_and(|kind| XOR_TYPES.contains(&&*kind))
        && !node.attribute("id").is_some_and(|id| id.contains("_op_"))
}
