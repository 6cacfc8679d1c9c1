//! The token game's controls and history.

use crate::components::entry::Entry;
use crate::components::term::prose;
use crate::components::widgets::{button, choice, flag, paragraph, sign_button};
use crate::components::wiring::Dispatch;
use crate::state::{Action, Amount, CanvasAction, CanvasGame, GameAction, Model, ShellAction};
use yew::prelude::*;

const MOST_MOVES_SHOWN: usize = 6;
const AMOUNTS: [(Option<Amount>, &str); 4] = [
    (None, "whole"),
    (Some(Amount::Fraction(1, 2)), "by 1/2"),
    (Some(Amount::Fraction(1, 3)), "by 1/3"),
    (Some(Amount::Most), "the most possible"),
];
const OTHER: Amount = Amount::Fraction(1, 10);

fn fraction(text: &str) -> Option<Amount> {
    let (numerator, denominator) = text.split_once('/').unwrap_or((text, "1"));
    let [numerator, denominator] =
        [numerator, denominator].map(|part| part.trim().parse().ok().filter(|&n| n > 0));
    Some(Amount::Fraction(numerator?, denominator?))
}

fn remark(game: &CanvasGame, model: &Model) -> Option<Html> {
    let system = model.system();
    let is_met = model.document.target.as_ref().is_some_and(|target| game.is_in(system, target));
    let (class, text) = match (is_met, game.is_stuck(system)) {
        (true, _) if game.has_used_fractions() => {
            ("covered by-fractions", "Covered with fractions: the target is Q-coverable.")
        }
        (true, _) if model.targets().is_none() => ("covered", "The target is reached."),
        (true, _) => ("covered", "The target is covered."),
        (_, true) if matches!(game.amount, Some(Amount::Fraction(..))) => {
            ("note", "No transition can fire by that much.")
        }
        (_, true) => ("note", "No transition can fire."),
        _ if game.moves.is_empty() => ("note", "Click a lit transition to fire it."),
        _ => return None,
    };
    Some(prose(class, text))
}

pub fn game_bar(game: &CanvasGame, model: &Model, dispatch: &Callback<Action>) -> Html {
    let seek =
        |position: usize| dispatch.on(move || CanvasAction::Game(GameAction::Seek(position)));
    let set_amount = |amount| Action::Canvas(CanvasAction::Game(GameAction::SetAmount(amount)));
    let preset = AMOUNTS.iter().position(|amount| amount.0 == game.amount);
    let options = AMOUNTS
        .iter()
        .map(|amount| amount.1.into())
        .chain(["by another fraction".into()])
        .collect();
    let choose = dispatch.reform(move |index: usize| {
        set_amount(AMOUNTS.get(index).map_or(Some(OTHER), |amount| amount.0))
    });
    let refusal =
        || Action::Shell(ShellAction::Notify(Some("Write the fraction as in 3/4.".into())));
    let type_fraction = dispatch.on_value(move |text| {
        Some(fraction(&text).map_or_else(refusal, |amount| set_amount(Some(amount))))
    });
    let first = game
        .position
        .saturating_sub(MOST_MOVES_SHOWN / 2)
        .min(game.moves.len().saturating_sub(MOST_MOVES_SHOWN));
    let later = game.moves.len().saturating_sub(first + MOST_MOVES_SHOWN);
    let moves =
        game.moves.iter().enumerate().skip(first).take(MOST_MOVES_SHOWN).map(|(index, made)| {
            html! {
                <button
                    type="button"
                    class="move"
                    aria-pressed={flag(index < game.position)}
                    onclick={seek(index + 1)}
                >
                    { made.label.clone() }
                </button>
            }
        });
    html! {
        <div class="game">
            if model.net().plain().is_some() {
                { choice("Fire", options, preset.or(Some(AMOUNTS.len())), choose) }
            }
            if let (None, Some(Amount::Fraction(numerator, denominator))) = (preset, game.amount) {
                <Entry
                    name="Fraction"
                    value={format!("{numerator}/{denominator}")}
                    onchange={type_fraction}
                />
            }
            <div
                class="buttons"
            >
                { sign_button("⇤", "Start again", true, seek(0)) }
                { sign_button(
                    "←",
                    "Take the move back",
                    true,
                    seek(game.position.saturating_sub(1)),
                ) }
                if game.position < game.moves.len() {
                    { button("primary", "Next move", true, seek(game.position + 1)) }
                }
            </div>
            <div class="moves" aria-live="polite">
                if first > 0 { { paragraph("note", format!("{first} earlier,")) } }
                { for moves }
                if later > 0 { { paragraph("note", format!("and {later} more")) } }
                { remark(game, model) }
            </div>
        </div>
    }
}
