//! The reasons for pruning, beside the Basis view. Each is a filter for that.

use super::roving::use_roving;
use crate::components::term::glossed;
use crate::components::widgets::{flag, paragraph};
use crate::components::wiring::Dispatch;
use crate::state::{Action, Cause, Filter, ViewAction};
use crate::worker::BigCount;
use petricover::internal::report::words;
use std::rc::Rc;
use yew::prelude::*;

const MOST_CAUSES: usize = 50;

#[derive(PartialEq, Properties)]
pub struct CausesProps {
    pub causes: Rc<[Cause]>,
    pub filter: Filter,
    /// Else they are those of all iterations so far.
    #[prop_or_default]
    pub is_of_one_iteration: bool,
    pub is_presented: bool,
    pub dispatch: Callback<Action>,
}

#[component]
pub fn Causes(props: &CausesProps) -> Html {
    let CausesProps { causes, filter, is_of_one_iteration, is_presented, dispatch } = props;
    let (listed, rest) = causes.split_at(causes.len().min(MOST_CAUSES));
    let roving = use_roving("data-cause", listed.len(), *is_presented);
    let (filter, most) = (*filter, causes.first().map_or(0.0, |it| it.count.log10()));
    let item = |(index, &Cause { id, ref text, ref count }): (usize, &Cause)| {
        let share = if count.is_zero() { 0.0 } else { 10_f64.powf(count.log10() - most) };
        let cause = Some(id).filter(|_| filter.cause != Some(id));
        html! {
            <li>
                <button
                    type="button"
                    data-cause={index.to_string()}
                    tabindex={roving.tabindex(index)}
                    style={format!("--share:{:.0}%", 100.0 * share)}
                    aria-pressed={flag(cause.is_none())}
                    onclick={dispatch.on(move || ViewAction::Filter(Filter { cause, ..filter }))}
                >
                    <strong>{ format!("✕ {}", count.of("marking")) }</strong>
                    { format!(" {text}") }
                </button>
            </li>
        }
    };
    let pruned = |causes: &[Cause]| causes.iter().map(|it| &it.count).sum::<BigCount>();
    let (when, remedy) =
        if *is_of_one_iteration { (" now", "") } else { ("", " A filter brings them up.") };
    let rest = (!rest.is_empty()).then(|| {
        let (reasons, markings) = (words::count(rest.len(), "more reason"), pruned(rest));
        paragraph("note", format!("{reasons} pruned {markings} in all.{remedy}"))
    });
    html! {
        <div class="causes pruned">
            <h2>{ glossed(&format!("{} pruned{when}, because", pruned(causes))) }</h2>
            <ul
                aria-label="Reasons for pruning"
                onfocusin={roving.onfocusin.clone()}
                onkeydown={roving.onkeydown.clone()}
            >
                { for listed.iter().enumerate().map(item) }
            </ul>
            { rest.unwrap_or_default() }
        </div>
    }
}
