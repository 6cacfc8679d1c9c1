//! What a chart says, before it has any position.

use super::LinkKind;
use super::cast::{Cast, ColumnId, Role};
use super::timeline::{Happening, Sequel, Timeline, Tokens};
use crate::net::{ArcKey, PlaceId, Target, TransitionId};
use crate::report::words;
use crate::structure::LaneId;
use dashu_int::IBig;
use std::collections::{BTreeMap, BTreeSet};

pub struct Script {
    pub cues: Vec<Cue>,
    pub captions: Vec<String>,
}

pub enum Cue {
    Step(Action),
    /// What some columns hold, side by side.
    States(Vec<Holding>),
    OpenFold,
    /// With its label.
    CloseFold(String),
    /// Closes a fold as the loop of a lasso.
    CloseLoop,
    Starves(ColumnId),
    /// A line across the chart, with a label for the row below it.
    Divider(&'static str),
}

pub struct Holding {
    pub column: ColumnId,
    pub text: String,
    pub is_wanted: bool,
}

pub struct Action {
    pub index: u64,
    pub moment: usize,
    pub transition: TransitionId,
    pub column: ColumnId,
    pub title: String,
    pub notes: Vec<String>,
    pub reaches: Vec<Reach>,
    pub state: Option<String>,
    /// The channels and resources that it needs, and those that it gives to.
    pub needs: Vec<PlaceId>,
    pub feeds: Vec<PlaceId>,
}

/// What a step does to another column.
pub struct Reach {
    pub kind: LinkKind,
    pub column: ColumnId,
    pub text: String,
}

const NOTHING: &str = "empty";

struct Writer<'a> {
    cast: &'a Cast<'a>,
    tokens: Tokens,
    /// For each channel or resource: the moments at which a step takes from it, and in which column.
    takings: BTreeMap<PlaceId, BTreeMap<usize, ColumnId>>,
}

pub fn write(
    cast: &Cast,
    timeline: &Timeline,
    target: Option<&Target>,
    starving: &[LaneId],
) -> Script {
    let mut writer =
        Writer { cast, tokens: timeline.start.clone(), takings: takings(cast, timeline) };
    let mut cues = vec![writer.states(cast.columns(), &[])];
    for (moment, entry) in timeline.moments.iter().enumerate() {
        if timeline.sequel == (Sequel::Loop { first_moment: moment }) {
            cues.push(Cue::OpenFold);
        }
        let count = |place: &PlaceId| writer.tokens.get(place).cloned().unwrap_or_default();
        let changes: Tokens =
            entry.changed.iter().map(|(&at, new)| (at, new - count(&at))).collect();
        writer.tokens.extend(entry.changed.clone());
        let changed: BTreeSet<ColumnId> =
            changes.keys().filter_map(|&it| cast.shown_in(it)).collect();
        match entry.happening {
            Happening::Step { index, transition } => {
                cues.push(Cue::Step(writer.action(index, moment, transition, &changes)));
            }
            Happening::FirstRound => cues.push(Cue::OpenFold),
            Happening::OtherRounds(rounds) => {
                cues.push(Cue::CloseFold(format!("{rounds} times")));
                if moment + 1 < timeline.moments.len() {
                    cues.push(writer.states(changed.into_iter(), &[]));
                }
            }
            Happening::Omitted(steps) => {
                cues.extend([Cue::OpenFold, Cue::CloseFold(format!("{steps} more steps"))]);
            }
        }
    }
    if matches!(timeline.sequel, Sequel::Loop { .. }) {
        let columns = starving.iter().filter_map(|&lane| cast.column(Role::Lane(lane)));
        cues.extend(columns.map(Cue::Starves).chain([Cue::CloseLoop]));
    }
    cues.push(Cue::Divider(match timeline.sequel {
        Sequel::None => "at the end",
        Sequel::Anything => "the claim is broken",
        Sequel::Deadlock => "nothing can fire",
        Sequel::Loop { .. } => "after one round",
    }));
    cues.push(writer.states(cast.columns(), &wanted(target, &writer.tokens)));
    Script { captions: Vec::from_iter(key(&cues)), cues }
}

/// The places of the target's marking that `tokens` cover.
fn wanted(target: Option<&Target>, tokens: &Tokens) -> Vec<PlaceId> {
    let is_held = |&(place, count): &(PlaceId, u32)| {
        tokens.get(&place).is_some_and(|held| *held >= IBig::from(count))
    };
    let markings = target.and_then(Target::markings).unwrap_or_default();
    let covered = markings.iter().find(|marking| marking.iter().all(is_held));
    covered.map_or(Vec::new(), |marking| marking.places().collect())
}

