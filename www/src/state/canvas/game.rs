//! The token game, with exact rational tokens. Replaying a witness is a game whose moves are known.

use dashu_int::IBig;
use dashu_ratio::RBig;
use petricover::internal::certificate::{Firing, Lasso, Witness};
use petricover::internal::format::Document;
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
    /// Shows the marking after this many moves. Past the last, a lasso goes round once more.
    Seek(usize),
    /// Shows the marking after this many firings, which may be in the midst of a repeat.
    SeekFiring(u64),
    /// Fires at random, at most so often, until the net is stuck or gets into its target.
    Wander {
        steps: usize,
        seed: u64,
    },
}

#[derive(Clone, Debug, PartialEq)]
pub struct PlayedMove {
    pub label: String,
    pub transition: Option<TransitionId>,
    /// What it stands for in a run. A fraction of a firing stands for nothing.
    firing: Option<Firing>,
    change: BTreeMap<PlaceId, RBig>,
    /// The tokens that "at least" places lacked for it, and were given.
    supplied: Vec<(PlaceId, RBig)>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct CanvasGame {
    pub tokens: Vec<RBig>,
    pub moves: Rc<Vec<PlayedMove>>,
    /// All the moves as one run, unless there is none or one of them is a fraction.
    pub run: Option<Rc<Witness>>,
    /// What is being replayed, until the user leaves it. `run` then has the first round alone.
    pub lasso: Option<Rc<Lasso>>,
    start: Rc<[RBig]>,
    /// How many of the moves have been made.
    pub position: usize,
    pub amount: Option<Amount>,
    /// By place: it starts with "at least", and no special arc could tell that its tokens came
    /// late.
    is_endless: Rc<[bool]>,
}

impl CanvasGame {
    pub fn new(system: &System, amount: Option<Amount>) -> Self {
        let tokens: Vec<RBig> = system.initial.iter().map(|start| start.tokens.into()).collect();
        let starts = system.initial.iter().zip(system.net.counted_places());
        let is_endless = starts.map(|(start, is_counted)| start.at_least && !is_counted).collect();
        let amount = amount.filter(|_| system.net.plain().is_some());
        let start = tokens.as_slice().into();
        Self {
            tokens,
            start,
            moves: Rc::default(),
            run: None,
            lasso: None,
            position: 0,
            amount,
            is_endless,
        }
    }

    pub fn replay(system: &System, witness: &Witness) -> Self {
        let mut game = Self::new(system, None);
        for &(place, count) in witness.initial.iter() {
            game.tokens[place.index()] = count.into();
        }
        game.start = game.tokens.as_slice().into();
        game.run = Some(Rc::new(witness.clone()));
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
        self.moves[..self.position].iter().any(|made| made.firing.is_none())
    }

    pub fn is_stuck(&self, system: &System) -> bool {
        system.net.transition_ids().all(|id| self.firing(system, id).is_none())
    }

    /// The number of firings in the moves that have been made.
    pub fn fired(&self) -> u64 {
        Firing::count(self.moves[..self.position].iter().flat_map(|made| &made.firing))
    }

    /// The loop that is being replayed, or nothing.
    pub fn cycle(&self) -> &[TransitionId] {
        self.lasso.as_ref().and_then(|lasso| lasso.cycle.as_deref()).unwrap_or_default()
    }

    /// How many rounds of the loop came before that of the last move, if that move is in it.
    pub fn earlier_rounds(&self) -> Option<u64> {
        let in_loop = self.fired().checked_sub(self.lasso.as_ref()?.steps.len() as u64 + 1)?;
        in_loop.checked_div(self.cycle().len() as u64)
    }

    /// How far it has got in `run`.
    pub fn fired_of_run(&self) -> u64 {
        self.fired() - self.earlier_rounds().unwrap_or(0) * self.cycle().len() as u64
    }

    fn add_round(&mut self, net: &Net) {
        self.seek(self.moves.len());
        let round = Firing::each(self.cycle());
        unroll(net, &round, &mut self.tokens.clone(), Rc::make_mut(&mut self.moves));
    }

