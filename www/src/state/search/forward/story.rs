//! What is said of the graph: of the last step, of one node, and of it all.

use super::count::conclusion_by_diagram;
use crate::state::search::ForwardTab;
use petricover::internal::net::{PlaceId, TransitionId};
use petricover::internal::report::graph::{self, Portrait};
use petricover::internal::report::words;
use petricover::internal::search::{Arrival, Census, MarkingId, Truth};
use petricover::internal::upward::OMEGA;

/// A step's story tells of so many edges, and of so many ω's.
const MOST_TOLD: usize = 3;
const MOST_FIRINGS_NAMED: usize = 24;
/// A longer marking, in bytes, would bury the sentence that it is in.
const LONGEST_SPELLED: usize = 120;

/// What the explanation says.
pub struct NodeStory {
    pub heading: &'static str,
    /// The node that it is about, spelled.
    pub marking: String,
    /// The run to that node, if it can be replayed.
    pub run: Option<String>,
    pub sentences: Vec<String>,
}

fn spell(portrait: &Portrait, node: MarkingId) -> String {
    let text = graph::spell(portrait.net, &portrait.listing.node(node).marking, portrait.notation);
    let end = text.char_indices().map(|it| it.0).find(|&at| at >= LONGEST_SPELLED);
    end.map_or_else(|| text.clone(), |end| format!("{}…", &text[..end]))
}

fn omega_reasons(portrait: &Portrait, from: MarkingId, by: TransitionId, out: &mut Vec<String>) {
    for (acceleration, body) in portrait.listing.loops(from, by) {
        let ancestor = spell(portrait, acceleration.ancestor);
        out.push(graph::omega_reason(portrait.net, &acceleration.places, &ancestor, &body));
    }
}

fn omega_from_outset(portrait: &Portrait) -> Option<String> {
    let start = portrait.listing.node(MarkingId::START).marking.iter();
    let places: Vec<PlaceId> = start.filter(|it| it.1 == OMEGA).map(|it| it.0).collect();
    let names = words::places(portrait.net, &places);
    (!places.is_empty()).then(|| format!("ω in {names}: the start may have any number there."))
}

/// What expanding `node` brought.
fn step_story(portrait: &Portrait, node: MarkingId) -> Vec<String> {
    let (listing, from) = (portrait.listing, spell(portrait, node));
    let edges = &listing.node(node).edges;
    let mut parts = Vec::new();
    let mut reasons = Vec::new();
    if listing.node(node).is_end {
        return vec![format!("{from} is the workflow's proper end, so nothing is left to fire.")];
    } else if edges.is_empty() {
        return vec![format!("Nothing can fire in {from}: it is a deadlock.")];
    }
    for edge in edges.iter().take(MOST_TOLD) {
        let name = portrait.net.transition(edge.transition).name.shown();
        let to = spell(portrait, edge.to);
        parts.push(match listing.node(edge.to).arrival {
            _ if edge.to == node => format!("{name} leaves it as it is"),
            arrival if arrival == Some(Arrival { parent: node, transition: edge.transition }) => {
                format!("{name} leads to {to}, which is new")
            }
            _ => format!("{name} leads to {to}, which is there already"),
        });
    }
    if edges.len() > MOST_TOLD {
        parts.push(format!("{} more can fire", edges.len() - MOST_TOLD));
    }
    for edge in edges {
        omega_reasons(portrait, node, edge.transition, &mut reasons);
    }
    reasons.truncate(MOST_TOLD);
    reasons.insert(0, format!("From {from}, {}.", parts.join("; ")));
    let first_in_target = listing.nodes.iter().position(|it| it.is_in_target == Truth::Yes);
    if let Some(found) = first_in_target.map(|it| MarkingId(it as u32))
        && listing.node(found).arrival.is_some_and(|arrival| arrival.parent == node)
    {
        let found = spell(portrait, found);
        reasons.insert(1, format!("{found} meets the target, so the answer is yes."));
    }
    reasons
}

