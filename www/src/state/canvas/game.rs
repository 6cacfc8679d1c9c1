//! The token game, with exact rational tokens. Replaying a witness is a game whose moves are known.

use dashu_int::IBig;
use dashu_ratio::RBig;
use petricover::internal::certificate::{Firing, Witness};
use petricover::internal::net::{Marking, Net, PlaceId, System, Target, TransitionId};
use petricover::internal::report::words;
use std::collections::BTreeMap;
use std::rc::Rc;

/// A repeat of more firings than this is replayed as one move.
const MOST_UNROLLED: u64 = 24;
/// No search and no hand comes near so many tokens in a place that is reset or moved.
const MOST_MOVED: i64 = 1 << 60;

/// How much of a firing a click makes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Amount {
    /// A numerator and a denominator.
    Fraction(u32, u32),
    Most,
}

pub enum GameAction {
    Fire(TransitionId),
    /// `None` is the ordinary game, in which transitions fire whole.
    SetAmount(Option<Amount>),
    /// Shows the marking after this many moves.
    Seek(usize),
}

#[derive(Clone, Debug, PartialEq)]
pub struct PlayedMove {
    pub label: String,
    pub transition: Option<TransitionId>,
    change: BTreeMap<PlaceId, RBig>,
    is_whole: bool,
}

#[derive(Clone, Debug, PartialEq)]
pub struct CanvasGame {
    pub tokens: Vec<RBig>,
    pub moves: Rc<Vec<PlayedMove>>,
    /// How many of the moves have been made.
    pub position: usize,
    pub amount: Option<Amount>,
    /// By place: it starts with "at least", and no special arc could tell that its tokens came
    /// late.
    is_endless: Rc<[bool]>,
}

impl CanvasGame {
    pub fn new(system: &System, amount: Option<Amount>) -> Self {
        let tokens = system.initial.iter().map(|start| start.tokens.into()).collect();
        let starts = system.initial.iter().zip(system.net.counted_places());
        let is_endless = starts.map(|(start, is_counted)| start.at_least && !is_counted).collect();
        let amount = amount.filter(|_| system.net.plain().is_some());
        Self { tokens, moves: Rc::default(), position: 0, amount, is_endless }
    }

    pub fn replay(system: &System, witness: &Witness) -> Self {
        let mut game = Self::new(system, None);
        for &(place, count) in witness.initial.iter() {
            game.tokens[place.index()] = count.into();
        }
        let moves = Rc::make_mut(&mut game.moves);
        unroll(
            &system.net,
            &words::joined_repeats(&witness.steps),
            &mut game.tokens.clone(),
            moves,
        );
        game
    }

    /// How much a click on `id` would fire it, if it can. An endless place never runs out.
    pub fn firing(&self, system: &System, id: TransitionId) -> Option<RBig> {
        let transition = system.net.transition(id);
        if transition.inhibitors().any(|(p, weight)| self.tokens[p.index()] >= weight.into()) {
            return None;
        }
        let inputs = transition.pre().iter().filter(|entry| !self.is_endless[entry.0.index()]);
        let degree =
            inputs.map(|&(place, weight)| &self.tokens[place.index()] / IBig::from(weight)).min();
        let wanted = match self.amount {
            None => RBig::ONE,
            Some(Amount::Fraction(numerator, denominator)) => {
                RBig::from_parts(numerator.into(), denominator.max(1).into())
            }
            Some(Amount::Most) => degree.clone().unwrap_or(RBig::ONE),
        };
        (!wanted.is_zero() && degree.is_none_or(|degree| degree >= wanted)).then_some(wanted)
    }

    pub fn covers_any(&self, targets: &[Marking]) -> bool {
        let has = |&(place, count): &(PlaceId, u32)| {
            self.is_endless[place.index()] || self.tokens[place.index()] >= count.into()
        };
        targets.iter().any(|target| target.iter().all(has))
    }

    /// With fractions, only a target that is to be covered can be met.
    pub fn is_in(&self, system: &System, target: &Target) -> bool {
        if let Some(targets) = target.markings() {
            return self.covers_any(targets);
        }
        let holds = |terms: &[(PlaceId, i64)], bound: i64| {
            let parts =
                terms.iter().map(|&(p, factor)| self.tokens[p.index()].numerator() * factor);
            parts.sum::<IBig>() >= bound.into()
        };
        !self.has_used_fractions()
            && target.formula(&system.net).evaluate(|terms, bound| Some(holds(terms, bound)))
                == Some(true)
    }

