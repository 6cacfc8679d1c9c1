//! Seeded random conditions on markings, with a meaning that shares no code with the library's.

use super::naive::{Dense, at_least, dense};
use petricover::internal::net::Problem;
use proptest::collection::vec;
use proptest::prelude::*;

/// Places and transitions are numbers, taken modulo how many the net has.
#[derive(Clone, Debug)]
pub enum Condition {
    Compare(Vec<(usize, i64)>, &'static str, i64),
    Enabled(usize),
    Deadlock,
    Exactly(Vec<i64>),
    Not(Box<Condition>),
    And(Vec<Condition>),
    Or(Vec<Condition>),
}

pub fn conditions() -> impl Strategy<Value = Condition> {
    let factor = prop_oneof![4 => Just(1), 2 => Just(-1), 1 => Just(2), 1 => Just(-3)];
    let relation = prop::sample::select(&[">=", ">", "<=", "<", "=", "!="][..]);
    let atom = prop_oneof![
        8 => (vec((0..6_usize, factor), 1..4), relation, -1..5_i64)
            .prop_map(|(terms, relation, bound)| Condition::Compare(terms, relation, bound)),
        2 => (0..7_usize).prop_map(Condition::Enabled),
        1 => Just(Condition::Deadlock),
        1 => vec(0..3_i64, 6).prop_map(Condition::Exactly),
    ];
    atom.prop_recursive(3, 12, 4, |part| {
        prop_oneof![
            1 => part.clone().prop_map(|part| Condition::Not(part.into())),
            3 => vec(part.clone(), 2..4).prop_map(Condition::And),
            1 => vec(part, 2..4).prop_map(Condition::Or),
        ]
    })
}

impl Condition {
    pub fn spelt(&self, problem: &Problem) -> String {
        let (places, transitions) = (problem.initial.len(), problem.net.transitions());
        let joined = |parts: &[Self], word| {
            let parts: Vec<_> = parts.iter().map(|part| part.spelt(problem)).collect();
            format!("({})", parts.join(word))
        };
        match self {
            Self::Compare(terms, relation, bound) => {
                let terms = terms.iter().map(|(place, n)| format!("{n:+} p{}", place % places));
                let sum = terms.collect::<Vec<_>>().join(" ").replace('-', "- ");
                format!("{} {relation} {bound}", sum.trim_start_matches('+'))
            }
            Self::Enabled(id) => {
                format!("enabled({})", transitions[id % transitions.len()].name.id)
            }
            Self::Deadlock => "deadlock".into(),
            Self::Exactly(counts) => {
                let counts: Vec<_> = counts[..places].iter().map(i64::to_string).collect();
                format!("exactly ({})", counts.join(", "))
            }
            Self::Not(inner) => format!("not {}", inner.spelt(problem)),
            Self::And(parts) => joined(parts, " and "),
            Self::Or(parts) => joined(parts, " or "),
        }
    }

    pub fn holds(&self, problem: &Problem, marking: &Dense) -> bool {
        let transitions = problem.net.transitions();
        let is_enabled = |id: usize| at_least(marking, &dense(problem, transitions[id].pre()));
        match self {
            Self::Compare(terms, relation, bound) => {
                let sum: i64 =
                    terms.iter().map(|(place, n)| n * marking[place % marking.len()]).sum();
                match sum.cmp(bound) {
                    std::cmp::Ordering::Less => ["<=", "<", "!="],
                    std::cmp::Ordering::Equal => ["<=", ">=", "="],
                    std::cmp::Ordering::Greater => [">=", ">", "!="],
                }
                .contains(relation)
            }
            Self::Enabled(id) => is_enabled(id % transitions.len()),
            Self::Deadlock => !(0..transitions.len()).any(is_enabled),
            Self::Exactly(counts) => counts[..marking.len()] == *marking,
            Self::Not(inner) => !inner.holds(problem, marking),
            Self::And(parts) => parts.iter().all(|part| part.holds(problem, marking)),
            Self::Or(parts) => parts.iter().any(|part| part.holds(problem, marking)),
        }
    }
}
