//! Adds and removes the lines of claims and of fairness. Unlike an edit on the canvas, this leaves
//! the loops of a text as they are.

use super::{Edit, Input, Model, Source, edit};
use petricover::internal::format::{Diagnostic, Document, Format, Names, Span, petri};
use petricover::internal::logic::{Claim, Strength};
use petricover::internal::net::{Layout, TransitionId};

#[derive(Clone, Debug, PartialEq)]
pub enum ClaimEdit {
    /// A formula, perhaps after a name and a colon.
    Add(String),
    /// Removes the line that makes this claim of the text.
    Remove(usize),
    MakeFair(Vec<TransitionId>, Strength),
}

/// A claim as it is typed in the field.
struct TypedClaim<'a> {
    /// Empty if it has none.
    name: &'a str,
    formula: &'a str,
    claim: Claim,
}

impl<'a> TypedClaim<'a> {
    /// An error points into `typed`.
    fn read(document: &Document, typed: &'a str) -> Result<Self, Diagnostic> {
        let (head, formula) = match typed.split_once(':') {
            Some((head, formula)) if !head.contains(['"', ';', '#', '(']) => (head.trim(), formula),
            _ => ("", typed),
        };
        if [Strength::Weak, Strength::Strong].iter().any(|it| head == it.keyword()) {
            return Err(
                Diagnostic::error("fairness is no claim").help("write this line in the text")
            );
        }
        let offset = typed.len() - formula.len();
        let claim = document.read_claim(formula).map_err(|error| {
            error.with(|it| it.span = it.span.take().map(|at| at.start + offset..at.end + offset))
        })?;
        let name = if head == "claim" { "" } else { head.trim_start_matches("claim ").trim() };
        if document.claims.iter().any(|other| other.written() == claim.written()) {
            return Err(Diagnostic::error("the net has this claim already"));
        } else if document.claims.iter().any(|other| other.name == name) {
            return Err(Diagnostic::error("the net has a claim of this name already"));
        }
        Ok(Self { name, formula: formula.trim(), claim })
    }

    /// Its line in the text of `document`, which may know the nodes by other names.
    fn line(&self, document: &Document) -> Option<String> {
        let means_it = |it: Claim| it.written() == self.claim.written();
        let formula = match document.read_claim(self.formula).is_ok_and(means_it) {
            true => self.formula.to_owned(),
            false => petri::spell_formula(&document.system.net, self.claim.written())?,
        };
        // With an arrow and no name, the line would be a transition.
        let has_arrow = formula.contains("->") || formula.contains('→');
        Some(match self.name {
            "" if has_arrow => format!("claim {}: {formula}", petri::spell(&formula)),
            "" => format!("claim: {formula}"),
            name => format!("claim {}: {formula}", petri::spell(name)),
        })
    }
}

impl Model {
    /// What keeps the text of the field from being added as a claim.
    pub fn objection_to_claim(&self, typed: &str) -> Option<Diagnostic> {
        TypedClaim::read(&self.document, typed).err()
    }

    /// Whether it speaks of one marking alone. As a claim, that would be the start.
    pub fn is_condition(&self, typed: &str) -> bool {
        self.document.read_claim(typed).is_ok_and(|claim| claim.written().condition().is_some())
    }

    /// Whether what was typed as a target speaks of runs.
    pub fn is_claim(&self, typed: &str) -> bool {
        self.document.read_claim(typed).is_ok_and(|claim| claim.written().condition().is_none())
            && petri::read_target(typed, &Names::new(self.net())).is_err()
    }
}

impl Input {
    /// The source after `change`, or why it stays. A text of another format cannot hold a claim,
    /// so it is converted, with the positions of `layout`.
    pub(in crate::state) fn with_claim_edit(
        &self,
        change: &ClaimEdit,
        layout: &Layout,
    ) -> Result<Source, String> {
        let model = self.current().ok_or("Claims can be changed once the text has no error.")?;
        let asked = &model.document;
        if asked.format == Format::Petri {
            return Ok(self.source.with_text(apply(change, asked, asked, &self.source.text)?));
        }
        let mut source = Source { text: edit::convert(asked)?.into(), target: String::new() };
        if !model.is_large() && layout.len() == model.size() {
            source = edit::apply(&source, layout, Edit::Move(Layout::new()))?.source;
        }
        let converted = petri::read(&source.text).map_err(refusal)?;
        Ok(source.with_text(apply(change, asked, &converted, &source.text)?))
    }
}

fn refusal(cause: impl std::fmt::Display) -> String {
    format!("Nothing changed: {cause}.")
}

/// `text` reads as `own`, whose nodes have the numbers of those that were `asked` about.
fn apply(
    change: &ClaimEdit,
    asked: &Document,
    own: &Document,
    text: &str,
) -> Result<String, String> {
    let changed = match change {
        ClaimEdit::Add(typed) => {
            let typed = TypedClaim::read(asked, typed).map_err(refusal)?;
            let line =
                typed.line(own).ok_or(refusal("places have taken a keyword that it needs"))?;
            with_line(text, &line)
        }
        ClaimEdit::Remove(index) => {
            let line = own.claim_lines.get(*index).ok_or(refusal("no line makes this claim"))?;
            without(text, &line.span)
        }
        ClaimEdit::MakeFair(transitions, strength) => {
            with_line(text, &petri::spell_fairness(&own.system.net, transitions, *strength))
        }
    };
    let after = petri::read(&changed).map_err(|error| refusal(error.located(&changed)))?;
    let is_made = after.claims.len() != own.claims.len() || after.fairness != own.fairness;
    if !is_made || after.system != own.system {
        return Err(refusal("this text does not take the line as it is meant, so edit it there"));
    }
    Ok(changed)
}

/// Adds it after all that says something of the net, and so before the positions.
fn with_line(text: &str, line: &str) -> String {
    let is_trailing = |line: &&str| {
        line.trim().is_empty() || line.starts_with("layout:") || line.starts_with("```")
    };
    let trailing: usize =
        text.split_inclusive('\n').rev().take_while(is_trailing).map(str::len).sum();
    let (before, after) = text.split_at(text.len() - trailing);
    let line_break = if before.is_empty() || before.ends_with('\n') { "" } else { "\n" };
    format!("{before}{line_break}{line}\n{after}")
}

/// A line that this leaves empty goes too, and so does the head of a loop that is left empty.
fn without(text: &str, statement: &Span) -> String {
    let (mut before, after) = (&text[..statement.start], &text[statement.end..]);
    let after = after.trim_start_matches([' ', '\t', ';']);
    let line_start = |text: &str| text.rfind('\n').map_or(0, |at| at + 1);
    let lead = &before[line_start(before)..];
    let is_line_over = after.is_empty() || after.starts_with('\n');
    if !is_line_over || !(lead.trim().is_empty() || is_loop_head(lead)) {
        return format!("{before}{after}");
    }
    let after = after.strip_prefix('\n').unwrap_or(after);
    before = &before[..line_start(before)];
    let indent = |line: &str| line.len() - line.trim_start().len();
    let is_statement = |line: &&str| !line.trim().is_empty() && !line.trim().starts_with('#');
    let next_indent = after.lines().find(is_statement).map_or(0, indent);
    loop {
        let start = line_start(before.trim_end());
        if !is_loop_head(&before[start..]) || indent(&before[start..]) < next_indent {
            return format!("{before}{after}");
        }
        before = &before[..start];
    }
}

fn is_loop_head(line: &str) -> bool {
    line.trim().starts_with("for ") && line.trim().ends_with(':')
}
