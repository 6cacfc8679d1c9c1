//! The tree of the search as a diagram.

mod cards;
mod folding;
mod paints;
mod placing;

use super::Vector;
use super::diagram::{Diagram, Paint};
use crate::state::{Fate, Redundancy, State, TreeAction, Twig, ViewAction};
use cards::Painter;
use folding::{Content, Folding, Shoot};
use petricover::internal::net::Marking;
use placing::Via;

/// What a tree is drawn for.
#[derive(Clone, Copy, PartialEq)]
pub enum Medium {
    /// A view that is so many em wide.
    Page(f64),
    /// Nothing is shortened, and nothing selected.
    File,
}

/// What a click on a card does.
pub enum Pick {
    Select(Marking),
    Unfold(Option<Marking>),
    Nothing,
}

#[derive(Default)]
pub struct TreeDrawing {
    pub diagram: Diagram,
    /// One for each card.
    pub picks: Vec<Pick>,
    /// The iteration of the first heading.
    pub first_iteration: usize,
    pub selected: Option<usize>,
    /// The corners of what the newest iteration brought.
    pub newest: [Vector; 2],
    /// The terms that each card has and leaves out.
    pub common: Marking,
}

impl TreeDrawing {
    pub fn new(state: &State, medium: Medium, redundancy: Redundancy) -> Self {
        let Some(model) = &state.input.model else { return Self::default() };
        let twigs = &state.tree(redundancy).twigs;
        let chosen = state.selection.element().filter(|_| medium != Medium::File);
        let selected =
            twigs.iter().rposition(|twig| is_selectable(twig) && Some(&*twig.marking) == chosen);
        let covered = twigs.iter().position(|twig| cards::is_covered(model, twig));
        let Folding { shoots, iterations, .. } =
            Folding::new(twigs, [selected, covered], &state.views.tree.unfolded);
        let [selected, covered] = [selected, covered]
            .map(|twig| shoots.iter().position(|shoot| twig.is_some() && shoot.twig() == twig));

        let painter = Painter::new(state, model, twigs, &shoots, medium);
        let path: Vec<usize> = std::iter::successors(selected, |&at| shoots[at].parent).collect();
        let (mut cards, mut vias, mut picks) = (Vec::new(), Vec::new(), Vec::new());
        for (index, shoot) in shoots.iter().enumerate() {
            let parent = shoot.parent.and_then(|parent| twigs.get(shoots[parent].twig()?));
            let (card, label, pick) = match shoot.content {
                Content::Twig(twig) => {
                    let twig = &twigs[twig];
                    let label = twig.parent.map(|(_, transition)| painter.label(transition));
                    (painter.card(twig), label, Pick::of(twig))
                }
                Content::Fold { size, pruned } => {
                    let pick = Pick::Unfold(parent.map(|twig| (*twig.marking).clone()));
                    (cards::fold(size, pruned, parent), parent.map(|_| String::new()), pick)
                }
            };
            cards.push(card);
            vias.push(label.map(|label| Via { label, is_lit: path.contains(&index) }));
            picks.push(pick);
        }
        // An iteration that found nothing still gets its heading.
        let (first_iteration, latest) = iterations.into_inner();
        let headed = first_iteration..=state.cursor().clamp(latest, latest + 1);
        let diagram = placing::place(&shoots, cards, vias, headed);
        let newest = match covered {
            Some(card) => span(&diagram, card, card),
            None => span_of_iteration(&diagram, &shoots, latest),
        };
        Self { diagram, picks, first_iteration, selected, newest, common: painter.common }
    }

    /// The tree as it is folded, with a key, and with the order of its vectors.
    pub fn file(state: &State) -> Diagram {
        let drawing = Self::new(state, Medium::File, Redundancy::Hidden);
        let key: Vec<String> =
            drawing.paints().map(|it| format!("{} {}", it.sign, it.word)).collect();
        let mut diagram = drawing.diagram;
        diagram.add_caption(&key.join(", "));
        if let Some(order) = state.vector_order() {
            diagram.add_caption(&format!("Vectors list {order}"));
        }
        diagram
    }

    /// The kinds of card that it has, for a key.
    pub fn paints(&self) -> impl Iterator<Item = &'static Paint> {
        let is_used = |paint: &&Paint| self.diagram.cards.iter().any(|it| it.paint == *paint);
        paints::EXPLAINED.into_iter().filter(is_used)
    }

    pub fn action(&self, card: usize) -> Option<ViewAction> {
        Some(match self.picks.get(card)? {
            Pick::Select(_) if self.selected == Some(card) => ViewAction::Select(None),
            Pick::Select(marking) => ViewAction::Select(Some(marking.clone())),
            Pick::Unfold(parent) => ViewAction::Tree(TreeAction::Unfold(parent.clone())),
            Pick::Nothing => return None,
        })
    }
}

impl Pick {
    fn of(twig: &Twig) -> Self {
        if is_selectable(twig) { Self::Select((*twig.marking).clone()) } else { Self::Nothing }
    }
}

fn is_selectable(twig: &Twig) -> bool {
    matches!(twig.fate, Fate::Decided(_) | Fate::Spared)
}

/// From the top left of one card to the diagram's right edge, below another.
fn span(diagram: &Diagram, first: usize, last: usize) -> [Vector; 2] {
    [diagram.cards[first].at, [diagram.size[0], diagram.cards[last].end()[1]]]
}

fn span_of_iteration(diagram: &Diagram, shoots: &[Shoot], iteration: usize) -> [Vector; 2] {
    let is_in = |shoot: &Shoot| shoot.iteration == iteration;
    let ends = shoots.iter().position(is_in).zip(shoots.iter().rposition(is_in));
    ends.map_or_else(Default::default, |(first, last)| span(diagram, first, last))
}
