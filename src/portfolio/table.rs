//! The engines of `auto`. A new one is a file that implements [`Prover`], and a row here.

use crate::engines::best_first::BestFirst;
use crate::engines::cases::CaseSearch;
use crate::engines::counter_abstraction::CounterAbstraction;
use crate::engines::exhaustive::Exhaustive;
use crate::engines::forward::Forward;
use crate::engines::means_ends::MeansEndsRuns;
use crate::engines::nearest::Nearest;
use crate::engines::pair_search::PairSearch;
use crate::engines::reduce::Reduction;
use crate::engines::reversed::Reversed;
use crate::engines::saturation::Saturation;
use crate::engines::special::{PairedBackward, Relaxed};
use crate::engines::steered::Steered;
use crate::engines::walk::Walk;
use crate::engines::{FromFn, Instance, PlainInstance, Prover, fractions, recall, special};
use crate::limits::{Meter, Stop, TURN};
use crate::search::{Engine, Method};
use std::sync::Arc;

type Started = Option<Box<dyn Prover>>;

/// The class of nets and the kind of target that an engine needs, and how it starts on them. It may
/// still decline.
pub enum Needs {
    /// Coverability in a plain net. These engines are complete together.
    PlainCover(fn(&Arc<Instance>, Arc<Reduction>) -> Started),
    /// Any target in a plain net.
    Plain(fn(PlainInstance) -> Started),
    /// A net that is not plain, on which the engines above have no say.
    Special(fn(&Arc<Instance>) -> Started),
    /// Any target, and any arcs.
    Nothing(fn(&Arc<Instance>) -> Started),
}

pub struct EngineRow {
    pub method: Method,
    pub needs: Needs,
    /// It waits for this engine to end.
    pub after: Option<Engine>,
    /// It then waits until the others have each done this much work, so that an easy question never
    /// pays for it.
    pub delay: fn(&Instance) -> u64,
    pub share: u64,
    /// Whether it adds anything beside the engines for coverability.
    pub helps_coverability: bool,
}

impl EngineRow {
    const fn new(method: Method, needs: Needs) -> Self {
        Self { method, needs, after: None, delay: |_| 0, share: 1, helps_coverability: false }
    }

    /// One that waits for the graph's first turn, and has twice its share.
    const fn runs(method: Method, needs: Needs) -> Self {
        Self { delay: |_| 1, share: 2, helps_coverability: true, ..Self::new(method, needs) }
    }

    /// One that steers towards a marking which the others have not found soon.
    const fn late(method: Method, start: fn(PlainInstance) -> Started) -> Self {
        Self { delay: |_| 4 * TURN, share: 6, ..Self::new(method, Needs::Plain(start)) }
    }

    pub fn start(&self, instance: &Arc<Instance>) -> Started {
        match self.needs {
            Needs::PlainCover(start) => start(instance, Arc::clone(instance.reduction()?)),
            Needs::Plain(start) => start(instance.plain()?),
            Needs::Special(_) if instance.plain().is_some() => None,
            Needs::Special(start) | Needs::Nothing(start) => start(instance),
        }
    }
}

fn boxed(prover: impl Prover + 'static) -> Started {
    Some(Box::new(prover))
}

const PAIRS: Method = Method::new(Engine::Pairs, "pairs", "the analysis of token pairs");
const CASES: Method = Method::new(Engine::Cases, "cases", "cases over the state equation");
const GRAPH: Method = Method::new(Engine::Graph, "graph", "the graph of all markings");
const FORWARD: Method = Method::new(Engine::Forward, "forward", "forward Karp–Miller search");
const STEERED: Method =
    Method::new(Engine::Nearest, "steered", "forward search, steered by the state equation");
const REVERSED: Method =
    Method::new(Engine::Nearest, "reversed", "a search from the target back to the start");
const WALK: Method = Method::new(Engine::Walk, "walk", "a random run");

