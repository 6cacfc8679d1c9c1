//! The next node of the coverability graph, with its ω's.
//!
//! Books differ on whether a marking that has just got an ω is compared with the ancestors again.
//! Each way gives a coverability graph, so each is accepted.

use super::answer::{Over, Wanted};
use super::setting::{Setting, count_text};
use super::{Feedback, FeedbackLine, Grade, MOST_TASKS, PosedTask, Refusal, Task};
use petricover::internal::net::{Marking, PlaceId, TransitionId, covers};
use petricover::internal::search::{Arrival, Graph, MarkingId};
use petricover::internal::upward::OMEGA;
use std::ops::RangeInclusive;

/// Of the graph of an invented net.
const NODES_INVENTED: RangeInclusive<usize> = 5..=8;

/// Grows the graph until it is complete, or has more than `most` nodes.
fn grow(setting: &Setting, most: usize) -> Result<Graph, Refusal> {
    let mut graph = Graph::new(setting.system)?;
    while !graph.is_complete() && graph.node_count() <= most {
        graph.expand()?;
    }
    Ok(graph)
}

/// A small graph, which gets its first ω only after a plain node.
pub fn is_worth_doing(setting: &Setting) -> bool {
    grow(setting, *NODES_INVENTED.end()).is_ok_and(|graph| {
        NODES_INVENTED.contains(&graph.node_count())
            && graph.has_omega()
            && graph.entries(MarkingId(1)).all(|entry| entry.1 != OMEGA)
    })
}

struct Ancestor {
    marking: Marking,
    /// From it to the new node.
    way: Vec<TransitionId>,
}

impl Ancestor {
    /// The finite places in which `marking` has grown since, if it has shrunk in none.
    fn grown(&self, marking: &Marking) -> Vec<PlaceId> {
        let is_below = covers(marking, &self.marking);
        let grown =
            marking.iter().filter(|e| is_below && e.1 != OMEGA && e.1 > self.marking.count(e.0));
        grown.map(|entry| entry.0).collect()
    }
}

struct Birth<'a, 'net> {
    setting: &'a Setting<'net>,
    /// From the start down to the parent.
    ancestors: Vec<Ancestor>,
    parent: Marking,
    transition: TransitionId,
    /// Before any place becomes ω.
    fired: Marking,
    /// As the graph has it.
    node: Marking,
}

pub fn pose<'a>(setting: &'a Setting, number: usize) -> Result<PosedTask<'a>, Refusal> {
    let graph = grow(setting, MOST_TASKS)?;
    let count = MOST_TASKS.min(graph.node_count() - 1);
    let number = if number < count { number } else { 0 };
    let node = MarkingId(number as u32 + 1);
    let Arrival { parent: from, transition } = (count > 0)
        .then(|| graph.tree().arrival(node))
        .flatten()
        .ok_or("The graph of this net is the start alone: no firing leads anywhere new.")?;
    let line = std::iter::successors(Some(from), |&at| Some(graph.tree().arrival(at)?.parent));
    let ancestor = |at| Ancestor { marking: graph.marking(at), way: graph.tree().path(at, node) };
    let mut ancestors: Vec<Ancestor> = line.map(ancestor).collect();
    ancestors.reverse();
    let parent = graph.marking(from);
    let fired = setting.fire(&parent, transition).unwrap_or_default();
    let birth = Birth { setting, ancestors, parent, transition, fired, node: graph.marking(node) };
    Ok(PosedTask {
        task: Task { number, count, title: format!("Node {node} of the graph"), ..birth.task() },
        judge: Box::new(move |text| Ok(birth.judge(&setting.read_omega_marking(text)?))),
    })
}

impl Birth<'_, '_> {
    fn task(&self) -> Task {
        let (setting, id) = (self.setting, self.transition);
        let (name, parent) = (setting.transition(id), setting.spell(&self.parent));
        let path: Vec<Marking> = self.ancestors.iter().map(|it| it.marking.clone()).collect();
        let prompt = format!("Fire {name} in {parent}. Which node does the graph get, with any ω?");
        let rule = "Compare the result with each node on the path from the start. If it is above \
                    one, each place that has grown becomes ω.";
        let plain = format!("Before that comparison, {name} gives {}.", setting.spell(&self.fired));
        let omega = if setting.names.has_place("w") { "omega" } else { "w" };
        Task {
            prompt: FeedbackLine::new(prompt).at(&self.parent).transition(id, "fires"),
            givens: vec![setting.given("Path from the start", &path)],
            form: format!("A sum such as a + ω b, or a vector. You can type {omega} for ω."),
            wanted: Wanted::Sum(Over::Places),
            hints: vec![FeedbackLine::new(rule), FeedbackLine::new(plain).at(&self.fired)],
            solution: setting.spell(&self.node),
            ..Task::default()
        }
    }

