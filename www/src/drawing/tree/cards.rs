//! What the cards of a tree say, and how wide they are.

use super::folding::Shoot;
use super::{Medium, paints};
use crate::drawing::diagram::{Card, text_width, wrapped};
use crate::state::{Fate, Model, State, Status, Twig, TwigId};
use petricover::Notation;
use petricover::internal::net::{Marking, TransitionId};
use petricover::internal::report::words;

/// The least and the most width of a marking's lines, in em.
const WRAP: [f64; 2] = [5.0, 16.0];
const FILE_WRAP: f64 = 10.0;
/// About what a column needs beside its marking: a sign, an arrow and its name.
const COLUMN_OVERHEAD: f64 = 6.5;
/// The columns to have in view, where not all of them fit.
const COLUMNS_IN_VIEW: f64 = 3.5;
/// With more cards than this to an iteration, height is scarcer than width.
const CROWDED: usize = 3;
/// What the widest marking is divided by to give two lines and three, since lines end ragged.
const TWO_LINES: f64 = 1.6;
const THREE_LINES: f64 = 2.6;
/// On the page, terms that all cards have in common are left out if there are more than this.
const MOST_COMMON_TERMS: usize = 6;
/// On the page, a longer name of a transition loses its middle.
const LONGEST_LABEL: usize = 24;

pub struct Painter<'a> {
    state: &'a State,
    model: &'a Model,
    twigs: &'a [Twig<'a>],
    medium: Medium,
    /// The terms that each card has and leaves out.
    pub common: Marking,
    wrap: f64,
}

impl<'a> Painter<'a> {
    pub fn new(
        state: &'a State,
        model: &'a Model,
        twigs: &'a [Twig<'a>],
        shoots: &[Shoot],
        medium: Medium,
    ) -> Self {
        let common = Marking::default();
        let mut painter = Self { state, model, twigs, medium, common, wrap: FILE_WRAP };
        if let Medium::Page(width) = medium {
            let shown: Vec<&Twig> = shoots.iter().filter_map(|it| twigs.get(it.twig()?)).collect();
            if state.notation() == Notation::Sums {
                painter.common = common_terms(&shown);
            }
            painter.wrap = painter.wrap_for(&shown, width);
        }
        painter
    }

    /// Narrow enough for the whole search to fit in the view, unless that makes the cards tall.
    /// It goes by all that is known of the search, so that a step seldom changes it.
    fn wrap_for(&self, shown: &[&Twig], width: f64) -> f64 {
        let columns = &self.state.shown_trace().columns;
        let share = |columns: f64| width / columns - COLUMN_OVERHEAD;
        let for_all = share(columns.len() as f64 - 0.5);
        let fitting = if for_all >= WRAP[0] { for_all } else { share(COLUMNS_IN_VIEW) };
        let longest = shown.iter().max_by_key(|twig| twig.marking.len());
        let widest = longest.map_or(0.0, |twig| text_width(&self.spell(&twig.marking)));
        let is_crowded = columns.iter().any(|column| column.candidates().nth(CROWDED).is_some());
        let lines = if is_crowded { TWO_LINES } else { THREE_LINES };
        // A short vector is read at a glance only on one line.
        let least = if self.state.notation() == Notation::Sums { widest / lines } else { widest };
        fitting.max(least).clamp(WRAP[0], WRAP[1])
    }

    /// Unlike `State::spell`, it never cuts off the end of a sum.
    fn spell(&self, marking: &Marking) -> String {
        if self.state.notation() != Notation::Sums {
            return self.state.spell(marking);
        }
        match marking.restricted(|place| self.common.count(place) == 0) {
            _ if self.common.is_empty() => words::marking(self.model.net(), marking),
            own if own.is_empty() => "…".into(),
            own => words::marking(self.model.net(), &own) + " + …",
        }
    }

    pub fn card(&self, twig: &Twig) -> Card {
        let (text, paint) = (self.spell(&twig.marking), paints::paint(twig.fate));
        let note = match twig.fate {
            Fate::Redundant(above) => Some(paints::note(above)),
            _ => is_covered(self.model, twig).then_some("the start covers it"),
        };
        // Beside a note, a narrower marking would only make the card taller.
        let wrap = self.wrap.max(note.map_or(0.0, text_width));
        let mut card = Card::new(key(twig.id), paint, wrapped(&text, wrap), note);
        card.description = format!("{text}: {}", note.unwrap_or(paint.word));
        if let Some((parent, transition)) = twig.parent {
            let covered = self.state.spell(&self.twigs[parent].marking);
            card.description += &format!("; {} leads to {covered}", self.name(transition));
        }
        card
    }

    pub fn label(&self, transition: TransitionId) -> String {
        let name: Vec<char> = self.name(transition).chars().collect();
        if name.len() <= LONGEST_LABEL || self.medium == Medium::File {
            return self.name(transition).into();
        }
        let (start, end) = (LONGEST_LABEL / 2, name.len() - LONGEST_LABEL / 2 + 1);
        name[..start].iter().chain(&['…']).chain(&name[end..]).collect()
    }

    fn name(&self, transition: TransitionId) -> &str {
        self.model.net().transition(transition).name.shown()
    }
}

pub fn fold(size: usize, pruned: usize, parent: Option<&Twig>) -> Card {
    let text = if pruned == size { format!("{size} pruned") } else { format!("{size} more") };
    let key = format!("f{}", parent.map_or(String::new(), |parent| key(parent.id)));
    let mut card = Card::new(key, &paints::FOLD, vec![text], None);
    card.description = format!("Unfold {}, {pruned} of them pruned", words::count(size, "marking"));
    card
}

pub fn is_covered(model: &Model, twig: &Twig) -> bool {
    matches!(twig.fate, Fate::Decided(Status::Added | Status::InBasis))
        && model.system().starts_above(&twig.marking)
}

fn key(id: TwigId) -> String {
    match id {
        TwigId::Met(id) => format!("m{id}"),
        TwigId::Spared(id) => format!("s{id}"),
        TwigId::Redundant { parent, transition } => format!("r{parent}-{}", transition.0),
    }
}

/// What no two cards differ in, if that is long enough to hide what they do differ in.
fn common_terms(shown: &[&Twig]) -> Marking {
    let [first, _, ..] = shown else { return Marking::default() };
    let is_common =
        |place| shown.iter().all(|twig| twig.marking.count(place) == first.marking.count(place));
    let common = first.marking.restricted(is_common);
    if common.len() > MOST_COMMON_TERMS { common } else { Marking::default() }
}
