//! What reading one element after another has to remember. `nodes`, `arcs` and `tools` do the reading.

use super::accounting::Ledger;
use super::components::Component;
use super::counts::{CountLabels, StatedCount};
use super::token_classes::TokenClasses;
use crate::format::read::collection::{Collection, ListedPlace, Symbol};
use crate::format::read::colours::{Inscription, LabelId, unsupported_colours};
use crate::format::xml::XmlElement;
use crate::format::{Diagnostic, Parsed, Span};
use std::borrow::Cow;

pub const TIMING: &str = "timing constraints";

#[derive(Default)]
pub struct ElementReader<'a> {
    pub found: Collection<'a>,
    pub ledger: Ledger,
    pub counts: CountLabels,
    token_classes: TokenClasses,
    pub is_of_pipe_5: bool,
    /// The TAPAAL component that is being read.
    pub component: Option<&'a Component>,
    /// TAPAAL's declarations of the places that its components share.
    pub shared_places: Vec<ListedPlace<'a>>,
    /// The first priority seen. Priorities matter only if two differ.
    pub priority: Option<Cow<'a, str>>,
    /// How many transitions have one.
    pub prioritised: usize,
    /// Where the net calls itself a high-level one.
    high_level_type: Option<Span>,
}

impl<'a> ElementReader<'a> {
    /// The id in an attribute that must be there.
    pub fn id(&mut self, element: XmlElement<'_, 'a>, attribute: &str) -> Parsed<Symbol> {
        let Some(id) = element.attribute(attribute).filter(|id| !id.is_empty()) else {
            let message = format!("this <{}> has no `{attribute}`", element.tag().name);
            return Err(Diagnostic::error(message).at(&element.span()));
        };
        let composed = self.component.and_then(|component| component.node(&id));
        Ok(self.found.symbols.intern(composed.map_or(id, |name| Cow::Borrowed(&name.id))))
    }

    /// A count that lists PIPE's classes of tokens stands for a high-level term too.
    pub fn inscription(
        &mut self,
        count: Option<StatedCount>,
        term: Option<LabelId>,
        span: &Span,
    ) -> Inscription {
        let Some(StatedCount { total, by_class }) = count else {
            return Inscription { plain: None, term };
        };
        let listed = (!by_class.is_empty())
            .then(|| self.found.high_level.keep(self.token_classes.term(by_class, span)));
        Inscription { plain: Some(total), term: term.or(listed) }
    }

    pub fn note_net_type(&mut self, kind: &str, span: &Span) {
        let kind = kind.to_lowercase();
        let is_high_level =
            ["symmetric", "highlevel", "hlpng"].iter().any(|word| kind.contains(word));
        if is_high_level && !kind.contains("pt-hlpng") {
            self.high_level_type = Some(span.clone());
        }
    }

    pub fn finish(mut self) -> Parsed<Collection<'a>> {
        // A place without a sort holds dots, unless its colours may be in what was not read.
        if let Some(span) = &self.high_level_type
            && self.ledger.has_unread_parts()
            && !self.found.places.is_empty()
            && self.found.places.iter().all(|place| place.node.colours.is_none())
        {
            let cause = "this is a high-level net, and its places have no <type>";
            return Err(unsupported_colours(cause, span));
        }
        self.token_classes.colour(&mut self.found);
        self.found.notes = self.ledger.into_notes();
        Ok(self.found)
    }
}
