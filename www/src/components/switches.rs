//! Choices between two: which algorithm runs, how markings are written, and how the basis is shown.

use super::widgets::flag;
use super::wiring::{Dispatch, Wired, then_focus};
use crate::glossary::Term;
use crate::link::Settings;
use crate::state::{Action, BasisForm, RunAction, Search, ViewAction};
use petricover::{Notation, Prune};
use yew::prelude::*;

pub fn side(
    name: &'static str,
    tip: &'static str,
    is_on: bool,
    choose: Callback<MouseEvent>,
) -> Html {
    let onclick = (!is_on).then_some(choose);
    html! {
        <button type="button" data-tip={tip} aria-pressed={flag(is_on)} {onclick}>{ name }</button>
    }
}

pub fn switch(label: &'static str, sides: [Html; 2]) -> Html {
    html! { <div class="switch" role="group" aria-label={label}>{ for sides }</div> }
}

pub fn algorithm_switch(dispatch: &Callback<Action>, settings: Settings) -> Html {
    let choose = |settings| dispatch.on(move || RunAction::Configure(settings));
    let textbook = side(
        "Textbook",
        "The plain backward search, Algorithm 1: it keeps every new marking.",
        settings == Settings::TEXTBOOK,
        choose(Settings::TEXTBOOK),
    );
    let pruning = side(
        "With pruning",
        "Algorithm 3: it drops the markings that the start can never get to.",
        settings.prune != Prune::None,
        choose(Settings::default()),
    );
    switch("Algorithm", [textbook, pruning])
}

pub fn notation_switch(search: &Wired<Search>) -> Html {
    if !search.spelling().offers_vectors() {
        return Html::default();
    }
    let sides = [
        ("Sums", "Write markings as in 2 a + c.", Notation::Sums),
        ("Vectors", "Write markings as in (2, 0, 1).", Notation::Vectors),
    ];
    let button = |(name, tip, notation)| {
        let choose = search.on(move || ViewAction::SetNotation(notation));
        side(name, tip, search.notation() == notation, choose)
    };
    switch("Notation", sides.map(button))
}

/// A basis that has no list leaves no choice.
pub fn basis_form_switch(search: &Wired<Search>) -> Html {
    if search.is_on_sharing_tree() {
        return Html::default();
    }
    let sides = [
        ("List", "A row for each marking.", BasisForm::List),
        ("Sharing tree", Term::SharingTree.meaning(), BasisForm::SharingTree),
    ];
    let button = |(name, tip, form)| {
        let choose = search.on(move || ViewAction::BasisForm(form));
        let choose = then_focus(".matrix-head .switch [aria-pressed='true']", choose);
        side(name, tip, search.basis_form() == form, choose)
    };
    switch("Form of the basis", sides.map(button))
}

pub fn vector_order(search: &Wired<Search>) -> Html {
    html! {
        if let Some(order) = search.spelling().vector_order() {
            <p class="vector-order">{ "Vectors list " }<strong>{ order }</strong></p>
        }
    }
}
