//! The one loop that carries out every operation (Bryant's `apply`, with a stack of its own).
//!
//! An operation on nodes is a [`Call`]. Unless its result is evident or cached, it is split into
//! tasks: for each count of the top place, a call on what lies below. Their results become the
//! edges of a draft, and the draft becomes a node. Saturation goes on to fire transitions on the
//! draft until that adds nothing.

use super::call::Simplified::{self, Done, Open};
use super::call::{Call, DraftEdge, Task, child_in};
use super::firing::Sweep;
use super::{Edge, Forest, Level, Node};
use crate::net::Count;

/// How the result of a task gets into the draft.
#[derive(Clone, Copy, PartialEq)]
enum Merge {
    /// It is added to what the edge has.
    Add,
    Replace,
}

/// A call under way. Its tasks and its draft are the tops of their stacks.
struct Frame {
    call: Call,
    level: Level,
    first_task: usize,
    first_edge: usize,
    /// The edge of its caller's draft that its result is for.
    tokens: Count,
    merge: Merge,
    sweep: Option<Sweep>,
}

/// An operation that has been begun.
#[derive(Default)]
pub struct Stacks {
    frames: Vec<Frame>,
    /// The last is done first.
    tasks: Vec<Task>,
    drafts: Vec<DraftEdge>,
}

impl Stacks {
    /// For each call under way, the sets below the edges that its result has so far.
    pub fn drafted(&self) -> Vec<Vec<Node>> {
        let starts = self.frames.iter().map(|frame| frame.first_edge);
        let ends = starts.clone().skip(1).chain([self.drafts.len()]);
        let children = |(start, end)| self.drafts[start..end].iter().map(|it| it.edge.child);
        starts.zip(ends).map(|range| children(range).collect()).collect()
    }

    /// Gives the top frame's draft the result of one of its tasks.
    fn deliver(&mut self, tokens: Count, merge: Merge, child: Node) {
        if child.is_empty() && merge == Merge::Add {
            return;
        }
        let Some(frame) = self.frames.last_mut() else { return };
        let draft = &mut self.drafts[frame.first_edge..];
        let at = match draft.last() {
            Some(last) if last.edge.tokens >= tokens => {
                draft.partition_point(|it| it.edge.tokens < tokens)
            }
            _ => draft.len(),
        };
        let mut changed = || frame.sweep.as_mut().map_or(0, Sweep::note_change);
        match draft.get_mut(at).filter(|it| it.edge.tokens == tokens) {
            Some(old) if old.edge.child == child => {}
            Some(old) if merge == Merge::Add => {
                self.tasks.push(Task::Replace(tokens, Call::union(old.edge.child, child)));
            }
            Some(old) => *old = DraftEdge { edge: Edge { tokens, child }, changed: changed() },
            None => {
                let new = DraftEdge { edge: Edge { tokens, child }, changed: changed() };
                self.drafts.insert(frame.first_edge + at, new);
            }
        }
    }
}

impl Forest {
    pub(super) async fn apply(&mut self, call: Call) -> Node {
        let stacks = &mut Stacks::default();
        let mut result = self.begin(stacks, call);
        loop {
            match result {
                Some(result) => return result,
                None => result = self.go_on(stacks).await,
            }
        }
    }

    /// Returns the result if it takes no work.
    pub(super) fn begin(&mut self, stacks: &mut Stacks, call: Call) -> Option<Node> {
        match self.look_up(call) {
            Done(result) => return Some(result),
            Open(call) => self.open(stacks, call, 0, Merge::Replace),
        }
        None
    }

    /// Returns the result, or nothing after a pause.
    pub(super) async fn go_on(&mut self, stacks: &mut Stacks) -> Option<Node> {
        let result = self.work_until_pause(stacks);
        if result.is_none() {
            self.pause(size_of_val(&stacks.tasks[..]) + size_of_val(&stacks.drafts[..])).await;
        }
        result
    }

