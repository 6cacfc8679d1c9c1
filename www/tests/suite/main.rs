//! The playground without a browser: the reducer, with the workers' jobs run in place.

mod answers;
mod charts;
mod claim_answers;
mod claim_exercises;
mod claims;
mod counts;
mod drawing;
mod editing;
mod editors;
mod exercises;
mod faithful_edits;
mod forward;
mod gallery;
mod handling;
mod homework;
mod interleaving;
mod keeping;
mod layering;
mod lessons;
mod markup;
mod plots;
mod practice;
mod prefix_exercises;
mod prefixes;
mod random_edits;
mod running;
mod sharing_tree;
mod special_arcs;
mod stored_links;
mod tree;
mod understanding;
mod views;
mod watching;

use playground::state::{Action, Address, InputAction, State, WorkerAction, open_fragment};
use playground::worker::{Lane, Runner, decode, encode};

const LANES: [Lane; 6] =
    [Lane::Files, Lane::Search, Lane::Baseline, Lane::Auto, Lane::Questions, Lane::Properties];

#[derive(Default)]
pub struct Page {
    pub state: State,
    runners: [Runner; LANES.len()],
}

impl Page {
    pub fn at(fragment: &str) -> Self {
        let Address::Open(action) = open_fragment(fragment) else {
            panic!("{fragment} does not open")
        };
        let mut page = Self::default();
        page.act(action);
        page
    }

    pub fn with_text(text: &str) -> Self {
        let mut page = Self::default();
        page.act(InputAction::OpenFiles(vec![(String::new(), Ok(text.into()))]));
        page
    }

    /// The replies to the job that `lane` should be doing, sent through their encoding.
    pub fn work(&mut self, lane: Lane) -> Vec<Action> {
        let (mut replies, problem) = (
            Vec::new(),
            self.state.input.model.as_ref().map_or(Vec::new(), |model| model.packed.clone()),
        );
        if let Some(job) = self.state.job(lane) {
            let post = &mut |message| {
                replies.push(Action::Worker(WorkerAction::Reply(
                    lane,
                    decode(&encode(&message)).unwrap(),
                )))
            };
            self.runners[lane as usize].run(decode(&encode(&job)).unwrap(), &problem, post);
        }
        replies
    }

    /// Reduces an action, and then the replies of all jobs until none is left.
    pub fn act(&mut self, action: impl Into<Action>) -> &State {
        self.state.reduce(action);
        while let Some(lane) = LANES.into_iter().find(|&lane| self.state.job(lane).is_some()) {
            self.work(lane).into_iter().for_each(|reply| self.state.reduce(reply));
        }
        &self.state
    }
}
