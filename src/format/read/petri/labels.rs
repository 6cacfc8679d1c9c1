//! The items of a `label:` line, as in `t1 = "Check ticket"`, and of a `silent:` line.

use super::lexer::{Lexer, Token};
use super::spelling::spell;
use crate::format::diagnostic::quoted;
use crate::format::read::draft::Draft;
use crate::format::text::normalise;
use crate::format::{Diagnostic, Parsed, Span};
use crate::logic::Relation;
use crate::net::{Name, Node, TransitionId};

pub struct Labelling {
    name: String,
    pub span: Span,
    mark: NodeMark,
}

enum NodeMark {
    Label(String),
    Silent,
}

pub fn read_label(lexer: &mut Lexer) -> Parsed<Labelling> {
    let help = |error: Diagnostic| error.or_help("write it as in `label: t1 = \"Check ticket\"`");
    let (name, span) = lexer.name("the name of a place or transition").map_err(help)?;
    lexer.require(&Token::Relation(Relation::Equal), "`=`").map_err(help)?;
    let (label, _) = lexer.name("a label").map_err(help)?;
    let mark = NodeMark::Label(normalise(&label).replace(char::is_control, " "));
    Ok(Labelling { name: name.into_owned(), span, mark })
}

pub fn read_silent(lexer: &mut Lexer) -> Parsed<Labelling> {
    let (name, span) = lexer.name("the name of a transition")?;
    Ok(Labelling { name: name.into_owned(), span, mark: NodeMark::Silent })
}

impl Labelling {
    /// Marks its node, and returns that. If the net lacks the node, a note says so.
    pub fn apply(&self, draft: &mut Draft) -> Option<Node> {
        let found = match (draft.find_place(&self.name), draft.find_transition(&self.name)) {
            (_, Some(index)) => {
                let name = draft.transitions[index].name.as_mut();
                name.map(|name| (Node::Transition(TransitionId(index as u32)), name))
            }
            (Some(place), _) if matches!(self.mark, NodeMark::Label(_)) => {
                Some((Node::Place(place), &mut draft.places[place.index()]))
            }
            _ => None,
        };
        let Some((node, name)) = found else {
            let kind = if matches!(self.mark, NodeMark::Silent) { "transition" } else { "node" };
            let message = format!("no {kind} is named {}, so this is left out", quoted(&self.name));
            draft.notes.push(Diagnostic::note(message).at(&self.span));
            return None;
        };
        match &self.mark {
            NodeMark::Label(label) => name.label = Some(label.clone()).filter(|it| *it != name.id),
            NodeMark::Silent => name.is_silent = true,
        }
        Some(node)
    }
}

/// The item of a `label:` line that gives the node `id` the label of `name`, if that has one.
pub fn spell_label(id: &str, name: &Name) -> Option<String> {
    name.label.is_some().then(|| format!("{} = {}", spell(id), spell(name.drawn())))
}
