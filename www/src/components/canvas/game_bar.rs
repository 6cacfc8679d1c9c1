//! The token game's controls and history.

use crate::components::entry::Entry;
use crate::components::term::prose;
use crate::components::widgets::{button, choice, flag, paragraph, sign_button};
use crate::components::wiring::{Dispatch, Wired, then_focus};
use crate::glossary::Term;
use crate::state::{
    Action, Amount, Board, CanvasAction, CanvasGame, ChartAction, GameAction, Mode, Model,
    RunOrigin, ShellAction, ViewAction,
};
use gloo_timers::callback::Timeout;
use yew::prelude::*;

const MOST_MOVES_SHOWN: usize = 6;
/// Enough to see where a net tends, and few enough to read as a chart.
const RANDOM_RUN: usize = 20;
/// Milliseconds for each move of a loop that plays by itself.
const LOOP_PACE: u32 = 700;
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
    if !game.cycle().is_empty() {
        return Some(paragraph(
            "note",
            match game.earlier_rounds() {
                Some(earlier) => format!("Round {}.", earlier + 1),
                None => "A loop is ahead.".into(),
            },
        ));
    }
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

fn seek(dispatch: &Callback<Action>, position: usize) -> Callback<MouseEvent> {
    dispatch.on(move || CanvasAction::Game(GameAction::Seek(position)))
}

fn amount_fields(game: &CanvasGame, dispatch: &Callback<Action>) -> Html {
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
    html! {
        <>
            { choice("Fire", options, preset.or(Some(AMOUNTS.len())), choose) }
            if let (None, Some(Amount::Fraction(numerator, denominator))) = (preset, game.amount) {
                <Entry
                    name="Fraction"
                    value={format!("{numerator}/{denominator}")}
                    onchange={type_fraction}
                />
            }
        </>
    }
}

fn history(game: &CanvasGame, model: &Model, dispatch: &Callback<Action>) -> Html {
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
                    onclick={seek(dispatch, index + 1)}
                >
                    { made.label.clone() }
                </button>
            }
        });
    html! {
        <div class="moves" aria-live="polite">
            if first > 0 { { paragraph("note", format!("{first} earlier,")) } }
            { for moves }
            if later > 0 { { paragraph("note", format!("and {later} more")) } }
            { remark(game, model).unwrap_or_default() }
        </div>
    }
}

#[derive(PartialEq, Properties)]
struct LoopPlayerProps {
    position: usize,
    dispatch: Callback<Action>,
}

/// Makes one move after another, for as long as it is on show and switched on.
#[component]
fn LoopPlayer(LoopPlayerProps { position, dispatch }: &LoopPlayerProps) -> Html {
    let is_playing = use_state(|| false);
    let dispatch = dispatch.clone();
    use_effect_with((*is_playing, *position), move |&(is_playing, position)| {
        let next = move || dispatch.emit(CanvasAction::Game(GameAction::Seek(position + 1)).into());
        let timer = is_playing.then(|| Timeout::new(LOOP_PACE, next));
        move || drop(timer)
    });
    let label = if *is_playing { "Pause" } else { "Go round" };
    button("quiet", label, true, Callback::from(move |_| is_playing.set(!*is_playing)))
}

#[component]
pub fn GameBar(board: &Wired<Board>) -> Html {
    let wants_fractions = use_state(|| false);
    let (Some(game), Some(model)) = (&board.canvas.game, &board.input.model) else {
        return Html::default();
    };
    let (dispatch, is_at_desk) = (&board.dispatch, board.screen.mode == Mode::Full);
    let wander = |steps| {
        board.on(move || {
            let seed = js_sys::Math::random().to_bits();
            CanvasAction::Game(GameAction::Wander { steps, seed })
        })
    };
    let chart = board.on(|| ViewAction::Chart(ChartAction::Open(RunOrigin::Game)));
    let ask = then_focus(".game select", wants_fractions.setter().to_callback().reform(|_| true));
    let back = seek(dispatch, game.position.saturating_sub(1));
    let has_loop = !game.cycle().is_empty();
    let is_replaying = game.position < game.moves.len() || has_loop;
    html! {
        <div class="game">
            { history(game, model, dispatch) }
            <div class="buttons">
                { sign_button("⇤", "Start again", true, seek(dispatch, 0)) }
                { sign_button("←", "Take the move back", true, back) }
                if is_replaying {
                    { button("primary", "Next move", true, seek(dispatch, game.position + 1)) }
                }
                if has_loop {
                    <LoopPlayer position={game.position} dispatch={dispatch.clone()} />
                } else if is_at_desk || !is_replaying {
                    { button("quiet", "Random step", true, wander(1)) }
                    { button("quiet", "Random run", true, wander(RANDOM_RUN)) }
                }
                if game.run.is_some() && !board.screen.is_single_picture {
                    { button("quiet", "Chart", true, chart) }
                }
                if *wants_fractions || game.amount.is_some() {
                    { amount_fields(game, dispatch) }
                } else if model.net().plain().is_some() && (is_at_desk || !is_replaying) {
                    <button
                        type="button"
                        class="quiet"
                        data-tip={Term::Fractions.meaning()}
                        onclick={ask}
                    >
                        { "Fractions" }
                    </button>
                }
            </div>
        </div>
    }
}
