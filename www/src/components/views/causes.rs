//! The reasons for pruning, beside the Basis view. Each is a filter for that.

use super::roving::use_roving;
use crate::components::term::glossed;
use crate::components::widgets::{flag, paragraph};
use crate::components::wiring::Dispatch;
use crate::state::{Action, Cause, Filter, ViewAction};
use petricover::internal::report::words;
use std::rc::Rc;
use yew::prelude::*;

const MOST_CAUSES: usize = 50;

#[derive(PartialEq, Properties)]
pub struct CausesProps {
    pub causes: Rc<[Cause]>,
    pub filter: Filter,
    pub is_presented: bool,
    pub dispatch: Callback<Action>,
}

#[component]
pub fn Causes(CausesProps { causes, filter, is_presented, dispatch }: &CausesProps) -> Html {
    let (listed, rest) = causes.split_at(causes.len().min(MOST_CAUSES));
    let roving = use_roving("data-cause", listed.len(), *is_presented);
    let (filter, most) = (*filter, causes.first().map_or(1, |it| it.count.max(1)));
    let item = |(index, &Cause { id, ref text, count }): (usize, &Cause)| {
        let cause = Some(id).filter(|_| filter.cause != Some(id));
        html! {
            <li>
                <button
                    type="button"
                    data-cause={index.to_string()}
                    tabindex={roving.tabindex(index)}
                    style={format!("--share:{}%", 100 * count / most)}
                    aria-pressed={flag(cause.is_none())}
                    onclick={dispatch.on(move || ViewAction::Filter(Filter { cause, ..filter }))}
                >
                    <strong>{ format!("✕ {}", words::count(count, "marking")) }</strong>
                    { format!(" {text}") }
                </button>
            </li>
        }
    };
    let pruned = |causes: &[Cause]| causes.iter().map(|it| it.count).sum::<usize>();
    let rest = (!rest.is_empty()).then(|| {
        let (reasons, markings) = (words::count(rest.len(), "more reason"), pruned(rest));
        paragraph("note", format!("{reasons} pruned {markings} in all. A filter brings them up."))
    });
    html! {
        <div class="causes pruned">
            <h2>{ glossed(&format!("{} pruned, because", pruned(causes))) }</h2>
            <ul
                aria-label="Reasons for pruning"
                onfocusin={roving.onfocusin.clone()}
                onkeydown={roving.onkeydown.clone()}
            >
                { for listed.iter().enumerate().map(item) }
            </ul>
            { rest }
        </div>
    }
}
