//! Saturation from one start under one order, which can be put down and asked how far it has come.

use super::apply::Stacks;
use super::call::Call;
use super::firing_net::FiringNet;
use super::{Forest, Node, Order, Rule};
use crate::net::Marking;
use dashu_int::UBig;

pub struct Saturation {
    pub forest: Forest,
    /// Of all transitions.
    pub rule: Rule,
    stacks: Stacks,
    result: Option<Node>,
}

impl Saturation {
    pub fn new(firing: &FiringNet, start: &Marking, order: Order) -> Self {
        let mut forest = Forest::new(order);
        let rule = forest.rule(&firing.net, firing.may_fire.iter().copied());
        forest.saturate_by(rule);
        let first = forest.singleton(start);
        let mut stacks = Stacks::default();
        let result = forest.begin(&mut stacks, Call::Saturate(first));
        Self { forest, rule, stacks, result }
    }

    /// Goes on until it has done so much work in all. Returns the reachable markings, once it has them.
    pub async fn work_up_to(&mut self, work: u64) -> Option<Node> {
        while self.result.is_none() && self.forest.work_done() < work {
            self.result = self.forest.go_on(&mut self.stacks).await;
        }
        self.result
    }

    /// At least so many markings are reachable.
    pub async fn markings_found(&mut self) -> UBig {
        let drafts = self.stacks.drafted();
        let counts = self.forest.paths_to_end(&drafts.concat()).await;
        let size = |draft: &Vec<Node>| draft.iter().map(|set| &counts[set]).sum();
        drafts.iter().map(size).max().unwrap_or_default()
    }
}
