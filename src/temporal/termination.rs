//! Proves that every run ends, from every start, even where there are infinitely many markings.
//!
//! Each run follows a path in a finite graph: at first one with a single node, and then the
//! coverability graph. Give weights to the places and to the nodes so that no edge of a component
//! raises their sum. The sum is never negative, so an edge that lowers it is taken only finitely
//! often, and can go. If in the end no cycle is left, no run is endless. On the coverability graph
//! of a plain net this fails only if some run is (Kosaraju and Sullivan, 1988).

use super::{Basis, Finding, Question};
use crate::continuous::empty_siphon;
use crate::explore::{Graph, MarkingId};
use crate::limits::{Limits, Meter, Pause, Resumable, Stop};
use crate::lp::{Constraint, Precision, Program};
use crate::net::{PlaceId, PlainSystem, TransitionId};
use dashu_int::IBig;
use petgraph::graph::DiGraph;
use rustc_hash::FxHashMap;

/// A linear program cannot be interrupted, so it is paid for first: its rows squared, times this.
const WORK_PER_SQUARE: u64 = 4;

#[derive(Clone, Copy)]
struct Edge {
    from: u32,
    to: u32,
    transition: TransitionId,
}

enum Stage {
    Unbegun,
    OneNode,
    Building(Box<Graph>),
    OnGraph,
}

pub(super) struct Termination {
    question: Question,
    /// It has all the runs of the net, and perhaps more.
    relaxed: PlainSystem,
    stage: Stage,
    /// The edges of each component that may still have an endless run.
    components: Vec<Vec<Edge>>,
    is_paid: bool,
}

impl Termination {
    pub fn new(question: &Question) -> Self {
        let relaxed = question.system().relaxed();
        Self {
            question: question.clone(),
            relaxed,
            stage: Stage::Unbegun,
            components: Vec::new(),
            is_paid: false,
        }
    }

    /// Weights that lower the most edges, and the edges that they do not lower.
    fn weigh(&self, edges: &[Edge], limits: &Limits) -> Result<(Vec<IBig>, Vec<Edge>), Stop> {
        let (mut program, places) = (Program::default(), self.relaxed.initial.len());
        program.costs = vec![IBig::ZERO; places];
        let mut heights = FxHashMap::default();
        for edge in edges {
            let effect = self.relaxed.net.transition(edge.transition).effect();
            let mut terms: Vec<_> =
                effect.iter().map(|&(p, by)| (p.index(), IBig::from(-by))).collect();
            for (node, sign) in
                [(edge.from, 1), (edge.to, -1)].into_iter().filter(|_| edge.from != edge.to)
            {
                terms.push((
                    *heights.entry(node).or_insert_with(|| program.variable(0)),
                    IBig::from(sign),
                ));
            }
            let drop = program.variable(-1);
            program.capped.push(drop);
            terms.push((drop, IBig::NEG_ONE));
            program.rows.push(Constraint::at_least(terms, 0));
        }
        let solution = program.solve(Precision::Float, limits)?.ok_or(Stop::Undecided)?;
        let level = edges
            .iter()
            .zip(&program.capped)
            .filter(|(_, drop)| solution.numerators[**drop].is_zero());
        Ok((solution.numerators[..places].to_vec(), level.map(|(edge, _)| *edge).collect()))
    }

    /// Takes the edges that some weights lower out of the last component.
    fn shrink(&mut self, limits: &Limits) -> Result<Option<Basis>, Stop> {
        let edges = self.components.pop().unwrap_or_default();
        let (weights, level) = self.weigh(&edges, limits)?;
        if matches!(self.stage, Stage::OneNode) {
            let small =
                |(place, weight): (PlaceId, &IBig)| Some((place, u64::try_from(weight).ok()?));
            let marked = self.relaxed.net.place_ids().zip(&weights).filter(|it| !it.1.is_zero());
            let weights: Option<Vec<_>> = marked.map(small).collect();
            return weights
                .filter(|_| level.is_empty())
                .map(|it| Some(Basis::Weights(it)))
                .ok_or(Stop::Undecided);
        }
        if level.len() == edges.len() {
            return Err(Stop::Undecided);
        }
        self.components.extend(components(level));
        Ok(None)
    }
}

/// The edges within each strongly connected component that has some.
fn components(edges: Vec<Edge>) -> Vec<Vec<Edge>> {
    let graph = DiGraph::<(), ()>::from_edges(edges.iter().map(|edge| (edge.from, edge.to)));
    let members = petgraph::algo::kosaraju_scc(&graph);
    let mut numbers = vec![0; graph.node_count()];
    for (number, nodes) in members.iter().enumerate() {
        nodes.iter().for_each(|node| numbers[node.index()] = number);
    }
    let mut inner = vec![Vec::new(); members.len()];
    for edge in edges.into_iter().filter(|it| numbers[it.from as usize] == numbers[it.to as usize])
    {
        inner[numbers[edge.from as usize]].push(edge);
    }
    inner.retain(|edges| !edges.is_empty());
    inner
}

impl Resumable for Termination {
    type Output = Finding;

    fn resume(&mut self, meter: &mut Meter) -> Result<Finding, Pause> {
        let proved = |basis| Ok(Finding::RunsEnd(basis));
        meter.spend(1);
        match (&mut self.stage, self.components.last()) {
            (Stage::Unbegun, _) => {
                let (_, may_fire) = empty_siphon(&self.relaxed);
                let firing = self.relaxed.net.transition_ids().filter(|id| may_fire[id.index()]);
                self.components = components(
                    firing.map(|transition| Edge { from: 0, to: 0, transition }).collect(),
                );
                self.stage = Stage::OneNode;
            }
            (Stage::Building(graph), _) => {
                graph.resume(meter)?;
                let edges_of = |from: MarkingId| {
                    graph.edges(from).iter().map(move |it| Edge {
                        from: from.0,
                        to: it.to.0,
                        transition: it.transition,
                    })
                };
                self.components = components(graph.nodes().flat_map(edges_of).collect());
                self.stage = Stage::OnGraph;
            }
            (_, None) => return proved(Basis::LossyLoops),
            (_, Some(edges)) if !self.is_paid => {
                meter.spend(WORK_PER_SQUARE * (edges.len() as u64).pow(2));
                self.is_paid = true;
            }
            _ => {
                self.is_paid = false;
                // From one start, the product with the automaton decides it too, and sooner.
                let needs_graph =
                    matches!(self.stage, Stage::OneNode) && !self.question.has_one_start();
                match self.shrink(&meter.limits) {
                    Ok(Some(basis)) => return proved(basis),
                    Ok(None) => {}
                    Err(Stop::Undecided) if needs_graph => {
                        self.stage = Stage::Building(Box::new(Graph::new(&self.relaxed)?));
                    }
                    Err(stop) => return Err(stop.into()),
                }
            }
        }
        Err(Pause::Yield)
    }

    fn bytes(&self) -> usize {
        if let Stage::Building(graph) = &self.stage { graph.bytes() } else { 0 }
    }
}
