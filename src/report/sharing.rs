//! The iterations of the search on a sharing tree, as text and as JSON.

use super::{explain_steps, sizes, words};
use crate::certificate::json as proofs;
use crate::net::{Goal, Marking, Net, System};
use crate::search::{Cut, Portion, TreeIteration};
use dashu_int::UBig;
use serde_json::{Value, json};

/// Text lists so many markings of each kind.
const MOST_IN_TEXT: usize = 1_000;

pub fn counts_json(iteration: &TreeIteration) -> Value {
    json!({
        "added": sizes::json(&iteration.added.count),
        "deferred": 0,
        "pruned": sizes::json(&iteration.pruned()),
        "basis": sizes::json(&iteration.basis.markings),
        "nodes": iteration.basis.nodes,
    })
}

pub fn json(net: &Net, iteration: &TreeIteration) -> Value {
    let markings =
        |all: &Portion| all.listed.iter().map(|it| proofs::marking(net, it)).collect::<Value>();
    let mut pruned = Vec::new();
    for cut in &iteration.cuts {
        let refutation = cut.refutation.as_ref().map(|steps| proofs::refutation(net, steps));
        let entry = |it| json!({"marking": proofs::marking(net, it), "refutation": refutation});
        pruned.extend(cut.pruned.listed.iter().map(entry));
    }
    json!({
        "added": markings(&iteration.added),
        "removed": markings(&iteration.removed),
        "deferred": [],
        "pruned": pruned,
        "counts": counts_json(iteration),
    })
}

pub fn counts_text(number: usize, iteration: &TreeIteration) -> String {
    let TreeIteration { added, basis, .. } = iteration;
    let nodes = words::count(basis.nodes, "node");
    format!(
        "Iteration {number}: {} added, {} pruned; {} in the basis, in {nodes}",
        added.count,
        iteration.pruned(),
        basis.markings
    )
}

pub fn text(system: &System, number: usize, iteration: &TreeIteration) -> String {
    let mut lines =
        vec![format!("Iteration {number} (the basis has {})", sizes::in_nodes(&iteration.basis))];
    lines.extend(listing(&system.net, "added", &iteration.added));
    lines.extend(listing(&system.net, "removed", &iteration.removed));
    for cut in &iteration.cuts {
        lines.push(format!("  pruned   {}", words::marking(&system.net, &cut.tested)));
        lines.extend(reasons(system, cut, &cut.tested).iter().map(|why| format!("{:13}{why}", "")));
        if !cut.pruned.count.is_one() {
            let others = sizes::counted(&(&cut.pruned.count - 1_u8), "other marking");
            lines.push(format!("{:13}The same reason rules out {others}.", ""));
        }
    }
    lines.join("\n")
}

/// Why one of the markings of a cut can never be covered, a sentence for each step.
pub fn reasons(system: &System, cut: &Cut, marking: &Marking) -> Vec<String> {
    let Some(steps) = &cut.refutation else { return Vec::new() };
    explain_steps(&system.relaxed(), &Goal::cover(marking), steps)
        .into_iter()
        .map(|why| why.text)
        .collect()
}

fn listing(net: &Net, status: &str, portion: &Portion) -> Vec<String> {
    let shown = portion.listed.iter().take(MOST_IN_TEXT);
    let mut lines: Vec<_> =
        shown.map(|it| format!("  {status:<9}{}", words::marking(net, it))).collect();
    let more = &portion.count - UBig::from(lines.len());
    if !more.is_zero() {
        lines.push(format!("  {status:<9}and {} more", sizes::rounded(&more)));
    }
    lines
}