    /// The right node that is nearest to `answer`, and the ancestor to which each new ω is due.
    fn nearest(&self, answer: &Marking) -> (Marking, Vec<(PlaceId, &Ancestor)>) {
        let (mut node, mut causes) = (self.fired.clone(), Vec::new());
        // What the firing alone shows, every book makes ω.
        for ancestor in self.ancestors.iter().rev() {
            for place in ancestor.grown(&self.fired) {
                if node.count(place) != OMEGA {
                    node = node.with(place, OMEGA);
                    causes.push((place, ancestor));
                }
            }
        }
        let is_taken = |ancestor: &&Ancestor, node: &Marking| {
            let grown = ancestor.grown(node);
            !grown.is_empty() && grown.iter().all(|&place| answer.count(place) == OMEGA)
        };
        while let Some(ancestor) = self.ancestors.iter().find(|it| is_taken(it, &node)) {
            for place in ancestor.grown(&node) {
                node = node.with(place, OMEGA);
                causes.push((place, ancestor));
            }
        }
        (node, causes)
    }

    fn loop_remark(&self, place: PlaceId, ancestor: &Ancestor, opening: &str) -> FeedbackLine {
        let setting = self.setting;
        let way: Vec<&str> = ancestor.way.iter().map(|&id| setting.transition(id)).collect();
        let text = format!(
            "{opening}{} becomes ω: the result is above {} and has more there, so {} can be \
             repeated.",
            setting.place(place),
            setting.spell(&ancestor.marking),
            way.join(" "),
        );
        let remark = FeedbackLine::new(text).at(&self.fired).place(place, "grows");
        ancestor.way.iter().fold(remark, |remark, &id| remark.transition(id, ""))
    }

    fn fault(&self, place: PlaceId, given: u32) -> FeedbackLine {
        let (setting, held) = (self.setting, self.parent.count(place));
        let (name, fired) = (setting.place(place), setting.transition(self.transition));
        let sides = setting.net().transition(self.transition);
        let text = match (held, given) {
            (OMEGA, _) => format!("{name} is ω already, and no firing changes that."),
            (_, OMEGA) => format!(
                "{name} is not ω: no node on the path is below {} with fewer tokens there.",
                setting.spell(&self.fired)
            ),
            _ => format!(
                "{name} cannot be {}: it holds {held}, and {fired} takes {} and gives {}.",
                count_text(given),
                sides.pre().count(place),
                sides.post().count(place)
            ),
        };
        let remark = FeedbackLine::new(text).at(&self.parent).transition(self.transition, "fires");
        remark.place(place, format!("not {}", count_text(given)))
    }

    fn judge(&self, answer: &Marking) -> Feedback {
        let setting = self.setting;
        let (node, causes) = self.nearest(answer);
        let (mut faults, mut missed) = (Vec::new(), Vec::new());
        for place in setting.net().place_ids().filter(|&p| answer.count(p) != node.count(p)) {
            match causes.iter().find(|cause| cause.0 == place) {
                Some((_, ancestor)) if answer.count(place) == self.fired.count(place) => {
                    missed.push(self.loop_remark(place, ancestor, "You missed that "));
                }
                _ => faults.push(self.fault(place, answer.count(place))),
            }
        }
        let loops = causes.iter().map(|(place, ancestor)| self.loop_remark(*place, ancestor, ""));
        let mut praise: Vec<FeedbackLine> = loops.map(|remark| remark.at(&node)).collect();
        if praise.is_empty() {
            let text = "No ω is new, since nothing has grown above a node on the path.";
            return match faults.is_empty() {
                true => Feedback::one(Grade::Right, FeedbackLine::new(text).at(&node)),
                false => Feedback::new(Grade::Wrong, faults),
            };
        }
        if node != self.node {
            let text = format!(
                "Books differ on comparing again after a new ω. This graph goes on with {}.",
                setting.spell(&self.node)
            );
            praise.push(FeedbackLine::new(text).at(&self.node));
        }
        Feedback::of(faults, missed, praise)
    }
}
