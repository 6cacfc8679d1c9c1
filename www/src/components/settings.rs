//! Every setting, in a menu behind one button.

use super::entry::Entry;
use super::panes::pane_name;
use super::switches::{algorithm_switch, notation_switch};
use super::widgets::{check, choice, menu_item};
use super::wiring::{Dispatch, Wired};
use crate::browser::host;
use crate::glossary::Term;
use crate::link::Settings;
use crate::state::{
    Action, Arrangement, Pane, RunAction, Search, ShellAction, Tab, TreeAction, ViewAction,
};
use petricover::PrefixOrder;
use petricover::internal::search::{Minbottle, Prune};
use std::num::NonZeroU32;
use yew::prelude::*;

const MENU: &str = "settings";
const LINE_BY_LINE: &str =
    "Step stops at each line of the algorithm, which stands beside the Tree.";

const TESTS: [(Prune, &str); 4] = [
    (Prune::Continuous, "Q-coverability (Algorithm 3)"),
    (Prune::Traps, "State equation and traps"),
    (Prune::Inequation, "State inequation"),
    (Prune::None, "Nothing (Algorithm 1)"),
];
const ORDERS: [(PrefixOrder, &str); 2] =
    [(PrefixOrder::Erv, "Esparza, Römer and Vogler"), (PrefixOrder::McMillan, "McMillan, by size")];
const PACES: [(u32, &str); 4] =
    [(2_000, "Slow"), (1_000, "Normal"), (400, "Fast"), (100, "Very fast")];

fn search_settings(search: &Wired<Search>) -> Html {
    let settings = search.run.settings;
    let with_minbottle =
        move |minbottle| Action::Run(RunAction::Configure(Settings { minbottle, ..settings }));
    let bottle = settings.minbottle.unwrap_or(Minbottle::PAPER);
    let number =
        |name: &'static str, value: NonZeroU32, set: fn(Minbottle, NonZeroU32) -> Minbottle| {
            let onchange = search.dispatch.on_value(move |text| {
                Some(with_minbottle(Some(set(bottle, text.parse().unwrap_or(value)))))
            });
            html! {
                <label class="field">
                    <span>{ name }</span>
                    <Entry
                        min="1"
                        value={value.to_string()}
                        disabled={settings.minbottle.is_none()}
                        {onchange}
                    />
                </label>
            }
        };
    let choose_test = search.dispatch.reform(move |index: usize| {
        Action::Run(RunAction::Configure(match TESTS[index].0 {
            Prune::None => Settings::TEXTBOOK,
            prune => Settings { prune, ..settings },
        }))
    });
    let toggle_minbottle = search.on(move || with_minbottle(settings.minbottle.xor(Some(bottle))));
    let meaning = Term::Spared.meaning();
    let (tree, is_on) = (search.views.tree, settings.minbottle.is_some());
    let toggle = |action: fn() -> TreeAction| search.on(move || ViewAction::Tree(action()));
    let lines = toggle(|| TreeAction::ToggleLineByLine);
    let spared = toggle(|| TreeAction::ToggleSpared);
    let pruned = toggle(|| TreeAction::TogglePruned);
    html! {
        <>
            <h2>{ "The search" }</h2>
            { algorithm_switch(&search.dispatch, search.run.settings) }
            { choice(
                "Prune by",
                TESTS.map(|test| test.1.into()).into(),
                TESTS.iter().position(|test| test.0 == settings.prune),
                choose_test,
            ) }
            <div class="buttons">
                { check("Minbottle", Some(Term::Minbottle.meaning()), is_on, toggle_minbottle) }
                { number("c", bottle.c, |bottle, c| Minbottle { c, ..bottle }) }
                { number("k", bottle.k, |bottle, k| Minbottle { k, ..bottle }) }
            </div>
            <h2>{ "The Tree" }</h2>
            <div class="buttons">
                { check("Line by line", Some(LINE_BY_LINE), tree.is_line_by_line, lines) }
                { check("What pruning spared", Some(meaning), tree.shows_spared, spared) }
                { check("Hide pruned leaves", None, tree.hides_pruned, pruned) }
            </div>
        </>
    }
}

fn prefix_settings(search: &Wired<Search>) -> Html {
    let choose = search.dispatch.reform(|index: usize| RunAction::SetOrder(ORDERS[index].0).into());
    let chosen = ORDERS.iter().position(|order| order.0 == search.run.prefix.order);
    html! {
        <>
            <h2>{ "The prefix" }</h2>
            { choice("Order", ORDERS.map(|order| order.1.into()).into(), chosen, choose) }
        </>
    }
}

fn playing(search: &Wired<Search>) -> Html {
    let choose = search.dispatch.reform(|index: usize| ViewAction::SetPace(PACES[index].0).into());
    let chosen = PACES.iter().position(|pace| pace.0 == search.views.pace());
    html! {
        <div class="buttons">
            if !search.run.is_playing() {
                { menu_item(MENU, "Play", search.on(|| RunAction::TogglePlay)) }
            }
            { choice("Speed", PACES.map(|pace| pace.1.into()).into(), chosen, choose) }
        </div>
    }
}

pub fn settings(search: &Wired<Search>, arrangement: &Arrangement) -> Html {
    let tab = search.views.tab();
    let pane = |&pane: &Pane| {
        let is_shown = !arrangement.panes.is_folded(pane);
        let fold = search.on(move || ShellAction::Fold(pane, is_shown));
        (pane != Pane::Tour).then(|| check(pane_name(pane), None, is_shown, fold))
    };
    html! {
        <>
            <button
                type="button"
                class="sign"
                popovertarget={MENU}
                aria-label="Settings"
                title="Settings"
            >
                { "⋯" }
            </button>
            <div id={MENU} class="menu settings" popover="auto">
                if tab == Tab::Backward { { search_settings(search) } }
                if search.scope().is_prefix { { prefix_settings(search) } }
                if matches!(tab, Tab::Backward | Tab::Forward) { { playing(search) } }
                <h2>{ "The page" }</h2>
                <div class="buttons">
                    { notation_switch(search) }
                    { menu_item(MENU, "Light or dark", Callback::from(|_| host::toggle_theme())) }
                </div>
                <div class="buttons wide-only" role="group" aria-label="Panes">
                    <span class="note">{ "Show the" }</span>
                    { for arrangement.columns().into_iter().flatten().filter_map(pane) }
                </div>
            </div>
        </>
    }
}