    /// The tokens, unless some count is a fraction or too large.
    pub fn whole_tokens(&self) -> Option<Marking> {
        let mut entries = Vec::new();
        for (tokens, place) in self.tokens.iter().zip(0..).filter(|it| !it.0.is_zero()) {
            let count =
                u32::try_from(tokens.numerator()).ok().filter(|_| tokens.denominator().is_one())?;
            entries.push((PlaceId(place), count));
        }
        Some(Marking::from_sorted(&entries))
    }

    pub fn has_used_fractions(&self) -> bool {
        self.moves[..self.position].iter().any(|made| !made.is_whole)
    }

    pub fn is_stuck(&self, system: &System) -> bool {
        system.net.transition_ids().all(|id| self.firing(system, id).is_none())
    }

    pub(in crate::state) fn act(&mut self, system: &System, action: GameAction) {
        match action {
            GameAction::SetAmount(amount) => self.amount = amount,
            GameAction::Seek(position) => self.seek(position),
            GameAction::Fire(id) => {
                let Some(amount) = self.firing(system, id) else { return };
                let transition = system.net.transition(id);
                let mut change =
                    effect(&system.net, &[Firing::Once(id)], &amount, &mut self.tokens.clone());
                for &(place, weight) in transition.pre().iter() {
                    // Only an "at least" place can be short; it is topped up.
                    let short = &amount * IBig::from(weight) - &self.tokens[place.index()];
                    *change.entry(place).or_default() += short.max(RBig::ZERO);
                }
                let name = transition.name.shown();
                let label =
                    if amount.is_one() { name.to_owned() } else { format!("{name} × {amount}") };
                let made = PlayedMove {
                    label,
                    transition: Some(id),
                    change,
                    is_whole: amount.denominator().is_one(),
                };
                if self.moves.get(self.position).is_none_or(|next| next.label != made.label) {
                    let moves = Rc::make_mut(&mut self.moves);
                    moves.truncate(self.position);
                    moves.push(made);
                }
                self.seek(self.position + 1);
            }
        }
    }

    fn seek(&mut self, position: usize) {
        let position = position.min(self.moves.len());
        let sign = if position > self.position { RBig::ONE } else { RBig::NEG_ONE };
        let between = &self.moves[position.min(self.position)..position.max(self.position)];
        between
            .iter()
            .flat_map(|step| &step.change)
            .for_each(|(place, by)| self.tokens[place.index()] += by * &sign);
        self.position = position;
    }
}

/// What `steps` change, if each is taken `times` over. `tokens` follow them.
fn effect(
    net: &Net,
    steps: &[Firing],
    times: &RBig,
    tokens: &mut [RBig],
) -> BTreeMap<PlaceId, RBig> {
    let mut total = BTreeMap::<PlaceId, RBig>::new();
    let mut add = |(place, by)| *total.entry(place).or_default() += by;
    for step in steps {
        match step {
            Firing::Once(id) => {
                let held =
                    |p: PlaceId| i64::try_from(tokens[p.index()].numerator()).unwrap_or(MOST_MOVED);
                for &(place, by) in net.transition(*id).effect_at(held).iter() {
                    tokens[place.index()] += times * IBig::from(by);
                    add((place, times * IBig::from(by)));
                }
            }
            Firing::Repeat(count, body) if is_constant(net, body) => {
                effect(net, body, &(times * IBig::from(*count)), tokens)
                    .into_iter()
                    .for_each(&mut add);
            }
            Firing::Repeat(count, body) => {
                (0..*count).flat_map(|_| effect(net, body, times, tokens)).for_each(&mut add);
            }
        }
    }
    total
}

fn is_constant(net: &Net, steps: &[Firing]) -> bool {
    steps.iter().all(|step| match step {
        Firing::Once(id) => net.transition(*id).constant_effect().is_some(),
        Firing::Repeat(_, body) => is_constant(net, body),
    })
}

fn unroll(net: &Net, steps: &[Firing], tokens: &mut [RBig], moves: &mut Vec<PlayedMove>) {
    for step in steps {
        let (label, transition) = match step {
            Firing::Once(id) => (net.transition(*id).name.shown().to_owned(), Some(*id)),
            Firing::Repeat(times, body)
                if times.saturating_mul(body.len() as u64) <= MOST_UNROLLED =>
            {
                (0..*times).for_each(|_| unroll(net, body, tokens, moves));
                continue;
            }
            Firing::Repeat(..) => (words::firings(net, std::slice::from_ref(step), &mut 4), None),
        };
        moves.push(PlayedMove {
            label,
            transition,
            change: effect(net, std::slice::from_ref(step), &RBig::ONE, tokens),
            is_whole: true,
        });
    }
}
