//! The algorithm in a few lines, with the one that was just carried out lit.

use crate::components::store::Store;
use crate::components::term::glossed;
use crate::state::AlgorithmLine;
use yew::prelude::*;

pub fn algorithm(store: &Store) -> Html {
    let (current, last) = (store.current_line(), store.last_line());
    let item = |line: AlgorithmLine| {
        let outcome = store.line_outcome().filter(|_| line == current);
        html! {
            <li
                class={classes!((Some(line) == last).then_some("ending"))}
                aria-current={(line == current).then_some("step")}
            >
                { glossed(store.wording(line)) }
                <span class="outcome">{ outcome }</span>
            </li>
        }
    };
    html! {
        <ol class="algorithm" aria-label="The algorithm" tabindex="0">
            { for store.lines().into_iter().map(item) }
        </ol>
    }
}