    pub(in crate::state) fn act(&mut self, document: &Document, action: GameAction) {
        let system = &document.system;
        match action {
            GameAction::SetAmount(amount) => self.amount = amount,
            GameAction::Seek(position) => {
                if position > self.moves.len() {
                    self.add_round(&system.net);
                }
                self.seek(position);
            }
            GameAction::SeekFiring(count) => self.seek_firing(&system.net, count),
            GameAction::Fire(id) => self.fire(system, id),
            GameAction::Wander { steps, seed } => {
                let mut random = fastrand::Rng::with_seed(seed);
                for _ in 0..steps {
                    let ids = system.net.transition_ids();
                    let enabled: Vec<_> =
                        ids.filter(|&id| self.firing(system, id).is_some()).collect();
                    let Some(id) = random.choice(enabled) else { break };
                    self.fire(system, id);
                    if document.target.as_ref().is_some_and(|target| self.is_in(system, target)) {
                        break;
                    }
                }
            }
        }
    }

    fn fire(&mut self, system: &System, id: TransitionId) {
        let Some(amount) = self.firing(system, id) else { return };
        let transition = system.net.transition(id);
        let mut change =
            effect(&system.net, &[Firing::Once(id)], &amount, &mut self.tokens.clone());
        let mut supplied = Vec::new();
        for &(place, weight) in transition.pre().iter() {
            // Only an "at least" place can be short; it is topped up.
            let short = &amount * IBig::from(weight) - &self.tokens[place.index()];
            if short > RBig::ZERO {
                *change.entry(place).or_default() += &short;
                supplied.push((place, short));
            }
        }
        let name = transition.name.shown();
        let label = if amount.is_one() { name.to_owned() } else { format!("{name} × {amount}") };
        let firing =
            amount.denominator().is_one().then(|| match u64::try_from(amount.numerator()) {
                Ok(1) => Firing::Once(id),
                times => Firing::Repeat(times.unwrap_or(u64::MAX), vec![Firing::Once(id)]),
            });
        if self.position == self.moves.len() {
            self.add_round(&system.net);
        }
        if self.moves.get(self.position).is_none_or(|next| next.label != label) {
            let moves = Rc::make_mut(&mut self.moves);
            moves.truncate(self.position);
            moves.push(PlayedMove { label, transition: Some(id), firing, change, supplied });
            self.run = self.played_run().map(Rc::new);
            self.lasso = None;
        }
        self.seek(self.position + 1);
    }

    /// Its start has the tokens that were supplied on the way.
    fn played_run(&self) -> Option<Witness> {
        let steps = self.moves.iter().map(|made| made.firing.clone()).collect::<Option<_>>()?;
        let mut start = self.start.to_vec();
        for (place, tokens) in self.moves.iter().flat_map(|made| &made.supplied) {
            start[place.index()] += tokens;
        }
        let marked = start.iter().zip((0..).map(PlaceId)).filter(|(tokens, _)| !tokens.is_zero());
        let entry =
            |(tokens, place): (&RBig, _)| Some((place, tokens.numerator().try_into().ok()?));
        Some(Witness { initial: marked.map(entry).collect::<Option<_>>()?, steps })
    }

    /// A repeat that is one move is cut round the round in which `count` falls.
    fn seek_firing(&mut self, net: &Net, count: u64) {
        let (mut position, mut left) = (0, count);
        while let Some(made) = self.moves.get(position).filter(|_| left > 0) {
            let own = Firing::count(&made.firing);
            match &made.firing {
                Some(Firing::Repeat(times, body)) if own > left && made.transition.is_none() => {
                    let before = left / Firing::count(body);
                    let rounds = |times| Firing::Repeat(times, body.clone());
                    let steps =
                        [&[rounds(before)], &body[..], &[rounds(times - before - 1)]].concat();
                    self.seek(position);
                    let mut pieces = Vec::new();
                    unroll(net, &steps, &mut self.tokens.clone(), &mut pieces);
                    Rc::make_mut(&mut self.moves).splice(position..=position, pieces);
                }
                _ => {
                    left = left.saturating_sub(own);
                    position += 1;
                }
            }
        }
        self.seek(position);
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
            firing: Some(step.clone()),
            change: effect(net, std::slice::from_ref(step), &RBig::ONE, tokens),
            supplied: Vec::new(),
        });
    }
}
