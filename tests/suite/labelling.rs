//! The rounds that are watched end where the solver does, and "why?" gives real runs.

use crate::document;
use crate::temporal::{formula, net};
use fastrand::Rng;
use petricover::internal::certificate::Lasso;
use petricover::internal::limits::{Limits, Resumable};
use petricover::internal::logic::Claim;
use petricover::internal::portfolio::SharedSystem;
use petricover::internal::report::formula::wording;
use petricover::internal::report::graph::{Listing, Watching, Why};
use petricover::internal::search::{Edge, Graph, MarkingId};
use petricover::internal::temporal::labelling::{Labelling, Operator, Part, Quantifier};
use petricover::internal::temporal::{ClaimSearch, Methods, Question};
use std::sync::Arc;

const NETS: usize = 150;

/// One round by the textbook's equation, given the set before it.
fn after_round(graph: &Graph, all: &[Part], part: &Part, round: usize, node: MarkingId) -> bool {
    let was = |node| part.has_after(round - 1, node);
    let (edges, first) = (graph.edges(node), all[part.operands[0]].holds[node]);
    let (some, every) = (edges.iter().any(|it| was(it.to)), edges.iter().all(|it| was(it.to)));
    let next = |runs| if runs == Quantifier::Exists { some } else { some && every };
    match part.operator {
        Operator::Eventually(runs) => was(node) || next(runs),
        Operator::Until(runs) => was(node) || first && next(runs),
        Operator::Always(runs) => was(node) && (next(runs) || edges.is_empty()),
        other => panic!("{other:?} has no rounds"),
    }
}

/// Where the operands are atoms, the checker can tell that the run decides the formula.
fn check_run(question: &Question, why: &Why) -> Result<(), String> {
    let fired = |edges: &[Edge]| Vec::from_iter(edges.iter().map(|edge| edge.transition));
    let start = question.system().least_start();
    let initial = start.iter().map(|&(place, count)| (place, count.into())).collect();
    let open = Lasso { initial, steps: fired(&why.path.steps), cycle: None };
    let closed = Lasso { cycle: Some(fired(&why.path.cycle)), ..open.clone() };
    let formula = question.claim.written().clone();
    let denied = Claim::new(String::new(), if why.holds { formula.negated() } else { formula })?;
    let check = |lasso: &Lasso| lasso.check(question.system(), &denied, &question.fairness);
    let result =
        if why.path.cycle.is_empty() { check(&open).or(check(&closed)) } else { check(&closed) };
    result.map_err(|cause| cause.0)
}

#[test]
fn each_subformula_holds_where_the_solver_says_and_its_runs_pass_the_checker() {
    let seed = std::env::var("PETRICOVER_SEED").map_or(1986, |seed| seed.parse().unwrap());
    let (mut random, limits) = (Rng::with_seed(seed), Limits::default());
    let [mut rounds, mut fair_rounds, mut runs, mut loops] = [0; 4];
    for _ in 0..NETS {
        let mut text = net(&mut random);
        for (prefix, size) in [("AF", 0), ("EG", 0), ("AG", 2), ("EX", 3)] {
            text += &format!("claim {prefix}: {prefix} ({})\n", formula(&mut random, size, true));
        }
        let document = document(&text);
        let mut graph = Graph::new(&document.system).unwrap();
        graph.finish(limits).unwrap();
        let (listing, graph) = (Listing::new(&graph, None), Arc::new(graph));
        let (net, fairness) = (&document.system.net, &document.fairness);
        for claim in &document.claims {
            let labelling = Labelling::new(&graph, claim, fairness, limits).unwrap();
            for (number, part) in labelling.parts.iter().enumerate() {
                let watching = Watching {
                    net,
                    fairness,
                    listing: &listing,
                    labelling: &labelling,
                    part: number,
                    round: None,
                };
                let case = format!("{} in\n{text}", watching.wording(number));
                let is_flat =
                    part.operands.iter().all(|&it| labelling.parts[it].operator == Operator::Atom);
                for node in graph.nodes() {
                    let marking = graph.marking(node);
                    let question = Question {
                        shared: SharedSystem::new(
                            &document.system.started_at(|it| marking.count(it)),
                        ),
                        claim: Arc::new(Claim::new(String::new(), part.formula.clone()).unwrap()),
                        fairness: Arc::new(fairness.clone()),
                    };
                    let decision =
                        ClaimSearch::new(&question, Methods::Explicit).unwrap().finish(limits);
                    assert_eq!(decision.unwrap().holds, part.holds[node], "{node:?}: {case}");
                    let why = watching.why(node);
                    if is_flat && !why.run.is_empty() {
                        assert_eq!(check_run(&question, &why), Ok(()), "{why:?}: {case}");
                        runs += 1;
                        loops += usize::from(!why.path.cycle.is_empty());
                    }
                }
                let Some(fixpoint) = &part.fixpoint else { continue };
                fair_rounds += usize::from(fixpoint.ends_by_fairness);
                for round in 1..=fixpoint.last_round + 1 {
                    // Fairness comes in only when a plain round would change nothing.
                    let is_fair = fixpoint.ends_by_fairness && round == fixpoint.last_round;
                    for node in graph.nodes() {
                        let shown = part.has_after(round - usize::from(is_fair), node);
                        assert_eq!(
                            shown,
                            after_round(&graph, &labelling.parts, part, round, node),
                            "{case}"
                        );
                    }
                    rounds += 1;
                }
            }
        }
    }
    assert!(
        rounds > NETS && fair_rounds > NETS / 20 && runs > NETS && loops > NETS / 2,
        "{rounds} {fair_rounds} {runs} {loops}"
    );
}

#[test]
fn a_formula_is_worded_as_it_is_usually_written() {
    let document = document("t: a -> b\nu: b -> c");
    for text in [
        "a leads to b",
        "never (a + b >= 2)",
        "always eventually fires(t)",
        "(a or not b) until next c",
        "AG (a implies AF b)",
        "AG EF (a = 2)",
        "not E (a until AX deadlock)",
    ] {
        let claim = document.read_claim(text).unwrap();
        assert_eq!(wording(&document.system.net, claim.written()), text);
    }
}
