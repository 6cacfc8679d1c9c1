//! The pruning test, minbottle, and the speed of Play.

use super::entry::Entry;
use super::store::{Store, choice};
use crate::glossary::Term;
use crate::state::{Action, RunAction, ViewAction};
use petricover::internal::link::Settings;
use petricover::internal::search::{Minbottle, Prune};
use std::num::NonZeroU32;
use yew::prelude::*;

const TESTS: [(Prune, &str); 4] = [
    (Prune::Continuous, "Q-coverability (Algorithm 3)"),
    (Prune::Traps, "State equation and traps"),
    (Prune::Inequation, "State inequation"),
    (Prune::None, "Nothing (Algorithm 1)"),
];
const PACES: [(u32, &str); 4] =
    [(2_000, "Slow"), (1_000, "Normal"), (400, "Fast"), (100, "Very fast")];

#[component]
pub fn SettingsPanel(store: &Store) -> Html {
    let settings = store.settings;
    let with_minbottle =
        move |minbottle| Action::Run(RunAction::Configure(Settings { minbottle, ..settings }));
    let bottle = settings.minbottle.unwrap_or(Minbottle::PAPER);
    let number =
        |name: &'static str, value: NonZeroU32, set: fn(Minbottle, NonZeroU32) -> Minbottle| {
            let onchange = store.on_value(move |text| {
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
    let choose_test = store.dispatch.reform(move |index: usize| {
        Action::Run(RunAction::Configure(match TESTS[index].0 {
            Prune::None => Settings::TEXTBOOK,
            prune => Settings { prune, ..settings },
        }))
    });
    let choose_pace =
        store.dispatch.reform(|index: usize| Action::View(ViewAction::SetPace(PACES[index].0)));
    html! {
        <div class="settings">
            { choice(
                "Prune by",
                TESTS.map(|test| test.1.into()).into(),
                TESTS.iter().position(|test| test.0 == settings.prune),
                choose_test,
            ) }
            { choice(
                "Speed",
                PACES.map(|pace| pace.1.into()).into(),
                PACES.iter().position(|pace| pace.0 == store.pace()),
                choose_pace,
            ) }
            <div class="buttons">
                <label class="field" data-tip={Term::Minbottle.meaning()}>
                    <input
                        type="checkbox"
                        checked={settings.minbottle.is_some()}
                        onchange={store.on(move || {
                            with_minbottle(settings.minbottle.xor(Some(bottle)))
                        })}
                    />
                    <span>{ "minbottle: add the c + |B|/k smallest, for" }</span>
                </label>
                { number("c", bottle.c, |bottle, c| Minbottle { c, ..bottle }) }
                { number("k", bottle.k, |bottle, k| Minbottle { k, ..bottle }) }
            </div>
        </div>
    }
}