fn findings(portrait: &Portrait, node: MarkingId) -> impl Iterator<Item = String> {
    let vertex = portrait.listing.node(node);
    let target = match vertex.is_in_target {
        Truth::Yes => Some("It meets the target."),
        Truth::Perhaps => Some("Whether it meets the target depends on the counts behind ω."),
        Truth::No => None,
    };
    let deadlock = match vertex.is_dead {
        _ if vertex.is_end => {
            Some("It is the proper end: one token in the last place, and no other.")
        }
        _ if node.index() >= portrait.steps => Some("Nothing has been fired from it yet."),
        Truth::Yes => Some("Nothing can fire here: it is a deadlock."),
        Truth::Perhaps => Some(
            "All that fires here needs an ω place. With few tokens there, it may be a deadlock.",
        ),
        Truth::No => None,
    };
    target.into_iter().chain(deadlock).map(Into::into)
}

impl ForwardTab {
    /// ` · 5 nodes and 6 edges`: what is drawn.
    pub fn graph_counts(&self) -> Option<String> {
        if self.graph_count().is_some() {
            return Some(" · the rest is counted".into());
        }
        let Portrait { listing, steps, .. } = self.search.portrait()?;
        let edges = listing.nodes[..steps].iter().map(|vertex| vertex.edges.len()).sum();
        let census = Census { nodes: listing.found_by(steps), edges, ..Census::default() };
        Some(format!(" · {}", graph::extent(&census)))
    }

    /// The size of the whole graph and what it shows, once the user has got to its end.
    pub fn graph_conclusion(&self) -> Option<String> {
        let forward =
            Some(&self.search.run.forward).filter(|it| it.listing().is_some() && !it.can_step())?;
        let (census, listing) = (&forward.size.census, forward.listing()?);
        let by_diagram = forward.size.whole.as_ref().and_then(conclusion_by_diagram);
        let mut text =
            by_diagram.unwrap_or_else(|| graph::conclusion(census, forward.size.stop.as_ref()));
        if listing.nodes[..listing.steps].iter().any(|vertex| vertex.is_end) {
            let whole = forward.size.whole.as_ref();
            let is_only = whole.map_or(census.deadlocks == 1, |it| it.deadlocks.0.is_one());
            let which = if is_only { "That" } else { "One of those" };
            text += &format!(" {which} is the workflow's proper end, and no fault.");
        }
        if forward.is_open() && self.search.run.forward_task(self.search.scope()).is_none() {
            text += " The steps end here, but Run counts the rest.";
        }
        Some(text)
    }

    fn node_account(&self, portrait: &Portrait, node: MarkingId) -> NodeStory {
        let mut sentences: Vec<String> = findings(portrait, node).collect();
        sentences.extend(omega_from_outset(portrait));
        for Arrival { parent, transition } in portrait.listing.way_to(node) {
            omega_reasons(portrait, parent, transition, &mut sentences);
        }
        let is_playing = self.canvas.game.is_some();
        let has_omega = portrait.listing.node(node).marking.iter().any(|entry| entry.1 == OMEGA);
        let run = (!is_playing && node != MarkingId::START)
            .then(|| self.run_to(node))
            .flatten()
            .map(|run| {
                let mut budget = MOST_FIRINGS_NAMED;
                let firings = words::firings(portrait.net, &run.steps, &mut budget);
                let end = if has_omega { ", with a few tokens for each ω" } else { "" };
                format!("From the start, firing {firings} gets here{end}.")
            });
        let heading = match node {
            _ if is_playing => "The game is in",
            MarkingId::START => "The start",
            _ => "The node",
        };
        NodeStory { heading, marking: spell(portrait, node), run, sentences }
    }

    pub fn graph_account(&self) -> NodeStory {
        let told = |heading, sentences| NodeStory {
            heading,
            marking: String::new(),
            run: None,
            sentences,
        };
        let Some(portrait) = self.search.portrait() else {
            return told(
                "What is happening",
                vec!["Each step of the graph is explained here.".into()],
            );
        };
        if let Some(node) = self.graph_focus() {
            return self.node_account(&portrait, node);
        }
        let Some(node) = portrait.steps.checked_sub(1) else {
            let opening = "The graph begins with the start. Each step takes the oldest node that \
                           is waiting, and fires each transition that can fire there.";
            let sentences = [opening.into()].into_iter().chain(omega_from_outset(&portrait));
            return told("What is happening", sentences.collect());
        };
        let mut sentences = step_story(&portrait, MarkingId(node as u32));
        let Some(conclusion) = self.graph_conclusion() else { return told("This step", sentences) };
        if self.graph_count().is_some() {
            return told("The graph", vec![conclusion]);
        }
        sentences.insert(0, conclusion + " Select a node to see its run.");
        told("The graph", sentences)
    }
}