/// In the order in which they start. The graph comes before the runs, since on a net of classroom
/// size it ends within one turn, with the shortest witness.
pub const ENGINES: &[EngineRow] = &[
    EngineRow::new(
        Method::new(Engine::Reduction, "reduction", "the reductions alone"),
        Needs::PlainCover(|_, it| {
            boxed(FromFn(move |_: &mut Meter| Ok(it.evident_proof()?.ok_or(Stop::Undecided)?)))
        }),
    ),
    // The pairs always end soon and help the backward search, so they get most of the time.
    EngineRow {
        after: Some(Engine::Reduction),
        share: 4,
        ..EngineRow::new(
            PAIRS,
            Needs::PlainCover(|instance, it| boxed(PairSearch::new(instance, it)?)),
        )
    },
    EngineRow::new(FORWARD, Needs::PlainCover(|_, it| boxed(Forward::new(it)))),
    EngineRow {
        after: Some(Engine::Pairs),
        ..EngineRow::new(
            Method::new(Engine::BestFirst, "best-first", "best-first backward search"),
            Needs::PlainCover(|instance, it| boxed(BestFirst::new(instance, it))),
        )
    },
    EngineRow::new(Method::UP_FRONT, Needs::Plain(|it| boxed(fractions::start(it)?))),
    EngineRow::new(GRAPH, Needs::Nothing(|it| boxed(Exhaustive::new(it)?))),
    EngineRow {
        share: 12,
        ..EngineRow::new(Method::PRUNED, Needs::Special(|it| boxed(PairedBackward::new(it)?)))
    },
    EngineRow {
        share: 12,
        ..EngineRow::runs(FORWARD, Needs::Special(|it| boxed(special::forward(it)?)))
    },
    EngineRow::runs(CASES, Needs::Special(|it| boxed(Relaxed::new(it, super::by_state_equation)))),
    EngineRow::runs(WALK, Needs::Nothing(|it| boxed(recall::runs(it)?))),
    EngineRow::runs(
        Method::new(Engine::Chase, "chase", "a run that was steered towards the target"),
        Needs::Plain(|it| boxed(MeansEndsRuns::new(it))),
    ),
    EngineRow {
        share: 6,
        ..EngineRow::runs(
            CASES,
            Needs::Plain(|it| boxed(CaseSearch::new(it, super::in_short_turns)?)),
        )
    },
    EngineRow::runs(WALK, Needs::Nothing(|it| boxed(Walk::new(it)))),
    EngineRow {
        delay: |_| TURN,
        share: 2,
        ..EngineRow::new(
            Method::new(Engine::Nearest, "nearest", "best-first forward search"),
            Needs::Nothing(|it| boxed(Nearest::new(it))),
        )
    },
    EngineRow {
        delay: |_| TURN,
        share: 2,
        ..EngineRow::new(
            Method::new(Engine::Graph, "classes", "a graph that groups large counts"),
            Needs::Nothing(|it| boxed(CounterAbstraction::new(it)?)),
        )
    },
    EngineRow {
        delay: |_| 2 * TURN,
        share: 3,
        ..EngineRow::runs(PAIRS, Needs::Plain(|it| boxed(recall::pairs(it))))
    },
    EngineRow::late(STEERED, |it| boxed(Steered::new(it)?)),
    EngineRow::late(REVERSED, |it| boxed(Reversed::new(it, |it| Some(MeansEndsRuns::new(it)))?)),
    EngineRow::late(REVERSED, |it| {
        boxed(Reversed::new(it, |it| Some(Nearest::new(&it.instance)))?)
    }),
    EngineRow::late(REVERSED, |it| boxed(Reversed::new(it, Steered::new)?)),
    // Most questions are settled long before a diagram is whole, so it waits some milliseconds. On
    // a large net it waits longer, since just ordering the places takes dozens of passes.
    EngineRow {
        delay: |instance| (8 * TURN).max(50 * instance.shared.system().net.size()),
        share: 8,
        ..EngineRow::new(
            Method::new(Engine::Diagram, "diagram", "a decision diagram of all markings"),
            Needs::Nothing(|it| boxed(Saturation::new(it)?)),
        )
    },
];