fn key(cues: &[Cue]) -> Option<String> {
    let mut kinds = BTreeSet::new();
    for cue in cues {
        if let Cue::Step(action) = cue {
            kinds.extend(action.reaches.iter().map(|reach| reach.kind));
        }
    }
    let meaning = |kind: LinkKind| match kind {
        LinkKind::Write => "an arrow sets a value",
        LinkKind::Read => "a dashed line reads a value",
        LinkKind::Send => "a tag is a token for another process",
    };
    let meanings: Vec<&str> = kinds.into_iter().map(meaning).collect();
    (!meanings.is_empty()).then(|| format!("Time goes down, {}.", meanings.join(", ")))
}

fn takings(cast: &Cast, timeline: &Timeline) -> BTreeMap<PlaceId, BTreeMap<usize, ColumnId>> {
    let mut takings: BTreeMap<PlaceId, BTreeMap<usize, ColumnId>> = BTreeMap::new();
    for (moment, entry) in timeline.moments.iter().enumerate() {
        let Happening::Step { transition, .. } = entry.happening else { continue };
        for place in cast.net.transition(transition).pre().places().filter(|&it| cast.is_loose(it))
        {
            takings.entry(place).or_default().extend(cast.maker(transition).map(|it| (moment, it)));
        }
    }
    takings
}

impl Writer<'_> {
    fn states(&self, columns: impl Iterator<Item = ColumnId>, wanted: &[PlaceId]) -> Cue {
        let holding = |column: ColumnId| Holding {
            column,
            text: self.cast.state(column, &self.tokens),
            is_wanted: wanted.iter().any(|&place| self.cast.shown_in(place) == Some(column)),
        };
        Cue::States(columns.map(holding).filter(|holding| !holding.text.is_empty()).collect())
    }

    fn state(&self, column: ColumnId) -> String {
        let state = self.cast.state(column, &self.tokens);
        if state.is_empty() { NOTHING.into() } else { state }
    }

    /// Who gets a token that is given at `moment`: the next to take it, or else the only one who can.
    fn recipient(&self, place: PlaceId, moment: usize) -> Option<ColumnId> {
        let next = self.takings.get(&place).and_then(|all| all.range(moment + 1..).next());
        next.map(|(_, &column)| column).or_else(|| {
            let mut takers = self.cast.net.takers(place).iter().map(|&id| self.cast.maker(id));
            let first = takers.next()?;
            first.filter(|_| takers.all(|other| other == first))
        })
    }

    /// `changes` are by how much the step, which has just fired, changed each place.
    fn action(
        &self,
        index: u64,
        moment: usize,
        transition: TransitionId,
        changes: &Tokens,
    ) -> Action {
        let (cast, net) = (self.cast, self.cast.net);
        let column = cast.maker(transition).expect("a transition of the run has a column");
        let (mut taken, mut left, mut seen) = (Vec::new(), Vec::new(), Vec::new());
        let mut sent: BTreeMap<ColumnId, Vec<(PlaceId, IBig)>> = BTreeMap::new();
        let mut kinds: BTreeMap<ColumnId, LinkKind> = BTreeMap::new();
        let (mut needs, mut feeds) = (Vec::new(), Vec::new());
        let places: BTreeSet<PlaceId> =
            ArcKey::all_of(net, transition).map(|it| it.place).collect();
        for place in places {
            if let Some(holder) = cast.holder(place) {
                let kind = kinds.entry(holder).or_insert(LinkKind::Read);
                if changes.contains_key(&place) {
                    *kind = LinkKind::Write;
                }
            }
            if !cast.is_loose(place) {
                continue;
            }
            match changes.get(&place).cloned() {
                Some(change) if change > IBig::ZERO => {
                    feeds.push(place);
                    match self.recipient(place, moment).filter(|&other| other != column) {
                        Some(other) => sent.entry(other).or_default().push((place, change)),
                        None => left.push((place, change)),
                    }
                }
                Some(change) => {
                    needs.push(place);
                    taken.push((place, -change));
                }
                None => {
                    needs.push(place);
                    seen.push((place, self.tokens.get(&place).cloned().unwrap_or_default()));
                }
            }
        }
        let note = |(verb, terms): (&str, Vec<(PlaceId, IBig)>)| {
            (!terms.is_empty()).then(|| format!("{verb} {}", words::short_sum(net, &terms)))
        };
        let notes =
            [("takes", taken), ("sees", seen), ("gives", left)].into_iter().filter_map(note);
        let state = (kinds.remove(&column) == Some(LinkKind::Write)).then(|| self.state(column));
        let mut reaches: Vec<Reach> = kinds
            .into_iter()
            .map(|(column, kind)| Reach { kind, column, text: self.state(column) })
            .collect();
        reaches.extend(sent.into_iter().map(|(column, terms)| Reach {
            kind: LinkKind::Send,
            column,
            text: words::short_sum(net, &terms),
        }));
        let name = net.transition(transition).name.charted();
        let title = format!("{}. {name}", index.saturating_add(1));
        let notes = notes.collect();
        Action { index, moment, transition, column, title, notes, reaches, state, needs, feeds }
    }
}
