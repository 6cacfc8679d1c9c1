//! The user acts while replies are on their way, in seeded random orders.

use crate::{LANES, Page};
use petricover::internal::net::Node;
use petricover::internal::search::Prune;
use playground::gallery;
use playground::link::Settings;
use playground::state::{
    Action, CanvasAction, Edit, GameAction, InputAction, RunAction, State, Tool, TreeAction, View,
    ViewAction,
};
use playground::worker::{Job, Runner};
use std::collections::VecDeque;

/// A page whose workers' replies arrive only when they are asked for.
#[derive(Default)]
struct SlowPage {
    page: Page,
    under_way: [Option<(Job, VecDeque<Action>)>; LANES.len()],
}

impl SlowPage {
    fn reduce(&mut self, action: impl Into<Action>) {
        self.page.state.reduce(action);
        for (slot, lane) in self.under_way.iter_mut().zip(LANES) {
            slot.take_if(|(_, replies)| replies.is_empty());
            if slot.take_if(|(job, _)| !self.page.state.still_wants(lane, job)).is_some() {
                self.page.runners[lane as usize] = Runner::default();
            }
            if slot.is_none() {
                *slot = self.page.state.job(lane).map(|job| (job, self.page.work(lane).into()));
            }
        }
    }

    /// Returns whether there was a reply to deliver.
    fn deliver(&mut self, random: &mut fastrand::Rng) -> bool {
        let busy: Vec<_> = self.under_way.iter_mut().flatten().collect();
        let reply = random.choice(busy).and_then(|(_, replies)| replies.pop_front());
        reply.map(|reply| self.reduce(reply)).is_some()
    }
}

fn random_text(random: &mut fastrand::Rng) -> &'static str {
    match random.usize(..7) {
        0 => "vars a b rules a >= 1 -> a' = a-1, b' = b+1; init a = 2, b = 0 target b >= 2",
        1 => "a -> b\ninit: a = 200\ntarget: b >= 200",
        2 => "a -> b",
        3 => "a -> b c",
        other => gallery::find(["ferry", "mutex", "smelter"][other - 4]).unwrap(),
    }
}

/// Something done on the canvas or in a list, to what is shown there.
fn random_click(state: &State, random: &mut fastrand::Rng) -> Option<Action> {
    let node = random.choice(state.canvas.layout.keys().copied().collect::<Vec<_>>())?;
    Some(match (random.u8(..5), node) {
        (0, _) => Action::Canvas(CanvasAction::Draw(Edit::Delete([node].into()))),
        (1, _) => {
            Action::Canvas(CanvasAction::Draw(Edit::Rename(node, format!("n {}", random.u8(..3)))))
        }
        (2, _) => Action::View(ViewAction::Select(Some(
            state.run.shown_trace().columns.last()?.added.first()?.marking.clone(),
        ))),
        (_, Node::Transition(id)) => Action::Canvas(CanvasAction::Game(GameAction::Fire(id))),
        (_, Node::Place(place)) => {
            Action::Canvas(CanvasAction::Draw(Edit::Target(place, random.u32(..3))))
        }
    })
}

fn random_action(state: &State, random: &mut fastrand::Rng) -> Action {
    match random.u8(..21) {
        0 => Action::Input(InputAction::OpenFiles(vec![(
            String::new(),
            Ok(random_text(random).into()),
        )])),
        1 => Action::Input(InputAction::Type(random_text(random).into(), random.f64() * 1e6)),
        2 | 3 => Action::Run(RunAction::Step),
        4 => Action::Run(RunAction::Back),
        5 => Action::Run(RunAction::GoTo(random.usize(..6))),
        6 => Action::Run(RunAction::Run),
        7 => Action::Run(RunAction::Stop),
        8 => Action::Run(RunAction::Reveal),
        9 => Action::Input(InputAction::Undo),
        10 => Action::View(ViewAction::Show(
            [View::Tree, View::Plane, View::Growth][random.usize(..3)],
        )),
        11 => Action::Run(RunAction::Configure(Settings {
            prune: if random.bool() { Prune::None } else { Prune::Continuous },
            ..Settings::default()
        })),
        12 => Action::Canvas(CanvasAction::UseTool(if random.bool() {
            Tool::Fire
        } else {
            Tool::Select
        })),
        13 => Action::Canvas(CanvasAction::Arrange),
        14 => Action::Canvas(CanvasAction::Paste(random_text(random).into(), None)),
        16 => Action::View(ViewAction::Tree(TreeAction::ToggleLineByLine)),
        15 => Action::View(ViewAction::Tree(TreeAction::ToggleSpared)),
        _ => random_click(state, random).unwrap_or(Action::Canvas(CanvasAction::Replay)),
    }
}

#[test]
fn the_page_never_waits_for_nothing_and_ends_as_an_unhurried_one_does() {
    for seed in 0..1_500 {
        let (mut random, mut slow) = (fastrand::Rng::with_seed(seed), SlowPage::default());
        slow.reduce(InputAction::OpenFiles(vec![(
            String::new(),
            Ok(random_text(&mut random).into()),
        )]));
        for _ in 0..random.usize(1..8) {
            slow.reduce(random_action(&slow.page.state, &mut random));
            (0..random.u8(..3)).for_each(|_| _ = slow.deliver(&mut random));
        }
        while slow.deliver(&mut random) {}
        let state = &slow.page.state;
        assert!(
            !state.search().is_busy() && !state.input.is_reading() && !state.canvas.is_arranging,
            "seed {seed}"
        );

        let mut unhurried = Page::with_text(&state.input.source.text);
        unhurried.act(RunAction::Configure(state.run.settings));
        let result = |page: &mut Page| {
            let state = page.act(RunAction::Run);
            let run = state.input.solvable().map(|_| &state.run);
            run.map(|run| (run.ending().map(|ending| ending.verdict), run.main.columns.clone()))
        };
        assert_eq!(result(&mut slow.page), result(&mut unhurried), "seed {seed}");
    }
}
