//! The tree of the search as a diagram.

mod folding;
mod paints;
mod placing;

use super::Vector;
use super::diagram::{Card, Diagram, wrapped};
use crate::state::{Fate, Model, Redundancy, State, Status, TreeAction, Twig, TwigId, ViewAction};
use folding::{Content, Folding, Shoot};
use petricover::internal::net::Marking;
use petricover::internal::report::words;
use placing::Via;

/// The least and the most width of a marking's lines, in em.
const WRAP: [f64; 2] = [5.0, 16.0];
const FILE_WRAP: f64 = 10.0;
/// About what a column needs beside its marking: a sign, an arrow and its name.
const COLUMN_OVERHEAD: f64 = 6.5;
/// The columns to have in view, where not all of them fit.
const COLUMNS_IN_VIEW: f64 = 3.5;
/// On the page, terms that all cards have in common are left out if there are more than this.
const MOST_COMMON_TERMS: usize = 6;
/// On the page, a longer name of a transition loses its middle.
const LONGEST_LABEL: usize = 24;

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

struct Painter<'a> {
    state: &'a State,
    model: &'a Model,
    twigs: &'a [Twig<'a>],
    medium: Medium,
    common: Marking,
    wrap: f64,
}

impl TreeDrawing {
    pub fn new(state: &State, medium: Medium, redundancy: Redundancy) -> Self {
        let Some(model) = &state.input.model else { return Self::default() };
        let twigs = &state.tree(redundancy).twigs;
        let chosen = state.selection.element().filter(|_| medium != Medium::File);
        let selected =
            twigs.iter().rposition(|twig| is_selectable(twig) && Some(&*twig.marking) == chosen);
        let covered = twigs.iter().position(|twig| is_covered(model, twig));
        let latest = twigs.iter().map(|twig| twig.iteration).max().unwrap_or(0);
        let first_new = twigs.iter().position(|twig| twig.iteration == latest);
        let terms = |marking: &Marking| marking.len();
        let unfolded = &state.views.tree.unfolded;
        let Folding { shoots, first_iteration, .. } =
            Folding::new(twigs, &[selected, covered, first_new], unfolded, &terms);

        let order = state.vector_order();
        let (common, wrap) = match medium {
            // A vector has no terms to leave out.
            Medium::Page(width) if order.is_some() => (Marking::default(), wrap(state, width)),
            Medium::Page(width) => (common_terms(twigs, &shoots), wrap(state, width)),
            Medium::File => (Marking::default(), FILE_WRAP),
        };
        let painter = Painter { state, model, twigs, medium, common, wrap };
        let shoot_of =
            |twig: Option<usize>| shoots.iter().position(|it| it.twig() == twig && twig.is_some());
        let (selected, covered) = (shoot_of(selected), shoot_of(covered));
        let path: Vec<usize> = std::iter::successors(selected, |&at| shoots[at].parent).collect();
        let (mut cards, mut vias, mut picks) = (Vec::new(), Vec::new(), Vec::new());
        for (index, shoot) in shoots.iter().enumerate() {
            let parent = shoot.parent.and_then(|parent| Some(&twigs[shoots[parent].twig()?]));
            let (card, label, pick) = match shoot.content {
                Content::Twig(twig) => painter.twig(&twigs[twig]),
                Content::Fold { size, pruned } => fold(size, pruned, parent),
            };
            cards.push(card);
            vias.push(label.map(|label| Via { label, is_lit: path.contains(&index) }));
            picks.push(pick);
        }
        // An iteration that found nothing still gets its heading.
        let last = if state.cursor() > latest { latest + 1 } else { latest };
        let mut diagram = placing::place(&shoots, cards, vias, first_iteration..=last);
        if let Some(order) = order.filter(|_| medium == Medium::File) {
            diagram.add_caption(&format!("Vectors list {order}"));
        }

        let is_new =
            |index: &usize| covered.map_or(shoots[*index].iteration == latest, |it| it == *index);
        let mut new = (0..shoots.len()).filter(is_new).map(|index| &diagram.cards[index]);
        let newest = new.next().map_or_else(Default::default, |first| {
            [first.at, [diagram.size[0], new.next_back().unwrap_or(first).end()[1]]]
        });
        Self { diagram, picks, first_iteration, selected, newest, common: painter.common }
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

impl Painter<'_> {
    fn twig(&self, twig: &Twig) -> (Card, Option<String>, Pick) {
        let net = self.model.net();
        let text = if self.common.is_empty() {
            self.spell(&twig.marking)
        } else {
            match twig.marking.restricted(|place| self.common.count(place) == 0) {
                own if own.is_empty() => "…".into(),
                own => words::marking(net, &own) + " + …",
            }
        };
        let note = match twig.fate {
            Fate::Redundant(above) => Some(paints::note(above)),
            _ => is_covered(self.model, twig).then_some("the start covers it"),
        };
        let paint = paints::paint(twig.fate);
        // Beside a note, a narrower marking would only make the card taller.
        let wrap = self.wrap.max(note.map_or(0.0, super::diagram::text_width));
        let mut card = Card::new(key(twig.id), paint, wrapped(&text, wrap), note);
        card.description = format!("{text}: {}", note.unwrap_or(paint.word));
        let label = twig.parent.map(|(parent, transition)| {
            let name = net.transition(transition).name.shown();
            let covered = self.state.spell(&self.twigs[parent].marking);
            card.description += &format!("; {name} leads to {covered}");
            if self.medium == Medium::File { name.into() } else { shortened(name) }
        });
        let pick =
            if is_selectable(twig) { Pick::Select((*twig.marking).clone()) } else { Pick::Nothing };
        (card, label, pick)
    }

    fn spell(&self, marking: &Marking) -> String {
        self.state.spell_whole(marking)
    }
}

fn fold(size: usize, pruned: usize, parent: Option<&Twig>) -> (Card, Option<String>, Pick) {
    let text = if pruned == size { format!("{size} pruned") } else { format!("{size} more") };
    let key = format!("f{}", parent.map_or(String::new(), |parent| key(parent.id)));
    let mut card = Card::new(key, &paints::FOLD, vec![text], None);
    card.description = format!("Unfold {}, {pruned} of them pruned", words::count(size, "marking"));
    (card, parent.map(|_| String::new()), Pick::Unfold(parent.map(|it| (*it.marking).clone())))
}

fn key(id: TwigId) -> String {
    match id {
        TwigId::Met(id) => format!("m{id}"),
        TwigId::Spared(id) => format!("s{id}"),
        TwigId::Redundant { parent, transition } => format!("r{parent}-{}", transition.0),
    }
}

fn is_selectable(twig: &Twig) -> bool {
    matches!(twig.fate, Fate::Decided(_) | Fate::Spared)
}

fn is_covered(model: &Model, twig: &Twig) -> bool {
    matches!(twig.fate, Fate::Decided(Status::Added | Status::InBasis))
        && model.system().starts_above(&twig.marking)
}

/// Narrow enough for the whole search to fit in the view, if that can be. It goes by all that is
/// known of the search, so that a step does not change it.
fn wrap(state: &State, width: f64) -> f64 {
    let share = |columns: f64| width / columns - COLUMN_OVERHEAD;
    let for_all = share(state.shown_trace().columns.len() as f64 - 0.5);
    if for_all >= WRAP[0] { for_all } else { share(COLUMNS_IN_VIEW) }.clamp(WRAP[0], WRAP[1])
}

/// What no two cards differ in, if that is long enough to hide what they do differ in.
fn common_terms(twigs: &[Twig], shoots: &[Shoot]) -> Marking {
    let mut markings = shoots.iter().filter_map(|shoot| Some(&*twigs[shoot.twig()?].marking));
    let mut common = markings.next().map_or(Vec::new(), |first| first.to_vec());
    let mut others = 0;
    for marking in markings {
        common.retain(|&(place, count)| marking.count(place) == count);
        others += 1;
    }
    let is_worth_it = others > 0 && common.len() > MOST_COMMON_TERMS;
    Marking::from_sorted(if is_worth_it { &common } else { &[] })
}

fn shortened(name: &str) -> String {
    let characters: Vec<char> = name.chars().collect();
    if characters.len() <= LONGEST_LABEL {
        return name.into();
    }
    let (start, end) = (LONGEST_LABEL / 2, characters.len() - LONGEST_LABEL / 2 + 1);
    characters[..start].iter().chain(&['…']).chain(&characters[end..]).collect()
}