    /// Returns the result of the first frame, once it has one.
    fn work_until_pause(&mut self, stacks: &mut Stacks) -> Option<Node> {
        while !self.charge(1) {
            let frame = stacks.frames.last_mut()?;
            let draft = &stacks.drafts[frame.first_edge..];
            let task = if stacks.tasks.len() > frame.first_task {
                stacks.tasks.pop()
            } else {
                frame.sweep.as_mut().and_then(|sweep| self.next_firing(sweep, draft))
            };
            let held = |tokens| child_in(draft, tokens).map_or(Node::EMPTY, |it| it.edge.child);
            let (tokens, merge, call) = match task {
                Some(Task::Add(tokens, call)) => (tokens, Merge::Add, call),
                Some(Task::Replace(tokens, call)) => (tokens, Merge::Replace, call),
                Some(Task::RemoveAbove(tokens, below)) => {
                    (tokens, Merge::Replace, Call::NotAbove(held(tokens), below))
                }
                Some(Task::RemoveEnabling(tokens, rule)) => {
                    (tokens, Merge::Replace, Call::Disabling(rule, held(tokens)))
                }
                None => match self.close(stacks) {
                    Some(result) => return Some(result),
                    None => continue,
                },
            };
            match self.look_up(call) {
                Done(child) => stacks.deliver(tokens, merge, child),
                Open(call) => self.open(stacks, call, tokens, merge),
            }
        }
        None
    }

    /// The result, if it takes no work. Else the call in its simplest form.
    fn look_up(&self, call: Call) -> Simplified {
        let simplified = match call {
            Call::Union(..) | Call::Intersection(..) | Call::Difference(..) => call.evident(),
            Call::AtLeast(demand, set) => self.filter.evident(demand, set).map_or(Open(call), Done),
            Call::NotAbove(..) | Call::Minimal(_) | Call::Join(..) | Call::Predecessors { .. } => {
                self.simplify_upward(call)
            }
            _ => self.simplify_firing(call),
        };
        match simplified {
            Open(call) => self.cache.get(call).map_or(simplified, Done),
            done => done,
        }
    }

    fn open(&mut self, stacks: &mut Stacks, call: Call, tokens: Count, merge: Merge) {
        let (first_task, first_edge) = (stacks.tasks.len(), stacks.drafts.len());
        let tasks = &mut stacks.tasks;
        let level = match call {
            Call::Union(a, b) => self.split_union(a, b, tasks),
            Call::Intersection(a, b) => self.split_by_first(a, b, Call::intersection, tasks),
            Call::Difference(a, b) => self.split_by_first(a, b, Call::Difference, tasks),
            Call::AtLeast(demand, set) => self.split_at_least(demand, set, tasks),
            Call::Image(rule, set) => self.split_image(rule, set, Call::Image, tasks),
            Call::Disabling(rule, set) => self.split_disabling(rule, set, tasks),
            Call::Saturate(set) => self.split_saturate(set, tasks),
            Call::SaturatedImage(rule, set) => {
                self.split_image(rule, set, Call::SaturatedImage, tasks)
            }
            Call::Preimage { rule, goal, within } => {
                let below = |rule, goal, within| Call::Preimage { rule, goal, within };
                self.split_preimage(rule, goal, within, below, tasks)
            }
            Call::SaturateBack { goal, within } => self.split_by_first(
                goal,
                within,
                |goal, within| Call::SaturateBack { goal, within },
                tasks,
            ),
            Call::SaturatedPreimage { rule, goal, within } => {
                let below = |rule, goal, within| Call::SaturatedPreimage { rule, goal, within };
                self.split_preimage(rule, goal, within, below, tasks)
            }
            Call::NotAbove(set, below) => self.split_not_above(set, below, tasks),
            Call::Minimal(set) => self.split_minimal(set, tasks),
            Call::Join(a, b) => self.split_join(a, b, tasks),
            Call::Predecessors { rule, set, has_lowered } => {
                self.split_predecessors(rule, set, has_lowered, tasks)
            }
        };
        // They were listed in the order in which they are to be done.
        tasks[first_task..].reverse();
        for task in &tasks[first_task..] {
            if let Task::Add(_, call) = *task
                && matches!(call.evident(), Open(_))
            {
                self.cache.prefetch(call);
            }
        }
        let sweep = self.sweep_for(call, level);
        stacks.frames.push(Frame { call, level, first_task, first_edge, tokens, merge, sweep });
    }

    /// Makes a node of the top frame's draft. Returns it if no frame is waiting for it.
    fn close(&mut self, stacks: &mut Stacks) -> Option<Node> {
        let frame = stacks.frames.pop()?;
        let result =
            self.node(frame.level, stacks.drafts.drain(frame.first_edge..).map(|it| it.edge));
        self.cache.insert(frame.call, result);
        stacks.deliver(frame.tokens, frame.merge, result);
        stacks.frames.is_empty().then_some(result)
    }
}
